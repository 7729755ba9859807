/* Finds the holes of a region where H < 0, however small, by interval branch and bound on a
 * quadtree. H has a maximum in each hole, or on the edge of the box if the hole only reaches into
 * it. So a cell is dropped as soon as intervals show that H is negative there, or rises towards
 * another cell. */
#include "tracer.h"

#include <float.h>
#include <stdlib.h>

/* Cells are halved at least FIRST_LEVELS and at most LEVELS times. Past COARSE_LEVELS they are
 * small enough to be judged by one sample. If more than MANY_CELLS of one size remain, they lie
 * along a curve and not around isolated points. */
enum {
    FIRST_LEVELS = 4,
    COARSE_LEVELS = 8,
    LEVELS = 36,
    MANY_CELLS = 1 << 11,
    MOST_CELLS_A_LEVEL = 1 << 15
};
/* In sizes of the box: nearer than this to the outline, inside and outside may be confused. */
static const double OUTLINE_MARGIN = 1e-7;

typedef struct {
    Tracer *tracer;
    double size;
    Box limits;     /* a hole may reach out over these; they are infinite if a wall surrounds all */
    double typical; /* the largest |H| on the first, coarse cells */
    int depth;
    bool cells_follow_curve;
    Boxes next;
} HoleSearch;

static bool near_outline(const HoleSearch *search, Vec2 p, double distance)
{
    const Tracing *found = &search->tracer->found;
    return loops_nearest(found->loops.items, found->loops.count, p, &distance) != NULL;
}

static bool is_on_table(const HoleSearch *search, Vec2 p)
{
    enum { PIECES_AN_EVALUATION = 50 };
    const Tracing *found = &search->tracer->found;
    EACH (const Loop, loop, found->loops)
        if (box_contains(loop->box, p))
            trace_spend(search->tracer, (double)loop->pieces.count / PIECES_AN_EVALUATION);
    return loops_bound_point(found->loops.items, found->loops.count, p);
}

static void split(HoleSearch *search, Box cell)
{
    Vec2 middle = box_center(cell);
    Vec2 corners[] = {cell.min, cell.max, {cell.min.x, cell.max.y}, {cell.max.x, cell.min.y}};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        PUSH(search->next, box_of(middle, corners[i]));
}

/* Records the cell as doubtful, so that each ray through it examines H itself. Cells that touch
 * share a box. */
static void leave_in_doubt(HoleSearch *search, Box cell)
{
    enum { MOST_DOUBTS = 256 };
    Boxes *unresolved = &search->tracer->found.unresolved;
    cell = box_pad(cell, OUTLINE_TOLERANCE * search->size);
    EACH (Box, doubt, *unresolved) {
        if (boxes_meet(*doubt, cell) || doubt == unresolved->items + MOST_DOUBTS) {
            *doubt = box_union(*doubt, cell);
            return;
        }
    }
    PUSH(*unresolved, cell);
}

/* There is wall in this cell that the outline does not have. */
static void leave_blurred(HoleSearch *search, Box cell)
{
    Tracing *found = &search->tracer->found;
    leave_in_doubt(search, cell);
    found->is_incomplete = true;
    found->incomplete_at = box_center(cell);
}

/* Whether the cell can hold no maximum of H at or above 0. */
static bool has_no_maximum(const Interval *h, Box cell, Box limits)
{
    return h[LEVEL_H].high < 0 || (h[LEVEL_HX].low > 0 && cell.max.x < limits.max.x) ||
           (h[LEVEL_HX].high < 0 && cell.min.x > limits.min.x) ||
           (h[LEVEL_HY].low > 0 && cell.max.y < limits.max.y) ||
           (h[LEVEL_HY].high < 0 && cell.min.y > limits.min.y);
}

static bool is_enclosed(const Tracer *tracer)
{
    return tracer->found.loops.count && !tracer->found.loops.items[0].hole;
}

