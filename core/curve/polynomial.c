/* A cubic in the logarithm of the amplitude, measured on a material of another stiffness. */
#include "core/curve/curve.h"
#include "core/numeric/solve.h"
#include "core/value/schema.h"

typedef struct {
    const ftg_value *coefficients;
    double reference_young, endurance;
    double a[4];
    double to_reference; /* The factor on an amplitude. */
    double log_ultimate; /* Where the life reaches one cycle; a cubic may turn back after that. */
} polynomial;

static ftg_value *coefficients_schema(void) {
    ftg_value *list = ftg_list_schema(ftg_type_schema("number"));
    return ftg_put(ftg_put(list, "minItems", ftg_number(4)), "maxItems", ftg_number(4));
}

static const ftg_option options[] = {
    {FTG_OPTION(polynomial, coefficients, RAW, "[a0, a1, a2, a3] of log10 N in log10 S'."),
     .required = true, .schema = coefficients_schema},
    {FTG_OPTION(polynomial, reference_young, NUMBER, "S' is S times this over Young's modulus."),
     .required = true, .bounds = FTG_POSITIVE},
    {FTG_OPTION(polynomial, endurance, NUMBER, "The life is infinite where S' is under this."),
     .required = true, .bounds = FTG_FROM(0)},
    {0}};

static double log_cycles(const void *context, double x) {
    const double *a = ((const polynomial *)context)->a;
    return a[0] + x * (a[1] + x * (a[2] + x * a[3]));
}

/* Walks up from the endurance limit, a hundredth of a decade at a time, until one cycle is left. */
static bool find_ultimate(ftg_error *error, const ftg_place *place, polynomial *shape) {
    double start = shape->endurance > 0 ? log10(shape->endurance) : -30;
    ftg_sample last = {start, log_cycles(shape, start)};
    shape->log_ultimate = start;
    for (int step = 1; last.value > 0 && step <= 10000; step++) {
        ftg_sample next = {start + step / 100.0, log_cycles(shape, start + step / 100.0)};
        if (!(next.value < last.value))
            return FTG_INVALID(error, place,
                               "Life must fall as the amplitude rises, but it stops falling at an "
                               "amplitude of %.4g, with %.4g cycles.",
                               pow(10, last.x), pow(10, last.value));
        shape->log_ultimate =
            next.value > 0 ? next.x : ftg_find_root(log_cycles, shape, next, last, 1e-13);
        last = next;
    }
    return true;
}

static bool prepare(ftg_reader *reader, const ftg_place *place, ftg_curve *curve) {
    polynomial *shape = curve->shape;
    const ftg_place *at = FTG_AT(place, "coefficients");
    if (ftg_kind_of(shape->coefficients) != FTG_LIST || ftg_count(shape->coefficients) != 4)
        return FTG_INVALID(reader->error, at, "Expected four numbers: [a0, a1, a2, a3].");
    for (size_t i = 0; i < 4; i++)
        if (!ftg_read_number(reader, ftg_item(shape->coefficients, i), FTG_AT_INDEX(at, i), NULL,
                             &shape->a[i]))
            return false;
    return find_ultimate(reader->error, at, shape);
}

static void set_young(ftg_curve *curve, double young) {
    polynomial *shape = curve->shape;
    shape->to_reference = shape->reference_young / young;
    curve->endurance = shape->endurance / shape->to_reference;
}

static double cycles(const ftg_curve *curve, double amplitude) {
    const polynomial *shape = curve->shape;
    double x = log10(amplitude * shape->to_reference);
    return x >= shape->log_ultimate ? 1 : pow(10, log_cycles(shape, x));
}

const ftg_curve_type ftg_polynomial_curve = {
    "log10 N is a cubic in log10 S'.", options, sizeof(polynomial), prepare, cycles, set_young};
