/* Turns an uploaded file into a dataset file, and says what was understood.
 *
 * Parsers run in a child process, which is this same program started again, so that their crash
 * or their appetite cannot harm the caller. The program's main must therefore begin with
 *
 *     if (import_is_child(argc, argv))
 *         return import_child_main(argc, argv);
 */
#ifndef FORMATS_IMPORT_H
#define FORMATS_IMPORT_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    const char *value;
} import_option;

/* A zero means the default. */
typedef struct {
    uint64_t max_bytes;    /* 16 GiB. Of the file once it is expanded. */
    uint64_t max_points;   /* 1e8 */
    uint64_t max_instants; /* 1e8 */
    uint64_t sort_bytes;   /* 32 MiB. How much is put in order in memory at once. */
} import_limits;

typedef struct {
    const char *source; /* The upload. It is left as it is. */
    const char *target; /* Created and synced, or removed on failure. Scratch files go beside it. */
    const import_option *options;
    size_t option_count;
    import_limits limits;
    bool (*stop)(void *context); /* May be NULL. Asked ten times a second; true ends the import. */
    void *context;
    const char *program; /* The program to start. NULL for the running one. */
} import_request;

typedef struct {
    const char *code; /* Such as "invalid_file" or "unknown_parameter". A constant. */
    int status;       /* The HTTP status that fits: 413, 422, 500, 503 or 507. */
    char detail[640]; /* The cause, the place and how to mend it. UTF-8. */
    uint64_t line;    /* From 1; 0 where no line is to blame. */
    char point[256];  /* The id of the node or point to blame; may be empty. */
    char option[32];  /* The option that is wrong, or that would settle it; may be empty. */
} import_error;

/* Checks the options' names and values, so that a mistake is refused before the upload. */
bool import_check_options(const import_option *options, size_t count, import_error *error);

/* Blocks until done. Gives {format, points, steps, fields, groups, columns, ...}, which the caller
 * releases and docs/files.md describes, or NULL and an error. Safe from any thread. */
json_t *import_file(const import_request *request, import_error *error);
/* The same with no isolation and no `stop`: what the child runs. */
json_t *import_in_process(const import_request *request, import_error *error);

bool import_is_child(int argc, char **argv);
int import_child_main(int argc, char **argv);

/* The reader options, for describing the API. */
typedef struct {
    const char *name;
    const char *choices; /* Separated by "|"; NULL for free text. */
    const char *description;
} import_option_info;

/* NULL past the last. */
const import_option_info *import_option_at(size_t index);

#endif
