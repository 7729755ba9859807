/* When things go wrong, the message says so and earlier figures stay whole. */
#include "support/support.h"

#include <signal.h>
#include <unistd.h>

#define SHOT "table = circle\np = 0.5, 0\nv = 0.1, 1\n"

static void draw_first(void)
{
    write_file("f.ini", SHOT);
    shell_output("billiards f.ini && cp -R out before");
}

static void check_refusal(Result result, const char *message)
{
    assert_int_equal(result.status, 1);
    assert_has(result.err, message);
    shell_output("diff -r before out");
}

static void a_mistake_anywhere_in_a_file_draws_none_of_it(void **state)
{
    draw_first();
    write_file("f.ini", "[f]\n" SHOT "bounces = 9\n[g]\ntable = oval");
    check_refusal(shell("billiards f.ini"), "f.ini:7:9: error: unknown shape");
    check_refusal(shell("billiards none.ini"),
                  "none.ini:1:1: error: cannot read this file: No such file");
    check_refusal(shell("billiards /dev/zero"), "limit of 4 MB");
}

/* A limit on the size of files fails a write half way, as a full disk does. */
static void a_full_disk_spoils_no_format(void **state)
{
    draw_first();
    check_refusal(shell("ulimit -f 120; billiards f.ini --set n=200"),
                  "f.ini:1:1: error: cannot write `out/f/f.png`");
}

static void a_folder_that_cannot_be_written_is_named(void **state)
{
    draw_first();
    check_refusal(shell("billiards f.ini -o f.ini/x"),
                  "f.ini:1:1: error: cannot write `f.ini/x/`: Not a directory; move");
    check_refusal(shell("mkdir -p d/f.pdf && billiards f.ini -o d"),
                  "cannot write `d/f.pdf`: Is a directory");
    assert_string_equal(shell_output("ls -A d"), "f.pdf\n");
    /* Root may write anywhere, unless it gives that right up. */
    const char *plain_user = geteuid() == 0 ? "setpriv --bounding-set=-dac_override" : "";
    if (shell("%s true", plain_user).status == 0)
        check_refusal(
            shell("chmod a-w out/f; %s billiards f.ini --set n=9; s=$?; chmod u+w out/f; exit $s",
                  plain_user),
            "Permission denied; check the folder's permissions");
}

static void a_closed_pipe_ends_the_program_without_a_message(void **state)
{
    write_file("f.ini", SHOT "bounces = 1e9\nprecision = double");
    Result result = shell("(billiards orbit f.ini; echo $? >status) | head -n 1");
    assert_string_equal(result.err, "");
    assert_string_equal(contents_of(scratch_path("status")), "1\n");
}

static void a_kill_leaves_every_figure_whole(void **state)
{
    Buffer many = {0};
    for (int i = 0; i < 400; i++)
        buffer_printf(&many, "[s%d]\n" SHOT "formats = svg, pdf\n", i);
    write_file("f.ini", many.data);
    buffer_free(&many);
    const int signals[] = {SIGTERM, SIGKILL};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        Result result = shell("rm -rf out; billiards f.ini -q & until [ -e out/f/s3.pdf ]; do "
                              "sleep 0.01; done; kill -%d $!; wait $!",
                              signals[i]);
        assert_int_equal(result.status, 128 + signals[i]);
        shell_output("xmllint --noout out/f/*.svg && for f in out/f/*.pdf; do tail -c 8 $f | grep "
                     "-q EOF || exit; done");
        if (signals[i] != SIGKILL)
            assert_lacks(shell_output("ls -A out/f"), ".tmp");
    }
}

static void a_machine_with_no_fonts_is_told_what_to_install(void **state)
{
    draw_first();
    write_file("fonts.conf", "<fontconfig><cachedir>cache</cachedir></fontconfig>");
    check_refusal(shell("FONTCONFIG_FILE=\"$PWD/fonts.conf\" billiards f.ini --set n=9"),
                  "no fonts on this machine; install");
}

static void nothing_is_written_outside_the_output_folder(void **state)
{
    write_file("...ini", SHOT "formats = svg");
    assert_string_equal(shell_output("billiards ./...ini"), "out/figure/figure.svg\n");
}

