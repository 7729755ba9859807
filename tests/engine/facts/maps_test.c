/* Maps: what their cells hold, and what they add up to. */
#include "support/support.h"

static double field_of(const char *json, const char *name)
{
    const char *key = text_of("\"%s\": ", name);
    assert_has(json, key);
    const char *value = strstr(json, key) + strlen(key);
    return value[0] == 'n' ? NAN : strtod(value, NULL);
}

static const char *info_of(const char *config)
{
    write_file("map.ini", config);
    return shell_output("billiards info --json map.ini");
}

/* The chords that never reach the stem are those of the disc that keep further than half its width
 * from the centre. The shares are the measure of all others. */
static void the_chaotic_share_of_a_mushroom_is_that_of_the_orbits_into_its_stem(void **state)
{
    const double widths[] = {0.2, 0.4};
    const double shares[] = {0.366628, 0.450390};
    for (int i = 0; i < 2; i++) {
        const char *json = info_of(text_of("table = mushroom(r=1, stem_length=1, stem_width=%g)\n"
                                           "plot = map\nballs = 30000",
                                           widths[i]));
        assert_int_equal(count_of(json, "\"name\""), 1);
        assert_near(field_of(json, "cells"), 30000, 0);
        assert_near(field_of(json, "chaotic_share") / shares[i], 1, 0.02);
    }
    assert_near(
        field_of(info_of("table = ellipse(a=2, b=1)\nplot = map\nballs = 500"), "chaotic_share"), 0,
        0);
}

static void balls_that_come_in_by_a_door_stay_for_kacs_mean(void **state)
{
    /* The door is the stretch from s = 1 to 1.4 along the upper straight side. */
    const double perimeter = 4 + 2 * PI;
    const double from = (PI / 2 + 1) / perimeter;
    const char *json =
        info_of(text_of("table = stadium(length=2, r=1)\ndoor = (0, 1), (-0.4, 1)\nplot = map\n"
                        "quantity = bounces + 1\nbounces = 1e6\nballs = 40000\n"
                        "view = (%.17g, -1), (%.17g, 1)",
                        from, from + 0.4 / perimeter));
    assert_near(field_of(json, "mean") / (perimeter / 0.4), 1, 0.02);
}

/* Whatever the coordinates, a mean is taken in the measure that the bounces keep. In it the mean
 * chord is pi area / perimeter. */
static void the_mean_does_not_depend_on_the_coordinates(void **state)
{
    const char *const pairs[] = {"s, sin_theta", "phi, theta", "theta/deg, s^2"};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *json = info_of(text_of("table = ellipse(a=2, b=1)\nplot = map\nbounces = 1\n"
                                           "quantity = length\nballs = 40000\ncoordinates = %s",
                                           pairs[i]));
        double chord = PI * field_of(json, "area") / field_of(json, "perimeter");
        assert_near(field_of(json, "mean") / chord, 1, 0.005);
    }
}

static void a_cell_has_what_info_gives_for_its_start(void **state)
{
    const char *const tables[] = {"stadium(length=2, r=1)", "polar(r = 1 + 0.1*cos(3*theta))",
                                  "sinai(side=2, r=0.5)\nmagnetic = 0.3"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Played played = play("table = %s\nplot = map\nballs = 35\nbounces = 12", tables[i]);
        MapSpec spec = plot_map_spec(played.config->figures.items->plots[0]);
        PhaseMap map = map_run(&spec, &ONE_THREAD);
        ExprPool *pool = expr_pool_new();
        for (size_t cell = 1; cell < 35; cell += 6) {
            Shot shot;
            assert_true(map_shot(&map.grid, cell, pool, &shot) > 0);
            Vec2 v = exprvec_value(shot.v);
            Vec2 p = vec2_along(exprvec_value(shot.p), v, 1e-12); /* surely on the table */
            Measured own = facts_for("table = %s\np = %.17g, %.17g\nv = %.17g, %.17g\nbounces = 12",
                                     tables[i], p.x, p.y, v.x, v.y);
            if (!own.period)
                assert_near(map.values[cell].number, own.lyapunov_per_bounce, 1e-6);
        }
        expr_pool_free(pool);
        map_free_cells(&map);
        played_free(&played);
    }
}

