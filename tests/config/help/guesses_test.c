/* What a new user guesses leads to the key or the form that is meant. */
#include "support/support.h"

#define BALL "\np = 0.1, 0.2\nv = 1, 0"
#define ON_CIRCLE "\ntable = circle" BALL
#define ON_STADIUM "\ntable = stadium(length=2, r=1)" BALL

typedef struct {
    const char *typed, *leads_to;
} Guess;

/* Each guess stands on the first line, and `rest` follows it. */
static void check(const Guess *guesses, size_t count, const char *rest, const char *severity)
{
    for (const Guess *guess = guesses; guess < guesses + count; guess++) {
        const char *said = messages_for(text_of("%s%s", guess->typed, rest));
        const char *line = text_of("%.*s", (int)strcspn(said, "\n"), said);
        assert_has(text_of("%s, for %s", line, guess->typed), text_of(": %s: ", severity));
        assert_has(line, "test.ini:1:");
        assert_has(line, guess->leads_to);
        assert_lacks(line, "`let ");
        if (strcmp(severity, "warning") == 0)
            assert_lacks(said, "error:");
    }
}

static void another_word_leads_to_the_key(void **state)
{
    const Guess guesses[] = {{"iterations = 100", "`bounces = "},
                             {"reflections = 100", "`bounces = "},
                             {"steps = 100", "`bounces = "},
                             {"marker = o", "`numbers = yes`"},
                             {"labels = P_i", "`numbers = yes`"},
                             {"cmap = viridis", "`color = time`"},
                             {"color = viridis", "`color = time`"},
                             {"color = tab:blue", "name `blue`"},
                             {"color = red!50!black", "name `red`"},
                             {"caustic = dashed red", "`caustic.dash = dashed`"},
                             {"seed = random", "`balls = 1`"},
                             {"target = (0, 0), (0, 0.5)", "`vary target = "},
                             {"collisions = 100", "`bounces = "},
                             {"numBounces = 100", "`bounces = "},
                             {"iteratons = 9", "`bounces = "},
                             {"xlim = 0, 1", "`view = "},
                             {"ylim = 0, 1", "`view = "},
                             {"zoom = 2", "`view = "},
                             {"alpha = 0.5", "`opacity = "},
                             {"lw = 2", "mean `line_width`?"},
                             {"figsize = 4, 3", "`width = "},
                             {"output = a.png", "`formats = "},
                             {"output = a.png", "`-o DIR`"},
                             {"fill = green", "mean `floor.fill`?"},
                             {"theta = 30deg", "`angle = "},
                             {"θ = 30deg", "`angle = "},
                             {"direction = 30deg", "`angle = "},
                             {"size = 800x600", "`width = "},
                             {"x = 0.5", "`p = "},
                             {"radius = 2", "mean `r`?"},
                             {"linestyle = dashed", "mean `orbit.dash`?"},
                             {"border_color = red", "mean `wall.color`?"},
                             {"wall.lw = 2", "mean `wall.line_width`?"},
                             {"show_grid = yes", "mean `grid`?"},
                             {"num_hits = 9", "mean `bounces`?"},
                             {"line width = 2", "mean `line_width`?"},
                             {"set xrange [0:1]", "`view = "},
                             {"p2 = 0, 0", "`vary p = "},
                             {"unfold = yes", "`plot = unfolded`"},
                             {"friction = 0.1", "loses no energy"},
                             {"xyzzy = 1", "`billiards keys WORD`"}};
    check(guesses, COUNT_OF(guesses), ON_CIRCLE, "error");
}

