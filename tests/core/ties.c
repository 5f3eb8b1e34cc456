/* The tie rule, against a brute-force reading of it, on the paths where many planes tie or nearly
 * tie. The wrong choice among them can change a life tenfold. */
#include "tests/core/support/check.h"

SUITE(ties);

enum { MOST = 48 };
static const double TOLERANCE = 1e-4;

typedef struct {
    size_t instants;
    double stress[MOST * 6];
    base_work work;
} path;

static base_result on_plane(path *p, const base_plane *plane) {
    static base_model model;
    if (!model.scale)
        model = steel_model(BASE_MATAKE, BASE_ONE_AXIS);
    return base_periodic_on(&model, &p->work, p->stress, plane);
}

static double amplitude_on(const base_plane *plane, void *context) {
    return on_plane(context, plane).shear_amplitude;
}

static double tension_along(const path *p, const double normal[3]) {
    double most = -INFINITY;
    for (size_t t = 0; t < p->instants; t++)
        most = fmax(most, along(tensor_at(p->stress, t), normal));
    return most;
}

static principal difference(const path *p, size_t i, size_t j) {
    return principal_of(combine(1, tensor_at(p->stress, i), -1, tensor_at(p->stress, j)));
}

/* The largest normal stress on a pair's two planes, or on its cone. */
static double tension_of_pair(const path *p, principal d) {
    double range = d.value[0] - d.value[2], most = -INFINITY;
    bool about_third = d.value[0] - d.value[1] <= TOLERANCE * range;
    int steps = about_third || d.value[1] - d.value[2] <= TOLERANCE * range ? 1440 : 2;
    const double *axis = d.vector[about_third ? 2 : 0], *other = d.vector[about_third ? 0 : 2];
    for (int k = 0; k < steps; k++) {
        double cosine = cos(2 * M_PI * k / steps), sine = sin(2 * M_PI * k / steps), normal[3];
        for (int c = 0; c < 3; c++)
            normal[c] = (axis[c] + cosine * other[c] + sine * d.vector[1][c]) / sqrt(2);
        most = fmax(most, tension_along(p, normal));
    }
    return most;
}

typedef struct {
    double amplitude, tension;
} verdict;

/* Where two instants hold the circle, the peaks are the pairs' planes. The sweep adds the others.
 */
static verdict brute_force(path *p) {
    static principal pairs[MOST][MOST];
    double of_pairs = 0;
    for (size_t i = 0; i < p->instants; i++)
        for (size_t j = 0; j < i; j++) {
            pairs[i][j] = difference(p, i, j);
            of_pairs = fmax(of_pairs, (pairs[i][j].value[0] - pairs[i][j].value[2]) / 4);
        }
    base_peak peaks[BASE_BASINS];
    p->work = base_work_new(p->instants);
    verdict v = {fmax(of_pairs, base_search_sweep(amplitude_on, p, 1e-4, peaks).score), -INFINITY};
    double tied = v.amplitude * (1 - TOLERANCE);
    for (size_t i = 0; i < p->instants; i++)
        for (size_t j = 0; j < i; j++)
            if (pairs[i][j].value[0] - pairs[i][j].value[2] >= 4 * tied)
                v.tension = fmax(v.tension, tension_of_pair(p, pairs[i][j]));
    for (size_t k = 0; k < BASE_BASINS; k++)
        if (peaks[k].score >= tied && peaks[k].score > of_pairs * (1 + 1e-9)) {
            base_plane plane = base_plane_at(peaks[k].polar, peaks[k].azimuth);
            v.tension = fmax(v.tension, tension_along(p, plane.normal));
        }
    base_work_free(&p->work);
    return v;
}

/* Adds a random mean, which breaks the tie in normal stress, and turns most paths off the axes. */
static void expect_tie_rule(path *p, uint64_t seed, double mean_size) {
    double mean[6];
    random_tensor(&(uint64_t){seed + 1000}, mean);
    for (size_t i = 0; i < 6 * p->instants; i++)
        p->stress[i] += mean_size * mean[i % 6];
    if (seed % 4)
        turn_frame(seed, p->stress, p->instants);
    verdict want = brute_force(p);
    static const char *const analyses[] = {PERIODIC("matake"), PERIODIC("dang_van"),
                                           PERIODIC("formula") ",'formula':'DTAUMA+0.3*NORMAX'",
                                           PERIODIC("matake") ",'search':'thorough'"};
    static const double units[] = {1, 1e-30, 1e30};
    for (size_t k = 0; k < COUNT(analyses) - (seed % 5 != 1); k++) {
        double unit = units[(seed + k) % 3];
        path scaled = *p;
        scale_all(unit, scaled.stress, 6 * p->instants);
        about("seed %d in units of %g, %s", (int)seed, unit, analyses[k]);
        EACH_SET {
            job r = run_tensors(analyses[k], CUBIC, scaled.stress, p->instants);
            EXPECT_NEAR(get(r, "shear_amplitude") / unit, want.amplitude, 1.01 * TOLERANCE);
            EXPECT_WITHIN(get(r, "normal_stress_max") / unit, want.tension,
                          1e-3 * (want.amplitude + mean_size));
        }
    }
}

