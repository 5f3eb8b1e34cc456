/* The inner loops. They are written once, in kernels/, and built for each instruction set; the
 * scalar build is the plain reference.
 *
 * Unless it says otherwise, a kernel reads and writes whole vectors. So arrays have room for
 * ftg_padded(count) numbers, and a history's padding repeats its last instant. */
#ifndef FTG_KERNELS_H
#define FTG_KERNELS_H

#include "core/curve/lookup.h"

enum { FTG_WIDEST = 16, FTG_FORMULA_BLOCK = 128 };

static inline size_t ftg_padded(size_t count) {
    return (count + FTG_WIDEST - 1) / FTG_WIDEST * FTG_WIDEST;
}

typedef struct {
    double low, high;
} ftg_extent;

/* A deviatoric history in single precision, of order 1: xx, yy, xy, xz and yz. */
typedef struct {
    size_t count;
    float *c[5];
} ftg_path;

/* Up to six signals in single precision, whose blends give the histories on any plane. */
typedef struct {
    size_t count, rank;
    float *row[6];
} ftg_signals;

typedef struct {
    float weight[6], offset;
} ftg_blend;

/* A history as its mean plus fixed tensors, each times a signal; see history/factors.h. */
typedef struct {
    ftg_signals signals;
    float basis[6][6];
    float inner_radius; /* No instant that was left out of the signals is farther from the mean. */
} ftg_outline;

/* A cycle's equivalent value as per_range times its range, plus per_tag times N: the larger of a
 * carried quantity at its two ends, or zero. Neither factor is negative. */
typedef struct {
    float per_range, per_tag;
    float gate; /* A narrower range is no cycle. */
} ftg_linear_form;

typedef struct {
    ftg_linear_form linear;
    enum { FTG_ALONG_DIAGONAL, FTG_ALONG_VARIANCE, FTG_ALONG_NORMAL } signal;
    /* N is the normal value of this history, whose signals are the outline's. */
    float tag_basis[6][6], tag_mean[6];
} ftg_cycle_form;

typedef enum { FTG_RESIDUE_REPEAT, FTG_RESIDUE_HALF, FTG_RESIDUE_DISCARD } ftg_residue;

/* Room for counting, and the cycles found. A tag travels with each value: another signal's value
 * at that instant or, by default, the instant itself as an integer in the tag's bits. Every array
 * has room for FTG_COUNTER_SLACK more than the padded signal. */
enum { FTG_COUNTER_SLACK = 2 * FTG_WIDEST };

typedef struct {
    float *turns[2], *turn_tags[2];
    float *ends[2], *end_tags[2]; /* The two ends of each cycle, in no order. */
    size_t whole, count;          /* The cycles past `whole` are halves. */
} ftg_float_counter;

typedef struct {
    double *turns[2], *turn_tags[2], *ends[2], *end_tags[2];
    size_t whole, count;
} ftg_double_counter;

/* The weak scales of the energy model: where each yields, its share of the energy, its state. */
typedef struct {
    size_t count;
    const double *rho, *weight;
    double *state[5];
} ftg_scales;

typedef struct {
    double increment[5]; /* Of the deviator, on orthonormal axes. */
    double yield;
} ftg_step;

