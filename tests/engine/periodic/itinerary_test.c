/* Orbits from their itineraries. Reference lengths come from unfolding, or from minimising the
 * length of a polygon on the discs. */
#include "support/support.h"

#define DISCS(d)                                                                                   \
    "table = plane\nobstacle = circle\nobstacle = circle(center=(" d                               \
    ", 0))\nobstacle = circle(center=(" d "/2, " d "*sqrt(3)/2))\n"
#define POOL "table = rectangle(length=2, breadth=1)\n"

static void known_orbits_have_their_lengths(void **state)
{
    static const struct {
        const char *config;
        double length;
        int period;
    } cases[] = {
        {DISCS("6") "itinerary = 1, 2, 1, 2, 3", 20.8535715172, 5},
        {DISCS("6") "itinerary = 1, 2, 1, 2, 1, 2, 3, 1, 3, 2, 1, 3, 2, 3, 1, 2, 1, 3, 2, 3",
         83.4451559435, 20},
        {DISCS("2.5") "itinerary = 1, 2, 1, 2, 1, 3", 3.9149279438, 6},
        {DISCS("6") "itinerary = 1, 2, 1, 2", 16, 2},
        {DISCS("6") "period = 6", 25.1616154821, 6},
        {"table = triangle(alpha=50deg, beta=62deg)\nitinerary = 1, 2, 3", 1.3527541941, 3},
        {"table = triangle(alpha=50deg, beta=62deg)\nitinerary = 1, 2, 3, 1, 2, 3",
         2 * 1.3527541941, 6},
        {"table = triangle(alpha=38deg, beta=45deg)\nitinerary = 1, 2, 1, 2, 3, 1, 3, 2, 1, 2, 1, "
         "3, 1, 3",
         3.8811829051, 14},
        {"table = regular(sides=5)\nitinerary = 1, 2, 3, 5, 2, 4", 7.7750144514, 6},
        {"table = stadium(length=2, r=1)\nitinerary = 1, 3", 8, 2},
        {"table = circle\nitinerary = 1, 1, 1", 5.1961524227, 3},
        {"table = cardioid\nperiod = 6", 14.22028306, 6},
        {"table = cardioid\nperiod = 4\np = 0.8889, -0.3143", 9.23760431, 4},
        {POOL "p = -0.6, -0.2\ntarget = 0.5, 0.1\nitinerary = 4, 1, 2", 2.7018512172, 0},
        {POOL "pocket = 0, 0.5\npocket_radius = 0.05\np = 0.8, 0.3\ntarget = 0, 0.5\nitinerary = 4",
         1.9197715604, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Measured found = facts_for("%s", cases[i].config);
        assert_near(found.length, cases[i].length, 1e-8);
        assert_int_equal(found.period, cases[i].period);
        assert_int_equal(found.true_bounces, found.bounces);
    }
    assert_int_equal(facts_for("table = ellipse(a=1.2, b=1)\nmagnetic = 0.3\nperiod = 20").period,
                     20);
    assert_int_equal(facts_for("table = cardioid\nperiod = 5").period, 5);
    assert_int_equal(facts_for("table = cardioid\nperiod = 7").period, 7);
}

static int disc_at(Vec2 point)
{
    return point.y > 2.6 ? 3 : point.x > 3 ? 2 : 1;
}

static void check_cycle(const Table *table, const int *sides, int count)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Shot shot = {.bounces = count};
    assert_int_equal(itinerary_find(pool, table, (Itinerary){sides, count}, &shot).result,
                     ITINERARY_FOUND);
    Orbit *orbit = orbit_plan(table, &shot, 1, false, &ONE_THREAD);
    OrbitReader reader = orbit_reader(orbit);
    for (Bounce hit; orbit_read(&reader, &hit, 1);)
        assert_int_equal(disc_at(vec2_add(table->origin, hit.point)), sides[reader.done % count]);
    assert_near(vec2_distance(reader.last.point, exprvec_value(shot.p)), 0, 1e-9);
    orbit_reader_close(&reader);
    orbit_free(orbit);
}

