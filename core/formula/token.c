#include "core/formula/token.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_word(char c) {
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* strtod is given digits and an exponent alone, since its decimal mark follows the locale. */
static ftg_token read_number(const char *start) {
    enum { MOST_DIGITS = 60 };
    char plain[MOST_DIGITS + 24];
    size_t digits = 0;
    long exponent = 0;
    bool fraction = false;
    const char *at = start;
    for (; is_digit(*at) || (*at == '.' && !fraction) || (*at == '_' && is_digit(at[1])); at++) {
        fraction = fraction || *at == '.';
        if (!is_digit(*at))
            continue;
        exponent += (digits == MOST_DIGITS) - fraction;
        if (digits < MOST_DIGITS && (digits > 0 || *at != '0'))
            plain[digits++] = *at;
    }
    if ((*at == 'e' || *at == 'E') && is_digit(at[1 + (at[1] == '+' || at[1] == '-')])) {
        char *end;
        exponent += (long)fmax(-1e6, fmin(1e6, (double)strtol(at + 1, &end, 10)));
        at = end;
    }
    snprintf(plain + digits, sizeof plain - digits, "%se%ld", digits ? "" : "0", exponent);
    double number = *at == '.' ? NAN : strtod(plain, NULL);
    return (ftg_token){FTG_TOKEN_NUMBER, start, (size_t)(at - start), number};
}

ftg_token ftg_next_token(const char *text) {
    text += strspn(text, " \t\r\n");
    if (!*text)
        return (ftg_token){FTG_TOKEN_END, text, 0, 0};
    if (is_digit(*text) || (*text == '.' && is_digit(text[1])))
        return read_number(text);
    size_t length = 1;
    if (is_word(*text)) {
        while (is_word(text[length]))
            length++;
        return (ftg_token){FTG_TOKEN_NAME, text, length, 0};
    }
    if ((strchr("<>=!", *text) && text[1] == '=') || (strchr("*/", *text) && text[1] == *text))
        length = 2;
    while (((unsigned char)text[length] & 0xC0) == 0x80)
        length++;
    return (ftg_token){FTG_TOKEN_SIGN, text, length, 0};
}

bool ftg_token_is(const ftg_token *token, const char *word) {
    return strlen(word) == token->length && memcmp(word, token->start, token->length) == 0;
}
