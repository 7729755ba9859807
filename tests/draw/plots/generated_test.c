/* Random valid configs that combine table, furniture, flight, plot and marks. Most shots are
 * symmetric, so they meet corners, joints and grazes exactly. GENERATED_CONFIGS=5000 makes this the
 * long run, and FIRST_CONFIG picks up at one that failed. */
#include "support/scenes.h"

/* A shape as a user types it, and as a function that is negative inside it. */
typedef struct {
    const char *text;
    double (*level)(Vec2 p);
} Region;

static double square(Vec2 p)
{
    return greater(fabs(p.x), fabs(p.y)) - 1;
}

static double disc(Vec2 p)
{
    return hypot(p.x, p.y) - 1;
}

static double ellipse(Vec2 p)
{
    return hypot(p.x / 1.5, p.y) - 1;
}

static double stadium(Vec2 p)
{
    return hypot(greater(fabs(p.x) - 0.5, 0), p.y) - 1;
}

static double quartic(Vec2 p)
{
    return pow(p.x, 4) + pow(p.y, 4) - 1;
}

static double half_disc(Vec2 p)
{
    return greater(disc(p), -p.y - 0.5);
}

static double l_shape(Vec2 p)
{
    return greater(square(p), lesser(p.x - 0.5, p.y - 0.5));
}

static double diamond(Vec2 p)
{
    return fabs(p.x) + fabs(p.y) - 1.5;
}

static double oval(Vec2 p)
{
    return hypot(p.x, p.y) - 1 - 0.25 * cos(2 * atan2(p.y, p.x));
}

static double everywhere(Vec2 p)
{
    return -1;
}

static const Region TABLES[] = {
    {"square(side=2)", square},
    {"implicit(H=max(abs(x), abs(y)) - 1)", square},
    {"circle", disc},
    {"curve(x=cos(t), y=sin(t))", disc},
    {"ellipse(a=1.5, b=1)", ellipse},
    {"stadium(length=1, r=1)", stadium},
    {"implicit(H=hypot(max(abs(x) - 0.5, 0), y) - 1)", stadium},
    {"superellipse(a=1, b=1, exponent=4)", quartic},
    {"implicit(H=max(x^2 + y^2 - 1, -y - 0.5))", half_disc},
    {"polygon(vertices=(1, -1), (1, 0.5), (0.5, 0.5), (0.5, 1), (-1, 1), (-1, -1))", l_shape},
    {"implicit(H=max(abs(x) - 1, abs(y) - 1, min(x - 0.5, y - 0.5)))", l_shape},
    {"regular(sides=4, r=1.5)", diamond},
    {"implicit(H=abs(x) + abs(y) - 1.5)", diamond},
    {"polar(r=1 + 0.25*cos(2*theta))", oval},
    {"square(side=2)\nwrap = yes", everywhere},
    {"plane\nmirror = (-2, -1), (2, -1)", everywhere}};

static double nowhere(Vec2 p)
{
    return 1;
}

static double middle_disc(Vec2 p)
{
    return hypot(p.x, p.y - 0.25) - 0.25;
}

static double block_in_wall(Vec2 p)
{
    return greater(fabs(p.x - 1), fabs(p.y + 0.5)) - 0.5;
}

static double disc_in_wall(Vec2 p)
{
    return hypot(p.x + 1, p.y) - 0.5;
}

static double shallow_disc(Vec2 p)
{
    return hypot(p.x - 0.75, p.y) - 0.27;
}

static const Region FURNITURE[] = {
    {"", nowhere},
    {"", nowhere},
    {"obstacle = circle(r=0.25, center=(0, 0.25))", middle_disc},
    {"obstacle = square(side=1, center=(1, -0.5))", block_in_wall},
    {"obstacle = implicit(H=max(abs(x - 1), abs(y + 0.5)) - 0.5)", block_in_wall},
    {"obstacle = circle(r=0.5, center=(-1, 0))", disc_in_wall},
    {"obstacle = implicit(H=(x - 0.75)^2 + y^2 - 0.27^2)", shallow_disc},
    {"mirror = (-0.5, -0.25), (0.25, -0.25), (0.25, 0.5)", nowhere},
    {"pocket = 0.5, -0.5", nowhere},
    {"lens = circle(r=0.5, index=1.5, center=(-0.25, 0))", nowhere}};

static const char *const FLIGHTS[] = {"",
                                      "",
                                      "magnetic = 1",
                                      "magnetic = -1",
                                      "magnetic = 2",
                                      "magnetic = -2",
                                      "magnetic = 4",
                                      "gravity = 0, -1",
                                      "gravity = 0, -2",
                                      "gravity = 1, 0"};
static const char *const DIRECTIONS[] = {"1, 0", "0, 1",  "-1, 0", "0, -1",
                                         "1, 1", "-1, 1", "1, -1", "2, 1"};
static const char *const ENDINGS[] = {"bounces = 6", "bounces = 6\nprecision = double",
                                      "bounces = 6\ntime = 2.5"};
static const char *const PLOTS[] = {"",
                                    "",
                                    "view = (0.3, 0.3), (0.6, 0.5)",
                                    "plot = phase",
                                    "plot = phase\ncoordinates = x, vy",
                                    "plot = phase\nview = (0.1, 0), (0.2, 0.5)",
                                    "plot = unfolded",
                                    "plot = density",
                                    "plot = graph\ncoordinates = time, length",
                                    "plot = graph\ncoordinates = time, survival"};
