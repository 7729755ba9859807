/* The stability of closed orbits. Between two walls of curvature k that are L apart, the trace is
 * 4 (1 - L k)^2 - 2. */
#include "support/support.h"

static void stability_is_that_of_the_trace(void **state)
{
    const struct {
        const char *config;
        int period;
        Stability stability;
        double exponent;
    } cases[] = {
        /* The corner acts as both its walls, each of curvature 1 / sqrt(2), at 45 degrees. */
        {"polygon(vertices=(-1, 0), via (0, 1 - sqrt(2)), (1, 0), via (0, sqrt(2) - 1))\n"
         "p = 0, 0\nv = 1, 0",
         2, STABILITY_UNSTABLE, acosh(3)},
        {"ellipse(a=1.41421, b=1)\np = 0, 0\nv = 0, 1", 2, STABILITY_STABLE, 0},
        {"ellipse(a=sqrt(2), b=1)\np = 0, 0\nv = 0, 1", 2, STABILITY_NEUTRAL, 0},
        {"ellipse(a=1, b=1 + 1e-12)\np = 0, 0\nv = 0, 1", 2, STABILITY_UNSTABLE, sqrt(8e-12)},
        {"superellipse(a=1, b=1, exponent=2.1)\np = 0, 0\nv = 1, 0", 2, STABILITY_NEUTRAL, 0},
        {"implicit(H=x^2/25 + y^2 - 1)\nperiod = 11/5", 11, STABILITY_NEUTRAL, 0},
        {"ellipse(a=100, b=1)\nperiod = 21/10\np = a*cos(0.68), b*sin(0.68)", 21, STABILITY_NEUTRAL,
         0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Measured facts = facts_for("table = %s", cases[i].config);
        assert_near((double)facts.period, cases[i].period, 0);
        assert_near(facts.stability, cases[i].stability, 0);
        assert_near(facts.lyapunov_per_bounce, cases[i].exponent, 1e-12);
    }
}

static void what_cannot_be_settled_is_null_with_a_note(void **state)
{
    const struct {
        const char *config, *fields, *note;
    } cases[] = {
        {"superellipse(a=1, b=1, exponent=1.5)\np = 0, 0\nv = 1, 0\nn = 4", "\"unstable\"",
         "no finite Lyapunov exponent"},
        {"stadium(length=2, r=1)\np = 1, 0\nv = 0, 1", "\"stability\": null",
         "stability of ball 1 is not known"},
        {"implicit(H=abs(x)^0.25 + abs(y)^0.25 - 1, rotate=1rad)\np = 0, 0\nv = 1, 0\nn = 1",
         "\"perimeter\": null", "perimeter is not known"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("a.ini", text_of("table = %s", cases[i].config));
        Result result = shell("billiards info a.ini --json");
        assert_has(result.out, cases[i].fields);
        assert_has(result.err, cases[i].note);
    }
}

/* Unfolded, the ball moves 1/1024 along the corridor for each bounce across it, and so comes to the
 * obtuse corner after 1,024 bounces. */
static void a_ball_that_stops_late_in_doubles_gets_its_note(void **state)
{
    write_file("a.ini", "table = polygon(vertices=(-1, 0), (1, 0), (2, 1), (-1, 1))\np = 0, 0\n"
                        "v = 1/1024, 1\nbounces = 2000\nprecision = double\nformats = svg");
    const char *commands[] = {"orbit", "info", "draw"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_has(shell("billiards %s a.ini", commands[i]).err,
                   "stops at bounce 1024 in the corner at (1, 0)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stability_is_that_of_the_trace),
        cmocka_unit_test(what_cannot_be_settled_is_null_with_a_note),
        cmocka_unit_test(a_ball_that_stops_late_in_doubles_gets_its_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