typedef enum { RIDGE_BELOW, RIDGE_AT_ZERO, RIDGE_ABOVE } Ridge;

/* Moves p along the gradient to the maximum of H within `reach`, and tells the sign of H there. */
static Ridge ridge_near(const HoleSearch *search, Vec2 *p, double reach)
{
    enum { HALVINGS = 52, ROUNDINGS = 16 };
    const Level *level = search->tracer->level;
    Vec2 gradient;
    level_value(level, *p, &gradient);
    Vec2 uphill = vec2_unit(gradient);
    Bisection top = bisection_of(0, reach, vec2_is_finite(uphill) ? HALVINGS : 0);
    while (top.steps_left) {
        level_value(level, vec2_along(*p, uphill, top.middle), &gradient);
        bisection_step(&top, vec2_dot(gradient, uphill) > 0);
    }
    *p = top.low > 0 ? vec2_along(*p, uphill, top.low) : *p;
    trace_spend(search->tracer, HALVINGS);
    Interval h;
    double rounding = ROUNDINGS * DBL_EPSILON * (fabs(p->x) + fabs(p->y) + reach);
    tape_intervals(level->tape, box_pad((Box){*p, *p}, rounding), &h, WITH_VALUE);
    return h.low > 0 ? RIDGE_ABOVE : h.high < 0 ? RIDGE_BELOW : RIDGE_AT_ZERO;
}

/* H is positive at p, on the table. */
static TraceResult add_hole(HoleSearch *search, Box cell, Vec2 p)
{
    Tracer *tracer = search->tracer;
    bool enclosed = is_enclosed(tracer);
    TraceResult result = trace_around(tracer, p, true);
    if (result == TRACE_DONE) {
        split(search, cell);
    } else if (enclosed && (result == TRACE_OPEN || search->depth > COARSE_LEVELS)) {
        leave_blurred(search, cell);
        result = TRACE_DONE;
    }
    return result;
}

/* For a cell on the table in which H may come up to 0. */
static TraceResult look_closer(HoleSearch *search, Box cell)
{
    Vec2 top = box_center(cell);
    Ridge ridge = ridge_near(search, &top, 2 * box_size(cell));
    if (ridge == RIDGE_ABOVE && is_on_table(search, top) &&
        !near_outline(search, top, OUTLINE_MARGIN * search->size)) {
        EACH (const Box, doubt, search->tracer->found.unresolved) {
            if (search->tracer->found.is_incomplete &&
                boxes_meet(*doubt, box_pad(cell, box_size(cell)))) {
                leave_blurred(search, cell);
                return TRACE_DONE;
            }
        }
        return add_hole(search, cell, top);
    }
    /* Two branches that are both 0 along a line make a seam. If a third branch is undecided here,
     * it might bound a hole on that line, so the cell is split. */
    bool is_seam =
        ridge == RIDGE_AT_ZERO && (search->cells_follow_curve ||
                                   tape_undecided_branches(search->tracer->level->tape, cell) == 1);
    if (!is_seam)
        split(search, cell);
    return TRACE_DONE;
}

