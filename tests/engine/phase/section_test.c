/* The points of a portrait in other coordinates, and on a cut. */
#include "support/support.h"

typedef struct {
    const Plot *plot;
    ARRAY(Vec2) points;
} Found;

static void keep_crossing(void *context, const State *crossing)
{
    Found *found = context;
    PUSH(found->points, plot_place(found->plot, crossing));
}

static Found points_of(const char *config)
{
    Played played = play("plot = phase\n%s", config);
    Found found = {.plot = played.config->figures.items->plots[0]};
    State state = {played.table, played.orbit->shot, played.bounces.items[0], {0}};
    for (size_t i = 1; i < played.bounces.count; i++) {
        const Bounce *bounce = &played.bounces.items[i];
        if (found.plot->cut.tape_count)
            cut_flight(&found.plot->cut, &state, bounce, keep_crossing, &found);
        state.at = *bounce;
        state.clock = clock_after(state.clock, bounce);
        if (!found.plot->cut.tape_count)
            keep_crossing(&found, &state);
    }
    played_free(&played);
    return found;
}

static void check_points(const char *config, const Vec2 *expected, size_t count)
{
    Found found = points_of(config);
    assert_int_equal(found.points.count, count);
    for (size_t i = 0; i < found.points.count && i < count; i++)
        assert_at(found.points.items[i], expected[i].x, expected[i].y, 1e-9);
    free(found.points.items);
}

#define CHECK(config, ...)                                                                         \
    check_points(config, (const Vec2[]){__VA_ARGS__}, COUNT_OF(((const Vec2[]){__VA_ARGS__})))

/* The inscribed square of a circle of radius 2 about (5, 1). */
#define SQUARE "table = circle(r=2, center=(5, 1))\np = 7, 1\nangle = 135deg\nbounces = 3\n"

static void each_variable_has_its_meaning(void **state)
{
    const double side = 2 * M_SQRT2;
    CHECK(SQUARE "coordinates = phi, theta", {PI / 2, PI / 4}, {PI, PI / 4}, {3 * PI / 2, PI / 4});
    CHECK(SQUARE "coordinates = x, y", {5, 3}, {3, 1}, {5, -1});
    CHECK(SQUARE "coordinates = t, bounce", {side, 1}, {2 * side, 2}, {3 * side, 3});
    CHECK(SQUARE "coordinates = sqrt(2)*vx, sqrt(2)*vy", {-1, -1}, {1, -1}, {1, 1});
    CHECK(SQUARE "let u = 4*s\ncoordinates = u, 2*sin_theta^2", {1, 1}, {2, 1}, {3, 1});
    CHECK(SQUARE "coordinates = bounce, 10^bounce\nyscale = log", {1, 1}, {2, 2}, {3, 3});
}

static void a_cut_has_every_crossing_and_no_other(void **state)
{
    const double v = M_SQRT1_2;
    CHECK(SQUARE "cut = y = 2", {6, -v}, {4, -v});
    CHECK(SQUARE "cut = y = 2, vy < 0", {4, -v});
    CHECK(SQUARE "cut = x = 4", {2, -v}, {0, -v});
    /* The corners of the orbit lie on this cut, and are hits. */
    Found along = points_of(SQUARE "cut = (x - 5)^2 + (y - 1)^2 = 4");
    assert_int_equal(along.points.count, 0);
    /* A chord at a distance d meets a circle of radius r twice, at the sine d / r. */
    Found twice = points_of(SQUARE "cut = (x - 5)^2 + (y - 1)^2 = 1.42^2");
    assert_int_equal(twice.points.count, 6);
    EACH (const Vec2, point, twice.points)
        assert_near(point->y, M_SQRT2 / 1.42, 1e-9);
    free(twice.points.items);
    /* The sign changes at a pole too. */
    CHECK(SQUARE "cut = 1/(y - 2.5) = -2\ncoordinates = x, y", {6, 2}, {4, 2});
    CHECK(SQUARE "cut = t = 3*sqrt(2)", {4, 2});
}

static void a_cut_follows_curved_flights(void **state)
{
    /* Thrown up at speed 1 from the floor, it is at the height 3/8 after 1/2 and after 3/2. */
#define THROWN "table = square(side=10)\ngravity = 0, -1\np = 0, -5\nv = 1, 1\nbounces = 1\n"
    CHECK(THROWN "cut = y = -5 + 3/8\ncoordinates = t, vy", {0.5, 0.5}, {1.5, -0.5});
    CHECK(THROWN "cut = vy = 0", {1, -4.5});
    /* Half a circle of radius 1 about (-1, -5). */
    CHECK("table = square(side=10)\nmagnetic = 1\np = 0, -5\nv = 0, 1\nbounces = 1\n"
          "cut = y = -4.4\ncoordinates = x, vy",
          {-0.2, 0.8}, {-1.8, -0.8});
}

static void a_door_may_end_where_an_obstacle_meets_the_wall(void **state)
{
    Played played = play("table = square(side=2)\nobstacle = circle(r=0.9, center=(-1, -1))\n"
                         "obstacle = circle(r=0.9, center=(1, -1))\ndoor = (-0.1, -1), (0.1, -1)\n"
                         "p = 0.05, 0\nv = 0, -1");
    assert_string_equal(LAST(played.bounces).stop->word, "escaped");
    assert_at(LAST(played.bounces).point, 0.05, -1, 1e-12);
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_variable_has_its_meaning),
        cmocka_unit_test(a_cut_has_every_crossing_and_no_other),
        cmocka_unit_test(a_cut_follows_curved_flights),
        cmocka_unit_test(a_door_may_end_where_an_obstacle_meets_the_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
