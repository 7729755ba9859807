/* Shots at corners, cusps, joints and tangents, whose answers geometry gives. */
#include "support/support.h"

#define SQUARE "table = polygon(vertices=(0, 0), (4.5, 0), (4.5, 4.5), (0, 4.5))\n"
#define HEART "table = implicit(H=(x^2 + y^2 - 1)^3 - x^2*y^3)\n"

typedef struct {
    const char *config;
    size_t count;
    Vec2 hits[4];
    const Stop *stop;
} Case;

static void check(const Case *c, const char *precision)
{
    Played played =
        play("%s\nbounces = %zu\nprecision = %s", c->config, c->stop ? 9 : c->count, precision);
    assert_near((double)played.bounces.count, (double)c->count + 1, 0);
    for (size_t i = 0; i < c->count; i++)
        assert_at(played.bounces.items[i + 1].point, c->hits[i].x, c->hits[i].y, 1e-9);
    assert_near(LAST(played.bounces).stop == (c->stop), true, 0);
    played_free(&played);
}

static void awkward_shots_are_right_at_every_precision(void **state)
{
    const double r = sqrt(2);
    const double h = sqrt(0.75);
    const Case cases[] = {
        {SQUARE "p = 1, 1\nv = 1, 1", 4, {{4.5, 4.5}, {0, 0}, {4.5, 4.5}, {0, 0}}, NULL},
        {SQUARE "p = 0, 0\nv = 2, 1", 2, {{4.5, 2.25}, {0, 4.5}}, NULL},
        {"table = circle(r=2)\np = sqrt(2), sqrt(2)\nv = 0, -1",
         4,
         {{r, -r}, {-r, -r}, {-r, r}, {r, r}},
         NULL},
        {"table = circle\np = 1 - 1e-9, 0\nv = 1, 0", 3, {{1, 0}, {-1, 0}, {1, 0}}, NULL},
        {"table = circle\np = 1 - 1e-40, 0\nv = 1, 0", 2, {{1, 0}, {-1, 0}}, NULL},
        {"table = polygon\np = 2, 2\nv = 0, -1\nvertices = (0, 0), via (1, 1), (2, 0), via (3, 1), "
         "(4, 0), (5, 0), "
         "(5, 3), (-1, 3), (-1, 0)",
         1,
         {{2, 0}},
         &STOP_CORNER},
        {"table = stadium(length=2, r=1)\np = 0.5, 0\nv = 1, 2", 2, {{1, 1}, {1.8, -0.6}}, NULL},
        {"table = sinai(side=1, r=0.25)\np = -0.4, 0.25\nv = 1, 0",
         3,
         {{0.5, 0.25}, {-0.5, 0.25}, {0.5, 0.25}},
         NULL},
        {"table = implicit(H=x^2 + y^4 - 1)\np = 0, 0\nv = 1, 0",
         3,
         {{1, 0}, {-1, 0}, {1, 0}},
         NULL},
        {"table = implicit(H=(x^2 + y^2 - 1)*(x^2 + y^2 - 1/4))\np = -0.6, 0.5\nv = 1, 0",
         1,
         {{h, 0.5}},
         NULL},
        {"table = regular(sides=3)\np = 0, 0\nv = 1, 0", 3, {{1, 0}, {-0.5, 0}, {1, 0}}, NULL},
        {"table = regular(sides=6)\np = 0, 0\nv = 1, 0", 1, {{1, 0}}, &STOP_CORNER},
        {"table = mushroom(r=1, stem_width=1, stem_length=1)\np = 0, -0.5\nv = 1, 1",
         1,
         {{0.5, 0}},
         &STOP_CORNER},
        {"table = implicit(H=abs(x) + abs(y) - 1)\np = 0, 0\nv = 1, 0", 2, {{1, 0}, {-1, 0}}, NULL},
        {"table = implicit(H=abs(x/2) + abs(y) - 1)\np = 0, 0\nv = 1, 0",
         1,
         {{2, 0}},
         &STOP_CORNER},
        {"table = implicit(H=(1 - x^2)*(1 - y^2))\np = 0, 0\nv = 1, 1",
         2,
         {{1, 1}, {-1, -1}},
         NULL},
        {HEART "p = 0, 0\nv = 0, -1", 1, {{0, -1}}, &STOP_CORNER},
        {HEART "p = 0, 0\nv = 0, 1", 1, {{0, 1}}, &STOP_CORNER},
        {"table = cardioid\np = 1, 0\nv = 1, 0", 2, {{2, 0}, {0, 0}}, &STOP_CORNER},
        {"table = polar(r=1 + 0.3*cos(theta))\np = 0, 0\nv = 1, 0",
         3,
         {{1.3, 0}, {-0.7, 0}, {1.3, 0}},
         NULL},
        {"table = circle\nobstacle = circle(r=1e-9, center=(0.5, 0))\np = 0, 0\nv = 1, 0",
         2,
         {{0.5 - 1e-9, 0}, {-1, 0}},
         NULL},
        {"table = implicit(H=(x^2 + y^2 - 1)*((x - 0.5)^2 + y^2 - 1e-14))\np = 0, 0\nv = 1, 0",
         1,
         {{0.5 - 1e-7, 0}},
         NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check(&cases[i], "auto");
        check(&cases[i], "double");
    }
}

static void what_doubles_cannot_see_is_decided_exactly(void **state)
{
    const Case cases[] = {
        {SQUARE "p = 1, 1 + 1e-100\nv = 1, 1", 4, {{4.5, 4.5}, {4.5, 4.5}, {0, 0}, {0, 0}}, NULL},
        {"table = implicit(H=max(abs(x), abs(y)) - 1)\np = 0, 1e-25\nv = 1, 1",
         3,
         {{1, 1}, {1, 1}, {-1, -1}},
         NULL},
        {"table = sinai(side=1, r=0.25)\np = -0.4, 0.25 - 1e-60\nv = 1, 0",
         2,
         {{0, 0.25}, {0.5, 0.25}},
         NULL},
        {"table = circle\nobstacle = circle(r=1e-25, center=(0.5, 0))\np = 0, 0\nv = 1, 0",
         2,
         {{0.5, 0}, {-1, 0}},
         NULL},
        {"table = rectangle(length=2, breadth=2)\nobstacle = circle(r=1, center=(1, 1))\np = 0, "
         "-0.5\naim = 1, 0",
         2,
         {{1, 0}, {-1, -1}},
         NULL},
        {"table = rectangle(length=2, breadth=2)\np = 0.6, -0.5\nv = -1, -1\nobstacle = "
         "rectangle(length=0.2, breadth=1, center=(0, -0.5))",
         2,
         {{0.1, -1}, {1, -0.1}},
         NULL},
        {HEART "p = 0.5, 1\nv = -1, 0", 1, {{0, 1}}, &STOP_CORNER},
        {"table = cardioid\np = 0, 0.5\nv = 0, -1", 1, {{0, 0}}, &STOP_CORNER}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check(&cases[i], "auto");
}

static void a_ball_on_a_square_in_a_circle_is_back_after_1000_bounces(void **state)
{
    Played played = play("table = circle(r=2)\np = sqrt(2), sqrt(2)\nv = 0, -1\nbounces = 1000");
    assert_at(played.bounces.items[1000].point, sqrt(2), sqrt(2), 1e-11);
    assert_int_equal(measure(&played).period, 4);
    played_free(&played);
}

/* The heart's wall has the slope 2 at (1, 0), though the gradient of H is 0 there. */
static void a_wall_with_no_gradient_still_reflects(void **state)
{
    Played played = play(HEART "p = 0, 0\nv = 1, 0\nbounces = 1");
    assert_at(played.bounces.items[1].point, 1, 0, 1e-12);
    assert_at(played.bounces.items[1].velocity, -0.6, 0.8, 1e-12);
    played_free(&played);
}

static void a_corner_of_pi_over_n_sends_the_ball_the_way_of_its_neighbours(void **state)
{
    for (int n = 2; n <= 7; n++) {
        const char *wedge = text_of(
            "table = polygon(vertices=(0, 0), (9, 0), 9*(cos(pi/%d), sin(pi/%d)))\np = 1, 0.1\n", n,
            n);
        Played straight = play("%saim = 0, 0\nbounces = 2", wedge);
        Played near = play("%saim = 1e-30, 0\nbounces = %d", wedge, n + 1);
        assert_at(LAST(straight.bounces).point, LAST(near.bounces).point.x,
                  LAST(near.bounces).point.y, 1e-9);
        played_free(&straight);
        played_free(&near);
    }
}

/* At the angle a to the wall of a unit circle, each chord is 2 sin(a) long. */
static void a_skimming_ball_makes_short_chords(void **state)
{
    const char *tables[] = {"circle", "implicit(H=x^2 + y^2 - 1)", "polar(r=1)"};
    for (size_t i = 0; i < 3 * COUNT_OF(tables); i++) {
        double angle = pow(1e-7, (double)(1 + i % 3));
        Measured facts =
            facts_for("table = %s\np = 1, 0\nv = -%g, 1\nbounces = 20", tables[i / 3], angle);
        assert_near(facts.length / (40 * angle), 1, 1e-9);
        assert_int_equal(facts.true_bounces, 20);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_shots_are_right_at_every_precision),
        cmocka_unit_test(what_doubles_cannot_see_is_decided_exactly),
        cmocka_unit_test(a_ball_on_a_square_in_a_circle_is_back_after_1000_bounces),
        cmocka_unit_test(a_wall_with_no_gradient_still_reflects),
        cmocka_unit_test(a_corner_of_pi_over_n_sends_the_ball_the_way_of_its_neighbours),
        cmocka_unit_test(a_skimming_ball_makes_short_chords),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
