/* The baseline's two searches over planes: the textbook's 209 and the oracle's sweep. */
#include "tests/bench/baseline/baseline.h"

#include <math.h>
#include <stdlib.h>

static const double DEGREE = M_PI / 180;

static void set_weights(double weights[6], const double a[3], const double n[3]) {
    for (int i = 0; i < 3; i++)
        weights[i] = a[i] * n[i];
    weights[3] = a[0] * n[1] + a[1] * n[0];
    weights[4] = a[0] * n[2] + a[2] * n[0];
    weights[5] = a[1] * n[2] + a[2] * n[1];
}

base_plane base_plane_at(double polar, double azimuth) {
    double sg = sin(polar), cg = cos(polar), sf = sin(azimuth), cf = cos(azimuth);
    base_plane plane = {.normal = {sg * cf, sg * sf, cg}};
    set_weights(plane.on_normal, plane.normal, plane.normal);
    set_weights(plane.on_u, (double[]){-sf, cf, 0}, plane.normal);
    set_weights(plane.on_v, (double[]){-cg * cf, -cg * sf, sg}, plane.normal);
    return plane;
}

base_plane base_plane_of(const double normal[3]) {
    return base_plane_at(atan2(hypot(normal[0], normal[1]), normal[2]),
                         atan2(normal[1], normal[0]));
}

static base_peak try_plane(base_score *score, void *context, double polar, double azimuth) {
    base_plane plane = base_plane_at(polar, azimuth);
    return (base_peak){polar, azimuth, score(&plane, context)};
}

static base_peak higher(base_peak old, base_peak new) {
    return new.score > old.score ? new : old;
}

static base_peak best_neighbour(base_score *score, void *context, base_peak centre, double step) {
    base_peak best = centre;
    double ring = fabs(sin(centre.polar));
    if (ring < 1e-9) {
        for (int k = 0; k < 6; k++)
            best = higher(best, try_plane(score, context, 5 * DEGREE, k * 60 * DEGREE));
        return best;
    }
    for (int i = -1; i <= 1; i++)
        for (int j = -1; j <= 1; j++)
            if (i || j)
                best = higher(best, try_plane(score, context, centre.polar + i * step,
                                              centre.azimuth + j * step / ring));
    return best;
}

void base_search_textbook(base_score *score, void *context, base_peak peaks[2]) {
    static const int counts[18] = {1, 3, 6, 9, 12, 14, 16, 17, 18, 18, 18, 17, 16, 14, 12, 9, 6, 3};
    peaks[0] = peaks[1] = (base_peak){0, 0, -INFINITY};
    for (int ring = 0; ring < 18; ring++)
        for (int j = 0; j < counts[ring]; j++) {
            base_peak here =
                try_plane(score, context, ring * 10 * DEGREE, (j + 0.5) * M_PI / counts[ring]);
            peaks[1] = here.score > peaks[0].score ? peaks[0] : higher(peaks[1], here);
            peaks[0] = higher(peaks[0], here);
        }
    for (int k = 0; k < 2; k++)
        for (int halvings = 0; halvings < 4; halvings++)
            peaks[k] = best_neighbour(score, context, peaks[k], ldexp(2 * DEGREE, -halvings));
}

static base_peak climb(base_score *score, void *context, base_peak peak, double precision) {
    double step = 0.5;
    for (int moves = 0; step >= precision && moves < 200; moves++) {
        base_peak next = best_neighbour(score, context, peak, step * DEGREE);
        if (!(next.score > peak.score))
            step /= 2;
        peak = next;
    }
    return peak;
}

static int by_falling_score(const void *left, const void *right) {
    double a = ((const base_peak *)left)->score, b = ((const base_peak *)right)->score;
    return (a < b) - (a > b);
}

static bool near_any(const base_peak *peaks, size_t count, base_peak p) {
    for (size_t i = 0; i < count; i++) {
        double cosine = cos(p.polar) * cos(peaks[i].polar) +
                        sin(p.polar) * sin(peaks[i].polar) * cos(p.azimuth - peaks[i].azimuth);
        if (fabs(cosine) > cos(3 * DEGREE))
            return true;
    }
    return false;
}

base_peak base_search_sweep(base_score *score, void *context, double precision, base_peak *peaks) {
    base_peak *grid = base_allocate(180 * 180, sizeof *grid), starts[BASE_BASINS];
    size_t count = 0, started = 0;
    for (int ring = 0; ring < 180; ring++) {
        double polar = (ring + 0.5) * DEGREE;
        int planes = (int)ceil(180 * sin(polar));
        for (int j = 0; j < planes; j++)
            grid[count++] = try_plane(score, context, polar, (j + 0.5) * M_PI / planes);
    }
    qsort(grid, count, sizeof *grid, by_falling_score);
    base_peak best = grid[0];
    for (size_t i = 0; i < count && started < BASE_BASINS; i++)
        if (!near_any(starts, started, grid[i])) {
            base_peak peak = climb(score, context, grid[i], precision);
            if (peaks)
                peaks[started] = peak;
            starts[started++] = grid[i];
            best = higher(best, peak);
        }
    free(grid);
    return best;
}
