/* Life curves, read through one cycle of the uniaxial method. */
#include "tests/core/support/check.h"

SUITE(curves);

static job cycle_on(const char *curve, double amplitude) {
    about("%s at %.17g", curve, amplitude);
    return run_signal(UNIAXIAL, text("{" ELASTIC ",'stress_life':%s}", curve),
                      (double[]){amplitude, -amplitude}, 2);
}

static double life_on(const char *curve, double amplitude) {
    return get(cycle_on(curve, amplitude), "life");
}

#define TABLE(more) "{'type':'table','points':[[100,1e6],[200,1e4],[400,1e3]]" more "}"

TEST_ON_EACH_SET(curves, a_table_interpolates_and_extends_in_its_own_axes) {
    static const struct {
        const char *curve;
        double amplitude, life;
    } rows[] = {
        {TABLE(""), 100, 1e6},
        {TABLE(""), 99.9999999, INFINITY},
        {TABLE(""), 200, 1e4},
        {TABLE(""), 141.4213562373095, 1e5},
        {TABLE(""), 800, 100},
        {TABLE(",'below':'extend'"), 50, 1e8},
        {TABLE(",'interpolation':'semilog'"), 150, 1e5},
        {TABLE(",'interpolation':'semilog'"), 600, 100},
        {TABLE(",'interpolation':'semilog','below':'extend'"), 50, 1e7},
        {TABLE(",'interpolation':'linear'"), 300, 5500},
        {TABLE(",'interpolation':'linear'"), 410, 550},
        {TABLE(",'interpolation':'linear'"), 500, 1},
        {TABLE(",'interpolation':'linear','below':'extend'"), 50, 1495000},
        {"{'type':'table','points':[[400,1e3],[200,1e4],[100,1e6]]}", 141.4213562373095, 1e5},
        {"{'type':'table','points':[[0,1e6],[100,1e4]],'interpolation':'semilog'}", 50, 1e5},
        {"{'type':'table','points':[[0,1e6],[100,0]],'interpolation':'linear'}", 50, 5e5},
    };
    for (size_t i = 0; i < COUNT(rows); i++)
        EXPECT_NEAR(life_on(rows[i].curve, rows[i].amplitude), rows[i].life, 1e-12);
}

TEST_ON_EACH_SET(curves, a_long_table_equals_the_baseline_s_everywhere) {
    base_curve curve = steel_model(BASE_MATAKE, BASE_ONE_AXIS).curve;
    for (int i = 0; i < 150; i++) {
        double amplitude = i < 17 ? curve.amplitude[i] : 100 * pow(1.04, i - 17);
        EXPECT_NEAR(get(cycle_on(STEEL_CURVE, amplitude), "damage"),
                    base_cycle_damage(&curve, amplitude), 1e-11);
    }
}

Test(curves, the_ends_of_a_curve_raise_their_warnings) {
    job inside = cycle_on(TABLE(""), 400), above = cycle_on(TABLE(""), 401);
    job broken = cycle_on(CUBIC_CURVE, 2e4);
    EXPECT(!job_marked(&inside, "above_curve") && job_marked(&above, "above_curve"));
    EXPECT(!job_marked(&above, "static_failure") && job_marked(&broken, "static_failure"));
    EXPECT_EQUAL(get(broken, "life"), 1);
}

TEST_ON_EACH_SET(curves, a_polynomial_scales_with_the_modulus) {
    const char *curve = "{'type':'polynomial','coefficients':[55.81,-43.06,11.91,-1.16],"
                        "'reference_young':220000,'endurance':180}";
    for (int amplitude = 164; amplitude < 900; amplitude += 57) {
        double x = log10(1.1 * amplitude);
        EXPECT_NEAR(life_on(curve, amplitude),
                    pow(10, 55.81 - 43.06 * x + 11.91 * x * x - 1.16 * x * x * x), 1e-10);
    }
    EXPECT_EQUAL(life_on(curve, 163), INFINITY);
}

#define POWER_LAW(more) "{'type':'formula','amplitude':'4098.3*NBRUP**-0.2693'" more "}"
#define COFFIN_MANSON(more)                                                                        \
    "{'type':'coffin_manson','strength_coefficient':900,'strength_exponent':-0.095,"               \
    "'ductility_coefficient':0.26,'ductility_exponent':-0.47" more "}"