static const char *const MARKS[] = {"",
                                    "point = hit 1: $A$",
                                    "label = (0.2, 0.3): here",
                                    "draw = circle(r=0.3, fill=gold)",
                                    "draw = region(y < 0.2)",
                                    "numbers = yes\narrows = yes"};

static size_t random_index(uint64_t *seed, size_t count)
{
    return (size_t)(random_next(seed) * (double)count);
}

#define PICK(list, seed) (list)[random_index(seed, COUNT_OF(list))]

typedef struct {
    Region table, furniture;
    bool wraps;
    const char *text;
} Generated;

/* Positive where no ball may be. */
static double trespass(const Generated *made, Vec2 p)
{
    double worst = made->table.level(p);
    Vec2 cell = made->wraps ? vec2(round(p.x / 2), round(p.y / 2)) : vec2(0, 0);
    for (int column = -made->wraps; column <= made->wraps; column++)
        for (int row = -made->wraps; row <= made->wraps; row++)
            worst = greater(worst, -made->furniture.level(
                                       vec2_along(p, vec2_add(cell, vec2(column, row)), -2)));
    return worst;
}

static Generated generate(long number)
{
    uint64_t seed = seed_of_ball(19, (size_t)number);
    Generated made = {.table = PICK(TABLES, &seed)};
    made.furniture = PICK(FURNITURE, &seed);
    made.wraps = strstr(made.table.text, "wrap") != NULL;
    const char *flight = PICK(FLIGHTS, &seed);
    if (strstr(made.furniture.text, "lens") && strstr(flight, "gravity"))
        flight = "";
    bool is_symmetric = random_next(&seed) < 0.8;
    double steps = is_symmetric ? (random_next(&seed) < 0.5 ? 2 : 4) : 1000;
    Vec2 p;
    do {
        p.x = round(steps * (2 * random_next(&seed) - 1)) / steps;
        p.y = round(steps * (2 * random_next(&seed) - 1)) / steps;
    } while (trespass(&made, p) > -1e-3);
    const char *v =
        is_symmetric ? PICK(DIRECTIONS, &seed) : text_of("%.3f, 0.7", 6 * random_next(&seed) - 3);
    const char *ending = PICK(ENDINGS, &seed);
    const char *plot = PICK(PLOTS, &seed);
    made.text = text_of("# config %ld\ntable = %s\n%s\n%s\np = %g, %g\nv = %s\n%s\n%s\n%s\ncolor = "
                        "#ff00ff\ndpi = 50\n",
                        number, made.table.text, made.furniture.text, flight, p.x, p.y, v, ending,
                        plot, PICK(MARKS, &seed));
    return made;
}

static void check_stays_on_table(const Generated *made)
{
    enum { STEPS = 16 };
    Played played = play("%s", made->text);
    for (size_t i = 1; i < played.bounces.count; i++) {
        const Bounce *from = &played.bounces.items[i - 1];
        const Bounce *to = &played.bounces.items[i];
        double worst = trespass(made, bounce_position(played.table, to));
        /* A ball that meets no more walls is followed for a while too. */
        double time = to->stop && to->stop->is_endless ? 7 : to->time;
        for (int k = 1; k < STEPS; k++) {
            Bounce between = flight_after(played.table, from, time * k / STEPS);
            worst = greater(worst, trespass(made, bounce_position(played.table, &between)));
        }
        if (!(worst < 1e-9) || !vec2_is_finite(to->velocity))
            fail_msg("Flight %zu is %g off the table in\n%s", i, worst, made->text);
    }
    played_free(&played);
}

static bool has_data_ink(const Scene *scene)
{
    EACH (const Item, item, scene->items) {
        Color color = item->pen.color;
        if (color.red == 1 && color.green == 0 && color.blue == 1 &&
            (item->arcs.count || item->path.count))
            return true;
        /* The empty parts of a density plot are nearly black. */
        for (int i = 0; i < item->image.width * item->image.height; i++)
            if (item->image.pixels[4 * i] > 20 && item->image.pixels[4 * i + 3] > 0)
                return true;
    }
    return false;
}

static void no_ball_leaves_its_table_and_no_figure_is_silently_empty(void **state)
{
    Typesetter *typesetter = typesetter_new();
    long first = number_from_environment("FIRST_CONFIG", 0);
    long count = number_from_environment("GENERATED_CONFIGS", 100);
    long refused = 0;
    for (long number = first; number < first + count; number++) {
        Generated made = generate(number);
        Messages messages = {0};
        Buffer bytes = {0};
        buffer_add(&bytes, made.text);
        Config *config = config_read("test.ini", &bytes, NULL, &messages);
        config_aim(config, &messages);
        refused += messages.errors > 0;
        if (!messages.errors) {
            check_stays_on_table(&made);
            Scene *scene =
                figure_draw(config->figures.items, NULL, typesetter, &ONE_THREAD, &messages);
            if (!messages.list.count && !has_data_ink(scene))
                fail_msg("This figure is empty, with no message:\n%s", made.text);
            scene_free(scene);
        }
        messages_free(&messages);
        config_free(config);
        buffer_free(&bytes);
    }
    /* Some combinations have no meaning, such as unfolding a circle. */
    assert_true(refused <= count / 5 + 1);
    typesetter_free(typesetter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_ball_leaves_its_table_and_no_figure_is_silently_empty)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
