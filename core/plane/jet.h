/* A function of a plane's two small tilts, to second order, and Newton's step up it. */
#ifndef FTG_JET_H
#define FTG_JET_H

#include "core/tensor/tensor.h"

typedef struct {
    double value, u, v, uu, uv, vv;
} ftg_jet;

typedef struct {
    double u, v;
    double gain; /* What the step should add. */
} ftg_tilt;

/* Along each principal axis: to the peak where the jet bends down, but no farther than `reach`.
 * A slope under `noise` is none, so that the step does not wander along a level ridge. */
static inline ftg_tilt ftg_newton_tilt(const ftg_jet *jet, double reach, double noise) {
    double mean = (jet->uu + jet->vv) / 2, half = (jet->uu - jet->vv) / 2;
    double radius = sqrt(half * half + jet->uv * jet->uv), lead = radius + fabs(half) + 1e-150;
    double per_length = 1 / sqrt(lead * lead + jet->uv * jet->uv);
    double c = (half >= 0 ? lead : jet->uv) * per_length,
           s = (half >= 0 ? jet->uv : lead) * per_length;
    double slope[2] = {c * jet->u + s * jet->v, c * jet->v - s * jet->u};
    double bend[2] = {-mean - radius, -mean + radius}, step[2], gain = 0;
    for (int k = 0; k < 2; k++) {
        step[k] = fabs(slope[k]) > noise ? slope[k] / ftg_max(bend[k], fabs(slope[k]) / reach) : 0;
        gain += step[k] * (slope[k] - bend[k] * step[k] / 2);
    }
    return (ftg_tilt){c * step[0] - s * step[1], s * step[0] + c * step[1], gain};
}

#endif
