#include "core/method/detail.h"

#include "core/counting/counter.h"

#include <stdlib.h>

ftg_value *ftg_vector_value(ftg_vector vector) {
    return ftg_numbers((double[]){vector.x + 0.0, vector.y + 0.0, vector.z + 0.0}, 3);
}

ftg_value *ftg_put_frame(ftg_value *map, ftg_vector normal) {
    ftg_frame frame = ftg_frame_of(normal);
    map = ftg_put(map, "normal", ftg_vector_value(frame.n));
    map = ftg_put(map, "u_axis", ftg_vector_value(frame.u));
    return ftg_put(map, "v_axis", ftg_vector_value(frame.v));
}

ftg_value *ftg_plane_map(const char *quantity, const ftg_objective *objective) {
    enum { STEP = 5, RINGS = 90 / STEP + 1, SPOKES = 360 / STEP };
    double angles[SPOKES], values[RINGS][SPOKES];
    for (int j = 0; j < SPOKES; j++)
        angles[j] = j * STEP;
    for (int i = 0; i < RINGS; i++) {
        ftg_plane ring[SPOKES];
        for (int j = 0; j < SPOKES; j++)
            ring[j].normal = ftg_normal_at(angles[i] * FTG_DEGREE, angles[j] * FTG_DEGREE);
        ftg_evaluate_planes(objective, ring, SPOKES);
        for (int j = 0; j < SPOKES; j++)
            values[i][j] = ring[j].value;
    }
    ftg_value *map = ftg_put(ftg_map(), "quantity", ftg_text(quantity));
    map = ftg_put(map, "polar_degrees", ftg_numbers(angles, RINGS));
    map = ftg_put(map, "azimuth_degrees", ftg_numbers(angles, SPOKES));
    return ftg_put(map, "values", ftg_rows(&values[0][0], RINGS, SPOKES));
}

enum { MOST_TRACED = 4096, TRACED_COLUMNS = 4 };

static int by_size(const void *a, const void *b) {
    size_t x = *(const size_t *)a, y = *(const size_t *)b;
    return (x > y) - (x < y);
}

static size_t pick_extremes(const ftg_column *columns, size_t first, size_t end, size_t *picked) {
    size_t count = 0;
    for (int k = 0; k < TRACED_COLUMNS && columns[k].name; k++) {
        const double *values = columns[k].values;
        size_t low = first, high = first;
        for (size_t i = first; i < end; i++) {
            low = values[i] < values[low] ? i : low;
            high = values[i] > values[high] ? i : high;
        }
        picked[count++] = low;
        picked[count++] = high;
    }
    qsort(picked, count, sizeof *picked, by_size);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (picked[i] != picked[kept - 1])
            picked[kept++] = picked[i];
    return kept;
}

static ftg_value *picked_values(const double *values, const size_t *picked, size_t count) {
    ftg_value *list = ftg_list();
    for (size_t i = 0; i < count; i++)
        list = ftg_append(list, ftg_number(values[picked[i]] + 0.0));
    return list;
}

ftg_value *ftg_trace(const ftg_window *window, const ftg_column *columns) {
    enum { BUCKETS = MOST_TRACED / (2 * TRACED_COLUMNS) };
    size_t picked[MOST_TRACED], count = 0;
    for (; window->count <= MOST_TRACED && count < window->count; count++)
        picked[count] = count;
    for (size_t i = 0; window->count > MOST_TRACED && i < BUCKETS; i++)
        count += pick_extremes(columns, window->count * i / BUCKETS,
                               window->count * (i + 1) / BUCKETS, picked + count);
    ftg_value *instants = ftg_list();
    for (size_t i = 0; i < count; i++)
        instants = ftg_append(instants, ftg_number((double)(window->first + picked[i])));
    ftg_value *trace = ftg_put(ftg_map(), "thinned", ftg_flag(count < window->count));
    trace = ftg_put(trace, "instant", instants);
    if (window->history->time)
        trace = ftg_put(trace, "time",
                        picked_values(window->history->time + window->first, picked, count));
    for (; columns->name; columns++)
        trace = ftg_put(trace, columns->name, picked_values(columns->values, picked, count));
    return trace;
}

