/* What must hold for every flight on every table. The shots are seeded. */
#include "support/support.h"

enum { BOUNCES = 16 };

typedef struct {
    const char *key, *reversed;
} Dynamics;

/* A wide circle, one that skips, and a slanting pull that no wall lies along. */
static const Dynamics FLIGHTS[] = {{"magnetic = 0.7", "magnetic = -0.7"},
                                   {"magnetic = -1.2", "magnetic = 1.2"},
                                   {"gravity = 0.1, -0.8", "gravity = 0.1, -0.8"}};

/* Every flight and table in turn. */
#define EACH_PAIR(flight, sample)                                                                  \
    for (const Dynamics *(flight) = FLIGHTS; (flight) < FLIGHTS + COUNT_OF(FLIGHTS); (flight)++)   \
        for (const Sample *(sample) = SAMPLES; (sample)->shape; (sample)++)

/* A circle from the middle of a table may miss every wall, so directions are tried until one hits.
 */
static Played random_shot(const Sample *sample, const char *key, uint64_t *seed, const char *more)
{
    enum { MOST_TRIES = 20 };
    for (int tries = 0;; tries++) {
        Played played = play("%s%s\nangle = %.6frad\nbounces = %d\n%s", sample_config(sample), key,
                             2 * PI * random_next(seed), BOUNCES, more);
        if (played.bounces.count > 2 || tries == MOST_TRIES)
            return played;
        assert_string_equal(LAST(played.bounces).stop->word, "free");
        played_free(&played);
    }
}

/* From the textbook, and not from the program's own form of the curve. */
static Vec2 point_after(const Table *table, const Bounce *from, double t, Vec2 *velocity)
{
    Vec2 v = vec2_scale(from->velocity, from->speed);
    if (table->flight->changes_speed) {
        *velocity = vec2_along(v, table->field, t);
        return vec2_along(vec2_along(from->point, v, t), table->field, t * t / 2);
    }
    double w = table->field.x;
    *velocity = vec2_rotate(v, vec2_polar(w * t));
    return vec2_along(from->point, vec2_left(vec2_sub(v, *velocity)), 1 / w);
}

static void check_flight(const Table *table, const Bounce *from, const Bounce *to)
{
    enum { STEPS = 64 };
    Vec2 tangent;
    Vec2 v;
    BoundaryPoint spot =
        table_point_at(table, table_arc_length(table, to->contact.walls[0], to->point, &tangent));
    assert_at(spot.point, to->point.x, to->point.y, 1e-8 * table->size);
    assert_at(point_after(table, from, to->time, &v), to->point.x, to->point.y,
              1e-11 * table->size);
    Vec2 leaving = vec2_scale(to->velocity, to->speed);
    assert_near(vec2_dot(v, tangent), vec2_dot(leaving, tangent), 1e-4);
    assert_near(vec2_cross(v, tangent), -vec2_cross(leaving, tangent), 1e-4);
    double length = 0;
    for (int i = 0; i < STEPS; i++) {
        Vec2 point = point_after(table, from, to->time * (i + 0.5) / STEPS, &v);
        length += vec2_length(v) * to->time / STEPS;
        if (to->length > 1e-2 * table->size)
            assert_near(table_contains(table, point), 1, 0);
    }
    assert_near(to->length, length, 1e-3 * length);
}

static double energy_of(const Table *table, const Bounce *bounce)
{
    double height = table->flight->changes_speed ? -vec2_dot(table->field, bounce->point) : 0;
    return pow(bounce->speed * vec2_length(bounce->velocity), 2) / 2 + height;
}

static void hits_lie_on_the_wall_no_flight_crosses_it_and_energy_is_kept(void **state)
{
    uint64_t seed = 1;
    EACH_PAIR (flight, sample) {
        for (int exact = 0; exact < 2; exact++) {
            Played played = random_shot(sample, flight->key, &seed,
                                        exact ? "precision = 192 bits" : "precision = double");
            assert_near((double)played.bounces.count, BOUNCES + 1, 0);
            for (const Bounce *to = played.bounces.items + 1; to <= &LAST(played.bounces); to++) {
                check_flight(played.table, to - 1, to);
                assert_near(energy_of(played.table, to), energy_of(played.table, to - 1), 1e-13);
            }
            played_free(&played);
        }
    }
}

