/* What some methods need of the daemon: modes, events, strains from files, calibrations, and a
 * failure that names its point. */
#include "tests/e2e/e2e.h"

SERVED_SUITE(methods);

static const char *upload_text(const char *text) {
    return upload(d, text, strlen(text), "");
}

Test(methods, vibration_takes_the_modes_of_a_dataset) {
    /* The cube's steps, marked as a frequency analysis in each block's head. */
    char *file = read_file(source_path("tests/data/cube.frd"), NULL);
    for (char *head = file; (head = strstr(head, "  100CL")); head++)
        head[57] = '2';
    const char *modes = upload_text(file);
    const char *fixed = upload_file(d, source_path("tests/data/cube.frd"));
    const char *start =
        "{'analysis':{'method':'vibration','mean_stress':'goodman','sensors':{'tip':"
        "{'first':2}}},'material':{'ultimate_strength':10,'stress_life':{'type':"
        "'table','points':[[100,1e6],[200,1e5]]}},'history':";
    json_t *job =
        run_job(d, json_of("%s{'dataset':'%s','load_cases':{'first':2},'static':{'dataset':"
                           "'%s','step':1}}}",
                           start, modes, fixed));
    json_t *alone = run_job(
        d, json_of("%s{'points':[{'unit_stress':{'first':[1.01603,-0.0200931,0.298782,0.728761,"
                   "0.350626,-0.181055]},'static_stress':[1.00351,-0.041831,0.288509,0.00112477,"
                   "0.00685895,-0.0901842]}]}}",
                   start));
    expect_near(get(d, "%s/points/185", text_at(job, "/links/self")).json,
                "/result/admissible_factor", number_at(alone, "/summary/worst/admissible_factor"),
                1e-5);
    expect_near(job, "/summary/sensors/tip", 2 * number_at(job, "/summary/worst/admissible_factor"),
                1e-12);
    expect_problem(
        post(d, "/v1/jobs",
             json_of("{" MATAKE ",'material':" STEEL ",'history':{'dataset':'%s'}}", modes)),
        422, "missing_value", "/history/load_cases", "modes");
}

Test(methods, events_of_any_form_add_up) {
    const char *channels = upload_text("time,other,load\n0,7,0\n1,7,100\n2,7,-100\n3,7,0\n");
    const char *start = "{'analysis':{'method':'uniaxial'},'material':{" CURVE
                        "},'select':['g'],'events':[{'history':{'points':"
                        "[{'stress':[0,1]},{'stress':[200,-200]}]}},{'name':'road','repeats':50,'"
                        "history':{'groups':{'g':[2]},";
    json_t *points = run_for_points(
        d, json_of("%s'channels':{'dataset':'%s'},'points':[{'unit_stress':{'load':[9,0,0,0,0,0]}},"
                   "{'unit_stress':{'load':[1,0,0,0,0,0]}}]}}]}",
                   start, channels));
    cr_assert_eq(json_array_size(points), 1);
    expect_near(points, "/0/damage", 1e-18 * (pow(200, 5) + 50 * pow(100, 5)), 1e-6);
    expect_problem(post(d, "/v1/jobs",
                        json_of("%s'channels':{'dataset':'%s'},'points':[{'unit_stress':{'lood':[9,"
                                "0,0,0,0,0]}}]}}]}",
                                start, channels)),
                   422, "invalid_value", "/events/1/history/points/0/unit_stress/lood",
                   "\"load\"?");
}

static double strain_amplitude(const char *query, const char *keys) {
    const char *table =
        "time,exx,eyy,ezz,exy,exz,eyz\n0,0.004,0,0,0.008,0,0\n1,-0.004,0,0,-0.008,0,0\n";
    json_t *points = run_for_points(
        d,
        json_of("{'analysis':{'method':'uniaxial','law':'strain_life'},'material':{'strain_life':"
                "{'type':'basquin','a':1,'beta':2}},'history':{'dataset':'%s'%s}}",
                upload(d, table, strlen(table), query), keys));
    return number_at(points, "/0/amplitude_max");
}

Test(methods, engineering_shear_is_halved_once) {
    const char *key = ",'shear_strain':'Engineering'";
    double wanted = sqrt(2.0 / 3 * (2.0 / 3 * 0.004 * 0.004 + 2 * 0.004 * 0.004));
    cr_assert_float_eq(strain_amplitude("?shear_strain=engineering", ""), wanted, 1e-9);
    cr_assert_float_eq(strain_amplitude("?shear_strain=engineering", key), wanted, 1e-9);
    cr_assert_float_eq(strain_amplitude("?shear_strain=tensor", key), wanted, 1e-9);
    cr_assert_gt(strain_amplitude("?shear_strain=tensor", ""), 1.5 * wanted);
}

Test(methods, a_failed_evaluation_fails_the_job_and_names_the_point) {
    json_t *job = await_job(
        d, submit(d, json_of("{'analysis':{'method':'periodic','criterion':'formula','formula':"
                             "'1/DSIGEQ'},'material':{" CURVE
                             "},'history':{'points':[{'stress':[1,2]},"
                             "{'id':'still','stress':[1,1]}]}}")));
    expect_text(job, "/status", "failed");
    expect_text(job, "/error/code", "not_finite");
    expect_text(job, "/error/point", "still");
    expect_in(text_at(job, "/error/detail"), "At point still");
    expect_problem(get(d, "%s", text_at(job, "/links/result")), 409, "no_result", NULL, "failed");
}

Test(methods, a_calibration_gives_part_of_a_material) {
    reply r = post(d, "/v1/calibrations",
                   json_of("{'model':'Matake','endurance_limits':{'tension':200,'torsion':125}}"));
    expect_json(expect(r, 200).json, "/material/matake", "{'a':0.25,'b':125,'scale':1.6}");
    run_job(d, json_of("{" MATAKE ",'material':%s," ONE_POINT "}",
                       printed(json_at(r.json, "/material"))));
    expect_problem(post(d, "/v1/calibrations", json_of("{'model':'matak'}")), 422, "invalid_value",
                   "/model", "matake");
}
