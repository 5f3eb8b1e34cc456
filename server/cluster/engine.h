/* Names all that a chunk's numbers depend on, beside its job and the instruction set. Two programs
 * of one engine compute the same bits; a version number alone would not promise that. */
#ifndef SERVER_CLUSTER_ENGINE_H
#define SERVER_CLUSTER_ENGINE_H

#include "api/problem.h"

enum { ENGINE_SIZE = 64 };

/* Of the sources, the compiler and its flags. The script `digest` defines it. */
extern const char engine_build[];

/* VERSION-BUILD-MATHS, where MATHS is a digest of how this machine's libm rounds. */
bool engine_identify(char engine[ENGINE_SIZE], api_problem *problem);
/* Refuses a worker's engine, and says what differs, unless it is the daemon's. */
bool engine_expect(const char *daemons, const char *workers, api_problem *problem);

#endif
