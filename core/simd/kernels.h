/* The inner loops. They are written once, in kernels/, and built for each instruction set; the
 * scalar build is the plain reference.
 *
 * Unless it says otherwise, a kernel reads and writes whole vectors. So arrays have room for
 * ftg_padded(count) numbers, and a history's padding repeats its last instant. */
#ifndef FTG_KERNELS_H
#define FTG_KERNELS_H

#include "core/curve/lookup.h"
#include "core/plane/plane.h"

enum { FTG_WIDEST = 16, FTG_FORMULA_BLOCK = 128 };

static inline size_t ftg_padded(size_t count) {
    return (count + FTG_WIDEST - 1) / FTG_WIDEST * FTG_WIDEST;
}

/* A position travels through the kernels as an integer in a float's bits. */
static inline size_t ftg_instant_in(const float *tag) {
    uint32_t instant;
    memcpy(&instant, tag, sizeof instant);
    return instant;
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

enum { FTG_SHELLS = 4 };

/* The signals of a history; see history/factors.h. */
typedef struct {
    ftg_signals all;
    /* The instants far from the mean, in shells, the outermost first. The first `end[s]` are all
     * that lie beyond `radius[s]`. */
    ftg_signals outer;
    float *instants; /* Their places in `all`, as integers in the bits. */
    size_t end[FTG_SHELLS];
    float radius[FTG_SHELLS];
} ftg_outline;

/* A cycle's equivalent value as per_range times its range, plus per_tag times N: the larger of a
 * carried quantity at its two ends, or zero. Neither factor is negative. */
typedef struct {
    float per_range, per_tag;
    float tag_offset; /* A tag stands for itself plus this. */
    float gate;       /* A narrower range is no cycle. */
} ftg_linear_form;

/* A tensor history: its mean, plus each of the basis times a signal of an outline. */
typedef struct {
    float basis[6][6], mean[6];
} ftg_basis;

typedef enum { FTG_ALONG_DIAGONAL, FTG_ALONG_VARIANCE, FTG_ALONG_NORMAL } ftg_aiming;

/* Planes in single precision. Their padding repeats one of them. */
typedef struct {
    size_t count;
    float normal[3][FTG_PLANE_BATCH];
} ftg_batch;

/* The signal that is counted on each plane of a batch, as a blend of an outline's. */
typedef struct {
    float along[6][FTG_PLANE_BATCH];
    float offset[FTG_PLANE_BATCH];                        /* The blend plus this is the signal. */
    float middle[FTG_PLANE_BATCH], half[FTG_PLANE_BATCH]; /* Of the blend's range. */
    /* The shear at right angles to a diagonal, from the centre of its box. */
    float across[6][FTG_PLANE_BATCH], across_offset[FTG_PLANE_BATCH];
    uint8_t shell[FTG_PLANE_BATCH]; /* The deepest read, at the first plane of each vector. */
} ftg_aims;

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
    /* From `count` tensors, which need no padding, to an array a component, times `factor`. */
    void (*transpose)(const double *tensors, size_t count, double factor, double *const rows[6]);
    /* out = offset + the sum of weight times row. `out` may be one of the rows. */
    void (*combine)(double *const *rows, const double *weights, size_t terms, double offset,
                    size_t count, double *out);
    /* Two combinations of a tensor's rows. The weights of xx, yy and zz must add up to zero. */
    void (*project)(double *const rows[6], const double *const weights[2], size_t count, double *u,
                    double *v);
    /* It reads no padding. */
    ftg_extent (*extent)(const double *values, size_t count);
    /* The sum of the products, or of `a` alone where `b` is NULL. It reads no padding. */
    double (*dot)(const double *a, const double *b, size_t count);
    /* The products over time of xx - zz, yy - zz, zz, xy, xz and yz, each less its centre and times
     * `factor`. */
    void (*products)(double *const rows[6], size_t count, const double centre[6], double factor,
                     double out[6][6]);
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
    void (*blend)(const ftg_signals *signals, const ftg_blend *blend, float *out);
    /* Sorts `all` into the shells, with no padding. `scratch` takes two numbers an instant, and 2 *
     * FTG_WIDEST more. */
    void (*fill_shells)(ftg_outline *outline, float *scratch);
    /* The length of a pair of blends, negative where the first is. */
    void (*signed_distance)(const ftg_signals *signals, const ftg_blend blends[2], float *out);

    /* ---- Many planes at once ---- */
    void (*aim)(const ftg_outline *outline, const ftg_basis *counted, ftg_aiming aiming,
                const ftg_batch *planes, ftg_aims *out);
    /* Brackets the largest equivalent cycle without counting: from below by the cycle between the
     * signal's extremes, and from above by pairing each reversal with the farther extreme. Usually
     * the two are equal. An upper bound that is under `floor` may be a looser one. N is the normal
     * value of `tags`. */
    void (*bracket_cycles)(const ftg_outline *outline, const ftg_basis *tags,
                           const ftg_linear_form *form, const ftg_batch *planes,
                           const ftg_aims *aims, float floor, float *lower, float *upper);

    /* ---- Counting, in two steps. The first leaves the reversals in turns[0], and gives their
     * number. A signal and its tags, which may be NULL, need no padding. ---- */
    size_t (*reversals)(const double *signal, const double *tags, size_t count,
                        ftg_double_counter *counter);
    size_t (*float_reversals)(const float *signal, const float *tags, size_t count,
                              ftg_float_counter *counter);
    /* Of the first blend, with the second as its tags. */
    size_t (*blend_reversals)(const ftg_signals *signals, const ftg_blend blends[2],
                              ftg_float_counter *counter);
    void (*close_cycles)(size_t reversals, ftg_residue residue, ftg_double_counter *counter);
    /* Unless `in_order`, they may differ from close_cycles in which of two equal instants a cycle
     * has. */
    void (*close_floats)(size_t reversals, ftg_residue residue, bool in_order,
                         ftg_float_counter *counter);
    /* Leaves in ends[0] only the equivalent value of each cycle that passes the gate. */
    void (*close_equivalents)(size_t reversals, ftg_residue residue, bool in_order,
                              const ftg_linear_form *form, ftg_float_counter *counter);
    /* Puts each cycle's higher end first, and drops those whose range is at most the gate. */
    void (*order_floats)(ftg_float_counter *counter, float gate);
    void (*order_doubles)(ftg_double_counter *counter, double gate);
    void (*widen)(const float *values, size_t count, double factor, double offset, double *out);

    /* ---- Damage ---- */
    /* From cycles that are counted already, to what close_equivalents leaves. */
    void (*linear_equivalents)(ftg_float_counter *counter, const ftg_linear_form *form);
    /* `variables[i]` is an array, for each one that the formula names. `scratch` takes
     * FTG_FORMULA_BLOCK numbers a slot. */
    void (*evaluate)(const ftg_formula *formula, double *const *variables, size_t count,
                     double *scratch, double *out);
    /* The damage of the amplitudes, or NaN if one is NaN. It raises `largest` to the largest. */
    double (*damage)(const ftg_lookup *lookup, const double *amplitudes, size_t count, bool exact,
                     double *largest);
    /* The same, not exact, of `unit` times each amplitude. */
    double (*float_damage)(const ftg_lookup *lookup, const float *amplitudes, size_t count,
                           double unit, double *largest);

    /* Takes the scales through the steps, and gives the energy of each step. */
    void (*dissipate)(const ftg_scales *scales, const ftg_step *steps, size_t count,
                      double *energy);
} ftg_kernels;

extern const ftg_kernels ftg_scalar_kernels, ftg_avx2_kernels, ftg_avx512_kernels;

/* NULL where the build or the processor lacks the instruction set. */
const ftg_kernels *ftg_kernels_for(ftg_simd simd);

#endif