static void a_zoom_has_fresh_starts_at_the_middles_of_its_cells(void **state)
{
    write_file("map.ini", "table = circle\nplot = map\nballs = 6\nbounces = 1\n"
                          "coordinates = phi, theta\nview = (1, 0.1), (1.3, 0.3)");
    const char *row = shell_output("billiards orbit map.ini | awk -F, '$3 == 0 {print $8, $9}'");
    for (int cell = 0; cell < 6; cell++) {
        char *end = NULL;
        int line = cell / 3;
        assert_near(strtod(row, &end), (1.05 + 0.1 * (cell % 3)) / (2 * PI), 1e-8);
        assert_near(strtod(end, &end), sin(0.15 + 0.1 * line), 1e-8);
        row = end;
    }
}

/* From the wall of a circle, the first hit is pi - 2 theta further round. */
static void the_picture_has_each_exit_where_its_starts_are(void **state)
{
    write_file("map.ini", "[m]\ntable = circle\ndoor = (1, 0), (0, 1)\ndoor = (-1, 0), (0, -1)\n"
                          "plot = map\nquantity = exit\nbounces = 1\nballs = 20000\n"
                          "color = #ff0000, #0000ff\naxes = no\nlegend = no\n"
                          "view = (0.3, -0.01), (0.95, 0.01)\nformats = png, svg, pdf");
    shell_output("billiards draw map.ini -o .");
    Picture picture = picture_of("m.png");
    Box first = picture_find(&picture, (Color)RGB(0xff0000));
    Box second = picture_find(&picture, (Color)RGB(0x0000ff));
    /* Only s from 0.5 to 0.75 gets to the first door, and no start here to the second. */
    assert_near(box_extent(first).x / picture.width, 0.25 / 0.65, 0.03);
    assert_near(first.min.x / picture.width, 0.2 / 0.65, 0.03);
    assert_false(box_size(second) > 0);
    Picture others[] = {picture_of("m.pdf"), picture_of("m.svg")};
    for (int i = 0; i < 2; i++)
        assert_near(picture_difference(&picture, &others[i]), 0, 0.08);
}

static void a_triangle_has_one_itinerary_for_each_run_of_sides(void **state)
{
    write_file("map.ini", "[m]\ntable = triangle\nplot = map\nquantity = itinerary\nbounces = 2\n"
                          "balls = 3000\nformats = pdf");
    const char *text = shell_output("billiards draw map.ini -o . && pdftotext m.pdf -");
    for (int first = 1; first <= 3; first++)
        for (int second = 1; second <= 3; second++)
            assert_int_equal(count_of(text, text_of("%d–%d", first, second)), first != second);
}

static void the_threads_change_no_byte(void **state)
{
    write_file("map.ini", "[m]\ntable = stadium(length=1, r=1)\nlaw = theta + 0.1*(random - 0.5)\n"
                          "plot = map\nballs = 900\nbounces = 30\ntitle = @{mean:.15g}");
    shell_output("billiards draw map.ini -o a -j 1 && billiards draw map.ini -o b -j 3 && "
                 "diff -r a b");
}

