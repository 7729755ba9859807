/* The stable and unstable manifolds of closed orbits. */
#include "support/support.h"

/* The page, in points. */
enum { WIDTH = 300, HEIGHT = 210 };

static const char OVAL[] = "polar(r=1 + 0.1*cos(2*theta))";

static Vec2 place(const void *table, const Bounce *bounce)
{
    Vec2 phase = birkhoff(table, bounce);
    return vec2(phase.x * WIDTH, (phase.y + 1) / 2 * HEIGHT);
}

static Vec2 phase_at(Vec2 page)
{
    return vec2(page.x / WIDTH, 2 * page.y / HEIGHT - 1);
}

typedef struct {
    Played played;
    const Table *table;
    Saddles saddles;
    Trace traces[MANIFOLD_KINDS];
} Tangle;

static Tangle tangle_of(const char *table, int period)
{
    Tangle tangle = {
        .played = play("table = %s\nperiod = %d\nplot = phase\nmanifolds = yes", table, period)};
    tangle.table = tangle.played.table;
    tangle.saddles = saddles_of(tangle.played.ensemble->experiment);
    assert_int_equal(tangle.saddles.count, 1);
    Chart chart = {place, tangle.table, {{0, 0}, {WIDTH, HEIGHT}}, .zoom = 1, .length = 1};
    for (ManifoldKind kind = 0; kind < MANIFOLD_KINDS; kind++)
        manifold_trace(tangle.saddles.items, kind, &chart, &tangle.traces[kind]);
    return tangle;
}

static void tangle_free(Tangle *tangle)
{
    for (int kind = 0; kind < MANIFOLD_KINDS; kind++)
        free(tangle->traces[kind].items);
    saddles_free(&tangle->saddles);
    played_free(&tangle->played);
}

static bool ends_line(const Trace *trace, size_t i)
{
    return i > 0 && vec2_is_finite(trace->items[i - 1]) && vec2_is_finite(trace->items[i]);
}

static double length_of(const Trace *trace)
{
    double length = 0;
    for (size_t i = 0; i < trace->count; i++)
        length += ends_line(trace, i) ? vec2_distance(trace->items[i - 1], trace->items[i]) : 0;
    return length;
}

/* The sine of the angle between the normal and the line to either focus of an ellipse along x. */
static double focal_sine(const Table *table, double s, double a, double b)
{
    Vec2 p = table_point_at(table, s * table->length).point;
    Vec2 normal = vec2_unit(vec2(p.x / (a * a), p.y / (b * b)));
    return fabs(vec2_cross(normal, vec2_unit(vec2(p.x - sqrt(a * a - b * b), p.y))));
}

