/* The TikZ format, as pdfLaTeX compiles it. */
#include "support/pictures.h"

#define SHOT "table = ellipse(a=5, b=3)\np = 0, 0\nv = 0, 1\nbounces = 1\n"

/* \page{FILE} makes a page of just the size of the picture. */
static const char PREAMBLE[] =
    "\\documentclass{article}\\usepackage{tikz}\\hoffset=-1in \\voffset=-1in\n"
    "\\def\\page#1{\\setbox2\\hbox{\\input{#1}}\\pdfpagewidth\\wd2 \\pdfpageheight\\ht2\n"
    "  \\shipout\\box2 }\n";

static void need_latex(void)
{
    if (shell("command -v pdflatex && kpsewhich tikz.sty").status == 0)
        return;
    if (number_from_environment("REQUIRE_LATEX", 0))
        fail_msg("pdfLaTeX with TikZ is missing; run `sh scripts/setup.sh latex`");
    print_message("pdfLaTeX with TikZ is missing; run `sh scripts/setup.sh latex`\n");
    skip();
}

/* Makes paper.pdf, and returns its log. */
static const char *compile(const char *body)
{
    write_file("paper.tex", text_of("%s\\begin{document}\n%s\n\\end{document}\n", PREAMBLE, body));
    shell_output(
        "pdflatex -interaction=batchmode paper.tex || { grep -A4 '^!' paper.log >&2; false; }");
    const char *log = shell_output("cat paper.log");
    assert_lacks(log, "Missing character");
    assert_lacks(log, "Warning");
    return log;
}

static Picture page_of(const char *name, size_t page, int dpi)
{
    shell_output("pdftoppm -r %d -f %zu -singlefile '%s' -png page", dpi, page, name);
    return picture_of("page.png");
}

/* Compiles all that was drawn into the folder `o`, and holds each page to the PDF. */
static void compare_with_pdfs(int dpi, double tolerance)
{
    compile(shell_output("for f in o/*.tikz; do printf '\\\\page{%%s}\\n' \"$f\"; done"));
    const char *names = shell_output("for f in o/*.tikz; do echo \"${f%%.tikz}.pdf\"; done");
    for (size_t page = 1; *names; page++, names += strcspn(names, "\n") + 1) {
        const char *name = text_of("%.*s", (int)strcspn(names, "\n"), names);
        Picture pdf = page_of(name, 1, dpi);
        Picture tikz = page_of("paper.pdf", page, dpi);
        assert_near(tikz.width, pdf.width, 1);
        assert_near(tikz.height, pdf.height, 1);
        double difference = picture_difference(&pdf, &tikz);
        if (difference > tolerance)
            fail_msg("%s differs from its TikZ by %.3f", name, difference);
    }
}

/* The fonts are alike but not the same, so letters may move by a fraction of their width. */
static void the_article_and_the_proofs_look_as_their_pdfs(void **state)
{
    need_latex();
    shell_output("billiards -q -o o -f pdf,tikz --set font=latex \"$TOP\"/configs/article*.ini "
                 "\"$TOP\"/configs/proofs.ini");
    compare_with_pdfs(150, 0.08);
}

static void tables_beyond_the_numbers_of_tex_look_as_their_pdfs(void **state)
{
    need_latex();
    write_file("f.ini",
               "[defaults]\n" PLAIN "v = 1, 2\nbounces = 9\nformats = pdf, tikz\n"
               "[huge]\ntable = circle(r=1e9)\np = 5e8, 0\n"
               "[tiny]\ntable = circle(r=1e-9)\np = 5e-10, 0\n"
               "[far]\ntable = circle(r=1, center=(1e6, -300))\np = 1e6 + 0.5, -300\n"
               "[zoom]\ntable = circle\np = 0.5, 0\nview = (0.4999, -0.0001), (0.5001, 0.0001)\n"
               "[dashes]\ntable = circle\np = 0.5, 0\nbackground = none\n"
               "draw = circle(r=0.7, dash=dashdot, line_width=2, fill=red, opacity=0.4)\n"
               "draw = tangent 1, dash=dotted\n"
               "[dense é.1]\ntable = circle\np = 0.5, 0\nbounces = 4000\n");
    shell_output("billiards -q -o o f.ini");
    compare_with_pdfs(300, 0.015);
    shell_output("billiards -q -o again -j 1 f.ini && diff -r o again");
}

