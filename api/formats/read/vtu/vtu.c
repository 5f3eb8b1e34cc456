/* Reads the steps of a VTK result: the files of a series, or the numbered arrays of one file. */
#include "api/formats/read/vtu/vtu.h"

#include "api/formats/read/readers.h"
#include "api/formats/unpack/unpack.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    importer *im;
    model model;
    key_index ids;
    vtu_section section; /* Of the values: IN_OTHER until it is known. */
    uint64_t places;
    uint64_t digests[TRAITS]; /* Of the first file of a series. */
} vtu_reader;

bool vtu_recognise(span start) {
    return span_starts(span_trim(start), "<") &&
           memmem(start.start, span_length(start), "<VTKFile", 8);
}

/* ---- Values ---- */

static bool map_by_option(importer *im, const vtu_array *array, mapping *map) {
    if (!mapping_order(im, map, array->components, NULL))
        return false;
    for (size_t i = 0; i < TENSOR_WIDTH; i++)
        if (map->from[i] != NO_COMPONENT && array->component_names[map->from[i]][0])
            map->names[i] = array->component_names[map->from[i]];
    return true;
}

/* Names that cannot be read may stand for any order, so VTK's own is not assumed for them. */
static bool map_by_name(importer *im, const vtu_array *array, mapping *map) {
    for (size_t i = 0; i < array->components; i++)
        if (!mapping_offer(im, map, (int)i, array->component_names[i]))
            return false;
    return mapping_is_complete(map) ||
           import_fail_at(im, (fault){.option = "components"},
                          "the components of \"%s\", from \"%s\" on, do not name a whole tensor. "
                          "Give their order with an option like components=xx,yy,zz,xy,yz,xz.",
                          array->name, array->component_names[0]);
}

static bool map_components(importer *im, const vtu_array *array, mapping *map) {
    if (array->components == 1) {
        if (map->quantity != FTG_THERMAL_STRAIN)
            reply_note(im,
                       "%s is one number for each point, and was taken as signed. A von Mises "
                       "value has no sign, and hides half of a reversed cycle.",
                       map->field);
        map->width = 1;
        map->from[0] = 0;
        return true;
    }
    if (array->components > VTU_MAX_COMPONENTS || map->quantity == FTG_THERMAL_STRAIN)
        return import_fail_at(im, (fault){.option = quantity_name(map->quantity)},
                              "the array \"%s\" has too many components for a %s.", array->name,
                              quantity_name(map->quantity));
    if (import_option_text(im, "components"))
        return map_by_option(im, array, map);
    if (array->components == FULL_TENSOR)
        return mapping_order(im, map, FULL_TENSOR, "xx,xy,xz,-,yy,yz,-,-,zz");
    for (size_t i = 0; i < array->components; i++)
        if (array->component_names[i][0])
            return map_by_name(im, array, map);
    reply_note(im,
               "The components of %s have no names, and were taken in VTK's order: xx, yy, zz, "
               "xy, yz, xz. The option components changes that.",
               map->field);
    return mapping_order(im, map, array->components, "xx,yy,zz,xy,yz,xz");
}

static bool is_symmetric(const double *full) {
    double size = 0;
    for (size_t i = 0; i < FULL_TENSOR; i++)
        size = fmax(size, fabs(full[i]));
    return !(fabs(full[1] - full[3]) + fabs(full[2] - full[6]) + fabs(full[5] - full[7]) >
             1e-3 * size);
}

static bool read_piece(vtu_reader *vtu, vtu_cursor *cursor, const mapping *map, size_t components,
                       uint64_t first, uint64_t count) {
    bool checks = components == FULL_TENSOR && !import_option_text(vtu->im, "components");
    double raw[VTU_MAX_COMPONENTS];
    for (uint64_t i = first;
         import_ok(vtu->im) && i < first + count && vtu_next(cursor, raw, components); i++) {
        grid_place place = {(uint32_t)i, (uint32_t)vtu->model.steps - 1, vtu_line(cursor)};
        if (checks && !is_symmetric(raw))
            import_record(vtu->im, (fault){.line = place.line, .option = "components"},
                          "the tensor \"%s\" is not symmetric at its point number %" PRIu64 ".",
                          map->field, i + 1);
        model_add(&vtu->model, map, place, raw);
    }
    return vtu_close(cursor);
}

