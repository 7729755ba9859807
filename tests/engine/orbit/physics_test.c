/* Fields, doors, lattices, lenses and outer billiards, against known answers. */
#include "support/support.h"

#define STATISTICS "precision = double\nbounces = 200000\n"

static Facts facts_of_first(const Played *played)
{
    return facts_of(played->ensemble, 0, &ONE_THREAD);
}

static const Fact *field(const Facts *facts, const char *name)
{
    return facts_find(facts, span_of(name));
}

static Facts facts_in(const char *format, ...) PRINTF_LIKE(1, 2);
static Facts facts_in(const char *format, ...)
{
    FORMATTED(text, format);
    Played played = play("%s", text);
    Facts facts = facts_of_first(&played);
    played_free(&played);
    return facts;
}

static void assert_ends(const Facts *facts, const char *stopped, int bounces, Vec2 end)
{
    assert_string_equal(field(facts, "stopped")->word ? field(facts, "stopped")->word : "",
                        stopped);
    assert_near(field(facts, "bounces")->number, bounces, 0);
    assert_near(field(facts, "true_bounces")->number, bounces, 0);
    assert_at(field(facts, "end")->vector, end.x, end.y, 1e-11);
}

/* physics.py makes these points. Most of the orbits are chaotic, so their last points are right
 * only if all before are. */
static void orbits_agree_with_mpmath(void **state)
{
    char *all = strdup(contents_of("tests/engine/orbit/physics.txt"));
    char *rest = all;
    int cases = 0;
    for (char *line; (line = strsep(&rest, "\n")) && *line; cases++) {
        int bounces = (int)strtol(line, &line, 10);
        double x = strtod(line, &line);
        double y = strtod(line, &line);
        for (char *end; (end = strchr(line, ';'));)
            *end = '\n';
        Facts facts = facts_in("%s\nbounces = %d", line, bounces);
        assert_ends(&facts, "", bounces, vec2(x, y));
    }
    free(all);
    assert_true(cases >= 12);
}

/* ---- Known problems ---- */

/* Project Euler's problem 144. */
static void a_laser_leaves_the_white_cell_after_354_hits(void **state)
{
    const char *cells[] = {"implicit(H=4x^2 + y^2 - 100)", "ellipse(a=5, b=10)",
                           "curve(x=5*cos(t), y=10*sin(t))"};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        Facts facts = facts_in("table = %s\ndoor = (-0.01, 10), (0.01, 10)\np = 0, 10.1\n"
                               "aim = 1.4, -9.6\nbounces = 1000",
                               cells[i]);
        assert_string_equal(field(&facts, "stopped")->word, "escaped");
        assert_near(field(&facts, "bounces")->number, 354, 0);
        assert_near(field(&facts, "exit")->number, 1, 0);
        assert_at(field(&facts, "end")->vector, 0, 10, 0.01);
    }
}

/* Problem 2 of the SIAM 100-digit challenge, with the lattice cut into cells in three ways. */
static void the_photon_ends_where_the_challenge_says(void **state)
{
    const char *cells[] = {"square", "square(center=(7.5, 0.5))",
                           "polygon(vertices=(0, 0), (1, 0), (2, 1), (1, 1))"};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        Facts facts = facts_in(
            "table = %s\nwrap = yes\nobstacle = circle(r=1/3)\np = 0.5, 0.1\nv = 1, 0\ntime = 10",
            cells[i]);
        assert_ends(&facts, "time", 14, vec2(-0.7362926986096183, -0.6696426963635714));
    }
    Facts facts =
        facts_in("table = square\nwrap = yes\nobstacle = circle(r=1/3, center=(0.5, 0.5))\n"
                 "p = 0, 0\nv = 1, 2");
    assert_near(field(&facts, "area")->number, 1 - PI / 9, 1e-9);
    assert_near(field(&facts, "perimeter")->number, 2 * PI / 3, 1e-9);
}

/* On m by n with no common factor there are m + n - 2 hits. */
static void a_diagonal_ball_drops_in_a_corner_after_m_plus_n_minus_2_hits(void **state)
{
    const char *config = "table = rectangle(length=m, breadth=k, center=(m/2, k/2))\n"
                         "pocket = corners\np = 0, 0\nangle = 45deg\nn = 1000";
    for (int i = 0; i < 2; i++) {
        int m = i ? 342 : 34;
        int k = i ? 275 : 27;
        Facts facts = facts_in("let m = %d\nlet k = %d\n%s", m, k, config);
        assert_ends(&facts, "pocket", m + k - 2, vec2(m, 0));
    }
}

