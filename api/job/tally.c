/* Counts marks and keeps the worst row. */
#include "api/job/tally.h"

#include <string.h>

static void offer_worst(api_tally *tally, uint64_t row, const double severity[2]) {
    const double *worst = tally->worst_severity;
    bool is_worse = severity[0] != worst[0]   ? severity[0] > worst[0]
                    : severity[1] != worst[1] ? severity[1] > worst[1]
                                              : row < tally->worst_row;
    if (tally->rows == 0 || is_worse) {
        tally->worst_row = row;
        memcpy(tally->worst_severity, severity, sizeof tally->worst_severity);
    }
}

void api_tally_count(api_tally *tally, size_t row, const ftg_outcome *outcome) {
    offer_worst(tally, row, outcome->severity);
    tally->rows++;
    for (unsigned marks = outcome->marks; marks; marks &= marks - 1) {
        int mark = __builtin_ctz(marks);
        if (tally->marked[mark] < API_MARK_EXAMPLES)
            tally->examples[mark][tally->marked[mark]] = (uint32_t)row;
        tally->marked[mark]++;
    }
}

size_t api_tally_examples(const api_tally *tally, unsigned mark) {
    return tally->marked[mark] < API_MARK_EXAMPLES ? tally->marked[mark] : API_MARK_EXAMPLES;
}

static void merge_mark(api_tally *tally, const api_tally *other, unsigned mark) {
    const uint32_t *ours = tally->examples[mark];
    const uint32_t *our_end = ours + api_tally_examples(tally, mark);
    const uint32_t *theirs = other->examples[mark];
    const uint32_t *their_end = theirs + api_tally_examples(other, mark);
    uint32_t merged[API_MARK_EXAMPLES] = {0};
    for (size_t i = 0; i < API_MARK_EXAMPLES && (ours < our_end || theirs < their_end); i++)
        merged[i] =
            theirs == their_end || (ours < our_end && *ours < *theirs) ? *ours++ : *theirs++;
    memcpy(tally->examples[mark], merged, sizeof merged);
    tally->marked[mark] += other->marked[mark];
}

void api_tally_merge(api_tally *tally, const api_tally *other) {
    if (other->rows == 0)
        return;
    offer_worst(tally, other->worst_row, other->worst_severity);
    tally->rows += other->rows;
    tally->cpu_seconds += other->cpu_seconds;
    for (unsigned mark = 0; mark < API_MARKS; mark++)
        merge_mark(tally, other, mark);
}
