/* What is on the page, as poppler, librsvg and Ghostscript see it. */
#include "support/pictures.h"

/* With nothing else in its colour, the wall is easy to find in a picture. */
#define BARE "axes = no\nstart = no\nfoci = no\n"
#define ANNULAR "table = ellipse(a=sqrt(5), b=2)\np = 1.5, 0\nv = 0, 1\n"

static const char *const FILES[] = {"f.png", "f.pdf", "f.svg"};
static const Color WALL = RGB(0x1c2027);

static void draw(const char *config)
{
    write_file("f.ini", config);
    shell_output("billiards f.ini -o .");
}

/* From the table's coordinates to pixels, given its semi-axes. The wall is 4.6 pixels wide. */
static Vec2 locate(Box wall, Vec2 semi_axes, Vec2 p)
{
    Vec2 half = vec2_sub(vec2_scale(box_extent(wall), 0.5), vec2(2, 2));
    return vec2_add(box_center(wall),
                    vec2(p.x / semi_axes.x * half.x, -p.y / semi_axes.y * half.y));
}

static double darkness(const Picture *picture, Vec2 at, int radius)
{
    return 1 - color_lightness(picture_mean(picture, at, radius));
}

static void there_is_ink_on_the_chords_and_none_inside_the_caustic(void **state)
{
    const Vec2 axes = {sqrt(5), 2};
    draw(ANNULAR BARE "bounces = 30");
    Played played = play(ANNULAR "bounces = 30");
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        Picture picture = picture_of(FILES[i]);
        Box wall = picture_find(&picture, WALL);
        assert_near(box_extent(wall).x / box_extent(wall).y, axes.x / axes.y, 0.004);
        for (size_t k = 1; k <= 30; k++) {
            Vec2 p =
                vec2_mix(played.bounces.items[k - 1].point, played.bounces.items[k].point, 0.3);
            assert_true(darkness(&picture, locate(wall, axes, p), 1) > 0.3);
        }
        for (int k = 0; k < 400; k++) {
            Vec2 p = vec2_scale(vec2_polar(k), 0.98 * sqrt(k / 400.0));
            assert_near(
                darkness(&picture, locate(wall, axes, vec2(1.5 * p.x, sqrt(1.25) * p.y)), 0), 0,
                0.04);
        }
    }
    played_free(&played);
}

static void all_formats_show_the_same_picture(void **state)
{
    const char *configs[] = {ANNULAR
                             "bounces = 250\ntitle = A title with $\\sqrt{x^2}$\nnumbers = 3",
                             ANNULAR "bounces = 2500\njournal = aps\ndpi = 300",
                             ANNULAR "bounces = 20000\nstyle = dark"};
    for (size_t k = 0; k < COUNT_OF(configs); k++) {
        draw_all(configs[k]);
        Picture png = picture_of("f.png");
        for (size_t i = 1; i < COUNT_OF(ALL_FILES); i++) {
            Picture other = read_back(ALL_FILES[i]);
            assert_near(other.width, png.width, 1);
            assert_near(other.height, png.height, 1);
            assert_near(picture_difference(&png, &other), 0, 0.13);
        }
    }
}

static void the_grid_shows_through_an_image_in_every_format(void **state)
{
    draw_all(ANNULAR BARE "grid = yes\nbounces = 5000\nwidth = 50mm");
    for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
        Picture picture = read_back(ALL_FILES[i]);
        Vec2 center = box_center(picture_find(&picture, WALL));
        assert_true(darkness(&picture, center, 2) >
                    darkness(&picture, vec2_add(center, vec2(15, 15)), 2) + 0.015);
    }
}

