/* Errors, and the places in the settings that they point at. */
#ifndef FTG_ERROR_H
#define FTG_ERROR_H

#include "core/fatigue.h"

/* A step down into a value: by `key`, or by `index` where the key is NULL. NULL is the root. */
typedef struct ftg_place {
    const struct ftg_place *parent;
    const char *key;
    size_t index;
} ftg_place;

#define FTG_AT(parent, key) (&(const ftg_place){(parent), (key), 0})
#define FTG_AT_INDEX(parent, index) (&(const ftg_place){(parent), NULL, (index)})

void ftg_error_set(ftg_error *error, ftg_status status, const ftg_place *place, const char *format,
                   ...) __attribute__((format(printf, 4, 5)));

/* These record the error and are false, so that a check can end in `return FTG_INVALID(...)`. */
#define FTG_FAIL(error, status, ...) (ftg_error_set(error, status, __VA_ARGS__), false)
#define FTG_INVALID(error, ...) FTG_FAIL(error, FTG_INVALID_VALUE, __VA_ARGS__)
#define FTG_MISSING(error, ...) FTG_FAIL(error, FTG_MISSING_VALUE, __VA_ARGS__)
#define FTG_OUT_OF_MEMORY(error) FTG_FAIL(error, FTG_NO_MEMORY, NULL, "Out of memory.")

/* Passes a finished tree through, and records the error if building it ran out of memory. */
ftg_value *ftg_built(ftg_value *value, ftg_error *error);

/* Adds to the text in `buffer`, as far as it fits. */
void ftg_text_add(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
