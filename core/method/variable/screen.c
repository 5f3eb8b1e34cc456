/* The damage on one plane in single precision, from the factors of the history. Nearly all the
 * method's time is spent here. */
#include "core/method/variable/variable.h"

/* Single precision's own cycles are no wider than this share of the shear. */
static const double ROUND_OFF = 1e-6;

static ftg_blend along(const ftg_blend uv[2], const double axis[2]) {
    ftg_blend blend;
    for (int k = 0; k < 6; k++)
        blend.weight[k] = (float)axis[0] * uv[0].weight[k] + (float)axis[1] * uv[1].weight[k];
    blend.offset = (float)axis[0] * uv[0].offset + (float)axis[1] * uv[1].offset;
    return blend;
}

static double product(const ftg_blend *a, const ftg_blend *b) {
    float sum = 0;
    for (int k = 0; k < 6; k++)
        sum += a->weight[k] * b->weight[k];
    return sum;
}

/* Also moves the blends to the centre of the box, and gives the length of its diagonal. */
static double find_diagonal(const ftg_kernels *kernels, const ftg_signals *signals, ftg_blend uv[2],
                            double axis[2]) {
    ftg_extent box[2], lengths[2];
    kernels->blend_extents(signals, uv, box);
    double side[2] = {box[0].high - box[0].low, box[1].high - box[1].low};
    double diagonal = sqrt(side[0] * side[0] + side[1] * side[1]);
    for (int k = 0; k < 2; k++) {
        uv[k].offset = (float)(-(box[k].high + box[k].low) / 2);
        axis[k] = diagonal > 0 ? side[k] / diagonal : k == 0;
    }
    kernels->blend_extents(
        signals, (ftg_blend[]){along(uv, axis), along(uv, (double[]){axis[0], -axis[1]})}, lengths);
    if (lengths[0].high - lengths[0].low <= (lengths[1].high - lengths[1].low) * (1 + ROUND_OFF))
        axis[1] = -axis[1];
    return diagonal;
}

typedef struct {
    double offset; /* The signal is this plus `unit` times the screen's. */
    double size;   /* About the screen's range. */
} signal_scale;

static signal_scale make_signal(const ftg_workspace *workspace, const ftg_factors *factors,
                                const ftg_frame *frame, ftg_blend blends[3]) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    if (setup->counts_normal) {
        kernels->blend(&factors->signals, &blends[2], state->screen_signal);
        return (signal_scale){ftg_normal_value(factors->mean, frame->n), 1};
    }
    ftg_signals shear = factors->signals;
    shear.rank = factors->shear_rank ? factors->shear_rank : 1;
    signal_scale scale = {0, 0};
    double *axis = state->axis;
    if (setup->projection == FTG_MAX_VARIANCE) {
        double uu = product(&blends[0], &blends[0]), vv = product(&blends[1], &blends[1]);
        ftg_principal_axis(uu, product(&blends[0], &blends[1]), vv, axis);
        scale.offset = ftg_dot(ftg_mix(axis[0], frame->u, axis[1], frame->v),
                               ftg_apply(factors->mean, frame->n));
        scale.size = 4 * sqrt((uu + vv) / (double)shear.count);
    } else {
        scale.size = find_diagonal(kernels, &shear, blends, axis);
    }
    ftg_blend projection = along(blends, axis);
    if (setup->projection == FTG_TWO_AXES)
        kernels->signed_distance(&shear, (ftg_blend[]){blends[0], blends[1], projection},
                                 state->screen_signal);
    else
        kernels->blend(&shear, &projection, state->screen_signal);
    return scale;
}

/* One quantity travels through the count with its signal, which saves looking it up afterwards. */
typedef struct {
    const float *values;
    double unit, offset;
} carried_tags;

static carried_tags normal_stress_tags(const ftg_workspace *workspace,
                                       const ftg_variable_event *event, const ftg_frame *frame,
                                       const ftg_blend *counted_normal) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    float *out = ((ftg_variable_state *)workspace->state)->screen_tags;
    const ftg_factors *stress = setup->counted == FTG_OF_STRESS ? &event->counted : &event->stress;
    ftg_blend blends[3];
    if (stress != &event->counted)
        ftg_plane_blends(stress, frame, blends);
    workspace->plan->kernels->blend(&stress->signals,
                                    stress == &event->counted ? counted_normal : &blends[2], out);
    return (carried_tags){out, stress->unit, ftg_normal_value(stress->mean, frame->n)};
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

static void screen_event(ftg_workspace *workspace, size_t index, const ftg_frame *frame,
                         ftg_plane_damage *sum) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_variable_event *event = &state->events[index];
    ftg_float_counter *counter = &state->screen_counter;
    ftg_blend blends[3];
    ftg_plane_blends(&event->counted, frame, blends);
    carried_tags tags = {event->tags, event->tag_unit, event->tag_offset};
    if (setup->carried_count && setup->carried[0] == FTG_SIGN)
        tags = normal_stress_tags(workspace, event, frame, &blends[2]);
    signal_scale scale = make_signal(workspace, &event->counted, frame, blends);
    bool travels = setup->carried_count == 1;
    kernels->count_floats(state->screen_signal, travels ? tags.values : NULL,
                          event->counted.signals.count, (ftg_residue)setup->residue, counter);
    double gate = ftg_max(event->gate / event->counted.unit, ROUND_OFF * scale.size);
    kernels->order_floats(counter, (float)ftg_min(gate, 1e30));
    for (int end = 0; end < 2; end++) {
        kernels->widen(counter->ends[end], counter->count, event->counted.unit, scale.offset,
                       state->ends[end]);
        if (travels)
            kernels->widen(counter->end_tags[end], counter->count, tags.unit, tags.offset,
                           state->variables[2 * setup->carried[0] + end]);
        else
            look_up_variables(setup, state, event, &tags, end);
    }
    state->tallies[index].whole = counter->whole;
    state->tallies[index].count = counter->count;
    ftg_add_cycles(workspace, index, false, sum);
}

ftg_plane_damage ftg_screen_plane(ftg_workspace *workspace, ftg_vector normal) {
    const ftg_plan *plan = workspace->plan;
    ftg_frame frame = ftg_frame_of(ftg_reported_normal(normal));
    ftg_plane_damage sum = {0, -INFINITY, 0};
    for (size_t event = 0; event < plan->event_count; event++)
        if (!ftg_watch_stops(&workspace->watch, plan->events[event].count))
            screen_event(workspace, event, &frame, &sum);
    /* Whether a formula really fails is for double precision to say. */
    return isnan(sum.damage) ? ftg_count_plane(workspace, normal) : sum;
}
