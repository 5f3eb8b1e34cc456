/* Sends a job file, after uploading the files of --dataset and writing their ids into it. */
#include "api/client/client.h"
#include "api/json.h"

#include <string.h>

static const char *const holders[] = {"channels", "static"};

static size_t history_count(const json_t *request) {
    const json_t *events = json_object_get(request, "events");
    return events ? json_array_size(events) : 1;
}

static json_t *history_at(const json_t *request, size_t i) {
    const json_t *events = json_object_get(request, "events");
    return json_object_get(events ? json_array_get(events, i) : request, "history");
}

/* Lists the objects whose "dataset" is the first `length` bytes of `name`. */
static void find_named(const json_t *request, const char *name, size_t length, json_t *places) {
    for (size_t i = 0; i < history_count(request); i++)
        for (size_t k = 0; k <= sizeof holders / sizeof *holders; k++) {
            json_t *history = history_at(request, i);
            json_t *place = k ? json_object_get(history, holders[k - 1]) : history;
            const char *given = ctl_text_of(place, "dataset");
            if (length && strlen(given) == length && strncmp(given, name, length) == 0)
                json_array_append(places, place);
        }
}

static ctl_exit find_histories(json_t *request, json_t *places) {
    if (!json_object_get(request, "events") && !json_object_get(request, "history"))
        json_object_set_new(request, "history", json_object());
    const char *first = ctl_text_of(history_at(request, 0), "dataset");
    for (size_t i = 0; i < history_count(request); i++) {
        json_t *history = history_at(request, i);
        if (strcmp(ctl_text_of(history, "dataset"), first) != 0)
            return ctl_fail(CTL_BAD_REQUEST, "The events name different datasets. Say which is "
                                             "which, with --dataset NAME=FILE.");
        if (json_is_object(history))
            json_array_append(places, history);
    }
    return CTL_OK;
}

static ctl_exit attach(ctl_session *session, json_t *request, const char *argument,
                       json_t *uploaded) {
    json_t *places = json_array(), *dataset = NULL;
    if (!places)
        return ctl_fail_memory();
    const char *equals = strchr(argument, '=');
    if (equals)
        find_named(request, argument, (size_t)(equals - argument), places);
    const char *path = equals && json_array_size(places) ? equals + 1 : argument;
    ctl_exit code = CTL_OK;
    if (path == argument && session->datasets.count > 1)
        code = ctl_fail(CTL_BAD_REQUEST,
                        "With several datasets each is NAME=FILE, where the job has \"dataset\": "
                        "\"NAME\". That does not fit %s.",
                        argument);
    else if (path == argument)
        code = find_histories(request, places);
    if (!code)
        code = ctl_upload_file(session, path, &dataset);
    json_t *id = json_object_get(dataset, "id");
    if (!code && json_array_append(uploaded, id) != 0)
        code = ctl_fail_memory();
    for (size_t i = 0; !code && i < json_array_size(places); i++)
        if (json_object_set(json_array_get(places, i), "dataset", id) != 0)
            code = ctl_fail_memory();
    json_decref(dataset);
    json_decref(places);
    return code;
}

static ctl_exit rewrite(ctl_session *session, api_text *body, json_t *uploaded) {
    const char *path = session->operands.items[0];
    api_problem problem = {0};
    json_t *request = api_parse(body->bytes ? body->bytes : "", body->length, &problem);
    ctl_exit code = CTL_OK;
    if (!request)
        return ctl_fail(CTL_BAD_REQUEST, "%s: %s", path, problem.detail);
    if (!json_is_object(request))
        code = ctl_fail(CTL_BAD_REQUEST, "%s: A job is a JSON object.", path);
    else if (session->name && json_object_set_new(request, "name", json_string(session->name)))
        code = ctl_fail(CTL_BAD_REQUEST, "--name must be UTF-8 text.");
    for (size_t i = 0; !code && i < session->datasets.count; i++)
        code = attach(session, request, session->datasets.items[i], uploaded);
    api_text_free(body);
    api_text_json(body, request);
    json_decref(request);
    return code;
}

ctl_exit ctl_send_job(ctl_session *session, json_t **job) {
    const char *path = session->operands.items[0];
    if (session->reader_options.count && !session->datasets.count)
        return ctl_fail(CTL_BAD_REQUEST, "--option is for the files of --dataset.");
    api_text body = {0};
    json_t *uploaded = json_array();
    ctl_exit code = uploaded ? ctl_read_file(path, &body) : ctl_fail_memory();
    if (!code && (session->datasets.count || session->name))
        code = rewrite(session, &body, uploaded);
    if (!code) {
        api_text route = ctl_path("/v1/jobs", "", "");
        code = ctl_call(
            session, (ctl_request){.method = "POST", .path = &route, .body = &body, .label = path},
            job);
    }
    /* A refused job leaves nothing behind, however often it is tried. */
    for (size_t i = 0; code == CTL_BAD_REQUEST && i < json_array_size(uploaded); i++) {
        const char *id = json_string_value(json_array_get(uploaded, i));
        api_text route = ctl_path("/v1/datasets/", id ? id : "", "");
        ctl_call(session, (ctl_request){.method = "DELETE", .path = &route}, NULL);
    }
    json_decref(uploaded);
    api_text_free(&body);
    return code;
}