Test(ties, cones_and_near_cones) {
    static const double second_values[] = {0,    1e-12, 1e-7,     5e-5, -5e-5,
                                           2e-4, 1e-3,  1 - 5e-5, 1,    0.99};
    for (size_t seed = 0; seed < 2 * COUNT(second_values); seed++) {
        double second = 200 * second_values[seed / 2];
        path p = {3, {200, second, 0, 0, 0, 0, -200, -second}, {0}};
        expect_tie_rule(&p, seed, 150);
    }
}

/* The largest tension comes at a third instant, so the cone has several humps. */
Test(ties, cones_with_a_wandering_path) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        path p = {8, {200, 0, 0, 0, 0, 0, -200}, {0}};
        for (uint64_t t = 2, state = seed; t < p.instants; t++) {
            double *s = p.stress + 6 * t;
            random_tensor(&state, s);
            scale_all(60, s, 6);
            for (int c = 0; c < 3; c++)
                s[c] += 300;
        }
        expect_tie_rule(&p, seed, 30);
    }
}

static path ellipse(size_t instants, tensor first, tensor second) {
    path p = {.instants = instants};
    for (size_t t = 0; t < instants; t++) {
        double angle = 2 * M_PI * t / instants;
        memcpy(p.stress + 6 * t, combine(cos(angle), first, sin(angle), second).c, sizeof(tensor));
    }
    return p;
}

Test(ties, tension_with_half_the_shear_out_of_phase) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        path p = ellipse(8 + 8 * seed, (tensor){{200}}, (tensor){{0, 0, 0, 100}});
        expect_tie_rule(&p, seed, 100);
    }
}

Test(ties, shear_that_turns_in_a_plane) {
    for (uint64_t seed = 0; seed < 6; seed++) {
        path p = ellipse(4 + 6 * seed, (tensor){{100, -100}}, (tensor){{0, 0, 0, 100}});
        expect_tie_rule(&p, seed, 100);
    }
}

/* With an odd count no two instants are opposite, and three hold the circle. */
Test(ties, circles_on_one_plane) {
    static const size_t corners[] = {3, 4, 5, 7, 12, 15, 31, 47};
    for (uint64_t seed = 0; seed < COUNT(corners); seed++) {
        path p =
            ellipse(corners[seed], (tensor){{0, 0, 0, 0, 100}}, (tensor){{0, 0, 0, 0, 0, 100}});
        expect_tie_rule(&p, seed, 100);
    }
}

/* Swapping the axes in turn maps the path on itself, so three peaks tie, with three instants each.
 */
Test(ties, triangles_on_three_planes) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        static const int shears[3][2] = {{4, 5}, {3, 4}, {5, 3}};
        path p = {.instants = 9};
        for (size_t t = 0; t < 9; t++) {
            size_t corner = t % 3;
            double angle = 2 * M_PI * corner / 3 + 0.3 + 0.1 * seed;
            p.stress[6 * t + shears[t / 3][0]] = 100 * cos(angle);
            p.stress[6 * t + shears[t / 3][1]] = 100 * sin(angle);
        }
        expect_tie_rule(&p, seed, 100);
    }
}

/* A second pair is just inside the tolerance, or just outside, and has far more tension. */
Test(ties, a_pair_at_the_edge_of_the_tolerance) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        double shear = 100 * (1 - (seed % 2 ? 0.9 : 1.1) * TOLERANCE);
        path p = {4, {0}, {0}};
        for (int t = 0; t < 4; t++) {
            double sign = t % 2 ? -1 : 1;
            tensor s = t < 2 ? (tensor){{0, 0, 0, 100 * sign}}
                             : (tensor){{shear * sign, 0, -shear * sign}};
            memcpy(p.stress + 6 * t, combine(1, s, 1, (tensor){{0, 0, 400}}).c, sizeof s);
        }
        expect_tie_rule(&p, seed, 20);
    }
}

Test(ties, random_corners_and_huge_means) {
    for (uint64_t seed = 0; seed < 18; seed++) {
        path p = {.instants = 3 + seed % 6};
        for (uint64_t t = 0, state = seed; t < p.instants; t++)
            random_tensor(&state, p.stress + 6 * t);
        scale_all(200, p.stress, 6 * p.instants);
        expect_tie_rule(&p, seed, seed % 5 ? 100 : 1e8);
    }
}

TEST_ON_EACH_SET(ties, the_second_plane_of_a_cone_is_square_to_the_first) {
    const double stress[2][6] = {{200, 0, 0, 50}, {-200, 0, 0, 50}};
    job r = run_tensors(PERIODIC("matake"), CUBIC, stress[0], 2);
    EXPECT_NEAR(get(r, "normal_stress_max"), 150, 1e-6);
    EXPECT_WITHIN(degrees_between(job_field(&r, "normal"), job_field(&r, "normal_2")), 90, 0.05);
}

/* Under a formula the largest equivalent governs, here on the plane of least tension. */
TEST_ON_EACH_SET(ties, a_formula_picks_its_own_worst_plane) {
    const double stress[2][6] = {{200, 0, 0, 50}, {-200, 0, 0, 50}};
    job r = run_tensors(PERIODIC("formula") ",'formula':'3*DTAUMA-NORMAX'", CUBIC, stress[0], 2);
    EXPECT_NEAR(get(r, "equivalent"), 250, 1e-6);
}