static void nothing_touches_the_edge_of_the_page(void **state)
{
    const char *configs[] = {
        "table = ellipse(a=20, b=1)",
        "table = ellipse(a=1, b=20)",
        "table = circle(r=5e-5)",
        "table = circle(center=(1e6, -3e7))",
        "table = circle\nwidth = 40mm\nnumbers = 9",
        "table = circle\nheight = 40mm\ncolor = time",
        "table = circle\nplot = phase",
        "table = cardioid\nplot = reflection",
        "table = circle\nview = (0.7, 0.7), (0.7072, 0.7072)",
        "table = sinai(side=9, r=1, center=(2, 2))\nstyle = minimal\nlegend = yes"};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        const char *start = strstr(configs[i], "cardioid") ? "1, 0"
                            : strstr(configs[i], "sinai")  ? "0, 0"
                                                           : "center";
        draw(text_of("%s\np = %s\nv = 1, 0.3\nformats = png\ndpi = 144\nsubtitle = $\\frac{a}{b} + "
                     "%s 1$\ntitle = %s",
                     configs[i], start, repeated("x +", 20), repeated("Wide Words ", 9)));
        Picture picture = picture_of("f.png");
        for (int y = 0; y < picture.height; y++)
            for (int x = 0; x < picture.width; x++)
                if (x < 3 || y < 3 || x >= picture.width - 3 || y >= picture.height - 3)
                    assert_near(darkness(&picture, vec2(x, y), 0), 0, 1e-9);
    }
}

static void the_caustic_is_drawn_where_it_is(void **state)
{
    const Vec2 axes = {2, sqrt(5)};
    draw("table = ellipse(a=2, b=sqrt(5), center=(7, 1))\np = center\nv = 1, 1\nbounces = "
         "1\ncaustic = yes\n" BARE);
    Picture picture = picture_of("f.png");
    Box wall = picture_find(&picture, WALL);
    /* y^2 - x^2 = 1/2, which meets the wall at (sqrt(2), sqrt(5/2)). */
    Box caustic = picture_find(&picture, STYLES->caustic);
    Vec2 end = locate(wall, axes, vec2(sqrt(2), -sqrt(2.5)));
    assert_at(caustic.max, end.x, end.y, 6);
    for (int i = -4; i <= 4; i++) {
        Color seen =
            picture_color(&picture, locate(wall, axes, vec2(0.3 * i, -sqrt(0.5 + 0.09 * i * i))));
        assert_true(seen.red > 0.7 && seen.blue < 0.3);
    }
}

static void ink_looks_like_strokes_at_the_switch(void **state)
{
    draw(ANNULAR "bounces = 3000\ndense = no");
    assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    Picture strokes = picture_of("f.png");
    draw(ANNULAR "bounces = 3001");
    assert_has(contents_of(scratch_path("f.svg")), "<image");
    Picture ink = picture_of("f.png");
    assert_near(picture_difference(&strokes, &ink), 0, 0.05);
}

static void a_long_orbit_shows_its_caustic_and_is_no_blot(void **state)
{
    const Vec2 axes = {1, 1};
    draw("table = circle\np = 0.5, 0\nv = 0.01, 1\nbounces = 100000\nprecision = double\nstyle = "
         "minimal\n" BARE);
    Picture picture = picture_of("f.png");
    Box wall = picture_find(&picture, WALL);
    assert_near(darkness(&picture, locate(wall, axes, vec2(0.45, 0)), 4), 0, 1e-9);
    assert_true(darkness(&picture, locate(wall, axes, vec2(0.51, 0)), 1) > 0.6);
    assert_near(darkness(&picture, locate(wall, axes, vec2(0.9, 0)), 4), 0.25, 0.12);
}

/* On a circle, the time per area at radius r goes as 1 / sqrt(r^2 - c^2), outside the caustic c. */
static void density_is_the_time_spent_in_each_place(void **state)
{
    const Vec2 axes = {1, 1};
    draw("table = circle\np = 0.5, 0\nv = 0.2, 1\nbounces = 50000\nplot = density\nstyle = print\n"
         "height = 120mm\nformats = png\nprecision = double\n" BARE);
    Picture picture = picture_of("f.png");
    Picture table = picture;
    table.height = picture.height - 200; /* without the colour bar */
    Box wall = picture_find(&table, (Color)RGB(0));
    double near = darkness(&picture, locate(wall, axes, vec2(0.6, 0)), 3);
    double far = darkness(&picture, locate(wall, axes, vec2(0, -0.9)), 3);
    assert_near(near / far, sqrt((0.81 - 0.25 / 1.04) / (0.36 - 0.25 / 1.04)), 0.1);
    assert_near(darkness(&picture, box_center(wall), 9), 0, 1e-9);
}

