/* One analysis run through the public header, with its settings written as JSON. The tests, the
 * benchmark and the validation page share it. To spare backslashes, ' stands for ". */
#ifndef TESTS_CORE_SUPPORT_JOB_H
#define TESTS_CORE_SUPPORT_JOB_H

#include "core/fatigue.h"

#include <jansson.h>

/* A formatted text that lasts for the next 63 calls. */
const char *text(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Text that is not JSON is a fault of the test, and ends the program. NULL gives NULL. */
ftg_value *value_of(const char *json);
ftg_value *value_of_json(const json_t *json);
/* The value at a path such as "cycles/0/range", or NULL. */
const ftg_value *value_at(const ftg_value *value, const char *path);
double number_at(const ftg_value *value, const char *path);

enum { JOB_ROW = 64 };
typedef struct {
    ftg_plan *plan; /* NULL if refused; `error` says why. */
    ftg_workspace *workspace;
    const ftg_field *fields[JOB_ROW]; /* Up to a NULL. The result outlives job_close. */
    double row[JOB_ROW];
    ftg_outcome outcome;
    ftg_error error;
} job;

ftg_history tensor_history(size_t instants);
ftg_history scalar_history(size_t instants);
/* Three channels, named a, b and c. */
ftg_history superposed_history(size_t instants, const double *channels);

/* The events must outlive the job. */
job job_open(const char *analysis, const char *material, const ftg_history *events,
             size_t event_count, ftg_simd simd);
job job_of_values(const ftg_value *analysis, const ftg_value *material, const ftg_history *events,
                  size_t event_count, ftg_simd simd);
ftg_status job_run(job *j, const ftg_point *point);
ftg_status job_run_stress(job *j, const double *stress);
/* A field of the last result: NULL, or NaN, where the plan has none of that name. */
const double *job_field(const job *j, const char *name);
double job_number(const job *j, const char *name);
bool job_marked(const job *j, const char *code);
void job_close(job *j);

#endif
