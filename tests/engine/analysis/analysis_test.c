#include "support/support.h"

#define ARTICLE "table = ellipse(a=sqrt(5), b=2)\n"
#define TWO_BY_ONE "table = ellipse(a=2, b=1)\n"

static void the_articles_orbits_have_their_kinds_and_caustics(void **state)
{
    const struct {
        const char *config;
        Caustic caustic;
    } cases[] = {{"table = circle\np = 0.5, -0.5\nv = 1, 1.4",
                  {CAUSTIC_ANNULAR, {0.697485832462916, 0.697485832462916}}},
                 {ARTICLE "p = 1.5, 0\nv = 0, 1", {CAUSTIC_ANNULAR, {1.5, sqrt(1.25)}}},
                 {ARTICLE "p = 0, 0\nv = 1, 1", {CAUSTIC_HYPERBOLIC, {sqrt(0.5), sqrt(0.5)}}},
                 {ARTICLE "p = 1, -1\nv = 0, 1", {CAUSTIC_FOCAL, {1, 0}}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Caustic caustic = facts_for("%s", cases[i].config).caustic;
        assert_int_equal(caustic.kind, cases[i].caustic.kind);
        assert_at(caustic.semi_axes, cases[i].caustic.semi_axes.x, cases[i].caustic.semi_axes.y,
                  1e-14);
    }
}

static void only_the_exact_focus_makes_a_focal_orbit(void **state)
{
    assert_int_equal(facts_for(TWO_BY_ONE "p = sqrt(3), 0\nv = 0, 1").caustic.kind, CAUSTIC_FOCAL);
    assert_int_equal(facts_for(TWO_BY_ONE "p = 1.732, 0\nv = 0, 1").caustic.kind,
                     CAUSTIC_HYPERBOLIC);
    assert_int_equal(facts_for(TWO_BY_ONE "p = sqrt(3) + 1e-200, 0\nv = 0, 1").caustic.kind,
                     CAUSTIC_ANNULAR);
    assert_int_equal(
        facts_for("table = ellipse(a=1, b=2, rotate=1rad)\np = 0, 0.1\naim = focus2").caustic.kind,
        CAUSTIC_FOCAL);
}

/* The line with unit normal n at distance d touches x^2/A + y^2/B = 1 if A n_x^2 + B n_y^2 = d^2.
 */
static void every_chord_touches_the_caustic(void **state)
{
    uint64_t seed = 1;
    for (int shot = 0; shot < 40; shot++) {
        double a = 0.5 + 3 * random_next(&seed);
        double b = 0.5 + 3 * random_next(&seed);
        double turn = round(600 * random_next(&seed)) / 100;
        Played played = play("table = ellipse(a=%.17g, b=%.17g, center=(3, -2), "
                             "rotate=%grad)\nangle = %drad\nbounces = 300\n"
                             "p = center + %.3f*(cos(%g), sin(%g))\nprecision = %s",
                             a, b, turn, shot + 1, 0.98 * a * random_next(&seed), turn, turn,
                             shot % 2 ? "double" : "auto");
        Caustic caustic = caustic_of(played.table, played.orbit->shot);
        Vec2 squares = vec2(pow(caustic.semi_axes.x, 2), pow(caustic.semi_axes.y, 2));
        if (caustic.kind == CAUSTIC_HYPERBOLIC)
            *(a > b ? &squares.y : &squares.x) *= -1;
        assert_near(squares.x - squares.y, a * a - b * b, 1e-12);
        EACH (const Bounce, bounce, played.bounces) {
            Vec2 n = vec2_rotate(vec2_left(bounce->velocity), vec2_polar(-turn));
            double d = vec2_cross(bounce->velocity, vec2_sub(bounce->point, vec2(3, -2)));
            assert_near(squares.x * n.x * n.x + squares.y * n.y * n.y, d * d, 1e-10);
        }
        played_free(&played);
    }
}

static void periodic_orbits_of_the_ellipse_do_not_depend_on_the_start(void **state)
{
    const struct {
        const char *period;
        double length;
        Vec2 caustic;
    } cases[] = {{"3", 8.530841645649, {1.737034183643, 0.1314829081787}},
                 {"4", 8.944271909999, {1.788854382000, 0.4472135955000}},
                 {"5/2", 16.53587195346, {1.732077235531, 0.009568168279333}},
                 {"5/3", 16.53587195346, {1.732077235531, 0.009568168279333}},
                 {"6", 9.333333333333, {1.885618083164, 0.7453559924999}}};
    const char *starts[] = {"", "p = 2*cos(1), sin(1)", "p = 0.1, -0.9"};
    for (size_t i = 0; i < 3 * COUNT_OF(cases); i++) {
        Measured facts =
            facts_for(TWO_BY_ONE "period = %s\n%s", cases[i / 3].period, starts[i % 3]);
        assert_near(facts.length, cases[i / 3].length, 1e-11);
        assert_at(facts.caustic.semi_axes, cases[i / 3].caustic.x, cases[i / 3].caustic.y, 1e-12);
        assert_int_equal(facts.period, cases[i / 3].period[0] - '0');
        assert_int_equal(facts.stability, STABILITY_NEUTRAL);
    }
}

/* It winds K times if the hits advance by K perimeters in all. */
static void check_closes(const char *table, int bounces, int turns)
{
    Played played = play("table = %s\nperiod = %d/%d", table, bounces, turns);
    assert_int_equal(played.bounces.count, bounces + 1);
    const Bounce *start = played.bounces.items;
    assert_at(LAST(played.bounces).point, start->point.x, start->point.y, 1e-11);
    assert_at(LAST(played.bounces).velocity, start->velocity.x, start->velocity.y, 1e-11);
    double wound = 0;
    for (int i = 1; i <= bounces; i++) {
        double step = birkhoff(played.table, &start[i]).x - birkhoff(played.table, &start[i - 1]).x;
        wound += step - floor(step);
    }
    assert_near(wound, turns, 1e-8);
    assert_near((double)measure(&played).period, bounces, 0);
    played_free(&played);
}

static void every_period_of_the_ellipse_up_to_50_closes(void **state)
{
    for (int bounces = 2; bounces <= 50; bounces++) {
        check_closes("ellipse(a=2, b=1)", bounces, 1);
        if (bounces % 2)
            check_closes(bounces % 4 == 1 ? "ellipse(a=2, b=1)"
                                          : "ellipse(a=1, b=3, center=(5, 1), rotate=10deg)",
                         bounces, bounces / 2);
    }
    check_closes("circle", 7, 3);
    check_closes("ellipse(a=20, b=1)", 50, 23);
}

static void periodic_orbits_are_found_on_other_tables(void **state)
{
    const char *tables[] = {"stadium(length=2, r=1)", "cardioid", "implicit(H=x^4 + y^4 - 1)",
                            "polar(r=1 + 0.1*cos(3*theta))", "implicit(H=x^2/4 + y^2 - 1)"};
    const int periods[][2] = {{2, 1}, {3, 1}, {4, 1}, {5, 2}, {12, 5}};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (size_t k = 0; k < COUNT_OF(periods); k++)
            check_closes(tables[i], periods[k][0], periods[k][1]);
    check_closes("stadium(length=2, r=1)", 31, 7);
    check_closes("stadium(length=10, r=1)", 13, 1);
    /* Long ones near a smooth wall are very nearly a family. */
    check_closes("polar(r=1 + 0.2*cos(theta))", 30, 1);
    check_closes("polar(r=1 + 0.05*cos(3*theta) + 0.03*sin(2*theta + 1))", 25, 1);
    /* BFGS on the length of the polygon gives this. */
    assert_near(facts_for("table = polar(r=1 + 0.2*cos(theta))\nperiod = 20").length, 6.3201151303,
                1e-9);
    check_closes("rectangle(length=2, breadth=1)", 4, 1);
    assert_near(facts_for("table = cardioid\nperiod = 2").length, 3 * sqrt(3), 1e-12);
    /* Fagnano's orbit joins the middles of the sides. */
    assert_near(facts_for("table = regular(sides=3)\nperiod = 3").length, 1.5 * sqrt(3), 1e-12);
}

static void no_chord_of_a_periodic_orbit_leaves_the_table(void **state)
{
    const char *configs[] = {
        "table = sinai(side=2, r=0.8)\nperiod = 4",
        "table = circle\nobstacle = circle(r=0.3)\nperiod = 2",
        "table = ellipse(a=2, b=1)\nobstacle = circle(r=0.2, center=(1, 0.5))\nperiod = 4"};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        Played played = play("%s", configs[i]);
        const Bounce *start = played.bounces.items;
        assert_at(LAST(played.bounces).point, start->point.x, start->point.y, 1e-11);
        for (size_t k = 1; k < played.bounces.count; k++)
            assert_true(
                table_contains(played.table, vec2_mix(start[k - 1].point, start[k].point, 0.5)));
        played_free(&played);
    }
}

