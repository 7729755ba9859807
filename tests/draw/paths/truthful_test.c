/* What a figure says is so: its legend, its titles, its marks and its resolution. */
#include "support/pictures.h"

#define SHOT "table = circle\np = 0.5, 0\nv = 1, 3\n"

static const char *words_of(const char *config)
{
    assert_string_equal(draw_as("pdf", config), "");
    return shell_output("pdftotext f.pdf -");
}

/* The value that a tag gives a property, as an attribute or in its style; or "". */
static const char *value_in(const char *tag, const char *name)
{
    const char *found = strstr(tag, name);
    if (!found || found > strchr(tag, '>'))
        return "";
    found += strlen(name) + strspn(found + strlen(name), ":=\"");
    return text_of("%.*s", (int)strcspn(found, ";\""), found);
}

/* The colour and the dashes of each stroke or group of strokes in f.svg, in order. */
static size_t pens_in_svg(const char **pens, size_t most)
{
    size_t count = 0;
    for (const char *tag = contents_of(scratch_path("f.svg")); (tag = strchr(tag + 1, '<'));) {
        if (!*value_in(tag, "stroke-width"))
            continue;
        assert_true(count < most);
        const char *color =
            *value_in(tag, "stroke:") ? value_in(tag, "stroke:") : value_in(tag, "stroke=");
        pens[count++] = text_of("%s %s", color, value_in(tag, "stroke-dasharray"));
    }
    return count;
}

static void each_key_of_a_legend_is_its_line_and_no_other(void **state)
{
    const struct {
        size_t balls;
        const char *look;
    } cases[] = {{2, "style = print"},
                 {7, "style = print"},
                 {30, "style = print"},
                 {50, "style = article"},
                 {5, "color = red, blue"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        size_t balls = cases[i].balls;
        const char *messages =
            draw_as("svg", text_of("table = circle\np = 0.9, 0\nvary angle = linspace(100deg, "
                                   "160deg, %zu)\nbounces = 1\n"
                                   "legend = yes\naxes = no\ngrid = no\nstart = no\nfoci = no\n%s",
                                   balls, cases[i].look));
        assert_string_equal(messages, "");
        const char *pens[2 * MAX_LEGEND_ENTRIES + 1] = {0};
        /* The chords, the wall, and the keys. */
        assert_int_equal(pens_in_svg(pens, COUNT_OF(pens)), 2 * balls + 1);
        for (size_t ball = 0; ball < balls; ball++) {
            assert_string_equal(pens[ball], pens[balls + 1 + ball]);
            for (size_t other = 0; other < ball; other++)
                assert_string_not_equal(pens[ball], pens[other]);
        }
    }
    assert_has(draw_as("svg",
                       "table = circle\np = 0.9, 0\nvary angle = linspace(100deg, 160deg, 50)\n"
                       "bounces = 1\nlegend = yes\nstyle = print"),
               "warning: some keys of the legend look alike");
}

/* The two balls keep to the top and the bottom of the table, and their keys stand side by side. */
static void dense_orbits_in_print_differ_by_greys_that_their_keys_have(void **state)
{
    draw_as("png,svg",
            "table = rectangle(length=2, breadth=2)\nobstacle = rectangle(length=3, breadth=0.1)\n"
            "vary p = (0, 0.5), (0, -0.5)\nv = 1, sqrt(2)\nbounces = 5000\nstyle = print\n"
            "legend = \" \", \" \"\naxes = no\ngrid = no\nstart = no\n");
    assert_lacks(contents_of(scratch_path("f.svg")), "dasharray");
    Picture picture = picture_of("f.png");
    Box wall = picture_find(&picture, (Color)RGB(0));
    double greys[2];
    for (int ball = 0; ball < 2; ball++) {
        Vec2 inside = vec2_mix(wall.min, wall.max, 0.25 + 0.5 * ball);
        greys[ball] = picture_mean(&picture, inside, 60).red;
        double key = 1;
        for (int y = (int)wall.max.y + 10; y < picture.height; y += 2)
            for (int x = 0; x < picture.width / 2 - 40; x += 4)
                key = lesser(key,
                             picture_color(&picture, vec2(x + ball * 0.5 * picture.width, y)).red);
        assert_near(key, greys[ball], 0.05);
    }
    assert_true(greys[1] - greys[0] > 0.15);
}

static void a_legend_has_degrees_only_where_they_were_typed(void **state)
{
    const char *table = "table = circle\nlegend = yes\nbounces = 1\n";
    const char *words =
        words_of(text_of("%slet edge = pi/8\nvary t = edge, 2*edge\np = t, 0\nv = 0, 1", table));
    assert_has(words, "0.3927");
    assert_lacks(words, "°");
    words = words_of(
        text_of("%slet a = 20deg\nvary angle = a, linspace(2*a, 3*a, 2)\np = 0, 0", table));
    assert_has(words, "angle = 20°");
    assert_has(words, "angle = 60°");
}

static void a_legend_has_the_digits_to_tell_its_values_apart(void **state)
{
    assert_has(words_of("table = circle\nlegend = yes\nvary t = linspace(0.2, 0.200002, 3)\np = t, "
                        "0\nv = 0, 1"),
               "0.200001");
}

static void a_figure_and_its_panels_each_quote_their_own_constants(void **state)
{
    const char *words =
        words_of("[f]\npanels = inner, inner\nlet k = 1\ntitle = whole @{k} @{bounces}\n"
                 "[inner]\ntable = circle\nlet k = 0.25\np = k, 0\nv = 0, 1\n"
                 "title = panel @{k}\nformats = none");
    assert_has(words, "whole 1 50");
    assert_int_equal(count_of(words, "panel 0.25"), 2);
    assert_has(shell_output("pdfinfo f.pdf"), "whole 1 50");
}

static void a_start_off_the_wall_has_no_dot_in_a_portrait(void **state)
{
    const char *portrait = "table = circle\nv = -1, 1\nplot = phase\nbounces = 9\n";
    draw_as("svg", text_of("%sp = 0.5, 0.1", portrait));
    shell_output("mv f.svg unmarked.svg");
    assert_has(draw_as("svg", text_of("%sp = 0.5, 0.1\npoint = hit 0", portrait)),
               "f.ini:6:9: warning: the ball starts off the wall");
    shell_output("cmp f.svg unmarked.svg");
    assert_string_equal(draw_as("svg", text_of("%sp = 1, 0\npoint = hit 0", portrait)), "");
}

static void a_zoomed_portrait_has_dots_all_over_its_view(void **state)
{
    const char *views[][2] = {
        {"table = polar\nr = 1 + 0.03*cos(6*theta)\nbounces = 50\nview = (0.16666, 0.49999), "
         "(0.16667, 0.50001)",
         "seldom come back"},
        {"table = ellipse(a=2, b=1.5)\nview = (0.48, -0.02), (0.52, 0.02)", NULL}};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        const char *messages =
            draw_as("png", text_of("%s\nplot = phase\nprecision = double\ncolor = red\n" PLAIN,
                                   views[i][0]));
        if (views[i][1])
            assert_has(messages, views[i][1]);
        else
            assert_string_equal(messages, "");
        Picture picture = picture_of("f.png");
        for (int row = 1; row <= 3; row++) {
            for (int column = 1; column <= 3; column++) {
                Vec2 at = vec2(picture.width * column / 4.0, picture.height * row / 4.0);
                assert_true(vec2_length(chroma(picture_mean(&picture, at, 50))) > 0.005);
            }
        }
    }
}

