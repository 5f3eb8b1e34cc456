/* Damage that lies on a small island of planes, and loads that the search for a factor invents. */
#include "tests/core/support/check.h"

SUITE(searches);

#define WEAK                                                                                       \
    "{'matake':{'a':0.3,'scale':1.5},'stress_life':{'type':'table','points':[[100,1e7],[200,1e5]," \
    "[400,1e3]]}}"

static void expect_the_sweeps_damage(const char *options, const double *stress, size_t instants) {
    job standard = run_tensors(text(VARIABLE("matake") ",%s", options), WEAK, stress, instants);
    job thorough = run_tensors(text(VARIABLE("matake") ",%s,'search':'thorough'", options), WEAK,
                               stress, instants);
    EXPECT(get(thorough, "damage") > 0);
    EXPECT_NEAR(get(standard, "damage"), get(thorough, "damage"), 0.1);
}

TEST_ON_EACH_SET(searches, find_an_island_behind_a_gate) {
    const double stress[4][6] = {{70, 20, 100, -40, 50, -20},
                                 {-30, -30, 80, -70, 50, 90},
                                 {40, 80, 20, 50, -50, 80},
                                 {-40, 70, 30, 70, 100, 0}};
    expect_the_sweeps_damage("'gate':190", stress[0], 4);
}

TEST_ON_EACH_SET(searches, find_an_island_with_the_residue_discarded) {
    const double stress[5][6] = {{-110, -130, -140, 140, 70, 40},
                                 {100, -20, 100, -110, -120, -140},
                                 {10, 0, -140, 130, -20, -50},
                                 {-90, 110, 10, 130, 50, 40},
                                 {-40, -120, 40, -50, -30, 140}};
    expect_the_sweeps_damage("'residue':'discard'", stress[0], 5);
}

/* Only on a narrow island does a second cycle pass the gate. */
TEST_ON_EACH_SET(searches, a_high_gate_makes_the_search_look_closer) {
    enum { INSTANTS = 300 };
    double stress[INSTANTS][6] = {{0}};
    for (int i = 0; i < INSTANTS; i++) {
        stress[i][0] = 395 * sin(M_PI * i / 30);
        stress[i][3] = 172 * sin(M_PI * i / 15);
    }
    const char *gated = VARIABLE("matake") ",'gate':250";
    job thorough = run_tensors(text("%s,'search':'thorough'", gated), STEEL, stress[0], INSTANTS);
    EXPECT_NEAR(get(run_tensors(gated, STEEL, stress[0], INSTANTS), "damage"),
                get(thorough, "damage"), 0.02);
}

/* This alpha is over 1 past the yield limit, which the first trial loads exceed. */
TEST_ON_EACH_SET(searches, a_trial_load_may_overshoot_a_formula) {
    const char *material = energy_steel("'beta':4,'alpha':'1-0.5*S/(Y-S)'");
    const double light[] = {10, -10}, heavy[] = {700, -700};
    double target = get(run_signal(ENERGY, material, heavy, 2), "life");
    EXPECT_NEAR(get(run_signal(text(ENERGY ",'target_life':%.17g", target), material, light, 2),
                    "load_factor"),
                70, 2e-3);
    expect_error(
        error_of(ENERGY ",'target_life':1e-3", material, scalar_history(2), stress_point(light)),
        "/material/energy/alpha", "on the way to the target life");
}

TEST_ON_EACH_SET(searches, an_unreachable_target_says_on_which_side) {
    const char *analysis = UNIAXIAL ",'mean_stress':'goodman','target_life':1e6";
    const double channels[3][2] = {{1, -1}}, units[3][6] = {{100}}, none[3][6] = {{0}},
                 broken[6] = {1000};
    ftg_history history = superposed_history(2, channels[0]);
    job failing = run_point(analysis, CUBIC, history, (ftg_point){{units[0]}, broken});
    job unloaded = run_point(analysis, CUBIC, history, stress_point(none[0]));
    EXPECT(job_marked(&failing, "target_unreachable") && job_marked(&failing, "fails_at_any_load"));
    EXPECT(job_marked(&unloaded, "target_unreachable") &&
           !job_marked(&unloaded, "fails_at_any_load"));
}
