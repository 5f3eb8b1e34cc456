/* The single-precision kernels of the variable method. Every reported value is counted again in
 * double precision, so through the public header a fault in them would only look like a poor
 * search. */
#include "core/counting/counter.h"
#include "core/history/factors.h"
#include "tests/core/support/check.h"

SUITE(screen);

enum { LONGEST = 400 };

typedef struct {
    double cycles, cubes;
} totals;

static totals naive_totals(const double *signal, size_t samples, const char *residue) {
    naive_cycle cycles[LONGEST + 1];
    totals sum = {0};
    for (size_t i = naive_rainflow(signal, samples, residue, cycles); i-- > 0;) {
        double range = fabs(cycles[i].to - cycles[i].from);
        sum.cycles += range > 0 ? cycles[i].count : 0;
        sum.cubes += cycles[i].count * pow(range, 3);
    }
    return sum;
}

static void expect_totals(const ftg_float_counter *counter, bool has_both_ends, totals want) {
    totals got = {0};
    for (size_t i = 0; i < counter->count; i++) {
        double range = counter->ends[0][i] - (has_both_ends ? counter->ends[1][i] : 0);
        got.cycles += i < counter->whole ? 1 : 0.5;
        got.cubes += (i < counter->whole ? 1 : 0.5) * pow(range, 3);
    }
    EXPECT_EQUAL(got.cycles, want.cycles);
    EXPECT_EQUAL(got.cubes, want.cubes);
}

/* Few levels make ties and plateaus; small integers make every sum exact. */
TEST_ON_EACH_SET(screen, counts_what_a_naive_counter_does_ties_included) {
    const ftg_kernels *kernels = ftg_kernels_for(current_set);
    double signal[LONGEST];
    float narrow[LONGEST] = {0};
    for (uint64_t seed = 0; seed < 1800; seed++) {
        ftg_arena arena = {0};
        ftg_float_counter counter;
        size_t samples = seed < 1500 ? 2 + seed / 25 : LONGEST - seed % 200;
        ftg_float_counter_reserve(&counter, &arena, samples);
        uint64_t state = seed;
        double levels = seed % 2 ? floor(random_uniform(&state, 2, 9)) : 1000;
        for (size_t i = 0; i < samples; i++)
            signal[i] = narrow[i] = (float)floor(random_uniform(&state, -levels / 2, levels / 2));
        ftg_residue residue = seed % 5 < 3 ? seed % 5 : FTG_RESIDUE_REPEAT;
        totals want = naive_totals(signal, samples, ftg_residue_names[residue]);
        about("seed %d", (int)seed);
        kernels->close_floats(kernels->float_reversals(narrow, NULL, samples, &counter), residue,
                              seed % 7 == 0, &counter);
        kernels->order_floats(&counter, 0);
        expect_totals(&counter, true, want);
        for (size_t i = 0; i < 2 * counter.count; i++)
            EXPECT_EQUAL(narrow[ftg_instant_in(&counter.end_tags[i % 2][i / 2])],
                         counter.ends[i % 2][i / 2]);
        size_t reversals = kernels->blend_reversals(&(ftg_signals){samples, 1, {narrow}},
                                                    (ftg_blend[]){{{1}, 0}, {{2}, 1}}, &counter);
        for (size_t i = 0; i < reversals; i++)
            EXPECT_EQUAL(counter.turn_tags[0][i], 2 * counter.turns[0][i] + 1);
        kernels->close_equivalents(reversals, residue, seed % 7 == 0,
                                   &(ftg_linear_form){.per_range = 1}, &counter);
        expect_totals(&counter, false, want);
        ftg_arena_free(&arena);
    }
}

