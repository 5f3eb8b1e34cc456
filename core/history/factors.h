/* A tensor history as its mean plus a few fixed tensors, each times a signal.
 *
 * Most histories need far fewer than six: one under proportional loading, three on a free surface,
 * and as many as there are channels under superposition. The work on each plane shrinks to match.
 */
#ifndef FTG_FACTORS_H
#define FTG_FACTORS_H

#include "core/history/series.h"

typedef struct {
    ftg_signals signals; /* Orthonormal over time. The rank is at least 1. */
    size_t shear_rank;   /* The first so many carry all the shear. */
    ftg_tensor basis[6]; /* In `unit`s. */
    ftg_tensor mean;
    double unit;
    /* The instants far from the mean. A blend's extremes are among those beyond a radius, if they
     * exceed the blend's length times that radius. */
    ftg_outline outline;
} ftg_factors;

void ftg_factors_reserve(ftg_factors *factors, ftg_arena *arena, size_t capacity);
/* `scratch` has room for FTG_WIDEST numbers more than the padded series. */
void ftg_factorise(ftg_factors *factors, const ftg_series *series, double *scratch);

typedef enum { FTG_WHOLE_TENSOR, FTG_SHEAR_ALONE, FTG_PRESSURE_ALONE } ftg_tensor_part;

/* In single precision, where a large pressure would drown the shear. */
void ftg_narrow_basis(const ftg_factors *factors, ftg_tensor_part part, ftg_basis *out);

/* The blend that gives the normal value on a plane, less its mean. */
static inline void ftg_normal_blend(const ftg_factors *factors, ftg_vector normal, ftg_blend *out) {
    out->offset = 0;
    for (size_t k = 0; k < factors->signals.rank; k++)
        out->weight[k] = (float)ftg_normal_value(factors->basis[k], normal);
}

#endif
