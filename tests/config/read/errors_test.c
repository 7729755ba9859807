/* Each mistake gets its place, its cause and its fix. */
#include "support/support.h"

#define BALL "\np = 0.1, 0.2\nv = 1, 0"
#define ON_CIRCLE "\ntable = circle" BALL

typedef struct {
    const char *config, *place, *cause, *fix;
} Mistake;

static void check(const Mistake *mistakes, size_t count, const char *severity)
{
    for (const Mistake *mistake = mistakes; mistake < mistakes + count; mistake++) {
        const char *said = messages_for(mistake->config);
        const char *start = text_of("test.ini:%s: %s: ", mistake->place, severity);
        assert_has(text_of("%s\nfor\n%.200s", said, mistake->config), start);
        const char *line =
            text_of("%.*s", (int)strcspn(strstr(said, start), "\n"), strstr(said, start));
        assert_has(line, mistake->cause);
        assert_has(line, mistake->fix);
    }
}

static void mistakes_in_the_file_are_explained(void **state)
{
    const Mistake mistakes[] = {
        {"", "1:1", "no figure", "billiards example"},
        {"bonces = 5" ON_CIRCLE, "1:1", "unknown key `bonces`", "did you mean `bounces`?"},
        {"k = 5\nr = k" ON_CIRCLE, "1:1", "unknown key `k`", "let k"},
        {"[defaults]\ntitel = x\n[a]" ON_CIRCLE, "2:1", "unknown key", "`title`"},
        {"My notes\n[a]" ON_CIRCLE, "1:1", "line of text", "start it with `#`"},
        {"Note: for Tuesday\n[a]" ON_CIRCLE, "1:1", "above the first section", "`#`"},
        {"[a" ON_CIRCLE, "1:1", "never closed", "`]`"},
        {"[../a]" ON_CIRCLE, "1:2", "cannot start with `.`", "letters"},
        {"[a/b]" ON_CIRCLE, "1:3", "cannot have `/`", "letters"},
        {"[a]" ON_CIRCLE "\n[a]" ON_CIRCLE, "5:1", "repeated", "rename"},
        {"[Ä b]" ON_CIRCLE "\n[ä-B]" ON_CIRCLE, "5:1", "same files", "rename"},
        {"bounces = 1\nn = 2" ON_CIRCLE, "2:1", "repeated", "remove"},
        {"bounces 5" ON_CIRCLE, "1:1", "no `=`", "bounces = 5"},
        {"bounces =" ON_CIRCLE, "1:1", "no value", "write one"},
        {"table = circle; r = 2" BALL, "1:15", "another setting", "line of its own"},
        {"v = 0,5; 0,3\ntable = circle\np = 0, 0", "1:8", "another value", "decimal comma"},
        {"title = a\x01", "1:10", "U+0001", "plain text"},
        {"[a]\nlike = bb\n[bbb]" ON_CIRCLE, "2:8", "no section `bb`", "`bbb`"},
        {"[a]\nlike = b\n[b]\nlike = a", "4:8", "circle", "remove"},
        {"[a]\npanels = b\n[b]\npanels = a", "4:10", "circle", "cannot hold itself"},
        {"[a]\npanels = b\nv = 1, 0\n[b]" ON_CIRCLE, "3:1", "no meaning", "move it"}};
    check(mistakes, COUNT_OF(mistakes), "error");
}

