/* The `stress_range` method: the largest stress between any two instants. */
#include "core/method/detail.h"
#include "core/plane/pairs.h"

typedef struct {
    ftg_series stress;
    ftg_pair_search search;
    ftg_pair widest[2]; /* By von Mises, and by Tresca. */
} range_state;

static bool prepare(ftg_reader *reader, ftg_plan *plan) {
    ftg_plan_add_field(plan, FTG_VON_MISES_RANGE);
    ftg_plan_add_field(plan, FTG_TRESCA_RANGE);
    double instants = (double)plan->longest;
    plan->seconds_per_point = 1e-6 + instants * (3e-8 + instants * 2e-11);
    return ftg_need_subject(reader->error, plan, FTG_OF_STRESS, "The stress_range method");
}

static void reserve(ftg_workspace *workspace, ftg_arena *arena) {
    range_state *state = workspace->state;
    ftg_series_reserve(&state->stress, arena, workspace->plan->kernels, workspace->plan->longest);
    ftg_pair_search_reserve(&state->search, arena, &workspace->watch, workspace->plan->longest);
}

static void evaluate(ftg_workspace *workspace) {
    range_state *state = workspace->state;
    if (!ftg_load(workspace, 0, FTG_OF_STRESS, &state->stress))
        return;
    for (int k = 0; k < 2; k++) {
        state->widest[k] = ftg_widest_pair(&state->search, &state->stress, k == 1, 0);
        workspace->outcome.severity[k] = *workspace->values[FTG_VON_MISES_RANGE + k] =
            state->widest[k].distance;
    }
}

static ftg_value *explain(ftg_workspace *workspace, ftg_value *detail) {
    const range_state *state = workspace->state;
    for (int k = 0; k < 2; k++) {
        const ftg_pair *pair = &state->widest[k];
        ftg_value *ends = ftg_list();
        for (int end = 0; end < 2; end++) {
            size_t instant = end ? pair->second : pair->first;
            ftg_tensor stress = ftg_series_at(&state->stress, instant);
            ftg_value *entry = ftg_put_instant(ftg_map(), workspace->plan->events, instant);
            ends = ftg_append(ends, ftg_put(entry, "stress", ftg_numbers(stress.c, 6)));
        }
        ftg_tensor difference = ftg_difference(&state->stress, pair->second, pair->first);
        ftg_value *entry =
            ftg_put(ftg_put_number(ftg_map(), "range", pair->distance), "between", ends);
        detail = ftg_put(detail, k ? "tresca" : "von_mises",
                         ftg_put(entry, "difference", ftg_numbers(difference.c, 6)));
    }
    return detail;
}

const ftg_method ftg_stress_range_method = {
    .description =
        "The largest von Mises and Tresca stress between two instants. It needs no material.",
    .state_size = sizeof(range_state),
    .is_one_cycle = true,
    .prepare = prepare,
    .reserve = reserve,
    .evaluate = evaluate,
    .explain = explain,
};
