/* The energy model: its closed form, the baseline's loop, and damage stepped by brute force. */
#include "tests/core/support/check.h"

SUITE(energy);

enum { N = 16 };
static const double COMPLIANCE = (200000 - 600) * 1.3 / (200000 * (200000 + 600 * 0.3));
#define PLAIN "'beta':3,'alpha':0.5"
#define RISING_ALPHA "'beta':3,'alpha':'1-0.5*S/(Y-S)'"

static job run_sine(const char *options, const char *constants, double amplitude) {
    double signal[N];
    for (size_t t = 0; t < N; t++)
        signal[t] = amplitude * sin(2 * M_PI * (t + 1) / N);
    return run_signal(text(ENERGY "%s", options), energy_steel(constants), signal, N);
}

static double closed_form(double beta, double amplitude) {
    double norm = amplitude * sqrt(2.0 / 3);
    return 4 * COMPLIANCE * (beta - 1) / (beta * (beta + 1)) * pow(norm, beta + 1) /
           pow(638, beta - 1);
}

TEST_ON_EACH_SET(energy, meets_the_closed_form) {
    static const double betas[] = {1.1, 1.2, 1.5, 2, 3, 8.716, 14, 20};
    for (size_t i = 0; i < COUNT(betas); i++)
        for (int percent = 5; percent <= 95; percent += 15) {
            about("beta %g at %d %% of yield", betas[i], percent);
            double amplitude = 6.38 * percent / sqrt(2.0 / 3);
            job r = run_sine("", text("'beta':%g,'alpha':0.5", betas[i]), amplitude);
            EXPECT_NEAR(get(r, "energy_steady"), closed_form(betas[i], amplitude), 1e-4);
            EXPECT_NEAR(get(r, "life"), 3e5 / 2.5 / closed_form(betas[i], amplitude), 1e-4);
        }
}

Test(energy, equals_the_scalar_loop_step_for_step) {
    double stress[40 * 6];
    for (int seed = 0; seed < 18; seed++) {
        about("seed %d", seed);
        size_t n = 5 + 2 * seed, substeps = 1 + seed % 4;
        (seed % 2 ? periodic_point : variable_point)(seed, n, stress);
        base_energy_model model = energy_steel_model(2 + seed % 7);
        model.pressure_sensitivity = seed % 3 * 0.25;
        base_energy_result want = base_energy(&model, stress, n, substeps);
        EACH_SET {
            job r = run_tensors(text(ENERGY ",'substeps':%zu", substeps),
                                energy_steel(text("'beta':%g,'alpha':0.5,'pressure_sensitivity':%g",
                                                  model.beta, model.pressure_sensitivity)),
                                stress, n);
            EXPECT_NEAR(get(r, "energy_steady"), want.steady, 2e-3);
            EXPECT_NEAR(get(r, "life"), want.life, 2e-3);
        }
    }
}

/* Few instants, sharp corners and both shallow and steep spectra of scales. */
Test(energy, default_substeps_are_within_two_percent) {
    double stress[12 * 6];
    for (uint64_t seed = 0; seed < 18; seed++) {
        about("seed %d", (int)seed);
        size_t n = 2 + seed % 9;
        for (uint64_t t = 0, state = seed; t < n; t++)
            random_tensor(&state, stress + 6 * t);
        scale_all(400, stress, 6 * n);
        base_energy_model model = energy_steel_model((double[]){1.1, 3, 8.716, 20}[seed % 4]);
        model.pressure_sensitivity = seed % 3 * 0.3;
        base_energy_result want = base_energy(&model, stress, n, 1000);
        const char *constants = text("'beta':%g,'alpha':0.5,'pressure_sensitivity':%g", model.beta,
                                     model.pressure_sensitivity);
        EACH_SET EXPECT_NEAR(
            get(run_tensors(ENERGY, energy_steel(constants), stress, n), "energy_steady"),
            want.steady, 0.02);
    }
}

/* Half the life at one level, then the rest at the other. */
static double miner_sum(const char *constants, double first, double second) {
    double half = floor(get(run_sine("", constants, first), "life") / 2);
    double damage = get(run_sine(text(",'repeats':%.17g", half), constants, first), "damage");
    double rest = get(run_sine(text(",'initial_damage':%.17g", damage), constants, second), "life");
    return 0.5 + rest / get(run_sine("", constants, second), "life");
}

TEST_ON_EACH_SET(energy, order_matters_only_where_alpha_follows_the_stress) {
    EXPECT_WITHIN(miner_sum(PLAIN, 500, 250), 1, 1e-4);
    EXPECT_WITHIN(miner_sum(PLAIN, 250, 500), 1, 1e-4);
    EXPECT_WITHIN(miner_sum(RISING_ALPHA, 500, 250), 0.68, 0.02);
    EXPECT_WITHIN(miner_sum(RISING_ALPHA, 250, 500), 1.43, 0.02);
    EXPECT_WITHIN(miner_sum("'beta':3,'alpha':'1-(1-S/Y)**0.5'", 500, 250), 1.05, 0.02);
}

TEST_ON_EACH_SET(energy, damage_follows_the_integral_of_its_law) {
    static const double alphas[] = {-2, 0, 0.5, 0.9};
    for (size_t i = 0; i < 2 * COUNT(alphas); i++) {
        double alpha = alphas[i / 2], life = 3e5 / (2 * (1 - alpha) * 5) / closed_form(3, 400);
        const char *constants = text(i % 2 ? "'beta':3,'defects':2,'alpha':'%g+0*S'"
                                           : "'beta':3,'defects':2,'alpha':%g",
                                     alpha);
        about("%s", constants);
        double repeats = floor(0.7 * life), z = pow(repeats / life, 1 / (1 - alpha));
        job r = run_sine(text(",'repeats':%.17g", repeats), constants, 400);
        EXPECT_NEAR(get(r, "life"), life, 1e-3);
        EXPECT_NEAR(get(r, "damage"), 1 - pow(1 - z, 0.2), 5e-3);
        EXPECT_EQUAL(get(run_sine(text(",'repeats':%.17g", 2 * repeats), constants, 400), "damage"),
                     1);
    }
}

