/* Runs the rows whose names are given, or all of them. Exits with 1 if a target is missed. */
#include "tests/bench_daemon/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name;
    void (*run)(test_daemon *d);
    const char *about;
} rows[] = {
    {"dataset", bench_dataset, "a 2 GB dataset of 1000 instants, uniaxial"},
    {"million", bench_million, "a million points, three channels, 64 instants, Matake"},
    {"latency", bench_latency, "a one-point job, from submitting it to reading its result"},
    {"polls", bench_polls, "status polls from 64 connections"},
    {"flat", bench_flat, "100000 one-point jobs from 4 clients"},
};

static bool has_missed;

void report(const char *what, double value, const char *unit, double least, double most) {
    bool misses = isnan(value) || value < least || value > most;
    printf("  %-52s %10.*f %-5s", what, value < 100 ? 2 : 0, value, unit);
    if (!isnan(least) || !isnan(most))
        printf("  target %s %g%s", isnan(least) ? "<=" : ">=", isnan(least) ? most : least,
               misses ? "  MISSED" : "");
    puts("");
    fflush(stdout);
    has_missed |= misses;
}

double daemon_cpu_seconds(const test_daemon *d) {
    char *field = strrchr(read_file(text_of("/proc/%d/stat", d->pid), NULL), ')');
    double ticks = 0;
    for (int number = 3; number <= 17; number++) { /* utime is the 14th, and cstime the 17th. */
        field = strchr(field, ' ') + 1;
        ticks += number >= 14 ? strtod(field, NULL) : 0;
    }
    return ticks / (double)sysconf(_SC_CLK_TCK);
}

int main(int argc, char **argv) {
    bool has_run = false;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        bool is_chosen = argc == 1;
        for (int k = 1; k < argc; k++)
            is_chosen |= strcmp(argv[k], rows[i].name) == 0;
        if (!is_chosen)
            continue;
        printf("%s: %s\n", rows[i].name, rows[i].about);
        fflush(stdout);
        test_daemon d = {.skips_contract = true};
        rows[i].run(&d);
        daemon_finish(&d);
        has_run = true;
    }
    if (!has_run)
        fputs("The rows are dataset, million, latency, polls and flat.\n", stderr);
    return has_missed || !has_run;
}
