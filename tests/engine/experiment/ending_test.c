/* Paths that end at a time or a target, and the search for the shots to a target. */
#include "support/support.h"

#define SQUARE "table = rectangle(length=2, breadth=2)\n"
#define ELLIPSE "table = ellipse(a=2, b=1.3)\n"

static Bounce end_of(const Played *played, size_t ball, int64_t *hits)
{
    Bounce end = orbit_follow(played->ensemble->orbits[ball], MAX_BOUNCES, hits);
    *hits -= end.stop && !end.stop->is_bounce;
    return end;
}

static size_t count_shots(const char *config)
{
    Played played = play("%s", config);
    size_t count = played.ensemble->count;
    played_free(&played);
    return count;
}

/* Where a straight line is, once the plane is folded onto [-1, 1]. */
static double folded(double x)
{
    return fabs(remainder(x + 1, 4)) - 1;
}

static void the_end_at_a_time_is_that_of_the_unfolded_line(void **state)
{
    static const char *const precisions[] = {"auto", "double", "exact", "200 bits"};
    static const double times[] = {0, 0.25, 7.5, 1234.5};
    for (size_t i = 0; i < COUNT_OF(precisions) * COUNT_OF(times); i++) {
        double time = times[i % COUNT_OF(times)];
        Played played = play(SQUARE "p = 0.1, 0.2\nangle = 1rad\ntime = %g\nprecision = %s", time,
                             precisions[i / COUNT_OF(times)]);
        Vec2 far = vec2_along(vec2(0.1, 0.2), vec2_polar(1), time);
        int64_t hits = 0;
        Bounce end = end_of(&played, 0, &hits);
        assert_ptr_equal(end.stop, &STOP_TIME);
        assert_at(end.point, folded(far.x), folded(far.y), 1e-10);
        assert_int_equal(hits, floor((far.x + 1) / 2) + floor((far.y + 1) / 2));
        assert_near(measure(&played).length, time, 1e-12);
        played_free(&played);
    }
}

/* Problem 2 of the SIAM 100-digit challenge, folded into one cell of its lattice. */
static void a_chaotic_end_is_true(void **state)
{
    Played played = play("table = rectangle(length=1, breadth=1)\nobstacle = circle(r=1/3)\n"
                         "p = 0.5, 0.1\nv = -1, 0\ntime = 10");
    int64_t hits = 0;
    Vec2 end = end_of(&played, 0, &hits).point;
    assert_near(fabs(end.x), 1 - 0.7362926986096183, 1e-12);
    assert_near(fabs(end.y), 1 - 0.6696426963635714, 1e-12);
    assert_true(played.orbit->wholly_true);
    played_free(&played);
}

static void bounces_limit_a_time_only_if_given(void **state)
{
    assert_int_equal(facts_for(SQUARE "p = 0, 0\nv = 1, 0\ntime = 1000").bounces, 500);
    assert_int_equal(facts_for(SQUARE "p = 0, 0\nv = 1, 0\ntime = 1000\nn = 7").bounces, 7);
    assert_int_equal(facts_for(SQUARE "p = 0, 0\nv = 1, 0\ntime = 3").bounces, 1);
    Measured closed = facts_for("table = circle\nperiod = 3\ntime = 100.5*sqrt(3)");
    assert_int_equal(closed.bounces, 100);
    assert_int_equal(closed.period, 3);
}

static void a_path_ends_at_a_target_only_if_it_passes_exactly_through(void **state)
{
    Measured focal = facts_for(ELLIPSE "p = focus1\nangle = 50deg\ntarget = focus1");
    assert_int_equal(focal.bounces, 2);
    assert_near(focal.length, 8, 1e-12);
    assert_near(facts_for(SQUARE "p = 0, 0\nv = 3, 4\ntarget = p").length, 10, 1e-12);
    assert_int_equal(facts_for(SQUARE "p = 0, 0\nv = 1, 1\ntarget = 1, 1").bounces, 0);
    assert_int_equal(facts_for(ELLIPSE "p = 0, 0\nv = 1, 1\ntarget = 0.5, 0.5 + 1e-40").bounces,
                     50);
    assert_near(
        facts_for("table = ellipse(a=2, b=1)\np = 2, 0\nperiod = 4\ntarget = -1, 0.5").length,
        1.5 * sqrt(5), 1e-12);
    assert_near(facts_for("table = circle\np = 0.5, 0\nperiod = 3\ntarget = p").length, 3 * sqrt(3),
                1e-12);
    /* This orbit comes ever nearer to the axis. */
    assert_int_equal(facts_for(ELLIPSE "p = focus1\nv = 1, 1\ntarget = center\nn = 90").bounces,
                     90);
    write_file("a.ini", SQUARE "p = 0, 0\nv = 1, 0\ntarget = 0, 0.5");
    assert_has(shell("billiards info a.ini").err, "a.ini:4:10: warning: no ball passes exactly");
}

