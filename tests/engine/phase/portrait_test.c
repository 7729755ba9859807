/* The starts that a portrait chooses on an integrable table. */
#include "support/support.h"

/* A page in which a cell is about as large as a dot. */
enum { WIDTH = 300, HEIGHT = 210 };

typedef ARRAY(Bounce) Hits;

static Hits hits_of(const Orbit *orbit)
{
    Hits hits = {0};
    OrbitReader reader = orbit_reader(orbit);
    for (Bounce hit; orbit_read(&reader, &hit, 1);)
        PUSH(hits, hit);
    orbit_reader_close(&reader);
    return hits;
}

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The widest gap between sines from 0 to 1 over the narrowest. Equal ones are on one curve. */
static double unevenness(double *sines, size_t count)
{
    const double same = 0.005;
    qsort(sines, count, sizeof *sines, rising);
    double widest = greater(sines[0], 1 - sines[count - 1]);
    double narrowest = INFINITY;
    for (size_t i = 1; i < count; i++) {
        double gap = sines[i] - sines[i - 1];
        widest = greater(widest, gap);
        narrowest = gap > same ? lesser(narrowest, gap) : narrowest;
    }
    return widest / narrowest;
}

/* A chord with a^2 vy^2 + b^2 vx^2 - L^2 = lambda meets the minor axis' end at
 * cos(theta)^2 = lambda / a^2. There the outer curves are at their closest. */
static void curves_of_an_ellipse_are_evenly_spaced(void **state)
{
    const double minor_axes[] = {1, 0.98, 0.75, 0.5, 0.2};
    for (size_t i = 0; i < COUNT_OF(minor_axes); i++) {
        double b = minor_axes[i];
        Played played = play("table = ellipse(a=1, b=%g)\nplot = phase", b);
        size_t count = played.ensemble->count;
        double *sines = keep(count, sizeof *sines);
        for (size_t k = 0; k < count; k++) {
            Bounce start = shot_start(played.ensemble->orbits[k]->shot);
            Vec2 v = start.velocity;
            sines[k] = sqrt(1 - v.y * v.y - pow(b * v.x, 2) + pow(vec2_cross(start.point, v), 2));
        }
        assert_true(count >= 10);
        assert_true(unevenness(sines, count) < (b == 1 ? 1.15 : 3));
        played_free(&played);
    }
}

