/* Our own two ways of drawing chords, against Cairo's strokes and against geometry. */
#include "../../../src/draw/ink/sums.h"
#include "support/support.h"

enum { LINES = 1500 };

static const Box PAGE = {{0, 0}, {100, 80}};
static const Pen PEN = {{0.1, 0.3, 0.6, 0.25}, 0.4, DASH_SOLID};

static const Segment *random_lines(void)
{
    uint64_t seed = 1;
    Segment *lines = keep(LINES, sizeof *lines);
    for (size_t i = 0; i < LINES; i++) {
        Vec2 from = vec2_along(vec2(50, 40), vec2_polar(2 * PI * random_next(&seed)), 38);
        lines[i] =
            (Segment){from, vec2_along(vec2(50, 40), vec2_polar(2 * PI * random_next(&seed)), 30)};
    }
    return lines;
}

static Image inked(const Segment *lines, int threads)
{
    Ink *ink = ink_new(PAGE, 300);
    ink_set_color(ink, color_faded(PEN.color, 1 / PEN.color.alpha));
    ink_add_lines(ink, lines, LINES, threads);
    Image image = ink_develop(
        ink, (Exposure){.width = PEN.width, .opacity = PEN.color.alpha, .threads = threads});
    ink_free(ink);
    return image;
}

typedef enum { BY_CAIRO, BY_BLENDING, BY_INK } Method;

static Picture drawn(Method method, const Segment *lines)
{
    Scene *scene = scene_new(NULL);
    *scene =
        (Scene){.width = PAGE.max.x, .height = PAGE.max.y, .dpi = 300, .background = RGB(0xffffff)};
    for (size_t i = 0; i < LINES && method == BY_CAIRO; i++) {
        Path path = {0};
        path_segment(&path, lines[i].from, lines[i].to);
        scene_stroke(scene, &path, PEN);
    }
    if (method == BY_BLENDING)
        for (size_t i = 0; i < LINES; i++)
            scene_arcs(scene, &(Arc){.from = lines[i].from, .to = lines[i].to}, 1, PEN);
    if (method == BY_INK)
        scene_image(scene, inked(lines, 2));
    Rendering png = scene_render(scene, &PNG_FORMAT, "lines");
    assert_null(png.trouble);
    const RenderedFile *file = png.files.items;
    write_bytes(file->path.data, file->bytes.data, file->bytes.length);
    rendering_free(&png);
    scene_free(scene);
    return picture_of("lines.png");
}

static double mean_difference(const Picture *a, const Picture *b)
{
    double sum = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            sum += fabs(color_lightness(picture_color(a, vec2(x, y))) -
                        color_lightness(picture_color(b, vec2(x, y))));
    return sum / (a->width * a->height);
}

static void chords_and_ink_look_like_the_strokes_of_cairo(void **state)
{
    const Segment *lines = random_lines();
    Picture strokes = drawn(BY_CAIRO, lines);
    assert_true(color_lightness(picture_mean(&strokes, vec2(208, 166), 20)) < 0.6);
    for (Method method = BY_BLENDING; method <= BY_INK; method++) {
        Picture ours = drawn(method, lines);
        assert_near(picture_difference(&strokes, &ours), 0, 0.03);
        assert_near(mean_difference(&strokes, &ours), 0, method == BY_INK ? 0.02 : 0.008);
    }
}

static void ink_does_not_depend_on_the_threads(void **state)
{
    const Segment *lines = random_lines();
    Image one = inked(lines, 1);
    Image many = inked(lines, 5);
    assert_memory_equal(one.pixels, many.pixels, 4 * (size_t)one.width * (size_t)one.height);
    free(one.pixels);
    free(many.pixels);
}

/* Lines of every length and direction, in colours of which the later ones are translucent. */
static Ink *motley_ink(Box page, bool plain)
{
    enum { COLORS = 4, OPAQUE_COLORS = 2, PILE = 1 << 14, PILES = 5 };
    assert_int_equal(setenv("BILLIARDS_PLAIN", plain ? "1" : "", 1), 0);
    Ink *ink = ink_new(page, 300);
    assert_int_equal(unsetenv("BILLIARDS_PLAIN"), 0);
    uint64_t seed = 2;
    Segment *lines = keep(PILE, sizeof *lines);
    for (int color = 0; color < COLORS; color++) {
        for (size_t i = 0; i < LINES; i++) {
            Vec2 from = vec2(page.max.x * random_next(&seed), page.max.y * random_next(&seed));
            Vec2 way = vec2_polar(i % 2 ? 2 * PI * random_next(&seed) : PI / 8 * (double)i);
            Vec2 to = vec2_along(from, way, 2 * box_size(page) * random_next(&seed));
            lines[i] = (Segment){from, box_nearest(page, to)};
        }
        ink_set_color(ink, (Color){random_next(&seed), random_next(&seed), random_next(&seed),
                                   color < OPAQUE_COLORS ? 1 : random_next(&seed)});
        ink_add_lines(ink, lines, LINES, 2);
    }
    /* Sums with more digits than a float has. */
    for (size_t i = 0; i < PILE; i++)
        lines[i] = (Segment){vec2(0.2, 0), vec2(0.2 + random_next(&seed) / 100, 1)};
    for (int i = 0; i < PILES; i++)
        ink_add_lines(ink, lines, PILE, 1);
    ink_finish(ink);
    return ink;
}

