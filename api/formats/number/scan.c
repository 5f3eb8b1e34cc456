/* Correctly rounded scanning. Short numbers need one exact multiplication (Clinger), most others
 * one wide product (Eisel and Lemire), and strtod settles the few that remain. */
#include "api/formats/number.h"
#include "api/formats/number/powers.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 19, EXACT_POWER = 22, MAX_DIGITS = 800, MAX_EXPONENT = 100000 };

static bool is_digit(char letter) {
    return (unsigned)(letter - '0') < 10;
}

/* False where the rounding is in doubt or the result is not a normal double. */
static bool by_wide_product(uint64_t digits, int exponent, double *value) {
    if (exponent < POWER_MIN || exponent > POWER_MAX)
        return false;
    int zeros = __builtin_clzll(digits);
    wide_integer product = wide_product(digits << zeros, number_power_of_ten(exponent).high);
    uint64_t below = product.high & 0x1FF;
    if (below == 0x1FF || (below == 0 && product.low == 0))
        return false;
    int top = (int)(product.high >> 63);
    uint64_t significand = ((product.high >> (top + 9)) + 1) >> 1;
    int biased = log2_of_power_of_ten(exponent) + 63 + top - zeros + 1023;
    if (biased < 1 || biased > 2045)
        return false;
    /* Adding lets a significand that rounded up to 2^53 carry into the exponent. */
    uint64_t bits = ((uint64_t)(biased - 1) << 52) + significand;
    memcpy(value, &bits, sizeof bits);
    return true;
}

static bool convert_quickly(uint64_t digits, int exponent, double *value) {
    static const double exact[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (digits == 0)
        *value = 0;
    else if (digits >> 53 || abs(exponent) > EXACT_POWER)
        return by_wide_product(digits, exponent, value);
    else if (exponent < 0)
        *value = (double)digits / exact[-exponent];
    else
        *value = (double)digits * exact[exponent];
    return true;
}

/* The copy has no decimal mark, so the locale has no say. */
static double convert_slowly(const char *text, const char *end, int exponent) {
    char copy[MAX_DIGITS + 16];
    size_t length = 0;
    for (; text < end; text++)
        if (is_digit(*text))
            copy[length++] = *text;
    snprintf(copy + length, sizeof copy - length, "e%d", exponent);
    return strtod(copy, NULL);
}

static const char *scan_digits(const char *at, const char *end, uint64_t *digits) {
    uint64_t sum = *digits;
    for (; at < end && is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

static const char *scan_exponent(const char *text, const char *end, int *exponent) {
    if (end - text < 2 || ((*text | 0x20) != 'e' && (*text | 0x20) != 'd'))
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (at == end || !is_digit(*at))
        return text;
    int size = 0;
    for (; at < end && is_digit(*at); at++)
        if (size < MAX_EXPONENT)
            size = size * 10 + (*at - '0');
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

static size_t leading_zeros(const char *at, const char *end) {
    size_t zeros = 0;
    for (; at < end && (*at == '0' || !is_digit(*at)); at++)
        zeros += *at == '0';
    return zeros;
}

const char *number_scan(const char *text, const char *end, char mark, double *value) {
    if (text == end)
        return NULL;
    const char *start = text + ((*text == '-') | (*text == '+'));
    uint64_t digits = 0;
    const char *at = scan_digits(start, end, &digits);
    size_t whole = (size_t)(at - start), decimals = 0;
    if (at < end && *at == mark) {
        at = scan_digits(at + 1, end, &digits);
        decimals = (size_t)(at - start) - whole - 1;
    }
    size_t count = whole + decimals;
    if (count == 0 || count > MAX_DIGITS)
        return NULL;
    int exponent = -(int)decimals;
    const char *stop = scan_exponent(at, end, &exponent);
    bool fits = count <= EXACT_DIGITS || count - leading_zeros(start, at) <= EXACT_DIGITS;
    double size;
    if (!fits || !convert_quickly(digits, exponent, &size))
        size = convert_slowly(start, at, exponent);
    *value = copysign(size, 1 - 2 * (*text == '-')); /* A branch here is a coin toss. */
    return isfinite(size) ? stop : NULL;
}
