/* The catalogue of shapes. Each is a build function and one row in SHAPES. */
#include "builder.h"

static const Expr *parameter(const Builder *builder, int index)
{
    return builder->spec->values[index];
}

/* The point (x_factor x, y_factor y). */
static Vertex vertex(const Builder *builder, double x_factor, const Expr *x, double y_factor,
                     const Expr *y)
{
    ExprVec at = {expr_times(builder->pool, x_factor, x), expr_times(builder->pool, y_factor, y)};
    return (Vertex){at, false, builder->spec->place};
}

static Vertex via(Vertex point)
{
    point.via = true;
    return point;
}

static bool circle(Builder *builder)
{
    return build_ellipse(builder, parameter(builder, 0), parameter(builder, 0));
}

static bool ellipse(Builder *builder)
{
    return build_ellipse(builder, parameter(builder, 0), parameter(builder, 1));
}

static bool polar(Builder *builder)
{
    return build_polar(builder, parameter(builder, 0));
}

static bool cardioid(Builder *builder)
{
    ExprPool *pool = builder->pool;
    const Expr *cosine = expr_unary(pool, OP_COS, expr_leaf(pool, OP_X));
    return build_polar(builder, expr_add(pool, expr_number(pool, 1), cosine));
}

static const Expr *sum_of_powers(ExprPool *pool, ExprVec a, const Expr *exponent)
{
    return expr_add(pool, expr_binary(pool, OP_POW, expr_unary(pool, OP_ABS, a.x), exponent),
                    expr_binary(pool, OP_POW, expr_unary(pool, OP_ABS, a.y), exponent));
}

static bool superellipse(Builder *builder)
{
    /* Outside this range the arms are too thin, or the powers too large, for doubles. */
    const double least = 0.25;
    const double most = 1000;
    ExprPool *pool = builder->pool;
    const Expr *exponent = parameter(builder, 2);
    if (expr_value(exponent) < least || expr_value(exponent) > most)
        return REFUSE(builder, builder->spec->places[2],
                      "this exponent is out of range; use one from %g to %g", least, most);
    /* In units of a and b, its points are the unit vectors of the norm with this exponent. */
    ExprVec axes = {parameter(builder, 0), parameter(builder, 1)};
    ExprVec xy = exprvec_variables(pool);
    ExprVec scaled = {expr_div(pool, xy.x, axes.x), expr_div(pool, xy.y, axes.y)};
    const Expr *formula =
        expr_sub(pool, sum_of_powers(pool, scaled, exponent), expr_number(pool, 1));
    ExprVec direction = exprvec_polar(pool, full_turn(pool));
    const Expr *radius = expr_binary(pool, OP_POW, sum_of_powers(pool, direction, exponent),
                                     expr_div(pool, expr_number(pool, -1), exponent));
    ExprVec unit = exprvec_scale(pool, direction, radius);
    ExprVec point = {expr_mul(pool, axes.x, unit.x), expr_mul(pool, axes.y, unit.y)};
    return build_star_shaped(builder, formula, point,
                             greater(expr_value(axes.x), expr_value(axes.y)));
}

static bool box(Builder *builder, const Expr *length, const Expr *breadth)
{
    Vertex corners[] = {
        vertex(builder, 0.5, length, -0.5, breadth), vertex(builder, 0.5, length, 0.5, breadth),
        vertex(builder, -0.5, length, 0.5, breadth), vertex(builder, -0.5, length, -0.5, breadth)};
    return build_polygon(builder, corners, COUNT_OF(corners));
}

static bool rectangle(Builder *builder)
{
    return box(builder, parameter(builder, 0), parameter(builder, 1));
}

static bool square(Builder *builder)
{
    return box(builder, parameter(builder, 0), parameter(builder, 0));
}

/* By the law of sines, the side from (0, 0) is sin(beta) / sin(alpha + beta) long. */
static ExprVec triangle_apex(ExprPool *pool, const ShapeSpec *spec)
{
    const Expr *sum = expr_add(pool, spec->values[0], spec->values[1]);
    const Expr *side =
        expr_div(pool, expr_unary(pool, OP_SIN, spec->values[1]), expr_unary(pool, OP_SIN, sum));
    return exprvec_scale(pool, exprvec_polar(pool, spec->values[0]), side);
}

