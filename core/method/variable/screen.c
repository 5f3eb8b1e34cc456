/* The damage on a plane in single precision, from the factors of the history. Nearly all the
 * method's time is spent here. */
#include "core/method/variable/variable.h"

/* Single precision's own cycles are no wider than this share of the signal's range. */
static const double ROUND_OFF = 1e-6;

/* Tells whether the batch has changed. */
static bool fill_batch(ftg_batch *batch, const ftg_plane *planes, size_t count) {
    bool changed = batch->count != count;
    batch->count = count;
    for (size_t i = 0; i < count; i++) {
        ftg_vector n = ftg_reported_normal(planes[i].normal);
        const float narrowed[3] = {(float)n.x, (float)n.y, (float)n.z};
        for (int k = 0; k < 3; k++) {
            changed |= batch->normal[k][i] != narrowed[k];
            batch->normal[k][i] = narrowed[k];
        }
    }
    for (size_t i = count; i < ftg_padded(count); i++)
        for (int k = 0; k < 3; k++)
            batch->normal[k][i] = batch->normal[k][0];
    return changed;
}

void ftg_aim_at(ftg_workspace *workspace, const ftg_plane *planes, size_t count) {
    const ftg_plan *plan = workspace->plan;
    const ftg_variable_setup *setup = plan->setup;
    ftg_variable_state *state = workspace->state;
    if (!fill_batch(&state->batch, planes, count))
        return;
    state->has_brackets = false;
    ftg_aiming shear =
        setup->projection == FTG_MAX_VARIANCE ? FTG_ALONG_VARIANCE : FTG_ALONG_DIAGONAL;
    for (ftg_variable_event *event = state->events; event < state->events + plan->event_count;
         event++)
        if (!ftg_watch_stops(&workspace->watch, 4 * event->counted.outline.outer.count))
            plan->kernels->aim(&event->counted.outline, &event->signal_basis,
                               setup->counts_normal ? FTG_ALONG_NORMAL : shear, &state->batch,
                               &event->aims);
}

/* One quantity travels through the count with its signal, which saves looking it up afterwards. */
typedef struct {
    const float *values;
    double unit, offset;
} carried_tags;

/* One event on one plane. */
typedef struct {
    const ftg_variable_event *event;
    const ftg_factors *stress; /* NULL unless the normal stress is carried. */
    size_t place;
    ftg_blend blends[2]; /* The signal's and the normal stress's. */
    double offset;       /* The signal is this plus the factors' unit times its blend. */
    carried_tags tags;
    float gate;
} screening;

static void take_blend(const float weights[6][FTG_PLANE_BATCH], const screening *s, float offset,
                       ftg_blend *out) {
    for (size_t k = 0; k < s->event->counted.signals.rank; k++)
        out->weight[k] = weights[k][s->place];
    out->offset = offset;
}

static void start_screening(const ftg_workspace *workspace, ftg_vector normal, screening *s) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    const ftg_variable_state *state = workspace->state;
    const ftg_variable_event *event = s->event;
    const ftg_aims *aims = &event->aims;
    /* A mean may be far larger than the range, and so is added only in double precision. */
    bool from_centre = setup->projection == FTG_TWO_AXES;
    take_blend(aims->along, s, from_centre ? aims->offset[s->place] : 0, &s->blends[0]);
    s->offset = from_centre ? 0 : aims->offset[s->place] * event->counted.unit;
    s->gate = (float)ftg_min(
        ftg_max(event->gate / event->counted.unit, ROUND_OFF * 2 * aims->half[s->place]), 1e30);
    s->stress = ftg_carries_normal_stress(setup) ? ftg_stress_factors(setup, event) : NULL;
    if (s->stress) {
        ftg_normal_blend(s->stress, normal, &s->blends[1]);
        s->tags = (carried_tags){state->screen_tags, s->stress->unit,
                                 ftg_normal_value(s->stress->mean, normal)};
    } else {
        s->blends[1] = (ftg_blend){{1}, 0};
        s->tags = (carried_tags){event->tags, setup->carried_count == 1 ? event->tag_unit : 1,
                                 event->tag_offset};
    }
}

static size_t find_reversals(const ftg_workspace *workspace, const screening *s) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_variable_event *event = s->event;
    const ftg_signals *signals = &event->counted.signals;
    if (setup->projection == FTG_TWO_AXES) {
        ftg_blend pair[2] = {s->blends[0]};
        take_blend(event->aims.across, s, event->aims.across_offset[s->place], &pair[1]);
        kernels->signed_distance(signals, pair, state->screen_signal);
    } else if (s->stress == &event->counted && setup->carried_count == 1) {
        return kernels->blend_reversals(signals, s->blends, &state->screen_counter);
    } else {
        kernels->blend(signals, &s->blends[0], state->screen_signal);
    }
    if (s->stress)
        kernels->blend(&s->stress->signals, &s->blends[1], state->screen_tags);
    return kernels->float_reversals(state->screen_signal,
                                    setup->carried_count <= 1 ? s->tags.values : NULL,
                                    signals->count, &state->screen_counter);
}

