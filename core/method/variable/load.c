/* The room for a variable analysis, and all that it computes once for a point, before any plane. */
#include "core/method/variable/variable.h"

static bool needs_stress_factors(const ftg_variable_setup *setup) {
    return setup->counted != FTG_OF_STRESS && ftg_carries_normal_stress(setup);
}

static void reserve_event(const ftg_plan *plan, ftg_arena *arena, const ftg_window *window,
                          ftg_variable_event *event, ftg_tally *tally) {
    const ftg_variable_setup *setup = plan->setup;
    size_t instants = window->count;
    for (int subject = 0; subject < FTG_COUNTED_SUBJECTS; subject++)
        if (setup->subjects >> subject & 1)
            ftg_series_reserve(&event->series[subject], arena, plan->kernels, instants);
    ftg_factors_reserve(&event->counted, arena, instants);
    if (needs_stress_factors(setup))
        ftg_factors_reserve(&event->stress, arena, instants);
    for (int i = 0; i < setup->carried_count; i++)
        if (setup->carried[i] != FTG_SIGN)
            event->values[setup->carried[i]] = FTG_TAKE(arena, ftg_padded(instants), double);
    event->tags = FTG_TAKE(arena, ftg_padded(instants), float);
    for (int end = 0; end < 2; end++) {
        event->at_ends[end].row[0] = FTG_TAKE(arena, ftg_padded(instants), float);
        for (int k = 0; k < 6; k++)
            event->tags_at_ends[end].row[k] = FTG_TAKE(arena, ftg_padded(instants), float);
    }
    *tally = (ftg_tally){.lookup = &setup->lookup,
                         .amplitudes = FTG_TAKE(arena, ftg_counter_room(instants), double),
                         .repeats = window->repeats};
}

void ftg_variable_reserve(ftg_workspace *workspace, ftg_arena *arena) {
    const ftg_plan *plan = workspace->plan;
    const ftg_variable_setup *setup = plan->setup;
    ftg_variable_state *state = workspace->state;
    size_t room = ftg_counter_room(plan->longest);
    state->events = FTG_TAKE(arena, plan->event_count, ftg_variable_event);
    state->tallies = FTG_TAKE(arena, plan->event_count, ftg_tally);
    for (size_t i = 0; i < plan->event_count; i++)
        reserve_event(plan, arena, &plan->events[i],
                      state->events ? &state->events[i] : &(ftg_variable_event){0},
                      state->tallies ? &state->tallies[i] : &(ftg_tally){0});
    state->search.swept = FTG_TAKE(arena, setup->grids[FTG_ROUGH].count, double);
    ftg_series_reserve(&state->scratch, arena, plan->kernels, plan->longest);
    state->signal = FTG_TAKE(arena, room, double);
    state->screen_signal = FTG_TAKE(arena, room, float);
    state->screen_tags = FTG_TAKE(arena, room, float);
    ftg_double_counter_reserve(&state->counter, arena, plan->longest);
    ftg_float_counter_reserve(&state->screen_counter, arena, plan->longest);
    for (int end = 0; end < 2; end++) {
        state->ends[end] = FTG_TAKE(arena, room, double);
        state->variables[2 * FTG_TAUPR + end] = state->variables[2 * FTG_EPSPR + end] =
            state->ends[end];
        for (int i = 0; i < setup->carried_count; i++)
            state->variables[2 * setup->carried[i] + end] = FTG_TAKE(arena, room, double);
    }
    state->slots = FTG_TAKE(arena, (size_t)setup->cycle.slots * FTG_FORMULA_BLOCK, double);
}

static void compute_quantity(ftg_variable_event *event, int q) {
    const ftg_instant_quantity *quantity = &ftg_instant_quantities[q];
    const ftg_series *subject = &event->series[quantity->subject],
                     *guide = &event->series[quantity->guide];
    double *values = event->values[q];
    if (q == FTG_PHYDR) {
        ftg_series_pressure(subject, values);
        return;
    }
    for (size_t i = 0; i < subject->count; i++)
        values[i] =
            quantity->value(ftg_series_at(subject, i), ftg_series_at(guide, i), 1e-9 * guide->size);
    ftg_pad(values, subject->count);
}

