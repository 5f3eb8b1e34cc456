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

/* Sweeping before the wrap leaves a fifth as much to move. Where the maximum comes twice it may
 * change which of two equal instants a cycle has, so only the screen does it. */
static void count_floats(const float *signal, const float *tags, size_t count, ftg_residue residue,
                         ftg_float_counter *counter) {
    f_close_cycles(f_find_reversals(signal, tags, count, counter), residue, 2, counter);
}

static void close_doubles(size_t reversals, ftg_residue residue, ftg_double_counter *counter) {
    d_close_cycles(reversals, residue, 0, counter);
}

const ftg_kernels KERNELS = {
    .combine = combine,
    .project = project,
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
    .count_floats = count_floats,
    .close_cycles = close_doubles,
    .reversals = d_find_reversals,
    .order_floats = f_order_cycles,
    .order_doubles = d_order_cycles,
    .widen = widen,
    .linear_equivalents = linear_equivalents,
    .evaluate = evaluate,
    .damage = damage,
    .dissipate = dissipate,
};