/* Chaos would blow up a difference in the last bit of any bounce. */
static void vector_kernels_give_the_bytes_of_the_plain_path(void **state)
{
    const char *const tables[] = {
        "ellipse(a=2, b=1, rotate=20deg)",
        "stadium(length=2, r=1)\ndoor = (0, 1), (0.05, 1)\ndoor = (2, 0), (2, 0.05)",
        "mushroom(r=1, stem_width=0.4, stem_length=1, center=(30, -7))",
        "sinai(side=2, r=0.5)\npocket = 0.7, 0.7\npocket_radius = 0.003",
        "square",
        "circle\nobstacle = ellipse(a=0.5, b=0.2, center=(0.7, 0))",
        "triangle\nobstacle = circle(r=0.5)\nobstacle = circle(r=0.5, center=(1, 0))",
        "polygon\nvertices = (0, 0), via (0.5, -1), (1, 0), (1, 1), via (0.5, 0.8), (0, 1)",
        "plane\nobstacle = circle(center=(1.01, 0))\nobstacle = circle(center=(-1.01, 0))"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        write_file("map.ini", text_of("[a]\ntable = %s\nplot = map\nballs = 875\nbounces = 250\n"
                                      "quantity = lyapunov_per_length + length\n"
                                      "[b]\nlike = a\nquantity = bounces + |end|",
                                      tables[i]));
        assert_string_equal(shell_output("billiards info --json map.ini"),
                            shell_output("BILLIARDS_PLAIN=1 billiards info --json map.ini"));
    }
}

static void a_map_that_cannot_be_says_why(void **state)
{
    const char *const cases[][3] = {
        {"quantity = exit", "no exit", "add a `door`"},
        {"quantity = itinerary", "one wall", "another quantity"},
        {"quantity = stability", "not a number", "lyapunov_per_bounce"},
        {"quantity = lyapunov", "unknown name", "lyapunov_per_bounce"},
        {"quantity = 3", "not a quantity of a whole orbit", "itinerary"},
        {"quantity = exit_angle\nballs = 50", "no ball here has", "leaves the table"},
        {"balls = 1e7", "limit", "4000000"},
        {"coordinates = x, y", "one start", "phi, sin_theta"},
        {"coordinates = x, theta", "the same coordinates", "use `s`"},
        {"cut = y = 0", "portrait", "plot = phase"},
        {"time = 3", "bounces", "remove"},
        {"point = hit 1", "not the hits", "coordinates of a point"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("map.ini", text_of("%s\ntable = ellipse(a=2, b=1)\nplot = map", cases[i][0]));
        Result result = shell("billiards draw map.ini -o none");
        assert_int_equal(result.status, 1);
        assert_has(result.err, "map.ini:1:");
        assert_has(result.err, cases[i][1]);
        assert_has(result.err, cases[i][2]);
    }
}

/* Four sides and a disc. */
static void the_walls_are_numbered_without_a_gap(void **state)
{
    write_file("map.ini", "[m]\ntable = sinai(side=2, r=0.5)\nplot = map\nquantity = itinerary\n"
                          "bounces = 1\nballs = 900\naxes = no\nformats = pdf");
    const char *text = shell_output("billiards draw map.ini -o . >/dev/null && pdftotext m.pdf -");
    for (int wall = 1; wall <= 6; wall++)
        assert_int_equal(count_of(text, text_of("%d", wall)), wall <= 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chaotic_share_of_a_mushroom_is_that_of_the_orbits_into_its_stem),
        cmocka_unit_test(balls_that_come_in_by_a_door_stay_for_kacs_mean),
        cmocka_unit_test(the_mean_does_not_depend_on_the_coordinates),
        cmocka_unit_test(a_cell_has_what_info_gives_for_its_start),
        cmocka_unit_test(a_zoom_has_fresh_starts_at_the_middles_of_its_cells),
        cmocka_unit_test(the_picture_has_each_exit_where_its_starts_are),
        cmocka_unit_test(a_triangle_has_one_itinerary_for_each_run_of_sides),
        cmocka_unit_test(the_walls_are_numbered_without_a_gap),
        cmocka_unit_test(the_threads_change_no_byte),
        cmocka_unit_test(vector_kernels_give_the_bytes_of_the_plain_path),
        cmocka_unit_test(a_map_that_cannot_be_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