static void mistakes_in_values_are_explained(void **state)
{
    const Mistake mistakes[] = {
        {"r = 2 *" ON_CIRCLE, "1:7", "ends after `*`", "remove it"},
        {"r = (1 + 2" ON_CIRCLE, "1:5", "never closed", "`)`"},
        {"r = sqr(2)" ON_CIRCLE, "1:5", "unknown function", "`sqrt`"},
        {"r = K\nlet k = 1" ON_CIRCLE, "1:5", "unknown name `K`", "`k`"},
        {"r = 1/0" ON_CIRCLE, "1:5", "undefined", "division by zero"},
        {"r = 1/2pi" ON_CIRCLE, "1:5", "ambiguous", "brackets"},
        {"r = 1,5" ON_CIRCLE, "1:5", "decimal comma", "0.5"},
        {"r = x" ON_CIRCLE, "1:5", "depends on x", "constant"},
        {"let k = j\nlet j = k\nr = k" ON_CIRCLE, "2:9", "itself", "give it a value"},
        {"let r = 2" ON_CIRCLE, "1:5", "clashes", "another"},
        {"let pi = 3" ON_CIRCLE, "1:5", "clashes", "another"},
        {"p = 0,5, 0,3\ntable = circle\nv = 1, 0", "1:5", "decimal comma", "0.5"},
        {"p = 0.5\ntable = circle\nv = 1, 0", "1:5", "two coordinates", "`p = 0.5, 0`"},
        {"bounces = 1,000" ON_CIRCLE, "1:11", "thousands separator", "`1000`"},
        {"bounces = 1.000" ON_CIRCLE, "1:11", "thousands separator", "`1000`"},
        {"bounces = 2.5" ON_CIRCLE, "1:11", "whole number", "write"},
        {"bounces = -1" ON_CIRCLE, "1:11", "0 or more", "write"},
        {"angle = 45\ntable = circle\np = 0, 0", "1:9", "no unit", "`45deg`"},
        {"angle = 90deg - 10\ntable = circle\np = 0, 0", "1:9", "no unit to degrees", "each term"},
        {"radius = 2" ON_CIRCLE, "1:1", "unknown key", "`r`"},
        {"width = 89" ON_CIRCLE, "1:9", "unit", "89mm"},
        {"width = -1mm" ON_CIRCLE, "1:9", "positive", "5mm"},
        {"opacity = 2" ON_CIRCLE, "1:11", "limit", "up to 1"},
        {"color = bleu" ON_CIRCLE, "1:9", "unknown colour", "#1a5fa8"},
        {"formats = svg, jpg" ON_CIRCLE, "1:16", "unknown format", "png"},
        {"grid = maybe" ON_CIRCLE, "1:8", "neither", "`yes`"},
        {"precision = high" ON_CIRCLE, "1:13", "unknown precision", "200 bits"},
        {"title = é $a + \\thet$" ON_CIRCLE, "1:16", "unknown command", "`\\theta`"},
        {"title = $x^{2$" ON_CIRCLE, "1:12", "never closed", "closing"},
        {"title = @{bounce}" ON_CIRCLE, "1:11", "unknown name", "`bounces`"},
        {"title = @{length:%s}" ON_CIRCLE, "1:18", "unknown format", ".3f"},
        {"label = 0, 0" ON_CIRCLE, "1:1", "a place and a text", "label = "},
        {"label = hit 51: x" ON_CIRCLE, "1:13", "only 50 hits", "`bounces`"},
        {"view = (5, 5), (6, 6)" ON_CIRCLE, "1:8", "shows nothing", "part of the table"},
        {"legend = a, b" ON_CIRCLE, "1:10", "2 entries for 1", "one for each"}};
    check(mistakes, COUNT_OF(mistakes), "error");
}

