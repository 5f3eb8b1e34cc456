/* The smallest circle round a shear path. Its radius is the shear amplitude on that plane. */
#ifndef FTG_CIRCLE_H
#define FTG_CIRCLE_H

#include "core/history/series.h"

typedef struct {
    double u, v, radius;
} ftg_circle;

/* The instants that fix a circle, rising. {0} is a cold start. */
typedef struct {
    int count;
    size_t instant[3];
} ftg_support;

typedef struct {
    const ftg_kernels *kernels;
    size_t count;
    double *u, *v;
} ftg_shear_path;

void ftg_shear_path_reserve(ftg_shear_path *path, ftg_arena *arena, const ftg_kernels *kernels,
                            size_t capacity);
void ftg_shear_path_on(ftg_shear_path *path, const ftg_series *series, ftg_vector normal);

/* Pass a nearby plane's support to start warm. */
ftg_circle ftg_enclose(const ftg_shear_path *path, ftg_support *support);

bool ftg_same_support(const ftg_support *a, const ftg_support *b);

#endif
