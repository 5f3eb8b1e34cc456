/* The data folder of each release, kept in tests/data/releases by tests/e2e/keep-release, must
 * open and give the replies that it gave then. Later versions may add keys to them. */
#include "tests/e2e/e2e.h"

#include <glob.h>
#include <sys/stat.h>

BARE_SUITE(releases);

static bool holds(const json_t *now, json_t *then) {
    const char *key;
    json_t *item;
    size_t i;
    json_object_foreach(then, key, item) {
        if (!holds(json_object_get(now, key), item))
            return false;
    }
    json_array_foreach(then, i, item) {
        if (!holds(json_array_get(now, i), item))
            return false;
    }
    if (json_is_array(then))
        return json_is_array(now) && json_array_size(now) == json_array_size(then);
    return json_is_object(then) ? json_is_object(now) : json_equal(now, then);
}

static void copy_data(const char *release) {
    glob_t files;
    cr_assert_eq(glob(text_of("%s/data/*", release), GLOB_MARK, NULL, &files), 0);
    cr_assert_eq(glob(text_of("%s/data/*/*", release), GLOB_APPEND, NULL, &files), 0);
    mkdir(daemon_path(d, "data"), 0700);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *from = files.gl_pathv[i], *to = daemon_path(d, from + strlen(release));
        size_t size;
        if (from[strlen(from) - 1] == '/') {
            mkdir(to, 0700);
        } else {
            const char *bytes = read_file(from, &size);
            write_file(to, bytes, size);
        }
    }
    globfree(&files);
}

/* What is computed anew may differ in its last digits from what another engine gave. */
static void check_live_parts(const json_t *job) {
    const char *link = text_at(job, "/links/self");
    if (strcmp(text_at(job, "/status"), "succeeded") == 0) {
        const char *id = json_is_string(json_at(job, "/summary/worst/id"))
                             ? text_at(job, "/summary/worst/id")
                             : printed(json_at(job, "/summary/worst/id"));
        expect_near(expect(get(d, "%s/points/%s", link, id), 200).json, "/result/life",
                    number_at(job, "/summary/worst/life"), 1e-3);
    } else if (!*text_at(job, "/finished_at")) {
        expect_near(await_job(d, text_at(job, "/id")), "/summary/worst/life", 1e18 / pow(195, 5),
                    1e-6);
    }
}

static void check_release(const char *release) {
    json_t *replies = parsed(read_file(text_of("%s/replies.json", release), NULL)), *item;
    const char *path;
    size_t i;
    copy_data(release);
    daemon_start(d, "--workers 0");
    json_object_foreach(replies, path, item) {
        cr_expect(holds(expect(get(d, "%s", path), 200).json, item), "%s: %s differs", release,
                  path);
    }
    daemon_stop(d);
    daemon_start(d, "");
    json_t *jobs = json_at(json_object_get(replies, "/v1/jobs"), "/jobs");
    cr_assert_geq(json_array_size(jobs), 5);
    json_array_foreach(jobs, i, item) {
        check_live_parts(item);
    }
    daemon_finish(d);
}

Test(releases, every_kept_folder_reads_as_it_did) {
    glob_t releases;
    cr_assert_eq(glob(source_path("tests/data/releases/*"), 0, NULL, &releases), 0);
    for (size_t i = 0; i < releases.gl_pathc; i++)
        check_release(releases.gl_pathv[i]);
    globfree(&releases);
}
