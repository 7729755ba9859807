/* Builds circles and ellipses, and the outline of any conic wall. */
#include "builder.h"
#include "outline.h"

void conic_set(ExprPool *pool, Wall *wall, ExprVec center, ExprVec semi_axes, ExprVec turn)
{
    const Expr *one = expr_number(pool, 1);
    WallFormulas *formulas = &wall->formulas;
    formulas->center = center;
    formulas->rows[0] = exprvec_scale(pool, turn, expr_div(pool, one, semi_axes.x));
    formulas->rows[1] =
        exprvec_scale(pool, exprvec_left(pool, turn), expr_div(pool, one, semi_axes.y));
    Vec2 axes = exprvec_value(semi_axes);
    wall->kind = WALL_CONIC;
    wall->center = exprvec_value(center);
    wall->rows[0] = exprvec_value(formulas->rows[0]);
    wall->rows[1] = exprvec_value(formulas->rows[1]);
    wall->sharpness = 1 / lesser(axes.x, axes.y);
    wall->reach = greater(axes.x, axes.y);
}

/* The inverse of conic_map: its rows are at right angles. */
static Vec2 unmap(const Wall *wall, Vec2 a)
{
    const Vec2 *rows = wall->rows;
    return vec2_along(vec2_scale(rows[0], a.x / vec2_dot(rows[0], rows[0])), rows[1],
                      a.y / vec2_dot(rows[1], rows[1]));
}

typedef struct {
    const Wall *wall;
    int id;
    Vec2 start, radial; /* the first point, and the same on the unit circle */
    Loop *loop;
} Sweep;

/* From the first point, not the centre, which may be very far from a nearly straight arc. */
static Vec2 sweep_point(const Sweep *sweep, double angle)
{
    Vec2 chord = vec2(-2 * sin(angle / 2) * sin(angle / 2), sin(angle));
    return vec2_add(sweep->start, unmap(sweep->wall, vec2_rotate(chord, sweep->radial)));
}

static void add_pieces(const Sweep *sweep, double from, double to, int depth)
{
    /* In radians: a cubic then strays 1e-10 of the radius, and its length is as accurate. */
    const double widest_turn = 0.13;
    Vec2 first = unmap(sweep->wall, vec2_left(vec2_rotate(sweep->radial, vec2_polar(from))));
    Vec2 last = unmap(sweep->wall, vec2_left(vec2_rotate(sweep->radial, vec2_polar(to))));
    if (fabs(to - from) > widest_turn ||
        (depth < 30 && fabs(vec2_angle(first, last)) > widest_turn)) {
        add_pieces(sweep, from, (from + to) / 2, depth + 1);
        add_pieces(sweep, (from + to) / 2, to, depth + 1);
        return;
    }
    double handle = 4 * tan((to - from) / 4) / 3;
    Vec2 a = sweep_point(sweep, from);
    Vec2 b = sweep_point(sweep, to);
    Cubic curve = {{a, vec2_along(a, first, handle), vec2_along(b, last, -handle), b}};
    PUSH(sweep->loop->pieces, (Piece){.curve = curve, .wall = sweep->id});
}

void conic_outline(const Wall *wall, int id, Vec2 from, double sweep, Loop *loop)
{
    Vec2 radial = vec2_unit(conic_map(wall, vec2_sub(from, wall->center)));
    add_pieces(&(Sweep){wall, id, from, vec2_is_finite(radial) ? radial : vec2(1, 0), loop}, 0,
               sweep, 0);
}

bool build_ellipse(Builder *builder, const Expr *a, const Expr *b)
{
    ExprPool *pool = builder->pool;
    ExprVec middle = exprvec_number(pool, vec2(0, 0));
    builder_choose_origin(builder, middle, greater(expr_value(a), expr_value(b)));
    Wall wall = {.side = builder->obstacle ? -1 : 1};
    conic_set(pool, &wall, builder_place(builder, middle), (ExprVec){a, b}, builder->spec->turn);
    Loop loop = {.hole = builder->obstacle};
    conic_outline(&wall, builder_add_wall(builder, wall),
                  vec2_add(wall.center, unmap(&wall, vec2(1, 0))), 2 * PI, &loop);
    builder_add_loop(builder, loop);
    return true;
}