static void a_reversed_ball_retraces_its_path_in_the_reversed_field(void **state)
{
    enum { BITS = 320 };
    uint64_t seed = 2;
    EACH_PAIR (flight, sample) {
        Played played = random_shot(sample, flight->key, &seed, "");
        Played other = play("%s%s\nv = 1, 0\nn = 0", sample_config(sample), flight->reversed);
        ExactBall *there = exact_ball_new(played.table, BITS);
        exact_ball_launch(there, played.orbit->shot);
        for (int i = 1; i < BOUNCES; i++)
            exact_ball_step(there);
        ExactTrajectory path = {mpvec_new(BITS), mpvec_new(BITS), mpvec_new(BITS), {{0}}};
        MpVec field = mpvec_new(BITS);
        MpVec p = mpvec_of(vec2(0, 0), BITS);
        MpVec v = mpvec_new(BITS);
        MPFR_DECL_INIT(u, DOUBLE_BITS);
        mpfr_init2(path.c, BITS);
        mpvec_evaluate(&field, played.table->spec.field);
        mpvec_set(&path.p, exact_ball_position(there));
        mpvec_along(&path.v, &p, exact_ball_velocity(there), exact_ball_speed(there));
        played.table->flight->methods->bend_exact(&field, &path);
        mpfr_set_d(u, LAST(played.bounces).time / 4, MPFR_RNDN);
        exact_trajectory_at(&path, u, &p, &v);
        mpfr_neg(v.x, v.x, MPFR_RNDN);
        mpfr_neg(v.y, v.y, MPFR_RNDN);
        ExactBall *back = exact_ball_new(other.table, BITS);
        exact_ball_place(back, &p, &v);
        for (int i = BOUNCES - 1; i > 0; i--) {
            Vec2 expected = played.bounces.items[i].point;
            assert_at(exact_ball_step(back).point, expected.x, expected.y, 1e-9);
        }
        mpvec_clear(&path.p, &path.v, &path.a, &field, &p, &v);
        mpfr_clear(path.c);
        exact_ball_free(there);
        exact_ball_free(back);
        played_free(&played);
        played_free(&other);
    }
}

/* A neighbour with the same energy. */
static Bounce after_two(const Table *table, Bounce start, Vec2 offset, Bounce path[2])
{
    Vec2 aside = vec2_scale(vec2_left(start.velocity), offset.x);
    start.point = vec2_add(start.point, aside);
    start.velocity = vec2_rotate(start.velocity, vec2_polar(offset.y));
    if (table->flight->changes_speed)
        start.speed = sqrt(start.speed * start.speed + 2 * vec2_dot(table->field, aside));
    assert_near((double)ball_run(table, start, path, 2), 2, 0);
    return path[1];
}

/* How far to the left of a bounce its neighbour passes, and at what angle, once it is level. */
static Vec2 offset_from(const Table *table, const Bounce *middle, Bounce neighbour)
{
    double behind = vec2_dot(middle->velocity, vec2_sub(bounce_position(table, middle),
                                                        bounce_position(table, &neighbour)));
    neighbour = flight_after(table, &neighbour, behind / neighbour.speed);
    return vec2(vec2_cross(middle->velocity, vec2_sub(bounce_position(table, &neighbour),
                                                      bounce_position(table, middle))),
                vec2_cross(middle->velocity, neighbour.velocity));
}

static void check_tangent_map(const Played *played)
{
    const double h = 1e-7;
    const Table *table = played->table;
    for (int k = 0; k < 2; k++) {
        Vec2 offset = vec2(k == 0, k == 1);
        Bounce path[2];
        Bounce left = after_two(table, played->bounces.items[0], vec2_scale(offset, h), path);
        Bounce right = after_two(table, played->bounces.items[0], vec2_scale(offset, -h), path);
        Bounce middle = after_two(table, played->bounces.items[0], vec2(0, 0), path);
        offset.x /= table->size;
        offset = jacobian_apply(&path[1].jacobian, jacobian_apply(&path[0].jacobian, offset));
        offset.x *= table->size;
        Vec2 seen = vec2_sub(offset_from(table, &middle, left), offset_from(table, &middle, right));
        assert_at(offset, seen.x / (2 * h), seen.y / (2 * h), 1e-5 * (1 + vec2_length(offset)));
    }
}

static void the_tangent_map_agrees_with_a_neighbouring_orbit(void **state)
{
    uint64_t seed = 3;
    EACH_PAIR (flight, sample) {
        Played played = random_shot(sample, flight->key, &seed, "precision = double");
        check_tangent_map(&played);
        played_free(&played);
    }
}