static void alhazen_has_four_shots(void **state)
{
    static const double angles[] = {0.938077, 2.75097, 2.27480, 5.03173}; /* shortest first */
    Played played = play("table = circle\np = 0.5, 0.5\ntarget = -0.6, 0\nbounces = 1");
    assert_int_equal(played.ensemble->count, 4);
    for (size_t ball = 0; ball < 4; ball++) {
        int64_t done = 0;
        Bounce hit = orbit_follow(played.ensemble->orbits[ball], 1, &done);
        assert_at(hit.point, cos(angles[ball]), sin(angles[ball]), 1e-5);
        assert_near(vec2_cross(hit.velocity, vec2_sub(vec2(-0.6, 0), hit.point)), 0, 1e-14);
        assert_at(end_of(&played, ball, &done).point, -0.6, 0, 1e-15);
        assert_int_equal(done, 1);
    }
    played_free(&played);
}

/* By the mirror equation, the caustic of (1/2, 0) has a cusp at (-1/4, 0). */
static void two_shots_are_born_at_the_caustic(void **state)
{
    assert_int_equal(count_shots("table = circle\np = 0.5, 0\ntarget = -0.249999, 0"), 2);
    assert_int_equal(count_shots("table = circle\np = 0.5, 0\ntarget = -0.25, 0"), 2);
    assert_int_equal(count_shots("table = circle\np = 0.5, 0\ntarget = -0.250001, 0"), 4);
    /* From wall to wall with n + 1 equal chords, which may span any angle that adds up. */
    assert_int_equal(count_shots("table = circle\np = 1, 0\ntarget = 0, 1\nn = 6"), 7);
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* In a square they are the lines to the target's 4n mirror images that lie n walls away. */
static void the_shots_in_a_square_go_to_the_images_of_the_target(void **state)
{
    uint64_t seed = 12;
    for (int n = 1; n <= 9; n += 2) {
        Vec2 p = vec2(random_next(&seed) - 0.5, random_next(&seed) - 0.5);
        Vec2 q = vec2(random_next(&seed) - 0.5, random_next(&seed) - 0.5);
        double lengths[36];
        size_t count = 0;
        for (int i = -n; i <= n; i++)
            for (int j = -n; j <= n; j++)
                if (abs(i) + abs(j) == n)
                    lengths[count++] = vec2_distance(
                        p, vec2(2 * i + (i % 2 ? -q.x : q.x), 2 * j + (j % 2 ? -q.y : q.y)));
        qsort(lengths, count, sizeof *lengths, ascending);
        Played played =
            play(SQUARE "p = %.17g, %.17g\ntarget = %.17g, %.17g\nn = %d", p.x, p.y, q.x, q.y, n);
        assert_int_equal(played.ensemble->count, count);
        for (size_t ball = 0; ball < count; ball++) {
            Facts facts = facts_of(played.ensemble, ball, &ONE_THREAD);
            assert_near(facts_find(&facts, span_of("length"))->number, lengths[ball], 1e-12);
        }
        played_free(&played);
    }
}

/* A shot run backwards is a shot, so a sweep that missed one would hardly miss its twin. */
static void there_are_as_many_shots_back_as_there(void **state)
{
    static const char *const tables[] = {
        "sinai(side=4, r=0.3)",
        "stadium(length=2, r=1)",
        "cardioid",
        "implicit(H=x^4 + y^4 - 2)",
        "mushroom(r=2, stem_width=1, stem_length=1)",
        "circle(r=2)\nobstacle = circle(r=0.004, center=(-1, 0.3))"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        const char *table =
            text_of("table = %s\nn = 3\nlet A = 0.81, 0.13\nlet B = 0.47, 0.62", tables[i]);
        size_t there = count_shots(text_of("%s\np = A\ntarget = B", table));
        assert_true(there >= 4);
        assert_int_equal(there, count_shots(text_of("%s\np = B\ntarget = A", table)));
    }
}

static void a_search_that_cannot_be_complete_is_refused(void **state)
{
    assert_has(messages_for(ELLIPSE "p = focus1\ntarget = focus2"),
               "test.ini:3:10: error: a whole range of directions");
    assert_has(messages_for("table = sinai(side=2, r=0.5)\np = 0.8, 0\ntarget = -0.7, 0\nn = 0"),
               "test.ini:3:10: error: no shot from `p` reaches");
    assert_has(messages_for("table = sinai(side=2, r=0.5)\np = 0.8, 0\ntarget = -0.7, 0.3\nn = 60"),
               "too many, or too close");
    assert_has(messages_for(ELLIPSE "p = 0, 0\ntarget = 3, 0"), "outside the table");
    assert_has(messages_for(ELLIPSE "p = 0, 0\nv = 1, 1\ntime = -1"), "negative");
    assert_has(messages_for(ELLIPSE "p = 0, 0\nv = 1, 1\ntime = 1e13"), "the limit is 1e10");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_end_at_a_time_is_that_of_the_unfolded_line),
        cmocka_unit_test(a_chaotic_end_is_true),
        cmocka_unit_test(bounces_limit_a_time_only_if_given),
        cmocka_unit_test_setup(a_path_ends_at_a_target_only_if_it_passes_exactly_through,
                               empty_scratch),
        cmocka_unit_test(alhazen_has_four_shots),
        cmocka_unit_test(two_shots_are_born_at_the_caustic),
        cmocka_unit_test(the_shots_in_a_square_go_to_the_images_of_the_target),
        cmocka_unit_test(there_are_as_many_shots_back_as_there),
        cmocka_unit_test(a_search_that_cannot_be_complete_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