static void the_manifolds_of_the_major_axis_are_the_focal_orbits(void **state)
{
    enum { STEPS = 2000 };
    const struct {
        const char *table;
        double a, b;
    } cases[] = {{"ellipse(a=5, b=4)", 5, 4},
                 {"ellipse(a=3, b=1)", 3, 1},
                 {"ellipse(a=1.01, b=1)", 1.01, 1},
                 {"implicit(H=x^2/4 + y^2 - 1)", 2, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Tangle tangle = tangle_of(cases[i].table, 2);
        double separatrix = 0; /* its length on the page, above and below */
        for (int k = 0; k < STEPS; k++) {
            double rise = focal_sine(tangle.table, (k + 1.0) / STEPS, cases[i].a, cases[i].b) -
                          focal_sine(tangle.table, (double)k / STEPS, cases[i].a, cases[i].b);
            separatrix += 2 * hypot((double)WIDTH / STEPS, rise * HEIGHT / 2);
        }
        for (int kind = 0; kind < MANIFOLD_KINDS; kind++) {
            const Trace *trace = &tangle.traces[kind];
            for (size_t k = 0; k < trace->count; k++) {
                if (!ends_line(trace, k))
                    continue;
                Vec2 end = phase_at(trace->items[k]);
                Vec2 middle = phase_at(vec2_mix(trace->items[k - 1], trace->items[k], 0.5));
                assert_near(fabs(end.y), focal_sine(tangle.table, end.x, cases[i].a, cases[i].b),
                            1e-6);
                assert_near(fabs(middle.y),
                            focal_sine(tangle.table, middle.x, cases[i].a, cases[i].b), 2e-3);
            }
            /* Each is the whole separatrix, once. */
            assert_near(length_of(trace) / separatrix, 1, 0.01);
        }
        tangle_free(&tangle);
    }
}

/* How near the ball from a point of phase space comes to the closed orbit. */
static double nearest_approach(const Tangle *tangle, Vec2 phase)
{
    enum { BOUNCES = 80 };
    Bounce ball = birkhoff_start(tangle->table, phase, 0);
    double nearest = INFINITY;
    for (int i = 0; i < BOUNCES && !ball.stop; i++) {
        EACH (const Bounce, hit, tangle->saddles.items->hits)
            nearest = lesser(nearest, vec2_distance(ball.point, hit->point) +
                                          vec2_distance(ball.velocity, hit->velocity));
        ball_run(tangle->table, ball, &ball, 1);
    }
    return nearest;
}

/* With no field or law, turning the sine over turns time back. */
static void balls_on_the_manifolds_reach_the_orbit_in_the_future_or_the_past(void **state)
{
    enum { SAMPLES_OF_EACH = 40 };
    const struct {
        const char *table;
        int period;
    } cases[] = {{OVAL, 2},
                 {"stadium(length=2, r=1)", 2},
                 {"cardioid", 2},
                 {"ellipse(a=2, b=1.3)\nmagnetic = 0.15", 2},
                 {"ellipse(a=2, b=1.3)\nlaw = 0.8*theta", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Tangle tangle = tangle_of(cases[i].table, cases[i].period);
        bool reverses = !strchr(cases[i].table, '\n');
        for (int kind = reverses ? MANIFOLD_UNSTABLE : MANIFOLD_STABLE; kind < MANIFOLD_KINDS;
             kind++) {
            const Trace *trace = &tangle.traces[kind];
            int arrivals = 0;
            for (size_t k = 0; k < SAMPLES_OF_EACH; k++) {
                Vec2 phase = phase_at(trace->items[(k + 1) * trace->count / (SAMPLES_OF_EACH + 1)]);
                phase.y *= kind == MANIFOLD_STABLE ? 1 : -1;
                arrivals += vec2_is_finite(phase) && nearest_approach(&tangle, phase) < 3e-3;
            }
            /* A few are breaks, or lie so near one that rounding takes them across. */
            if (arrivals < 0.8 * SAMPLES_OF_EACH)
                fail_msg("%s: only %d balls arrive", cases[i].table, arrivals);
        }
        tangle_free(&tangle);
    }
}

static bool cross_steeply(const Vec2 *a, const Vec2 *b)
{
    const double least_sine = 0.1;
    Vec2 u = vec2_sub(a[1], a[0]);
    Vec2 v = vec2_sub(b[1], b[0]);
    double area = vec2_cross(u, v);
    double along_a = vec2_cross(vec2_sub(b[0], a[0]), v) / area;
    double along_b = vec2_cross(vec2_sub(b[0], a[0]), u) / area;
    return fabs(area) > least_sine * vec2_length(u) * vec2_length(v) && along_a > 0 &&
           along_a < 1 && along_b > 0 && along_b < 1;
}

static int crossings_of(const Trace *a, const Trace *b)
{
    int count = 0;
    for (size_t i = 1; i < a->count; i++)
        for (size_t k = 1; k < (a == b ? i - 1 : b->count); k++)
            count += cross_steeply(&a->items[i - 1], &b->items[k - 1]);
    return count;
}

/* The map is one to one, so a manifold can cross only the other. A line across a jump of the map
 * would cross its own. */
static void manifolds_cross_each_other_but_never_themselves(void **state)
{
    const char *tables[] = {OVAL, "cardioid",
                            "polygon(vertices=(1, 0), via (0, 1.2), (-1, 0), via (0, -1.2))",
                            "plane\nobstacle = circle(r=1, center=(1.25, 0))\nobstacle = "
                            "circle(r=1, center=(-1.25, 0))\n"
                            "obstacle = circle(r=1, center=(0, 2.2))\np = 0, 0"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Tangle tangle = tangle_of(tables[i], 2);
        assert_true(crossings_of(&tangle.traces[0], &tangle.traces[1]) > 4);
        for (int kind = 0; kind < MANIFOLD_KINDS; kind++) {
            assert_int_equal(crossings_of(&tangle.traces[kind], &tangle.traces[kind]), 0);
            assert_true(length_of(&tangle.traces[kind]) < 15 * WIDTH);
        }
        tangle_free(&tangle);
    }
}

static void a_manifold_breaks_at_the_cusp(void **state)
{
    const double cusp = WIDTH / 2.0;
    Tangle tangle = tangle_of("cardioid", 3);
    for (int kind = 0; kind < MANIFOLD_KINDS; kind++) {
        const Trace *trace = &tangle.traces[kind];
        int lines_beside = 0;
        for (size_t i = 0; i < trace->count; i++) {
            if (!ends_line(trace, i) || fabs(trace->items[i].x - cusp) > 1)
                continue;
            lines_beside++;
            if ((trace->items[i - 1].x < cusp) != (trace->items[i].x < cusp))
                assert_near(vec2_distance(trace->items[i - 1], trace->items[i]), 0, 1);
        }
        assert_true(lines_beside > 0);
    }
    tangle_free(&tangle);
}

/* Every direction in a lattice of discs is chaotic, so there is a tangle all over the portrait. */
static void a_manifold_that_jumps_back_beside_its_orbit_goes_on(void **state)
{
    Tangle tangle = tangle_of("square(side=2)\nwrap = yes\nobstacle = circle(r=0.7)", 2);
    assert_true(crossings_of(&tangle.traces[0], &tangle.traces[1]) > 20);
    tangle_free(&tangle);
}

static void each_ball_of_a_sweep_has_the_saddle_of_its_own_table(void **state)
{
    Played played =
        play("table = ellipse(a=k, b=1)\nvary k = 2, 3\nperiod = 2\nplot = phase\nmanifolds = yes");
    Saddles saddles = saddles_of(played.ensemble->experiment);
    assert_int_equal(saddles.count, 2);
    for (size_t i = 0; i < saddles.count; i++) {
        /* A pass through a focus stretches by (a + c) / (a - c). */
        double a = 2 + (double)i;
        double c = sqrt(a * a - 1);
        for (int kind = 0; kind < MANIFOLD_KINDS; kind++)
            assert_near(LAST(saddles.items[i].headings[kind]).growth, 2 * log((a + c) / (a - c)),
                        1e-9);
    }
    saddles_free(&saddles);
    played_free(&played);
}

static void what_has_no_manifolds_is_refused_with_its_cause_and_fix(void **state)
{
    const struct {
        const char *lines, *place, *cause, *fix;
    } cases[] = {{"period = 2\ntable = ellipse(a=2, b=1)",
                  "test.ini:1:", "curves of a phase portrait", "add `plot = phase`"},
                 {"plot = phase\ntable = circle", "test.ini:1:", "belong to a closed orbit",
                  "add a `period`"},
                 {"plot = phase\ntable = circle\np = 0, 0\nv = 1, 0",
                  "test.ini:1:", "belong to a closed orbit", "in place of the direction"},
                 {"period = 2\nplot = phase\ntable = ellipse(a=2, b=1)\ncut = y = 0",
                  "test.ini:1:", "not on a cut", "remove `cut`"},
                 {"period = 2\nplot = phase\ntable = ellipse(a=2, b=1)\ncoordinates = t, s",
                  "test.ini:1:", "has no `t`", "out of `coordinates`"},
                 {"period = 3\nplot = phase\ntable = ellipse(a=2, b=1)",
                  "test.ini:2:", "is neutral", "major axis"},
                 {"period = 2\nplot = phase\ntable = polar(r=1 + 0.1*cos(2*theta))\np = 0, 0.8",
                  "test.ini:2:", "is stable", "with `p = "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *said = messages_for(text_of("manifolds = yes\n%s", cases[i].lines));
        assert_int_equal(count_of(said, "error:"), 1);
        assert_has(said, cases[i].place);
        assert_has(said, cases[i].cause);
        assert_has(said, cases[i].fix);
    }
    assert_string_equal(
        messages_for("[defaults]\nmanifolds = yes\n[a]\ntable = circle\nperiod = 3"), "");
}

static void the_start_that_an_error_offers_picks_the_long_axis(void **state)
{
    const char *said = messages_for(
        text_of("table = %s\nperiod = 2\nplot = phase\nmanifolds = yes\np = 0, 0.8", OVAL));
    const char *offer = strstr(said, "`p = ");
    assert_non_null(offer);
    Tangle tangle =
        tangle_of(text_of("%s\n%.*s", OVAL, (int)strcspn(offer + 1, "`"), offer + 1), 2);
    EACH (const Bounce, hit, tangle.saddles.items->hits)
        assert_near(fabs(hit->point.x), 1.1, 1e-9);
    tangle_free(&tangle);
}

/* Turning the sine over takes one manifold to the other, so both reach as high. */
static void a_figure_shows_both_manifolds_and_their_key(void **state)
{
    write_file("a.ini", text_of("table = %s\nperiod = 2\nplot = phase\nmanifolds = yes\n"
                                "color = red, blue\nformats = pdf, png",
                                OVAL));
    shell_output(
        "billiards a.ini -j 1 -o one && billiards a.ini -j 3 -o three && diff -r one three");
    const char *text = shell_output("pdftotext one/a.pdf -");
    assert_int_equal(count_of(text, "stable manifold"), 2);
    assert_has(text, "unstable manifold");
    Picture picture = picture_of("one/a.png");
    Box red = picture_find(&picture, (Color)RGB(0xff0000));
    Box blue = picture_find(&picture, (Color)RGB(0x0000ff));
    assert_true(box_extent(red).x > 0.7 * picture.width);
    assert_near(red.min.y, blue.min.y, 5);
}

/* Against x and y the focal orbits are the wall itself, and the orbit's hits only its two ends. */
static void axes_with_no_range_of_their_own_hold_the_manifolds(void **state)
{
    write_file("a.ini", "table = ellipse(a=2, b=1.5)\nperiod = 2\nplot = phase\nmanifolds = yes\n"
                        "coordinates = x, y\ncolor = red, blue\nformats = png");
    shell_output("billiards a.ini -o .");
    Picture picture = picture_of("a.png");
    Box red = picture_find(&picture, (Color)RGB(0xff0000));
    /* The top of the wall is the highest red, and lies half way along the frame. */
    Box blue = picture_find(&picture, (Color)RGB(0x0000ff));
    Vec2 top = vec2(box_center(box_union(red, blue)).x, red.min.y + 1);
    assert_true(picture_mean(&picture, top, 1).green < 0.5);
}

/* Time reversal turns the sine over and takes one manifold to the other. The long axis of these
 * curves ends where two of their parts meet. */
static void a_saddle_on_a_joint_has_both_branches(void **state)
{
    const char *const tables[] = {"curve(x=cos(t) + 0.05*cos(3*t), y=0.8*sin(t))",
                                  "curve(x=cos(t) + 0.05*cos(3*t), y=-0.8*sin(t))"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Tangle tangle = tangle_of(tables[i], 2);
        Box sines[MANIFOLD_KINDS] = {BOX_EMPTY, BOX_EMPTY};
        for (int kind = 0; kind < MANIFOLD_KINDS; kind++)
            EACH (const Vec2, point, tangle.traces[kind])
                if (vec2_is_finite(*point))
                    sines[kind] = box_include(sines[kind], phase_at(*point));
        assert_near(sines[MANIFOLD_STABLE].min.y, -sines[MANIFOLD_UNSTABLE].max.y, 0.01);
        assert_near(sines[MANIFOLD_STABLE].max.y, -sines[MANIFOLD_UNSTABLE].min.y, 0.01);
        tangle_free(&tangle);
    }
}

static void a_panel_keeps_its_manifolds(void **state)
{
    write_file("a.ini", text_of("[both]\npanels = plain, tangle\nformats = pdf\n"
                                "[plain]\ntable = %s\nperiod = 2\n"
                                "[tangle]\nlike = plain\nplot = phase\nmanifolds = yes",
                                OVAL));
    const char *text =
        shell_output("billiards draw a.ini --only both -o . && pdftotext both.pdf -");
    assert_int_equal(count_of(text, "unstable manifold"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manifolds_of_the_major_axis_are_the_focal_orbits),
        cmocka_unit_test(balls_on_the_manifolds_reach_the_orbit_in_the_future_or_the_past),
        cmocka_unit_test(manifolds_cross_each_other_but_never_themselves),
        cmocka_unit_test(a_saddle_on_a_joint_has_both_branches),
        cmocka_unit_test(a_manifold_breaks_at_the_cusp),
        cmocka_unit_test(a_manifold_that_jumps_back_beside_its_orbit_goes_on),
        cmocka_unit_test(each_ball_of_a_sweep_has_the_saddle_of_its_own_table),
        cmocka_unit_test(what_has_no_manifolds_is_refused_with_its_cause_and_fix),
        cmocka_unit_test(the_start_that_an_error_offers_picks_the_long_axis),
        cmocka_unit_test_setup(a_figure_shows_both_manifolds_and_their_key, empty_scratch),
        cmocka_unit_test_setup(a_panel_keeps_its_manifolds, empty_scratch),
        cmocka_unit_test_setup(axes_with_no_range_of_their_own_hold_the_manifolds, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
