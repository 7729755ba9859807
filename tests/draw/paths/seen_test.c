/* The orbit is seen in every format, however many its bounces are. */
#include "support/pictures.h"

#define IN_PINK "color = #d81b60\n"
#define PENTAGRAM "table = circle\nperiod = 5/2\n"
#define STADIUM "table = stadium(length=2, r=1)\np = 0.1, 0.2\nv = 3, 1\nprecision = double\n"

static const Color PINK = RGB(0xd81b60);
static const Color WHITE = RGB(0xffffff);
/* In the channel that differs most from the floor. A grid line has 0.1. */
static const double VISIBLE = 0.1;
static const double PLAIN_TO_SEE = 0.6;
/* Half of the angle between the nearest hues of the palette, orange and vermilion, is 8 degrees. */
static const double SAME_HUE = 8;

static bool is_clear_of_the_wall(const Table *table, Vec2 p)
{
    bool clear = true;
    for (int i = 0; i < 8; i++)
        clear &= table_contains(table, vec2_along(p, vec2_polar(i * PI / 4), 0.012 * table->size));
    return clear;
}

typedef struct {
    Vec2 *items;
    size_t count;
} Middles;

/* The middle of every chord; of those that share a third of a pixel, one stands for all. */
static Middles middles_of(const Played *played)
{
    enum { CELLS = 1800 };
    const Table *table = played->table;
    bool *taken = allocate(CELLS * CELLS, sizeof *taken);
    Middles middles = {allocate(played->bounces.count, sizeof(Vec2)), 0};
    for (size_t i = 1; i < played->bounces.count; i++) {
        Vec2 p = vec2_mix(played->bounces.items[i - 1].point, played->bounces.items[i].point, 0.5);
        Vec2 cell = vec2_scale(vec2_sub(p, table->box.min), (CELLS - 1) / table->size);
        bool *seen = &taken[(size_t)greater(cell.y, 0) * CELLS + (size_t)greater(cell.x, 0)];
        if (!*seen)
            middles.items[middles.count++] = p;
        *seen = true;
    }
    free(taken);
    return middles;
}

static void check_chords(const char *shot, double least_contrast)
{
    draw_all(text_of("%s\n" PLAIN IN_PINK, shot));
    Played played = play("%s", shot);
    Middles middles = middles_of(&played);
    for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
        Picture picture = read_back(ALL_FILES[i]);
        Box wall = wall_in(&picture);
        assert_true(middles.count > 0 && box_extent(wall).x > 0.8 * picture.width);
        for (const Vec2 *p = middles.items; p < middles.items + middles.count; p++) {
            Color seen = strongest_near(&picture, pixel_of(wall, played.table->box, *p));
            double contrast = color_distance(seen, WHITE);
            double off_hue = degrees_of_hue_between(seen, PINK);
            if ((contrast < least_contrast || off_hue > SAME_HUE) &&
                is_clear_of_the_wall(played.table, *p))
                fail_msg(
                    "%s\nAt (%g, %g), %s has the contrast %.2f, and is %.0f degrees off the hue",
                    shot, p->x, p->y, ALL_FILES[i], contrast, off_hue);
        }
    }
    free(middles.items);
    played_free(&played);
}

/* 1, a million, and a random count in each pair of decades between. */
static void check_any_count(const char *shot, uint64_t seed, double least_contrast)
{
    for (int i = -1; i <= 3; i++) {
        double decades = clamp(2 * (i + random_next(&seed)), 0, 6);
        check_chords(text_of("%sbounces = %.0f", shot, pow(10, decades)), least_contrast);
    }
}

static void every_chord_of_a_closed_orbit_is_plain(void **state)
{
    check_any_count(PENTAGRAM, 1, PLAIN_TO_SEE);
    check_chords("table = circle\np = 0.5, 0\nv = 0, 1\nbounces = 200", PLAIN_TO_SEE);
}

static void every_chord_of_a_nearly_closed_orbit_is_seen(void **state)
{
    check_any_count("table = circle\np = 1, 0\nangle = 162.00002deg\nprecision = double\n", 2,
                    VISIBLE);
}

static void every_chord_of_a_chaotic_orbit_is_seen(void **state)
{
    check_any_count(STADIUM, 3, VISIBLE);
}

