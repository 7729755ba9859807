/* Gathers the chords that lie on each other, so that an orbit that retraces itself is a few lines
 * however long it is. */
#include "stream.h"

#include <stdlib.h>

/* In points. Chords whose ends share cells of this size are drawn as one, which moves none by as
 * much as a pixel at 800 dpi. */
static const double SAME_PLACE = 1.0 / 16;
/* In points: the width of the finest line. Chords nearer than this look like one. */
static const double ONE_LINE = 0.25;

typedef struct {
    int32_t cells[6]; /* of both ends, and of the middle of a curve */
    int32_t pen;
} LineKey;

typedef struct {
    Distinct *distinct;
    Map lines, pens; /* to their indices, plus 1 */
    size_t most;
} Gathering;

/* The same whichever way the ball ran, so that dashes of chords side by side fall in step. */
static Bow one_way(Bow bow)
{
    /* Its slope is the golden ratio, so no symmetric orbit has a chord at right angles to it. */
    const Vec2 forward = {1, 0.6180339887};
    if (vec2_dot(vec2_sub(bow.to, bow.from), forward) >= 0)
        return bow;
    return bow.is_curved ? bow_part(&bow, 1, 0) : (Bow){.from = bow.to, .to = bow.from};
}

/* Bit i of `shifted` moves coordinate i to the nearer of the two cells beside its own. */
static LineKey key_of(const Bow *bow, double cell, unsigned shifted)
{
    Vec2 middle = bow->is_curved ? bow_point(bow, 0.5) : vec2(0, 0);
    const double points[] = {bow->from.x, bow->from.y, bow->to.x, bow->to.y, middle.x, middle.y};
    LineKey key = {.pen = 0};
    for (unsigned i = 0; i < COUNT_OF(points); i++) {
        double at = points[i] / cell;
        key.cells[i] = (int32_t)at;
        if (shifted >> i & 1)
            key.cells[i] += at - key.cells[i] < 0.5 ? -1 : 1;
    }
    return key;
}

static size_t index_of_pen(Gathering *gathering, Pen pen)
{
    const double key[] = {pen.color.red, pen.color.green, pen.color.blue, pen.color.alpha,
                          pen.dash};
    if (!map_get(&gathering->pens, key, sizeof key)) {
        PUSH(gathering->distinct->pens, pen);
        map_put(&gathering->pens, key, sizeof key, gathering->distinct->pens.count);
    }
    return map_get(&gathering->pens, key, sizeof key) - 1;
}

static bool gather(void *context, const Stretch *stretch)
{
    Gathering *gathering = context;
    Distinct *distinct = gathering->distinct;
    size_t pen = index_of_pen(gathering, stretch->pen);
    size_t straight = stretch->segments.count;
    for (size_t i = 0; i < stretch_count(stretch) && distinct->complete; i++) {
        Bow bow = one_way(i < straight ? (Bow){.from = stretch->segments.items[i].from,
                                               .to = stretch->segments.items[i].to}
                                       : stretch->curves.items[i - straight]);
        LineKey key = key_of(&bow, SAME_PLACE, 0);
        key.pen = (int32_t)pen;
        size_t number = map_get(&gathering->lines, &key, sizeof key);
        if (!number) {
            PUSH(distinct->lines, (Line){.bow = bow, .pen = pen});
            number = distinct->lines.count;
            map_put(&gathering->lines, &key, sizeof key, number);
        }
        distinct->lines.items[number - 1].passes++;
        distinct->passes++;
        distinct->complete = distinct->lines.count <= gathering->most;
    }
    return distinct->complete;
}

Distinct distinct_lines(const Layer *layer, size_t most)
{
    Distinct distinct = {.complete = true};
    Gathering gathering = {.distinct = &distinct, .most = most};
    trail_stream(layer, (TrailSink){gather, &gathering, .may_stop = true});
    map_free(&gathering.lines);
    map_free(&gathering.pens);
    return distinct;
}

double distinct_count(const Distinct *distinct, bool dots)
{
    if (distinct->lines.count > MOST_STROKES)
        return distinct->passes;
    /* Dots that run together make a curve, which is to be as fine as its number of dots says. */
    if (dots)
        return (double)distinct->lines.count;
    Map counted = {0};
    EACH (const Line, line, distinct->lines) {
        bool seen = false;
        unsigned nearest_cells = 1U << (line->bow.is_curved ? 6 : 4); /* two for each coordinate */
        for (unsigned shifted = 0; shifted < nearest_cells && !seen; shifted++) {
            LineKey key = key_of(&line->bow, ONE_LINE, shifted);
            seen = map_get(&counted, &key, sizeof key);
        }
        LineKey own = key_of(&line->bow, ONE_LINE, 0);
        if (!seen)
            map_put(&counted, &own, sizeof own, 1);
    }
    double count = (double)counted.count;
    map_free(&counted);
    return count;
}

void distinct_free(Distinct *distinct)
{
    free(distinct->lines.items);
    free(distinct->pens.items);
    *distinct = (Distinct){0};
}
