#include "core/plane/textbook.h"

typedef struct {
    double polar, azimuth, value;
} angles;

static angles probe(const ftg_objective *objective, double polar, double azimuth) {
    return (angles){polar, azimuth, ftg_plane_at(objective, ftg_normal_at(polar, azimuth)).value};
}

static void keep_higher(angles *best, angles other) {
    if (other.value > best->value)
        *best = other;
}

static angles refine(const ftg_objective *objective, angles centre, double step) {
    angles best = centre;
    double across = sin(centre.polar);
    if (fabs(across) < 1e-9) {
        for (int j = 0; j < 6; j++)
            keep_higher(&best, probe(objective, 5 * FTG_DEGREE, j * M_PI / 3));
        return best;
    }
    for (int i = -1; i <= 1; i++)
        for (int j = -1; j <= 1; j++)
            if (i || j)
                keep_higher(&best, probe(objective, centre.polar + i * step,
                                         centre.azimuth + j * step / across));
    return best;
}

void ftg_textbook_search(const ftg_objective *objective, ftg_plane found[2]) {
    static const int ring_sizes[18] = {1,  3,  6,  9,  12, 14, 16, 17, 18,
                                       18, 18, 17, 16, 14, 12, 9,  6,  3};
    angles best[2] = {{0, 0, -INFINITY}, {0, 0, -INFINITY}};
    for (int ring = 0; ring < 18; ring++)
        for (int j = 0; j < ring_sizes[ring]; j++) {
            angles plane =
                probe(objective, ring * 10 * FTG_DEGREE, (j + 0.5) * M_PI / ring_sizes[ring]);
            keep_higher(&best[1], plane.value > best[0].value ? best[0] : plane);
            keep_higher(&best[0], plane);
        }
    for (int k = 0; k < 2; k++)
        for (int halving = 0; halving < 4; halving++)
            best[k] = refine(objective, best[k], ldexp(2 * FTG_DEGREE, -halving));
    int first = best[1].value > best[0].value;
    for (int k = 0; k < 2; k++) {
        const angles *plane = &best[k ^ first];
        found[k] = (ftg_plane){ftg_normal_at(plane->polar, plane->azimuth), plane->value};
    }
}