/* Smooth or jagged, of rank 3 or 6, with or without a mean. */
static void make_history(uint64_t seed, double *stress) {
    uint64_t state = seed;
    double mean[6];
    random_tensor(&state, mean);
    variable_point(seed, LONGEST, stress);
    for (size_t i = 0; i < LONGEST * (size_t)6; i++)
        stress[i] +=
            (seed % 2 ? 80 * random_gaussian(&state) : 0) + 300.0 * (seed % 3) * mean[i % 6];
}

static void factorise(const double *stress, ftg_arena *arena, ftg_factors *factors) {
    ftg_history history = tensor_history(LONGEST);
    ftg_point point = stress_point(stress);
    ftg_series series;
    ftg_series_reserve(&series, arena, ftg_kernels_for(current_set), LONGEST);
    ftg_factors_reserve(factors, arena, LONGEST);
    ftg_source source = {
        .window = &(ftg_window){.history = &history, .count = LONGEST}, .point = &point, .load = 1};
    ftg_series_load(&series, &source, FTG_OF_STRESS);
    ftg_factorise(factors, &series, FTG_TAKE(arena, ftg_counter_room(LONGEST), double));
}

static ftg_batch random_planes(uint64_t state) {
    ftg_batch batch = {FTG_PLANE_BATCH, {{0}}};
    for (size_t i = 0; i < batch.count; i++) {
        ftg_vector n = ftg_normal_at(random_uniform(&state, 0, 3), random_uniform(&state, 0, 6));
        batch.normal[0][i] = (float)n.x, batch.normal[1][i] = (float)n.y;
        batch.normal[2][i] = (float)n.z;
    }
    return batch;
}

/* Matake's, from the tensors themselves, in the factors' unit. */
static double largest_cycle(const double *stress, base_projection projection,
                            const ftg_batch *batch, size_t i, double unit) {
    base_model model = steel_model(BASE_MATAKE, projection);
    base_work work = base_work_new(LONGEST);
    const double normal[3] = {batch->normal[0][i], batch->normal[1][i], batch->normal[2][i]};
    base_plane plane = base_plane_of(normal);
    double largest = base_variable_on(&model, &work, stress, &plane).equivalent;
    base_work_free(&work);
    return largest / unit;
}

TEST_ON_EACH_SET(screen, brackets_hold_the_largest_cycle_and_are_mostly_closed) {
    const ftg_kernels *kernels = ftg_kernels_for(current_set);
    const ftg_linear_form matake = {.per_range = 0.75F, .per_tag = 0.45F};
    double stress[LONGEST * 6], closed = 0;
    for (uint64_t seed = 0; seed < 24; seed++) {
        ftg_arena arena = {0};
        ftg_factors factors;
        ftg_basis shear, whole;
        ftg_aims aims;
        ftg_batch batch = random_planes(seed);
        float lower[FTG_PLANE_BATCH], upper[FTG_PLANE_BATCH];
        bool by_variance = seed >= 18;
        make_history(seed, stress);
        factorise(stress, &arena, &factors);
        ftg_narrow_basis(&factors, FTG_SHEAR_ALONE, &shear);
        ftg_narrow_basis(&factors, FTG_WHOLE_TENSOR, &whole);
        kernels->aim(&factors.outline, &shear,
                     by_variance ? FTG_ALONG_VARIANCE : FTG_ALONG_DIAGONAL, &batch, &aims);
        kernels->bracket_cycles(&factors.outline, &whole, &matake, &batch, &aims, 0, lower, upper);
        for (size_t i = 0; i < batch.count; i++) {
            about("seed %d, plane %zu", (int)seed, i);
            EXPECT_BETWEEN(largest_cycle(stress, by_variance ? BASE_MAX_VARIANCE : BASE_ONE_AXIS,
                                         &batch, i, factors.unit),
                           lower[i] * (1 - 1e-5), upper[i] * (1 + 1e-5));
            closed += upper[i] <= lower[i] * (1 + 1e-5);
        }
        ftg_arena_free(&arena);
    }
    EXPECT_BETWEEN(closed / (24 * FTG_PLANE_BATCH), 0.3, 1);
}
