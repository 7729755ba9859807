/* Turns sums of ink into an image: a box blur gives the lines their width, and tone mapping turns
 * the depth at each pixel into an opacity or a colour. */
#include "sums.h"

#include <stdlib.h>
#include <string.h>

double image_dpi(const Image *image)
{
    return POINTS_PER_INCH * image->width / box_extent(image->box).x;
}

/* The layers of ink that one unit of `amount` makes. */
static double layers_per_amount(const Ink *ink, double width)
{
    double pixels = width * ink->scale;
    return ink->dots ? PI / 4 * pixels * pixels : pixels;
}

static int compare_floats(const void *left, const void *right)
{
    float a = *(const float *)left;
    float b = *(const float *)right;
    return (a > b) - (a < b);
}

/* Measured on blocks two points wide, so that it does not depend on the resolution. */
Depths ink_depths(Ink *ink, double width)
{
    ink_flush(ink);
    int side = (int)greater(1, round(2 * ink->scale));
    size_t columns = (size_t)(ink->width / side) + 1;
    size_t total = columns * (size_t)(ink->height / side + 1);
    SCOPED(pointer_free) float *blocks = allocate(total, sizeof *blocks);
    for (int y = 0; y < ink->height; y++) {
        const float *row = ink->amount + (size_t)y * (size_t)ink->width;
        float *block = blocks + (size_t)(y / side) * columns;
        for (int left = 0; left < ink->width; left += side, block++)
            for (int x = left; x < left + side && x < ink->width; x++)
                *block += row[x];
    }
    size_t inked = 0;
    for (size_t i = 0; i < total; i++)
        if (blocks[i] > 0)
            blocks[inked++] = blocks[i];
    qsort(blocks, inked, sizeof *blocks, compare_floats);
    double scale = inked ? layers_per_amount(ink, width) / (side * side) : 0;
    return (Depths){.lower_quartile = scale * blocks[inked / 4],
                    .median = scale * blocks[inked / 2],
                    .upper_quartile = scale * blocks[3 * inked / 4],
                    .nearly_all = scale * blocks[197 * inked / 200], /* the 98.5th percentile */
                    .inked_share = (double)inked / (double)total};
}

double ink_depth_along(Ink *ink, Segment line, double width)
{
    enum { SAMPLES = 11 };
    float amounts[SAMPLES];
    ink_flush(ink);
    for (int i = 0; i < SAMPLES; i++) {
        Vec2 p = ink_pixel(ink, vec2_mix(line.from, line.to, (i + 0.5) / SAMPLES));
        amounts[i] = ink->amount[(size_t)(p.y + 0.5) * (size_t)ink->width + (size_t)(p.x + 0.5)];
    }
    qsort(amounts, SAMPLES, sizeof *amounts, compare_floats);
    return amounts[SAMPLES / 4] * layers_per_amount(ink, width);
}

/* A one-dimensional box blur, `width` elements wide, over elements that are `stride` apart. */
static void blur_pass(float *values, size_t count, size_t stride, double width)
{
    size_t reach = (size_t)ceil((width - 1) / 2);
    SCOPED(pointer_free) float *copy = allocate(count, sizeof *copy);
    memcpy(copy, values, count * sizeof *copy);
    for (size_t i = 0; i < count; i++)
        values[i] *= (float)(1 / width);
    for (size_t k = 1; k <= reach && k * stride < count; k++) {
        float weight = (float)(lesser(1, (width + 1) / 2 - (double)k) / width);
        size_t apart = k * stride;
        for (size_t i = apart; i < count; i++)
            values[i] += weight * copy[i - apart];
        for (size_t i = apart; i < count; i++)
            values[i - apart] += weight * copy[i];
    }
}

typedef struct {
    Ink *ink;
    double pixels;
} Blur;

/* The planes are numbered with the tints first and the amounts last. */
static void blur_plane(void *context, size_t plane)
{
    const Blur *blur = context;
    const Ink *ink = blur->ink;

    float *values = plane < TINT_COUNT ? ink->tints[plane] : ink->amount;
    if (!values)
        return;
    blur_pass(values, pixel_count(ink), 1, blur->pixels);
    blur_pass(values, pixel_count(ink), (size_t)ink->width, blur->pixels);
}

/* Gives lines and dots their width. They already have that of one pixel. */
static void widen(Ink *ink, double width, int threads)
{
    /* The blur is a square; one of this side, sqrt(pi) / 2, has the area of a dot of width 1. */
    const double square_of_dot = 0.886;
    /* In pixels. A narrower blur would not show, and a wider one would take long. */
    const double least_blur = 1.1;
    const double most_blur = 64;
    Blur blur = {ink, lesser(width * ink->scale * (ink->dots ? square_of_dot : 1), most_blur)};
    if (blur.pixels > least_blur)
        parallel_for(threads, TINT_COUNT + 1, blur_plane, &blur);
}

