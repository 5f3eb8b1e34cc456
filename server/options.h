/* The daemon's settings. Each comes from a flag, else a FATIGUED_* variable, else the config file,
 * else its default. To add one, add a member here and a row to the table in options.c. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "api/problem.h"

#include <stdio.h>

typedef struct {
    /* Texts are NULL where they are not given. */
    char *listen, *data, *config;
    size_t workers;
    ftg_engine engine;

    char *tokens, *allow_hosts, *cors_origins, *tls_certificate, *tls_key, *webhook_allow;
    bool allow_anonymous;

    size_t max_body_bytes, max_buffered_bytes, max_dataset_bytes, max_workspace_bytes;
    size_t max_points, max_queued_jobs, max_connections, min_upload_rate;
    double max_run_seconds, idle_seconds, drain_seconds, retention_days;

    char *nats, *nats_credentials, *nats_ca, *nats_certificate, *nats_key;
    double redelivery_seconds;
    char *url, *url_ca, *token_file; /* A worker's way to its daemon. */

    /* The words that are not options, such as "backup" and its folder. They point into argv. */
    const char *words[2];
    bool wants_help, wants_version;
} options;

/* The caller frees the options whatever happens. */
bool options_read(options *settings, int argc, char **argv, api_problem *problem);
void options_free(options *settings);
void options_print_help(FILE *out);
/* The name of each, for the test that holds the manual against them. NULL past the last. */
const char *options_name_at(size_t index);

/* A whole file of settings, with a zero byte after it. The caller frees it. */
char *options_read_file(const char *path, api_problem *problem);
/* Cuts the next line that is neither blank nor a # comment from such a text, and counts lines. */
char *options_next_line(char **text, size_t *number);

#endif
