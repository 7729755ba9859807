#include "support/support.h"

static NameResult x_and_y(void *pool, Span name, Value *out, Suggestion *suggestion)
{
    *out = (Value){.x = expr_leaf(pool, span_equals(name, "x") ? OP_X : OP_Y)};
    return span_equals(name, "x") || span_equals(name, "y") ? NAME_FOUND : NAME_UNKNOWN;
}

static Value parsed(ExprPool *pool, const char *text)
{
    Messages messages = {0};
    Value value;
    if (!formula_parse(
            &(Scope){.pool = pool, .messages = &messages, .lookup = x_and_y, .context = pool},
            span_of(text), &value))
        fail_msg("%s: %s", text, messages.list.items[0].cause);
    return value;
}

static void formulas_mean_what_a_mathematician_reads(void **state)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {{"1 + 2*3", 7},      {"-2^2", -4},
                 {"2^3^2", 512},      {"2^-1", 0.5},
                 {"2**3", 8},         {"3##2", 9},
                 {"8/4/2", 1},        {"1e3", 1000},
                 {".5", 0.5},         {"2pi", 2 * PI},
                 {"2 pi", 2 * PI},    {"3(1 + 1)", 6},
                 {"2sqrt(4)", 4},     {"180deg", PI},
                 {"90°", PI / 2},     {"0.7rad", 0.7},
                 {"−1", -1},          {"2×π", 2 * PI},
                 {"√4/2", 1},         {"3²", 9},
                 {"10⁻³", 1e-3},      {"1e−2", 0.01},
                 {"|-3|", 3},         {"SQRT(9)", 3},
                 {"max(1, 5, 3)", 5}, {"atan2(1, -1)", 0.75 * PI},
                 {"log(e^2)", 2},     {"log10(1000)", 3},
                 {"hypot(3, 4)", 5},  {"cbrt(-8)", -2},
                 {"(-2)^3", -8},      {"(-8)^(1/3)", -2},
                 {"(-8)^(2/3)", 4},   {"(-32)^-0.2", -0.5},
                 {"sec(pi/3)", 2},    {"1\xc2\xa0+ 1", 2}};
    ExprPool *pool = expr_pool_new();
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(expr_value(parsed(pool, cases[i].text).x), cases[i].value, 1e-15);
    expr_pool_free(pool);
}

static void a_point_may_be_written_in_many_ways(void **state)
{
    const char *texts[] = {"0.5, -0.5",   "(0.5, -0.5)", "[0.5, -0.5]", "{0.5 -0.5}",
                           "0.5 -0.5",    "{1 -1}/2",    "0.5*(1, -1)", "(1, 0) - (0.5, 0.5)",
                           "-(-0.5, 0.5)"};
    ExprPool *pool = expr_pool_new();
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Value value = parsed(pool, texts[i]);
        assert_at(exprvec_value((ExprVec){value.x, value.y}), 0.5, -0.5, 0);
    }
    assert_null(parsed(pool, "0.5 - 0.5").y);
    expr_pool_free(pool);
}

static void equality_is_decided_from_the_formulas(void **state)
{
    const char *zeros[] = {"0.1 + 0.2 - 0.3", "sqrt(2)^2 - 2", "sin(pi)", "cos(60deg) - 1/2",
                           "4atan(1) - pi"};
    ExprPool *pool = expr_pool_new();
    for (size_t i = 0; i < COUNT_OF(zeros); i++)
        assert_int_equal(expr_sign(parsed(pool, zeros[i]).x), 0);
    assert_near(expr_value(parsed(pool, "(1 + 1e-300) - 1").x), 1e-300, 1e-315);
    assert_int_equal(expr_sign(parsed(pool, "1.7320508075688772 - sqrt(3)").x), -1);
    expr_pool_free(pool);
}

static void a_constant_has_as_many_bits_as_are_asked_for(void **state)
{
    ExprPool *pool = expr_pool_new();
    mpfr_t value;
    mpfr_init2(value, 5000);
    expr_evaluate(value, parsed(pool, "sqrt(0.1)*sin(pi/6)").x);
    mpfr_sqr(value, value, MPFR_RNDN);
    mpfr_mul_ui(value, value, 40, MPFR_RNDN);
    mpfr_sub_ui(value, value, 1, MPFR_RNDN);
    assert_true(mp_log2(value) < -4990);
    mpfr_clear(value);
    expr_pool_free(pool);
}

