/* Outer billiards: a point is reflected through the point at which its tangent touches the table,
 * with the table on the left. Going counter-clockwise, that is where the wall passes out of sight.
 * On a curved wall it is found by the secant method, over the direction of a ray from a point
 * inside the table. */
#include "steps.h"

#include <float.h>

static const Stop STOP_SIDE = {.word = "side",
                               .has_no_row = true,
                               .place = "at",
                               .cause =
                                   "its tangent runs along a whole side, so there is no next point",
                               .fix = "move the start a little"};

/* In table sizes: beyond this distance from a tangent, doubles suffice to tell which side a point
 * is on. */
static const double CERTAIN_DISTANCE = 1e-9;

/* The point outside the table from which the tangent is drawn. */
typedef struct {
    const Table *table;
    Vec2 p;
    const MpVec *exact; /* the same, or NULL */
    double zero_log2;
    bool tie;
} Viewer;

/* How far the point is behind the tangent at one end of a wall. Its sign is exact. */
static double behind_end(Viewer *viewer, const Wall *wall, int end)
{
    const double rounding = 1e-14;
    Vec2 offset = vec2_sub(viewer->p, wall->ends[end].point);
    double behind = vec2_cross(wall->ends[end].tangent, offset);
    double scale = viewer->table->size + fabs(offset.x) + fabs(offset.y);
    if (!viewer->exact || fabs(behind) > CERTAIN_DISTANCE * scale)
        return fabs(behind) > rounding * scale ? behind : 0;
    SCOPED(mpvec_free) MpVec from_end = mpvec_new(mpfr_get_prec(viewer->exact->x));
    SCOPED(mpvec_free) MpVec tangent = mpvec_new(mpfr_get_prec(viewer->exact->x));
    mpvec_evaluate(&from_end, wall->formulas.ends[end]);
    mpvec_evaluate(&tangent, wall->formulas.tangents[end]);
    mpvec_sub(&from_end, viewer->exact, &from_end);
    mpvec_cross(tangent.x, &tangent, &from_end);
    bool is_zero = mp_log2(tangent.x) < viewer->zero_log2;
    behind = is_zero ? 0 : (mpfr_sgn)(tangent.x) * greater(fabs(behind), DBL_MIN);
    viewer->tie |= is_zero;
    return behind;
}

/* The same for an end of a piece of the outline. At a smooth joint, both pieces give one value. */
static double behind_piece(Viewer *viewer, const Piece *piece, const Piece *next, int end)
{
    const Wall *wall = table_wall(viewer->table, piece->wall);
    if (wall->has_ends && (piece->straight || (end ? next : piece)->corner))
        return behind_end(viewer, wall, end);
    if (end && !next->corner)
        return behind_piece(viewer, next, NULL, 0);
    const Vec2 *points = piece->curve.p;
    return vec2_cross(vec2_unit(vec2_sub(points[end ? 3 : 1], points[end ? 2 : 0])),
                      vec2_sub(viewer->p, points[end ? 3 : 0]));
}

typedef struct {
    Vec2 point;         /* a rough one, unless at a corner */
    const Wall *corner; /* that begins there; or NULL */
    const Stop *stop;
} Tangency;

static Tangency find_tangency(Viewer *viewer)
{
    const Piece *pieces = viewer->table->loops.items[0].pieces.items;
    size_t count = viewer->table->loops.items[0].pieces.count;
    double before = behind_piece(viewer, &pieces[count - 1], pieces, 1);
    for (size_t i = 0; i < count; i++) {
        const Piece *piece = &pieces[i];
        const Piece *next = &pieces[(i + 1) % count];
        double first =
            piece->corner || piece->straight ? behind_piece(viewer, piece, next, 0) : before;
        double last = piece->straight ? first : behind_piece(viewer, piece, next, 1);
        if (before < 0 && first >= 0)
            return (Tangency){piece->curve.p[0],
                              piece->corner ? table_wall(viewer->table, piece->wall) : NULL,
                              piece->straight && first == 0 ? &STOP_SIDE : NULL};
        if (first < 0 && last >= 0 && (last > 0 || !next->straight || next->corner))
            return (Tangency){cubic_point(&piece->curve, first / (first - last)), NULL, NULL};
        before = last == 0 && first < 0 ? first : last;
    }
    return (Tangency){.stop = &STOP_LOST};
}

static Vec2 inner_point(const Table *table)
{
    Vec2 sum = {0, 0};
    for (int i = 0; i < 3; i++)
        sum = vec2_add(sum, table->pieces.items[(size_t)i * table->pieces.count / 3]->curve.p[0]);
    return vec2_scale(sum, 1.0 / 3);
}

/* The step from p to `end`. Its tangent map follows from this: if p moves to the left of its
 * tangent, that turns right, and the point of tangency slides back. */
static Bounce step_through(Vec2 p, Vec2 tangency, double curvature, Vec2 end)
{
    const double strongest = 1e70;
    double distance = vec2_distance(p, tangency);
    Vec2 along = vec2_scale(vec2_sub(tangency, p), 1 / distance);
    Vec2 slide = vec2_scale(along, -lesser(2 / (distance * fabs(curvature)), strongest));
    return (Bounce){.point = end,
                    .length = 2 * distance,
                    .time = 2 * distance,
                    .jacobian = {{vec2_along(vec2(-1, 0), slide, -along.y),
                                  vec2_along(vec2(0, -1), slide, along.x)}},
                    .contact = NO_CONTACT,
                    .speed = 1};
}

