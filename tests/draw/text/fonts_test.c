/* What is said and drawn when a font or a glyph is missing. */
#include "support/support.h"

#define SHOT "table = circle\np = 0.5, 0\nv = 0, 1\nformats = pdf\n"
/* Unicode gives these no meaning, so no font has them. */
#define NO_GLYPH "\xcd\xb8"
#define NO_OTHER_GLYPH "\xcd\xb9"

static const char *warnings_for(const char *keys)
{
    write_file("f.ini", text_of(SHOT "%s", keys));
    Result result = shell("billiards f.ini -o .");
    assert_int_equal(result.status, 0);
    return result.err;
}

static void a_missing_glyph_is_named_at_its_place(void **state)
{
    const char *places[][2] = {{"title = ab " NO_GLYPH " " NO_GLYPH, "5:12"},
                               {"xlabel = $x_{" NO_GLYPH "}$", "5:14"},
                               {"legend = " NO_GLYPH, "5:10"},
                               {"point = 0, 0: " NO_GLYPH, "5:15"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const char *said = warnings_for(places[i][0]);
        assert_has(said, text_of("f.ini:%s: warning: no installed font has `" NO_GLYPH "` (U+0378)",
                                 places[i][1]));
        assert_int_equal(count_of(said, "warning:"), 1);
    }
    assert_has(warnings_for("title = " NO_GLYPH "\nsubtitle = " NO_OTHER_GLYPH),
               "f.ini:6:12: warning: no installed font has `" NO_OTHER_GLYPH "` (U+0379)");
    assert_string_equal(warnings_for("title = é $\\theta$"), "");
}

static void a_missing_font_is_replaced_by_one_of_its_class(void **state)
{
    const char *classes[][2] = {{"Arial Unheard Of", "TeXGyreHeros"},
                                {"No Such Sans", "TeXGyreHeros"},
                                {"No Such Sans Mono", "TeXGyreCursor"},
                                {"Computer Modern Unheard Of", "LMRoman"},
                                {"Times Unheard Of", "TeXGyreTermes"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        assert_has(warnings_for(text_of("font = %s", classes[i][0])), "is not installed");
        assert_has(shell_output("pdffonts f.pdf"), classes[i][1]);
    }
    /* Arial itself may be installed, or a twin of it. */
    warnings_for("font = Arial");
    shell_output("pdffonts f.pdf | grep -E 'Arial|Heros|LiberationSans|Arimo'");
    assert_lacks(shell_output("pdffonts f.pdf"), "Termes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_missing_glyph_is_named_at_its_place, empty_scratch),
        cmocka_unit_test_setup(a_missing_font_is_replaced_by_one_of_its_class, empty_scratch)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