static const char *const EVERY_OPERATION[] = {"x^5*y - x/(3 + y) + y^2",
                                              "sqrt(4 + x*y) + cbrt(5 + x)",
                                              "exp(x)*log(3 + y)",
                                              "sin(3x)*cos(5y) + tan(x/2)",
                                              "asin(x/2) + acos(y/2) + atan(x*y)",
                                              "sinh(x) + cosh(y)*tanh(x)",
                                              "(2 + x)^y + abs(y)^2.5",
                                              "min(x, y^2) - max(x*y, 0.1)",
                                              "atan2(y, x + 3)",
                                              "acos(cos(9x)) + asin(-sin(7y))",
                                              "(x - 2)^(1/3) + (y - 2)^-0.4",
                                              "(x + 2)^-3"};

static void derivatives_agree_with_finite_differences(void **state)
{
    const double h = 1e-6;
    ExprPool *pool = expr_pool_new();
    uint64_t seed = 1;
    for (size_t i = 0; i < 20 * COUNT_OF(EVERY_OPERATION); i++) {
        const Expr *f = parsed(pool, EVERY_OPERATION[i / 20]).x;
        const Expr *outputs[] = {f, expr_derivative(pool, f, i % 2 ? OP_Y : OP_X)};
        Tape *tape = tape_new(outputs, 2);
        Vec2 at = {2 * random_next(&seed) - 1, 0};
        at.y = 2 * random_next(&seed) - 1;
        double values[3][2];
        for (int k = 0; k < 3; k++)
            tape_doubles(tape, vec2_along(at, i % 2 ? vec2(0, h) : vec2(h, 0), k - 1), values[k],
                         2);
        assert_near(values[1][1], (values[2][0] - values[0][0]) / (2 * h), 1e-7);
        tape_free(tape);
    }
    expr_pool_free(pool);
}

static void an_interval_holds_the_exact_value_of_each_point(void **state)
{
    ExprPool *pool = expr_pool_new();
    uint64_t seed = 2;
    for (size_t i = 0; i < 60 * COUNT_OF(EVERY_OPERATION); i++) {
        const Expr *f = parsed(pool, EVERY_OPERATION[i / 60]).x;
        Tape *tape = tape_new(&f, 1);
        Vec2 at = {1.6 * random_next(&seed) - 0.8, 0};
        at.y = 1.6 * random_next(&seed) - 0.8;
        double width = i % 2 ? 0 : 0.5 * random_next(&seed);
        Interval range;
        tape_intervals(tape,
                       (Box){{at.x - width, at.y - width / 3}, {at.x + width / 2, at.y + width}},
                       &range, 1);
        double exact = expr_value(expr_substitute(pool, f, exprvec_number(pool, at)));
        assert_true(range.low <= exact && exact <= range.high);
        assert_true(width > 0 || range.high - range.low < 1e-13);
        tape_free(tape);
    }
    expr_pool_free(pool);
}

static void an_interval_holds_the_whole_powers_of_a_negative_base(void **state)
{
    const char *const formulas[] = {"x^0", "x^y", "x^(y + 1)"};
    const double at_minus_two_and_two[] = {1, 4, -8};
    ExprPool *pool = expr_pool_new();
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
        const Expr *formula = parsed(pool, formulas[i]).x;
        Tape *tape = tape_new(&formula, 1);
        Interval range;
        tape_intervals(tape, (Box){{-2.1, 1.9}, {-1.9, 2.1}}, &range, 1);
        assert_true(range.low <= at_minus_two_and_two[i] && at_minus_two_and_two[i] <= range.high);
        tape_free(tape);
    }
    expr_pool_free(pool);
}

static Jet jet_of(const Expr *f, Vec2 at, double *steepness)
{
    Tape *tape = tape_new(&f, 1);
    Jet jet;
    *steepness = tape_jets(tape, at, &jet, 1);
    tape_free(tape);
    return jet;
}

