/* Turns a finished job's tally into its `summary` and `warnings`. */
#include "api/job/parts.h"

#include <stdlib.h>

static bool read_id(const api_job *job, size_t row, dataset_id *id, api_problem *problem) {
    return dataset_read_ids(job->events[0].points, api_point_of_row(job, row), 1, id) ||
           api_fail_errno(problem, "read a dataset");
}

static ftg_value *summarise_part(const api_job *job, size_t row, const double *values) {
    const api_plan *plan = &job->plans[api_plan_of_point(job, api_point_of_row(job, row))];
    double *core_row = calloc(plan->width, sizeof *core_row);
    if (!core_row)
        return NULL;
    for (size_t i = 0; i < plan->width; i++)
        core_row[i] = values[plan->columns[i]];
    ftg_value *part = ftg_summarise(plan->plan, core_row);
    free(core_row);
    return part;
}

static bool write_summary(const api_job *job, const api_tally *tally, const double *worst_row,
                          api_text *text, api_problem *problem) {
    dataset_id id;
    if (!read_id(job, tally->worst_row, &id, problem))
        return false;
    ftg_value *part = summarise_part(job, tally->worst_row, worst_row);
    if (!part)
        return api_fail_memory(problem);
    api_text_add(text, "{\"worst\":");
    api_write_row(text, job->fields.list, job->fields.count, &id, worst_row);
    unsigned counted = 0;
    for (size_t i = 0; i < job->plan_count; i++)
        counted |= job->plans[i].plan ? ftg_plan_counted_marks(job->plans[i].plan) : 0;
    for (unsigned bit = 0; bit < API_MARKS && ftg_mark_at(bit); bit++)
        if (counted >> bit & 1)
            api_text_integer_member(text, ftg_mark_at(bit)->code, (int64_t)tally->marked[bit]);
    api_text_core_members(text, part);
    api_text_add(text, "}");
    ftg_value_free(part);
    return true;
}

static bool write_warning(const api_job *job, const api_tally *tally, unsigned bit, api_text *text,
                          api_problem *problem) {
    api_text_separate(text);
    api_text_add(text, "{");
    api_text_string_member(text, "code", ftg_mark_at(bit)->code);
    api_text_string_member(text, "message", ftg_mark_at(bit)->message);
    api_text_integer_member(text, "count", (int64_t)tally->marked[bit]);
    api_text_add(text, ",\"points\":[");
    for (size_t i = 0; i < api_tally_examples(tally, bit); i++) {
        dataset_id id;
        if (!read_id(job, tally->examples[bit][i], &id, problem))
            return false;
        api_text_separate(text);
        api_text_id(text, &id);
    }
    api_text_add(text, "]}");
    return true;
}

bool api_job_summarise(const api_job *job, const api_tally *tally, const double *worst_row,
                       api_text *summary, api_text *warnings, api_problem *problem) {
    if (!write_summary(job, tally, worst_row, summary, problem))
        return false;
    api_text_add(warnings, "[");
    for (unsigned bit = 0; bit < API_MARKS && ftg_mark_at(bit); bit++)
        if (ftg_mark_at(bit)->is_warning && tally->marked[bit] &&
            !write_warning(job, tally, bit, warnings, problem))
            return false;
    api_text_add(warnings, "]");
    return (!summary->failed && !warnings->failed) || api_fail_memory(problem);
}
