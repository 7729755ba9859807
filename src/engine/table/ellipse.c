/* Builds circles and ellipses, and the outline of any conic wall. */
#include "builder.h"

/* The inverse of conic_map: its rows are at right angles. */
static Vec2 unmap(const Conic *conic, Vec2 a)
{
    const Vec2 *rows = conic->rows;
    return vec2_along(vec2_scale(rows[0], a.x / vec2_dot(rows[0], rows[0])), rows[1],
                      a.y / vec2_dot(rows[1], rows[1]));
}

typedef struct {
    const Conic *conic;
    int id;
    Vec2 start, radial; /* the first point, and the same on the unit circle */
    Loop *loop;
} Sweep;

/* Computed from the first point, because the centre of a nearly straight arc is very far away. */
static Vec2 sweep_point(const Sweep *sweep, double angle)
{
    Vec2 chord = vec2(-2 * sin(angle / 2) * sin(angle / 2), sin(angle));
    return vec2_add(sweep->start, unmap(sweep->conic, vec2_rotate(chord, sweep->radial)));
}

static void add_pieces(const Sweep *sweep, double from, double to, int depth)
{
    /* In radians: a cubic then strays 1e-10 of the radius, and its length is as accurate. */
    const double widest_turn = 0.13;
    /* At the ends of a very thin ellipse, the tangent turns faster than doubles can resolve. */
    enum { MOST_HALVINGS = 30 };
    Vec2 first = unmap(sweep->conic, vec2_left(vec2_rotate(sweep->radial, vec2_polar(from))));
    Vec2 last = unmap(sweep->conic, vec2_left(vec2_rotate(sweep->radial, vec2_polar(to))));
    if (fabs(to - from) > widest_turn ||
        (depth < MOST_HALVINGS && fabs(vec2_angle(first, last)) > widest_turn)) {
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

void conic_outline(const Conic *conic, int id, Vec2 from, double sweep, Loop *loop)
{
    Vec2 radial = vec2_unit(conic_map(conic, vec2_sub(from, conic->center)));
    add_pieces(&(Sweep){conic, id, from, vec2_is_finite(radial) ? radial : vec2(1, 0), loop}, 0,
               sweep, 0);
}

bool build_ellipse(Builder *builder, const Expr *a, const Expr *b)
{
    ExprPool *pool = builder->pool;
    ExprVec middle = exprvec_number(pool, vec2(0, 0));
    builder_choose_origin(builder, middle, greater(expr_value(a), expr_value(b)));
    Wall wall = conic_wall(pool, builder_place(builder, middle), (ExprVec){a, b},
                           builder->spec->turn, builder->obstacle ? -1 : 1);
    Loop loop = {.hole = builder->obstacle};
    conic_outline(&wall.conic, builder_add_wall(builder, wall),
                  vec2_add(wall.conic.center, unmap(&wall.conic, vec2(1, 0))), 2 * PI, &loop);
    builder_add_loop(builder, loop);
    return true;
}