static bool triangle(Builder *builder)
{
    ExprPool *pool = builder->pool;
    const Expr *sum = expr_add(pool, parameter(builder, 0), parameter(builder, 1));
    for (int i = 0; i < 2; i++)
        if (expr_sign(parameter(builder, i)) <= 0)
            return REFUSE(builder, builder->spec->places[i],
                          "the angles of a triangle are above 0; write one such as `60deg`");
    if (expr_sign(expr_sub(pool, sum, expr_leaf(pool, OP_PI))) >= 0)
        return REFUSE(builder, builder->spec->places[0],
                      "`alpha` and `beta` add up to %.6gdeg, which leaves no third angle; keep "
                      "their sum below 180deg",
                      expr_value(sum) * 180 / PI);
    ExprVec apex = triangle_apex(pool, builder->spec);
    const Expr *one = expr_number(pool, 1);
    Vertex corners[] = {vertex(builder, 0, one, 0, one), vertex(builder, 1, one, 0, one),
                        vertex(builder, 1, apex.x, 1, apex.y)};
    return build_polygon(builder, corners, COUNT_OF(corners));
}

static bool polygon(Builder *builder)
{
    return build_polygon(builder, builder->spec->vertices, builder->spec->vertex_count);
}

static bool regular(Builder *builder)
{
    ExprPool *pool = builder->pool;
    size_t sides = (size_t)expr_value(parameter(builder, 0));
    const Expr *half_step = expr_div(pool, expr_leaf(pool, OP_PI), parameter(builder, 0));
    SCOPED(pointer_free) Vertex *vertices = allocate(sides, sizeof *vertices);
    for (size_t i = 0; i < sides; i++) {
        ExprVec direction = exprvec_polar(pool, expr_times(pool, 2 * (double)i, half_step));
        vertices[i].at = exprvec_scale(pool, direction, parameter(builder, 1));
        vertices[i].place = builder->spec->place;
    }
    return build_polygon(builder, vertices, sides);
}

static bool stadium(Builder *builder)
{
    const Expr *length = parameter(builder, 0);
    const Expr *r = parameter(builder, 1);
    if (expr_sign(length) == 0)
        return build_ellipse(builder, r, r);
    const Expr *half_width = expr_add(builder->pool, expr_times(builder->pool, 0.5, length), r);
    Vertex points[] = {
        vertex(builder, 0.5, length, -1, r),        via(vertex(builder, 1, half_width, 0, r)),
        vertex(builder, 0.5, length, 1, r),         vertex(builder, -0.5, length, 1, r),
        via(vertex(builder, -1, half_width, 0, r)), vertex(builder, -0.5, length, -1, r)};
    return build_polygon(builder, points, COUNT_OF(points));
}

static bool sinai(Builder *builder)
{
    const Expr *side = parameter(builder, 0);
    const Expr *r = parameter(builder, 1);
    if (expr_value(r) >= expr_value(side) / sqrt(2))
        return REFUSE(builder, builder->spec->places[1],
                      "the disc covers the whole square; make `r` smaller, such as side/4");
    if (!box(builder, side, side))
        return false;
    if (builder->obstacle) /* its disc is out of the ball's reach */
        return true;
    builder->obstacle = true;
    builder->shape++;
    return build_ellipse(builder, r, r);
}

static bool mushroom(Builder *builder)
{
    const Expr *r = parameter(builder, 0);
    const Expr *width = parameter(builder, 1);
    const Expr *length = parameter(builder, 2);
    if (expr_sign(expr_sub(builder->pool, expr_times(builder->pool, 2, r), width)) < 0)
        return REFUSE(builder, builder->spec->places[1],
                      "the stem is wider than the cap; keep `stem_width` at or below 2*r");
    Vertex points[] = {vertex(builder, 1, r, 0, r),
                       via(vertex(builder, 0, r, 1, r)),
                       vertex(builder, -1, r, 0, r),
                       vertex(builder, -0.5, width, 0, r),
                       vertex(builder, -0.5, width, -1, length),
                       vertex(builder, 0.5, width, -1, length),
                       vertex(builder, 0.5, width, 0, r)};
    return build_polygon(builder, points, COUNT_OF(points));
}