static void tables_that_cannot_be_are_refused(void **state)
{
    const Mistake mistakes[] = {
        {"table = elipse" BALL, "1:9", "unknown shape", "`ellipse`"},
        {"[a]" BALL, "1:1", "missing the key `table`", "table = circle"},
        {"table = ellipse\na = 2" BALL, "1:9", "missing the key `b`", "b = "},
        {"a = 2" ON_CIRCLE, "1:1", "no key `a`", "`r`"},
        {"table = circle(2)" BALL, "1:16", "needs its key", "circle(r="},
        {"r = 0" ON_CIRCLE, "1:5", "positive", "above 0"},
        {"H = x^2 - y - 1\ntable = implicit" BALL, "1:5", "not closed", "change sign"},
        {"H = x^2 - 1\ntable = implicit" BALL, "1:5", "not closed", "change sign"},
        {"H = x^2 + y^2 - 1 + sqrt(x + 0.5)/9\ntable = implicit" BALL, "1:5", "undefined inside",
         "abs()"},
        {"H = x^2 + y^2 - 1 + 0*log((x - 0.5)^2 + y^2 - 1e-4)\ntable = implicit" BALL, "1:5",
         "undefined inside", "abs()"},
        {"H = x^2 + y^2 - 1 - sqrt(x^2 + y^2 - 0.01)\ntable = implicit" BALL, "1:5",
         "undefined inside", "dividing"},
        {"n = 4\nH = x^n + y^n - 1\ntable = implicit" BALL, "1:1", "clashes", "let n"},
        {"r = 0.5 + cos(theta)\ntable = polar" BALL, "1:5", "negative", "abs()"},
        {"r = 1 + theta\ntable = polar" BALL, "1:5", "does not close", "multiples"},
        {"vertices = (0, 0), (1, 1), (1, 0), (0, 1)\ntable = polygon" BALL, "1:28",
         "crosses itself", "in order"},
        {"vertices = (0, 0), via (1, 0.9), (2, 0), (2, 0.5), (0, 0.5)\ntable = polygon" BALL,
         "1:42", "crosses itself", "in order"},
        {"vertices = (0, 0), (1, 0), (2, 0)\ntable = polygon" BALL, "1:28", "crosses itself",
         "in order"},
        {"vertices = (0, 0), via (1, 0), (2, 0), (0, 2)\ntable = polygon" BALL, "1:20", "in line",
         "move it"},
        {"stem_width = 3\ntable = mushroom(r=1, stem_length=1)" BALL, "1:14", "wider than the cap",
         "2*r"},
        {"pocket = 3, 0" ON_CIRCLE, "1:10", "outside", "inside"},
        {"pocket = focus1\ntable = cardioid" BALL, "1:10", "foci", "coordinates"}};
    check(mistakes, COUNT_OF(mistakes), "error");
}

static void balls_that_cannot_be_are_refused(void **state)
{
    const Mistake mistakes[] = {
        {"[a]\ntable = circle\nv = 1, 0", "1:1", "missing the key `p`", "p = "},
        {"[a]\ntable = circle\np = 0, 0", "1:1", "missing the key `v`", "`angle`"},
        {"p = 1 + 1e-50, 0\ntable = circle\nv = -1, 0", "1:5", "outside the table", "move it"},
        {"p = 2, 0\ntable = implicit(H=x^2 + y^2 - 1)\nv = -1, 0", "1:5", "outside the table",
         "move it"},
        {"p = 0, 0\ntable = sinai(side=1, r=0.25)\nv = 1, 0", "1:5", "inside an obstacle",
         "move it"},
        {"v = 1, 1\ntable = circle\np = 1, 0", "1:5", "points out", "inwards"},
        {"v = 1, -1\ntable = polygon(vertices=(0, 0), (1, 0), (0, 1))\np = 0, 0", "1:5",
         "points out", "inwards"},
        {"v = 1, 1\ntable = implicit(H=x^2 + y^2 - 1)\np = 1, 0", "1:5", "points out", "inwards"},
        {"v = 0, sin(pi)\ntable = circle\np = 0, 0", "1:5", "zero", "1, 0"},
        {"aim = center\ntable = circle\np = 0, 0", "1:7", "the start itself", "another point"},
        {"angle = 0" ON_CIRCLE, "4:1", "both give the direction", "only one"},
        {"vary k = 1, 2" ON_CIRCLE, "1:6", "nothing about the ball or the table uses", "use it"},
        {"vary r = 1, 2" ON_CIRCLE, "1:6", "change the table", "`repeat`"},
        {"vary k = 1, 2\nr = k\ntable = circle\np = k/9, 0\nv = 1, 0", "1:6", "change the table",
         "`repeat`"},
        {"vary p = (0, 0), (0.1, 0)\nvary angle = 1deg, 2deg, 3deg\ntable = circle", "2:14",
         "3 values", "as many"},
        {"caustic = yes\ntable = stadium(length=2, r=1)" BALL, "1:1",
         "only on a `circle` or an `ellipse`", "remove"},
        {"period = 1\ntable = circle", "1:10", "no orbit has period 1", "2 or more"},
        {"period = 4/2\ntable = circle", "1:10", "common factor", "`2/1`"},
        {"period = 3/4\ntable = circle", "1:10", "cannot make", "K below N"},
        {"p = 0, 0\nperiod = 4\ntable = ellipse(a=2, b=1)", "1:5", "inside the caustic", "outside"},
        {"period = 3\ntable = rectangle(length=2, breadth=1)", "1:10",
         "no orbit of period 3/1 was found", "another period"}};
    check(mistakes, COUNT_OF(mistakes), "error");
}

