/* Plans, workspaces and result rows behind one handle. */
#include "tests/core/support/job.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *text(const char *format, ...) {
    static char ring[64][8192];
    static size_t next;
    char buffer[sizeof ring[0]];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    assert(length >= 0 && (size_t)length < sizeof buffer);
    return memcpy(ring[next++ % 64], buffer, (size_t)length + 1);
}

ftg_value *value_of_json(const json_t *json) {
    if (json_is_object(json)) {
        ftg_value *map = ftg_map();
        const char *key;
        json_t *item;
        json_object_foreach((json_t *)json, key, item) {
            map = ftg_put(map, key, value_of_json(item));
        }
        return map;
    }
    if (json_is_array(json)) {
        ftg_value *list = ftg_list();
        for (size_t i = 0; i < json_array_size(json); i++)
            list = ftg_append(list, value_of_json(json_array_get(json, i)));
        return list;
    }
    if (json_is_number(json))
        return ftg_number(json_number_value(json));
    if (json_is_string(json))
        return ftg_text(json_string_value(json));
    return json_is_boolean(json) ? ftg_flag(json_is_true(json)) : ftg_null();
}

ftg_value *value_of(const char *json) {
    if (!json)
        return NULL;
    char *copy = strdup(json);
    assert(copy);
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_error_t error;
    json_t *tree = json_loads(
        copy, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!tree) {
        fprintf(stderr, "%s in %s\n", error.text, json);
        abort();
    }
    ftg_value *value = value_of_json(tree);
    json_decref(tree);
    free(copy);
    return value;
}

const ftg_value *value_at(const ftg_value *value, const char *path) {
    while (value && *path) {
        char key[64];
        size_t length = strcspn(path, "/");
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        value = ftg_kind_of(value) == FTG_LIST ? ftg_item(value, strtoul(key, NULL, 10))
                                               : ftg_get(value, key);
        path += length + (path[length] == '/');
    }
    return value;
}

double number_at(const ftg_value *value, const char *path) {
    return ftg_as_number(value_at(value, path));
}

ftg_history tensor_history(size_t instants) {
    return (ftg_history){.instants = instants, .width = {[FTG_STRESS] = 6}};
}

ftg_history scalar_history(size_t instants) {
    return (ftg_history){.instants = instants, .width = {[FTG_STRESS] = 1}};
}

ftg_history superposed_history(size_t instants, const double *channels) {
    static const char *const names[] = {"a", "b", "c"};
    ftg_history history = tensor_history(instants);
    history.channels = 3;
    history.channel_names = names;
    history.channel_values = channels;
    return history;
}

job job_of_values(const ftg_value *analysis, const ftg_value *material, const ftg_history *events,
                  size_t event_count, ftg_simd simd) {
    job j = {0};
    j.plan = ftg_plan_new(analysis, material, events, event_count, &(ftg_engine){.simd = simd},
                          &j.error);
    if (j.plan) {
        j.workspace = ftg_workspace_new(j.plan);
        assert(j.workspace && ftg_plan_row_width(j.plan) < JOB_ROW);
        for (size_t i = 0; ftg_plan_field(j.plan, i); i++)
            j.fields[i] = ftg_plan_field(j.plan, i);
    }
    return j;
}

job job_open(const char *analysis, const char *material, const ftg_history *events,
             size_t event_count, ftg_simd simd) {
    ftg_value *analysis_value = value_of(analysis), *material_value = value_of(material);
    job j = job_of_values(analysis_value, material_value, events, event_count, simd);
    ftg_value_free(analysis_value);
    ftg_value_free(material_value);
    return j;
}

ftg_status job_run(job *j, const ftg_point *point) {
    return ftg_evaluate(j->workspace, point, j->row, &j->outcome, &j->error);
}

ftg_status job_run_stress(job *j, const double *stress) {
    return job_run(j, &(ftg_point){.values = {[FTG_STRESS] = stress}});
}

const double *job_field(const job *j, const char *name) {
    const double *numbers = j->row;
    const ftg_field *field;
    for (size_t i = 0; (field = j->fields[i]); i++) {
        if (strcmp(field->name, name) == 0)
            return numbers;
        numbers += field->width;
    }
    return NULL;
}

double job_number(const job *j, const char *name) {
    const double *field = job_field(j, name);
    return field ? *field : NAN;
}

bool job_marked(const job *j, const char *code) {
    const ftg_mark *mark;
    for (unsigned bit = 0; (mark = ftg_mark_at(bit)); bit++)
        if (strcmp(mark->code, code) == 0)
            return j->outcome.marks >> bit & 1;
    return false;
}

void job_close(job *j) {
    ftg_workspace_free(j->workspace);
    ftg_plan_free(j->plan);
    j->workspace = NULL;
    j->plan = NULL;
}
