/* Geometric constructions in formulas (line, meet, foot, reflect), and the names of the parts of an
 * orbit. */
#include "token.h"

/* Points or directions that agree to this relative tolerance count as equal. Those of an orbit are
 * doubles, so an exact test would miss them. */
static const double DEGENERACY_TOLERANCE = 1e-12;

static ExprVec point_of(Value value)
{
    return (ExprVec){value.x, value.y};
}

static const char *line(ExprPool *pool, Value a, Value b, Value *out)
{
    *out = value_of_point(point_of(a));
    out->along = exprvec_sub(pool, point_of(b), point_of(a));
    out->is_piece = true;
    if (vec2_length(exprvec_value(out->along)) >
        DEGENERACY_TOLERANCE * vec2_length(exprvec_value(point_of(a))))
        return NULL;
    return "these two points are the same, so no one line goes through them; move one";
}

static Value along_line(ExprPool *pool, Value line, const Expr *t)
{
    return value_of_point(exprvec_add(pool, point_of(line), exprvec_scale(pool, line.along, t)));
}

static const char *meet(ExprPool *pool, Value a, Value b, Value *out)
{
    const Expr *cross = exprvec_cross(pool, a.along, b.along);
    ExprVec between = exprvec_sub(pool, point_of(b), point_of(a));
    *out = along_line(pool, a, expr_div(pool, exprvec_cross(pool, between, b.along), cross));
    if (fabs(expr_value(cross)) > DEGENERACY_TOLERANCE * vec2_length(exprvec_value(a.along)) *
                                      vec2_length(exprvec_value(b.along)))
        return NULL;
    return "these lines are parallel, so they do not meet in one point; choose two that cross";
}

static const char *foot(ExprPool *pool, Value point, Value line, Value *out)
{
    ExprVec offset = exprvec_sub(pool, point_of(point), point_of(line));
    *out = along_line(pool, line,
                      expr_div(pool, exprvec_dot(pool, offset, line.along),
                               exprvec_dot(pool, line.along, line.along)));
    return NULL;
}

static const char *mirror_image(ExprPool *pool, Value point, Value line, Value *out)
{
    foot(pool, point, line, out);
    ExprVec twice = exprvec_scale(pool, point_of(*out), expr_number(pool, 2));
    *out = value_of_point(exprvec_sub(pool, twice, point_of(point)));
    return NULL;
}

static const Construction CONSTRUCTIONS[] = {
    {"line", {false, false}, "two points, as in `line(focus1, hit 1)`", line},
    {"meet", {true, true}, "two lines, as in `meet(tangent 1, tangent 2)`", meet},
    {"foot", {false, true}, "a point and a line, as in `foot(focus1, tangent 1)`", foot},
    {"reflect",
     {false, true},
     "a point and a line, as in `reflect(focus1, tangent 1)`",
     mirror_image}};

static const char *const ORBIT_PARTS[] = {
    [ORBIT_HIT] = "hit",         [ORBIT_TOUCH] = "touch",   [ORBIT_CHORD] = "chord",
    [ORBIT_TANGENT] = "tangent", [ORBIT_NORMAL] = "normal", [ORBIT_INCIDENCE] = "incidence",
    [ORBIT_SIDE] = "side",       [ORBIT_VERTEX] = "vertex", [ORBIT_COPY] = "copy"};

const Construction *construction_find(Span name)
{
    for (size_t i = 0; i < COUNT_OF(CONSTRUCTIONS); i++)
        if (span_is(name, CONSTRUCTIONS[i].name))
            return &CONSTRUCTIONS[i];
    return NULL;
}

bool orbit_part_find(Span name, OrbitPart *part)
{
    for (size_t i = 0; i < COUNT_OF(ORBIT_PARTS); i++) {
        *part = (OrbitPart)i;
        if (span_is(name, ORBIT_PARTS[i]))
            return true;
    }
    return false;
}

void construction_offer_names(Suggestion *suggestion)
{
    for (size_t i = 0; i < COUNT_OF(CONSTRUCTIONS); i++)
        suggestion_offer(suggestion, span_of(CONSTRUCTIONS[i].name));
    for (size_t i = 0; i < COUNT_OF(ORBIT_PARTS); i++)
        suggestion_offer(suggestion, span_of(ORBIT_PARTS[i]));
}
