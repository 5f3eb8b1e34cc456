/* Calls the daemon through libcurl. Every call may be repeated, so a failed one simply is. */
#include "server/cluster/worker/link.h"

#include "server/base/clock.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { SILENCE_SECONDS = 15 };

static size_t keep(char *bytes, size_t size, size_t count, void *context) {
    api_text *reply = context;
    api_text_bytes(reply, bytes, size * count);
    return reply->failed ? 0 : size * count;
}

static bool is_stopped(const daemon_link *link) {
    return link->watch.stop && link->watch.stop(link->watch.context);
}

static int watch(void *link, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                 curl_off_t sent) {
    (void)to_get;
    (void)got;
    (void)to_send;
    (void)sent;
    return is_stopped(link);
}

bool link_open(daemon_link *link, const options *settings, const char *token,
               api_problem *problem) {
    link->url = settings->url;
    link->headers = curl_slist_append(NULL, "Expect:"); /* Saves a round trip. */
    CURL *curl = link->curl = curl_easy_init();
    if (!curl || !link->headers ||
        (token && curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, token)) ||
        (settings->url_ca && curl_easy_setopt(curl, CURLOPT_CAINFO, settings->url_ca)))
        return api_fail(problem, API_INTERNAL, "Could not start libcurl.");
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, link->headers);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)SILENCE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(curl, CURLOPT_BUFFERSIZE, 256L << 10);
    curl_easy_setopt(curl, CURLOPT_UPLOAD_BUFFERSIZE, 256L << 10);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, link->error);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, keep);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &link->reply);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, watch);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, link);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return true;
}

void link_close(daemon_link *link) {
    curl_easy_cleanup(link->curl);
    curl_slist_free_all(link->headers);
    api_text_free(&link->reply);
}

static bool read_refusal(const daemon_link *link, long status, api_problem *problem) {
    json_t *json = json_loadb(link->reply.bytes, link->reply.length, 0, NULL);
    const char *code, *detail;
    if (json_unpack(json, "{s:s,s:s}", "code", &code, "detail", &detail) == 0) {
        api_describe(problem, API_INTERNAL, "The daemon refused: %s", detail);
        api_copy(problem->code, sizeof problem->code, code);
        problem->status = (int)status;
    } else {
        api_describe(problem, status >= 500 ? API_BUSY : API_INVALID_VALUE,
                     "What answers at url gave the status %ld, and is not fatigued.", status);
    }
    json_decref(json);
    return false;
}

static bool try_once(daemon_link *link, api_problem *problem) {
    long status = 0;
    if (link->reply.failed)
        api_text_free(&link->reply);
    link->reply.length = 0;
    CURLcode code = curl_easy_perform(link->curl);
    if (code != CURLE_OK) {
        bool is_untrusted =
            code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE;
        return api_fail(problem, is_untrusted ? API_FORBIDDEN : API_BUSY,
                        "Could not reach the daemon: %s.%s",
                        is_untrusted ? link->error : curl_easy_strerror(code),
                        is_untrusted ? " url-ca names a certificate to trust." : "");
    }
    curl_easy_getinfo(link->curl, CURLINFO_RESPONSE_CODE, &status);
    return status / 100 == 2 || read_refusal(link, status, problem);
}

bool link_call(daemon_link *link, const void *body, size_t size, api_problem *problem,
               const char *path, ...) {
    char url[4096];
    int length = (int)strnlen(link->url, sizeof url / 2);
    length = snprintf(url, sizeof url, "%.*s", length - (link->url[length - 1] == '/'), link->url);
    va_list arguments;
    va_start(arguments, path);
    vsnprintf(url + length, sizeof url - (size_t)length, path, arguments);
    va_end(arguments);
    if (curl_easy_setopt(link->curl, CURLOPT_URL, url) != CURLE_OK)
        return api_fail(problem, API_NO_MEMORY, "The worker is out of memory.");
    curl_easy_setopt(link->curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)size);
    curl_easy_setopt(link->curl, CURLOPT_POSTFIELDS, body);
    if (!body)
        curl_easy_setopt(link->curl, CURLOPT_HTTPGET, 1L);
    double deadline = clock_seconds() + link->patience, pause = 0.01;
    while (!try_once(link, problem)) {
        if (problem->status != 503 || is_stopped(link) || clock_seconds() + pause > deadline)
            return false;
        clock_sleep(pause);
        pause = fmin(2 * pause, 0.5);
    }
    return true;
}

uint64_t link_header_number(const daemon_link *link, const char *name) {
    struct curl_header *header;
    return curl_easy_header(link->curl, name, 0, CURLH_HEADER, -1, &header) == CURLHE_OK
               ? strtoull(header->value, NULL, 10)
               : 0;
}
