/* The methods as one would first write them: plain scalar C in double precision. It shares no code
 * with the core. The benchmark times it with the textbook search; with the one degree sweep it is
 * the oracle of the tests. Never slow it down, and never tune it towards the core's answers. */
#ifndef TESTS_BENCH_BASELINE_H
#define TESTS_BENCH_BASELINE_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed memory. Without it no measurement means anything, so the program ends. */
void *base_allocate(size_t count, size_t size);

/* ---- Planes ---- */

/* The weights turn the six components of a tensor into n.s.n, u.s.n and v.s.n. */
typedef struct {
    double normal[3];
    double on_normal[6], on_u[6], on_v[6];
} base_plane;

base_plane base_plane_at(double polar, double azimuth);
base_plane base_plane_of(const double normal[3]);

static inline double base_weigh(const double weights[6], const double s[6]) {
    return weights[0] * s[0] + weights[1] * s[1] + weights[2] * s[2] + weights[3] * s[3] +
           weights[4] * s[4] + weights[5] * s[5];
}

typedef enum { BASE_TEXTBOOK, BASE_SWEEP } base_search;
typedef double base_score(const base_plane *plane, void *context);
typedef struct {
    double polar, azimuth, score;
} base_peak;

/* The two best planes of the 209, each refined. */
void base_search_textbook(base_score *score, void *context, base_peak peaks[2]);
/* Every plane at one degree; the best few basins are then climbed to `precision` degrees. Their
 * peaks go into `peaks`, unless it is NULL, and the highest is returned. */
enum { BASE_BASINS = 12 };
base_peak base_search_sweep(base_score *score, void *context, double precision, base_peak *peaks);

/* ---- Curves ---- */

/* A table on logarithmic axes, with infinite life under its first point. */
enum { BASE_CURVE_POINTS = 32 };
typedef struct {
    size_t count;
    double amplitude[BASE_CURVE_POINTS], log_amplitude[BASE_CURVE_POINTS];
    double log_cycles[BASE_CURVE_POINTS], slope[BASE_CURVE_POINTS];
} base_curve;

base_curve base_curve_of(const double points[][2], size_t count);
double base_cycle_damage(const base_curve *curve, double amplitude);

/* ---- Paths and signals ---- */

typedef struct {
    size_t first, second;
} base_cycle;

/* Scratch space for histories of one length. */
typedef struct {
    size_t instants;
    size_t *shuffled, *stack;
    double *u, *v, *signal;
    base_cycle *cycles;
} base_work;

base_work base_work_new(size_t instants);
void base_work_free(base_work *work);

/* The radius of the smallest circle. It is quick when the points come in random order. */
double base_enclosing_radius(const double *u, const double *v, size_t count);
/* Counts a repeating signal into `work->cycles`, and returns how many. */
size_t base_rainflow(base_work *work, const double *signal);

/* ---- Methods ---- */

typedef enum { BASE_MATAKE, BASE_DANG_VAN, BASE_FINDLEY } base_criterion;
typedef enum { BASE_ONE_AXIS, BASE_TWO_AXES, BASE_MAX_VARIANCE } base_projection;

typedef struct {
    base_criterion criterion;
    base_projection projection;
    double a, scale;
    base_curve curve;
} base_model;

typedef struct {
    double normal[3];
    double shear_amplitude, normal_stress_max; /* Periodic only. */
    double equivalent;                         /* Of the largest cycle. */
    double damage, cycles;
} base_result;

/* `stress` is [instants][6]. */
base_result base_periodic_on(const base_model *model, base_work *work, const double *stress,
                             const base_plane *plane);
base_result base_periodic(const base_model *model, base_work *work, const double *stress,
                          base_search search);
base_result base_variable_on(const base_model *model, base_work *work, const double *stress,
                             const base_plane *plane);
base_result base_variable(const base_model *model, base_work *work, const double *stress,
                          base_search search);
base_result base_uniaxial(const base_model *model, base_work *work, const double *signal);

/* ---- The energy model, with a constant alpha ---- */

enum { BASE_SCALES = 64 };
typedef struct {
    double young, poisson, yield_strength, hardening, beta, gamma, failure_energy, alpha;
    double pressure_sensitivity;
    double node[BASE_SCALES], weight[BASE_SCALES]; /* On (0, 1); base_energy_prepare sets them. */
} base_energy_model;

typedef struct {
    double first, steady, life;
} base_energy_result;

void base_energy_prepare(base_energy_model *model);
base_energy_result base_energy(const base_energy_model *model, const double *stress,
                               size_t instants, size_t substeps);

#endif
