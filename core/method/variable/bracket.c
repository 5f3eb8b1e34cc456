/* Most points of a real part take no damage, and need only their largest cycle. Its equivalent
 * value is bracketed on each plane from the outline of the path, at a twentieth of the cost of
 * counting. A plane is counted only if it could be damaged or could lead, so the search ends where
 * it would have ended without this. */
#include "core/method/variable/variable.h"

/* Covers the round-off of single precision. */
static const double SAFETY = 1 + 1e-4;

void ftg_prepare_form(const ftg_variable_setup *setup, ftg_variable_event *event) {
    const ftg_factors *factors = &event->counted;
    bool of_pressure = setup->carried_count && setup->carried[0] == FTG_PHYDR;
    event->form = (ftg_cycle_form){
        .linear = {(float)setup->per_range, (float)setup->per_tag,
                   (float)ftg_min(SAFETY * event->gate / factors->unit + 1e-6, 1e30)},
        .signal = setup->projection == FTG_MAX_VARIANCE ? FTG_ALONG_VARIANCE : FTG_ALONG_DIAGONAL};
    if (setup->counts_normal)
        event->form.signal = FTG_ALONG_NORMAL;
    for (size_t k = 0; k <= factors->signals.rank; k++) {
        bool is_mean = k == factors->signals.rank;
        ftg_tensor tensor =
            is_mean ? ftg_scaled(1 / factors->unit, factors->mean) : factors->basis[k];
        if (of_pressure)
            tensor = ftg_plus_pressure((ftg_tensor){{0}}, ftg_pressure(tensor));
        for (int c = 0; c < 6; c++)
            (is_mean ? event->form.tag_mean : event->form.tag_basis[k])[c] = (float)tensor.c[c];
    }
}

/* Over all events, for up to FTG_PLANE_BATCH planes. */
static void bracket(ftg_workspace *workspace, float *const normals[3], size_t count,
                    ftg_extent *out) {
    const ftg_plan *plan = workspace->plan;
    const ftg_variable_state *state = workspace->state;
    for (size_t i = 0; i < count; i++)
        out[i] = (ftg_extent){0, 0};
    for (const ftg_variable_event *event = state->events; event < state->events + plan->event_count;
         event++) {
        float lower[FTG_PLANE_BATCH], upper[FTG_PLANE_BATCH];
        if (ftg_watch_stops(&workspace->watch, 4 * event->counted.outline.signals.count))
            return;
        plan->kernels->bracket_cycles(&event->counted.outline, &event->form, normals, count, lower,
                                      upper);
        for (size_t i = 0; i < count; i++) {
            double low = lower[i] * event->counted.unit, high = upper[i] * event->counted.unit;
            out[i] = (ftg_extent){ftg_max(low, out[i].low),
                                  isnan(high) ? INFINITY : ftg_max(high, out[i].high)};
        }
    }
}

double ftg_glance(ftg_workspace *workspace, const ftg_grid *grid) {
    double largest = 0;
    for (size_t first = 0; first < grid->count; first += FTG_PLANE_BATCH) {
        size_t count =
            grid->count - first < FTG_PLANE_BATCH ? grid->count - first : FTG_PLANE_BATCH;
        float *const *normals = grid->components;
        ftg_extent brackets[FTG_PLANE_BATCH];
        bracket(workspace,
                (float *const[]){normals[0] + first, normals[1] + first, normals[2] + first}, count,
                brackets);
        for (size_t i = 0; i < count; i++)
            largest = ftg_max(largest, brackets[i].low);
    }
    return largest;
}

void ftg_bracketed_merits(void *context, ftg_plane *planes, size_t count) {
    ftg_workspace *workspace = context;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    float x[FTG_PLANE_BATCH], y[FTG_PLANE_BATCH], z[FTG_PLANE_BATCH];
    for (size_t i = 0; i < ftg_padded(count); i++) {
        ftg_vector normal = ftg_reported_normal(planes[i < count ? i : 0].normal);
        x[i] = (float)normal.x, y[i] = (float)normal.y, z[i] = (float)normal.z;
    }
    ftg_extent brackets[FTG_PLANE_BATCH];
    bracket(workspace, (float *const[]){x, y, z}, count, brackets);
    for (size_t i = 0; i < count; i++)
        state->best_largest = ftg_max(state->best_largest, brackets[i].low);
    for (size_t i = 0; i < count; i++) {
        ftg_plane_damage plane = {.largest = brackets[i].low, .cycles = 1};
        bool is_known = brackets[i].high <= brackets[i].low * (1 + 2e-6);
        bool may_lead =
            brackets[i].high * SAFETY >= state->best_largest * (1 - setup->common.tie_tolerance);
        if (brackets[i].high * SAFETY >= setup->lookup.harmless || (may_lead && !is_known))
            plane = ftg_screen_plane(workspace, planes[i].normal);
        state->best_largest = ftg_max(state->best_largest, plane.largest);
        planes[i].value = ftg_plane_merit(setup, plane);
    }
}
