/* Miner's sum over counted cycles. */
#ifndef FTG_MINER_H
#define FTG_MINER_H

#include "core/simd/kernels.h"

/* The amplitudes that go into one curve from one event. Those past `whole` are half cycles. */
typedef struct {
    const ftg_lookup *lookup;
    double *amplitudes;
    size_t whole, count;
    double repeats;
} ftg_tally;

static inline double ftg_tally_weight(const ftg_tally *tally, size_t cycle) {
    return cycle < tally->whole ? tally->repeats : tally->repeats / 2;
}

static inline double ftg_tally_cycles(const ftg_tally *tally) {
    return tally->repeats * (double)(tally->whole + tally->count) / 2;
}

/* It raises `largest` to the largest amplitude. */
static inline double ftg_tally_damage(const ftg_kernels *kernels, const ftg_tally *tally,
                                      bool exact, double *largest) {
    double damage = kernels->damage(tally->lookup, tally->amplitudes, tally->whole, exact, largest);
    if (tally->count > tally->whole)
        damage += kernels->damage(tally->lookup, tally->amplitudes + tally->whole,
                                  tally->count - tally->whole, exact, largest) /
                  2;
    return tally->repeats * damage;
}

/* What all the amplitudes must be divided by for the damage to come down, or up, to `allowed`. */
double ftg_miner_usage(const ftg_kernels *kernels, const ftg_tally *tallies, size_t count,
                       double allowed);

#endif
