/* The vocabulary of lanes_scalar.h, in 512 bits. */
#ifndef FTG_LANES_H
#define FTG_LANES_H

#include <immintrin.h>

typedef __m512 floats;
typedef __m512d doubles;
typedef __mmask16 f_mask;
enum { f_lanes = 16, d_lanes = 8 };

#define f_all _mm512_set1_ps
#define f_load _mm512_loadu_ps
#define f_store _mm512_storeu_ps
#define f_abs _mm512_abs_ps
#define f_sqrt _mm512_sqrt_ps
#define f_min _mm512_min_ps
#define f_max _mm512_max_ps
#define f_less(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#define f_at_most(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ)
#define f_bits(mask) ((unsigned)(mask))
#define f_select(mask, yes, no) _mm512_mask_mov_ps(no, mask, yes)
#define f_top _mm512_reduce_max_ps
#define f_sum _mm512_reduce_add_ps
#define count_bits(bits) ((unsigned)__builtin_popcount(bits))

/* Compressing straight to memory is microcoded on Zen 4. Merging into the source, rather than
 * zeroing, avoids a false dependency on Zen 4 and 5. */
static inline void f_pack(float *to, unsigned bits, floats x) {
    f_store(to, _mm512_mask_compress_ps(x, (__mmask16)bits, x));
}

static inline floats f_delay(floats before, floats x) {
    return _mm512_castsi512_ps(
        _mm512_alignr_epi32(_mm512_castps_si512(x), _mm512_castps_si512(before), 15));
}

static inline floats f_positions(size_t first) {
    __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return _mm512_castsi512_ps(_mm512_add_epi32(lanes, _mm512_set1_epi32((int)first)));
}

#define d_all _mm512_set1_pd
#define d_load _mm512_loadu_pd
#define d_store _mm512_storeu_pd
#define d_abs _mm512_abs_pd
#define d_sqrt _mm512_sqrt_pd
#define d_min _mm512_min_pd
#define d_max _mm512_max_pd
#define d_less(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define d_at_most(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#define d_is_nan(x) _mm512_cmp_pd_mask(x, x, _CMP_UNORD_Q)
#define d_bits f_bits
#define d_select(mask, yes, no) _mm512_mask_mov_pd(no, mask, yes)
#define d_top _mm512_reduce_max_pd
#define d_sum _mm512_reduce_add_pd
#define d_load_floats(from) _mm512_cvtps_pd(_mm256_loadu_ps(from))
#define d_store_floats(to, x) _mm256_storeu_ps(to, _mm512_cvtpd_ps(x))

static inline void d_pack(double *to, unsigned bits, doubles x) {
    d_store(to, _mm512_mask_compress_pd(x, (__mmask8)bits, x));
}

static inline void d_load_columns(const double *from, size_t stride, doubles out[2]) {
    doubles pairs[2];
    for (int odd = 0; odd < 2; odd++, from += stride)
        pairs[odd] =
            _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu2_m128d(from + 2 * stride, from)),
                               _mm256_loadu2_m128d(from + 6 * stride, from + 4 * stride), 1);
    out[0] = _mm512_unpacklo_pd(pairs[0], pairs[1]);
    out[1] = _mm512_unpackhi_pd(pairs[0], pairs[1]);
}

static inline doubles d_positions(size_t first) {
    __m512i lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
    return _mm512_castsi512_pd(_mm512_add_epi64(lanes, _mm512_set1_epi64((long long)first)));
}

/* Fourteen bits from the table, tripled by one step of third order. */
static inline doubles d_inverse_root(doubles x) {
    doubles guess = _mm512_rsqrt14_pd(x), error = 1.0 - x * guess * guess;
    return guess + guess * error * (0.5 + 0.375 * error);
}

#endif
