/* Brute-force references. They share nothing with the core or with the baseline. */
#include "tests/core/support/naive.h"

#include "tests/core/support/loads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const int COMPONENT[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

tensor tensor_at(const double *history, size_t instant) {
    tensor t;
    memcpy(t.c, history + 6 * instant, sizeof t.c);
    return t;
}

tensor combine(double a, tensor x, double b, tensor y) {
    for (int c = 0; c < 6; c++)
        x.c[c] = a * x.c[c] + b * y.c[c];
    return x;
}

double pressure(tensor t) {
    return (t.c[0] + t.c[1] + t.c[2]) / 3;
}

tensor deviator(tensor t) {
    return combine(1, t, -pressure(t), (tensor){{1, 1, 1}});
}

double contract(tensor a, tensor b) {
    double sum = 0;
    for (int c = 0; c < 6; c++)
        sum += (c < 3 ? 1 : 2) * a.c[c] * b.c[c];
    return sum;
}

double von_mises(tensor t) {
    return sqrt(1.5 * contract(deviator(t), deviator(t)));
}

double tresca(tensor t) {
    principal p = principal_of(t);
    return p.value[0] - p.value[2];
}

static double between(const double a[3], tensor t, const double b[3]) {
    double sum = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            sum += a[i] * t.c[COMPONENT[i][j]] * b[j];
    return sum;
}

double along(tensor t, const double direction[3]) {
    return between(direction, t, direction);
}

tensor hooke(tensor stress) {
    return combine(1.3 / 200000, stress, -0.9 / 200000 * pressure(stress), (tensor){{1, 1, 1}});
}

static void turn_pair(double a[3], double b[3], double angle) {
    double cosine = cos(angle), sine = sin(angle);
    for (int i = 0; i < 3; i++) {
        double first = cosine * a[i] + sine * b[i];
        b[i] = cosine * b[i] - sine * a[i];
        a[i] = first;
    }
}

/* Jacobi's method. Each turn also puts the larger value first. */
principal principal_of(tensor t) {
    principal p = {.vector = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int sweep = 0; sweep < 6; sweep++)
        for (int pair = 0; pair < 3; pair++) {
            double *a = p.vector[pair / 2], *b = p.vector[pair ? 2 : 1];
            turn_pair(a, b, atan2(2 * between(a, t, b), along(t, a) - along(t, b)) / 2);
        }
    for (int i = 0; i < 3; i++)
        p.value[i] = along(t, p.vector[i]);
    return p;
}

void turn_frame(uint64_t seed, double *history, size_t instants) {
    double axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < 3; k++)
        turn_pair(axes[k], axes[(k + 1) % 3], random_uniform(&seed, 0, 2 * M_PI));
    for (size_t t = 0; t < instants; t++) {
        tensor old = tensor_at(history, t);
        for (int i = 0; i < 3; i++)
            for (int j = i; j < 3; j++)
                history[6 * t + COMPONENT[i][j]] = between(axes[i], old, axes[j]);
    }
}

void scale_all(double factor, double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        numbers[i] *= factor;
}

double degrees_between(const double a[3], const double b[3]) {
    double cross = hypot(hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]),
                         a[0] * b[1] - a[1] * b[0]);
    return atan2(cross, fabs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])) * 180 / M_PI;
}

static double dot(const double a[5], const double b[5]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4];
}

/* A centre that is equally far from the chosen points, and the directions that they span. */
typedef struct {
    const double *points;
    size_t count, dimensions, spanned;
    double origin[5], centre[5], basis[5][5];
} ball;

static void offset(const ball *b, size_t point, const double from[5], double out[5]) {
    for (size_t d = 0; d < 5; d++)
        out[d] = d < b->dimensions ? b->points[point * b->dimensions + d] - from[d] : 0;
}

/* Moves the centre, square to the span so far, until the point is as far away as the others. */
static bool add_point(ball *b, size_t point) {
    double edge[5], *fresh = b->basis[b->spanned], to_centre[5];
    offset(b, point, b->origin, edge);
    memcpy(fresh, edge, sizeof edge);
    for (size_t k = 0; k < b->spanned; k++) {
        double share = dot(fresh, b->basis[k]) / dot(b->basis[k], b->basis[k]);
        for (size_t d = 0; d < 5; d++)
            fresh[d] -= share * b->basis[k][d];
    }
    if (dot(fresh, fresh) <= 1e-20 * dot(edge, edge))
        return false;
    for (size_t d = 0; d < 5; d++)
        to_centre[d] = b->centre[d] - b->origin[d];
    double move = (dot(edge, edge) / 2 - dot(edge, to_centre)) / dot(edge, fresh);
    for (size_t d = 0; d < 5; d++)
        b->centre[d] += move * fresh[d];
    b->spanned++;
    return true;
}

static double least_reach(const ball *b, size_t next) {
    double reach = 0, arm[5];
    for (size_t i = 0; i < b->count; i++) {
        offset(b, i, b->centre, arm);
        reach = fmax(reach, dot(arm, arm));
    }
    for (size_t i = next; i < b->count && b->spanned < b->dimensions; i++) {
        ball wider = *b;
        if (add_point(&wider, i))
            reach = fmin(reach, least_reach(&wider, i + 1));
    }
    return reach;
}

double smallest_ball(const double *points, size_t count, size_t dimensions) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        ball b = {.points = points, .count = count, .dimensions = dimensions};
        memcpy(b.origin, points + i * dimensions, dimensions * sizeof *points);
        memcpy(b.centre, b.origin, sizeof b.centre);
        least = fmin(least, least_reach(&b, i + 1));
    }
    return sqrt(least);
}

static size_t erase(double *x, size_t count, size_t first, size_t erased) {
    memmove(x + first, x + first + erased, (count - first - erased) * sizeof *x);
    return count - erased;
}

static size_t keep_reversals(double *x, size_t count) {
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (x[i] == x[kept - 1])
            continue;
        kept -= kept > 1 && (x[i] > x[kept - 1]) == (x[kept - 1] > x[kept - 2]);
        x[kept++] = x[i];
    }
    return kept;
}

size_t naive_rainflow(const double *signal, size_t samples, const char *residue,
                      naive_cycle *cycles) {
    bool repeat = strcmp(residue, "repeat") == 0;
    size_t start = 0, found = 0;
    for (size_t i = 0; repeat && i < samples; i++)
        start = signal[i] > signal[start] ? i : start;
    double *x = base_allocate(samples + 1, sizeof *x);
    for (size_t i = 0; i < samples; i++)
        x[i] = signal[(start + i) % samples];
    x[samples] = x[0];
    size_t left = keep_reversals(x, samples + repeat);
    for (size_t i = 0; i + 3 < left;) {
        double inner = fabs(x[i + 2] - x[i + 1]);
        if (inner <= fabs(x[i + 1] - x[i]) && inner <= fabs(x[i + 3] - x[i + 2])) {
            cycles[found++] = (naive_cycle){x[i + 1], x[i + 2], 1};
            left = erase(x, left, i + 1, 2);
            i = 0;
        } else
            i++;
    }
    for (size_t i = 0; strcmp(residue, "discard") != 0 && i + 1 < left; i++)
        cycles[found++] = (naive_cycle){x[i], x[i + 1], 0.5};
    free(x);
    return found;
}
