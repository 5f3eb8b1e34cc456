/* A MED file's mesh, and the ids of its places. Where the values belong to elements, each element
 * gets nodes of its own, which show its nearest value, so that nothing is averaged away. */
#include "api/formats/import/keys.h"
#include "api/formats/read/med/med.h"

#include <inttypes.h>
#include <math.h>

/* The nodes inside the faces of the largest cells are kept, but not drawn with them. */
static const struct med_type {
    const char *name;
    cell_type type;
    size_t nodes;
} types[] = {
    {"PO1", CELL_VERTEX, 1},     {"SE2", CELL_LINE2, 2},     {"SE3", CELL_LINE3, 3},
    {"SE4", CELL_LINE2, 4},      {"TR3", CELL_TRIANGLE3, 3}, {"QU4", CELL_QUAD4, 4},
    {"TR6", CELL_TRIANGLE6, 6},  {"TR7", CELL_TRIANGLE7, 7}, {"QU8", CELL_QUAD8, 8},
    {"QU9", CELL_QUAD9, 9},      {"TE4", CELL_TETRA4, 4},    {"PY5", CELL_PYRAMID5, 5},
    {"PE6", CELL_WEDGE6, 6},     {"HE8", CELL_HEXA8, 8},     {"T10", CELL_TETRA10, 10},
    {"P13", CELL_PYRAMID13, 13}, {"P15", CELL_WEDGE15, 15},  {"P18", CELL_WEDGE15, 18},
    {"H20", CELL_HEXA20, 20},    {"H27", CELL_HEXA20, 27},
};

/* ---- Loading ---- */

/* code_aster calls them N12 and M34, and often stores no other number. 0 for any other name. */
static int32_t number_in_name(const char *name) {
    span text = span_trim((span){name, name + strnlen(name, MED_SHORT_NAME)});
    int64_t number;
    bool is_numbered =
        span_length(text) > 1 && !is_digit(*text.start++) && span_integer(text, &number);
    return is_numbered && number > 0 && number <= INT32_MAX ? (int32_t)number : 0;
}

static bool load_labels(med_reader *med, const hdf_path *path, med_entities *entities) {
    const hdf_file *file = &med->file;
    hdf_path numbers = hdf_join(path, "NUM"), names = hdf_join(path, "NOM"),
             families = hdf_join(path, "FAM");
    if (hdf_exists(file, &families))
        entities->families = hdf_load_integers(file, &families, entities->count);
    if (hdf_exists(file, &numbers)) {
        entities->ids = hdf_load_integers(file, &numbers, entities->count);
        return import_ok(med->im);
    }
    uint64_t count = 0;
    char *text =
        hdf_exists(file, &names) ? hdf_load_names(file, &names, MED_SHORT_NAME, &count) : NULL;
    entities->ids = import_allocate(med->im, entities->count + 1, sizeof *entities->ids);
    for (size_t i = 0; entities->ids && text && i < lesser(count, entities->count); i++)
        entities->ids[i] = number_in_name(text + i * MED_SHORT_NAME);
    import_free(med->im, text);
    return import_ok(med->im);
}

/* Ids that are missing or not distinct give way to positions. */
static bool settle_ids(importer *im, med_entities *kinds, size_t count) {
    key_index seen = {0};
    size_t position = 0;
    bool is_sound = true;
    for (size_t kind = 0; kind < count; kind++)
        for (size_t i = 0; is_sound && i < kinds[kind].count; i++)
            is_sound =
                kinds[kind].ids[i] > 0 && keys_add(im, &seen, kinds[kind].ids[i]) == position++;
    position = 0;
    for (size_t kind = 0; !is_sound && kind < count; kind++)
        for (size_t i = 0; i < kinds[kind].count; i++)
            kinds[kind].ids[i] = (int32_t)++position;
    import_free(im, seen.keys.items);
    import_free(im, seen.slots);
    return import_ok(im);
}

static bool load_cells(med_reader *med, const hdf_path *path, const struct med_type *type) {
    hdf_path connectivity = hdf_join(path, "NOD");
    uint64_t length;
    med_entities *cells = vector_extend(med->im, &med->cells, 1, sizeof *cells);
    if (!cells || !hdf_length(&med->file, &connectivity, &length))
        return false;
    *cells = (med_entities){.name = type->name,
                            .type = type->type,
                            .count = lesser(length / type->nodes, INT32_MAX / COUNT_OF(types)),
                            .nodes_each = type->nodes};
    cells->nodes = hdf_load_integers(&med->file, &connectivity, cells->count * type->nodes);
    for (size_t i = 0; cells->nodes && i < length; i++)
        if (cells->nodes[i] < 1 || (size_t)cells->nodes[i] > med->nodes.count)
            return import_fail(med->im, "a cell of the type %s has a node that is not in the mesh.",
                               type->name);
    return cells->nodes && load_labels(med, path, cells);
}

