/* Finds where the wall crosses a small circle around a point, in MPFR. */
#include "billiards/engine/level.h"

/* In radians. The first steps of a sweep are tiny, for the sake of a cusp, and grow by a factor. */
static const double FIRST_ANGLE_STEP = 1e-14;
static const double STEP_GROWTH = 100;
static const double WIDEST_ANGLE_STEP = 0.05;

/* Whether H turns positive between 0 and `length`. If so, exact->at is where. */
static bool finds_wall(const LevelLine *line, mpfr_srcptr length)
{
    MPFR_DECL_INIT(start, 2);
    LOCAL_MPFR(outside, line->exact->bits);
    LOCAL_MPFR(root, line->exact->bits);
    mpfr_set_zero(start, 1);
    mpfr_set(outside, length, MPFR_RNDN);
    LineSample end = line_look(line, length);
    bool found = end.place == PLACE_OUTSIDE ||
                 (!end.rising && line_look(line, start).rising &&
                  line_maximize(line, start, length, outside) == PLACE_OUTSIDE);
    if (found)
        line_solve(line, start, outside, root);
    return found;
}

/* The circle is walked as a polygon, so that each side is a LevelLine. */
double probe_sweep(ExactLevel *exact, const MpVec *center, MpVec *offset, double side)
{
    SCOPED(mpvec_free) MpVec p = mpvec_new(exact->bits);
    SCOPED(mpvec_free) MpVec v = mpvec_new(exact->bits);
    MPFR_DECL_INIT(radius, 64);
    MPFR_DECL_INIT(length, 64);
    mpfr_hypot(radius, offset->x, offset->y, MPFR_RNDN);
    mpfr_add(p.x, center->x, offset->x, MPFR_RNDN);
    mpfr_add(p.y, center->y, offset->y, MPFR_RNDN);
    Vec2 first = mpvec_direction(offset);
    for (double angle = 0; angle < 2 * PI;) {
        double step = clamp(STEP_GROWTH * angle, FIRST_ANGLE_STEP, WIDEST_ANGLE_STEP);
        mpvec_set_doubles(&v, vec2_rotate(first, vec2_polar(side * (angle + (step + PI) / 2))));
        mpfr_mul_d(length, radius, 2 * sin(step / 2), MPFR_RNDN);
        if (finds_wall(&(LevelLine){exact, &p, &v}, length)) {
            mpvec_sub(offset, &exact->at, center);
            Vec2 last = vec2_rotate(first, vec2_polar(side * angle));
            return angle + side * vec2_angle(last, mpvec_direction(offset));
        }
        mpvec_along(&p, &p, &v, length);
        angle += step;
    }
    return NAN;
}
