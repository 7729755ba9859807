/* Orbits against values that were computed elsewhere, and the promises of each precision. */
#include "support/support.h"

static Played play_section(const char *name, const char *more)
{
    const char *file = contents_of(strstr(contents_of("configs/article.ini"), text_of("[%s]", name))
                                       ? "configs/article.ini"
                                       : "tests/engine/orbit/reference.ini");
    return play("[chosen]\nlike = %s\n%s\n%s", name, more, file);
}

static const char *const HARD[] = {"focal-250", "stadium",  "sinai", "mushroom",
                                   "lens",      "cardioid", "heart", "squircle"};

static void orbits_agree_with_mpmath(void **state)
{
    const char *playing = "square";
    Played played = play_section(playing, "");
    size_t rows = 0;
    for (const char *line = contents_of("tests/engine/orbit/reference.csv");
         (line = strchr(line, '\n') + 1)[0]; rows++) {
        char *rest = strchr(line, ',');
        const char *name = text_of("%.*s", (int)(rest - line), line);
        if (strcmp(name, playing) != 0) {
            played_free(&played);
            played = play_section(playing = name, "");
            assert_true(played.orbit->wholly_true);
        }
        size_t bounce = strtoul(rest + 1, &rest, 10);
        double x = strtod(rest + 1, &rest);
        assert_true(bounce < played.bounces.count);
        assert_at(played.bounces.items[bounce].point, x, strtod(rest + 1, NULL), 1e-11);
    }
    played_free(&played);
    assert_true(rows > 200);
}

static void the_reflection_has_the_articles_vectors(void **state)
{
    const double h = sqrt(0.5);
    Played played = play_section("reflection", "");
    Facts facts = facts_of(played.ensemble, 0, &ONE_THREAD);
    const Fact expected[] = {{.name = "first_hit", .vector = {1, 0}},
                             {.name = "v", .vector = {h, h}},
                             {.name = "v_N", .vector = {h, 0}},
                             {.name = "v_T", .vector = {0, h}},
                             {.name = "v_refl", .vector = {-h, h}}};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const Fact *field = facts_find(&facts, span_of(expected[i].name));
        assert_at(field->vector, expected[i].vector.x, expected[i].vector.y, 1e-15);
    }
    played_free(&played);
}

static void both_balls_of_the_article_go_into_the_pocket(void **state)
{
    Played played = play_section("pocket", "");
    for (size_t ball = 0; ball < 2; ball++) {
        const Orbit *orbit = played.ensemble->orbits[ball];
        Facts facts = facts_of(played.ensemble, ball, &ONE_THREAD);
        assert_string_equal(facts_find(&facts, span_of("stopped"))->word, "pocket");
        assert_near(facts_find(&facts, span_of("bounces"))->number, (double)ball, 0);
        assert_near(vec2_distance(orbit->end.point, vec2(-1, 0)), 0.02 * 2 * sqrt(5), 1e-12);
        assert_at(orbit->end.velocity, 0, 0, 0);
    }
    played_free(&played);
}

static void focal_orbit_converges_to_major_axis(void **state)
{
    Played played = play_section("focal-250", "");
    for (size_t i = 40; i <= 250; i++)
        assert_near(played.bounces.items[i].point.y, 0, 1e-12);
    played_free(&played);
}

/* The first bounce at which the two are more than TRUE_TOLERANCE apart. */
static int64_t departure(const Played *a, const Played *b)
{
    size_t i = 0;
    while (i < a->bounces.count && i < b->bounces.count &&
           vec2_distance(a->bounces.items[i].point, b->bounces.items[i].point) <=
               TRUE_TOLERANCE * a->table->size)
        i++;
    return (int64_t)i;
}

static void true_bounces_never_overstates(void **state)
{
    const char *precisions[] = {"double", "100 bits"};
    for (size_t i = 0; i < 2 * COUNT_OF(HARD); i++) {
        Played truth = play_section(HARD[i / 2], "");
        Played rough = play_section(HARD[i / 2], text_of("precision = %s", precisions[i % 2]));
        int64_t wrong = departure(&truth, &rough);
        assert_in_range(rough.orbit->true_bounces, wrong / 2, wrong - 1);
        assert_int_equal(rough.orbit->bits, i % 2 ? 100 : DOUBLE_BITS);
        played_free(&truth);
        played_free(&rough);
    }
}

static void the_budget_holds_2000_bounces_of_every_hard_table(void **state)
{
    for (size_t i = 0; i < COUNT_OF(HARD); i++) {
        Played played = play_section(HARD[i], "bounces = 6000");
        assert_true(played.orbit->true_bounces >= 2000);
        assert_int_equal(played.bounces.count, 6001);
        played_free(&played);
    }
}

static void exact_goes_on_where_the_budget_ends(void **state)
{
    Played automatic = play_section("stadium", "bounces = 4600");
    Played exact = play_section("stadium", "bounces = 4600\nprecision = exact");
    Played fixed = play_section("stadium", "bounces = 4600\nprecision = 2300 digits");
    assert_false(automatic.orbit->wholly_true);
    assert_true(orbit_strays_visibly(automatic.orbit));
    assert_true(departure(&automatic, &exact) > automatic.orbit->true_bounces);
    assert_int_equal(exact.orbit->true_bounces, 4600);
    assert_int_equal(departure(&exact, &fixed), 4601);
    played_free(&automatic);
    played_free(&exact);
    played_free(&fixed);
}

static void doubles_are_used_where_they_suffice(void **state)
{
    Played played = play_section("ellipse-annular", "");
    assert_int_equal(played.orbit->bits, DOUBLE_BITS);
    assert_int_equal(played.orbit->true_bounces, 250);
    played_free(&played);
}

/* On a circle, hit k is at the angle of the first plus 2 (k - 1) acos(distance of a chord). */
static void a_long_regular_orbit_is_true_and_then_strays_unseen(void **state)
{
    Played played = play("table = circle\np = 0.6, 0\nv = 0, 1\nbounces = 200000");
    int64_t last = played.orbit->true_bounces;
    assert_in_range(last, 20000, 199999);
    assert_false(orbit_strays_visibly(played.orbit));
    Vec2 expected = vec2_polar((double)(2 * last - 1) * acos(0.6));
    assert_at(played.bounces.items[last].point, expected.x, expected.y, 1e-9);
    expected = vec2_polar(399999 * acos(0.6));
    assert_at(LAST(played.bounces).point, expected.x, expected.y, 1e-6);
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orbits_agree_with_mpmath),
        cmocka_unit_test(the_reflection_has_the_articles_vectors),
        cmocka_unit_test(both_balls_of_the_article_go_into_the_pocket),
        cmocka_unit_test(focal_orbit_converges_to_major_axis),
        cmocka_unit_test(true_bounces_never_overstates),
        cmocka_unit_test(the_budget_holds_2000_bounces_of_every_hard_table),
        cmocka_unit_test(exact_goes_on_where_the_budget_ends),
        cmocka_unit_test(doubles_are_used_where_they_suffice),
        cmocka_unit_test(a_long_regular_orbit_is_true_and_then_strays_unseen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
