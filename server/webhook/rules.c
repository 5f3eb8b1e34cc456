/* Which webhooks are taken, whom they may call, and how often. */
#include "server/webhook/webhook.h"

#include <curl/curl.h>
#include <math.h>
#include <string.h>

bool webhook_may_call(const ip_address *address, const char *allowed) {
    return address_is_public(address) || address_is_listed(address, allowed);
}

double webhook_retry_seconds(int attempts) {
    enum { MAX_ATTEMPTS = 20, LONGEST_WAIT = 3600 };
    return attempts < MAX_ATTEMPTS ? fmin(LONGEST_WAIT, ldexp(1, attempts - 1)) : 0;
}

static bool may_call_host(const char *host, const char *allowed) {
    ip_address address;
    if (strcasecmp(host, "localhost") == 0)
        return may_call_host("127.0.0.1", allowed) || may_call_host("::1", allowed);
    return !address_parse(host, &address) || webhook_may_call(&address, allowed);
}

static bool check_url(const char *text, const api_path *path, const char *allowed,
                      api_problem *problem) {
    CURLU *url = curl_url();
    char *scheme = NULL, *host = NULL, *user = NULL;
    bool ok = url && curl_url_set(url, CURLUPART_URL, text, 0) == CURLUE_OK &&
              curl_url_get(url, CURLUPART_SCHEME, &scheme, 0) == CURLUE_OK &&
              curl_url_get(url, CURLUPART_HOST, &host, 0) == CURLUE_OK &&
              list_has("http https", scheme);
    if (!ok)
        ok = api_fail_at(problem, path, API_INVALID_VALUE,
                         "A webhook needs a URL that starts with http:// or https://.");
    else if (curl_url_get(url, CURLUPART_USER, &user, 0) == CURLUE_OK)
        ok = api_fail_at(problem, path, API_INVALID_VALUE,
                         "The URL is shown on the job, so it may hold no user or password. Give a "
                         "secret, and check the signature.");
    else if (!may_call_host(host, allowed))
        ok = api_fail_at(problem, path, API_INVALID_VALUE,
                         "%s is a loopback, private or link-local address. The operator can list "
                         "it in webhook-allow.",
                         host);
    curl_free(scheme);
    curl_free(host);
    curl_free(user);
    curl_url_cleanup(url);
    return ok;
}

bool webhook_check(const json_t *webhook, const char *allowed, api_problem *problem) {
    static const char *const keys[] = {"url", "secret", NULL};
    const api_path *path = API_KEY(API_ROOT, "webhook");
    const json_t *url = json_object_get(webhook, "url");
    const json_t *secret = json_object_get(webhook, "secret");
    return api_expect_object(webhook, path, keys, problem) &&
           api_expect_text(url, API_KEY(path, "url"), STORE_MAX_URL, problem) &&
           check_url(json_string_value(url), API_KEY(path, "url"), allowed, problem) &&
           (!secret || api_expect_text(secret, API_KEY(path, "secret"), STORE_MAX_SECRET, problem));
}
