/* Accumulates lines and dots into pixels: lines by Wu's antialiasing algorithm (band.h), and dots
 * by bilinear splatting. */
#include "band.h"

#include <stdlib.h>

/* The image extends this far beyond its area on each side. */
enum { BORDER_PIXELS = 3 };
/* No sum can overflow before this many lines. */
enum { MOST_UNFLUSHED = 1 << 23 };

double image_scale(Box area, double dpi, double most_pixels)
{
    Vec2 extent = box_extent(area);
    double scale = lesser(dpi / POINTS_PER_INCH, sqrt(most_pixels / (extent.x * extent.y)));
    return lesser(scale, MAX_PIXELS_ON_A_SIDE / box_size(area));
}

/* Sets the scale, the size and the box. */
static void set_pixel_grid(Ink *ink, Box area, double dpi)
{
    ink->scale = image_scale(area, dpi, MAX_PIXELS);
    Vec2 corner = vec2(floor(area.min.x * ink->scale) - BORDER_PIXELS,
                       floor(area.min.y * ink->scale) - BORDER_PIXELS);
    ink->width = (int)(ceil(area.max.x * ink->scale) - corner.x) + BORDER_PIXELS;
    ink->height = (int)(ceil(area.max.y * ink->scale) - corner.y) + BORDER_PIXELS;
    ink->box.min = vec2_scale(corner, 1 / ink->scale);
    ink->box.max = vec2_along(ink->box.min, vec2(ink->width, ink->height), 1 / ink->scale);
}

Image ink_blank_image(const Ink *ink)
{
    return (Image){ink->width, ink->height, allocate(pixel_count(ink), sizeof(uint32_t)), ink->box};
}

Image image_new(Box area, double dpi)
{
    Ink ink = {0};
    set_pixel_grid(&ink, area, dpi);
    return ink_blank_image(&ink);
}

Ink *ink_new(Box area, double dpi)
{
    Ink *ink = allocate(1, sizeof *ink);
    set_pixel_grid(ink, area, dpi);
    ink->rasters[STEEP] = (Raster){.columns = ink->width, .rows = ink->height};
    ink->rasters[SHALLOW] = (Raster){.columns = ink->height, .rows = ink->width};
    for (int i = 0; i < RASTER_COUNT; i++)
        ink->rasters[i].sums = allocate(pixel_count(ink), sizeof(uint32_t));
    ink->amount = allocate(pixel_count(ink), sizeof(float));
    ink->blank = true;
    ink->uses_avx2 = processor_has_avx2();
    return ink;
}

static void free_rasters(Ink *ink)
{
    for (int i = 0; i < RASTER_COUNT; i++) {
        free(ink->rasters[i].sums);
        free(ink->rasters[i].strokes.items);
        ink->rasters[i] = (Raster){0};
    }
}

void ink_free(Ink *ink)
{
    free_rasters(ink);
    free(ink->amount);
    for (int i = 0; i < TINT_COUNT; i++)
        free(ink->tints[i]);
    free(ink);
}

static inline void deposit(Ink *ink, size_t pixel, float amount)
{
    ink->amount[pixel] += amount;
    if (!ink->tints[0])
        return;
    float weight = amount * (float)ink->color.alpha;
    ink->tints[0][pixel] += weight * (float)ink->color.red;
    ink->tints[1][pixel] += weight * (float)ink->color.green;
    ink->tints[2][pixel] += weight * (float)ink->color.blue;
    if (ink->tints[TINT_WEIGHT])
        ink->tints[TINT_WEIGHT][pixel] += weight;
}

/* The pixels from `left` and `top` up to `right` and `bottom`. */
static void flush_part(Ink *ink, size_t left, size_t top, size_t right, size_t bottom)
{
    /* In strips, so that the transposed raster is read a cache line at a time. */
    enum { STRIP = 16 };
    size_t width = (size_t)ink->width;
    size_t height = (size_t)ink->height;
    for (; top < bottom; top += STRIP) {
        for (size_t x = left; x < right; x++) {
            for (size_t y = top; y < top + STRIP && y < bottom; y++) {
                uint32_t *steep = &ink->rasters[STEEP].sums[y * width + x];
                uint32_t *shallow = &ink->rasters[SHALLOW].sums[x * height + y];
                if (*steep + *shallow)
                    deposit(ink, y * width + x, (float)(*steep + *shallow) / INK_UNIT);
                *steep = *shallow = 0;
            }
        }
    }
}

void ink_flush(Ink *ink)
{
    size_t width = (size_t)ink->width;
    size_t height = (size_t)ink->height;
    size_t tiled_width = 0;
    size_t tiled_height = 0;
    if (!ink->unflushed)
        return;
#if HAS_AVX2_KERNELS
    if (ink->uses_avx2) {
        tiled_width = width - width % TILE_SIDE;
        tiled_height = height - height % TILE_SIDE;
        ink_flush_avx2(ink, tiled_width, tiled_height);
    }
#endif
    flush_part(ink, tiled_width, 0, width, tiled_height);
    flush_part(ink, 0, tiled_height, width, height);
    ink->unflushed = 0;
}

