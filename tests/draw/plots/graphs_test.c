/* Graphs, and the axes that formulas make. */
#include "support/support.h"

static const Color RED = RGB(0xff0000);
static const Color BLUE = RGB(0x0000ff);

static const char *tikz_of(const char *config)
{
    write_file("g.ini", text_of("[g]\nformats = tikz\n%s", config));
    return shell_output("billiards draw g.ini -o . >/dev/null && cat g.t*");
}

#define ONE_BALL                                                                                   \
    "table = ellipse(a=2, b=1)\np = 0.3, 0.2\nangle = 50deg\nbounces = 60\nplot = phase\n"

static void axes_are_titled_by_their_formulas(void **state)
{
    const char *const cases[][2] = {{"phi", "\\varphi"},
                                    {"sqrt(x^2 + y^2)", "$\\sqrt{x^{2}+y^{2}}$"},
                                    {"1/s", "$1/(s/L)$"},
                                    {"x*vy - y*vx", "$x\\,v_{y}-y\\,v_{x}$"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(tikz_of(text_of(ONE_BALL "coordinates = t, %s", cases[i][0])), cases[i][1]);
}

static void angles_are_ticked_in_pi_and_other_numbers_are_not(void **state)
{
    const char *const angles[] = {"phi", "phi - pi", "2*theta", "atan2(vy, vx)"};
    const char *const numbers[] = {"phi/deg", "phi*180/pi", "sin(phi)", "theta^2"};
    for (size_t i = 0; i < COUNT_OF(angles); i++) {
        assert_has(tikz_of(text_of(ONE_BALL "coordinates = %s, t", angles[i])), "\\pi/");
        assert_lacks(tikz_of(text_of(ONE_BALL "coordinates = %s, t", numbers[i])), "\\pi/");
    }
    assert_has(tikz_of("table = circle\np = 0.5, 0\nvary angle = linspace(0deg, 90deg, 5)\n"
                       "plot = graph\nbounces = 3\ncoordinates = angle, length"),
               "\\circ");
}

/* Draws in red, with a blue point at a place where the mathematics says that the red passes. */
static void check_passes(const char *config, Vec2 expected, double pixels)
{
    write_file("g.ini", text_of("[g]\nformats = png\nplot = graph\ncolor = #ff0000\n%s", config));
    shell_output("billiards draw g.ini -o plain");
    write_file(
        "g.ini",
        text_of("[g]\nformats = png\nplot = graph\nmarks.color = #0000ff\n%s\npoint = %.17g, %.17g",
                config, expected.x, expected.y));
    shell_output("billiards draw g.ini -o marked");
    Picture plain = picture_of("plain/g.png");
    Picture marked = picture_of("marked/g.png");
    Vec2 at = box_center(picture_find(&marked, BLUE));
    assert_true(vec2_is_finite(at));
    double nearest = INFINITY;
    for (int x = -30; x <= 30; x++) {
        for (int y = -30; y <= 30; y++) {
            Color color = picture_color(&plain, vec2_add(at, vec2(x, y)));
            if (color.red > 0.9 * RED.red && color.green < 0.2)
                nearest = lesser(nearest, hypot(x, y));
        }
    }
    assert_near(nearest, 0, pixels);
}

static void a_sweep_may_change_the_table(void **state)
{
    const char *sweep = "table = stadium(r=1)\nvary length = 1, 2, 5\nbounces = 2\n";
    check_passes(text_of("%scoordinates = length, area", sweep), vec2(2, PI + 4), 1);
    check_passes(text_of("%scoordinates = perimeter, area\nxscale = log\nyscale = log", sweep),
                 vec2(2 * PI + 10, PI + 10), 1);
    write_file("g.ini", text_of("%sp = 0, 0\nv = 1, 0", sweep));
    assert_has(shell_output("billiards orbit g.ini"), ",3,1,3.5,0,");
    assert_has(shell_output("billiards info g.ini"), "13.14159265");
    assert_has(shell("billiards draw g.ini").err, "would change the table");
}

/* A chord of the unit circle is 2 cos(theta) long, and sin(theta) is spread evenly. */
static void survival_is_the_share_with_a_larger_x(void **state)
{
    const char *chords =
        "table = circle\nballs = 20000\nbounces = 1\ncoordinates = length, survival";
    check_passes(chords, vec2(1.6, 0.6), 3);
    check_passes(text_of("%s\nyscale = log", chords), vec2(1.99, sqrt(1 - 1.99 * 1.99 / 4)), 3);
}

static void survival_ends_where_a_ball_is_cut_off(void **state)
{
    write_file("g.ini",
               "[g]\ntable = stadium(length=2, r=1)\ndoor = (0, 1), (0.1, 1)\nbounces = 5\n"
               "plot = graph\ncoordinates = time, survival\nformats = svg");
    assert_has(shell("billiards draw g.ini -o .").err, "still on the table; raise `bounces`");
}

static void an_error_bar_is_as_long_as_the_error(void **state)
{
    const char *ball = "table = stadium(length=2, r=1)\np = 0.1, 0.2\nbounces = 300\n";
    Measured facts = facts_for("%sangle = 40deg", ball);
    for (int side = -1; side <= 1; side += 2)
        check_passes(
            text_of("%svary angle = 40deg\ncoordinates = angle, lyapunov_per_bounce", ball),
            vec2(40 * PI / 180, facts.lyapunov_per_bounce + side * facts.lyapunov_error), 1);
}

/* Of these two balls only the second comes near the centre. */
static void a_ball_that_misses_the_cut_leaves_the_axes_alone(void **state)
{
    assert_has(tikz_of("table = circle\nvary p = (0.9, 0), (0.1, 0)\nangle = 90deg\nplot = phase\n"
                       "bounces = 200\ncut = x^2 + y^2 = 0.25\ncoordinates = x, y"),
               "{0.5}");
}

static void crowds_of_a_sweep_are_series_with_a_key(void **state)
{
    const char *crowds = "table = sinai(side=2, r=0.5)\nvary w = 0.1, 0.3\ndoor = (0, 1), (w, 1)\n"
                         "balls = 50\nplot = graph\ncoordinates = time, survival\n";
    assert_has(tikz_of(crowds), "= 0.3");
    assert_has(tikz_of(text_of("%slegend = narrow, wide", crowds)), "wide");
    assert_lacks(tikz_of(text_of("%slegend = no", crowds)), "= 0.3");
}

static void axes_that_cannot_be_say_why(void **state)
{
    const char *const cases[][3] = {
        {"coordinates = time\nplot = graph", "two formulas", "time, survival"},
        {"coordinates = survival, time\nplot = graph", "only be Y", "time, survival"},
        {"coordinates = time, exit\nplot = graph\nballs = 9", "no ball here has", "`door`"},
        {"coordinates = time, sin_theta\nplot = graph", "one hit", "plot = phase"},
        {"coordinates = time, -area\nyscale = log\nplot = graph\nballs = 9", "positive", "linear"},
        {"balls = 1e6\ncoordinates = time, survival\nplot = graph", "limit", "100000"},
        {"coordinates = s, time\nplot = phase", "whole orbit", "plot = graph"},
        {"coordinates = s, 1\nplot = phase", "constant", "sin_theta"},
        {"coordinates = s, theta\nbounces = 0", "portrait", "plot = phase"},
        {"xscale = log\nbounces = 0", "to scale", "remove"},
        {"xscale = ln\nplot = phase", "scale", "log"},
        {"view = (0, 0), (1, 1)\nxscale = log\nplot = phase", "log axis", "positive"},
        {"cut = y = 5\nplot = phase\nbounces = 5", "no flight crosses", "y = 0"},
        {"cut = y = 0, vy > 2\nplot = phase\nbounces = 5", "conditions hold", "loosen"},
        {"view = (2, 2), (3, 3)\nplot = map", "shows nothing", "the whole plot"},
        {"coordinates = time, sqrt(-area)\nxscale = log\nplot = graph\nballs = 9",
         "none has a value", "formulas"},
        {"cut = y > 0\nplot = phase", "begins with its curve", "y = 0"},
        {"coordinates = s, vx\ncut = y = 0\nplot = phase", "on the cut", "`phi`"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("g.ini", text_of("%s\ntable = ellipse(a=2, b=1)", cases[i][0]));
        Result result = shell("billiards draw g.ini -o none");
        assert_has(result.err, "g.ini:1:");
        assert_has(result.err, cases[i][1]);
        assert_has(result.err, cases[i][2]);
        assert_int_equal(result.status, 1);
    }
}

/* From the centre of a square room, a ball leaves by the open top after a time of 1/cos(a), where a
 * is its angle to the vertical. For a time below 1.2 that is its first flight. */
static void survival_in_a_falling_x_begins_where_a_ball_is_cut_off(void **state)
{
    const char *room = "table = square(side=2)\ndoor = (-0.99, 1), (0.99, 1)\np = 0, 0\n"
                       "balls = 20000\ntime = 1.3\nview = (-1.5, 0), (1.5, 1)\ncoordinates = ";
    double gone = acos(1 / 1.2) / PI;
    check_passes(text_of("%stime, survival", room), vec2(1.2, 1 - gone), 5);
    check_passes(text_of("%s-time, survival", room), vec2(-1.2, gone), 5);
    check_passes(text_of("%s1/time, survival", room), vec2(1 / 1.2, gone), 5);
}

/* The radii are 2, 1.75, 1.5 and 1.25, and the last is the first that is below 1.4. */
static void an_error_in_a_sweep_names_its_value(void **state)
{
    write_file("g.ini", "vary a = linspace(2, 1, 5)\ntable = circle(r=a)\np = 1.4, 0\nv = 1, 1\n"
                        "plot = graph\ncoordinates = a, length");
    assert_has(shell("billiards check g.ini").err, "value 4 of `vary a`, which is 1.25");
}

/* The areas are pi and 4 pi. */
static void a_view_that_misses_every_point_says_so(void **state)
{
    const char *sweep = "[g]\ntable = circle\nvary r = 1, 2\nbounces = 1\nplot = graph\n"
                        "coordinates = r, area\nformats = svg\nview = ";
    write_file("g.ini", text_of("%s(0, 13), (3, 20)", sweep));
    assert_has(shell("billiards draw g.ini -o .").err, "outside the `view`");
    write_file("g.ini", text_of("%s(0, 12), (3, 20)", sweep));
    assert_lacks(shell("billiards draw g.ini -o .").err, "outside");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(axes_are_titled_by_their_formulas),
        cmocka_unit_test(angles_are_ticked_in_pi_and_other_numbers_are_not),
        cmocka_unit_test(a_sweep_may_change_the_table),
        cmocka_unit_test(survival_is_the_share_with_a_larger_x),
        cmocka_unit_test(survival_ends_where_a_ball_is_cut_off),
        cmocka_unit_test(survival_in_a_falling_x_begins_where_a_ball_is_cut_off),
        cmocka_unit_test(an_error_bar_is_as_long_as_the_error),
        cmocka_unit_test(a_ball_that_misses_the_cut_leaves_the_axes_alone),
        cmocka_unit_test(crowds_of_a_sweep_are_series_with_a_key),
        cmocka_unit_test(an_error_in_a_sweep_names_its_value),
        cmocka_unit_test(a_view_that_misses_every_point_says_so),
        cmocka_unit_test(axes_that_cannot_be_say_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