static void an_orbit_that_retraces_itself_is_as_plain_as_a_short_one(void **state)
{
    const char *minor_axis = "table = ellipse(a=2, b=1)\np = 0.001, 0\nv = 0, 1\n";
    check_chords(text_of("%sbounces = 1500", minor_axis), PLAIN_TO_SEE);
    check_chords(text_of("%sbounces = 30000", minor_axis), PLAIN_TO_SEE);
    assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    check_chords("table = ellipse(a=sqrt(5), b=2)\np = 1, -1\nv = 0, 1\nbounces = 250",
                 PLAIN_TO_SEE);
}

/* This ball creeps sideways for 19,000 bounces, and then the disc throws it about the table. */
static void a_lone_chord_is_seen_beside_deep_ink(void **state)
{
    const char *shot =
        "table = rectangle(length=4, breadth=2)\nobstacle = circle(r=0.1, center=(1, 0))\n"
        "p = -1, 0\nv = 0.00005, 1\nbounces = 19100\nprecision = double\n";
    check_chords(text_of("%sdense = yes", shot), VISIBLE);
    check_chords(text_of("%sdense = no", shot), VISIBLE);
}

static void vector_lines_are_seen_up_to_their_limit(void **state)
{
    const char *shots[] = {"table = ellipse(a=2, b=1)\np = 0.5, 0\nv = 1, 2\nbounces = 100000\n",
                           STADIUM "bounces = 1000000\n"};
    for (size_t i = 0; i < COUNT_OF(shots); i++) {
        check_chords(text_of("%sdense = no", shots[i]), VISIBLE);
        assert_lacks(contents_of(scratch_path("f.svg")), "<image");
        assert_lacks(contents_of(scratch_path("f.eps")), "ImageType");
    }
}

static void a_closed_orbit_is_the_same_file_after_one_lap_and_after_any_number(void **state)
{
    const struct {
        const char *shot;
        int one_lap;
    } orbits[] = {{PENTAGRAM, 5},
                  {PENTAGRAM "precision = double\ncolor = time\n", 5},
                  {PENTAGRAM "plot = phase\n", 5},
                  {"table = cardioid\nperiod = 5/2\nopacity = 0.5\n", 5},
                  {"table = circle\np = 0.5, 0\nv = 0, 1\njournal = aps\n", 4},
                  {"table = stadium(length=2, r=1)\np = 0, 0\nv = 1, 0\n", 3}};
    for (size_t i = 0; i < COUNT_OF(orbits); i++) {
        draw_as("svg,eps", text_of("%sbounces = %d", orbits[i].shot, orbits[i].one_lap));
        shell_output("mv f.svg lap.svg && mv f.eps lap.eps");
        /* So many could not be run one by one. */
        assert_string_equal(draw_as("svg,eps", text_of("%sbounces = 1e10", orbits[i].shot)), "");
        shell_output("cmp f.svg lap.svg && cmp f.eps lap.eps");
        assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    }
}

/* A chord of the pentagram has the length 2 sin(72 degrees). */
static void a_closed_orbit_keeps_the_facts_and_the_hits_of_all_its_laps(void **state)
{
    draw_as("svg", PENTAGRAM "bounces = 5000\ntitle = @{bounces} @{length:.1f}\npoint = hit 4998");
    const char *late = contents_of(scratch_path("f.svg"));
    assert_has(late, text_of("<title>5000 %.1f</title>", 10000 * sin(0.4 * PI)));
    draw_as("svg", PENTAGRAM "bounces = 5000\ntitle = @{bounces} @{length:.1f}\npoint = hit 3");
    assert_string_equal(contents_of(scratch_path("f.svg")), late);
}

static void a_ball_that_stops_early_is_drawn_as_far_as_it_goes(void **state)
{
    const char *shot = "table = ellipse(a=2, b=1.3)\np = 0.1, 0.2\nv = 3, 1.1\npocket = 0.5, 0.31\n"
                       "pocket_radius = 0.0006\nprecision = double\n";
    const char *looks[] = {"", "color = time\n"};
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        draw_as("svg", text_of("%s%sbounces = 700", shot, looks[i]));
        shell_output("mv f.svg short.svg");
        draw_as("svg", text_of("%s%sbounces = 1000000", shot, looks[i]));
        shell_output("cmp f.svg short.svg");
        assert_lacks(contents_of(scratch_path("f.svg")), "<image");
    }
}