/* On the first rise to S the energy is a quarter of a cycle's, and grows as S to the beta + 1. */
TEST_ON_EACH_SET(energy, failure_in_the_first_pass_has_its_instant) {
    double signal[101], time[101];
    for (int t = 0; t <= 100; t++) {
        signal[t] = 5 * t;
        time[t] = 0.1 * t;
    }
    ftg_history history = scalar_history(101);
    history.time = time;
    const char *material =
        text("{" ELASTIC ",'yield_strength':638,'energy':{'hardening':600,'gamma':4,"
             "'failure_energy':%.17g," PLAIN "}}",
             2.5 * closed_form(3, 312) / 4);
    job r = run_point(ENERGY, material, history, stress_point(signal));
    EXPECT_NEAR(get(r, "time_to_failure"), 6.24, 2e-3);
    EXPECT_BETWEEN(get(r, "life"), 0.6, 0.65);
    EXPECT_EQUAL(get(r, "damage"), 1);
}

/* A steady pressure makes Y a constant of its own. */
TEST_ON_EACH_SET(energy, mean_stress_terms_lower_the_yield_limit) {
    const double stress[2][6] = {{100, 100, 100, 200}, {100, 100, 100, -200}};
    double plain = closed_form(3, 200 * sqrt(3)), limit = (638 - 0.5 * 100) * (1 - 300.0 / 1200);
    job r =
        run_tensors(ENERGY, energy_steel(PLAIN ",'pressure_sensitivity':0.5,'chaboche_mean':true"),
                    stress[0], 2);
    EXPECT_NEAR(get(r, "energy_steady"), plain * pow(638 / limit, 2), 1e-3);
}

TEST_ON_EACH_SET(energy, the_units_and_the_frame_change_nothing) {
    double stress[N * 6];
    for (int seed = 0; seed < 8; seed++) {
        double unit = (double[]){1e-30, 1e-6, 1e6, 1e30}[seed % 4];
        about("seed %d in units of %g", seed, unit);
        periodic_point(seed, N, stress);
        double before =
            get(run_tensors(ENERGY, energy_steel("'beta':14,'alpha':0.5"), stress, N), "life");
        turn_frame(seed, stress, N);
        scale_all(unit, stress, N * 6);
        const char *material =
            text("{'elastic':{'young':%g,'poisson':0.3},'yield_strength':%g,'energy':"
                 "{'hardening':%g,'gamma':4,'failure_energy':%g,'beta':14,'alpha':0.5}}",
                 2e5 * unit, 638 * unit, 600 * unit, 3e5 * unit);
        EXPECT_NEAR(get(run_tensors(ENERGY, material, stress, N), "life"), before, 1e-3);
    }
}

TEST_ON_EACH_SET(energy, extreme_loads_have_a_result_and_a_warning) {
    job still = run_signal(ENERGY, energy_steel(PLAIN), (double[]){300, 300, 300}, 3);
    EXPECT_EQUAL(get(still, "life"), INFINITY);
    EXPECT_EQUAL(get(still, "damage"), 0);
    job yielding = run_sine("", PLAIN, 800), elastic = run_sine("", PLAIN, 780);
    EXPECT(job_marked(&yielding, "macroscopic_yield") &&
           !job_marked(&elastic, "macroscopic_yield"));
    job broken = run_sine("", PLAIN ",'pressure_sensitivity':4", 500);
    EXPECT(job_marked(&broken, "static_failure"));
    EXPECT_BETWEEN(get(broken, "life"), 0, 1);
}

Test(energy, memory_does_not_grow_with_substeps_or_passes) {
    ftg_history history = tensor_history(100);
    job few = open_events(ENERGY ",'substeps':1", energy_steel(RISING_ALPHA), &history, 1);
    job many = open_events(ENERGY ",'substeps':1000,'repeats':1e9", energy_steel(RISING_ALPHA),
                           &history, 1);
    EXPECT_EQUAL(ftg_plan_workspace_bytes(many.plan), ftg_plan_workspace_bytes(few.plan));
    job_close(&few);
    job_close(&many);
}

static ftg_error energy_error(const char *material) {
    about("%s", material);
    return error_of(ENERGY, material, scalar_history(4), stress_point((double[]){0, 100, 500, 0}));
}

TEST_ON_EACH_SET(energy, bad_constants_are_refused_and_a_bad_alpha_names_its_instant) {
    expect_error(energy_error(energy_steel("'beta':1,'alpha':0.5")), "/material/energy/beta", "");
    expect_error(energy_error(energy_steel("'beta':3,'alpha':1")), "/material/energy/alpha", "");
    expect_error(energy_error("{" ELASTIC
                              ",'yield_strength':638,'energy':{'hardening':2e5,'gamma':4,"
                              "'failure_energy':1," PLAIN "}}"),
                 "/material/energy/hardening", "");
    expect_error(energy_error(energy_steel("'beta':3,'alpha':'SIGEQ/400'")), NULL, "instant");
    expect_error(energy_error(energy_steel("'beta':3,'alpha':'sqrt(1-SIGEQ/400)'")), NULL,
                 "instant");
}
