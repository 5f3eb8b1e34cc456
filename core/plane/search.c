#include "core/plane/search.h"

#include "core/plane/jet.h"

#include <string.h>

enum { SIDES = 6, MOST_CENTRES = 48 };
static const double POLISHING_STEP = 0.5 * FTG_DEGREE;
static const double hexagon[SIDES][2] = {
    {1, 0},  {0.5, 0.8660254037844386},   {-0.5, 0.8660254037844386},
    {-1, 0}, {-0.5, -0.8660254037844386}, {0.5, -0.8660254037844386}};

void ftg_search_start(ftg_search *search, const ftg_effort *effort, ftg_objective objective) {
    search->effort = effort;
    search->objective = objective;
    search->count = 0;
    search->room = (size_t)ftg_min(FTG_POOL, 4 * effort->breadth);
    search->lowest = INFINITY;
}

static void keep(ftg_search *search, const ftg_plane *plane) {
    search->lowest = ftg_min(plane->value, search->lowest);
    if (search->count == search->room && !(plane->value > search->pool[search->room - 1].value))
        return;
    size_t place = search->count < search->room ? search->count++ : search->room - 1;
    for (; place > 0 && search->pool[place - 1].value < plane->value; place--)
        search->pool[place] = search->pool[place - 1];
    search->pool[place] = *plane;
}

void ftg_search_probe(ftg_search *search, ftg_plane *planes, size_t count) {
    ftg_evaluate_planes(&search->objective, planes, count);
    for (size_t i = 0; i < count; i++)
        keep(search, &planes[i]);
}

/* What a share of the leader's value comes to, even where values are negative. */
static double below_leader(const ftg_search *search, double share) {
    double leader = search->pool[0].value;
    return leader - share * ftg_max(fabs(leader), leader - search->lowest);
}

static bool near_any(const ftg_vector *normals, size_t count, ftg_vector normal, double closeness) {
    for (size_t i = 0; i < count; i++)
        if (ftg_closeness(normals[i], normal) > closeness)
            return true;
    return false;
}

static void lay_hexagon(const ftg_frame *frame, double step, ftg_plane ring[SIDES]) {
    double inward = 1 / sqrt(1 + step * step), outward = step * inward;
    for (int side = 0; side < SIDES; side++)
        ring[side].normal =
            ftg_mix(inward, frame->n, outward,
                    ftg_mix(hexagon[side][0], frame->u, hexagon[side][1], frame->v));
}

/* Probes a hexagon round each of the best planes, as long as they stand apart. Where two hexagons
 * overlap, the earlier one serves. */
static void probe_round_leaders(ftg_search *search, double step, size_t breadth, double margin) {
    ftg_vector centres[MOST_CENTRES];
    ftg_plane probes[MOST_CENTRES * SIDES];
    size_t count = 0, probe_count = 0;
    double floor = below_leader(search, margin), apart = 1 - 0.85 * step * step,
           covered = 1 - 0.8 * step * step;
    for (size_t i = 0; i < search->count && count < breadth && count < MOST_CENTRES; i++) {
        const ftg_plane *plane = &search->pool[i];
        if (plane->value < floor || near_any(centres, count, plane->normal, apart))
            continue;
        ftg_frame frame = ftg_frame_of(plane->normal);
        ftg_plane ring[SIDES];
        lay_hexagon(&frame, step, ring);
        for (int side = 0; side < SIDES; side++)
            if (!near_any(centres, count, ring[side].normal, covered))
                probes[probe_count++] = ring[side];
        centres[count++] = plane->normal;
    }
    ftg_search_probe(search, probes, probe_count);
}

/* Seven samples fix a quadratic with one to spare, which tells whether the surface is one. */
static bool fit_quadratic(double centre, const ftg_plane ring[SIDES], double step, double noise,
                          ftg_jet *jet) {
    double odd[3], even[3];
    for (int k = 0; k < 3; k++) {
        odd[k] = (ring[k].value - ring[k + 3].value) / 2;
        even[k] = (ring[k].value + ring[k + 3].value) - 2 * centre;
    }
    double area = step * step;
    *jet = (ftg_jet){centre,
                     (2 * odd[0] + odd[1] - odd[2]) / (3 * step),
                     (odd[1] + odd[2]) / (sqrt(3) * step),
                     even[0] / area,
                     (even[1] - even[2]) / (sqrt(3) * area),
                     (2 * (even[1] + even[2]) - even[0]) / (3 * area)};
    double bend = fabs(even[0]) + fabs(even[1]) + fabs(even[2]);
    return fabs(odd[0] - odd[1] + odd[2]) <= 0.03 * bend + noise;
}