static uint64_t places_in(const vtu_reader *vtu, const vtu_document *document, size_t piece) {
    const vtu_piece *pieces = document->pieces.items;
    return vtu->section == IN_CELL_DATA ? pieces[piece].cells : pieces[piece].points;
}

static bool read_array(vtu_reader *vtu, const vtu_document *document, const step_array *step) {
    const vtu_array *model_array = step->array;
    mapping map = mapping_empty(step->quantity, step->stem);
    if (!map_components(vtu->im, model_array, &map) || !mapping_check_shear(vtu->im, &map) ||
        !mapping_settle(vtu->im, &map))
        return false;
    size_t components = model_array->components;
    for (uint64_t piece = 0, first = 0, count; piece < document->pieces.count;
         piece++, first += count) {
        const vtu_array *array = vtu_find(document, piece, vtu->section, model_array->name);
        count = places_in(vtu, document, piece);
        if (count > 0 && (!array || array->components != components))
            return import_fail(vtu->im, "a piece of the mesh lacks the array \"%s\".",
                               model_array->name);
        if (count > 0 && !read_piece(vtu, vtu_open(document, array, count * components), &map,
                                     components, first, count))
            return false;
    }
    return true;
}

/* ---- Files ---- */

static bool read_geometry(vtu_reader *vtu, const vtu_document *document) {
    uint64_t places = 0;
    for (size_t piece = 0; piece < document->pieces.count; piece++)
        places += places_in(vtu, document, piece);
    if (vtu->model.steps > 0)
        return places == vtu->places ||
               import_fail(vtu->im,
                           "the mesh has %" PRIu64 " points, and the first step's has %" PRIu64
                           ". Every step needs the same mesh.",
                           places, vtu->places);
    bool by_cell = vtu->section == IN_CELL_DATA;
    vtu->places = places;
    reply_set(vtu->im, "location", json_string(by_cell ? "elements" : "nodes"));
    return import_check_counts(vtu->im, places, 0) &&
           vtu_read_mesh(document, by_cell, &vtu->model.mesh) &&
           vtu_read_ids(document, by_cell, &vtu->ids);
}

static bool add_step(vtu_reader *vtu, bool has_time, double time) {
    return has_time ? model_add_step(&vtu->model, time)
                    : import_check_counts(vtu->im, 0, ++vtu->model.steps);
}

static bool add_named_step(vtu_reader *vtu, const step_array *step, bool is_time) {
    if (!is_time && step->number != NO_NUMBER && vtu->model.steps < MAX_LISTED_STEPS)
        reply_append(vtu->im, "step_names", step->array->name);
    return add_step(vtu, is_time, step->number);
}

static bool read_single(vtu_reader *vtu, const vtu_document *document) {
    vector chosen = {0};
    if (document->is_collection)
        return import_fail(vtu->im,
                           "a .pvd only lists files. Upload it with them, in a zip or tar.");
    if (!vtu_choose_arrays(document, false, &vtu->section, &chosen) ||
        !read_geometry(vtu, document))
        return false;
    const step_array *steps = chosen.items;
    uint64_t step = 0;
    for (size_t i = 0; i < chosen.count; i++) {
        bool is_new = i == 0 || steps[i].number != steps[i - 1].number;
        step += is_new;
        if (import_wants_step(vtu->im, step) &&
            ((is_new && !add_named_step(vtu, &steps[i], steps->is_time)) ||
             !read_array(vtu, document, &steps[i])))
            return false;
    }
    return import_check_steps(vtu->im, step);
}

/* Ids decide. Without them, nodes may move or cells may go, but not both. */
static bool check_same_places(vtu_reader *vtu, const vtu_document *document) {
    bool by_cell = vtu->section == IN_CELL_DATA;
    if (vtu->model.steps == 0) {
        for (vtu_trait trait = 0; trait < TRAITS; trait++)
            vtu->digests[trait] = vtu_digest(document, by_cell, trait);
        return import_ok(vtu->im);
    }
    uint64_t ids = vtu->ids.keys.count ? vtu_digest(document, by_cell, TRAIT_IDS) : 0;
    bool is_same = ids == vtu->digests[TRAIT_IDS];
    if (!ids)
        is_same = (!by_cell && vtu_digest(document, by_cell, TRAIT_POSITIONS) ==
                                   vtu->digests[TRAIT_POSITIONS]) ||
                  vtu_digest(document, by_cell, TRAIT_CELLS) == vtu->digests[TRAIT_CELLS];
    return import_ok(vtu->im) &&
           (is_same || import_fail(vtu->im,
                                   "the %s are not the first step's, or not in its order. Every "
                                   "step needs the same mesh.",
                                   by_cell ? "cells" : "nodes"));
}

