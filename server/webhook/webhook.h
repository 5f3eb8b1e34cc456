/* Webhooks: when a job ends, its document is posted to the URL that came with it.
 *
 * A delivery is tried until it gets a 2xx, with waits that double, and the store keeps its state.
 * So it is made at least once, and perhaps twice if the daemon dies at the wrong moment. */
#ifndef SERVER_WEBHOOK_H
#define SERVER_WEBHOOK_H

#include "server/base/address.h"
#include "server/store/jobs.h"

/* A client must not make the daemon call into the operator's own network. `allowed` is the
 * operator's list of exceptions, or NULL. */
bool webhook_may_call(const ip_address *address, const char *allowed);
/* Checks a job's `webhook`. A host that is a name is judged later, by where it leads. */
bool webhook_check(const json_t *webhook, const char *allowed, api_problem *problem);
/* The wait after this many failed attempts, or 0 where there are to be no more. */
double webhook_retry_seconds(int attempts);

typedef struct webhook_sender webhook_sender;

webhook_sender *webhook_start(data_store *store, const char *allowed, api_problem *problem);
/* Calls that are under way are made again after the next start. */
void webhook_stop(webhook_sender *sender);

#endif
