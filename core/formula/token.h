/* Splits a formula into numbers, names and signs. */
#ifndef FTG_TOKEN_H
#define FTG_TOKEN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    enum { FTG_TOKEN_END, FTG_TOKEN_NUMBER, FTG_TOKEN_NAME, FTG_TOKEN_SIGN } kind;
    const char *start;
    size_t length;
    double number; /* NaN for a malformed one. */
} ftg_token;

ftg_token ftg_next_token(const char *text);
bool ftg_token_is(const ftg_token *token, const char *word);

#endif
