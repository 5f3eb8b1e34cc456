/* The largest normal value of a history, on many planes that lie in a few tight clusters, as the
 * tied planes of a finely sampled cycle do. Within a cluster only a few instants can hold it. */
#ifndef FTG_NORMAL_MAX_H
#define FTG_NORMAL_MAX_H

#include "core/history/series.h"
#include "core/plane/plane.h"

enum { FTG_CLUSTERS = 2 };

typedef struct {
    ftg_vector centre;
    ftg_series instants; /* None until the cluster is visited again. */
} ftg_cluster;

typedef struct {
    ftg_cluster clusters[FTG_CLUSTERS];
    size_t oldest;
    double *scratch;
} ftg_normal_search;

void ftg_normal_search_reserve(ftg_normal_search *search, ftg_arena *arena,
                               const ftg_kernels *kernels, size_t capacity);
/* Before each new history. */
void ftg_normal_search_reset(ftg_normal_search *search);
/* `tresca_range` is the largest Tresca value between two instants. */
double ftg_normal_max(ftg_normal_search *search, const ftg_series *series, double tresca_range,
                      ftg_vector normal);

#endif
