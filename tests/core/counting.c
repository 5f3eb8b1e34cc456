/* Cycle counting, seen through the uniaxial method, against a counter that restarts every time. */
#include "tests/core/support/check.h"

SUITE(counting);

static const char *const RESIDUES[] = {"repeat", "half", "discard"};

/* Goodman's rule makes the damage depend on each cycle's mean as well as on its range. */
static void expect_naive_count(const double *signal, size_t samples, const char *residue,
                               double gate) {
    naive_cycle *cycles = base_allocate(samples + 1, sizeof *cycles);
    size_t found = naive_rainflow(signal, samples, residue, cycles);
    double count = 0, damage = 0, largest = 0;
    for (const naive_cycle *c = cycles; c < cycles + found; c++) {
        double amplitude = fabs(c->to - c->from) / 2, mean = fmax((c->to + c->from) / 2, 0);
        if (2 * amplitude <= gate)
            continue;
        count += c->count;
        damage += c->count * cubic_damage(amplitude / (1 - mean / 900));
        largest = fmax(largest, amplitude);
    }
    free(cycles);
    const char *analysis = text(UNIAXIAL ",'residue':'%s','gate':%g", residue, gate);
    EACH_SET {
        job r = run_signal(text("%s,'mean_stress':'goodman'", analysis), CUBIC, signal, samples);
        EXPECT_EQUAL(get(r, "cycles"), count);
        EXPECT_NEAR(get(r, "damage"), damage, 1e-9);
        EXPECT_NEAR(get(run_signal(analysis, CUBIC, signal, samples), "amplitude_max"), largest,
                    1e-12);
    }
}

/* Few levels make many ties and plateaus. The lengths cross every vector width. */
Test(counting, rainflow_equals_a_naive_counter_ties_included) {
    double signal[700];
    for (uint64_t seed = 0; seed < 231; seed++) {
        size_t samples = seed < 210 ? 2 + seed * 2 / 3 : 700 - seed % 30;
        uint64_t state = seed;
        double levels = floor(random_uniform(&state, 2, 9));
        for (size_t i = 0; i < samples; i++)
            signal[i] = 100 * floor(random_uniform(&state, 0, levels)) - 200;
        about("seed %d", (int)seed);
        expect_naive_count(signal, samples, RESIDUES[seed % 3], seed % 7 ? 0 : 100);
    }
}

Test(counting, rainflow_equals_a_naive_counter_on_long_signals) {
    static double signal[20000];
    for (uint64_t seed = 0; seed < 12; seed++) {
        size_t samples = seed < 3 ? COUNT(signal) : 2001 + seed;
        noise(&(uint64_t){seed}, samples, signal);
        if (seed >= 3)
            decaying_oscillation(samples, signal);
        for (size_t i = 0; seed >= 6 && i < samples / 2; i++)
            signal[i] = seed < 9 ? signal[samples - 1 - i] : signal[i] * sin(0.01 * i);
        about("seed %d", (int)seed);
        expect_naive_count(signal, samples, RESIDUES[seed % 3], 0);
    }
}

/* Steps that single precision cannot see, and steps that are round-off. */
TEST_ON_EACH_SET(counting, only_round_off_is_no_cycle) {
    double signal[41];
    for (int small = 0; small < 2; small++) {
        for (size_t i = 0; i < 40; i++)
            signal[i] = 500 + (i % 2) * (small ? 4e-7 : 6e-7);
        signal[40] = 0;
        EXPECT_EQUAL(get(run_signal(UNIAXIAL, CUBIC, signal, 41), "cycles"), small ? 1 : 20);
    }
}

TEST_ON_EACH_SET(counting, a_history_played_twice_does_twice_the_damage) {
    enum { N = 333 };
    double signal[2 * N];
    for (uint64_t seed = 0; seed < 30; seed++) {
        about("seed %d", (int)seed);
        noise(&(uint64_t){seed}, N, signal);
        memcpy(signal + N, signal, N * sizeof *signal);
        EXPECT_NEAR(get(run_signal(UNIAXIAL, CUBIC, signal, 2 * N), "damage"),
                    2 * get(run_signal(UNIAXIAL, CUBIC, signal, N), "damage"), 1e-12);
    }
}

/* Linear work takes milliseconds. Quadratic work would take many minutes, and meet the timeout. */
Test(counting, a_decaying_oscillation_of_a_million_samples_is_counted) {
    enum { N = 1000000 };
    double *signal = base_allocate(N, sizeof *signal), damage = 0;
    decaying_oscillation(N, signal);
    for (size_t i = 0; i + 1 < N; i++)
        damage += cubic_damage(fabs(signal[i + 1] - signal[i]) / 2) / 2;
    EACH_SET {
        EXPECT_NEAR(get(run_signal(UNIAXIAL ",'residue':'half'", CUBIC, signal, N), "damage"),
                    damage, 1e-9);
        EXPECT_EQUAL(get(run_signal(UNIAXIAL, CUBIC, signal, N), "cycles"), N / 2.0);
    }
    free(signal);
}

TEST_ON_EACH_SET(counting, natural_counting_takes_the_larger_of_each_two_ranges) {
    const double signal[] = {0, 100, 100, 60, 70, 80, -220, 50, 10, 400};
    job r = run_signal(UNIAXIAL ",'counting':'natural'", CUBIC, signal, COUNT(signal));
    EXPECT_EQUAL(get(r, "cycles"), 4);
    EXPECT_NEAR(get(r, "damage"),
                cubic_damage(50) + cubic_damage(150) + cubic_damage(135) + cubic_damage(195),
                1e-12);
}
