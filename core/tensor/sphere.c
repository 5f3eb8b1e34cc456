/* An active-set method on the dual problem. The centre is a weighted mean of at most six points,
 * and the weights that make their variance largest give the sphere. Each round takes in the
 * farthest point, and moves the weights towards the centre of the sphere through all the points
 * held, dropping those whose weight reaches zero on the way. */
#include "core/tensor/sphere.h"

#include <stdbool.h>
#include <string.h>

enum { DIMENSIONS = 5, MOST_HELD = DIMENSIONS + 2 };

typedef struct {
    double point[MOST_HELD][DIMENSIONS], weight[MOST_HELD];
    int count;
} held_points;

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int k = 0; k < DIMENSIONS; k++)
        sum += a[k] * b[k];
    return sum;
}

/* The edges from the first point are Q R, by Gram and Schmidt. False if the last edge depends on
 * the others; its column of R then says how. */
static bool factorise(const held_points *held, double r[MOST_HELD][MOST_HELD], double *halves) {
    double q[MOST_HELD][DIMENSIONS];
    for (int j = 1; j < held->count; j++) {
        for (int k = 0; k < DIMENSIONS; k++)
            q[j][k] = held->point[j][k] - held->point[0][k];
        halves[j] = dot(q[j], q[j]) / 2;
        for (int i = 1; i < j; i++) {
            r[i][j] = dot(q[i], q[j]);
            for (int k = 0; k < DIMENSIONS; k++)
                q[j][k] -= r[i][j] * q[i][k];
        }
        r[j][j] = sqrt(dot(q[j], q[j]));
        if (j == held->count - 1 && (j > DIMENSIONS || r[j][j] * r[j][j] <= 1e-14 * halves[j]))
            return false;
        for (int k = 0; k < DIMENSIONS; k++)
            q[j][k] /= r[j][j];
    }
    return true;
}

/* The change of weights to aim for. Gives how many times over it may be made: once to reach the
 * sphere's centre, or without end where the points are dependent and the centre stays put. */
static double aim(const held_points *held, double change[MOST_HELD]) {
    double r[MOST_HELD][MOST_HELD] = {{0}}, x[MOST_HELD] = {0};
    bool independent = factorise(held, r, x);
    int last = held->count - 1, solved = independent ? last : last - 1;
    for (int j = 1; j <= solved; j++) {
        for (int i = 1; i < j; i++)
            x[j] -= r[i][j] * x[i];
        x[j] = independent ? x[j] / r[j][j] : -r[j][last];
    }
    x[0] = independent;
    if (!independent)
        x[last] = 1, x[0] = -1;
    for (int j = solved; j >= 1; j--) {
        for (int i = j + 1; i <= solved; i++)
            x[j] -= r[j][i] * x[i];
        x[j] /= r[j][j];
        x[0] -= x[j];
    }
    for (int j = 0; j <= last; j++)
        change[j] = independent ? x[j] - held->weight[j] : x[j];
    return independent ? 1 : INFINITY;
}

static void rebalance(held_points *held) {
    while (held->count > 1) {
        double change[MOST_HELD] = {0}, share = aim(held, change);
        int dropped = -1;
        for (int j = 0; j < held->count; j++)
            if (change[j] < 0 && held->weight[j] < -share * change[j]) {
                share = held->weight[j] / -change[j];
                dropped = j;
            }
        for (int j = 0; j < held->count; j++)
            held->weight[j] += share * change[j];
        if (dropped < 0)
            return;
        for (int j = dropped; j + 1 < held->count; j++) {
            memcpy(held->point[j], held->point[j + 1], sizeof held->point[j]);
            held->weight[j] = held->weight[j + 1];
        }
        held->count--;
    }
}

/* Gives the variance, which is the squared radius of the points held. */
static double find_centre(const held_points *held, double centre[DIMENSIONS]) {
    double variance = 0;
    for (int k = 0; k < DIMENSIONS; k++) {
        centre[k] = 0;
        for (int j = 0; j < held->count; j++)
            centre[k] += held->weight[j] * held->point[j][k];
        for (int j = 0; j < held->count; j++)
            variance +=
                held->weight[j] * (held->point[j][k] - centre[k]) * (held->point[j][k] - centre[k]);
    }
    return variance;
}

/* Points are taken from the first instant, so that a large mean costs no digits. */
static double find_farthest(const ftg_tensor_path *path, const double centre[DIMENSIONS],
                            double far[DIMENSIONS]) {
    ftg_tensor origin = path->at(path->context, 0);
    double farthest = -1;
    for (size_t i = 0; i < path->count; i++) {
        double point[DIMENSIONS], distance = 0;
        ftg_deviatoric_coordinates(ftg_plus(path->at(path->context, i), -1, origin), point);
        for (int k = 0; k < DIMENSIONS; k++)
            distance += (point[k] - centre[k]) * (point[k] - centre[k]);
        if (distance > farthest) {
            farthest = distance;
            memcpy(far, point, sizeof point);
        }
    }
    return farthest;
}

double ftg_enclosing_radius(const ftg_tensor_path *path) {
    held_points held = {.weight = {1}, .count = 1};
    double centre[DIMENSIONS] = {0}, variance = 0;
    for (int round = 0; round < 1000; round++) {
        if (find_farthest(path, centre, held.point[held.count]) <= variance * (1 + 1e-13))
            break;
        held.weight[held.count++] = 0;
        rebalance(&held);
        double wider = find_centre(&held, centre);
        if (!(wider > variance))
            break;
        variance = wider;
    }
    return sqrt(variance);
}
