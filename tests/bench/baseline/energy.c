/* The baseline's energy model: one loop over the steps, and one over the scales inside it. */
#include "tests/bench/baseline/baseline.h"

#include <math.h>

/* Gauss-Legendre nodes, by Newton's method on the three-term recurrence. */
void base_energy_prepare(base_energy_model *model) {
    for (int i = 0; i < BASE_SCALES; i++) {
        double x = cos(M_PI * (i + 0.75) / (BASE_SCALES + 0.5)), slope = 1;
        for (int round = 0; round < 8; round++) {
            double before = 1, now = x;
            for (int k = 2; k <= BASE_SCALES; k++) {
                double next = ((2 * k - 1) * x * now - (k - 1) * before) / k;
                before = now;
                now = next;
            }
            slope = BASE_SCALES * (x * now - before) / (x * x - 1);
            x -= now / slope;
        }
        model->node[i] = (1 - x) / 2;
        model->weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
}

typedef struct {
    const base_energy_model *model;
    double rho[BASE_SCALES], share[BASE_SCALES], state[BASE_SCALES][6];
} scales;

static double pressure(const double s[6]) {
    return (s[0] + s[1] + s[2]) / 3;
}

static double squared_norm(const double x[6]) {
    return x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + 2 * (x[3] * x[3] + x[4] * x[4] + x[5] * x[5]);
}

static void deviator(const double s[6], double out[6]) {
    for (int c = 0; c < 6; c++)
        out[c] = c < 3 ? s[c] - pressure(s) : s[c];
}

static double yield_limit(const base_energy_model *model, double at_pressure) {
    return model->yield_strength - model->pressure_sensitivity * at_pressure;
}

static double step(scales *all, const double increment[6], double limit) {
    double energy = 0;
    for (int i = 0; i < BASE_SCALES; i++) {
        double *x = all->state[i], radius = all->rho[i] * limit;
        for (int c = 0; c < 6; c++)
            x[c] += increment[c];
        double squared = squared_norm(x);
        if (squared <= radius * radius)
            continue;
        double norm = sqrt(squared), shrink = radius / norm;
        energy += all->share[i] * (norm - radius) * radius;
        for (int c = 0; c < 6; c++)
            x[c] *= shrink;
    }
    return energy;
}

static double pass(scales *all, const double *from, const double *stress, size_t instants,
                   size_t substeps) {
    double energy = 0;
    for (size_t t = 0; t < instants; t++) {
        const double *to = stress + 6 * t;
        double change[6], increment[6];
        for (int c = 0; c < 6; c++)
            change[c] = (to[c] - from[c]) / substeps;
        deviator(change, increment);
        for (size_t k = 1; k <= substeps; k++)
            energy += step(all, increment,
                           yield_limit(all->model, pressure(from) + k * pressure(change)));
        from = to;
    }
    return energy;
}

static void place_scales(scales *all, const double *stress, size_t instants) {
    const base_energy_model *m = all->model;
    double most = 0, least_limit = INFINITY;
    for (size_t t = 0; t < instants; t++) {
        double s[6];
        deviator(stress + 6 * t, s);
        most = fmax(most, squared_norm(s));
        least_limit = fmin(least_limit, yield_limit(m, pressure(stress + 6 * t)));
    }
    double top = fmin(1, sqrt(most) / least_limit);
    double compliance = (m->young - m->hardening) * (1 + m->poisson) /
                        (m->young * (m->young + m->hardening * m->poisson));
    for (int i = 0; i < BASE_SCALES; i++) {
        all->rho[i] = top * m->node[i];
        all->share[i] =
            compliance * top * m->weight[i] * (m->beta - 1) * pow(all->rho[i], m->beta - 2);
    }
}

base_energy_result base_energy(const base_energy_model *model, const double *stress,
                               size_t instants, size_t substeps) {
    static const double rest[6] = {0};
    scales all = {.model = model};
    place_scales(&all, stress, instants);
    base_energy_result result = {.first = pass(&all, rest, stress, instants, substeps)};
    double previous = result.first, spent = result.first;
    int passes = 1;
    while (passes < 20) {
        result.steady = pass(&all, stress + 6 * (instants - 1), stress, instants, substeps);
        spent += result.steady;
        passes++;
        if (fabs(result.steady - previous) <= 1e-3 * result.steady)
            break;
        previous = result.steady;
    }
    double capacity = model->failure_energy / ((1 - model->alpha) * (model->gamma + 1));
    result.life = passes + (capacity - spent) / result.steady;
    return result;
}