/* Its chords pass through a focus, and its largest sine is the eccentricity. */
static void an_ellipse_shows_its_separatrix_however_it_is_typed(void **state)
{
    const struct {
        const char *table;
        double a, c;
        Vec2 center;
    } cases[] = {{"ellipse(a=5, b=4)", 5, 3, {0, 0}},
                 {"ellipse(a=1, b=sqrt(1 - 0.03^2))", 1, 0.03, {0, 0}},
                 {"ellipse(a=100, b=1)", 100, sqrt(9999), {0, 0}},
                 {"implicit(H=16*(x - 1)^2 + 25*y^2 - 400)", 5, 3, {1, 0}},
                 {"polar(r=16/(5 + 3*cos(theta)))", 5, 3, {-3, 0}},
                 {"curve(x=5*sin(t), y=4*cos(t))", 5, 3, {0, 0}},
                 {"implicit(H=max(x^2/25 + (y + 1)^2/16 - 1, -y - 1))", 5, 3, {0, -1}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Played played = play("table = %s\nplot = phase\nprecision = double", cases[i].table);
        double c = cases[i].c;
        double largest_sine = 0;
        for (size_t k = 0; k < played.ensemble->count; k++) {
            if (!played.ensemble->chosen->items[k].on_separatrix)
                continue;
            Hits hits = hits_of(played.ensemble->orbits[k]);
            EACH (const Bounce, hit, hits) {
                Vec2 p = vec2_sub(bounce_position(played.table, hit), cases[i].center);
                double miss = lesser(fabs(vec2_cross(vec2(p.x - c, p.y), hit->velocity)),
                                     fabs(vec2_cross(vec2(p.x + c, p.y), hit->velocity)));
                assert_near(miss / c, 0, 0.003);
                if (p.y > c * 1e-6)
                    largest_sine = greater(largest_sine, fabs(birkhoff(played.table, hit).y));
            }
            free(hits.items);
        }
        assert_near(largest_sine, c / cases[i].a, 1e-4);
        played_free(&played);
    }
}

typedef struct {
    bool inked[HEIGHT][WIDTH];
    bool has_joint[WIDTH];
} Sheet;

static Sheet *sheet_of(const Played *played, Box view)
{
    Sheet *face = keep(1, sizeof *face);
    Vec2 scale = vec2((WIDTH - 1) / box_extent(view).x, (HEIGHT - 1) / box_extent(view).y);
    for (size_t i = 0; i < played->ensemble->count; i++) {
        Hits hits = hits_of(played->ensemble->orbits[i]);
        EACH (const Bounce, hit, hits) {
            Vec2 at = birkhoff(played->table, hit);
            if (box_contains(view, at))
                face->inked[lround((at.y - view.min.y) * scale.y)]
                           [lround((at.x - view.min.x) * scale.x)] = true;
        }
        free(hits.items);
    }
    for (size_t i = 0; i < played->table->pieces.count; i++) {
        const Piece *piece = played->table->pieces.items[i];
        double s = piece->s / played->table->length;
        if (piece->joint || (i > 0 && played->table->pieces.items[i - 1]->closes))
            face->has_joint[lround(clamp((s - view.min.x) * scale.x, 0, WIDTH - 1))] = true;
    }
    return face;
}

/* The cells where a curve ends, away from the frame and the joints of the wall. */
static int loose_ends(const Sheet *face)
{
    enum { MARGIN = 2 };
    int count = 0;
    for (int row = MARGIN; row < HEIGHT - MARGIN; row++) {
        for (int column = MARGIN; column < WIDTH - MARGIN; column++) {
            int neighbours = -1;
            bool at_joint = false;
            for (int i = 0; i < 9; i++) {
                neighbours += face->inked[row + i / 3 - 1][column + i % 3 - 1];
                at_joint |= face->has_joint[column + i % 3 - 1];
            }
            count += face->inked[row][column] && neighbours < 2 && !at_joint;
        }
    }
    return count;
}

/* The side of the largest square of the sheet that has no ink. */
static int widest_blank(const Sheet *face)
{
    int(*sides)[WIDTH + 1] = keep(HEIGHT + 1, sizeof *sides);
    int widest = 0;
    for (int row = 0; row < HEIGHT; row++) {
        for (int column = 0; column < WIDTH; column++) {
            int side = 1 + (int)lesser(sides[row][column],
                                       lesser(sides[row + 1][column], sides[row][column + 1]));
            sides[row + 1][column + 1] = face->inked[row][column] ? 0 : side;
            widest = (int)greater(widest, sides[row + 1][column + 1]);
        }
    }
    return widest;
}

static void curves_are_unbroken_and_leave_no_blank(void **state)
{
    const Box whole = {{0, -1}, {1, 1}};
    const struct {
        const char *table;
        Box view;
    } cases[] = {{"circle", whole},
                 {"ellipse(a=2, b=1.5, rotate=1rad)", whole},
                 {"ellipse(a=2, b=1.5)", {{0.4, -0.2}, {0.6, 0.2}}},
                 {"ellipse(a=2, b=1.5)", {{0.245, -0.01}, {0.255, 0.01}}},
                 {"rectangle(length=2, breadth=1)", whole},
                 {"triangle(alpha=90deg, beta=30deg)", whole},
                 {"circle\nobstacle = circle(r=0.4)", whole},
                 {"circle\nobstacle = circle(r=0.4)\nmagnetic = 8", whole},
                 {"implicit(H=max(y^2 - 4*(x + 1), y^2 + 4*(x - 1)))", whole},
                 {"square(rotate=45deg)\ngravity = 0, -1\nspeed = 2", whole}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Box view = cases[i].view;
        Played played =
            play("table = %s\nplot = phase\nprecision = double\nview = (%g, %g), (%g, %g)",
                 cases[i].table, view.min.x, view.min.y, view.max.x, view.max.y);
        const Sheet *face = sheet_of(&played, view);
        if (loose_ends(face) || widest_blank(face) > HEIGHT / 7)
            fail_msg("%s: %d loose ends, and a blank of %d", cases[i].table, loose_ends(face),
                     widest_blank(face));
        played_free(&played);
    }
}

static void a_table_that_is_nearly_integrable_is_not_taken_for_one(void **state)
{
    const char *tables[] = {"stadium(length=0.001, r=1)",
                            "superellipse(a=2, b=1, exponent=2.001)",
                            "circle\nobstacle = circle(r=0.4, center=(0.001, 0))",
                            "ellipse(a=2, b=1)\nmagnetic = 0.001",
                            "circle\ngravity = 0, -0.001",
                            "square\nobstacle = circle(r=0.0001)",
                            "circle\nlaw = 0.999*theta"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        Played played = play("table = %s\nplot = phase\nprecision = double", tables[i]);
        assert_near(played.ensemble->chosen->curve_gap, 0, 0);
        played_free(&played);
    }
}

static void given_bounces_hold_for_every_curve(void **state)
{
    Played played = play("table = ellipse(a=2, b=1.5)\nplot = phase\nbounces = 77");
    for (size_t i = 0; i < played.ensemble->count; i++)
        assert_int_equal(played.ensemble->orbits[i]->shot->bounces, 77);
    played_free(&played);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(curves_of_an_ellipse_are_evenly_spaced),
        cmocka_unit_test(an_ellipse_shows_its_separatrix_however_it_is_typed),
        cmocka_unit_test(curves_are_unbroken_and_leave_no_blank),
        cmocka_unit_test(a_table_that_is_nearly_integrable_is_not_taken_for_one),
        cmocka_unit_test(given_bounces_hold_for_every_curve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