static void another_word_leads_to_the_shape_and_its_keys(void **state)
{
    const Guess guesses[] = {
        {"table = circle(radius=2)", "mean `r`?"},
        {"table = rectangle(width=4, height=2)", "mean `length`?"},
        {"table = rectangle(width=4, height=2)", "`breadth`"},
        {"table = rectangle(length=4, height=2)", "mean `breadth`?"},
        {"table = ellipse(width=4, height=2)", "Semi-axes"},
        {"table = circle(r=1) - circle(r=0.2)", "`obstacle = "},
        {"table = semicircle", "via (0, 1)"},
        {"table = annulus(r1=1, r2=2)", "`obstacle = "},
        {"table = hexagon", "`table = regular(sides=6)`"},
        {"table = polygon(sides=5)", "`regular(sides=5)`"},
        {"table = x^2/4 + y^2 = 1", "`table = implicit(H = x^2/4 + y^2 = 1)`"},
        {"table = r = 2 + cos(theta)", "`table = polar(r = 2 + cos(theta))`"},
        {"table = (0, 0), (1, 0), (0, 1)", "`table = polygon(vertices = (0, 0), (1, 0), (0, 1))`"},
        {"table = bunimovich", "`table = stadium("},
        {"table = circle(fill=green)", "`floor.fill = "},
        {"obstacle = circle(r=0.1, x=0.5)\ntable = circle", "mean `center`?"}};
    check(guesses, COUNT_OF(guesses), BALL, "error");
    assert_string_equal(messages_for("table = implicit(H = x^2/4 + y^2 = 1)" BALL), "");
    assert_has(messages_for("table = ellipse(a=2, b=1)\nB = 0.5" BALL), "`magnetic = ");
    assert_string_equal(messages_for("table = polygon(vertices=(-1, 0), (1, 0), via (0, 1))" BALL),
                        "");
    assert_string_equal(messages_for("table = polar(r = 2 + cos(theta))" BALL), "");
}

static void a_wrong_value_gets_the_forms_of_its_key(void **state)
{
    const Guess guesses[] = {
        {"start = 0.5, 0" ON_CIRCLE, "`p = 0.5, 0`"},
        {"label = start: A" ON_CIRCLE, "`label = p: $A$`"},
        {"angles = yes" ON_CIRCLE, "`angles = hit 2`"},
        {"bounces = 10k" ON_CIRCLE, "`bounces = 1e6`"},
        {"length = 2.54m\ntable = stadium(r=1)" BALL,
         "no unit or suffix, so write it as in `length = 2`"},
        {"table = stadium(length=2.54m, r=1)" BALL, "`length = 2`"},
        {"bounces = many" ON_CIRCLE, "`bounces = 200`"},
        {"aim = up\ntable = circle\np = 0, 0", "`aim = focus1`"},
        {"plot = poincare" ON_CIRCLE, "`plot = phase`"},
        {"style = dashed" ON_CIRCLE, "`orbit.dash = dashed`"},
        {"r = math.pi/4" ON_CIRCLE, "leave out the module"},
        {"lens = 1.5" ON_CIRCLE, "index=1.5"},
        {"grid = gray" ON_CIRCLE, "`grid.color = gray`"},
        {"v = 30deg\ntable = circle\np = 0, 0", "`angle = 30deg`"},
        {"view = (0, 0), (1e-6, 1e-6)" ON_CIRCLE, "too small; make each side at least 2e-06"},
        {"view = (0, 0), (2e-6, 2e-6)" ON_STADIUM, "too small; make each side at least 4e-06"},
        {"view = (0, 0), (1e9, 1e9)" ON_CIRCLE, "too large; make each side at most 2e+03"}};
    check(guesses, COUNT_OF(guesses), "", "error");
}

static void let_is_offered_for_a_name_that_a_formula_uses(void **state)
{
    assert_has(messages_for("zoom = 2\nr = zoom" ON_CIRCLE),
               "1:1: error: unknown key `zoom`; a formula uses it, so make it a constant: `let "
               "zoom = ...`");
    assert_has(messages_for("r = 2*radius" ON_CIRCLE), "`let radius = ...`");
    assert_has(messages_for("bounces = N" ON_CIRCLE), "`let N = ...`");
    assert_lacks(messages_for("zoom = 2\ntitle = zoom" ON_CIRCLE), "`let ");
}

