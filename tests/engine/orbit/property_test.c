/* What must hold for every shot on every table. The shots are seeded. */
#include "support/support.h"

enum { SHOTS = 3, BOUNCES = 40 };

static Played random_shot(const Sample *sample, uint64_t *seed, const char *more)
{
    return play("%sangle = %.6frad\nbounces = %d\n%s", sample_config(sample),
                2 * PI * random_next(seed), BOUNCES, more);
}

static void check_bounce(const Table *table, const Bounce *from, const Bounce *to)
{
    Vec2 tangent;
    BoundaryPoint spot =
        table_point_at(table, table_arc_length(table, to->contact.walls[0], to->point, &tangent));
    assert_at(spot.point, to->point.x, to->point.y, 1e-8 * table->size);
    assert_at(vec2_along(from->point, from->velocity, to->length), to->point.x, to->point.y,
              1e-12 * table->size);
    assert_near(vec2_length(to->velocity), 1, 1e-14);
    /* Equal angles, against the outline's tangent and not the engine's normal. */
    assert_near(vec2_dot(from->velocity, tangent), vec2_dot(to->velocity, tangent), 1e-4);
    assert_near(vec2_cross(from->velocity, tangent), -vec2_cross(to->velocity, tangent), 1e-4);
    for (int i = 1; i < 16 && to->length > 1e-3 * table->size; i++)
        assert_near(table_contains(table, vec2_mix(from->point, to->point, i / 16.0)), 1, 0);
}

static void hits_lie_on_the_wall_at_equal_angles_and_no_chord_crosses_it(void **state)
{
    uint64_t seed = 1;
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        for (int shot = 0; shot < SHOTS; shot++) {
            Played played = random_shot(sample, &seed, shot ? "" : "precision = double");
            assert_int_equal(played.bounces.count, BOUNCES + 1);
            for (size_t i = 1; i <= BOUNCES; i++) {
                check_bounce(played.table, &played.bounces.items[i - 1], &played.bounces.items[i]);
                Vec2 phase = birkhoff(played.table, &played.bounces.items[i]);
                assert_true(phase.x >= 0 && phase.x < 1 && fabs(phase.y) <= 1);
            }
            played_free(&played);
        }
    }
}

static void a_reversed_ball_retraces_its_path(void **state)
{
    enum { BITS = 640 };
    uint64_t seed = 2;
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        Played played = random_shot(sample, &seed, "");
        ExactBall *there = exact_ball_new(played.table, BITS);
        exact_ball_launch(there, played.orbit->shot);
        for (int i = 1; i < BOUNCES; i++)
            exact_ball_step(there);
        MpVec p;
        MpVec v;
        MPFR_DECL_INIT(half, BITS);
        p = mpvec_new(BITS);
        v = mpvec_new(BITS);
        mpfr_set_d(half, LAST(played.bounces).length / 2, MPFR_RNDN);
        mpvec_along(&p, exact_ball_position(there), exact_ball_velocity(there), half);
        mpvec_set_doubles(&v, vec2(0, 0));
        mpvec_sub(&v, &v, exact_ball_velocity(there));
        ExactBall *back = exact_ball_new(played.table, BITS);
        exact_ball_place(back, &p, &v);
        for (int i = BOUNCES - 1; i > 0; i--) {
            Vec2 expected = played.bounces.items[i].point;
            assert_at(exact_ball_step(back).point, expected.x, expected.y, 1e-9);
        }
        mpvec_clear(&p, &v);
        exact_ball_free(there);
        exact_ball_free(back);
        played_free(&played);
    }
}