static void doubtful_settings_get_a_warning(void **state)
{
    const Mistake mistakes[] = {
        {"title = One # two" ON_CIRCLE, "1:13", "part of the text", "quotes"},
        {"obstacle = circle(center=(9, 0))" ON_CIRCLE, "1:12", "no ball can reach", "center="},
        {"font_size = 9\njournal = nature" ON_CIRCLE, "1:13", "at most 7pt", "change it"},
        {"font = latex\njournal = nature" ON_CIRCLE, "1:8", "another font", "`sans`"},
        {"grid = yes\njournal = nature" ON_CIRCLE, "1:8", "no grid", "write `no`"},
        {"height = 18cm\njournal = nature" ON_CIRCLE, "1:10", "at most 170mm", "change it"},
        {"width = 10cm\njournal = ieee" ON_CIRCLE, "1:9", "88.9mm", "`single`"},
        {"dpi = 300\njournal = elsevier" ON_CIRCLE, "1:7", "at least 1000", "change it"},
        {"line_width = 0.2\njournal = maa" ON_CIRCLE, "1:14", "at least 0.5pt", "change it"}};
    check(mistakes, COUNT_OF(mistakes), "warning");
    for (const Journal *journal = JOURNALS; journal->name; journal++)
        assert_string_equal(messages_for(text_of("journal = %s" ON_CIRCLE, journal->name)), "");
}

static void all_mistakes_are_reported_in_one_run_and_each_once(void **state)
{
    const char *said =
        messages_for("[defaults]\ndpi = -1\n[a]\ntable = circle\np = 5, 0\nv = 0, 0\ncolr = red\n"
                     "[b]\ntable = ellipse(a=0, b=-1)\np = a, 0\nangle = 3");
    const char *places[] = {":2:7:", ":5:5:", ":6:5:", ":7:1:", ":9:19:", ":9:24:", ":11:9:"};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        assert_has(said, places[i]);
    assert_int_equal(count_of(said, "error:"), COUNT_OF(places));
}

static const char *chain(const char *key, int length)
{
    Buffer text = {0};
    for (int i = 0; i < length; i++)
        buffer_printf(&text, "[s%d]\n%s = s%d\n", i, key, i + 1);
    const char *config = text_of("%s[s%d]" ON_CIRCLE, text.data, length);
    buffer_free(&text);
    return config;
}

/* The pattern once for each number from 1, which takes the place of its %d. */
static const char *numbered(const char *pattern, int count)
{
    Buffer text = {0};
    int before = (int)strcspn(pattern, "%");
    for (int i = 1; i <= count; i++)
        buffer_printf(&text, "%.*s%d%s", before, pattern, i, pattern + before + 2);
    const char *result = text_of("%s", text.data);
    buffer_free(&text);
    return result;
}

static void a_small_file_cannot_ask_for_endless_work(void **state)
{
    const char *said = messages_for(text_of("[defaults]" ON_CIRCLE "\nlet k = 1 +%s1\nr = k\n%s",
                                            repeated(" ", 400000), numbered("[s%d]\n", 500)));
    assert_has(said, "700 MB; split it");
}

