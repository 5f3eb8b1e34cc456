#include "core/history/series.h"

void ftg_series_reserve(ftg_series *series, ftg_arena *arena, const ftg_kernels *kernels,
                        size_t capacity) {
    series->kernels = kernels;
    for (int k = 0; k < 6; k++)
        series->c[k] = FTG_TAKE(arena, ftg_padded(capacity), double);
}

/* The channels are added a few at a time, each batch onto the sum so far. */
static void superpose(const ftg_series *series, const ftg_source *source, int component) {
    enum { BATCH = 16 };
    size_t channels = source->window->history->channels;
    const double *units = source->point->values[FTG_STRESS];
    double offset = source->point->static_stress ? source->point->static_stress[component] : 0;
    double *rows[BATCH], weights[BATCH];
    size_t terms = 0;
    for (size_t k = 0; k < channels; k++) {
        rows[terms] = source->window->channels[k];
        weights[terms++] = source->load * units[6 * k + (size_t)component];
        if (terms < BATCH && k + 1 < channels)
            continue;
        series->kernels->combine(rows, weights, terms, offset, series->count, series->c[component]);
        rows[0] = series->c[component];
        weights[0] = 1;
        terms = 1;
        offset = 0;
    }
}

static void fill(const ftg_series *series, const ftg_source *source, ftg_subject subject) {
    const ftg_window *window = source->window;
    if (subject == FTG_OF_STRESS && window->history->channels) {
        for (int k = 0; k < 6; k++)
            superpose(series, source, k);
    } else if (subject == FTG_OF_STRESS && window->history->width[FTG_STRESS] == 6) {
        series->kernels->transpose(source->point->values[FTG_STRESS] + 6 * window->first,
                                   series->count, source->load, series->c);
    } else {
        for (size_t i = 0; i < series->count; i++) {
            ftg_tensor tensor = ftg_tensor_at(source, subject, i);
            for (int k = 0; k < 6; k++)
                series->c[k][i] = tensor.c[k];
        }
    }
}

void ftg_series_load(ftg_series *series, const ftg_source *source, ftg_subject subject) {
    series->count = source->window->count;
    fill(series, source, subject);
    series->size = series->range = 0;
    for (int k = 0; k < 6; k++) {
        ftg_pad(series->c[k], series->count);
        ftg_extent extent = series->kernels->extent(series->c[k], series->count);
        series->size = ftg_max(series->size, ftg_max(-extent.low, extent.high));
        series->range = ftg_max(series->range, extent.high - extent.low);
        series->mean.c[k] =
            series->kernels->dot(series->c[k], NULL, series->count) / (double)series->count;
        /* An extent may skip a NaN; a sum cannot. */
        if (!isfinite(series->mean.c[k]))
            series->size = INFINITY;
    }
}
