/* The fast paths for walls that are formulas, held to the general search. The rays are seeded. */
#include "../../../src/engine/wall/level_wall.h"
#include "support/support.h"

/* In table sizes. */
static const double TOLERANCE = 1e-14;

typedef struct {
    const char *config;
    double least_share; /* of a ball's hits that the fast path must take */
} Case;

static const Case CASES[] = {
    {"table = polar(r=1 + 0.4*cos(theta))", 0.9},
    {"table = polar(r=1 + 0.3*cos(5*theta), center=(0.2, 0), rotate=20deg)", 0.9},
    {"table = polar(r=1 + 0.02*cos(24*theta))", 0.9},
    {"table = polar(r=1 + theta*(2pi - theta)/20)", 0.9},
    {"table = polar(r=1 + 0.01*abs(sin(3*theta)))", 0.9},
    {"table = polar(r=(abs(cos(1.5*theta))^1.7 + abs(sin(1.5*theta))^1.7)^(-1/0.3))", 0.9},
    {"table = cardioid", 0.9},
    {"table = superellipse(a=1.5, b=1, exponent=2.5)", 0.9},
    {"table = superellipse(a=1.5, b=1, exponent=40)", 0.9},
    {"table = superellipse(a=2, b=1, exponent=1)", 0.9},
    {"table = superellipse(a=2, b=2, exponent=2/3)", 0.5},
    {"table = implicit(H=(x^2 + y^2 - 1)^3 - x^2*y^3)", 0.9},
    {"table = implicit(H=(x^2 + y^2)^2 - 2*(x^2 - y^2) - 0.01)", 0.9},
    {"table = implicit(H=min(x^2 + y^2 - 1, (x - 1.5)^2 + y^2 - 1))", 0.9},
    {"table = implicit(H=max(x^2 + y^2 - 4, 0.1 - (x + 1)^2 - y^2))", 0.9},
    {"table = implicit(H=1e200*(cosh(x) + exp(y) - y - 3))", 0.9},
    {"table = circle(r=2)\nobstacle = superellipse(a=0.5, b=0.3, exponent=3, center=(-1, 0))", 0.9},
    {"table = circle(r=2)\nmirror = polar(r=0.5 + 0.1*cos(3*theta), center=(-1, 0))", 0.5},
    {"table = curve(x=1.5*cos(t), y=sin(t)*(1 + 0.2*cos(t)))", 0.9},
    {"table = curve(x=(1 + 0.3*cos(5t))*cos(t), y=-(1 + 0.3*cos(5t))*sin(t))", 0.9},
    {"table = curve(x=2*cos(t)^3, y=2*sin(t)^3)", 0.5},
    {"table = curve(x=cos(t), y=sin(t) + 0.1*abs(cos(t)))", 0.9},
    {"table = curve(x=cos(t), y=max(sin(t), -0.5))", 0.9},
    {"table = square(side=4)\nobstacle = curve(x=t^2 - 1.5, y=t^3 - t, from=-1, to=1)", 0.9},
    {"table = square(side=4)\nobstacle = curve(x=2 + cos(t), y=sin(t)/2)", 0.9},
    {"table = curve(x=2*cos(t), y=sin(t))\nobstacle = circle(r=0.5, center=(-1, 0.8))\n"
     "obstacle = polar(r=0.2 + 0.05*cos(3*theta), center=(1, 0))",
     0.9}};

/* The same walls without their fast paths. */
static Walls plain_walls(const Walls *walls)
{
    Walls plain = *walls;
    plain.curves = NULL;
    plain.all.items = keep(walls->all.count, sizeof(Wall));
    for (size_t i = 0; i < walls->all.count; i++) {
        Wall *wall = &plain.all.items[i];
        *wall = walls->all.items[i];
        if (!wall->level)
            continue;
        wall->level = keep(1, sizeof(LevelWall));
        *wall->level = *walls->all.items[i].level;
        wall->level->strips = (Strips){0};
    }
    return plain;
}

static bool is_ordinary(const Walls *walls, Vec2 p, Vec2 v)
{
    Hit hit;
    const Wall *level = walls->searched.count ? &walls->all.items[walls->searched.items[0]] : NULL;
    return walls->curves ? curves_ordinary_hit(walls, p, v, INFINITY, &hit) != CROSSING_DOUBTFUL
                         : level && level_ordinary_hit(level->level, p, v, INFINITY, &hit) !=
                                        CROSSING_DOUBTFUL;
}