static void moving_and_turning_a_table_moves_and_turns_the_orbit(void **state)
{
    uint64_t seed = 3;
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        if (sample->obstacle)
            continue;
        double angle = round(600 * random_next(&seed)) / 100;
        Played plain = play("%sangle = %grad\nbounces = %d", sample_config(sample), angle, BOUNCES);
        Played moved = play("let k = 1\ntable = %s(%s)\ncenter = 1e7, -3e5\nrotate = 0.7rad\nangle "
                            "= %grad + 0.7rad\nbounces = %d\n"
                            "p = (1e7, -3e5) + %g*(cos(0.7), sin(0.7)) + %g*(-sin(0.7), cos(0.7))",
                            sample->shape, sample->parameters, angle, BOUNCES, sample->inside.x,
                            sample->inside.y);
        Vec2 shift =
            vec2_sub(moved.bounces.items[0].point, vec2_rotate(sample->inside, vec2_polar(0.7)));
        assert_at(vec2_add(moved.table->origin, shift), 1e7, -3e5, 1e-8);
        for (size_t i = 1; i <= BOUNCES; i++) {
            Vec2 expected =
                vec2_add(shift, vec2_rotate(plain.bounces.items[i].point, vec2_polar(0.7)));
            assert_at(moved.bounces.items[i].point, expected.x, expected.y, 1e-9);
        }
        played_free(&plain);
        played_free(&moved);
    }
}

static void scaling_a_table_scales_the_orbit(void **state)
{
    const char *scales[] = {"1e-4", "3e4"};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        for (const Sample *sample = SAMPLES; sample->shape; sample++) {
            if (!strchr(sample->parameters, 'k')) /* it has no size to scale */
                continue;
            Played plain = play("%sv = 1, sqrt(0.3)", sample_config(sample));
            Played scaled = play("%sv = 1, sqrt(0.3)", sample_config_scaled(sample, scales[i]));
            double k = strtod(scales[i], NULL);
            assert_near(scaled.table->size / k, plain.table->size, 1e-6);
            for (size_t n = 1; n < plain.bounces.count; n++) {
                Vec2 expected = plain.bounces.items[n].point;
                assert_at(vec2_scale(scaled.bounces.items[n].point, 1 / k), expected.x, expected.y,
                          1e-9);
            }
            played_free(&plain);
            played_free(&scaled);
        }
    }
}

static void the_ellipse_typed_as_a_formula_has_the_orbits_of_the_closed_form(void **state)
{
    uint64_t seed = 4;
    for (int shot = 0; shot < 12; shot++) {
        const char *ball =
            text_of("a = %.3f\nb = 2\np = 0.2, -0.3\nangle = %drad\nbounces = 100\nprecision = %s",
                    0.5 + 5 * random_next(&seed), shot + 1, shot % 2 ? "double" : "auto");
        Played closed = play("table = ellipse\n%s", ball);
        Played typed = play("table = implicit\nH = (x/a)^2 + (y/b)^2 - 1\n%s", ball);
        assert_at(LAST(typed.bounces).point, LAST(closed.bounces).point.x,
                  LAST(closed.bounces).point.y, 1e-9);
        played_free(&closed);
        played_free(&typed);
    }
}

/* ESCAPE_BOUNCES=1000000 makes this the long run. */
static void no_ball_escapes_in_doubles(void **state)
{
    enum { BATCH = 1000 };
    long wanted = number_from_environment("ESCAPE_BOUNCES", 10000);
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        Played played = play("%sv = 1, sqrt(2)\nn = 0", sample_config(sample));
        Bounce batch[BATCH];
        batch[BATCH - 1] = played.bounces.items[0];
        for (long done = 0; done < wanted; done += BATCH) {
            assert_near((double)ball_run(played.table, batch[BATCH - 1], batch, BATCH), BATCH, 0);
            const Bounce *longest = batch + 1;
            for (const Bounce *bounce = batch + 1; bounce < batch + BATCH; bounce++) {
                assert_true(box_contains(box_pad(played.table->box, 1e-6), bounce->point));
                longest = bounce->length > longest->length ? bounce : longest;
            }
            assert_near(
                table_contains(played.table, vec2_mix(longest[-1].point, longest->point, 0.5)), 1,
                0);
        }
        played_free(&played);
    }
}

static Bounce after_three(const Table *table, Bounce start, Vec2 offset, Bounce path[3])
{
    start.point = vec2_along(start.point, vec2_left(start.velocity), offset.x);
    start.velocity = vec2_rotate(start.velocity, vec2_polar(offset.y));
    assert_int_equal(ball_run(table, start, path, 3), 3);
    return path[2];
}

