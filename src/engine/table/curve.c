/* Builds walls along a parametric curve. It is cut into parts at its corners, at its inflection
 * points, and wherever it has turned by MOST_TURN, so that each part is a short convex arc. */
#include "builder.h"

#include <stdlib.h>

/* In radians: the most that a part turns before it is ended, and the least that makes a corner. */
static const double MOST_TURN = 0.3;
static const double LEAST_CORNER = 1e-5;

typedef struct {
    Builder *builder;
    Parametric *curve;
    double size;
    ARRAY(Wall) parts;
    Loop loop;   /* its pieces name the parts by their indices */
    Joint begin; /* of the current part */
    double turn; /* of that part so far */
    int bend;    /* the sign of its curvature; 0 until that is known */
} Cutter;

static Vec2 tangent_of(const Piece *piece, double u)
{
    return vec2_unit(cubic_velocity(&piece->curve, u));
}

static int bend_at(const Cutter *cutter, double x)
{
    /* In sizes of the curve: with less curvature, it is as good as straight. */
    const double flat = 1e-9;
    CurvePoint at = parametric_at(cutter->curve, x);
    double curvature = vec2_cross(at.velocity, at.acceleration) / pow(vec2_length(at.velocity), 3);
    return (curvature * cutter->size > flat) - (curvature * cutter->size < -flat);
}

/* A part that turns one way is straight if both of its tangents lie along its chord. */
static bool is_straight(ExprPool *pool, const Wall *part)
{
    const WallFormulas *formulas = &part->formulas;
    ExprVec chord = exprvec_sub(pool, formulas->ends[1], formulas->ends[0]);
    return !exprvec_is_zero(chord) &&
           !expr_sign(exprvec_cross(pool, chord, formulas->tangents[0])) &&
           !expr_sign(exprvec_cross(pool, chord, formulas->tangents[1]));
}

static void make_last_part_a_segment(Cutter *cutter)
{
    Wall *part = &LAST(cutter->parts);
    int index = (int)cutter->parts.count - 1;
    *part = segment_wall(cutter->builder->pool, part->formulas.ends[0], part->formulas.ends[1]);
    parametric_release(cutter->curve);
    Piece piece = piece_straight(part->ends[0].point, part->ends[1].point, index);
    for (; cutter->loop.pieces.count && LAST(cutter->loop.pieces).wall == index;
         cutter->loop.pieces.count--)
        piece.corner = LAST(cutter->loop.pieces).corner;
    piece.joint = true;
    PUSH(cutter->loop.pieces, piece);
}

static void end_part(Cutter *cutter, Joint joint)
{
    PUSH(cutter->parts,
         curve_wall(cutter->builder->pool, cutter->curve, (ExprVec){cutter->begin.x, joint.x},
                    (ExprVec[]){cutter->begin.out, joint.in}));
    if (is_straight(cutter->builder->pool, &LAST(cutter->parts)))
        make_last_part_a_segment(cutter);
    cutter->begin = joint;
    cutter->turn = cutter->bend = 0;
}

static void keep_piece(Cutter *cutter, Piece piece)
{
    piece.wall = (int)cutter->parts.count;
    cutter->turn += fabs(vec2_angle(tangent_of(&piece, 0), tangent_of(&piece, 1)));
    PUSH(cutter->loop.pieces, piece);
}

/* Bisects for the parameter at which the curvature loses the sign that it has on the current part.
 */
static double find_inflection(const Cutter *cutter, Interval range)
{
    enum { BISECTION_STEPS = 40 };
    Bisection x = bisection_of(range.low, range.high, BISECTION_STEPS);
    while (x.steps_left)
        bisection_step(&x, bend_at(cutter, x.middle) == cutter->bend);
    return x.high;
}

