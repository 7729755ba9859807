/* How flights, doors, mirrors, lenses, lattices and unfolded paths are drawn. */
#include "support/pictures.h"
#include "support/scenes.h"

static const Color BLUE = RGB(0x1a5fa8);

static Arcs arcs_of(const Drawn *drawn)
{
    Arcs all = {0};
    EACH (const Item, item, drawn->scene->items)
        EACH (const Arc, arc, item->arcs)
            PUSH(all, *arc);
    return all;
}

static Vec2 arc_on_table(const Drawn *drawn, const Arc *arc, double share)
{
    return on_table(drawn, arc_point(arc, share));
}

static bool has_end_at(const Drawn *drawn, const Arc *arc, Vec2 point)
{
    return lesser(vec2_distance(arc_on_table(drawn, arc, 0), point),
                  vec2_distance(arc_on_table(drawn, arc, 1), point)) < 1e-9;
}

static void an_arc_is_one_curve_on_its_circle(void **state)
{
    /* From (0, -1) straight up, it turns left round (-0.5, -1), and meets the floor again. */
    Drawn drawn = drawn_from(BARE "table = square(side=4, center=(0, 1))\nmagnetic = 2\n"
                                  "p = 0, -1\nv = 0, 1\nbounces = 1\n");
    Arcs arcs = arcs_of(&drawn);
    assert_int_equal(arcs.count, 1);
    assert_true(has_end_at(&drawn, arcs.items, vec2(-1, -1)));
    Path path = {0};
    path_arc(&path, arcs.items);
    for (size_t i = 1; i < path.count; i++) {
        const Vec2 *p = path.items[i].points;
        Cubic curve = {{path.items[i - 1].points[i > 1 ? 2 : 0], p[0], p[1], p[2]}};
        assert_int_equal(path.items[i].verb, PATH_CURVE);
        assert_near(vec2_distance(on_table(&drawn, cubic_point(&curve, 0.2)), vec2(-0.5, -1)), 0.5,
                    1e-4);
    }
    free(path.items);
    free(arcs.items);
    drawn_free(&drawn);
}

static void a_fall_is_a_parabola_however_it_is_cut(void **state)
{
    Drawn drawn = drawn_from(BARE "table = square(side=4)\ngravity = 0, -2\np = -2, -1\nv = 1, 2\n"
                                  "bounces = 1\nview = (-2, -2), (2, -0.25)\n");
    Arcs arcs = arcs_of(&drawn);
    assert_int_equal(arcs.count, 2);
    EACH (const Arc, arc, arcs) {
        Vec2 at = arc_on_table(&drawn, arc, 0.3);
        assert_near(at.y, -(at.x + 1) * (at.x + 1), 1e-9);
    }
    free(arcs.items);
    drawn_free(&drawn);
}

static void a_free_ball_is_its_whole_circle(void **state)
{
    static const char *const endings[] = {"", "time = 1e9\n"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        Drawn drawn = drawn_from(
            text_of(BARE "table = circle\nmagnetic = 4\np = 0, 0\nv = 1, 0\n%s", endings[i]));
        Arcs arcs = arcs_of(&drawn);
        assert_int_equal(arcs.count, 1);
        assert_near(fabs(arcs.items->turn), 2 * PI, 1e-9);
        assert_at(arc_on_table(&drawn, arcs.items, 0.5), 0, 0.5, 1e-9);
        free(arcs.items);
        drawn_free(&drawn);
    }
}

static void a_path_in_a_cell_is_cut_at_the_glued_sides(void **state)
{
    Drawn drawn = drawn_from(BARE "table = square\nwrap = yes\np = 0, 0\nv = 3, 4\ntime = 4\n");
    Arcs arcs = arcs_of(&drawn);
    double length = 0;
    EACH (const Arc, arc, arcs) {
        Vec2 step = vec2_sub(arc_on_table(&drawn, arc, 1), arc_on_table(&drawn, arc, 0));
        assert_near(vec2_cross(step, vec2(3, 4)), 0, 1e-6);
        length += vec2_length(step);
    }
    assert_near(length, 4, 1e-6);
    assert_int_equal(item_in(&drawn, ITEM_STROKE, STYLES->ink)->pen.dash, DASH_DASHED);
    free(arcs.items);
    drawn_free(&drawn);
}