static void the_minor_axis_is_stable_and_the_major_axis_is_not(void **state)
{
    const char *tables[] = {TWO_BY_ONE, "table = implicit(H=x^2/4 + y^2 - 1)\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Measured major = facts_for("%speriod = 2", tables[i]);
        Measured minor = facts_for("%speriod = 2\np = 0, 0.9", tables[i]);
        assert_near(major.length, 8, 1e-12);
        assert_near(minor.length, 4, 1e-12);
        assert_int_equal(major.stability, STABILITY_UNSTABLE);
        assert_int_equal(minor.stability, STABILITY_STABLE);
        /* Each bounce on the major axis stretches by (a + c) / (a - c). */
        assert_near(major.lyapunov_per_bounce, log((2 + sqrt(3)) / (2 - sqrt(3))), 1e-9);
        assert_near(minor.lyapunov_per_bounce, 0, 0);
    }
}

static void an_unstable_periodic_orbit_repeats_for_ever(void **state)
{
    Played played = play("table = cardioid\nperiod = 5/2\nbounces = 50000");
    assert_true(played.orbit->wholly_true);
    assert_at(LAST(played.bounces).point, played.bounces.items[0].point.x,
              played.bounces.items[0].point.y, 1e-12);
    played_free(&played);
}

static void a_period_is_reported_only_if_it_is_exact(void **state)
{
    assert_int_equal(facts_for("table = circle\np = 0.5, -0.5\nv = 1, 1\nbounces = 5").period, 4);
    assert_int_equal(facts_for("table = circle\np = 0.5, -0.5\nv = 1, 1\nbounces = 4").period, 4);
    assert_int_equal(facts_for("table = circle\np = 0.5, -0.5\nv = 1, 1 + 1e-30").period, 0);
    assert_int_equal(
        facts_for("table = rectangle(length=3, breadth=2)\np = 0.1, 0.3\nv = 1, 1").period, 10);
    assert_int_equal(facts_for(ARTICLE "p = 1, -1\nv = 0, 1\nbounces = 250").period, 0);
}

