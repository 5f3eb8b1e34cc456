/* Lets the caller stop a long evaluation, without being asked at every step of a short one. */
#ifndef FTG_WATCH_H
#define FTG_WATCH_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool (*stop)(void *context);
    void *context;
    size_t work;
    bool stopped; /* Also set when an evaluation fails, so that every search unwinds. */
} ftg_watch;

/* Notes work, in instants visited, and tells whether to stop. */
static inline bool ftg_watch_stops(ftg_watch *watch, size_t work) {
    watch->work += work;
    if (watch->work > 100000) {
        watch->work = 0;
        watch->stopped = watch->stopped || (watch->stop && watch->stop(watch->context));
    }
    return watch->stopped;
}

#endif
