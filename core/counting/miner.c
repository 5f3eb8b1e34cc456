#include "core/counting/miner.h"

#include "core/numeric/solve.h"

typedef struct {
    const ftg_kernels *kernels;
    const ftg_tally *tallies;
    size_t count;
    double allowed;
} budget;

static double spare_damage(const void *context, double log_factor) {
    const budget *b = context;
    double factor = exp(log_factor), damage = 0, largest = 0;
    for (size_t i = 0; i < b->count; i++) {
        /* Moving the table is cheaper than moving every amplitude. */
        ftg_lookup moved = *b->tallies[i].lookup;
        moved.harmless /= factor;
        moved.per_origin *= factor;
        moved.stretch = factor;
        ftg_tally tally = b->tallies[i];
        tally.lookup = &moved;
        damage += ftg_tally_damage(b->kernels, &tally, false, &largest);
    }
    return log(b->allowed / damage);
}

double ftg_miner_usage(const ftg_kernels *kernels, const ftg_tally *tallies, size_t count,
                       double allowed) {
    return exp(-ftg_find_falling_root(spare_damage, &(budget){kernels, tallies, count, allowed}, 0,
                                      30, 2e-5));
}
