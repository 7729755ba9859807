/* H, its enclosures, its normal and its curvature, in doubles. */
#include "billiards/engine/level.h"

#include <float.h>

/* In table sizes: how far along the wall a flank is, and how far inside. The depth is some hundred
 * roundings, and allows for a normal that is off by a sixty-fourth of a radian. */
static const double FLANK_DISTANCE = 1e-11;
static const double FLANK_DEPTH = 1e-11 / 64;
/* In radians: a smooth wall turns far less than this from one flank to the other. */
static const double SMOOTH_TURN = 1e-6;

Level level_make(ExprPool *pool, const Expr *formula)
{
    const Expr *outputs[LEVEL_OUTPUTS] = {formula, expr_derivative(pool, formula, OP_X),
                                          expr_derivative(pool, formula, OP_Y)};
    outputs[LEVEL_HXX] = expr_derivative(pool, outputs[LEVEL_HX], OP_X);
    outputs[LEVEL_HXY] = expr_derivative(pool, outputs[LEVEL_HX], OP_Y);
    outputs[LEVEL_HYY] = expr_derivative(pool, outputs[LEVEL_HY], OP_Y);
    Tape *tape = tape_new(outputs, LEVEL_OUTPUTS);
    return (Level){formula, tape, tape_is_smooth(tape), tape_has_branches(tape)};
}

void level_free(Level *level)
{
    tape_free(level->tape);
    *level = (Level){0};
}

double level_value(const Level *level, Vec2 p, Vec2 *gradient)
{
    double h[WITH_GRADIENT];
    tape_doubles(level->tape, p, h, gradient ? WITH_GRADIENT : WITH_VALUE);
    if (gradient)
        *gradient = vec2(h[LEVEL_HX], h[LEVEL_HY]);
    return h[LEVEL_H];
}

Interval level_enclose_point(const Level *level, Vec2 p)
{
    Interval h;
    tape_intervals(level->tape, (Box){p, p}, &h, WITH_VALUE);
    return h;
}

/* The mean value form: f(box) is within f(center) +- (|f_x| half.x + |f_y| half.y). */
static void narrow(Interval *range, Interval middle, const Interval *slopes, Vec2 half)
{
    const double margin = 1.001; /* covers the rounding of the sum below */
    double change =
        margin * (interval_magnitude(slopes[0]) * half.x + interval_magnitude(slopes[1]) * half.y);
    /* A NaN on the left leaves the range as it is. */
    *range = (Interval){greater(middle.low - change, range->low),
                        lesser(middle.high + change, range->high)};
}

void level_enclose(const Level *level, Box box, bool tight, Interval out[WITH_GRADIENT])
{
    Interval h[LEVEL_OUTPUTS];
    tape_intervals(level->tape, box, tight ? h : out, tight ? LEVEL_OUTPUTS : WITH_GRADIENT);
    if (!tight)
        return;
    Interval middle[WITH_GRADIENT];
    Vec2 center = box_center(box);
    Vec2 half = vec2(greater(box.max.x - center.x, center.x - box.min.x),
                     greater(box.max.y - center.y, center.y - box.min.y));
    tape_intervals(level->tape, (Box){center, center}, middle, WITH_GRADIENT);
    narrow(&h[LEVEL_HX], middle[LEVEL_HX], &h[LEVEL_HXX], half);
    narrow(&h[LEVEL_HY], middle[LEVEL_HY], &h[LEVEL_HXY], half);
    narrow(&h[LEVEL_H], middle[LEVEL_H], &h[LEVEL_HX], half);
    for (int i = 0; i < WITH_GRADIENT; i++)
        out[i] = h[i];
}

/* The curvature is the second derivative of H along the wall, divided by the length of grad H. */
double level_curvature(const Level *level, Vec2 p, Vec2 *normal)
{
    double h[LEVEL_OUTPUTS];
    tape_doubles(level->tape, p, h, LEVEL_OUTPUTS);
    /* Scaled first, because the square of the gradient may overflow. */
    double scale = 1 / greater(fabs(h[LEVEL_HX]), fabs(h[LEVEL_HY]));
    Vec2 gradient = vec2(h[LEVEL_HX] * scale, h[LEVEL_HY] * scale);
    double shrink = 1 / vec2_length(gradient);
    Vec2 n = vec2_scale(gradient, shrink);
    double bend =
        h[LEVEL_HXX] * n.y * n.y - 2 * h[LEVEL_HXY] * n.x * n.y + h[LEVEL_HYY] * n.x * n.x;
    double curvature = bend * scale * shrink;
    *normal = n;
    return isfinite(curvature) ? curvature : 0;
}

bool level_is_rough(const Level *level, Vec2 p, double size)
{
    Interval h[WITH_GRADIENT];
    level_enclose(level, box_pad((Box){p, p}, FLANK_DEPTH * size), false, h);
    double least = 0;
    double spread = 0;
    for (int i = LEVEL_HX; i <= LEVEL_HY; i++) {
        least += greater(0, greater(h[i].low, -h[i].high));
        spread += h[i].high - h[i].low;
    }
    return !(spread < SMOOTH_TURN * least);
}

void level_flanks(Vec2 p, Vec2 normal, double size, Vec2 flanks[2])
{
    Vec2 inside = vec2_along(p, normal, -FLANK_DEPTH * size);
    flanks[0] = vec2_along(inside, vec2_left(normal), FLANK_DISTANCE * size);
    flanks[1] = vec2_along(inside, vec2_right(normal), FLANK_DISTANCE * size);
}

static bool is_normal_at(const Level *level, Vec2 p, Vec2 normal)
{
    Vec2 gradient;
    double h = level_value(level, p, &gradient);
    double across = vec2_dot(gradient, normal);
    return h < 0 && fabs(vec2_cross(gradient, normal)) < SMOOTH_TURN * across;
}

bool level_refine_normal(const Level *level, Vec2 p, double size, Vec2 *normal, double *curvature)
{
    Vec2 flanks[2];
    Vec2 outside[2];
    level_flanks(p, vec2_scale(*normal, -1), size, outside);
    level_flanks(p, *normal, size, flanks);
    *curvature = level_curvature(level, p, normal);
    if (level->smooth)
        return vec2_is_finite(*normal);
    /* At a tie, the gradient may be that of a branch that bounds nothing. */
    if (!is_normal_at(level, flanks[0], *normal))
        *curvature = level_curvature(level, flanks[0], normal);
    return is_normal_at(level, flanks[1], *normal) && level_value(level, outside[0], NULL) > 0 &&
           level_value(level, outside[1], NULL) > 0;
}

static inline Interval scaled(Interval a, double factor)
{
    return factor < 0 ? (Interval){a.high * factor, a.low * factor}
                      : (Interval){a.low * factor, a.high * factor};
}

/* The margin covers the rounding here, and that of v itself. */
Interval level_slope(const Interval *enclosure, Vec2 v)
{
    Interval x = scaled(enclosure[LEVEL_HX], v.x);
    Interval y = scaled(enclosure[LEVEL_HY], v.y);
    double margin = 4 * DBL_EPSILON * (interval_magnitude(x) + interval_magnitude(y));
    return (Interval){x.low + y.low - margin, x.high + y.high + margin};
}
