/* `include`: whose keys win, and what is refused. */
#include "support/support.h"

#define BALL "p = 0, 0\nv = 1, 0\nbounces = 1\n"

static const char *first_hit(const char *name)
{
    return shell_output("billiards orbit f.ini %s | awk -F, '$3 == 1 { printf \"%%s \", $4 }'",
                        name);
}

static void included_keys_lie_beneath_those_of_the_file(void **state)
{
    shell_output("mkdir -p lib");
    write_file("lib/two.ini", "[defaults]\ntable = circle(r=2)\n" BALL "[two]\n[own]\n");
    write_file("lib/three.ini", "include = ball.ini\n[defaults]\ntable = circle(r=3)\n[three]\n");
    write_file("lib/ball.ini", "\xef\xbb\xbfp = 0, 0\r\nv = 1, 0\r\nbounces = 1\r\n");
    write_file("f.ini",
               "include = lib/two.ini\ninclude = \"lib/three.ini\"  # later wins\n"
               "[plain]\n[child]\nlike = two\n[own]\nr = 5\n[all]\npanels = two, three, own\n");
    assert_string_equal(first_hit(""), "3 2 5 ");
    assert_string_equal(first_hit("all"), "2 3 5 ");
    write_file("f.ini", "include = lib/two.ini\n[defaults]\nv = -1, 0\n[all]\nlayers = two\n");
    assert_string_equal(first_hit("all"), "-2 ");
}

static void a_mistake_is_reported_in_the_file_that_has_it(void **state)
{
    write_file("style.ini", "\nstyle = drak\n");
    write_file("f.ini", "include = style.ini\ntable = circle\n" BALL);
    assert_has(shell("billiards f.ini").err, "style.ini:2:9: error: unknown style");
}

static void what_cannot_be_included_is_refused(void **state)
{
    shell_output(
        "for i in $(seq 21); do echo \"include = d$((i + 1)).ini\" >d$i.ini; done; : >d22.ini; "
        "echo 'include = f.ini' >back.ini; mkfifo pipe; yes '# a comment' | head -c 2500000 "
        ">big.ini; cp big.ini big2.ini");
    static const char *const cases[][2] = {
        {"nothing.ini", "f.ini:1:11: error: cannot include `nothing.ini`"},
        {"back.ini", "back.ini:1:11: error: `include` goes round in a circle"},
        {"/dev/zero", "a device"},
        {"pipe", "a pipe"},
        {"d2.ini", "20 levels"},
        {"big.ini\ninclude = big2.ini", "f.ini:2:11: error: with this file"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("f.ini", text_of("include = %s\ntable = circle\n" BALL, cases[i][0]));
        Result result = shell("billiards f.ini");
        assert_has(result.err, cases[i][1]);
        assert_int_equal(result.status, 1);
    }
    write_file("f.ini",
               "include = d3.ini\ninclude = big.ini\ninclude = big.ini\ntable = circle\n" BALL);
    assert_string_equal(first_hit(""), "1 ");
}

static void the_new_keys_yield_to_the_constants_of_a_wall(void **state)
{
    static const char *const names[] = {"include", "layers", "inset", "repeat", "widths", "letters",
                                        "frame",   "margin", "gray",  "grey",   "alt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_file("f.ini", text_of("table = implicit\nH = x^2 + y^2 - %s\n%s = 4\n" BALL, names[i],
                                    names[i]));
        assert_string_equal(first_hit(""), "2 ");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(included_keys_lie_beneath_those_of_the_file),
        cmocka_unit_test(a_mistake_is_reported_in_the_file_that_has_it),
        cmocka_unit_test(what_cannot_be_included_is_refused),
        cmocka_unit_test(the_new_keys_yield_to_the_constants_of_a_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