static void a_closed_orbit_is_not_drowned_by_a_long_one(void **state)
{
    const Box table = {{-2, -1}, {2, 1}};
    draw_all(
        "table = stadium(length=2, r=1)\nvary p = (0, 0), (0.1, 0.2)\nvary v = (0, 1), (3, 1)\n"
        "bounces = 30000\nprecision = double\ncolor = #d81b60, #009e73\n" PLAIN);
    for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
        Picture picture = read_back(ALL_FILES[i]);
        Box line = picture_find(&picture, PINK);
        Vec2 middle = pixel_of(wall_in(&picture), table, vec2(0, 0));
        assert_at(box_center(line), middle.x, middle.y, 2);
        assert_true(box_extent(line).y > 0.9 * box_extent(wall_in(&picture)).y);
    }
}

/* Each orbit fills a ring, and only the first reaches within the radius 0.8. */
static void each_ball_has_its_own_alpha_in_an_image(void **state)
{
    const Box table = {{-1, -1}, {1, 1}};
    const char *colors[] = {"#ff0000, #0000ff10", "#ff0000, #0000ff", "#ff000010, #0000ff"};
    double red[COUNT_OF(colors)];
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        draw_as("png",
                text_of("table = circle\nvary p = (0.3, 0), (0.8, 0)\nv = 0.01, 1\nbounces = 400\n"
                        "dense = yes\ncolor = %s\n" PLAIN,
                        colors[i]));
        Picture picture = picture_of("f.png");
        red[i] =
            1 - picture_mean(&picture, pixel_of(wall_in(&picture), table, vec2(0.55, 0)), 20).green;
    }
    assert_true(red[0] > 0.25);
    assert_near(red[0], red[1], 0.01);
    assert_true(red[2] > 0 && red[2] < red[1] / 5);
}

/* Chords of opacity a that lie d deep let exp(-a d) through. In a stadium they lie evenly, with
 * d = length * width / area. */
static void faint_chords_add_up_to_the_tone_asked_for(void **state)
{
    const char *shot = STADIUM "bounces = 40000\n";
    double length = facts_for("%s", shot).length;
    draw_all(
        text_of("%sdense = no\nopacity = 0.002\nline_width = 0.5\ncolor = blue\n" PLAIN, shot));
    for (size_t i = 0; i < COUNT_OF(ALL_FILES); i++) {
        Picture picture = read_back(ALL_FILES[i]);
        Box wall = wall_in(&picture);
        double points_per_unit = box_extent(wall).x / 4 * 72 / 300;
        double depth = length * 0.5 / points_per_unit / (4 + PI);
        assert_near(picture_mean(&picture, box_center(wall), 100).red, exp(-0.002 * depth), 0.07);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_chord_of_a_closed_orbit_is_plain, empty_scratch),
        cmocka_unit_test_setup(every_chord_of_a_nearly_closed_orbit_is_seen, empty_scratch),
        cmocka_unit_test_setup(every_chord_of_a_chaotic_orbit_is_seen, empty_scratch),
        cmocka_unit_test_setup(an_orbit_that_retraces_itself_is_as_plain_as_a_short_one,
                               empty_scratch),
        cmocka_unit_test_setup(a_lone_chord_is_seen_beside_deep_ink, empty_scratch),
        cmocka_unit_test_setup(vector_lines_are_seen_up_to_their_limit, empty_scratch),
        cmocka_unit_test_setup(a_closed_orbit_is_the_same_file_after_one_lap_and_after_any_number,
                               empty_scratch),
        cmocka_unit_test_setup(a_closed_orbit_keeps_the_facts_and_the_hits_of_all_its_laps,
                               empty_scratch),
        cmocka_unit_test_setup(a_ball_that_stops_early_is_drawn_as_far_as_it_goes, empty_scratch),
        cmocka_unit_test_setup(a_closed_orbit_is_not_drowned_by_a_long_one, empty_scratch),
        cmocka_unit_test_setup(each_ball_has_its_own_alpha_in_an_image, empty_scratch),
        cmocka_unit_test_setup(faint_chords_add_up_to_the_tone_asked_for, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
