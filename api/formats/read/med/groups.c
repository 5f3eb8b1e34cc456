/* MED gives each node and cell one family, and each family its groups. A point is in a group if
 * its node or its cell is; a node is also in the groups of the cells that use it. */
#include "api/formats/import/keys.h"
#include "api/formats/read/med/med.h"

#include <math.h>

typedef struct {
    uint32_t group, family;
} membership;

typedef struct {
    med_reader *med;
    key_index names, families;
    vector memberships;
    bool *family_in, *node_in; /* The group in hand. */
    uint32_t *points;
} grouping;

static int64_t family_key(int32_t number, bool of_cells) {
    return 2 * (int64_t)number + of_cells;
}

static bool load_family(grouping *g, const hdf_path *path, bool of_cells) {
    importer *im = g->med->im;
    hdf_path list = hdf_join(path, "GRO/NOM");
    double number = hdf_number(&g->med->file, path, "NUM", NAN);
    if (!(fabs(number) < INT32_MAX) || !hdf_exists(&g->med->file, &list))
        return import_ok(im);
    uint64_t count;
    const char *names = hdf_load_names(&g->med->file, &list, MED_LONG_NAME, &count);
    uint32_t family = keys_add(im, &g->families, family_key((int32_t)number, of_cells));
    for (size_t i = 0; import_ok(im) && i < count; i++, names += MED_LONG_NAME) {
        const char *name =
            import_text(im, span_trim((span){names, names + strnlen(names, MED_LONG_NAME)}));
        membership *slot =
            name && *name ? vector_extend(im, &g->memberships, 1, sizeof *slot) : NULL;
        if (slot)
            *slot = (membership){keys_add_text(im, &g->names, span_of(name)), family};
    }
    return import_ok(im);
}

static bool load_families(grouping *g, bool of_cells) {
    hdf_path all = hdf_join(NULL, "FAS"), mesh_path = hdf_join(&all, g->med->mesh_name);
    hdf_path kind = hdf_join(&mesh_path, of_cells ? "ELEME" : "NOEUD");
    vector names = {0};
    if (!hdf_list(&g->med->file, &kind, &names))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        hdf_path path = hdf_join(&kind, ((char **)names.items)[i]);
        if (!load_family(g, &path, of_cells))
            return false;
    }
    return true;
}

static bool is_member(grouping *g, const med_entities *entities, size_t index) {
    if (!entities->families)
        return false;
    uint32_t family =
        keys_find(&g->families, family_key(entities->families[index], entities->nodes));
    return family != DATASET_NONE && g->family_in[family];
}

/* Values on elements follow their own cell's groups. Only a skin's groups pass through nodes. */
static bool passes_through_nodes(const med_reader *med, const med_entities *cells) {
    const med_block *blocks = med->blocks.items;
    for (size_t i = 0; i < med->blocks.count; i++)
        if (shape_of(blocks[i].cells->type)->outline->dimension <=
            shape_of(cells->type)->outline->dimension)
            return false;
    return true;
}

static void mark_group(grouping *g, uint32_t group) {
    const med_reader *med = g->med;
    const membership *memberships = g->memberships.items;
    memset(g->family_in, 0, g->families.keys.count);
    for (size_t i = 0; i < g->memberships.count; i++)
        g->family_in[memberships[i].family] |= memberships[i].group == group;
    for (size_t node = 0; node < med->nodes.count; node++)
        g->node_in[node] = is_member(g, &med->nodes, node);
    const med_entities *cells = med->cells.items;
    for (size_t kind = 0; kind < med->cells.count; kind++, cells++) {
        size_t count = passes_through_nodes(med, cells) ? cells->count : 0;
        for (size_t cell = 0; cell < count; cell++)
            for (size_t i = is_member(g, cells, cell) ? cells->nodes_each : 0; i-- > 0;)
                g->node_in[med_node_of(cells, cell, i)] = true;
    }
}

static bool has_place(grouping *g, size_t place) {
    if (g->med->location == AT_NODES)
        return g->node_in[place];
    const med_block *block = med_block_at(g->med, place);
    size_t cell = (place - block->first_place) / block->spots;
    size_t spot = (place - block->first_place) % block->spots;
    return is_member(g, block->cells, cell) || (g->med->location == AT_ELEMENT_NODES &&
                                                g->node_in[med_node_of(block->cells, cell, spot)]);
}

bool med_write_groups(med_reader *med) {
    importer *im = med->im;
    grouping g = {.med = med};
    if (!load_families(&g, false) || !load_families(&g, true))
        return false;
    const vector *places = &med->model.place_of;
    g.family_in = import_allocate(im, g.families.keys.count + 1, sizeof *g.family_in);
    g.node_in = import_allocate(im, med->nodes.count + 1, sizeof *g.node_in);
    g.points = import_allocate(im, places->count, sizeof *g.points);
    for (uint32_t group = 0; import_ok(im) && group < g.names.keys.count; group++) {
        dataset_id name;
        size_t count = 0;
        keys_id(&g.names, group, &name);
        mark_group(&g, group);
        for (uint32_t point = 0; point < places->count; point++)
            if (has_place(&g, ((const uint32_t *)places->items)[point]))
                g.points[count++] = point;
        if (count == 0) {
            reply_note(im, "The group %s has no point with values, and was left out.", name.text);
            continue;
        }
        dataset_write_group(im->writer, name.text, g.points, count);
        reply_append(im, "groups", name.text);
    }
    return import_ok(im);
}
