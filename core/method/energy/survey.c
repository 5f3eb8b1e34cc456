/* Looks over a point's stress paths, and lays the quadrature's nodes on the scales that yield.
 *
 * A scale whose yield radius exceeds that of a ball round the path shakes down: it dissipates on
 * first loading and never again. Under a large mean stress that is nearly every scale, and a
 * single rule over all of them would leave the steady energy to a node or two. So the scales are
 * cut into panels at the balls' radii, and each panel has a rule of its own. */
#include "core/method/energy/energy.h"

typedef struct {
    double c[5];
} deviator;

static deviator deviator_at(const ftg_series *path, size_t i) {
    return (deviator){{path->c[0][i], path->c[1][i], path->c[2][i], path->c[3][i], path->c[4][i]}};
}

static double farthest(const ftg_energy_event *events, size_t count, deviator from, deviator *far) {
    double largest = -1;
    for (const ftg_energy_event *event = events; event < events + count; event++)
        for (size_t i = 0; i < event->path.count; i++) {
            double distance = 0;
            for (int k = 0; k < 5; k++)
                distance += (event->path.c[k][i] - from.c[k]) * (event->path.c[k][i] - from.c[k]);
            if (distance > largest) {
                largest = distance;
                *far = deviator_at(&event->path, i);
            }
        }
    return sqrt(largest);
}

/* About the middle of a long chord: the smallest ball for a straight path, and near it otherwise.
 */
static double ball_radius(const ftg_energy_event *events, size_t count) {
    deviator a = deviator_at(&events->path, 0), b = a;
    farthest(events, count, a, &a);
    farthest(events, count, a, &b);
    for (int k = 0; k < 5; k++)
        a.c[k] = (a.c[k] + b.c[k]) / 2;
    return farthest(events, count, a, &b);
}

static bool is_proportional(const ftg_series *path, deviator largest, double size) {
    for (size_t i = 0; i < path->count; i++) {
        double along = 0, squared = 0;
        for (int k = 0; k < 5; k++) {
            along += path->c[k][i] * largest.c[k];
            squared += path->c[k][i] * path->c[k][i];
        }
        if (squared * size * size - along * along > 1e-14 * size * size * size * size)
            return false;
    }
    return true;
}

static void load_event(ftg_workspace *workspace, ftg_energy_event *event) {
    const ftg_material *material = &workspace->plan->material;
    ftg_series *path = &event->path;
    event->least_yield = INFINITY;
    event->energy = 0;
    for (size_t i = 0; i < path->count; i++) {
        ftg_tensor stress = ftg_series_at(path, i);
        double x[5], squared = 0, yield = ftg_yield_limit(material, ftg_pressure(stress));
        ftg_deviatoric_coordinates(stress, x);
        for (int k = 0; k < 5; k++)
            squared += (path->c[k][i] = x[k]) * x[k];
        path->c[FTG_PRESSURE_ROW][i] = ftg_pressure(stress);
        event->least_yield = ftg_min(yield, event->least_yield);
        if (yield > 0 && squared > yield * yield)
            workspace->outcome.marks |= FTG_MARK_MACROSCOPIC_YIELD;
    }
    event->radius = ball_radius(event, 1);
    if (event->radius <= 1e-12 * path->size)
        event->radius = 0;
}

/* Panels are padded to whole vectors with scales of no weight. */
static void lay_panel(ftg_workspace *workspace, const ftg_gauss_rule *rule, double from,
                      double to) {
    const ftg_energy_setup *setup = workspace->plan->setup;
    ftg_energy_state *state = workspace->state;
    double beta = workspace->plan->material.energy.beta;
    for (size_t i = 0; i < ftg_padded(rule->count); i++, state->scale_count++) {
        double rho = state->rho[state->scale_count] =
            i < rule->count ? from + (to - from) * rule->nodes[i] : to;
        state->weight[state->scale_count] = i < rule->count ? setup->stiffness_factor * (beta - 1) *
                                                                  pow(rho, beta - 2) * (to - from) *
                                                                  rule->weights[i]
                                                            : 0;
    }
}

static double reach_of(const ftg_energy_event *event) {
    return event->radius / event->least_yield;
}

/* The smallest event that the panels so far do not cover, or one not much larger. */
static double next_edge(const ftg_energy_state *state, size_t events, double covered,
                        double steady) {
    double smallest = steady, edge = 0;
    for (size_t i = 0; i < events; i++)
        if (reach_of(&state->events[i]) > covered)
            smallest = ftg_min(smallest, reach_of(&state->events[i]));
    for (size_t i = 0; i < events; i++)
        if (reach_of(&state->events[i]) <= 1.5 * smallest)
            edge = ftg_max(edge, reach_of(&state->events[i]));
    return edge > covered && 1.001 * edge < steady ? edge : steady;
}

static void lay_scales(ftg_workspace *workspace) {
    const ftg_energy_setup *setup = workspace->plan->setup;
    ftg_energy_state *state = workspace->state;
    size_t events = workspace->plan->event_count;
    double top = ftg_min(1, state->largest / state->least_yield), covered = 0;
    double steady = state->radius / state->least_yield;
    if (steady > (1 - 1e-9) * top)
        steady = top;
    state->scale_count = 0;
    for (size_t i = 0; i < events; i++)
        state->events[i].yielding = 0;
    for (int panel = 1; covered < steady; panel++) {
        double edge = panel < FTG_MOST_PANELS ? next_edge(state, events, covered, steady) : steady;
        lay_panel(workspace, &setup->rule, covered, edge);
        for (size_t i = 0; i < events; i++)
            if (reach_of(&state->events[i]) > covered)
                state->events[i].yielding = state->scale_count;
        covered = edge;
    }
    state->steady_count = state->scale_count;
    if (covered < top)
        lay_panel(workspace, &setup->first_loading_rule, covered, top);
}

bool ftg_energy_survey(ftg_workspace *workspace) {
    const ftg_plan *plan = workspace->plan;
    const ftg_energy_material *energy = &plan->material.energy;
    ftg_energy_state *state = workspace->state;
    state->least_yield = INFINITY;
    for (size_t i = 0; i < plan->event_count; i++) {
        if (!ftg_load(workspace, i, FTG_OF_STRESS, &state->events[i].path))
            return false;
        load_event(workspace, &state->events[i]);
        state->least_yield = ftg_min(state->least_yield, state->events[i].least_yield);
    }
    deviator largest = {{0}};
    state->largest = farthest(state->events, plan->event_count, largest, &largest);
    state->radius = plan->event_count > 1 ? ball_radius(state->events, plan->event_count)
                                          : state->events->radius;
    state->is_exact = energy->pressure_sensitivity == 0 && !energy->chaboche_mean &&
                      !isnan(energy->alpha.constant);
    for (size_t i = 0; state->is_exact && i < plan->event_count; i++)
        state->is_exact = is_proportional(&state->events[i].path, largest, state->largest);
    if (state->least_yield > 0)
        lay_scales(workspace);
    return true;
}
