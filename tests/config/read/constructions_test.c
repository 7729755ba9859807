/* Constructions obey the theorems that they are drawn for. */
#include "support/support.h"

#define SHOT "table = ellipse(a=2, b=1)\np = 0.3, 0.8\nv = 1, 0.1\nbounces = 4\n"

static const Plot *plot_of(const Played *played)
{
    return played->config->figures.items[0].plots[0];
}

static Fact quoted(const char *config, const char *formula)
{
    Played played = play("%s\nlet answer = %s\ntitle = @{answer}", config, formula);
    Fact field = plot_of(&played)->constants.items[0];
    played_free(&played);
    return field;
}

/* An ellipse of semi-axes 2 and b, anywhere and turned any way, with a random shot in it. */
static const char *random_ellipse(uint64_t *seed, double b)
{
    double x = 40 * random_next(seed);
    double turn = 360 * random_next(seed);
    double offset = 0.8 * random_next(seed);
    return text_of("table = ellipse(a=2, b=%g, center=(%.3f, -3), rotate=%.3fdeg)\n"
                   "p = center + (%.3f, 0.3)\nangle = %.3fdeg\nbounces = 6",
                   b, x, turn, offset, 360 * random_next(seed));
}

static void the_mirrored_focus_and_the_feet_lie_on_circles(void **state)
{
    uint64_t seed = 3;
    for (int k = 1; k <= 6; k++) {
        const char *config = text_of("%s\nlet L = tangent %d", random_ellipse(&seed, 1.3), k);
        assert_near(quoted(config, "|reflect(focus1, L) - focus2|").number, 4, 1e-12);
        assert_near(quoted(config, "|foot(focus1, L) - center|").number, 2, 1e-12);
        assert_near(
            quoted(config, "|foot(focus1, L) - focus1| * |foot(focus2, L) - focus2|").number,
            1.3 * 1.3, 1e-12);
    }
}

/* The normal halves the angle between the foci, and so divides their distance as a to c. */
static void the_normal_is_the_bisector(void **state)
{
    const char *config = SHOT "let N = meet(normal 2, line(focus1, focus2))";
    assert_near(quoted(config, "|N - focus1| / |hit 2 - focus1|").number, sqrt(3) / 2, 1e-12);
    assert_near(quoted(SHOT, "|meet(chord 2, chord 3) - hit 2|").number, 0, 1e-12);
    assert_near(quoted(SHOT, "|end - hit (1 + 3)| + |hit 0 - p|").number, 0, 1e-15);
}

/* All points of a confocal conic have one sum, or one difference, of distances from the foci. */
static void chords_touch_one_confocal_conic(void **state)
{
    uint64_t seed = 5;
    size_t hyperbolas = 0;
    for (int i = 0; i < 12; i++) {
        const char *config = random_ellipse(&seed, i % 2 ? 1.9 : 2.6);
        Caustic caustic = facts_for("%s", config).caustic;
        bool hyperbola = caustic.kind == CAUSTIC_HYPERBOLIC;
        hyperbolas += hyperbola;
        config = text_of("%s\nlet T = touch %d", config, 1 + i % 6);
        const char *sum = text_of("abs(|T - focus1| %c |T - focus2|)", hyperbola ? '-' : '+');
        assert_near(quoted(config, sum).number,
                    2 * (i % 2 ? caustic.semi_axes.x : caustic.semi_axes.y), 1e-9);
        assert_near(quoted(config, text_of("|T - foot(T, chord %d)|", 1 + i % 6)).number, 0, 1e-9);
    }
    assert_true(hyperbolas > 0 && hyperbolas < 12);
}

static void a_text_quotes_a_formula(void **state)
{
    write_file(
        "a.ini",
        "table = circle\np = 0, 0\nv = 0, 1\ntitle = @{hit 2} is $@{|hit 2 - hit 1|:.1f}$ away");
    assert_has(shell_output("billiards a.ini -q -f svg && cat out/a/a.svg"), "(0, −1) is 2.0 away");
}

