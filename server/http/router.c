/* URLs reach here undecoded and are cut up first, so that an id may hold a slash, as %2F. */
#include "server/http/router.h"

#include "server/base/address.h"

#include <microhttpd.h>
#include <string.h>

static void add_piece(http_target *target, const char *encoded, size_t length) {
    size_t start = target->pieces.length;
    api_text_bytes(&target->pieces, encoded, length);
    if (target->pieces.failed)
        return;
    char *piece = target->pieces.bytes + start;
    size_t decoded = MHD_http_unescape(piece);
    target->is_malformed |= strlen(piece) != decoded;
    target->pieces.length = start + decoded;
    api_text_bytes(&target->pieces, "", 1);
}

static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value) {
    (void)kind;
    http_target *target = context;
    if (!*name && !value)
        return MHD_YES;
    add_piece(target, name, strlen(name));
    add_piece(target, value ? value : "", value ? strlen(value) : 0);
    target->parameters++;
    return MHD_YES;
}

static const char *next_piece(const char *piece) {
    return piece + strlen(piece) + 1;
}

static bool matches(const char *pattern, const http_target *target, const char **captures) {
    const char *piece = target->pieces.bytes;
    for (size_t i = 0; i < target->segments; i++, piece = next_piece(piece)) {
        if (*pattern++ != '/')
            return false;
        size_t length = strcspn(pattern, "/");
        if (*pattern == '{')
            *captures++ = piece;
        else if (strlen(piece) != length || memcmp(piece, pattern, length) != 0)
            return false;
        pattern += length;
    }
    return !*pattern || (target->segments == 0 && !pattern[1]);
}

static bool decode(http_exchange *x, const char *path, http_target *target) {
    for (path += strspn(path, "/"); *path; path += strspn(path, "/"), target->segments++) {
        size_t length = strcspn(path, "/");
        add_piece(target, path, length);
        path += length;
    }
    MHD_get_connection_values(x->connection, MHD_GET_ARGUMENT_KIND, add_parameter, target);
    if (target->pieces.failed)
        return api_fail_memory(x->problem);
    return !target->is_malformed ||
           api_fail(x->problem, API_INVALID_REQUEST, "The URL holds a zero byte, %%00.");
}

static bool refuse_path(http_exchange *x, const http_route *routes, const char *path) {
    api_hint hint = {.word = path};
    for (const http_route *route = routes; route->path; route++)
        api_hint_offer(&hint, route->path);
    return api_fail(x->problem, API_NOT_FOUND,
                    "There is nothing at %.200s.%s%s%s GET /v1/openapi.json lists the routes.",
                    path, hint.best ? " Did you mean " : "", hint.best ? hint.best : "",
                    hint.best ? "?" : "");
}

bool http_find_route(http_exchange *x, const http_route *routes, const char *method,
                     const char *path, http_target *target, char allowed[64]) {
    if (!decode(x, path, target))
        return false;
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    for (const http_route *route = routes; route->path; route++) {
        if (!matches(route->path, target, x->captures))
            continue;
        if (strcmp(route->method, wanted) == 0) {
            x->route = route;
            return true;
        }
        size_t used = strlen(allowed);
        snprintf(allowed + used, 64 - used, "%s%s%s", used ? ", " : "", route->method,
                 strcmp(route->method, "GET") == 0 ? ", HEAD" : "");
    }
    if (!*allowed)
        return refuse_path(x, routes, path);
    return api_fail(x->problem, API_METHOD_NOT_ALLOWED, "%.200s takes %s, not %.20s.", path,
                    allowed, method);
}

static bool check_name(http_exchange *x, const char *name) {
    const char *list = x->route->parameters;
    if (list && strcmp(list, "*") == 0)
        return true;
    char known[16][32];
    api_hint hint = {.word = name};
    for (size_t i = 0; i < 16 && list_next(&list, known[i], sizeof known[i]); i++) {
        if (strcmp(known[i], name) == 0)
            return true;
        api_hint_offer(&hint, known[i]);
    }
    return api_fail(x->problem, API_UNKNOWN_PARAMETER, "Unknown query parameter \"%.60s\".%s", name,
                    hint.count ? api_hint_advice(&hint) : " This route takes none.");
}

bool http_check_query(http_exchange *x, const http_target *target) {
    if (target->parameters > HTTP_MAX_PARAMETERS)
        return api_fail(x->problem, API_INVALID_PARAMETER, "The query may have %d parameters.",
                        HTTP_MAX_PARAMETERS);
    const char *piece = target->pieces.bytes;
    for (size_t i = 0; i < target->segments; i++)
        piece = next_piece(piece);
    for (size_t i = 0; i < target->parameters; i++, piece = next_piece(next_piece(piece))) {
        if (!check_name(x, piece))
            return http_blame(x, piece);
        if (http_query(x, piece))
            return api_fail(x->problem, API_INVALID_PARAMETER,
                            "The query has \"%.60s\" twice. Give it once.", piece) ||
                   http_blame(x, piece);
        x->parameters[x->parameter_count++] = (import_option){piece, next_piece(piece)};
    }
    return true;
}
