/* The kinds of cell that can be drawn, with their nodes in VTK's order. */
#ifndef FORMATS_SHAPE_H
#define FORMATS_SHAPE_H

#include <stddef.h>
#include <stdint.h>

enum { SHAPE_MAX_NODES = 27, SHAPE_MAX_CORNERS = 8, SHAPE_MAX_FACES = 6 };

/* VTK's numbers, which are stored. */
typedef enum {
    CELL_VERTEX = 1,
    CELL_LINE2 = 3,
    CELL_TRIANGLE3 = 5,
    CELL_QUAD4 = 9,
    CELL_TETRA4 = 10,
    CELL_HEXA8 = 12,
    CELL_WEDGE6 = 13,
    CELL_PYRAMID5 = 14,
    CELL_LINE3 = 21,
    CELL_TRIANGLE6 = 22,
    CELL_QUAD8 = 23,
    CELL_TETRA10 = 24,
    CELL_HEXA20 = 25,
    CELL_WEDGE15 = 26,
    CELL_PYRAMID13 = 27,
    CELL_QUAD9 = 28,
    CELL_HEXA27 = 29,
    CELL_WEDGE18 = 32,
    CELL_TRIANGLE7 = 34
} cell_type;

/* Corners are written as digits. */
typedef struct {
    size_t dimension, corners;
    const char *edges; /* Pairs. In a quadratic cell, edge i holds node `corners + i`. */
    const char *faces[SHAPE_MAX_FACES + 1]; /* Anticlockwise from outside; NULL after the last. */
    const char *mirror;                     /* The corners in the other handedness. */
} cell_outline;

typedef struct {
    const cell_outline *outline;
    size_t nodes;
} cell_shape;

/* NULL for a type that is not in the list. */
const cell_shape *shape_of(uint64_t type);
/* The node halfway between two corners of a quadratic cell. */
size_t shape_middle(const cell_outline *outline, size_t a, size_t b);
/* Turns a cell inside out. It has no nodes but those on corners and edges. */
void shape_mirror(const cell_shape *shape, uint32_t *nodes);

#endif
