/* Where settings come from, and what is said about a wrong one. */
#include "server/options.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static char folder[PATH_MAX];
static options settings;
static api_problem problem;

static void begin(void) {
    make_scratch(folder);
}

static void end(void) {
    options_free(&settings);
    remove_tree(folder);
    forget_all();
}

TestSuite(settings, .init = begin, .fini = end, .timeout = TEST_SECONDS);

static bool read_with(const char *config, const char *flags) {
    char *words[16] = {"fatigued", text_of("--config=%s/conf", folder)};
    int count = 2;
    write_file(text_of("%s/conf", folder), config, strlen(config));
    for (char *rest = text_of("%s", flags); rest && *rest;)
        words[count++] = strsep(&rest, " ");
    options_free(&settings);
    return options_read(&settings, count, words, &problem);
}

Test(settings, a_flag_beats_a_variable_which_beats_the_file) {
    setenv("FATIGUED_WORKERS", "5", 1);
    setenv("FATIGUED_MAX_POINTS", "2e3", 1);
    cr_assert(read_with("\xEF\xBB\xBF# A comment\r\n\r\nworkers = 3\r\nMax_Points=7\r\n"
                        "data = \"/a b\" # Another\r\nmax-body-bytes = 1.5 MiB\r\n"
                        "allow-anonymous = yes",
                        "--workers 9 --simd=SCALAR"),
              "%s", problem.detail);
    cr_assert(settings.workers == 9 && settings.max_points == 2000 && settings.allow_anonymous);
    cr_assert(settings.max_body_bytes == 3 << 19 && settings.engine.simd == FTG_SIMD_SCALAR);
    cr_assert_str_eq(settings.data, "/a b");
    cr_assert_str_eq(settings.listen, "127.0.0.1:8080");
    cr_assert_eq(settings.max_dataset_bytes, 16ULL << 30);
}

Test(settings, a_mistake_is_named) {
    static const char *const wrong[][3] = {
        {"", "--worker 2", "Did you mean \"workers\"?"},
        {"", "--workers -1", "from 0 to 4096"},
        {"", "--max-points 1.5", "whole number"},
        {"", "--max-body-bytes 3X", "a size"},
        {"", "--retention-days nan", "a number"},
        {"", "--simd sse", "avx2"},
        {"", "--data", "a value"},
        {"", "--tls-key k", "both"},
        {"", "--webhook-allow 127.0.0.1/33", "ranges"},
        {"\n\nlisten 80\n", "", "conf, line 3: Expected NAME = VALUE"},
        {"", "--config /no/such/file", "/no/such/file: Could not read"}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect(!read_with(wrong[i][0], wrong[i][1]) && strstr(problem.detail, wrong[i][2]),
                  "%s: %s", wrong[i][1], problem.detail);
}

Test(settings, the_manual_and_the_sample_are_in_step) {
    char *manual = read_file(source_path("deploy/fatigued.8"), NULL), *end = manual;
    for (const char *c = manual; *c; c++)
        if (*c != '\\')
            *end++ = *c;
    *end = '\0';
    for (size_t i = 0; options_name_at(i); i++)
        cr_expect(strstr(manual, text_of("--%s", options_name_at(i))), "%s", options_name_at(i));
    char *sample = read_file(source_path("deploy/fatigued.conf"), NULL);
    for (char *mark = sample; (mark = strstr(mark, "\n#")); mark++)
        mark[1] = mark[2] == ' ' ? '#' : ' ';
    cr_assert(read_with(sample, ""), "%s", problem.detail);
    cr_assert(settings.retention_days > 0);
}
