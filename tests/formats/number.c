/* Printing and scanning, held against the C library's. */
#include "api/formats/number.h"

#include <criterion/criterion.h>
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TestSuite(number, .timeout = 120);

static uint64_t next_random(uint64_t *state) {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    return *state ^= *state << 17;
}

Test(number, layout) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "0"},
                 {300, "300"},
                 {0.1, "0.1"},
                 {-12.75, "-12.75"},
                 {1e-6, "0.000001"},
                 {1.5e-7, "1.5e-7"},
                 {999999999999999, "999999999999999"},
                 {1e15, "1e+15"},
                 {1e23, "1e+23"},
                 {5e-324, "5e-324"},
                 {DBL_MAX, "1.7976931348623157e+308"},
                 {-INFINITY, "-inf"},
                 {NAN, "nan"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[NUMBER_TEXT_SIZE];
        cr_expect_eq(number_print(cases[i].value, text), strlen(cases[i].text));
        cr_expect_str_eq(text, cases[i].text);
    }
}

static bool prints_shortest(double value) {
    char text[NUMBER_TEXT_SIZE], shorter[64];
    number_print(value, text);
    int digits = 0, counted = 0;
    for (const char *at = text + strspn(text, "-0."); *at && *at != 'e'; at++) {
        counted += *at != '.';
        digits = *at > '0' ? counted : digits;
    }
    snprintf(shorter, sizeof shorter, "%.*e", digits > 1 ? digits - 2 : 0, value);
    return strtod(text, NULL) == value && (digits <= 1 || strtod(shorter, NULL) != value);
}

Test(number, prints_the_shortest_text_that_reads_back) {
    uint64_t state = 1;
    size_t wrong = 0;
    for (int power = -1074; power < 1024; power++)
        wrong +=
            !prints_shortest(ldexp(1, power)) + !prints_shortest(nextafter(ldexp(1, power), 0));
    for (int i = 0; i < 20000; i++) {
        double value =
            ldexp((double)(next_random(&state) >> 11), (int)(next_random(&state) % 2000) - 1100);
        wrong += !prints_shortest(value) + !prints_shortest(i / 1000.0);
    }
    cr_expect_eq(wrong, 0);
}

Test(number, scans_as_strtod_does) {
    uint64_t state = 2;
    size_t wrong = 0;
    for (int i = 0; i < 50000; i++) {
        char text[80];
        unsigned long long digits = next_random(&state) >> (i % 60);
        int length = i % 3 ? snprintf(text, sizeof text, "%llue%d", digits,
                                      i % 2 ? i % 9 - 4 : i % 620 - 340)
                           : snprintf(text, sizeof text, "-%llu.%llu", digits % 1000, digits);
        double value;
        wrong += number_scan(text, text + length, '.', &value) != text + length ||
                 value != strtod(text, NULL);
    }
    cr_expect_eq(wrong, 0);
}

Test(number, scanning_stops_where_the_number_does) {
    static const struct {
        const char *text;
        int length; /* -1 for no number. */
        double value;
    } cases[] = {{"+1.5D+02x", 8, 150}, {".5", 2, 0.5}, {"5.", 2, 5}, {"1e", 1, 1},
                 {"1,5", 1, 1},         {"0x10", 1, 0}, {".", -1, 0}, {"nan", -1, 0},
                 {"1e999", -1, 0},      {"", -1, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *text = cases[i].text;
        double value = 0;
        const char *stop = number_scan(text, text + strlen(text), '.', &value);
        cr_expect_eq(stop ? stop - text : -1, cases[i].length, "%s", text);
        cr_expect(!stop || value == cases[i].value, "%s", text);
    }
}