void ink_finish(Ink *ink)
{
    ink_flush(ink);
    free_rasters(ink);
}

static float *scaled_amounts(const Ink *ink, double factor)
{
    float *values = allocate(pixel_count(ink), sizeof(float));
    for (size_t i = 0; i < pixel_count(ink); i++)
        values[i] = ink->amount[i] * (float)factor;
    return values;
}

void ink_set_color(Ink *ink, Color color)
{
    Color old = ink->color;
    if (color.red == old.red && color.green == old.green && color.blue == old.blue &&
        color.alpha == old.alpha)
        return;
    ink_flush(ink);
    const double channels[] = {old.red, old.green, old.blue};
    for (size_t i = 0; i < COUNT_OF(channels) && !ink->blank; i++)
        if (!ink->tints[i])
            ink->tints[i] = scaled_amounts(ink, old.alpha * channels[i]);
    if (!ink->blank && !ink->tints[TINT_WEIGHT] && lesser(old.alpha, color.alpha) < 1)
        ink->tints[TINT_WEIGHT] = scaled_amounts(ink, old.alpha);
    ink->color = color;
}

Vec2 ink_pixel(const Ink *ink, Vec2 point)
{
    Vec2 p = vec2_scale(vec2_sub(point, ink->box.min), ink->scale);
    return vec2(clamp(p.x - 0.5, 1, ink->width - 3), clamp(p.y - 0.5, 1, ink->height - 3));
}

static void add_stroke(Ink *ink, Segment line)
{
    Vec2 a = ink_pixel(ink, line.from);
    Vec2 b = ink_pixel(ink, line.to);
    bool shallow = fabs(b.x - a.x) > fabs(b.y - a.y);
    if (shallow) {
        a = vec2(a.y, a.x);
        b = vec2(b.y, b.x);
    }
    int first = (int)lesser(a.y, b.y) + 1;
    int end = (int)greater(a.y, b.y) + 1;
    if (first == end)
        return;
    double slope = (b.x - a.x) / (b.y - a.y);
    PUSH(ink->rasters[shallow ? SHALLOW : STEEP].strokes,
         (Stroke){.first = first,
                  .end = end,
                  .x = (int64_t)((a.x - slope * a.y) * 0x1p32),
                  .slope = (int64_t)(slope * 0x1p32),
                  .weight = (uint32_t)(INK_UNIT * sqrt(1 + slope * slope) + 0.5)});
}

static size_t band_count(const Raster *raster)
{
    return (size_t)(raster->rows + BAND_ROWS - 1) / BAND_ROWS;
}

static void draw_band(void *context, size_t band)
{
    const Ink *ink = context;
    size_t steep_bands = band_count(&ink->rasters[STEEP]);
    const Raster *raster = &ink->rasters[band < steep_bands ? STEEP : SHALLOW];
    int top = (int)(band < steep_bands ? band : band - steep_bands) * BAND_ROWS;
#if HAS_AVX2_KERNELS
    if (ink->uses_avx2) {
        band_draw_avx2(raster, top);
        return;
    }
#endif
    EACH (const Stroke, stroke, raster->strokes)
        stroke_draw(raster, stroke, top);
}

void ink_add_lines(Ink *ink, const Segment *lines, size_t count, int threads)
{
    enum { FEWEST_LINES_FOR_THREADS = 500 };
    if (ink->unflushed + count > MOST_UNFLUSHED)
        ink_flush(ink);
    ink->rasters[STEEP].strokes.count = ink->rasters[SHALLOW].strokes.count = 0;
    for (size_t i = 0; i < count; i++)
        add_stroke(ink, lines[i]);
    parallel_for(count < FEWEST_LINES_FOR_THREADS ? 1 : threads,
                 band_count(&ink->rasters[STEEP]) + band_count(&ink->rasters[SHALLOW]), draw_band,
                 ink);
    ink->unflushed += count;
    ink->blank = false;
}

/* Splits an amount bilinearly among the four pixels around a point. */
static void deposit_at(Ink *ink, Vec2 point, double amount)
{
    Vec2 p = ink_pixel(ink, point);
    size_t pixel = (size_t)p.y * (size_t)ink->width + (size_t)p.x;
    double right = p.x - floor(p.x);
    double down = p.y - floor(p.y);
    deposit(ink, pixel, (float)(amount * (1 - right) * (1 - down)));
    deposit(ink, pixel + 1, (float)(amount * right * (1 - down)));
    deposit(ink, pixel + (size_t)ink->width, (float)(amount * (1 - right) * down));
    deposit(ink, pixel + (size_t)ink->width + 1, (float)(amount * right * down));
    ink->blank = false;
}

void ink_add_repeated(Ink *ink, Segment line, double times)
{
    double length = vec2_distance(line.from, line.to) * ink->scale;
    int steps = (int)ceil(length);
    for (int i = 0; i < steps; i++)
        deposit_at(ink, vec2_mix(line.from, line.to, (i + 0.5) / steps), times * length / steps);
}

void ink_add_dot(Ink *ink, Vec2 dot, double times)
{
    deposit_at(ink, dot, times);
    ink->dots = true;
}