static void put_color(uint8_t *pixel, Color color)
{
    pixel[0] = (uint8_t)(255 * clamp(color.red, 0, 1) + 0.5);
    pixel[1] = (uint8_t)(255 * clamp(color.green, 0, 1) + 0.5);
    pixel[2] = (uint8_t)(255 * clamp(color.blue, 0, 1) + 0.5);
    pixel[3] = (uint8_t)(255 * clamp(color.alpha, 0, 1) + 0.5);
}

/* The opacity of this many layers of a colour with this alpha. Each whole layer transmits 1 -
 * opacity, as when Cairo composites strokes. */
static double tone_of(double layers, Exposure exposure, double alpha)
{
    double lone = alpha * exposure.lone_opacity * lesser(layers, 1);
    double opacity = alpha * exposure.opacity;
    if (exposure.contrast > 1)
        layers = exposure.pivot * pow(layers / exposure.pivot, exposure.contrast);
    double whole = floor(layers);
    double cover = 1 - pow(1 - opacity, whole) * (1 - opacity * (layers - whole));
    /* The 4-norm is a smooth maximum. The kink of a true maximum would show as a contour. */
    return lesser(sqrt(hypot(cover * cover, lone * lone)), 1);
}

/* For a pixel with several colours. `tone` is the one that it has if they are all opaque. */
static void put_tinted(uint8_t *pixel, const Ink *ink, size_t i, double tone, Exposure exposure)
{
    double amount = ink->amount[i];
    double weight = ink->tints[TINT_WEIGHT] ? ink->tints[TINT_WEIGHT][i] : amount;
    if (!(weight > 0))
        return;
    if (weight < amount)
        tone = tone_of(amount * layers_per_amount(ink, exposure.width), exposure, weight / amount);
    put_color(pixel, (Color){ink->tints[0][i] / weight, ink->tints[1][i] / weight,
                             ink->tints[2][i] / weight, tone});
}

/* The table of tones is indexed by the fourth root of the depth, for depths up to DEEPEST /
 * opacity. The root keeps a single chord visible in a picture of ten billion. */
enum { TONES = 8192, DEEPEST = 40 };

typedef struct {
    const Ink *ink;
    Exposure exposure;
    float scale; /* from an amount to its share of the deepest tone */
    double tones[TONES];
    uint8_t colors[TONES][4];
    Image image;
} ToneMap;

static void map_row(void *context, size_t row)
{
    const ToneMap *map = context;
    const Ink *ink = map->ink;
    uint8_t *pixels = map->image.pixels;
    size_t width = (size_t)ink->width;
    for (size_t i = row * width; i < (row + 1) * width; i++) {
        int index = (int)lesser(TONES * sqrtf(sqrtf(ink->amount[i] * map->scale)) + 0.5, TONES - 1);
        if (ink->tints[0])
            put_tinted(pixels + 4 * i, ink, i, map->tones[index], map->exposure);
        else
            memcpy(pixels + 4 * i, map->colors[index], 4);
    }
}

Image ink_develop(Ink *ink, Exposure exposure)
{
    ink_finish(ink);
    widen(ink, exposure.width, exposure.threads);
    double alpha = ink->tints[0] ? 1 : ink->color.alpha;
    double most_layers = DEEPEST / greater(alpha * exposure.opacity, 1e-12);
    SCOPED(pointer_free) ToneMap *map = allocate(1, sizeof *map);
    for (int i = 0; i < TONES; i++) {
        Color color = ink->color;
        color.alpha = map->tones[i] =
            tone_of(most_layers * pow((double)i / TONES, 4), exposure, alpha);
        put_color(map->colors[i], color);
    }
    map->ink = ink;
    map->exposure = exposure;
    map->scale = (float)(layers_per_amount(ink, exposure.width) / most_layers);
    map->image = ink_blank_image(ink);
    parallel_for(exposure.threads, (size_t)ink->height, map_row, map);
    return map->image;
}

Image ink_develop_heat(Ink *ink, Ramp ramp, bool reversed, double *top)
{
    enum { SHADES = 256 };
    /* The density is infinite on a caustic, so the scale ends at a high percentile. It ends no
     * lower than twice the median, so that a uniform density gets the middle colour. */
    ink_finish(ink);
    Depths depths = ink_depths(ink, 1 / ink->scale);
    double most = greater(greater(depths.nearly_all, 2 * depths.median), 1e-9);
    uint8_t colors[SHADES][4];
    for (int i = 0; i < SHADES; i++)
        put_color(colors[i], ramp_color(ramp, (reversed ? SHADES - 1 - i : i) / (SHADES - 1.0)));
    Image image = ink_blank_image(ink);
    for (size_t i = 0; i < pixel_count(ink); i++)
        memcpy(image.pixels + 4 * i,
               colors[(int)lesser(ink->amount[i] / most * SHADES, SHADES - 1)], 4);
    *top = most * ink->scale;
    return image;
}
