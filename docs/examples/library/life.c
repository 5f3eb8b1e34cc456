/* The life of one point under alternating tension and steady torsion, by Matake's criterion. */
#include <fatigue.h>

#include <stdio.h>
#include <stdlib.h>

static ftg_plan *make_plan(const ftg_history *history, ftg_error *error) {
    static const double points[][2] = {{138, 1e6}, {295, 1.2e4}, {430, 2e3}};
    ftg_value *analysis = ftg_put(ftg_map(), "method", ftg_text("periodic"));
    analysis = ftg_put(analysis, "criterion", ftg_text("matake"));

    ftg_value *curve = ftg_put(ftg_map(), "type", ftg_text("table"));
    curve = ftg_put(curve, "points", ftg_rows(points[0], 3, 2));
    ftg_value *limits = ftg_put(ftg_map(), "tension", ftg_number(138));
    limits = ftg_put(limits, "torsion", ftg_number(92));
    ftg_value *material = ftg_put(ftg_map(), "stress_life", curve);
    material = ftg_put(material, "endurance_limits", limits);

    ftg_plan *plan = NULL;
    if (analysis && material)
        plan = ftg_plan_new(analysis, material, history, 1, NULL, error);
    ftg_value_free(analysis);
    ftg_value_free(material);
    return plan;
}

static void print_row(const ftg_plan *plan, const double *row) {
    const ftg_field *field;
    for (size_t i = 0; (field = ftg_plan_field(plan, i)); i++) {
        if (field->width == 1)
            printf("%s %.5g\n", field->name, *row);
        row += field->width;
    }
}

int main(void) {
    static const double stress[2][6] = {{200, 0, 0, 50, 0, 0}, {-200, 0, 0, 50, 0, 0}};
    const ftg_history history = {.instants = 2, .width = {[FTG_STRESS] = 6}};
    const ftg_point point = {.values = {[FTG_STRESS] = stress[0]}};
    ftg_error error = {.status = FTG_NO_MEMORY, .detail = "out of memory"};
    ftg_outcome outcome;

    ftg_plan *plan = make_plan(&history, &error);
    ftg_workspace *workspace = plan ? ftg_workspace_new(plan) : NULL;
    double *row = workspace ? calloc(ftg_plan_row_width(plan), sizeof *row) : NULL;
    bool done = row && ftg_evaluate(workspace, &point, row, &outcome, &error) == FTG_OK;
    if (done)
        print_row(plan, row);
    else
        fprintf(stderr, "%s %s\n", error.pointer, error.detail);

    free(row);
    ftg_workspace_free(workspace);
    ftg_plan_free(plan);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