static bool load_nodes(med_reader *med, const hdf_path *mesh_path, const hdf_path *step) {
    hdf_path path = hdf_join(step, "NOE"), coordinates = hdf_join(&path, "COO");
    double dimension = hdf_number(&med->file, mesh_path, "ESP", 3);
    uint64_t length;
    if (!hdf_length(&med->file, &coordinates, &length))
        return false;
    med->dimension = dimension == 1 || dimension == 2 ? (size_t)dimension : 3;
    med->nodes =
        (med_entities){.count = lesser(length / med->dimension, INT32_MAX), .nodes_each = 1};
    med->coordinates =
        hdf_load_numbers(&med->file, &coordinates, med->nodes.count * med->dimension);
    return med->coordinates && load_labels(med, &path, &med->nodes) &&
           settle_ids(med->im, &med->nodes, 1);
}

bool med_load_mesh(med_reader *med) {
    hdf_path meshes = hdf_join(NULL, "ENS_MAA"), path = hdf_join(&meshes, med->mesh_name);
    vector steps = {0}, kinds = {0};
    if (!hdf_list(&med->file, &path, &steps))
        return false;
    if (steps.count == 0)
        return import_fail(med->im,
                           "the file lacks the mesh \"%.80s\" of its fields. Write the "
                           "mesh with them.",
                           med->mesh_name);
    hdf_path step = hdf_join(&path, *(char **)steps.items), cells = hdf_join(&step, "MAI");
    if (!load_nodes(med, &path, &step) || !hdf_list(&med->file, &cells, &kinds))
        return false;
    for (const struct med_type *type = types; type < types + COUNT_OF(types); type++) {
        hdf_path kind = hdf_join(&cells, type->name);
        if (hdf_exists(&med->file, &kind) && !load_cells(med, &kind, type))
            return false;
    }
    if (kinds.count > med->cells.count)
        reply_note(med->im, "Polygons and polyhedra are not in the mesh or its groups.");
    return settle_ids(med->im, med->cells.items, med->cells.count);
}

/* ---- Ids ---- */

const med_block *med_block_at(const med_reader *med, size_t place) {
    const med_block *block = (const med_block *)med->blocks.items + med->blocks.count - 1;
    while (block->first_place > place)
        block--;
    return block;
}

void med_id(void *context, size_t place, dataset_id *id) {
    const med_reader *med = context;
    if (med->location == AT_NODES) {
        id->number = med->nodes.ids[place];
        return;
    }
    const med_block *block = med_block_at(med, place);
    size_t cell = (place - block->first_place) / block->spots;
    size_t spot = (place - block->first_place) % block->spots;
    int32_t element = block->cells->ids[cell];
    bool by_node = med->location == AT_ELEMENT_NODES;
    size_t node = by_node ? med_node_of(block->cells, cell, spot) : 0;
    /* A collapsed cell has a node twice. */
    for (size_t earlier = 0; by_node && earlier < spot; earlier++)
        by_node = med_node_of(block->cells, cell, earlier) != node;
    if (by_node)
        snprintf(id->text, sizeof id->text, "E%" PRId32 "_N%" PRId32, element,
                 med->nodes.ids[node]);
    else
        snprintf(id->text, sizeof id->text, "E%" PRId32 "_P%zu", element, spot + 1);
}

/* ---- Building ---- */

static void position_of(const med_reader *med, size_t node, double position[3]) {
    for (size_t axis = 0; axis < 3; axis++)
        position[axis] =
            axis < med->dimension ? med->coordinates[axis * med->nodes.count + node] : 0;
}

/* MED's solids, apart from the wedge, have the opposite handedness to VTK's. */
static bool add_cell(med_reader *med, const med_entities *cells, size_t cell, uint32_t *own) {
    const cell_shape *shape = shape_of(cells->type);
    uint32_t shared[SHAPE_MAX_NODES];
    for (size_t i = 0; i < shape->nodes; i++)
        shared[i] = (uint32_t)med_node_of(cells, cell, i);
    if (shape->outline->dimension == 3 && shape->outline->corners != 6) {
        shape_mirror(shape, shared);
        if (own)
            shape_mirror(shape, own);
    }
    return mesh_add_cell(med->im, &med->model.mesh, cells->type, own ? own : shared, shared);
}

