/* What users wrote, and what the docs say, keeps working. */
#include "support/support.h"

static const char *next_line(const char *text)
{
    return strchr(text, '\n') + 1;
}

static void a_released_config_keeps_its_orbits_and_its_files(void **state)
{
    const char *printed = shell_output("billiards orbit \"$TOP/tests/config/released/1.0.ini\"");
    assert_int_equal(strncmp(printed, "name,ball,bounce,x,y,vx,vy,s,sin_theta", 38), 0);
    size_t hits = 0;
    for (const char *row = next_line(contents_of("tests/config/released/1.0.csv")); *row;
         row = next_line(row), hits++) {
        char *expected = strchr(strchr(strchr(row, ',') + 1, ',') + 1, ',');
        const char *start = text_of("\n%.*s,", (int)(expected - row), row);
        assert_has(printed, start);
        char *found = strstr(printed, start) + strlen(start) - 1;
        for (int i = 0; i < 2; i++)
            assert_near(strtod(found + 1, &found), strtod(expected + 1, &expected), 1e-12);
    }
    assert_int_equal(
        count_of(printed, "\n") - 1 -
            count_of(shell_output("billiards info \"$TOP/tests/config/released/1.0.ini\""),
                     ", ball "),
        hits);
    Result drawn = shell("billiards \"$TOP/tests/config/released/1.0.ini\"");
    assert_string_equal(drawn.err, "");
    assert_has(drawn.out, "out/1.0/circle.eps\n");
    assert_has(drawn.out, "out/1.0/both.pdf\n");
    assert_lacks(drawn.out, "period");
}

static bool has_row_for(const char *reference, const char *name)
{
    const char *quoted = text_of("`%s`", name);
    for (const char *row = reference; (row = strstr(row, "\n| ")); row++) {
        const char *found = strstr(row, quoted);
        if (found && found < strstr(row + 2, " |"))
            return true;
    }
    return false;
}

static void every_key_and_shape_is_in_the_reference_and_in_a_released_config(void **state)
{
    const char *released = shell_output("cat \"$TOP\"/tests/config/released/*.ini");
    const char *reference = shell_output("cat \"$TOP\"/docs/*.md");
    size_t names = 0;
    for (const char *line = next_line(shell_output("billiards keys")); *line;
         line = next_line(line)) {
        if (line[0] != ' ')
            continue;
        const char *name = text_of("%.*s", (int)strcspn(line + 2, " "), line + 2);
        assert_has(reference, text_of("`%s`", name));
        /* In the first cell of a table's row, and not merely in passing. */
        if (!has_row_for(reference, name))
            fail_msg("the reference has no row for `%s`", name);
        if (!strstr(released, text_of("\n%s ", name)) && !strstr(released, text_of("\n%s.", name)))
            assert_has(released, text_of("= %s\n", name));
        names++;
    }
    assert_true(names > 50);
}

static void every_config_in_the_docs_draws_without_a_message(void **state)
{
    size_t configs = 0;
    const char *text = shell_output("cat \"$TOP\"/README.md \"$TOP\"/docs/*.md");
    for (; (text = strstr(text, "```ini\n")); configs++) {
        text = next_line(text);
        write_bytes("doc.ini", text, (size_t)(strstr(text, "```") - text));
        Result result = shell("billiards doc.ini -f svg");
        assert_string_equal(result.err, "");
        assert_has(result.out, ".svg");
    }
    assert_true(configs >= 8);
}

static void the_example_configs_have_no_mistakes(void **state)
{
    Result result = shell("billiards check \"$TOP\"/configs/*.ini && billiards example >my.ini && "
                          "billiards my.ini -f svg");
    assert_string_equal(result.err, "");
    assert_string_equal(result.out, "out/my/ellipse.svg\n");
}

