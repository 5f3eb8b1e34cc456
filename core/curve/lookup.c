#include "core/curve/lookup.h"

enum { PER_OCTAVE = 1 << FTG_LOOKUP_BITS, MOST_OCTAVES = 20, LAST = FTG_LOOKUP_TERMS - 1 };

static double damage_at(const ftg_lookup *lookup, double x) {
    return 1 / ftg_curve_cycles(lookup->curve, x / lookup->per_origin * (1 + 1e-15));
}

/* Newton's divided differences at Chebyshev's nodes, multiplied out into powers. */
static void fit(const ftg_lookup *lookup, ftg_segment *segment, double width) {
    static const double nodes[] = {0, 0.0954915, 0.3454915, 0.6545085, 0.9045085, 1};
    double *c = segment->terms;
    for (int i = 0; i <= LAST; i++)
        c[i] = damage_at(lookup, segment->start + width * nodes[i]);
    for (int order = 1; order <= LAST; order++)
        for (int i = LAST; i >= order; i--)
            c[i] = (c[i] - c[i - 1]) / (width * (nodes[i] - nodes[i - order]));
    for (int node = LAST - 1; node >= 0; node--)
        for (int i = node; i < LAST; i++)
            c[i] -= width * nodes[node] * c[i + 1];
}

static double misfit(const ftg_lookup *lookup, double x) {
    return fabs(ftg_lookup_damage(lookup, x / lookup->per_origin, false) / damage_at(lookup, x) -
                1);
}

static void build_segment(ftg_lookup *lookup, size_t index) {
    ftg_segment *segment = &lookup->segments[index];
    double width = ldexp(1.0 / PER_OCTAVE, (int)(index / PER_OCTAVE));
    segment->start = width * (double)(PER_OCTAVE + index % PER_OCTAVE);
    fit(lookup, segment, width);
    double error =
        misfit(lookup, segment->start + 0.2 * width) + misfit(lookup, segment->start + 0.5 * width);
    segment->exact = error < 1e-11;
    if (error < 0.01)
        return;
    /* Across a cliff a polynomial swings, even below zero; a chord does not. */
    double first = segment->terms[0], last = damage_at(lookup, segment->start + width);
    *segment = (ftg_segment){{first, (last - first) / width}, segment->start, false};
}

ftg_lookup ftg_lookup_direct(const ftg_curve *curve) {
    return (ftg_lookup){.curve = curve, .harmless = ftg_curve_threshold(curve), .stretch = 1};
}

bool ftg_lookup_build(ftg_arena *arena, const ftg_curve *curve, ftg_lookup *lookup) {
    *lookup = ftg_lookup_direct(curve);
    double top = ftg_curve_amplitude(curve, 1);
    double origin = fmax(lookup->harmless, ldexp(top, -MOST_OCTAVES));
    if (!(origin > 0 && isfinite(top)))
        return true;
    lookup->per_origin = 1 / origin;
    lookup->count = (size_t)(ceil(log2(top / origin)) + 1) * PER_OCTAVE;
    lookup->segments = FTG_TAKE(arena, lookup->count, ftg_segment);
    for (size_t i = 0; lookup->segments && i < lookup->count; i++)
        build_segment(lookup, i);
    return lookup->segments != NULL;
}
