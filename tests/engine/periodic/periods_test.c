/* `period` finds the closed orbits that exist. */
#include "support/support.h"

#define POINTED "superellipse(a=1, b=1, exponent=1.5)"
#define STADIUM "stadium(length=2, r=1)"
#define RIGHT_TRIANGLE "polygon(vertices=(0, 0), (4, 0), (0, 3))"

/* Plays an orbit that closes after so many bounces, and no sooner. */
static Played play_closed(const char *table, int bounces, int turns, const char *more)
{
    Played played = play("table = %s\nperiod = %d/%d\n%s", table, bounces, turns, more);
    assert_int_equal(played.bounces.count, bounces + 1);
    const Bounce *hits = played.bounces.items;
    for (int i = 1; i <= bounces; i++) {
        double miss = vec2_distance(hits[i].point, hits->point) +
                      vec2_distance(hits[i].velocity, hits->velocity);
        if (i == bounces)
            assert_near(miss, 0, 1e-11);
        else if (bounces % i == 0)
            assert_true(miss > 1e-6);
    }
    return played;
}

static void check_winds(const char *table, int bounces, int turns)
{
    Played played = play_closed(table, bounces, turns, "");
    const Bounce *hits = played.bounces.items;
    double wound = 0;
    for (int i = 1; i <= bounces; i++) {
        double step = birkhoff(played.table, &hits[i]).x - birkhoff(played.table, &hits[i - 1]).x;
        wound += step - floor(step);
    }
    assert_near(wound, turns, 1e-6);
    played_free(&played);
}

static void check_length(const char *table, int bounces, int turns, const char *more, double length)
{
    Played played = play_closed(table, bounces, turns, more);
    Measured facts = measure(&played);
    assert_int_equal(facts.period, bounces);
    assert_near(facts.length, length, 1e-10);
    played_free(&played);
}

static void check_passes(const char *table, int bounces, int turns, Vec2 p)
{
    Played played = play_closed(table, bounces, turns, text_of("p = %.17g, %.17g", p.x, p.y));
    const Bounce *hits = played.bounces.items;
    Vec2 point = vec2_sub(p, played.table->origin);
    double least = INFINITY;
    for (int i = 0; i < bounces; i++)
        least = lesser(least, fabs(vec2_cross(hits[i].velocity, vec2_sub(point, hits[i].point))));
    assert_near(least, 0, 1e-7);
    played_free(&played);
}

/* Its length is 4 a^2 / c. */
static void the_arc_tie_has_its_length(void **state)
{
    const char *tables[] = {"ellipse(a=1.5, b=1)",
                            "ellipse(a=1, b=1.5, center=(4, -2), rotate=25deg)"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        check_length(tables[i], 4, 1, "kind = hyperbolic", 9 / sqrt(1.25));
    Measured facts =
        facts_for("table = %s\nperiod = 4\nkind = hyperbolic\np = 0.2, 0.1", tables[0]);
    assert_near(facts.length, 9 / sqrt(1.25), 1e-11);
    assert_int_equal(facts.caustic.kind, CAUSTIC_HYPERBOLIC);
}

static void a_hyperbolic_orbit_crosses_between_the_foci_and_swings_k_times(void **state)
{
    const int periods[][2] = {{4, 1}, {6, 1}, {6, 2}, {8, 3}, {10, 3}, {14, 4}, {50, 11}};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        int bounces = periods[i][0];
        Played played =
            play_closed("ellipse(a=3, b=1)", bounces, periods[i][1], "kind = hyperbolic");
        const Bounce *hits = played.bounces.items;
        double crossings[50];
        for (int k = 0; k < bounces; k++) {
            assert_true(hits[k].point.y * hits[k + 1].point.y < 0);
            crossings[k] = vec2_cross(hits[k].point, hits[k].velocity) / hits[k].velocity.y;
            assert_true(fabs(crossings[k]) < sqrt(8));
        }
        /* Off the minor axis by a little, so that no crossing is a tie. */
        int swings = 0;
        for (int k = 0; k < bounces; k++)
            swings += crossings[k] < 1e-3 && crossings[(k + 1) % bounces] >= 1e-3;
        assert_int_equal(swings, periods[i][1]);
        played_free(&played);
    }
}

