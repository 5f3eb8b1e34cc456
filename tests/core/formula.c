/* The formula language: Python's rules, its errors, and the built-in criteria restated in it. */
#include "tests/core/support/check.h"

#include <stdio.h>

SUITE(formula);

/* Its pressure is 3 and then -1. A formula reads them as X and Y, and cannot fold them away. */
static const double PRESSURES[2][6] = {{9}, {-3}};

static const char *with_names(const char *formula, const char *x, const char *y) {
    char out[4096];
    size_t length = 0;
    for (const char *c = formula; *c && length < sizeof out - 64; c++)
        length += *c == 'X' || *c == 'Y' ? sprintf(out + length, "%s", *c == 'X' ? x : y)
                                         : sprintf(out + length, "%c", *c);
    return text("%s", out);
}

static const char *periodic_formula(const char *formula) {
    return text(PERIODIC("formula") ",'formula':'%s'",
                with_names(formula, "PHYDRM", "(MPHYDR-APHYDR)"));
}

static const char *variable_formula(const char *formula) {
    return text(VARIABLE("formula") ",'curve':'stress_life','formula':'1000+0*TAUPR_1+(%s)'",
                with_names(formula, "max(PHYDR_1,PHYDR_2)", "min(PHYDR_1,PHYDR_2)"));
}

static double periodic_value(const char *analysis) {
    return get(run_tensors(analysis, CUBIC, PRESSURES[0], 2), "equivalent");
}

/* The values are those that Python 3.11 prints. */
static const struct {
    const char *formula;
    double value;
} PYTHON[] = {{"-X**2", -9},
              {"2**X**2", 512},
              {"2**-X", 0.125},
              {"-2**-Y", -2},
              {"Y**2", 1},
              {"Y**X", -1},
              {"X**0.5", 1.73205080756888},
              {"X**-2*2", 0.222222222222222},
              {"(X-3)**0", 1},
              {"X-Y-2", 2},
              {"12/X/2", 2},
              {"X/2*4", 6},
              {"7/2", 3.5},
              {"--X", 3},
              {"+-+X", -3},
              {"X*-Y", 3},
              {"7%X", 1},
              {"-7%X", 2},
              {"7%-X", -2},
              {"-7%-X", -1},
              {"7.5%X*2", 3},
              {"2*7%X", 2},
              {"-X%2", 1},
              {"6%-X", 0},
              {"Y<X", 1},
              {"X<=3", 1},
              {"X>3", 0},
              {"X>=3", 1},
              {"X==3", 1},
              {"X!=3", 0},
              {"Y<2<X", 1},
              {"X>2>1", 1},
              {"Y<X<2", 0},
              {"X==3==1", 0},
              {"(X==3)==1", 1},
              {"1<X!=4>Y", 1},
              {"(X>Y)+(X>0)", 2},
              {"X and Y", -1},
              {"0 and X", 0},
              {"X or Y", 3},
              {"0 or Y", -1},
              {"X-3 or 5", 5},
              {"not X", 0},
              {"not X-3", 1},
              {"not X==4", 1},
              {"not not X", 1},
              {"1 or X and 0", 1},
              {"not 0 and Y", -1},
              {"X and 0 or 7", 7},
              {"1 if X>Y else 2", 1},
              {"1 if X<Y else 2+5", 7},
              {"1+1 if 0 else 3", 3},
              {"1 if X<0 else 2 if Y<0 else 3", 2},
              {"0 or 4 if Y else 5", 4},
              {"1/(X-3) if X!=3 else 9", 9},
              {"X==3 or 1/(X-3)", 1},
              {"Y>0 and log(Y)", 0},
              {"X<Y<sqrt(Y)", 0},
              {"abs(Y)", 1},
              {"min(X,Y)", -1},
              {"max(Y,2,X,0)", 3},
              {"min(4,X,5)", 3},
              {"sqrt(X)", 1.73205080756888},
              {"exp(Y)", 0.367879441171442},
              {"log(X)", 1.09861228866811},
              {"log10(X)", 0.477121254719662},
              {"sin(X)", 0.141120008059867},
              {"cos(X)", -0.989992496600445},
              {"tan(X)", -0.142546543074278},
              {"asin(1/X)", 0.339836909454122},
              {"acos(Y)", 3.14159265358979},
              {"atan(X)", 1.24904577239825},
              {"atan2(Y,-X)", -2.81984209919315},
              {"sinh(X)", 10.0178749274099},
              {"cosh(Y)", 1.54308063481524},
              {"tanh(Y)", -0.761594155955765},
              {"pi*e", 8.53973422267357},
              {"1e2+X", 103},
              {"1.5E-1*X", 0.45},
              {".5+5.", 5.5},
              {"1e+2", 100},
              {"  ( X +\\t1 ) ", 4},
              {"max (X , Y)", 3}};

