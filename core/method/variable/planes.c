/* Finds the plane of most damage, and another that ties with it. */
#include "core/method/variable/variable.h"
#include "core/plane/textbook.h"

/* The screen is trusted where it is this close to the exact count. */
static const double AGREEMENT = 0.005;
enum { MOST_RECOUNTS = 8 };
/* The terrain is rough where the largest cycle does more than this share of the damage. */
static const double DOMINANT = 0.4;
/* It is rough too where the gate drops cycles of this share of the largest. */
static const double HIGH_GATE = 0.25;
/* From this multiple of the endurance limit, too few planes are harmless for brackets to pay. */
static const double WELL_DAMAGED = 1.5;

static void screened_merits(void *context, ftg_plane *planes, size_t count) {
    ftg_workspace *workspace = context;
    ftg_aim_at(workspace, planes, count);
    for (size_t i = 0; i < count; i++)
        planes[i].value =
            ftg_plane_merit(workspace->plan->setup, ftg_screen_plane(workspace, planes, i));
}

static double exact_merit(void *context, ftg_vector normal) {
    ftg_workspace *workspace = context;
    return ftg_plane_merit(workspace->plan->setup, ftg_count_plane(workspace, normal));
}

/* The best plane often lies at the very edge of a jump, where single precision may be on the wrong
 * side. So the leaders are counted again until one bears the screen out. */
static bool confirm(ftg_workspace *workspace, const ftg_search *search, ftg_plane *best) {
    *best = (ftg_plane){search->pool[0].normal, -INFINITY};
    for (size_t i = 0; i < search->count && i < MOST_RECOUNTS; i++) {
        const ftg_plane *screened = &search->pool[i];
        ftg_plane exact = {screened->normal, exact_merit(workspace, screened->normal)};
        if (exact.value > best->value)
            *best = exact;
        if (fabs(exact.value - screened->value) <= AGREEMENT * fabs(exact.value))
            return true;
    }
    return false;
}

/* Planes that tie by symmetry: the mirror images in the coordinate planes, and the plane across
 * the direction of shear. A rough objective would not lead to them by itself. */
static void probe_images(const ftg_variable_state *state, ftg_search *search, ftg_vector n) {
    ftg_frame frame = ftg_frame_of(ftg_reported_normal(n));
    const ftg_vector images[] = {{-n.x, n.y, n.z},
                                 {n.x, -n.y, n.z},
                                 {n.x, n.y, -n.z},
                                 ftg_mix(state->axis[0], frame.u, state->axis[1], frame.v)};
    ftg_plane planes[sizeof images / sizeof *images];
    size_t count = 0;
    for (size_t i = 0; i < sizeof images / sizeof *images; i++)
        if (ftg_dot(images[i], images[i]) > 0.5 && ftg_distinct(images[i], n))
            planes[count++].normal = images[i];
    ftg_search_probe(search, planes, count);
}

/* Close to the pole a small step turns u and v, and the box with them, through any angle. */
static void probe_pole(ftg_search *search) {
    enum { TURNS = 6 };
    ftg_plane planes[TURNS];
    if (search->swept[0] < 0.6 * search->pool[0].value)
        return;
    for (int turn = 0; turn < TURNS; turn++)
        planes[turn].normal =
            ftg_normal_at(search->effort->grid->spacing / 4, turn * 75 * FTG_DEGREE);
    ftg_search_probe(search, planes, TURNS);
}

static void sweep(ftg_workspace *workspace, int terrain, ftg_objective objective) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    state->best_largest = 0;
    ftg_search_start(&state->search, &setup->efforts[terrain], objective);
    ftg_search_sweep(&state->search);
    if (setup->projection != FTG_MAX_VARIANCE && !setup->counts_normal)
        probe_pole(&state->search);
}

/* By the largest cycle over the endurance limit. Just about the limit the damage lies on small
 * islands. Each threshold leaves room for the most that the effort below it has been seen to miss.
 */
static int terrain_of_load(double load) {
    if (load < 0.94)
        return load < 0.88 ? FTG_GENTLE : FTG_ORDINARY;
    return load < WELL_DAMAGED ? FTG_ROUGH : FTG_ORDINARY;
}

