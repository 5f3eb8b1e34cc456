/* A point's detail is for checking a result by hand, so it must lead from the load to that result.
 */
#include "tests/core/support/check.h"

SUITE(details);

enum { N = 70 };

static double item_at(const ftg_value *value, const char *path, size_t index) {
    return ftg_as_number(ftg_item(value_at(value, path), index));
}

static base_plane plane_at(const ftg_value *plane) {
    return base_plane_of((double[]){item_at(plane, "normal", 0), item_at(plane, "normal", 1),
                                    item_at(plane, "normal", 2)});
}

static void expect_path(const ftg_value *path, const base_plane *plane, const double *stress) {
    EXPECT_EQUAL(ftg_count(ftg_get(path, "u")), N);
    for (size_t t = 0; t < N; t++) {
        EXPECT_WITHIN(item_at(path, "u", t), base_weigh(plane->on_u, stress + 6 * t), 1e-9);
        EXPECT_WITHIN(item_at(path, "v", t), base_weigh(plane->on_v, stress + 6 * t), 1e-9);
        EXPECT_WITHIN(item_at(path, "normal", t), base_weigh(plane->on_normal, stress + 6 * t),
                      1e-9);
    }
}

static double highest_on_map(const ftg_value *detail) {
    const ftg_value *rows = value_at(detail, "plane_map/values");
    double highest = -INFINITY;
    for (size_t i = 0; i < ftg_count(rows); i++)
        for (size_t j = 0; j < ftg_count(ftg_item(rows, i)); j++)
            highest = fmax(highest, item_at(ftg_item(rows, i), "", j));
    return highest;
}

TEST_ON_EACH_SET(details, the_periodic_circle_holds_the_path) {
    double stress[N * 6];
    for (int seed = 0; seed < 4; seed++) {
        about("seed %d", seed);
        periodic_point(seed, N, stress);
        job r = run_tensors(PERIODIC("matake"), STEEL, stress, N);
        ftg_value *detail =
            explain_point(PERIODIC("matake"), STEEL, tensor_history(N), stress_point(stress));
        for (int k = 0; k < 2; k++) {
            const ftg_value *shown = ftg_item(ftg_get(detail, "planes"), k);
            base_plane plane = plane_at(shown);
            double reach = 0;
            for (size_t t = 0; t < N; t++)
                reach =
                    fmax(reach, hypot(item_at(shown, "path/u", t) - number_at(shown, "circle/u"),
                                      item_at(shown, "path/v", t) - number_at(shown, "circle/v")));
            expect_path(ftg_get(shown, "path"), &plane, stress);
            EXPECT_NEAR(number_at(shown, "circle/radius"), reach, 1e-9);
            EXPECT_NEAR(get(r, k ? "shear_amplitude_2" : "shear_amplitude"), reach, 1e-9);
            EXPECT_NEAR(get(r, k ? "equivalent_2" : "equivalent"),
                        1.5 * number_at(shown, "measure"), 1e-12);
        }
        EXPECT_BETWEEN(highest_on_map(detail) / get(r, "shear_amplitude"), 0.99, 1 + 1e-4);
        ftg_value_free(detail);
    }
}

/* Gives the event's damage, each cycle worked out again from the path. Counts include repeats. */
static double add_cycles(const ftg_value *event, bool on_planes) {
    const ftg_value *cycles = ftg_get(event, "cycles");
    double damage = 0;
    for (size_t i = 0; i < ftg_count(cycles); i++) {
        const ftg_value *cycle = ftg_item(cycles, i);
        size_t high = (size_t)item_at(cycle, "instants", 0),
               low = (size_t)item_at(cycle, "instants", 1);
        double range = item_at(event, "path/signal", high) - item_at(event, "path/signal", low);
        double opening =
            fmax(item_at(event, "path/normal", high), item_at(event, "path/normal", low));
        double equivalent = on_planes ? 1.5 * (range / 2 + 0.3 * fmax(opening, 0)) : range / 2;
        EXPECT_NEAR(number_at(cycle, "range"), range, 1e-12);
        EXPECT_NEAR(number_at(cycle, "equivalent"), equivalent, 1e-9);
        EXPECT_NEAR(number_at(cycle, "life"), 1 / cubic_damage(equivalent), 1e-8);
        EXPECT_NEAR(number_at(cycle, "damage"),
                    number_at(cycle, "count") * cubic_damage(equivalent), 1e-8);
        damage += number_at(cycle, "damage");
    }
    return damage;
}

