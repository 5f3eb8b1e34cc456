/* The cycles and the damage on one plane, in double precision. This is the definition, which
 * screen.c follows in single precision. */
#include "core/method/variable/variable.h"

typedef struct {
    const ftg_kernels *kernels;
    size_t count;
    double *uv[2];
} shear_path;

static void project(const shear_path *path, const double axis[2], const double centre[2],
                    double *out) {
    path->kernels->combine(path->uv, axis, 2, -axis[0] * centre[0] - axis[1] * centre[1],
                           path->count, out);
}

static double length_along(const shear_path *path, const double axis[2], const double centre[2],
                           double *scratch) {
    project(path, axis, centre, scratch);
    ftg_extent extent = path->kernels->extent(scratch, path->count);
    return extent.high - extent.low;
}

static void find_diagonal(const shear_path *path, double axis[2], double centre[2],
                          double *scratch) {
    double side[2];
    for (int k = 0; k < 2; k++) {
        ftg_extent extent = path->kernels->extent(path->uv[k], path->count);
        side[k] = extent.high - extent.low;
        centre[k] = (extent.high + extent.low) / 2;
    }
    double diagonal = sqrt(side[0] * side[0] + side[1] * side[1]);
    axis[0] = diagonal > 0 ? side[0] / diagonal : 1;
    axis[1] = diagonal > 0 ? side[1] / diagonal : 0;
    double rising = length_along(path, axis, centre, scratch);
    double falling = length_along(path, (double[]){axis[0], -axis[1]}, centre, scratch);
    if (rising <= falling * (1 + 1e-12))
        axis[1] = -axis[1];
}

/* The direction of largest variance, from the sums of uu, uv and vv about the mean. */
static void principal_axis(double uu, double uv, double vv, double axis[2]) {
    double half = (uu - vv) / 2, lead = sqrt(half * half + uv * uv) + fabs(half);
    double u = half >= 0 ? lead : fabs(uv), v = half >= 0 ? uv : copysign(lead, uv);
    double length = sqrt(u * u + v * v);
    axis[0] = length > 0 ? u / length : 1;
    axis[1] = length > 0 ? v / length : 0;
}

static void find_variance_axis(const shear_path *path, double axis[2], double *const centred[2]) {
    const ftg_kernels *kernels = path->kernels;
    for (int k = 0; k < 2; k++) {
        double mean = kernels->dot(path->uv[k], NULL, path->count) / (double)path->count;
        kernels->combine(&path->uv[k], &(double){1}, 1, -mean, path->count, centred[k]);
    }
    principal_axis(kernels->dot(centred[0], centred[0], path->count),
                   kernels->dot(centred[0], centred[1], path->count),
                   kernels->dot(centred[1], centred[1], path->count), axis);
}

/* Leaves the shear path in the first two rows of the scratch series. */
static void make_signal(const ftg_variable_setup *setup, ftg_variable_state *state,
                        const ftg_series *series, ftg_vector normal) {
    shear_path path = {series->kernels, series->count, {state->scratch.c[0], state->scratch.c[1]}};
    ftg_series_shear(series, normal, path.uv[0], path.uv[1]);
    double centre[2] = {0, 0}, *signal = state->signal;
    if (setup->counts_normal) {
        ftg_series_weigh(series, ftg_weights(normal, normal), signal);
        return;
    }
    if (setup->projection == FTG_MAX_VARIANCE)
        find_variance_axis(&path, state->axis, &state->scratch.c[2]);
    else
        find_diagonal(&path, state->axis, centre, signal);
    project(&path, state->axis, centre, signal);
    for (size_t i = 0; setup->projection == FTG_TWO_AXES && i < path.count; i++) {
        double u = path.uv[0][i] - centre[0], v = path.uv[1][i] - centre[1];
        signal[i] = signal[i] < 0 ? -sqrt(u * u + v * v) : sqrt(u * u + v * v);
    }
}