static void recall_cycles(const ftg_workspace *workspace, const screening *s) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    ftg_float_counter *counter = &((ftg_variable_state *)workspace->state)->screen_counter;
    counter->count = s->event->at_ends->count;
    counter->whole = s->event->whole;
    for (int end = 0; end < 2; end++) {
        kernels->blend(&s->event->at_ends[end], &s->blends[0], counter->ends[end]);
        kernels->blend(&s->event->tags_at_ends[end], &s->blends[1], counter->end_tags[end]);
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
            size_t instant = ftg_instant_in(&counter->end_tags[end][cycle]);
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

static void add_formula_cycles(ftg_workspace *workspace, const screening *s, ftg_tally *tally,
                               ftg_plane_damage *sum) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    ftg_float_counter *counter = &state->screen_counter;
    state->counted_normal = (ftg_vector){0};
    if (!s->event->counted_once)
        kernels->close_floats(find_reversals(workspace, s), (ftg_residue)setup->residue,
                              s->event->ties_matter, counter);
    kernels->order_floats(counter, s->gate);
    widen_variables(workspace, s->event, s->offset, &s->tags);
    tally->whole = counter->whole;
    tally->count = counter->count;
    ftg_evaluate_cycles(workspace, tally);
    ftg_add_tally(kernels, tally, false, sum);
}

static void add_linear_cycles(const ftg_workspace *workspace, const screening *s, double repeats,
                              ftg_plane_damage *sum) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    ftg_float_counter *counter = &state->screen_counter;
    double unit = s->event->counted.unit;
    ftg_linear_form form = {(float)setup->per_range, (float)(setup->per_tag * s->tags.unit / unit),
                            (float)(s->tags.offset / s->tags.unit), s->gate};
    if (s->event->counted_once)
        kernels->linear_equivalents(counter, &form);
    else
        kernels->close_equivalents(find_reversals(workspace, s), (ftg_residue)setup->residue,
                                   s->event->ties_matter, &form, counter);
    size_t whole = counter->whole, halves = counter->count - whole;
    sum->damage += repeats * kernels->float_damage(&setup->lookup, counter->ends[0], whole, unit,
                                                   &sum->largest);
    if (halves > 0)
        sum->damage += repeats / 2 *
                       kernels->float_damage(&setup->lookup, counter->ends[0] + whole, halves, unit,
                                             &sum->largest);
    sum->cycles +=
        ftg_tally_cycles(&(ftg_tally){.whole = whole, .count = counter->count, .repeats = repeats});
}

static double signal_range(const ftg_workspace *workspace, const screening *s) {
    const ftg_kernels *kernels = workspace->plan->kernels;
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    const ftg_factors *counted = &s->event->counted;
    if (setup->projection != FTG_TWO_AXES || s->event->counted_once)
        return 2 * counted->unit * s->event->aims.half[s->place];
    kernels->widen(state->screen_signal, counted->signals.count, counted->unit, 0, state->signal);
    ftg_extent extent = kernels->extent(state->signal, counted->signals.count);
    return extent.high - extent.low;
}

static void screen_event(ftg_workspace *workspace, size_t event, ftg_vector normal, size_t place,
                         ftg_plane_damage *sum) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    screening s;
    s.event = &state->events[event];
    s.place = place;
    start_screening(workspace, normal, &s);
    if (s.event->counted_once)
        recall_cycles(workspace, &s);
    if (setup->is_linear)
        add_linear_cycles(workspace, &s, state->tallies[event].repeats, sum);
    else
        add_formula_cycles(workspace, &s, &state->tallies[event], sum);
    if (state->screen_counter.count == 0 && setup->gate > 0)
        sum->gated = ftg_max(sum->gated, signal_range(workspace, &s));
}

ftg_plane_damage ftg_screen_plane(ftg_workspace *workspace, const ftg_plane *planes, size_t place) {
    const ftg_plan *plan = workspace->plan;
    ftg_plane_damage sum = {.largest = -INFINITY};
    for (size_t event = 0; event < plan->event_count; event++)
        if (!ftg_watch_stops(&workspace->watch, plan->events[event].count))
            screen_event(workspace, event, planes[place].normal, place, &sum);
    /* Whether a formula really fails is for double precision to say. */
    return isnan(sum.damage) ? ftg_count_plane(workspace, planes[place].normal) : sum;
}
