/* Builds every kernel in the vocabulary of the lanes_*.h included before, as the table KERNELS. */
#include "core/simd/kernels.h"

/* For a body that its callers specialise by passing constants. */
#define SPECIALISED static inline __attribute__((always_inline))

/* One bit for each of the first `count` lanes, of at most `lanes`. */
static inline unsigned first_lanes(size_t count, unsigned lanes) {
    return (1U << (count < lanes ? count : lanes)) - 1;
}

#include "core/simd/kernels/amplitudes.h"
#include "core/simd/kernels/cycles.h"
#include "core/simd/kernels/dissipate.h"
#include "core/simd/kernels/formula.h"
#include "core/simd/kernels/gaps.h"
#include "core/simd/kernels/series.h"
#include "core/simd/kernels/signals.h"

/* It builds on cycles.h and signals.h. */
#include "core/simd/kernels/bracket.h"

#define real float
#define reals floats
#define counter_type ftg_float_counter
#define V(name) f_##name
#include "core/simd/kernels/rainflow.h"

#define real double
#define reals doubles
#define counter_type ftg_double_counter
#define V(name) d_##name
#include "core/simd/kernels/rainflow.h"

const ftg_kernels KERNELS = {
    .combine = combine,
    .extent = extent,
    .dot = dot,
    .farthest = farthest,
    .narrow = narrow,
    .gaps = gaps,
    .amplitudes = amplitudes,
    .blend = blend,
    .keep_outer = keep_outer,
    .bracket_cycles = bracket_cycles,
    .blend_extents = blend_extents,
    .signed_distance = signed_distance,
    .count_floats = f_count_cycles,
    .count_doubles = d_count_cycles,
    .reversals = d_find_reversals,
    .order_floats = f_order_cycles,
    .order_doubles = d_order_cycles,
    .widen = widen,
    .linear_equivalents = linear_equivalents,
    .evaluate = evaluate,
    .damage = damage,
    .dissipate = dissipate,
};
