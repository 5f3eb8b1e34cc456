/* A tensor history as its mean plus a few fixed tensors, each times a signal.
 *
 * Most histories need far fewer than six: one under proportional loading, three on a free surface,
 * and as many as there are channels under superposition. The work on each plane shrinks to match.
 */
#ifndef FTG_FACTORS_H
#define FTG_FACTORS_H

#include "core/history/series.h"

typedef struct {
    ftg_signals signals; /* Orthonormal over time. The rank is at least 1. */
    size_t shear_rank;   /* The first so many carry all the shear. */
    ftg_tensor basis[6]; /* In `unit`s. */
    ftg_tensor mean;
    double unit;
    /* The instants far from the mean. A blend's extremes are among them wherever those exceed the
     * blend's length times the inner radius, which is nearly always. */
    ftg_outline outline;
} ftg_factors;

void ftg_factors_reserve(ftg_factors *factors, ftg_arena *arena, size_t capacity);
/* `scratch` and `row` are overwritten, and have room for as many instants. */
void ftg_factorise(ftg_factors *factors, const ftg_series *series, ftg_series *scratch,
                   double *row);

/* The blends that give the shear along a frame's u and v, and the normal value, less their means.
 */
static inline void ftg_plane_blends(const ftg_factors *factors, const ftg_frame *frame,
                                    ftg_blend blends[3]) {
    blends[0] = blends[1] = blends[2] = (ftg_blend){{0}, 0};
    for (size_t k = 0; k < factors->signals.rank; k++) {
        ftg_vector traction = ftg_apply(factors->basis[k], frame->n);
        blends[0].weight[k] = (float)ftg_dot(frame->u, traction);
        blends[1].weight[k] = (float)ftg_dot(frame->v, traction);
        blends[2].weight[k] = (float)ftg_dot(frame->n, traction);
    }
}

#endif
