/* The workers that have checked in. Their threads set how many chunks are out, and /metrics shows
 * them. No lease depends on this: that is JetStream's affair. */
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/base/metrics.h"
#include "server/cluster/parts.h"

#include <inttypes.h>
#include <string.h>

bool cluster_expect_engine(const work_cluster *cluster, const char *engine, const char *simd,
                           api_problem *problem) {
    const char *own = ftg_simd_name(cluster->settings->engine.simd);
    return engine_expect(cluster->engine, engine, problem) &&
           (!simd || strcmp(simd, own) == 0 ||
            api_fail(problem, API_WRONG_ENGINE, "The daemon computes with %s, not %.20s.", own,
                     simd));
}

static void forget(work_cluster *cluster, roster_entry *worker) {
    cluster->threads -= worker->threads;
    *worker = cluster->workers[--cluster->worker_count];
}

size_t roster_expire(work_cluster *cluster) {
    double limit = clock_seconds() - cluster->settings->redelivery_seconds;
    for (;;) {
        roster_entry lost = {0};
        pthread_mutex_lock(&cluster->lock);
        for (size_t i = 0; !lost.threads && i < cluster->worker_count; i++) {
            if (cluster->workers[i].seen < limit) {
                lost = cluster->workers[i];
                forget(cluster, &cluster->workers[i]);
            }
        }
        size_t threads = cluster->threads;
        pthread_mutex_unlock(&cluster->lock);
        if (!lost.threads)
            return threads;
        log_message("warning", "The worker %s has gone silent.", lost.name);
    }
}

static bool enrol(work_cluster *cluster, const char *name, size_t threads) {
    for (size_t i = 0; i < cluster->worker_count; i++)
        if (strcmp(cluster->workers[i].name, name) == 0)
            forget(cluster, &cluster->workers[i]);
    if (threads == 0 || cluster->worker_count == CLUSTER_MOST_WORKERS)
        return threads == 0;
    roster_entry *worker = &cluster->workers[cluster->worker_count++];
    *worker = (roster_entry){.threads = threads, .seen = clock_seconds()};
    api_copy(worker->name, sizeof worker->name, name);
    cluster->threads += threads;
    pthread_cond_signal(&cluster->changed);
    return true;
}

bool cluster_check_in(work_cluster *cluster, const char *name, size_t threads, api_text *text,
                      api_problem *problem) {
    if (strlen(name) >= CLUSTER_NAME_SIZE || name[strspn(name, CLUSTER_NAME_LETTERS)])
        return api_fail(
            problem, API_INVALID_PARAMETER,
            "A worker's name is up to %d letters, digits and signs of -_.:", CLUSTER_NAME_SIZE - 1);
    api_text_add(text, "{");
    api_text_string_member(text, "stream", cluster->stream);
    api_text_string_member(text, "simd", ftg_simd_name(cluster->settings->engine.simd));
    api_text_number_member(text, "redelivery_seconds", cluster->settings->redelivery_seconds);
    api_text_add(text, ",\"jobs\":[");
    pthread_mutex_lock(&cluster->lock);
    bool has_room = enrol(cluster, name, threads);
    ledger_write_jobs(cluster, text);
    pthread_mutex_unlock(&cluster->lock);
    api_text_add(text, "]}");
    return has_room || api_fail(problem, API_BUSY, "The daemon has %d workers, which is the limit.",
                                CLUSTER_MOST_WORKERS);
}

void cluster_count_sent(work_cluster *cluster, size_t dataset_bytes) {
    cluster->sent_bytes += dataset_bytes;
}

void cluster_write_metrics(work_cluster *cluster, api_text *text) {
    static const char *const outcomes[CHUNK_ENDS] = {"stored", "surplus", "refused", "failed"};
    if (!cluster)
        return;
    metrics_write_gauge(text, "nats_connected", "", "1 while the work queue is in order.",
                        cluster->is_connected);
    pthread_mutex_lock(&cluster->lock);
    metrics_write_gauge(text, "remote_workers", "", "Worker processes that can take chunks.",
                        (double)cluster->worker_count);
    for (size_t i = 0; i < cluster->worker_count; i++) {
        char labels[CLUSTER_NAME_SIZE + 16];
        snprintf(labels, sizeof labels, "{worker=\"%s\"}", cluster->workers[i].name);
        metrics_write_gauge(text, "remote_threads", labels, i ? NULL : "The threads of each.",
                            (double)cluster->workers[i].threads);
    }
    metrics_write_gauge(text, "remote_chunks_out", "", "Chunks in the queue or with a worker.",
                        (double)cluster->out_count);
    pthread_mutex_unlock(&cluster->lock);
    api_text_format(text,
                    "# HELP fatigued_remote_sent_bytes_total Bytes of datasets sent to workers.\n"
                    "# TYPE fatigued_remote_sent_bytes_total counter\n"
                    "fatigued_remote_sent_bytes_total %" PRIu64 "\n",
                    (uint64_t)cluster->sent_bytes);
    api_text_add(text, "# HELP fatigued_remote_chunks_total Chunks that workers reported on.\n"
                       "# TYPE fatigued_remote_chunks_total counter\n");
    for (chunk_end end = 0; end < CHUNK_ENDS; end++)
        api_text_format(text, "fatigued_remote_chunks_total{outcome=\"%s\"} %" PRIu64 "\n",
                        outcomes[end], (uint64_t)cluster->ends[end]);
}
