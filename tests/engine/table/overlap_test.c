/* Obstacles that touch, coincide with or barely overlap each other and the wall. RANDOM_TABLES=2000
 * makes this the long run, and FIRST_TABLE picks up at a table that failed. */
#include "support/support.h"

/* A disc, or a box, with its measures on a coarse grid so that walls often touch and coincide. */
typedef struct {
    bool round;
    Vec2 center, half;
} Blob;

static bool blob_holds(const Blob *blob, Vec2 p)
{
    Vec2 d = vec2_sub(p, blob->center);
    return blob->round ? vec2_length(d) < blob->half.x
                       : fabs(d.x) < blob->half.x && fabs(d.y) < blob->half.y;
}

/* The first is the table. */
typedef struct {
    Blob blobs[6];
    int count;
} Layout;

static bool is_floor(const Layout *layout, Vec2 p)
{
    for (int i = 0; i < layout->count; i++)
        if (blob_holds(&layout->blobs[i], p) != (i == 0))
            return false;
    return true;
}

/* Counts the points of a Fibonacci lattice. */
static double counted_area(const Layout *layout)
{
    enum { POINTS = 196418, STEP = 121393 };
    Vec2 half = layout->blobs[0].half;
    double inside = 0;
    for (int64_t i = 0; i < POINTS; i++)
        inside +=
            is_floor(layout, vec2(half.x * ((double)(2 * i + 1) / POINTS - 1),
                                  half.y * ((double)(2 * (i * STEP % POINTS) + 1) / POINTS - 1)));
    return 4 * half.x * half.y * inside / POINTS;
}

/* The point of a blob's wall at a share of the way round, and its outward normal. */
static Vec2 blob_point(const Blob *blob, double share, Vec2 *normal, double *speed)
{
    *normal = vec2_polar(2 * PI * (blob->round ? share : floor(4 * share) / 4));
    double across = fabs(normal->x) > 0.5 ? blob->half.x : blob->half.y;
    double along = blob->half.x + blob->half.y - across;
    *speed = blob->round ? 2 * PI * across : 8 * along;
    Vec2 middle = vec2_along(blob->center, *normal, across);
    return vec2_along(middle, vec2_left(*normal),
                      blob->round ? 0 : along * (2 * fmod(4 * share, 1) - 1));
}

/* Counts the points of each wall that have floor beside them, unless an earlier wall has too. */
static double counted_perimeter(const Layout *layout)
{
    enum { POINTS = 20000 };
    const double hair = 1e-12;
    double length = 0;
    for (int i = 0; i < layout->count; i++) {
        for (int k = 0; k < POINTS; k++) {
            Vec2 normal;
            double speed = 0;
            Vec2 p = blob_point(&layout->blobs[i], (k + 0.5) / POINTS, &normal, &speed);
            Vec2 floorwards = vec2_scale(normal, i ? hair : -hair);
            Layout earlier = *layout;
            earlier.count = i;
            if (is_floor(layout, vec2_add(p, floorwards)) &&
                is_floor(&earlier, vec2_sub(p, floorwards)))
                length += speed / POINTS;
        }
    }
    return length;
}

static double on_grid(uint64_t *seed, int least, int most)
{
    return (least + floor(random_next(seed) * (most - least + 1))) / 2;
}

static const char *typed(const Blob *blob, double turn, bool by_formula)
{
    Vec2 half = blob->half;
    const char *place =
        text_of("center=%g*ex + %g*ey, rotate=%grad", blob->center.x, blob->center.y, turn);
    if (blob->round)
        return by_formula ? text_of("polar(r=%.6f, %s)", half.x, place)
                          : text_of("circle(r=%.6f, %s)", half.x, place);
    return by_formula
               ? text_of("implicit(H=max(abs(x) - %g, abs(y) - %g), %s)", half.x, half.y, place)
               : text_of("rectangle(length=%g, breadth=%g, %s)", 2 * half.x, 2 * half.y, place);
}

static Layout random_layout(uint64_t *seed)
{
    Layout layout = {{{random_next(seed) < 0.4, {0, 0}, {3, 3}}}, 2 + (int)(4 * random_next(seed))};
    for (Blob *blob = layout.blobs + 1; blob < layout.blobs + layout.count; blob++) {
        blob->round = random_next(seed) < 0.5;
        blob->center.x = on_grid(seed, -4, 4);
        blob->center.y = on_grid(seed, -2, 4);
        blob->half.x = on_grid(seed, 1, 3) + (blob->round && random_next(seed) < 0.2 ? 1e-4 : 0);
        blob->half.y = blob->round ? blob->half.x : on_grid(seed, 1, 3);
        if (blob > layout.blobs + 1 && random_next(seed) < 0.1)
            *blob = blob[-1];
    }
    return layout;
}

