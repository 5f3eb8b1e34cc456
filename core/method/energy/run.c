/* Steps the scales through the history, pass after pass, until the energy is steady; from there
 * the life is integrated. An event that repeats within a pass is treated the same way. */
#include "core/method/energy/energy.h"

static const double AGREEMENT = 1e-3;
/* The coarsest automatic steps. With longer ones the error is not yet of first order, and two
 * divisions may agree by chance. */
static const double STEPS_PER_RADIUS = 16;

typedef struct {
    ftg_workspace *workspace;
    const ftg_material *material;
    const ftg_energy_setup *setup;
    ftg_energy_state *state;
    double division;

    double stress[6]; /* Where the last step ended, as in a path. */
    double log_z, life;
    double energy, earlier_energy; /* In this play of an event, and before it. */
    ftg_scales scales;
    const ftg_window *window; /* Of the event being played, */
    double radius;            /* and of its ball. */

    /* The steps that wait for the kernel. */
    size_t waiting;
    ftg_step steps[FTG_STEP_BLOCK];
    double ease[FTG_STEP_BLOCK], position[FTG_STEP_BLOCK + 1];
} run;

static void take_step(run *r, size_t i, double energy) {
    double dose = r->setup->dose_factor * energy;
    ftg_law_add(&r->state->event_law, r->ease[i], dose);
    r->energy += energy;
    if (r->log_z < 0) {
        double grown = ftg_grow(r->log_z, r->ease[i], dose);
        if (grown >= 0) {
            double share = ftg_min(1, ftg_dose_to_fail(r->log_z, r->ease[i]) / dose);
            r->life = r->position[i] + share * (r->position[i + 1] - r->position[i]);
        }
        r->log_z = ftg_min(grown, 0);
    }
    if (r->state->record)
        ftg_energy_note(
            r->state->record, &r->steps[i],
            &(ftg_energy_moment){r->position[i + 1], r->earlier_energy + r->energy, r->log_z});
}

static void flush(run *r) {
    const ftg_kernels *kernels = r->workspace->plan->kernels;
    double energy[FTG_STEP_BLOCK];
    if (r->waiting == 0)
        return;
    kernels->dissipate(&r->scales, r->steps, r->waiting, energy);
    double total = kernels->dot(energy, NULL, r->waiting);
    /* Under one alpha the steps add up, unless the part fails among them. */
    bool adds_up = !isnan(r->material->energy.alpha.constant) && !r->state->record &&
                   (r->log_z == 0 ||
                    r->setup->dose_factor * total < 0.999 * ftg_dose_to_fail(r->log_z, r->ease[0]));
    for (size_t i = 0; i < (adds_up ? 1 : r->waiting); i++)
        take_step(r, i, adds_up ? total : energy[i]);
    r->position[0] = r->position[r->waiting];
    ftg_watch_stops(&r->workspace->watch, r->waiting * r->scales.count / 8);
    r->waiting = 0;
}

static double ease_at(run *r, const double stress[6], double yield, size_t instant) {
    double squared = 0, variables[FTG_ALPHA_VARIABLES];
    for (int k = 0; k < 5; k++)
        squared += stress[k] * stress[k];
    variables[FTG_ALPHA_S] = sqrt(squared);
    variables[FTG_ALPHA_Y] = yield;
    variables[FTG_ALPHA_PHYDR] = stress[FTG_PRESSURE_ROW];
    variables[FTG_ALPHA_SIGEQ] = sqrt(1.5 * squared);
    double alpha = ftg_formula_value(&r->material->energy.alpha.formula, variables);
    if (isfinite(alpha) && alpha <= 1 + 1e-12)
        return ftg_max(1 - alpha, 0);
    const char *event = r->window->history->name;
    FTG_ABANDON(
        r->workspace, FTG_AT(FTG_AT(FTG_MATERIAL, "energy"), "alpha"),
        "The formula gives %g on the way to instant %zu (from 0)%s%.60s, where S = %g and Y = "
        "%g. It must be finite and at most 1.",
        alpha, r->window->first + instant, event ? " of the event " : "", event ? event : "",
        variables[FTG_ALPHA_S], yield);
    return 1;
}

/* By default, long intervals get more substeps than short ones. */
static size_t substeps_for(const run *r, const double change[6]) {
    double squared = 0;
    if (!isnan(r->setup->substeps))
        return (size_t)r->division;
    for (int k = 0; k < 5; k++)
        squared += change[k] * change[k];
    double size = ftg_max(r->radius, r->state->largest / 16);
    if (r->state->is_exact && r->division == 1)
        return 1;
    return (size_t)r->division *
           (size > 0 ? 1 + (size_t)(STEPS_PER_RADIUS * sqrt(squared) / size) : 1);
}