typedef struct {
    size_t cycle, start;
    double amplitude, life, damage;
} listed_cycle;

static listed_cycle weigh(const ftg_cycle_list *list, size_t cycle) {
    size_t a = ftg_cycle_instant(list->counter, cycle, 0),
           b = ftg_cycle_instant(list->counter, cycle, 1);
    const ftg_tally *tally = list->tallies;
    if (list->tally_count > 1 && tally[1].amplitudes[cycle] != 0)
        tally++;
    double life = ftg_curve_cycles(tally->lookup->curve, tally->amplitudes[cycle]);
    return (listed_cycle){cycle, a < b ? a : b, tally->amplitudes[cycle], life,
                          ftg_tally_weight(tally, cycle) / life};
}

static int by_damage(const void *a, const void *b) {
    const listed_cycle *x = a, *y = b;
    if (x->damage != y->damage)
        return x->damage < y->damage ? 1 : -1;
    return (x->amplitude < y->amplitude) - (x->amplitude > y->amplitude);
}

static int by_start(const void *a, const void *b) {
    const listed_cycle *x = a, *y = b;
    return x->start != y->start ? by_size(&x->start, &y->start) : by_size(&x->cycle, &y->cycle);
}

static ftg_value *cycle_entry(const ftg_cycle_list *list, const listed_cycle *listed) {
    const ftg_double_counter *counter = list->counter;
    size_t cycle = listed->cycle;
    double instants[2], ends[2];
    for (int end = 0; end < 2; end++) {
        instants[end] = (double)(list->window->first + ftg_cycle_instant(counter, cycle, end));
        ends[end] = counter->ends[end][cycle];
    }
    ftg_value *entry = ftg_put(ftg_map(), "instants", ftg_numbers(instants, 2));
    entry = ftg_put_number(entry, "range", ends[0] - ends[1]);
    entry = ftg_put_number(entry, "mean", (ends[0] + ends[1]) / 2);
    entry = list->describe(list->context, cycle, entry);
    entry = ftg_put_number(entry, "equivalent", listed->amplitude);
    entry = ftg_put_number(entry, "life", listed->life);
    entry = ftg_put_number(entry, "count", ftg_tally_weight(list->tallies, cycle));
    return ftg_put_number(entry, "damage", listed->damage);
}

ftg_value *ftg_put_cycles(ftg_value *map, const ftg_cycle_list *list) {
    size_t count = list->counter->count, shown = count < list->limit ? count : list->limit;
    listed_cycle *cycles = calloc(count + 1, sizeof *cycles);
    if (!cycles)
        return ftg_put(map, "cycles", NULL);
    for (size_t i = 0; i < count; i++)
        cycles[i] = weigh(list, i);
    if (shown < count)
        qsort(cycles, count, sizeof *cycles, by_damage);
    qsort(cycles, shown, sizeof *cycles, by_start);
    ftg_value *entries = ftg_list();
    for (size_t i = 0; entries && i < shown; i++)
        entries = ftg_append(entries, cycle_entry(list, &cycles[i]));
    double unlisted = 0, unlisted_damage = 0;
    for (size_t i = shown; i < count; i++) {
        unlisted += ftg_tally_weight(list->tallies, cycles[i].cycle);
        unlisted_damage += cycles[i].damage;
    }
    free(cycles);
    ftg_value *rest =
        ftg_put_number(ftg_put_number(ftg_map(), "count", unlisted), "damage", unlisted_damage);
    return ftg_put(ftg_put(map, "cycles", entries), "unlisted_cycles", rest);
}

ftg_value *ftg_event_entry(const ftg_window *window, const char *key, double part, double total) {
    const char *name = window->history->name;
    ftg_value *entry = ftg_put(ftg_map(), "name", name ? ftg_text(name) : ftg_null());
    entry = ftg_put_number(ftg_put_number(entry, "repeats", window->repeats), key, part);
    return ftg_put_number(entry, "share", total > 0 ? part / total : 0);
}
