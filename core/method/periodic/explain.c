/* Why a point has its periodic result. */
#include "core/method/detail.h"
#include "core/method/periodic/periodic.h"

static ftg_value *named_quantities(const ftg_workspace *workspace) {
    const ftg_periodic_setup *setup = workspace->plan->setup;
    const ftg_periodic_state *state = workspace->state;
    ftg_value *quantities = ftg_map();
    for (unsigned row = 0; ftg_cycle_quantities[row].name; row++)
        if ((setup->measure.named | setup->plane.named) >> row & 1)
            quantities =
                ftg_put_number(quantities, ftg_cycle_quantities[row].name, state->quantities[row]);
    return quantities;
}

static ftg_value *circle_value(const ftg_window *window, ftg_circle circle,
                               const ftg_support *support) {
    ftg_value *instants = ftg_list();
    for (int k = 0; k < support->count; k++)
        instants = ftg_append(instants, ftg_number((double)(window->first + support->instant[k])));
    ftg_value *value =
        ftg_put_number(ftg_put_number(ftg_map(), "u", circle.u + 0.0), "v", circle.v + 0.0);
    return ftg_put(ftg_put_number(value, "radius", circle.radius), "instants", instants);
}

static ftg_value *plane_value(ftg_workspace *workspace, ftg_vector normal) {
    const ftg_periodic_setup *setup = workspace->plan->setup;
    ftg_periodic_state *state = workspace->state;
    const ftg_window *window = workspace->plan->events;
    static const char *const names[] = {"stress", "strain", "plastic_strain", "elastic_strain"};
    ftg_subject subject =
        (ftg_subject)(setup->sheared >= 0 ? setup->sheared : __builtin_ctz(setup->used));
    ftg_periodic_plane_value(workspace, normal);
    double measure = ftg_periodic_measure(workspace, normal);
    ftg_value *plane =
        ftg_put(ftg_put_frame(ftg_map(), normal), "quantities", named_quantities(workspace));
    plane = ftg_put(ftg_put_number(plane, "measure", measure), "path_of", ftg_text(names[subject]));
    ftg_circle circle = ftg_circle_on_plane(state, subject);
    ftg_series_weigh(&state->series[subject], ftg_weights(normal, normal), state->scratch);
    plane = ftg_put(plane, "circle", circle_value(window, circle, &state->supports[subject]));
    ftg_column columns[] = {
        {"u", state->shear.u}, {"v", state->shear.v}, {"normal", state->scratch}, {0}};
    return ftg_put(plane, "path", ftg_trace(window, columns));
}

ftg_value *ftg_periodic_explain(ftg_workspace *workspace, ftg_value *detail) {
    const ftg_periodic_setup *setup = workspace->plan->setup;
    const ftg_periodic_state *state = workspace->state;
    detail =
        ftg_criterion_explain(workspace->plan, ftg_criterion_of(&setup->common)->measure, detail);
    if (setup->group == FTG_WHOLE_CYCLE) {
        detail =
            ftg_put_number(detail, "measure", ftg_periodic_measure(workspace, state->planes.first));
        return ftg_put(detail, "quantities", named_quantities(workspace));
    }
    ftg_value *planes = ftg_append(ftg_list(), plane_value(workspace, state->planes.first));
    detail =
        ftg_put(detail, "planes", ftg_append(planes, plane_value(workspace, state->planes.second)));
    const char *mapped = setup->group == FTG_ON_SHEAR_PLANE ? "shear_amplitude" : "plane_formula";
    return ftg_put(
        detail, "plane_map",
        ftg_plane_map(mapped, &(ftg_objective){ftg_periodic_plane_value, workspace, NULL}));
}
