/* A worker's HTTP connection to its daemon, for one thread. */
#ifndef SERVER_WORKER_LINK_H
#define SERVER_WORKER_LINK_H

#include "api/job/job.h"
#include "server/options.h"

#include <curl/curl.h>

typedef struct {
    double patience; /* How long to try again while the daemon is down or busy. */
    api_watch watch; /* Ends a call early. */
    api_text reply;  /* Of the last call. */

    const char *url;
    CURL *curl;
    struct curl_slist *headers;
    char error[CURL_ERROR_SIZE];
} daemon_link;

/* Starts from {0}, and stays in its place. The caller closes it whatever happens. */
bool link_open(daemon_link *link, const options *settings, const char *token, api_problem *problem);
void link_close(daemon_link *link);

/* Posts the body, or gets where it is NULL. A refusal keeps the daemon's status, code and words.
 * No answer is API_BUSY, and a certificate that cannot be trusted is API_FORBIDDEN. */
__attribute__((format(printf, 5, 6))) bool link_call(daemon_link *link, const void *body,
                                                     size_t size, api_problem *problem,
                                                     const char *path, ...);
/* Of the last reply; 0 where it has none. */
uint64_t link_header_number(const daemon_link *link, const char *name);

#endif
