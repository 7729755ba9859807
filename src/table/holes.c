/* Finds the holes of a region where H < 0, however small. H has a maximum in each, so a cell can be
 * dropped as soon as intervals show that H is negative or has a slope all through it. */
#include "trace.h"

#include <stdlib.h>

/* Cells are halved down to 2^-36 of the box, but no more than this many are kept at each size. */
enum { FIRST_LEVELS = 4, LEVELS = 36, MOST_CELLS = 1 << 14 };

typedef ARRAY(Box) Cells;

typedef struct {
    Tracer *tracer;
    double size;
    double typical; /* the largest |H| on the first, coarse cells */
    Cells next;
} Search;

static bool near_outline(const Search *search, Vec2 p, double distance)
{
    EACH (const Loop, loop, search->tracer->loops)
        if (loop_nearest(loop, p, &distance))
            return true;
    return false;
}

static bool is_free(const Search *search, Vec2 p)
{
    const Tracer *tracer = search->tracer;
    EACH (const Loop, loop, tracer->loops)
        if (box_contains(loop->box, p))
            trace_spend(search->tracer, (double)loop->pieces.count / 50);
    return shape_leaves_free(tracer->loops.items, tracer->loops.count, p);
}

static void split(Search *search, Box cell)
{
    Vec2 middle = box_center(cell);
    Vec2 corners[] = {cell.min, cell.max, {cell.min.x, cell.max.y}, {cell.max.x, cell.min.y}};
    for (size_t i = 0; i < COUNT_OF(corners) && search->next.count < MOST_CELLS; i++)
        PUSH(search->next, box_of(middle, corners[i]));
}

/* Whether the cell can hold no maximum of H at or above 0, or only one lost in rounding. */
static bool is_plain(const Interval *h, Interval middle, Box cell)
{
    Vec2 half = vec2_scale(box_extent(cell), 0.5);
    double change =
        interval_magnitude(h[LEVEL_HX]) * half.x + interval_magnitude(h[LEVEL_HY]) * half.y;
    if (isnan(h[LEVEL_H].low))
        return false;
    return h[LEVEL_HX].low > 0 || h[LEVEL_HX].high < 0 || h[LEVEL_HY].low > 0 ||
           h[LEVEL_HY].high < 0 || middle.high + change < 0 || change < middle.high - middle.low;
}

static TraceResult visit(Search *search, Box cell, int depth)
{
    /* Nearer than this to the outline, in sizes of the box, inside and outside may be confused. */
    const double blur = 1e-7;
    Tracer *tracer = search->tracer;
    Interval h[WITH_GRADIENT];
    level_enclose(tracer->level, cell, true, h);
    Vec2 center = box_center(cell);
    double value = level_value(tracer->level, center, NULL);
    if (depth <= FIRST_LEVELS && isfinite(value))
        search->typical = greater(search->typical, fabs(value));
    if (h[LEVEL_H].high < 0 && depth >= FIRST_LEVELS)
        return TRACE_DONE;
    Interval middle = level_enclose_point(tracer->level, center);
    bool undefined = !isfinite(value) || (isnan(h[LEVEL_H].low) && depth > 2 * FIRST_LEVELS &&
                                          fabs(value) > 1e3 * search->typical);
    bool plain = is_plain(h, middle, cell);
    if (undefined || (middle.low > 0 && (!plain || depth <= FIRST_LEVELS))) {
        if (is_free(search, center) && !near_outline(search, center, blur * search->size)) {
            tracer->trouble = center;
            if (undefined)
                return TRACE_UNDEFINED;
            /* What is open within an outer wall is the outside, seen where a cusp was cut short. */
            TraceResult result = trace_around(tracer, center, true);
            bool enclosed = tracer->loops.count && !tracer->loops.items[0].hole;
            return result == TRACE_OPEN && enclosed ? TRACE_DONE : result;
        }
        if (!near_outline(search, center, box_size(cell)))
            return TRACE_DONE;
    }
    if (depth < FIRST_LEVELS || (!(h[LEVEL_H].low > 0) && !plain))
        split(search, cell);
    return TRACE_DONE;
}

/* A hole in an island in a hole may have been found before the hole around it. */
static void drop_nested_holes(Tracer *tracer)
{
    for (size_t i = tracer->loops.count; i-- > 0;) {
        Loop *loop = &tracer->loops.items[i];
        bool nested = false;
        EACH (const Loop, other, tracer->loops)
            nested |= other != loop && other->hole && box_size(other->box) > box_size(loop->box) &&
                      loop_encloses(other, loop->pieces.items[0].curve.p[0]);
        if (nested) {
            free(loop->pieces.items);
            *loop = tracer->loops.items[--tracer->loops.count];
        }
    }
}

static int compare_holes(const void *left, const void *right)
{
    const Loop *a = left;
    const Loop *b = right;
    if (a->hole != b->hole)
        return a->hole - b->hole;
    double across = a->box.min.x - b->box.min.x;
    double order = fabs(across) > 1e-6 * box_size(a->box) ? across : a->box.min.y - b->box.min.y;
    return (order > 0) - (order < 0);
}

TraceResult trace_holes(Tracer *tracer, Box box)
{
    Search search = {.tracer = tracer, .size = box_size(box)};
    /* Off centre, so that no cell has its middle on a lone undefined point such as the origin. */
    box.min = vec2_along(box.min, box_extent(box), -0.01237);
    box.max = vec2_along(box.max, box_extent(box), 0.00731);
    PUSH(search.next, box);
    TraceResult result = TRACE_DONE;
    for (int depth = 0; depth < LEVELS && result == TRACE_DONE; depth++) {
        Cells cells = search.next;
        search.next = (Cells){0};
        for (size_t i = 0; i < cells.count && result == TRACE_DONE && trace_spend(tracer, 12);
             i++) {
            size_t known = tracer->loops.count;
            result = visit(&search, cells.items[i], depth);
            if (tracer->loops.count > known)
                split(&search, cells.items[i]);
        }
        free(cells.items);
    }
    free(search.next.items);
    drop_nested_holes(tracer);
    if (tracer->loops.count)
        qsort(tracer->loops.items, tracer->loops.count, sizeof(Loop), compare_holes);
    return result;
}
