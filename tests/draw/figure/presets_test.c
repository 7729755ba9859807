/* Journals, slides and posters draw with their own defaults, and keep their own rules. */
#include "support/scenes.h"

#define SHOT "table = ellipse(a=2, b=1)\np = 1.5, 0\nv = 0, 1\nbounces = 12\n"
/* Between them, its panels have scripts of scripts, keys, arrows, coloured marks and an image. */
#define PANELS                                                                                     \
    "[all]\npanels = lines, image\ncolumns = 2\n%s\n"                                              \
    "[lines]\n" SHOT "formats = none\nplot = reflection\ntitle = $x_{i_j}$\n"                      \
    "[image]\n" SHOT "formats = none\ndense = yes\nlegend = ball\ncaustic = yes\n"                 \
    "marks.color = red\npoint = 0, 0: $O$\n"

/* From the publishers' guides. Widths are in mm, and the rest in points. */
static const struct {
    const char *name;
    struct {
        const char *typed;
        double mm;
    } widths[4];
    Interval type; /* with scripts and panel letters; 5 pt is TeX's least in type of 9 */
    Interval lines;
    double dpi;
} RULES[] = {
    {"nature",
     {{"single", 89}, {"120mm", 120}, {"136mm", 136}, {"double", 183}},
     {5, 8},
     {0.25, 1},
     300},
    {"ieee", {{"single", 88.9}, {"double", 182}}, {5, 10}, {0, INFINITY}, 601},
    {"elsevier",
     {{"single", 90}, {"140mm", 140}, {"252texpt", 88.568}, {"double", 190}},
     {6, 10},
     {0.1, 1.5},
     1000},
    {"aps",
     {{"single", 86}, {"3.375in", 85.725}, {"130mm", 130}, {"double", 178}},
     {5, 11},
     {0.5, INFINITY},
     300},
    {"maa", {{"single", 89}, {"double", 127}}, {5, 9}, {0.5, INFINITY}, 300},
    {"ams", {{"single", 126.5}}, {5, 11}, {0, INFINITY}, 300},
    {"siam", {{"single", 130.2}}, {5, 11}, {1, INFINITY}, 300},
    {"springer", {{"single", 84}, {"119mm", 119}, {"double", 174}}, {4, 12}, {0.3, INFINITY}, 300},
    {"iop", {{"single", 85}, {"double", 150}}, {5, 12}, {0, INFINITY}, 300},
    {"aip", {{"single", 85}, {"120mm", 120}, {"double", 170}}, {5, 12}, {0.5, INFINITY}, 300}};

static double number_from(const char *command)
{
    const char *output = shell_output("%s", command);
    assert_true(*output);
    return strtod(output, NULL);
}

static bool is_paper(Color color)
{
    return color_lightness(color) > 0.95;
}

/* A casing, in the colour of the paper, is no line. */
static Interval line_widths(const Scene *scene)
{
    Interval widths = {INFINITY, 0};
    EACH (const Item, item, scene->items)
        if ((item->kind == ITEM_STROKE || item->kind == ITEM_ARCS) && !is_paper(item->pen.color))
            widths = (Interval){lesser(widths.low, item->pen.width),
                                greater(widths.high, item->pen.width)};
    assert_true(widths.high > 0);
    return widths;
}

static void check_pdf(double mm, Interval type, double dpi)
{
    assert_near(number_from("pdfinfo all.pdf | sed -n 's/Page size://p'") / POINTS_PER_MM, mm,
                0.01);
    assert_true(number_from("pdfimages -list all.pdf | awk 'NR == 3 { print $13 }'") >= dpi);
    const char *sizes = shell_output("pdftohtml -xml -i -zoom 3 -stdout all.pdf");
    const char *label = " size=\"";
    assert_has(sizes, label);
    for (; strstr(sizes, label); sizes = strstr(sizes, label) + 1)
        assert_in_range(strtol(strstr(sizes, label) + strlen(label), NULL, 10), 3 * type.low,
                        3 * type.high);
}

static void every_journal_draws_at_every_width_within_its_rules(void **state)
{
    assert_null(JOURNALS[COUNT_OF(RULES)].name);
    for (size_t i = 0; i < COUNT_OF(RULES); i++) {
        for (size_t k = 0; k < COUNT_OF(RULES[i].widths) && RULES[i].widths[k].typed; k++) {
            /* A low page has few pixels. */
            const char *config = text_of(PANELS, text_of("journal = %s\nwidth = %s\nheight = 36mm",
                                                         RULES[i].name, RULES[i].widths[k].typed));
            write_file("f.ini", config);
            Result result = shell("billiards f.ini -o . --only all -f svg,pdf,png,eps,tikz");
            assert_string_equal(result.err, "");
            assert_int_equal(result.status, 0);
            assert_true(count_of(result.out, "all.") >= 5);
            check_pdf(RULES[i].widths[k].mm, RULES[i].type, RULES[i].dpi);
            Drawn drawn = drawn_from(config);
            Interval lines = line_widths(drawn.scene);
            assert_true(lines.low >= RULES[i].lines.low && lines.high <= RULES[i].lines.high);
            drawn_free(&drawn);
        }
    }
}