static void galperins_wedge_counts_the_digits_of_pi(void **state)
{
    Facts facts = facts_in(
        "table = plane\nmirror = (400, 0), (0, 0), (400, 4)\np = 100, 0.5\nv = -1, 0\nn = 1000");
    assert_string_equal(field(&facts, "stopped")->word, "escaped");
    assert_near(field(&facts, "bounces")->number, 314, 0);
    assert_int_equal(field(&facts, "area")->type, FACT_NULL);
}

static void a_parabolic_mirror_sends_each_ray_through_its_focus(void **state)
{
    for (int i = -9; i <= 9; i += 3) {
        Facts facts = facts_in("table = plane\nmirror = curve(x=t, y=t^2/4, from=-2, to=2)\n"
                               "p = %d/5, 3\nv = 0, -1\ntarget = 0, 1",
                               i ? i : 1);
        assert_ends(&facts, "target", 1, vec2(0, 1));
        assert_near(field(&facts, "length")->number, 4, 1e-13);
    }
}

/* Descartes' ray comes in at sin i = sqrt((4 - n^2) / 3), and turns by pi + 2i - 4r. */
static void the_rainbow_is_the_least_turn_in_a_drop(void **state)
{
    double sine = sqrt(20.0 / 27);
    double least = PI + 2 * asin(sine) - 4 * asin(0.75 * sine);
    assert_near(least * 180 / PI, 137.97, 0.005);
    for (int i = -5; i <= 1; i++) {
        double height = sine + 0.1 * i;
        Facts facts =
            facts_in("table = plane\nlens = circle(index=4/3)\nmirror = (cos(0.5), "
                     "-sin(0.5)), via (1, 0), (cos(0.5), sin(0.5))\np = -2, %.17g\nv = 1, 0",
                     height);
        double turn = -field(&facts, "exit_angle")->number;
        assert_near(field(&facts, "bounces")->number, 3, 0);
        assert_near(turn, PI + 2 * asin(height) - 4 * asin(0.75 * height), 1e-12);
        assert_true(turn >= least - 1e-12);
    }
}

/* ---- Invariants and statistics ---- */

static void the_centres_of_all_arcs_in_a_circle_are_equally_far_from_its_centre(void **state)
{
    Played played = play("table = circle\nmagnetic = 1.7\np = 0.5, 0\nv = 1, -2\nn = 2000");
    double radius = vec2_length(vec2_along(vec2(0.5, 0), vec2_unit(vec2(2, 1)), 1 / 1.7));
    EACH (const Bounce, bounce, played.bounces)
        assert_near(vec2_length(vec2_along(bounce->point, vec2_left(bounce->velocity), 1 / 1.7)),
                    radius, 1e-11);
    Facts facts = facts_of_first(&played);
    assert_int_equal(field(&facts, "kind")->type, FACT_NULL);
    assert_int_equal(field(&facts, "caustic")->type, FACT_NULL);
    played_free(&played);
}

static void a_very_weak_field_gives_the_straight_orbit(void **state)
{
    const char *shot = "table = ellipse(a=2, b=1)\np = 0.5, 0\nv = 0.6, 0.8\nn = 20\n";
    const char *fields[] = {"magnetic = 1e-14", "magnetic = -1e-80", "gravity = 1e-14, 0",
                            "magnetic = 0"};
    Vec2 end = facts_find((Facts[]){facts_in("%s", shot)}, span_of("end"))->vector;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        Facts facts = facts_in("%s%s", shot, fields[i]);
        assert_ends(&facts, "", 20, end);
    }
}

static void a_dropped_ball_keeps_time_and_has_its_real_velocity(void **state)
{
    Played played = play("table = square(side=4)\ngravity = 0, -1\np = 0, 0\nv = 0, 0\ntime = 7");
    Facts facts = facts_of_first(&played);
    assert_near(played.bounces.items[1].speed, 2, 1e-14);
    assert_ends(&facts, "time", 2, vec2(0, -0.5));
    assert_near(field(&facts, "length")->number, 7.5, 1e-13);
    assert_near(field(&facts, "period")->number, 1, 0);
    played_free(&played);
    facts = facts_in(
        "table = plane\ngravity = 0, -2\np = 0, 0\nangle = 45deg\nspeed = 2\ntarget = 2, 0");
    assert_near(field(&facts, "time")->number, M_SQRT2, 1e-10);
    assert_near(field(&facts, "length")->number, M_SQRT2 + asinh(1), 1e-10);
}

/* The exponents are those of a disc in a reflecting hexagon, which has the same orbits unfolded. */
static void the_hexagonal_lorentz_gas_has_its_exponents(void **state)
{
    const Vec2 known[] = {{2.5, 1.34}, {3, 0.857}, {4, 0.491}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        Measured facts = facts_for("table = regular(sides=6, r=%g/sqrt(3))\nwrap = yes\n"
                                   "obstacle = circle\np = 1.1, 0\nv = 1, 2\n" STATISTICS,
                                   known[i].x);
        assert_near(facts.lyapunov_per_length, known[i].y, 0.02 * known[i].y);
        double area = known[i].x * known[i].x * sqrt(3) / 2 - PI;
        assert_near(facts.mean_free_path, area / 2, 0.01 * area);
    }
}

