/* api/openapi.json says what the code does. Real replies are held against it by every call of the
 * end-to-end tests. */
#include "server/base/address.h"
#include "server/base/embedded.h"
#include "server/routes/routes.h"
#include "tests/support/openapi.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <ctype.h>

TestSuite(description, .fini = forget_all, .timeout = TEST_SECONDS);

Test(description, is_in_step_with_the_core_and_the_readers) {
    api_text synced = {0};
    openapi_print_synced(&synced);
    bool is_same = json_equal(parsed(synced.bytes), openapi_document());
    api_text_free(&synced);
    cr_assert(is_same, "api/openapi.json is out of date. Run make openapi, and commit it.");
}

static void check_parameters(const http_route *route, const json_t *operation) {
    size_t described = 0, known = 0, i;
    json_t *item;
    char word[32];
    if (route->parameters && strcmp(route->parameters, "*") == 0)
        return;
    json_array_foreach(json_object_get(operation, "parameters"), i, item) {
        const json_t *parameter = openapi_resolve(item);
        if (strcmp(text_at(parameter, "/in"), "query") != 0)
            continue;
        cr_expect(list_has(route->parameters, text_at(parameter, "/name")), "%s does not take %s",
                  route->path, text_at(parameter, "/name"));
        described++;
    }
    for (const char *list = route->parameters; list_next(&list, word, sizeof word);)
        known++;
    cr_expect_eq(described, known, "%s has a parameter that is not described", route->path);
}

Test(description, has_the_routes_of_the_table) {
    static const char *const scopes[] = {"", "read", "write", "worker"};
    json_t *paths = json_at(openapi_document(), "/paths"), *item;
    size_t count = 0;
    for (const http_route *route = routes; route->path; route++, count++) {
        char *verb = text_of("%s", route->method);
        for (char *c = verb; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        const json_t *operation = json_object_get(json_object_get(paths, route->path), verb);
        cr_assert(operation, "%s %s is not described", route->method, route->path);
        cr_expect_str_eq(text_at(operation, "/security/0/token/0"), scopes[route->scope]);
        cr_expect_eq(json_object_get(operation, "requestBody") != NULL, route->body != BODY_NONE);
        check_parameters(route, operation);
    }
    const char *path;
    json_object_foreach(paths, path, item) {
        count -= json_object_size(item);
    }
    cr_assert_eq(count, 0, "a route is described but not served");
}

static void check_references(json_t *node) {
    const char *key;
    json_t *item;
    size_t i;
    if (json_object_get(node, "$ref"))
        cr_expect(openapi_resolve(node), "%s leads nowhere", text_at(node, "/$ref"));
    json_object_foreach(node, key, item) {
        check_references(item);
    }
    json_array_foreach(node, i, item) {
        check_references(item);
    }
}

Test(description, has_no_loose_reference) {
    check_references((json_t *)openapi_document());
}

Test(description, tells_a_wrong_value_from_a_right_one) {
    const json_t *schema = json_at(openapi_document(), "/components/schemas/JobRequest");
    cr_assert_null(openapi_check_value(schema, parsed(json_of(SMALL_JOB))));
    cr_assert(openapi_check_value(schema, parsed(json_of("{'nme':1,%s}", SMALL_PARTS))));
    cr_assert(openapi_check_value(schema, parsed(json_of("{'name':1,%s}", SMALL_PARTS))));
    cr_assert(openapi_check_value(schema, parsed(json_of("{" ONE_POINT "}"))));
}
