/* The first root of H along a ray in doubles: isolated with intervals, polished by Newton. */
#include "level.h"

#include <float.h>

Level level_make(ExprPool *pool, const Expr *formula)
{
    const Expr *outputs[LEVEL_OUTPUTS] = {formula, expr_derivative(pool, formula, OP_X),
                                          expr_derivative(pool, formula, OP_Y)};
    outputs[LEVEL_HXX] = expr_derivative(pool, outputs[LEVEL_HX], OP_X);
    outputs[LEVEL_HXY] = expr_derivative(pool, outputs[LEVEL_HX], OP_Y);
    outputs[LEVEL_HYY] = expr_derivative(pool, outputs[LEVEL_HY], OP_Y);
    Tape *tape = tape_new(outputs, LEVEL_OUTPUTS);
    return (Level){.formula = formula, .tape = tape, .smooth = tape_is_smooth(tape)};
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

static void narrow(Interval *range, Interval middle, const Interval *slopes, Vec2 half)
{
    double change =
        1.001 * (interval_magnitude(slopes[0]) * half.x + interval_magnitude(slopes[1]) * half.y);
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

/* The second derivative of H along the wall, over |grad H|. */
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
    /* In table sizes: some hundred times the rounding of a hit. */
    const double near = 1e-13;
    /* In radians: a smooth wall turns far less than this over that distance. */
    const double turn = 1e-6;
    static const Vec2 around[] = {{0.96, 0.28}, {-0.72, 0.69}, {-0.24, -0.97}};
    Vec2 normals[COUNT_OF(around)];
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        Vec2 gradient;
        level_value(level, vec2_along(p, around[i], near * size), &gradient);
        normals[i] = vec2_scale(gradient, 1 / (fabs(gradient.x) + fabs(gradient.y)));
        if (!(vec2_distance(normals[i], normals[0]) < turn))
            return true;
    }
    return false;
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

double level_skip_core(const Level *level, Vec2 p, Vec2 v, double t)
{
    if (level->core_radius == 0)
        return t;
    Vec2 offset = vec2_sub(vec2_along(p, v, t), level->core);
    double room = level->core_radius * level->core_radius - vec2_dot(offset, offset);
    double ahead = vec2_dot(offset, v);
    return room > 0 ? t - ahead + sqrt(ahead * ahead + room) : t;
}

typedef struct {
    const Level *level;
    Vec2 p, v;
    double finest; /* no shorter stretch is split */
} Ray;

/* Holds the stretch from a to b of this ray, and of any that rounds to it. */
static inline Box stretch_box(const Ray *ray, double a, double b)
{
    Box box = box_of(vec2_along(ray->p, ray->v, a), vec2_along(ray->p, ray->v, b));
    Vec2 pad = vec2(fabs(ray->p.x) + fabs(ray->v.x * b), fabs(ray->p.y) + fabs(ray->v.y * b));
    return (Box){vec2_along(box.min, pad, -2 * DBL_EPSILON),
                 vec2_along(box.max, pad, 2 * DBL_EPSILON)};
}

static Interval enclose_at(const Ray *ray, double t)
{
    Interval h;
    tape_intervals(ray->level->tape, stretch_box(ray, t, t), &h, WITH_VALUE);
    return h;
}

typedef enum {
    STRETCH_INSIDE,
    STRETCH_FALLING,
    STRETCH_RISING,
    STRETCH_SPLIT,
    STRETCH_BLURRED
} Stretch;

static Stretch classify(const Ray *ray, double a, double b, bool tight)
{
    Interval h[WITH_GRADIENT];
    level_enclose(ray->level, stretch_box(ray, a, b), tight, h);
    if (h[LEVEL_H].high < 0)
        return STRETCH_INSIDE;
    Interval slope = level_slope(h, ray->v);
    if (slope.high < 0 || slope.low > 0)
        return slope.low > 0 ? STRETCH_RISING : STRETCH_FALLING;
    /* The mean value theorem bounds H more tightly than the plain enclosure of a short stretch. */
    Interval middle = enclose_at(ray, (a + b) / 2);
    double change = interval_magnitude(slope) * (b - a) / 2;
    if (middle.high + change < 0)
        return STRETCH_INSIDE;
    bool noise = change <= middle.high - middle.low;
    return noise || b - a <= ray->finest ? STRETCH_BLURRED : STRETCH_SPLIT;
}

/* Newton's method, bisecting wherever it would leave the bracket or is slow. */
static double polish(const Ray *ray, double low, double high)
{
    double t = (low + high) / 2;
    double last_step = INFINITY;
    for (int round = 0; round < 200; round++) {
        Vec2 gradient;
        double h = level_value(ray->level, vec2_along(ray->p, ray->v, t), &gradient);
        if (h == 0)
            break;
        *(h < 0 ? &low : &high) = t;
        double step = h / vec2_dot(gradient, ray->v);
        bool good = t - step >= low && t - step <= high && fabs(step) < 0.5 * last_step;
        if (!good)
            step = t - (low + high) / 2;
        t -= step;
        /* The next step of Newton's would be about step^3 / last_step^2. */
        double shrink = good && isfinite(last_step) ? step / last_step : 1;
        if (fabs(step) * shrink * shrink <= ray->finest / (shrink < 1 ? 64 : 4))
            break;
        last_step = good ? fabs(step) : INFINITY;
    }
    return t;
}

/* Whether a blurred stretch ends outside. A ball that starts just outside may still come in. */
static bool ends_outside(const Ray *ray, Interval end, double b, bool was_inside)
{
    Vec2 gradient;
    double h = level_value(ray->level, vec2_along(ray->p, ray->v, b), &gradient);
    if (isnan(h))
        return true;
    return (isnan(end.low) ? h > 0 : end.low > 0) &&
           (was_inside || !(vec2_dot(gradient, ray->v) < 0));
}

Crossing level_cross(const Level *level, Vec2 p, Vec2 v, double from, double to)
{
    /* After so many stretches the search grows coarser, so that no H can make it hang. */
    enum { PATIENCE = 2000, USUAL_STRETCHES = 40 };
    Ray ray = {level, p, v, 2 * DBL_EPSILON * (fabs(p.x) + fabs(p.y) + to)};
    Ray coarse = ray;
    Crossing crossing = {.t = INFINITY, .low = from, .sure = true};
    bool was_inside = false;
    double width = (to - from) / 4;
    for (int count = 1; from < to; count++) {
        if (count % PATIENCE == 0)
            coarse.finest *= 100;
        double beyond_core = level_skip_core(level, p, v, from);
        if (beyond_core > from)
            crossing.low = from = beyond_core;
        double b = from + greater(width, coarse.finest);
        Stretch stretch = classify(&coarse, from, b, count > USUAL_STRETCHES);
        if (stretch == STRETCH_SPLIT && width > coarse.finest) {
            width /= 2;
            continue;
        }
        bool on_wall = false;
        if (stretch >= STRETCH_RISING) {
            Interval end = enclose_at(&ray, b);
            crossing.sure = crossing.sure && stretch == STRETCH_RISING;
            if (stretch == STRETCH_RISING ? end.low > 0 : ends_outside(&ray, end, b, was_inside)) {
                crossing.high = b;
                crossing.t = polish(&ray, crossing.low, b);
                break;
            }
            on_wall = !(end.high < 0);
            /* At a corner where two branches cross, H comes to 0 and need not change sign. */
            if (stretch != STRETCH_RISING && end.high >= 0 && was_inside &&
                level_is_rough(level, vec2_along(p, v, b), to)) {
                crossing.t = crossing.high = b;
                break;
            }
        }
        was_inside = was_inside || (!on_wall && stretch != STRETCH_FALLING);
        crossing.low = on_wall ? crossing.low : b;
        from = b;
        width *= 2;
    }
    return crossing;
}
