/* The baseline's scratch space, made once so that no timing includes an allocation. */
#include "tests/bench/baseline/baseline.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void *base_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

base_work base_work_new(size_t instants) {
    base_work work = {.instants = instants,
                      .shuffled = base_allocate(instants, sizeof(size_t)),
                      .stack = base_allocate(instants + 1, sizeof(size_t)),
                      .u = base_allocate(instants, sizeof(double)),
                      .v = base_allocate(instants, sizeof(double)),
                      .signal = base_allocate(instants, sizeof(double)),
                      .cycles = base_allocate(instants / 2 + 1, sizeof(base_cycle))};
    uint64_t state = 1;
    for (size_t i = 0; i < instants; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        size_t other = (state >> 33) % (i + 1);
        work.shuffled[i] = work.shuffled[other];
        work.shuffled[other] = i;
    }
    return work;
}

void base_work_free(base_work *work) {
    free(work->shuffled);
    free(work->stack);
    free(work->u);
    free(work->v);
    free(work->signal);
    free(work->cycles);
}
