/* The outline of a parametric curve. The range of the parameter is halved until a cubic fits. */
#include "tracer.h"

enum { CURVE_X, CURVE_Y, CURVE_VX, CURVE_VY, CURVE_OUTPUTS };
/* A range is halved at least LEAST_HALVINGS times. Up to PROVEN_HALVINGS it is also halved until
 * intervals show that it has no kink; after that doubles are too coarse, and MPFR takes over. If
 * the curve is still long on a range after MOST_HALVINGS, it jumps there. */
enum {
    LEAST_HALVINGS = 3,
    PROVEN_HALVINGS = 20,
    MOST_HALVINGS = 400,
    MOST_BITS = 128 + 2 * MOST_HALVINGS
};
/* After MOST_UNPROVEN ranges without a proof, the fit alone decides. */
enum { MOST_UNPROVEN = 20000, MOST_RANGES = 400000 };
/* In sizes of the curve: a part shorter than this is left out. */
static const double NEGLIGIBLE_LENGTH = 1e-11;

typedef struct {
    Tape *tape;
    MpTape *mp;
    MpVec at;
    double size;
    int ranges, unproven;
    Loop loop;
    Tracing *found;
} Sampler;

typedef struct {
    Vec2 point, tangent;
} CurveSample;

/* Samples the curve at a share of the range that begins at `from` and is 2^-depth long. */
static CurveSample sample_at(Sampler *sampler, mpfr_srcptr from, int depth, double share,
                             bool exactly)
{
    double values[CURVE_OUTPUTS];
    if (!exactly) {
        Vec2 at = {mpfr_get_d(from, MPFR_RNDN) + ldexp(share, -depth), 0};
        tape_doubles(sampler->tape, at, values, CURVE_OUTPUTS);
    } else {
        mpfr_add_d(sampler->at.x, from, ldexp(share, -depth), MPFR_RNDN);
        mptape_run(sampler->mp, &sampler->at, MOST_BITS - 2 * (MOST_HALVINGS - depth),
                   CURVE_OUTPUTS);
        for (size_t i = 0; i < CURVE_OUTPUTS; i++)
            values[i] = mpfr_get_d(mptape_output(sampler->mp, i), MPFR_RNDN);
    }
    return (CurveSample){{values[CURVE_X], values[CURVE_Y]},
                         vec2_polar(atan2(values[CURVE_VY], values[CURVE_VX]))};
}

typedef enum { RANGE_NEGLIGIBLE, RANGE_SMOOTH, RANGE_UNPROVEN } CurveRange;

static CurveRange classify(const Sampler *sampler, mpfr_srcptr from, int depth)
{
    double low = mpfr_get_d(from, MPFR_RNDN);
    Interval range[CURVE_OUTPUTS];
    tape_intervals(sampler->tape, (Box){{low, 0}, {low + ldexp(1, -depth), 0}}, range,
                   CURVE_OUTPUTS);
    double widths[CURVE_OUTPUTS];
    for (int i = 0; i < CURVE_OUTPUTS; i++)
        widths[i] = range[i].high - range[i].low;
    if (widths[CURVE_X] + widths[CURVE_Y] < NEGLIGIBLE_LENGTH * sampler->size)
        return RANGE_NEGLIGIBLE;
    double speed = hypot(range[CURVE_VX].low + widths[CURVE_VX] / 2,
                         range[CURVE_VY].low + widths[CURVE_VY] / 2);
    bool steady = hypot(widths[CURVE_VX], widths[CURVE_VY]) < speed / 2;
    return steady && isfinite(speed) ? RANGE_SMOOTH : RANGE_UNPROVEN;
}

static void mark_corner(Piece *piece, const Piece *before)
{
    Vec2 in = vec2_unit(cubic_velocity(&before->curve, 1));
    Vec2 out = vec2_unit(cubic_velocity(&piece->curve, 0));
    piece->corner = piece->joint = vec2_dot(in, out) < CORNER_ALIGNMENT;
}

