#include "support/support.h"

#define SHOT "table = circle\np = 0.5, -0.5\nv = 1, 1\nbounces = 5\n"

static void draw_writes_and_prints_each_path(void **state)
{
    write_file("é f.ini",
               "[a b]\n" SHOT "[c]\nlike = a b\nformats = eps\n[d]\nlike = c\nformats = none");
    assert_string_equal(shell_output("billiards 'é f.ini'"),
                        "out/é f/a-b.svg\nout/é f/a-b.pdf\nout/é f/a-b.png\nout/é f/c.eps\n");
    assert_string_equal(shell_output("ls 'out/é f'"), "a-b.pdf\na-b.png\na-b.svg\nc.eps\n");
    assert_string_equal(shell_output("billiards draw -o x/y -f pdf,svg --only C 'é f.ini'"),
                        "x/y/c.svg\nx/y/c.pdf\n");
    assert_string_equal(shell_output("billiards -q -j1 -fsvg - <'é f.ini' && ls out/stdin"),
                        "a-b.svg\nc.svg\n");
}

static void orbit_prints_the_start_and_each_hit(void **state)
{
    write_file("my shot.ini",
               "table = rectangle(length=2, breadth=2)\np = 0.1, 0\nv = 2, 0\nbounces = 1");
    assert_string_equal(
        shell_output("billiards orbit 'my shot.ini'"),
        "name,ball,bounce,x,y,vx,vy,s,sin_theta,t\nmy "
        "shot,1,0,0.10000000000000001,0,1,0,,,0\nmy shot,1,1,1,0,-1,0,0,0,0.90000000000000002\n");
    assert_has(
        shell_output(
            "billiards orbit 'my shot.ini' --set 'pocket = 0.5, 0' --set pocket_radius=0.25"),
        ",1,1,0.25,0,0,0,,,0.1");
    assert_has(shell_output("cp 'my shot.ini' '=a,\"b.ini' && billiards orbit =a*"),
               "\n\"'=a,\"\"b\",1,0,");
    assert_has(shell_output("billiards info --json =a*"), "\"name\": \"=a,\\\"b\",");
}

static void info_has_the_fields_of_the_interface(void **state)
{
    write_file("f.ini", SHOT);
    const char *json = shell_output("billiards info --json f.ini");
    const char *fields[] = {"[\n  {\n    \"name\": \"f\",",
                            "\"ball\": 1,",
                            "\"bounces\": 5,",
                            "\"stopped\": null,",
                            "\"length\": 6.3639610306789",
                            "\"kind\": \"annular\",",
                            "\"period\": 4,",
                            "\"stability\": \"neutral\",",
                            "\"true_bounces\": 5,",
                            "\"precision_bits\": 53,",
                            "\"caustic\": {\"type\": \"ellipse\", \"a\": 0.7071067811865",
                            "\"area\": 3.14159265",
                            "\"perimeter\": 6.28318530",
                            "\"mean_free_path\": 1.414213562373",
                            "\"lyapunov_per_bounce\": ",
                            "\"lyapunov_per_length\": ",
                            "\"lyapunov_per_bounce_error\": ",
                            "\n  }\n]\n"};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_has(json, fields[i]);
    assert_has(shell_output("billiards info f.ini | tr -s ' '"),
               "v_T (0, 0.7071067812)\n v_refl (-0.7071067812, 0.7071067812)\n");
    assert_lacks(shell_output("billiards info --json f.ini --set n=0"), "nan");
}

static void set_overrides_keys_constants_and_directions(void **state)
{
    write_file("f.ini", "[a]\ntable = circle\nlet k = 0\np = k, 0\nv = 1, 0\n[b]\nlike = a\ntable "
                        "= rectangle(length=2, breadth=2)");
    const char *rows = shell_output(
        "billiards orbit f.ini --set k=0.6 --set angle=90deg --set n=7 --set bounces=1 --set r=1");
    assert_has(rows, "a,1,1,0.59999999999999998,0.8");
    assert_has(rows, "b,1,1,0.59999999999999998,1,");
    assert_int_equal(count_of(rows, "\n"), 5);
    assert_has(shell("billiards check f.ini --set bonces=1").err,
               "--set:1:1: error: unknown key `bonces`");
}

static void a_note_says_where_the_truth_ends(void **state)
{
    write_file(
        "chaos.ini",
        "table = stadium(length=2, r=1)\np = 0.1, 0.2\nv = 3, 1\nbounces = 5000\nformats = svg");
    write_file("calm.ini",
               "table = circle\np = 0.6, 0\nv = 0, 1\nbounces = 80000\nformats = svg\ndpi = 50");
    const char *noted[] = {"orbit chaos.ini", "chaos.ini", "orbit calm.ini",
                           "orbit chaos.ini --set 'precision=80 bits'"};
    const char *silent[] = {"calm.ini", "orbit chaos.ini --set precision=double",
                            "chaos.ini --set n=2000"};
    for (size_t i = 0; i < COUNT_OF(noted); i++) {
        Result result = shell("billiards %s >/dev/null", noted[i]);
        assert_int_equal(result.status, 0);
        assert_int_equal(count_of(result.err, "\n"), 1);
        assert_has(result.err, "from bounce ");
        assert_has(result.err, "precision = exact");
    }
    for (size_t i = 0; i < COUNT_OF(silent); i++)
        assert_string_equal(shell("billiards %s >/dev/null", silent[i]).err, "");
    assert_has(shell("billiards orbit calm.ini --set 'table=regular(sides=5)' --set v=1,0 --set "
                     "precision=double")
                   .err,
               "stops at bounce 1 in the corner at (1, 0)");
}

