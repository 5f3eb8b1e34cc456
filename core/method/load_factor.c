/* Finds the load at which a point's life meets the target. The life itself jumps to infinity at an
 * endurance limit, so the search follows the method's usage, which is nearly proportional to the
 * load: the first secant step is usually the answer, and the second evaluation only confirms it. */
#include "core/method/method.h"

/* In the logarithm of the factor. */
static const double TOLERANCE = 2e-4, REACH = 20, VANISHING = -7;

static double log_usage(ftg_workspace *workspace, double log_factor) {
    workspace->load = exp(log_factor);
    workspace->plan->method->evaluate(workspace);
    return workspace->watch.stopped ? 0 : log(workspace->plan->method->usage(workspace));
}

double ftg_find_load_factor(ftg_workspace *workspace) {
    double x = 0, excess = log(workspace->plan->method->usage(workspace)), slope = 1;
    double meets = -INFINITY, fails = INFINITY;
    for (int round = 0; round < 60 && !workspace->watch.stopped; round++) {
        double step = -excess / slope;
        /* Erring low keeps a load that ends on an endurance limit under it. */
        if (fabs(step) < TOLERANCE && round > 0)
            return exp(x + ftg_min(2 * step, 0) - 1e-9);
        /* A load that passes only by vanishing in the round-off of the static stress is none. */
        if (excess == -INFINITY && fails < VANISHING)
            return -INFINITY;
        *(excess <= 0 ? &meets : &fails) = x;
        if (fails - meets < TOLERANCE)
            return exp(meets);
        if (meets >= REACH || fails <= -REACH)
            return meets >= REACH ? INFINITY : -INFINITY;
        double stride = ldexp(2, round);
        double next =
            ftg_max(-REACH, ftg_min(REACH, x + (isfinite(step) ? step : copysign(stride, step))));
        if (isfinite(fails - meets) && (next <= meets || next >= fails || (round > 4 && round % 2)))
            next = (meets + fails) / 2;
        double next_excess = log_usage(workspace, next),
               secant = (next_excess - excess) / (next - x);
        if (fabs(next - x) > TOLERANCE / 4 && isfinite(secant))
            slope = ftg_max(secant, slope / 10);
        x = next;
        excess = next_excess;
    }
    return exp(meets);
}