static void a_rough_wall_makes_any_table_ergodic(void **state)
{
    const char *rough = "law = asin(2*random - 1)\np = 0.1, 0.2\nv = 1, 0\n" STATISTICS;
    assert_near(facts_for("table = circle\n%s", rough).mean_free_path, PI / 2, 0.01);
    assert_near(facts_for("table = square\n%s", rough).mean_free_path, PI / 4, 0.005);
    assert_near(facts_for("table = square\nmirror = (0, 0), (0.4, 0.3)\n%s", rough).mean_free_path,
                PI / 5, 0.005);
}

/* Kac's lemma. */
static void balls_that_come_in_evenly_by_a_door_meet_perimeter_over_width_walls(void **state)
{
    enum { BALLS = 20000, BATCH = 64 };
    Played played = play(
        "table = stadium(length=2, r=1)\ndoor = (-0.2, 1), (0.2, 1)\np = 0, 0\nv = 1, 0\nn = 0");
    uint64_t seed = 1;
    double walls = 0;
    for (int ball = 0; ball < BALLS; ball++) {
        double sine = 2 * random_next(&seed) - 1;
        Bounce batch[BATCH] = {{.point = {0.4 * random_next(&seed) - 0.2, 1 - 1e-12},
                                .velocity = {sine, -sqrt(1 - sine * sine)},
                                .contact = NO_CONTACT,
                                .speed = 1}};
        for (size_t count = 1; !batch[count - 1].stop;) {
            count = ball_run(played.table, batch[count - 1], batch, BATCH);
            walls += (double)count;
        }
    }
    double expected = (4 + 2 * PI) / 0.4;
    assert_near(walls / BALLS, expected, 0.02 * expected);
    played_free(&played);
}

static void fresnel_reflects_four_percent_of_the_light_at_glass(void **state)
{
    enum { BALLS = 4000 };
    Played played = play("table = plane\nlens = square(index=1.5, reflectance=fresnel)\n"
                         "vary k = linspace(-0.4, 0.4, %d)\np = -1, k\nv = 1, 0\nn = 1\n"
                         "precision = 64 bits",
                         BALLS);
    double reflected = 0;
    for (size_t ball = 0; ball < BALLS; ball++)
        reflected += played.ensemble->orbits[ball]->end.velocity.x < 0;
    assert_near(reflected / BALLS, 0.04, 0.01);
    played_free(&played);
}

static void n_sin_theta_is_kept_through_layers_of_glass(void **state)
{
    Played played =
        play("table = plane\nlens = rectangle(length=1, breadth=9, index=1.5, center=(-0.5, 0))\n"
             "lens = rectangle(length=1, breadth=9, index=2, center=(0.5, 0))\n"
             "lens = rectangle(length=0.2, breadth=8, index=1.1, center=(0.5, 0))\n"
             "p = -2, -2\nv = 0.6, 0.8");
    const double indices[] = {1, 1.5, 2, 1.1, 2, 1};
    assert_int_equal(played.bounces.count, COUNT_OF(indices) + 1);
    for (size_t i = 0; i < COUNT_OF(indices); i++)
        assert_near(indices[i] * played.bounces.items[i].velocity.y, 0.8, 1e-14);
    played_free(&played);
    /* At the critical angle itself it stays in the glass. */
    played = play("table = plane\nlens = square(side=9, index=2)\np = 0, 4\nangle = 60deg\nn = 1");
    assert_at(played.bounces.items[1].velocity, 0.5, -sqrt(0.75), 1e-14);
    played_free(&played);
}

static void each_ball_has_its_own_chance_and_the_seed_changes_it(void **state)
{
    write_file("rough.ini", "table = circle\nlaw = asin(2*random - 1)\nvary k = 0, 0, 0\np = k, 0\n"
                            "v = 1, 0\nbounces = 300");
    const char *one = shell_output("billiards orbit rough.ini -j 1");
    assert_string_equal(one, shell_output("billiards orbit rough.ini -j 4 --set seed=1"));
    assert_string_not_equal(one, shell_output("billiards orbit rough.ini --set seed=2"));
    assert_string_equal(
        shell_output(
            "billiards orbit rough.ini | grep ',300,' | cut -d, -f4 | sort -u | wc -l | xargs"),
        "3\n");
}

