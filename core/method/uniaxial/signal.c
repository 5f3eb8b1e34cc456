/* Turns a point's history into the one signal that is counted. */
#include "core/method/uniaxial/uniaxial.h"
#include "core/tensor/principal.h"

typedef struct {
    double size;
    double lean; /* Its sign is the signal's. Near zero, the sign is in doubt. */
} reading;

static reading read_tensor(const ftg_uniaxial_setup *setup, ftg_tensor tensor) {
    if (setup->signal == FTG_SIGNED_VON_MISES)
        return (reading){setup->subject == FTG_OF_STRESS ? ftg_von_mises(tensor)
                                                         : ftg_equivalent_strain(tensor),
                         3 * ftg_pressure(tensor)};
    ftg_principal principal = ftg_principal_of(tensor);
    return (reading){ftg_max(principal.value[0], -principal.value[2]),
                     principal.value[0] + principal.value[2]};
}

static double from_tensors(ftg_workspace *workspace, const ftg_source *source, double *signal) {
    const ftg_uniaxial_setup *setup = workspace->plan->setup;
    double component = 0, peak = 0, doubtful = 0, sum = 0;
    for (size_t i = 0; i < source->window->count && !ftg_watch_stops(&workspace->watch, 1); i++) {
        ftg_tensor tensor = ftg_tensor_at(source, setup->subject, i);
        reading value = read_tensor(setup, tensor);
        signal[i] = value.lean < -1e-12 * value.size ? -value.size : value.size;
        for (int k = 0; k < 6; k++)
            component = ftg_max(fabs(tensor.c[k]), component);
        peak = ftg_max(value.size, peak);
        sum += tensor.c[0] + value.size;
        if (fabs(value.lean) < 1e-6 * value.size)
            doubtful = ftg_max(value.size, doubtful);
    }
    if (doubtful > 0 && doubtful >= peak / 2)
        workspace->outcome.marks |= FTG_MARK_SIGN_AMBIGUOUS;
    return isnan(sum) ? INFINITY : component;
}

static ftg_quantity quantity_of(ftg_subject subject) {
    return subject == FTG_OF_STRESS ? FTG_STRESS : FTG_STRAIN;
}

/* Whether the caller's array is the signal as it stands. */
static bool is_given(const ftg_source *source, ftg_subject subject) {
    return source->window->history->width[quantity_of(subject)] == 1 && source->load == 1 &&
           subject != FTG_OF_MECHANICAL_STRAIN;
}

static double scalar_at(const ftg_source *source, ftg_subject subject, size_t instant) {
    if (subject == FTG_OF_STRESS)
        return source->load * source->point->values[FTG_STRESS][source->window->first + instant];
    return ftg_tensor_at(source, subject, instant).c[FTG_XX];
}

double ftg_uniaxial_signal(ftg_workspace *workspace, size_t event) {
    const ftg_uniaxial_setup *setup = workspace->plan->setup;
    ftg_uniaxial_state *state = workspace->state;
    ftg_source source = ftg_source_of(workspace, event);
    if (is_given(&source, setup->subject)) {
        state->counted = source.point->values[quantity_of(setup->subject)] + source.window->first;
        return 0;
    }
    state->counted = state->signal;
    if (!ftg_is_scalar(source.window->history, setup->subject))
        return from_tensors(workspace, &source, state->signal);
    for (size_t i = 0; i < source.window->count; i++)
        if (!isfinite(state->signal[i] = scalar_at(&source, setup->subject, i)))
            return INFINITY;
    return 0;
}