static void a_likely_mistake_gets_a_warning(void **state)
{
    const Guess guesses[] = {
        {"let iterations = 100" ON_CIRCLE, "in the picture; did you mean `bounces`?"},
        {"let bounces = 100" ON_CIRCLE, "leave out `let`"},
        {"let k = 1" ON_CIRCLE, "remove the line"},
        {"title = @{length}" ON_STADIUM, "`@{table.length}`"},
        {"title = @{length:.2f}\ntable = rectangle(length=2, breadth=1)" BALL, "`@{table.length}`"},
        {"legend = top right" ON_CIRCLE, "`legend = yes`"},
        {"font = 12" ON_CIRCLE, "`font_size = 12`"},
        {"let xlim = 0, 1" ON_CIRCLE, "`view = "},
        {"legend = best" ON_CIRCLE, "`legend = yes`"},
        {"v = cos(30), sin(30)\ntable = circle\np = 0, 0", "`30deg`"},
        {"v = 1, tan(-45)\ntable = circle\np = 0, 0", "`-45deg`"},
        {"v = cos(k), sin(k)\nlet k = 30\ntable = circle\np = 0, 0", "`k*deg`"}};
    check(guesses, COUNT_OF(guesses), "", "warning");
}

static void what_is_meant_gets_no_warning(void **state)
{
    const char *configs[] = {
        "title = @{length}" ON_CIRCLE,
        "legend = \"top right\"" ON_CIRCLE,
        "legend = right orbit" ON_CIRCLE,
        "r = 3 + cos(30deg) + sin(30rad) + cos(1)" ON_CIRCLE,
        "let k = 2\ntitle = @{k}" ON_CIRCLE,
        "let θ = 2\nr = theta" ON_CIRCLE,
        "let P = 0.5, 0" ON_CIRCLE,
        "let k = 2\ndraw = segment(p, hit 1, color=#f00, line_width=k)" ON_CIRCLE,
        "[defaults]\nlet k = 2\n[a]" ON_CIRCLE "\n[b]\nlike = a\nr = k"};
    for (size_t i = 0; i < COUNT_OF(configs); i++)
        assert_string_equal(messages_for(configs[i]), "");
}

static void both_lengths_can_be_quoted(void **state)
{
    write_file("f.ini", "table = rectangle(length=4, breadth=1)\np = 0, 0\nv = 1, 0\nbounces = 3\n"
                        "title = table @{table.length} path @{path.length}\n");
    Result result = shell("billiards f.ini -q -f tikz -o . && cat f.t*");
    assert_string_equal(result.err, "");
    assert_has(result.out, "table 4 path 10");
}

static void sections_for_the_parts_of_a_figure_get_one_error(void **state)
{
    const char *said = messages_for("[table]\nshape = circle\n[ball]" BALL "\n[plot]\ntitle = A");
    assert_has(said, "test.ini:3:1: error: each section is one figure");
    assert_int_equal(count_of(said, "error:"), 1);
}

static void keys_finds_by_name_or_meaning(void **state)
{
    const Guess searches[] = {{"bounces", "`bounces = 200`"},
                              {"XLIM", "`view = (0, 0), (1, 0.5)`"},
                              {"transparent", "`background = none`"},
                              {"glass", "`lens = "},
                              {"hexagon", "`table = regular("},
                              {"'line width'", "`line_width = "},
                              {"wall", "`wall.color = "},
                              {"sweep", "`vary angle = "}};
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        const char *found = shell_output("billiards keys %s", searches[i].typed);
        assert_has(found, searches[i].leads_to);
        assert_lacks(found, "journal");
    }
    Result result = shell("billiards keys bonces");
    assert_int_equal(result.status, 1);
    assert_has(result.err, "did you mean `bounces`?");
    const char *all = shell_output("billiards keys");
    assert_true(strstr(all, "\n  bounces ") < strstr(all, "\n  obstacle "));
}