static void the_tangent_map_agrees_with_finite_differences(void **state)
{
    const double h = 1e-8;
    uint64_t seed = 5;
    for (const Sample *sample = SAMPLES; sample->shape; sample++) {
        Played played = random_shot(sample, &seed, "precision = double");
        for (int k = 0; k < 2; k++) {
            Vec2 offset = vec2(k == 0, k == 1);
            Bounce path[3];
            Bounce left =
                after_three(played.table, played.bounces.items[0], vec2_scale(offset, h), path);
            Bounce right =
                after_three(played.table, played.bounces.items[0], vec2_scale(offset, -h), path);
            Bounce middle = after_three(played.table, played.bounces.items[0], vec2(0, 0), path);
            offset.x /= played.table->size;
            for (int i = 0; i < 3; i++)
                offset = jacobian_apply(&path[i].jacobian, offset);
            offset.x *= played.table->size;
            assert_at(
                offset, vec2_cross(middle.velocity, vec2_sub(left.point, right.point)) / (2 * h),
                vec2_cross(right.velocity, left.velocity) / (2 * h), 1e-5 * vec2_length(offset));
        }
        played_free(&played);
    }
}

static void the_fast_path_of_the_ellipse_agrees_with_the_loop(void **state)
{
    uint64_t seed = 6;
    for (int shot = 0; shot < 20; shot++) {
        double a = 1 + 2 * random_next(&seed);
        Played played =
            play("table = ellipse(a=%.3f, b=1, rotate=%drad, center=(3, 1))\np = 3.2, 1.3\n"
                 "angle = %.3frad\nn = 0",
                 a, shot, 2 * PI * random_next(&seed));
        Bounce fast[BOUNCES];
        ball_run(played.table, played.bounces.items[0], fast, BOUNCES);
        for (size_t i = 1; i < BOUNCES; i++) {
            Bounce plain;
            ball_run_plainly(played.table, fast[i - 1], &plain, 1);
            Vec2 pairs[][2] = {{fast[i].point, plain.point},
                               {fast[i].velocity, plain.velocity},
                               {fast[i].normal, plain.normal},
                               {fast[i].jacobian.columns[0], plain.jacobian.columns[0]},
                               {fast[i].jacobian.columns[1], plain.jacobian.columns[1]}};
            for (size_t k = 0; k < COUNT_OF(pairs); k++)
                assert_at(pairs[k][0], pairs[k][1].x, pairs[k][1].y, 1e-11);
            assert_near(fast[i].length, plain.length, 1e-12);
        }
        played_free(&played);
    }
}

static void the_grid_finds_the_wall_that_trying_each_does(void **state)
{
    Played played =
        play("table = regular(sides=200)\nobstacle = regular(sides=30, r=0.3)\np = 0.5, 0\n"
             "v = 1, sqrt(2)\nn = 500\nprecision = double");
    Walls without_grid = played.table->walls;
    assert_non_null(without_grid.grid.cells);
    without_grid.grid = (Grid){0};
    for (const Bounce *to = played.bounces.items + 1; to <= &LAST(played.bounces); to++) {
        Hit hit;
        walls_hit(&without_grid, to[-1].point, to[-1].velocity, to[-1].contact, INFINITY, &hit);
        assert_at(hit.point, to->point.x, to->point.y, 0);
    }
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_path_of_the_ellipse_agrees_with_the_loop),
        cmocka_unit_test(the_grid_finds_the_wall_that_trying_each_does),
        cmocka_unit_test(hits_lie_on_the_wall_at_equal_angles_and_no_chord_crosses_it),
        cmocka_unit_test(a_reversed_ball_retraces_its_path),
        cmocka_unit_test(moving_and_turning_a_table_moves_and_turns_the_orbit),
        cmocka_unit_test(scaling_a_table_scales_the_orbit),
        cmocka_unit_test(the_ellipse_typed_as_a_formula_has_the_orbits_of_the_closed_form),
        cmocka_unit_test(no_ball_escapes_in_doubles),
        cmocka_unit_test(the_tangent_map_agrees_with_finite_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
