/* Sizes, fonts and text in the files, as other programs read them. */
#include "support/support.h"

#define SHOT "table = ellipse(a=sqrt(5), b=2)\np = 1.5, 0\nv = 0, 1\nformats = svg, pdf, png, eps\n"

static void draw(const char *more)
{
    write_file("f.ini", text_of(SHOT "%s", more));
    shell_output("billiards f.ini -o . --index");
}

static double number_after(const char *text, const char *label)
{
    assert_has(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

static double png_dpi(void)
{
    const unsigned char *png = (const unsigned char *)contents_of(scratch_path("f.png"));
    assert_memory_equal(png + 37, "pHYs", 4);
    return 0.0254 * (png[42] << 16 | png[43] << 8 | png[44]);
}

static void the_page_has_its_exact_size_in_every_format(void **state)
{
    draw("width = 100mm\nheight = 3in\ndpi = 254");
    assert_has(shell_output("pdfinfo f.pdf"), "283.465 x 216 pts");
    assert_has(contents_of(scratch_path("f.eps")),
               "%%BoundingBox: 0 0 284 216\n%%HiResBoundingBox: 0 0 283.4646 216.0000\n");
    Picture png = picture_of("f.png");
    Picture svg = picture_of("f.svg");
    assert_at(vec2(png.width, png.height), 1000, 762, 0);
    assert_at(vec2(svg.width, svg.height), 1181.1, 900, 1.5);
    assert_near(png_dpi(), 254, 0.02);
}

static void a_width_in_pixels_scales_the_usual_page(void **state)
{
    draw("width = 800px");
    assert_int_equal(picture_of("f.png").width, 800);
    assert_int_equal(picture_of("f.svg").width, 800);
    assert_near(number_after(shell_output("pdfinfo f.pdf"), "Page size:"), 89 * POINTS_PER_MM,
                0.001);
    draw("width = 1200px\nheight = 630px");
    assert_int_equal(picture_of("f.png").height, 630);
    draw("height = 500px");
    assert_int_equal(picture_of("f.png").height, 500);
}

static void a_journal_sets_width_font_type_size_and_resolution(void **state)
{
    const struct {
        const char *keys, *font;
        double mm, least_type, most_type, dpi;
    } rules[] = {
        {"nature", "Heros", 89, 5, 7, 300},   {"nature\nwidth = double", "Heros", 183, 5, 7, 300},
        {"ieee", "Termes", 88.9, 9, 10, 600}, {"elsevier", "Heros", 90, 7, 10, 1000},
        {"aps", "Termes", 86, 9, 11, 300},    {"maa", "Termes", 89, 9, 9, 300}};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        draw(text_of("title = Title\nsubtitle = Subtitle\nheight = 40mm\njournal = %s",
                     rules[i].keys));
        assert_near(number_after(shell_output("pdfinfo f.pdf"), "Page size:") / POINTS_PER_MM,
                    rules[i].mm, 0.001);
        assert_has(shell_output("pdffonts f.pdf"), rules[i].font);
        assert_true(png_dpi() > rules[i].dpi - 0.02);
        const char *sizes = shell_output("pdftohtml -xml -zoom 1 -stdout f.pdf");
        assert_has(sizes, " size=\"");
        for (; strstr(sizes, " size=\""); sizes = strstr(sizes, " size=\"") + 1)
            assert_in_range(number_after(sizes, " size=\""), rules[i].least_type,
                            rules[i].most_type);
    }
}

static void fonts_are_embedded_and_none_is_type_3(void **state)
{
    const char *families[][2] = {{"serif", "TeXGyreTermes-Italic"},
                                 {"sans", "TeXGyreHeros-Italic"},
                                 {"latex", "LMRoman10-Italic"},
                                 {"Latin Modern Roman", "LMRoman"}};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        draw(text_of("font = %s\ntitle = Difficult $x \\le \\sin\\theta$", families[i][0]));
        const char *fonts = shell_output("pdffonts f.pdf | tail -n +3");
        assert_has(fonts, families[i][1]);
        assert_lacks(fonts, "Type 3");
        assert_int_equal(count_of(fonts, "yes yes yes"), count_of(fonts, "\n"));
        assert_has(shell_output("pdftotext f.pdf -"), "Difficult");
        assert_has(shell_output("pdftotext f.pdf -"), "−2");
    }
    Result result = shell("billiards f.ini --set 'font = No Such Family'");
    assert_int_equal(result.status, 0);
    assert_has(
        result.err,
        "warning: the font family `No Such Family` is not installed, so `TeX Gyre Termes` is used");
}

