/* The corners, edges and faces of each kind of cell. */
#include "api/formats/mesh/shape.h"

#include <string.h>

static const cell_outline vertex = {0, 1, "", {NULL}, "0"};
static const cell_outline line = {1, 2, "01", {NULL}, "01"};
static const cell_outline triangle = {2, 3, "011220", {"012"}, "021"};
static const cell_outline quad = {2, 4, "01122330", {"0123"}, "0321"};
static const cell_outline tetra = {3, 4, "011220031323", {"021", "013", "123", "203"}, "0213"};
static const cell_outline pyramid = {
    3, 5, "0112233004142434", {"0321", "014", "124", "234", "304"}, "03214"};
static const cell_outline wedge = {
    3, 6, "011220344553031425", {"012", "354", "0341", "1452", "2530"}, "021354"};
static const cell_outline hexa = {
    3, 8, "011223304556677404152637", {"0321", "4567", "0154", "1265", "2376", "3047"}, "03214765"};

static const cell_shape shapes[] = {
    [CELL_VERTEX] = {&vertex, 1},      [CELL_LINE2] = {&line, 2},
    [CELL_LINE3] = {&line, 3},         [CELL_TRIANGLE3] = {&triangle, 3},
    [CELL_TRIANGLE6] = {&triangle, 6}, [CELL_TRIANGLE7] = {&triangle, 7},
    [CELL_QUAD4] = {&quad, 4},         [CELL_QUAD8] = {&quad, 8},
    [CELL_QUAD9] = {&quad, 9},         [CELL_TETRA4] = {&tetra, 4},
    [CELL_TETRA10] = {&tetra, 10},     [CELL_PYRAMID5] = {&pyramid, 5},
    [CELL_PYRAMID13] = {&pyramid, 13}, [CELL_WEDGE6] = {&wedge, 6},
    [CELL_WEDGE15] = {&wedge, 15},     [CELL_WEDGE18] = {&wedge, 18},
    [CELL_HEXA8] = {&hexa, 8},         [CELL_HEXA20] = {&hexa, 20},
    [CELL_HEXA27] = {&hexa, 27},
};

const cell_shape *shape_of(uint64_t type) {
    return type < sizeof shapes / sizeof *shapes && shapes[type].outline ? &shapes[type] : NULL;
}

static size_t corner(char digit) {
    return (size_t)(digit - '0');
}

size_t shape_middle(const cell_outline *outline, size_t a, size_t b) {
    size_t node = outline->corners;
    for (const char *edge = outline->edges; *edge; edge += 2, node++)
        if ((corner(edge[0]) == a && corner(edge[1]) == b) ||
            (corner(edge[0]) == b && corner(edge[1]) == a))
            return node;
    return a;
}

void shape_mirror(const cell_shape *shape, uint32_t *nodes) {
    const cell_outline *outline = shape->outline;
    const char *mirror = outline->mirror, *edge = outline->edges;
    uint32_t before[SHAPE_MAX_NODES];
    memcpy(before, nodes, shape->nodes * sizeof *nodes);
    for (size_t i = 0; i < outline->corners; i++)
        nodes[i] = before[corner(mirror[i])];
    for (size_t i = outline->corners; i < shape->nodes && *edge; i++, edge += 2)
        nodes[i] = before[shape_middle(outline, corner(mirror[corner(edge[0])]),
                                       corner(mirror[corner(edge[1])]))];
}
