/* What a job's summary needs to know of some of its rows. Tallies merge in any order to the same
 * whole, so the summary does not depend on the chunks or on who computed them.
 *
 * The struct is stored as it is, beside the version of the engine that alone may read it. */
#ifndef API_TALLY_H
#define API_TALLY_H

#include "core/fatigue.h"

#include <stdint.h>

enum { API_MARKS = 32, API_MARK_EXAMPLES = 10 };

typedef struct {
    uint64_t rows;
    uint64_t worst_row; /* Of equals, the first. */
    double worst_severity[2];
    double cpu_seconds;
    uint64_t marked[API_MARKS];
    uint32_t examples[API_MARKS][API_MARK_EXAMPLES]; /* The first rows with each mark, rising. */
} api_tally;

/* Start from {0}, and count rows in rising order. */
void api_tally_count(api_tally *tally, size_t row, const ftg_outcome *outcome);
void api_tally_merge(api_tally *tally, const api_tally *other);
size_t api_tally_examples(const api_tally *tally, unsigned mark);

#endif
