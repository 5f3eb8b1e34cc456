/* The baseline's periodic criteria, on the randomised incremental circle. It has no tie rule. */
#include "tests/bench/baseline/baseline.h"

#include <math.h>
#include <string.h>

typedef struct {
    double u, v, radius_squared;
} circle;

static bool outside(circle c, double u, double v) {
    return (u - c.u) * (u - c.u) + (v - c.v) * (v - c.v) > c.radius_squared * (1 + 1e-12);
}

static circle on_two(const double *u, const double *v, size_t i, size_t j) {
    double du = (u[j] - u[i]) / 2, dv = (v[j] - v[i]) / 2;
    return (circle){u[i] + du, v[i] + dv, du * du + dv * dv};
}

static circle on_three(const double *u, const double *v, size_t i, size_t j, size_t k) {
    double bu = u[j] - u[i], bv = v[j] - v[i], cu = u[k] - u[i], cv = v[k] - v[i];
    double b = bu * bu + bv * bv, c = cu * cu + cv * cv, twice_cross = 2 * (bu * cv - bv * cu);
    if (twice_cross == 0)
        return on_two(u, v, i, b > c ? j : k);
    double du = (cv * b - bv * c) / twice_cross, dv = (bu * c - cu * b) / twice_cross;
    return (circle){u[i] + du, v[i] + dv, du * du + dv * dv};
}

double base_enclosing_radius(const double *u, const double *v, size_t count) {
    circle c = {u[0], v[0], 0};
    for (size_t i = 1; i < count; i++) {
        if (!outside(c, u[i], v[i]))
            continue;
        c = (circle){u[i], v[i], 0};
        for (size_t j = 0; j < i; j++) {
            if (!outside(c, u[j], v[j]))
                continue;
            c = on_two(u, v, i, j);
            for (size_t k = 0; k < j; k++)
                if (outside(c, u[k], v[k]))
                    c = on_three(u, v, i, j, k);
        }
    }
    return sqrt(c.radius_squared);
}

typedef struct {
    const base_model *model;
    base_work *work;
    const double *stress;
} subject;

static double shear_amplitude(const base_plane *plane, void *context) {
    const subject *s = context;
    base_work *work = s->work;
    for (size_t i = 0; i < work->instants; i++) {
        const double *tensor = s->stress + 6 * work->shuffled[i];
        work->u[i] = base_weigh(plane->on_u, tensor);
        work->v[i] = base_weigh(plane->on_v, tensor);
    }
    return base_enclosing_radius(work->u, work->v, work->instants);
}

static double largest(const double weights[6], const subject *s) {
    double most = -INFINITY;
    for (size_t i = 0; i < s->work->instants; i++) {
        double value = base_weigh(weights, s->stress + 6 * i);
        most = value > most ? value : most;
    }
    return most;
}

static double findley_measure(const base_plane *plane, void *context) {
    const subject *s = context;
    return shear_amplitude(plane, context) + s->model->a * largest(plane->on_normal, s);
}

base_result base_periodic_on(const base_model *model, base_work *work, const double *stress,
                             const base_plane *plane) {
    static const double on_pressure[6] = {1.0 / 3, 1.0 / 3, 1.0 / 3, 0, 0, 0};
    subject s = {model, work, stress};
    base_result result = {.shear_amplitude = shear_amplitude(plane, &s),
                          .normal_stress_max = largest(plane->on_normal, &s),
                          .cycles = 1};
    double opening =
        model->criterion == BASE_DANG_VAN ? largest(on_pressure, &s) : result.normal_stress_max;
    if (model->criterion != BASE_FINDLEY && opening < 0)
        opening = 0;
    result.equivalent = model->scale * (result.shear_amplitude + model->a * opening);
    result.damage = base_cycle_damage(&model->curve, result.equivalent);
    memcpy(result.normal, plane->normal, sizeof result.normal);
    return result;
}

static base_result result_at(const subject *s, base_peak peak) {
    base_plane plane = base_plane_at(peak.polar, peak.azimuth);
    return base_periodic_on(s->model, s->work, s->stress, &plane);
}

base_result base_periodic(const base_model *model, base_work *work, const double *stress,
                          base_search search) {
    subject s = {model, work, stress};
    base_score *score = model->criterion == BASE_FINDLEY ? findley_measure : shear_amplitude;
    if (search == BASE_SWEEP)
        return result_at(&s, base_search_sweep(score, &s, 1e-4, NULL));
    base_peak peaks[2];
    base_search_textbook(score, &s, peaks);
    return result_at(&s, peaks[peaks[1].score > peaks[0].score]);
}