static void step_to(run *r, const ftg_series *path, size_t instant, double position) {
    double change[6], start = r->position[r->waiting],
                      constant = r->material->energy.alpha.constant;
    for (int k = 0; k < 6; k++)
        change[k] = path->c[k][instant] - r->stress[k];
    size_t substeps = substeps_for(r, change);
    double share = 1 / (double)substeps;
    for (size_t left = substeps; left-- > 0 && !r->workspace->watch.stopped;) {
        ftg_step *step = &r->steps[r->waiting];
        double ahead = (double)left * share;
        for (int k = 0; k < 6; k++)
            r->stress[k] = path->c[k][instant] - ahead * change[k];
        for (int k = 0; k < 5; k++)
            step->increment[k] = share * change[k];
        step->yield = ftg_yield_limit(r->material, r->stress[FTG_PRESSURE_ROW]);
        r->ease[r->waiting] =
            isnan(constant) ? ease_at(r, r->stress, step->yield, instant) : 1 - constant;
        r->position[++r->waiting] = position - ahead * (position - start);
        if (r->waiting == FTG_STEP_BLOCK)
            flush(r);
    }
}

/* Where there are times, the way to the first instant takes none. Gives the energy. */
static double play(run *r, const ftg_series *path, size_t scales) {
    const double *time = r->setup->timed ? r->window->history->time + r->window->first : NULL;
    double start = r->position[0], pace = 1 / r->setup->duration;
    r->scales.count = scales;
    r->earlier_energy += r->energy;
    r->energy = 0;
    ftg_law_clear(&r->state->event_law);
    for (size_t i = 0; i < path->count && !r->workspace->watch.stopped; i++)
        step_to(r, path, i, start + pace * (time ? time[i] - time[0] : (double)(i + 1)));
    flush(r);
    return r->energy;
}

static bool agree(double a, double b) {
    return fabs(a - b) <= AGREEMENT * ftg_max(a, b);
}

static double play_event(run *r, size_t index, size_t scales) {
    ftg_energy_state *state = r->state;
    ftg_energy_event *event = &state->events[index];
    r->window = &r->workspace->plan->events[index];
    r->radius = event->radius;
    double left = r->window->repeats, last = -1, energy = -1;
    event->energy = 0;
    for (int round = 0; left >= 1 && round < FTG_MOST_PASSES && (round < 3 || !agree(last, energy));
         round++) {
        last = energy;
        energy = play(r, &event->path, round == 0 ? scales : event->yielding);
        event->energy += energy;
        ftg_law_merge(&state->pass_law, &state->event_law, 1);
        left--;
    }
    if (left > 0) {
        double length = ftg_event_span(r->setup, r->window) / r->setup->duration;
        bool intact = r->log_z < 0;
        double made = ftg_law_repeat(&state->event_law, &r->log_z, left);
        if (intact && r->log_z >= 0)
            r->life = r->position[0] + made * length;
        r->position[0] += left * length;
        r->earlier_energy += left * energy;
        event->energy += left * energy;
        ftg_law_merge(&state->pass_law, &state->event_law, left);
    }
    return event->energy;
}

static double play_pass(run *r, size_t pass) {
    double energy = 0;
    r->position[0] = (double)pass;
    ftg_law_clear(&r->state->pass_law);
    for (size_t event = 0; event < r->workspace->plan->event_count; event++)
        energy += play_event(r, event, pass == 0 ? r->state->scale_count : r->state->steady_count);
    return energy;
}

/* Failure that comes within a few more passes is stepped to, for its exact instant. */
static bool fails_soon(const run *r, size_t passes) {
    double log_z = r->log_z, soon = (double)(FTG_MOST_PASSES - passes);
    return log_z < 0 && ftg_law_repeat(&r->state->pass_law, &log_z, soon) < soon;
}

ftg_energy_result ftg_energy_run(ftg_workspace *workspace, double division) {
    const ftg_plan *plan = workspace->plan;
    ftg_energy_state *state = workspace->state;
    run r = {.workspace = workspace,
             .material = &plan->material,
             .setup = plan->setup,
             .state = state,
             .division = division,
             .life = INFINITY,
             .scales = {0, state->rho, state->weight, {0}}};
    for (int k = 0; k < 5; k++)
        r.scales.state[k] = memset(state->scale_state[k], 0, state->scale_count * sizeof(double));
    double log_z[FTG_MOST_PASSES + 1], energy[FTG_MOST_PASSES] = {0};
    r.log_z = log_z[0] = ftg_log_z_of(r.setup->initial_damage, plan->material.energy.gamma);
    size_t passes = 0;
    while (
        passes < FTG_MOST_PASSES && !workspace->watch.stopped &&
        (passes < 2 || !agree(energy[passes - 1], energy[passes - 2]) || fails_soon(&r, passes))) {
        energy[passes] = play_pass(&r, passes);
        log_z[++passes] = r.log_z;
    }
    state->division = division;
    state->passes = passes;
    state->steady_log_z = r.log_z;
    if (r.log_z < 0)
        r.life = (double)passes + ftg_law_repeat(&state->pass_law, &r.log_z, INFINITY);
    size_t whole = (size_t)ftg_min(r.setup->repeats, (double)passes);
    ftg_law_repeat(&state->pass_law, &log_z[whole], r.setup->repeats - (double)whole);
    return (ftg_energy_result){energy[0], energy[passes ? passes - 1 : 0], r.life,
                               r.life <= r.setup->repeats ? 0 : log_z[whole]};
}
