/* The baseline's life curve: a search in the table, and libm's log and exp. */
#include "tests/bench/baseline/baseline.h"

#include <assert.h>
#include <math.h>

base_curve base_curve_of(const double points[][2], size_t count) {
    assert(count >= 2 && count <= BASE_CURVE_POINTS);
    base_curve curve = {.count = count};
    for (size_t i = 0; i < count; i++) {
        curve.amplitude[i] = points[i][0];
        curve.log_amplitude[i] = log(points[i][0]);
        curve.log_cycles[i] = log(points[i][1]);
    }
    for (size_t i = 0; i + 1 < count; i++)
        curve.slope[i] = (curve.log_cycles[i + 1] - curve.log_cycles[i]) /
                         (curve.log_amplitude[i + 1] - curve.log_amplitude[i]);
    return curve;
}

double base_cycle_damage(const base_curve *curve, double amplitude) {
    if (amplitude < curve->amplitude[0])
        return 0;
    size_t i = 0;
    while (i + 2 < curve->count && amplitude > curve->amplitude[i + 1])
        i++;
    double log_cycles =
        curve->log_cycles[i] + curve->slope[i] * (log(amplitude) - curve->log_amplitude[i]);
    return log_cycles > 0 ? exp(-log_cycles) : 1;
}