/* A page of the docs links only to files, and to headings, that are there. */
static void every_link_in_the_docs_leads_somewhere(void **state)
{
    /* Each line is a page and a link. Blocks of code are left out. */
    const char *links = shell_output(
        "cd \"$TOP\" && for page in README.md docs/*.md; do sed '/^```/,/^```/d' \"$page\" | "
        "grep -oE '(\\]\\(|src=\")[^)\":]+[)\"]' | sed -E 's/^(src=\"|..)//; s/.$//' | "
        "sed \"s|^|$page |\"; done");
    size_t count = 0;
    for (const char *line = links; *line; line = next_line(line), count++) {
        const char *page = text_of("%.*s", (int)strcspn(line, " "), line);
        const char *link = line + strlen(page) + 1;
        const char *file =
            text_of("%s%.*s", page[0] == 'd' ? "docs/" : "", (int)strcspn(link, "#\n"), link);
        const char *heading = link + strcspn(link, "#\n");
        shell_output("test -e \"$TOP/%s\"", file);
        if (*heading == '#')
            shell_output("grep '^#' \"$TOP/%s\" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\\n-' | grep "
                         "-qx -- '-%.*s'",
                         heading == link ? page : file, (int)strcspn(heading + 1, "\n"),
                         heading + 1);
    }
    assert_true(count > 100);
}

/* The gallery is where the program has its examples from, and `make figures` draws its pictures. */
static void the_gallery_has_the_configs_that_made_its_pictures(void **state)
{
    const char *gallery = contents_of("docs/gallery.md");
    size_t count = 0;
    for (const char *at = gallery; (at = strstr(at, "src=\"../out/")); count++) {
        at += strlen("src=\"../out/");
        const char *name = text_of("%.*s", (int)strcspn(at, "."), at);
        const char *source = contents_of(text_of("configs/%.*s.ini", (int)strcspn(at, "/"), at));
        const char *config = next_line(strstr(at, "```ini"));
        config = text_of("%.*s", (int)(strstr(config, "```") - config), config);
        assert_string_equal(shell_output("billiards example %s", name), config);
        assert_has(config, text_of("[%s]", strchr(name, '/') + 1));
        for (const char *section = config; *section;) {
            const char *end = strstr(section, "\n\n");
            end = end ? end + 1 : section + strlen(section);
            assert_has(source, text_of("%.*s", (int)(end - section), section));
            section = end + (*end != 0);
        }
    }
    assert_true(count > 40);
    assert_string_equal(shell_output("billiards example Tangle"),
                        shell_output("billiards example phase-space/tangle"));
    assert_has(shell("billiards example tangel").err, "did you mean `tangle`?");
    assert_has(shell("billiards example xyzzy").err, "nephroid");
}

static void the_manual_page_has_every_option(void **state)
{
    const char *page = shell_output("tr -d '\\\\' <\"$TOP/docs/billiards.1\"");
    const char *help = shell_output("billiards --help");
    for (const char *option = help; (option = strstr(option, "\n  -")); option += 3)
        assert_has(page, text_of("%.*s", (int)strcspn(option + 3, " ,"), option + 3));
}

static void the_pictures_of_the_manual_come_from_the_configs_beside_them(void **state)
{
    const char *source = contents_of("configs/manual.ini");
    const char *pages = shell_output("cd \"$TOP\" && grep -l out/manual/ docs/*.md");
    assert_true(count_of(pages, "\n") >= 10);
    for (; *pages; pages = next_line(pages)) {
        const char *page = contents_of(text_of("%.*s", (int)strcspn(pages, "\n"), pages));
        const char *config = next_line(strstr(page, "```ini"));
        assert_has(source, text_of("%.*s", (int)(strstr(config, "```") - config), config));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_released_config_keeps_its_orbits_and_its_files, empty_scratch),
        cmocka_unit_test_setup(every_key_and_shape_is_in_the_reference_and_in_a_released_config,
                               empty_scratch),
        cmocka_unit_test_setup(every_config_in_the_docs_draws_without_a_message, empty_scratch),
        cmocka_unit_test_setup(the_example_configs_have_no_mistakes, empty_scratch),
        cmocka_unit_test_setup(every_link_in_the_docs_leads_somewhere, empty_scratch),
        cmocka_unit_test_setup(the_gallery_has_the_configs_that_made_its_pictures, empty_scratch),
        cmocka_unit_test_setup(the_manual_page_has_every_option, empty_scratch),
        cmocka_unit_test(the_pictures_of_the_manual_come_from_the_configs_beside_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
