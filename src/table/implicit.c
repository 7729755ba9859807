/* Builds walls from a formula: implicit, polar, and shapes that are one of those underneath. */
#include "builder.h"
#include "trace.h"

typedef struct {
    const Expr *formula; /* in the shape's own coordinates, negative in the region */
    ExprVec inside;      /* a point of the region, or on its wall */
    double core_radius;
    bool may_have_holes;
} Region;

static Level placed_level(const Builder *builder, const Expr *formula, bool negate)
{
    ExprPool *pool = builder->pool;
    const ShapeSpec *spec = builder->spec;
    ExprVec shift = exprvec_sub(pool, builder->table->walls->origin, spec->center);
    ExprVec own = exprvec_add(pool, exprvec_unrotate(pool, exprvec_variables(pool), spec->turn),
                              exprvec_unrotate(pool, shift, spec->turn));
    const Expr *placed = expr_substitute(pool, formula, own);
    return level_make(pool, negate ? expr_unary(pool, OP_NEG, placed) : placed);
}

static ExprVec own_coordinates(const Builder *builder, ExprVec point)
{
    return exprvec_unrotate(builder->pool, exprvec_sub(builder->pool, point, builder->spec->center),
                            builder->spec->turn);
}

static void report_trace(const Builder *builder, TraceResult result, Vec2 trouble)
{
    Messages *messages = builder->messages;
    const ShapeSpec *spec = builder->spec;
    Span place = spec->places[0].source ? spec->places[0] : spec->place;
    Vec2 at = vec2_add(trouble, exprvec_value(builder->table->walls->origin));
    if (result == TRACE_OPEN)
        report_error(messages, place,
                     "the %s is not closed: H = 0 does not surround %s; H must change sign all "
                     "the way round, as x^2 + y^2 - 1 does",
                     builder->obstacle ? "obstacle" : "table",
                     builder->obstacle              ? "it"
                     : builder->table->spec.start.x ? "the start `p`"
                                                    : "the origin, and no `p` is given");
    else if (result == TRACE_UNDEFINED)
        report_error(messages, place,
                     "H is undefined inside the table, near (%.4g, %.4g); avoid dividing by 0, and "
                     "put abs() under roots, logarithms and fractional powers",
                     at.x, at.y);
    else if (result == TRACE_LOST)
        report_error(messages, place,
                     "the wall cannot be followed near (%.4g, %.4g); the formula must change sign "
                     "there, with a slope, and without a jump",
                     at.x, at.y);
    else
        report_error(messages, place,
                     "the wall is not closed, or is too intricate to follow; simplify the formula, "
                     "and give it a slope across the wall");
}

/* Makes a wall of the traced loops, and takes the level. */
static void add_level_wall(Builder *builder, Level *level, Tracer *tracer)
{
    Wall wall = {.kind = WALL_LEVEL, .level = *level, .box = BOX_EMPTY};
    *level = (Level){0};
    EACH (const Loop, loop, tracer->loops)
        wall.box = box_union(wall.box, loop->box);
    wall.box = box_pad(wall.box, box_size(wall.box) / 50);
    int id = builder_add_wall(builder, wall);
    EACH (Loop, loop, tracer->loops) {
        EACH (Piece, piece, loop->pieces)
            piece->wall = id;
        loop->hole |= builder->obstacle;
        builder_add_loop(builder, *loop);
    }
    tracer->loops.count = 0;
}

static Level region_level(Builder *builder, const Region *region)
{
    Level level = placed_level(builder, region->formula, false);
    level.core = exprvec_value(builder_place(builder, exprvec_number(builder->pool, vec2(0, 0))));
    level.core_radius = region->core_radius;
    return level;
}

static TraceResult build_region(Builder *builder, const Region *region, Vec2 *trouble)
{
    if (builder->shape == 0) {
        /* The size is not known yet, so it is measured from an origin inside the region. */
        builder_choose_origin(builder, region->inside, 0);
        Level trial = region_level(builder, region);
        builder_choose_origin(builder, region->inside, trace_reach(&trial, vec2(0, 0)));
        level_free(&trial);
    }
    Level level = region_level(builder, region);
    Level negated = placed_level(builder, region->formula, true);
    Tracer tracer = {.level = &level, .negated = &negated};
    TraceResult result =
        trace_around(&tracer, exprvec_value(builder_place(builder, region->inside)), false);
    if (result == TRACE_DONE && region->may_have_holes)
        result = trace_holes(&tracer, tracer.loops.items[0].box);
    if (result == TRACE_DONE)
        add_level_wall(builder, builder->obstacle ? &negated : &level, &tracer);
    *trouble = tracer.trouble;
    tracer_free(&tracer);
    level_free(&level);
    level_free(&negated);
    return result;
}

