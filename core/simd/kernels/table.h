/* Builds every kernel in the vocabulary of the lanes_*.h included before, as the table KERNELS. */
#include "core/simd/kernels.h"

/* For a body that its callers specialise by passing constants. */
#define SPECIALISED static inline __attribute__((always_inline))

/* One bit for each of the first `count` lanes, of at most `lanes`. */
static inline unsigned first_lanes(size_t count, unsigned lanes) {
    return (1U << (count < lanes ? count : lanes)) - 1;
}

/* The same, as a mask. */
static const float lane_numbers[FTG_WIDEST] = {0, 1, 2,  3,  4,  5,  6,  7,
                                               8, 9, 10, 11, 12, 13, 14, 15};
#define f_lanes_under(count) f_less(f_load(lane_numbers), f_all((float)(int64_t)(count)))
#define d_lanes_under(count) d_less(d_load_floats(lane_numbers), d_all((double)(int64_t)(count)))

#include "core/simd/kernels/amplitudes.h"
#include "core/simd/kernels/dissipate.h"
#include "core/simd/kernels/formula.h"
#include "core/simd/kernels/gaps.h"
#include "core/simd/kernels/series.h"
#include "core/simd/kernels/signals.h"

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

/* These build on rainflow.h and signals.h, and bracket.h on aim.h. */
#include "core/simd/kernels/aim.h"
#include "core/simd/kernels/blended_turns.h"
#include "core/simd/kernels/bracket.h"
#include "core/simd/kernels/cycles.h"
#include "core/simd/kernels/outline.h"

static void close_floats(size_t reversals, ftg_residue residue, bool in_order,
                         ftg_float_counter *counter) {
    f_close_cycles(reversals, residue, in_order, NULL, counter);
}

static void close_equivalents(size_t reversals, ftg_residue residue, bool in_order,
                              const ftg_linear_form *form, ftg_float_counter *counter) {
    const ftg_linear_form held = *form;
    f_close_cycles(reversals, residue, in_order, &held, counter);
}

static void close_doubles(size_t reversals, ftg_residue residue, ftg_double_counter *counter) {
    d_close_cycles(reversals, residue, true, NULL, counter);
}

const ftg_kernels KERNELS = {
    .transpose = transpose,
    .combine = combine,
    .project = project,
    .extent = extent,
    .dot = dot,
    .products = products,
    .farthest = farthest,
    .narrow = narrow,
    .gaps = gaps,
    .amplitudes = amplitudes,
    .blend = blend,
    .fill_shells = fill_shells,
    .bracket_cycles = bracket_cycles,
    .aim = aim,
    .signed_distance = signed_distance,
    .float_reversals = f_find_reversals,
    .blend_reversals = blend_reversals,
    .close_floats = close_floats,
    .close_equivalents = close_equivalents,
    .close_cycles = close_doubles,
    .reversals = d_find_reversals,
    .order_floats = f_order_cycles,
    .order_doubles = d_order_cycles,
    .widen = widen,
    .linear_equivalents = linear_equivalents,
    .evaluate = evaluate,
    .damage = damage,
    .float_damage = float_damage,
    .dissipate = dissipate,
};
