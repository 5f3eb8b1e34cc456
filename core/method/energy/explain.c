/* Why a point has its energy result: the last run is made again, and watched. */
#include "core/method/detail.h"
#include "core/method/energy/energy.h"

#include <stdlib.h>

enum { SHOWN_SCALES = 4, MOST_ROWS = 2048 };
enum {
    POSITION,
    ENERGY,
    DAMAGE,
    YIELD,
    TRIAL,
    RETURNED = TRIAL + SHOWN_SCALES,
    COLUMNS = RETURNED + SHOWN_SCALES
};

struct ftg_energy_record {
    double gamma, rho[SHOWN_SCALES], state[SHOWN_SCALES][5];
    size_t steps, stride, rows;
    double column[COLUMNS][MOST_ROWS];
};

/* When the rows run out, every other one goes, and they are then taken half as often. */
static void thin(ftg_energy_record *record) {
    record->rows /= 2;
    record->stride *= 2;
    for (int k = 0; k < COLUMNS; k++)
        for (size_t row = 0; row < record->rows; row++)
            record->column[k][row] = record->column[k][2 * row];
}

void ftg_energy_note(ftg_energy_record *record, const ftg_step *step,
                     const ftg_energy_moment *moment) {
    double row[COLUMNS] = {moment->position, moment->energy, 0, step->yield};
    for (int scale = 0; scale < SHOWN_SCALES; scale++) {
        double *x = record->state[scale], squared = 0;
        for (int k = 0; k < 5; k++) {
            x[k] += step->increment[k];
            squared += x[k] * x[k];
        }
        row[TRIAL + scale] = sqrt(squared);
        row[RETURNED + scale] = ftg_min(row[TRIAL + scale], record->rho[scale] * step->yield);
        for (int k = 0; squared > 0 && k < 5; k++)
            x[k] *= row[RETURNED + scale] / row[TRIAL + scale];
    }
    if (record->steps++ % record->stride)
        return;
    if (record->rows == MOST_ROWS)
        thin(record);
    row[DAMAGE] = ftg_damage_of(moment->log_z, record->gamma);
    for (int k = 0; k < COLUMNS; k++)
        record->column[k][record->rows] = row[k];
    record->rows++;
}

static ftg_value *steps_value(const ftg_energy_record *record, const ftg_energy_setup *setup) {
    static const char *const names[] = {"passes", "energy", "damage", "yield_limit"};
    ftg_value *steps = ftg_put(ftg_map(), "thinned", ftg_flag(record->stride > 1)),
              *scales = ftg_list();
    for (int k = 0; k < TRIAL; k++)
        steps = ftg_put(steps, names[k], ftg_numbers(record->column[k], record->rows));
    if (setup->timed) {
        ftg_value *times = ftg_list();
        for (size_t row = 0; row < record->rows; row++)
            times = ftg_append(times, ftg_number(record->column[POSITION][row] * setup->duration));
        steps = ftg_put(steps, "time", times);
    }
    for (int scale = 0; scale < SHOWN_SCALES; scale++) {
        ftg_value *entry = ftg_put_number(ftg_map(), "rho", record->rho[scale]);
        entry = ftg_put(entry, "trial", ftg_numbers(record->column[TRIAL + scale], record->rows));
        scales = ftg_append(scales,
                            ftg_put(entry, "returned",
                                    ftg_numbers(record->column[RETURNED + scale], record->rows)));
    }
    return ftg_put(steps, "scales", scales);
}

/* From the last pass that was stepped through, to failure. */
static ftg_value *long_term_value(const ftg_energy_state *state, double life, double gamma) {
    enum { SAMPLES = 100 };
    double passes[SAMPLES + 1], damage[SAMPLES + 1], log_z = state->steady_log_z;
    double start = (double)state->passes, step = (life - start) / SAMPLES;
    size_t count = 0;
    for (; isfinite(life) && step > 0 && count <= SAMPLES; count++) {
        passes[count] = start + step * (double)count;
        damage[count] = count == SAMPLES ? 1 : ftg_damage_of(log_z, gamma);
        ftg_law_repeat(&state->pass_law, &log_z, step);
    }
    return ftg_put(ftg_put(ftg_map(), "passes", ftg_numbers(passes, count)), "damage",
                   ftg_numbers(damage, count));
}

static ftg_value *events_value(const ftg_workspace *workspace) {
    const ftg_energy_state *state = workspace->state;
    ftg_value *events = ftg_list();
    for (size_t i = 0; i < workspace->plan->event_count; i++)
        events = ftg_append(events, ftg_event_entry(&workspace->plan->events[i], "energy",
                                                    state->events[i].energy,
                                                    *workspace->values[FTG_ENERGY_STEADY]));
    return events;
}

ftg_value *ftg_energy_explain(ftg_workspace *workspace, ftg_value *detail) {
    const ftg_energy_setup *setup = workspace->plan->setup;
    ftg_energy_state *state = workspace->state;
    detail = ftg_put_number(detail, "stiffness_factor", setup->stiffness_factor);
    detail = ftg_put_number(detail, "largest_stress", state->largest);
    detail = ftg_put_number(detail, "least_yield_limit", state->least_yield);
    if (state->least_yield <= 0)
        return detail;
    ftg_energy_record *record = state->record = calloc(1, sizeof *record);
    if (!record)
        return ftg_put(detail, "steps", NULL);
    record->stride = 1;
    record->gamma = workspace->plan->material.energy.gamma;
    double reach =
        ftg_min(1, (state->radius > 0 ? state->radius : state->largest) / state->least_yield);
    for (int scale = 0; scale < SHOWN_SCALES; scale++)
        record->rho[scale] = reach * (scale + 1) / (SHOWN_SCALES + 1);
    ftg_energy_run(workspace, state->division);
    state->record = NULL;
    detail = ftg_put_number(detail, "stepped_passes", (double)state->passes);
    detail = ftg_put(ftg_put(detail, "events", events_value(workspace)), "steps",
                     steps_value(record, setup));
    detail = ftg_put(detail, "long_term",
                     long_term_value(state, *workspace->values[FTG_LIFE], record->gamma));
    free(record);
    return detail;
}