static void of_ball_chooses_the_ball(void **state)
{
    const char *config = "table = circle\np = 0, 0\nvary angle = 0deg, 90deg\nlet A = hit 2";
    assert_at(quoted(config, "hit 1 of ball 2 + hit 1").vector, 1, 1, 1e-15);
    assert_near(quoted(config, "|A - (0, 2)| of ball 2").number, 3, 1e-15);
    assert_at(quoted(config, "A + 2*A of ball 2").vector, -1, -2, 1e-15);
    assert_at(quoted(config, "meet(tangent 1, tangent 1 of ball 2)").vector, 1, 1, 1e-15);
    assert_at(quoted("table = circle\np = 0.5, 0\ntarget = -0.2, 0", "hit 1 of ball 2").vector, -1,
              0, 1e-15);
}

/* The points of the first mark's outline, in the plot's coordinates. */
typedef ARRAY(Vec2) Outline;

static Outline outline_of(const char *config, Box view)
{
    Played played = play("%s", config);
    const Mark *mark = plot_of(&played)->marks;
    Panel panel = {.results = &(Results){.whole = played.table->box},
                   .plot = plot_of(&played),
                   .table = played.table,
                   .view = view,
                   .frame = {{0, 0}, {200, 200}}};
    Path path = {0};
    mark->kind->trace(&panel, mark, &path);
    Outline outline = {0};
    Vec2 at = {0, 0};
    EACH (const PathStep, step, path) {
        Cubic curve = {{at, step->points[0], step->points[1], step->points[2]}};
        if (step->verb == PATH_CLOSE)
            continue;
        Vec2 end = step->verb == PATH_CURVE ? curve.p[3] : curve.p[1];
        Vec2 probe = step->verb == PATH_CURVE  ? cubic_point(&curve, 0.5)
                     : step->verb == PATH_LINE ? vec2_mix(at, end, 0.5)
                                               : end;
        PUSH(outline, vec2(view.min.x + probe.x / 200 * box_extent(view).x,
                           view.max.y - probe.y / 200 * box_extent(view).y));
        at = end;
    }
    free(path.items);
    played_free(&played);
    assert_true(outline.count > 3);
    return outline;
}

static const Box VIEW = {{-2, -2}, {2, 2}};

/* It is (4 r^2 - 1)^3 = 27 y^2, with its cusp at (1/2, 0). */
static void the_envelope_in_a_cup_is_a_nephroid(void **state)
{
    Outline outline = outline_of("table = circle\nvary k = linspace(-0.99, 0.99, 100)\np = 0, k\n"
                                 "v = 1, 0\nbounces = 2\ndraw = envelope(chord 2)",
                                 VIEW);
    double nearest = INFINITY;
    EACH (const Vec2, at, outline) {
        /* The miss in r or in y, whichever crosses the curve more squarely. */
        double r = vec2_length(*at);
        assert_near(lesser(fabs(r - sqrt(1 + 3 * cbrt(at->y * at->y)) / 2),
                           fabs(fabs(at->y) - pow(fabs(4 * r * r - 1) / 3, 1.5))),
                    0, 5e-4);
        nearest = lesser(nearest, vec2_distance(*at, vec2(0.5, 0)));
    }
    assert_near(nearest, 0, 1e-3);
    free(outline.items);
}

/* Garcia, Reznik and Koiller: it is the table, scaled by (2 delta - a^2 - b^2) / (3 c^2). */
static void the_centroid_of_a_poncelet_triangle_runs_along_an_ellipse(void **state)
{
    double delta = sqrt(pow(1.5, 4) - 1.5 * 1.5 + 1);
    double scale = (2 * delta - 1.5 * 1.5 - 1) / (3 * (1.5 * 1.5 - 1));
    Outline outline = outline_of("table = ellipse(a=1.5, b=1)\nvary t = linspace(0, 2pi, 121)\n"
                                 "p = 1.5*cos(t), sin(t)\nperiod = 3\n"
                                 "draw = locus((hit 1 + hit 2 + hit 3)/3)",
                                 VIEW);
    EACH (const Vec2, at, outline)
        assert_near(hypot(at->x / 1.5, at->y), scale, 5e-4);
    free(outline.items);
}

/* The disc spreads part of this beam so fast that its front has only a few balls on it. */
static void a_locus_through_too_few_balls_gets_a_note(void **state)
{
    const char *beam = "table = sinai(side=2, r=0.5)\np = -0.9, -0.7\ndraw = locus(end)\n"
                       "vary angle = linspace(15deg, 19deg, 33)";
    write_file("a.ini", text_of("%s\ntime = 3.3", beam));
    assert_has(shell("billiards a.ini -f svg").err, "a.ini:3:8: note: the balls are too far apart");
    write_file("a.ini", text_of("%s\ntime = 1.2", beam));
    assert_string_equal(shell("billiards a.ini -f svg").err, "");
}

