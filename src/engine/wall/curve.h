/* What the parts of a parametric curve share between doubles and MPFR. */
#pragma once

#include "kinds.h"

/* The outputs of a curve's tape. */
enum { CURVE_X, CURVE_Y, CURVE_VX, CURVE_VY, CURVE_AX, CURVE_AY, CURVE_OUTPUTS };
enum { WITH_POINT = 2, WITH_VELOCITY = 4 };

/* Of a ray and a part of a curve: f is how far the curve's point is to the left of the ray. The
 * ball goes out where f rises through 0, and on a part that turns one way, f rises on one range
 * only. Each end of that is an end of the part, or where the curve runs along the ray. */
typedef struct {
    double x[2], f[2]; /* the parameter may run either way */
    bool is_end[2];
} Rise;

bool curve_rise(const Wall *wall, Vec2 p, Vec2 v, Rise *rise);
double curve_root(const Wall *wall, Vec2 p, Vec2 v, const Rise *rise, Vec2 *point);
double curve_foot(const Wall *wall, Vec2 q, CurvePoint *foot); /* the nearest point, for a near q */

double curve_normal_at(const Wall *wall, const CurvePoint *at, Vec2 *normal); /* and curvature */

/* curve_exact.c */
extern const ExactKind EXACT_CURVE;
ExprVec formulas_at_parameter(ExprPool *pool, ExprVec formulas, const Expr *x);
/* How far a constant p is behind the curve, to second order in the error of its foot. */
const Expr *curve_formula(ExprPool *pool, const Wall *wall, ExprVec p);