/* Adds the range as one piece, or none if it has no length. False if it must be halved. */
static bool try_piece(Sampler *sampler, mpfr_srcptr from, int depth, bool exactly)
{
    enum { COUNT = 5 };
    /* A kink may lie at an end, so the tangents there are taken from just inside. */
    const double inset = 0x1p-48;
    CurveSample samples[COUNT];
    Box box = BOX_EMPTY;
    for (int i = 0; i < COUNT; i++) {
        double share = i / (COUNT - 1.0);
        samples[i] = sample_at(sampler, from, depth, share, exactly);
        if (exactly && (i == 0 || i == COUNT - 1))
            samples[i].tangent = sample_at(sampler, from, depth, fabs(share - inset), true).tangent;
        if (!vec2_is_finite(samples[i].point))
            return false;
        sampler->found->trouble = samples[i].point;
        box = box_include(box, samples[i].point);
    }
    if (box_size(box) < NEGLIGIBLE_LENGTH * sampler->size)
        return true;
    CurveSample first = samples[0];
    CurveSample last = samples[COUNT - 1];
    Vec2 chord = vec2_unit(vec2_sub(last.point, first.point));
    Piece piece = {.curve = cubic_between(first.point, first.tangent, last.point, last.tangent)};
    for (const CurveSample *sample = samples; sample < samples + COUNT; sample++) {
        Vec2 foot = cubic_point(&piece.curve, cubic_nearest(&piece.curve, sample->point));
        if (!(vec2_dot(sample->tangent, chord) > LEAST_ALIGNMENT) ||
            !(vec2_distance(foot, sample->point) < OUTLINE_TOLERANCE / 4 * sampler->size))
            return false;
    }
    if (sampler->loop.pieces.count) {
        const Piece *before = &LAST(sampler->loop.pieces);
        if (vec2_distance(before->curve.p[3], first.point) > OUTLINE_TOLERANCE * sampler->size)
            return false;
        mark_corner(&piece, before);
    }
    PUSH(sampler->loop.pieces, piece);
    double low = mpfr_get_d(from, MPFR_RNDN);
    PUSH(sampler->found->ranges, (Interval){low, low + ldexp(1, -depth)});
    return true;
}

static TraceResult add_range(Sampler *sampler, mpfr_srcptr from, int depth)
{
    CurveRange kind = depth <= PROVEN_HALVINGS ? classify(sampler, from, depth) : RANGE_UNPROVEN;
    bool proven = kind == RANGE_SMOOTH;
    bool by_fit = depth >= PROVEN_HALVINGS;
    if (!by_fit && !proven)
        by_fit = sampler->unproven++ > MOST_UNPROVEN;
    if (kind == RANGE_NEGLIGIBLE ||
        (depth >= LEAST_HALVINGS && (proven || by_fit) && try_piece(sampler, from, depth, by_fit)))
        return TRACE_DONE;
    if (depth == MOST_HALVINGS || sampler->ranges++ > MOST_RANGES)
        return depth == MOST_HALVINGS ? TRACE_LOST : TRACE_TOO_LONG;
    TraceResult result = add_range(sampler, from, depth + 1);
    MPFR_DECL_INIT(middle, MOST_HALVINGS + 1);
    mpfr_add_d(middle, from, ldexp(1, -depth - 1), MPFR_RNDN);
    return result == TRACE_DONE ? add_range(sampler, middle, depth + 1) : result;
}

TraceResult trace_curve(ExprPool *pool, ExprVec point, double size, Tracing *found)
{
    const Expr *outputs[CURVE_OUTPUTS] = {point.x, point.y, expr_derivative(pool, point.x, OP_X),
                                          expr_derivative(pool, point.y, OP_X)};
    Sampler sampler = {.tape = tape_new(outputs, CURVE_OUTPUTS), .size = size, .found = found};
    sampler.mp = mptape_new(sampler.tape, MOST_BITS);
    sampler.at = mpvec_of(vec2(0, 0), MOST_BITS);
    TraceResult result = add_range(&sampler, sampler.at.y, 0);
    if (result == TRACE_DONE && !sampler.loop.pieces.count)
        result = TRACE_LOST;
    if (result == TRACE_DONE) {
        mark_corner(sampler.loop.pieces.items, &LAST(sampler.loop.pieces));
        loop_measure(&sampler.loop);
    }
    PUSH(found->loops, sampler.loop);
    mpvec_clear(&sampler.at);
    mptape_free(sampler.mp);
    tape_free(sampler.tape);
    return result;
}
