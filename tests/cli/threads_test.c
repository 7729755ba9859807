/* The same input gives the same bytes. */
#include "support/support.h"

static const char CONFIG[] =
    "[defaults]\nformats = svg, pdf, png, eps\ndpi = 120\ntable = stadium(length=2, r=1)\n"
    "[plain]\np = 0.1, 0.2\nv = 3, 1\nbounces = 700\ntitle = Plain $x^2$\n"
    "[dense]\nlike = plain\nbounces = 40000\ncolor = time\nprecision = double\n"
    "[density]\nlike = dense\nplot = density\ncolor = auto\n"
    "[fan]\nlike = plain\nvary angle = linspace(1deg, 80deg, 9)\nbounces = 20\nfont = sans\n"
    "[phase]\nplot = phase\nbounces = 100\nprecision = double\n"
    "[panels]\npanels = plain, fan\nwidth = double\n";

static void the_bytes_do_not_depend_on_the_run_or_the_threads(void **state)
{
    write_file("f.ini", CONFIG);
    const char *paths = shell_output("billiards f.ini --index -j 1 && mv out one");
    assert_int_equal(count_of(paths, "\n"), 25);
    assert_string_equal(shell_output("sleep 1 && TZ=Asia/Tokyo billiards f.ini --index -j 4"),
                        paths);
    shell_output("diff -r one out");
    /* Nor on what was drawn before. */
    shell_output("billiards f.ini --only fan -o alone && for f in alone/*; do cmp $f one/f/${f#*/} "
                 "|| exit; done");
    assert_string_equal(shell_output("billiards info f.ini fan -j 1"),
                        shell_output("billiards info f.ini fan -j 3"));
}

/* Starts are chosen while others are planned, and balls run while the dots of others are drawn. */
static void a_portrait_does_not_depend_on_the_threads(void **state)
{
    write_file("f.ini", "[defaults]\nplot = phase\nformats = png\ndpi = 120\n"
                        "[sea]\ntable = stadium(length=2, r=1)\n"
                        "[curves]\ntable = ellipse(a=2, b=1)\nprecision = double\n"
                        "[crowd]\nlike = sea\nballs = 600\nbounces = 30\nprecision = double\n");
    shell_output("billiards f.ini -q -j 1 -o one && for j in 2 5; do billiards f.ini -q -j $j -o "
                 "many && diff -r one many || exit; done");
    assert_string_equal(shell_output("ls many"), "crowd.png\ncurves.png\nsea.png\n");
}

/* More font files than Cairo keeps open at once. */
static void threads_can_use_many_fonts(void **state)
{
    const char *fonts[] = {"serif", "sans", "latex"};
    Buffer config = {0};
    for (int i = 0; i < 60; i++)
        buffer_printf(&config,
                      "[s%d]\ntable = circle\np = 0, 0\nv = 1, 0\nn = 0\ndpi = 30\nfont = "
                      "%s\ntitle = T $x \\le \\theta \\mathbf{v} \\bm{w}$\n",
                      i, fonts[i % 3]);
    write_file("f.ini", config.data);
    buffer_free(&config);
    shell_output("billiards f.ini -q -j 1 -o one && for i in 1 2 3; do billiards f.ini -q -j 8 -o "
                 "many && diff -r one many || exit; done");
}

static void a_file_that_would_not_change_is_left_alone(void **state)
{
    write_file("f.ini", "table = circle\np = 0.5, 0\nv = 0, 1");
    shell_output("billiards f.ini --index && touch -t 200001010000 out/f/* out/index.html && touch "
                 "-t 200101010000 then");
    assert_string_equal(shell_output("billiards f.ini --index -q && find out -type f -newer then"),
                        "");
    assert_int_equal(
        count_of(shell_output("billiards f.ini -q --set n=2 && find out -type f -newer then"),
                 "\n"),
        3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_bytes_do_not_depend_on_the_run_or_the_threads, empty_scratch),
        cmocka_unit_test_setup(a_portrait_does_not_depend_on_the_threads, empty_scratch),
        cmocka_unit_test_setup(threads_can_use_many_fonts, empty_scratch),
        cmocka_unit_test_setup(a_file_that_would_not_change_is_left_alone, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