TEST_ON_EACH_SET(formula, follows_python) {
    for (size_t i = 0; i < COUNT(PYTHON); i++) {
        const char *formula = text("(%s)+0*X", PYTHON[i].formula);
        about("%s", formula);
        EXPECT_WITHIN(periodic_value(periodic_formula(formula)), PYTHON[i].value, 1e-12);
        const char *constant = text("(%s)+0*X", with_names(PYTHON[i].formula, "3", "(-1)"));
        EXPECT_WITHIN(periodic_value(periodic_formula(constant)), PYTHON[i].value, 1e-12);
        job counted = run_tensors(variable_formula(PYTHON[i].formula), CUBIC, PRESSURES[0], 2);
        EXPECT_NEAR(get(counted, "equivalent_max"), 1000 + PYTHON[i].value, 1e-13);
    }
}

/* An expression, its value, and the precedence of its last operator. */
typedef struct {
    char text[1024];
    double value;
    int precedence;
} expression;

enum { CHOICE, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM };

/* Brackets only where Python needs them. */
static const char *operand(const expression *x, int precedence) {
    return text(x->precedence < precedence ? "(%s)" : "%s", x->text);
}

static expression expression_of(int precedence, double value, const char *source) {
    expression x = {.value = value, .precedence = precedence};
    snprintf(x.text, sizeof x.text, "%s", source);
    return x;
}

static expression joined(const expression *a, const char *symbol, const expression *b,
                         int precedence, double value) {
    return expression_of(precedence, value,
                         text("%s%s%s", operand(a, precedence + (precedence == COMPARISON)), symbol,
                              operand(b, precedence + 1)));
}

static expression random_expression(uint64_t *state, int depth) {
    int pick = (int)random_uniform(state, 0, depth ? 12 : 4);
    if (!depth)
        return expression_of(ATOM, (double[]){3, -1, 0, 2}[pick],
                             (const char *[]){"X", "Y", "0", "2"}[pick]);
    expression a = random_expression(state, depth - 1), b = random_expression(state, depth - 1);
    double x = a.value, y = b.value;
    switch (pick) {
    case 0:
        return joined(&a, "+", &b, SUM, x + y);
    case 1:
        return joined(&a, "-", &b, SUM, x - y);
    case 2:
        return joined(&a, "*", &b, PRODUCT, x * y);
    case 3:
        return y ? joined(&a, "%", &b, PRODUCT, x - y * floor(x / y)) : a;
    case 4:
        return joined(&a, "<", &b, COMPARISON, x < y);
    case 5:
        return joined(&a, " and ", &b, AND, x ? y : x);
    case 6:
        return joined(&a, " or ", &b, OR, x ? x : y);
    case 7:
        return expression_of(NOT, !x, text("not %s", operand(&a, NOT)));
    case 8:
        return expression_of(SIGN, -x, text("-%s", operand(&a, SIGN)));
    case 9:
        return expression_of(POWER, x * x, text("%s**2", operand(&a, ATOM)));
    case 10:
        return expression_of(ATOM, fmax(x, y), text("max(%s,%s)", a.text, b.text));
    default:
        return expression_of(CHOICE, y ? x : 3,
                             text("%s if %s else X", operand(&a, OR), operand(&b, OR)));
    }
}

Test(formula, random_expressions_keep_their_value) {
    for (uint64_t seed = 0; seed < 800; seed++) {
        expression x = random_expression(&(uint64_t){seed}, 2 + seed % 3);
        about("%s", x.text);
        EXPECT_EQUAL(periodic_value(periodic_formula(text("(%s)+0*X", x.text))), x.value);
    }
}

static ftg_error formula_error(const char *analysis) {
    return error_of(analysis, CUBIC, tensor_history(2), stress_point(PRESSURES[0]));
}

Test(formula, an_error_gives_its_column_and_the_nearest_name) {
    static const char *const rows[][2] = {{"2*DTAUMAX", "DTAUMA"},
                                          {"2*DTAUMAX", "column 3"},
                                          {"sqr(DSIGEQ)", "sqrt"},
                                          {"dsigeq", "DSIGEQ"},
                                          {"DSIGEQ+", "column 8"},
                                          {"DSIGEQ 2", "column 8"},
                                          {"(DSIGEQ", "column"},
                                          {"DSIGEQ)", "column 7"},
                                          {"DSIGEQ^2", "column 7"},
                                          {"DSIGEQ if 1", "column"},
                                          {"DSIGEQ=2", "column 7"},
                                          {"sqrt(DSIGEQ,2)", "sqrt"},
                                          {"atan2(DSIGEQ)", "atan2"},
                                          {"max()+DSIGEQ", "column"},
                                          {"sqrt+DSIGEQ", "column"},
                                          {"DSIGEQ(2)", "column"},
                                          {"1.2.3*DSIGEQ", "column"},
                                          {"1e*DSIGEQ", "column"},
                                          {"1,5*DSIGEQ", "column 2"},
                                          {"2+not DSIGEQ", "column"},
                                          {"TAUPR_1", "TAUPR_1"},
                                          {"DSIGEQ\\u00b2", "column 7"},
                                          {"nan+DSIGEQ", "column 1"},
                                          {"inf+DSIGEQ", "column 1"},
                                          {"", ""}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        about("%s", rows[i][0]);
        expect_error(formula_error(text(PERIODIC("formula") ",'formula':'%s'", rows[i][0])),
                     "/analysis/formula", rows[i][1]);
    }
}

