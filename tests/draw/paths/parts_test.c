/* PART.PROPERTY, and the titles of the axes. */
#include "support/scenes.h"

#define SHOT "table = ellipse(a=2, b=1)\np = 0, 0.8\nv = 1, 0\nbounces = 4\n"
#define WITH_CAUSTIC SHOT "caustic = yes\ndraw = circle(r=0.2): c\n"
#define WITH_OBSTACLE SHOT "obstacle = circle(r=0.2)\n"

static const Color ODD = RGB(0x123456);

static void each_part_takes_its_colour(void **state)
{
    static const struct {
        const char *config;
        ItemKind kind;
    } cases[] = {{SHOT "wall.colour", ITEM_STROKE},
                 {SHOT "floor.fill", ITEM_FILL},
                 {WITH_OBSTACLE "obstacle.color", ITEM_STROKE},
                 {WITH_OBSTACLE "obstacle.fill", ITEM_FILL},
                 {SHOT "orbit.color", ITEM_ARCS},
                 {WITH_CAUSTIC "caustic.color", ITEM_STROKE},
                 {WITH_CAUSTIC "caustic.fill", ITEM_FILL},
                 {SHOT "foci.color", ITEM_FILL},
                 {WITH_CAUSTIC "marks.color", ITEM_STROKE},
                 {WITH_CAUSTIC "marks.fill", ITEM_FILL},
                 {SHOT "grid.color", ITEM_STROKE},
                 {SHOT "text.color", ITEM_TEXT}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Drawn drawn = drawn_from(text_of("%s = #123456\n", cases[i].config));
        if (!item_in(&drawn, cases[i].kind, ODD))
            fail_msg("%s", cases[i].config);
        drawn_free(&drawn);
    }
}

static void parts_are_inherited_and_hold_over_panels(void **state)
{
    Drawn drawn = drawn_from(
        "[defaults]\nwall.line_width = 2\n[all]\npanels = a\nwall.color = #123456\n[a]\n" SHOT
        "wall.color = red\nwall.dash = dotted\n");
    Pen pen = item_in(&drawn, ITEM_STROKE, ODD)->pen;
    assert_true(pen.width == 2 && pen.dash == DASH_DOTTED);
    drawn_free(&drawn);
}

static void grid_lines_are_at_multiples_of_the_step(void **state)
{
    Drawn drawn =
        drawn_from(SHOT "grid.color = #123456\ngrid.step = 0.3\nview = (0.1, 0.1), (1, 0.7)\n");
    const Path *path = &item_in(&drawn, ITEM_STROKE, ODD)->path;
    assert_int_equal(path->count, 2 * (3 + 2));
    assert_near(on_table(&drawn, path->items[2].points[0]).x, 0.6, 1e-9);
    drawn_free(&drawn);
}

static void a_pair_with_no_meaning_says_what_to_write(void **state)
{
    assert_has(messages_for(SHOT "wall.fill = red\n"), "`floor.fill`");
    assert_has(messages_for(SHOT "wall.step = 1\n"), "`grid.step`");
    assert_has(messages_for(SHOT "wal.color = red\n"), "did you mean `wall.color`");
    assert_has(messages_for(SHOT "ball.size = 3\n"), "unknown key");
    assert_has(messages_for(SHOT "color = red\norbit.color = blue\n"), "repeated");
}

static void axes_have_titles_in_a_style_without_numbers(void **state)
{
    Drawn drawn = drawn_from(BARE SHOT "xlabel = @{bounces} hits\nylabel = $y$\n");
    assert_int_equal(drawn.texts.count, 2);
    assert_true(text_box(&drawn, 0).max.y < -1);
    assert_true(drawn.texts.items && drawn.texts.items[1]->upward);
    drawn_free(&drawn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(each_part_takes_its_colour, empty_scratch),
        cmocka_unit_test_setup(parts_are_inherited_and_hold_over_panels, empty_scratch),
        cmocka_unit_test_setup(grid_lines_are_at_multiples_of_the_step, empty_scratch),
        cmocka_unit_test_setup(a_pair_with_no_meaning_says_what_to_write, empty_scratch),
        cmocka_unit_test_setup(axes_have_titles_in_a_style_without_numbers, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
