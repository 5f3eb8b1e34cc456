/* Finds the known name that a misspelt one was most likely meant to be. */
#ifndef FTG_NEAREST_H
#define FTG_NEAREST_H

#include <stddef.h>

/* Start from {.word = word}, offer every known name, and read `best`. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} ftg_nearest;

void ftg_nearest_offer(ftg_nearest *nearest, const char *name);

#endif
