/* The rows on size: ten times the work, and peak memory. They run on the widest set alone. */
#include "tests/bench/core/bench.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void compare_sizes(bench *b, const bench_row *row, workload usual, workload large) {
    runner r[2] = {{.w = &usual, .simd = b->sets[0]}, {.w = &large, .simd = b->sets[0]}};
    if (time_runners(b, r, 2)) {
        double short_time = r[0].seconds * usual.points, long_time = r[1].seconds * large.points;
        report(b, b->sets[0],
               text("ten times %s / usual %s", duration(long_time), duration(short_time)),
               long_time / short_time, AT_MOST, row->target);
    }
    workload_free(&usual);
    workload_free(&large);
}

void run_more_points(bench *b, const bench_row *row) {
    compare_sizes(b, row, workload_new(row->analysis, row->instants, row->points),
                  workload_new(row->analysis, row->instants, 10 * row->points));
}

void run_more_instants(bench *b, const bench_row *row) {
    compare_sizes(b, row, workload_new(row->analysis, row->instants, row->points),
                  workload_new(row->analysis, 10 * row->instants, row->points));
}

void run_longer_decay(bench *b, const bench_row *row) {
    workload usual = workload_new(row->analysis, row->instants, 1);
    workload large = workload_new(row->analysis, 10 * row->instants, 1);
    decaying_oscillation(usual.history.instants, usual.values);
    decaying_oscillation(large.history.instants, large.values);
    compare_sizes(b, row, usual, large);
}

/* The points pass through one at a time, as they do in a worker. */
static bool stream_points(bench *b, const bench_row *row) {
    workload w = workload_superposed(row->analysis, row->instants, 1);
    job j;
    bool ran = open_job(b, &w, b->sets[0], &j);
    uint64_t state = 1;
    for (size_t p = 0; ran && p < row->points; p++) {
        random_units(&state, w.values);
        ran = run_point(b, &j, w.values, b->sets[0]);
    }
    job_close(&j);
    workload_free(&w);
    return ran;
}

/* In a process of its own, since a peak is never forgotten. */
void run_memory(bench *b, const bench_row *row) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        bool ran = stream_points(b, row);
        fflush(stdout);
        _exit(!ran);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        report_not_run(b, b->sets[0], "the measuring process failed");
        return;
    }
    double seconds = usage.ru_utime.tv_sec + 1e-6 * usage.ru_utime.tv_usec;
    report(b, b->sets[0],
           text("%zu points x %zu in %s; peak MB", row->points, row->instants, duration(seconds)),
           usage.ru_maxrss / 1024.0, AT_MOST, row->target);
}
