/* Curves that are one or two straight lines on logarithmic axes. */
#ifndef FTG_SLOPES_H
#define FTG_SLOPES_H

#include "core/curve/curve.h"

/* The lines meet at the knee. Such a curve's shape begins with this. */
typedef struct {
    double knee_amplitude, log_knee_cycles;
    double upper_slope, lower_slope;
} ftg_lines;

double ftg_lines_cycles(const ftg_curve *curve, double amplitude);
/* The amplitude on the lower line. */
double ftg_lines_amplitude(const ftg_lines *lines, double cycles);
/* Lines whose upper one passes through a point, and has its knee at so many cycles. */
ftg_lines ftg_lines_through(double amplitude, double cycles, double slope, double knee_cycles,
                            double lower_slope);

#endif
