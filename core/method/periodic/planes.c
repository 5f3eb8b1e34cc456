/* Chooses the critical plane of a cycle, and the second one. */
#include "core/method/periodic/periodic.h"
#include "core/plane/textbook.h"
#include "core/tensor/principal.h"

static double formula_on(ftg_workspace *workspace, const ftg_formula *formula, const char *key,
                         ftg_vector normal) {
    ftg_periodic_state *state = workspace->state;
    if (ftg_watch_stops(&workspace->watch, workspace->plan->longest))
        return 0;
    state->normal = normal;
    ftg_measure_quantities(state, formula->named, true);
    double value = ftg_formula_value(formula, state->quantities);
    if (isfinite(value))
        return value;
    char named[300] = "";
    for (unsigned row = 0; ftg_cycle_quantities[row].name; row++)
        if (ftg_formula_names(formula, row))
            ftg_text_add(named, sizeof named, "%s %s = %g", *named ? "," : " where",
                         ftg_cycle_quantities[row].name, state->quantities[row]);
    FTG_ABANDON(workspace, FTG_AT(FTG_ANALYSIS, key), "The formula is not finite%s.", named);
    return 0;
}

double ftg_periodic_measure(void *workspace, ftg_vector normal) {
    const ftg_periodic_setup *setup = ((ftg_workspace *)workspace)->plan->setup;
    return formula_on(workspace, &setup->measure, "formula", normal);
}

double ftg_periodic_plane_value(void *context, ftg_vector normal) {
    ftg_workspace *workspace = context;
    const ftg_periodic_setup *setup = workspace->plan->setup;
    if (setup->group == FTG_ON_FORMULA_PLANE)
        return formula_on(workspace, &setup->plane, "plane_formula", normal);
    ftg_periodic_state *state = workspace->state;
    state->normal = normal;
    if (ftg_watch_stops(&workspace->watch, workspace->plan->longest))
        return 0;
    return ftg_circle_on_plane(state, FTG_OF_STRESS).radius;
}

static double largest_normal_stress(void *context, ftg_vector normal) {
    ftg_periodic_state *state = ((ftg_workspace *)context)->state;
    return ftg_normal_max(&state->normal_search, &state->series[FTG_OF_STRESS],
                          state->ties.peaks.widest.distance, normal);
}

/* Among the peaks that tie, the one with the largest measure governs. */
static ftg_two_planes by_search(ftg_workspace *workspace, ftg_objective objective) {
    const ftg_periodic_setup *setup = workspace->plan->setup;
    ftg_search *search = &((ftg_periodic_state *)workspace->state)->search;
    ftg_plane peaks[1 + FTG_OTHER_PEAKS];
    ftg_search_start(search, &setup->effort, objective);
    ftg_search_sweep(search);
    ftg_search_refine(search);
    peaks[0] = search->pool[0];
    size_t count = 1 + ftg_search_others(search, peaks[0].normal, INFINITY, peaks + 1);
    if (count == 1)
        return (ftg_two_planes){peaks[0].normal, peaks[0].normal};
    double highest = ftg_max(peaks[0].value, peaks[1].value), best = -INFINITY;
    double least = highest - ftg_max(setup->common.tie_tolerance, 1e-12) * fabs(highest);
    size_t first = 0;
    for (size_t i = 0; i < count; i++) {
        double measure =
            peaks[i].value >= least ? ftg_periodic_measure(workspace, peaks[i].normal) : -INFINITY;
        first = measure > best ? i : first;
        best = ftg_max(measure, best);
    }
    size_t second = first == 0;
    for (size_t i = 0; i < count; i++)
        if (i != first && peaks[i].value >= least &&
            ftg_closeness(peaks[i].normal, peaks[first].normal) <
                ftg_closeness(peaks[second].normal, peaks[first].normal))
            second = i;
    return (ftg_two_planes){peaks[first].normal, peaks[second].normal};
}

ftg_two_planes ftg_periodic_find_planes(ftg_workspace *workspace) {
    const ftg_periodic_setup *setup = workspace->plan->setup;
    ftg_periodic_state *state = workspace->state;
    ftg_objective objective = {ftg_periodic_plane_value, workspace, NULL};
    if (setup->common.search == FTG_SEARCH_TEXTBOOK) {
        ftg_plane found[2];
        ftg_textbook_search(&objective, found);
        return (ftg_two_planes){found[0].normal, found[1].normal};
    }
    if (setup->sheared < 0)
        return by_search(workspace, objective);
    bool is_formula = ftg_criterion_of(&setup->common)->is_formula;
    ftg_objective score = {is_formula ? ftg_periodic_measure : largest_normal_stress, workspace,
                           NULL};
    ftg_two_planes planes;
    ftg_normal_search_reset(&state->normal_search);
    if (ftg_find_shear_planes(&state->ties, &state->series[setup->sheared],
                              setup->common.tie_tolerance, &score, &planes))
        return planes;
    if (is_formula)
        return by_search(workspace, score);
    /* With no shear amplitude anywhere, every plane ties. */
    ftg_principal principal = ftg_principal_of(state->series[FTG_OF_STRESS].mean);
    return (ftg_two_planes){principal.direction[0], principal.direction[1]};
}
