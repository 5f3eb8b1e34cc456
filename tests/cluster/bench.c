/* A remote worker beside a local one, and what each of its chunks costs the daemon. Everything is
 * on loopback, so this leaves out the network. The daemon's time includes what it spends on the job
 * as a whole, so the estimate errs low. Exits with 1 if the target is missed. */
#include "server/base/clock.h"
#include "tests/cluster/rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3, TARGET_PERCENT = 80 };

/* Of one job. Times are in seconds, and all but `wall` are CPU time. */
typedef struct {
    double wall, daemon, worker, nats;
    double chunks, sent_bytes;
} cost;

static double read_metric(const test_daemon *d, const char *name) {
    const char *line = strstr(get(d, "/metrics").body, text_of("\nfatigued_remote_%s ", name));
    return line ? strtod(strchr(line, ' '), NULL) : 0;
}

static cost spent_since(const cluster_rig *rig, cost start) {
    bool is_remote = rig->workers[0].pid;
    return (cost){clock_seconds() - start.wall,
                  cpu_seconds_of(rig->daemon) - start.daemon,
                  is_remote ? cpu_seconds_of(&rig->workers[0]) - start.worker : 0,
                  is_remote ? cpu_seconds_of(&rig->nats) - start.nats : 0,
                  read_metric(rig->daemon, "chunks_total{outcome=\"stored\"}") - start.chunks,
                  read_metric(rig->daemon, "sent_bytes_total") - start.sent_bytes};
}

static cost quickest_run(const cluster_rig *rig, const char *job) {
    cost best = {.wall = INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        cost start = spent_since(rig, (cost){0});
        run_job(rig->daemon, job);
        cost spent = spent_since(rig, start);
        if (spent.wall < best.wall)
            best = spent;
    }
    return best;
}

static void print(const char *what, double value, const char *unit) {
    printf("  %-46s %10.*f %s\n", what, value < 100 ? 2 : 0, value, unit);
}

static bool compare(cluster_rig *rig, const char *about, const char *job) {
    printf("remote worker: %s\n", about);
    fflush(stdout);
    daemon_start(rig->daemon, "--workers 1");
    cost local = quickest_run(rig, job);
    daemon_stop(rig->daemon);
    rig_start_daemon(rig, "");
    rig_start_worker(rig, 0, NULL, "");
    await_log(&rig->workers[0], "\"ready\"");
    cost remote = quickest_run(rig, job);
    daemon_stop(&rig->workers[0]);
    daemon_stop(rig->daemon);

    double percent = 100 * local.wall / remote.wall, each = 1e3 / remote.chunks;
    print("one local thread, submit to end", local.wall, "s");
    print("one remote thread, submit to end", remote.wall, "s");
    print("the remote's speed, of the local's", percent,
          text_of("%%      target >= %d%s", TARGET_PERCENT,
                  percent >= TARGET_PERCENT ? "" : "  MISSED"));
    print("the same by their CPU time", 100 * local.daemon / remote.worker, "%");
    print("a chunk: the worker's CPU time", each * remote.worker, "ms");
    print("a chunk: the daemon's CPU time", each * remote.daemon, "ms");
    print("a chunk: the CPU time of NATS", each * remote.nats, "ms");
    print("a chunk: dataset bytes sent", 1e-6 * each * remote.sent_bytes, "kB");
    print("estimate: threads that one daemon core feeds", remote.worker / remote.daemon, "");
    return percent >= TARGET_PERCENT;
}

int main(void) {
    test_daemon daemon = {.skips_contract = true};
    cluster_rig rig;
    rig_prepare(&rig, &daemon);
    rig_start_nats(&rig, "");
    daemon_start(&daemon, "");
    const char *road = road_job(upload_model(&daemon, 3000), 2000, "");
    const char *cycle = model_job(upload_model(&daemon, 200000), 64, "");
    daemon_stop(&daemon);
    bool is_met = compare(&rig, "3000 points, three channels, 2000 instants, variable", road);
    is_met &= compare(&rig, "200000 points, three channels, 64 instants, periodic", cycle);
    rig_finish(&rig);
    return !is_met;
}
