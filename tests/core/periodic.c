/* The periodic method and the stress range: against the oracle, and under what must not matter. */
#include "tests/core/support/check.h"

SUITE(periodic);

enum { N = 24 };

Test(periodic, agrees_with_the_sweep) {
    static const size_t lengths[] = {3, 4, 5, 7, 15, 16, 17, 33, 64};
    base_model model = steel_model(BASE_MATAKE, BASE_ONE_AXIS);
    double stress[64 * 6];
    for (uint64_t seed = 0; seed < 2 * COUNT(lengths); seed++) {
        size_t n = lengths[seed % COUNT(lengths)];
        (seed % 2 ? periodic_point : variable_point)(seed, n, stress);
        base_work work = base_work_new(n);
        double want = base_periodic(&model, &work, stress, BASE_SWEEP).shear_amplitude;
        about("seed %d", (int)seed);
        EACH_SET {
            job r = run_tensors(PERIODIC("matake") ",'tie_tolerance':1e-9", STEEL, stress, n);
            EXPECT_NEAR(get(r, "shear_amplitude"), want, 1e-6);
        }
        if (seed < COUNT(lengths)) {
            job r = run_tensors(PERIODIC("matake") ",'search':'thorough','tie_tolerance':1e-9",
                                STEEL, stress, n);
            EXPECT_NEAR(get(r, "shear_amplitude"), want, 1e-6);
        }
        base_work_free(&work);
    }
}

/* The conjugate planes of a pair tie, so the two programs need only agree on the amplitude. */
TEST_ON_EACH_SET(periodic, textbook_search_is_the_baseline_s) {
    base_model model = steel_model(BASE_MATAKE, BASE_ONE_AXIS);
    base_work work = base_work_new(N);
    double stress[N * 6];
    for (int seed = 0; seed < 30; seed++) {
        about("seed %d", seed);
        periodic_point(seed, N, stress);
        job r = run_tensors(PERIODIC("matake") ",'search':'textbook'", STEEL, stress, N);
        EXPECT_NEAR(fmax(get(r, "shear_amplitude"), get(r, "shear_amplitude_2")),
                    base_periodic(&model, &work, stress, BASE_TEXTBOOK).shear_amplitude, 1e-6);
    }
    base_work_free(&work);
}

static void expect_values_of_plane(job r, const char *suffix, const double *stress, size_t n,
                                   bool dang_van) {
    const double *normal = job_field(&r, text("normal%s", suffix));
    base_plane plane = base_plane_of(normal);
    double path[N][2], most = -INFINITY, most_strain = -INFINITY, most_pressure = 0;
    double mean = 0, mean_strain = 0;
    for (size_t t = 0; t < n; t++) {
        tensor s = tensor_at(stress, t);
        path[t][0] = base_weigh(plane.on_u, s.c);
        path[t][1] = base_weigh(plane.on_v, s.c);
        most = fmax(most, along(s, normal));
        most_strain = fmax(most_strain, along(hooke(s), normal));
        most_pressure = fmax(most_pressure, pressure(s));
        mean += along(s, normal) / n;
        mean_strain += along(hooke(s), normal) / n;
    }
    double amplitude = smallest_ball(path[0], n, 2);
    double equivalent = 1.5 * (1.2 * amplitude + 0.3 * (dang_van ? most_pressure : fmax(most, 0)));
    EXPECT_NEAR(hypot(hypot(normal[0], normal[1]), normal[2]), 1, 1e-14);
    EXPECT(fmax(fmax(normal[0], normal[1]), normal[2]) >=
           -fmin(fmin(normal[0], normal[1]), normal[2]));
    EXPECT_NEAR(get(r, text("shear_amplitude%s", suffix)), amplitude, 1e-10);
    EXPECT_WITHIN(get(r, text("normal_stress_max%s", suffix)), most, 1e-9);
    EXPECT_WITHIN(get(r, text("normal_stress_mean%s", suffix)), mean, 1e-9);
    EXPECT_WITHIN(get(r, text("normal_strain_max%s", suffix)), most_strain, 1e-14);
    EXPECT_WITHIN(get(r, text("normal_strain_mean%s", suffix)), mean_strain, 1e-14);
    EXPECT_NEAR(get(r, text("equivalent%s", suffix)), equivalent, 1e-10);
    EXPECT_NEAR(get(r, text("damage%s", suffix)), cubic_damage(equivalent), 1e-9);
    EXPECT_NEAR(get(r, text("life%s", suffix)), 1 / cubic_damage(equivalent), 1e-9);
}

TEST_ON_EACH_SET(periodic, reports_the_brute_force_circle_on_its_own_planes) {
    double stress[12 * 6];
    for (uint64_t seed = 0; seed < 60; seed++) {
        about("seed %d", (int)seed);
        size_t n = 2 + seed % 11;
        for (uint64_t t = 0, state = seed; t < n; t++)
            random_tensor(&state, stress + 6 * t);
        scale_all(300, stress, 6 * n);
        job r = run_tensors(seed % 2 ? PERIODIC("dang_van") ",'prehardening':1.2"
                                     : PERIODIC("matake") ",'prehardening':1.2",
                            CUBIC, stress, n);
        expect_values_of_plane(r, "", stress, n, seed % 2);
        expect_values_of_plane(r, "_2", stress, n, seed % 2);
        EXPECT_BETWEEN(degrees_between(job_field(&r, "normal"), job_field(&r, "normal_2")),
                       30 - 1e-6, 90);
    }
}

static void expect_same(job got, job want, double unit) {
    EXPECT_NEAR(get(got, "shear_amplitude") / unit, get(want, "shear_amplitude"), 1e-7);
    EXPECT_NEAR(get(got, "equivalent") / unit, get(want, "equivalent"), 1e-4);
}

