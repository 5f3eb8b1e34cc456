/* The rows that time the core against the baseline, or one of its analyses against another. */
#include "tests/bench/core/bench.h"

#include <math.h>

/* The targets are for AVX-512. AVX2 must reach half; the scalar kernels have none. */
static void race(bench *b, const bench_row *row, workload w) {
    double baseline = baseline_seconds(&w, row->projection);
    for (size_t s = 0; s < b->set_count; s++) {
        ftg_simd simd = b->sets[s];
        double core = core_seconds(b, &w, simd);
        if (isnan(core))
            break;
        report(b, simd, text("baseline %s / core %s a point", duration(baseline), duration(core)),
               baseline / core, row->target && simd != FTG_SIMD_SCALAR ? AT_LEAST : NO_TARGET,
               simd == FTG_SIMD_AVX2 ? row->target / 2 : row->target);
    }
    workload_free(&w);
}

void run_speed(bench *b, const bench_row *row) {
    race(b, row, workload_new(row->analysis, row->instants, row->points));
}

void run_speed_superposed(bench *b, const bench_row *row) {
    race(b, row, workload_superposed(row->analysis, row->instants, row->points));
}

/* The first channel alone, in full tensors: the core must find out that they are proportional. */
void run_speed_proportional(bench *b, const bench_row *row) {
    workload w = workload_new(row->analysis, row->instants, row->points);
    workload parts = workload_superposed(row->analysis, row->instants, row->points);
    for (size_t p = 0; p < w.points; p++)
        for (size_t i = 0; i < w.stride; i++)
            workload_point(&w, p)[i] = 2 * parts.channels[i / 6] * workload_point(&parts, p)[i % 6];
    workload_free(&parts);
    race(b, row, w);
}

void run_speed_decaying(bench *b, const bench_row *row) {
    workload w = workload_new(row->analysis, row->instants, 1);
    decaying_oscillation(row->instants, w.values);
    race(b, row, w);
}

void run_cost(bench *b, const bench_row *row) {
    workload plain = workload_new(row->analysis, row->instants, row->points), other = plain;
    other.analysis = row->other;
    for (size_t s = 0; s < b->set_count; s++) {
        double dearer = core_seconds(b, &other, b->sets[s]);
        if (isnan(dearer))
            break;
        double cheaper = core_seconds(b, &plain, b->sets[s]);
        report(b, b->sets[s], text("with %s / without %s", duration(dearer), duration(cheaper)),
               dearer / cheaper, AT_MOST, row->target);
    }
    workload_free(&plain);
}

/* Scales 19 points in 20, so that their largest cycle lies evenly between 5 % and 95 % of the
 * endurance limit. */
static bool calm(bench *b, workload *w) {
    job j;
    bool ran = open_job(b, w, b->sets[0], &j);
    uint64_t state = 1;
    for (size_t p = 0; ran && p < w->points; p++) {
        double *stress = workload_point(w, p);
        if (p % 20 == 0 || !(ran = run_point(b, &j, stress, b->sets[0])))
            continue;
        double factor = 138 * random_uniform(&state, 0.05, 0.95) / job_number(&j, "equivalent_max");
        for (size_t i = 0; i < w->stride; i++)
            stress[i] *= factor;
    }
    job_close(&j);
    return ran;
}

void run_harmless(bench *b, const bench_row *row) {
    workload damaged = workload_new(row->analysis, row->instants, row->points / 5);
    workload model = workload_new(row->analysis, row->instants, row->points);
    bool ready = calm(b, &model);
    for (size_t s = 0; ready && s < b->set_count; s++) {
        double slow = core_seconds(b, &damaged, b->sets[s]);
        double fast = core_seconds(b, &model, b->sets[s]);
        report(b, b->sets[s], text("all damaged %s / 5 %% %s", duration(slow), duration(fast)),
               slow / fast, AT_LEAST, row->target);
    }
    workload_free(&damaged);
    workload_free(&model);
}