static void chaotic_tables_have_their_published_numbers(void **state)
{
    const char *long_run = "bounces = 200000\nprecision = double";
    Measured stadium =
        facts_for("table = stadium(length=2, r=1)\np = 0.1, 0.2\nv = 3, 1\n%s", long_run);
    assert_near(stadium.mean_free_path, 2.181811, 0.01);
    assert_near(stadium.lyapunov_per_length, 0.43, 0.02 * 0.43);
    assert_near(stadium.lyapunov_per_bounce, 0.936, 0.02 * 0.936);
    assert_true(stadium.lyapunov_error > 1e-4 && stadium.lyapunov_error < 1e-2);
    Measured cardioid = facts_for("table = cardioid\np = 0.5, 0.1\nv = 1, 2\n%s", long_run);
    assert_near(cardioid.mean_free_path, 3 * PI * PI / 16, 0.01);
    assert_near(cardioid.lyapunov_per_bounce, 0.653, 0.01 * 0.653);
    assert_near(facts_for("table = sinai(side=1, r=0.25)\np = 0.4, 0.1\nv = 1, 2.3\n%s", long_run)
                    .mean_free_path,
                0.453210, 0.002);
}

static void regular_tables_have_no_exponent_but_on_the_focal_orbit(void **state)
{
    const char *tables[] = {"circle", "ellipse(a=2, b=1)", "regular(sides=5)"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        assert_near(facts_for("table = %s\np = 0.3, 0.2\nv = 1, 0.6\nbounces = 10000", tables[i])
                        .lyapunov_per_bounce,
                    0, 1e-3);
    assert_near(facts_for(ARTICLE "p = 1, -1\nv = 0, 1\nbounces = 250").lyapunov_per_bounce,
                2 * log((1 + sqrt(5)) / 2), 1e-9);
}

/* A ball stays in a mushroom's cap exactly if its caustic is wider than the stem. */
static void chosen_starts_cover_the_islands_and_the_sea(void **state)
{
    Played played =
        play("table = mushroom(r=1, stem_width=1, stem_length=1)\nplot = phase\nbounces = 10");
    int bands[10] = {0};
    size_t chaotic = 0;
    for (size_t i = 0; i < played.ensemble->count; i++) {
        Bounce start = shot_start(played.ensemble->orbits[i]->shot);
        double momentum = fabs(vec2_cross(start.point, start.velocity));
        bool trapped = start.point.y > 0 && momentum > 0.5;
        assert_false(trapped && played.ensemble->chosen->items[i].is_chaotic);
        bands[(int)(10 * lesser(momentum, 0.99))] += trapped;
        chaotic += played.ensemble->chosen->items[i].is_chaotic;
    }
    for (int band = 5; band < 10; band++)
        assert_true(bands[band] > 0);
    assert_true(chaotic >= 10);
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_articles_orbits_have_their_kinds_and_caustics),
        cmocka_unit_test(only_the_exact_focus_makes_a_focal_orbit),
        cmocka_unit_test(every_chord_touches_the_caustic),
        cmocka_unit_test(periodic_orbits_of_the_ellipse_do_not_depend_on_the_start),
        cmocka_unit_test(every_period_of_the_ellipse_up_to_50_closes),
        cmocka_unit_test(periodic_orbits_are_found_on_other_tables),
        cmocka_unit_test(no_chord_of_a_periodic_orbit_leaves_the_table),
        cmocka_unit_test(the_minor_axis_is_stable_and_the_major_axis_is_not),
        cmocka_unit_test(an_unstable_periodic_orbit_repeats_for_ever),
        cmocka_unit_test(a_period_is_reported_only_if_it_is_exact),
        cmocka_unit_test(chaotic_tables_have_their_published_numbers),
        cmocka_unit_test(regular_tables_have_no_exponent_but_on_the_focal_orbit),
        cmocka_unit_test(chosen_starts_cover_the_islands_and_the_sea),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
