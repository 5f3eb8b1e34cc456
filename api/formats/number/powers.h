/* Powers of ten to 128 bits, on which both printing and scanning rest. */
#ifndef FORMATS_POWERS_H
#define FORMATS_POWERS_H

#include <stdint.h>

enum { POWER_MIN = -342, POWER_MAX = 324 };

typedef struct {
    uint64_t high, low;
} wide_integer;

/* The leading 128 bits of 10^exponent, rounded down. */
wide_integer number_power_of_ten(int exponent);

/* floor(log2(10^exponent)) */
static inline int log2_of_power_of_ten(int exponent) {
    return (exponent * 1741647) >> 19;
}

static inline wide_integer wide_product(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    unsigned __int128 product = (unsigned __int128)a * b;
    return (wide_integer){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t first = (a >> 32) * (uint32_t)b + (((uint64_t)(uint32_t)a * (uint32_t)b) >> 32);
    uint64_t second = (b >> 32) * (uint32_t)a + (uint32_t)first;
    return (wide_integer){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
#endif
}

#endif
