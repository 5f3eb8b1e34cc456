/* The rules about addresses, as functions. Nothing here opens a socket. */
#include "server/http/access.h"
#include "server/webhook/webhook.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <string.h>

TestSuite(rules, .fini = forget_all, .timeout = TEST_SECONDS);

static void expect_verdict(const char *addresses, const char *allowed, bool verdict) {
    char word[64];
    ip_address address;
    while (list_next(&addresses, word, sizeof word)) {
        cr_assert(address_parse(word, &address), "%s", word);
        cr_expect_eq(webhook_may_call(&address, allowed), verdict, "%s", word);
    }
}

Test(rules, webhooks_call_public_addresses_and_listed_ones) {
    expect_verdict("127.0.0.1 127.255.255.255 0.0.0.0 10.0.0.0 10.255.255.255 172.16.0.0 "
                   "172.31.255.255 192.168.1.1 169.254.0.1 100.64.0.1 224.0.0.1 255.255.255.255 "
                   ":: ::1 fe80::1 fc00::1 fd12::1 ff02::1 ::ffff:127.0.0.1 ::ffff:10.0.0.1 "
                   "::10.0.0.1 64:ff9b::10.0.0.1 2002:a00:1::1",
                   NULL, false);
    expect_verdict("9.255.255.255 11.0.0.0 172.15.255.255 172.32.0.0 169.253.255.255 100.128.0.0 "
                   "2a00::1 ::ffff:11.0.0.0 64:ff9b::11.0.0.0",
                   NULL, true);
    expect_verdict("10.2.0.0 10.3.255.255 127.0.0.1 ::ffff:10.2.0.1 fd12::9",
                   "10.2.0.0/15,127.0.0.1 fd12::/16", true);
    expect_verdict("10.1.255.255 10.4.0.0 127.0.0.2 ::1 fd13::9", "10.2.0.0/15,127.0.0.1 fd12::/16",
                   false);
}

Test(rules, a_webhook_is_checked_before_its_job_is_taken) {
    static const char *const wrong[][2] = {
        {"{'url':'ftp://hooks.example/a'}", "/webhook/url"},
        {"{'url':'file:///a'}", "/webhook/url"},
        {"{'url':'hooks.example/a'}", "/webhook/url"},
        {"{'url':'http://a:b@hooks.example/'}", "/webhook/url"},
        {"{'url':'http://hooks.example/\\r\\nA: b'}", "/webhook/url"},
        {"{'url':'http://LocalHost/'}", "/webhook/url"},
        {"{'url':'http://2130706433/'}", "/webhook/url"},
        {"{'url':'http://[::1]:80/'}", "/webhook/url"},
        {"{'secret':'s'}", "/webhook/url"},
        {"{'url':'https://hooks.example/','secret':1}", "/webhook/secret"},
        {"{'url':'https://hooks.example/','secrt':'s'}", "/webhook/secrt"}};
    api_problem problem;
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect(!webhook_check(parsed(json_of("%s", wrong[i][0])), NULL, &problem) &&
                      strcmp(problem.pointer, wrong[i][1]) == 0,
                  "%s", wrong[i][0]);
    cr_expect(
        webhook_check(parsed(json_of("{'url':'HTTPS://hooks.example/a?b'}")), NULL, &problem));
}

Test(rules, retries_back_off_and_end) {
    cr_assert(webhook_retry_seconds(1) == 1 && webhook_retry_seconds(4) == 8);
    cr_assert(webhook_retry_seconds(19) == 3600 && webhook_retry_seconds(20) == 0);
}

/* RFC 4231, test case 2. */
Test(rules, signatures_are_hmac_sha256) {
    char signature[DIGEST_SIZE];
    cr_assert(crypto_sign("Jefe", "what do ya want for nothing?", 28, signature));
    cr_assert_str_eq(signature, "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843");
}

Test(rules, a_network_is_served_only_with_tokens_or_on_purpose) {
    options settings = {.listen = "0.0.0.0:8080"};
    api_problem problem;
    cr_assert_null(access_new(&settings, false, &problem));
    cr_assert(strstr(problem.detail, "--allow-anonymous"));
    settings.allow_anonymous = true;
    access_rules *rules = access_new(&settings, false, &problem);
    cr_assert(access_check_site(rules, &(access_headers){.host = "192.0.2.1:8080"}, &problem));
    cr_assert_not(access_check_site(rules, &(access_headers){.host = "page.test"}, &problem));
    access_free(rules);
}

Test(rules, a_wrong_tokens_file_is_refused_without_quoting_it) {
    static const char *const wrong[][2] = {
        {"# nothing\n", "no tokens"},
        {"\na s3cret\n", "line 2"},
        {"a s3cret write\n", "read, write or worker"},
        {"a read s3cret-s3cret-s3cret\nb write s3cret-s3cret-s3cret", "same token"}};
    char folder[PATH_MAX];
    make_scratch(folder);
    options settings = {.tokens = text_of("%s/tokens", folder)};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        api_problem problem;
        write_file(settings.tokens, wrong[i][0], strlen(wrong[i][0]));
        cr_expect(!access_new(&settings, true, &problem) && strstr(problem.detail, wrong[i][1]) &&
                      !strstr(problem.detail, "s3cret"),
                  "%s", problem.detail);
    }
    remove_tree(folder);
}