/* What an example needs beside it, by the start of its line. */
static const char *setting_for(const char *example)
{
    static const Guess settings[] = {
        {"table ", "p = 0.6, 0.2\nv = 1, 0"},
        {"p ", "table = ellipse(a=2, b=1)\nv = 1, 1"},
        {"v ", "table = circle\np = 0.1, 0.2"},
        {"angle ", "table = circle\np = 0.1, 0.2"},
        {"aim ", "table = circle\np = 0.1, 0.2"},
        {"period ", "table = circle"},
        {"itinerary ", "table = triangle"},
        {"bins ", "table = circle\nplot = histogram"},
        {"birkhoff ", "table = circle"},
        {"copies ", "table = square\nplot = unfolded" BALL},
        {"target ", "table = circle\np = 0.1, 0.2\nbounces = 1"},
        {"kind ", "table = ellipse(a=2, b=1)\nperiod = 4"},
        {"balls ", "table = circle"},
        {"center ", "table = circle(r=2)" BALL},
        {"pocket", "table = square(side=2)\npocket = corners" BALL},
        {"wrap ", "table = square" BALL},
        {"speed ", "gravity = 0, -1" ON_CIRCLE},
        {"outer ", "table = circle\np = 2, 0"},
        {"coordinates ", "table = circle\nplot = phase"},
        {"cut ", "table = circle\nplot = phase"},
        {"quantity ", "table = circle\nplot = map"},
        {"xscale ", "table = circle\nplot = phase\ncoordinates = 1 + s, 2 + sin_theta"},
        {"yscale ", "table = circle\nplot = phase\ncoordinates = 1 + s, 2 + sin_theta"},
        {"manifolds ", "table = ellipse(a=2, b=1)\nplot = phase\nperiod = 2"},
        {"legend ", "table = circle\np = 0, 0\nvary angle = 1deg, 2deg"},
        {"like ", "[other]" ON_CIRCLE},
        {"panels ", "[left]" ON_CIRCLE "\n[right]" ON_CIRCLE},
        {"layers ", "[first]" ON_CIRCLE "\n[second]" ON_CIRCLE},
        {"inset ", ON_CIRCLE "\n[detail]" ON_CIRCLE},
        {"widths ", "panels = b, b\n[b]" ON_CIRCLE},
        {"columns ", "panels = b, b\n[b]" ON_CIRCLE}};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (strncmp(example, settings[i].typed, strlen(settings[i].typed)) == 0)
            return settings[i].leads_to;
    return ON_CIRCLE;
}

static void every_example_is_accepted(void **state)
{
    const char *text = shell_output(
        "billiards keys | awk '/^  [a-z]/ { print $1 }' | sort -u | xargs -n 1 billiards keys | "
        "grep '^ *as in' | grep -o '`[^`]*`' | tr -d '`' | grep -v '^vary\\|^let\\|^include' | "
        "sort -u");
    size_t count = 0;
    for (; *text; text = strchr(text, '\n') + 1, count++) {
        const char *example = text_of("%.*s", (int)strcspn(text, "\n"), text);
        const char *said = messages_for(text_of("[a]\n%s\n%s", example, setting_for(example)));
        if (strstr(said, "error:"))
            fail_msg("%s: %s", example, said);
    }
    assert_true(count > 100);
}

static void a_near_miss_names_its_real_cause(void **state)
{
    const char *const cases[][2] = {
        {"point = meet(chord 1, ellipse(a=1, b=2))", "`meet` takes two lines"},
        {"view = (0.5, 0), (0.5 + 1e-20, 1)", "too narrow"},
        {"view = (0.5, 0), (0.5, 1)", "no area"},
        {"mirror = (0.3, 0.3), (0.4, 0.3), colr=red", "did you mean `color`"},
        {"journal = nonlinearity", "journal = iop"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(messages_for(text_of("table = circle\np = 0, 0.1\nv = 1, 0\n%s", cases[i][0])),
                   cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_word_leads_to_the_key),
        cmocka_unit_test(another_word_leads_to_the_shape_and_its_keys),
        cmocka_unit_test(a_wrong_value_gets_the_forms_of_its_key),
        cmocka_unit_test(let_is_offered_for_a_name_that_a_formula_uses),
        cmocka_unit_test(a_likely_mistake_gets_a_warning),
        cmocka_unit_test(what_is_meant_gets_no_warning),
        cmocka_unit_test_setup(both_lengths_can_be_quoted, empty_scratch),
        cmocka_unit_test(sections_for_the_parts_of_a_figure_get_one_error),
        cmocka_unit_test_setup(keys_finds_by_name_or_meaning, empty_scratch),
        cmocka_unit_test_setup(every_example_is_accepted, empty_scratch),
        cmocka_unit_test(a_near_miss_names_its_real_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