static void what_cannot_be_is_refused_with_its_cause(void **state)
{
    const char *cases[][2] = {
        {"ellipse(a=sqrt(2), b=1)\nperiod = 4\nkind = hyperbolic", "too round"},
        {"ellipse(a=2, b=1)\nperiod = 5/2\nkind = hyperbolic", "`10/4`"},
        {"ellipse(a=2, b=1)\nperiod = 8/2\nkind = hyperbolic", "`4/1`"},
        {"ellipse(a=2, b=1)\nperiod = 4\nkind = hyperbolic\np = 1.9, 0", "beyond the caustic"},
        {"ellipse(a=2, b=1)\nperiod = 2\nkind = hyperbolic\np = 1, 0", "minor axis"},
        {"ellipse(a=2, b=1)\nperiod = 4/2", "`kind = hyperbolic`"},
        {"ellipse(a=2, b=1)\np = 0, 0\nv = 1, 1\nkind = hyperbolic", "add a `period`"},
        {"circle\nperiod = 4\nkind = hyperbolic", "two foci"},
        {STADIUM "\nperiod = 4\nkind = hyperbolic", "two foci"},
        {"square\nperiod = 5", "no orbit of period 5/1"},
        {"superellipse(a=2, b=1, exponent=1.5)\nperiod = 89/34", "curvature is infinite"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("a.ini", text_of("table = %s\n", cases[i][0]));
        Result result = shell("billiards info a.ini");
        assert_int_not_equal(result.status, 0);
        assert_has(result.err, "a.ini:");
        assert_has(result.err, cases[i][1]);
    }
}

/* Unfolded, the square's orbit of 2 (m + n) bounces is the segment to (2 m, 2 n). */
static void polygons_have_their_strips(void **state)
{
    check_length("rectangle(length=1, breadth=1)", 6, 1, "", 2 * hypot(1, 2));
    check_length("rectangle(length=1, breadth=1, center=(100, 7), rotate=20deg)", 8, 1, "",
                 2 * hypot(1, 3));
    /* From a point of the base to the two other sides, at right angles, and back. */
    check_length("polygon(vertices=(0, 0), (4, 0), (2, 1.5))", 4, 1, "", 2 * 4 * 0.6);
    /* At right angles from the hypotenuse, round the right angle, and back: four heights. */
    check_length(RIGHT_TRIANGLE, 6, 1, "", 4 * 2.4);
    /* A list of all words in the sides has these. */
    const int periods[] = {10, 16, 18, 22, 34};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        Played played = play_closed(RIGHT_TRIANGLE, periods[i], 1, "");
        played_free(&played);
    }
}

static void long_orbits_have_their_lengths(void **state)
{
    /* Each end turns the ball by half a turn, in 100 equal parts. */
    check_length(STADIUM, 200, 1, "", 4 + 400 * sin(PI / 200));
    check_length("polar(r=1)", 200, 1, "", 400 * sin(PI / 200));
    check_length("implicit(H=x^2 + y^2 - 1)", 89, 34, "", 178 * sin(34 * PI / 89));
}

static void an_oval_has_every_period(void **state)
{
    check_winds("polar(r=1 + 0.2*cos(theta))", 200, 1);
    check_winds("superellipse(a=1, b=1, exponent=10)", 89, 34);
    check_winds("superellipse(a=3, b=1, exponent=50, center=(3, 1), rotate=20deg)", 13, 6);
    check_winds("curve(x=2*cos(t) + 0.1*cos(2*t), y=sin(t), from=0, to=2*pi)", 41, 20);
    /* Clockwise, and very nearly one of a family. */
    check_winds("polar(r=1 + 0.05*cos(3*theta) + 0.03*sin(2*theta + 1))", 80, 79);
    /* These pass the separatrix several times. */
    check_winds("implicit(H=x^2/100 + y^2 - 1)", 23, 9);
    check_winds("implicit(H=x^2/16 + y^2 - 1)", 89, 34);
}