/* Where the gradient of H is all but 0, it turns across the wall too. */
static double normal_spread(const Wall *wall, Vec2 point, double distance)
{
    if (!wall->level)
        return 0;
    Interval h[WITH_GRADIENT];
    level_enclose(&wall->level->level, box_pad((Box){point, point}, distance), false, h);
    double spread = h[LEVEL_HX].high - h[LEVEL_HX].low + h[LEVEL_HY].high - h[LEVEL_HY].low;
    return greater(spread / (interval_magnitude(h[LEVEL_HX]) + interval_magnitude(h[LEVEL_HY])), 0);
}

static Hit same_hit(const Walls *walls, const Walls *plain, Vec2 p, Vec2 v, Contact from, double to)
{
    Hit fast;
    Hit slow;
    assert_int_equal(walls_hit(walls, p, v, from, to, &fast),
                     walls_hit(plain, p, v, from, to, &slow));
    assert_int_equal(fast.order, slow.order);
    assert_memory_equal(&fast.contact, &slow.contact, sizeof(Contact));
    if (slow.order != ORDER_SMOOTH) {
        assert_at(fast.point, slow.point.x, slow.point.y, 0);
        return fast;
    }
    /* Rounding moves a hit more where the ray skims, and turns the normal more where it bends. */
    const Wall *wall = &walls->all.items[slow.contact.walls[0]];
    double rounding = greater(wall->kind->depth(wall, slow.point).rounding / walls->size, 0);
    double shift = (TOLERANCE + rounding) / fabs(vec2_dot(v, slow.normal));
    double bend = 1 + fabs(slow.curvature) * walls->size;
    assert_near(fast.t, slow.t, shift * walls->size);
    assert_at(fast.point, slow.point.x, slow.point.y, shift * walls->size);
    assert_at(fast.normal, slow.normal.x, slow.normal.y,
              shift * bend + normal_spread(wall, slow.point, shift * walls->size));
    assert_near(fast.curvature * walls->size, slow.curvature * walls->size, 1e-6 * bend);
    return fast;
}

/* Returns the share of the flights that the fast path took. */
static double follow_ball(const Played *played, const Walls *plain, uint64_t *seed)
{
    const Walls *walls = &played->table->walls;
    long count = number_from_environment("ORDINARY_RAYS", 300);
    Hit hit = {.order = ORDER_STOP};
    long taken = 0;
    for (long i = 0; i < count; i++) {
        Vec2 v = vec2_polar(2 * PI * random_next(seed));
        if (hit.order != ORDER_SMOOTH)
            hit = (Hit){.point = played->bounces.items->point, .contact = NO_CONTACT};
        v = vec2_dot(v, hit.normal) > 0 ? vec2_scale(v, -1) : v;
        taken += is_ordinary(walls, hit.point, v);
        same_hit(walls, plain, hit.point, v, hit.contact, walls->size * random_next(seed));
        hit = same_hit(walls, plain, hit.point, v, hit.contact, INFINITY);
    }
    return (double)taken / (double)count;
}

/* Past the ends of pieces, and along the wall there, at every distance down to rounding. */
static void aim_at_outline(const Played *played, const Walls *plain, uint64_t *seed)
{
    enum { DIGITS = 14 };
    const Table *table = played->table;
    long count = number_from_environment("ORDINARY_RAYS", 300) / 3;
    for (long i = 0; i < count; i++) {
        const Loop *loop = &table->loops.items[(size_t)i % table->loops.count];
        size_t index = (size_t)(random_next(seed) * (double)loop->pieces.count);
        while (i % 5 == 0 && index > 0 && !loop->pieces.items[index].joint)
            index--;
        const Cubic *edge = &loop->pieces.items[index].curve;
        double miss = table->size * pow(10, -2 - (DIGITS - 2) * random_next(seed));
        Vec2 target = vec2_along(edge->p[0], vec2_polar(2 * PI * random_next(seed)), miss);
        Vec2 p = played->bounces.items->point;
        if (i % 3 == 0)
            p = vec2_along(target, vec2_unit(cubic_velocity(edge, 0)), -table->size / 20);
        if (table_contains(table, p))
            same_hit(&table->walls, plain, p, vec2_unit(vec2_sub(target, p)), NO_CONTACT, INFINITY);
    }
}

static void check_table(const char *config, double least_share, uint64_t *seed)
{
    Played played = play("%s\nv = 1, 0\nbounces = 1\nprecision = double", config);
    Walls plain = plain_walls(&played.table->walls);
    double share = follow_ball(&played, &plain, seed);
    if (share < least_share)
        fail_msg("%s: the fast path took only %g of the hits", config, share);
    aim_at_outline(&played, &plain, seed);
    played_free(&played);
}

