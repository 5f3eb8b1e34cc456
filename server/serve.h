/* The daemon's life: starts its parts, serves until it is told to stop, and drains. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

#include "server/options.h"

#include <signal.h>

/* Call it before any thread starts. */
bool serve(const options *settings, api_problem *problem);
/* Raises the limit on open files, and blocks the `signals` that stop the program, for sigtimedwait.
 */
void serve_prepare_process(sigset_t *signals);

#endif
