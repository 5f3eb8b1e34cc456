/* Calls the daemon. Each thread keeps one connection. */
#include "tests/support/openapi.h"
#include "tests/support/support.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 300 };

static _Thread_local CURL *handle;

void hang_up(void) {
    curl_easy_cleanup(handle);
    handle = NULL;
}

static size_t keep(char *bytes, size_t size, size_t count, void *text) {
    api_text_bytes(text, bytes, size * count);
    return size * count;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the type is libcurl's.
static size_t discard(char *bytes, size_t size, size_t count, void *total) {
    (void)bytes;
    *(size_t *)total += size * count;
    return size * count;
}

static void release_list(void *list) {
    curl_slist_free_all(list);
}

static FILE *set_request(const test_daemon *d, const call_options *options) {
    struct curl_slist *headers = curl_slist_append(NULL, "Accept:");
    if (d->token)
        headers = curl_slist_append(headers, text_of("Authorization: Bearer %s", d->token));
    for (size_t i = 0; i < 4 && options->headers[i]; i++)
        headers = curl_slist_append(headers, options->headers[i]);
    curl_easy_setopt(handle, CURLOPT_HTTPHEADER, remember(headers, release_list));
    curl_easy_setopt(handle, CURLOPT_URL, text_of("%s%s", d->url, options->path));
    curl_easy_setopt(handle, CURLOPT_PROXY, "");
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_TIMEOUT, (long)PATIENCE_SECONDS);
    curl_easy_setopt(handle, CURLOPT_CUSTOMREQUEST, options->method);
    if (d->certificate)
        curl_easy_setopt(handle, CURLOPT_CAINFO, d->certificate);
    if (strcmp(options->method, "HEAD") == 0)
        curl_easy_setopt(handle, CURLOPT_NOBODY, 1L);
    if (options->body) {
        size_t size = options->size ? options->size : strlen(options->body);
        curl_easy_setopt(handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)size);
        curl_easy_setopt(handle, CURLOPT_POSTFIELDS, options->body);
    }
    FILE *file = options->file ? fopen(options->file, "rbe") : NULL;
    if (file) {
        curl_easy_setopt(handle, CURLOPT_UPLOAD, 1L);
        curl_easy_setopt(handle, CURLOPT_UPLOAD_BUFFERSIZE, 1L << 19);
        curl_easy_setopt(handle, CURLOPT_READDATA, file);
        curl_easy_setopt(handle, CURLOPT_INFILESIZE_LARGE, (curl_off_t)tree_bytes(options->file));
    }
    return file;
}

static void check_contract(const call_options *options, reply *r) {
    const char *type = header_of(*r, "Content-Type");
    if (strstr(type, "json")) {
        r->json = parsed(r->body);
        if (r->body[r->size - 1] != '\n')
            give_up("%s %s: the reply does not end in a newline", options->method, options->path);
    }
    const char *fault =
        openapi_check_reply(options->method, options->path, r->status, type, r->json);
    if (fault)
        give_up("%s %s gave %ld, against openapi.json: %s", options->method, options->path,
                r->status, fault);
}

reply call(const test_daemon *d, call_options options) {
    if (!handle && !(handle = curl_easy_init()))
        give_up("cannot start libcurl");
    curl_easy_reset(handle);
    api_text body = {0}, headers = {0};
    reply r = {0};
    api_text_add(&body, "");
    api_text_add(&headers, "");
    FILE *file = set_request(d, &options);
    curl_easy_setopt(handle, CURLOPT_HEADERFUNCTION, keep);
    curl_easy_setopt(handle, CURLOPT_HEADERDATA, &headers);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, options.discards ? discard : keep);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, options.discards ? (void *)&r.size : &body);
    if (curl_easy_perform(handle) == CURLE_OK)
        curl_easy_getinfo(handle, CURLINFO_RESPONSE_CODE, &r.status);
    if (file)
        fclose(file);
    r.size += body.length;
    r.body = remember(body.bytes, free);
    r.headers = remember(headers.bytes, free);
    bool has_body = strcmp(options.method, "HEAD") != 0 && strcmp(options.method, "OPTIONS") != 0;
    if (r.status && has_body && !options.discards && d->skips_contract)
        r.json = remember_json(json_loads(r.body, 0, NULL));
    else if (r.status && has_body && !options.discards)
        check_contract(&options, &r);
    return r;
}

reply post(const test_daemon *d, const char *path, const char *body) {
    return call(d, (call_options){.method = "POST", .path = path, .body = body});
}

reply delete_at(const test_daemon *d, const char *path) {
    return call(d, (call_options){.method = "DELETE", .path = path});
}

const char *header_of(reply r, const char *name) {
    const char *line = strcasestr(r.headers, text_of("\n%s: ", name));
    const char *value = line ? line + strlen(name) + 3 : "";
    return text_of("%.*s", (int)strcspn(value, "\r"), value);
}

reply expect(reply r, long status) {
    if (r.status != status)
        give_up("expected %ld, got %ld: %.1500s", status, r.status, r.body);
    return r;
}

void expect_problem(reply r, long status, const char *code, const char *pointer,
                    const char *words) {
    expect(r, status);
    if (strcmp(text_at(r.json, "/code"), code) != 0 ||
        (pointer && strcmp(text_at(r.json, "/pointer"), pointer) != 0) ||
        (words && !strstr(text_at(r.json, "/detail"), words)))
        give_up("expected %s at \"%s\" with \"%s\", got %s", code, pointer ? pointer : "",
                words ? words : "", r.body);
}

int raw_connect(const test_daemon *d) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct timeval patience = {.tv_sec = 30};
    address.sin_port = htons((uint16_t)strtoul(strrchr(d->url, ':') + 1, NULL, 10));
    int link = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (link < 0 || connect(link, (const struct sockaddr *)&address, sizeof address) != 0)
        give_up("cannot connect to %s", d->url);
    setsockopt(link, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return link;
}

void raw_send(int socket, const char *text) {
    send(socket, text, strlen(text), MSG_NOSIGNAL);
}

const char *raw_read(int socket, const char *until) {
    api_text text = {0};
    char block[4096];
    api_text_add(&text, "");
    for (ssize_t count; text.bytes && !(until && strstr(text.bytes, until)) &&
                        (count = recv(socket, block, sizeof block, 0)) > 0;)
        api_text_bytes(&text, block, (size_t)count);
    return remember(text.bytes, free);
}
