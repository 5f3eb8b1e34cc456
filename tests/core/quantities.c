/* Each of the 35 periodic and 24 variable formula quantities, against its definition written out.
 */
#include "tests/core/support/check.h"

SUITE(quantities);

enum { N = 9 };

/* Stress, total strain and plastic strain that have nothing to do with each other. */
typedef struct {
    size_t instants;
    double of[3][N * 6], elastic[N * 6];
} load;

static load random_load(uint64_t seed, size_t instants) {
    static const double sizes[] = {300, 4e-3, 2e-3};
    load l = {.instants = instants};
    for (int q = 0; q < 3; q++) {
        for (size_t t = 0; t < instants; t++)
            random_tensor(&seed, l.of[q] + 6 * t);
        scale_all(sizes[q], l.of[q], 6 * instants);
    }
    for (size_t i = 0; i < 6 * instants; i++)
        l.elastic[i] = l.of[FTG_STRAIN][i] - l.of[FTG_PLASTIC_STRAIN][i];
    return l;
}

static job run_load(const char *analysis, const load *l) {
    return run_point(analysis, CUBIC, (ftg_history){.instants = l->instants, .width = {6, 6, 6}},
                     (ftg_point){.values = {l->of[0], l->of[1], l->of[2]}});
}

static void expect_quantity(const load *l, const char *name, double want) {
    about("%s over %zu instants", name, l->instants);
    EACH_SET EXPECT_NEAR(
        get(run_load(text(PERIODIC("formula") ",'formula':'%s'", name), l), "equivalent"), want,
        1e-8);
}

static double half_chord(const double *history, size_t n) {
    double most = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            most =
                fmax(most, von_mises(combine(1, tensor_at(history, i), -1, tensor_at(history, j))));
    return most / 2;
}

static double first_value(tensor t) {
    return principal_of(t).value[0];
}

static double along_first(tensor measured, tensor leading) {
    principal p = principal_of(leading);
    return along(measured, p.vector[0]);
}

typedef struct {
    double low, high;
} span;

static span span_of(double (*measure)(tensor), const double *history, size_t n) {
    span s = {INFINITY, -INFINITY};
    for (size_t t = 0; t < n; t++) {
        double value = measure(tensor_at(history, t));
        s = (span){fmin(s.low, value), fmax(s.high, value)};
    }
    return s;
}

static double half_range(span s) {
    return (s.high - s.low) / 2;
}

static double most_along_first(const double *measured, const double *leading, size_t n) {
    double most = -INFINITY;
    for (size_t t = 0; t < n; t++)
        most = fmax(most, along_first(tensor_at(measured, t), tensor_at(leading, t)));
    return most;
}

/* Tresca's stress is convex, so thirds find its least value on each step. */
static double tresca_quarter_range(const double *history, size_t n) {
    span s = span_of(tresca, history, n);
    for (size_t t = 0; t + 1 < n; t++) {
        tensor from = tensor_at(history, t), to = tensor_at(history, t + 1);
        double low = 0, high = 1;
        for (int round = 0; round < 60; round++) {
            double a = (2 * low + high) / 3, b = (low + 2 * high) / 3;
            double at_a = tresca(combine(1 - a, from, a, to));
            if (at_a < tresca(combine(1 - b, from, b, to)))
                high = b;
            else
                low = a;
            s.low = fmin(s.low, at_a);
        }
    }
    return half_range(s) / 2;
}

/* In coordinates whose length is sqrt(J2). */
static double sphere_radius(const double *stress, size_t n) {
    double points[N][5];
    for (size_t t = 0; t < n; t++) {
        const double *s = stress + 6 * t;
        double row[5] = {(2 * s[0] - s[1] - s[2]) / sqrt(12), (s[1] - s[2]) / 2, s[3], s[4], s[5]};
        memcpy(points[t], row, sizeof row);
    }
    return smallest_ball(points[0], n, 5);
}

static void expect_sums_over_steps(const load *l) {
    const double *stress = l->of[FTG_STRESS], *plastic = l->of[FTG_PLASTIC_STRAIN];
    double dissipated = 0, distortion = 0, accumulated = 0;
    for (size_t t = 0; t + 1 < l->instants; t++) {
        tensor mean = combine(0.5, tensor_at(stress, t), 0.5, tensor_at(stress, t + 1));
        tensor flow = combine(-1, tensor_at(plastic, t), 1, tensor_at(plastic, t + 1));
        tensor stretch = combine(-1, tensor_at(l->elastic, t), 1, tensor_at(l->elastic, t + 1));
        dissipated += contract(mean, flow);
        distortion += fmax(contract(deviator(mean), deviator(stretch)), 0);
        accumulated += sqrt(contract(flow, flow));
    }
    expect_quantity(l, "DENDIS", dissipated);
    expect_quantity(l, "DENDIE", distortion);
    expect_quantity(l, "EPSPAC", accumulated);
}