static void outer_billiards_round_an_ellipse_keeps_to_a_similar_one(void **state)
{
    const char *tables[] = {"ellipse(a=2, b=1)", "implicit(H=x^2/4 + y^2 - 1)",
                            "curve(x=2*sin(t), y=cos(t))"};
    for (size_t i = 0; i < 2 * COUNT_OF(tables); i++) {
        Played played = play("table = %s\nouter = yes\np = 2.4, 0.5\nn = 40\nprecision = %s",
                             tables[i / 2], i % 2 ? "double" : "200 bits");
        /* On the circle that it is the image of, each step turns by 2 acos(1 / r). */
        Vec2 expected = vec2_rotate(vec2(1.2, 0.5), vec2_polar(40 * 2 * acos(1 / 1.3)));
        assert_at(LAST(played.bounces).point, 2 * expected.x, expected.y, 1e-9);
        played_free(&played);
    }
    assert_int_equal(facts_for("table = square\nouter = yes\np = -1.2, 0.1").period, 4);
}

/* ---- Closed orbits ---- */

static void closed_orbits_are_found_in_fields_and_lattices(void **state)
{
    /* Each hit is a fifth of two turns further on. */
    Played played = play("table = circle\nmagnetic = 0.8\nperiod = 5/2\nn = 500");
    assert_near(vec2_angle(played.bounces.items[0].point, played.bounces.items[1].point), 0.8 * PI,
                1e-12);
    assert_at(LAST(played.bounces).point, played.bounces.items[0].point.x,
              played.bounces.items[0].point.y, 1e-12);
    assert_int_equal(measure(&played).stability, STABILITY_NEUTRAL);
    played_free(&played);
    /* Between discs of radius r that are d apart, cosh(exponent) is 1 + d / r. */
    Measured facts =
        facts_for("table = square\nwrap = yes\nobstacle = circle(r=0.4)\nperiod = 2\np = 0.45, 0");
    assert_near(facts.length, 0.4, 1e-12);
    assert_near(facts.lyapunov_per_bounce, acosh(1.5), 1e-9);
    /* Each flight along the normal takes a point from x of the way along a side to 1 - 2x. */
    assert_near(facts_for("table = triangle\nlaw = 0\nperiod = 3").lyapunov_per_bounce, log(2),
                1e-9);
    assert_int_equal(facts_for("table = circle\ngravity = 0, -1\nperiod = 1").period, 1);
    assert_near(facts_for("table = curve(x=cos(t), y=sin(t))\ngravity = 0, -1\np = 0, 0\nv = 0, 0")
                    .lyapunov_per_bounce,
                acosh(3), 1e-9);
    /* In a bowl of radius r, a hop of height h is stable if h < r / 2. */
    assert_int_equal(facts_for("table = circle\ngravity = 0, -1\np = 0, -0.6\nv = 0, 0").stability,
                     STABILITY_STABLE);
    assert_int_equal(facts_for("table = circle\ngravity = 0, -1\np = 0, -0.4\nv = 0, 0").stability,
                     STABILITY_UNSTABLE);
}

/* With speed 1 at the origin, the ball rises to y = 1 / 2g. */
static void a_hop_straight_up_is_found_as_period_1(void **state)
{
    const char *tables[] = {"circle", "square(side=2)", "ellipse(a=2, b=1)",
                            "stadium(length=2, r=1)", "implicit\nH = x^2 + x^4 + y^4 - 1"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        assert_near(facts_for("table = %s\ngravity = 0, -1\nperiod = 1", tables[i]).length, 3,
                    1e-9);
    assert_near(facts_for("table = circle\ngravity = 3, -4\nperiod = 1").length, 2.2, 1e-9);
    assert_near(
        facts_for("table = circle\ngravity = 0, -1\nperiod = 1\np = 0, -0.6\nspeed = 0").length,
        0.8, 1e-9);
    assert_near(facts_for("table = square\nwrap = yes\nobstacle = circle(r=0.2)\ngravity = 0, -1\n"
                          "period = 1\np = 0, 0.4\nspeed = 0")
                    .length,
                0.4, 1e-9);
    assert_has(messages_for("table = circle(center=(0, 5))\ngravity = 0, -1\nperiod = 1"),
               "another `speed`");
}

static void a_closed_orbit_of_an_ellipse_misses_its_doors_and_pockets_if_it_can(void **state)
{
    const char *door = "table = circle\ndoor = (1, -0.1), (1, 0.1)";
    Measured triangle = facts_for("%s\nperiod = 3", door);
    assert_int_equal(triangle.period, 3);
    assert_near(triangle.length, 3 * sqrt(3), 1e-12);
    /* The major axis goes through the focus, and the minor one is left. Each orbit of period 4 is
     * as long as the rhombus on the axes. */
    const char *pool = "table = ellipse(a=5, b=3)\npocket = 4, 0\npocket_radius = 0.7";
    assert_near(facts_for("%s\nperiod = 2", pool).length, 12, 1e-12);
    assert_near(facts_for("table = ellipse(a=4, b=3)\npocket = 4, 0\nperiod = 4").length, 20,
                1e-12);
    write_file("taken.ini", text_of("[given]\n%s\nperiod = 3\np = -1/2, sqrt(3)/2\n"
                                    "[all]\n%s\nperiod = 100",
                                    door, door));
    Result result = shell("billiards info taken.ini");
    assert_has(result.err, "runs into a door before it closes; move `p`");
    assert_has(result.err, "no start was found");
}

/* A point on a normal of a convex table, outside or a little inside, is nearest to its foot. A ball
 * that is shot at that foot stops in the corner of the door. */
static void a_door_ends_at_the_nearest_point_however_far_the_given_one_is(void **state)
{
    const char *tables[] = {"ellipse(a=5, b=2.5)", "implicit\nH = x^2 + 4y^2 - 25",
                            "curve(x=5cos(t), y=2.5sin(t))"};
    const double distances[] = {-0.2, 0, 0.01, 1, 100};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (size_t k = 0; k < COUNT_OF(distances); k++) {
            Facts facts = facts_in("table = %s\nlet d = %g\ndoor = (3 + 3d, 2 + 8d), (5, 0)\n"
                                   "p = 0, 0\nv = 3, 2",
                                   tables[i], distances[k]);
            assert_ends(&facts, "corner", 1, vec2(3, 2));
        }
    }
}

