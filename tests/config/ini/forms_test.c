/* Configs as people save and type them. All of these are one shot, from (0.5, -0.5) along (1, 1) in
 * the unit circle, whose hits go round the square (1, 0), (0, 1), (-1, 0), (0, -1). */
#include "support/support.h"

static const char CLEAN[] =
    "[café]\ntable = circle\np = 0.5, -0.5\nangle = 45°\nbounces = 3\ntitle = “é”";

static void check_square(const char *config)
{
    Played played = play("%s", config);
    assert_near((double)played.bounces.count, 4, 0);
    assert_at(played.bounces.items[1].point, 1, 0, 1e-14);
    assert_at(played.bounces.items[3].point, -1, 0, 1e-14);
    played_free(&played);
}

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 } Encoding;

static void encode(Buffer *out, uint32_t c, Encoding encoding)
{
    char pair[] = {(char)(c & 255), (char)(c >> 8), (char)(c & 255)};
    if (encoding == UTF8)
        buffer_add_codepoint(out, c);
    else if (encoding == WINDOWS_1252)
        buffer_append(out, c == 0x201c ? "\x93" : c == 0x201d ? "\x94" : pair, 1);
    else
        buffer_append(out, pair + (encoding == UTF16_BIG), 2);
}

static void every_encoding_and_line_end_gives_the_same_figure(void **state)
{
    const char *ends[] = {"\n", "\r\n", "\r"};
    for (int variant = 0; variant < 4 * 3 * 2; variant++) {
        Encoding encoding = (Encoding)(variant % 4);
        Buffer bytes = {0};
        if (variant >= 12 && encoding != WINDOWS_1252)
            encode(&bytes, 0xfeff, encoding);
        for (const char *at = CLEAN; *at;) {
            uint32_t c = 0;
            at += utf8_decode(at, 4, &c);
            for (const char *end = ends[variant / 4 % 3]; c == '\n' && *end; end++)
                encode(&bytes, (uint32_t)*end, encoding);
            if (c != '\n')
                encode(&bytes, c, encoding);
        }
        Messages messages = {0};
        Config *config = config_read("test.ini", &bytes, NULL, &messages);
        config_aim(config, &messages);
        assert_int_equal(messages.list.count, 0);
        const Figure *figure = config->figures.items;
        assert_string_equal(figure->name, "café");
        assert_true(span_equals(figure->plots[0]->title, "é"));
        assert_at(exprvec_value(figure->plots[0]->experiment.shots->v), sqrt(0.5), sqrt(0.5), 0);
        config_free(config);
        buffer_free(&bytes);
    }
}

static void every_way_of_typing_gives_the_same_orbit(void **state)
{
    const char *configs[] = {
        "\n\n  [ A b ]  ; note\n\tTABLE\t=\tCircle\n\n   P: 0.5, -0.5   \n  V : 1 1\nN=3",
        "shape = \"circle\"\np = '0.5, -0.5'\nv = “1, 1”\nbounces = ‘3’ # three",
        "table = circle;\np = {0.5 −0.5}; start: below\nv = {1 1}/√2; the diagonal\nbounces = 3e0 "
        "; a = few of "
        "them",
        "table\xc2\xa0=\xc2\xa0 circle\xc2\xa0\np = [2⁻¹, −2 × 0.5²]\nangle = π/4\nbounces = 3",
        "# \x81\x7d in Shift JIS\ntable = \"circle # round\"\np = 0.5, -0.5\nv = 1, 1\nn = 3",
        "table = circle\np = (1, -1)/2\nangle = 2pi/8\nbounces = 1 + 2 ## sum",
        "table = implicit\nH = x^2 + y^2 = 1\np = 0.5, -0.5\naim = 1, 0\nn = 3",
        "table = implicit\nh = 1 - x##2 - y**2\np = 0.5, -0.5\nv = p + (0.5, 1.5)\nn = 3",
        "table = implicit\nH = (x/a)^2 + (y/A)^2 - R/r\na = 1\nA = a\nR = 2\nr = 2\np = 0.5, "
        "-0.5\nv = 1, 1\nn = 3",
        "table = implicit\nlet n = 2\nlet u = x^n + y^n\nH = u - 1\np = 0.5, -0.5\nv = 1, "
        "1\nbounces = 3",
        "table = polar\nR = 1\nr = R + 0*cos(θ)\np = 0.5, -0.5\nangle = atan(1)\nn = 3",
        "table = ellipse(a = 1, B = a, rotate = 30deg)\np = center + (a, -b)/2\nv = 1, 1\nn = 3",
        "table = implicit\nH(x, y) = x^2 + y^2 - 1\np = 0.5,\n    -0.5 # two lines\nvary k = [1, "
        "2]\nv = k, k\nn = 3",
        "p = k, -k\nlet k = j/2\nlet j = r\ntable = circle\nv = 1, 1\nn = 3"};
    for (size_t i = 0; i < COUNT_OF(configs); i++)
        check_square(configs[i]);
}

