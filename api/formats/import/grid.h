/* Takes one quantity's values in any order of points and steps, and gives them back point by
 * point, in bounded memory, with every cell filled exactly once. */
#ifndef FORMATS_GRID_H
#define FORMATS_GRID_H

#include "api/formats/import/io.h"

typedef struct {
    size_t width; /* Set before the first value; 0 for a grid not in use. */
    uint64_t count;
    spool records;
} grid;

/* Where a value belongs, in the reader's numbering, and where it came from. */
typedef struct {
    uint32_t point, step;
    uint64_t line;
} grid_place;

typedef struct {
    size_t points, steps;
    const uint32_t *point_of, *step_of; /* From the reader's numbers; NULL where they stay. */
    bool (*take)(void *context, const double *values, size_t cells);
    void *context;
} grid_order;

/* A cell, in the final numbering, that was given twice or not at all. */
typedef struct {
    grid_place place;
    bool is_repeated;
} grid_flaw;

bool grid_add(importer *im, grid *values, grid_place place, const double *numbers);
/* Empties the grid into `take`. Where it is false and import_ok is true, there is a flaw. */
bool grid_drain(importer *im, grid *values, const grid_order *order, grid_flaw *flaw);

#endif
