/* The cells are cut into tiles that fit in memory, and filled one tile after another.
 *
 * Most files come point by point or step by step, so their records form a few rising runs, and a
 * tile takes its share of each where it lies. Otherwise a further pass deals the records into a
 * bucket for each tile. */
#include "api/formats/import/grid.h"

#include <string.h>

enum { BATCH = 1024, SMALL_TILE = 1 << 14, WORTH_A_READ = 32 };

/* The records from `next` up to `end`. */
typedef struct {
    uint64_t next, end;
} stretch;

typedef struct {
    importer *im;
    grid *values;
    const grid_order *order;
    size_t record_size;
    uint64_t cells, tile_cells;
    size_t tiles;
    vector runs;     /* stretch */
    uint64_t *dealt; /* How many records each bucket has. NULL where the runs serve. */
    region buckets;
    char *batch;
    double *numbers; /* The tile in hand. */
    bool *seen;
    uint64_t bad_cell; /* Of the flaw, once one is seen. */
} sorter;

bool grid_add(importer *im, grid *values, grid_place place, const double *numbers) {
    values->count++;
    return spool_write(im, &values->records, &place, sizeof place) &&
           spool_write(im, &values->records, numbers, values->width * sizeof *numbers);
}

static grid_place place_of(const sorter *sort, const char *record) {
    grid_place place;
    memcpy(&place, record, sizeof place);
    if (sort->order->point_of)
        place.point = sort->order->point_of[place.point];
    if (sort->order->step_of)
        place.step = sort->order->step_of[place.step];
    return place;
}

static uint64_t cell_of(const sorter *sort, const char *record) {
    grid_place place = place_of(sort, record);
    return (uint64_t)place.point * sort->order->steps + place.step;
}

static size_t cells_in(const sorter *sort, size_t tile) {
    return lesser(sort->tile_cells, sort->cells - tile * sort->tile_cells);
}

/* ---- Finding what is wrong ---- */

static void find_uneven_point(sorter *sort, input *in) {
    uint64_t *counts = import_allocate(sort->im, sort->order->points, sizeof *counts);
    if (!counts)
        return;
    for (const char *record; (record = input_take(in, sort->record_size));)
        counts[place_of(sort, record).point]++;
    size_t point = 0;
    while (point + 1 < sort->order->points && counts[point] == sort->order->steps)
        point++;
    sort->bad_cell = (uint64_t)point * sort->order->steps;
}

static void describe_flaw(const sorter *sort, input *in, grid_flaw *flaw) {
    size_t steps = sort->order->steps;
    bool *seen = import_allocate(sort->im, steps + 1, sizeof *seen);
    if (!seen)
        return;
    *flaw = (grid_flaw){.place.point = (uint32_t)(sort->bad_cell / steps)};
    input_seek(in, 0);
    for (const char *record; (record = input_take(in, sort->record_size));) {
        grid_place place = place_of(sort, record);
        if (place.point != flaw->place.point)
            continue;
        if (seen[place.step]) {
            *flaw = (grid_flaw){place, true};
            return;
        }
        seen[place.step] = true;
    }
    while (seen[flaw->place.step])
        flaw->place.step++;
}

/* ---- Sorting ---- */

/* False where there are too many to be worth a read for each tile. */
static bool find_runs(sorter *sort, input *in) {
    uint64_t previous = UINT64_MAX, index = 0;
    stretch *run = NULL;
    for (const char *record; (record = input_take(in, sort->record_size));) {
        uint64_t cell = cell_of(sort, record);
        if (!run || cell <= previous) {
            if (sort->runs.count > sort->tile_cells / WORTH_A_READ)
                return false;
            run = vector_extend(sort->im, &sort->runs, 1, sizeof *run);
            if (!run)
                return false;
            run->next = index;
        }
        run->end = ++index;
        previous = cell;
    }
    return true;
}

/* Writes the last `count` records that were dealt to a tile. */
static bool flush_bucket(const sorter *sort, size_t tile, const char *buffer, size_t count) {
    uint64_t first = tile * sort->tile_cells + sort->dealt[tile] - count;
    return scratch_write(sort->im, sort->buckets.descriptor, first * sort->record_size, buffer,
                         count * sort->record_size);
}

