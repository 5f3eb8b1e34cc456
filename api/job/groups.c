/* Groups of points: which ones a job computes, and which material each has. A group is listed in
 * a history or comes with its dataset; a listed one hides the dataset's of the same name. */
#include "api/job/parts.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    api_job *job;
    api_problem *problem;
    size_t points;    /* Of the dataset. */
    json_t *listed;   /* {group: [id, ...]}, of all the events. */
    json_t *point_of; /* {id: point}, for the listed ids; null where there is no such point. */
    bool *member;
} grouping;

static const char *id_name(const json_t *json, dataset_id *id, char digits[24]) {
    api_problem unused;
    return api_decode_id(json, API_ROOT, id, &unused) ? api_id_name(id, digits) : "";
}

static bool note_ids(grouping *g, const json_t *list, const api_path *path) {
    if (!api_expect_list(list, path, "a list of point ids", g->problem))
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        dataset_id id;
        char digits[24];
        if (!api_decode_id(json_array_get(list, i), API_INDEX(path, i), &id, g->problem))
            return false;
        if (json_object_set_new_nocheck(g->point_of, api_id_name(&id, digits), json_null()))
            return api_fail_memory(g->problem);
    }
    return true;
}

/* One pass over the dataset serves all the groups of a history. */
static bool find_noted_ids(grouping *g) {
    enum { BLOCK = 256 };
    dataset_id ids[BLOCK];
    for (size_t first = 0; first < g->points; first += BLOCK) {
        size_t count = g->points - first < BLOCK ? g->points - first : BLOCK;
        if (!dataset_read_ids(g->job->events[0].points, first, count, ids))
            return api_fail_errno(g->problem, "read a dataset");
        for (size_t i = 0; i < count; i++) {
            char digits[24];
            void *noted = json_object_iter_at(g->point_of, api_id_name(&ids[i], digits));
            if (noted && json_object_iter_set_new(g->point_of, noted, json_integer(first + i)))
                return api_fail_memory(g->problem);
        }
    }
    return true;
}

static bool keep_group(grouping *g, json_t *list, const api_path *path) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        dataset_id id;
        char digits[24];
        const char *name = id_name(json_array_get(list, i), &id, digits);
        if (!json_is_integer(json_object_get(g->point_of, name)))
            return api_fail_at(g->problem, API_INDEX(path, i), API_INVALID_VALUE,
                               "The history has no point with the id %s.", name);
    }
    const json_t *earlier = json_object_get(g->listed, path->key);
    if (earlier && !json_equal(earlier, list))
        return api_fail_at(g->problem, path, API_INVALID_VALUE,
                           "An earlier event lists other points for this group. List it once.");
    return json_object_set(g->listed, path->key, list) == 0 || api_fail_memory(g->problem);
}

static bool list_groups(grouping *g, const json_t *history, const api_path *history_path) {
    json_t *groups = json_object_get(history, "groups");
    const api_path *path = API_KEY(history_path, "groups");
    const char *name;
    json_t *list;
    if (!groups || (json_is_object(groups) && !json_object_size(groups)))
        return true;
    if (!api_expect_map(groups, path, "an object of {name: [ids]}", g->problem))
        return false;
    json_object_foreach(groups, name, list) {
        if (!note_ids(g, list, API_KEY(path, name)))
            return false;
    }
    if (!find_noted_ids(g))
        return false;
    json_object_foreach(groups, name, list) {
        if (!keep_group(g, list, API_KEY(path, name)))
            return false;
    }
    return true;
}

/* Sets `member` for the group's points, and leaves the others as they are. */
static bool mark_group(grouping *g, const char *name, const api_path *path) {
    const json_t *list = json_object_get(g->listed, name);
    for (size_t i = 0; i < json_array_size(list); i++) {
        dataset_id id;
        char digits[24];
        const char *key = id_name(json_array_get(list, i), &id, digits);
        g->member[json_integer_value(json_object_get(g->point_of, key))] = true;
    }
    if (list)
        return true;
    api_hint hint = {.word = name};
    api_hint_offer_keys(&hint, g->listed);
    for (size_t event = 0; event < g->job->event_count; event++) {
        const dataset_file *dataset = g->job->events[event].points;
        for (size_t i = 0; i < dataset_shape_of(dataset)->groups; i++) {
            if (strcmp(dataset_group_name(dataset, i), name) == 0)
                return dataset_mark_group(dataset, i, 0, g->points, g->member) ||
                       api_fail_errno(g->problem, "read a dataset");
            api_hint_offer(&hint, dataset_group_name(dataset, i));
        }
    }
    return api_fail_at(g->problem, path, API_INVALID_VALUE,
                       "The history has no group \"%.100s\".%s", name, api_hint_advice(&hint));
}

