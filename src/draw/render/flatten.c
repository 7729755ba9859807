/* EPS has no transparency. A translucent line is cut into opaque pieces instead, each in the colour
 * that it would have over what lies beneath, so lines still build up where they cross. */
#include "paint.h"

/* Adjacent pieces are joined if no channel differs by this much, which is hard to see in a fine
 * line. */
static const double SAME_COLOR = 0.025;

static Color mean_beneath(const Backdrop *backdrop, Arc arc)
{
    enum { SAMPLES = 8 };
    Pixels pixels = pixels_of_surface(backdrop->surface);
    Color mean = {0};
    for (int i = 0; i < SAMPLES; i++) {
        Vec2 at = vec2_scale(arc_point(&arc, (i + 0.5) / SAMPLES), backdrop->scale);
        const uint32_t *row = pixels_row(pixels, (int)clamp(at.y, 0, pixels.height - 1));
        uint32_t hex = row[(int)clamp(at.x, 0, pixels.width - 1)] & 0xffffff;
        mean = color_mix(mean, (Color)RGB(hex), 1.0 / (i + 1));
    }
    return mean;
}

static bool looks_the_same(Color a, Color b)
{
    return fabs(a.red - b.red) < SAME_COLOR && fabs(a.green - b.green) < SAME_COLOR &&
           fabs(a.blue - b.blue) < SAME_COLOR;
}

double flatten_piece_length(const Scene *scene)
{
    /* These keep a file to a few megabytes, and a piece no shorter than a crossing of two lines. */
    enum { MOST_OPAQUE_PIECES = 50000 };
    const double shortest = 1;
    double length = 0;
    bool translucent = false;
    EACH (const Item, item, scene->items) {
        if (item->kind != ITEM_ARCS || item->pen.color.alpha >= 1)
            continue;
        translucent = true;
        EACH (const Arc, arc, item->arcs)
            length += arc_length(arc);
    }
    return translucent ? greater(length / MOST_OPAQUE_PIECES, shortest) : 0;
}

void flatten_arc(const Backdrop *backdrop, const Arc *arc, Color color, OpaquePieces *pieces)
{
    int count = (int)greater(ceil(arc_length(arc) / backdrop->piece_length), 1);
    /* The cuts of each line are shifted at random. Otherwise those of nearby lines would align and
     * show as bands. */
    uint64_t seed = hash_bytes(&(Segment){arc->from, arc->to}, sizeof(Segment));
    double shift = random_next(&seed) - 0.5;
    int joined = 0;
    pieces->count = 0;
    cairo_surface_flush(backdrop->surface);
    for (int i = 0; i < count; i++) {
        double from = i == 0 ? 0 : (i + shift) / count;
        double to = i + 1 == count ? 1 : (i + 1 + shift) / count;
        Color seen = color_mix(mean_beneath(backdrop, arc_part(arc, from, to)), color, color.alpha);
        seen.alpha = 1;
        if (i > 0 && looks_the_same(seen, LAST(*pieces).color)) {
            LAST(*pieces).to = to;
            LAST(*pieces).color = color_mix(LAST(*pieces).color, seen, 1.0 / ++joined);
        } else {
            PUSH(*pieces, (OpaquePiece){from, to, seen});
            joined = 1;
        }
    }
}