static void add_piece(Cutter *cutter, Piece piece, Interval range)
{
    /* A corner may lie at an end of the piece, so the curvature is sampled this fraction inside. */
    const double inset = 1e-3;
    ExprPool *pool = cutter->builder->pool;
    double width = range.high - range.low;
    for (int end = 0; end < 2; end++) {
        double x = end ? range.high - inset * width : range.low + inset * width;
        int bend = bend_at(cutter, x);
        if (bend * cutter->bend < 0) {
            /* The inflection may lie in the inset of the previous piece. The part then ends a
             * little after it. */
            double cut = find_inflection(cutter, (Interval){range.low - inset * width, x});
            double u = cubic_nearest(&piece.curve, parametric_at(cutter->curve, cut).point);
            if (u > inset / 2) {
                Piece first = piece;
                first.curve = cubic_part(&piece.curve, 0, u);
                keep_piece(cutter, first);
                piece = (Piece){.curve = cubic_part(&piece.curve, u, 1)};
            }
            end_part(cutter, joint_smooth(pool, cutter->curve, u > inset / 2 ? cut : range.low));
        }
        cutter->bend = bend ? bend : cutter->bend;
    }
    keep_piece(cutter, piece);
}

static void cut_into_parts(Cutter *cutter, const Tracing *found)
{
    ExprPool *pool = cutter->builder->pool;
    const Piece *pieces = found->loops.items[0].pieces.items;
    const Interval *ranges = found->ranges.items;
    Joint ends = cutter->begin = joint_at_ends(pool, cutter->curve);
    for (size_t i = 0; i < found->ranges.count; i++) {
        Piece piece = pieces[i];
        Vec2 in = i ? tangent_of(&pieces[i - 1], 1) : exprvec_value(ends.in);
        Vec2 out = i ? tangent_of(&piece, 0) : exprvec_value(ends.out);
        piece.corner = piece.joint = fabs(vec2_angle(in, out)) > LEAST_CORNER;
        if (i && piece.corner)
            end_part(cutter,
                     joint_at_corner(pool, cutter->curve,
                                     (Interval){ranges[i - 1].high, ranges[i].low}, in, out));
        else if (cutter->turn > MOST_TURN)
            end_part(cutter, joint_smooth(pool, cutter->curve, ranges[i].low));
        add_piece(cutter, piece, ranges[i]);
    }
    ends.x = expr_number(pool, 1);
    end_part(cutter, ends);
}

static void add_walls(Cutter *cutter, bool is_closed)
{
    Builder *builder = cutter->builder;
    int first = (int)builder->table->walls.all.count;
    int count = (int)cutter->parts.count;
    bool reversed = is_closed && builder->obstacle;
    for (int i = 0; i < count; i++) {
        Wall wall = cutter->parts.items[i];
        if (reversed)
            wall = wall_reversed(builder->pool, &wall);
        if (reversed && wall.curve.whole)
            parametric_release(cutter->curve);
        int previous = is_closed || i > 0 ? first + (i + count - 1) % count : NO_WALL;
        int next = is_closed || i < count - 1 ? first + (i + 1) % count : NO_WALL;
        wall.ends[0].neighbour = reversed ? next : previous;
        wall.ends[1].neighbour = reversed ? previous : next;
        builder_add_wall(builder, wall);
    }
    chain_join(builder, first);
    EACH (Piece, piece, cutter->loop.pieces)
        piece->wall += first;
    cutter->loop.hole = reversed;
    cutter->loop.is_open = !is_closed;
    cutter->loop.pieces.items[0].corner |= !is_closed;
    cutter->loop.pieces.items[0].joint |= !is_closed;
    builder_add_loop(builder, cutter->loop);
}

/* Checks by sampling that the curve has finite values and a usable size. Its parameter x runs from
 * 0 to 1; messages convert that to the user's t, which runs over `range`. */
static bool is_defined(const Builder *builder, ExprVec point, Interval range, double *size)
{
    enum { SAMPLES = 997 };
    Tape *tape = tape_new((const Expr *[]){point.x, point.y}, 2);
    Box box = BOX_EMPTY;
    double undefined_at = NAN; /* NaN while the curve is defined at every sample */
    for (int i = 0; i < SAMPLES && isnan(undefined_at); i++) {
        double x = (i + 0.5) / SAMPLES;
        double at[2];
        tape_doubles(tape, vec2(x, 0), at, 2);
        box = box_include(box, vec2(at[0], at[1]));
        if (!isfinite(at[0] + at[1]))
            undefined_at = x;
    }
    tape_free(tape);
    for (int end = 0; end < 2; end++) {
        Vec2 at = exprvec_value(
            substitute_parameter(builder->pool, point, expr_number(builder->pool, end)));
        if (!isfinite(at.x + at.y))
            undefined_at = end;
    }
    *size = box_size(box);
    Span place = builder->spec->places[0];
    if (!isnan(undefined_at))
        return REFUSE(builder, place,
                      "the curve is undefined at t = %.4g; keep `from` and `to` to where x and y "
                      "have values",
                      range.low + undefined_at * (range.high - range.low));
    return (*size >= SMALLEST_LENGTH && *size <= LARGEST_LENGTH) ||
           REFUSE(
               builder, place,
               "the curve is %g across; write x and y as formulas in `t`, and keep its size from "
               "%g to %g",
               *size, SMALLEST_LENGTH, LARGEST_LENGTH);
}