static void
random_tables_with_touching_obstacles_have_the_measures_that_counting_gives(void **state)
{
    long first = number_from_environment("FIRST_TABLE", 0);
    for (long i = first; i < first + number_from_environment("RANDOM_TABLES", 40); i++) {
        uint64_t seed = (uint64_t)i * 7919;
        random_next(&seed);
        Layout layout = random_layout(&seed);
        double turn = i % 2 ? round(600 * random_next(&seed)) / 100 : 0;
        const char *config =
            text_of("# table %ld\nlet ex = (cos(%g), sin(%g))\nlet ey = (-sin(%g), cos(%g))\n"
                    "p = 0.01*ex - 2.8*ey\nv = 1, sqrt(3.1)\nbounces = 30\n",
                    i, turn, turn, turn, turn);
        for (int k = 0; k < layout.count; k++)
            config = text_of("%s%s = %s\n", config, k ? "obstacle" : "table",
                             typed(&layout.blobs[k], turn, random_next(&seed) < 0.15));
        Played played = play("%s", config);
        assert_near(played.table->area, counted_area(&layout), 0.01);
        assert_near(played.table->perimeter, counted_perimeter(&layout), 0.004);
        for (size_t k = 1; k < played.bounces.count; k++) {
            const Bounce *bounce = &played.bounces.items[k];
            Vec2 middle = vec2_mix(bounce[-1].point, bounce->point, 0.5);
            assert_near(is_floor(&layout, vec2_rotate(middle, vec2_polar(-turn))), true, 0);
        }
        played_free(&played);
    }
}

static void walls_that_touch_or_coincide_have_the_measures_of_geometry(void **state)
{
    /* A disc of radius r crosses each side of the square over the angle 2 acos(1 / r). */
    const double r = 1.0001;
    const double half_angle = acos(1 / r);
    const double half_chord = sqrt(r * r - 1);
    const struct {
        const char *config;
        double area, perimeter;
    } cases[] = {
        {"rectangle(length=2, breadth=2)\nobstacle = circle(r=1.0001)\np = 0.9, 0.9",
         4 - PI * r * r + 4 * (r * r * half_angle - half_chord),
         8 - 8 * half_chord + r * (2 * PI - 8 * half_angle)},
        {"regular(sides=6, r=2/sqrt(3))\nobstacle = circle(r=1)\np = 1.08, 0.01", 2 * sqrt(3) - PI,
         4 * sqrt(3) + 2 * PI},
        {"circle(r=3)\nobstacle = rectangle(length=2, breadth=1, center=(0.5, 0))\n"
         "obstacle = rectangle(length=1, breadth=2, center=(0, 0.5))\np = 2, 0.2",
         9 * PI - 3, 6 * PI + 8},
        {"stadium(length=2, r=1)\nobstacle = rectangle(length=1, breadth=1, center=(0, 1.5))\n"
         "p = 0.1, 0.2",
         4 + PI, 4 + 2 * PI},
        {"circle(r=3)\nobstacle = circle(r=1)\nobstacle = circle(r=1)\np = 2, 0.2", 8 * PI, 8 * PI},
        {"rectangle(length=4, breadth=4)\nobstacle = implicit(H=abs(hypot(x, y) - 1) - 0.25)\np = "
         "0.1, 0.2",
         16 - PI, 16 + 4 * PI},
        /* The ellipse's perimeter is 8 E(3/4), and the disc has its curvature at the tip. */
        {"ellipse(a=2, b=1)\nobstacle = circle(r=0.5, center=(1.5, 0))\np = -1, 0.1", 1.75 * PI,
         9.688448220547675 + PI},
        {"implicit(H=(x^2 + y^2)^2 + 18*(x^2 + y^2) - 27 - 8*(x^3 - 3*x*y^2))\np = 0.1, 0.2",
         2 * PI, 16}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played = play("table = %s\nv = 1, 2", cases[i].config);
        assert_near(played.table->area, cases[i].area, 1e-10);
        assert_near(played.table->perimeter, cases[i].perimeter, 1e-8);
        played_free(&played);
    }
}

static void a_wall_that_touches_flatly_is_whole(void **state)
{
    const char *shape = "superellipse(a=1, b=1, exponent=8)";
    Played alone = play("table = %s\nn = 0\np = 0, 0\nv = 1, 2", shape);
    Played played = play(
        "table = rectangle(length=2, breadth=2)\nobstacle = %s\np = 0.99, 0.99\nv = 1, 2", shape);
    assert_near(played.table->area, 4 - 4 * pow(tgamma(1.125), 2) / tgamma(1.25), 1e-10);
    assert_near(played.table->perimeter, 8 + alone.table->perimeter, 1e-9);
    played_free(&alone);
    played_free(&played);
}

/* Two boxes side by side make one face, which has no corner where they meet. */
static void a_ball_reflects_where_two_obstacles_join(void **state)
{
    const char *precisions[] = {"auto", "double"};
    for (size_t i = 0; i < COUNT_OF(precisions); i++) {
        Played played = play("table = circle(r=3)\np = -1, 2\nv = 1, -1\nn = 1\nprecision = %s\n"
                             "obstacle = rectangle(length=1, breadth=2, center=(-0.5, 0))\n"
                             "obstacle = rectangle(length=1, breadth=2, center=(0.5, 0))",
                             precisions[i]);
        assert_at(LAST(played.bounces).velocity, sqrt(0.5), sqrt(0.5), 1e-14);
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wall_that_touches_flatly_is_whole),
        cmocka_unit_test(walls_that_touch_or_coincide_have_the_measures_of_geometry),
        cmocka_unit_test(a_ball_reflects_where_two_obstacles_join),
        cmocka_unit_test(
            random_tables_with_touching_obstacles_have_the_measures_that_counting_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