/* Up to the names of the discs, each begins with 1, 2. */
static void every_cycle_of_three_discs_is_found(void **state)
{
    Played played = play(DISCS("6") "bounces = 0\np = 3, 1\nv = 1, 0");
    int sides[MAX_SEARCHED_PERIOD] = {1, 2};
    for (int count = 2; count <= 10; count++) {
        for (unsigned turns = 0; turns < 1U << (count - 2); turns++) {
            for (int i = 2; i < count; i++)
                sides[i] = (sides[i - 1] + (int)(turns >> (i - 2) & 1)) % 3 + 1;
            if (sides[count - 1] != 1)
                check_cycle(played.table, sides, count);
        }
    }
    uint64_t seed = 1;
    for (int i = 2; i < MAX_SEARCHED_PERIOD; i++)
        sides[i] = (sides[i - 1] + (random_next(&seed) < 0.5)) % 3 + 1;
    sides[MAX_SEARCHED_PERIOD - 1] = sides[MAX_SEARCHED_PERIOD - 2] == 2 ? 3 : 2;
    check_cycle(played.table, sides, MAX_SEARCHED_PERIOD);
    played_free(&played);
}

static const char *random_polygon(uint64_t *seed, int count, Vec2 *vertices)
{
    const char *text = "table = polygon(vertices=";
    for (int i = 0; i < count; i++) {
        vertices[i] = vec2_scale(vec2_polar(2 * PI * (i + 0.4 * random_next(seed)) / count),
                                 0.5 + random_next(seed));
        text = text_of("%s%s(%.17g, %.17g)", text, i ? ", " : "", vertices[i].x, vertices[i].y);
    }
    return text_of("%s)\n", text);
}

static Vec2 mirror_image(const Vec2 *vertices, int count, int side, Vec2 point)
{
    Vec2 normal = vec2_left(vec2_unit(vec2_sub(vertices[side % count], vertices[side - 1])));
    return vec2_add(vertices[side - 1], reflect(vec2_sub(point, vertices[side - 1]), normal));
}

/* Whether a ball hits these sides first, by brute force. Sets *v to its direction after them. */
static bool runs(const Vec2 *vertices, int count, const int *sides, int hits, Vec2 *p, Vec2 *v)
{
    for (int k = 0; k < hits; k++) {
        double first = INFINITY;
        int side = 0;
        for (int i = 0; i < count; i++) {
            Vec2 along = vec2_sub(vertices[(i + 1) % count], vertices[i]);
            double t = vec2_cross(vec2_sub(vertices[i], *p), along) / vec2_cross(*v, along);
            double u = vec2_cross(vec2_sub(vertices[i], *p), *v) / vec2_cross(*v, along);
            side = t > 1e-9 && t < first && u >= 0 && u <= 1 ? i + 1 : side;
            first = side == i + 1 ? t : first;
        }
        if (side != sides[k])
            return false;
        *p = vec2_along(*p, *v, first);
        *v =
            reflect(*v, vec2_left(vec2_unit(vec2_sub(vertices[side % count], vertices[side - 1]))));
    }
    return true;
}

static Vec2 unfolded(const Vec2 *vertices, int count, const int *sides, int hits, Vec2 point)
{
    for (int k = hits; k-- > 0;)
        point = mirror_image(vertices, count, sides[k], point);
    return point;
}

/* Such a polygon is star-shaped about the origin, so nothing blocks a last chord to there. */
static bool has_shot(const Vec2 *vertices, int count, const int *sides, int hits, Vec2 p)
{
    Vec2 v = vec2_unit(vec2_sub(unfolded(vertices, count, sides, hits, vec2(0, 0)), p));
    return runs(vertices, count, sides, hits, &p, &v) && vec2_dot(p, v) < 0;
}

/* Tries many starts on the last side, each aimed at its own image; or, after an odd number of hits,
 * the one on the axis. */