/* ---- Awkward shots ---- */

typedef struct {
    const char *table, *shot, *stopped;
    int bounces;
    Vec2 end;
} Awkward;

static void check_awkward(const Awkward *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        Facts facts = facts_in("%s%s", cases[i].table, cases[i].shot);
        assert_ends(&facts, cases[i].stopped, cases[i].bounces, cases[i].end);
    }
}

static void awkward_shots_on_a_table_end_as_they_should(void **state)
{
    const char *square = "table = square(side=2)\n";
    const Awkward cases[] = {
        {square, "magnetic = 5\np = 0, 0\nv = 1, 0", "free", 0, {0, 0}},
        {square, "magnetic = 2\np = 0, 0\nv = 1, 0", "free", 0, {0, 0}},
        {square, "magnetic = 5\np = 0, 0\nv = 1, 0\ntime = 1001pi/5", "time", 0, {0, 0.4}},
        {square, "magnetic = 1\np = 0, 0\nv = 1, 0\npocket = corners", "pocket", 0, {1, 1}},
        {square, "gravity = 0, -1\np = 0, -1\nv = 1, 0", "rolling", 0, {0, -1}},
        {square, "gravity = 0, -1\np = 0, -1\nv = 0, 0", "rolling", 0, {0, -1}},
        {square, "gravity = 0, -1\np = 0, 1\nv = 0, 0\nn = 3", "", 3, {0, -1}},
        {square,
         "gravity = 0, -1\np = 0, 0\nv = sqrt(1/2), 0\npocket = corners",
         "pocket",
         0,
         {1, -1}},
        {square, "law = 3*theta\np = 0, -0.5\nv = 1, 1", "law", 1, {1, 0.5}},
        {square, "law = theta/2\np = 0, 0\nv = 1, 1", "corner", 1, {1, 1}},
        {square, "door = (1, 0), (1, 1)\np = 0, 0\nv = 1, 0", "corner", 1, {1, 0}},
        {square, "door = (1, 0), (0, 1)\np = 0, 0\nv = 1, 1", "escaped", 0, {1, 1}},
        {square,
         "door = (1, 0), (0, 1)\ngravity = 0, -1\np = 0.5, 3\nv = 0, 0",
         "escaped",
         1,
         {0.5, 1}},
        {square, "mirror = (0, -1), (0, 0)\np = -0.5, -0.5\nv = 1, 1", "corner", 1, {0, 0}},
        {square, "mirror = (0, -1), (0, 0)\np = -0.5, -0.5\nv = 1, -1\nn = 2", "", 2, {-1, 0}},
        {square, "mirror = (0, -1), (0, 0)\np = 0, -0.5\nv = 1, 0\nn = 2", "", 2, {0, -0.5}},
        {square, "outer = yes\np = -2, -1", "side", 0, {-2, -1}},
        {"table = circle\n",
         "door = (1, -1e-9), (1, 1e-9)\np = 0, 0.9e-9\nv = 1, 0",
         "escaped",
         0,
         {1, 0.9e-9}},
        {"table = circle\n",
         "door = (1, -1e-9), (1, 1e-9)\np = 0, 1.1e-9\nv = 1, 0\nn = 1",
         "",
         1,
         {1, 1.1e-9}},
        {"table = implicit(H=(x - 5)^2 + y^2 - 1)\n",
         "door = (4, -0.1), (4, 0.1)\np = 0, 0\nv = 1, 0",
         "escaped",
         1,
         {4, 0}},
        {"table = curve(x=cos(t)^3, y=sin(t)^3)\n", "p = 0, 0\nv = 0, 1", "corner", 1, {0, 1}},
        {square, "magnetic = 1\np = 0, 0\nv = 1, 0\ntime = 5", "rolling", 1, {1, 1}},
        {square, "gravity = 0, -1\np = 0, 0\nv = 0, sqrt(2)\nn = 20", "", 20, {0, -1}},
        {square, "gravity = 0, -1\np = -1, 1\nv = 0.5, 0\nn = 1", "", 1, {0, -1}},
        {"table = circle\n", "gravity = 0, -1\np = 0, 1\nv = 1, 0\ntime = 1", "rolling", 0, {0, 1}},
        {"table = circle(rotate=30deg)\n", "outer = yes\np = 0, 2\nn = 4", "", 4, {-sqrt(3), -1}},
        {"table = curve(x=cos(t)*|cos(t)|, y=sin(t)*|sin(t)|)\n",
         "outer = yes\np = -1, -2",
         "side",
         0,
         {-1, -2}}};
    check_awkward(cases, COUNT_OF(cases));
}

