/* The grammar of marks: options, pins, loops, and the names of sides, vertices and copies. */
#include "support/scenes.h"

#define PENTAGON BARE "table = regular(sides=5)\np = 0.1, 0.2\nangle = 17deg\nbounces = 4\n"
#define BOX BARE "table = rectangle(length=4, breadth=2)\np = 0, 0\nv = 1, 2\nbounces = 3\n"

static const Color RED = RGB(0xff0000);

static void check_same_figure(const char *config, const char *other)
{
    write_file("a.ini", text_of("[f]\n%s", config));
    write_file("b.ini", text_of("[f]\n%s", other));
    Result result = shell("billiards a.ini b.ini -f svg,tikz && diff -r out/a out/b");
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
}

/* In points on the page. */
static Box page_box(const Item *item)
{
    Box box = BOX_EMPTY;
    assert_non_null(item);
    EACH (const PathStep, step, item->path)
        if (step->verb != PATH_CLOSE)
            box = box_include(box, step->points[step->verb == PATH_CURVE ? 2 : 0]);
    return box;
}

static double points_per_unit(const Drawn *drawn)
{
    return box_extent(drawn->scene->frames.items->frame).x /
           box_extent(drawn->scene->frames.items->view).x;
}

static void a_loop_equals_its_lines_written_out(void **state)
{
    check_same_figure(PENTAGON "point = hit k, color=red, size=k for k in hits: $P_{@{k}}$\n",
                      PENTAGON "point = hit 1, color=red, size=1: $P_{1}$\n"
                               "point = hit 2, color=red, size=2: $P_{2}$\n"
                               "point = hit 3, color=red, size=3: $P_{3}$\n"
                               "point = hit 4, color=red, size=4: $P_{4}$\n");
    check_same_figure(BOX "draw = segment(vertex i, vertex j) for i in 1..3 for j in i + 2..4\n",
                      BOX "draw = segment(vertex 1, vertex 3)\ndraw = segment(vertex 1, vertex 4)\n"
                          "draw = segment(vertex 2, vertex 4)\n");
    check_same_figure(BOX "obstacle = circle(r=0.1, center=(i, j), fill=red) for i in -1, 1 for j "
                          "in linspace(-0.5, 0.5, 2)\n",
                      BOX "obstacle = circle(r=0.1, center=(-1, -0.5)), fill=red\n"
                          "obstacle = circle(r=0.1, center=(-1, 0.5)), fill=red\n"
                          "obstacle = circle(r=0.1, center=(1, -0.5)), fill=red\n"
                          "obstacle = circle(r=0.1, center=(1, 0.5)), fill=red\n");
    check_same_figure(BOX "vary seed = 1..2\npoint = end of ball b for b in balls\n",
                      BOX "vary seed = 1, 2\npoint = end\npoint = end of ball 2\n");
}

static void a_pinned_text_is_where_it_was_put_and_others_make_way(void **state)
{
    Drawn drawn = drawn_from(BOX "point = (1, 0): free\nlabel = (1, 0), shift=(6, 4): pinned\n");
    double scale = points_per_unit(&drawn);
    assert_at(box_center(text_box(&drawn, 0)), 1 + 6 / scale, 4 / scale, 0.1 / scale);
    assert_false(boxes_meet(text_box(&drawn, 0), text_box(&drawn, 1)));
    drawn_free(&drawn);
    /* The first hit is at (1/2, 1), and the middle of the first chord at half of that. */
    drawn = drawn_from(BOX "label = hit 1, shift=(0, 0): A\nlabel = chord 1, shift=(-20, 0): B\n");
    scale = points_per_unit(&drawn);
    assert_at(box_center(text_box(&drawn, 0)), 0.5, 1, 0.1 / scale);
    assert_at(box_center(text_box(&drawn, 1)), 0.25 - 20 / scale, 0.5, 0.1 / scale);
    drawn_free(&drawn);
}

static void a_pin_can_be_read_back_from_the_picture(void **state)
{
    write_file("f.ini", BOX "dpi = 1440\nwidth = 40mm\npoint = (-1, 0), color=lime\n"
                            "label = (-1, 0), color=red, shift=(-7, 9): H\n");
    shell_output("billiards f.ini -f png -o .");
    Picture picture = picture_of("f.png");
    Vec2 shift = vec2_sub(box_center(picture_find(&picture, RED)),
                          box_center(picture_find(&picture, (Color)RGB(0x00ff00))));
    assert_at(vec2_scale(shift, 72.0 / 1440), -7, -9, 0.1);
}