static void drawn_curves_satisfy_their_equations(void **state)
{
    static const char *const hyperbolas[] = {"implicit(H=x*y = 1/2)", "implicit(H=y - 1/(2x))",
                                             "curve(x=t, y=1/(2t), from=-3, to=3.1)",
                                             "implicit(H=x^2 - y^2 - 1, rotate=45deg)"};
    for (size_t i = 0; i < COUNT_OF(hyperbolas); i++) {
        Outline outline = outline_of(text_of(SHOT "draw = %s", hyperbolas[i]), VIEW);
        int branches = 0;
        EACH (const Vec2, at, outline) {
            if (box_contains(VIEW, *at))
                assert_near(at->x * at->y, 0.5, 1e-3);
            branches |= at->x > 0 ? 1 : 2;
        }
        assert_int_equal(branches, 3);
        free(outline.items);
    }
    Outline circle =
        outline_of("table = circle\np = 0, 0\nv = 0, 1\ndraw = circle(r=0.05, center=hit 1)", VIEW);
    EACH (const Vec2, at, circle)
        assert_near(vec2_distance(*at, vec2(0, 1)), 0.05, 1e-4);
    free(circle.items);
}

static void a_region_is_the_part_of_the_table_where_all_hold(void **state)
{
    write_file("a.ini", "table = rectangle(length=4, breadth=2)\nn = 0\nstyle = minimal\n"
                        "draw = region(0 < x < 9, y >= x - 1, fill=#00f)\n"
                        "draw = circle(r=0.5, center=(-5, 0), fill=#f00)");
    shell_output("billiards a.ini -f png");
    Picture picture = picture_of("out/a/a.png");
    Box disc = picture_find(&picture, (Color)RGB(0xff0000));
    Box region = picture_find(&picture, (Color)RGB(0x0000ff));
    /* The frame has grown to hold the disc, which gives the scale. */
    double unit = (region.min.x - box_center(disc).x) / 5;
    assert_near(box_size(disc) / unit, 1, 0.05);
    assert_at(vec2_scale(box_extent(region), 1 / unit), 2, 2, 0.1);
    assert_near(picture_color(&picture, vec2_along(box_center(disc), vec2(6.5, 0.5), unit)).red, 1,
                0.05);
    assert_near(picture_color(&picture, vec2_along(box_center(disc), vec2(5.5, -0.5), unit)).red, 0,
                0.05);
}

