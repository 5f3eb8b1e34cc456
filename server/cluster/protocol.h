/* What a daemon and its workers agree on, beside the routes of api/openapi.json. This file is part
 * of the engine's digest, so a change to the protocol that shows here parts old from new.
 *
 * A message is {"job": ID, "first": ROW, "count": ROWS}. A chunk is posted as its api_tally and
 * then its rows, as they lie in memory. */
#ifndef SERVER_CLUSTER_PROTOCOL_H
#define SERVER_CLUSTER_PROTOCOL_H

#include "api/job/tally.h"
#include "api/problem.h"
#include "server/base/crypto.h"

enum {
    CLUSTER_DELIVERIES = 5, /* A chunk that fails so often fails its job. */
    CLUSTER_MOST_READ = 4 << 20,
    CLUSTER_MOST_THREADS = 4096, /* Of one worker. */
    CLUSTER_NAME_SIZE = 96       /* Of a worker or a stream. */
};

#define CLUSTER_NAME_LETTERS "-_.:0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define CLUSTER_SIZE_HEADER "Fatigued-Size"

typedef struct {
    char job[ID_SIZE];
    size_t first, count;
    uint64_t message;  /* Its number in the stream. */
    uint64_t delivery; /* From 1. */
} cluster_chunk;

typedef struct {
    api_tally tally;
    double rows[];
} cluster_result;

/* Whether the core refused a point, as it would on any machine. */
static inline bool cluster_blames_point(const api_problem *problem) {
    return problem->status == 422 && problem->has_point;
}

#endif