static void a_place_is_obeyed_even_in_a_crowd(void **state)
{
    Drawn drawn = drawn_from(BOX "label = (0, 0) below for k in 1..1: x\nlabel = (0, 0) below: "
                                 "y\nlabel = (0, 0) below: z\n");
    assert_int_equal(drawn.texts.count, 3);
    for (size_t i = 0; i < drawn.texts.count; i++)
        assert_true(text_box(&drawn, i).max.y < 0);
    drawn_free(&drawn);
}

static void a_label_is_nearest_to_its_own_point(void **state)
{
    for (int step = 0; step < 12; step++) {
        const Vec2 points[] = {{-1, 0}, vec2_along(vec2(-1, 0), vec2_polar(step * PI / 6), 0.15)};
        Drawn drawn = drawn_from(
            text_of(BOX "point = (-1, 0): A\npoint = (%f, %f): B\n", points[1].x, points[1].y));
        for (size_t i = 0; i < 2; i++) {
            Vec2 center = box_center(text_box(&drawn, i));
            assert_true(vec2_distance(center, points[i]) < vec2_distance(center, points[1 - i]));
        }
        drawn_free(&drawn);
    }
}

static void sides_and_vertices_are_numbered_counter_clockwise(void **state)
{
    Played played = play("table = polygon(vertices=(0, 0), (4, 0), (0, 3))\np = (vertex 1 + vertex "
                         "2)/2\naim = foot(vertex 1, side 2)\n");
    assert_at(played.bounces.items[0].point, 2, 0, 1e-15);
    assert_at(played.bounces.items[1].point, 36.0 / 25, 48.0 / 25, 1e-14);
    played_free(&played);
    Drawn drawn = drawn_from(PENTAGON "draw = side 2, color=red: e\nlabel = vertex 1: A\n");
    Box side = page_box(item_in(&drawn, ITEM_STROKE, RED));
    assert_at(on_table(&drawn, side.min), cos(4 * PI / 5), sin(2 * PI / 5), 1e-9);
    assert_at(on_table(&drawn, side.max), cos(2 * PI / 5), sin(4 * PI / 5), 1e-9);
    /* Both texts are outside the table. */
    assert_true(text_box(&drawn, 0).min.x > 1);
    assert_true(vec2_dot(box_center(text_box(&drawn, 1)), vec2_polar(3 * PI / 5)) > cos(PI / 5));
    drawn_free(&drawn);
    assert_has(messages_for(
                   "table = polygon(vertices=(0, 0), (0, 3), (4, 0))\np = 1, 1\naim = vertex 2\n"),
               "note: ");
}

static void copies_are_mirror_images_with_their_labels_inside(void **state)
{
    /* The ball leaves through the top, and through the top of that copy. */
    Drawn drawn = drawn_from(BOX "plot = unfolded\nlabel = copy c for c in 0..2: @{c}\n"
                                 "point = (1, 0.5) of copy 1, color=red\n");
    for (size_t i = 0; i < 3; i++) {
        Box copy = box_around(vec2(0, 2.0 * (double)i), vec2(4, 2));
        assert_true(box_contains(copy, text_box(&drawn, i).min) &&
                    box_contains(copy, text_box(&drawn, i).max));
    }
    assert_at(on_table(&drawn, box_center(page_box(item_in(&drawn, ITEM_FILL, RED)))), 1, 1.5,
              1e-9);
    drawn_free(&drawn);
}

static void the_angle_of_incidence_is_from_the_normal(void **state)
{
    write_file("f.ini", BOX "title = @{incidence 1:.6f}\n");
    assert_has(shell_output("billiards f.ini -f svg -o . && cat f.svg"),
               text_of("<title>%.6f<", atan(0.5)));
}

