/* Small requests: how soon they are answered, how many a second, and whether memory stays flat. */
#include "tests/bench_daemon/bench.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void time_small_jobs(const test_daemon *d, const char *when, double most) {
    enum { JOBS = 500 };
    double times[JOBS];
    const char *job = json_of(SMALL_JOB);
    for (size_t i = 0; i < JOBS; i++) {
        clock_sleep(0.003); /* So that the daemon's threads have gone back to sleep. */
        double began = clock_seconds();
        run_for_points(d, job);
        times[i] = 1e3 * (clock_seconds() - began);
    }
    qsort(times, JOBS, sizeof *times, compare);
    report(text_of("%s, median", when), times[JOBS / 2], "ms", NAN, NAN);
    report(text_of("%s, 95th percentile", when), times[JOBS * 95 / 100], "ms", NAN, most);
    report(text_of("%s, slowest of %d", when, JOBS), times[JOBS - 1], "ms", NAN, NAN);
}

void bench_latency(test_daemon *d) {
    daemon_start(d, "--workers auto");
    time_small_jobs(d, "idle", 5);
    const char *id = submit(d, model_job(upload_model(d, 300000), 2000, ",'search':'thorough'"));
    await_number(d, id, "/progress/done", 1);
    time_small_jobs(d, "beside a job that fills the pool", 250);
    if (strcmp(text_at(get(d, "/v1/jobs/%s", id).json, "/status"), "running") != 0)
        give_up("the large job ended too soon");
}

/* One thread with plain sockets, so that the client takes little of the machine. */
void bench_polls(test_daemon *d) {
    enum { CONNECTIONS = 64, SECONDS = 3 };
    daemon_start(d, "");
    const char *request = text_of("GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n",
                                  text_at(run_job(d, json_of(SMALL_JOB)), "/links/self"));
    struct pollfd links[CONNECTIONS];
    for (size_t i = 0; i < CONNECTIONS; i++) {
        links[i] = (struct pollfd){.fd = raw_connect(d), .events = POLLIN};
        raw_send(links[i].fd, request);
    }
    size_t replies = 0;
    double began = clock_seconds(), cpu = daemon_cpu_seconds(d);
    while (clock_seconds() < began + SECONDS && poll(links, CONNECTIONS, 10000) > 0) {
        for (size_t i = 0; i < CONNECTIONS; i++) {
            char bytes[8192];
            ssize_t count = links[i].revents ? recv(links[i].fd, bytes, sizeof bytes, 0) : 0;
            if (links[i].revents && (count <= 0 || (*bytes == 'H' && bytes[9] != '2')))
                give_up("a poll failed");
            if (count >= 2 && memcmp(bytes + count - 2, "}\n", 2) == 0) {
                replies++;
                raw_send(links[i].fd, request);
            }
        }
    }
    report("replies", (double)replies / (clock_seconds() - began), "/s", 10000, NAN);
    report("the daemon's CPU time for each", 1e6 * (daemon_cpu_seconds(d) - cpu) / (double)replies,
           "us", NAN, NAN);
    for (size_t i = 0; i < CONNECTIONS; i++)
        close(links[i].fd);
}

enum { CLIENTS = 4, ROUNDS = 10, JOBS_A_ROUND = 10000 };

static void *submit_many(void *d) {
    for (size_t i = 0; i < JOBS_A_ROUND / CLIENTS; i++) {
        run_job(d, json_of(SMALL_JOB));
        forget_all();
    }
    hang_up();
    return NULL;
}

void bench_flat(test_daemon *d) {
    daemon_start(d, "");
    double began = clock_seconds(), first = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        pthread_t clients[CLIENTS];
        for (size_t i = 0; i < CLIENTS; i++)
            if (pthread_create(&clients[i], NULL, submit_many, d) != 0)
                give_up("cannot start a thread");
        for (size_t i = 0; i < CLIENTS; i++)
            pthread_join(clients[i], NULL);
        first = round ? first : daemon_memory(d, "VmRSS");
    }
    report("jobs", ROUNDS * JOBS_A_ROUND / (clock_seconds() - began), "/s", NAN, NAN);
    report("the daemon's CPU time for each", 1e6 * daemon_cpu_seconds(d) / (ROUNDS * JOBS_A_ROUND),
           "us", NAN, NAN);
    report("memory after the first 10000", first / 1e6, "MB", NAN, NAN);
    report("its growth over the other 90000", (daemon_memory(d, "VmRSS") - first) / 1e6, "MB", NAN,
           4);
}
