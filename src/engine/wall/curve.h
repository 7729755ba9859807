/* Shared by the code for parts of parametric curves, in doubles and in MPFR. */
#pragma once

#include "kinds.h"

/* The outputs of a curve's tape. */
enum { CURVE_X, CURVE_Y, CURVE_VX, CURVE_VY, CURVE_AX, CURVE_AY, CURVE_OUTPUTS };
enum { WITH_POINT = 2, WITH_VELOCITY = 4 };

/* Let f be how far the curve's point is to the left of a ray. The ball goes out where f rises
 * through 0. A part turns one way only, so f rises on at most one range of the parameter, which
 * this describes. Each end of it is an end of the part, or a point where the curve is parallel to
 * the ray. */
typedef struct {
    double x[2], f[2]; /* the parameter may run either way */
    bool is_end[2];
} Rise;

/* curve_solve.c. The first is false if f never rises; the second returns the parameter of f = 0. */
bool curve_rise(const Wall *wall, Vec2 p, Vec2 v, Rise *rise);
double curve_root(const Wall *wall, Vec2 p, Vec2 v, const Rise *rise, Vec2 *point);
double curve_foot(const Wall *wall, Vec2 q, CurvePoint *foot); /* the nearest point, for a near q */

double curve_normal_at(const Wall *wall, const CurvePoint *at, Vec2 *normal); /* and curvature */

/* curve_exact.c */
extern const ExactKind EXACT_CURVE;
ExprVec formulas_at_parameter(ExprPool *pool, ExprVec formulas, const Expr *x);
/* How far a constant p is behind the curve, to second order in the error of its foot. */
const Expr *curve_formula(ExprPool *pool, const Wall *wall, ExprVec p);
