/* Blends solid lines with round ends straight into Cairo's pixels. Cairo hands each row of a
 * translucent stroke to pixman by itself, which takes ten times as long for the same picture. */
#include "chords.h"

/* The fraction of a pixel that the line covers, as if the pixel were aligned with the line. */
static inline double coverage(const Chord *chord, Vec2 offset)
{
    double ahead = vec2_dot(offset, chord->along);
    double aside = fabs(vec2_cross(offset, chord->along));
    double beyond = greater(-ahead, ahead - chord->length);
    double distance = beyond > 0 ? sqrt(aside * aside + beyond * beyond) : aside;
    return lesser(distance + chord->radius, 0.5) - greater(distance - chord->radius, -0.5);
}

/* Alpha blending, two channels at a time. `share` is the weight of `over`, out of 256. */
static inline uint32_t blend(uint32_t under, uint32_t over, uint32_t share)
{
    const uint32_t lanes = 0x00ff00ff;
    const uint32_t half = 0x00800080;
    uint32_t low = (under & lanes) * (256 - share) + (over & lanes) * share + half;
    uint32_t high = (under >> 8 & lanes) * (256 - share) + (over >> 8 & lanes) * share + half;
    return (low >> 8 & lanes) | (high & ~lanes);
}

static void blend_chord(Pixels pixels, const Chord *chord)
{
    ScanBounds bounds = scan_bounds(pixels, chord);
    for (int y = bounds.top; y < bounds.bottom; y++) {
        Scanline row = scanline_at(pixels, chord, &bounds, y);
        for (int x = row.left; x < row.right; x++) {
            double share = coverage(chord, vec2(x + 0.5 - chord->from.x, row.down));
            row.words[x] = blend(row.words[x], chord->color,
                                 (uint32_t)(greater(share, 0) * chord->opacity + 0.5));
        }
    }
}

void chords_blend(cairo_surface_t *surface, double scale, const Arc *arcs, size_t count, Pen pen)
{
    Chord chord = {.radius = pen.width * scale / 2, .opacity = 256 * pen.color.alpha};
    chord.color = 0xff000000 | color_hex(pen.color);
    cairo_surface_flush(surface);
    Pixels pixels = pixels_of_surface(surface);
    void (*draw)(Pixels, const Chord *) = blend_chord;
#if HAS_AVX2_KERNELS
    if (pixels.width >= CHORD_LANES && processor_has_avx2())
        draw = chord_blend_avx2;
#endif
    for (size_t i = 0; i < count && pixels.data; i++) {
        if (arcs[i].is_curved)
            continue;
        Vec2 step = vec2_scale(vec2_sub(arcs[i].to, arcs[i].from), scale);
        chord.from = vec2_scale(arcs[i].from, scale);
        chord.length = vec2_length(step);
        chord.along =
            chord.length > CHORD_EPSILON ? vec2_scale(step, 1 / chord.length) : vec2(0, 1);
        draw(pixels, &chord);
    }
    cairo_surface_mark_dirty(surface);
}