/* In radians. The secant method needs only a few steps, unless the wall is flat at the tangency. */
static const double FIRST_SECANT_STEP = 1e-7;
enum { MOST_SECANT_STEPS = 200 };

static Bounce step(const Table *table, const Bounce *from)
{
    const double tolerance = 1e-11; /* in radians */
    Vec2 p = from->point;
    Tangency tangency = find_tangency(&(Viewer){.table = table, .p = p});
    Hit hit = {.point = tangency.corner ? tangency.corner->ends[0].point : tangency.point,
               .curvature = INFINITY};
    Vec2 inner = inner_point(table);
    Vec2 direction = vec2_unit(vec2_sub(tangency.point, inner));
    double turn = FIRST_SECANT_STEP;
    double before = 0;
    for (int round = 0; round < MOST_SECANT_STEPS && !tangency.corner && !tangency.stop; round++) {
        if (!walls_hit(&table->walls, inner, direction, NO_CONTACT, INFINITY, &hit))
            tangency.stop = &STOP_LOST;
        double miss = vec2_dot(hit.normal, vec2_sub(hit.point, p));
        if (fabs(turn) < tolerance || miss == 0 || (round && miss == before))
            break;
        turn *= round ? miss / (before - miss) : 1;
        before = miss;
        direction = vec2_unit(vec2_along(direction, vec2_left(direction), turn));
    }
    return tangency.stop
               ? stop_at(from, tangency.stop)
               : step_through(p, hit.point, hit.curvature, vec2_sub(vec2_scale(hit.point, 2), p));
}

/* The secant method in MPFR, over s in the ray direction base + s left(base). NULL if it does not
 * converge. */
static const ExactHit *refine_tangency(const Table *table, ExactWalls *walls, const MpVec *p,
                                       Vec2 rough, double good_bits)
{
    enum { NOISE_BITS = 12 };
    mpfr_prec_t bits = mpfr_get_prec(p->x);
    Vec2 base = vec2_unit(vec2_sub(rough, inner_point(table)));
    SCOPED(mpvec_free) MpVec inner = mpvec_of(inner_point(table), bits);
    SCOPED(mpvec_free) MpVec direction = mpvec_of(base, bits);
    SCOPED(mpvec_free) MpVec left = mpvec_of(vec2_left(base), bits);
    SCOPED(mpvec_free) MpVec unit = mpvec_new(bits);
    mpfr_t turn, miss, before;
    mpfr_inits2(bits, turn, miss, before, (mpfr_ptr)NULL);
    mpfr_set_d(turn, FIRST_SECANT_STEP, MPFR_RNDN);
    ExactHit *hit = NULL;
    bool converged = false;
    for (int round = 0; round < MOST_SECANT_STEPS && !converged && (!hit || hit->found); round++) {
        mpvec_set(&unit, &direction);
        mpvec_normalize(&unit);
        hit = exact_walls_hit(walls, &inner, &unit, NO_CONTACT, INFINITY, good_bits);
        mpvec_normalize(&hit->normal);
        mpvec_sub(&unit, &hit->point, p);
        mpvec_dot(miss, &hit->normal, &unit);
        double scale = table->size + vec2_length(mpvec_value(&unit));
        converged = hit->found && mp_log2(miss) < log2(scale) + (double)(NOISE_BITS - bits);
        if (round) {
            mpfr_sub(before, before, miss, MPFR_RNDN);
            mpfr_div(before, miss, before, MPFR_RNDN);
            mpfr_mul(turn, turn, before, MPFR_RNDN);
        }
        mpfr_set(before, miss, MPFR_RNDN);
        mpvec_along(&direction, &direction, &left, turn);
        if (!mpfr_number_p(turn))
            break;
    }
    mpfr_clears(turn, miss, before, (mpfr_ptr)NULL);
    return converged ? hit : NULL;
}

static Bounce step_exact(const Table *table, ExactWalls *walls, MpVec *p, double good_bits,
                         bool *tie)
{
    Viewer viewer = {table, mpvec_value(p), p, log2(table->size) - good_bits, false};
    Bounce from = {.point = viewer.p, .contact = NO_CONTACT};
    SCOPED(mpvec_free) MpVec point = mpvec_new(mpfr_get_prec(p->x));
    Tangency tangency = find_tangency(&viewer);
    *tie = viewer.tie && tangency.stop;
    const ExactHit *hit = tangency.stop || tangency.corner
                              ? NULL
                              : refine_tangency(table, walls, p, tangency.point, good_bits);
    if (tangency.stop || (!tangency.corner && !hit))
        return stop_at(&from, tangency.stop ? tangency.stop : &STOP_LOST);
    if (hit)
        mpvec_set(&point, &hit->point);
    else
        mpvec_evaluate(&point, tangency.corner->formulas.ends[0]);
    tangency.point = mpvec_value(&point);
    mpfr_mul_2ui(point.x, point.x, 1, MPFR_RNDN);
    mpfr_mul_2ui(point.y, point.y, 1, MPFR_RNDN);
    mpvec_sub(p, &point, p);
    return step_through(viewer.p, tangency.point, hit ? hit->rounded.curvature : INFINITY,
                        mpvec_value(p));
}

static const FlightMethods METHODS = {
    .path = straight_path, .step = step, .step_exact = step_exact};
const Flight FLIGHT_OUTER = {.stays_outside = true, .methods = &METHODS};