typedef struct {
    /* ---- Histories in double precision ---- */
    /* out = offset + the sum of weight times row. `out` may be one of the rows. */
    void (*combine)(double *const *rows, const double *weights, size_t terms, double offset,
                    size_t count, double *out);
    /* Two combinations of six rows, which are then read only once. */
    void (*project)(double *const rows[6], const double *const weights[2], size_t count, double *u,
                    double *v);
    /* It reads no padding. */
    ftg_extent (*extent)(const double *values, size_t count);
    /* The sum of the products, or of `a` alone where `b` is NULL. It reads no padding. */
    double (*dot)(const double *a, const double *b, size_t count);
    size_t (*farthest)(const double *u, const double *v, size_t count, double centre_u,
                       double centre_v);
    void (*narrow)(const double *values, size_t count, double factor, float *out);

    /* ---- Distances between instants, squared: at most 2e-5 too low, or 1e-3 too high ---- */
    /* From a tensor to the instants from `first` on, a multiple of FTG_WIDEST; gives the largest.
     * They are Tresca's, or else von Mises'. Those under `floor` may be left as zero. */
    float (*gaps)(const ftg_path *path, const float from[5], size_t first, bool tresca, float floor,
                  float *out);

    /* The shear amplitudes on many planes, to 2e-3 and never too high, starting from a circle on
     * two instants. Those under `floor` may be lower still. `scratch` takes 2 * FTG_WIDEST numbers
     * an instant. */
    void (*amplitudes)(const ftg_path *path, const float start[2][5], float *const normals[3],
                       size_t planes, float floor, float *scratch, float *out);

    /* ---- Signals on a plane ---- */
    /* One blend, or two where `second` is not NULL. */
    void (*blend)(const ftg_signals *signals, const ftg_blend blends[2], float *first,
                  float *second);
    /* Keeps the instants at least so far from the origin, of which there must be one. */
    void (*keep_outer)(const ftg_signals *signals, float radius, ftg_signals *outer);
    /* These two read only the first `rank` signals. */
    void (*blend_extents)(const ftg_signals *signals, size_t rank, const ftg_blend blends[2],
                          ftg_extent out[2]);
    /* The length of (u, v), negative where the third blend is. */
    void (*signed_distance)(const ftg_signals *signals, size_t rank, const ftg_blend blends[3],
                            float *out);

    /* Brackets the largest equivalent cycle on many planes without counting: from below by the
     * cycle between the signal's extremes, and from above by pairing each instant with the farther
     * extreme. Usually the two are equal. The upper is INFINITY where the outline cannot tell. */
    void (*bracket_cycles)(const ftg_outline *outline, const ftg_cycle_form *form,
                           float *const normals[3], size_t planes, float *lower, float *upper);

    /* ---- Counting. The signal and its tags, which may be NULL, need no padding. ---- */
    void (*count_floats)(const float *signal, const float *tags, size_t count, ftg_residue residue,
                         ftg_float_counter *counter);

    /* In double precision, in two steps. The first leaves the reversals in turns[0] and gives their
     * number. */
    size_t (*reversals)(const double *signal, const double *tags, size_t count,
                        ftg_double_counter *counter);
    void (*close_cycles)(size_t reversals, ftg_residue residue, ftg_double_counter *counter);
    /* Puts each cycle's higher end first, and drops those whose range is at most the gate. */
    void (*order_floats)(ftg_float_counter *counter, float gate);
    void (*order_doubles)(ftg_double_counter *counter, double gate);
    void (*widen)(const float *values, size_t count, double factor, double offset, double *out);

    /* ---- Damage ---- */
    /* The equivalent values of the cycles that pass the form's gate, where a tag t stands for
     * N = t + tag_offset. It sets the counter's `whole` and `count` to those, and nothing else. */
    void (*linear_equivalents)(ftg_float_counter *counter, const ftg_linear_form *form,
                               float tag_offset, double unit, double *out);
    /* `variables[i]` is an array, for each one that the formula names. `scratch` takes
     * FTG_FORMULA_BLOCK numbers a slot. */
    void (*evaluate)(const ftg_formula *formula, double *const *variables, size_t count,
                     double *scratch, double *out);
    /* The damage of the amplitudes, or NaN if one is NaN. It raises `largest` to the largest. */
    double (*damage)(const ftg_lookup *lookup, const double *amplitudes, size_t count, bool exact,
                     double *largest);

    /* Takes the scales through the steps, and gives the energy of each step. */
    void (*dissipate)(const ftg_scales *scales, const ftg_step *steps, size_t count,
                      double *energy);
} ftg_kernels;

extern const ftg_kernels ftg_scalar_kernels, ftg_avx2_kernels, ftg_avx512_kernels;

/* NULL where the build or the processor lacks the instruction set. */
const ftg_kernels *ftg_kernels_for(ftg_simd simd);

#endif
