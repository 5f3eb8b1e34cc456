/* Spools nodes and cells, then writes them as the arrays of a VTK unstructured grid. */
#include "api/formats/mesh/mesh.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

bool mesh_add_node(importer *im, mesh *m, const double position[3], uint32_t place) {
    if (!isfinite(position[0]) || !isfinite(position[1]) || !isfinite(position[2]))
        return import_fail(im, "a coordinate of the mesh's node number %" PRIu64 " is not finite.",
                           m->node_count + 1);
    if (++m->node_count > INT32_MAX)
        return import_fail_at(im, (fault){.kind = FAULT_LIMIT}, "the mesh has too many nodes.");
    return spool_write(im, &m->positions, position, 3 * sizeof *position) &&
           spool_write(im, &m->places, &place, sizeof place);
}

bool mesh_add_cell(importer *im, mesh *m, cell_type type, const uint32_t *nodes,
                   const uint32_t *joints) {
    const cell_shape *shape = shape_of(type);
    const cell_outline *outline = shape->outline;
    for (const char *const *face = outline->faces; *face; face++)
        m->face_count++;
    m->cell_count++;
    return spool_write(im, &m->cells, &(uint8_t){type}, 1) &&
           spool_write(im, &m->cells, nodes, shape->nodes * sizeof *nodes) &&
           spool_write(im, &m->cells, joints ? joints : nodes, outline->corners * sizeof *nodes);
}

bool mesh_next_cell(input *cells, mesh_cell *cell) {
    const char *type = input_take(cells, 1);
    if (!type)
        return false;
    cell->type = (unsigned char)*type;
    const cell_shape *shape = shape_of(cell->type);
    size_t nodes = shape->nodes * sizeof(uint32_t);
    size_t joints = shape->outline->corners * sizeof(uint32_t);
    const char *record = input_take(cells, nodes + joints);
    if (!record)
        return false;
    memcpy(cell->nodes, record, nodes);
    memcpy(cell->joints, record + nodes, joints);
    return true;
}

static void write_cell_part(importer *im, input *cells, part_kind kind) {
    uint64_t end = 0;
    dataset_begin_part(im->writer, kind);
    input_seek(cells, 0);
    for (mesh_cell cell; mesh_next_cell(cells, &cell);) {
        size_t nodes = shape_of(cell.type)->nodes;
        end += nodes;
        if (kind == PART_CELL_TYPES)
            dataset_write_bytes(im->writer, &(uint8_t){cell.type}, 1);
        else if (kind == PART_CELL_ENDS)
            dataset_write_bytes(im->writer, &end, sizeof end);
        else
            dataset_write_bytes(im->writer, cell.nodes, nodes * sizeof *cell.nodes);
    }
}

static bool find_points(importer *im, mesh *m, const uint32_t *point_of, size_t places,
                        spool *node_points) {
    input in;
    if (!spool_reread(im, &m->places, &in))
        return false;
    for (const char *record; (record = input_take(&in, sizeof(uint32_t)));) {
        uint32_t place;
        memcpy(&place, record, sizeof place);
        uint32_t point = place < places ? point_of[place] : DATASET_NONE;
        if (!spool_write(im, node_points, &point, sizeof point))
            return false;
    }
    input_close(&in);
    return import_ok(im);
}

bool mesh_write(importer *im, mesh *m, const uint32_t *point_of, size_t places) {
    if (m->node_count == 0)
        return import_ok(im);
    if (m->left_out)
        reply_note(im, "%" PRIu64 " cells cannot be drawn, and are not in the mesh.", m->left_out);
    /* Viewers draw cells, so nodes on their own each get one. */
    if (m->cell_count == 0)
        for (uint32_t node = 0; node < m->node_count; node++)
            if (!mesh_add_cell(im, m, CELL_VERTEX, &node, NULL))
                return false;
    reply_set(im, "mesh",
              json_pack("{s:I, s:I}", "nodes", (json_int_t)m->node_count, "cells",
                        (json_int_t)m->cell_count));
    spool node_points = {0};
    input cells;
    if (!find_points(im, m, point_of, places, &node_points) || !spool_reread(im, &m->cells, &cells))
        return false;
    write_cell_part(im, &cells, PART_CELL_TYPES);
    write_cell_part(im, &cells, PART_CELL_ENDS);
    write_cell_part(im, &cells, PART_CONNECTIVITY);
    return surface_write(im, m, &cells, &node_points) &&
           spool_to_part(im, &m->positions, PART_NODES) &&
           spool_to_part(im, &node_points, PART_NODE_POINTS) && import_ok(im);
}
