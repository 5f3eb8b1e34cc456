/* The vocabulary of lanes_scalar.h, in 256 bits. */
#ifndef FTG_LANES_H
#define FTG_LANES_H

#include <immintrin.h>
#include <stdint.h>

typedef __m256 floats;
typedef __m256d doubles;
typedef __m256 f_mask;
enum { f_lanes = 8, d_lanes = 4 };

#define f_all _mm256_set1_ps
#define f_load _mm256_loadu_ps
#define f_store _mm256_storeu_ps
#define f_abs(x) _mm256_andnot_ps(f_all(-0.0F), x)
#define f_sqrt _mm256_sqrt_ps
#define f_min _mm256_min_ps
#define f_max _mm256_max_ps
#define f_less(a, b) _mm256_cmp_ps(a, b, _CMP_LT_OQ)
#define f_at_most(a, b) _mm256_cmp_ps(a, b, _CMP_LE_OQ)
#define f_bits(mask) ((unsigned)_mm256_movemask_ps(mask))
#define f_select(mask, yes, no) _mm256_blendv_ps(no, yes, mask)
#define count_bits(bits) ((unsigned)__builtin_popcount(bits))

static inline float f_top(floats x) {
    __m128 half = _mm_max_ps(_mm256_castps256_ps128(x), _mm256_extractf128_ps(x, 1));
    half = _mm_max_ps(half, _mm_movehl_ps(half, half));
    return _mm_max_ss(half, _mm_movehdup_ps(half))[0];
}

static inline float f_sum(floats x) {
    __m128 half = _mm256_castps256_ps128(x) + _mm256_extractf128_ps(x, 1);
    return (half[0] + half[2]) + (half[1] + half[3]);
}

/* For each set of eight bits, the positions of those that are set, a byte each. */
#define BIT(m, i) (((m) >> (i)) & 1)
#define BEFORE(m, i) __builtin_popcount((m) & ((1 << (i)) - 1))
#define PLACE(m, i) ((uint64_t)(BIT(m, i) * (i)) << 8 * BEFORE(m, i))
#define ORDER(m)                                                                                   \
    (PLACE(m, 1) | PLACE(m, 2) | PLACE(m, 3) | PLACE(m, 4) | PLACE(m, 5) | PLACE(m, 6) |           \
     PLACE(m, 7))
#define ORDERS_4(m) ORDER(m), ORDER((m) + 1), ORDER((m) + 2), ORDER((m) + 3)
#define ORDERS_16(m) ORDERS_4(m), ORDERS_4((m) + 4), ORDERS_4((m) + 8), ORDERS_4((m) + 12)
#define ORDERS_64(m) ORDERS_16(m), ORDERS_16((m) + 16), ORDERS_16((m) + 32), ORDERS_16((m) + 48)
static const uint64_t pack_orders[256] = {ORDERS_64(0), ORDERS_64(64), ORDERS_64(128),
                                          ORDERS_64(192)};

static inline floats f_packed(unsigned bits, floats x) {
    __m128i order = _mm_loadl_epi64((const __m128i *)&pack_orders[bits]);
    return _mm256_permutevar8x32_ps(x, _mm256_cvtepu8_epi32(order));
}

#define f_pack(to, bits, x) f_store(to, f_packed(bits, x))

static inline floats f_delay(floats before, floats x) {
    __m256i middle = _mm256_castps_si256(_mm256_permute2f128_ps(before, x, 0x21));
    return _mm256_castsi256_ps(_mm256_alignr_epi8(_mm256_castps_si256(x), middle, 12));
}

static inline floats f_positions(size_t first) {
    __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    return _mm256_castsi256_ps(_mm256_add_epi32(lanes, _mm256_set1_epi32((int)first)));
}

#define d_all _mm256_set1_pd
#define d_load _mm256_loadu_pd
#define d_store _mm256_storeu_pd
#define d_abs(x) _mm256_andnot_pd(d_all(-0.0), x)
#define d_sqrt _mm256_sqrt_pd
#define d_min _mm256_min_pd
#define d_max _mm256_max_pd
#define d_less(a, b) _mm256_cmp_pd(a, b, _CMP_LT_OQ)
#define d_at_most(a, b) _mm256_cmp_pd(a, b, _CMP_LE_OQ)
#define d_is_nan(x) _mm256_cmp_pd(x, x, _CMP_UNORD_Q)
#define d_bits(mask) ((unsigned)_mm256_movemask_pd(mask))
#define d_select(mask, yes, no) _mm256_blendv_pd(no, yes, mask)
#define d_inverse_root(x) (1.0 / d_sqrt(x))
#define d_load_floats(from) _mm256_cvtps_pd(_mm_loadu_ps(from))
#define d_store_floats(to, x) _mm_storeu_ps(to, _mm256_cvtpd_ps(x))

static inline double d_top(doubles x) {
    __m128d half = _mm_max_pd(_mm256_castpd256_pd128(x), _mm256_extractf128_pd(x, 1));
    return half[0] > half[1] ? half[0] : half[1];
}

static inline double d_sum(doubles x) {
    return (x[0] + x[2]) + (x[1] + x[3]);
}

/* A double moves as two floats. */
static inline void d_pack(double *to, unsigned bits, doubles x) {
    static const uint8_t doubled[16] = {0x00, 0x03, 0x0C, 0x0F, 0x30, 0x33, 0x3C, 0x3F,
                                        0xC0, 0xC3, 0xCC, 0xCF, 0xF0, 0xF3, 0xFC, 0xFF};
    d_store(to, _mm256_castps_pd(f_packed(doubled[bits], _mm256_castpd_ps(x))));
}

static inline void d_load_columns(const double *from, size_t stride, doubles out[2]) {
    doubles even = _mm256_loadu2_m128d(from + 2 * stride, from);
    doubles odd = _mm256_loadu2_m128d(from + 3 * stride, from + stride);
    out[0] = _mm256_unpacklo_pd(even, odd);
    out[1] = _mm256_unpackhi_pd(even, odd);
}

static inline doubles d_positions(size_t first) {
    __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
    return _mm256_castsi256_pd(_mm256_add_epi64(lanes, _mm256_set1_epi64x((long long)first)));
}

#endif