/* Also through corners, where the copy is turned half round or mirrored. */
static void an_unfolded_path_is_one_straight_line(void **state)
{
    static const char *const shots[] = {
        "table = triangle(alpha=50deg, beta=62deg)\np = 0.4, 0.25\nv = 3, 4\n",
        "table = square(side=2)\np = 0.4, 0.2\nv = 3, 4\n",
        "table = triangle\np = 0.15, 0.2\nv = -3, -4\n",
        "table = square(side=2)\nwrap = yes\np = 0.4, 0.2\nv = 3, 4\n"};
    const Vec2 ends[] = {{30.4, 40.25}, {30.4, 40.2}, {-29.85, -39.8}, {30.4, 40.2}};
    for (size_t i = 0; i < COUNT_OF(shots); i++) {
        Drawn drawn = drawn_from(text_of(BARE "%stime = 50\nplot = unfolded\n", shots[i]));
        Arcs arcs = arcs_of(&drawn);
        assert_int_equal(arcs.count, 1);
        assert_true(has_end_at(&drawn, arcs.items, ends[i]));
        free(arcs.items);
        drawn_free(&drawn);
    }
}

static void marks_and_formulas_follow_the_unfolded_path(void **state)
{
    Drawn drawn = drawn_from(BARE "table = square(side=2)\np = 0, 0\nv = 1, 0\nbounces = 3\n"
                                  "plot = unfolded\nlet d = |hit 3 - p|\ntitle = @{d}\n"
                                  "label = hit 2 above: A\n");
    assert_string_equal(drawn.scene->title.data, "5");
    assert_near(box_center(text_box(&drawn, drawn.texts.count - 1)).x, 3, 0.5);
    drawn_free(&drawn);
}

static void what_cannot_be_unfolded_is_refused(void **state)
{
    assert_has(messages_for("table = circle\np = 0, 0\nv = 1, 0\nplot = unfolded\n"),
               "use a polygon");
    assert_has(messages_for("table = square\nouter = yes\np = 2, 0.1\nplot = unfolded\n"),
               "nothing to unfold");
}

static void a_ray_runs_through_its_door_to_the_frame(void **state)
{
    Drawn drawn =
        drawn_from(BARE "table = square(side=2)\ndoor = (1, -0.3), (1, 0.4)\np = 0, 0\nv = 1, 0\n");
    Arcs arcs = arcs_of(&drawn);
    Box frame = drawn.scene->frames.items->frame;
    assert_int_equal(arcs.count, 1);
    EACH (const Arc, ray, arcs)
        assert_true(fabs(ray->to.x - frame.max.x) < 1e-9 && on_table(&drawn, ray->to).x > 1.2);
    assert_near(item_in(&drawn, ITEM_FILL, BLUE)->path.items->points->x, frame.max.x, 1e-9);
    EACH (const PathStep, step, item_in(&drawn, ITEM_STROKE, STYLES->ink)->path) {
        Vec2 at = on_table(&drawn, step->points[step->verb == PATH_CURVE ? 2 : 0]);
        assert_true(at.x < 0.99 || at.y < -0.3 + 1e-9 || at.y > 0.4 - 1e-9);
        assert_int_not_equal(step->verb, PATH_CLOSE);
    }
    free(arcs.items);
    drawn_free(&drawn);
}

static void a_tiny_door_has_two_posts_apart(void **state)
{
    Drawn drawn =
        drawn_from(BARE "table = square(side=2)\ndoor = (1, -1e-9), (1, 1e-9)\nbounces = 0\n");
    const Path *posts = &item_in(&drawn, ITEM_STROKE, STYLES->accent)->path;
    assert_int_equal(posts->count, 4);
    assert_true(vec2_distance(posts->items[0].points[0], posts->items[2].points[0]) > 2);
    drawn_free(&drawn);
}