static void ordinary_hits_are_fast_and_all_are_those_of_the_general_search(void **state)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        check_table(text_of("%s\np = 0.1, 0.05", CASES[i].config), CASES[i].least_share, &seed);
}

static void they_agree_on_every_kind_of_table_at_any_scale(void **state)
{
    const char *scales[] = {"1e-20", "1", "1e20"};
    uint64_t seed = 2;
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        const char *scale = *sample->parameters ? scales[(sample - SAMPLES) % 3] : "1";
        check_table(sample_config_scaled(sample, scale), 0, &seed);
    }
}

static void they_agree_on_random_wavy_walls(void **state)
{
    uint64_t seed = 3;
    for (long left = number_from_environment("RANDOM_TABLES", 6); left > 0; left--) {
        const char *radius = "1";
        const char *angle = left % 2 ? "theta" : "t";
        for (int i = 0; i < 3; i++) {
            double height = 0.25 * random_next(&seed);
            int waves = 1 + (int)(7 * random_next(&seed));
            radius = text_of("%s + %.3f*cos(%d*%s + %.3f)", radius, height, waves, angle,
                             2 * PI * random_next(&seed));
        }
        const char *shape = left % 2
                                ? text_of("polar(r=%s)", radius)
                                : text_of("curve(x=(%s)*cos(t), y=(%s)*sin(t))", radius, radius);
        check_table(text_of("table = %s\np = 0.1, 0.05", shape), 0.9, &seed);
    }
}

static void a_flight_in_doubles_is_budgeted_as_ordinary(void **state)
{
    const char *shapes[] = {"polar(r=1 + 0.3*cos(5*theta))", "curve(x=2*cos(t), y=sin(t))"};
    for (size_t i = 0; i < 2 * COUNT_OF(shapes); i++) {
        Played played = play("table = %s\np = 0, 0\nv = 1, 1\nbounces = 1\n%s", shapes[i / 2],
                             i % 2 ? "magnetic = 0.5" : "");
        assert_true(table_cost(played.table) < played.table->full_cost / 2);
        played_free(&played);
    }
}

static void curved_hits_are_those_of_the_general_search(void **state)
{
    const char *tables[] = {
        "polar(r=1 + 0.3*cos(5*theta))",
        "superellipse(a=1, b=1, exponent=4)",
        "superellipse(a=1.5, b=1.5, exponent=0.8)",
        "curve(x=2*cos(t), y=sin(t) + 0.2*cos(3t))",
        "implicit(H=(x^2 + y^2 - 1)^3 - x^2*y^3)",
        "square(side=3)\nobstacle = superellipse(a=0.5, b=0.3, exponent=3, center=(-0.6, 1.3))",
        "polar(r=1 + 0.1*cos(3*theta))\nobstacle = circle(r=0.3, center=(-0.8, 0))",
        "square(side=2)\nwrap = yes\nobstacle = polar(r=0.2 + 0.05*cos(3*theta))",
        "circle(r=2)\nmirror = superellipse(a=0.5, b=0.3, exponent=4, center=(-1, 0))"};
    const char *fields[] = {"magnetic = 0.01", "magnetic = -0.7", "magnetic = 2.5",
                            "gravity = 0, -1", "gravity = 0.01, 0.02"};
    for (size_t i = 0; i < COUNT_OF(tables) * COUNT_OF(fields); i++) {
        Played played =
            play("table = %s\n%s\np = 0.3, 0.1\nv = 1, 0.7\nbounces = 1500\nprecision = double",
                 tables[i / COUNT_OF(fields)], fields[i % COUNT_OF(fields)]);
        Table general = *played.table;
        if (!general.walls.paths)
            fail_msg("%s has no fast path", tables[i / COUNT_OF(fields)]);
        general.walls.paths = NULL;
        for (size_t k = 1; k < played.bounces.count; k++) {
            const Bounce *fast = &played.bounces.items[k];
            Bounce slow;
            ball_run_plainly(&general, fast[-1], &slow, 1);
            assert_ptr_equal(slow.stop, fast->stop);
            assert_near(vec2_distance(slow.point, fast->point), 0, 1e-9);
            assert_near(vec2_distance(slow.velocity, fast->velocity), 0, 1e-7);
        }
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_hits_are_fast_and_all_are_those_of_the_general_search),
        cmocka_unit_test(they_agree_on_every_kind_of_table_at_any_scale),
        cmocka_unit_test(they_agree_on_random_wavy_walls),
        cmocka_unit_test(a_flight_in_doubles_is_budgeted_as_ordinary),
        cmocka_unit_test(curved_hits_are_those_of_the_general_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