static const char *const FURNISHED[] = {
    "table = ellipse(a=2, b=1.2)\nlaw = 0.8*theta + 0.1*sin(3*theta) + 0.05",
    "table = circle(r=1.3)\nobstacle = circle(r=0.3, center=(0.6, 0.4), law=theta/2 + random/4)",
    "table = circle(r=1.2)\nmirror = (-0.5, -0.6), via (0.5, -0.1), (0.4, 0.7), (-0.3, 0.8)",
    "table = square(side=2.4)\nmirror = curve(x=t, y=0.3*sin(5t) + 0.5, from=-0.9, to=0.9)",
    "table = square(side=2.4)\nmirror = implicit(H=x^4 + (y - 0.5)^4 - 0.03)",
    "table = square(side=2.4)\nlens = ellipse(a=0.8, b=0.5, index=1.5, center=(0.1, 0.2))",
    "table = square(side=2.4)\nlens = superellipse(a=0.8, b=0.5, exponent=3, index=0.7)",
    "table = square(side=2.4)\nlens = rectangle(length=2.4, breadth=1.2, center=(0, 0.6), index=2)",
    "table = circle(r=1.2)\nlens = circle(r=0.7, index=1.3)\nlens = circle(r=0.4, index=2.1)",
    "table = sinai(side=1, r=0.15)\nwrap = yes\nobstacle = circle(r=0.4, center=(0.5, 0.5))",
    "table = regular(sides=6)\nwrap = yes\nobstacle = polar(r=.5+cos(3theta)/10, center=(0, .5))",
    NULL};

static bool has_meaning(const char *table, const char *flight)
{
    return !strstr(flight, "gravity") || !strstr(table, "lens");
}

static Played play_furnished(const char *table, const char *flight, uint64_t *seed,
                             const char *more)
{
    return play("%s\n%s\np = -0.15, -0.21\nangle = %.6frad\nbounces = %d\n%s", table, flight,
                2 * PI * random_next(seed), BOUNCES, more);
}

#define EACH_FURNISHED(table, flight)                                                              \
    for (const char *const *(table) = FURNISHED; *(table); (table)++)                              \
        for (const char *const *(flight) =                                                         \
                 (const char *const[]){"", "magnetic = 0.6", "gravity = 0.1, -0.3", NULL};         \
             *(flight); (flight)++)                                                                \
            if (has_meaning(*(table), *(flight)))

static void so_it_does_with_laws_mirrors_lenses_and_lattices(void **state)
{
    uint64_t seed = 4;
    EACH_FURNISHED (table, flight) {
        for (int shot = 0; shot < 3; shot++) {
            Played played = play_furnished(*table, *flight, &seed, "precision = double");
            check_tangent_map(&played);
            played_free(&played);
        }
    }
}

static void doubles_and_mpfr_agree_on_each_bounce(void **state)
{
    uint64_t seed = 5;
    EACH_FURNISHED (table, flight) {
        Played played = play_furnished(*table, *flight, &seed, "precision = 256 bits");
        assert_near((double)played.orbit->true_bounces, BOUNCES, 0);
        for (const Bounce *to = played.bounces.items + 1; to <= &LAST(played.bounces); to++) {
            Bounce rounded;
            ball_run(played.table, to[-1], &rounded, 1);
            Vec2 expected = bounce_position(played.table, to);
            assert_at(bounce_position(played.table, &rounded), expected.x, expected.y, 1e-10);
            assert_at(rounded.velocity, to->velocity.x, to->velocity.y, 1e-9);
            assert_near(rounded.time, to->time, 1e-10);
        }
        played_free(&played);
    }
}

