/* The highest plane of an objective that may be rough, with jumps and many basins.
 *
 * A grid is swept; then the best few planes that stand apart are probed ever more closely, while
 * fewer and fewer stay in the race; then the leader is polished. */
#ifndef FTG_SEARCH_H
#define FTG_SEARCH_H

#include "core/plane/grid.h"

enum { FTG_POOL = 96, FTG_OTHER_PEAKS = 4 };

typedef struct {
    const ftg_grid *grid;
    double breadth; /* How many planes are refined at first. */
    double margin;  /* At the grid's spacing, a plane this far below the leader is given up. */
    double noise;   /* The objective's relative round-off. */
    double finest;  /* The angle at which a peak that is not smooth is left. */
} ftg_effort;

typedef struct {
    const ftg_effort *effort;
    ftg_objective objective;
    ftg_plane pool[FTG_POOL]; /* The best planes seen, best first. */
    size_t count, room;
    double lowest;
    double *swept; /* The owner gives it room for a value on each plane of the grid. */
} ftg_search;

void ftg_search_start(ftg_search *search, const ftg_effort *effort, ftg_objective objective);
/* Gives these planes their values, and keeps the best. */
void ftg_search_probe(ftg_search *search, ftg_plane *planes, size_t count);
void ftg_search_sweep(ftg_search *search);
/* After the sweep. Leaves the answer in pool[0]. */
void ftg_search_refine(ftg_search *search);
/* Peaks that are distinct from a plane and from each other, best first, and their number. Planes
 * more than `share` below the leader are not followed up. */
size_t ftg_search_others(ftg_search *search, ftg_vector first, double share,
                         ftg_plane others[FTG_OTHER_PEAKS]);

#endif