static void vector_kernels_lay_the_same_ink_as_plain_code(void **state)
{
    const Box pages[] = {PAGE, {{0, 0}, {31.5, 47}}, {{0, 0}, {1, 1}}};
    if (!processor_has_avx2())
        skip();
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        Ink *plain = motley_ink(pages[i], true);
        Ink *fast = motley_ink(pages[i], false);
        assert_true(fast->uses_avx2 && !plain->uses_avx2);
        size_t bytes = (size_t)plain->width * (size_t)plain->height * sizeof(float);
        assert_memory_equal(plain->amount, fast->amount, bytes);
        for (int k = 0; k < TINT_COUNT; k++)
            assert_memory_equal(plain->tints[k], fast->tints[k], bytes);
        ink_free(plain);
        ink_free(fast);
    }
}

/* Of many widths and colours; some are dots, some level or upright, and many leave the page. */
static Rendering motley_chords(Vec2 page, double paper_alpha, bool plain)
{
    enum { CHORDS = 200, KINDS = 4, WIDEST = 3 };
    Scene *scene = scene_new(NULL);
    *scene = (Scene){
        .width = page.x, .height = page.y, .dpi = 300, .background = {1, 1, 1, paper_alpha}};
    uint64_t seed = 3;
    for (int i = 0; i < CHORDS; i++) {
        Vec2 from = vec2(page.x * random_next(&seed), page.y * random_next(&seed));
        Vec2 step =
            vec2_scale(vec2_polar(2 * PI * random_next(&seed)), page.y * random_next(&seed));
        const Vec2 steps[KINDS] = {step, {step.x, 0}, {0, step.y}, {0, 0}};
        Color color = {random_next(&seed), random_next(&seed), random_next(&seed),
                       lesser(2 * random_next(&seed), 1)};
        scene_arcs(scene, &(Arc){.from = from, .to = vec2_add(from, steps[i % 3 ? 0 : i % KINDS])},
                   1, (Pen){color, WIDEST * random_next(&seed), DASH_SOLID});
    }
    assert_int_equal(setenv("BILLIARDS_PLAIN", plain ? "1" : "", 1), 0);
    Rendering png = scene_render(scene, &PNG_FORMAT, "chords");
    assert_int_equal(unsetenv("BILLIARDS_PLAIN"), 0);
    assert_null(png.trouble);
    scene_free(scene);
    return png;
}

static void the_vector_kernel_blends_the_same_chords_as_plain_code(void **state)
{
    const Vec2 pages[] = {PAGE.max, {31.5, 47}, {1.2, 30}, {0.5, 30}};
    if (!processor_has_avx2())
        skip();
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        Rendering plain = motley_chords(pages[i], (double)(i % 2), true);
        Rendering fast = motley_chords(pages[i], (double)(i % 2), false);
        const Buffer *bytes = &plain.files.items->bytes;
        assert_int_equal(fast.files.items->bytes.length, bytes->length);
        assert_memory_equal(fast.files.items->bytes.data, bytes->data, bytes->length);
        rendering_free(&plain);
        rendering_free(&fast);
    }
}

/* Parallel lines of width w, d apart, lie w / d deep whatever their direction. */
static void the_depth_of_ink_is_the_same_in_every_direction(void **state)
{
    for (int degrees = 0; degrees < 180; degrees += 15) {
        Ink *ink = ink_new(PAGE, 300);
        Vec2 along = vec2_polar(degrees * PI / 180);
        for (int i = -300; i <= 300; i++) {
            Vec2 middle = vec2_along(vec2(50, 40), vec2_left(along), 0.08 * i);
            ink_add_lines(ink,
                          &(Segment){vec2_along(middle, along, -28), vec2_along(middle, along, 28)},
                          1, 1);
        }
        assert_near(ink_depths(ink, 0.4).median, 5, 0.03);
        ink_free(ink);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chords_and_ink_look_like_the_strokes_of_cairo),
        cmocka_unit_test(ink_does_not_depend_on_the_threads),
        cmocka_unit_test(vector_kernels_lay_the_same_ink_as_plain_code),
        cmocka_unit_test(the_vector_kernel_blends_the_same_chords_as_plain_code),
        cmocka_unit_test(the_depth_of_ink_is_the_same_in_every_direction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