bool build_star(Builder *builder, const Expr *formula, ExprVec inside, double core_radius)
{
    Vec2 trouble;
    TraceResult result =
        build_region(builder, &(Region){formula, inside, core_radius, false}, &trouble);
    if (result != TRACE_DONE)
        report_trace(builder, result, trouble);
    return result == TRACE_DONE;
}

/* The sign of H at a point or, if that is on the wall, a hair's breadth along the heading. */
static int sign_at(ExprPool *pool, const Expr *formula, ExprVec point, ExprVec heading)
{
    int sign = expr_sign(expr_substitute(pool, formula, point));
    if (sign)
        return sign;
    ExprVec step = heading.x ? exprvec_unit(pool, heading) : exprvec_number(pool, vec2(0.8, 0.6));
    point = exprvec_add(pool, point, exprvec_scale(pool, step, expr_number(pool, 0x1p-250)));
    return expr_sign(expr_substitute(pool, formula, point));
}

/* An obstacle is all that has the other sign than H has far from the table. */
static bool build_implicit_obstacle(Builder *builder, const Expr *formula)
{
    const Table *table = builder->table;
    Level level = placed_level(builder, formula, false);
    Level negated = placed_level(builder, formula, true);
    bool flip = level_value(&level, box_pad(table->box, 2 * table->size).max, NULL) > 0;
    Tracer tracer = {.level = flip ? &negated : &level, .negated = flip ? &level : &negated};
    TraceResult result = trace_holes(&tracer, table->box);
    bool found = result == TRACE_DONE && tracer.loops.count > 0;
    if (found)
        add_level_wall(builder, flip ? &negated : &level, &tracer);
    else if (result == TRACE_DONE)
        report_error(builder->messages, builder->spec->places[0],
                     "this H encloses nothing on the table; it must change sign there");
    else
        report_trace(builder, result, tracer.trouble);
    tracer_free(&tracer);
    level_free(&level);
    level_free(&negated);
    return found;
}

static TraceResult build_around(Builder *builder, const Expr *formula, int sign, ExprVec inside,
                                Vec2 *trouble)
{
    formula = sign > 0 ? expr_unary(builder->pool, OP_NEG, formula) : formula;
    return build_region(builder, &(Region){formula, inside, 0, true}, trouble);
}

static bool is_short_enough(const Builder *builder, const Expr *formula)
{
    Tape *tape = tape_new(&formula, 1);
    size_t length = tape_length(tape);
    tape_free(tape);
    if (length > MAX_WALL_OPERATIONS)
        report_error(builder->messages, builder->spec->places[0],
                     "the formula of a wall may have %d operations, and this has %zu; shorten it",
                     MAX_WALL_OPERATIONS, length);
    return length <= MAX_WALL_OPERATIONS;
}

bool build_implicit(Builder *builder, const Expr *formula)
{
    ExprPool *pool = builder->pool;
    if (expr_is_constant(formula)) {
        report_error(builder->messages, builder->spec->places[0],
                     "H has no x or y in it, so the table is not closed; write a formula such as "
                     "x^2 + y^2 - 1");
        return false;
    }
    if (!is_short_enough(builder, formula))
        return false;
    if (builder->obstacle)
        return build_implicit_obstacle(builder, formula);
    const TableSpec *table = &builder->table->spec;
    ExprVec middle = exprvec_number(pool, vec2(0, 0));
    ExprVec start = table->start.x ? own_coordinates(builder, table->start) : middle;
    ExprVec heading = table->heading;
    if (heading.x)
        heading = exprvec_unrotate(pool, heading, builder->spec->turn);
    int sign = sign_at(pool, formula, start, heading);
    const Expr *at_start = expr_substitute(pool, formula, start);
    builder_choose_origin(builder, start, INFINITY);
    Vec2 trouble = exprvec_value(builder_place(builder, start));
    TraceResult result = isnan(expr_value(at_start))
                             ? TRACE_UNDEFINED
                             : build_around(builder, formula, sign, start, &trouble);
    /* If there is a table beside the start, it is the start that is wrong; its check will say so.
     */
    Vec2 unused;
    if (result == TRACE_OPEN && expr_sign(at_start) == 0)
        result =
            build_around(builder, formula, sign > 0 ? -1 : 1, start, &unused) ? result : TRACE_DONE;
    int middle_sign = expr_sign(expr_substitute(pool, formula, middle));
    if (result == TRACE_OPEN && table->start.x && middle_sign)
        result = build_around(builder, formula, middle_sign, middle, &unused) ? result : TRACE_DONE;
    if (result != TRACE_DONE)
        report_trace(builder, result, trouble);
    return result == TRACE_DONE;
}

