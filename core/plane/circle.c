/* Elzinga and Hearn's method: take in the farthest point until none is outside. The radius grows
 * at every step and is always that of some of the points, so it is never too large. */
#include "core/plane/circle.h"

void ftg_shear_path_reserve(ftg_shear_path *path, ftg_arena *arena, const ftg_kernels *kernels,
                            size_t capacity) {
    path->kernels = kernels;
    path->u = FTG_TAKE(arena, ftg_padded(capacity), double);
    path->v = FTG_TAKE(arena, ftg_padded(capacity), double);
}

void ftg_shear_path_on(ftg_shear_path *path, const ftg_series *series, ftg_vector normal) {
    path->count = series->count;
    ftg_series_shear(series, normal, path->u, path->v);
}

typedef struct {
    double u, v, squared_radius;
    ftg_support support;
} disc;

static disc on_diameter(const ftg_shear_path *path, size_t a, size_t b) {
    double du = (path->u[b] - path->u[a]) / 2, dv = (path->v[b] - path->v[a]) / 2;
    return (disc){path->u[a] + du, path->v[a] + dv, du * du + dv * dv, {2, {a, b, b}}};
}

static disc round_three(const ftg_shear_path *path, size_t p, size_t a, size_t b) {
    double au = path->u[a] - path->u[p], av = path->v[a] - path->v[p];
    double bu = path->u[b] - path->u[p], bv = path->v[b] - path->v[p];
    double aa = au * au + av * av, bb = bu * bu + bv * bv, ab = au * bu + av * bv;
    double right_angle = 1e-13 * (aa + bb);
    if (ftg_min(aa, bb) - ab <= right_angle)
        return on_diameter(path, p, aa > bb ? a : b);
    if (ab <= right_angle)
        return on_diameter(path, a, b);
    double half_over_area = 0.5 / (au * bv - av * bu);
    double du = (aa * bv - bb * av) * half_over_area, dv = (bb * au - aa * bu) * half_over_area;
    return (disc){path->u[p] + du, path->v[p] + dv, du * du + dv * dv, {3, {p, a, b}}};
}

static disc take_in(const ftg_shear_path *path, const ftg_support *support, size_t outside) {
    const size_t *held = support->instant;
    disc best = round_three(path, outside, held[0], held[1]);
    for (int k = 0; support->count == 3 && k < 2; k++) {
        disc other = round_three(path, outside, held[k], held[2]);
        if (other.squared_radius > best.squared_radius)
            best = other;
    }
    return best;
}

static void order(size_t *a, size_t *b) {
    size_t low = *a < *b ? *a : *b;
    *b += *a - low;
    *a = low;
}

static ftg_support sorted(ftg_support support) {
    order(&support.instant[0], &support.instant[1]);
    if (support.count == 2)
        support.instant[2] = support.instant[1];
    order(&support.instant[1], &support.instant[2]);
    order(&support.instant[0], &support.instant[1]);
    return support;
}

ftg_circle ftg_enclose(const ftg_shear_path *path, ftg_support *support) {
    const size_t *held = support->instant;
    disc circle = support->count == 3 ? round_three(path, held[0], held[1], held[2])
                                      : on_diameter(path, held[0], held[1]);
    for (int round = 0; round < 1000; round++) {
        size_t far = path->kernels->farthest(path->u, path->v, path->count, circle.u, circle.v);
        double du = path->u[far] - circle.u, dv = path->v[far] - circle.v;
        if (du * du + dv * dv <= circle.squared_radius * (1 + 1e-13))
            break;
        disc wider = take_in(path, &circle.support, far);
        if (!(wider.squared_radius > circle.squared_radius))
            break;
        circle = wider;
    }
    *support = sorted(circle.support);
    return (ftg_circle){circle.u, circle.v, sqrt(circle.squared_radius)};
}

bool ftg_same_support(const ftg_support *a, const ftg_support *b) {
    return a->instant[0] == b->instant[0] && a->instant[1] == b->instant[1] &&
           a->instant[2] == b->instant[2];
}
