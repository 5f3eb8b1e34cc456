#include "core/numeric/solve.h"

#include <math.h>
#include <stdbool.h>

/* False position with the Illinois rule. A bisection follows any three steps that do not halve
 * the bracket, so jumps and plateaus are found too. */
double ftg_find_root(ftg_function *f, const void *context, ftg_sample a, ftg_sample b,
                     double tolerance) {
    int last_side = 0;
    double checkpoint = INFINITY;
    bool a_is_positive = a.value > b.value;
    for (int step = 0; step < 300 && a.value != 0 && fabs(b.x - a.x) > tolerance; step++) {
        double width = fabs(b.x - a.x), share = a.value / (a.value - b.value);
        bool stalled = step % 4 == 3 && width > checkpoint / 2;
        checkpoint = step % 4 == 0 ? width : checkpoint;
        if (stalled || isinf(a.value) || isinf(b.value))
            share = 0.5;
        double margin = tolerance / (2 * width);
        ftg_sample next = {a.x + fmax(margin, fmin(1 - margin, share)) * (b.x - a.x), 0};
        next.value = f(context, next.x);
        if (isnan(next.value))
            return NAN;
        int side = next.value == 0 || (next.value > 0) == a_is_positive ? -1 : 1;
        *(side < 0 ? &a : &b) = next;
        if (side == last_side)
            (side < 0 ? &b : &a)->value /= 2;
        last_side = side;
    }
    return a.x;
}

double ftg_find_falling_root(ftg_function *f, const void *context, double start, double reach,
                             double tolerance) {
    ftg_sample near = {start, f(context, start)};
    double way = near.value >= 0 ? 1 : -1;
    for (int doubling = -2; fabs(near.x - start) < reach; doubling++) {
        ftg_sample far = {start + way * fmin(ldexp(1, doubling), reach + 1), 0};
        far.value = f(context, far.x);
        if (isnan(near.value) || isnan(far.value))
            return NAN;
        if ((far.value >= 0) != (near.value >= 0))
            return way > 0 ? ftg_find_root(f, context, near, far, tolerance)
                           : ftg_find_root(f, context, far, near, tolerance);
        near = far;
    }
    return way * INFINITY;
}

ftg_sample ftg_find_peak(ftg_function *f, const void *context, ftg_sample centre, double radius,
                         double tolerance) {
    const double golden = 0.3819660112501051;
    double low = centre.x - radius, high = centre.x + radius;
    for (int step = 0; step < 100 && high - low > tolerance; step++) {
        bool right = high - centre.x > centre.x - low;
        ftg_sample next = {centre.x + golden * ((right ? high : low) - centre.x), 0};
        next.value = f(context, next.x);
        if (next.value > centre.value) {
            *(right ? &low : &high) = centre.x;
            centre = next;
        } else {
            *(right ? &high : &low) = next.x;
        }
    }
    return centre;
}