/* On a circle, a ball that starts at (c, 0) with v = (0, 1) keeps sin(theta) = c, and comes no
 * nearer to the centre than c. */
static void a_ball_has_one_colour_on_the_table_and_in_the_portrait(void **state)
{
    const double starts[] = {0.3, 0.9};
    draw("[f]\npanels = a, b\nwidth = double\n[a]\ntable = circle\nvary p = (0.3, 0), (0.9, 0)\n"
         "v = 0, 1\nbounces = 15\n" BARE
         "formats = none\n[b]\nlike = a\nplot = phase\nformats = none");
    Picture picture = picture_of("f.png");
    double nearest[] = {INFINITY, INFINITY};
    Box table = BOX_EMPTY;
    Box dots[] = {BOX_EMPTY, BOX_EMPTY};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < picture.width * picture.height; i++) {
            int row = i / picture.width;
            Vec2 at = vec2(i % picture.width, row);
            for (int ball = 0; ball < 2; ball++) {
                if (color_distance(picture_color(&picture, at), STYLES[0].palette[ball]) > 0.05)
                    continue;
                if (at.x > picture.width / 2.0)
                    dots[ball] = box_include(dots[ball], at);
                else if (pass == 0)
                    table = box_include(table, at);
                else
                    nearest[ball] = lesser(nearest[ball], vec2_distance(at, box_center(table)));
            }
        }
    }
    for (int ball = 0; ball < 2; ball++) {
        assert_near(nearest[ball] / (box_size(table) / 2), starts[ball], 0.03);
        /* The frames are as high as each other, and the table all but fills its own. */
        assert_near((box_center(table).y - box_center(dots[ball]).y) / (box_size(table) / 2),
                    starts[ball], 0.07);
    }
}

static void print_has_no_colour_and_none_has_no_background(void **state)
{
    draw("table = circle\nvary p = (0.3, 0), (0.9, 0)\nv = 0, 1\nstyle = print\nlegend = "
         "yes\ncaustic = yes\nbackground = none");
    assert_has(contents_of(scratch_path("f.svg")), "dasharray");
    for (size_t i = 0; i < COUNT_OF(FILES); i += 2) {
        Picture picture = picture_of(FILES[i]);
        assert_near(picture_color(&picture, vec2(1, 1)).alpha, 0, 0);
        for (int k = 0; k < picture.width * picture.height; k++)
            assert_int_equal(picture.pixels[k] & 255, picture.pixels[k] >> 16 & 255);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(there_is_ink_on_the_chords_and_none_inside_the_caustic,
                               empty_scratch),
        cmocka_unit_test_setup(all_formats_show_the_same_picture, empty_scratch),
        cmocka_unit_test_setup(the_grid_shows_through_an_image_in_every_format, empty_scratch),
        cmocka_unit_test_setup(nothing_touches_the_edge_of_the_page, empty_scratch),
        cmocka_unit_test_setup(the_caustic_is_drawn_where_it_is, empty_scratch),
        cmocka_unit_test_setup(ink_looks_like_strokes_at_the_switch, empty_scratch),
        cmocka_unit_test_setup(a_long_orbit_shows_its_caustic_and_is_no_blot, empty_scratch),
        cmocka_unit_test_setup(density_is_the_time_spent_in_each_place, empty_scratch),
        cmocka_unit_test_setup(a_ball_has_one_colour_on_the_table_and_in_the_portrait,
                               empty_scratch),
        cmocka_unit_test_setup(print_has_no_colour_and_none_has_no_background, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