/* The foci of the ellipse are at (-4, 0) and (4, 0), and the ball hits it at (0, 3). */
static void a_paper_draws_in_the_coordinates_of_each_panel(void **state)
{
    need_latex();
    write_file("f.ini", "[a]\n" SHOT PLAIN "formats = none\n"
                        "[b]\nlike = a\nlet α = (hit 1 + focus2) / 2\npoint = α\nformats = none\n"
                        "[f]\npanels = a, b\nwidth = 100mm\nformats = tikz\n");
    shell_output("billiards -q -o o f.ini");
    compile("\\definecolor{green}{rgb}{0,1,0}\\def\\billiardsExtra{"
            "\\begin{scope}[billiards panel 2]"
            "\\fill[red] (focus1) rectangle (hit1); \\fill[green] (0,0) rectangle (4,-3);"
            "\\end{scope} \\fill[blue] (panel2-start) rectangle (panel2-alpha);}\\page{o/f.tikz}");
    Picture page = picture_of("paper.pdf");
    Box red = picture_find(&page, (Color){1, 0, 0, 1});
    Box green = picture_find(&page, (Color){0, 1, 0, 1});
    Box blue = picture_find(&page, (Color){0, 0, 1, 1});
    double unit = box_extent(green).x / 4;
    assert_true(red.min.x > page.width / 2.0);
    assert_at(red.min, green.min.x - 4 * unit, green.min.y - 3 * unit, 3);
    assert_at(red.max, green.min.x, green.min.y, 3);
    assert_at(box_extent(blue), 2 * unit, 1.5 * unit, 3);
}

static void latex_sets_the_text_and_nothing_leaks(void **state)
{
    need_latex();
    write_file("f.ini", SHOT "formats = tikz\n"
                             "title = 50% a&b #1 \\mine $\\mine$ \\\\ $\\mathbb{R} \\both{x}{y}$\n"
                             "subtitle = _^~{<|>} é − 3° × α x² … $\\operatorname{tr}_\\text{a_b} "
                             "\\boldsymbol\\alpha \\left( x^\\sqrt2 \\\\ 5% f^2' \\right\\rVert$\n"
                             "label = 2, 0: ж\n");
    assert_has(shell("billiards -q -o o f.ini").err, "pdfLaTeX may lack characters such as `ж`");
    compile("\\def\\mine{\\mathrm{MINE}}\\def\\mathbb#1{\\mathrm{BB#1}}\\def\\both#1#2{#2#1}"
            "\\page{o/f.tikz}\\ifdefined\\text\\leaked\\fi \\ifdefined\\billiardsFit\\leaked\\fi");
    const char *text = shell_output("pdftotext -raw paper.pdf - | tr -d ' '");
    assert_has(text, "50%a&b#1\\mineMINE");
    assert_has(text, "BBRyx");
}