TEST_ON_EACH_SET(curves, implicit_curves_are_inverted) {
    for (int k = 0; k < 40; k++) {
        double life = 1.5 * pow(2.1, k), stress = 4098.3 * pow(life, -0.2693);
        double strain = 900.0 / 200000 * pow(2 * life, -0.095) + 0.26 * pow(2 * life, -0.47);
        EXPECT_NEAR(life_on(POWER_LAW(""), stress), life < 1e7 ? life : INFINITY, 1e-8);
        EXPECT_NEAR(life_on(POWER_LAW(",'endurance_cycles':null"), stress), life, 1e-8);
        EXPECT_NEAR(life_on(COFFIN_MANSON(""), strain), life, 1e-8);
        EXPECT_NEAR(life_on(COFFIN_MANSON(",'endurance_cycles':1e6"), strain),
                    life < 1e6 ? life : INFINITY, 1e-8);
    }
    EXPECT_EQUAL(life_on(POWER_LAW(""), 5000), 1);
    EXPECT_EQUAL(life_on(COFFIN_MANSON(""), 0.3), 1);
}

TEST_ON_EACH_SET(curves, a_formula_may_have_a_kink_or_an_asymptote) {
    const char *kinked = "{'type':'formula','amplitude':'max(1e4*NBRUP**(-1/3),1e3*NBRUP**-0.1)'}";
    const char *level =
        "{'type':'formula','amplitude':'200+3000/sqrt(NBRUP)','endurance_cycles':null}";
    for (int amplitude = 201; amplitude < 600; amplitude += 19) {
        EXPECT_NEAR(life_on(kinked, amplitude),
                    fmax(pow(1e4 / amplitude, 3), pow(1e3 / amplitude, 10)), 1e-8);
        EXPECT_NEAR(life_on(level, amplitude), pow(3000.0 / (amplitude - 200), 2), 1e-8);
    }
    EXPECT_EQUAL(life_on(level, 199), INFINITY);
}

#define SLOPES(more) "{'type':'slopes','amplitude':200,'cycles':1e5,'slope':3" more "}"

TEST_ON_EACH_SET(curves, slopes_bend_at_the_knee_and_stop_at_the_cut_off) {
    EXPECT_NEAR(life_on(SLOPES(""), 20), 1e8, 1e-12);
    EXPECT_NEAR(life_on(SLOPES(",'knee_cycles':8e5"), 100), 8e5, 1e-12);
    EXPECT_EQUAL(life_on(SLOPES(",'knee_cycles':8e5"), 99.99), INFINITY);
    EXPECT_NEAR(life_on(SLOPES(",'knee_cycles':8e5,'second_slope':4"), 400), 1e5 / 8, 1e-12);
    EXPECT_NEAR(life_on(SLOPES(",'knee_cycles':8e5,'second_slope':4"), 50), 8e5 * 16, 1e-12);
    const char *haibach = SLOPES(",'knee_cycles':8e5,'second_slope':'haibach','cutoff_cycles':3e7");
    EXPECT_NEAR(life_on(haibach, 50), 8e5 * 32, 1e-12);
    EXPECT_EQUAL(life_on(haibach, 48), INFINITY);
}

/* The ranges at 1e7 cycles are those of DNV-RP-C203, April 2016, as transcribed in the fatpack
 * project. They have four digits, and life goes as their fifth power. */
TEST_ON_EACH_SET(curves, each_dnv_curve_gives_its_tabulated_range) {
    static const struct {
        const char *category;
        double range;
    } rows[] = {{"B1", 106.97}, {"B2", 93.59}, {"C", 73.10},  {"C1", 65.50}, {"C2", 58.48},
                {"D", 52.63},   {"E", 46.78},  {"F", 41.52},  {"F1", 36.84}, {"F3", 32.75},
                {"G", 29.24},   {"W1", 26.32}, {"W2", 23.39}, {"W3", 21.05}};
    for (size_t i = 0; i < 2 * COUNT(rows); i++) {
        const char *curve = text("{'type':'standard','standard':'DNV-RP-C203','category':'%s',"
                                 "'environment':'%s'}",
                                 rows[i / 2].category, i % 2 ? "seawater_cp" : "air");
        double amplitude = rows[i / 2].range / 2, slope = i < 4 ? 4 : 3;
        double knee = i % 2 ? 1e6 : 1e7, at_knee = amplitude * pow(1e7 / knee, 0.2);
        EXPECT_NEAR(life_on(curve, amplitude), 1e7, 3e-3);
        EXPECT_NEAR(life_on(curve, amplitude / 2), 32e7, 3e-3);
        EXPECT_NEAR(life_on(curve, 2 * at_knee), knee / pow(2, slope), 3e-3);
    }
}