TEST_ON_EACH_SET(details, the_cycles_of_each_event_add_up_to_the_damage) {
    static const char *const analyses[] = {
        UNIAXIAL, UNIAXIAL ",'residue':'half'", VARIABLE("matake"),
        VARIABLE("matake") ",'projection':'two_axes','residue':'half'"};
    double stress[2][N * 6];
    ftg_history events[] = {{.instants = N, .width = {6}, .name = "road", .repeats = 7},
                            {.instants = N, .width = {6}, .name = "track", .repeats = 2.5}};
    ftg_point points[] = {stress_point(stress[0]), stress_point(stress[1])};
    for (size_t a = 0; a < COUNT(analyses); a++) {
        about("%s", analyses[a]);
        variable_point(a, N, stress[0]);
        variable_point(a + 10, N, stress[1]);
        job j = open_events(analyses[a], CUBIC, events, 2);
        EXPECT_EQUAL(job_run(&j, points), FTG_OK);
        ftg_value *detail = ftg_explain(j.workspace, points, &j.error);
        double total = 0;
        for (size_t e = 0; e < 2; e++) {
            const ftg_value *event = ftg_item(ftg_get(detail, "events"), e);
            double damage = add_cycles(event, a >= 2);
            EXPECT_NEAR(number_at(event, "damage"), damage, 1e-9);
            EXPECT_NEAR(number_at(event, "share"), damage / get(j, "damage"), 1e-9);
            total += damage;
            base_plane plane = plane_at(value_at(detail, "planes/0"));
            if (a >= 2)
                expect_path(ftg_get(event, "path"), &plane, stress[e]);
        }
        EXPECT_NEAR(get(j, "damage"), total, 1e-9);
        if (a >= 2)
            EXPECT_BETWEEN(highest_on_map(detail) / total, 0.8, 1.05);
        ftg_value_free(detail);
        job_close(&j);
    }
}

Test(details, a_long_signal_is_cut_short_but_still_adds_up) {
    enum { LONG = 200000 };
    static double signal[LONG];
    noise(&(uint64_t){1}, LONG, signal);
    job r = run_signal(UNIAXIAL, CUBIC, signal, LONG);
    ftg_value *detail = explain_point(UNIAXIAL, CUBIC, scalar_history(LONG), stress_point(signal));
    const ftg_value *event = value_at(detail, "events/0"), *cycles = ftg_get(event, "cycles");
    const ftg_value *matrix = value_at(event, "rainflow_matrix/counts");
    double damage = number_at(event, "unlisted_cycles/damage"), binned = 0;
    for (size_t i = 0; i < ftg_count(cycles); i++)
        damage += number_at(ftg_item(cycles, i), "damage");
    for (size_t i = 0; i < ftg_count(matrix); i++)
        for (size_t k = 0; k < ftg_count(ftg_item(matrix, i)); k++)
            binned += item_at(ftg_item(matrix, i), "", k);
    EXPECT(ftg_as_flag(value_at(event, "path/thinned")));
    EXPECT_NEAR(damage, get(r, "damage"), 1e-9);
    EXPECT_EQUAL(ftg_count(cycles) + number_at(event, "unlisted_cycles/count"), get(r, "cycles"));
    EXPECT_EQUAL(binned, get(r, "cycles"));
    ftg_value_free(detail);
}

/* Bins are 10 wide, from 0. The cycles are 160 about 80, and 35 about 112.5. */
Test(details, the_rainflow_matrix_has_ranges_in_rows) {
    ftg_value *detail = explain_point(UNIAXIAL, CUBIC, scalar_history(4),
                                      stress_point((double[]){0, 160, 95, 130}));
    EXPECT_EQUAL(number_at(detail, "events/0/rainflow_matrix/counts/15/8"), 1);
    EXPECT_EQUAL(number_at(detail, "events/0/rainflow_matrix/counts/3/11"), 1);
    ftg_value_free(detail);
}

TEST_ON_EACH_SET(details, the_energy_rises_to_what_is_reported) {
    const char *material = energy_steel("'beta':3,'alpha':'0.5*S/Y'");
    double stress[12 * 6];
    periodic_point(1, 12, stress);
    job r = run_tensors(ENERGY ",'substeps':2", material, stress, 12);
    ftg_value *detail =
        explain_point(ENERGY ",'substeps':2", material, tensor_history(12), stress_point(stress));
    size_t steps = ftg_count(value_at(detail, "steps/energy"));
    EXPECT_EQUAL(steps, 24 * number_at(detail, "stepped_passes"));
    EXPECT_NEAR(item_at(detail, "steps/energy", 23), get(r, "energy_first"), 1e-6);
    EXPECT_NEAR(item_at(detail, "steps/damage", 23), get(r, "damage"), 1e-6);
    EXPECT_NEAR(item_at(detail, "steps/energy", steps - 1) -
                    item_at(detail, "steps/energy", steps - 25),
                get(r, "energy_steady"), 1e-6);
    for (size_t i = 0; i < steps; i++)
        EXPECT_NEAR(item_at(detail, "steps/scales/0/returned", i),
                    fmin(item_at(detail, "steps/scales/0/trial", i),
                         638 * number_at(detail, "steps/scales/0/rho")),
                    1e-12);
    size_t last = ftg_count(value_at(detail, "long_term/passes")) - 1;
    EXPECT_NEAR(item_at(detail, "long_term/passes", last), get(r, "life"), 1e-9);
    EXPECT_BETWEEN(item_at(detail, "long_term/damage", last - 1), 0.3, 1);
    ftg_value_free(detail);
}
