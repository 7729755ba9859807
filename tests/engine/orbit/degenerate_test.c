/* Shapes that barely reach the table, and shots by corners, joints and grazes. */
#include "support/support.h"

static void the_shallow_part_of_an_implicit_shape_is_a_wall(void **state)
{
    const char *shot = "p = -0.3, 0\nv = -1, 0\nbounces = 1";
    const char *const roles[] = {"obstacle = implicit(", "mirror = implicit(",
                                 "lens = implicit(index=1.5, "};
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        Played played =
            play("table = square\nwrap = yes\n%sH=(x - 0.22)^2 + y^2 - 0.09)\n%s", roles[i], shot);
        assert_at(LAST(played.bounces).point, -0.48, 0, 1e-12);
        assert_near(played.table->area, i ? 1 : 1 - 0.09 * PI, 1e-9);
        assert_near(played.table->length, (i ? 2 : 1) * 0.6 * PI, 1e-8);
        played_free(&played);
    }
    assert_near(facts_for("table = square\nobstacle = implicit(H=min((x + 0.78)^2 + y^2 - 0.09, (x "
                          "- 0.2)^2 + y^2 - 0.01))\n%s",
                          shot)
                    .length,
                0.18, 1e-12);
}

static void a_ball_that_comes_to_a_corner_along_a_wall_hits_it(void **state)
{
    const char *square = "table = implicit(H=max(abs(x), abs(y)) - 1)";
    const struct {
        const char *table, *shot;
        Vec2 corner;
        double time;
    } cases[] = {{square, "magnetic = 1\np = 0, 0\nv = 1, 0", {1, 1}, PI / 2},
                 {square, "magnetic = -1\np = 0, 0\nv = 0, -1", {-1, -1}, PI / 2},
                 {square, "gravity = 0, -1\np = 0, 0.5\nv = 1, 1", {1, 1}, 1},
                 {"table = circle\nobstacle = square(side=1, center=(1, -0.5))",
                  "magnetic = 2\np = 0.5, 0.5\nv = 0, -1",
                  {1, 0},
                  PI / 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played = play("%s\n%s\ntime = 2.5", cases[i].table, cases[i].shot);
        assert_at(played.bounces.items[1].point, cases[i].corner.x, cases[i].corner.y, 1e-10);
        assert_near(played.bounces.items[1].time, cases[i].time, 1e-10);
        assert_ptr_equal(LAST(played.bounces).stop, &STOP_CORNER);
        played_free(&played);
    }
}

static void a_ball_that_leaves_a_corner_pressed_to_a_wall_rolls(void **state)
{
    Played played =
        play("table = implicit(H=max(abs(x), abs(y)) - 1)\ngravity = 0, 1\np = 1, 1\nv = -1, 0");
    assert_string_equal(LAST(played.bounces).stop->word, "rolling");
    played_free(&played);
}

static void doubles_see_the_corner_of_an_obstacle_on_an_implicit_wall(void **state)
{
    Played played =
        play("table = implicit(H=max(abs(x), abs(y)) - 1)\nobstacle = square(side=1, center=(1, "
             "-0.5))\np = 0, -0.5\nv = 1, -1\nbounces = 2\nprecision = double");
    assert_at(LAST(played.bounces).point, -1, 0.5, 1e-12);
    played_free(&played);
}

static void a_shot_by_a_smooth_joint_is_found(void **state)
{
    Played played = play("table = stadium(length=2, r=1)\np = 0, 0\ntarget = 1.5, 0.5");
    assert_int_equal(played.ensemble->count, 5);
    assert_at(exprvec_value(played.ensemble->orbits[1]->shot->v), M_SQRT1_2, M_SQRT1_2, 1e-15);
    played_free(&played);
}

static void shots_that_are_left_out_get_a_note(void **state)
{
    assert_has(messages_for("table = triangle(alpha=40deg, beta=40deg)\np = 0, 0\ntarget = 1, "
                            "0\nvary bounces = 1, 2, 3"),
               "with values 1, 2 of the `vary`");
    /* The mirror images of the target are sqrt(5) away twice, and 3 away twice. */
    const char *late = "table = polygon(vertices=(0, 0), (3, 0), (3, 2), (0, 2))\np = 1, 1\ntarget "
                       "= 2, 1\ntime = 2.5";
    assert_has(messages_for(late), "2 of the 4 shots");
    Played played = play("%s", late);
    assert_int_equal(played.ensemble->count, 2);
    assert_near(measure(&played).length, sqrt(5), 1e-12);
    played_free(&played);
}

static void an_orbit_that_grazes_a_wall_has_no_stability(void **state)
{
    const char *const grazing[] = {
        "table = sinai(side=2, r=0.5)\np = 0.5, 0.8\nv = 0, 1",
        "table = circle\nobstacle = circle(r=0.5)\np = 0.5, 0.3\nv = 0, 1\nbounces = 12",
        "table = square(side=2)\nobstacle = implicit(H=x^2 + y^2 - 0.25)\np = 0.5, 0.8\nv = 0, "
        "1\nbounces = 4"};
    for (size_t i = 0; i < COUNT_OF(grazing); i++) {
        Measured facts = facts_for("%s", grazing[i]);
        assert_int_equal(facts.period, i == 1 ? 3 : 2);
        assert_int_equal(facts.stability, STABILITY_UNKNOWN);
    }
    assert_int_equal(facts_for("table = sinai(side=2, r=0.5)\np = 0.5001, 0.8\nv = 0, 1").stability,
                     STABILITY_NEUTRAL);
}

static void a_ball_whose_apex_touches_the_ceiling_repeats_its_hop(void **state)
{
    const char *hop = "table = square\ngravity = 0, -1\np = 0, 0\nv = 0, 1\nbounces = 10";
    assert_int_equal(facts_for("%s", hop).period, 1);
    Played played = play("%s\nprecision = double", hop);
    assert_at(played.bounces.items[1].point, 0, -0.5, 1e-12);
    played_free(&played);
}

static void a_convex_table_may_have_flat_points(void **state)
{
    assert_string_equal(
        messages_for("table = implicit(H=(x/2)^4 + y^4 - 1)\nouter = yes\np = 3, 0.3"), "");
    /* This one is concave near theta = pi / 2, as 0.21 is over 1 / 5. */
    assert_has(messages_for("table = polar(r=1 + 0.21*cos(2*theta))\nouter = yes\np = 3, 0.3"),
               "convex");
}

#define CORNER_DISC "table = square\nwrap = yes\nobstacle = circle(r=0.4, center=(0.5, 0.5))\n"

static void arc_length_runs_round_a_disc_that_glued_sides_cut(void **state)
{
    Played played = play(CORNER_DISC "p = 0, 0\nv = 1, 0.7\nbounces = 40");
    assert_int_equal(played.table->side_count, 1);
    for (size_t i = 1; i < played.bounces.count; i++) {
        Vec2 outwards = vec2_scale(played.bounces.items[i].normal, -1);
        double turns = atan2(outwards.y, outwards.x) / (2 * PI);
        assert_near(birkhoff(played.table, &played.bounces.items[i]).x, turns - floor(turns), 1e-8);
    }
    played_free(&played);
}

static void an_itinerary_in_a_lattice_names_the_copy_that_is_hit(void **state)
{
    const char *const cases[][2] = {{"p = 0.9, 0.5\nv = 1, 0", "1 (1, 0)–1 (0, 0)"},
                                    {"p = 0.5, 0.1\nv = 0, -1", "1 (0, -1)–1 (0, 0)"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played = play(CORNER_DISC "%s\nbounces = 2", cases[i][0]);
        Buffer spelled = {0};
        itinerary_of(played.orbit, &spelled);
        assert_string_equal(spelled.data, cases[i][1]);
        buffer_free(&spelled);
        played_free(&played);
    }
}

static void a_shape_that_cannot_be_a_table_leads_to_one_that_can(void **state)
{
    assert_has(messages_for("table = polygon(vertices=(0, 0), (5, 0), (4, 2), (6, 5), (1, 5), (2, "
                            "3))\nwrap = yes\np = 3, 3\nv = 0, 1"),
               "convex hexagon");
    assert_has(messages_for("table = plane\nlens = implicit(H = x^2 - 1 < y < 1 - x^2, "
                            "index=1.5)\np = 0.3, 3\nv = 0, -1"),
               "H = max(x^2 - 1 - y, y - 1 + x^2)");
    assert_has(
        messages_for("table = implicit(H=abs(x) - y)\ngravity = 0, -1\np = 0.1, 1\nv = 0, 0"),
        "`mirror` on `table = plane`");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shallow_part_of_an_implicit_shape_is_a_wall),
        cmocka_unit_test(a_ball_that_comes_to_a_corner_along_a_wall_hits_it),
        cmocka_unit_test(a_ball_that_leaves_a_corner_pressed_to_a_wall_rolls),
        cmocka_unit_test(doubles_see_the_corner_of_an_obstacle_on_an_implicit_wall),
        cmocka_unit_test(a_shot_by_a_smooth_joint_is_found),
        cmocka_unit_test(shots_that_are_left_out_get_a_note),
        cmocka_unit_test(an_orbit_that_grazes_a_wall_has_no_stability),
        cmocka_unit_test(a_ball_whose_apex_touches_the_ceiling_repeats_its_hop),
        cmocka_unit_test(a_convex_table_may_have_flat_points),
        cmocka_unit_test(arc_length_runs_round_a_disc_that_glued_sides_cut),
        cmocka_unit_test(an_itinerary_in_a_lattice_names_the_copy_that_is_hit),
        cmocka_unit_test(a_shape_that_cannot_be_a_table_leads_to_one_that_can),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