Test(quantities, of_the_whole_cycle) {
    for (size_t n = 2; n <= N; n++) {
        load l = random_load(n, n);
        const double *stress = l.of[FTG_STRESS], *strain = l.of[FTG_STRAIN];
        span p = span_of(pressure, stress, n);
        expect_quantity(&l, "PHYDRM", p.high);
        expect_quantity(&l, "APHYDR", half_range(p));
        expect_quantity(&l, "MPHYDR", (p.high + p.low) / 2);
        expect_quantity(&l, "DSIGEQ", half_chord(stress, n));
        expect_quantity(&l, "AMPCIS", half_chord(stress, n) / sqrt(3));
        expect_quantity(&l, "RAYSPH", sphere_radius(stress, n));
        expect_quantity(&l, "INVA2S", half_chord(strain, n) / 1.5);
        expect_quantity(&l, "DEPSPE", half_chord(l.of[FTG_PLASTIC_STRAIN], n) / 1.5);
        expect_quantity(&l, "DEPSEE", half_chord(l.elastic, n) / 1.5);
        expect_quantity(&l, "SIGPR1", half_range(span_of(first_value, stress, n)));
        expect_quantity(&l, "EPSPR1", half_range(span_of(first_value, strain, n)));
        expect_quantity(&l, "SIGNM1", most_along_first(stress, strain, n));
        expect_quantity(&l, "EPSNM1", most_along_first(strain, stress, n));
        expect_quantity(&l, "DSITRE", tresca_quarter_range(stress, n));
        expect_quantity(&l, "DEPTRE", tresca_quarter_range(strain, n));
        expect_sums_over_steps(&l);
    }
}

/* Flat and repeated points are what trips a sphere's algorithm. */
Test(quantities, the_sphere_of_degenerate_paths) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        load l = {.instants = N};
        for (uint64_t t = 0, state = seed; t < N; t++) {
            double *s = l.of[FTG_STRESS] + 6 * t;
            for (size_t c = 0; c <= seed % 6; c++)
                s[5 - c] = 100 * floor(random_uniform(&state, -1, 2));
            if (seed % 5 == 0)
                memcpy(s, (double[6]){200 * cos(t), 0, 0, 200 * sin(t) / sqrt(3)}, sizeof(tensor));
        }
        turn_frame(seed, l.of[FTG_STRESS], N);
        expect_quantity(&l, "RAYSPH", sphere_radius(l.of[FTG_STRESS], N));
    }
}

Test(quantities, a_repeated_principal_value_takes_its_worst_direction) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        load l = {2, {{10, 20, 500, 30, 7, 9, -900, -900, -900}, {1e-3, 1e-3, -1e-3}}, {0}};
        for (int q = 0; seed && q < 2; q++)
            turn_frame(seed, l.of[q], 2);
        expect_quantity(&l, "SIGNM1", 15 + hypot(5, 30));
        memset(l.of[FTG_STRAIN], 0, sizeof l.of[FTG_STRAIN]);
        expect_quantity(&l, "SIGNM1", first_value(tensor_at(l.of[FTG_STRESS], 0)));
    }
}

/* The four columns of one tensor on one plane, and the mean normal value. */
typedef struct {
    const double *history;
    size_t column;
} plane_quantity;

static double on_plane(const base_plane *plane, void *context) {
    const plane_quantity *q = context;
    double u[N], v[N], shear = 0, mean = 0;
    span normal = {INFINITY, -INFINITY};
    for (size_t t = 0; t < N; t++) {
        double value = base_weigh(plane->on_normal, q->history + 6 * t);
        u[t] = base_weigh(plane->on_u, q->history + 6 * t);
        v[t] = base_weigh(plane->on_v, q->history + 6 * t);
        shear = fmax(shear, u[t] * u[t] + v[t] * v[t]);
        normal = (span){fmin(normal.low, value), fmax(normal.high, value)};
        mean += value / N;
    }
    if (q->column == 0)
        return base_enclosing_radius(u, v, N);
    return (double[]){0, sqrt(shear), half_range(normal), normal.high, mean}[q->column];
}

static double on_reported_plane(job r, const double *history, size_t column) {
    base_plane plane = base_plane_of(job_field(&r, "normal"));
    return on_plane(&plane, &(plane_quantity){history, column});
}

TEST_ON_EACH_SET(quantities, on_the_plane_of_largest_shear) {
    static const struct {
        const char *name;
        size_t of, column;
    } rows[] = {
        {"DTAUMA", 0, 0}, {"NORMAX", 0, 3}, {"NORMOY", 0, 4}, {"EPNMAX", 1, 3}, {"EPNMOY", 1, 4}};
    for (size_t k = 0; k < 3 * COUNT(rows); k++) {
        load l = random_load(k, N);
        size_t i = k % COUNT(rows);
        about("%s", rows[i].name);
        job r = run_load(text(PERIODIC("formula") ",'formula':'%s'", rows[i].name), &l);
        EXPECT_NEAR(get(r, "equivalent"), on_reported_plane(r, l.of[rows[i].of], rows[i].column),
                    1e-9);
        EXPECT_NEAR(on_reported_plane(r, l.of[FTG_STRESS], 0),
                    get(run_load(PERIODIC("matake"), &l), "shear_amplitude"), 1e-4);
    }
}

