/* libm is linked when the program starts, and picks its code by the processor, so the build cannot
 * speak for it. It is tried instead. */
#include "server/cluster/engine.h"

#include "server/base/crypto.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two good versions of a function differ at about one argument in a thousand. */
enum { SAMPLES = 1 << 14 };

static double (*const unary[])(double) = {exp, expm1, log, log2, log10, log1p, sinh, cosh,
                                          sin, cos,   tan, asin, acos,  atan,  tanh};
static double (*const binary[])(double, double) = {pow, atan2, hypot};
enum { UNARY = sizeof unary / sizeof *unary, BINARY = sizeof binary / sizeof *binary };

static bool digest_maths(char digest[DIGEST_SIZE]) {
    double(*results)[UNARY + BINARY] = calloc(SAMPLES, sizeof *results);
    if (!results)
        return false;
    for (size_t i = 0; i < SAMPLES; i++) {
        double x = (double)(i + 1) / (SAMPLES + 3);
        for (size_t k = 0; k < UNARY; k++)
            results[i][k] = unary[k](x);
        for (size_t k = 0; k < BINARY; k++)
            results[i][UNARY + k] = binary[k](1 / x, -7 * x);
    }
    bool ok = crypto_digest(results, SAMPLES * sizeof *results, digest);
    free(results);
    return ok;
}

bool engine_identify(char engine[ENGINE_SIZE], api_problem *problem) {
    char maths[DIGEST_SIZE];
    if (!digest_maths(maths))
        return api_fail_memory(problem);
    snprintf(engine, ENGINE_SIZE, "%s-%s-%.8s", ftg_version(), engine_build, maths);
    return true;
}

bool engine_expect(const char *daemons, const char *workers, api_problem *problem) {
    if (strcmp(daemons, workers) == 0)
        return true;
    size_t version = strlen(ftg_version()) + 1, build = version + strlen(engine_build) + 1;
    const char *advice =
        strncmp(daemons, workers, version) != 0
            ? "It is another version. Install the daemon's package on the worker."
        : strncmp(daemons, workers, build) != 0
            ? "It was built from other sources, or with another compiler or other flags. Install "
              "the daemon's package on the worker."
            : "Its maths library rounds differently. It needs the daemon's libc, and a processor "
              "with AVX2 and FMA if and only if the daemon's has them.";
    return api_fail(problem, API_WRONG_ENGINE,
                    "The worker's engine is %.64s and the daemon's is %s, so their numbers could "
                    "differ. %s",
                    workers, daemons, advice);
}
