/* Many clients at once submit, poll, read, cancel and delete each other's jobs. tests/e2e/tsan runs
 * this against a daemon that is built with ThreadSanitizer. */
#include "tests/e2e/e2e.h"

#include <pthread.h>

SERVED_SUITE(crowd);

enum { CLIENTS = 8, STEPS = 120, SHARED = 6 };

static const char *requests[3];
static reply results[2];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char shared[SHARED][40];

static void expect_one_of(reply r, long status) {
    if (r.status != status && r.status != 404 && r.status != 409)
        give_up("got %ld: %s", r.status, r.body);
}

static void check_result(const char *id) {
    reply r = get(d, "/v1/jobs/%s/result?format=npy", id);
    const reply *wanted = &results[r.size == results[1].size];
    expect_one_of(r, 200);
    if (r.status == 200 && (r.size != wanted->size || memcmp(r.body, wanted->body, r.size) != 0))
        give_up("the result of %s is wrong", id);
}

static void step(uint64_t *seed) {
    char *place = shared[(size_t)(SHARED * next_random(seed))];
    pthread_mutex_lock(&lock);
    const char *id = text_of("%s", *place ? place : "none");
    pthread_mutex_unlock(&lock);
    double choice = next_random(seed);
    if (choice < 0.25) {
        const char *request = requests[choice < 0.02 ? 2 : choice < 0.07];
        const char *fresh = submit(d, request);
        pthread_mutex_lock(&lock);
        api_copy(place, sizeof *shared, fresh);
        pthread_mutex_unlock(&lock);
    } else if (choice < 0.55) {
        expect_one_of(get(d, "/v1/jobs/%s?wait=0.01", id), 200);
    } else if (choice < 0.7) {
        check_result(id);
    } else if (choice < 0.8) {
        expect_one_of(get(d, choice < 0.75 ? "/v1/jobs/%s/points/1" : "/v1/jobs/%s/request", id),
                      200);
    } else if (choice < 0.85) {
        expect(get(d, choice < 0.82 ? "/metrics" : "/v1/jobs?limit=5"), 200);
    } else if (choice < 0.93) {
        expect_one_of(post(d, text_of("/v1/jobs/%s/cancel", id), ""), 200);
    } else {
        expect_one_of(delete_at(d, text_of("/v1/jobs/%s", id)), 204);
    }
}

static void *act(void *seed) {
    for (int i = 0; i < STEPS; i++) {
        step(seed);
        forget_all();
    }
    hang_up();
    return NULL;
}

static void *submit_twin(void *id) {
    reply r =
        call(d, (call_options){"POST", "/v1/jobs", requests[0], .headers = {"Idempotency-Key: 1"}});
    api_copy(id, sizeof *shared, text_at(expect(r, 202).json, "/id"));
    hang_up();
    forget_all();
    return NULL;
}

static void run_threads(void *(*work)(void *), void *contexts, size_t size, size_t count) {
    pthread_t threads[CLIENTS];
    for (size_t i = 0; i < count; i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, work, (char *)contexts + i * size), 0);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

Test(crowd, leaves_nothing_behind) {
    requests[0] = json_of(SMALL_JOB);
    requests[1] = model_job(upload_model(d, 1500), 4, "");
    requests[2] = endless_job(d);
    for (size_t i = 0; i < 2; i++)
        results[i] = result_file(text_at(run_job(d, requests[i]), "/id"));
    uint64_t seeds[CLIENTS] = {1, 2, 3, 4, 5, 6, 7, 8};
    run_threads(act, seeds, sizeof *seeds, CLIENTS);
    json_t *jobs = json_at(get(d, "/v1/jobs?limit=1000").json, "/jobs"), *job;
    size_t i;
    json_array_foreach(jobs, i, job) {
        cr_assert_null(json_at(job, "/error"));
        expect(delete_at(d, text_at(job, "/links/self")), 204);
    }
    await_metric("chunks_in_hand", 0, 0);
    await_metric("jobs{status=\"running\"}", 0, 0);
    cr_assert(metric("jobs{status=\"queued\"}") == 0 && metric("store_failures_total") == 0);
    daemon_stop(d);
    cr_assert_eq(tree_bytes(daemon_path(d, "data/results")), 0);
}

Test(crowd, one_key_at_once_makes_one_job) {
    requests[0] = json_of(SMALL_JOB);
    run_threads(submit_twin, shared, sizeof *shared, SHARED);
    for (size_t i = 1; i < SHARED; i++)
        cr_assert_str_eq(shared[i], shared[0]);
    cr_assert_eq(json_array_size(json_at(get(d, "/v1/jobs").json, "/jobs")), 1);
}
