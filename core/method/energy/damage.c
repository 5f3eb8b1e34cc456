#include "core/method/energy/damage.h"

#include "core/numeric/solve.h"

#include <math.h>
#include <stdbool.h>

double ftg_log_z_of(double damage, double gamma) {
    double log_rest = (gamma + 1) * log1p(-damage);
    return log_rest < -M_LN2 ? log1p(-exp(log_rest)) : log(-expm1(log_rest));
}

double ftg_damage_of(double log_z, double gamma) {
    if (log_z >= 0)
        return 1;
    double log_rest = log_z < -M_LN2 ? log1p(-exp(log_z)) : log(-expm1(log_z));
    return -expm1(log_rest / (gamma + 1));
}

/* z^ease grows by ease times the dose. */
double ftg_grow(double log_z, double ease, double dose) {
    if (ease == 0 || dose == 0)
        return log_z + dose;
    double log_added = log(ease * dose), lead = log_added - ease * log_z;
    return lead > 0 ? (log_added + log1p(exp(-lead))) / ease : log_z + log1p(exp(lead)) / ease;
}

double ftg_dose_to_fail(double log_z, double ease) {
    return ease == 0 ? -log_z : -expm1(ease * log_z) / ease;
}

void ftg_law_clear(ftg_pass_law *law) {
    for (size_t bin = law->first; bin < law->end; bin++)
        law->dose[bin] = law->moment[bin] = 0;
    law->first = law->end = 0;
}

void ftg_law_add(ftg_pass_law *law, double ease, double dose) {
    if (!(dose > 0))
        return;
    int octave;
    double place = 32 * frexp(ease + 0x1p-22, &octave) - 16;
    size_t bin = (size_t)fmin(16 * (octave + 21) + place, FTG_EASE_BINS - 1);
    law->dose[bin] += dose;
    law->moment[bin] += dose * ease;
    law->first = law->end == 0 || bin < law->first ? bin : law->first;
    law->end = bin >= law->end ? bin + 1 : law->end;
}

void ftg_law_merge(ftg_pass_law *law, const ftg_pass_law *other, double times) {
    for (size_t bin = other->first; bin < other->end; bin++)
        if (other->dose[bin] > 0)
            ftg_law_add(law, other->moment[bin] / other->dose[bin], times * other->dose[bin]);
}

/* The growth of log z in one pass, and how fast that falls as log z rises. */
static double growth(const ftg_pass_law *law, double log_z, double *decay) {
    double sum = 0, moment = 0;
    for (size_t bin = law->first; bin < law->end; bin++) {
        if (law->dose[bin] == 0)
            continue;
        double ease = law->moment[bin] / law->dose[bin];
        double term = law->dose[bin] * exp(fmin(-ease * log_z, 690));
        sum += term;
        moment += term * ease;
    }
    *decay = moment / sum;
    return sum;
}

typedef struct {
    const ftg_pass_law *law;
    double from, passes;
} stretch;

/* The passes from one log z to another, by Gauss's rule of three points, less those wanted. */
static double excess_passes(const void *context, double to) {
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const stretch *s = context;
    double sum = 0, decay;
    for (int k = 0; k < 3; k++)
        sum += weights[k] / growth(s->law, s->from + nodes[k] * (to - s->from), &decay);
    return sum * (to - s->from) - s->passes;
}

static double integrate(const ftg_pass_law *law, double *log_z, double passes) {
    double made = 0, decay;
    for (int step = 0; step < 10000 && *log_z < 0; step++) {
        growth(law, *log_z, &decay);
        double to = fmin(0, *log_z + 1 / decay);
        double taken = excess_passes(&(stretch){law, *log_z, 0}, to), left = passes - made;
        if (taken > left) {
            *log_z = ftg_find_root(excess_passes, &(stretch){law, *log_z, left},
                                   (ftg_sample){*log_z, -left}, (ftg_sample){to, taken - left},
                                   1e-10 * (to - *log_z));
            return passes;
        }
        made += taken;
        *log_z = to;
    }
    return made;
}

double ftg_law_repeat(const ftg_pass_law *law, double *log_z, double passes) {
    if (*log_z >= 0)
        return 0;
    if (law->end == 0)
        return passes;
    if (law->end - law->first > 1 && isfinite(*log_z))
        return integrate(law, log_z, passes);
    double dose = law->dose[law->end - 1], ease = law->moment[law->end - 1] / dose;
    double life = ftg_dose_to_fail(*log_z, ease) / dose;
    if (isinf(life))
        return passes;
    *log_z = life <= passes ? 0 : fmin(ftg_grow(*log_z, ease, dose * passes), 0);
    return fmin(life, passes);
}