static bool trace(const Builder *builder, ExprVec point, double size, bool is_closed,
                  Tracing *found)
{
    TraceResult result = trace_curve(builder->pool, point, size, found);
    Vec2 at = found->trouble;
    bool crosses = result == TRACE_DONE && is_closed && builder->spec->role != ROLE_MIRROR &&
                   loop_crosses_itself(found->loops.items, &at);
    double zero = 1e-3 * size;
    at = vec2_add(at, exprvec_value(builder->table->exact_origin));
    at = vec2(fabs(at.x) < zero ? 0 : at.x, fabs(at.y) < zero ? 0 : at.y);
    if (crosses)
        return REFUSE(builder, builder->spec->places[0],
                      "the curve meets itself near (%.3g, %.3g); choose `from` and `to` so that it "
                      "goes once round one region",
                      at.x, at.y);
    if (result == TRACE_TOO_LONG)
        return REFUSE(builder, builder->spec->places[0],
                      "the curve is too intricate to follow; simplify it, or shorten its range");
    return result == TRACE_DONE ||
           REFUSE(builder, builder->spec->places[0],
                  "the curve cannot be followed past (%.4g, %.4g); x and y must have values there, "
                  "and no jump",
                  at.x, at.y);
}

static bool build_placed(Builder *builder, ExprVec point, double size, bool is_closed)
{
    ExprPool *pool = builder->pool;
    SCOPED(tracing_free) Tracing found = {0};
    if (!trace(builder, point, size, is_closed, &found))
        return false;
    if (is_closed && loop_signed_area(found.loops.items) < 0) {
        const Expr *backwards = expr_sub(pool, expr_number(pool, 1), expr_leaf(pool, OP_X));
        point = substitute_parameter(pool, point, backwards);
        tracing_free(&found);
        if (!trace(builder, point, size, is_closed, &found))
            return false;
    }
    Cutter cutter = {.builder = builder, .curve = parametric_new(pool, point), .size = size};
    cut_into_parts(&cutter, &found);
    add_walls(&cutter, is_closed);
    parametric_release(cutter.curve);
    free(cutter.parts.items);
    return true;
}

bool build_parametric(Builder *builder)
{
    ExprPool *pool = builder->pool;
    ExprVec point = {builder->spec->values[0], builder->spec->values[1]};
    const Expr *from = builder->spec->values[2];
    const Expr *to = builder->spec->values[3];
    const Expr *span = expr_sub(pool, to, from);
    if (expr_sign(span) == 0)
        return REFUSE(builder, builder->spec->places[3],
                      "`from` and `to` are equal, so the curve is one point; set them apart");
    if (!builder_allows_formula(builder, expr_add(pool, point.x, point.y)))
        return false;
    ExprVec first = substitute_parameter(pool, point, from);
    ExprVec gap = exprvec_sub(pool, substitute_parameter(pool, point, to), first);
    point = substitute_parameter(pool, point,
                                 expr_add(pool, from, expr_mul(pool, span, expr_leaf(pool, OP_X))));
    double size = 0;
    if (!is_defined(builder, point, (Interval){expr_value(from), expr_value(to)}, &size))
        return false;
    if (!exprvec_is_zero(gap) && builder->spec->role != ROLE_MIRROR)
        return REFUSE(builder, builder->spec->places[0],
                      "the curve does not close: its ends are %.3g apart; give `from` and `to` "
                      "exactly, as in `to=2pi`, or make it a `mirror`",
                      vec2_length(exprvec_value(gap)));
    builder_choose_origin(builder, first, size);
    return build_placed(builder, builder_place(builder, point), size, exprvec_is_zero(gap));
}
