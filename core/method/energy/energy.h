/* The `energy` method: the dissipation at weak scales, after Ma, Le Tallec and Maitournam. */
#ifndef FTG_ENERGY_H
#define FTG_ENERGY_H

#include "core/method/energy/damage.h"
#include "core/method/method.h"

enum { FTG_STEP_BLOCK = 64, FTG_MOST_PANELS = 8, FTG_MOST_PASSES = 20 };

typedef struct {
    size_t count;
    double *nodes, *weights;
} ftg_gauss_rule;

typedef struct {
    double initial_damage, repeats, substeps, scales;

    double stiffness_factor; /* K */
    double dose_factor;      /* n0 (gamma + 1) / WF */
    ftg_gauss_rule rule, first_loading_rule;
    bool timed;
    double duration; /* Of a pass: in time if every event has times, else in intervals. */
} ftg_energy_setup;

/* The stress path is kept in a series, as five orthonormal deviatoric coordinates and then P. */
enum { FTG_PRESSURE_ROW = 5 };

typedef struct {
    ftg_series path;
    double radius; /* Of a ball that holds the path. */
    double least_yield;
    size_t yielding; /* The scales that go on yielding while this event repeats. */
    double energy;   /* In the last pass, with its repeats. */
} ftg_energy_event;

typedef struct {
    double energy_first, energy_steady, life;
    double log_z; /* After `repeats`. */
} ftg_energy_result;

typedef struct ftg_energy_record ftg_energy_record;

typedef struct {
    ftg_energy_event *events;
    double *rho, *weight, *scale_state[5];
    size_t scale_count;     /* All that yield on first loading. */
    size_t steady_count;    /* Those that go on yielding from pass to pass. */
    double radius, largest; /* Over all events: of the ball, and of S. */
    double least_yield;
    bool is_exact; /* One step an interval gives the converged energy. */

    ftg_pass_law event_law, pass_law;
    double division; /* Of the last run: the `substeps`, or the level of the automatic choice. */
    size_t passes;   /* That it stepped through. */
    double steady_log_z;       /* After those. */
    ftg_energy_record *record; /* Set while a run is being explained. */
} ftg_energy_state;

/* Y. It is not positive where either of its factors is not. */
static inline double ftg_yield_limit(const ftg_material *material, double pressure) {
    double limit = material->yield_strength - material->energy.pressure_sensitivity * pressure;
    if (material->energy.chaboche_mean && limit > 0)
        limit *= 1 - 3 * pressure / material->ultimate_strength;
    return limit;
}

static inline double ftg_event_span(const ftg_energy_setup *setup, const ftg_window *window) {
    const double *time = window->history->time;
    return setup->timed ? time[window->first + window->count - 1] - time[window->first]
                        : (double)window->count;
}

/* Loads the stress paths and lays the scales. False if it has failed the workspace. */
bool ftg_energy_survey(ftg_workspace *workspace);
ftg_energy_result ftg_energy_run(ftg_workspace *workspace, double division);

typedef struct {
    double position; /* In passes. */
    double energy, log_z;
} ftg_energy_moment;

void ftg_energy_note(ftg_energy_record *record, const ftg_step *step,
                     const ftg_energy_moment *moment);
ftg_value *ftg_energy_explain(ftg_workspace *workspace, ftg_value *detail);

#endif
