/* The smallest sphere round a path of deviators. */
#ifndef FTG_SPHERE_H
#define FTG_SPHERE_H

#include "core/tensor/tensor.h"

#include <stddef.h>

typedef struct {
    ftg_tensor (*at)(const void *context, size_t instant);
    const void *context;
    size_t count;
} ftg_tensor_path;

/* Its radius, in the norm |dev s|. */
double ftg_enclosing_radius(const ftg_tensor_path *path);

#endif
