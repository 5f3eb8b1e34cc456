#include "core/plane/grid.h"

#include "core/simd/kernels.h"

/* Opposite normals are one plane, so the equator goes only half way round. */
static size_t ring_size(int ring, int rings) {
    if (ring == 0 || ring == rings)
        return ring == 0 ? 1 : 2 * (size_t)rings;
    return (size_t)lround(4 * rings * sin(M_PI_2 * ring / rings));
}

static void place_ring(ftg_grid *grid, int ring, int rings, size_t first) {
    size_t size = ring_size(ring, rings);
    double turn = ring == rings ? M_PI : 2 * M_PI, stagger = (rings - ring) % 2 / 2.0;
    for (size_t j = 0; j < size; j++) {
        ftg_vector n =
            ftg_normal_at(ring * grid->spacing, turn * ((double)j + stagger) / (double)size);
        grid->normals[first + j] = n;
        grid->components[0][first + j] = (float)n.x;
        grid->components[1][first + j] = (float)n.y;
        grid->components[2][first + j] = (float)n.z;
    }
}

/* Neighbours lie on the plane's own ring and the two beside it, from `first` to `end`. */
static void link_plane(ftg_grid *grid, size_t plane, size_t first, size_t end, double reach) {
    int found = 0;
    for (size_t other = first; other < end && found < FTG_NEIGHBOURS; other++)
        if (other != plane && ftg_closeness(grid->normals[plane], grid->normals[other]) > reach)
            grid->neighbours[plane][found++] = (uint32_t)other;
    while (found < FTG_NEIGHBOURS)
        grid->neighbours[plane][found++] = (uint32_t)plane;
}

bool ftg_grid_build(ftg_arena *arena, int rings, ftg_grid *grid) {
    *grid = (ftg_grid){.spacing = M_PI_2 / rings};
    for (int ring = 0; ring <= rings; ring++)
        grid->count += ring_size(ring, rings);
    grid->normals = FTG_TAKE(arena, grid->count, ftg_vector);
    grid->neighbours = ftg_arena_take(arena, grid->count, sizeof *grid->neighbours);
    for (int k = 0; k < 3; k++)
        grid->components[k] = FTG_TAKE(arena, ftg_padded(grid->count), float);
    if (arena->failed)
        return false;
    size_t first = 0;
    for (int ring = 0; ring <= rings; first += ring_size(ring++, rings))
        place_ring(grid, ring, rings, first);
    double reach = cos(1.35 * grid->spacing);
    first = 0;
    for (int ring = 0; ring <= rings; first += ring_size(ring++, rings)) {
        size_t end = first + ring_size(ring, rings);
        size_t before = ring > 0 ? ring_size(ring - 1, rings) : 0;
        size_t after = ring < rings ? ring_size(ring + 1, rings) : 0;
        for (size_t plane = first; plane < end; plane++)
            link_plane(grid, plane, first - before, end + after, reach);
    }
    return true;
}
