#include "core/numeric/gauss.h"

#include <math.h>

/* Legendre's polynomial by its recurrence, with its slope. */
static double legendre(size_t degree, double x, double *slope) {
    double value = x, before = 1;
    for (size_t k = 2; k <= degree; k++) {
        double next = ((2.0 * (double)k - 1) * x * value - ((double)k - 1) * before) / (double)k;
        before = value;
        value = next;
    }
    *slope = (double)degree * (x * value - before) / (x * x - 1);
    return value;
}

void ftg_gauss_legendre(size_t count, double *nodes, double *weights) {
    for (size_t i = 0; i < (count + 1) / 2; i++) {
        double x = cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5)), slope = 1;
        for (int step = 0; step < 5; step++) {
            double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        nodes[i] = (1 - x) / 2;
        nodes[count - 1 - i] = (1 + x) / 2;
        weights[i] = weights[count - 1 - i] = 1 / ((1 - x * x) * slope * slope);
    }
}