static void the_fast_path_agrees_with_the_loop(void **state)
{
    enum { COUNT = 300 };
    uint64_t seed = 7;
    EACH_PAIR (flight, sample) {
        if (strchr(sample->parameters, 'H') || strstr(sample->parameters, "cos"))
            continue;
        Played played = random_shot(sample, flight->key, &seed, "precision = double");
        Bounce fast[COUNT];
        assert_near((double)ball_run(played.table, played.bounces.items[0], fast, COUNT), COUNT, 0);
        for (size_t i = 1; i < COUNT; i++) {
            Bounce plain;
            ball_run_plainly(played.table, fast[i - 1], &plain, 1);
            Vec2 pairs[][2] = {{fast[i].point, plain.point},
                               {fast[i].velocity, plain.velocity},
                               {fast[i].normal, plain.normal},
                               {{fast[i].length, fast[i].time}, {plain.length, plain.time}},
                               {{fast[i].speed, 0}, {plain.speed, 0}},
                               {fast[i].jacobian.columns[0], plain.jacobian.columns[0]},
                               {fast[i].jacobian.columns[1], plain.jacobian.columns[1]}};
            for (size_t k = 0; k < COUNT_OF(pairs); k++)
                assert_at(pairs[k][0], pairs[k][1].x, pairs[k][1].y,
                          1e-10 * (1 + pow(vec2_length(pairs[k][1]), 2)));
        }
        played_free(&played);
    }
}

static void check_long_run(const Played *played, long wanted)
{
    enum { BATCH = 250 };
    const Table *table = played->table;
    Bounce batch[BATCH];
    batch[BATCH - 1] = played->bounces.items[0];
    for (long done = 0; done < wanted; done += BATCH) {
        assert_near((double)ball_run(table, batch[BATCH - 1], batch, BATCH), BATCH, 0);
        const Bounce *longest = batch + 1;
        for (const Bounce *bounce = batch + 1; bounce < batch + BATCH; bounce++) {
            assert_true(box_contains(box_pad(table->box, 1e-6), bounce->point));
            longest = bounce->length > longest->length ? bounce : longest;
        }
        Bounce middle = bounce_folded(table, flight_after(table, longest - 1, longest->time / 2));
        assert_near(table_contains(table, middle.point), 1, 0);
    }
}

/* ESCAPE_BOUNCES=1000000 makes this the long run. */
static void no_ball_leaks_in_doubles(void **state)
{
    long wanted = number_from_environment("ESCAPE_BOUNCES", 1000);
    uint64_t seed = 6;
    EACH_PAIR (flight, sample) {
        Played played = random_shot(sample, flight->key, &seed, "precision = double");
        check_long_run(&played, wanted);
        played_free(&played);
    }
    EACH_FURNISHED (table, flight) {
        Played played = play_furnished(*table, *flight, &seed, "precision = double");
        check_long_run(&played, wanted);
        played_free(&played);
    }
}

/* Which side of a closed mirror a ball is on never changes. */
static void no_ball_slips_through_a_thin_wall(void **state)
{
    const char *flights[] = {"", "magnetic = 1.1", "gravity = 0.2, -1"};
    const char *mirrors[] = {"circle", "curve(x=cos(t), y=sin(t))", "implicit(H=x^2 + y^2 - 1)",
                             "(1, 0), via (0, 1), (-1, 0), via (0, -1), (1, 0)"};
    long wanted = number_from_environment("ESCAPE_BOUNCES", 2000);
    for (size_t i = 0; i < 2 * COUNT_OF(flights) * COUNT_OF(mirrors); i++) {
        bool inside = i % 2;
        Played played = play("table = square(side=2.3)\nmirror = %s\n%s\np = %s\nv = 1, 0.7\nn = 0",
                             mirrors[i / 2 % COUNT_OF(mirrors)], flights[i / 2 / COUNT_OF(mirrors)],
                             inside ? "0.2, 0.1" : "0.9, 0.8");
        Bounce from = played.bounces.items[0];
        for (long done = 0; done < wanted; done++) {
            Bounce to;
            ball_run(played.table, from, &to, 1);
            double radius = vec2_length(flight_after(played.table, &from, to.time / 2).point);
            assert_near(!to.stop && (inside ? radius < 1 + 1e-12 : radius > 1 - 1e-12), 1, 0);
            from = to;
        }
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hits_lie_on_the_wall_no_flight_crosses_it_and_energy_is_kept),
        cmocka_unit_test(a_reversed_ball_retraces_its_path_in_the_reversed_field),
        cmocka_unit_test(the_tangent_map_agrees_with_a_neighbouring_orbit),
        cmocka_unit_test(so_it_does_with_laws_mirrors_lenses_and_lattices),
        cmocka_unit_test(doubles_and_mpfr_agree_on_each_bounce),
        cmocka_unit_test(the_fast_path_agrees_with_the_loop),
        cmocka_unit_test(no_ball_leaks_in_doubles),
        cmocka_unit_test(no_ball_slips_through_a_thin_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