static void gather_variables(const ftg_variable_setup *setup, ftg_variable_state *state,
                             const ftg_variable_event *event, ftg_vector normal) {
    const ftg_double_counter *counter = &state->counter;
    const ftg_series *stress = &event->series[FTG_OF_STRESS];
    for (int end = 0; end < 2; end++) {
        memcpy(state->ends[end], counter->ends[end], counter->count * sizeof(double));
        for (int i = 0; i < setup->carried_count; i++) {
            int q = setup->carried[i];
            double *out = state->variables[2 * q + end];
            for (size_t cycle = 0; cycle < counter->count; cycle++) {
                size_t instant = ftg_cycle_instant(counter, cycle, end);
                out[cycle] = q == FTG_SIGN
                                 ? ftg_normal_value(ftg_series_at(stress, instant), normal)
                                 : event->values[q][instant];
            }
        }
    }
}

void ftg_evaluate_cycles(ftg_workspace *workspace, const ftg_tally *tally) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    kernels->evaluate(&setup->cycle, state->variables, tally->count, state->slots,
                      tally->amplitudes);
    for (size_t i = 0; setup->correction.rule->reversed && i < tally->count; i++)
        tally->amplitudes[i] = ftg_reversed(&setup->correction, tally->amplitudes[i],
                                            (state->ends[0][i] + state->ends[1][i]) / 2);
}

static void check_finite(ftg_workspace *workspace, size_t event) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    const ftg_variable_state *state = workspace->state;
    const ftg_tally *tally = &state->tallies[event];
    size_t cycle = 0, first = workspace->plan->events[event].first;
    while (cycle < tally->count && isfinite(tally->amplitudes[cycle]))
        cycle++;
    if (cycle == tally->count)
        return;
    char named[300] = "";
    for (unsigned variable = 0; ftg_cycle_variables[variable]; variable++)
        if (ftg_formula_names(&setup->cycle, variable))
            ftg_text_add(named, sizeof named, "%s %s = %g", *named ? "," : "",
                         ftg_cycle_variables[variable], state->variables[variable][cycle]);
    FTG_ABANDON(
        workspace, FTG_AT(FTG_ANALYSIS, "formula"),
        "The formula is not finite for the cycle between instants %zu and %zu (from 0), where%s.",
        first + ftg_cycle_instant(&state->counter, cycle, 0),
        first + ftg_cycle_instant(&state->counter, cycle, 1), named);
}

void ftg_count_event(ftg_workspace *workspace, size_t event, ftg_vector normal,
                     ftg_plane_damage *sum) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_variable_event *loaded = &state->events[event];
    const ftg_series *series = &loaded->series[setup->counted];
    make_signal(setup, state, series, normal);
    size_t reversals = kernels->reversals(state->signal, NULL, series->count, &state->counter);
    kernels->close_cycles(reversals, (ftg_residue)setup->residue, &state->counter);
    kernels->order_doubles(&state->counter, loaded->gate);
    gather_variables(setup, state, loaded, normal);
    state->tallies[event].whole = state->counter.whole;
    state->tallies[event].count = state->counter.count;
    ftg_evaluate_cycles(workspace, &state->tallies[event]);
    ftg_add_tally(kernels, &state->tallies[event], true, sum);
    if (state->counter.count == 0) {
        ftg_extent extent = kernels->extent(state->signal, series->count);
        sum->gated = ftg_max(sum->gated, extent.high - extent.low);
    }
    if (ftg_criterion_of(&setup->common)->is_formula)
        check_finite(workspace, event);
}

ftg_plane_damage ftg_count_plane(ftg_workspace *workspace, ftg_vector normal) {
    const ftg_plan *plan = workspace->plan;
    ftg_variable_state *state = workspace->state;
    normal = ftg_reported_normal(normal);
    ftg_vector last = state->counted_normal;
    if (normal.x != last.x || normal.y != last.y || normal.z != last.z) {
        state->counted_normal = normal;
        state->counted = (ftg_plane_damage){.largest = -INFINITY};
        for (size_t event = 0; event < plan->event_count; event++)
            if (!ftg_watch_stops(&workspace->watch, plan->events[event].count))
                ftg_count_event(workspace, event, normal, &state->counted);
    }
    return workspace->watch.stopped ? (ftg_plane_damage){0} : state->counted;
}