static TraceResult visit(HoleSearch *search, Box cell)
{
    /* H that is this many times its usual size, and unbounded both ways, changes sign at a pole. */
    const double pole = 1e3;
    Tracer *tracer = search->tracer;
    Interval h[WITH_GRADIENT];
    bool defined = tape_intervals(tracer->level->tape, cell, h, WITH_VALUE);
    if (!(h[LEVEL_H].high < 0))
        level_enclose(tracer->level, cell, true, h);
    Vec2 center = box_center(cell);
    double value = level_value(tracer->level, center, NULL);
    if (search->depth <= FIRST_LEVELS && isfinite(value))
        search->typical = greater(search->typical, fabs(value));
    bool fine = search->depth > COARSE_LEVELS;
    bool bounded = isfinite(h[LEVEL_H].low) || isfinite(h[LEVEL_H].high);
    bool undefined = isnan(value) || (!bounded && fine && fabs(value) > pole * search->typical);
    bool no_maximum = has_no_maximum(h, cell, search->limits) && (defined || (bounded && fine));
    if (search->depth < FIRST_LEVELS) {
        split(search, cell);
        return TRACE_DONE;
    }
    /* A hole that is larger than a cell need not have its maximum in this one, so on the coarsest
     * level each positive centre is examined too. */
    if (no_maximum && !undefined && !(value > 0 && search->depth == FIRST_LEVELS))
        return TRACE_DONE;
    bool at_wall = near_outline(search, center, box_size(cell));
    bool on_table = is_on_table(search, center);
    if (on_table && (undefined || level_enclose_point(tracer->level, center).low > 0) &&
        !near_outline(search, center, OUTLINE_MARGIN * search->size)) {
        tracer->found.trouble = center;
        return undefined ? TRACE_UNDEFINED : add_hole(search, cell, center);
    }
    /* A cell on the outline is dropped once it is too small to hide a hole beside the wall. */
    bool is_small = search->cells_follow_curve || box_size(cell) < OUTLINE_MARGIN * search->size;
    if (no_maximum || (at_wall ? is_small : !on_table))
        return TRACE_DONE;
    if (fine && !at_wall)
        return look_closer(search, cell);
    split(search, cell);
    return TRACE_DONE;
}

/* A hole in an island in a hole may have been found before the hole around it. */
static void drop_nested_holes(Tracer *tracer)
{
    for (size_t i = tracer->found.loops.count; i-- > 0;) {
        Loop *loop = &tracer->found.loops.items[i];
        bool nested = false;
        EACH (const Loop, other, tracer->found.loops)
            nested |= other != loop && other->hole && box_size(other->box) > box_size(loop->box) &&
                      loop_encloses(other, loop->pieces.items[0].curve.p[0]);
        if (nested) {
            free(loop->pieces.items);
            *loop = tracer->found.loops.items[--tracer->found.loops.count];
        }
    }
}

/* The outer loop first, then the holes from left to right, and upwards where they nearly tie. */
static int compare_holes(const void *left, const void *right)
{
    const Loop *a = left;
    const Loop *b = right;
    if (a->hole != b->hole)
        return a->hole ? 1 : -1;
    double across = a->box.min.x - b->box.min.x;
    double order = fabs(across) > 1e-6 * box_size(a->box) ? across : a->box.min.y - b->box.min.y;
    return (order > 0) - (order < 0);
}

TraceResult trace_holes(Tracer *tracer, Box box)
{
    enum { VISIT_COST = 12 };
    HoleSearch search = {.tracer = tracer, .size = box_size(box)};
    /* Arbitrary shares move the box off centre, so that no cell has its middle on an isolated
     * undefined point such as the origin. */
    box.min = vec2_along(box.min, box_extent(box), -0.01237);
    box.max = vec2_along(box.max, box_extent(box), 0.00731);
    search.limits = box_pad(box, is_enclosed(tracer) ? INFINITY : 0);
    PUSH(search.next, box);
    TraceResult result = TRACE_DONE;
    for (; search.next.count && result == TRACE_DONE; search.depth++) {
        SCOPED(array_free) Boxes cells = search.next;
        search.next = (Boxes){0};
        search.cells_follow_curve = search.depth > COARSE_LEVELS && cells.count > MANY_CELLS;
        for (size_t i = 0; i < cells.count && result == TRACE_DONE; i++) {
            if (search.depth < LEVELS && cells.count <= MOST_CELLS_A_LEVEL &&
                trace_spend(tracer, VISIT_COST))
                result = visit(&search, cells.items[i]);
            else
                leave_in_doubt(&search, cells.items[i]);
        }
    }
    free(search.next.items);
    drop_nested_holes(tracer);
    if (tracer->found.loops.count)
        qsort(tracer->found.loops.items, tracer->found.loops.count, sizeof(Loop), compare_holes);
    return result;
}
