/* `--remember` draws what has changed, and no more. */
#include "support/support.h"

#define DRAW "billiards draw --index --remember records *.ini"
#define BALL "table = circle\np = 0.5, 0\nv = 0, 1\nformats = svg\n"

static void begin(void)
{
    shell_output("rm -rf ./*");
    write_file("a.ini", "[one]\n" BALL "[two]\n" BALL);
    write_file("b c.ini", "[three]\n" BALL);
    assert_int_equal(count_of(shell_output(DRAW), ".svg"), 3);
}

/* What is there is what drawing everything gives. */
static void check_whole(void)
{
    shell_output("rm -rf kept && cp -R out kept && mkdir -p anew && cp ./*.ini anew && cd anew && "
                 "billiards draw --index ./*.ini && diff -r out ../kept && cd .. && rm -r anew");
}

static void only_a_changed_file_is_drawn_again(void **state)
{
    begin();
    assert_string_equal(shell_output(DRAW), "out/index.html\n");
    write_file("b c.ini", "[three]\n" BALL "title = New");
    const char *said = shell_output(DRAW);
    assert_has(said, "three.svg");
    assert_lacks(said, "one.svg");
    check_whole();
    assert_int_equal(count_of(shell_output(DRAW " --set bounces=7"), ".svg"), 3);
}

static void a_lost_or_altered_figure_is_restored(void **state)
{
    const char *const accidents[] = {"rm out/a/two.svg", "echo x >out/a/one.svg", "rm -r out",
                                     "rm out/index.html",
                                     "for r in records/*; do printf 'ab\\0c' >\"$r\"; done"};
    begin();
    for (size_t i = 0; i < COUNT_OF(accidents); i++) {
        shell_output("%s && " DRAW, accidents[i]);
        check_whole();
    }
}

static void another_program_draws_all_again(void **state)
{
    begin();
    assert_int_equal(
        count_of(shell_output("cp \"$BILLIARDS\" new && ./new draw --remember records *.ini"),
                 ".svg"),
        3);
}

static void a_mistake_is_reported_each_time_and_a_removed_file_leaves_the_index(void **state)
{
    begin();
    write_file("a.ini", "[one]\nbonces = 3\n" BALL);
    for (int run = 0; run < 2; run++)
        assert_has(shell(DRAW).err, "unknown key");
    assert_has(shell_output("cat out/index.html"), "two.svg");
    const char *page = shell_output("rm a.ini && " DRAW " -q && cat out/index.html");
    assert_has(page, "three.svg");
    assert_lacks(page, "two.svg");
}

static void a_new_file_cannot_overwrite_a_remembered_figure(void **state)
{
    begin();
    shell_output("mkdir more && cp a.ini more");
    assert_has(shell(DRAW " more/a.ini").err, "is also written by");
}

static void a_changed_include_redraws_exactly_the_files_that_use_it(void **state)
{
    begin();
    shell_output("mkdir styles");
    write_file("styles/inner.ini", "width = 60mm\n");
    write_file("shared.ini", "include = styles/inner.ini\ntable = square\n");
    write_file("a.ini", "include = shared.ini\n[one]\n" BALL);
    Result first = shell(DRAW);
    assert_string_equal(first.err, "");
    assert_string_equal(shell_output(DRAW), "out/index.html\n");
    write_file("styles/inner.ini", "width = 70mm\n");
    assert_string_equal(shell_output(DRAW), "out/a/one.svg\nout/index.html\n");
    assert_has(shell_output("cat out/a/one.svg"), "width=\"70mm\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_changed_file_is_drawn_again),
        cmocka_unit_test(a_lost_or_altered_figure_is_restored),
        cmocka_unit_test(another_program_draws_all_again),
        cmocka_unit_test(a_mistake_is_reported_each_time_and_a_removed_file_leaves_the_index),
        cmocka_unit_test(a_new_file_cannot_overwrite_a_remembered_figure),
        cmocka_unit_test(a_changed_include_redraws_exactly_the_files_that_use_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
