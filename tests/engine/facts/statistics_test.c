/* Averages over phase space, and their errors. */
#include "support/support.h"

static double mean_of_map(const char *config, const char *field)
{
    write_file("f.ini", config);
    const char *info = shell_output("billiards info f.ini | sed -n 's/^ *%s  *//p'", field);
    return strtod(info, NULL);
}

#define GLASS "table = square(side=2)\nlens = circle(r=0.5, index=2)\n"

/* The mean time of a flight is the volume of phase space over the measure of its boundary. In glass
 * both have the factor n. */
static const double MEAN_IN_GLASS = PI * (4 + PI / 4) / (8 + 3 * PI);

static void a_map_weighs_glass_by_its_index(void **state)
{
    assert_near(
        mean_of_map(GLASS "plot = map\nquantity = time\nbounces = 1\nballs = 40000", "mean"),
        MEAN_IN_GLASS, 0.002);
    /* Rays that are trapped in the glass, where |sin theta| > 1 / 2, are regular. */
    assert_true(mean_of_map(GLASS "plot = map\nballs = 1000\nbounces = 200", "chaotic_share") <
                1 - PI / (8 + 3 * PI) + 0.02);
}

static void random_starts_weigh_glass_by_its_index(void **state)
{
    Played played = play(GLASS "balls = 20000\nbounces = 1\nprecision = double");
    double sum = 0;
    for (size_t i = 0; i < played.ensemble->count; i++) {
        Bounce hit;
        ball_run(played.table, shot_start(played.ensemble->orbits[i]->shot), &hit, 1);
        sum += hit.time;
    }
    /* Three standard errors. */
    assert_near(sum / (double)played.ensemble->count, MEAN_IN_GLASS, 0.012);
    played_free(&played);
}

static void the_errors_of_exponents_match_their_scatter(void **state)
{
    enum { RUNS = 60 };
    const char *const gases[] = {"table = regular(sides=6, r=4/sqrt(3))\nobstacle = circle(r=1)",
                                 "table = regular(sides=6, r=2.2/sqrt(3))\nobstacle = circle(r=1)"};
    const char *const names[] = {"lyapunov_per_bounce", "lyapunov_per_length"};
    for (size_t gas = 0; gas < COUNT_OF(gases); gas++) {
        Played played = play("%s\nwrap = yes\nballs = %d\nbounces = 5000", gases[gas], RUNS);
        double sums[2] = {0};
        double squares[2] = {0};
        double stated[2] = {0};
        for (size_t ball = 0; ball < RUNS; ball++) {
            Facts facts = facts_of(played.ensemble, ball, &ONE_THREAD);
            for (int i = 0; i < 2; i++) {
                double value = facts_find(&facts, span_of(names[i]))->number;
                sums[i] += value;
                squares[i] += value * value;
                stated[i] +=
                    pow(facts_find(&facts, span_of(text_of("%s_error", names[i])))->number, 2) /
                    RUNS;
            }
        }
        for (int i = 0; i < 2; i++) {
            double variance = (squares[i] - sums[i] * sums[i] / RUNS) / (RUNS - 1);
            assert_near(log(stated[i] / variance) / 2, 0, log(1.5));
        }
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_map_weighs_glass_by_its_index, empty_scratch),
        cmocka_unit_test_setup(random_starts_weigh_glass_by_its_index, empty_scratch),
        cmocka_unit_test_setup(the_errors_of_exponents_match_their_scatter, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
