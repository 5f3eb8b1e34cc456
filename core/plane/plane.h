/* Planes through a point. A normal and its opposite are the same plane. */
#ifndef FTG_PLANE_H
#define FTG_PLANE_H

#include "core/tensor/tensor.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    ftg_vector normal;
    double value;
} ftg_plane;

/* The first, and the one reported beside it: the same where there is no other. */
typedef struct {
    ftg_vector first, second;
} ftg_two_planes;

/* What a search maximises. */
typedef struct {
    double (*value)(void *context, ftg_vector normal);
    void *context;
    /* In place of `value`, where planes cost less together: up to FTG_PLANE_BATCH of them. */
    void (*values)(void *context, ftg_plane *planes, size_t count);
} ftg_objective;

enum { FTG_PLANE_BATCH = 64 };

static inline ftg_plane ftg_plane_at(const ftg_objective *objective, ftg_vector normal) {
    return (ftg_plane){normal, objective->value(objective->context, normal)};
}

static inline void ftg_evaluate_planes(const ftg_objective *objective, ftg_plane *planes,
                                       size_t count) {
    for (size_t i = 0; objective->values && i < count; i += FTG_PLANE_BATCH)
        objective->values(objective->context, planes + i,
                          count - i < FTG_PLANE_BATCH ? count - i : FTG_PLANE_BATCH);
    for (size_t i = 0; !objective->values && i < count; i++)
        planes[i].value = objective->value(objective->context, planes[i].normal);
}

/* The cosine of the angle between two planes. */
static inline double ftg_closeness(ftg_vector a, ftg_vector b) {
    return fabs(ftg_dot(a, b));
}

/* At least 30 degrees apart. */
static inline bool ftg_distinct(ftg_vector a, ftg_vector b) {
    return ftg_closeness(a, b) <= 0.8660254037844387;
}

/* The normal as it is reported: with its largest component positive, and no negative zero. */
static inline ftg_vector ftg_reported_normal(ftg_vector n) {
    double largest = fabs(n.y) > fabs(n.x) ? n.y : n.x;
    double sign = (fabs(n.z) > fabs(largest) ? n.z : largest) < 0 ? -1 : 1;
    return (ftg_vector){sign * n.x + 0.0, sign * n.y + 0.0, sign * n.z + 0.0};
}

static inline ftg_vector ftg_normal_at(double polar, double azimuth) {
    return (ftg_vector){sin(polar) * cos(azimuth), sin(polar) * sin(azimuth), cos(polar)};
}

/* Tilts a frame's normal by small angles towards its axes. */
static inline ftg_vector ftg_tilted(const ftg_frame *frame, double along_u, double along_v) {
    return ftg_unit(ftg_mix(1, frame->n, 1, ftg_mix(along_u, frame->u, along_v, frame->v)));
}

#endif