static void pointed_walls_have_their_orbits(void **state)
{
    const int periods[][2] = {{3, 1}, {5, 1}, {7, 2}, {20, 1}};
    for (size_t i = 0; i < COUNT_OF(periods); i++)
        check_winds(POINTED, periods[i][0], periods[i][1]);
    check_winds("superellipse(a=2, b=1, exponent=1.5, center=(3, 1))", 3, 1);
    check_winds("superellipse(a=3, b=2, exponent=1.9)", 3, 1);
    check_winds("superellipse(a=2, b=1, exponent=1.2, rotate=1rad)", 12, 1);
    /* The square between the tips, with its corners where 2 x^1.5 = 1. */
    check_length(POINTED, 4, 1, "", 8 * pow(2, -2.0 / 3));
}

static void an_orbit_through_tips_has_no_exponent(void **state)
{
    check_length(POINTED, 2, 1, "p = 0.5, 0", 4);
    check_length(POINTED, 4, 1, "p = 0.5, 0.5", 4 * sqrt(2));
    Measured facts = facts_for("table = " POINTED "\nperiod = 3\np = 1, 0");
    assert_int_equal(facts.stability, STABILITY_UNSTABLE);
    assert_true(isnan(facts.lyapunov_per_bounce));
}

/* Between walls of curvature k that are L apart, a bounce stretches by e^acosh(L k - 1). */
static void a_found_orbit_has_its_exponent(void **state)
{
    assert_near(facts_for("table = " STADIUM "\nperiod = 2").lyapunov_per_bounce, acosh(3), 1e-12);
    Measured flat =
        facts_for("table = superellipse(a=1, b=1, exponent=10)\nperiod = 2\np = 0, 0.5");
    assert_near(flat.length, 4, 1e-12);
    assert_int_equal(flat.stability, STABILITY_NEUTRAL);
    /* Errors grow by many bits on the way, and shrink again. */
    assert_int_equal(facts_for("table = implicit(H=x^2/4 + y^2 - 1)\nperiod = 41/20").stability,
                     STABILITY_NEUTRAL);
}

static void a_start_on_a_closed_orbit_leads_to_it(void **state)
{
    /* The stadium's bow tie has its vertices at (+-3/2, +-sqrt(3)/2), and makes two turns. */
    check_length(STADIUM, 4, 1, "p = 3/4, sqrt(3)/4", 6 * sqrt(3));
    /* A star passes through this point too, but was not asked for. */
    check_length("polar(r=1)", 5, 1, "p = 0.7, 0.03", 10 * sin(PI / 5));
    check_passes(STADIUM, 2, 1, vec2(0.3, 0.2));
    check_passes("implicit(H=x^2/4 + y^2 - 1)", 5, 2, vec2(0.7, 0.4));
    check_passes("implicit(H=x^2/4 + y^2 - 1)", 3, 1, vec2(2 * cos(1), sin(1)));
    check_passes("circle\nobstacle = circle(r=0.3)", 2, 1, vec2(0.4, 0.5));
    check_passes("square", 6, 1, vec2(0.11, 0.23));
    check_passes(RIGHT_TRIANGLE, 6, 1, vec2(1, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_arc_tie_has_its_length),
        cmocka_unit_test(a_hyperbolic_orbit_crosses_between_the_foci_and_swings_k_times),
        cmocka_unit_test(what_cannot_be_is_refused_with_its_cause),
        cmocka_unit_test(polygons_have_their_strips),
        cmocka_unit_test(long_orbits_have_their_lengths),
        cmocka_unit_test(an_oval_has_every_period),
        cmocka_unit_test(pointed_walls_have_their_orbits),
        cmocka_unit_test(an_orbit_through_tips_has_no_exponent),
        cmocka_unit_test(a_found_orbit_has_its_exponent),
        cmocka_unit_test(a_start_on_a_closed_orbit_leads_to_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
