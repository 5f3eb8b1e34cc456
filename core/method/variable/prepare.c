/* Works out from a variable criterion's formula which tensor is counted and what it needs. */
#include "core/method/variable/variable.h"

static bool names(const ftg_variable_setup *setup, int quantity) {
    return setup->cycle.named >> 2 * quantity & 3;
}

static bool compile(ftg_reader *reader, ftg_variable_setup *setup) {
    const ftg_criterion *criterion = ftg_criterion_of(&setup->common);
    const ftg_place *place = FTG_AT(FTG_ANALYSIS, "formula");
    if (!ftg_criterion_compile(reader, &setup->common,
                               criterion->is_formula ? setup->common.formula : criterion->cycle,
                               "formula", &(ftg_choices){ftg_cycle_variables, sizeof(char *), NULL},
                               &setup->cycle))
        return false;
    if (names(setup, FTG_TAUPR) && names(setup, FTG_EPSPR))
        return FTG_FAIL(reader->error, FTG_INVALID_FORMULA, place,
                        "Only one signal can be counted: name TAUPR or EPSPR, not both.");
    setup->counts_normal = criterion->counts_normal;
    return setup->cycle.named ||
           FTG_FAIL(
               reader->error, FTG_INVALID_FORMULA, place,
               "The formula names no quantity, such as TAUPR_1, so there is nothing to count.");
}

static bool gather_subjects(ftg_error *error, const ftg_plan *plan, ftg_variable_setup *setup) {
    int precedence = FTG_INSTANT_QUANTITIES;
    for (int q = 0; q < FTG_INSTANT_QUANTITIES; q++) {
        const ftg_instant_quantity *quantity = &ftg_instant_quantities[q];
        if (!names(setup, q))
            continue;
        setup->subjects |= 1U << quantity->subject | 1U << quantity->guide;
        if (q > FTG_EPSPR)
            setup->carried[setup->carried_count++] = q;
        if (quantity->precedence < precedence) {
            precedence = quantity->precedence;
            setup->counted = quantity->subject;
        }
    }
    for (int subject = 0; subject < FTG_COUNTED_SUBJECTS; subject++)
        if (setup->subjects >> subject & 1 &&
            !ftg_need_subject(error, plan, (ftg_subject)subject, "The criterion"))
            return false;
    return true;
}

static bool plan_search(ftg_reader *reader, ftg_plan *plan, ftg_variable_setup *setup) {
    const ftg_curve *curve = &setup->common.life_curve;
    bool thorough = setup->common.search == FTG_SEARCH_THOROUGH;
    size_t instants = ftg_plan_instants(plan);
    /* A short history has few cycles to even out its jumps, and its planes cost little. */
    bool is_short = instants < 256;
    if (!ftg_grid_build(reader->arena,
                        thorough   ? 90
                        : is_short ? 9
                                   : 6,
                        &setup->grid) ||
        !ftg_lookup_build(reader->arena, curve, &setup->lookup))
        return FTG_OUT_OF_MEMORY(reader->error);
    setup->effort = (ftg_effort){.grid = &setup->grid,
                                 .breadth = thorough   ? 32
                                            : is_short ? 16
                                                       : 10,
                                 .margin = 1,
                                 .noise = 2e-6,
                                 .finest = 0.05 * FTG_DEGREE};
    double least_repeats = INFINITY;
    for (size_t event = 0; event < plan->event_count; event++)
        least_repeats = ftg_min(least_repeats, plan->events[event].repeats);
    setup->least_damage = least_repeats / 2 / ftg_curve_cycles(curve, curve->endurance);
    plan->seconds_per_point = ((double)setup->grid.count + 200) * (2e-7 + 5e-10 * (double)instants);
    return true;
}

bool ftg_variable_prepare(ftg_reader *reader, ftg_plan *plan) {
    static const int fields[] = {FTG_DAMAGE,   FTG_LIFE,   FTG_NORMAL,
                                 FTG_NORMAL_2, FTG_CYCLES, FTG_EQUIVALENT_MAX};
    ftg_variable_setup *setup = plan->setup;
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        ftg_plan_add_field(plan, fields[i]);
    plan->counted_marks |= FTG_MARK_TIED;
    return ftg_criterion_find_constants(reader, plan, &setup->common) && compile(reader, setup) &&
           gather_subjects(reader->error, plan, setup) &&
           ftg_criterion_find_curve(reader, plan, &setup->common,
                                    setup->counted == FTG_OF_STRESS ? "stress_life" : "strain_life",
                                    true) &&
           ftg_mean_stress_prepare(reader->error, &plan->material, setup->mean_stress,
                                   &setup->correction) &&
           plan_search(reader, plan, setup);
}
