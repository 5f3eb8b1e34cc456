/* Comparing, splitting and decoding the text of files. */
#include "api/formats/import/text.h"

#include "api/formats/number.h"

#include <strings.h>

bool span_starts(span text, const char *word) {
    size_t length = strlen(word);
    return span_length(text) >= length && strncasecmp(text.start, word, length) == 0;
}

bool span_is(span text, const char *word) {
    return span_length(text) == strlen(word) && span_starts(text, word);
}

bool span_among(span text, const char *words) {
    for (const char *word = words, *end = words;; word = ++end) {
        while (*end && *end != '|')
            end++;
        if (end - word == text.end - text.start &&
            strncasecmp(word, text.start, span_length(text)) == 0)
            return true;
        if (!*end)
            return false;
    }
}

bool span_next(span *rest, char separator, span *item) {
    if (!rest->start)
        return false;
    const char *stop = memchr(rest->start, separator, span_length(*rest));
    *item = (span){rest->start, stop ? stop : rest->end};
    rest->start = stop ? stop + 1 : NULL;
    return true;
}

bool span_integer(span text, int64_t *value) {
    bool negative = text.start < text.end && *text.start == '-';
    text.start += negative || (text.start < text.end && *text.start == '+');
    if (text.start == text.end || span_length(text) > 18)
        return false;
    int64_t size = 0;
    for (; text.start < text.end; text.start++) {
        if (!is_digit(*text.start))
            return false;
        size = size * 10 + (*text.start - '0');
    }
    *value = negative ? -size : size;
    return true;
}

bool span_number(span text, double *value) {
    return text.start != text.end && number_scan(text.start, text.end, '.', value) == text.end;
}

/* The length of the character at `at`, or 0 if it is not well formed. */
static size_t utf8_length(const char *at, const char *end) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)*at;
    if (lead < 0x80)
        return 1;
    size_t length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > (size_t)(end - at))
        return 0;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)at[i] & 0x3F);
    }
    return code < smallest[length] || code > 0x10FFFF || code >> 11 == 0xD800 >> 11 ? 0 : length;
}

bool text_is_utf8(span text) {
    for (size_t length; text.start < text.end; text.start += length) {
        length = utf8_length(text.start, text.end);
        if (length == 0)
            return false;
    }
    return true;
}

static char *put_windows_1252(unsigned char byte, char *out) {
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    unsigned code = byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
    if (code >= 0x800) {
        *out++ = (char)(0xE0 | code >> 12);
        *out++ = (char)(0x80 | (code >> 6 & 0x3F));
    } else if (code >= 0x80) {
        *out++ = (char)(0xC0 | code >> 6);
    }
    *out++ = (char)(code < 0x80 ? code : 0x80 | (code & 0x3F));
    return out;
}

void text_from_windows_1252(span text, char *utf8) {
    for (; text.start < text.end; text.start++)
        utf8 = put_windows_1252((unsigned char)*text.start, utf8);
    *utf8 = '\0';
}

void text_copy_printable(char *target, size_t size, const char *text) {
    const char *end = text + strlen(text), *limit = target + size;
    while (text < end && limit - target > 4) {
        size_t length = utf8_length(text, end);
        if ((unsigned char)*text < ' ' || *text == 0x7F)
            *target++ = ' ';
        else if (length == 0)
            target = put_windows_1252((unsigned char)*text, target);
        else
            target = mempcpy(target, text, length);
        text += length ? length : 1;
    }
    *target = '\0';
}
