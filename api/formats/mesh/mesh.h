/* Gathers a mesh on disk while a file is read, and stores it with its outer surface. */
#ifndef FORMATS_MESH_H
#define FORMATS_MESH_H

#include "api/formats/import/io.h"
#include "api/formats/mesh/shape.h"

/* Starts zeroed. */
typedef struct {
    spool positions, places, cells;
    uint64_t node_count, cell_count, face_count;
    uint64_t left_out; /* Cells that the reader could not give. */
} mesh;

typedef struct {
    uint32_t type;
    uint32_t nodes[SHAPE_MAX_NODES];
    /* The same for corners that coincide, even where each cell has nodes of its own. */
    uint32_t joints[SHAPE_MAX_CORNERS];
} mesh_cell;

/* `place` is the reader's number for the values to show there. It never falls. */
bool mesh_add_node(importer *im, mesh *m, const double position[3], uint32_t place);
/* The nodes, which are in the mesh already. `joints` is NULL where cells share their nodes. */
bool mesh_add_cell(importer *im, mesh *m, cell_type type, const uint32_t *nodes,
                   const uint32_t *joints);
/* `point_of` gives the point at each of the first `places` places. */
bool mesh_write(importer *im, mesh *m, const uint32_t *point_of, size_t places);

/* For the surface: the next of the spooled cells, and the surface's own parts. */
bool mesh_next_cell(input *cells, mesh_cell *cell);
bool surface_write(importer *im, mesh *m, input *cells, spool *node_points);

#endif
