/* Shortest printing by Giulietti's Schubfach method: scale the interval of numbers that round to
 * the double so that it holds at most one multiple of ten, and pick the simplest member. */
#include "api/formats/number.h"
#include "api/formats/number/powers.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { LAST_EXACT_POWER = 55, MAX_PLAIN_DIGITS = 15, MAX_LEADING_ZEROS = 5 };

typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* The top word of the product, made odd if anything below it is lost. */
static uint64_t scale(wide_integer power, uint64_t value) {
    wide_integer upper = wide_product(power.high, value);
    uint64_t middle = upper.low + wide_product(power.low, value).high;
    return (upper.high + (middle < upper.low)) | (middle > 1);
}

static decimal shortest(double positive) {
    uint64_t bits;
    memcpy(&bits, &positive, sizeof bits);
    int biased = (int)(bits >> 52), binary = (biased ? biased : 1) - 1075;
    uint64_t fraction = bits & ((1ULL << 52) - 1);
    uint64_t significand = biased ? fraction | 1ULL << 52 : fraction;
    bool lopsided = fraction == 0 && biased > 1, open = significand & 1;

    /* floor(log10) of the interval's width, which is 3/4 as much at a power of two. */
    int exponent = (binary * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    int shift = binary + log2_of_power_of_ten(-exponent) + 1;
    wide_integer power = number_power_of_ten(-exponent);
    if (exponent > 0 || -exponent > LAST_EXACT_POWER)
        power.high += ++power.low == 0;

    uint64_t lower = scale(power, (4 * significand - 2 + lopsided) << shift) + open;
    uint64_t centre = scale(power, (4 * significand) << shift);
    uint64_t upper = scale(power, (4 * significand + 2) << shift) - open;

    uint64_t units = centre / 4, tens = units / 10;
    bool below = lower <= 40 * tens, above = 40 * tens + 40 <= upper;
    if (tens > 0 && below != above)
        return (decimal){tens + above, exponent + 1};
    below = lower <= 4 * units;
    above = 4 * units + 4 <= upper;
    if (below == above)
        above = centre > 4 * units + 2 || (centre == 4 * units + 2 && units % 2);
    return (decimal){units + above, exponent};
}

/* Writes backwards from `end`, and returns the start. */
static char *put_digits(char *end, uint64_t digits) {
    for (; digits >= 100; digits /= 100) {
        unsigned pair = (unsigned)(digits % 100);
        *--end = (char)('0' + pair % 10);
        *--end = (char)('0' + pair / 10);
    }
    *--end = (char)('0' + digits % 10);
    if (digits >= 10)
        *--end = (char)('0' + digits / 10);
    return end;
}

static char *put_with_point(char *out, const char *digits, int count, int point) {
    out = mempcpy(out, digits, (size_t)point);
    if (count == point)
        return out;
    *out++ = '.';
    return mempcpy(out, digits + point, (size_t)(count - point));
}

static char *lay_out(char *out, decimal number) {
    for (; number.digits % 10 == 0; number.digits /= 10)
        number.exponent++;
    char buffer[24], *end = buffer + sizeof buffer, *digits = put_digits(end, number.digits);
    int count = (int)(end - digits), point = count + number.exponent;
    if (point > MAX_PLAIN_DIGITS || -point > MAX_LEADING_ZEROS) {
        out = put_with_point(out, digits, count, 1);
        *out++ = 'e';
        *out++ = point > 0 ? '+' : '-';
        digits = put_digits(end, (uint64_t)(point > 0 ? point - 1 : 1 - point));
        return mempcpy(out, digits, (size_t)(end - digits));
    }
    if (point <= 0)
        return mempcpy(mempcpy(out, "0.00000", (size_t)(2 - point)), digits, (size_t)count);
    if (point <= count)
        return put_with_point(out, digits, count, point);
    return mempcpy(mempcpy(out, digits, (size_t)count), "00000000000000", (size_t)number.exponent);
}

size_t number_print(double value, char text[NUMBER_TEXT_SIZE]) {
    char *out = text;
    if (value < 0)
        *out++ = '-';
    if (!isfinite(value))
        out = mempcpy(out, isnan(value) ? "nan" : "inf", 3);
    else if (value == 0)
        *out++ = '0';
    else
        out = lay_out(out, shortest(fabs(value)));
    *out = '\0';
    return (size_t)(out - text);
}