static bool decode_select(grouping *g, const json_t *select) {
    api_job *job = g->job;
    const api_path *path = API_KEY(API_ROOT, "select");
    if (!api_expect_list(select, path, "a list of group names", g->problem))
        return false;
    for (size_t i = 0; i < json_array_size(select); i++) {
        const json_t *name = json_array_get(select, i);
        if (!api_expect_text(name, API_INDEX(path, i), SIZE_MAX, g->problem) ||
            !mark_group(g, json_string_value(name), API_INDEX(path, i)))
            return false;
    }
    size_t count = 0;
    for (size_t point = 0; point < g->points; point++)
        count += g->member[point];
    if (count == 0)
        return api_fail_at(g->problem, path, API_INVALID_VALUE,
                           "These groups have no points with a history.");
    job->selected = calloc(count, sizeof *job->selected);
    if (!job->selected)
        return api_fail_memory(g->problem);
    job->points = 0;
    for (size_t point = 0; point < g->points; point++)
        if (g->member[point])
            job->selected[job->points++] = (uint32_t)point;
    return true;
}

static const char *key_at(json_t *object, size_t index) {
    void *place = json_object_iter(object);
    while (index--)
        place = json_object_iter_next(object, place);
    return json_object_iter_key(place);
}

static bool assign_group(grouping *g, json_t *materials, const char *name, uint16_t plan) {
    api_job *job = g->job;
    const api_path *path = API_KEY(API_KEY(API_ROOT, "materials"), name);
    memset(g->member, 0, g->points * sizeof *g->member);
    if (!mark_group(g, name, path))
        return false;
    for (size_t row = 0; row < job->points; row++) {
        size_t point = api_point_of_row(job, row);
        if (!g->member[point])
            continue;
        const char *other = job->plan_of[point] ? key_at(materials, job->plan_of[point] - 1) : name;
        job->plan_of[point] = plan;
        if (other == name ||
            json_equal(json_object_get(materials, other), json_object_get(materials, name)))
            continue;
        dataset_id id;
        char digits[24];
        if (!dataset_read_ids(job->events[0].points, point, 1, &id))
            return api_fail_errno(g->problem, "read a dataset");
        return api_fail_at(g->problem, path, API_INVALID_VALUE,
                           "Point %s is also in the group \"%.100s\", which has another material. "
                           "Run one job for each group with select, or list groups that do not "
                           "overlap.",
                           api_id_name(&id, digits), other);
    }
    return true;
}

static bool decode_materials(grouping *g, json_t *materials) {
    enum { MAX_MATERIALS = 1000 };
    const api_path *path = API_KEY(API_ROOT, "materials");
    if (json_is_object(materials) && !json_object_size(materials))
        return true;
    if (!api_expect_map(materials, path, "an object of {group: material}", g->problem))
        return false;
    if (json_object_size(materials) > MAX_MATERIALS)
        return api_fail_at(g->problem, path, API_LIMIT_EXCEEDED,
                           "There are %zu materials, and a job may have %d.",
                           json_object_size(materials), MAX_MATERIALS);
    g->job->plan_of = calloc(g->points, sizeof *g->job->plan_of);
    if (!g->job->plan_of)
        return api_fail_memory(g->problem);
    uint16_t plan = 0;
    const char *name;
    json_t *material;
    json_object_foreach(materials, name, material) {
        if (!assign_group(g, materials, name, ++plan))
            return false;
    }
    return true;
}

bool api_decode_groups(api_job *job, const json_t *request, api_problem *problem) {
    const json_t *events = json_object_get(request, "events");
    const json_t *select = json_object_get(request, "select");
    json_t *materials = json_object_get(request, "materials");
    job->points = dataset_shape_of(job->events[0].points)->points;
    grouping g = {job, problem, job->points, json_object(), json_object(), NULL};
    g.member = calloc(select || materials ? g.points : 1, sizeof *g.member);
    bool ok = (g.listed && g.point_of && g.member) || api_fail_memory(problem);
    ok = ok && list_groups(&g, json_object_get(request, "history"), API_KEY(API_ROOT, "history"));
    for (size_t i = 0; ok && i < json_array_size(events); i++)
        ok = list_groups(&g, json_object_get(json_array_get(events, i), "history"),
                         API_KEY(API_INDEX(API_KEY(API_ROOT, "events"), i), "history"));
    ok = ok && (!select || decode_select(&g, select));
    ok = ok && (!materials || decode_materials(&g, materials));
    json_decref(g.listed);
    json_decref(g.point_of);
    free(g.member);
    return ok;
}
