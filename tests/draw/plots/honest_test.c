/* A figure shows its data as they are, or says why it does not. */
#include "support/pictures.h"
#include "support/scenes.h"

#define MAGENTA "color = #ff00ff\n"
static const Color INK = RGB(0xff00ff);

static void dots_and_shapes_that_overlap_do_not_cancel(void **state)
{
    draw_all("table = circle\nvary r = 1, 2, 3, 4\nballs = 2\nbounces = 10\nplot = "
             "graph\ncoordinates = r, perimeter\n" MAGENTA);
    for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
        Picture picture = read_back(ALL_FILES[i]);
        assert_true(box_extent(picture_find(&picture, INK)).x > picture.width / 2.0);
    }
    draw_as("png", "table = circle\nbounces = 0\ndraw = curve(x=cos(t)/2, y=sin(t)/2, to=4pi, "
                   "fill=#ff00ff)\n" PLAIN);
    Picture twice = picture_of("f.png");
    assert_near(
        color_distance(picture_color(&twice, vec2(twice.width / 2.0, twice.height / 2.0)), INK), 0,
        0.01);
}

static void an_image_has_the_colours_of_its_lines(void **state)
{
    const char *const looks[] = {"color = gold\nopacity = 1",
                                 "color = gold\nopacity = 0.2\nfloor.fill = black",
                                 "color = crimson\nopacity = 0.3\nstyle = dark", "color = teal"};
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        Picture pictures[2];
        for (int dense = 0; dense < 2; dense++) {
            draw_as("png", text_of("table = circle\np = 0.5, 0\nballs = 200\nwidth = 40mm\nstart = "
                                   "no\nfoci = no\ngrid = no\ndense = %s\n%s",
                                   dense ? "yes" : "no", looks[i]));
            pictures[dense] = picture_of("f.png");
        }
        for (int x = pictures->width / 3; x < 0.85 * pictures->width; x += 20) {
            Vec2 at = vec2(x, pictures->height / 2.0);
            assert_near(color_distance(picture_mean(&pictures[0], at, 10),
                                       picture_mean(&pictures[1], at, 10)),
                        0, 0.08);
        }
    }
}

/* The box of a survival curve, in its own coordinates. */
static Box curve_of(const char *config)
{
    Drawn drawn =
        drawn_from(text_of("%s\nplot = graph\ncoordinates = time, survival\n" MAGENTA, config));
    const SceneFrame *panel = drawn.scene->frames.items;
    Vec2 scale = vec2(box_extent(panel->view).x / box_extent(panel->frame).x,
                      box_extent(panel->view).y / box_extent(panel->frame).y);
    Box box = BOX_EMPTY;
    EACH (const PathStep, step, item_in(&drawn, ITEM_STROKE, INK)->path)
        box = box_include(
            box, vec2(panel->view.min.x + (step->points->x - panel->frame.min.x) * scale.x,
                      panel->view.min.y + (panel->frame.max.y - step->points->y) * scale.y));
    drawn_free(&drawn);
    return box;
}

static void balls_that_do_not_leave_survive(void **state)
{
    const char *low = "table = stadium(length=2, r=1)\ndoor = (-0.2, 1), (0.2, 1)\ngravity = 0, "
                      "-1\nballs = 20\nbounces = 100";
    Box level = curve_of(low);
    assert_at(level.min, 0, 1, 1e-9);
    assert_true(level.max.x > 1);
    assert_has(draw_as("svg", text_of("%s\nplot = graph\ncoordinates = time, survival", low)),
               "100% of them still on the table");
    /* A circle of radius 1/3 meets the wall only if its centre is over 2/3 from the middle. */
    const char *circling =
        "table = circle\nmagnetic = 3\ndoor = (1, -0.5), (1, 0.5)\np = 0.2, 0.3\nballs = 60";
    Played played = play("%s", circling);
    double staying = 0;
    for (size_t i = 0; i < played.ensemble->count; i++) {
        Vec2 v = exprvec_value(played.ensemble->orbits[i]->shot->v);
        staying += vec2_length(vec2_along(vec2(0.2, 0.3), vec2_left(v), 1.0 / 3)) < 2.0 / 3;
    }
    played_free(&played);
    Box steps = curve_of(circling);
    assert_near(steps.max.y, 1, 1e-9);
    assert_near(steps.min.y, staying / 60, 1e-9);
}

static void a_graph_says_how_it_is_to_be_read(void **state)
{
    const char *closed =
        "table = stadium(length=2, r=1)\nballs = 20\nplot = graph\ncoordinates = time, survival\n";
    assert_has(draw_as("svg", closed), "no ball can leave this table");
    assert_string_equal(draw_as("svg", text_of("%sbounces = 1", closed)), "");
    const char *sweep = "table = stadium(r=1)\nvary length = 1, 2\nplot = graph\ncoordinates = "
                        "length, lyapunov_per_bounce\n";
    assert_has(draw_as("svg", sweep), "one ball from a random start");
    assert_string_equal(draw_as("svg", text_of("%sballs = 3", sweep)), "");
}