static void awkward_shots_over_the_plane_end_as_they_should(void **state)
{
    const char *plane = "table = plane\n";
    const char *gas = "table = square\nwrap = yes\nobstacle = circle(r=0.02)\n";
    const Awkward cases[] = {
        {plane,
         "mirror = curve(x=t, y=abs(t - sqrt(0.5)), from=-1, to=1)\np = sqrt(0.5), 1\nv = 0, -1",
         "escaped",
         1,
         {M_SQRT1_2, 0}},
        {plane, "obstacle = circle\np = -1e7, 0\nv = 1, 0", "escaped", 1, {-1, 0}},
        {plane,
         "mirror = (-2, 0), (2, 0)\nmagnetic = 1\np = 0, 0\nv = 1, 0\ntime = pi",
         "time",
         0,
         {0, 2}},
        {plane,
         "mirror = (-2, 0), (2, 0)\nmagnetic = -1\np = 0, 0\nv = 1, 0\ntime = pi",
         "time",
         0,
         {0, -2}},
        {plane,
         "mirror = (-2, 0), (2, 0), law=0\np = -1, 1\nv = 1, -1\ntime = 1 + sqrt(2)",
         "time",
         1,
         {0, 1}},
        {plane, "lens = polar(r=1, index=1.5)\np = -3, 1\nv = 1, 0", "escaped", 0, {-3, 1}},
        {plane, "lens = polar(r=1, index=1.5)\np = 0, 1\nv = 1, 0", "escaped", 0, {0, 1}},
        {plane,
         "lens = superellipse(a=1, b=1, exponent=4, index=2)\np = -3, 1\nv = 1, 0\ntime = 6",
         "time",
         0,
         {3, 1}},
        {plane,
         "mirror = curve(x=cos(t), y=sin(t), to=pi)\np = -3, 1\nv = 1, 0",
         "escaped",
         0,
         {-3, 1}},
        {plane, "obstacle = curve(x=cos(t), y=sin(t))\np = -3, 1\nv = 1, 0", "escaped", 0, {-3, 1}},
        {gas, "p = 0, 0.4\nv = 3, 2", "free", 0, {0, 0.4}},
        {gas, "p = 0.5, 0.5\nv = 0, 1\ntime = 1000", "time", 0, {0.5, 1000.5}},
        {gas,
         "p = 0.25, 0.25\nv = 1, 1\nn = 1",
         "",
         1,
         {1 - 0.02 * M_SQRT1_2, 1 - 0.02 * M_SQRT1_2}},
        {gas, "gravity = 0, -1\np = 0.4, 0\nv = 0, 1", "free", 0, {0.4, 0}}};
    check_awkward(cases, COUNT_OF(cases));
}

static void a_wall_on_a_glued_side_counts_in_the_perimeter(void **state)
{
    const struct {
        const char *primitive;
        double area, perimeter;
    } cases[] = {{"mirror = (-0.2, 0.5), (0.2, 0.5)", 1, 0.8},
                 {"obstacle = square(side=0.5, center=(0.25, 0.25))", 0.75, 2},
                 {"obstacle = implicit(H=x^2 + y^2 - 0.25)", 1 - PI / 4, PI}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Facts facts = facts_in("table = square\nwrap = yes\n%s\np = -0.45, -0.4\nv = 1, 2",
                               cases[i].primitive);
        assert_near(field(&facts, "area")->number, cases[i].area, 1e-8);
        assert_near(field(&facts, "perimeter")->number, cases[i].perimeter, 1e-8);
    }
}

