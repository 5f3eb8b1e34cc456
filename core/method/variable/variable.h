/* The `variable` method: on each plane the history becomes one signal, whose cycles add up.
 * Planes are screened in single precision; every reported value is counted again in double. */
#ifndef FTG_VARIABLE_H
#define FTG_VARIABLE_H

#include "core/counting/counter.h"
#include "core/counting/miner.h"
#include "core/history/factors.h"
#include "core/material/mean_stress.h"
#include "core/method/criterion.h"
#include "core/plane/search.h"

enum { FTG_ONE_AXIS, FTG_TWO_AXES, FTG_MAX_VARIANCE };
enum { FTG_COUNTED_SUBJECTS = FTG_OF_PLASTIC_STRAIN + 1 };

/* A formula's variable 2q is quantity q at the cycle's higher end, and 2q + 1 at its lower. */
enum { FTG_TAUPR, FTG_EPSPR, FTG_SIGN, FTG_PHYDR, FTG_INSTANT_QUANTITIES = 12 };

typedef struct {
    const char *name;
    ftg_subject subject, guide;
    /* NULL for those that depend on the plane. `tolerance` is for a repeated principal value. */
    double (*value)(ftg_tensor subject, ftg_tensor guide, double tolerance);
    int precedence; /* The lowest that is named has its subject counted. */
} ftg_instant_quantity;

/* How hard the best plane is to find. Damage jumps wherever a cycle, or the box's diagonal,
 * changes; the fewer the cycles that share it, the larger the jumps. */
enum { FTG_GENTLE, FTG_ORDINARY, FTG_ROUGH, FTG_TERRAINS };

extern const ftg_instant_quantity ftg_instant_quantities[FTG_INSTANT_QUANTITIES];
extern const char *const ftg_cycle_variables[];

typedef struct {
    ftg_criterion_setup common;
    int projection, residue, mean_stress;
    double gate;

    ftg_formula cycle;
    bool counts_normal;
    ftg_subject counted;
    unsigned subjects;                   /* Bit s is set if that subject's series is loaded. */
    int carried[FTG_INSTANT_QUANTITIES]; /* The quantities named, other than the signal. */
    int carried_count;
    ftg_mean_stress correction;
    ftg_lookup lookup;
    double least_damage; /* That any damaged plane has; 0 if there is no endurance limit. */
    bool is_linear;      /* A cycle's value is then an ftg_linear_form, with these factors. */
    double per_range, per_tag;
    bool brackets; /* Whether planes can be proven harmless; see bracket.c. */
    ftg_grid grids[FTG_TERRAINS];
    ftg_effort efforts[FTG_TERRAINS];
} ftg_variable_setup;

typedef struct {
    ftg_series series[FTG_COUNTED_SUBJECTS];
    ftg_factors counted, stress; /* The second only for SIGN beside a counted strain. */
    double *values[FTG_INSTANT_QUANTITIES];
    float *tags; /* A lone carried quantity, as (value - tag_offset) / tag_unit. */
    double tag_unit, tag_offset;
    double gate;
    ftg_basis signal_basis, tag_basis; /* The second only for brackets. */
    ftg_aims aims;                     /* On the state's batch. */

    /* Whether instants may tie in the signal on every plane, and yet carry different values. The
     * screen must then pair them just as the exact count does. */
    bool ties_matter;

    /* A signal of one shape on every plane has its cycles at the same instants, so they are counted
     * once. These are the factors and the tags at each cycle's two ends. */
    bool counted_once;
    ftg_signals at_ends[2], tags_at_ends[2];
    size_t whole;
} ftg_variable_event;

/* A plane's cycles over all events. */
typedef struct {
    double damage, largest, cycles;
    double gated; /* The widest range of an event whose cycles the gate has all dropped. */
} ftg_plane_damage;

typedef struct {
    ftg_variable_event *events;
    ftg_tally *tallies; /* By event. */
    ftg_search search;

    ftg_series scratch;
    double *signal;
    ftg_double_counter counter;
    float *screen_signal, *screen_tags;
    ftg_float_counter screen_counter;
    double *ends[2];
    double *variables[2 * FTG_INSTANT_QUANTITIES], *slots;

    /* The planes last aimed at. */
    ftg_batch batch;
    ftg_extent brackets[FTG_PLANE_BATCH];
    bool has_brackets;

    /* The last exact count, whose cycles the state holds until a formula is screened. */
    ftg_vector counted_normal;
    ftg_plane_damage counted;
    double best_largest; /* The largest equivalent cycle on any plane screened so far. */

    double axis[2]; /* Of the last projection, in the plane's u and v. */
    ftg_two_planes planes;
} ftg_variable_state;

static inline bool ftg_carries_normal_stress(const ftg_variable_setup *setup) {
    return setup->carried_count && setup->carried[0] == FTG_SIGN;
}

static inline const ftg_factors *ftg_stress_factors(const ftg_variable_setup *setup,
                                                    const ftg_variable_event *event) {
    return setup->counted == FTG_OF_STRESS ? &event->counted : &event->stress;
}

bool ftg_variable_prepare(ftg_reader *reader, ftg_plan *plan);
void ftg_variable_reserve(ftg_workspace *workspace, ftg_arena *arena);
bool ftg_variable_load(ftg_workspace *workspace);

/* Counts one event on one plane, leaving its cycles in the state, and adds it to `sum`. */
void ftg_count_event(ftg_workspace *workspace, size_t event, ftg_vector normal,
                     ftg_plane_damage *sum);
ftg_plane_damage ftg_count_plane(ftg_workspace *workspace, ftg_vector normal);
/* Readies up to FTG_PLANE_BATCH planes, of which any may then be screened. */
void ftg_aim_at(ftg_workspace *workspace, const ftg_plane *planes, size_t count);
ftg_plane_damage ftg_screen_plane(ftg_workspace *workspace, const ftg_plane *planes, size_t place);
/* From the state's variables to the amplitudes of an event's tally. */
void ftg_evaluate_cycles(ftg_workspace *workspace, const ftg_tally *tally);

static inline void ftg_add_tally(const ftg_kernels *kernels, const ftg_tally *tally, bool exact,
                                 ftg_plane_damage *sum) {
    sum->damage += ftg_tally_damage(kernels, tally, exact, &sum->largest);
    sum->cycles += ftg_tally_cycles(tally);
}

/* The damage or, where there is none, a smaller number that grows with the largest cycle, or
 * with the range that the gate holds back. So a search can climb to an island of damage. */
static inline double ftg_plane_merit(const ftg_variable_setup *setup, ftg_plane_damage plane) {
    if (plane.damage > 0)
        return plane.damage;
    if (plane.cycles == 0)
        return setup->gate > 0 ? 1e-30 * ftg_min(plane.gated / setup->gate - 1, 0) : 0;
    double endurance = setup->common.life_curve.endurance;
    if (endurance == 0)
        return ftg_min(plane.largest, 0);
    double share = plane.largest / endurance;
    return setup->least_damage * share * share * share * fabs(share);
}

/* The merit of many planes, counting only on those that may be damaged or may lead. */
void ftg_bracketed_merits(void *workspace, ftg_plane *planes, size_t count);
/* A lower bound on the largest equivalent cycle, from the first batch of a grid, with no count. */
double ftg_glance(ftg_workspace *workspace, const ftg_grid *grid);
/* Also tells whether the second plane ties with the first. */
bool ftg_variable_find_planes(ftg_workspace *workspace, ftg_two_planes *planes);

ftg_value *ftg_variable_explain(ftg_workspace *workspace, ftg_value *detail);

#endif
