/* Hides the parts of the outline that other shapes cover. The outline only says which walls are
 * near each other. Their own equations say where they cross, touch or coincide. */
#include "builder.h"

#include <float.h>
#include <stdlib.h>

typedef ARRAY(double) Cuts;

/* One loop, as it is clipped against another shape, the cover. */
typedef struct {
    const Table *table;
    const Loop *loop;
    const Piece *piece; /* of the loop */
    const Loop *cover;  /* the first loop of the other shape */
    size_t cover_count;
    int coincident[2]; /* the two walls that coincided along the last part */
} Overlap;

static Depth depth_behind(const Table *table, int id, Vec2 p)
{
    const Wall *wall = table_wall(table, id);
    return wall->kind->depth(wall, p);
}

/* The sign of a depth behind a wall, or 0 if that is within rounding. */
static int side_of(const Table *table, int id, Depth off)
{
    /* In table sizes: walls nearer than this, which is a few dozen roundings, touch. */
    const double touching = 1e-14;
    double noise =
        greater(off.rounding, touching * greater(table_wall(table, id)->reach, table->size));
    return (off.depth > noise) - (off.depth < -noise);
}

static Vec2 point_on_wall(const Overlap *overlap, double u)
{
    Vec2 p = cubic_point(&overlap->piece->curve, u);
    Depth off = depth_behind(overlap->table, overlap->piece->wall, p);
    Vec2 moved = vec2_along(p, off.normal, -off.depth);
    return fabs(off.depth) < OUTLINE_MARGIN * overlap->table->size && vec2_is_finite(moved) ? moved
                                                                                            : p;
}

typedef struct {
    double u, depth;
    int side;
} DepthSample;

static DepthSample sample_at(const Overlap *overlap, int wall, double u)
{
    Depth off = depth_behind(overlap->table, wall, point_on_wall(overlap, u));
    return (DepthSample){u, off.depth, side_of(overlap->table, wall, off)};
}

/* Halvings that take a parameter down to its last bits. */
enum { SEARCH_STEPS = 50 };

/* Bisects between samples on opposite sides of the wall for the crossing; or, if one sample is on
 * the wall, for the point at which the two walls separate. */
static double find_change(const Overlap *overlap, int wall, DepthSample before, DepthSample after)
{
    bool crosses = before.side * after.side < 0;
    Bisection u = bisection_of(before.u, after.u, SEARCH_STEPS);
    while (u.steps_left) {
        DepthSample middle = sample_at(overlap, wall, u.middle);
        bisection_step(&u, crosses ? (middle.depth > 0) == (before.depth > 0)
                                   : middle.side == before.side);
    }
    return u.high;
}

/* Where the piece comes nearest to crossing the wall from this side, by ternary search. */
static DepthSample find_closest(const Overlap *overlap, int wall, double from, double to, int side)
{
    for (int i = 0; i < SEARCH_STEPS; i++) {
        DepthSample first = sample_at(overlap, wall, from + (to - from) / 3);
        DepthSample second = sample_at(overlap, wall, to - (to - from) / 3);
        if (side * first.depth < side * second.depth)
            to = second.u;
        else
            from = first.u;
    }
    return sample_at(overlap, wall, from);
}

/* Both pieces turn so little that the depth has at most one dip between neighbouring samples. */
static void cut_at_crossings(const Overlap *overlap, int wall, double from, double to, Cuts *cuts)
{
    enum { STEPS = 8 };
    DepthSample samples[STEPS + 1];
    for (int i = 0; i <= STEPS; i++)
        samples[i] = sample_at(overlap, wall, from + (to - from) * i / STEPS);
    for (int i = 0; i <= STEPS; i++) {
        DepthSample before = samples[i > 0 ? i - 1 : i];
        DepthSample here = samples[i];
        DepthSample after = samples[i < STEPS ? i + 1 : i];
        int side = here.side;
        if (side != after.side)
            PUSH(*cuts, find_change(overlap, wall, here, after));
        double depth = side * here.depth;
        double lower = lesser(side * before.depth, side * after.depth);
        double higher = greater(side * before.depth, side * after.depth);
        if (!side || lower < depth || higher < 2 * depth)
            continue;
        DepthSample dip = find_closest(overlap, wall, before.u, after.u, side);
        if (dip.side == -side) {
            PUSH(*cuts, find_change(overlap, wall, before, dip));
            PUSH(*cuts, find_change(overlap, wall, dip, after));
        }
    }
}

