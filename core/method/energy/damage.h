/* The growth of damage with dissipated energy: dz = z^alpha dq, where q is the energy times
 * n0 (gamma + 1) / WF, and failure is z = 1. The state is log z, and `ease` is 1 - alpha. */
#ifndef FTG_ENERGY_DAMAGE_H
#define FTG_ENERGY_DAMAGE_H

#include <stddef.h>

double ftg_log_z_of(double damage, double gamma);
double ftg_damage_of(double log_z, double gamma);

/* Both are exact while alpha stays the same. */
double ftg_grow(double log_z, double ease, double dose);
double ftg_dose_to_fail(double log_z, double ease);

/* The doses of one pass, by their ease: 16 bins an octave, each keeping its mean. Its size is
 * fixed, however many steps there are. */
enum { FTG_EASE_BINS = 16 * 32 };
typedef struct {
    double dose[FTG_EASE_BINS], moment[FTG_EASE_BINS];
    size_t first, end; /* The bins in use. {0} is an empty pass. */
} ftg_pass_law;

void ftg_law_clear(ftg_pass_law *law);
void ftg_law_add(ftg_pass_law *law, double ease, double dose);
void ftg_law_merge(ftg_pass_law *law, const ftg_pass_law *other, double times);

/* Repeats the pass up to `passes` times, which may be infinite, and gives how many were made
 * before failure. The cost does not depend on that number. */
double ftg_law_repeat(const ftg_pass_law *law, double *log_z, double passes);

#endif