static void short_runs_do_not_show_a_circle_as_chaotic(void **state)
{
    assert_has(
        draw_as("png", "table = circle\ndoor = (1, 0.1), (1, -0.1)\nplot = map\nballs = 2500"),
        "of the 2500 cells are blank");
    Picture picture = picture_of("f.png");
    /* The upper part of the scale shows only in the colour bar, which is under the frame. */
    for (int tenths = 4; tenths <= 10; tenths += 3)
        assert_true(picture_find(&picture, ramp_color(RAMP_VIRIDIS, tenths / 10.0)).min.y >
                    0.75 * picture.height);
}

static void a_figure_with_no_data_says_why(void **state)
{
    const char *leaving = "table = plane\nobstacle = circle\np = 0, 1\nangle = 50deg\nplot = "
                          "phase\npoint = hit 0: A\n";
    const char *const cases[][2] = {
        {"table = circle(center=(0, 3))\ngravity = 0, -1\nplot = phase", "raise `speed`"},
        {leaving, "leaves before it bounces"},
        {text_of("%scoordinates = s, theta", leaving), "leaves before it bounces"},
        {"table = circle\np = 0.9, 0\nv = 0, 1\nview = (0, 0), (0.1, 0.1)", "in this `view`"},
        {"table = circle\np = 0.9, 0\nv = 0, 1\nview = (0, 0), (0.1, 0.1)\nplot = density\nbounces "
         "= 100",
         "in this `view`"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(draw_as("svg", cases[i][0]), cases[i][1]);
    assert_string_equal(draw_as("svg", "table = circle\nbounces = 0"), "");
}

/* Where the last item of a kind in a colour comes in the order of drawing. */
static ptrdiff_t rank_of(const Drawn *drawn, ItemKind kind, Color color)
{
    const Item *item = item_in(drawn, kind, color);
    assert_non_null(item);
    return item - drawn->scene->items.items;
}

static void fills_hide_neither_the_path_nor_the_copies(void **state)
{
    Drawn drawn =
        drawn_from("table = square(side=2)\nobstacle = square(side=0.6)\np = -0.7, -0.2\nv = 3, "
                   "1\nbounces = 3\nplot = unfolded\nobstacle.fill = lime\n" MAGENTA);
    assert_true(rank_of(&drawn, ITEM_FILL, (Color)RGB(0x00ff00)) < rank_of(&drawn, ITEM_ARCS, INK));
    drawn_free(&drawn);
    drawn = drawn_from("table = triangle(alpha=50deg, beta=62deg)\np = 0.4, 0.25\nangle = "
                       "14deg\nplot = unfolded\ndraw = region(y < 0.3, fill=lime)\n" BARE);
    for (ptrdiff_t i = 0; i < rank_of(&drawn, ITEM_FILL, (Color)RGB(0x00ff00)); i++)
        assert_int_not_equal(drawn.scene->items.items[i].kind, ITEM_STROKE);
    drawn_free(&drawn);
}

static void equal_angles_at_a_lens_share_a_name(void **state)
{
    Drawn drawn = drawn_from("table = plane\nlens = circle(r=2, index=1.4)\nmirror = "
                             "curve(x=2*cos(t), y=2*sin(t), from=5deg, to=35deg)\np = -4, 1.4\nv = "
                             "1, 0\nangles = hit 1\nangles = hit 2\nangles = hit 3\n" BARE);
    size_t primed = 0;
    assert_int_equal(drawn.texts.count, 6);
    for (size_t i = 0; i < drawn.texts.count; i++) {
        const char *latex = drawn.texts.items[i]->text->lines.items->latex.data;
        assert_has(latex, "\\theta");
        primed += count_of(latex, "'");
    }
    /* The two in the air are equal, and so are the four in the glass. */
    assert_int_equal(primed, 4);
    drawn_free(&drawn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(dots_and_shapes_that_overlap_do_not_cancel, empty_scratch),
        cmocka_unit_test_setup(an_image_has_the_colours_of_its_lines, empty_scratch),
        cmocka_unit_test_setup(balls_that_do_not_leave_survive, empty_scratch),
        cmocka_unit_test_setup(a_graph_says_how_it_is_to_be_read, empty_scratch),
        cmocka_unit_test_setup(short_runs_do_not_show_a_circle_as_chaotic, empty_scratch),
        cmocka_unit_test_setup(a_figure_with_no_data_says_why, empty_scratch),
        cmocka_unit_test_setup(fills_hide_neither_the_path_nor_the_copies, empty_scratch),
        cmocka_unit_test_setup(equal_angles_at_a_lens_share_a_name, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
