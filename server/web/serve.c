/* Serves the dashboard's files, which are compiled in. They hold no data, so they need no token. */
#include "server/base/embedded.h"
#include "server/routes/routes.h"

static const struct {
    const char *ending, *type;
} types[] = {{".html", "text/html; charset=utf-8"},
             {".js", "text/javascript; charset=utf-8"},
             {".css", "text/css; charset=utf-8"},
             {".svg", "image/svg+xml"},
             {".json", HTTP_JSON}};

/* Trusted types make the browser refuse any text that a script would turn into markup. */
static const char policy[] = "default-src 'none'; script-src 'self'; style-src 'self'; "
                             "img-src 'self'; connect-src 'self'; base-uri 'none'; "
                             "form-action 'none'; frame-ancestors 'none'; "
                             "require-trusted-types-for 'script'; trusted-types 'none'";

static bool reply_with_file(http_exchange *x, const char *name) {
    const embedded_file *file = embedded_find(name);
    if (!file)
        return api_fail(x->problem, API_NOT_FOUND, "The dashboard has no such file.");
    const char *type = HTTP_BYTES, *ending = strrchr(name, '.');
    for (size_t i = 0; ending && i < sizeof types / sizeof *types; i++)
        if (strcmp(ending, types[i].ending) == 0)
            type = types[i].type;
    return http_reply_static(x, type, file->bytes, file->size) &&
           http_set_header(x, "Content-Security-Policy", "%s", policy);
}

bool get_dashboard(http_exchange *x) {
    return reply_with_file(x, "server/web/index.html");
}

bool get_dashboard_file(http_exchange *x) {
    char name[256];
    bool is_example = strcmp(x->captures[0], "shaft") == 0;
    snprintf(name, sizeof name, "%s/%.64s/%.64s", is_example ? "docs/examples" : "server/web",
             x->captures[0], x->captures[1]);
    return reply_with_file(x, name);
}
