/* Seeded loads and the steel that goes with them, for the tests and the benchmark. */
#ifndef TESTS_CORE_SUPPORT_LOADS_H
#define TESTS_CORE_SUPPORT_LOADS_H

#include "tests/bench/baseline/baseline.h"

#include <stdint.h>

/* The S-N table of SSLV135, with a = 0.3 and scale = 1.5, for the core and for the baseline. */
#define STEEL_CURVE                                                                                \
    "{'type':'table','points':[[138,1e6],[152,5e5],[165,2e5],[180,1e5],[200,5e4],[250,2e4],"       \
    "[295,1.2e4],[305,1e4],[340,5e3],[430,2e3],[540,1e3],[690,500],[930,200],[1210,100],"          \
    "[1590,50],[2210,20],[2900,10]]}"
#define ELASTIC "'elastic':{'young':200000,'poisson':0.3}"
#define STEEL                                                                                      \
    "{" ELASTIC ",'ultimate_strength':900,'stress_life':" STEEL_CURVE                              \
    ",'matake':{'a':0.3,'scale':1.5},'dang_van':{'a':0.3,'scale':1.5}}"
base_model steel_model(base_criterion criterion, base_projection projection);
extern const char *const PROJECTION_NAMES[3];

/* The material of the energy cases. `more` holds beta and alpha, and any other key. */
const char *energy_steel(const char *more);
base_energy_model energy_steel_model(double beta);

/* The state of each generator is a number; any seed will do. */
double random_uniform(uint64_t *state, double low, double high);
double random_gaussian(uint64_t *state);
/* Of norm 1, and with no preferred direction. */
void random_tensor(uint64_t *state, double tensor[6]);

/* [3][instants]: 200 sin(k t + phase) for k = 1, 2, 3. */
void sine_channels(uint64_t *state, size_t instants, double *channels);
/* [3][instants]: three signals of `noise`. */
void noise_channels(uint64_t *state, size_t instants, double *channels);
/* Flat up to 0.1 cycle a sample, 141 rms. */
void noise(uint64_t *state, size_t instants, double *signal);
/* Each swing is smaller than the last, so no cycle closes before the end. */
void decaying_oscillation(size_t instants, double *signal);

/* `units` is [3][6], and `stress` is [instants][6]. */
void random_units(uint64_t *state, double *units);
void superpose(const double *channels, const double *units, size_t instants, double *stress);
/* Three random tensors, each times its channel. */
void periodic_point(uint64_t seed, size_t instants, double *stress);
void variable_point(uint64_t seed, size_t instants, double *stress);

#endif