static void the_plane_has_no_wall_and_its_frame_holds_the_start(void **state)
{
    Drawn drawn =
        drawn_from(BARE "table = plane\nlens = circle(index=1.5)\nmirror = (2, -1), (2, 1)\n"
                        "p = -7, 0.1\nv = 1, 0\n");
    assert_true(drawn.scene->frames.items->view.min.x < -7);
    assert_non_null(item_in(&drawn, ITEM_FILL, STYLES->glass));
    assert_non_null(item_in(&drawn, ITEM_STROKE, STYLES->silver));
    assert_int_equal(item_in(&drawn, ITEM_STROKE, STYLES->ink)->path.count, 2);
    drawn_free(&drawn);
}

/* A ball that bounces on the spot from the height 1 is at the height y for a time in proportion to
 * 1 / sqrt(1 - y). */
static void density_under_gravity_goes_by_time(void **state)
{
    draw_as("png", "start = no\nwidth = 50mm\ntable = square(side=2, center=(0, 1))\ngravity = 0, "
                   "-1\np = 0, 1\n"
                   "v = 0.1 * pi, 0\nplot = density\nbounces = 5000\nstyle = print\naxes = no\n");
    Picture picture = picture_of("f.png");
    double side = picture.width;
    double low = 1 - color_lightness(picture_mean(&picture, vec2(side / 2, 0.85 * side), 8));
    double high = 1 - color_lightness(picture_mean(&picture, vec2(side / 2, 0.55 * side), 8));
    assert_true(high > 1.5 * low);
}

static void curves_look_the_same_in_every_format(void **state)
{
    static const char *const configs[] = {
        "table = stadium(length=2, r=1)\nmagnetic = 1.1\np = 0, 0\nv = 1, 2\nbounces = 400\n",
        "table = circle\ngravity = 0, -1\np = 0.3, 0.5\nv = 1, 0\nbounces = 9\norbit.dash = "
        "dashed\n",
        "table = square\nwrap = yes\nobstacle = circle(r=0.3)\nmagnetic = 1\np = 0.4, 0\n"
        "v = 1, 2\nplot = unfolded\n"};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        draw_all(text_of(PLAIN "%s", configs[i]));
        Picture png = read_back(ALL_FILES[0]);
        for (size_t j = 1; j < COUNT_OF(ALL_FILES); j++) {
            Picture other = read_back(ALL_FILES[j]);
            assert_near(picture_difference(&png, &other), 0, 0.15);
        }
        assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    }
}

static void the_puzzles_give_their_answers(void **state)
{
    const char *info = shell_output("billiards info --json \"$TOP/configs/puzzles.ini\"");
    assert_has(info, "\"bounces\": 354");
    assert_has(info, "\"bounces\": 59");
    assert_has(info, "\"bounces\": 31");
    assert_has(info, "-0.73629269860");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(an_arc_is_one_curve_on_its_circle, empty_scratch),
        cmocka_unit_test_setup(a_fall_is_a_parabola_however_it_is_cut, empty_scratch),
        cmocka_unit_test_setup(a_free_ball_is_its_whole_circle, empty_scratch),
        cmocka_unit_test_setup(a_path_in_a_cell_is_cut_at_the_glued_sides, empty_scratch),
        cmocka_unit_test_setup(an_unfolded_path_is_one_straight_line, empty_scratch),
        cmocka_unit_test_setup(marks_and_formulas_follow_the_unfolded_path, empty_scratch),
        cmocka_unit_test_setup(what_cannot_be_unfolded_is_refused, empty_scratch),
        cmocka_unit_test_setup(a_ray_runs_through_its_door_to_the_frame, empty_scratch),
        cmocka_unit_test_setup(a_tiny_door_has_two_posts_apart, empty_scratch),
        cmocka_unit_test_setup(the_plane_has_no_wall_and_its_frame_holds_the_start, empty_scratch),
        cmocka_unit_test_setup(density_under_gravity_goes_by_time, empty_scratch),
        cmocka_unit_test_setup(curves_look_the_same_in_every_format, empty_scratch),
        cmocka_unit_test_setup(the_puzzles_give_their_answers, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
