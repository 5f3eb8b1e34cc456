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

/* A linear criterion's two factors are its values on two simple cycles. */
static void plan_brackets(ftg_variable_setup *setup) {
    setup->is_linear =
        ftg_criterion_of(&setup->common)->is_linear && !setup->correction.rule->reversed;
    setup->brackets = setup->is_linear && setup->projection != FTG_TWO_AXES &&
                      setup->residue != FTG_RESIDUE_DISCARD &&
                      setup->common.life_curve.endurance > 0;
    double pure_range[2 * FTG_INSTANT_QUANTITIES] = {[2 * FTG_TAUPR] = 1, [2 * FTG_EPSPR] = 1};
    double pure_tag[2 * FTG_INSTANT_QUANTITIES] = {[2 * FTG_SIGN] = 1, [2 * FTG_PHYDR] = 1};
    setup->per_range = ftg_formula_value(&setup->cycle, pure_range);
    setup->per_tag = ftg_formula_value(&setup->cycle, pure_tag);
}

typedef struct {
    int rings;
    double breadth, finest_degrees;
} effort_level;

/* A short history without its residue has so few cycles that a coarser sweep misses half the damage
 * now and then. */
enum { FEW_INSTANTS = 128 };

static effort_level level_for(const ftg_plan *plan, int terrain) {
    const ftg_variable_setup *setup = plan->setup;
    static const effort_level standard[FTG_TERRAINS] = {
        {5, 5, 0.25}, {5, 12, 0.15}, {11, 24, 0.05}};
    static const effort_level discarding = {30, 32, 0.05}, thorough = {90, 32, 0.05};
    if (setup->common.search == FTG_SEARCH_THOROUGH)
        return thorough;
    if (terrain == FTG_ROUGH && setup->residue == FTG_RESIDUE_DISCARD)
        return ftg_plan_instants(plan) <= FEW_INSTANTS ? thorough : discarding;
    return standard[terrain];
}

static bool plan_efforts(ftg_arena *arena, const ftg_plan *plan, ftg_variable_setup *setup) {
    for (int terrain = 0; terrain < FTG_TERRAINS; terrain++) {
        effort_level level = level_for(plan, terrain);
        if (terrain > 0 && level.rings == level_for(plan, terrain - 1).rings)
            setup->grids[terrain] = setup->grids[terrain - 1];
        else if (!ftg_grid_build(arena, level.rings, &setup->grids[terrain]))
            return false;
        setup->efforts[terrain] = (ftg_effort){.grid = &setup->grids[terrain],
                                               .breadth = level.breadth,
                                               .margin = 1,
                                               .noise = 2e-6,
                                               .finest = level.finest_degrees * FTG_DEGREE};
    }
    return true;
}

static bool plan_search(ftg_reader *reader, ftg_plan *plan, ftg_variable_setup *setup) {
    const ftg_curve *curve = &setup->common.life_curve;
    if (!plan_efforts(reader->arena, plan, setup) ||
        !ftg_lookup_build(reader->arena, curve, &setup->lookup))
        return FTG_OUT_OF_MEMORY(reader->error);
    plan_brackets(setup);
    double least_repeats = INFINITY;
    for (size_t event = 0; event < plan->event_count; event++)
        least_repeats = ftg_min(least_repeats, plan->events[event].repeats);
    setup->least_damage = least_repeats / 2 / ftg_curve_cycles(curve, curve->endurance);
    plan->seconds_per_point = ((double)setup->grids[FTG_ROUGH].count + 100) *
                              (5e-7 + 6e-10 * (double)ftg_plan_instants(plan));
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
