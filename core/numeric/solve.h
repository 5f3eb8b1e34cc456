/* Roots and peaks of functions of one variable. Every iteration is capped. */
#ifndef FTG_SOLVE_H
#define FTG_SOLVE_H

typedef double ftg_function(const void *context, double x);

typedef struct {
    double x, value;
} ftg_sample;

/* The root between two samples of opposite sign, to `tolerance` in x. It gives the end of the last
 * bracket on the side of `a`, which matters where the function jumps. Values may be infinite. */
double ftg_find_root(ftg_function *f, const void *context, ftg_sample a, ftg_sample b,
                     double tolerance);

/* The root of a falling function, which is first bracketed by steps from `start` that double. It
 * gives -INFINITY or INFINITY if none lies within `reach`. */
double ftg_find_falling_root(ftg_function *f, const void *context, double start, double reach,
                             double tolerance);

/* The highest sample within `radius` of `centre`, by golden sections down to `tolerance`. */
ftg_sample ftg_find_peak(ftg_function *f, const void *context, ftg_sample centre, double radius,
                         double tolerance);

#endif
