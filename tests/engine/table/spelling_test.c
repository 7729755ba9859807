/* A table is the same however it is typed. RANDOM_TABLES=2000 makes this the long run, and
 * FIRST_TABLE picks up at a table that failed. */
#include "support/support.h"

enum { BOUNCES = 12 };

/* Ways to type one table, in the lengths a > b > c > 0 with a < 2 b, which are chosen by chance.
 * The first is the plainest. Shots go between the inner points, and from those at the marks. */
typedef struct {
    const char *ways[10];
    const char *inner[4];
    const char *marks[6];
} Family;

#define BOX(x0, x1, y0, y1) "max(" x0 " - x, x - (" x1 "), " y0 " - y, y - (" y1 "))"
#define SIDE(k) "(x*cos(" k "*pi/m) + y*sin(" k "*pi/m) - a*cos(pi/m))"
#define REGULAR(m)                                                                                 \
    "regular(sides=m, r=a)\nlet m = " m,                                                           \
        "polar(r=a*cos(pi/m)/cos(acos(-cos(m*theta))/m))\nlet m = " m,                             \
        "polar(r=a*cos(pi/m)/cos(2*asin(cos(m*theta/2))/m))\nlet m = " m,                          \
        "implicit(H=hypot(x, y)*cos(acos(-cos(m*atan2(y, x)))/m) - a*cos(pi/m))\nlet m = " m

