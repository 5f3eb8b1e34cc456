/* Matake's and Dang Van's constants from two tests at the endurance limit. */
#include "core/calibration/calibration.h"

#include <string.h>

typedef struct {
    double reversed_range, range, mean;
} tension_tests;

typedef struct {
    ftg_endurance_limits endurance_limits;
    tension_tests tension_tests;
} limit_tests;

static const ftg_option tension_options[] = {
    {FTG_OPTION(tension_tests, reversed_range, NUMBER,
                "The stress range at the limit, with no mean."),
     .required = true, .bounds = FTG_POSITIVE},
    {FTG_OPTION(tension_tests, range, NUMBER, "The stress range at the limit, with the mean."),
     .required = true, .bounds = FTG_POSITIVE},
    {FTG_OPTION(tension_tests, mean, NUMBER, "The mean stress of the second test."),
     .required = true},
    {0}};

static const ftg_option options[] = {
    {FTG_OPTION(limit_tests, endurance_limits, BLOCK, "The amplitudes in tension and in torsion."),
     .members = ftg_endurance_limit_options},
    {FTG_OPTION(limit_tests, tension_tests, BLOCK, "Two tests in tension, one with a mean stress."),
     .members = tension_options,
     .only = &(const ftg_condition){"without \"endurance_limits\"",
                                    {{{"endurance_limits", .negated = true}}}}},
    {0}};

/* Under either criterion, two tension tests imply the same torsion limit. */
static bool find_limits(ftg_error *error, const limit_tests *tests, ftg_endurance_limits *limits) {
    const tension_tests *t = &tests->tension_tests;
    *limits = tests->endurance_limits;
    if (!isnan(limits->tension))
        return true;
    if (isnan(t->mean))
        return FTG_MISSING(error, FTG_AT(NULL, "endurance_limits"),
                           "Give \"endurance_limits\" {tension, torsion}, or \"tension_tests\" "
                           "{reversed_range, range, mean}.");
    double denominator = t->range - t->reversed_range + 2 * t->mean;
    *limits = (ftg_endurance_limits){t->reversed_range / 2,
                                     t->mean * t->reversed_range / (2 * denominator)};
    if (t->mean * denominator > 0 && (t->reversed_range - t->range) * t->mean >= 0 &&
        t->mean + t->range / 2 >= 0)
        return true;
    return FTG_INVALID(
        error, FTG_AT(NULL, "tension_tests"),
        "These tests fit no such criterion. The mean must not be zero, and a tensile "
        "mean must lower the range, by less than twice the mean.");
}

static ftg_value *fit(ftg_reader *reader, const char *model, const void *tests) {
    const ftg_criterion *criterion = ftg_criteria;
    while (strcmp(criterion->name, model) != 0)
        criterion++;
    ftg_endurance_limits limits;
    ftg_constants constants;
    if (!find_limits(reader->error, tests, &limits))
        return NULL;
    if (!ftg_derive_constants(criterion, limits, &constants)) {
        (void)ftg_refuse_limits(reader->error, FTG_AT(NULL, "endurance_limits"), criterion, limits);
        return NULL;
    }
    ftg_value *implied = ftg_put(ftg_map(), "tension_limit", ftg_number(limits.tension));
    return ftg_calibration_reply(reader, ftg_put(ftg_map(), model, ftg_constants_value(&constants)),
                                 ftg_put(implied, "torsion_limit", ftg_number(limits.torsion)));
}

const ftg_calibration ftg_limit_calibration = {
    "From the limits in tension and torsion, or from two tests in tension.", options,
    sizeof(limit_tests), fit};
