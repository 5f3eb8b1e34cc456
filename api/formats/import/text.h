/* Small tools for text as it comes from files: unterminated, padded, and in doubtful encodings. */
#ifndef FORMATS_TEXT_H
#define FORMATS_TEXT_H

#include "api/formats/import/importer.h"

#include <string.h>

/* For "%.*s" in a message. */
#define SPAN_SHOWN(text) (int)lesser(span_length(text), 60), (text).start

static inline bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n';
}

static inline bool is_digit(char letter) {
    return (unsigned)(letter - '0') < 10;
}

static inline span span_of(const char *text) {
    return (span){text, text + strlen(text)};
}

static inline span span_trim(span text) {
    while (text.start < text.end && is_blank(*text.start))
        text.start++;
    while (text.start < text.end && is_blank(text.end[-1]))
        text.end--;
    return text;
}

/* These three ignore letter case. */
bool span_is(span text, const char *word);
bool span_starts(span text, const char *word);
/* `words` are separated by "|". */
bool span_among(span text, const char *words);

/* Takes the text before the next `separator` off `rest`. False once nothing is left. */
bool span_next(span *rest, char separator, span *item);
/* Digits alone, with an optional sign, that fit in 18 places. */
bool span_integer(span text, int64_t *value);
/* A finite number with a decimal point, and nothing else. */
bool span_number(span text, double *value);

bool text_is_utf8(span text);
/* Writes at most three bytes for each one read, and a zero. */
void text_from_windows_1252(span text, char *utf8);
/* Gives valid UTF-8 with no control characters, cut to fit. */
void text_copy_printable(char *target, size_t size, const char *text);

#endif