static int terrain_at(ftg_workspace *workspace, const ftg_plane *leader) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    double load = ((ftg_variable_state *)workspace->state)->best_largest / setup->lookup.harmless;
    if (load > 0 && load < 1 && setup->gate == 0)
        return terrain_of_load(load);
    ftg_aim_at(workspace, leader, 1);
    ftg_plane_damage plane = ftg_screen_plane(workspace, leader, 0);
    double repeats = 0;
    for (size_t event = 0; event < workspace->plan->event_count; event++)
        repeats = ftg_max(repeats, workspace->plan->events[event].repeats);
    if (setup->gate > 0 &&
        (plane.cycles == 0 || setup->gate * setup->per_range > HIGH_GATE * plane.largest))
        return FTG_ROUGH;
    if (plane.damage > 0 &&
        repeats * ftg_lookup_damage(&setup->lookup, plane.largest, false) > DOMINANT * plane.damage)
        return FTG_ROUGH;
    return terrain_of_load(plane.largest / setup->lookup.harmless);
}

static bool is_proportional(const ftg_workspace *workspace) {
    return workspace->plan->event_count == 1 &&
           ((ftg_variable_state *)workspace->state)->events->counted_once;
}

/* Sweeps with the least effort that the terrain allows, which a first sweep shows. */
static void survey(ftg_workspace *workspace) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_search *search = &((ftg_variable_state *)workspace->state)->search;
    ftg_objective objective = {NULL, workspace, screened_merits};
    /* With the residue discarded, the largest cycles come and go from one plane to the next. */
    int terrain = setup->residue == FTG_RESIDUE_DISCARD ? FTG_ROUGH : FTG_ORDINARY;
    bool is_thorough = setup->common.search == FTG_SEARCH_THOROUGH;
    if (setup->brackets && is_thorough) {
        objective.values = ftg_bracketed_merits;
    } else if (setup->brackets) {
        double load = ftg_glance(workspace, &setup->grids[FTG_GENTLE]) / setup->lookup.harmless;
        objective.values = load < WELL_DAMAGED ? ftg_bracketed_merits : screened_merits;
        terrain = terrain_of_load(load);
    }
    /* Under proportional loading the damage is smooth, and with no island that the merit hides. */
    bool is_settled = is_proportional(workspace) || is_thorough;
    sweep(workspace, is_settled && terrain == FTG_ROUGH ? FTG_ORDINARY : terrain, objective);
    if (is_settled || terrain == FTG_ROUGH)
        return;
    int seen = terrain_at(workspace, &search->pool[0]);
    if (seen > terrain)
        sweep(workspace, seen, objective);
}

static void search_planes(ftg_workspace *workspace, ftg_plane found[2]) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_variable_state *state = workspace->state;
    ftg_search *search = &state->search;
    survey(workspace);
    ftg_search_refine(search);
    if (!confirm(workspace, search, &found[0])) {
        sweep(workspace, FTG_ORDINARY, (ftg_objective){exact_merit, workspace, NULL});
        ftg_search_refine(search);
        if (search->pool[0].value > found[0].value)
            found[0] = search->pool[0];
    }
    probe_images(state, search, found[0].normal);
    double tolerance = setup->common.tie_tolerance;
    ftg_plane others[FTG_OTHER_PEAKS];
    size_t count = ftg_search_others(search, found[0].normal, tolerance + AGREEMENT, others);
    found[1] = (ftg_plane){found[0].normal, -INFINITY};
    if (count > 0 &&
        others[0].value >= found[0].value - (tolerance + AGREEMENT) * fabs(found[0].value))
        found[1] = (ftg_plane){others[0].normal, exact_merit(workspace, others[0].normal)};
}

bool ftg_variable_find_planes(ftg_workspace *workspace, ftg_two_planes *planes) {
    const ftg_variable_setup *setup = workspace->plan->setup;
    ftg_plane found[2];
    if (setup->common.search == FTG_SEARCH_TEXTBOOK)
        ftg_textbook_search(&(ftg_objective){exact_merit, workspace, NULL}, found);
    else
        search_planes(workspace, found);
    const ftg_plane *first = &found[found[1].value > found[0].value],
                    *second = &found[first == found];
    bool tied = first->value > 0 && ftg_distinct(first->normal, second->normal) &&
                first->value - second->value <=
                    ftg_max(setup->common.tie_tolerance, 1e-12) * fabs(first->value);
    *planes = (ftg_two_planes){ftg_reported_normal(first->normal),
                               ftg_reported_normal(tied ? second->normal : first->normal)};
    return tied;
}
