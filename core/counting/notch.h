/* The stress and strain at a notch by Neuber's rule, with Masing's loops and material memory. */
#ifndef FTG_NOTCH_H
#define FTG_NOTCH_H

#include "core/material/material.h"

typedef struct {
    double kt, young;
    ftg_cyclic_curve curve;
} ftg_notch;

/* The local amplitudes for a nominal amplitude. */
double ftg_notch_stress(const ftg_notch *notch, double nominal);
double ftg_notch_strain(const ftg_notch *notch, double stress);

typedef struct {
    double nominal, local;
} ftg_notch_turn;

/* The local stress at each of a run of nominal stresses, which starts from the unloaded state. If
 * it `repeats`, they are those of the passes after the first. `stack` takes `count` + 1 entries. */
void ftg_notch_follow(const ftg_notch *notch, const double *nominal, size_t count, bool repeats,
                      ftg_notch_turn *stack, double *local);

#endif
