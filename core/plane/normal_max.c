#include "core/plane/normal_max.h"

/* The sine of a cluster's radius. Turning a plane so far changes the difference between two
 * instants' normal values by at most this times their Tresca distance. */
static const double REACH = 0.03;
enum { SHORT_HISTORY = 128 };

void ftg_normal_search_reserve(ftg_normal_search *search, ftg_arena *arena,
                               const ftg_kernels *kernels, size_t capacity) {
    for (int k = 0; k < FTG_CLUSTERS; k++)
        ftg_series_reserve(&search->clusters[k].instants, arena, kernels, capacity);
    search->scratch = FTG_TAKE(arena, ftg_padded(capacity), double);
}

void ftg_normal_search_reset(ftg_normal_search *search) {
    search->oldest = 0;
    for (int k = 0; k < FTG_CLUSTERS; k++)
        search->clusters[k].centre = (ftg_vector){0};
}

static double scan(const ftg_normal_search *search, const ftg_series *series, ftg_vector normal) {
    ftg_series_weigh(series, ftg_weights(normal, normal), search->scratch);
    return series->kernels->extent(search->scratch, series->count).high;
}

static void keep_instants_over(const ftg_series *series, const double *values, double floor,
                               ftg_series *kept) {
    for (size_t i = 0; i < series->count; i++) {
        if (values[i] < floor)
            continue;
        for (int k = 0; k < 6; k++)
            kept->c[k][kept->count] = series->c[k][i];
        kept->count++;
    }
    for (int k = 0; k < 6; k++)
        ftg_pad(kept->c[k], kept->count);
}

double ftg_normal_max(ftg_normal_search *search, const ftg_series *series, double tresca_range,
                      ftg_vector normal) {
    if (series->count <= SHORT_HISTORY)
        return scan(search, series, normal);
    for (ftg_cluster *cluster = search->clusters; cluster < search->clusters + FTG_CLUSTERS;
         cluster++) {
        if (ftg_closeness(cluster->centre, normal) < sqrt(1 - REACH * REACH))
            continue;
        if (cluster->instants.count > 0)
            return scan(search, &cluster->instants, normal);
        double largest = scan(search, series, cluster->centre = normal);
        keep_instants_over(series, search->scratch, largest - REACH * tresca_range,
                           &cluster->instants);
        return largest;
    }
    ftg_cluster *cluster = &search->clusters[search->oldest++ % FTG_CLUSTERS];
    cluster->centre = normal;
    cluster->instants.count = 0;
    return scan(search, series, normal);
}