static const Family FAMILIES[] = {
    {{"rectangle(length=2a, breadth=2b)", "polygon(vertices=(a, b), (a, -b), (-a, -b), (-a, b))",
      "polar(r=min(a/abs(cos(theta)), b/abs(sin(theta))))", "implicit(H=(a^2 - x^2)*(b^2 - y^2))",
      "implicit(H=abs(x/a + y/b) + abs(x/a - y/b) - 2)",
      "implicit(H=hypot(max(abs(x) - a, 0), max(abs(y) - b, 0)) + min(max(abs(x) - a, abs(y) - b), "
      "0))",
      "implicit(H=min(" BOX("-a", "c", "-b", "b") ", " BOX("c", "a", "-b", "b") "))",
      "implicit(H=min(max(x/a - 1, -y/b - 1, y/b - x/a), max(y/b - 1, -x/a - 1, x/a - y/b)))"},
     {"0, 0", "c, 0", "a/3, b/3"},
     {"a, b", "c, b", "-a, -b", "a, 0"}},
    {{REGULAR("3"), "implicit(H=" SIDE("1") "*" SIDE("3") "*" SIDE("5") ")\nlet m = 3",
      "implicit(H=max(" SIDE("1") ", " SIDE("3") ", " SIDE("5") "))\nlet m = 3"},
     {"0, 0", "c/4, c/5"},
     {"a, 0", "-a/2, 0", "-a/2, a*sqrt(3)/2"}},
    {{REGULAR("5")}, {"0, 0", "c/2, 0", "-c/3, c/5"}, {"a, 0", "a*cos(0.8pi), a*sin(0.8pi)"}},
    {{"ellipse(a=a, b=b)", "superellipse(a=a, b=b, exponent=2)",
      "polar(r=a*b/sqrt(b^2 + (a^2 - b^2)*sin(theta)^2))",
      "implicit(H=hypot(x, y) - b/sqrt(1 - (1 - b^2/a^2)*cos(atan2(y, x))^2))",
      "implicit(H=((x/a)^2 + (y/b)^2 - 1)^3)", "implicit(H=((x/a)^2 + (y/b)^2 - 1)*(x - y)^2)",
      "implicit(H=abs(y) - b*sqrt(max(1 - (x/a)^2, 0)) + max(abs(x) - a, 0))"},
     {"0, 0", "c/2, 0", "c/3, c/3"},
     {"0, b", "a*cos(1), b*sin(1)"}},
    {{"stadium(length=2a, r=b)", "implicit(H=hypot(max(abs(x) - a, 0), y) - b)",
      "implicit(H=min((x - a)^2 + y^2 - b^2, (x + a)^2 + y^2 - b^2, max(abs(x) - a, abs(y) - b)))",
      "implicit(H=min(max(hypot(abs(x) - a, y) - b, a - abs(x)), max(abs(x) - a, abs(y) - b)))"},
     {"0, 0", "a, 0", "c, -c/2"},
     {"a, b", "-a, -b", "a + b, 0"}},
    {{"mushroom(r=a, stem_width=2c, stem_length=b)",
      "implicit(H=min(max(x^2 + y^2 - a^2, -y), " BOX("-c", "c", "-b", "0") "))",
      "implicit(H=max(min(-y, abs(x) - c), -b - y, x^2 + max(y, 0)^2 - a^2))"},
     {"0, 0", "0, c/2", "c/2, -b/2"},
     {"c, 0", "a, 0", "-c, -b", "0, a"}},
    {{"polygon(vertices=(a, -b), (a, 0), (0, 0), (0, b), (-a, b), (-a, -b))",
      "implicit(H=min(" BOX("-a", "a", "-b", "0") ", " BOX("-a", "0", "-b", "b") "))",
      "implicit(H=min(" BOX("-a", "a", "-b", "0") ", " BOX("-a", "0", "0", "b") "))",
      "implicit(H=max(abs(x) - a, abs(y) - b, min(x, y)))"},
     {"-c, 0", "0, -c", "-c, -c/2"},
     {"0, 0", "-a, 0", "a, -b", "-a, -b", "0, -b"}},
    {{"polar(r=a + c*cos(theta))", "implicit(H=(x^2 + y^2 - c*x)^2 - a^2*(x^2 + y^2))",
      "implicit(H=hypot(x, y) - a - c*cos(theta))", "polar(r=a + c*sin(asin(cos(theta))))",
      "polar(r=sqrt(a^2 + 2a*c*cos(theta) + c^2 - (c*sin(theta))^2))"},
     {"c/2, 0", "c/3, c/2"},
     {"0, 0", "a + c, 0", "0, a"}},
    {{"implicit(H=((x - b)^2 + y^2)*((x + b)^2 + y^2) - a^4)",
      "polar(r=sqrt(b^2*cos(2*theta) + sqrt(a^4 - b^4*sin(2*theta)^2)))"},
     {"0, 0", "b, 0", "b, c/9"},
     {"0, 0", "sqrt(a^2 + b^2), 0"}},
    {{"polygon(vertices=(a, b), (-a, b), via (-hypot(a, b), 0), (-a, -b), (a, -b), via (hypot(a, "
      "b), 0))",
      "polar(r=min(hypot(a, b), b/abs(sin(theta))))",
      "implicit(H=max(x^2 + y^2 - a^2 - b^2, y^2 - b^2))"},
     {"0, 0", "c, c/2"},
     {"a, b", "0, b", "-a, 0"}},
    {{"superellipse(a=a, b=b, exponent=2/3)", "implicit(H=(x/a)^(2/3) + (y/b)^(2/3) - 1)",
      "implicit(H=cbrt((x/a)^2) + cbrt(y/b)^2 - 1)"},
     {"0, 0", "c/4, c/9"},
     {"a, 0", "a/8, b*sqrt(27)/8"}},
    {{"polar(r=a + a*cos(theta))", "implicit(H=(x^2 + y^2 - a*x)^2 - a^2*(x^2 + y^2))",
      "polar(r=2a*cos(theta/2)^2)"},
     {"a, 0", "0, c/2", "b, c"},
     {"0, 0", "2a, 0"}},
    {{"sinai(side=2a, r=c)", "implicit(H=max(abs(x) - a, abs(y) - a, c^2 - x^2 - y^2))",
      "implicit(H=(x^2 + y^2 - c^2)*max(abs(x) - a, abs(y) - a))"},
     {"b, c", "-b, 0"},
     {"0, c", "a, a", "0, 0"}}};

static const char *pick(const char *const *list, size_t first, size_t most, uint64_t *seed)
{
    size_t count = 0;
    while (count < most && list[count])
        count++;
    return list[first + (size_t)(random_next(seed) * (double)(count - first))];
}

#define PICK(list, first, seed) pick(list, first, COUNT_OF(list), seed)

typedef struct {
    const char *lengths, *p, *aim;
    const char *motion; /* further lines, such as a field */
} Trial;