static void an_image_has_the_dpi_asked_for_or_a_warning_says_what_it_has(void **state)
{
    /* Some 16 million pixels, most of them blank, which are quick to pack. */
    const char *ring = "table = circle\np = 0.999, 0\nv = 0, 1\nbounces = 100\ndense = yes\n";
    assert_string_equal(
        draw_as("pdf", text_of("%sjournal = ieee\nwidth = double\ndpi = 601", ring)), "");
    assert_string_equal(shell_output("pdfimages -list f.pdf | awk 'NR == 3 { print $13, $14 }'"),
                        "601 601\n");
    /* Its frame is over 12 inches long, so 32,000 pixels are under 2,700 to the inch. */
    const char *warning =
        draw_as("pdf", text_of("%swidth = 14in\nheight = 8mm\naxes = no\ndpi = 3000", ring));
    assert_has(warning, "warning: the image in `./f.pdf` has ");
    assert_near(strtod(strstr(warning, "` has ") + 6, NULL),
                strtod(shell_output("pdfimages -list f.pdf | awk 'NR == 3 { print $13 }'"), NULL),
                1);
}

static void an_emoji_is_the_same_in_every_format(void **state)
{
    /* Yellow ones, from three blocks of Unicode. */
    const char *characters[] = {"⭐", "⏳", "😀"};
    for (size_t k = 0; k < COUNT_OF(characters); k++) {
        assert_string_equal(
            draw_all(text_of(SHOT PLAIN "bounces = 0\ntitle = A %s $x$", characters[k])), "");
        assert_lacks(shell_output("pdffonts f.pdf"), "Type 3");
        assert_has(shell_output("pdftotext f.pdf -"), "A");
        double in_png = 0;
        for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
            Picture picture = read_back(ALL_FILES[i]);
            Color mean = picture_mean(&picture, vec2(picture.width / 2.0, 40), 40);
            in_png = i ? in_png : mean.red - mean.blue;
            assert_true(in_png > 0.015);
            assert_near(mean.red - mean.blue, in_png, 0.2 * in_png);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(each_key_of_a_legend_is_its_line_and_no_other, empty_scratch),
        cmocka_unit_test_setup(dense_orbits_in_print_differ_by_greys_that_their_keys_have,
                               empty_scratch),
        cmocka_unit_test_setup(a_legend_has_degrees_only_where_they_were_typed, empty_scratch),
        cmocka_unit_test_setup(a_legend_has_the_digits_to_tell_its_values_apart, empty_scratch),
        cmocka_unit_test_setup(a_figure_and_its_panels_each_quote_their_own_constants,
                               empty_scratch),
        cmocka_unit_test_setup(a_start_off_the_wall_has_no_dot_in_a_portrait, empty_scratch),
        cmocka_unit_test_setup(a_zoomed_portrait_has_dots_all_over_its_view, empty_scratch),
        cmocka_unit_test_setup(an_image_has_the_dpi_asked_for_or_a_warning_says_what_it_has,
                               empty_scratch),
        cmocka_unit_test_setup(an_emoji_is_the_same_in_every_format, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
