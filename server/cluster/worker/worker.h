/* `fatigued worker`: computes chunks for a daemon on another machine, and keeps nothing. */
#ifndef SERVER_WORKER_H
#define SERVER_WORKER_H

#include "server/options.h"

/* Until SIGTERM. It waits for a daemon or a NATS server that is down, and fails if one refuses. */
bool worker_run(const options *settings, api_problem *problem);

#endif