static void past_a_limit_the_refusal_names_it(void **state)
{
    const Mistake mistakes[] = {
        {chain("like", MAX_SECTIONS), "20001:1", "10000 sections", "split"},
        {chain("like", MAX_LIKE_DEPTH + 1), "2002:8", "over 1000", "shorten"},
        {chain("panels", MAX_NESTING + 1), "22:10", "more than 10 deep", "list"},
        {text_of("[a]\npanels = b%s\n[b]" ON_CIRCLE, repeated(",b", MAX_PANELS)), "2:210",
         "100 panels", "split"},
        {text_of("r = %s1" ON_CIRCLE, repeated("(", 100000)), "1:206", "200 deep", "simplify"},
        {text_of("r = 1%s" ON_CIRCLE, repeated("+1", 100000)), "1:5", "2000 operations", "shorten"},
        {text_of("title = $%s$" ON_CIRCLE, repeated("{", 500)), "1:30", "20 deep", "simplify"},
        {text_of("title = %s" ON_CIRCLE, repeated("a", 2001)), "1:9", "2000 bytes", "shorten"},
        {text_of("[%s]" ON_CIRCLE, repeated("a", 201)), "1:2", "200 bytes", "name"},
        {text_of("vertices = %s\ntable = polygon" BALL, repeated("(0, 0), ", MAX_VERTICES + 1)),
         "1:12", "10000 vertices", "fewer"},
        {text_of("%s" ON_CIRCLE, repeated("obstacle = circle\n", MAX_OBSTACLES + 1)), "10001:1",
         "10000 obstacles", "fewer"},
        {text_of("%s" ON_CIRCLE, repeated("point = 0, 0\n", MAX_MARKS + 1)), "100001:1",
         "100000 marks", "fewer"},
        {text_of("H = 0%s\ntable = implicit" BALL, numbered(" + sin(%d*x + y)", 1500)), "1:5",
         "5000 operations", "shorten"},
        {"r = 9^9^9^9" ON_CIRCLE, "1:7", "too large", "1e308"},
        {"r = 1e31" ON_CIRCLE, "1:5", "out of range", "1e+30"},
        {"vary angle = linspace(0, pi, 1e9)\ntable = circle\np = 0, 0", "1:30", "limit", "10000"},
        {"bounces = 1e11" ON_CIRCLE, "1:11", "limit", "10000000000"},
        {"precision = 1e7 bits" ON_CIRCLE, "1:13", "limit", "1000000"},
        {"precision = exact\nbounces = 1e9\ntable = stadium(length=2, r=1)\np = 0, 0\nv = 3, 1.1",
         "1:13", "limit", "fewer"},
        {"dpi = 10000\nformats = png" ON_CIRCLE, "1:7", "too large", "lower `dpi`"},
        {"dense = no\nbounces = 1e7" ON_CIRCLE, "1:1", "a million", "fewer"},
        {"period = 1001\ntable = circle", "1:10", "limit", "1000"},
        {"period = 201\ntable = cardioid", "1:10", "up to period 200", "shorter"},
        {"sides = 1e6\ntable = regular" BALL, "1:9", "limit", "10000"},
        {"H = (x^0 + y^2 - 1)^3 - x^2*y^3\ntable = implicit\nv = 1, 1", "1:5", "not closed",
         "change sign"},
        {"H = x^2 + y^2 - 1 + sin(1e9*x*y)/9\ntable = implicit" BALL, "1:5", "too intricate",
         "simplify"}};
    check(mistakes, COUNT_OF(mistakes), "error");
    assert_string_equal(messages_for(chain("like", MAX_LIKE_DEPTH)), "");
    assert_string_equal(messages_for(chain("panels", MAX_NESTING)), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_in_the_file_are_explained),
        cmocka_unit_test(mistakes_in_values_are_explained),
        cmocka_unit_test(tables_that_cannot_be_are_refused),
        cmocka_unit_test(balls_that_cannot_be_are_refused),
        cmocka_unit_test(doubtful_settings_get_a_warning),
        cmocka_unit_test(all_mistakes_are_reported_in_one_run_and_each_once),
        cmocka_unit_test(a_small_file_cannot_ask_for_endless_work),
        cmocka_unit_test(past_a_limit_the_refusal_names_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