static bool build_shared(med_reader *med) {
    for (size_t node = 0; node < med->nodes.count; node++) {
        double position[3];
        position_of(med, node, position);
        if (!mesh_add_node(med->im, &med->model.mesh, position, (uint32_t)node))
            return false;
    }
    const med_entities *kinds = med->cells.items;
    for (size_t kind = 0; kind < med->cells.count; kind++)
        for (size_t cell = 0; cell < kinds[kind].count; cell++)
            if (!add_cell(med, &kinds[kind], cell, NULL))
                return false;
    return true;
}

/* For each node of the block's cells, the nearest spot in the reference element. */
static bool find_nearest(med_reader *med, const med_block *block, size_t *nearest) {
    size_t nodes = block->cells->nodes_each;
    hdf_path all = hdf_join(NULL, "GAUSS"), path = hdf_join(&all, block->localisation);
    hdf_path at_nodes = hdf_join(&path, "COO"), at_spots = hdf_join(&path, "GAU");
    uint64_t length;
    for (size_t node = 0; node < nodes; node++)
        nearest[node] = node % block->spots;
    if (med->location != AT_GAUSS_POINTS || !hdf_exists(&med->file, &at_spots))
        return true;
    if (!hdf_length(&med->file, &at_nodes, &length))
        return false;
    size_t axes = length == 3 * nodes ? 3 : length == 2 * nodes ? 2 : 1;
    const double *corners = hdf_load_numbers(&med->file, &at_nodes, axes * nodes);
    const double *spots = hdf_load_numbers(&med->file, &at_spots, axes * block->spots);
    for (size_t node = 0; corners && spots && node < nodes; node++) {
        double best = INFINITY;
        for (size_t spot = 0; spot < block->spots; spot++) {
            double distance = 0;
            for (size_t axis = 0; axis < axes; axis++)
                distance +=
                    pow(corners[axis * nodes + node] - spots[axis * block->spots + spot], 2);
            nearest[node] = distance < best ? spot : nearest[node];
            best = fmin(best, distance);
        }
    }
    return import_ok(med->im);
}

/* A spot that is nearest to no node shows as a dot in the middle of its cell. */
static bool add_own_nodes(med_reader *med, const med_block *block, const size_t *nearest,
                          size_t cell) {
    const med_entities *cells = block->cells;
    mesh *m = &med->model.mesh;
    uint32_t own[SHAPE_MAX_NODES] = {0};
    double positions[SHAPE_MAX_NODES][3], middle[3] = {0};
    for (size_t i = 0; i < cells->nodes_each; i++) {
        position_of(med, med_node_of(cells, cell, i), positions[i]);
        for (size_t axis = 0; axis < 3; axis++)
            middle[axis] += positions[i][axis] / (double)cells->nodes_each;
    }
    for (size_t spot = 0; spot < block->spots && import_ok(med->im); spot++) {
        uint32_t place = (uint32_t)(block->first_place + cell * block->spots + spot);
        uint32_t before = (uint32_t)m->node_count;
        for (size_t i = 0; i < cells->nodes_each; i++) {
            if (nearest[i] == spot) {
                own[i] = (uint32_t)m->node_count;
                mesh_add_node(med->im, m, positions[i], place);
            }
        }
        if (m->node_count == before && mesh_add_node(med->im, m, middle, place))
            mesh_add_cell(med->im, m, CELL_VERTEX, &before, NULL);
    }
    return import_ok(med->im) && add_cell(med, cells, cell, own);
}

bool med_build_mesh(med_reader *med) {
    if (med->location == AT_NODES)
        return build_shared(med);
    const med_block *blocks = med->blocks.items;
    for (size_t i = 0; i < med->blocks.count; i++) {
        size_t nearest[SHAPE_MAX_NODES] = {0};
        if (!find_nearest(med, &blocks[i], nearest))
            return false;
        for (size_t cell = 0; cell < blocks[i].cells->count; cell++)
            if (model_has_values(&med->model, blocks[i].first_place + cell * blocks[i].spots) &&
                !add_own_nodes(med, &blocks[i], nearest, cell))
                return false;
    }
    return true;
}
