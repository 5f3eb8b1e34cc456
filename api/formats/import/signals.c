/* Channels drive load cases. A lone one, or all of them on request, can also be counted as it
 * stands, so each is then stored a second time as the scalar history of a point. */
#include "api/formats/import/signals.h"

#include "api/formats/import/text.h"

static void name_point(void *context, size_t point, dataset_id *id) {
    const signal_set *signals = context;
    snprintf(id->text, sizeof id->text, "%s", signals->labels[point].name);
}

/* FTG_QUANTITIES where the channels are no more than that. */
static ftg_quantity choose_quantity(importer *im, const signal_set *signals) {
    if (import_option_is(im, "as", "stress"))
        return FTG_STRESS;
    if (import_option_is(im, "as", "strain"))
        return FTG_STRAIN;
    if (import_option_is(im, "as", "channels") || signals->count > 1)
        return FTG_QUANTITIES;
    const signal_label *label = signals->labels;
    bool is_strain = strcasestr(label->name, "strain") || strain_unit(label->unit) != 1;
    reply_note(im,
               "The one signal is a channel, and also the %s of point 1. The option as "
               "changes that.",
               is_strain ? "strain" : "stress");
    return is_strain ? FTG_STRAIN : FTG_STRESS;
}

static bool write_points(importer *im, const signal_set *signals, ftg_quantity quantity) {
    if (signals->count > 1)
        dataset_write_ids(im->writer, name_point, (void *)signals);
    dataset_begin_values(im->writer, quantity, 1);
    reply_append(im, "fields", quantity_name(quantity));
    for (size_t i = 0; i < signals->count; i++) {
        double unit = quantity == FTG_STRAIN ? import_strain_unit(im, signals->labels[i].unit) : 1;
        if (!signals->copy(signals->context, i, unit))
            return false;
    }
    return true;
}

bool signals_write(importer *im, const signal_set *signals) {
    ftg_quantity quantity = choose_quantity(im, signals);
    bool has_points = quantity != FTG_QUANTITIES;
    if (!import_begin_dataset(im, has_points ? signals->count : 0, signals->samples))
        return false;
    for (size_t i = 0; i < signals->count; i++) {
        const signal_label *label = &signals->labels[i];
        if (strlen(label->name) > DATASET_ID_MAX)
            return import_fail(im, "the name of channel %zu is longer than %d bytes.", i + 1,
                               DATASET_ID_MAX);
        reply_append(im, "columns", label->name);
        if (*label->unit)
            reply_put(im, "units", label->name, json_string(label->unit));
        dataset_begin_channel(im->writer, label->name);
        if (!signals->copy(signals->context, i, 1))
            return false;
    }
    return !has_points || write_points(im, signals, quantity);
}
