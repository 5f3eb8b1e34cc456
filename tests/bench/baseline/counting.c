/* The baseline's counting methods: a stack rainflow, on one signal or on every plane's. */
#include "tests/bench/baseline/baseline.h"

#include <math.h>
#include <string.h>

typedef struct {
    const double *signal;
    size_t *stack, depth;
    base_cycle *cycles;
    size_t count;
} counter;

static inline void push_reversal(counter *c, size_t instant) {
    const double *x = c->signal;
    size_t *stack = c->stack;
    while (c->depth >= 3) {
        size_t a = stack[c->depth - 3], b = stack[c->depth - 2], top = stack[c->depth - 1];
        double inner = fabs(x[top] - x[b]);
        if (inner > fabs(x[b] - x[a]) || inner > fabs(x[instant] - x[top]))
            break;
        c->cycles[c->count++] = (base_cycle){b, top};
        c->depth -= 2;
    }
    stack[c->depth++] = instant;
}

size_t base_rainflow(base_work *work, const double *signal) {
    size_t n = work->instants, start = 0;
    for (size_t i = 1; i < n; i++)
        if (signal[i] > signal[start])
            start = i;
    counter c = {signal, work->stack, 0, work->cycles, 0};
    size_t last = start;
    bool rising = true;
    for (size_t k = 1; k <= n; k++) {
        size_t i = start + k < n ? start + k : start + k - n;
        if (signal[i] == signal[last])
            continue;
        if ((signal[i] > signal[last]) != rising) {
            push_reversal(&c, last);
            rising = !rising;
        }
        last = i;
    }
    push_reversal(&c, last);
    if (c.depth == 3)
        c.cycles[c.count++] = (base_cycle){c.stack[0], c.stack[1]};
    return c.count;
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

base_result base_uniaxial(const base_model *model, base_work *work, const double *signal) {
    size_t count = base_rainflow(work, signal);
    base_result result = {.cycles = count};
    for (size_t i = 0; i < count; i++) {
        double amplitude = fabs(signal[work->cycles[i].first] - signal[work->cycles[i].second]) / 2;
        result.equivalent = larger(result.equivalent, amplitude);
        result.damage += base_cycle_damage(&model->curve, amplitude);
    }
    return result;
}

static void project_on_variance(base_work *work) {
    const double *u = work->u, *v = work->v;
    size_t n = work->instants;
    double su = 0, sv = 0, uu = 0, uv = 0, vv = 0;
    for (size_t i = 0; i < n; i++) {
        double du = u[i] - u[0], dv = v[i] - v[0];
        su += du;
        sv += dv;
        uu += du * du;
        uv += du * dv;
        vv += dv * dv;
    }
    double angle = atan2(2 * (uv - su * sv / n), uu - su * su / n - vv + sv * sv / n) / 2;
    double along_u = cos(angle), along_v = sin(angle);
    for (size_t i = 0; i < n; i++)
        work->signal[i] = along_u * u[i] + along_v * v[i];
}

typedef struct {
    double low, high;
} span;

static span widen(span s, double value) {
    return (span){value < s.low ? value : s.low, value > s.high ? value : s.high};
}

static void project_on_diagonal(base_work *work, bool as_distance) {
    const double *u = work->u, *v = work->v;
    span in_u = {u[0], u[0]}, in_v = {v[0], v[0]}, up = {INFINITY, -INFINITY}, down = up;
    for (size_t i = 1; i < work->instants; i++) {
        in_u = widen(in_u, u[i]);
        in_v = widen(in_v, v[i]);
    }
    double width = in_u.high - in_u.low, height = in_v.high - in_v.low;
    double diagonal = sqrt(width * width + height * height);
    double along_u = diagonal > 0 ? width / diagonal : 1;
    double along_v = diagonal > 0 ? height / diagonal : 0;
    for (size_t i = 0; i < work->instants; i++) {
        up = widen(up, along_u * u[i] + along_v * v[i]);
        down = widen(down, along_u * u[i] - along_v * v[i]);
    }
    if (down.high - down.low >= up.high - up.low)
        along_v = -along_v;
    double centre_u = in_u.low + width / 2, centre_v = in_v.low + height / 2;
    for (size_t i = 0; i < work->instants; i++) {
        double du = u[i] - centre_u, dv = v[i] - centre_v, along = along_u * du + along_v * dv;
        work->signal[i] = as_distance ? (along < 0 ? -1 : 1) * sqrt(du * du + dv * dv) : along;
    }
}

base_result base_variable_on(const base_model *model, base_work *work, const double *stress,
                             const base_plane *plane) {
    static const double on_pressure[6] = {1.0 / 3, 1.0 / 3, 1.0 / 3, 0, 0, 0};
    for (size_t i = 0; i < work->instants; i++) {
        work->u[i] = base_weigh(plane->on_u, stress + 6 * i);
        work->v[i] = base_weigh(plane->on_v, stress + 6 * i);
    }
    if (model->projection == BASE_MAX_VARIANCE)
        project_on_variance(work);
    else
        project_on_diagonal(work, model->projection == BASE_TWO_AXES);
    const double *weights = model->criterion == BASE_DANG_VAN ? on_pressure : plane->on_normal;
    size_t count = base_rainflow(work, work->signal);
    base_result result = {.cycles = count};
    for (size_t i = 0; i < count; i++) {
        size_t first = work->cycles[i].first, second = work->cycles[i].second;
        double opening = larger(base_weigh(weights, stress + 6 * first),
                                base_weigh(weights, stress + 6 * second));
        double amplitude = fabs(work->signal[first] - work->signal[second]) / 2;
        double equivalent = model->scale * (amplitude + model->a * larger(opening, 0));
        result.equivalent = larger(result.equivalent, equivalent);
        result.damage += base_cycle_damage(&model->curve, equivalent);
    }
    memcpy(result.normal, plane->normal, sizeof result.normal);
    return result;
}

typedef struct {
    const base_model *model;
    base_work *work;
    const double *stress;
} subject;

/* Harmless planes rank under all damaged ones, by their largest cycle. */
static double severity(const base_plane *plane, void *context) {
    const subject *s = context;
    base_result result = base_variable_on(s->model, s->work, s->stress, plane);
    return result.damage > 0 ? result.damage : -1 / result.equivalent;
}

base_result base_variable(const base_model *model, base_work *work, const double *stress,
                          base_search search) {
    subject s = {model, work, stress};
    base_peak peaks[2];
    if (search == BASE_SWEEP)
        peaks[0] = peaks[1] = base_search_sweep(severity, &s, 0.01, NULL);
    else
        base_search_textbook(severity, &s, peaks);
    base_peak best = peaks[peaks[1].score > peaks[0].score];
    base_plane plane = base_plane_at(best.polar, best.azimuth);
    return base_variable_on(model, work, stress, &plane);
}