static void text_arrives_as_typed(void **state)
{
    const char *title = "<b>R&D</b> ]]> 100%s (\\)";
    draw(text_of("title = %s\nsubtitle = --> url(#a) id=\"x\"", title));
    assert_has(shell_output("pdftotext f.pdf -"), title);
    assert_has(shell_output("pdfinfo f.pdf"), title);
    assert_has(shell_output("xmllint --xpath 'string(/*/*[1])' f.svg"), title);
    assert_has(shell_output("xmllint --xpath 'string(/*/*[2])' f.svg"), "--> url(#a) id=\"x\"");
    assert_has(shell_output("xmllint --html --xpath 'string(//h3)' index.html 2>/dev/null"), title);
    assert_lacks(contents_of(scratch_path("index.html")), "<b>");
    assert_has(contents_of(scratch_path("f.eps")), "%%Title: (<b>R&D</b> ]]> 100%s \\(\\\\\\))\n");
    assert_has(shell_output("head -c 200 f.png | tr -c ' -~' ' '"), title);
}

static void captions_quote_values(void **state)
{
    draw("bounces = 1200\nlet k = -1/8\ntitle = @{bounces} @{bounces:,d} @{kind} @{a:.3f} @{k} "
         "@{caustic_a} @{period} @{k:.1e}");
    assert_has(contents_of(scratch_path("f.svg")),
               "<title>1200 1,200 annular 2.236 −0.125 1.5 none −1.2×10^(−1)</title>");
}

/* Doubles hold for all five bounces of a regular orbit. */
static void any_text_can_quote_the_true_bounces_of_doubles(void **state)
{
    write_file("f.ini",
               "[f]\npanels = a, b\nwidth = double\ntitle = whole @{true_bounces}\n[a]\n" SHOT
               "bounces = 5\nprecision = double\n[b]\nlike = a\nlabel = p: mark @{true_bounces}");
    const char *text = shell_output("billiards f.ini -q -o . --only f && pdftotext f.pdf -");
    assert_has(text, "whole 5");
    assert_has(text, "mark 5");
}

