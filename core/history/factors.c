/* Cholesky's factorisation, with pivoting, of the products of the components over time. They are
 * taken as xx - zz, yy - zz, xy, xz, yz, which hold the shear, and last zz, which adds none. */
#include "core/history/factors.h"

/* A residue under this share of the squared history is beyond single precision. */
static const double NEGLIGIBLE = 1e-13;
/* The outline starts at this share of the nearest extreme of any signal. */
static const double OUTLINE = 0.87;

void ftg_factors_reserve(ftg_factors *factors, ftg_arena *arena, size_t capacity) {
    for (int k = 0; k < 6; k++) {
        factors->signals.row[k] = FTG_TAKE(arena, ftg_padded(capacity), float);
        factors->outline.signals.row[k] = FTG_TAKE(arena, ftg_padded(capacity) + FTG_WIDEST, float);
    }
}

static void centre(const ftg_series *series, double unit, ftg_series *parts) {
    static const int source[6] = {FTG_XX, FTG_YY, FTG_XY, FTG_XZ, FTG_YZ, FTG_ZZ};
    const double *mean = series->mean.c;
    parts->count = series->count;
    for (int k = 0; k < 6; k++) {
        double offset = k < 2 ? mean[FTG_ZZ] - mean[source[k]] : -mean[source[k]];
        series->kernels->combine((double *[]){series->c[source[k]], series->c[FTG_ZZ]},
                                 (double[]){1 / unit, -1 / unit}, k < 2 ? 2 : 1, offset / unit,
                                 series->count, parts->c[k]);
    }
}

typedef struct {
    double products[6][6]; /* Of what the signals so far leave of the parts. */
    ftg_tensor recipes[6]; /* Those residues, as sums of the parts. */
} residues;

static void take_signal(ftg_factors *factors, residues *left, int pivot, const ftg_series *parts,
                        double *scratch) {
    double length = sqrt(left->products[pivot][pivot]), share[6];
    ftg_tensor recipe = ftg_scaled(1 / length, left->recipes[pivot]);
    for (int k = 0; k < 6; k++)
        share[k] = left->products[k][pivot] / length;
    for (int k = 0; k < 6; k++) {
        left->recipes[k] = ftg_plus(left->recipes[k], -share[k], recipe);
        for (int j = 0; j < 6; j++)
            left->products[k][j] -= share[k] * share[j];
    }
    size_t rank = factors->signals.rank++;
    factors->basis[rank] = ftg_plus_pressure(
        (ftg_tensor){{share[0], share[1], 0, share[2], share[3], share[4]}}, share[5]);
    for (int k = 0; k < 6; k++)
        factors->outline.basis[rank][k] = (float)factors->basis[rank].c[k];
    ftg_series_weigh(parts, recipe, scratch);
    ftg_extent extent = parts->kernels->extent(scratch, parts->count);
    factors->outline.inner_radius =
        fminf(factors->outline.inner_radius, (float)(OUTLINE * ftg_min(extent.high, -extent.low)));
    parts->kernels->narrow(scratch, parts->count, 1, factors->signals.row[rank]);
}

static int largest_shear_part(const residues *left) {
    int largest = 0;
    for (int k = 1; k < 5; k++)
        largest = left->products[k][k] > left->products[largest][largest] ? k : largest;
    return largest;
}

void ftg_factorise(ftg_factors *factors, const ftg_series *series, ftg_series *scratch,
                   double *row) {
    factors->signals.count = series->count;
    factors->signals.rank = 0;
    factors->mean = series->mean;
    factors->outline.inner_radius = INFINITY;
    /* A power of two, so that scaling rounds nothing. */
    factors->unit = series->range > 0 ? ldexp(1, ilogb(series->range)) : 1;
    centre(series, factors->unit, scratch);
    residues left = {0};
    for (int k = 0; k < 6; k++) {
        left.recipes[k].c[k] = 1;
        for (int j = 0; j <= k; j++)
            left.products[k][j] = left.products[j][k] =
                series->kernels->dot(scratch->c[k], scratch->c[j], series->count);
    }
    int pivot = largest_shear_part(&left);
    double shear = left.products[pivot][pivot], pressure = left.products[5][5];
    while (factors->signals.rank < 5 && left.products[pivot][pivot] > NEGLIGIBLE * shear + 1e-28) {
        take_signal(factors, &left, pivot, scratch, row);
        pivot = largest_shear_part(&left);
    }
    factors->shear_rank = factors->signals.rank;
    if (left.products[5][5] > NEGLIGIBLE * (shear + pressure))
        take_signal(factors, &left, 5, scratch, row);
    if (factors->signals.rank == 0) {
        factors->basis[factors->signals.rank++] = (ftg_tensor){{0}};
        memset(factors->signals.row[0], 0, ftg_padded(series->count) * sizeof(float));
        memset(factors->outline.basis, 0, sizeof factors->outline.basis);
        factors->outline.inner_radius = 0;
    }
    series->kernels->keep_outer(&factors->signals, factors->outline.inner_radius,
                                &factors->outline.signals);
}
