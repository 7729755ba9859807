/* Parts of a figure that few configs ask for. */
#include "support/pictures.h"
#include "support/scenes.h"

static const Color RED = RGB(0xff0000);

static Box box_on_table(const Drawn *drawn, const Item *item)
{
    assert_non_null(item);
    Box box = BOX_EMPTY;
    EACH (const PathStep, step, item->path)
        if (step->verb != PATH_CLOSE)
            box = box_include(box, on_table(drawn, step->points[step->verb == PATH_CURVE ? 2 : 0]));
    return box;
}

static void an_arrow_ends_at_its_second_point(void **state)
{
    Drawn drawn = drawn_from(
        BARE "table = circle\nbounces = 0\ndraw = arrow((-0.5, 0), (0.25, 0), color=red)");
    assert_near(box_on_table(&drawn, item_in(&drawn, ITEM_STROKE, RED)).min.x, -0.5, 1e-9);
    assert_near(box_on_table(&drawn, item_in(&drawn, ITEM_FILL, RED)).max.x, 0.25, 1e-9);
    drawn_free(&drawn);
    assert_has(draw_as("svg", "table = circle\nbounces = 0\nview = (0, 0), (1, 1)\ndraw = "
                              "arrow((-1, -1), (-0.5, -1))"),
               "nothing of this is seen");
}

/* The door is the quarter of the circle from 90 to 180 degrees. */
static void a_portrait_shades_the_arc_of_a_door(void **state)
{
    Drawn drawn = drawn_from("table = circle\ndoor = (0, 1), (-1, 0)\nplot = phase\nbounces = 5");
    Box band = box_on_table(&drawn, item_in(&drawn, ITEM_FILL, STYLES[0].obstacle));
    assert_near(band.min.x, 0.25, 1e-6);
    assert_near(band.max.x, 0.5, 1e-6);
    drawn_free(&drawn);
}

static void a_hyperbolic_caustic_is_filled_between_its_branches(void **state)
{
    draw_as("png", PLAIN "table = ellipse(a=2, b=1)\np = 0, 0\nv = 1, 1\nbounces = 1\ncaustic = "
                         "yes\ncaustic.fill = red");
    Picture picture = picture_of("f.png");
    Box wall = wall_in(&picture);
    Box table = {{-2, -1}, {2, 1}};
    assert_near(color_distance(picture_color(&picture, pixel_of(wall, table, vec2(0, -0.9))), RED),
                0, 0.02);
    assert_near(picture_color(&picture, pixel_of(wall, table, vec2(-1.8, 0))).green, 1, 0.05);
}

/* The slope is 1/2, so the line closes on the torus after two cells. */
static void a_corridor_is_drawn_for_one_lap(void **state)
{
    Drawn drawn =
        drawn_from(BARE "table = square\nwrap = yes\np = 0.1, 0.2\nv = 2, 1\ncolor = red");
    double length = 0;
    EACH (const Arc, arc, item_in(&drawn, ITEM_ARCS, RED)->arcs)
        length += vec2_distance(on_table(&drawn, arc->from), on_table(&drawn, arc->to));
    assert_true(length >= sqrt(5) - 1e-6 && length < 1.5 * sqrt(5));
    drawn_free(&drawn);
}

static void the_key_of_a_path_coloured_by_time_has_many_colours(void **state)
{
    const char *config = "table = circle\np = 0.5, 0\nv = 1, 2\nbounces = 2\ncolor = time\n";
    draw_as("svg", config);
    size_t without = count_of(contents_of(scratch_path("f.svg")), "stroke");
    draw_as("svg", text_of("%slegend = ball", config));
    assert_true(count_of(contents_of(scratch_path("f.svg")), "stroke") > without + 10);
}

/* On a circle a chord at the distance k from the centre is 2 sqrt(1 - k^2) long. */
static void a_dense_graph_has_its_dots_where_the_vector_one_has(void **state)
{
    const char *config = "table = circle\nvary k = linspace(0, 0.9, 400)\np = k, 0\nv = 0, "
                         "1\nbounces = 20\nplot = graph\n"
                         "coordinates = k, mean_free_path\ncolor = red\nline_width = 2\n";
    Box boxes[2];
    for (int dense = 0; dense < 2; dense++) {
        draw_as("png", text_of("%sdense = %s\nopacity = 1", config, dense ? "yes" : "no"));
        Picture picture = picture_of("f.png");
        boxes[dense] = picture_find(&picture, RED);
    }
    assert_near(vec2_distance(boxes[0].min, boxes[1].min), 0, 9);
    assert_near(vec2_distance(boxes[0].max, boxes[1].max), 0, 9);
}

static void an_accent_stands_above_its_letter(void **state)
{
    Drawn drawn = drawn_from(
        BARE "table = square\nbounces = 0\nlabel = (0, 0.2): $x$\nlabel = (0, -0.2): $\\hat{x}$");
    assert_true(box_extent(text_box(&drawn, 1)).y > 1.3 * box_extent(text_box(&drawn, 0)).y);
    drawn_free(&drawn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(an_arrow_ends_at_its_second_point, empty_scratch),
        cmocka_unit_test_setup(a_portrait_shades_the_arc_of_a_door, empty_scratch),
        cmocka_unit_test_setup(a_hyperbolic_caustic_is_filled_between_its_branches, empty_scratch),
        cmocka_unit_test_setup(a_corridor_is_drawn_for_one_lap, empty_scratch),
        cmocka_unit_test_setup(the_key_of_a_path_coloured_by_time_has_many_colours, empty_scratch),
        cmocka_unit_test_setup(a_dense_graph_has_its_dots_where_the_vector_one_has, empty_scratch),
        cmocka_unit_test_setup(an_accent_stands_above_its_letter, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
