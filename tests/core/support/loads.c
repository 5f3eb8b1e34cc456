/* Seeded loads. The same seed gives the same numbers on every machine, up to libm's rounding. */
#include "tests/core/support/loads.h"

#include "tests/core/support/job.h"

#include <math.h>
#include <stdlib.h>

const char *const PROJECTION_NAMES[3] = {"one_axis", "two_axes", "max_variance"};

base_model steel_model(base_criterion criterion, base_projection projection) {
    ftg_value *curve = value_of(STEEL_CURVE);
    const ftg_value *rows = ftg_get(curve, "points");
    double points[BASE_CURVE_POINTS][2];
    for (size_t i = 0; i < ftg_count(rows); i++) {
        points[i][0] = number_at(ftg_item(rows, i), "0");
        points[i][1] = number_at(ftg_item(rows, i), "1");
    }
    base_model model = {criterion, projection, 0.3, 1.5, base_curve_of(points, ftg_count(rows))};
    ftg_value_free(curve);
    return model;
}

const char *energy_steel(const char *more) {
    return text("{" ELASTIC ",'yield_strength':638,'ultimate_strength':1200,"
                "'energy':{'hardening':600,'gamma':4,'failure_energy':3e5,%s}}",
                more);
}

base_energy_model energy_steel_model(double beta) {
    base_energy_model model = {.young = 200000,
                               .poisson = 0.3,
                               .yield_strength = 638,
                               .hardening = 600,
                               .beta = beta,
                               .gamma = 4,
                               .failure_energy = 3e5,
                               .alpha = 0.5};
    base_energy_prepare(&model);
    return model;
}

/* SplitMix64. */
double random_uniform(uint64_t *state, double low, double high) {
    uint64_t z = *state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * 0x1p-53 * (double)((z ^ z >> 31) >> 11);
}

double random_gaussian(uint64_t *state) {
    double radius = sqrt(-2 * log(1 - random_uniform(state, 0, 1)));
    return radius * cos(random_uniform(state, 0, 2 * M_PI));
}

void random_tensor(uint64_t *state, double tensor[6]) {
    double squared = 0;
    for (int c = 0; c < 6; c++) {
        tensor[c] = random_gaussian(state);
        squared += tensor[c] * tensor[c];
    }
    for (int c = 0; c < 6; c++)
        tensor[c] /= sqrt(c < 3 ? squared : 2 * squared);
}

void sine_channels(uint64_t *state, size_t instants, double *channels) {
    for (size_t k = 0; k < 3; k++) {
        double phase = random_uniform(state, 0, 2 * M_PI);
        for (size_t t = 0; t < instants; t++)
            channels[k * instants + t] = 200 * sin(2 * M_PI * (k + 1) * t / instants + phase);
    }
}

/* White noise through a Hann-windowed sinc. */
void noise(uint64_t *state, size_t instants, double *signal) {
    enum { TAPS = 128 };
    double taps[TAPS], *white = base_allocate(instants + TAPS, sizeof *white), squared = 0;
    for (int k = 0; k < TAPS; k++) {
        double x = k - (TAPS - 1) / 2.0;
        taps[k] = sin(2 * M_PI * 0.1 * x) / x * (1 + cos(2 * M_PI * x / TAPS));
    }
    for (size_t t = 0; t < instants + TAPS; t++)
        white[t] = random_gaussian(state);
    for (size_t t = 0; t < instants; t++) {
        double sum = 0;
        for (int k = 0; k < TAPS; k++)
            sum += taps[k] * white[t + k];
        signal[t] = sum;
        squared += sum * sum;
    }
    for (size_t t = 0; t < instants; t++)
        signal[t] *= 141 / sqrt(squared / instants);
    free(white);
}

void noise_channels(uint64_t *state, size_t instants, double *channels) {
    for (size_t k = 0; k < 3; k++)
        noise(state, instants, channels + k * instants);
}

void decaying_oscillation(size_t instants, double *signal) {
    for (size_t t = 0; t < instants; t++)
        signal[t] = (t % 2 ? -400.0 : 400.0) * (instants - t) / instants;
}

void random_units(uint64_t *state, double *units) {
    for (size_t k = 0; k < 3; k++)
        random_tensor(state, units + 6 * k);
}

void superpose(const double *channels, const double *units, size_t instants, double *stress) {
    for (size_t t = 0; t < instants; t++)
        for (size_t c = 0; c < 6; c++)
            stress[6 * t + c] = channels[t] * units[c] + channels[instants + t] * units[6 + c] +
                                channels[2 * instants + t] * units[12 + c];
}

static void random_point(void (*fill)(uint64_t *, size_t, double *), uint64_t seed, size_t instants,
                         double *stress) {
    double units[18], *channels = base_allocate(3 * instants, sizeof *channels);
    random_units(&seed, units);
    fill(&seed, instants, channels);
    superpose(channels, units, instants, stress);
    free(channels);
}

void periodic_point(uint64_t seed, size_t instants, double *stress) {
    random_point(sine_channels, seed, instants, stress);
}

void variable_point(uint64_t seed, size_t instants, double *stress) {
    random_point(noise_channels, seed, instants, stress);
}
