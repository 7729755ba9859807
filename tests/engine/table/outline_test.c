#include "support/support.h"

#define HEART "(x^2 + y^2 - 1)^3 - x^2*y^3"

static void every_shape_is_among_the_samples(void **state)
{
    for (const Shape *shape = SHAPES; shape->name; shape++) {
        const Sample *sample = SAMPLES;
        while (sample->shape && strcmp(sample->shape, shape->name) != 0)
            sample++;
        assert_true(sample->shape || shape_is_plane(shape));
    }
}

static void areas_and_perimeters_are_those_of_geometry(void **state)
{
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        Played played = play("%sv = 1, 2\nn = 0", sample_config(sample));
        if (sample->area > 0)
            assert_near(played.table->area, sample->area, 1e-8);
        if (sample->perimeter > 0)
            assert_near(played.table->perimeter, sample->perimeter, 1e-7);
        played_free(&played);
    }
}

static size_t corners_near(const Table *table, Vec2 at, double distance)
{
    size_t count = 0;
    EACH (const Loop, loop, table->loops)
        EACH (const Piece, piece, loop->pieces)
            count += piece->corner && vec2_distance(piece->curve.p[0], at) < distance;
    return count;
}

static void the_heart_has_two_sharp_cusps_and_no_other_corner(void **state)
{
    Played played = play("table = implicit(H=" HEART ")\np = 0, 0\nv = 1, 1\nn = 0");
    assert_int_equal(corners_near(played.table, vec2(0, 1), 1e-7), 1);
    assert_int_equal(corners_near(played.table, vec2(0, -1), 1e-7), 1);
    assert_int_equal(corners_near(played.table, vec2(0, 0), 9), 2);
    Played expanded =
        play("table = implicit\np = 0, 0\nv = 1, 1\nn = 0\nH = x^6 + 3x^4*y^2 - 3x^4 + 3x^2*y^4 - "
             "x^2*y^3 - 6x^2*y^2 + 3x^2 + y^6 - 3y^4 + 3y^2 - 1");
    assert_near(expanded.table->area, played.table->area, 1e-7);
    played_free(&played);
    played_free(&expanded);
}

static void only_the_region_of_the_ball_is_the_table(void **state)
{
    const struct {
        const char *h, *p;
        size_t loops;
        double area;
    } cases[] = {{"(x^2 + y^2)^2 - 2(x^2 - y^2)", "1, 0", 1, 1}, /* one lobe of a lemniscate */
                 {"(x^2 + y^2)^2 - 2(x^2 - y^2) - 1e-10", "1, 0", 1, 2}, /* both, through a neck */
                 {"(x^2 + y^2)^2 - x^3 + 3*x*y^2", "0.6, 0.05", 1, PI / 12}, /* one petal */
                 {"(x^2 + y^2)^3 - (x^2 - y^2)^2", "0.5, 0", 1, PI / 8},
                 {"x*y*(1 - x - y)", "0.2, 0.2", 1, 0.5},
                 {"(x^2 + y^2 - 1)*((x - 5)^2 + y^2 - 4)", "5, 0", 1, 4 * PI},
                 {"(x^2 + y^2 - 1)*((x - 0.5)^2 + y^2 - 1e-12)", "0, 0", 2, PI},
                 {"(x^2 + y^2 - 1)*(x^2 + y^2 - 4)*(x^2 + y^2 - 9)", "2.5, 0", 2, 5 * PI},
                 {"(x^2 + y^2)^2 + 18(x^2 + y^2) - 27 - 8(x^3 - 3x*y^2)", "0, 0", 1, 2 * PI}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played =
            play("table = implicit\nH = %s\np = %s\nv = 1, 2\nn = 0", cases[i].h, cases[i].p);
        assert_int_equal(played.table->loops.count, cases[i].loops);
        assert_near(played.table->area, cases[i].area, 1e-7);
        played_free(&played);
    }
}

static void arc_length_starts_at_the_first_vertex_or_on_the_x_axis(void **state)
{
    const struct {
        const char *config;
        double s, sine;
    } cases[] = {
        {"table = circle\np = 0, 0\nv = 0, 1", 0.25, 0},
        {"table = circle\np = 0.5, -0.5\nv = 1, 1", 0, 0.7071067811865476},
        {"table = implicit(H=x^2 + y^2 - 1)\np = 0, 0\nv = -1, -1", 0.625, 0},
        {"table = implicit(H=(x^2 + y^2 - 1)*(x^2 + y^2 - 0.25))\np = 0.75, 0\nv = 1, 0", 0, 0},
        {"table = rectangle(length=2, breadth=2)\np = 0, 0\nv = 3, 4", 1.25 / 8, -0.6},
        {"table = stadium(length=2, r=1)\np = 0, 0\nv = 0, -1", 0.75, 0},
        {"table = polygon(vertices=(0, 0), (0, 1), (1, 1), (1, 0))\np = 0.5, 0.5\nv = 1, 0", 0.375,
         0},
        {"table = sinai(side=1, r=0.25)\np = 0, 0.4\nv = 0, -1", (4 + PI / 8) / (4 + PI / 2), 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played = play("%s\nn = 1", cases[i].config);
        assert_at(birkhoff(played.table, &played.bounces.items[1]), cases[i].s, cases[i].sine,
                  1e-9);
        played_free(&played);
    }
}

static void all_petals_of_a_polar_curve_count(void **state)
{
    Played played = play("table = polar(r=max(0, cos(3*theta)))\np = 0.6, 0\nv = 1, 2\nn = 0");
    assert_near(played.table->area, PI / 4, 1e-10);
    played_free(&played);
}

static void a_start_in_a_corner_has_the_bisector_for_its_normal(void **state)
{
    const char *tables[] = {"rectangle(length=2, breadth=2)", "implicit(H=max(abs(x), abs(y)) - 1)",
                            "polygon(vertices=(1, 1), (-1, 1), (-1, -1), (1, -1))"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Played played = play("table = %s\np = 1, 1\nv = -1, -2\nn = 1", tables[i]);
        assert_near(birkhoff(played.table, played.bounces.items).y, -1 / sqrt(10), 1e-9);
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_start_in_a_corner_has_the_bisector_for_its_normal),
        cmocka_unit_test(all_petals_of_a_polar_curve_count),
        cmocka_unit_test(every_shape_is_among_the_samples),
        cmocka_unit_test(areas_and_perimeters_are_those_of_geometry),
        cmocka_unit_test(the_heart_has_two_sharp_cusps_and_no_other_corner),
        cmocka_unit_test(only_the_region_of_the_ball_is_the_table),
        cmocka_unit_test(arc_length_starts_at_the_first_vertex_or_on_the_x_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
