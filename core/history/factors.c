/* Cholesky's factorisation, with pivoting, of the products of the components over time. They are
 * taken in parts: xx - zz, yy - zz, xy, xz and yz, which hold the shear, and zz, which adds none.
 */
#include "core/history/factors.h"

/* A residue under this share of the squared history is beyond single precision. */
static const double NEGLIGIBLE = 1e-13;
/* The radii of the outline's shells, as shares of the nearest extreme of any signal. */
static const float SHELLS[FTG_SHELLS] = {1.1F, 0.99F, 0.89F, 0.79F};

void ftg_factors_reserve(ftg_factors *factors, ftg_arena *arena, size_t capacity) {
    for (int k = 0; k < 6; k++) {
        factors->signals.row[k] = FTG_TAKE(arena, ftg_padded(capacity), float);
        factors->outline.outer.row[k] = FTG_TAKE(arena, capacity, float);
    }
    factors->outline.instants = FTG_TAKE(arena, capacity + FTG_WIDEST, float);
}

typedef struct {
    double products[6][6];  /* Of what the signals so far leave of the parts. */
    ftg_tensor recipes[6];  /* Those residues, as sums of the components. */
    double nearest_extreme; /* Of the signals so far. */
} residues;

static void start_residues(const ftg_series *series, double unit, residues *left) {
    ftg_tensor centre = series->mean;
    *left = (residues){.nearest_extreme = INFINITY};
    for (int k = 0; k < 6; k++)
        left->recipes[k].c[k] = 1 / unit;
    for (int k = FTG_XX; k <= FTG_YY; k++) {
        centre.c[k] -= centre.c[FTG_ZZ];
        left->recipes[k].c[FTG_ZZ] = -1 / unit;
    }
    series->kernels->products(series->c, series->count, centre.c, 1 / unit, left->products);
}

/* The first recipes name few components, and only those are read. */
static void follow_recipe(const ftg_series *series, ftg_tensor recipe, double *out) {
    double *rows[6], weights[6], offset = 0;
    size_t terms = 0;
    for (int k = 0; k < 6; k++) {
        rows[terms] = series->c[k];
        weights[terms] = recipe.c[k];
        terms += recipe.c[k] != 0;
        offset -= recipe.c[k] * series->mean.c[k];
    }
    series->kernels->combine(rows, weights, terms, offset, series->count, out);
}

static void take_signal(ftg_factors *factors, residues *left, int pivot, const ftg_series *series,
                        double *scratch) {
    double length = sqrt(left->products[pivot][pivot]);
    ftg_tensor recipe = ftg_scaled(1 / length, left->recipes[pivot]), share;
    for (int k = 0; k < 6; k++)
        share.c[k] = left->products[k][pivot] / length;
    for (int k = 0; k < 6; k++) {
        left->recipes[k] = ftg_plus(left->recipes[k], -share.c[k], recipe);
        for (int j = 0; j < 6; j++)
            left->products[k][j] -= share.c[k] * share.c[j];
    }
    size_t rank = factors->signals.rank++;
    share.c[FTG_XX] += share.c[FTG_ZZ];
    share.c[FTG_YY] += share.c[FTG_ZZ];
    factors->basis[rank] = share;

    follow_recipe(series, recipe, scratch);
    ftg_extent extent = series->kernels->extent(scratch, series->count);
    left->nearest_extreme = ftg_min(left->nearest_extreme, ftg_min(extent.high, -extent.low));
    series->kernels->narrow(scratch, series->count, 1, factors->signals.row[rank]);
}

static int largest_shear_part(const residues *left) {
    int largest = 0;
    for (int k = 1; k < 6; k++)
        if (k != FTG_ZZ && left->products[k][k] > left->products[largest][largest])
            largest = k;
    return largest;
}

void ftg_factorise(ftg_factors *factors, const ftg_series *series, double *scratch) {
    factors->signals.count = series->count;
    factors->signals.rank = 0;
    factors->mean = series->mean;

    /* A power of two, so that scaling rounds nothing. */
    factors->unit = series->range > 0 ? ldexp(1, ilogb(series->range)) : 1;
    residues left;
    start_residues(series, factors->unit, &left);
    int pivot = largest_shear_part(&left);
    double shear = left.products[pivot][pivot], pressure = left.products[FTG_ZZ][FTG_ZZ];
    while (factors->signals.rank < 5 && left.products[pivot][pivot] > NEGLIGIBLE * shear + 1e-28) {
        take_signal(factors, &left, pivot, series, scratch);
        pivot = largest_shear_part(&left);
    }
    factors->shear_rank = factors->signals.rank;
    if (left.products[FTG_ZZ][FTG_ZZ] > NEGLIGIBLE * (shear + pressure))
        take_signal(factors, &left, FTG_ZZ, series, scratch);
    if (factors->signals.rank == 0) {
        factors->basis[factors->signals.rank++] = (ftg_tensor){{0}};
        memset(factors->signals.row[0], 0, ftg_padded(series->count) * sizeof(float));
        left.nearest_extreme = 0;
    }
    factors->outline.all = factors->signals;
    for (int shell = 0; shell < FTG_SHELLS; shell++)
        factors->outline.radius[shell] = SHELLS[shell] * (float)ftg_max(left.nearest_extreme, 0);
    series->kernels->fill_shells(&factors->outline, (float *)scratch);
}

static void narrow_part(ftg_tensor tensor, ftg_tensor_part part, float out[6]) {
    if (part == FTG_SHEAR_ALONE)
        tensor = ftg_plus_pressure(tensor, -tensor.c[FTG_ZZ]);
    else if (part == FTG_PRESSURE_ALONE)
        tensor = ftg_plus_pressure((ftg_tensor){{0}}, ftg_pressure(tensor));
    for (int k = 0; k < 6; k++)
        out[k] = (float)tensor.c[k];
}

void ftg_narrow_basis(const ftg_factors *factors, ftg_tensor_part part, ftg_basis *out) {
    for (size_t k = 0; k < factors->signals.rank; k++)
        narrow_part(factors->basis[k], part, out->basis[k]);
    narrow_part(ftg_scaled(1 / factors->unit, factors->mean), part, out->mean);
}