static void each_mistake_has_its_place_cause_and_fix(void **state)
{
    static const char *const mistakes[][2] = {
        {"draw = tangent 5",
         "5:8: error: the ball has only 4 hits, so there is no `tangent 5`; choose"},
        {"point = meet(normal 1, normal 1)", "5:9: error: these lines are parallel"},
        {"obstacle = circle(r=0.1)\npoint = touch 1", "6:9: error: `touch` needs a caustic"},
        {"let A = hit 1\npocket = A", "5:9: error: `hit 1` depends on the orbit"},
        {"time = |hit 1 - p|", "depends on the orbit"},
        {"draw = segmnet(p, end)", "did you mean `segment`?"},
        {"draw = segment(p, end, colr=red)", "did you mean `color`?"},
        {"draw = circle(colr=red)", "did you mean `color`?"},
        {"draw = segment(p)", "too few arguments"},
        {"draw = segment(p, chord 1)", "a point is needed"},
        {"draw = hit 1", "write `point = ...`"},
        {"draw = tangent 0", "off the wall"},
        {"draw = region(x = 1)", "no `<` or `>`"},
        {"draw = locus(hit 1)", "needs a family"},
        {"draw = angle(tangent 2, hit 1, p)", "does not go through its vertex"},
        {"point = hit1", "as in `hit 1`"},
        {"point = 2*tangent 1", "does not work on a line"},
        {"point = foot(tangent 1, p)", "a point and a line"},
        {"point = end of ball 2", "only 1 ball"},
        {"plot = phase\ndraw = chord 1", "lies on the table"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_has(messages_for(text_of(SHOT "%s", mistakes[i][0])), mistakes[i][1]);
    assert_string_equal(messages_for("[a]\n" SHOT "draw = chord 1\n[b]\nlike = a\nplot = phase"),
                        "");
}

static void new_names_give_way_to_those_of_a_config(void **state)
{
    const char *taken =
        SHOT "let meet = 2\nlet end = 3\nlet normal = 30\nlet line = 5\nlet left = 0, 0\n"
             "point = left\nlabel = p + left left: a";
    assert_near(quoted(taken, "meet + end + line + sin(normal deg)").number, 10.5, 1e-15);
    static const char *const keys[] = {"time", "target", "draw"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *key = keys[i];
        assert_near(
            facts_for("table = implicit\nH = x^2 + y^2 - %s\n%s = 4 # c\np = 0, 0\nv = 1, 0\nn = 1",
                      key, key)
                .length,
            2, 1e-15);
        assert_near(
            facts_for("table = circle\nvary %s = 0.25, 0.5\np = %s, 0\nv = 1, 0\nn = 1", key, key)
                .length,
            0.75, 1e-15);
    }
    /* A shared constant stays one where no wall uses it, and a section's own key is a key. */
    write_file("a.ini",
               "[defaults]\ntime = 4\np = 0, 0\nv = 1, 0\nn = 9\n[a]\ntable = polar(r=time)\n"
               "[b]\ntable = circle\n[c]\ntable = circle\ntime = 0.5");
    assert_has(shell_output("billiards info a.ini b --json"), "\"length\": 17,");
    assert_has(shell_output("billiards info a.ini c --json"), "\"length\": 0.5,");
    write_file("b.ini", "table = circle\nlet time = 0\np = time, 0\nv = 1, 0\nn = 1");
    assert_has(shell_output("billiards info b.ini --set time=0.25 --json"), "\"length\": 0.75,");
}

static void the_centre_of_a_polygon_is_the_mean_of_its_vertices(void **state)
{
    Played played = play("table = polygon(vertices=(0, 0), (6, 0), (0, 3))\np = center\nv = 1, 1");
    assert_at(vec2_add(played.table->origin, played.bounces.items->point), 2, 1, 1e-14);
    played_free(&played);
}

/* The first hit of the shot from (0, 1/2) along x is at (sqrt(3), 1/2). */
static void a_start_on_a_curve_may_be_a_formula(void **state)
{
    Played played = play("table = curve(x=2*cos(t), y=sin(t))\np = -sqrt(3), 1/2\nv = 1, 0");
    assert_at(vec2_add(played.table->origin, played.bounces.items[1].point), sqrt(3), 0.5, 1e-14);
    played_free(&played);
    assert_has(messages_for("table = curve(x=2*cos(t), y=sin(t))\np = -sqrt(3), 1/2\nv = -1, 0"),
               "points out of the table");
}

static void a_key_of_the_table_may_be_a_formula_in_its_varied_name(void **state)
{
    Played played = play("table = ellipse(a=a/2, b=1)\nvary a = 4, 6\np = 0, 0\nv = 1, 0\nplot = "
                         "graph\ncoordinates = a, length");
    assert_near(played.bounces.items[1].point.x, 2, 1e-14);
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_centre_of_a_polygon_is_the_mean_of_its_vertices),
        cmocka_unit_test(a_start_on_a_curve_may_be_a_formula),
        cmocka_unit_test(a_key_of_the_table_may_be_a_formula_in_its_varied_name),
        cmocka_unit_test(the_mirrored_focus_and_the_feet_lie_on_circles),
        cmocka_unit_test(the_normal_is_the_bisector),
        cmocka_unit_test(chords_touch_one_confocal_conic),
        cmocka_unit_test_setup(a_text_quotes_a_formula, empty_scratch),
        cmocka_unit_test(of_ball_chooses_the_ball),
        cmocka_unit_test(the_envelope_in_a_cup_is_a_nephroid),
        cmocka_unit_test(the_centroid_of_a_poncelet_triangle_runs_along_an_ellipse),
        cmocka_unit_test_setup(a_locus_through_too_few_balls_gets_a_note, empty_scratch),
        cmocka_unit_test(drawn_curves_satisfy_their_equations),
        cmocka_unit_test_setup(a_region_is_the_part_of_the_table_where_all_hold, empty_scratch),
        cmocka_unit_test(each_mistake_has_its_place_cause_and_fix),
        cmocka_unit_test_setup(new_names_give_way_to_those_of_a_config, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
