/* The daemon's datasets, read from afar. A worker fetches only the bytes that it reads, in few
 * requests: those of a chunk's points come at once, where they fit in a window. */
#ifndef SERVER_WORKER_DATASETS_H
#define SERVER_WORKER_DATASETS_H

#include "server/cluster/protocol.h"
#include "server/cluster/worker/link.h"

typedef struct remote_dataset remote_dataset;
typedef struct remote_window remote_window;

/* The datasets of one job, which threads may share once it is decoded. Start from {0}. */
typedef struct {
    char job[ID_SIZE];
    remote_dataset *list;
    size_t count;
} remote_datasets;

/* Fits api_setting, with the job's remote_datasets as its context. */
dataset_file *remote_open(void *datasets, const char *id, api_problem *problem);
/* After the job that opened them. */
void remote_free(remote_datasets *datasets);

/* One thread's reading, from remote_begin to remote_end. */
typedef struct {
    daemon_link *link;
    size_t points; /* No values are needed beyond those of so many points; 0 while decoding. */
    remote_window *windows;
    api_problem problem; /* Why a read failed, which says more than its errno. */
} remote_reading;

void remote_begin(remote_reading *reading, daemon_link *link, size_t points);
/* Passes `ok` on. Where a read is to blame for a failure, its reason replaces the problem. */
bool remote_end(remote_reading *reading, bool ok, api_problem *problem);

#endif
