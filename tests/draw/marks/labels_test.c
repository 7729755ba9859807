/* Texts, arcs and arrowheads find their places by themselves. */
#include "support/scenes.h"

#define DISC BARE "table = circle\nfoci = no\n"
#define EMPTY_DISC DISC "p = 0, 0\nv = 1, 0\nbounces = 0\n"

static double distance_to_box(Vec2 p, Box box)
{
    return vec2_distance(p,
                         vec2(clamp(p.x, box.min.x, box.max.x), clamp(p.y, box.min.y, box.max.y)));
}

static void check_outside_disc(const char *config, size_t count)
{
    Drawn drawn = drawn_from(config);
    assert_int_equal(drawn.texts.count, count);
    for (size_t i = 0; i < count; i++)
        assert_near(distance_to_box(vec2(0, 0), text_box(&drawn, i)), 1.08, 0.08);
    drawn_free(&drawn);
}

/* So many different texts, told apart by their ink. */
static size_t different_texts(const char *config)
{
    Drawn drawn = drawn_from(config);
    size_t count = 0;
    for (size_t i = 0; i < drawn.texts.count; i++) {
        size_t first = 0;
        while (vec2_distance(drawn.texts.items[first]->text->ink.max,
                             drawn.texts.items[i]->text->ink.max) > 0)
            first++;
        count += first == i;
    }
    drawn_free(&drawn);
    return count;
}

static void random_marks_leave_no_text_on_other_text(void **state)
{
    static const char *const forms[] = {"point = (%f, %f): $P_1$\n",
                                        "label = (%f, %f) above: a few words\n",
                                        "draw = segment((0, 0), (%f, %f)): $s$\n",
                                        "draw = circle(r=0.2, center=(%f, %f), fill=pink): $C$\n",
                                        "draw = angle((2, 0), (%f, %f), (0, 2)): $\\alpha$\n"};
    for (uint64_t seed = 1; seed <= 12; seed++) {
        uint64_t random = seed;
        Buffer config = {0};
        buffer_add(&config,
                   DISC "p = 0.5, 0\nv = 1, 2\nbounces = 7\nnumbers = yes\nangles = hit 2\n");
        for (size_t i = 0; i < 25; i++) {
            Vec2 at = vec2_scale(vec2_polar(2 * PI * random_next(&random)), 1.1);
            at = vec2_scale(at, random_next(&random));
            const char *form = forms[i % COUNT_OF(forms)];
            const char *place = strstr(form, "%f, %f");
            buffer_printf(&config, "%.*s%f, %f%s", (int)(place - form), form, at.x, at.y,
                          place + strlen("%f, %f"));
        }
        Drawn drawn = drawn_from(config.data);
        assert_int_equal(drawn.texts.count, 25 + 7 + 2);
        for (size_t i = 0; i < drawn.texts.count; i++)
            for (size_t k = 0; k < i; k++)
                if (boxes_meet(text_box(&drawn, i), text_box(&drawn, k)))
                    fail_msg("Two texts overlap in\n%s", config.data);
        drawn_free(&drawn);
        buffer_free(&config);
    }
}

static void points_of_the_wall_are_labelled_just_outside(void **state)
{
    check_outside_disc(DISC "period = 5/2\nbounces = 20\nnumbers = yes\n", 5);
    check_outside_disc(
        EMPTY_DISC "point = (1, 0): the right end of it\nlabel = (-0.6, -0.8): left\n", 2);
}

static void a_side_is_obeyed(void **state)
{
    Drawn drawn = drawn_from(EMPTY_DISC "point = (0, 1) below: a\nlabel = (0, 0) above left: b\n");
    assert_true(text_box(&drawn, 0).max.y < 1);
    assert_true(text_box(&drawn, 1).max.x < 0 && text_box(&drawn, 1).min.y > 0);
    drawn_free(&drawn);
}

static void the_text_of_a_segment_keeps_off_a_chord_through_its_middle(void **state)
{
    Drawn drawn = drawn_from(
        DISC "p = 0, -1\nv = 0, 1\nbounces = 1\ndraw = segment((-0.8, 0), (0.8, 0)): word\n");
    Box box = text_box(&drawn, 0);
    assert_true(box.min.x * box.max.x > 0 && box.min.y > 0 && box.min.y < 0.1);
    drawn_free(&drawn);
}

static void text_on_a_dark_fill_is_inside_it_and_light(void **state)
{
    Drawn drawn = drawn_from(EMPTY_DISC "draw = circle(r=0.4, center=(0.3, 0), fill=navy): dark\n");
    assert_at(box_center(text_box(&drawn, 0)), 0.3, 0, 0.05);
    assert_true(color_lightness(drawn.texts.items[0]->pen.color) > 0.9);
    assert_true(drawn.texts.items[0]->halo.alpha == 0);
    drawn_free(&drawn);
}

static void the_letter_of_a_launch_angle_lies_between_its_arms(void **state)
{
    for (int degrees = 20; degrees < 180; degrees += 35) {
        Drawn drawn = drawn_from(
            text_of(DISC "p = 0, 0\nangle = %ddeg\nbounces = 1\nangles = hit 0\n", degrees));
        assert_int_equal(drawn.texts.count, 1);
        Vec2 at = box_center(text_box(&drawn, 0));
        assert_near(atan2(at.y, at.x) * 180 / PI, degrees / 2.0, degrees / 4.0);
        assert_true(vec2_length(at) < 0.4);
        drawn_free(&drawn);
    }
}

