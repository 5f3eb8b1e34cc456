/* Holds values and replies against api/openapi.json. It knows the keywords of JSON Schema that
 * speak of shape: $ref, type, enum, const, properties, required, items and the combinators. */
#include "tests/support/openapi.h"

#include "server/base/embedded.h"
#include "tests/support/support.h"

#include <ctype.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>

static json_t *document;
static _Thread_local char fault[1024];

static void load(void) {
    document = json_loads(embedded_find("api/openapi.json")->bytes, JSON_REJECT_DUPLICATES, NULL);
}

const json_t *openapi_document(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return document;
}

const json_t *openapi_resolve(const json_t *node) {
    const char *target = json_string_value(json_object_get(node, "$ref"));
    return target ? json_at(openapi_document(), target + 1) : node;
}

static bool is_type(const json_t *value, const json_t *type) {
    static const char *const names[] = {
        [JSON_OBJECT] = "object",   [JSON_ARRAY] = "array", [JSON_STRING] = "string",
        [JSON_INTEGER] = "integer", [JSON_REAL] = "number", [JSON_TRUE] = "boolean",
        [JSON_FALSE] = "boolean",   [JSON_NULL] = "null"};
    for (size_t i = 0; i < json_array_size(type); i++)
        if (is_type(value, json_array_get(type, i)))
            return true;
    const char *name = json_is_string(type) ? json_string_value(type) : "";
    return strcmp(name, names[json_typeof(value)]) == 0 ||
           (json_is_integer(value) && strcmp(name, "number") == 0);
}

static const char *blame(const char *why, const char *key, const json_t *value) {
    char *printed = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
    snprintf(fault, sizeof fault, "%s %s: %.600s", why, key, printed);
    free(printed);
    return fault;
}

static const char *check_members(const json_t *schema, const json_t *value) {
    const json_t *others = json_object_get(schema, "additionalProperties");
    const char *key;
    json_t *item;
    size_t i;
    json_array_foreach(json_object_get(schema, "required"), i, item) {
        if (!json_object_get(value, json_string_value(item)))
            return blame("missing", json_string_value(item), value);
    }
    json_object_foreach((json_t *)value, key, item) {
        const json_t *own = json_object_get(json_object_get(schema, "properties"), key);
        if (!own && json_is_false(others))
            return blame("undescribed key", key, value);
        if (openapi_check_value(own ? own : others, item))
            return fault;
    }
    return NULL;
}

static const char *check_choices(const json_t *schema, const json_t *value) {
    static const char *const keywords[] = {"allOf", "anyOf", "oneOf", "enum"};
    for (size_t k = 0; k < 4; k++) {
        const json_t *choices = json_object_get(schema, keywords[k]);
        size_t fits = 0, i;
        json_t *choice;
        json_array_foreach(choices, i, choice) {
            fits += k == 3 ? json_equal(choice, value) : !openapi_check_value(choice, value);
        }
        if (choices && (k == 0 ? fits < json_array_size(choices) : k == 2 ? fits != 1 : fits == 0))
            return blame("does not fit", keywords[k], value);
    }
    return NULL;
}

const char *openapi_check_value(const json_t *schema, const json_t *value) {
    if (json_object_get(schema, "$ref") && !(schema = openapi_resolve(schema)))
        return blame("a $ref leads nowhere", "for", value);
    const json_t *type = json_object_get(schema, "type");
    const json_t *constant = json_object_get(schema, "const");
    if ((type && !is_type(value, type)) || (constant && !json_equal(constant, value)))
        return blame("wrong", "type", value);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (openapi_check_value(json_object_get(schema, "items"), json_array_get(value, i)))
            return fault;
    if (json_is_object(value) && check_members(schema, value))
        return fault;
    return check_choices(schema, value);
}

static bool fits_pattern(const char *pattern, const char *path) {
    while (*pattern) {
        if (*pattern == '{') {
            pattern += strcspn(pattern, "/");
            path += strcspn(path, "/?");
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return !*path || *path == '?';
}

static const json_t *find_operation(const char *method, const char *path) {
    char verb[16] = {0};
    for (size_t i = 0; method[i] && i < sizeof verb - 1; i++)
        verb[i] = (char)tolower((unsigned char)method[i]);
    const char *pattern;
    json_t *item;
    json_object_foreach(json_object_get(openapi_document(), "paths"), pattern, item) {
        if (fits_pattern(pattern, path))
            return json_object_get(item, verb);
    }
    return NULL;
}

const char *openapi_check_reply(const char *method, const char *path, long status, const char *type,
                                const json_t *body) {
    char code[24], media[64];
    snprintf(code, sizeof code, "%ld", status);
    snprintf(media, sizeof media, "%.*s", (int)strcspn(type, ";"), type);
    const json_t *responses = json_object_get(find_operation(method, path), "responses");
    const json_t *response = status >= 400
                                 ? json_at(openapi_document(), "/components/responses/Problem")
                                 : openapi_resolve(json_object_get(responses, code));
    const json_t *content = json_object_get(response, "content");
    if (!response || (*media ? !json_object_get(content, media) : content != NULL))
        return "the status or the type of the reply is not described";
    const json_t *schema = json_object_get(json_object_get(content, media), "schema");
    return !schema ? NULL : body ? openapi_check_value(schema, body) : "the reply is not JSON";
}