/* A record for a full bucket is dropped: another bucket is then short, which shows the flaw. */
static bool deal(const sorter *sort, input *in) {
    size_t size = sort->record_size, held = lesser(sort->tile_cells / sort->tiles + 16, BATCH);
    char *buffers = import_allocate(sort->im, sort->tiles * held, size);
    if (!buffers)
        return false;
    input_seek(in, 0);
    for (const char *record; (record = input_take(in, size));) {
        size_t tile = cell_of(sort, record) / sort->tile_cells;
        if (sort->dealt[tile] == cells_in(sort, tile))
            continue;
        char *buffer = buffers + tile * held * size;
        size_t used = sort->dealt[tile]++ % held + 1;
        memcpy(buffer + (used - 1) * size, record, size);
        if (used == held && !flush_bucket(sort, tile, buffer, held))
            return false;
    }
    for (size_t tile = 0; tile < sort->tiles; tile++)
        flush_bucket(sort, tile, buffers + tile * held * size, sort->dealt[tile] % held);
    import_free(sort->im, buffers);
    return import_ok(sort->im);
}

/* Takes records while they belong to the tile, `expected` or so at a time. */
static bool take_stretch(const sorter *sort, region from, stretch *records, size_t tile,
                         size_t expected) {
    size_t size = sort->record_size, width = sort->values->width, count = cells_in(sort, tile);
    while (records->next < records->end) {
        size_t batch = lesser(lesser(expected, BATCH / width + 1), records->end - records->next);
        if (!region_read(sort->im, from, records->next * size, batch * size, sort->batch))
            return false;
        for (const char *record = sort->batch; batch > 0; batch--, record += size) {
            uint64_t cell = cell_of(sort, record) - tile * sort->tile_cells;
            if (cell >= count)
                return true;
            memcpy(sort->numbers + cell * width, record + sizeof(grid_place),
                   width * sizeof(double));
            sort->seen[cell] = true;
            records->next++;
        }
    }
    return true;
}

/* With as many records as cells, a tile that lacks none has none twice. */
static bool fill_tile(sorter *sort, size_t tile) {
    size_t count = cells_in(sort, tile);
    uint64_t first = tile * sort->tile_cells;
    stretch *runs = sort->runs.items;
    memset(sort->seen, 0, count);
    if (sort->dealt)
        take_stretch(sort, sort->buckets, &(stretch){first, first + sort->dealt[tile]}, tile,
                     count);
    for (size_t i = 0; !sort->dealt && i < sort->runs.count; i++)
        take_stretch(sort, sort->values->records.written, &runs[i], tile,
                     count / sort->runs.count + 2);
    const bool *gap = memchr(sort->seen, false, count);
    if (gap)
        sort->bad_cell = first + (uint64_t)(gap - sort->seen);
    return !gap && import_ok(sort->im);
}

static bool give_tiles(sorter *sort) {
    importer *im = sort->im;
    size_t width = sort->values->width;
    sort->batch = import_allocate(im, BATCH / width + 1, sort->record_size);
    sort->numbers = import_allocate(im, cells_in(sort, 0), width * sizeof(double));
    sort->seen = import_allocate(im, cells_in(sort, 0), sizeof(bool));
    bool ok = import_ok(im);
    for (size_t tile = 0; ok && tile < sort->tiles; tile++)
        ok = fill_tile(sort, tile) &&
             sort->order->take(sort->order->context, sort->numbers, cells_in(sort, tile));
    import_free(im, sort->batch);
    import_free(im, sort->numbers);
    import_free(im, sort->seen);
    return ok;
}

static bool sort_records(sorter *sort, input *in) {
    importer *im = sort->im;
    bool has_runs = find_runs(sort, in);
    /* A tile that stays in the processor's cache is quicker. */
    if (has_runs)
        sort->tile_cells =
            lesser(sort->tile_cells, SMALL_TILE + sort->runs.count * 8 * WORTH_A_READ);
    sort->tiles = (sort->cells + sort->tile_cells - 1) / sort->tile_cells;
    if (has_runs)
        return give_tiles(sort);
    sort->dealt = import_allocate(im, sort->tiles, sizeof *sort->dealt);
    sort->buckets = (region){import_scratch(im), 0, in->from.size};
    bool ok = import_ok(im) && deal(sort, in) && give_tiles(sort);
    import_close_scratch(im, sort->buckets.descriptor);
    return ok;
}

bool grid_drain(importer *im, grid *values, const grid_order *order, grid_flaw *flaw) {
    size_t cell_size = values->width * sizeof(double);
    sorter sort = {.im = im,
                   .values = values,
                   .order = order,
                   .record_size = sizeof(grid_place) + cell_size,
                   .cells = (uint64_t)order->points * order->steps,
                   .tile_cells = im->limits.sort_bytes / cell_size + 1};
    input in;
    if (!spool_reread(im, &values->records, &in))
        return false;
    bool ok = values->count == sort.cells && sort_records(&sort, &in);
    if (values->count != sort.cells)
        find_uneven_point(&sort, &in);
    if (!ok && import_ok(im))
        describe_flaw(&sort, &in, flaw);
    input_close(&in);
    spool_discard(im, &values->records);
    return ok;
}
