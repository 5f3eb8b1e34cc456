/* Reads the values of a MED file's chosen fields, step by step and a batch at a time. */
#include "api/formats/read/med/med.h"

#include "api/formats/read/readers.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define NO_PROFILE "MED_NO_PROFILE_INTERNAL"
enum { BATCH = 1 << 14 };

typedef struct {
    const char *name;
    double number, order, time;
} med_step;

/* One array of values: those of one field and step on part of the mesh. */
typedef struct {
    hdf_path values;
    size_t count, spots, first_place;
    int32_t *profile; /* From 1. NULL where the part is all of its kind. */
} med_patch;

/* ---- Places ---- */

static bool find_block(med_reader *med, const med_entities *cells, const hdf_path *path,
                       med_patch *patch) {
    char *localisation = hdf_text(&med->file, path, "GAU");
    if (!localisation)
        return false;
    med_block *block = med->blocks.items;
    for (size_t i = 0; i < med->blocks.count; i++, block++) {
        if (block->cells == cells && block->spots == patch->spots &&
            strcmp(block->localisation, localisation) == 0) {
            patch->first_place = block->first_place;
            import_free(med->im, localisation);
            return true;
        }
    }
    block = vector_extend(med->im, &med->blocks, 1, sizeof *block);
    if (!block)
        return false;
    *block = (med_block){cells, localisation, patch->spots, med->places};
    patch->first_place = med->places;
    med->places += cells->count * patch->spots;
    return med->places <= INT32_MAX || import_check_counts(med->im, med->places, 0);
}

static bool load_profile(med_reader *med, const char *name, size_t limit, med_patch *patch) {
    patch->count = limit;
    if (strcmp(name, NO_PROFILE) == 0)
        return true;
    hdf_path all = hdf_join(NULL, "PROFILS"), one = hdf_join(&all, name),
             path = hdf_join(&one, "PFL");
    uint64_t count;
    if (!hdf_length(&med->file, &path, &count))
        return false;
    patch->count = count;
    patch->profile = hdf_load_integers(&med->file, &path, lesser(count, limit));
    for (size_t i = 0; patch->profile && i < count; i++)
        if (patch->profile[i] < 1 || (size_t)patch->profile[i] > limit)
            return import_fail(med->im, "the profile %.80s points outside the mesh.", name);
    return patch->profile;
}

/* ---- Values ---- */

static bool read_batches(med_reader *med, const med_field *field, const med_patch *patch,
                         double *columns) {
    mapping map = field->map;
    uint64_t total = (uint64_t)patch->count * patch->spots;
    for (size_t i = 0; i < map.width; i++)
        map.from[i] = field->map.from[i] == NO_COMPONENT ? NO_COMPONENT : (int)i;
    for (uint64_t first = 0; first < total; first += BATCH) {
        size_t count = lesser(BATCH, total - first);
        for (size_t i = 0; i < map.width; i++)
            if (map.from[i] != NO_COMPONENT &&
                !hdf_read(&med->file, &patch->values, (uint64_t)field->map.from[i] * total + first,
                          count, columns + i * count))
                return false;
        for (size_t at = 0; at < count; at++) {
            double raw[TENSOR_WIDTH];
            for (size_t i = 0; i < TENSOR_WIDTH; i++)
                raw[i] = columns[i * count + at];
            size_t entity = (first + at) / patch->spots, spot = (first + at) % patch->spots;
            entity = patch->profile ? (size_t)patch->profile[entity] - 1 : entity;
            grid_place place = {(uint32_t)(patch->first_place + entity * patch->spots + spot),
                                (uint32_t)med->model.steps - 1, 0};
            if (!model_add(&med->model, &map, place, raw))
                return false;
        }
    }
    return true;
}

static bool read_patch(med_reader *med, const med_field *field, const med_entities *entities,
                       const hdf_path *support, const char *profile) {
    hdf_path path = hdf_join(support, profile);
    med_patch patch = {.values = hdf_join(&path, "CO")};
    uint64_t length;
    if (!load_profile(med, profile, entities->count, &patch) ||
        !hdf_length(&med->file, &patch.values, &length))
        return false;
    double spots = hdf_number(&med->file, &path, "NGA", 1);
    patch.spots = spots >= 1 && spots <= MED_MAX_GAUSS_POINTS ? (size_t)spots : 0;
    if (patch.spots == 0 || length != (uint64_t)patch.count * patch.spots * field->components ||
        (med->location != AT_GAUSS_POINTS && patch.spots != entities->nodes_each))
        return import_fail(med->im, "the array %s does not fit the mesh.", patch.values.text);
    double *columns =
        import_allocate(med->im, TENSOR_WIDTH * lesser(length + 1, BATCH), sizeof *columns);
    bool ok = columns && (med->location == AT_NODES || find_block(med, entities, &path, &patch)) &&
              read_batches(med, field, &patch, columns);
    import_free(med->im, columns);
    import_free(med->im, patch.profile);
    return ok;
}