static void make_tags(ftg_variable_event *event, double *values, size_t count,
                      const ftg_kernels *kernels, double *scratch) {
    ftg_extent extent = kernels->extent(values, count);
    event->tag_offset = (extent.low + extent.high) / 2;
    event->tag_unit = extent.high > extent.low ? extent.high - extent.low : 1;
    kernels->combine(&values, &(double){1}, 1, -event->tag_offset, count, scratch);
    kernels->narrow(scratch, count, 1 / event->tag_unit, event->tags);
}

static void pick_instants(const ftg_signals *from, const float *instants, size_t count,
                          ftg_signals *to) {
    to->rank = from->rank;
    to->count = count;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < from->rank; k++)
            to->row[k][i] = from->row[k][ftg_instant_in(&instants[i])];
}

/* What is carried may depend on a pressure that the shear does not fix, or on another tensor. */
static bool ties_matter(const ftg_variable_setup *setup, const ftg_history *history,
                        const ftg_factors *counted) {
    bool several_tensors = setup->subjects & (setup->subjects - 1) &&
                           (history->width[FTG_STRAIN] || history->width[FTG_PLASTIC_STRAIN]);
    return setup->carried_count > 0 &&
           (several_tensors || counted->signals.rank > counted->shear_rank);
}

static void count_once(const ftg_plan *plan, ftg_variable_event *event,
                       ftg_float_counter *counter) {
    const ftg_variable_setup *setup = plan->setup;
    ftg_signals shape = event->counted.signals, tags = {shape.count, 1, {event->tags}};
    event->counted_once = (setup->counts_normal ? shape.rank : event->counted.shear_rank) <= 1 &&
                          setup->carried_count <= 1 && !event->ties_matter;
    if (!event->counted_once)
        return;
    shape.rank = 1;
    if (ftg_carries_normal_stress(setup))
        tags = ftg_stress_factors(setup, event)->signals;
    size_t reversals = plan->kernels->float_reversals(shape.row[0], NULL, shape.count, counter);
    plan->kernels->close_floats(reversals, (ftg_residue)setup->residue, false, counter);
    event->whole = counter->whole;
    for (int end = 0; end < 2; end++) {
        pick_instants(&shape, counter->end_tags[end], counter->count, &event->at_ends[end]);
        pick_instants(&tags, counter->end_tags[end], counter->count, &event->tags_at_ends[end]);
    }
}

static bool load_event(ftg_workspace *workspace, size_t index) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    ftg_variable_event *event = &state->events[index];
    for (int subject = 0; subject < FTG_COUNTED_SUBJECTS; subject++)
        if (setup->subjects >> subject & 1 &&
            !ftg_load(workspace, index, (ftg_subject)subject, &event->series[subject]))
            return false;
    const ftg_series *counted = &event->series[setup->counted];
    event->gate = ftg_gate(setup->gate, counted->size);
    ftg_factorise(&event->counted, counted, state->signal);
    if (needs_stress_factors(setup))
        ftg_factorise(&event->stress, &event->series[FTG_OF_STRESS], state->signal);
    for (int i = 0; i < setup->carried_count; i++)
        if (setup->carried[i] != FTG_SIGN && !ftg_watch_stops(&workspace->watch, counted->count))
            compute_quantity(event, setup->carried[i]);
    if (setup->carried_count == 1 && setup->carried[0] != FTG_SIGN)
        make_tags(event, event->values[setup->carried[0]], counted->count, counted->kernels,
                  state->signal);
    event->ties_matter =
        ties_matter(setup, workspace->plan->events[index].history, &event->counted);
    count_once(workspace->plan, event, &state->screen_counter);
    ftg_narrow_basis(&event->counted, setup->counts_normal ? FTG_WHOLE_TENSOR : FTG_SHEAR_ALONE,
                     &event->signal_basis);
    if (setup->brackets)
        ftg_narrow_basis(&event->counted,
                         setup->carried[0] == FTG_PHYDR ? FTG_PRESSURE_ALONE : FTG_WHOLE_TENSOR,
                         &event->tag_basis);
    return !workspace->watch.stopped;
}

bool ftg_variable_load(ftg_workspace *workspace) {
    ftg_variable_state *state = workspace->state;
    state->counted_normal = (ftg_vector){0};
    state->batch.count = 0;
    for (size_t event = 0; event < workspace->plan->event_count; event++)
        if (!load_event(workspace, event))
            return false;
    return true;
}