#define SIZE(name, words)                                                                          \
    {                                                                                              \
        name, PARAMETER_POSITIVE, NULL, words                                                      \
    }
#define RADIUS_WORDS "radius rad diameter"
#define A_WORDS "semi_major semi_major_axis major major_axis rx x_radius radius r width w"
#define B_WORDS "semi_minor semi_minor_axis minor minor_axis ry y_radius radius r height"

const Shape SHAPES[] = {
    {"circle",
     {{"r", PARAMETER_POSITIVE, "1", RADIUS_WORDS}},
     "A circle of radius r.",
     circle,
     "r=2",
     "disc disk round circular annulus ring"},
    {"ellipse",
     {SIZE("a", A_WORDS), SIZE("b", B_WORDS)},
     "Semi-axes a along x and b along y.",
     ellipse,
     "a=2, b=1",
     "oval elliptic elliptical"},
    {"implicit",
     {{"H", PARAMETER_OF_XY, NULL, "equation formula function expression f level_set"}},
     "The region around p, or else the origin, bounded by H(x, y) = 0.",
     build_implicit,
     "H=x^2 + y^4 - 1",
     "equation formula function level_set contour custom"},
    {"polar",
     {{"r", PARAMETER_OF_THETA, NULL, "radius rho equation formula function"}},
     "The radius r is a formula in theta.",
     polar,
     "r=1 + 0.3*cos(theta)",
     "limacon robnik flower egg"},
    {"superellipse",
     {SIZE("a", A_WORDS), SIZE("b", B_WORDS), SIZE("exponent", "power n p order degree")},
     "abs(x/a)^exponent + abs(y/b)^exponent = 1.",
     superellipse,
     "a=1, b=1, exponent=4",
     "squircle lame rounded_square rounded_rectangle"},
    {"rectangle",
     {SIZE("length", "width w a l lx"), SIZE("breadth", "height h b ly depth")},
     "Whole sides, along x and y.",
     rectangle,
     "length=2, breadth=1",
     "rect box rectangular oblong pool snooker"},
    {"polygon",
     {{"vertices", PARAMETER_VERTICES, NULL, "points corners coordinates coords xy nodes"}},
     "Points in order; `via (x, y)` between two makes that side a circular arc.",
     polygon,
     "vertices=(0, 0), (2, 0), (0, 1)",
     "poly quadrilateral trapezoid trapezium rhombus diamond parallelogram kite L L_shape wedge "
     "sector semicircle half_circle lemon star"},
    {"regular",
     {{"sides", PARAMETER_SIDES, NULL, "n n_sides num_sides edges corners vertices"},
      {"r", PARAMETER_POSITIVE, "1", RADIUS_WORDS " circumradius"}},
     "A regular polygon with one vertex at (r, 0).",
     regular,
     "sides=5",
     "regular_polygon ngon"},
    {"stadium",
     {{"length", PARAMETER_NOT_NEGATIVE, NULL, "l a width w straight"},
      SIZE("r", RADIUS_WORDS " height")},
     "Straight sides of that length at y = r and y = -r, joined by half circles.",
     stadium,
     "length=2, r=1",
     "bunimovich bunimovich_stadium capsule pill racetrack"},
    {"sinai",
     {SIZE("side", "l a length width size"), SIZE("r", RADIUS_WORDS)},
     "A square with a disc at its centre.",
     sinai,
     "side=2, r=0.5",
     "lorentz lorentz_gas dispersing"},
    {"mushroom",
     {SIZE("r", RADIUS_WORDS " cap cap_radius"), SIZE("stem_width", "width w stem foot"),
      SIZE("stem_length", "length height h stem stem_height")},
     "The upper half of a disc about the origin, with the stem below.",
     mushroom,
     "r=1, stem_width=0.5, stem_length=1",
     "bunimovich_mushroom"},
    {"cardioid", {{0}}, "The curve r = 1 + cos(theta).", cardioid, "", "heart"},
    {"square",
     {{"side", PARAMETER_POSITIVE, "1", "l a length width size side_length"}},
     "A square about the origin.",
     square,
     "side=2",
     "unit_square"},
    {"triangle",
     {{"alpha", PARAMETER_ANGLE, "60deg", "a angle angles angle1"},
      {"beta", PARAMETER_ANGLE, "60deg", "b angles angle2 gamma"}},
     "With those angles at (0, 0) and (1, 0).",
     triangle,
     "alpha=90deg, beta=30deg",
     "triangular right_triangle equilateral isosceles"},
    {"curve",
     {{"x", PARAMETER_OF_T, NULL, "xt fx"},
      {"y", PARAMETER_OF_T, NULL, "yt fy"},
      {"from", PARAMETER_NUMBER, "0", "tmin t0 trange domain"},
      {"to", PARAMETER_NUMBER, "2pi", "tmax t1 trange domain"}},
     "x and y are formulas in t.",
     build_parametric,
     "x=2*cos(t), y=sin(t)",
     "parametric spline bezier"},
    {"plane", {{0}}, "No outer wall.", build_plane, "", "none open free infinite unbounded empty"},
    {0}};

