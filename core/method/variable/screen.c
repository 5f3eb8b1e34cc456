/* The damage on one plane in single precision, from the factors of the history. Nearly all the
 * method's time is spent here. */
#include "core/method/variable/variable.h"

/* Single precision's own cycles are no wider than this share of the shear. */
static const double ROUND_OFF = 1e-6;

static inline __attribute__((always_inline)) ftg_blend along(const ftg_blend uv[2], size_t rank,
                                                             double axis_u, double axis_v) {
    ftg_blend blend = {{0}, (float)axis_u * uv[0].offset + (float)axis_v * uv[1].offset};
    for (size_t k = 0; k < rank; k++)
        blend.weight[k] = (float)axis_u * uv[0].weight[k] + (float)axis_v * uv[1].weight[k];
    return blend;
}

static double product(const ftg_blend *a, const ftg_blend *b, size_t rank) {
    float sum = 0;
    for (size_t k = 0; k < rank; k++)
        sum += a->weight[k] * b->weight[k];
    return sum;
}

static size_t shear_rank(const ftg_factors *factors) {
    return factors->shear_rank ? factors->shear_rank : 1;
}

/* From the outline, unless an instant inside it could reach farther. */
static void find_extents(const ftg_kernels *kernels, const ftg_factors *factors,
                         const ftg_blend blends[2], ftg_extent out[2]) {
    size_t rank = shear_rank(factors);
    double radius = factors->outline.inner_radius;
    kernels->blend_extents(&factors->outline.signals, rank, blends, out);
    bool sure = true;
    for (int k = 0; k < 2; k++) {
        double reach = ftg_min(out[k].high, -out[k].low);
        sure &=
            reach >= 0 && reach * reach >= radius * radius * product(&blends[k], &blends[k], rank);
    }
    if (!sure)
        kernels->blend_extents(&factors->signals, rank, blends, out);
}

/* Also moves the blends to the centre of the box, and gives the length of its diagonal. */
static double find_diagonal(const ftg_kernels *kernels, const ftg_factors *factors, ftg_blend uv[2],
                            double axis[2]) {
    size_t rank = shear_rank(factors);
    ftg_extent box[2], lengths[2];
    find_extents(kernels, factors, uv, box);
    double side[2] = {box[0].high - box[0].low, box[1].high - box[1].low};
    find_extents(
        kernels, factors,
        (ftg_blend[]){along(uv, rank, side[0], side[1]), along(uv, rank, side[0], -side[1])},
        lengths);
    double diagonal = sqrt(side[0] * side[0] + side[1] * side[1]);
    for (int k = 0; k < 2; k++) {
        uv[k].offset = (float)(-(box[k].high + box[k].low) / 2);
        axis[k] = diagonal > 0 ? side[k] / diagonal : k == 0;
    }
    axis[1] = copysign(axis[1], lengths[0].high - lengths[0].low -
                                    (lengths[1].high - lengths[1].low) * (1 + ROUND_OFF) - 1e-300);
    return diagonal;
}

typedef struct {
    ftg_blend blend;
    double offset; /* The signal is this plus the factors' unit times the blend. */
    double size;   /* About the blend's range. */
} plane_signal;

static plane_signal find_signal(const ftg_workspace *workspace, const ftg_factors *factors,
                                const ftg_frame *frame, ftg_blend blends[3]) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    double *axis = ((ftg_variable_state *)workspace->state)->axis, offset = 0, size;
    size_t rank = shear_rank(factors);
    if (setup->counts_normal)
        return (plane_signal){blends[2], ftg_normal_value(factors->mean, frame->n), 1};
    if (setup->projection == FTG_MAX_VARIANCE) {
        double uu = product(&blends[0], &blends[0], rank),
               vv = product(&blends[1], &blends[1], rank);
        ftg_principal_axis(uu, product(&blends[0], &blends[1], rank), vv, axis);
        offset = ftg_dot(ftg_mix(axis[0], frame->u, axis[1], frame->v),
                         ftg_apply(factors->mean, frame->n));
        size = 4 * sqrt((uu + vv) / (double)factors->signals.count);
    } else {
        size = find_diagonal(workspace->plan->kernels, factors, blends, axis);
    }
    return (plane_signal){along(blends, rank, axis[0], axis[1]), offset, size};
}

/* One quantity travels through the count with its signal, which saves looking it up afterwards. */
typedef struct {
    const float *values;
    double unit, offset;
} carried_tags;

static bool carries_normal_stress(const ftg_variable_setup *setup) {
    return setup->carried_count && setup->carried[0] == FTG_SIGN;
}

/* `blends` are the signal's and the normal stress's. */
static void count_anew(const ftg_workspace *workspace, const ftg_variable_event *event,
                       const ftg_factors *stress, const ftg_blend uv[2], const ftg_blend blends[2],
                       const float *tags) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_signals *signals = &event->counted.signals;
    bool together = stress == &event->counted && setup->projection != FTG_TWO_AXES;
    if (setup->projection == FTG_TWO_AXES)
        kernels->signed_distance(signals, shear_rank(&event->counted),
                                 (ftg_blend[]){uv[0], uv[1], blends[0]}, state->screen_signal);
    else
        kernels->blend(signals, blends, state->screen_signal, together ? state->screen_tags : NULL);
    if (stress && !together)
        kernels->blend(&stress->signals, &blends[1], state->screen_tags, NULL);
    kernels->count_floats(state->screen_signal, setup->carried_count <= 1 ? tags : NULL,
                          signals->count, (ftg_residue)setup->residue, &state->screen_counter);
}

