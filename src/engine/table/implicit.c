/* Builds walls from a formula H(x, y), by tracing the level set H = 0. */
#include "builder.h"

static Level placed_level(const Builder *builder, const Expr *formula, bool negate)
{
    ExprPool *pool = builder->pool;
    const ShapeSpec *spec = builder->spec;
    ExprVec shift = exprvec_sub(pool, builder->table->exact_origin, spec->center);
    ExprVec own = exprvec_add(pool, exprvec_unrotate(pool, exprvec_variables(pool), spec->turn),
                              exprvec_unrotate(pool, shift, spec->turn));
    const Expr *placed = expr_substitute(pool, formula, own);
    return level_make(pool, negate ? expr_unary(pool, OP_NEG, placed) : placed);
}

static bool report_trace(const Builder *builder, TraceResult result, Vec2 trouble)
{
    Messages *messages = builder->messages;
    const ShapeSpec *spec = builder->spec;
    Span place = spec->places[0].source ? spec->places[0] : spec->place;
    Vec2 at = vec2_add(trouble, exprvec_value(builder->table->exact_origin));
    if (result == TRACE_OPEN && spec->role != ROLE_SOLID)
        report_error(
            messages, place,
            "H = 0 is not closed, as it must be for a mirror or a lens; write an open mirror "
            "as in `curve(x=t, y=t^2, from=-1, to=1)`");
    else if (result == TRACE_OPEN)
        report_error(messages, place,
                     "the %s is not closed: H = 0 does not surround %s; H must change sign all "
                     "the way round, as x^2 + y^2 - 1 does, and an open wall is a `mirror` on "
                     "`table = plane`, as in `mirror = (-2, 2), (0, 0), (2, 2)` or "
                     "`mirror = curve(x=t, y=t^2, from=-2, to=2)`",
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
    return false;
}

/* Where the wall passes through a discontinuity of H, such as the centre of atan2, H is multiplied
 * by a factor that vanishes there. It then tends to 0 from every side, so a ray through that point
 * finds the wall. */
static void remove_jumps(const Builder *builder, Level *level, const Tracing *found)
{
    /* In sizes of the loop: the outline has a corner this near such a point. */
    const double near = 1e-7;
    const Expr *formula = level->formula;
    SCOPED(dict_free) Dict used = {0};
    EACH (const Loop, loop, found->loops) {
        EACH (const Piece, piece, loop->pieces) {
            if (!piece->corner)
                continue;
            Box box =
                box_pad((Box){piece->curve.p[0], piece->curve.p[0]}, near * box_size(loop->box));
            const Expr *factor = expr_jump_factor(builder->pool, level->formula, box);
            if (factor && !dict_get(&used, &factor, sizeof factor)) {
                dict_put(&used, &factor, sizeof factor, 1);
                formula = expr_mul(builder->pool, factor, formula);
            }
        }
    }
    if (used.count) {
        level_free(level);
        *level = level_make(builder->pool, formula);
    }
}

/* Makes a wall from the traced loops, and takes ownership of them and of the level. */
static void add_level_wall(Builder *builder, Level *level, Tracing *found)
{
    Table *table = builder->table;
    remove_jumps(builder, level, found);
    int id = builder_add_wall(builder, level_wall(*level, found));
    EACH (Loop, loop, found->loops) {
        EACH (Piece, piece, loop->pieces)
            piece->wall = id;
        builder_add_loop(builder, *loop);
    }
    table->incomplete_at = found->is_incomplete ? found->incomplete_at : table->incomplete_at;
    table->is_incomplete |= found->is_incomplete;
    *level = (Level){0};
    found->loops.count = 0;
}

bool build_star_shaped(Builder *builder, const Expr *formula, ExprVec point, double size)
{
    builder_choose_origin(builder, exprvec_number(builder->pool, vec2(0, 0)), size);
    SCOPED(tracing_free) Tracing found = {0};
    TraceResult result = trace_curve(builder->pool, builder_place(builder, point), size, &found);
    if (result != TRACE_DONE)
        return report_trace(builder, result, found.trouble);
    Level level = placed_level(builder, formula, builder->obstacle);
    found.loops.items[0].hole = builder->obstacle;
    add_level_wall(builder, &level, &found);
    return true;
}

/* Builds the connected region in which H has this sign, and which has `inside` in it or on its
 * wall. */
static TraceResult build_around(Builder *builder, const Expr *formula, int sign, ExprVec inside,
                                Vec2 *trouble)
{
    /* The size is not known yet, so it is measured from an origin inside the region. */
    builder_choose_origin(builder, inside, 0);
    SCOPED(level_free) Level level = placed_level(builder, formula, sign > 0);
    builder_choose_origin(builder, inside, trace_reach(&level, vec2(0, 0)));
    level_free(&level);
    level = placed_level(builder, formula, sign > 0);
    SCOPED(level_free) Level negated = placed_level(builder, formula, sign <= 0);
    Tracer tracer = {.level = &level, .negated = &negated};
    TraceResult result =
        trace_around(&tracer, exprvec_value(builder_place(builder, inside)), false);
    if (result == TRACE_DONE)
        result = trace_holes(&tracer, tracer.found.loops.items[0].box);
    if (result == TRACE_DONE)
        add_level_wall(builder, &level, &tracer.found);
    *trouble = tracer.found.trouble;
    tracing_free(&tracer.found);
    return result;
}

/* H at a point. If that is 0 or undefined, H a tiny step along the heading and a far smaller one to
 * the side, which gets off any seam of a union that the ball runs along. */
static const Expr *value_near(ExprPool *pool, const Expr *formula, ExprVec point, ExprVec heading)
{
    const Expr *value = expr_substitute(pool, formula, point);
    if (expr_sign(value))
        return value;
    ExprVec step = heading.x ? exprvec_unit(pool, heading) : exprvec_number(pool, vec2(0.8, 0.6));
    const Vec2 ahead_and_aside = {0x1p-250, 0x1p-550};
    step = exprvec_rotate(pool, exprvec_number(pool, ahead_and_aside), step);
    return expr_substitute(pool, formula, exprvec_add(pool, point, step));
}

/* The inverse of the shape's move and rotation, for a point in the user's coordinates. */
static ExprVec in_shape_coordinates(const Builder *builder, ExprVec point)
{
    ExprVec offset = exprvec_sub(builder->pool, point, builder->spec->center);
    return exprvec_unrotate(builder->pool, offset, builder->spec->turn);
}

static bool build_if_closed(Builder *builder, const Expr *formula, ExprVec inside)
{
    Vec2 unused;
    int sign = expr_sign(value_near(builder->pool, formula, inside, (ExprVec){0}));
    return sign && build_around(builder, formula, sign, inside, &unused) == TRACE_DONE;
}

/* A ball that starts outside the table enters by a door, so the table is just beyond one. */
static bool build_behind_door(Builder *builder, const Expr *formula)
{
    const TableSpec *table = &builder->table->spec;
    for (size_t i = 0; i < table->opening_count; i++) {
        const ExprVec *ends = table->openings[i].points;
        if (table->openings[i].kind != OPENING_DOOR)
            continue;
        Vec2 middle = vec2_mix(exprvec_value(ends[0]), exprvec_value(ends[1]), 0.5);
        Vec2 across = vec2_left(vec2_sub(exprvec_value(ends[1]), middle));
        double sign = vec2_dot(across, vec2_sub(middle, exprvec_value(table->start))) < 0 ? -1 : 1;
        ExprVec beyond = exprvec_number(builder->pool, vec2_along(middle, across, sign));
        if (build_if_closed(builder, formula, in_shape_coordinates(builder, beyond)))
            return true;
    }
    return false;
}

/* Adds the parts within a loop where H has the other sign, and those within them. An island in a
 * hole is a hole of -H. */
static TraceResult trace_within(Tracer *tracer, size_t index)
{
    Loop outer = tracer->found.loops.items[index];
    Tracer inner = {.level = outer.hole ? tracer->negated : tracer->level,
                    .negated = outer.hole ? tracer->level : tracer->negated,
                    .work = tracer->work};
    PUSH(inner.found.loops, outer);
    inner.found.loops.items[0].hole = false;
    TraceResult result = trace_holes(&inner, outer.box);
    for (size_t i = 1; i < inner.found.loops.count; i++) {
        inner.found.loops.items[i].hole = !outer.hole;
        PUSH(tracer->found.loops, inner.found.loops.items[i]);
    }
    tracer->work = inner.work;
    tracer->found.trouble = inner.found.trouble;
    inner.found.loops.count = 0;
    tracing_free(&inner.found);
    /* H need have no value deep in an obstacle. */
    return result == TRACE_UNDEFINED ? TRACE_DONE : result;
}

/* An implicit obstacle is the set where the sign of H is opposite to its sign far from the table.
 */
static bool build_implicit_obstacle(Builder *builder, const Expr *formula)
{
    const Table *table = builder->table;
    SCOPED(level_free) Level level = placed_level(builder, formula, false);
    SCOPED(level_free) Level negated = placed_level(builder, formula, true);
    bool flip = level_value(&level, box_pad(table->box, 2 * table->size).max, NULL) > 0;
    Tracer tracer = {.level = flip ? &negated : &level, .negated = flip ? &level : &negated};
    TraceResult result = trace_holes(&tracer, table->box);
    for (size_t i = 0; i < tracer.found.loops.count && result == TRACE_DONE; i++)
        result = trace_within(&tracer, i);
    bool found = result == TRACE_DONE && tracer.found.loops.count > 0;
    if (found)
        add_level_wall(builder, flip ? &negated : &level, &tracer.found);
    else if (result == TRACE_DONE)
        report_error(builder->messages, builder->spec->places[0],
                     "this H encloses nothing on the table; it must change sign there");
    else
        report_trace(builder, result, tracer.found.trouble);
    tracing_free(&tracer.found);
    return found;
}

bool builder_allows_formula(const Builder *builder, const Expr *formula)
{
    Tape *tape = tape_new(&formula, 1);
    size_t length = tape_length(tape);
    tape_free(tape);
    return length <= MAX_WALL_OPERATIONS ||
           REFUSE(builder, builder->spec->places[0],
                  "the formula of a wall may have %d operations, and this has %zu; shorten it",
                  MAX_WALL_OPERATIONS, length);
}

bool build_implicit(Builder *builder)
{
    ExprPool *pool = builder->pool;
    const Expr *formula = builder->spec->values[0];
    if (expr_is_constant(formula))
        return REFUSE(builder, builder->spec->places[0],
                      "H has no x or y in it, so the table is not closed; write a formula such as "
                      "x^2 + y^2 - 1");
    if (!builder_allows_formula(builder, formula))
        return false;
    formula = expr_same_sign(pool, formula);
    if (builder->obstacle)
        return build_implicit_obstacle(builder, formula);
    const TableSpec *table = &builder->table->spec;
    ExprVec middle = exprvec_number(pool, vec2(0, 0));
    ExprVec start = table->start.x ? in_shape_coordinates(builder, table->start) : middle;
    ExprVec heading = table->heading;
    if (heading.x)
        heading = exprvec_unrotate(pool, heading, builder->spec->turn);
    const Expr *near_start = value_near(pool, formula, start, heading);
    int sign = expr_sign(near_start);
    const Expr *at_start = expr_substitute(pool, formula, start);
    builder_choose_origin(builder, start, INFINITY);
    Vec2 trouble = exprvec_value(builder_place(builder, start));
    TraceResult result = isnan(expr_value(near_start))
                             ? TRACE_UNDEFINED
                             : build_around(builder, formula, sign, start, &trouble);
    /* If there is a table beside the start, the start is wrong, and its check will say so. */
    Vec2 unused;
    if (result == TRACE_OPEN && expr_sign(at_start) == 0 &&
        build_around(builder, formula, sign > 0 ? -1 : 1, start, &unused) == TRACE_DONE)
        return true;
    if (result == TRACE_OPEN && table->start.x &&
        (build_behind_door(builder, formula) || build_if_closed(builder, formula, middle)))
        return true;
    return result == TRACE_DONE || report_trace(builder, result, trouble);
}