static void the_exit_status_tells_bad_usage_from_bad_input(void **state)
{
    write_file("f.ini", SHOT);
    const char *usage[] = {
        "",         "drow f.ini",    "f.ini --bogus",   "f.ini -j 0",          "f.ini -f gif",
        "f.ini -o", "f.ini --set x", "orbit f.ini a b", "orbit f.ini --watch", "keys a b"};
    const char *input[] = {"missing.ini", "orbit f.ini g",          "f.ini --only g",
                           "check .",     "info f.ini --set p=5,5", "keys f.ini"};
    const char *fine[] = {"--help",           "orbit --help", "--version",
                          "info x --version", "keys",         "check f.ini"};
    for (size_t i = 0; i < COUNT_OF(usage) + COUNT_OF(input); i++) {
        Result result =
            shell("billiards %s", i < COUNT_OF(usage) ? usage[i] : input[i - COUNT_OF(usage)]);
        assert_int_equal(result.status, i < COUNT_OF(usage) ? 2 : 1);
        assert_has(result.err, "error: ");
        assert_string_equal(result.out, "");
    }
    for (size_t i = 0; i < COUNT_OF(fine); i++)
        shell_output("billiards %s", fine[i]);
    assert_string_equal(shell_output("ls"), "f.ini\n");
}

static void the_locale_changes_nothing(void **state)
{
    write_file("f.ini", SHOT "title = Ünï @{length}");
    shell_output("for l in C de_DE.UTF-8 tr_TR.UTF-8; do export LC_ALL=$l LANGUAGE=$l; billiards "
                 "f.ini -o $l && "
                 "billiards info f.ini >$l/info; done 2>/dev/null; diff -r C de_DE.UTF-8 && diff "
                 "-r C tr_TR.UTF-8");
}

/* Waits, up to a minute, for a condition. */
#define AWAIT                                                                                      \
    "await() { i=0; until eval \"$1\"; do i=$((i + 1)); [ $i -lt 1200 ] || return 1; sleep 0.05; " \
    "done; }\n"

static void watch_redraws_and_lives_through_a_mistake(void **state)
{
    write_file("f.ini", SHOT "formats = svg\ntitle = One\n");
    shell_output(AWAIT "billiards f.ini -o . --watch 2>log & trap 'kill $!' EXIT\n"
                       "await 'grep -qs \">One<\" f.svg' && cp f.ini good && echo oops >>f.ini && "
                       "await 'grep -q error log' && "
                       "grep -q '>One<' f.svg && sed s/One/Two/ good >new && mv new f.ini && await "
                       "'grep -q \">Two<\" f.svg'");
}

/* The figure `long` would take many minutes. Once `short` is there, it is the one being drawn. */
static void watch_drops_a_long_run_when_the_file_is_saved(void **state)
{
    write_file("f.ini", "[defaults]\nformats = svg\n[short]\n" SHOT
                        "[long]\ntable = cardioid\np = 0.1, 0\nv = 1, 3\nbounces = 1e9\n");
    shell_output(AWAIT
                 "billiards f.ini -j 1 -o out --watch 2>log & trap 'kill $!' EXIT\n"
                 "await 'test -e out/short.svg' && sed s/1e9/7/ f.ini >new && mv new f.ini && "
                 "await 'grep -q watching log' && xmllint --noout out/long.svg && "
                 "trap - EXIT && kill $! && { wait $!; test $? = 143; }");
    assert_has(shell_output("cat log"), "starting over");
    assert_string_equal(shell_output("ls -A out"), "long.svg\nshort.svg\n");
}

static void watch_follows_an_included_file(void **state)
{
    write_file("f.ini", "include = t.ini\n" SHOT "formats = svg\n");
    write_file("t.ini", "title = One\n");
    shell_output(AWAIT "billiards f.ini -o . --watch 2>log & trap 'kill $!' EXIT\n"
                       "await 'grep -qs \">One<\" f.svg' && echo 'title = Two' >t.ini && await "
                       "'grep -q \">Two<\" f.svg'");
}

static void stdout_gets_the_bytes_of_one_file(void **state)
{
    write_file("f.ini", "[a]\n" SHOT "[b]\n" SHOT);
    shell_output(
        "billiards f.ini -f png -o o && billiards f.ini --only b -f png --stdout | cmp - o/b.png");
    assert_has(shell("billiards f.ini --stdout").err, "--only a");
    assert_int_equal(shell("billiards f.ini --stdout -f svg,pdf").status, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(draw_writes_and_prints_each_path, empty_scratch),
        cmocka_unit_test_setup(orbit_prints_the_start_and_each_hit, empty_scratch),
        cmocka_unit_test_setup(info_has_the_fields_of_the_interface, empty_scratch),
        cmocka_unit_test_setup(set_overrides_keys_constants_and_directions, empty_scratch),
        cmocka_unit_test_setup(a_note_says_where_the_truth_ends, empty_scratch),
        cmocka_unit_test_setup(the_exit_status_tells_bad_usage_from_bad_input, empty_scratch),
        cmocka_unit_test_setup(the_locale_changes_nothing, empty_scratch),
        cmocka_unit_test_setup(watch_redraws_and_lives_through_a_mistake, empty_scratch),
        cmocka_unit_test_setup(watch_drops_a_long_run_when_the_file_is_saved, empty_scratch),
        cmocka_unit_test(watch_follows_an_included_file),
        cmocka_unit_test(stdout_gets_the_bytes_of_one_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