static void recall_cycles(const ftg_workspace *workspace, const ftg_variable_event *event,
                          const ftg_blend blends[2]) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_float_counter *counter = &((ftg_variable_state *)workspace->state)->screen_counter;
    counter->count = event->at_ends->count;
    counter->whole = event->whole;
    for (int end = 0; end < 2; end++) {
        kernels->blend(&event->at_ends[end], &blends[0], counter->ends[end], NULL);
        kernels->blend(&event->tags_at_ends[end],
                       carries_normal_stress(setup) ? &blends[1] : &(ftg_blend){{1}, 0},
                       counter->end_tags[end], NULL);
    }
}

static void look_up_variables(const ftg_variable_setup *setup, ftg_variable_state *state,
                              const ftg_variable_event *event, const carried_tags *normal,
                              int end) {
    const ftg_float_counter *counter = &state->screen_counter;
    for (int i = 0; i < setup->carried_count; i++) {
        int q = setup->carried[i];
        double *out = state->variables[2 * q + end];
        for (size_t cycle = 0; cycle < counter->count; cycle++) {
            uint32_t instant;
            memcpy(&instant, &counter->end_tags[end][cycle], sizeof instant);
            out[cycle] = q == FTG_SIGN ? normal->values[instant] * normal->unit + normal->offset
                                       : event->values[q][instant];
        }
    }
}

static void widen_variables(const ftg_workspace *workspace, const ftg_variable_event *event,
                            double offset, const carried_tags *tags) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_float_counter *counter = &state->screen_counter;
    for (int end = 0; end < 2; end++) {
        kernels->widen(counter->ends[end], counter->count, event->counted.unit, offset,
                       state->ends[end]);
        if (setup->carried_count == 1)
            kernels->widen(counter->end_tags[end], counter->count, tags->unit, tags->offset,
                           state->variables[2 * setup->carried[0] + end]);
        else
            look_up_variables(setup, state, event, tags, end);
    }
}

static double signal_range(const ftg_workspace *workspace, const ftg_variable_event *event,
                           const ftg_blend blends[2]) {
    const ftg_signals *signals = &event->counted.signals;
    ftg_signals made = {
        signals->count, 1, {((ftg_variable_state *)workspace->state)->screen_signal}};
    ftg_extent extents[2];
    if (event->counted_once)
        workspace->plan->kernels->blend_extents(signals, signals->rank, blends, extents);
    else
        workspace->plan->kernels->blend_extents(&made, 1, (ftg_blend[2]){{{1}, 0}}, extents);
    return extents[0].high - extents[0].low;
}

static void screen_event(ftg_workspace *workspace, size_t index, const ftg_frame *frame,
                         ftg_plane_damage *sum) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_variable_event *event = &state->events[index];
    ftg_float_counter *counter = &state->screen_counter;
    ftg_blend uvn[3], stress_uvn[3];
    ftg_plane_blends(&event->counted, frame, uvn);
    plane_signal signal = find_signal(workspace, &event->counted, frame, uvn);
    const ftg_factors *stress =
        carries_normal_stress(setup) ? ftg_stress_factors(setup, event) : NULL;
    carried_tags tags = {event->tags, setup->carried_count == 1 ? event->tag_unit : 1,
                         event->tag_offset};
    if (stress)
        tags = (carried_tags){state->screen_tags, stress->unit,
                              ftg_normal_value(stress->mean, frame->n)};
    if (stress == &event->stress)
        ftg_plane_blends(stress, frame, stress_uvn);
    const ftg_blend blends[2] = {signal.blend, stress == &event->stress ? stress_uvn[2] : uvn[2]};
    if (event->counted_once)
        recall_cycles(workspace, event, blends);
    else
        count_anew(workspace, event, stress, uvn, blends, tags.values);
    float gate =
        (float)ftg_min(ftg_max(event->gate / event->counted.unit, ROUND_OFF * signal.size), 1e30);
    ftg_tally *tally = &state->tallies[index];
    if (setup->is_linear) {
        ftg_linear_form form = {(float)setup->per_range,
                                (float)(setup->per_tag * tags.unit / event->counted.unit), gate};
        kernels->linear_equivalents(counter, &form, (float)(tags.offset / tags.unit),
                                    event->counted.unit, tally->amplitudes);
    } else {
        kernels->order_floats(counter, gate);
        widen_variables(workspace, event, signal.offset, &tags);
    }
    tally->whole = counter->whole;
    tally->count = counter->count;
    if (!setup->is_linear)
        ftg_evaluate_cycles(workspace, tally);
    ftg_add_tally(kernels, tally, false, sum);
    if (tally->count == 0 && setup->gate > 0)
        sum->gated =
            ftg_max(sum->gated, event->counted.unit * signal_range(workspace, event, blends));
}

ftg_plane_damage ftg_screen_plane(ftg_workspace *workspace, ftg_vector normal) {
    const ftg_plan *plan = workspace->plan;
    ftg_frame frame = ftg_frame_of(ftg_reported_normal(normal));
    ftg_plane_damage sum = {.largest = -INFINITY};
    ((ftg_variable_state *)workspace->state)->counted_normal = (ftg_vector){0};
    for (size_t event = 0; event < plan->event_count; event++)
        if (!ftg_watch_stops(&workspace->watch, plan->events[event].count))
            screen_event(workspace, event, &frame, &sum);
    /* Whether a formula really fails is for double precision to say. */
    return isnan(sum.damage) ? ftg_count_plane(workspace, normal) : sum;
}