static void sections_inherit_what_applies_to_them(void **state)
{
    const char *configs[] = {
        "[a]\ntable = circle\n[defaults]\na = 5\nb = 1\np = 0.5, -0.5\nv = 1, 1\nn = 3",
        "[defaults]\nv = 0, 1\nn = 3\ncaustic = yes\n[a]\ntable = implicit(H=x^2 + y^2 - 1)\np = "
        "0.5, -0.5\nangle = 45deg",
        "[a]\nlike = b\naim = 1, 0\nr = 1\n[b]\ntable = circle(r=7)\np = 0.5, -0.5\nperiod = 3\nn "
        "= 3\nlet k = 1\nformats = none",
        "[a]\nlike = b\nlet k = 0.5\n[b]\ntable = circle\np = k, -k\nv = 1, 1\nn = 3\nformats = "
        "none",
        "[a]\nlike = b\np = 0.5, -0.5\nobstacle = none\n[b]\ntable = circle\nvary k = 0.5, 0.6\np "
        "= k, 0\nv = 1, 1\nn = 3\nobstacle = circle(r=0.1)"};
    for (size_t i = 0; i < COUNT_OF(configs); i++)
        check_square(configs[i]);
    check_square("[a]\nlike = b\ntable = circle\n[b]\ntable = polar\nr = 2 + cos(theta)\np = 0.5, "
                 "-0.5\nv = 1, 1\nn = 3");
    Played played = play("[a]\nlike = b\nplot = phase\np = none\nv = none\n[b]\ntable = circle\np "
                         "= 0, 0\nv = 1, 1\nn = 3");
    assert_true(played.ensemble->count > 10);
    played_free(&played);
    played = play("%s", configs[3]);
    assert_int_equal(played.config->figures.items[0].formats, formats_with(FORMAT_DEFAULT));
    played_free(&played);
    assert_int_equal(
        facts_for("[defaults]\nn = 70\nv = 1, 0\n[a]\ntable = circle\nperiod = 5").bounces, 5);
}

static void vary_lines_advance_together(void **state)
{
    Played played = play("table = circle\nvary k = linspace(0.1, 0.5, 3)\nvary angle = 0, 90deg, "
                         "pi\nlet j = -k\np = k, j");
    assert_int_equal(played.ensemble->count, 3);
    for (size_t i = 0; i < 3; i++) {
        Bounce start = shot_start(played.ensemble->orbits[i]->shot);
        double n = (double)i;
        assert_at(start.point, 0.1 + 0.2 * n, -0.1 - 0.2 * n, 1e-16);
        assert_at(start.velocity, cos(n * PI / 2), sin(n * PI / 2), 1e-15);
    }
    played_free(&played);
}

static void text_runs_to_the_end_of_its_line_unless_quoted(void **state)
{
    const char *cases[][2] = {{"a; b #1", "a; b #1"},
                              {"\"a # b\" # note", "a # b"},
                              {"“a”;", "a"},
                              {"\"A\" and \"B\"", "\"A\" and \"B\""},
                              {"'Bob's table'", "Bob's table"},
                              {"x = 1: y", "x = 1: y"},
                              {"", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played =
            play("table = circle\np = 0, 0\nv = 1, 0\ncolor = #f00, #00ff00 # two\ntitle = %s",
                 cases[i][0]);
        const Plot *plot = played.config->figures.items[0].plots[0];
        assert_string_equal(text_of("%.*s", SPAN_ARGS(plot->title)), cases[i][1]);
        assert_int_equal(plot->color_count, 2);
        assert_near(plot->colors[1].green, 1, 0);
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_end_gives_the_same_figure),
        cmocka_unit_test(every_way_of_typing_gives_the_same_orbit),
        cmocka_unit_test(sections_inherit_what_applies_to_them),
        cmocka_unit_test(vary_lines_advance_together),
        cmocka_unit_test(text_runs_to_the_end_of_its_line_unless_quoted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
