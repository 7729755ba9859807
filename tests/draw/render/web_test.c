/* `style = auto`, and the page of all figures in the dark. */
#include "support/support.h"

#define SHOT "table = ellipse(a=2, b=1)\np = 0.5, 0\nv = 1, 2\nwidth = 50mm\ntitle = One\n"

/* Into folders named after the styles. */
static void draw_in_styles(const char *config, const char *formats)
{
    write_file("f.ini", config);
    shell_output("for style in auto article dark; do "
                 "billiards f.ini -o $style -f %s --set style=$style || exit; done",
                 formats);
}

static void assert_look_alike(const char *one, const char *other)
{
    Picture a = picture_of(one);
    Picture b = picture_of(other);
    assert_near(picture_difference(&a, &b), 0, 0.004);
}

static void other_formats_are_those_of_article(void **state)
{
    draw_in_styles(SHOT "bounces = 20", "svg,pdf,png,eps,tikz");
    shell_output("for f in pdf png eps tikz; do cmp auto/f.$f article/f.$f || exit; done");
}

/* librsvg knows no dark mode, so the rules of the SVG for it are made to hold always. */
static void the_svg_is_article_by_day_and_dark_by_night(void **state)
{
    const char *configs[] = {SHOT "bounces = 20\ncolor = time", SHOT "bounces = 20000",
                             SHOT "bounces = 20\nbackground = none"};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        draw_in_styles(configs[i], "svg");
        shell_output("xmllint --noout auto/f.svg && sed 's/^@media (prefers-color-scheme: dark) "
                     "{\\(.*\\)}$/\\1/' auto/f.svg >night.svg");
        assert_look_alike("auto/f.svg", "article/f.svg");
        assert_look_alike("night.svg", "dark/f.svg");
        assert_string_equal(shell_output("grep -o ' id=\"[^\"]*' auto/f.svg | sort | uniq -d"), "");
    }
}

static void a_background_of_ones_own_stays(void **state)
{
    draw_in_styles(SHOT "bounces = 20\nbackground = ivory", "svg");
    shell_output("cmp auto/f.svg article/f.svg");
}

static void a_panel_may_turn_dark_alone(void **state)
{
    write_file("f.ini", "[a]\n" SHOT "style = auto\n[b]\n" SHOT "style = print\n"
                        "[both]\npanels = a, b\n");
    assert_has(shell_output("billiards f.ini -q -o . -f svg && cat both.svg"), "billiards-dark");
    assert_lacks(shell_output("cat b.svg"), "billiards-dark");
}

static void a_warning_is_given_once(void **state)
{
    write_file("f.ini", SHOT "style = auto\nfont = No Such Family");
    assert_int_equal(count_of(shell("billiards f.ini").err, "warning"), 1);
}

static void the_index_gives_clear_figures_their_paper(void **state)
{
    write_file("f.ini", "[defaults]\n" SHOT "background = none\nformats = svg\n[a]\n"
                        "[b]\nstyle = dark\n[c]\nstyle = auto\n[d]\nstyle = auto\nformats = png\n");
    const char *page = shell_output("billiards f.ini -q -o . --index && cat index.html");
    assert_has(page, "color-scheme: light dark");
    assert_has(page, "@media (prefers-color-scheme: dark)");
    assert_has(page, "<img class=\"on-white\" loading=\"lazy\" src=\"./a.svg\"");
    assert_has(page, "<img class=\"on-black\" loading=\"lazy\" src=\"./b.svg\"");
    assert_has(page, "<img loading=\"lazy\" src=\"./c.svg\"");
    assert_has(page, "<img class=\"on-white\" loading=\"lazy\" src=\"./d.png\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(other_formats_are_those_of_article, empty_scratch),
        cmocka_unit_test_setup(the_svg_is_article_by_day_and_dark_by_night, empty_scratch),
        cmocka_unit_test_setup(a_background_of_ones_own_stays, empty_scratch),
        cmocka_unit_test_setup(a_panel_may_turn_dark_alone, empty_scratch),
        cmocka_unit_test_setup(a_warning_is_given_once, empty_scratch),
        cmocka_unit_test_setup(the_index_gives_clear_figures_their_paper, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