static void pockets_and_doors_are_counted_together_in_the_order_written(void **state)
{
    for (int exit = 1; exit <= 3; exit++) {
        Facts facts =
            facts_in("table = square(side=2)\npocket = 0, 0.5\ndoor = (-1, 0.1), (-1, -0.1)\n"
                     "pocket = 0, -0.5\np = 0, 0\nangle = %d*90deg",
                     exit);
        assert_near(field(&facts, "exit")->number, exit, 0);
        assert_near(remainder(field(&facts, "exit_angle")->number - exit * PI / 2, 2 * PI), 0,
                    1e-15);
    }
}

static void the_csv_ends_with_a_row_at_a_door_and_with_the_last_hit_on_the_plane(void **state)
{
    write_file("ends.ini",
               "[defaults]\np = 0, 0\nv = 1, 0\n[door]\ntable = square(side=2)\n"
               "door = (1, -0.5), (1, 0.5)\n[plane]\ntable = plane\nmirror = (2, -1), (2, 1)\n"
               "[fall]\ntable = square(side=4)\ngravity = 0, -1\nv = 0, 0\nn = 1\n"
               "[free]\ntable = circle\nmagnetic = 9");
    Result result = shell("billiards orbit ends.ini | cut -d, -f1,3-7,10 | tail -n +2 | xargs");
    assert_string_equal(result.out, "door,0,0,0,1,0,0 door,1,1,0,0,0,1 plane,0,0,0,1,0,0 "
                                    "plane,1,2,0,-1,0,2 fall,0,0,0,0,0,0 fall,1,0,-2,0,2,2 "
                                    "free,0,0,0,1,0,0\n");
    assert_has(result.err, "flies on for ever without meeting a wall");
}

