/* With no --nats there is no cluster, and a build without libnats says so. */
#include "tests/e2e/e2e.h"

BARE_SUITE(alone);

Test(alone, a_daemon_with_no_nats_takes_no_workers) {
    const char *output;
    daemon_start(d, "");
    cr_assert_null(strstr(get(d, "/metrics").body, "remote"));
    expect_problem(post(d, "/v1/worker?engine=1&name=a&threads=1", ""), 404, "not_found", NULL,
                   "--nats");
    cr_assert_eq(daemon_run(d, "worker", &output), 1);
    expect_in(output, "--url DAEMON");
}

Test(alone, a_wrong_address_is_refused_without_being_quoted) {
    const char *output;
    cr_assert_eq(daemon_run(d, "--nats http://user:secret@127.0.0.1:x", &output), 1);
    cr_assert_null(strstr(output, "secret"));
#ifdef HAVE_NATS
    expect_in(output, "such as nats://");
#else
    expect_in(output, "built without NATS");
#endif
}