/* The table is turned by `turn` radians and moved to `center`, and the shot with it. */
static Played play_placed(const Trial *trial, const char *way, double turn, Vec2 center)
{
    return play("%s\ntable = %s\ncenter = %g, %g\nrotate = %grad\nbounces = %d\n"
                "let ex = (cos(%g), sin(%g))\nlet ey = (-sin(%g), cos(%g))\n"
                "p = (%g, %g) + ex*%s\n%s\naim = (%g, %g) + ex*%s",
                trial->lengths, way, center.x, center.y, turn, BOUNCES, turn, turn, turn, turn,
                center.x, center.y, trial->p, trial->motion, center.x, center.y, trial->aim);
}

/* From "x, y" to "(x) + ey*(y)". */
static const char *in_frame(const char *point)
{
    const char *comma = strchr(point, ',');
    return text_of("(%.*s) + ey*(%s)", (int)(comma - point), point, comma + 1);
}

static Trial random_trial(const Family *family, uint64_t *seed)
{
    double b = 0.5 + round(100 * random_next(seed)) / 100;
    double a = b * (1.1 + round(80 * random_next(seed)) / 100);
    double c = b * (0.2 + round(60 * random_next(seed)) / 100);
    const char *p = PICK(family->inner, 0, seed);
    const char *aim = PICK(family->marks, 0, seed);
    double rng = random_next(seed);
    if (rng < 0.2)
        aim = PICK(family->inner, 0, seed);
    if (rng > 0.7 || strcmp(aim, p) == 0)
        aim = text_of("%.3f, 3", 20 * rng - 17);
    return (Trial){text_of("let a = %g\nlet b = %g\nlet c = %g", a, b, c), in_frame(p),
                   in_frame(aim), ""};
}

/* A shape's own keys are names too, so the formulas use other names for the lengths. */
static const char *renamed(const char *text)
{
    Buffer out = {0};
    for (const char *at = text; *at; at++) {
        bool alone = (at == text || !(at[-1] >= 'a' && at[-1] <= 'z')) &&
                     !(at[1] >= 'a' && at[1] <= 'z') && at[1] != '=';
        buffer_append(&out, at, 1);
        buffer_add(&out, alone && strchr("abc", *at) ? "0" : "");
    }
    const char *result = text_of("%s", out.data);
    buffer_free(&out);
    return result;
}

static void check_same(const Played *plain, const Played *other, double turn, Vec2 center)
{
    assert_near(other->table->area / plain->table->area, 1, 1e-8);
    assert_near(other->table->perimeter / plain->table->perimeter, 1, 1e-7);
    assert_near(other->table->is_incomplete, false, 0);
    assert_near((double)other->bounces.count, (double)plain->bounces.count, 0);
    assert_near(LAST(other->bounces).stop == (LAST(plain->bounces).stop), true, 0);
    assert_near(other->orbit->wholly_true && plain->orbit->wholly_true, true, 0);
    for (size_t i = 0; i < plain->bounces.count; i++) {
        Vec2 own = vec2_add(plain->table->origin, plain->bounces.items[i].point);
        Vec2 expected = vec2_add(center, vec2_rotate(own, vec2_polar(turn)));
        assert_at(vec2_add(other->table->origin, other->bounces.items[i].point), expected.x,
                  expected.y, 1e-9);
    }
}

static void random_tables_typed_in_two_ways_have_one_orbit_area_and_perimeter(void **state)
{
    long first = number_from_environment("FIRST_TABLE", 0);
    for (long i = first; i < first + number_from_environment("RANDOM_TABLES", 39); i++) {
        uint64_t seed = (uint64_t)i * 7919;
        random_next(&seed);
        const Family *family = &FAMILIES[i % (long)COUNT_OF(FAMILIES)];
        Trial trial = random_trial(family, &seed);
        trial = (Trial){renamed(trial.lengths), renamed(trial.p), renamed(trial.aim), ""};
        /* Every third pass through the families is in a field. */
        if (i / (long)COUNT_OF(FAMILIES) % 3 == 2)
            trial.motion = i % 2 ? "magnetic = 0.3" : "gravity = -0.2*ey\nspeed = 2";
        trial.lengths = text_of("# table %ld\n%s", i, trial.lengths);
        bool moved = random_next(&seed) < 0.5;
        double turn = moved ? round(600 * random_next(&seed)) / 100 : 0;
        Vec2 center = moved ? vec2(round(60 * random_next(&seed)) - 30, 0.7) : vec2(0, 0);
        Played plain = play_placed(&trial, renamed(family->ways[0]), 0, vec2(0, 0));
        Played other = play_placed(&trial, renamed(PICK(family->ways, 1, &seed)), turn, center);
        check_same(&plain, &other, turn, center);
        played_free(&plain);
        played_free(&other);
    }
}

