/* Neuber's rule, against the local stress and strain followed here branch by branch. */
#include "tests/core/support/check.h"

SUITE(notch);

static const double YOUNG = 200000, KT = 2.5;
#define NOTCHED UNIAXIAL ",'notch':{'kt':2.5,'rule':'neuber'}"
#define MATERIAL                                                                                   \
    "{" ELASTIC ",'ultimate_strength':900,'stress_life':" CUBIC_CURVE ","                          \
    "'cyclic_curve':{'strength_coefficient':1000,'hardening_exponent':0.15},"                      \
    "'strain_life':{'type':'coffin_manson','strength_coefficient':900,'strength_exponent':-0.095," \
    "'ductility_coefficient':0.26,'ductility_exponent':-0.47}}"

static double cyclic_strain(double stress) {
    return stress / YOUNG + pow(stress / 1000, 1 / 0.15);
}

/* On first loading. Masing's branches are twice this curve. */
static double local_stress(double nominal) {
    double low = 0, high = KT * fabs(nominal), product = high * high / YOUNG;
    for (int round = 0; round < 100; round++) {
        double middle = (low + high) / 2;
        *(middle * cyclic_strain(middle) < product ? &low : &high) = middle;
    }
    return copysign(low, nominal);
}

static double branch(double from, double to) {
    return 2 * local_stress((to - from) / 2);
}

typedef enum { NONE, MORROW, SMITH_WATSON_TOPPER } rule;

static double loop_damage(rule mean_stress, double one_tip, double other_tip) {
    double stress = fabs(one_tip - other_tip) / 2, mean = (one_tip + other_tip) / 2;
    double strength = 900 - (mean_stress == MORROW ? fmax(mean, 0) : 0), low = 0, high = 200;
    for (int round = 0; round < 100; round++) {
        double middle = (low + high) / 2, reversals = 2 * exp(middle);
        double allowed = strength / YOUNG * pow(reversals, -0.095) + 0.26 * pow(reversals, -0.47);
        if (mean_stress == SMITH_WATSON_TOPPER)
            allowed *= 900 * pow(reversals, -0.095) / fmax(mean + stress, 1e-30);
        *(allowed > cyclic_strain(stress) ? &low : &high) = middle;
    }
    return exp(-low);
}

static double damage_of(rule mean_stress, const char *more, const double *signal, size_t samples) {
    static const char *const names[] = {"none", "morrow", "smith_watson_topper"};
    about("%s", names[mean_stress]);
    const char *analysis =
        text(NOTCHED ",'law':'strain_life','mean_stress':'%s'%s", names[mean_stress], more);
    return get(run_signal(analysis, MATERIAL, signal, samples), "damage");
}

/* The loop from -50 to 150 closes on the way down from 300. The path then goes on to -200 along the
 * branch from 300, as if that loop had never been; a second small loop hangs from the way back. */
TEST_ON_EACH_SET(notch, a_loop_closes_inside_a_larger_one) {
    const double nominal[] = {300, -50, 150, -200, 220, 40};
    double top = local_stress(300), bottom = top + branch(300, -200);
    double dip = top + branch(300, -50), rise = bottom + branch(-200, 220);
    for (rule r = NONE; r <= SMITH_WATSON_TOPPER; r++) {
        double want = loop_damage(r, top, bottom) + loop_damage(r, dip, dip + branch(-50, 150)) +
                      loop_damage(r, rise, rise + branch(220, 40));
        for (size_t shift = 0; shift < COUNT(nominal); shift++) {
            double shifted[COUNT(nominal)];
            for (size_t t = 0; t < COUNT(nominal); t++)
                shifted[t] = nominal[(t + shift) % COUNT(nominal)];
            EXPECT_NEAR(damage_of(r, "", shifted, COUNT(nominal)), want, 1e-7);
        }
    }
}

/* The compression yields the notch, and leaves a tension under the small loop. */
TEST_ON_EACH_SET(notch, the_largest_load_sets_the_residual_stress) {
    double bottom = local_stress(-400), top = bottom + branch(-400, 50);
    double rise = bottom + branch(-400, 0);
    EXPECT(rise > 100);
    for (rule r = NONE; r <= SMITH_WATSON_TOPPER; r++)
        EXPECT_NEAR(damage_of(r, "", (double[]){50, -400, 0, -250}, 4),
                    loop_damage(r, top, bottom) + loop_damage(r, rise, rise + branch(0, -250)),
                    1e-7);
}

/* Played once, each new extreme lies on the first-loading curve again. */
TEST_ON_EACH_SET(notch, a_growing_load_returns_to_the_cyclic_curve) {
    ftg_value *detail = explain_point(NOTCHED ",'residue':'discard'", MATERIAL, scalar_history(6),
                                      stress_point((double[]){0, 200, -300, 100, 20, 350}));
    double rise = local_stress(-300) + branch(-300, 100), swing = branch(100, 20);
    EXPECT_EQUAL(ftg_count(value_at(detail, "events/0/cycles")), 1);
    EXPECT_NEAR(number_at(detail, "events/0/cycles/0/notch_mean_stress"), rise + swing / 2, 1e-9);
    EXPECT_NEAR(number_at(detail, "events/0/cycles/0/notch_strain_amplitude"),
                cyclic_strain(-swing / 2), 1e-9);
    ftg_value_free(detail);
}

TEST_ON_EACH_SET(notch, a_stress_life_curve_takes_the_local_stress) {
    double top = local_stress(300), amplitude = -branch(300, 0) / 2;
    job r = run_signal(NOTCHED ",'mean_stress':'goodman'", MATERIAL, (double[]){0, 300}, 2);
    EXPECT_NEAR(get(r, "damage"), cubic_damage(amplitude / (1 - (top - amplitude) / 900)), 1e-9);
}
