/* The daemon's side of workers on other machines. To the pool they are one more taker of chunks.
 *
 * A chunk is "out" from when it is published until a worker hands it in. Whatever goes wrong in
 * between, it is given back to the pool, which hands it out again: nothing here is stored. */
#ifndef SERVER_CLUSTER_H
#define SERVER_CLUSTER_H

#include "server/cluster/protocol.h"
#include "server/pool/pool.h"

typedef struct work_cluster work_cluster;

/* NATS need not be up yet. Both arguments must outlive the cluster. */
work_cluster *cluster_start(job_pool *pool, const options *settings, api_problem *problem);
/* Takes back every chunk, and hands out no more. These three accept NULL. */
void cluster_stop(work_cluster *cluster);
void cluster_free(work_cluster *cluster);
void cluster_write_metrics(work_cluster *cluster, api_text *text);

/* ---- For the workers' requests ---- */

/* `simd` is NULL where nothing was computed yet. */
bool cluster_expect_engine(const work_cluster *cluster, const char *engine, const char *simd,
                           api_problem *problem);
/* Notes that a worker lives, and writes {stream, simd, redelivery_seconds, jobs}. */
bool cluster_check_in(work_cluster *cluster, const char *name, size_t threads, api_text *text,
                      api_problem *problem);
/* A worker may read only a job that has chunks out, and its datasets. `dataset` may be NULL. */
bool cluster_expect_out(work_cluster *cluster, const char *job, const char *dataset,
                        api_problem *problem);
/* For /metrics. */
void cluster_count_sent(work_cluster *cluster, size_t dataset_bytes);
/* Checks and delivers a chunk. One that is not out is passed over, which is no fault. */
bool cluster_hand_in(work_cluster *cluster, const char *job, size_t first,
                     const cluster_result *result, size_t size, api_problem *problem);
/* Fails the job if the cause is its own, or if this was the chunk's last delivery. */
void cluster_note_failure(work_cluster *cluster, const cluster_chunk *chunk,
                          const api_problem *cause);

#endif