static void only_equal_angles_share_a_letter(void **state)
{
    const char *marks = "angles = hit 1\nangles = hit 2\nangles = hit 3\n";
    assert_int_equal(different_texts(text_of(DISC "period = 3\n%s", marks)), 1);
    assert_int_equal(
        different_texts(text_of(
            BARE "table = polygon\nvertices = (0, 0), (4, 0), (1.5, 3)\nperiod = 3\n%s", marks)),
        3);
}

static void arcs_that_touch_have_different_radii(void **state)
{
    Drawn drawn = drawn_from(EMPTY_DISC "draw = angle((1, 0), (0, 0), (1, 1), color=red)\n"
                                        "draw = angle((1, 1), (0, 0), (0, 1), color=blue)\n");
    Vec2 red = item_in(&drawn, ITEM_STROKE, (Color)RGB(0xff0000))->path.items->points[0];
    Vec2 blue = item_in(&drawn, ITEM_STROKE, (Color)RGB(0x0000ff))->path.items->points[0];
    assert_true(fabs(vec2_length(on_table(&drawn, red)) - vec2_length(on_table(&drawn, blue))) >
                0.015);
    drawn_free(&drawn);
}

static void an_arrowhead_avoids_a_crossing(void **state)
{
    /* The second ball crosses the first where its head would be, 0.62 of the way along. */
    Drawn drawn = drawn_from(DISC "vary p = (-1, 0), (0.24, -0.9)\nvary v = (1, 0), (0, "
                                  "1)\nbounces = 1\narrows = yes\ncolor = red, blue\n");
    Vec2 tip =
        on_table(&drawn, item_in(&drawn, ITEM_FILL, (Color)RGB(0xff0000))->path.items->points[0]);
    assert_true(tip.x < 0.23 || tip.x > 0.31);
    drawn_free(&drawn);
}

static void a_focus_at_the_wall_has_no_halo(void **state)
{
    Drawn drawn = drawn_from(BARE "table = ellipse(a=10, b=1)\np = 0.5, 0\nv = 1, 2\n");
    assert_null(item_in(&drawn, ITEM_FILL, (Color)RGB(0xffffff)));
    drawn_free(&drawn);
}

static void the_caustic_is_lighter_than_the_wall(void **state)
{
    Drawn drawn = drawn_from("table = circle\nperiod = 5/2\nstyle = print\ncaustic = "
                             "yes\ncaustic.color = red\nwall.color = blue\n");
    assert_true(item_in(&drawn, ITEM_STROKE, (Color)RGB(0xff0000))->pen.width <
                item_in(&drawn, ITEM_STROKE, (Color)RGB(0x0000ff))->pen.width);
    drawn_free(&drawn);
}

static void a_line_on_a_density_plot_has_a_pale_edge(void **state)
{
    Drawn drawn = drawn_from(DISC "p = 0.1, 0\nv = 1, 2\nplot = density\nbounces = 500\ndraw = "
                                  "segment((0, 0), (0.5, 0.5), color=navy)\n");
    const Item *edge = item_in(&drawn, ITEM_STROKE, (Color)RGB(0xffffff));
    const Item *line = item_in(&drawn, ITEM_STROKE, (Color)RGB(0x000080));
    assert_true(edge && edge < line && edge->pen.width > line->pen.width);
    drawn_free(&drawn);
}

static void panels_share_the_scale_of_a_table_and_keep_their_styles(void **state)
{
    Drawn drawn = drawn_from("[both]\npanels = a, b\n[a]\ntable = circle\nperiod = 3\npoint = (1, "
                             "0): far right\n[b]\ntable = circle\nperiod = 3\nstyle = dark\n");
    const SceneFrame *frames = drawn.scene->frames.items;
    assert_near(box_extent(frames[0].view).x / box_extent(frames[0].frame).x,
                box_extent(frames[1].view).x / box_extent(frames[1].frame).x, 1e-12);
    assert_non_null(item_in(&drawn, ITEM_FILL, (Color)RGB(0x0d1117)));
    drawn_free(&drawn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(random_marks_leave_no_text_on_other_text, empty_scratch),
        cmocka_unit_test_setup(points_of_the_wall_are_labelled_just_outside, empty_scratch),
        cmocka_unit_test_setup(a_side_is_obeyed, empty_scratch),
        cmocka_unit_test_setup(the_text_of_a_segment_keeps_off_a_chord_through_its_middle,
                               empty_scratch),
        cmocka_unit_test_setup(text_on_a_dark_fill_is_inside_it_and_light, empty_scratch),
        cmocka_unit_test_setup(the_letter_of_a_launch_angle_lies_between_its_arms, empty_scratch),
        cmocka_unit_test_setup(only_equal_angles_share_a_letter, empty_scratch),
        cmocka_unit_test_setup(arcs_that_touch_have_different_radii, empty_scratch),
        cmocka_unit_test_setup(an_arrowhead_avoids_a_crossing, empty_scratch),
        cmocka_unit_test_setup(a_focus_at_the_wall_has_no_halo, empty_scratch),
        cmocka_unit_test_setup(the_caustic_is_lighter_than_the_wall, empty_scratch),
        cmocka_unit_test_setup(a_line_on_a_density_plot_has_a_pale_edge, empty_scratch),
        cmocka_unit_test_setup(panels_share_the_scale_of_a_table_and_keep_their_styles,
                               empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
