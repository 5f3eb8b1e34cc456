/* The daemon's life: starts its parts, serves until it is told to stop, and drains. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

#include "server/options.h"

/* Call it before any thread starts. */
bool serve(const options *settings, api_problem *problem);

#endif