/* A mean stress, so that conjugate planes differ. */
static void loaded_point(uint64_t seed, double *stress) {
    double mean[6];
    periodic_point(seed, N, stress);
    random_tensor(&seed, mean);
    for (size_t i = 0; i < N * 6; i++)
        stress[i] += 150 * mean[i % 6];
}

TEST_ON_EACH_SET(periodic, the_frame_changes_nothing) {
    double stress[N * 6];
    for (int seed = 0; seed < 150; seed++) {
        about("seed %d", seed);
        loaded_point(seed, stress);
        job before = run_tensors(PERIODIC("matake"), CUBIC, stress, N);
        turn_frame(seed, stress, N);
        expect_same(run_tensors(PERIODIC("matake"), CUBIC, stress, N), before, 1);
    }
}

TEST_ON_EACH_SET(periodic, the_units_change_nothing) {
    static const double units[] = {1e-30, 1e-6, 1e6, 1e30};
    double stress[N * 6];
    for (int seed = 0; seed < 60; seed++) {
        double unit = units[seed % COUNT(units)];
        about("seed %d in units of %g", seed, unit);
        loaded_point(seed, stress);
        job before = run_tensors(PERIODIC("matake"), CUBIC, stress, N);
        scale_all(unit, stress, N * 6);
        job after = run_tensors(PERIODIC("matake"),
                                text("{'matake':{'a':0.3,'scale':1.5},'stress_life':"
                                     "{'type':'basquin','a':%.17g,'beta':3}}",
                                     1e-12 / pow(unit, 3)),
                                stress, N);
        expect_same(after, before, unit);
        EXPECT_NEAR(get(after, "life"), get(before, "life"), 3e-4);
    }
}

TEST_ON_EACH_SET(periodic, shifting_reversing_or_repeating_the_cycle_changes_nothing) {
    double stress[N * 6], other[2 * N * 6];
    for (int seed = 0; seed < 90; seed++) {
        about("seed %d", seed);
        loaded_point(seed, stress);
        size_t n = seed % 3 == 2 ? 2 * N : N;
        for (size_t t = 0; t < n; t++)
            memcpy(other + 6 * t, stress + 6 * ((seed % 3 == 1 ? N - 1 - t : t + seed) % N),
                   6 * sizeof *other);
        expect_same(run_tensors(PERIODIC("matake"), CUBIC, other, n),
                    run_tensors(PERIODIC("matake"), CUBIC, stress, N), 1);
    }
}

TEST_ON_EACH_SET(periodic, a_huge_mean_does_not_blur_the_amplitude) {
    double stress[N * 6], mean[6];
    for (uint64_t seed = 0; seed < 40; seed++) {
        about("seed %d", (int)seed);
        periodic_point(seed, N, stress);
        const char *analysis = PERIODIC("matake") ",'tie_tolerance':1e-9";
        double want = get(run_tensors(analysis, CUBIC, stress, N), "shear_amplitude");
        random_tensor(&(uint64_t){seed + 99}, mean);
        for (size_t i = 0; i < N * 6; i++)
            stress[i] += 1e9 * mean[i % 6];
        EXPECT_NEAR(get(run_tensors(analysis, CUBIC, stress, N), "shear_amplitude"), want, 1e-6);
    }
}

TEST_ON_EACH_SET(periodic, a_steady_load_does_no_damage) {
    static const char *const criteria[] = {"matake", "dang_van", "findley", "crossland",
                                           "papadopoulos"};
    const double stress[3][6] = {{900, 10, 0, 50}, {900, 10, 0, 50}, {900, 10, 0, 50}};
    for (size_t i = 0; i < COUNT(criteria); i++) {
        about("%s", criteria[i]);
        job r = run_tensors(text(PERIODIC("%s"), criteria[i]),
                            "{'endurance_limits':{'tension':300,'torsion':200},"
                            "'stress_life':" CUBIC_CURVE "}",
                            stress[0], 3);
        EXPECT_EQUAL(get(r, "damage"), 0);
        EXPECT_EQUAL(get(r, "life"), INFINITY);
    }
}

TEST_ON_EACH_SET(periodic, fields_follow_the_constants_that_are_given) {
    const double stress[2][6] = {{200}, {-200}};
    job bare = run_tensors(PERIODIC("matake"), "{'matake':{'a':0.5}}", stress[0], 2);
    EXPECT_NEAR(get(bare, "equivalent"), 150, 1e-12);
    EXPECT(!job_field(&bare, "life") && !job_field(&bare, "safety_factor"));
    EXPECT(!job_field(&bare, "normal_strain_max"));
    job limited =
        run_tensors(PERIODIC("matake"), "{'matake':{'a':0.5,'b':300,'scale':7}}", stress[0], 2);
    EXPECT_NEAR(get(limited, "safety_factor"), 2, 1e-12);
}

TEST_ON_EACH_SET(periodic, stress_range_is_the_largest_over_all_pairs) {
    double stress[40 * 6];
    for (int seed = 0; seed < 20; seed++) {
        about("seed %d", seed);
        size_t n = 2 + 2 * seed;
        variable_point(seed, n, stress);
        double most_von_mises = 0, most_tresca = 0;
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < i; j++) {
                tensor difference = combine(1, tensor_at(stress, i), -1, tensor_at(stress, j));
                most_von_mises = fmax(most_von_mises, von_mises(difference));
                if (von_mises(difference) * 1.2 > most_tresca)
                    most_tresca = fmax(most_tresca, tresca(difference));
            }
        job r = run_tensors("'method':'stress_range'", NULL, stress, n);
        EXPECT_NEAR(get(r, "von_mises_range"), most_von_mises, 1e-10);
        EXPECT_NEAR(get(r, "tresca_range"), most_tresca, 1e-10);
    }
}