/* NULL with no error for a support of another location. */
static const med_entities *entities_of(med_reader *med, const med_field *field, span support) {
    static const char *const prefixes[] = {"NOE", "NOE.", "MAI."};
    if (!span_starts(support, prefixes[med->location]) ||
        (med->location == AT_NODES && !span_is(support, "NOE"))) {
        reply_note(med->im, "The values of %s on %s were left out.", field->map.field,
                   support.start);
        return NULL;
    }
    if (med->location == AT_NODES)
        return &med->nodes;
    const med_entities *cells = med->cells.items;
    for (size_t i = 0; i < med->cells.count; i++)
        if (strcmp(cells[i].name, support.start + 4) == 0)
            return &cells[i];
    import_record(med->im, (fault){.kind = FAULT_UNSUPPORTED, .option = "stress"},
                  "%.80s has values on cells of the type %.20s, which cannot be read. Give a field "
                  "at the nodes.",
                  field->map.field, support.start + 4);
    return NULL;
}

static bool read_field_step(med_reader *med, const med_field *field, const med_step *step) {
    hdf_path path = hdf_join(&field->path, step->name);
    const char *option = quantity_name(field->map.quantity);
    vector supports = {0};
    if (!hdf_list(&med->file, &path, &supports))
        return false;
    if (supports.count == 0)
        return import_fail_at(med->im, (fault){.option = option},
                              "%.80s has no values at the time %g. Keep the steps that have them "
                              "with an option like steps=2-9, or leave it out with %s=none.",
                              field->map.field, step->time, option);
    /* Steps pair by their numbers, which two results have in common. */
    double time = hdf_number(&med->file, &path, "PDT", step->time);
    if (!(fabs(time - step->time) <= 1e-6 * fabs(step->time)))
        return import_fail_at(med->im, (fault){.option = option},
                              "%.80s has the time %.9g at the step whose time is %.9g. Choose "
                              "fields of one result, or leave it out with %s=none.",
                              field->map.field, time, step->time, option);
    for (size_t i = 0; i < supports.count; i++) {
        const char *name = ((char **)supports.items)[i];
        const med_entities *entities = entities_of(med, field, span_of(name));
        hdf_path support = hdf_join(&path, name);
        vector profiles = {0};
        if (!import_ok(med->im) || (entities && !hdf_list(&med->file, &support, &profiles)))
            return false;
        for (size_t j = 0; j < profiles.count; j++)
            if (!read_patch(med, field, entities, &support, ((char **)profiles.items)[j]))
                return false;
    }
    return true;
}

/* ---- Steps ---- */

static int compare_steps(const void *a, const void *b) {
    const med_step *first = a, *second = b;
    if (first->number != second->number)
        return first->number < second->number ? -1 : 1;
    return (first->order > second->order) - (first->order < second->order);
}

static med_step *list_steps(med_reader *med, const med_field *field, size_t *count) {
    vector names = {0};
    if (!hdf_list(&med->file, &field->path, &names))
        return NULL;
    med_step *steps = import_allocate(med->im, names.count + 1, sizeof *steps);
    for (size_t i = 0; steps && i < names.count; i++) {
        const char *name = ((char **)names.items)[i];
        hdf_path path = hdf_join(&field->path, name);
        steps[i] = (med_step){name, hdf_number(&med->file, &path, "NDT", NAN),
                              hdf_number(&med->file, &path, "NOR", 0),
                              hdf_number(&med->file, &path, "PDT", NAN)};
        if (!isfinite(steps[i].number + steps[i].order + steps[i].time)) {
            import_record(med->im, (fault){0}, "the step %s has no number or time.", path.text);
            return NULL;
        }
    }
    if (steps)
        qsort(steps, names.count, sizeof *steps, compare_steps);
    *count = names.count;
    return steps;
}

static bool read_steps(med_reader *med, const med_field *fields) {
    const med_field *lead = fields;
    while (!lead->map.width)
        lead++;
    size_t count = 0;
    const med_step *steps = list_steps(med, lead, &count);
    if (!steps || !import_check_steps(med->im, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!import_wants_step(med->im, i + 1))
            continue;
        if (!model_add_step(&med->model, steps[i].time))
            return false;
        for (const med_field *field = lead; field < fields + FTG_QUANTITIES; field++)
            if (field->map.width && !read_field_step(med, field, &steps[i]))
                return false;
    }
    return true;
}

static bool check_version(med_reader *med) {
    hdf_path path = hdf_join(NULL, "INFOS_GENERALES");
    double version = hdf_number(&med->file, &path, "MAJ", 0);
    return version >= 3 ||
           import_fail_at(med->im, (fault){.kind = FAULT_UNSUPPORTED}, "%s",
                          version > 0 ? "MED files before version 3 cannot be read. Convert this "
                                        "one with medimport."
                                      : "this HDF5 file is not a MED file.");
}

bool med_read(importer *im) {
    static const char *const locations[] = {"nodes", "element_nodes", "gauss_points"};
    med_reader med = {.im = im, .model = {.im = im, .id_of = med_id, .id_context = &med}};
    med_field fields[FTG_QUANTITIES] = {0};
    bool ok = hdf_open(im, &med.file) && check_version(&med) && med_choose_fields(&med, fields) &&
              med_load_mesh(&med) && read_steps(&med, fields) && med_build_mesh(&med) &&
              model_write(&med.model) && med_write_groups(&med);
    hdf_close(&med.file);
    reply_set(im, "location", json_string(locations[med.location]));
    return ok;
}