static void an_output_that_is_a_link_updates_the_file_it_points_to(void **state)
{
    draw_first();
    /* A chain of relative links, an absolute link, and one to a file that is not there yet. */
    shell_output("mkdir d paper && echo old >paper/a.svg && echo old >paper/b.pdf && "
                 "ln -s a.svg paper/next && ln -s ../paper/next d/f.svg && "
                 "ln -s \"$PWD/paper/b.pdf\" d/f.pdf && ln -s ../paper/c.png d/f.png && "
                 "ln paper/a.svg reader && billiards f.ini -o d");
    shell_output("test -L d/f.svg && test -L d/f.pdf && test -L d/f.png && test -L paper/next");
    shell_output("cmp paper/a.svg out/f/f.svg && cmp paper/b.pdf out/f/f.pdf && "
                 "cmp paper/c.png out/f/f.png");
    assert_lacks(shell_output("ls -A d paper"), ".tmp");
    /* The file was replaced whole, and not written over. */
    assert_string_equal(contents_of(scratch_path("reader")), "old\n");
    const char *inode = shell_output("ls -i paper/a.svg");
    assert_string_equal(shell_output("billiards f.ini -q -o d && ls -i paper/a.svg"), inode);
}

static void a_link_that_leads_to_no_file_spoils_nothing(void **state)
{
    const char *links[][2] = {{"f.png", "symbolic link"},
                              {"nowhere/f.png", "a folder that exists"},
                              {"../pipe", "not a regular file"},
                              {"..", "Is a directory"}};
    draw_first();
    shell_output("mkdir d && mkfifo pipe && ln -s ../out/f/f.svg d/f.svg");
    for (size_t i = 0; i < COUNT_OF(links); i++)
        check_refusal(
            shell("rm -f d/f.png; ln -s %s d/f.png; billiards f.ini -o d --set n=9", links[i][0]),
            links[i][1]);
    shell_output("test -p pipe");
}

static void two_files_cannot_write_the_same_figure(void **state)
{
    write_file("a.ini", "[same]\n" SHOT);
    write_file("b.ini", "[Same]\n" SHOT);
    Result result = shell("billiards a.ini b.ini -o both");
    assert_int_equal(result.status, 1);
    assert_has(result.err, "b.ini:1:1: error: `both/Same` is also written by [same] in a.ini");
}

static void a_page_too_small_or_too_large_is_refused(void **state)
{
    draw_first();
    check_refusal(shell("billiards f.ini --set width=8mm --set font_size=20"), "too small");
    check_refusal(shell("billiards f.ini --set dpi=5000 -f png"), "80 million");
}

static void a_dense_eps_that_does_not_fit_is_an_error(void **state)
{
    write_file("f.ini", SHOT "bounces = 20000\ndense = yes\nformats = eps");
    for (int blocks = 8; blocks < 300; blocks *= 3)
        assert_has(shell("ulimit -f %d; billiards f.ini", blocks).err, "too little room");
}

static void two_outputs_cannot_be_one_file(void **state)
{
    write_file("f.ini",
               "[a]\n" SHOT "dense = yes\nformats = tikz\n[a.tikz-1]\n" SHOT "formats = png");
    assert_has(shell("billiards f.ini").err, "is the same file as an output of [a]");
    write_file("f.ini", "[a]\n" SHOT "[b]\n" SHOT);
    assert_has(shell("mkdir o && ln -s a.svg o/b.svg && billiards f.ini -o o").err,
               "`o/b.svg` is the same file");
}

static void the_index_follows_the_good_files_beside_a_bad_one(void **state)
{
    write_file("good.ini", SHOT "title = Newest");
    write_file("bad.ini", "table = nothing");
    assert_int_equal(shell("billiards --index good.ini bad.ini").status, 1);
    assert_has(contents_of(scratch_path("out/index.html")), "Newest");
    assert_has(contents_of(scratch_path("out/index.html")), "<code>bad.ini</code> may be missing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_mistake_anywhere_in_a_file_draws_none_of_it, empty_scratch),
        cmocka_unit_test_setup(a_dense_eps_that_does_not_fit_is_an_error, empty_scratch),
        cmocka_unit_test_setup(two_outputs_cannot_be_one_file, empty_scratch),
        cmocka_unit_test_setup(the_index_follows_the_good_files_beside_a_bad_one, empty_scratch),
        cmocka_unit_test_setup(a_full_disk_spoils_no_format, empty_scratch),
        cmocka_unit_test_setup(a_folder_that_cannot_be_written_is_named, empty_scratch),
        cmocka_unit_test_setup(a_closed_pipe_ends_the_program_without_a_message, empty_scratch),
        cmocka_unit_test_setup(a_kill_leaves_every_figure_whole, empty_scratch),
        cmocka_unit_test_setup(a_machine_with_no_fonts_is_told_what_to_install, empty_scratch),
        cmocka_unit_test_setup(nothing_is_written_outside_the_output_folder, empty_scratch),
        cmocka_unit_test_setup(an_output_that_is_a_link_updates_the_file_it_points_to,
                               empty_scratch),
        cmocka_unit_test_setup(a_link_that_leads_to_no_file_spoils_nothing, empty_scratch),
        cmocka_unit_test_setup(two_files_cannot_write_the_same_figure, empty_scratch),
        cmocka_unit_test_setup(a_page_too_small_or_too_large_is_refused, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