/* Newton's method where the surface is smooth, and a pattern search where it is not. */
static ftg_plane polish(ftg_search *search, ftg_plane best, double step) {
    const ftg_effort *effort = search->effort;
    for (int round = 0; round < 60 && step >= effort->finest; round++) {
        ftg_frame frame = ftg_frame_of(best.normal);
        ftg_plane ring[SIDES], top = best, next = {best.normal, -INFINITY};
        double noise = effort->noise * fabs(best.value);
        lay_hexagon(&frame, step, ring);
        ftg_search_probe(search, ring, SIDES);
        for (int side = 0; side < SIDES; side++)
            top = ring[side].value > top.value + noise ? ring[side] : top;
        ftg_jet jet;
        ftg_tilt tilt = {0};
        if (fit_quadratic(best.value, ring, step, noise, &jet)) {
            tilt = ftg_newton_tilt(&jet, 8 * step, noise / step / 8);
            next.normal = ftg_tilted(&frame, tilt.u, tilt.v);
            ftg_search_probe(search, &next, 1);
        }
        if (next.value < top.value - noise)
            step /= top.value > best.value && round % 3 != 2 ? 1 : 2.5;
        else if (tilt.gain <= noise || tilt.u * tilt.u + tilt.v * tilt.v < step * step / 4)
            step = step * step < 1e3 * effort->noise ? 0 : step / 8; /* Finer would be round-off. */
        best = next.value < top.value - noise ? top : next;
    }
    return best;
}

void ftg_search_sweep(ftg_search *search) {
    const ftg_grid *grid = search->effort->grid;
    ftg_plane planes[FTG_PLANE_BATCH];
    for (size_t first = 0; first < grid->count; first += FTG_PLANE_BATCH) {
        size_t count =
            grid->count - first < FTG_PLANE_BATCH ? grid->count - first : FTG_PLANE_BATCH;
        for (size_t i = 0; i < count; i++)
            planes[i].normal = grid->normals[first + i];
        ftg_search_probe(search, planes, count);
        for (size_t i = 0; i < count; i++)
            search->swept[first + i] = planes[i].value;
    }
}

void ftg_search_refine(ftg_search *search) {
    const ftg_effort *effort = search->effort;
    double breadth = effort->breadth, margin = effort->margin, step = effort->grid->spacing / 2;
    do {
        probe_round_leaders(search, step, (size_t)ceil(breadth), margin);
        breadth *= 0.6;
        margin *= 0.5;
        step /= 2;
    } while (step > POLISHING_STEP * 1.5 || breadth > 2);
    /* A polished peak leads even if round-off has put a neighbour a hair above it. */
    ftg_plane peak = polish(search, search->pool[0], ftg_max(step, POLISHING_STEP));
    if (peak.value >= search->pool[0].value - 4 * effort->noise * fabs(peak.value))
        search->pool[0] = peak;
}

static bool is_summit(const ftg_search *search, size_t plane) {
    for (int k = 0; k < FTG_NEIGHBOURS; k++)
        if (search->swept[search->effort->grid->neighbours[plane][k]] > search->swept[plane])
            return false;
    return true;
}

/* The best plane away from those tried: from the pool or, where the leader's flanks have crowded
 * it out of there, from the summits of the grid. */
static ftg_plane next_start(const ftg_search *search, const ftg_vector *tried, size_t count,
                            double floor, double *step) {
    const ftg_grid *grid = search->effort->grid;
    const double apart = cos(30 * FTG_DEGREE);
    *step = POLISHING_STEP;
    for (size_t i = 0; i < search->count && search->pool[i].value >= floor; i++)
        if (!near_any(tried, count, search->pool[i].normal, apart))
            return search->pool[i];
    ftg_plane best = {{0, 0, 1}, -INFINITY};
    *step = grid->spacing / 2;
    for (size_t i = 0; i < grid->count; i++)
        if (search->swept[i] >= floor && search->swept[i] > best.value && is_summit(search, i) &&
            !near_any(tried, count, grid->normals[i], apart))
            best = (ftg_plane){grid->normals[i], search->swept[i]};
    return best;
}

size_t ftg_search_others(ftg_search *search, ftg_vector first, double share,
                         ftg_plane others[FTG_OTHER_PEAKS]) {
    ftg_vector tried[FTG_OTHER_PEAKS + 1] = {first};
    double floor = isinf(share) ? -INFINITY : below_leader(search, share), step;
    size_t found = 0;
    for (size_t count = 1; count <= FTG_OTHER_PEAKS; count++) {
        ftg_plane start = next_start(search, tried, count, floor, &step);
        if (start.value == -INFINITY)
            break;
        ftg_plane peak = polish(search, start, step);
        bool is_new = !near_any(tried, count, peak.normal, cos(30 * FTG_DEGREE));
        tried[count] = is_new ? peak.normal : start.normal;
        if (!is_new)
            continue;
        size_t place = found++;
        for (; place > 0 && others[place - 1].value < peak.value; place--)
            others[place] = others[place - 1];
        others[place] = peak;
    }
    return found;
}
