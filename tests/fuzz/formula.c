/* The target for formulas, through the public interface. The first character says where the rest
 * is used. A formula that makes a plan is also evaluated. */
#include "core/fatigue.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { PERIODIC, VARIABLE, PLANE, CURVE, USES };

static ftg_value *make_analysis(int use, const char *formula) {
    ftg_value *analysis = ftg_put(ftg_map(), "method",
                                  ftg_text(use == VARIABLE ? "variable"
                                           : use == CURVE  ? "uniaxial"
                                                           : "periodic"));
    if (use == CURVE)
        return analysis;
    analysis = ftg_put(analysis, "criterion", ftg_text("formula"));
    analysis = ftg_put(analysis, "curve", ftg_text("stress_life"));
    analysis = ftg_put(analysis, "formula", ftg_text(use == PLANE ? "DTAUCR + MSINCR" : formula));
    return use == PLANE ? ftg_put(analysis, "plane_formula", ftg_text(formula)) : analysis;
}

static ftg_value *make_material(int use, const char *formula) {
    ftg_value *curve = ftg_put(ftg_map(), "type", ftg_text(use == CURVE ? "formula" : "table"));
    curve = use == CURVE ? ftg_put(curve, "amplitude", ftg_text(formula))
                         : ftg_put(curve, "points", ftg_rows((double[]){100, 1e6, 400, 1e3}, 2, 2));
    ftg_value *elastic =
        ftg_put(ftg_put(ftg_map(), "young", ftg_number(2e5)), "poisson", ftg_number(0.3));
    return ftg_put(ftg_put(ftg_map(), "stress_life", curve), "elastic", elastic);
}

static void evaluate(const ftg_plan *plan) {
    static const double stress[3][6] = {
        {200, -50, 10, 80, 0, 5}, {-150, 20, 0, 30, 60, 0}, {0, 90, -40, -70, 10, 25}};
    ftg_workspace *workspace = ftg_workspace_new(plan);
    double *row = calloc(ftg_plan_row_width(plan), sizeof *row);
    REQUIRE(workspace && row);
    ftg_outcome outcome;
    ftg_error error;
    ftg_status status =
        ftg_evaluate(workspace, &(ftg_point){.values = {stress[0]}}, row, &outcome, &error);
    REQUIRE(status == FTG_OK || *error.detail);
    free(row);
    ftg_workspace_free(workspace);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    char *formula = strndup((const char *)data + 1, size - 1);
    REQUIRE(formula);
    ftg_value *analysis = make_analysis(*data % USES, formula),
              *material = make_material(*data % USES, formula);
    ftg_history history = {.instants = 3, .width = {6}};
    ftg_error error;
    ftg_plan *plan = ftg_plan_new(analysis, material, &history, 1, NULL, &error);
    REQUIRE(plan || *error.detail);
    if (plan)
        evaluate(plan);
    ftg_plan_free(plan);
    ftg_value_free(analysis);
    ftg_value_free(material);
    free(formula);
    return 0;
}
