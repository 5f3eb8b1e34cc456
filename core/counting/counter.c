#include "core/counting/counter.h"

const char *const ftg_residue_names[] = {"repeat", "half", "discard", NULL};

#define RESERVE(counter, arena, instants)                                                          \
    for (int k = 0; k < 2; k++) {                                                                  \
        size_t room = ftg_counter_room(instants), size = sizeof **(counter)->turns;                \
        (counter)->turns[k] = ftg_arena_take(arena, room, size);                                   \
        (counter)->turn_tags[k] = ftg_arena_take(arena, room, size);                               \
        (counter)->ends[k] = ftg_arena_take(arena, room, size);                                    \
        (counter)->end_tags[k] = ftg_arena_take(arena, room, size);                                \
    }

void ftg_float_counter_reserve(ftg_float_counter *counter, ftg_arena *arena, size_t instants) {
    RESERVE(counter, arena, instants)
}

void ftg_double_counter_reserve(ftg_double_counter *counter, ftg_arena *arena, size_t instants) {
    RESERVE(counter, arena, instants)
}

void ftg_count_naturally(size_t reversals, ftg_double_counter *counter) {
    const double *x = counter->turns[0];
    counter->count = 0;
    for (size_t i = 0; i + 1 < reversals; i += 2) {
        size_t first = i + (i + 2 < reversals && fabs(x[i + 2] - x[i + 1]) > fabs(x[i + 1] - x[i]));
        for (size_t end = 0; end < 2; end++) {
            counter->ends[end][counter->count] = x[first + end];
            counter->end_tags[end][counter->count] = counter->turn_tags[0][first + end];
        }
        counter->count++;
    }
    counter->whole = counter->count;
}