bool shape_is_plane(const Shape *shape)
{
    return shape->build == build_plane;
}

bool shape_semi_axes(const ShapeSpec *spec, ExprVec *out)
{
    *out = (ExprVec){spec->values[0], spec->values[spec->shape->build == ellipse ? 1 : 0]};
    return spec->shape->build == circle || spec->shape->build == ellipse;
}

bool shape_foci(ExprPool *pool, const ShapeSpec *spec, ExprVec out[2])
{
    ExprVec axes;
    if (!shape_semi_axes(spec, &axes))
        return false;
    const Expr *excess = exprvec_cross(pool, axes, (ExprVec){axes.y, axes.x});
    const Expr *distance = expr_unary(pool, OP_SQRT, expr_unary(pool, OP_ABS, excess));
    ExprVec axis = expr_sign(excess) < 0 ? exprvec_left(pool, spec->turn) : spec->turn;
    int rightward = expr_sign(axis.x) ? expr_sign(axis.x) : expr_sign(axis.y);
    ExprVec offset = exprvec_scale(pool, axis, expr_times(pool, rightward, distance));
    out[0] = exprvec_sub(pool, spec->center, offset);
    out[1] = exprvec_add(pool, spec->center, offset);
    return true;
}

/* Pairwise summation keeps the expression tree shallow. Counts the vertices in *corners. */
static ExprVec vertex_sum(ExprPool *pool, const Vertex *vertices, size_t count, double *corners)
{
    if (count == 1) {
        *corners += vertices->via ? 0 : 1;
        return vertices->via ? exprvec_number(pool, vec2(0, 0)) : vertices->at;
    }
    ExprVec first = vertex_sum(pool, vertices, count / 2, corners);
    return exprvec_add(pool, first,
                       vertex_sum(pool, vertices + count / 2, count - count / 2, corners));
}

ExprVec shape_center(ExprPool *pool, const ShapeSpec *spec)
{
    bool is_triangle = spec->shape->build == triangle;
    if (!is_triangle && !spec->vertex_count)
        return spec->center;
    double corners = is_triangle ? 3 : 0;
    ExprVec sum =
        is_triangle ? exprvec_add(pool, triangle_apex(pool, spec), exprvec_number(pool, vec2(1, 0)))
                    : vertex_sum(pool, spec->vertices, spec->vertex_count, &corners);
    const Expr *share =
        expr_div(pool, expr_number(pool, 1), expr_number(pool, greater(corners, 1)));
    return exprvec_add(pool, spec->center,
                       exprvec_rotate(pool, exprvec_scale(pool, sum, share), spec->turn));
}
