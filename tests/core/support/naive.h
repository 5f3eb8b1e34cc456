/* Tensor algebra and counting by brute force: slow, and short enough to be checked by eye. */
#ifndef TESTS_CORE_SUPPORT_NAIVE_H
#define TESTS_CORE_SUPPORT_NAIVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double c[6];
} tensor;

tensor tensor_at(const double *history, size_t instant);
/* a x + b y */
tensor combine(double a, tensor x, double b, tensor y);
tensor deviator(tensor t);
double contract(tensor a, tensor b);
double pressure(tensor t);
double von_mises(tensor t);
double tresca(tensor t);
double along(tensor t, const double direction[3]);
/* With E = 200000 and nu = 0.3. */
tensor hooke(tensor stress);

/* Falling values, each with its unit vector. */
typedef struct {
    double value[3], vector[3][3];
} principal;
principal principal_of(tensor t);

/* Turns a whole history, in place, into the frame that the seed picks. */
void turn_frame(uint64_t seed, double *history, size_t instants);
void scale_all(double factor, double *numbers, size_t count);
/* Between two planes, from 0 to 90. */
double degrees_between(const double a[3], const double b[3]);

/* The smallest ball round points of up to 5 coordinates, by trying every set of up to 6. */
double smallest_ball(const double *points, size_t count, size_t dimensions);

/* The four-point rule, applied again from the start after each cycle. `residue` is the option's
 * value. `cycles` has room for one cycle a sample. */
typedef struct {
    double from, to, count;
} naive_cycle;
size_t naive_rainflow(const double *signal, size_t samples, const char *residue,
                      naive_cycle *cycles);

#endif