static void check_same_shots(const char *plain_way, const char *other_way, const char *shot)
{
    Played plain = play("%s\n%s", plain_way, shot);
    Played other = play("%s\n%s", other_way, shot);
    assert_near((double)other.ensemble->count, (double)plain.ensemble->count, 0);
    for (size_t i = 0; i < plain.ensemble->count; i++) {
        Vec2 v = exprvec_value(plain.ensemble->orbits[i]->shot->v);
        assert_at(exprvec_value(other.ensemble->orbits[i]->shot->v), v.x, v.y, 1e-12);
    }
    check_same(&plain, &other, 0, vec2(0, 0));
    played_free(&plain);
    played_free(&other);
}

static void joints_and_seams_hide_no_shot_to_a_target(void **state)
{
    const char *const cases[][3] = {
        {"table = stadium(length=2, r=1)", "table = implicit(H=hypot(max(abs(x) - 1, 0), y) - 1)",
         "p = 0, 0\ntarget = 1.5, 0.5"},
        {"table = circle", "table = curve(x=cos(t), y=sin(t))", "p = 0.5, 0.3\ntarget = 0.5, -0.3"},
        {"table = square(side=2)",
         "table = polygon(vertices=(1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, -1))",
         "p = 0.5, 0.3\ntarget = 0.5, -0.3"},
        {"table = square(side=2)",
         "table = polygon(vertices=(1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, -1))",
         "p = 0.5, 0.5\ntarget = -0.5, -0.5\nbounces = 2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_same_shots(cases[i][0], cases[i][1], cases[i][2]);
}

static void a_shape_in_a_lattice_is_the_same_however_little_of_it_sticks_out(void **state)
{
    uint64_t seed = 5;
    for (long i = 0; i < number_from_environment("RANDOM_TABLES", 39) / 6; i++) {
        double out = pow(10, -1 - 3 * random_next(&seed));
        const char *center =
            i % 2 ? text_of("(%.5f, 0.1)", 0.2 + out) : text_of("(-0.05, %.5f)", -0.2 - out);
        const char *shot = text_of(
            "table = square\nwrap = yes\nlet c = %s\np = -0.4, 0.4\nv = 1, %.3f\nbounces = 8\n%s",
            center, random_next(&seed), i % 3 ? "" : "magnetic = 0.5");
        check_same_shots("obstacle = circle(r=0.3, center=c)",
                         "obstacle = implicit(H=|(x, y) - c|^2 - 0.09)", shot);
    }
}

#define SKEW "\nv = 1, sqrt(7)"
#define SQUARE "rectangle(length=2, breadth=2)"

static void tables_with_cuts_seams_and_ties_have_the_facts_of_their_twins(void **state)
{
    const struct {
        const char *typed, *twin, *shot;
    } cases[] = {
        {"polar(r=sqrt(cos(2*theta) + sqrt(1.1^4 - sin(2*theta)^2)))",
         "implicit(H=((x - 1)^2 + y^2)*((x + 1)^2 + y^2) - 1.1^4)", "0.31, 0.047" SKEW},
        {"polar(r=cos(pi/3)/cos(acos(-cos(3*theta))/3))", "regular(sides=3)", "0.1, 0.2" SKEW},
        {"implicit(H=hypot(x, y) - 2/sqrt(cos(atan2(y, x))^2 + 4*sin(atan2(y, x))^2))",
         "ellipse(a=2, b=1)", "0.31, 0.047" SKEW},
        {"implicit(H=(x^2 + y^2 - 0.4*x)^2 - (x^2 + y^2))", "polar(r=1 + 0.4*cos(theta))",
         "0.5, 0\nv = 1, 0"},
        {"implicit(H=min(max(x^2 + y^2 - 1, -y), max(abs(x) - 0.25, abs(y + 0.5) - 0.5)))",
         "mushroom(r=1, stem_width=0.5, stem_length=1)", "0, 0.5\nv = 0.1, -sqrt(2)"},
        {"implicit(H=min((x - 1)^2 + y^2 - 1, (x + 1)^2 + y^2 - 1, max(abs(x) - 1, abs(y) - 1)))",
         "stadium(length=2, r=1)", "0, 0\nangle = 45deg"},
        {"implicit(H=min(max(abs(x - 1) - 1, abs(y - 0.5) - 0.5), max(abs(x - 0.5) - 0.5, abs(y - "
         "1) - 1)))",
         "polygon(vertices=(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2))", "0.1, 0.2" SKEW},
        {"implicit(H=max(abs(x) - 10, (x/10)^2 + (max(abs(y) - 3, 0)/6)^2 - 1))",
         "implicit(H=(x/10)^2 + (max(abs(y) - 3, 0)/6)^2 - 1)", "0, 1\nangle = 10deg"},
        {"implicit(H=hypot(max(abs(x) - 1, 0), max(abs(y) - 1, 0)) + min(max(abs(x) - 1, abs(y) - "
         "1), 0))",
         SQUARE, "0.1, 0.2" SKEW},
        {"polar(r=min(1, 0.6/abs(sin(theta))))",
         "polygon(vertices=(0.8, 0.6), (-0.8, 0.6), via (-1, 0), (-0.8, -0.6), (0.8, -0.6), via "
         "(1, "
         "0))",
         "0.1, 0.2" SKEW},
        {"implicit(H=x^(2/3) + y^(2/3) - 1)", "superellipse(a=1, b=1, exponent=2/3)",
         "0.1, 0.2" SKEW},
        {"implicit(H=(1 - x^2)*(1 - y^2))", SQUARE, "0.5, 0\nv = 1, 2"},
        {"implicit(H=max(abs(x) - 1, abs(y) - 1, min(1e-7 - abs(x), y)))",
         "polygon(vertices=(1, 1), (1e-7, 1), (1e-7, 0), (-1e-7, 0), (-1e-7, 1), (-1, 1), (-1, "
         "-1), "
         "(1, -1))",
         "0.5, 0.1" SKEW},
        {"implicit(H=max(abs(x) - 1, abs(y) - 1, 1 - x^2 - y^2))",
         "polygon(vertices=(1, 0), (1, 1), (0, 1), via (0.6, 0.8))", "0.9, 0.9" SKEW},
        {"implicit(H=max(x^2 + (y - 1)^2 - 2, x^2 + (y + 1)^2 - 2))",
         "polygon(vertices=(-1, 0), via (0, 1 - sqrt(2)), (1, 0), via (0, sqrt(2) - 1))",
         "0, 0\nv = 1, 0\nn = 6"},
        {"implicit(H=hypot(abs(x) - 1, y) - 1)", "circle(center=(1, 0))", "1, 0.5\naim = 0, 0"},
        {"implicit(H=hypot(x, y) - 1 - cos(atan2(y, x)))", "cardioid", "0, 1\nv = 0, -1"},
        {"implicit(H=max(hypot(x, y) - 1, abs(atan2(y, x)) - 3*pi/4))",
         "polygon(vertices=(0, 0), (-1, -1)/sqrt(2), via (1, 0), (-1, 1)/sqrt(2))",
         "0, 0.5\nv = 0, -1"},
        {"implicit(H=max(-y, 1 - hypot(x, y - 1), x - 1, y - 1, -x))",
         "polygon(vertices=(0, 0), (1, 0), (1, 1), via (0.6, 0.2))", "0.9, 0.1" SKEW},
        {"implicit(H=1/hypot(x, y) - 1)", "circle", "0.1, 0.2" SKEW},
        {"polar(r=max(0, 2*cos(theta)))", "circle(center=(1, 0))", "1, 0.3\naim = 0, 0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played twin = play("table = %s\np = %s", cases[i].twin, cases[i].shot);
        Played typed = play("table = %s\np = %s", cases[i].typed, cases[i].shot);
        check_same(&twin, &typed, 0, vec2(0, 0));
        Measured expected = measure(&twin);
        Measured facts = measure(&typed);
        assert_near((double)facts.period, (double)expected.period, 0);
        assert_near(facts.stability, expected.stability, 0);
        played_free(&twin);
        played_free(&typed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_with_cuts_seams_and_ties_have_the_facts_of_their_twins),
        cmocka_unit_test(joints_and_seams_hide_no_shot_to_a_target),
        cmocka_unit_test(a_shape_in_a_lattice_is_the_same_however_little_of_it_sticks_out),
        cmocka_unit_test(random_tables_typed_in_two_ways_have_one_orbit_area_and_perimeter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
