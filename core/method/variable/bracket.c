/* Most points of a real part take no damage, and need only their largest cycle. Its equivalent
 * value is bracketed on each plane from the outline of the path, at a small part of the cost of
 * counting. A plane is counted only if it could be damaged or could lead, so the search ends where
 * it would have ended without this. */
#include "core/method/variable/variable.h"

/* Covers the round-off of single precision. */
static const double SAFETY = 1 + 1e-4;

static void bracket_event(const ftg_plan *plan, const ftg_variable_event *event, double floor,
                          ftg_variable_state *state) {
    const ftg_variable_setup *setup = plan->setup;
    double unit = event->counted.unit;
    ftg_linear_form form = {(float)setup->per_range, (float)setup->per_tag, 0,
                            (float)ftg_min(SAFETY * event->gate / unit + 1e-6, 1e30)};
    float lower[FTG_PLANE_BATCH], upper[FTG_PLANE_BATCH];
    plan->kernels->bracket_cycles(&event->counted.outline, &event->tag_basis, &form, &state->batch,
                                  &event->aims, (float)ftg_min(floor / unit, 1e30), lower, upper);
    for (size_t i = 0; i < state->batch.count; i++) {
        ftg_extent *all = &state->brackets[i];
        all->low = ftg_max(lower[i] * unit, all->low);
        all->high = isnan(upper[i]) ? INFINITY : ftg_max(upper[i] * unit, all->high);
    }
}

/* Under this a plane can neither be damaged nor lead. */
static double least_of_interest(const ftg_variable_setup *setup, const ftg_variable_state *state) {
    return ftg_min(state->best_largest * (1 - setup->common.tie_tolerance),
                   setup->lookup.harmless) /
           SAFETY;
}

static void bracket(ftg_workspace *workspace, const ftg_plane *planes, size_t count) {
    const ftg_plan *plan = workspace->plan;
    ftg_variable_state *state = workspace->state;
    ftg_aim_at(workspace, planes, count);
    if (!state->has_brackets) {
        memset(state->brackets, 0, count * sizeof *state->brackets);
        for (size_t event = 0; event < plan->event_count && !workspace->watch.stopped; event++)
            bracket_event(plan, &state->events[event], least_of_interest(plan->setup, state),
                          state);
    }
    state->has_brackets = true;
    for (size_t i = 0; i < count; i++)
        state->best_largest = ftg_max(state->best_largest, state->brackets[i].low);
}

double ftg_glance(ftg_workspace *workspace, const ftg_grid *grid) {
    ftg_variable_state *state = workspace->state;
    ftg_plane planes[FTG_PLANE_BATCH];
    size_t count = grid->count < FTG_PLANE_BATCH ? grid->count : FTG_PLANE_BATCH;
    for (size_t i = 0; i < count; i++)
        planes[i].normal = grid->normals[i];
    state->best_largest = 0;
    bracket(workspace, planes, count);
    return state->best_largest;
}

void ftg_bracketed_merits(void *context, ftg_plane *planes, size_t count) {
    ftg_workspace *workspace = context;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    bracket(workspace, planes, count);
    for (size_t i = 0; i < count; i++) {
        ftg_extent largest = state->brackets[i];
        ftg_plane_damage plane = {.largest = largest.low, .cycles = 1};
        bool is_known = largest.high <= largest.low * (1 + 2e-6) &&
                        largest.high * SAFETY < setup->lookup.harmless;
        if (largest.high >= least_of_interest(setup, state) && !is_known) {
            plane = ftg_screen_plane(workspace, planes, i);
            state->best_largest = ftg_max(state->best_largest, plane.largest);
        }
        planes[i].value = ftg_plane_merit(setup, plane);
    }
}