static bool has_cycle(const Vec2 *vertices, int count, const int *sides, int hits)
{
    enum { STARTS = 4000 };
    Vec2 from = vertices[sides[hits - 1] - 1];
    Vec2 along = vec2_sub(vertices[sides[hits - 1] % count], from);
    Vec2 on_axis = vec2_mix(from, unfolded(vertices, count, sides, hits, from), 0.5);
    Vec2 axis = vec2_sub(unfolded(vertices, count, sides, hits, on_axis), on_axis);
    for (int i = 0; i < (hits % 2 ? 1 : STARTS); i++) {
        double share = hits % 2
                           ? vec2_cross(vec2_sub(on_axis, from), axis) / vec2_cross(along, axis)
                           : (i + 0.5) / STARTS;
        Vec2 start = vec2_along(from, along, share);
        Vec2 first = vec2_unit(vec2_sub(unfolded(vertices, count, sides, hits, start), start));
        Vec2 p = start;
        Vec2 v = first;
        if (share > 0 && share < 1 && vec2_cross(along, v) > 0 &&
            runs(vertices, count, sides, hits, &p, &v) &&
            vec2_distance(v, first) + vec2_distance(p, start) < 1e-8)
            return true;
    }
    return false;
}

static void polygons_agree_with_unfolding(void **state)
{
    int found[2][2] = {0};
    for (uint64_t seed = 1; seed <= 40; seed++) {
        uint64_t random = seed;
        Vec2 vertices[7];
        int count = 3 + (int)(seed % 5);
        Played played = play("%sp = 0.01, 0.02\nv = 1, 0\nbounces = 0",
                             random_polygon(&random, count, vertices));
        for (int trial = 0; trial < 60; trial++) {
            SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
            int sides[10];
            int hits = 2 + trial / 2 % 4;
            for (int k = 0; k < hits; k++)
                sides[k] = sides[k + hits] =
                    k ? (sides[k - 1] + (int)(random_next(&random) * (count - 1))) % count + 1
                      : 1 + trial % count;
            bool is_shot = trial % 2;
            hits *= !is_shot && trial % 3 == 0 ? 2 : 1;
            Shot shot = {.contact = NO_CONTACT};
            if (is_shot) {
                shot.p = played.orbit->shot->p;
                shot.target =
                    table_coordinates(pool, played.table, exprvec_number(pool, vec2(0, 0)));
            }
            bool exists = is_shot ? has_shot(vertices, count, sides, hits, vec2(0.01, 0.02))
                                  : has_cycle(vertices, count, sides, hits);
            assert_int_equal(
                itinerary_find(pool, played.table, (Itinerary){sides, hits}, &shot).result ==
                    ITINERARY_FOUND,
                exists);
            found[is_shot][exists]++;
        }
        played_free(&played);
    }
    assert_true(found[0][0] > 30 && found[0][1] > 30 && found[1][0] > 30 && found[1][1] > 30);
}

/* A path that a ball has really flown is the only one with its ends and its itinerary, if no side
 * focuses. */
static void a_flown_path_is_found_again_among_flat_and_convex_walls(void **state)
{
    for (int seed = 1; seed <= 24; seed++) {
        const char *table =
            seed % 2
                ? "table = sinai(side=2, r=0.5)\np = 0.7, 0.6\n"
                : "table = triangle(alpha=40deg, beta=75deg)\nobstacle = ellipse(a=0.1, b=0.05, "
                  "center=(0.7, 0.3))\nmirror = (0.4, 0.05), (0.5, 0.2)\np = 0.8, 0.1\n";
        write_file("f.ini", text_of("%sangle = %drad\ntime = %d\n", table, seed,
                                    seed % 2 ? 4 * seed : seed / 2));
        const char *keys = shell_output(
            "billiards info f.ini --json | sed -n 's/.*\"end\": \\[\\(.*\\)\\].*/target = \\1/p; "
            "s/.*\"itinerary\": \\[\\(.*\\)\\].*/itinerary = \\1/p'");
        Played played = play("%s%s", table, keys);
        assert_at(played.bounces.items->velocity, cos(seed), sin(seed), 1e-9);
        played_free(&played);
    }
}

