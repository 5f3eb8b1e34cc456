/* Why a point has its variable result. */
#include "core/method/detail.h"
#include "core/method/variable/variable.h"

static ftg_value *describe_cycle(const void *context, size_t cycle, ftg_value *entry) {
    const ftg_workspace *workspace = context;
    const ftg_variable_setup *setup = workspace->plan->setup;
    const ftg_variable_state *state = workspace->state;
    ftg_value *quantities = ftg_map();
    for (unsigned variable = 0; ftg_cycle_variables[variable]; variable++)
        if (ftg_formula_names(&setup->cycle, variable))
            quantities = ftg_put_number(quantities, ftg_cycle_variables[variable],
                                        state->variables[variable][cycle] + 0.0);
    return ftg_put(entry, "quantities", quantities);
}

static ftg_value *event_value(ftg_workspace *workspace, size_t event) {
    const ftg_plan *plan = workspace->plan;
    const ftg_variable_setup *setup = plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_window *window = &plan->events[event];
    ftg_vector normal = state->planes.first;
    ftg_plane_damage sum = {.largest = -INFINITY};
    ftg_count_event(workspace, event, normal, &sum);
    ftg_value *entry =
        ftg_event_entry(window, "damage", sum.damage, *workspace->values[FTG_DAMAGE]);
    if (!setup->counts_normal)
        entry = ftg_put(entry, "projection_axis", ftg_numbers(state->axis, 2));
    double *const *rows = state->scratch.c;
    ftg_series_weigh(&state->events[event].series[setup->counted], ftg_weights(normal, normal),
                     rows[2]);
    ftg_column columns[] = {
        {"u", rows[0]}, {"v", rows[1]}, {"normal", rows[2]}, {"signal", state->signal}, {0}};
    entry = ftg_put(entry, "path", ftg_trace(window, columns));
    return ftg_put_cycles(entry, &(ftg_cycle_list){window, &state->counter, &state->tallies[event],
                                                   1, FTG_MOST_LISTED_CYCLES / plan->event_count,
                                                   describe_cycle, workspace});
}

static void map_planes(void *context, ftg_plane *planes, size_t count) {
    ftg_workspace *workspace = context;
    ftg_aim_at(workspace, planes, count);
    for (size_t i = 0; i < count; i++) {
        ftg_plane_damage plane = ftg_screen_plane(workspace, planes, i);
        double largest = plane.cycles > 0 ? plane.largest : 0;
        planes[i].value = workspace->outcome.marks & FTG_MARK_DAMAGED ? plane.damage : largest;
    }
}

ftg_value *ftg_variable_explain(ftg_workspace *workspace, ftg_value *detail) {
    static const char *const subjects[] = {"stress", "strain", "plastic_strain"};
    const ftg_plan *plan = workspace->plan;
    const ftg_variable_setup *setup = plan->setup;
    const ftg_variable_state *state = workspace->state;
    detail = ftg_criterion_explain(plan, ftg_criterion_of(&setup->common)->cycle, detail);
    detail = ftg_put(detail, "path_of", ftg_text(subjects[setup->counted]));
    ftg_value *planes = ftg_append(ftg_list(), ftg_put_frame(ftg_map(), state->planes.first));
    if (workspace->outcome.marks & FTG_MARK_TIED)
        planes = ftg_append(planes, ftg_put_frame(ftg_map(), state->planes.second));
    ftg_value *events = ftg_list();
    for (size_t event = 0; events && event < plan->event_count; event++)
        events = ftg_append(events, event_value(workspace, event));
    detail = ftg_put(ftg_put(detail, "planes", planes), "events", events);
    bool damaged = workspace->outcome.marks & FTG_MARK_DAMAGED;
    return ftg_put(detail, "plane_map",
                   ftg_plane_map(damaged ? "damage" : "equivalent_max",
                                 &(ftg_objective){NULL, workspace, map_planes}));
}