Test(quantities, on_the_plane_that_a_formula_picks) {
    static const char *const names[] = {"DTAUCR", "MTAUCR", "DSINCR", "MSINCR", "DGAMCR", "MGAMCR",
                                        "DEPNCR", "MEPNCR", "DGAMPC", "MGAMPC", "DEPNPC", "MEPNPC"};
    for (size_t i = 0; i < COUNT(names); i++) {
        load l = random_load(i, N);
        plane_quantity q = {l.of[i / 4], i % 4};
        double engineering = i >= 4 && i % 4 < 2 ? 2 : 1;
        double most = engineering * base_search_sweep(on_plane, &q, 1e-4, NULL).score;
        about("%s", names[i]);
        EACH_SET {
            const char *formula = text(PERIODIC("formula") ",'formula':'%s'", names[i]);
            job own = run_load(text("%s,'plane_formula':'%s'", formula, names[i]), &l);
            EXPECT_NEAR(get(own, "equivalent"), most, 1e-4);
            job other = run_load(text("%s,'plane_formula':'%s'", formula, names[(i + 5) % 12]), &l);
            EXPECT_NEAR(get(other, "equivalent"),
                        engineering * on_reported_plane(other, q.history, q.column), 1e-9);
        }
    }
}

static const char *const INSTANT_NAMES[] = {"TAUPR", "EPSPR", "SIGN",  "PHYDR", "SIPR1", "ETPR1",
                                            "EPPR1", "EPSN1", "SITN1", "SIPN1", "SIGEQ", "ETEQ"};

/* Two instants lie on a diagonal of their box, which points towards a larger u. */
static double signal_at(const double *history, const base_plane *plane, size_t t) {
    tensor arm = combine(0.5, tensor_at(history, t), -0.5, tensor_at(history, 1 - t));
    double u = base_weigh(plane->on_u, arm.c);
    return copysign(hypot(u, base_weigh(plane->on_v, arm.c)), u);
}

static double at_instant(const load *l, size_t name, const base_plane *plane, size_t t) {
    tensor s = tensor_at(l->of[0], t), e = tensor_at(l->of[1], t), p = tensor_at(l->of[2], t);
    return (double[]){signal_at(l->of[0], plane, t),
                      signal_at(l->of[1], plane, t),
                      along(s, plane->normal),
                      pressure(s),
                      first_value(s),
                      first_value(e),
                      first_value(p),
                      along_first(e, s),
                      along_first(s, e),
                      along_first(s, p),
                      von_mises(s),
                      von_mises(e) / 1.5}[name];
}

/* One cycle, so that the largest equivalent is the formula's value. The offset keeps it positive.
 */
TEST_ON_EACH_SET(quantities, at_the_instants_of_a_cycle) {
    static const size_t counted[] = {0, 1, 0, 0, 0, 1, 2, 1, 0, 0, 0, 1};
    for (size_t k = 0; k < 4 * COUNT(INSTANT_NAMES); k++) {
        size_t name = k % COUNT(INSTANT_NAMES), end = k / COUNT(INSTANT_NAMES) % 2;
        load l = random_load(k, 2);
        double factor = counted[name] ? 1e5 : 1;
        const char *formula = text("1000+%g*%s_%zu", factor, INSTANT_NAMES[name], end + 1);
        about("%s", formula);
        job r = run_load(text(VARIABLE("formula") ",'curve':'stress_life','formula':'%s'", formula),
                         &l);
        base_plane plane = base_plane_of(job_field(&r, "normal"));
        size_t higher = signal_at(l.of[counted[name]], &plane, 1) > 0;
        EXPECT_NEAR(get(r, "equivalent_max"),
                    1000 + factor * at_instant(&l, name, &plane, end ? 1 - higher : higher), 1e-9);
    }
}

/* The stress has one cycle, the total strain two and the plastic strain three. */
TEST_ON_EACH_SET(quantities, the_names_decide_which_tensor_is_counted) {
    static const struct {
        const char *names;
        double cycles;
    } rows[] = {{"TAUPR_1+EPSN1_1", 1}, {"EPSPR_1+SIGN_1", 2},  {"EPSN1_1+SIPR1_1", 2},
                {"PHYDR_1+ETEQ_1", 1},  {"SIPN1_1+EPPR1_1", 1}, {"ETPR1_1+EPPR1_1", 2},
                {"ETEQ_2", 2},          {"EPPR1_2", 3}};
    load l = {.instants = 6};
    for (int q = 0; q < 3; q++)
        for (int peak = 0; peak <= q; peak++)
            l.of[q][12 * peak] = q ? 1e-3 : 100;
    for (size_t i = 0; i < COUNT(rows); i++) {
        about("%s", rows[i].names);
        job r = run_load(
            text(VARIABLE("formula") ",'curve':'stress_life','formula':'100+%s'", rows[i].names),
            &l);
        EXPECT_EQUAL(get(r, "cycles"), rows[i].cycles);
    }
}