static void a_failure_names_its_hit_and_its_cause(void **state)
{
    static const char *const cases[][2] = {
        {"table = triangle(alpha=38deg, beta=41deg)\nitinerary = 1, 2, 3",
         "at hit 2, the path misses side 2"},
        {"table = plane\nobstacle = circle\nobstacle = circle(center=(6, 0))\nobstacle = "
         "circle(r=0.5, center=(3, 0.2))\nitinerary = 1, 2",
         "at hit 2, the chord to side 2 is blocked by side 3"},
        {POOL "p = -0.6, -0.2\ntarget = 0.5, 0.1\nitinerary = 2, 3, 4",
         "at hit 1, the path misses side 2"},
        {POOL "pocket = 0, -0.5\np = -0.5, 0\ntarget = 0.5, 0\nitinerary = 4",
         "blocked by a pocket"},
        {POOL "itinerary = 1, 1", "which it has just left"},
        {POOL "itinerary = 1, 5", "no side 5, since the table has 4 sides; `label = side k"},
        {POOL "magnetic = 1\nitinerary = 1, 3", "has a field"},
        {"table = stadium(length=2, r=1)\nitinerary = 1, 2, 1, 3", "the search is finite"},
        {"table = stadium(length=2, r=1)\nitinerary = 3, 4\np = 0, 0.9",
         "note: no such closed orbit was found through `p`"},
        {POOL "p = 0, 0\ntarget = 0.5, 0\nbounces = any", "within a `time`"},
        {POOL "birkhoff = 0.1, 1", "between -1 and 1"},
        {"table = regular(sides=5)\nplot = unfolded\ncopies = all\np = 0, 0\nv = 1, 2",
         "do not tile"},
        {"table = circle\nperiod = 3\ndraw = strip", "has a strip"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(messages_for(cases[i][0]), cases[i][1]);
}

static void any_bounces_gives_all_shots_within_the_time(void **state)
{
    static const double squares[] = {1, 5, 5, 9, 9, 13, 13, 13, 13};
    Played played = play("table = polygon(vertices=(0, 0), (3, 0), (3, 2), (0, 2))\np = 1, "
                         "1\ntarget = 2, 1\ntime = 4\nbounces = any");
    assert_int_equal(played.ensemble->count, COUNT_OF(squares));
    for (size_t i = 0; i < COUNT_OF(squares); i++)
        assert_near(played.ensemble->orbits[i]->shot->target_length, sqrt(squares[i]), 1e-12);
    played_free(&played);
    assert_near(
        facts_for(
            POOL
            "pocket = 0, 0.5\npocket_radius = 0.05\np = 0.8, 0.3\ntarget = 0, 0.5\nbounces = 0")
            .length,
        sqrt(0.68) - 0.05, 1e-12);
}

static void birkhoff_starts_at_that_point_of_the_portrait(void **state)
{
    Played played = play("table = circle(r=2)\nbirkhoff = 0.25, 0.5");
    assert_at(played.bounces.items[0].point, 0, 2, 1e-8);
    assert_at(played.bounces.items[1].point, -sqrt(3), -1, 1e-8);
    played_free(&played);
}

static double strip_width(const char *config)
{
    Played played = play("%s", config);
    Interval offsets = {0, 0};
    assert_true(
        strip_around(played.table, played.bounces.items + 1, played.orbit->shot->period, &offsets));
    played_free(&played);
    return offsets.high - offsets.low;
}

static void a_strip_is_as_wide_as_its_corridor_allows(void **state)
{
    assert_near(strip_width("table = triangle(alpha=38deg, beta=45deg)\nitinerary = 1, 2, 1, 2, 3, "
                            "1, 3, 2, 1, 2, 1, 3, 1, 3"),
                0.2419218956, 1e-8);
    assert_near(strip_width("table = regular(sides=5)\nitinerary = 1, 2, 3, 5, 2, 4"), 0.1690450595,
                1e-8);
    assert_near(strip_width(POOL "obstacle = circle(r=0.1, center=(0.2, 0))\nitinerary = 2, 4"),
                1.1, 1e-4);
    assert_near(
        strip_width(POOL "obstacle = circle(r=0.1, center=(0.2, 0))\nitinerary = 2, 4\np = 0.9, 0"),
        0.7, 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_orbits_have_their_lengths),
        cmocka_unit_test(every_cycle_of_three_discs_is_found),
        cmocka_unit_test(polygons_agree_with_unfolding),
        cmocka_unit_test(a_flown_path_is_found_again_among_flat_and_convex_walls),
        cmocka_unit_test(a_failure_names_its_hit_and_its_cause),
        cmocka_unit_test(any_bounces_gives_all_shots_within_the_time),
        cmocka_unit_test(birkhoff_starts_at_that_point_of_the_portrait),
        cmocka_unit_test(a_strip_is_as_wide_as_its_corridor_allows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
