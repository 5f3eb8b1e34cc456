/* Named channels, from whatever file, and the points that they may also stand for. */
#ifndef FORMATS_SIGNALS_H
#define FORMATS_SIGNALS_H

#include "api/formats/import/quantity.h"

typedef struct {
    const char *name, *unit; /* UTF-8. The unit may be empty. */
} signal_label;

typedef struct {
    const signal_label *labels;
    size_t count;
    uint64_t samples;
    /* Writes one channel's samples, times `factor`, to the dataset. */
    bool (*copy)(void *context, size_t channel, double factor);
    void *context;
} signal_set;

/* Writes the channels into a dataset that it begins. The time is left to the caller. */
bool signals_write(importer *im, const signal_set *signals);

#endif