static bool read_series_file(vtu_reader *vtu, region content, const vtu_entry *entry) {
    vtu_document document;
    vector chosen = {0};
    if (!vtu_scan(vtu->im, content, &document) ||
        !vtu_choose_arrays(&document, true, &vtu->section, &chosen) ||
        !read_geometry(vtu, &document) || !check_same_places(vtu, &document) ||
        !add_step(vtu, entry->has_time, entry->time))
        return false;
    for (size_t i = 0; i < chosen.count; i++)
        if (!read_array(vtu, &document, (const step_array *)chosen.items + i))
            return false;
    vtu_forget(&document);
    import_free(vtu->im, chosen.items);
    return true;
}

static int compare_entries(const void *a, const void *b) {
    double first = ((const vtu_entry *)a)->time, second = ((const vtu_entry *)b)->time;
    return (first > second) - (first < second);
}

static bool order_entries(importer *im, vtu_entry *entries, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (entries[i].has_time != entries->has_time)
            return import_fail(im, "only some of the files in the .pvd have a timestep.");
    if (count == 0 || !entries->has_time)
        return count > 0 || import_fail(im, "the .pvd lists no files.");
    qsort(entries, count, sizeof *entries, compare_entries);
    for (size_t i = 1; i < count; i++)
        if (entries[i].time == entries[i - 1].time)
            return import_fail(im,
                               "%.100s and %.100s have the same timestep. If they are parts of "
                               "one mesh, merge them: in ParaView, apply Merge Blocks.",
                               entries[i - 1].file, entries[i].file);
    return true;
}

static const archive_member *find_collection(importer *im) {
    const archive_member *members = im->members.items, *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < im->members.count; i++) {
        const char *dot = strrchr(members[i].name, '.');
        if (dot && span_is(span_of(dot), ".pvd") && count++ == 0)
            found = &members[i];
    }
    if (count != 1)
        import_record(im, (fault){0},
                      "the archive has %zu files, and %zu of them are .pvd. It must hold one file, "
                      "or one .pvd with its .vtu files.",
                      im->members.count, count);
    return count == 1 ? found : NULL;
}

static bool read_series(vtu_reader *vtu) {
    importer *im = vtu->im;
    const archive_member *collection = find_collection(im);
    vtu_document list;
    if (!collection)
        return false;
    im->source = collection->content;
    im->member_name = collection->name;
    if (!unpack_encoding(im) || !vtu_scan(im, im->source, &list) ||
        !order_entries(im, list.entries.items, list.entries.count) ||
        !import_check_steps(im, list.entries.count))
        return false;
    for (size_t i = 0; i < list.entries.count; i++) {
        const vtu_entry *entry = (const vtu_entry *)list.entries.items + i;
        if (!import_wants_step(im, i + 1))
            continue;
        const archive_member *member = archive_find(im, collection->name, entry->file);
        im->member_name = member ? member->name : collection->name;
        if (!member)
            return import_fail(im, "%.200s is not a plain file in the archive.", entry->file);
        /* A file may be listed many times over. */
        if (!import_spend(im, member->content.size) ||
            !read_series_file(vtu, member->content, entry))
            return false;
    }
    im->member_name = NULL;
    return true;
}

bool vtu_read(importer *im) {
    vtu_reader vtu = {.im = im, .model = {.im = im, .id_context = &vtu.ids}};
    vtu_document document;
    if (im->members.count ? !read_series(&vtu)
                          : !vtu_scan(im, im->source, &document) || !read_single(&vtu, &document))
        return false;
    vtu.model.id_of = vtu.ids.keys.count ? keys_id : NULL;
    return model_write(&vtu.model);
}