static void cut_at_piece(const Overlap *overlap, const Piece *other, Cuts *cuts)
{
    const Cubic *curve = &overlap->piece->curve;
    double near = OUTLINE_MARGIN * overlap->table->size;
    double first = cubic_nearest(curve, other->curve.p[0]);
    if (other->joint && vec2_distance(cubic_point(curve, first), other->curve.p[0]) < near)
        PUSH(*cuts, first);
    double from = first;
    double to = first;
    for (int i = 1; i < 4; i++) {
        double foot = cubic_nearest(curve, other->curve.p[i]);
        from = lesser(from, foot);
        to = greater(to, foot);
    }
    double margin = (to - from) / 8 + near / vec2_distance(curve->p[0], curve->p[3]);
    cut_at_crossings(overlap, other->wall, greater(from - margin, 0), lesser(to + margin, 1), cuts);
}

/* The normal of a piece that points to the ball's side. It is not of unit length. */
static Vec2 floor_side(const Piece *piece, double u)
{
    return vec2_scale(vec2_left(cubic_velocity(&piece->curve, u)), piece->of_hole ? -1 : 1);
}

/* The side of the other wall on which a point of the piece's wall lies, where doubles cannot tell.
 * Walls that touch flatly, as x^8 + y^8 = 1 does its tangent, stay long within rounding. */
static int exact_side(const Overlap *overlap, int other, Vec2 p)
{
    enum { SPARE_BITS = 64 };
    const Table *table = overlap->table;
    const Wall *walls[] = {table_wall(table, overlap->piece->wall), table_wall(table, other)};
    if ((walls[0]->kind->straight && walls[1]->kind->straight) || walls[0]->curve.whole ||
        walls[1]->curve.whole)
        return 0;
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Level levels[2];
    ExactLevel *exact[2];
    for (int i = 0; i < 2; i++) {
        levels[i] =
            level_make(pool, walls[i]->kind->formula(pool, walls[i], exprvec_variables(pool)));
        exact[i] = exact_level_new(&levels[i], table->size, EQUAL_BITS);
    }
    exact[1]->zero_log2 += SPARE_BITS;
    SCOPED(mpvec_free) MpVec point = mpvec_of(p, DBL_MANT_DIG);
    SCOPED(mpvec_free)
    MpVec normal = mpvec_of(depth_behind(table, overlap->piece->wall, p).normal, DBL_MANT_DIG);
    MPFR_DECL_INIT(low, DBL_MANT_DIG);
    MPFR_DECL_INIT(high, DBL_MANT_DIG);
    MPFR_DECL_INIT(t, EQUAL_BITS);
    mpfr_set_d(high, OUTLINE_TOLERANCE * table->size, MPFR_RNDN);
    mpfr_neg(low, high, MPFR_RNDN);
    bool solved = vec2_is_finite(mpvec_value(&normal)) &&
                  line_solve(&(LevelLine){exact[0], &point, &normal}, low, high, t);
    Place place =
        solved ? line_look(&(LevelLine){exact[1], &point, &normal}, t).place : PLACE_ON_ZERO;
    for (int i = 0; i < 2; i++) {
        exact_level_free(exact[i]);
        level_free(&levels[i]);
    }
    return (place == PLACE_OUTSIDE) - (place == PLACE_INSIDE);
}

typedef enum { PART_VISIBLE, PART_HIDDEN, PART_UNDECIDED } Visibility;

/* The visibility of a part that crosses no wall of the cover. Walls that coincide face to face hide
 * each other. Of two that coincide and face the same way, that of the earlier shape stays visible,
 * unless it is a glued side. */
static Visibility visibility_of(Overlap *overlap, double from, double to)
{
    /* In table sizes: walls that touch as circles do stay within rounding for less than this. */
    const double shortest_overlap = 1e-5;
    /* Unevenly spaced, so that no symmetry puts them all where the walls touch. */
    static const double shares[] = {0.19, 0.83, 0.47};
    const Table *table = overlap->table;
    const Piece *piece = overlap->piece;
    const Piece *other = NULL;
    Vec2 p = {0, 0};
    int side = 0;
    for (size_t i = 0; i < COUNT_OF(shares) && !side; i++) {
        p = point_on_wall(overlap, from + (to - from) * shares[i]);
        double distance = OUTLINE_MARGIN * table->size;
        other = loops_nearest(overlap->cover, overlap->cover_count, p, &distance);
        if (other)
            side = side_of(table, other->wall, depth_behind(table, other->wall, p));
        else
            side = loops_bound_point(overlap->cover, overlap->cover_count, p) ? -1 : 1;
    }
    double length = (to - from) * vec2_distance(piece->curve.p[0], piece->curve.p[3]);
    if (!side && (from > 0 || to < 1) && length < shortest_overlap * table->size)
        return PART_UNDECIDED;
    if (!side && (overlap->coincident[0] != piece->wall || overlap->coincident[1] != other->wall))
        side = exact_side(overlap, other->wall, p);
    overlap->coincident[0] = side ? NO_WALL : piece->wall;
    if (side)
        return side > 0 ? PART_HIDDEN : PART_VISIBLE;
    overlap->coincident[1] = other->wall;
    double alignment = vec2_dot(floor_side(piece, (from + to) / 2),
                                floor_side(other, cubic_nearest(&other->curve, p)));
    bool is_first =
        table_wall(table, other->wall)->is_open ||
        (overlap->loop->shape < overlap->cover->shape && !table_wall(table, piece->wall)->is_open);
    return alignment > 0 && is_first ? PART_VISIBLE : PART_HIDDEN;
}

