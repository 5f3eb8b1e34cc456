/* A distribution sort. The cells are cut into tiles that fit in memory. One pass deals the records
 * into a bucket for each tile, unless they came that way; a second fills each tile from its own. */
#include "api/formats/import/grid.h"

#include <string.h>

typedef struct {
    importer *im;
    grid *values;
    const grid_order *order;
    size_t record_size;
    uint64_t cells, tile_cells;
    size_t tiles;
    uint64_t *dealt;   /* How many records each bucket has. */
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

static bool is_dealt_already(const sorter *sort, input *in) {
    input_seek(in, 0);
    for (size_t tile = 0; sort->tiles > 1 && tile < sort->tiles; tile++) {
        for (size_t i = 0, count = cells_in(sort, tile); i < count; i++) {
            const char *record = input_take(in, sort->record_size);
            if (!record || cell_of(sort, record) - tile * sort->tile_cells >= count)
                return false;
        }
    }
    return true;
}

/* A record for a full bucket is dropped: another bucket is then short, which shows the flaw. */
static bool deal(const sorter *sort, input *in, int buckets) {
    size_t size = sort->record_size, held = sort->tile_cells / sort->tiles + 16;
    char *buffers = import_allocate(sort->im, sort->tiles * held, size);
    if (!buffers)
        return false;
    input_seek(in, 0);
    for (const char *record; (record = input_take(in, size));) {
        size_t tile = cell_of(sort, record) / sort->tile_cells, capacity = cells_in(sort, tile);
        if (sort->dealt[tile] == capacity)
            continue;
        char *buffer = buffers + tile * held * size;
        size_t used = sort->dealt[tile]++ % held + 1;
        memcpy(buffer + (used - 1) * size, record, size);
        if ((used == held || sort->dealt[tile] == capacity) &&
            !scratch_write(sort->im, buckets,
                           (tile * sort->tile_cells + sort->dealt[tile] - used) * size, buffer,
                           used * size))
            return false;
    }
    import_free(sort->im, buffers);
    return import_ok(sort->im);
}

/* With as many records as cells, a tile that lacks none has none twice. */
static bool fill_tile(sorter *sort, input *in, size_t tile, double *numbers, bool *seen) {
    size_t count = cells_in(sort, tile), width = sort->values->width;
    uint64_t first = tile * sort->tile_cells;
    memset(seen, 0, count);
    for (const char *record; (record = input_take(in, sort->record_size));) {
        uint64_t cell = cell_of(sort, record) - first;
        if (cell < count) {
            memcpy(numbers + cell * width, record + sizeof(grid_place), width * sizeof *numbers);
            seen[cell] = true;
        }
    }
    const bool *gap = memchr(seen, false, count);
    if (gap)
        sort->bad_cell = first + (uint64_t)(gap - seen);
    return !gap && import_ok(sort->im);
}

static bool give_tiles(sorter *sort, region buckets, bool were_dealt) {
    importer *im = sort->im;
    double *numbers = import_allocate(im, cells_in(sort, 0), sort->values->width * sizeof(double));
    bool *seen = import_allocate(im, cells_in(sort, 0), sizeof *seen);
    bool ok = numbers && seen;
    for (size_t tile = 0; ok && tile < sort->tiles; tile++) {
        size_t count = cells_in(sort, tile);
        region bucket = region_part(buckets, tile * sort->tile_cells * sort->record_size,
                                    count * sort->record_size);
        /* A short bucket was not written out in full, so look for its records among them all. */
        if (were_dealt && sort->dealt[tile] < count)
            bucket = sort->values->records.written;
        input in;
        ok = input_open(im, bucket, &in) && fill_tile(sort, &in, tile, numbers, seen) &&
             sort->order->take(sort->order->context, numbers, count);
        input_close(&in);
    }
    import_free(im, numbers);
    import_free(im, seen);
    return ok;
}

static bool sort_records(sorter *sort, input *in) {
    sort->tiles = (sort->cells + sort->tile_cells - 1) / sort->tile_cells;
    if (is_dealt_already(sort, in))
        return give_tiles(sort, in->from, false);
    sort->dealt = import_allocate(sort->im, sort->tiles, sizeof *sort->dealt);
    region buckets = {import_scratch(sort->im), 0, in->from.size};
    bool ok = sort->dealt && buckets.descriptor >= 0 && deal(sort, in, buckets.descriptor) &&
              give_tiles(sort, buckets, true);
    import_close_scratch(sort->im, buckets.descriptor);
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