/* Each way of nesting or repeating is refused with a limit, or else runs. */
Test(formula, no_formula_overflows_the_stack) {
    static const char *const pieces[] = {"(",  "-", "not ", "1**", "abs(", "1 if 1 else ",
                                         "1+", "1<"};
    for (size_t i = 0; i < 2 * COUNT(pieces); i++) {
        const char *piece = pieces[i / 2];
        char formula[6000] = "";
        size_t length = 0;
        while (length < (i % 2 ? 5000 : 4000))
            length += sprintf(formula + length, "%s", piece);
        about("%s", piece);
        ftg_error error = formula_error(text(PERIODIC("formula") ",'formula':'%sDSIGEQ'", formula));
        if (i % 2 || strchr(piece, '(') || error.status != FTG_OK)
            expect_error(error, "/analysis/formula", "");
    }
}

/* Python raises on each of these, so no comparison or choice may hide the fault. */
TEST_ON_EACH_SET(formula, a_value_that_is_not_finite_fails_the_point) {
    static const char *const formulas[] = {"1/(X-3)",
                                           "-1/(X-3)",
                                           "sqrt(Y)",
                                           "log(X-3)",
                                           "Y**0.5",
                                           "X%0",
                                           "exp(1000*X)",
                                           "max(1,sqrt(Y))",
                                           "max(sqrt(Y),1)",
                                           "min(1,sqrt(Y))",
                                           "min(sqrt(Y),1)",
                                           "1 if sqrt(Y)>0 else 2",
                                           "1 if sqrt(Y) else 2",
                                           "not sqrt(Y)",
                                           "sqrt(Y) and 2"};
    for (size_t i = 0; i < COUNT(formulas); i++) {
        about("%s", formulas[i]);
        EXPECT_EQUAL(formula_error(periodic_formula(formulas[i])).status, FTG_NOT_FINITE);
        EXPECT_EQUAL(formula_error(variable_formula(formulas[i])).status, FTG_NOT_FINITE);
    }
}

#define EVERY_CONSTANT                                                                             \
    "{" ELASTIC ",'stress_life':" STEEL_CURVE                                                      \
    ",'strain_life':{'type':'basquin','a':1e3,'beta':3},"                                          \
    "'endurance_limits':{'tension':300,'torsion':200},'fatemi_socie':{'a':0.002,'scale':1.1}}"

/* With d = 300 and t = 200. */
TEST_ON_EACH_SET(formula, each_built_in_criterion_equals_its_formula) {
    static const char *const rows[][3] = {
        {"periodic", "matake", "1.5*(DTAUMA+max(NORMAX,0)/3)'"},
        {"periodic", "dang_van", "1.5*(DTAUMA+max(PHYDRM,0)/2)'"},
        {"periodic", "crossland", "1.5*(AMPCIS+(2-sqrt(3))*PHYDRM)'"},
        {"periodic", "papadopoulos", "1.5*(RAYSPH+(2-sqrt(3))*PHYDRM)'"},
        {"periodic", "findley",
         "sqrt(2)*DTAUCR+MSINCR/2','plane_formula':'sqrt(2)*DTAUCR+MSINCR/2'"},
        {"variable", "matake", "1.5*((TAUPR_1-TAUPR_2)/2+max(SIGN_1,SIGN_2,0)/3)'"},
        {"variable", "dang_van", "1.5*((TAUPR_1-TAUPR_2)/2+max(PHYDR_1,PHYDR_2,0)/2)'"},
        {"variable", "fatemi_socie", "1.1*(EPSPR_1-EPSPR_2)*(1+0.002*max(SIGN_1,SIGN_2,0))'"}};
    enum { N = 50 };
    double stress[N * 6];
    for (size_t seed = 0; seed < 4 * COUNT(rows); seed++) {
        const char *const *row = rows[seed % COUNT(rows)];
        about("%s %s, seed %zu", row[0], row[1], seed);
        variable_point(seed, N, stress);
        const char *method = text("'method':'%s','criterion':", row[0]);
        const char *curve = strstr(row[2], "EPSPR") ? "strain_life" : "stress_life";
        job built_in = run_tensors(text("%s'%s'", method, row[1]), EVERY_CONSTANT, stress, N);
        job restated =
            run_tensors(text("%s'formula','curve':'%s','formula':'%s", method, curve, row[2]),
                        EVERY_CONSTANT, stress, N);
        EXPECT_NEAR(get(restated, "damage"), get(built_in, "damage"), 1e-3);
    }
}