static void add_part(Loop *out, const Piece *piece, double from, double to, bool hidden)
{
    Piece part = *piece;
    part.hidden = hidden;
    if (from > 0 || to < 1)
        part.curve = cubic_part(&piece->curve, from, to);
    if (from > 0 || (out->pieces.count && LAST(out->pieces).hidden != hidden))
        part.corner = part.joint = true;
    PUSH(out->pieces, part);
}

/* Appends the piece, cut into hidden and visible parts. */
static void cut_piece(Overlap *overlap, Loop *out)
{
    const Piece *piece = overlap->piece;
    Box reach = box_pad(cubic_hull(&piece->curve), OUTLINE_MARGIN * overlap->table->size);
    SCOPED(array_free) Cuts cuts = {0};
    for (size_t i = 0; i < overlap->cover_count; i++)
        EACH (const Piece, other, overlap->cover[i].pieces)
            if (boxes_meet(reach, cubic_hull(&other->curve)))
                cut_at_piece(overlap, other, &cuts);
    PUSH(cuts, 1.0);
    sort_by_double(cuts.items, cuts.count, sizeof(double), 0);
    double least = OUTLINE_TOLERANCE * overlap->table->size /
                   vec2_distance(piece->curve.p[0], piece->curve.p[3]);
    Visibility state = PART_UNDECIDED;
    double begin = 0;
    double from = 0;
    EACH (const double, to, cuts) {
        Visibility part = *to - from > least ? visibility_of(overlap, from, *to) : PART_UNDECIDED;
        if (part != PART_UNDECIDED && state != PART_UNDECIDED && part != state) {
            add_part(out, piece, begin, from, state == PART_HIDDEN);
            begin = from;
        }
        state = part == PART_UNDECIDED ? state : part;
        from = *to;
    }
    if (state == PART_UNDECIDED)
        state = visibility_of(overlap, 0, 1);
    add_part(out, piece, begin, 1, state == PART_HIDDEN);
}

static bool passes_through(const Loop *loop, Box box)
{
    EACH (const Piece, piece, loop->pieces)
        if (boxes_meet(cubic_hull(&piece->curve), box))
            return true;
    return false;
}

static void hide_covered(Overlap *overlap, Loop *loop)
{
    double near = OUTLINE_MARGIN * overlap->table->size;
    const Loop *cover = overlap->cover;
    bool meets = false;
    for (size_t i = 0; i < overlap->cover_count; i++) {
        Box box = box_pad(cover[i].box, near);
        meets = meets ||
                (boxes_meet(loop->box, box) &&
                 passes_through(&cover[i], box_pad(loop->box, near)) && passes_through(loop, box));
    }
    if (!meets) {
        if (!loops_bound_point(cover, overlap->cover_count, loop->pieces.items[0].curve.p[0]))
            EACH (Piece, piece, loop->pieces)
                piece->hidden = true;
        return;
    }
    /* An obstacle with one loop hides nothing outside its box. */
    bool is_single_hole = cover->hole && overlap->cover_count == 1;
    Loop cut = {0};
    EACH (const Piece, piece, loop->pieces) {
        overlap->piece = piece;
        if (piece->hidden ||
            (is_single_hole && !boxes_meet(cubic_hull(&piece->curve), box_pad(cover->box, near))))
            PUSH(cut.pieces, *piece);
        else
            cut_piece(overlap, &cut);
    }
    free(loop->pieces.items);
    loop->pieces = cut.pieces;
}

void outline_hide_overlaps(Table *table)
{
    Overlap overlap = {
        .table = table, .cover = table->loops.items, .coincident = {NO_WALL, NO_WALL}};
    for (; overlap.cover <= &LAST(table->loops); overlap.cover += overlap.cover_count) {
        overlap.cover_count = shape_loop_count(table, overlap.cover);
        bool is_single_hole = overlap.cover->hole && overlap.cover_count == 1;
        Box reach = box_pad(overlap.cover->box, OUTLINE_MARGIN * table->size);
        for (size_t i = 0; i < table->loops.count + table->faces.count; i++) {
            Loop *loop = (Loop *)table_loop(table, i);
            overlap.loop = loop;
            if (loop->shape != overlap.cover->shape &&
                (!is_single_hole || boxes_meet(loop->box, reach)))
                hide_covered(&overlap, loop);
        }
    }
}
