/* The vocabulary of the kernels, one lane wide. The other lanes_*.h define the same names.
 *
 * `floats` and `doubles` take the arithmetic operators. Names that start with f_ are for floats,
 * and with d_ for doubles. A comparison gives a mask; `bits` turns it into one bit a lane. */
#ifndef FTG_LANES_H
#define FTG_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef float floats;
typedef double doubles;
typedef bool f_mask;
enum { f_lanes = 1, d_lanes = 1 };

#define f_all(x) ((float)(x))
#define f_load(from) (*(from))
#define f_store(to, x) (*(to) = (x))
#define f_abs fabsf
#define f_sqrt sqrtf
#define f_less(a, b) ((a) < (b))
#define f_at_most(a, b) ((a) <= (b))
#define f_bits(mask) ((mask) ? 1U : 0U)
#define f_select(mask, yes, no) ((mask) ? (yes) : (no))
/* The largest lane, and the sum of the lanes. */
#define f_top(x) (x)
#define f_sum(x) (x)
/* Stores the lanes whose bits are set, side by side. It may write a whole vector. */
#define f_pack(to, bits, x) (*(to) = (x))
#define count_bits(bits) (bits)
/* Each lane takes the value of the one before it; the first takes the last of `before`. */
#define f_delay(before, x) (before)

/* Where either is NaN, min and max give the second. */
static inline floats f_min(floats a, floats b) {
    return a < b ? a : b;
}

static inline floats f_max(floats a, floats b) {
    return a > b ? a : b;
}

static inline doubles d_min(doubles a, doubles b) {
    return a < b ? a : b;
}

static inline doubles d_max(doubles a, doubles b) {
    return a > b ? a : b;
}

/* The lanes' positions from `first`, as integers in the lanes' bits. */
static inline floats f_positions(size_t first) {
    floats lanes;
    memcpy(&lanes, &(uint32_t){(uint32_t)first}, sizeof lanes);
    return lanes;
}

static inline doubles d_positions(size_t first) {
    doubles lanes;
    memcpy(&lanes, &(uint64_t){first}, sizeof lanes);
    return lanes;
}

/* Two neighbouring columns of a table whose rows are `stride` apart, one row a lane. */
static inline void d_load_columns(const double *from, size_t stride, doubles out[2]) {
    (void)stride;
    out[0] = from[0];
    out[1] = from[1];
}

#define d_all(x) ((double)(x))
#define d_load f_load
#define d_store f_store
#define d_abs fabs
#define d_sqrt sqrt
#define d_less f_less
#define d_at_most f_at_most
#define d_is_nan(x) (isnan(x) != 0)
#define d_bits f_bits
#define d_select f_select
#define d_top f_top
#define d_sum f_sum
#define d_pack f_pack
/* To about 1e-13. */
#define d_inverse_root(x) (1 / sqrt(x))
#define d_load_floats(from) ((double)*(from))
#define d_store_floats(to, x) (*(to) = (float)(x))

#endif
