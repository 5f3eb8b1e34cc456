/* The work queue: a JetStream stream in memory, with one consumer that all workers pull from.
 * JetStream does the leases and the redelivery. Only queue.c knows libnats.
 *
 * A link is one connection, for one thread. It does not mend itself: after any failure its owner
 * connects again, so there is one way back from every kind of trouble. */
#ifndef SERVER_CLUSTER_QUEUE_H
#define SERVER_CLUSTER_QUEUE_H

#include "server/cluster/protocol.h"
#include "server/options.h"

typedef struct queue_link queue_link;

/* Checks the settings and reads their files, but does not connect. */
queue_link *queue_new(const options *settings, api_problem *problem);
void queue_free(queue_link *queue);
/* Waits for the connections' threads to end, once the last link is freed. */
void queue_finish(void);

/* ---- For the daemon ---- */

/* Connects, and makes the stream anew, empty. */
bool queue_create(queue_link *queue, const char *stream, double redelivery_seconds,
                  api_problem *problem);
/* Removes the stream, if it can. */
void queue_destroy(queue_link *queue);
/* Sets the chunk's `message`. */
bool queue_publish(queue_link *queue, cluster_chunk *chunk, api_problem *problem);
bool queue_withdraw(queue_link *queue, uint64_t message, api_problem *problem);
/* Fails unless the stream and its consumer are there. No message before `oldest` is. */
bool queue_inspect(queue_link *queue, uint64_t *oldest, api_problem *problem);

/* ---- For a worker ---- */

/* Connects. Fails with API_UNAUTHORIZED where the credentials or a certificate are refused. */
bool queue_join(queue_link *queue, const char *stream, api_problem *problem);
/* Waits a moment for a chunk. Its count is 0 if none came; else the link now holds it. */
bool queue_take(queue_link *queue, cluster_chunk *chunk, api_problem *problem);
/* Says that the work goes on. Any thread may, while the link holds a chunk. */
void queue_extend(queue_link *queue);
/* A chunk that is held ends in one of these. The second has it delivered again after a while. */
void queue_acknowledge(queue_link *queue);
void queue_release(queue_link *queue, double seconds);

#endif