/* That of a tall table, in every journal's widest column. */
static void the_tallest_usual_page_fits_in_a_png(void **state)
{
    for (const Journal *journal = JOURNALS; journal->name; journal++) {
        Drawn drawn = drawn_from(text_of("table = ellipse(a=1, b=3)\np = 0, 0\nv = 1, 1\n"
                                         "title = Tall\nsubtitle = and thin\nlegend = ball\n"
                                         "width = double\njournal = %s",
                                         journal->name));
        const Scene *scene = drawn.scene;
        assert_false(pixels_are_too_many(scene_pixels(scene, scene->width),
                                         scene_pixels(scene, scene->height)));
        if (strcmp(journal->name, "nature") == 0)
            assert_true(scene->height <= 170 * POINTS_PER_MM);
        drawn_free(&drawn);
    }
}

static void nature_has_no_grid_no_coloured_text_and_bare_letters(void **state)
{
    Drawn drawn = drawn_from(text_of(PANELS, "journal = nature"));
    assert_null(item_in(&drawn, ITEM_STROKE, STYLES->grid));
    Buffer large = {0};
    for (size_t i = 0; i < drawn.texts.count; i++) {
        const Item *item = drawn.texts.items[i];
        Color color = item->pen.color;
        assert_near(color.red, color.green, 0.1);
        assert_near(color.red, color.blue, 0.1);
        if (item->text->size > 7) {
            assert_true(item->text->bold && item->text->size == 8);
            buffer_add(&large, item->text->lines.items->latex.data);
        }
    }
    assert_string_equal(buffer_string(&large), "ab");
    buffer_free(&large);
    drawn_free(&drawn);
    drawn = drawn_from(text_of(PANELS, "journal = ieee"));
    assert_non_null(item_in(&drawn, ITEM_STROKE, STYLES->grid));
    drawn_free(&drawn);
}

static void a_formula_shrunk_below_the_rule_gets_a_warning(void **state)
{
    write_file("f.ini", text_of(SHOT "journal = ieee\ntitle = $x%s$", repeated("+x", 30)));
    Result result = shell("billiards f.ini -f pdf");
    assert_int_equal(result.status, 0);
    assert_has(result.err, "IEEE asks for at least 9pt; raise its");
}

static void the_other_formats_are_written_when_the_png_is_too_large(void **state)
{
    write_file("f.ini", "dpi = 5000\n" SHOT);
    Result result = shell("billiards f.ini -o .");
    assert_int_equal(result.status, 1);
    assert_has(result.err, "f.ini:1:7: error: the PNG is not written");
    assert_string_equal(result.out, "./f.svg\n./f.pdf\n");
    assert_string_equal(shell_output("ls f.*"), "f.ini\nf.pdf\nf.svg\n");
}

/* As shares of the width of the page. */
typedef struct {
    double type, thinnest, thickest, margin;
} Shares;

static Shares shares_of(const char *keys)
{
    Drawn drawn = drawn_from(text_of(SHOT "numbers = 3\nlegend = ball\n%s", keys));
    const Scene *scene = drawn.scene;
    Interval lines = line_widths(scene);
    Shares shares = {scene_smallest_type(scene) / scene->width, lines.low / scene->width,
                     lines.high / scene->width,
                     1 - scene->frames.items->frame.max.x / scene->width};
    assert_false(
        pixels_are_too_many(scene_pixels(scene, scene->width), scene_pixels(scene, scene->height)));
    drawn_free(&drawn);
    return shares;
}

static void check_alike(const char *keys, const char *model_keys)
{
    const double tolerance = 0.15;
    Shares shares = shares_of(keys);
    Shares model = shares_of(model_keys);
    assert_near(shares.type / model.type, 1, tolerance);
    assert_near(shares.thinnest / model.thinnest, 1, tolerance);
    assert_near(shares.thickest / model.thickest, 1, tolerance);
    assert_near(shares.margin / model.margin, 1, tolerance);
}

static void posters_and_slides_are_enlargements_of_a_page(void **state)
{
    check_alike("width = 841mm", "width = 160mm");
    check_alike("width = 841mm\nheight = 1189mm", "width = 160mm\nheight = 226mm");
    check_alike("width = 5000mm", "width = 160mm");
    check_alike("width = 13.33in\nheight = 7.5in", "width = 160mm\nheight = 90mm");
    check_alike("width = 1920px\nheight = 1080px", "width = 160mm\nheight = 90mm");
    check_alike("width = 180mm\nfont_size = 20", "width = 90mm\nfont_size = 10");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_journal_draws_at_every_width_within_its_rules, empty_scratch),
        cmocka_unit_test(the_tallest_usual_page_fits_in_a_png),
        cmocka_unit_test(nature_has_no_grid_no_coloured_text_and_bare_letters),
        cmocka_unit_test_setup(a_formula_shrunk_below_the_rule_gets_a_warning, empty_scratch),
        cmocka_unit_test_setup(the_other_formats_are_written_when_the_png_is_too_large,
                               empty_scratch),
        cmocka_unit_test(posters_and_slides_are_enlargements_of_a_page)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
