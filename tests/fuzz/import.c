/* The target for every reader of uploads. FUZZ_FORMAT names the one to hold it to, or is unset for
 * the unpacking and recognition that come first. An input may start with a line of options, such
 * as "?time=none&id=node". Whatever is accepted must be a sound dataset; whatever is not must be
 * the file's fault, and be explained in valid text. */
#include "api/formats/import.h"
#include "api/formats/dataset.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <unistd.h>

enum { MAX_OPTIONS = 8, MAX_QUERY = 256 };

/* Gives the length of the line. */
static size_t take_options(const uint8_t *data, size_t size, char *query, import_option *options,
                           size_t *count) {
    const uint8_t *end =
        size && *data == '?' ? memchr(data, '\n', size < MAX_QUERY ? size : MAX_QUERY) : NULL;
    if (!end)
        return 0;
    memcpy(query, data + 1, (size_t)(end - data - 1));
    for (char *pair; *count < MAX_OPTIONS && (pair = strsep(&query, "&")); ++*count) {
        options[*count].name = strsep(&pair, "=");
        options[*count].value = pair;
    }
    return (size_t)(end - data + 1);
}

static void check(const import_request *request) {
    import_error error;
    json_t *reply = import_in_process(request, &error);
    if (!reply) {
        reply = json_pack("[s, s, s]", error.detail, error.point, error.option);
        if (error.status >= 500)
            fprintf(stderr, "%s\n", error.detail);
        REQUIRE(reply && *error.detail && error.status < 500 && access(request->target, F_OK) != 0);
    } else {
        dataset_file *dataset = dataset_open(request->target);
        REQUIRE(dataset && pull_everything(dataset));
        dataset_close(dataset);
        unlink(request->target);
    }
    json_decref(reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char query[MAX_QUERY] = "", source[32], target[32];
    import_option options[MAX_OPTIONS] = {{"format", getenv("FUZZ_FORMAT")}};
    size_t count = options->value != NULL, start = take_options(data, size, query, options, &count);
    snprintf(source, sizeof source, "upload-%d", getpid());
    snprintf(target, sizeof target, "dataset-%d", getpid());
    FILE *upload = fopen(source, "w");
    REQUIRE(upload && fwrite(data + start, 1, size - start, upload) == size - start &&
            fclose(upload) == 0);
    check(&(import_request){.source = source,
                            .target = target,
                            .options = options,
                            .option_count = count,
                            .limits = {.max_bytes = 1 << 20, .sort_bytes = size % 2 ? 100 : 0}});
    unlink(source);
    return 0;
}
