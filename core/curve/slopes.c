#include "core/curve/slopes.h"

#include "core/value/schema.h"

#include <strings.h>

double ftg_lines_cycles(const ftg_curve *curve, double amplitude) {
    const ftg_lines *lines = curve->shape;
    double above = log(amplitude / lines->knee_amplitude);
    return exp(lines->log_knee_cycles -
               above * (above >= 0 ? lines->upper_slope : lines->lower_slope));
}

double ftg_lines_amplitude(const ftg_lines *lines, double cycles) {
    return lines->knee_amplitude * exp((lines->log_knee_cycles - log(cycles)) / lines->lower_slope);
}

ftg_lines ftg_lines_through(double amplitude, double cycles, double slope, double knee_cycles,
                            double lower_slope) {
    return (ftg_lines){amplitude * pow(cycles / knee_cycles, 1 / slope), log(knee_cycles), slope,
                       lower_slope};
}

typedef struct {
    ftg_lines lines;
    double a, beta;
} basquin;

static const ftg_option basquin_options[] = {
    {FTG_OPTION(basquin, a, NUMBER, "The damage of one cycle of amplitude 1."), .required = true,
     .bounds = FTG_POSITIVE},
    {FTG_OPTION(basquin, beta, NUMBER, "The exponent of the amplitude."), .required = true,
     .bounds = FTG_POSITIVE},
    {0}};

static bool prepare_basquin(ftg_reader *reader, const ftg_place *place, ftg_curve *curve) {
    (void)reader, (void)place;
    basquin *shape = curve->shape;
    shape->lines = (ftg_lines){1, -log(shape->a), shape->beta, shape->beta};
    return true;
}

const ftg_curve_type ftg_basquin_curve = {"1/N = a S^beta", basquin_options,  sizeof(basquin),
                                          prepare_basquin,  ftg_lines_cycles, NULL};

typedef struct {
    ftg_lines lines;
    double amplitude, cycles, slope, knee_cycles, cutoff_cycles;
    const ftg_value *second_slope;
} slopes;

static bool has_knee(const slopes *shape) {
    return !isnan(shape->knee_cycles);
}

static ftg_value *second_slope_schema(void) {
    return ftg_either_schema(ftg_type_schema("number"),
                             ftg_put(ftg_map(), "const", ftg_text("haibach")));
}

static const ftg_option slopes_options[] = {
    {FTG_OPTION(slopes, amplitude, NUMBER, "The amplitude of a point on the first line."),
     .required = true, .bounds = FTG_POSITIVE},
    {FTG_OPTION(slopes, cycles, NUMBER, "The life at that amplitude."), .required = true,
     .bounds = FTG_FROM(1)},
    {FTG_OPTION(slopes, slope, NUMBER, "m, where life goes as S^-m."), .required = true,
     .bounds = FTG_POSITIVE},
    {FTG_OPTION(slopes, knee_cycles, NUMBER,
                "Where the first line ends. With no second slope, the endurance limit."),
     .bounds = FTG_FROM(1)},
    {FTG_OPTION(slopes, second_slope, RAW, "Past the knee: a number, or \"haibach\" for 2m - 1."),
     .schema = second_slope_schema,
     .only = &(const ftg_condition){"with \"knee_cycles\"", {{{.key = "knee_cycles"}}}}},
    {FTG_OPTION(slopes, cutoff_cycles, NUMBER, "Longer lives are infinite."),
     .bounds = FTG_FROM(1)},
    {0}};

static bool read_second_slope(ftg_reader *reader, const ftg_place *place, const slopes *shape,
                              double *slope) {
    const char *word = ftg_as_text(shape->second_slope);
    if (!word)
        return ftg_read_number(reader, shape->second_slope, place, FTG_POSITIVE, slope);
    *slope = 2 * shape->slope - 1;
    if (strcasecmp(word, "haibach") != 0)
        return FTG_INVALID(reader->error, place, "Expected a number or \"haibach\".");
    return *slope > 0 ||
           FTG_INVALID(reader->error, place, "Haibach's slope needs a first slope over 0.5.");
}

static bool prepare_slopes(ftg_reader *reader, const ftg_place *place, ftg_curve *curve) {
    slopes *shape = curve->shape;
    double second = shape->slope, end = shape->cutoff_cycles;
    if (shape->second_slope &&
        !read_second_slope(reader, FTG_AT(place, "second_slope"), shape, &second))
        return false;
    if (shape->knee_cycles < shape->cycles)
        return FTG_INVALID(reader->error, FTG_AT(place, "knee_cycles"),
                           "The knee comes before the reference point, at %g cycles. Give a point "
                           "on the first line.",
                           shape->cycles);
    double knee = has_knee(shape) ? shape->knee_cycles : shape->cycles;
    if (end < knee)
        return FTG_INVALID(reader->error, FTG_AT(place, "cutoff_cycles"),
                           "The cut-off must be at least %g cycles.", knee);
    if (has_knee(shape) && !shape->second_slope && !isnan(end))
        return FTG_MISSING(reader->error, FTG_AT(place, "second_slope"),
                           "Give the slope between the knee and the cut-off.");
    if (has_knee(shape) && !shape->second_slope)
        end = knee;
    shape->lines = ftg_lines_through(shape->amplitude, shape->cycles, shape->slope, knee, second);
    curve->endurance = isnan(end) ? 0 : ftg_lines_amplitude(&shape->lines, end);
    return true;
}

const ftg_curve_type ftg_slopes_curve = {"One or two straight lines on logarithmic axes.",
                                         slopes_options,
                                         sizeof(slopes),
                                         prepare_slopes,
                                         ftg_lines_cycles,
                                         NULL};