static void options_set_size_layer_and_colour(void **state)
{
    Drawn drawn = drawn_from(BOX "point = (1, 0), size=7, color=red, layer=under\n");
    const Item *dot = item_in(&drawn, ITEM_FILL, RED);
    assert_near(box_size(page_box(dot)), 7, 1e-9);
    assert_true(dot < item_in(&drawn, ITEM_ARCS, STYLES->palette[0]));
    drawn_free(&drawn);
    drawn = drawn_from(BOX "draw = circle(r=0.5, fill=red), layer=over, legend=\"a, b: c\"\n");
    assert_true(item_in(&drawn, ITEM_FILL, RED) > item_in(&drawn, ITEM_ARCS, STYLES->palette[0]));
    assert_int_equal(drawn.texts.count, 1);
    drawn_free(&drawn);
    drawn = drawn_from(BOX "lens = circle(r=0.3, center=(-1, 0), index=2, fill=red)\n");
    assert_at(on_table(&drawn, box_center(page_box(item_in(&drawn, ITEM_FILL, RED)))), -1, 0, 1e-6);
    drawn_free(&drawn);
    /* Three quarters of a circle reach as far each way as a whole one. */
    drawn =
        drawn_from(BOX "draw = angle((1, 0), (0, 0), (0, 1), reflex=yes, size=10, color=red)\n");
    assert_near(box_size(page_box(item_in(&drawn, ITEM_STROKE, RED))), 20, 0.7);
    drawn_free(&drawn);
}

static void a_figure_on_the_plane_fills_its_page(void **state)
{
    Drawn drawn = drawn_from(
        BARE
        "table = plane\np = 0, 0\nbounces = 0\ndraw = segment((0, 0), (0.1, 0.1), color=red)\n");
    assert_true(box_size(page_box(item_in(&drawn, ITEM_STROKE, RED))) > 0.85 * drawn.scene->width);
    drawn_free(&drawn);
}

static void the_new_names_yield_to_constants(void **state)
{
    check_same_figure("table = square(side=2)\nlet vertex = 0.1, 0.1\nlet incidence = 20deg\nlet "
                      "copy = 3\nlet hits = 2\n"
                      "p = vertex\nangle = incidence\nbounces = copy\npoint = (side/4, 0) above: "
                      "a\npoint = hit hits\n",
                      "let vertex = 0.1, 0.1\ntable = square(side=2)\np = 0.1, 0.1\nangle = "
                      "20deg\nbounces = 3\npoint = "
                      "(0.5, 0) above: a\npoint = hit 2\n");
}

static void mistakes_get_their_cause_and_fix_once(void **state)
{
    static const char *const cases[][3] = {
        {"point = hit 1, colr=red", "7:16: error: unknown option `colr`", "size, shift"},
        {"mirror = (0, 0), (0.3, 0), colr=red", "error: unknown option", "did you mean `color`"},
        {"draw = side 7", "error: there is no side 7", "has 5 sides"},
        {"point = hit k for k in 5..1", "error: this range is empty", "`1..5`"},
        {"point = (k, 0) for k in 1..1e7", "error: a range may have 100000", "fewer"},
        {"point = hit k for k = 1..3", "error: a loop has `in`", "`for k in 1..5`"},
        {"point = hit k for k in 1..9", "error: for k = 5, ", "only 4 hits"},
        {"point = hit 1: $P$, color=red", "warning: ", "`point = hit 1, color=red: $P$`"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *said = messages_for(text_of(PENTAGON "%s\n", cases[i][0]));
        assert_has(said, cases[i][1]);
        assert_has(said, cases[i][2]);
        assert_int_equal(count_of(said, "test.ini:"), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_equals_its_lines_written_out),
        cmocka_unit_test(a_pinned_text_is_where_it_was_put_and_others_make_way),
        cmocka_unit_test(a_pin_can_be_read_back_from_the_picture),
        cmocka_unit_test(a_place_is_obeyed_even_in_a_crowd),
        cmocka_unit_test(a_label_is_nearest_to_its_own_point),
        cmocka_unit_test(sides_and_vertices_are_numbered_counter_clockwise),
        cmocka_unit_test(copies_are_mirror_images_with_their_labels_inside),
        cmocka_unit_test(the_angle_of_incidence_is_from_the_normal),
        cmocka_unit_test(options_set_size_layer_and_colour),
        cmocka_unit_test(a_figure_on_the_plane_fills_its_page),
        cmocka_unit_test(the_new_names_yield_to_constants),
        cmocka_unit_test(mistakes_get_their_cause_and_fix_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