/* What is known of a polar radius over 0 <= theta <= 2 pi. */
typedef struct {
    const Tape *tape;
    double most, most_at;
    double bound;       /* it is nowhere below this */
    double bad, bad_at; /* a value that is negative or undefined, else 0 */
    int evaluations_left;
} Survey;

static void survey_radius(Survey *survey, double from, double to, int depth)
{
    enum { FIRST_DEPTH = 8, LAST_DEPTH = 40 };
    double theta = (from + to) / 2;
    double r;
    Interval range;
    tape_doubles(survey->tape, vec2(theta, 0), &r, 1);
    tape_intervals(survey->tape, (Box){{from, 0}, {to, 0}}, &range, 1);
    if (r > survey->most) {
        survey->most = r;
        survey->most_at = theta;
    }
    if (survey->bad == 0 && (!isfinite(r) || r < -1e-13 * survey->most)) {
        survey->bad = r;
        survey->bad_at = theta;
    }
    bool settled = depth >= FIRST_DEPTH && range.low >= r / 2;
    if (settled || depth == LAST_DEPTH || survey->bad != 0 ||
        (depth >= FIRST_DEPTH && survey->evaluations_left-- < 0)) {
        survey->bound = lesser(survey->bound, settled ? range.low : 0);
        return;
    }
    survey_radius(survey, from, theta, depth + 1);
    survey_radius(survey, theta, to, depth + 1);
}

static bool radius_is_valid(const Builder *builder, const Expr *radius, const Survey *survey)
{
    ExprPool *pool = builder->pool;
    const Expr *zero = expr_number(pool, 0);
    const Expr *first = expr_substitute(pool, radius, (ExprVec){zero, zero});
    const Expr *last =
        expr_substitute(pool, radius, (ExprVec){expr_times(pool, 2, expr_leaf(pool, OP_PI)), zero});
    Span place = builder->spec->places[0];
    size_t errors = builder->messages->errors;
    if (survey->bad < 0 && isfinite(survey->bad))
        report_error(builder->messages, place,
                     "the radius is negative at theta = %.4g; add a constant, or take abs()",
                     survey->bad_at);
    else if (survey->bad != 0 || isnan(expr_value(first) + expr_value(last)))
        report_error(builder->messages, place,
                     "the radius is undefined at theta = %.4g; it needs a value from 0 to 2pi",
                     survey->bad_at);
    else if (expr_sign(expr_sub(pool, first, last)) != 0)
        report_error(builder->messages, place,
                     "the curve does not close: r is %.6g at theta = 0 but %.6g at 2pi; use "
                     "whole multiples of theta, as in cos(3*theta)",
                     expr_value(first), expr_value(last));
    else if (survey->most < SMALLEST_LENGTH || survey->most > LARGEST_LENGTH)
        report_error(builder->messages, place, "the radius must be positive, from %g to %g",
                     SMALLEST_LENGTH, LARGEST_LENGTH);
    return builder->messages->errors == errors;
}

/* H = sqrt(x^2 + y^2) - r(theta) */
bool build_polar(Builder *builder, const Expr *radius)
{
    ExprPool *pool = builder->pool;
    if (!is_short_enough(builder, radius))
        return false;
    Tape *tape = tape_new(&radius, 1);
    Survey survey = {.tape = tape, .bound = INFINITY, .evaluations_left = 20000};
    survey_radius(&survey, 0, 2 * PI, 0);
    tape_free(tape);
    if (!radius_is_valid(builder, radius, &survey))
        return false;
    ExprVec xy = exprvec_variables(pool);
    ExprVec theta = {expr_binary(pool, OP_ANGLE, xy.y, xy.x), xy.y};
    const Expr *formula = expr_sub(pool, expr_unary(pool, OP_SQRT, exprvec_dot(pool, xy, xy)),
                                   expr_substitute(pool, radius, theta));
    ExprVec inside = exprvec_number(pool, vec2_scale(vec2_polar(survey.most_at), survey.most / 2));
    /* A curve that comes to the origin may have several petals; the ball's is the table. */
    ExprVec start = builder->table->spec.start;
    if (survey.bound == 0 && !builder->obstacle && start.x) {
        start = own_coordinates(builder, start);
        if (!exprvec_is_zero(start) && expr_sign(expr_substitute(pool, formula, start)) < 0)
            inside = start;
    }
    return build_star(builder, formula, inside, 0.9 * survey.bound);
}