static void macros_pass_only_where_latex_sets_all_the_text(void **state)
{
    const char *member = "[a]\n" SHOT "title = $\\mine$\nformats = ";
    const char *cases[][2] = {
        {"tikz", NULL},
        {"tikz, pdf", "`formats = tikz` alone"},
        {"none\n[b]\npanels = a\nformats = tikz", NULL},
        {"tikz\n[b]\npanels = a\nformats = none\n[c]\npanels = b", "unknown command"},
        {"tikz\nsubtitle = $\\mine{x$", "never closed"},
        {"tikz\nsubtitle = $\\mine x}$", "closes nothing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *messages = messages_for(text_of("%s%s", member, cases[i][0]));
        if (cases[i][1])
            assert_has(messages, cases[i][1]);
        else
            assert_has(
                messages,
                "note: these commands are left to your paper, which must define them: `\\mine`\n");
    }
    write_file("f.ini", text_of("%snone\n[b]\npanels = a\nformats = tikz", member));
    assert_has(shell("billiards f.ini -f pdf").err, "unknown command");
    assert_has(shell("billiards f.ini --only a").err, "-f tikz");
    write_file("f.ini", text_of("%spdf", member));
    assert_has(shell_output("billiards f.ini -f tikz -o o --index && cat o/index.html"),
               "\\input{o/a.tikz}");
}

static void commands_that_read_write_or_define_are_refused_however_spelled(void **state)
{
    const char *const texts[] = {"\\input{other}",
                                 "\\csname input\\endcsname",
                                 "\\begin{input}{x}",
                                 "\\begin{in\\mine}",
                                 "\\text{\\InputIfFileExists{x}{}{}}",
                                 "x^{\\def\\a{b}}",
                                 "\\immediate\\write18{ls}",
                                 "\\renewcommand\\a{b}",
                                 "\\catcode`a=0",
                                 "\\^^69nput",
                                 "\\begin {filecontents*}{x}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_has(messages_for(text_of(SHOT "formats = tikz\ntitle = $%s$", texts[i])),
                   "read, write or define");
    /* TeX reads ^^5c as a backslash. */
    write_file("f.ini", SHOT "formats = tikz\ntitle = ^^5cinput $\\text{^^5cinput}$");
    assert_lacks(shell("billiards f.ini -o . -q; grep -v '^%%' f.tikz").out, "^^");
}

static void a_scaled_picture_keeps_its_image_on_the_table(void **state)
{
    need_latex();
    draw_as("tikz", "table = circle\np = 0.5, 0\nballs = 300\ndense = yes\nopacity = 1\ncolor = "
                    "#ff00ff\n" PLAIN);
    compile("\\tikzset{every picture/.style={scale=0.7}}\\page{f.tikz}");
    Picture page = page_of("paper.pdf", 1, 300);
    Box image = picture_find(&page, (Color)RGB(0xff00ff));
    Box wall = picture_find(&page, STYLES[0].ink);
    assert_at(box_center(image), box_center(wall).x, box_center(wall).y, 2);
    assert_near(box_size(image) / box_size(wall), 1, 0.03);
}

static void a_picture_changes_outside_its_comments_when_its_image_does(void **state)
{
    write_file("f.ini", "table = circle\np = 0.5, 0\nv = 1, 3\ndense = yes\nformats = tikz\n");
    const char *first = shell_output("billiards f.ini -q -o . && grep -v '^ *%%' f.tikz");
    assert_string_not_equal(
        first, shell_output("billiards f.ini -q -o . --set n=60 && grep -v '^ *%%' f.tikz"));
}

static void a_journals_sans_type_and_least_subscript_are_followed(void **state)
{
    need_latex();
    assert_string_equal(draw_as("tikz", SHOT "journal = elsevier\nxlabel = Orbit $x_1 \\sin y$"),
                        "");
    compile("\\page{f.tikz}");
    const char *fonts = shell_output("pdffonts paper.pdf");
    assert_has(fonts, "CMSS10");
    assert_has(fonts, "CMSSI10");
    assert_lacks(fonts, "CMR");
    assert_lacks(fonts, "CMMI");
    /* Type of 7 pt, and subscripts of 6 pt. */
    assert_has(contents_of(scratch_path("f.tikz")), "_{\\scalebox{0.858}");
    assert_has(draw_as("tikz", SHOT "title = $\\mathbb{1}$"), "another symbol for `\\mathbb{1}`");
    assert_string_equal(draw_as("tikz", SHOT "title = $\\mathbb{R}^n$"), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(commands_that_read_write_or_define_are_refused_however_spelled,
                               empty_scratch),
        cmocka_unit_test_setup(a_scaled_picture_keeps_its_image_on_the_table, empty_scratch),
        cmocka_unit_test_setup(a_picture_changes_outside_its_comments_when_its_image_does,
                               empty_scratch),
        cmocka_unit_test_setup(a_journals_sans_type_and_least_subscript_are_followed,
                               empty_scratch),
        cmocka_unit_test_setup(the_article_and_the_proofs_look_as_their_pdfs, empty_scratch),
        cmocka_unit_test_setup(tables_beyond_the_numbers_of_tex_look_as_their_pdfs, empty_scratch),
        cmocka_unit_test_setup(a_paper_draws_in_the_coordinates_of_each_panel, empty_scratch),
        cmocka_unit_test_setup(latex_sets_the_text_and_nothing_leaks, empty_scratch),
        cmocka_unit_test_setup(macros_pass_only_where_latex_sets_all_the_text, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