static void what_has_no_meaning_is_refused_with_its_cause(void **state)
{
    const char *cases[][2] = {
        {"table = circle\nmagnetic = 1\ngravity = 0, -1", "cannot be combined"},
        {"table = circle\ngravity = 9.81", "write `0, -9.81`"},
        {"table = circle\ngravity = 0, -1\nlens = circle(r=0.2, index=2)", "Snell's law"},
        {"table = circle\nspeed = 2", "without `gravity` the speed is 1"},
        {"table = circle\nmagnetic = 1e9", "the ball's circle is"},
        {"table = circle\nouter = yes", "`v` has no meaning with `outer`"},
        {"table = cardioid\nouter = yes", "needs a convex table"},
        {"table = circle\nouter = yes\nobstacle = circle(r=0.1)", "hits nothing"},
        {"table = regular(sides=5)\nwrap = yes", "glues opposite sides"},
        {"table = circle\nlens = circle(r=0.2)", "missing its refractive index"},
        {"table = circle\nlens = circle(r=0.2, index=2, reflectance=theta)", "keep it from 0 to 1"},
        {"table = circle\nobstacle = circle(r=0.1, index=2)", "glass is written as"},
        {"table = circle\nlaw = lambert", "asin(2*random - 1)"},
        {"table = circle\ngravity = down", "write `0, -1`"},
        {"table = circle\nmagnetic = 0, 0, 1", "is one number"},
        {"table = square\npocket = corner", "or `corners`"},
        {"table = circle\nlens = circle(r=0.5, n=1.5)", "`index`?"},
        {"table = circle\nmirror = segment((0, 0), (1, 1))", "needs two points or more"},
        {"table = circle\nmirror = (0, -0.5), (0, 0.5)\ndoor = (0, 0), (0, 0.1)",
         "nearest to a mirror"},
        {"table = circle\nlaw = 45", "never gives an angle"},
        {"table = circle\nlaw = x", "write it in `theta`"},
        {"table = circle\npocket = corners", "has no corners"},
        {"table = circle\ndoor = 1, 0", "a point needs two coordinates"},
        {"table = circle\ndoor = (1, 0), (2, 0)", "has no width"},
        {"table = circle\ndoor = (0, 0), (1, 0)", "(0, 0) of this door has no single nearest"},
        {"table = ellipse(a=2, b=1)\ndoor = (2, 0), (1, 0)", "(1, 0) of this door has no single"},
        {"table = square(side=2)\ndoor = (0.9, 0.9), (1, 0)", "move it onto the wall"},
        {"table = sinai(side=2, r=0.2)\ndoor = (0.6, 0), (1, 0.5)", "equally near"},
        {"table = circle(r=0.2)\ndoor = (-1, 0), (-1, 0.1)", "does not come in by a door"},
        {"table = circle\nmirror = (0, 0)", "needs two points or more"},
        {"table = circle\nobstacle = plane", "can only be the `table`"},
        {"table = curve(x=sin(t), y=sin(2t))", "meets itself near (0, 0)"},
        {"table = curve(x=cos(t), y=sin(t), to=4pi)", "meets itself"},
        {"table = curve(x=cos(t), y=sin(t), to=6.28)", "does not close"},
        {"table = curve(x=t, y=sqrt(1 - t^2))", "undefined at t ="},
        {"table = triangle(alpha=100deg, beta=80deg)", "leaves no third angle"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_has(messages_for(text_of("%s\np = 0.3, 0.2\nv = 1, 2", cases[i][0])), cases[i][1]);
    assert_has(messages_for("table = circle\nlaw = random\nperiod = 3"), "at random");
    assert_has(messages_for("table = circle\nmagnetic = 1\np = 0, 0\ntarget = 0.1, 0"),
               "straight flights");
}

static void the_new_keys_take_no_name_from_an_older_config(void **state)
{
    const char *names[] = {"gravity", "magnetic", "law",   "wrap", "door",  "mirror",
                           "lens",    "outer",    "speed", "seed", "alpha", "from"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Facts facts =
            facts_in("table = implicit\nH = x^2 + y^2 - %s^2\n%s = 2\np = 0, 0\nv = 1, 0\nn = 1",
                     names[i], names[i]);
        assert_ends(&facts, "", 1, vec2(2, 0));
    }
    Facts facts = facts_in("table = square(side=2)\nlet corners = (0.54, 0)\npocket = corners\n"
                           "vary speed = 0.25\nvary seed = 0\np = speed, seed\nv = 1, 0");
    assert_ends(&facts, "pocket", 0, vec2(0.5, 0));
    write_file("set.ini", "table = square(side=2)\np = 0, 0\nv = 1, 0");
    assert_has(shell_output("billiards info set.ini --set pocket=0.5,0 --set pocket=-0.54,0"),
               "(-0.5, 0)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wall_on_a_glued_side_counts_in_the_perimeter),
        cmocka_unit_test(orbits_agree_with_mpmath),
        cmocka_unit_test(a_laser_leaves_the_white_cell_after_354_hits),
        cmocka_unit_test(the_photon_ends_where_the_challenge_says),
        cmocka_unit_test(a_diagonal_ball_drops_in_a_corner_after_m_plus_n_minus_2_hits),
        cmocka_unit_test(galperins_wedge_counts_the_digits_of_pi),
        cmocka_unit_test(a_parabolic_mirror_sends_each_ray_through_its_focus),
        cmocka_unit_test(the_rainbow_is_the_least_turn_in_a_drop),
        cmocka_unit_test(the_centres_of_all_arcs_in_a_circle_are_equally_far_from_its_centre),
        cmocka_unit_test(a_very_weak_field_gives_the_straight_orbit),
        cmocka_unit_test(a_dropped_ball_keeps_time_and_has_its_real_velocity),
        cmocka_unit_test(the_hexagonal_lorentz_gas_has_its_exponents),
        cmocka_unit_test(a_rough_wall_makes_any_table_ergodic),
        cmocka_unit_test(balls_that_come_in_evenly_by_a_door_meet_perimeter_over_width_walls),
        cmocka_unit_test(fresnel_reflects_four_percent_of_the_light_at_glass),
        cmocka_unit_test(n_sin_theta_is_kept_through_layers_of_glass),
        cmocka_unit_test_setup(each_ball_has_its_own_chance_and_the_seed_changes_it, empty_scratch),
        cmocka_unit_test(outer_billiards_round_an_ellipse_keeps_to_a_similar_one),
        cmocka_unit_test(closed_orbits_are_found_in_fields_and_lattices),
        cmocka_unit_test(a_hop_straight_up_is_found_as_period_1),
        cmocka_unit_test_setup(a_closed_orbit_of_an_ellipse_misses_its_doors_and_pockets_if_it_can,
                               empty_scratch),
        cmocka_unit_test(a_door_ends_at_the_nearest_point_however_far_the_given_one_is),
        cmocka_unit_test(awkward_shots_on_a_table_end_as_they_should),
        cmocka_unit_test(awkward_shots_over_the_plane_end_as_they_should),
        cmocka_unit_test(pockets_and_doors_are_counted_together_in_the_order_written),
        cmocka_unit_test_setup(the_csv_ends_with_a_row_at_a_door_and_with_the_last_hit_on_the_plane,
                               empty_scratch),
        cmocka_unit_test(what_has_no_meaning_is_refused_with_its_cause),
        cmocka_unit_test_setup(the_new_keys_take_no_name_from_an_older_config, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