static void a_jet_has_the_exact_derivatives(void **state)
{
    const char *outers[] = {"sqrt(%s)",
                            "cbrt(-%s)",
                            "abs(-%s)",
                            "exp(%s)",
                            "log(%s)",
                            "sin(%s)",
                            "cos(%s)",
                            "tan(%s)",
                            "asin(%s)",
                            "acos(%s)",
                            "atan(%s)",
                            "sinh(%s)",
                            "cosh(%s)",
                            "tanh(%s)",
                            "acos(cos(9*%s))",
                            "%s^2",
                            "%s^3",
                            "%s^7",
                            "%s^-2",
                            "%s^1.7",
                            "(-%s)^(1/3)",
                            "%s^(x*y)",
                            "2^%s",
                            "x/%s",
                            "%s/3",
                            "3*%s",
                            "min(%s, x*y)",
                            "max(%s, x*y)",
                            "atan2(%s, x^2 - y^3)",
                            "atan2(-x*y, -%s)",
                            "sin(x*y)*cos(x*y) + sin(%s)"};
    ExprPool *pool = expr_pool_new();
    uint64_t seed = 5;
    for (size_t i = 0; i < 4 * COUNT_OF(outers); i++) {
        const char *outer = outers[i % COUNT_OF(outers)];
        const char *gap = strstr(outer, "%s");
        const Expr *f =
            parsed(pool, text_of("%.*s(x^2*y/2 + y^2/3)%s", (int)(gap - outer), outer, gap + 2)).x;
        Vec2 at = {0.4 + 0.5 * random_next(&seed), 0};
        at.y = 0.4 + 0.5 * random_next(&seed);
        const Expr *by_x = expr_derivative(pool, f, OP_X);
        const Expr *by_y = expr_derivative(pool, f, OP_Y);
        const Expr *formulas[] = {f,
                                  by_x,
                                  by_y,
                                  expr_derivative(pool, by_x, OP_X),
                                  expr_derivative(pool, by_x, OP_Y),
                                  expr_derivative(pool, by_y, OP_Y)};
        double steepness;
        Jet jet = jet_of(f, at, &steepness);
        const double values[] = {jet.value, jet.x, jet.y, jet.xx, jet.xy, jet.yy};
        assert_true(isfinite(steepness));
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            double exact = expr_value(expr_substitute(pool, formulas[k], exprvec_number(pool, at)));
            assert_near(values[k], exact, 1e-13 * (1 + fabs(exact)));
        }
    }
    expr_pool_free(pool);
}

static void a_jet_is_steep_beside_each_kind_of_kink(void **state)
{
    /* Each has a kink, a cut or a pole at (1, 1). */
    const char *cases[] = {"abs(x - y)",          "min(x, 1)",
                           "max(x*y, 1)",         "sqrt(x - 1)",
                           "cbrt(x - 1)",         "(x - 1)^2.5",
                           "(x - 1)^(y + 0.5)",   "log(x - 1)",
                           "y/(x - 1)",           "tan(pi*x/2)",
                           "asin(2 - x)",         "acos(x - 2)",
                           "acos(cos(pi*x))",     "atan2(x - 1, -y)",
                           "atan2(y - 1, x - 1)", "sqrt((x - 1)^2 + (y - 1)^2)"};
    const double distance = 1e-6;
    ExprPool *pool = expr_pool_new();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double steepness;
        jet_of(parsed(pool, cases[i]).x, vec2(1 + distance, 1), &steepness);
        assert_near(log10(steepness * distance * distance), 0, 1.5);
    }
    expr_pool_free(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_mean_what_a_mathematician_reads),
        cmocka_unit_test(a_point_may_be_written_in_many_ways),
        cmocka_unit_test(equality_is_decided_from_the_formulas),
        cmocka_unit_test(a_constant_has_as_many_bits_as_are_asked_for),
        cmocka_unit_test(derivatives_agree_with_finite_differences),
        cmocka_unit_test(an_interval_holds_the_whole_powers_of_a_negative_base),
        cmocka_unit_test(a_jet_has_the_exact_derivatives),
        cmocka_unit_test(a_jet_is_steep_beside_each_kind_of_kink),
        cmocka_unit_test(an_interval_holds_the_exact_value_of_each_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
