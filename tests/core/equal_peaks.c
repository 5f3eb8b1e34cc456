/* Loads whose counted signal repeats exactly while what it carries drifts, as in a test under
 * strain control. Which of two equal instants a cycle has then decides its damage. */
#include "tests/core/support/check.h"

SUITE(equal_peaks);

#define DUCTILE                                                                                    \
    "{" ELASTIC ",'stress_life':" STEEL_CURVE ",'matake':{'a':0.3,'scale':1.5},"                   \
    "'fatemi_socie':{'a':0.002},'strain_life':{'type':'coffin_manson','strength_coefficient':900," \
    "'strength_exponent':-0.09,'ductility_coefficient':0.26,'ductility_exponent':-0.47}}"

enum { MOST = 12 };

/* The textbook search counts every plane in double precision, and so needs no screen. */
static void expect_no_less_than_textbook(const char *analysis, ftg_history history,
                                         ftg_point point) {
    job textbook = run_point(text("%s,'search':'textbook'", analysis), DUCTILE, history, point);
    EXPECT_BETWEEN(get(run_point(analysis, DUCTILE, history, point), "damage"),
                   0.95 * get(textbook, "damage"), INFINITY);
}

static double one_of_three_levels(uint64_t *state) {
    return floor(random_uniform(state, -1, 2));
}

TEST_ON_EACH_SET(equal_peaks, of_strain_under_a_drifting_stress) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        double stress[MOST][6] = {{0}}, strain[MOST][6] = {{0}};
        uint64_t state = seed;
        ftg_history history = tensor_history(4 + seed % 3);
        history.width[FTG_STRAIN] = 6;
        for (size_t i = 0; i < history.instants; i++) {
            strain[i][3] = 0.003 * one_of_three_levels(&state);
            stress[i][0] = 200 * one_of_three_levels(&state);
            stress[i][1] = 100 * one_of_three_levels(&state);
        }
        about("seed %d", (int)seed);
        expect_no_less_than_textbook(VARIABLE("fatemi_socie"), history,
                                     (ftg_point){{stress[0], strain[0]}, NULL});
    }
}

TEST_ON_EACH_SET(equal_peaks, of_shear_under_a_drifting_pressure) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        double stress[MOST][6] = {{0}};
        uint64_t state = seed;
        size_t instants = 4 + seed % (MOST - 3);
        for (size_t i = 0; i < instants; i++) {
            stress[i][0] = stress[i][1] = stress[i][2] = 300 * one_of_three_levels(&state);
            stress[i][3] = 150 * one_of_three_levels(&state);
        }
        about("seed %d", (int)seed);
        expect_no_less_than_textbook(VARIABLE("matake"), tensor_history(instants),
                                     stress_point(stress[0]));
    }
}

/* A run of equal values counts at its first instant, where there is no pressure yet. */
TEST_ON_EACH_SET(equal_peaks, a_pressure_that_comes_during_a_hold_is_not_counted) {
    static const char *const searches[] = {"standard", "thorough", "textbook"};
    const double stress[4][6] = {{0, 0, 0, 80}, {200, 200, 200, 80}, {0, 0, 0, -80}, {0}};
    for (size_t i = 0; i < COUNT(searches); i++) {
        about("%s", searches[i]);
        job r = run_tensors(text(VARIABLE("dang_van") ",'search':'%s'", searches[i]), STEEL,
                            stress[0], 4);
        EXPECT_NEAR(get(r, "equivalent_max"), 1.5 * 80, 2e-3);
    }
}
