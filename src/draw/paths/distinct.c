/* Merges chords that coincide on the page, by hashing their quantized end points. An orbit that
 * retraces itself thus becomes a few lines, however long it is. */
#include "lines.h"

#include <stdlib.h>

/* In points. Chords whose ends share cells of this size are drawn as one, which moves none by as
 * much as a pixel at 800 dpi. */
static const double MERGING_CELL = 1.0 / 16;
/* In points: the width of the finest line. Chords nearer than this look like one. */
static const double ONE_LINE = 0.25;

typedef struct {
    int32_t cells[6]; /* of both ends, and of the middle of a curve */
    int32_t pen;
} LineKey;

typedef struct {
    Distinct *distinct;
    Dict lines, pens; /* to their indices, plus 1 */
    size_t most;
} LineIndex;

/* Orients a chord independently of the ball's direction, so that both passes merge, and the dashes
 * of neighbouring chords line up. */
static Arc canonical_direction(Arc arc)
{
    /* Its slope is the golden ratio, so no symmetric orbit has a chord at right angles to it. */
    const Vec2 forward = {1, 0.6180339887};
    if (vec2_dot(vec2_sub(arc.to, arc.from), forward) >= 0)
        return arc;
    return arc.is_curved ? arc_part(&arc, 1, 0) : (Arc){.from = arc.to, .to = arc.from};
}

/* Bit i of `shifted` moves coordinate i to the nearer of the two cells beside its own. */
static LineKey key_of(const Arc *arc, double cell, unsigned shifted)
{
    Vec2 middle = arc->is_curved ? arc_point(arc, 0.5) : vec2(0, 0);
    const double points[] = {arc->from.x, arc->from.y, arc->to.x, arc->to.y, middle.x, middle.y};
    LineKey key = {.pen = 0};
    for (unsigned i = 0; i < COUNT_OF(points); i++) {
        double at = points[i] / cell;
        key.cells[i] = (int32_t)at;
        if (shifted >> i & 1)
            key.cells[i] += at - key.cells[i] < 0.5 ? -1 : 1;
    }
    return key;
}

static size_t index_of_pen(LineIndex *index, Pen pen)
{
    const double key[] = {pen.color.red, pen.color.green, pen.color.blue, pen.color.alpha,
                          pen.dash};
    if (!dict_get(&index->pens, key, sizeof key)) {
        PUSH(index->distinct->pens, pen);
        dict_put(&index->pens, key, sizeof key, index->distinct->pens.count);
    }
    return dict_get(&index->pens, key, sizeof key) - 1;
}

static bool merge_batch(void *context, const SegmentBatch *batch)
{
    LineIndex *index = context;
    Distinct *distinct = index->distinct;
    size_t pen = index_of_pen(index, batch->pen);
    size_t straight = batch->segments.count;
    for (size_t i = 0; i < batch_count(batch) && distinct->complete; i++) {
        Arc arc = canonical_direction(i < straight ? (Arc){.from = batch->segments.items[i].from,
                                                           .to = batch->segments.items[i].to}
                                                   : batch->curves.items[i - straight]);
        LineKey key = key_of(&arc, MERGING_CELL, 0);
        key.pen = (int32_t)pen;
        size_t number = dict_get(&index->lines, &key, sizeof key);
        if (!number) {
            PUSH(distinct->lines, (DistinctLine){.arc = arc, .pen = pen});
            number = distinct->lines.count;
            dict_put(&index->lines, &key, sizeof key, number);
        }
        distinct->lines.items[number - 1].passes++;
        distinct->passes++;
        distinct->complete = distinct->lines.count <= index->most;
    }
    return distinct->complete;
}

Distinct distinct_lines(const BallGroup *group, size_t most)
{
    Distinct distinct = {.complete = true};
    LineIndex index = {.distinct = &distinct, .most = most};
    stream_segments(group, (SegmentSink){merge_batch, &index, .may_stop = true});
    dict_free(&index.lines);
    dict_free(&index.pens);
    return distinct;
}

double distinct_count(const Distinct *distinct, bool dots)
{
    if (distinct->lines.count > MOST_STROKES)
        return distinct->passes;
    /* Dots that run together make a curve, which is to be as fine as its number of dots says. */
    if (dots)
        return (double)distinct->lines.count;
    SCOPED(dict_free) Dict counted = {0};
    EACH (const DistinctLine, line, distinct->lines) {
        bool seen = false;
        unsigned nearest_cells = 1U << (line->arc.is_curved ? 6 : 4); /* two for each coordinate */
        for (unsigned shifted = 0; shifted < nearest_cells && !seen; shifted++) {
            LineKey key = key_of(&line->arc, ONE_LINE, shifted);
            seen = dict_get(&counted, &key, sizeof key);
        }
        LineKey own = key_of(&line->arc, ONE_LINE, 0);
        if (!seen)
            dict_put(&counted, &own, sizeof own, 1);
    }
    return (double)counted.count;
}

void distinct_free(Distinct *distinct)
{
    free(distinct->lines.items);
    free(distinct->pens.items);
}
