/* An even sweep of all planes: rings from the pole to the equator. */
#ifndef FTG_GRID_H
#define FTG_GRID_H

#include "core/plane/plane.h"
#include "core/value/arena.h"

#include <stdint.h>

enum { FTG_NEIGHBOURS = 8 };

typedef struct {
    size_t count;
    double spacing; /* No plane is farther than 0.72 of this from one of the grid. */
    ftg_vector *normals;
    float *components[3];                   /* The normals again, for the kernels. */
    uint32_t (*neighbours)[FTG_NEIGHBOURS]; /* Spare places repeat the plane itself. */
} ftg_grid;

/* The rings are 90 degrees over `rings` apart. False when memory runs out. */
bool ftg_grid_build(ftg_arena *arena, int rings, ftg_grid *grid);

#endif