TEST_ON_EACH_SET(curves, each_eurocode_category_is_its_range_at_two_million_cycles) {
    static const int categories[] = {160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36};
    static const char *const units[] = {"MPa", "Pa", "ksi", "GPa", "kPa", "psi"};
    static const double pascals[] = {1e6, 1, 6894757.293168, 1e9, 1e3, 6894.757293168};
    for (size_t i = 0; i < COUNT(categories); i++) {
        const char *curve = text("{'type':'standard','standard':'EN 1993-1-9','category':%d,"
                                 "'stress_unit':'%s'}",
                                 categories[i], units[i % 6]);
        double amplitude = categories[i] / 2.0 * 1e6 / pascals[i % 6], knee = amplitude * cbrt(0.4);
        EXPECT_NEAR(life_on(curve, amplitude), 2e6, 1e-10);
        EXPECT_NEAR(life_on(curve, knee), 5e6, 1e-10);
        EXPECT_NEAR(life_on(curve, knee * pow(0.0501, 0.2)), 5e6 / 0.0501, 1e-10);
        EXPECT_EQUAL(life_on(curve, knee * pow(0.0499, 0.2)), INFINITY);
    }
}

Test(curves, a_bad_curve_is_refused_at_its_value) {
    static const char *const rows[][2] = {
        {"{'type':'table','points':[[100,1e6]]}", "/points"},
        {"{'type':'table','points':[[100,1e6],[200,1e5],[300,2e5]]}", "/points/2"},
        {"{'type':'table','points':[[100,1e6],[200,1e5],[150,1e4]]}", "/points/2"},
        {"{'type':'table','points':[[100,1e6],[100,1e5]]}", "/points/1"},
        {"{'type':'table','points':[[0,1e6],[100,1e5]]}", "/points/0"},
        {"{'type':'table','points':[[50,1e6],[100,0]],'interpolation':'semilog'}", "/points/1"},
        {"{'type':'table','points':[[100,1e6],[200]]}", "/points/1"},
        {"{'type':'basquin','a':1e-12,'beta':-3}", "/beta"},
        {"{'type':'basquin','a':0,'beta':3}", "/a"},
        {"{'type':'basquin','a':1e-12}", "/beta"},
        {"{'type':'basquin','a':1e-12,'beta':3,'below':'extend'}", "/below"},
        {"{'type':'wohler'}", "/type"},
        {SLOPES(",'second_slope':5"), "/second_slope"},
        {SLOPES(",'knee_cycles':1e4"), "/knee_cycles"},
        {"{'type':'standard','standard':'EN 1993-1-9','category':72}", "/category"},
        {"{'type':'standard','standard':'DNV-RP-C203','category':'W4'}", "/category"},
        {"{'type':'formula','amplitude':'100*NBRUP**0.1'}", "/amplitude"},
        {"{'type':'formula','amplitude':'200'}", "/amplitude"},
        {"{'type':'formula','amplitude':'100+(log10(NBRUP)-4)**2'}", "/amplitude"},
        {"{'type':'formula','amplitude':'sqrt(1000-NBRUP)'}", "/amplitude"},
        {"{'type':'polynomial','coefficients':[1,2,0,0],'reference_young':2e5,'endurance':100}",
         "/coefficients"},
        {"{'type':'coffin_manson','strength_coefficient':900,'strength_exponent':0.095,"
         "'ductility_coefficient':0.26,'ductility_exponent':-0.47}",
         "/strength_exponent"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        about("%s", rows[i][0]);
        ftg_error error = error_of(UNIAXIAL, text("{" ELASTIC ",'stress_life':%s}", rows[i][0]),
                                   scalar_history(2), stress_point((double[]){0, 1}));
        const char *place = text("/material/stress_life%s", rows[i][1]);
        error.pointer[strlen(place)] = '\0';
        expect_error(error, place, "");
    }
}