static void panels_and_marks_have_their_labels(void **state)
{
    write_file("f.ini", "[f]\npanels = a, b, a\nwidth = double\n[a]\n" SHOT
                        "label = focus1: Here\n[b]\nlike = a\n"
                        "title = Second\nnumbers = 3\nangles = hit 2: Angle\npoint = hit 1: "
                        "First\nlegend = Red ball");
    shell_output("billiards f.ini -o . --only f");
    const char *text = shell_output("pdftotext f.pdf -");
    const char *words[] = {"(a)", "(b) Second", "(c)", "Here", "Angle", "First", "Red ball"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_has(text, words[i]);
}

static void no_two_words_overlap(void **state)
{
    draw("bounces = 45\nnumbers = yes\nlabel = p: start\nlabel = p: again\nlabel = focus2: "
         "focus\ntitle = Title\nsubtitle = Below");
    const char *words = shell_output("pdftotext -bbox f.pdf -");
    Box boxes[100];
    size_t count = 0;
    for (; (words = strstr(words + 1, "<word ")) && count < COUNT_OF(boxes); count++) {
        /* Poppler's boxes reach from the font's ascender to its descender. */
        boxes[count] = (Box){{number_after(words, "xMin=\""), number_after(words, "yMin=\"") + 3.5},
                             {number_after(words, "xMax=\""), number_after(words, "yMax=\"") - 3}};
        for (size_t i = 0; i < count; i++)
            assert_false(boxes_meet(boxes[i], boxes[count]));
    }
    assert_true(count > 50);
}

static void vector_formats_stay_vector_and_small(void **state)
{
    draw("bounces = 250\ntitle = 250 Bounces on an Elliptical Table\nsubtitle = Ball Does Not Pass "
         "Between Foci\nlabel = p: start");
    assert_true(strlen(contents_of(scratch_path("f.svg"))) < 100000);
    assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    assert_lacks(contents_of(scratch_path("f.eps")), "ImageType");
    assert_string_equal(shell_output("pdfimages -list f.pdf | tail -n +3"), "");
}

static void a_fine_dense_svg_can_still_be_read(void **state)
{
    write_file("f.ini", "table = sinai(side=1, r=0.1)\np = 0.3, 0.2\nv = 3, 1.1\nbounces = "
                        "6000\ncolor = time\nprecision = double\nwidth = double\nformats = svg");
    assert_has(shell("billiards f.ini -o .").err, "the image in `./f.svg` has 150 dpi, not 300");
    shell_output("xmllint --noout f.svg && rsvg-convert -w 200 f.svg -o f.png");
    Picture picture = picture_of("f.png");
    assert_true(color_lightness(picture_mean(&picture, vec2(60, 50), 9)) < 0.85);
}

static void two_figures_share_no_id(void **state)
{
    draw("title = One");
    const char *first = contents_of(scratch_path("f.svg"));
    draw("title = Two");
    const char *second = contents_of(scratch_path("f.svg"));
    assert_has(first, "href=\"#");
    for (const char *id = first; (id = strstr(id + 1, " id=\""));)
        assert_lacks(second, text_of("%.*s", (int)strcspn(id + 5, "\"") + 6, id));
    for (const char *use = first; (use = strstr(use + 1, "href=\"#"));)
        assert_has(first, text_of(" id=\"%.*s", (int)strcspn(use + 7, "\"") + 1, use + 7));
}

static void the_index_shows_each_figure_with_its_config_and_snippets(void **state)
{
    write_file("my file.ini", "[base]\n" SHOT "[two words]\nlike = base\ntitle = A [title]");
    shell_output("billiards 'my file.ini' --index");
    const char *page = contents_of(scratch_path("out/index.html"));
    const char *parts[] = {
        "src=\"./my%20file/two-words.svg\"",
        "v = 0, 1\nformats = svg, pdf, png, eps\n\n[two words]\nlike = base",
        "\\includegraphics{out/my file/two-words.pdf}",
        "![A \\[title\\]](out/my%20file/two-words.svg)",
        "&lt;img src=&quot;out/my%20file/two-words.svg&quot; alt=&quot;A [title]&quot;&gt;"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_has(page, parts[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_page_has_its_exact_size_in_every_format, empty_scratch),
        cmocka_unit_test_setup(a_width_in_pixels_scales_the_usual_page, empty_scratch),
        cmocka_unit_test_setup(a_journal_sets_width_font_type_size_and_resolution, empty_scratch),
        cmocka_unit_test_setup(fonts_are_embedded_and_none_is_type_3, empty_scratch),
        cmocka_unit_test_setup(text_arrives_as_typed, empty_scratch),
        cmocka_unit_test_setup(captions_quote_values, empty_scratch),
        cmocka_unit_test_setup(any_text_can_quote_the_true_bounces_of_doubles, empty_scratch),
        cmocka_unit_test_setup(panels_and_marks_have_their_labels, empty_scratch),
        cmocka_unit_test_setup(no_two_words_overlap, empty_scratch),
        cmocka_unit_test_setup(vector_formats_stay_vector_and_small, empty_scratch),
        cmocka_unit_test_setup(a_fine_dense_svg_can_still_be_read, empty_scratch),
        cmocka_unit_test_setup(two_figures_share_no_id, empty_scratch),
        cmocka_unit_test_setup(the_index_shows_each_figure_with_its_config_and_snippets,
                               empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
