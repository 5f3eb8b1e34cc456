/* Reading results: pages, order, fields, files, meshes and single points. */
#include "tests/e2e/e2e.h"

SERVED_SUITE(results);

/* Equivalent stresses of 100, 0, 200, 100 and 50; lives of 1e8, none, 3125000, 1e8 and 3.2e9. */
static const char *five_points(void) {
    return text_at(run_job(d, json_of("{" MATAKE ",'material':{'matake':{'a':0}," CURVE
                                      "},'history':{'points':["
                                      "{'id':'a/b c','stress':[200,-200]},{'id':-7,'stress':[5,5]},"
                                      "{'id':'=1+1','stress':[400,-400]},{'stress':[200,-200]},"
                                      "{'id':9007199254740993,'stress':[100,-100]}]}}")),
                   "/links/self");
}

static const char *ids_of(reply r) {
    json_t *ids = remember_json(json_array()), *point;
    size_t i;
    json_array_foreach(json_at(expect(r, 200).json, "/points"), i, point) {
        json_array_append(ids, json_at(point, "/id"));
    }
    return printed(ids);
}

Test(results, pages_keep_the_ids_and_the_order) {
    const char *job = five_points();
    cr_assert_str_eq(ids_of(get(d, "%s/result", job)),
                     json_of("['a/b c',-7,'=1+1',4,9007199254740993]"));
    expect_json(get(d, "%s/result?offset=1&limit=1&fields=life,damage", job).json, "",
                "{'total':5,'offset':1,'points':[{'id':-7,'life':null,'damage':0}],'next':2}");
    expect_json(get(d, "%s/result?offset=4&limit=1", job).json, "/next", "null");
    expect_json(get(d, "%s/result?offset=9&sort=life", job).json, "/points", "[]");
}

Test(results, infinite_life_sorts_as_the_longest) {
    const char *job = five_points();
    cr_assert_str_eq(ids_of(get(d, "%s/result?sort=life", job)),
                     json_of("['=1+1','a/b c',4,9007199254740993,-7]"));
    cr_assert_str_eq(ids_of(get(d, "%s/result?sort=-life&limit=3", job)),
                     json_of("[-7,9007199254740993,'a/b c']"));
    cr_assert_str_eq(ids_of(get(d, "%s/result?sort=-damage&offset=2&limit=1", job)), "[4]");
}

Test(results, sorted_pages_fit_together) {
    json_t *job = run_job(d, model_job(upload_model(d, 3000), 8, ""));
    const char *link = text_at(job, "/links/result");
    bool seen[3001] = {false};
    double last = INFINITY;
    size_t count = 0, i;
    for (double offset = 0; !isnan(offset);) {
        json_t *page =
            get(d, "%s?sort=-damage&fields=damage&limit=700&offset=%g", link, offset).json;
        json_t *point;
        json_array_foreach(json_at(page, "/points"), i, point) {
            size_t id = (size_t)number_at(point, "/id");
            if (seen[id] || !(number_at(point, "/damage") <= last))
                cr_assert_fail("out of order: %s", printed(point));
            if (count++ == 0)
                expect_near(job, "/summary/worst/id", (double)id, 0);
            seen[id] = true;
            last = number_at(point, "/damage");
        }
        offset = number_at(page, "/next");
    }
    cr_assert_eq(count, 3000);
}

Test(results, files_and_fields) {
    const char *job = five_points();
    reply csv = expect(get(d, "%s/result?format=CSV&fields=life&sort=-life&limit=1", job), 200);
    cr_assert_str_eq(csv.body, "id,life\n-7,inf\n");
    expect_in(header_of(csv, "Content-Disposition"), ".csv");
    cr_assert_null(strstr(get(d, "%s/result?format=csv", job).body, "\n=1+1"));

    json_t *field = expect(get(d, "%s/fields/life", job), 200).json;
    expect_near(field, "/values/2", 3125000, 1e-6);
    expect_json(field, "/values/1", "null");
    cr_assert_eq(json_array_size(json_at(get(d, "%s/fields/normal", job).json, "/values/0")), 3);
    reply npy = expect(get(d, "%s/fields/life?format=npy", job), 200);
    double lives[5];
    memcpy(lives, npy.body + npy.size - sizeof lives, sizeof lives);
    cr_assert(isinf(lives[1]) && lives[2] == number_at(field, "/values/2"));
}

Test(results, a_wrong_query_says_what_would_do) {
    const char *job = five_points();
    static const char *const wrong[][2] = {
        {"fields=lif", "\"life\"?"},  {"sort=normal", "direction"},    {"limit=100001", "100000"},
        {"offset=-1", "whole"},       {"format=xls", "csv"},           {"sort=", "no field"},
        {"limit=1&limit=2", "twice"}, {"format=vtu&sort=life", "sort"}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        expect_problem(get(d, "%s/result?%s", job, wrong[i][0]), 422, "invalid_parameter", NULL,
                       wrong[i][1]);
    expect_problem(get(d, "%s/result?ofset=1", job), 422, "unknown_parameter", NULL, "\"offset\"?");
    expect_problem(get(d, "%s/fields/lif", job), 404, "not_found", NULL, "\"life\"?");
    expect_problem(get(d, "%s/result?format=vtu", job), 409, "no_mesh", NULL, NULL);
}

Test(results, a_point_is_explained_by_its_id) {
    const char *job = five_points();
    json_t *detail = expect(get(d, "%s/points/a%%2Fb%%20c", job), 200).json;
    cr_assert(json_equal(json_at(detail, "/result"),
                         json_at(get(d, "%s/result", job).json, "/points/0")));
    cr_assert_gt(json_object_size(detail), 2);
    expect_json(get(d, "%s/points/-7", job).json, "/result/life", "null");
    expect_problem(get(d, "%s/points/5", job), 404, "not_found", NULL, "id 5");
}

/* The rows that the vertices of a surface refer to, as a set of bits. */
static unsigned rows_on(reply mesh) {
    uint32_t vertices, row;
    unsigned rows = 0;
    cr_assert_eq(memcmp(expect(mesh, 200).body, "FTGS", 4), 0);
    memcpy(&vertices, mesh.body + 8, 4);
    for (size_t i = 0; i < vertices; i++) {
        memcpy(&row, mesh.body + 20 + 4 * (3 * (size_t)vertices + i), 4);
        rows |= row == UINT32_MAX ? 0 : 1U << (row < 31 ? row : 31);
    }
    return rows;
}

Test(results, a_selection_lies_on_the_mesh) {
    const char *dataset = upload_file(d, source_path("tests/data/cube.frd"));
    const char *job = text_at(run_job(d, json_of("{" MATAKE ",'material':" STEEL
                                                 ",'select':['ends'],'history':{'dataset':"
                                                 "'%s','groups':{'ends':[216,1]}}}",
                                                 dataset)),
                              "/links/self");
    cr_assert_str_eq(ids_of(get(d, "%s/result", job)), "[1,216]");
    cr_assert_eq(rows_on(get(d, "%s/mesh", job)), 3);
    cr_assert_gt(rows_on(get(d, "/v1/datasets/%s/mesh", dataset)), 1U << 31);
    expect_in(expect(get(d, "%s/result?format=vtu", job), 200).body, "NumberOfPoints=\"216\"");
    expect_json(get(d, "%s/points/216", job).json, "/id", "216");
    expect_problem(get(d, "%s/points/2", job), 404, "not_found", NULL, "select");
}
