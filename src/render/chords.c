/* Blends solid lines with round ends straight into Cairo's pixels. Cairo hands each row of a
 * translucent stroke to pixman by itself, which takes ten times as long for the same picture. */
#include "paint.h"

static const double NEGLIGIBLE = 1e-9; /* as a slope, or a length in pixels */

typedef struct {
    Vec2 from, along; /* in pixels; `along` has length 1 */
    double length, radius;
    double opacity; /* times 256 */
    uint32_t color; /* opaque ARGB */
} Chord;

/* The share of a pixel that the line covers, taking the pixel as square to the line. */
static inline double coverage(const Chord *chord, Vec2 offset)
{
    double ahead = vec2_dot(offset, chord->along);
    double aside = fabs(vec2_cross(offset, chord->along));
    double beyond = greater(-ahead, ahead - chord->length);
    double distance = beyond > 0 ? sqrt(aside * aside + beyond * beyond) : aside;
    return lesser(distance + chord->radius, 0.5) - greater(distance - chord->radius, -0.5);
}

/* Two channels at a time, with a share out of 256. */
static inline uint32_t blend(uint32_t under, uint32_t over, uint32_t share)
{
    const uint32_t lanes = 0x00ff00ff;
    const uint32_t half = 0x00800080;
    uint32_t low = (under & lanes) * (256 - share) + (over & lanes) * share + half;
    uint32_t high = (under >> 8 & lanes) * (256 - share) + (over >> 8 & lanes) * share + half;
    return (low >> 8 & lanes) | (high & ~lanes);
}

static void blend_chord(cairo_surface_t *surface, const Chord *chord)
{
    double reach = chord->radius + 0.5;
    Box box =
        box_pad(box_of(chord->from, vec2_along(chord->from, chord->along, chord->length)), reach);
    double width = cairo_image_surface_get_width(surface);
    double height = cairo_image_surface_get_height(surface);
    size_t stride = (size_t)cairo_image_surface_get_stride(surface);
    unsigned char *pixels = cairo_image_surface_get_data(surface);
    /* A level line is given a slope too small to matter. */
    double rise = fabs(chord->along.y) > NEGLIGIBLE ? chord->along.y : NEGLIGIBLE;
    double slope = chord->along.x / rise;
    double half_span = reach / fabs(rise);
    box.min.x = clamp(box.min.x, 0, width);
    box.max.x = clamp(box.max.x, 0, width - 0.5);
    for (int y = (int)clamp(box.min.y, 0, height); y < (int)clamp(box.max.y + 1, 0, height); y++) {
        uint32_t *row = (uint32_t *)(void *)(pixels + (size_t)y * stride);
        double down = y + 0.5 - chord->from.y;
        double middle = chord->from.x + slope * down;
        int end = (int)(clamp(middle + half_span, box.min.x, box.max.x) + 0.5);
        for (int x = (int)(clamp(middle - half_span, box.min.x, box.max.x) + 0.5);
             x < end && x < width; x++) {
            double share = coverage(chord, vec2(x + 0.5 - chord->from.x, down));
            row[x] =
                blend(row[x], chord->color, (uint32_t)(greater(share, 0) * chord->opacity + 0.5));
        }
    }
}

void chords_blend(cairo_surface_t *surface, double scale, const Bow *bows, size_t count, Pen pen)
{
    Chord chord = {.radius = pen.width * scale / 2, .opacity = 256 * pen.color.alpha};
    chord.color = 0xff000000 | (uint32_t)lround(255 * pen.color.red) << 16 |
                  (uint32_t)lround(255 * pen.color.green) << 8 |
                  (uint32_t)lround(255 * pen.color.blue);
    cairo_surface_flush(surface);
    for (size_t i = 0; i < count && cairo_image_surface_get_data(surface); i++) {
        if (bows[i].is_curved)
            continue;
        Vec2 step = vec2_scale(vec2_sub(bows[i].to, bows[i].from), scale);
        chord.from = vec2_scale(bows[i].from, scale);
        chord.length = vec2_length(step);
        chord.along = chord.length > NEGLIGIBLE ? vec2_scale(step, 1 / chord.length) : vec2(0, 1);
        blend_chord(surface, &chord);
    }
    cairo_surface_mark_dirty(surface);
}
