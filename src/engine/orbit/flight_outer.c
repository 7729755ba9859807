/* Outer billiards: the point goes to its mirror image in the point at which its tangent touches the
 * table, with the table on the left. Going counter-clockwise, that is where the wall passes out of
 * sight. On a curved wall it is found by the secant method, among rays from inside the table. */
#include "steps.h"

#include <float.h>

static const Stop STOP_SIDE = {.word = "side",
                               .has_no_row = true,
                               .place = "at",
                               .cause =
                                   "its tangent runs along a whole side, so there is no next point",
                               .fix = "move the start a little"};

/* In table sizes: doubles and the outline tell which side of a tangent a point is on beyond this.
 */
static const double PLAIN = 1e-9;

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
    if (!viewer->exact || fabs(behind) > PLAIN * scale)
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
} Touch;

static Touch find_touch(Viewer *viewer)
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
            return (Touch){piece->curve.p[0],
                           piece->corner ? table_wall(viewer->table, piece->wall) : NULL,
                           piece->straight && first == 0 ? &STOP_SIDE : NULL};
        if (first < 0 && last >= 0 && (last > 0 || !next->straight || next->corner))
            return (Touch){cubic_point(&piece->curve, first / (first - last)), NULL, NULL};
        before = last == 0 && first < 0 ? first : last;
    }
    return (Touch){.stop = &STOP_LOST};
}

static Vec2 middle_of(const Table *table)
{
    Vec2 sum = {0, 0};
    for (int i = 0; i < 3; i++)
        sum = vec2_add(sum, table->pieces.items[(size_t)i * table->pieces.count / 3]->curve.p[0]);
    return vec2_scale(sum, 1.0 / 3);
}

/* If p moves to the left of its tangent, that turns right, and the point of touch slides back. */
static Bounce step_through(Vec2 p, Vec2 touch, double curvature, Vec2 end)
{
    const double strongest = 1e70;
    double distance = vec2_distance(p, touch);
    Vec2 along = vec2_scale(vec2_sub(touch, p), 1 / distance);
    Vec2 slide = vec2_scale(along, -lesser(2 / (distance * fabs(curvature)), strongest));
    return (Bounce){.point = end,
                    .length = 2 * distance,
                    .time = 2 * distance,
                    .jacobian = {{vec2_along(vec2(-1, 0), slide, -along.y),
                                  vec2_along(vec2(0, -1), slide, along.x)}},
                    .contact = NO_CONTACT,
                    .speed = 1};
}

/* In radians: the secant's first step. It needs few more, unless the wall is flat at the touch. */
static const double FIRST_STEP = 1e-7;
enum { MOST_ROUNDS = 200 };

static Bounce step(const Table *table, const Bounce *from)
{
    const double settled = 1e-11;
    Vec2 p = from->point;
    Touch touch = find_touch(&(Viewer){.table = table, .p = p});
    Hit hit = {.point = touch.corner ? touch.corner->ends[0].point : touch.point,
               .curvature = INFINITY};
    Vec2 middle = middle_of(table);
    Vec2 way = vec2_unit(vec2_sub(touch.point, middle));
    double turn = FIRST_STEP;
    double before = 0;
    for (int round = 0; round < MOST_ROUNDS && !touch.corner && !touch.stop; round++) {
        if (!walls_hit(&table->walls, middle, way, NO_CONTACT, INFINITY, &hit))
            touch.stop = &STOP_LOST;
        double miss = vec2_dot(hit.normal, vec2_sub(hit.point, p));
        if (fabs(turn) < settled || miss == 0 || (round && miss == before))
            break;
        turn *= round ? miss / (before - miss) : 1;
        before = miss;
        way = vec2_unit(vec2_along(way, vec2_left(way), turn));
    }
    return touch.stop
               ? stop_at(from, touch.stop)
               : step_through(p, hit.point, hit.curvature, vec2_sub(vec2_scale(hit.point, 2), p));
}

/* NULL if it does not settle. The ray is base + s left(base). */
static const ExactHit *touch_exactly(const Table *table, ExactWalls *walls, const MpVec *p,
                                     Vec2 rough, double good_bits)
{
    enum { NOISE_BITS = 12 };
    mpfr_prec_t bits = mpfr_get_prec(p->x);
    Vec2 base = vec2_unit(vec2_sub(rough, middle_of(table)));
    SCOPED(mpvec_free) MpVec middle = mpvec_of(middle_of(table), bits);
    SCOPED(mpvec_free) MpVec way = mpvec_of(base, bits);
    SCOPED(mpvec_free) MpVec left = mpvec_of(vec2_left(base), bits);
    SCOPED(mpvec_free) MpVec unit = mpvec_new(bits);
    mpfr_t turn, miss, before;
    mpfr_inits2(bits, turn, miss, before, (mpfr_ptr)NULL);
    mpfr_set_d(turn, FIRST_STEP, MPFR_RNDN);
    ExactHit *hit = NULL;
    bool settled = false;
    for (int round = 0; round < MOST_ROUNDS && !settled && (!hit || hit->found); round++) {
        mpvec_set(&unit, &way);
        mpvec_normalize(&unit);
        hit = exact_walls_hit(walls, &middle, &unit, NO_CONTACT, INFINITY, good_bits);
        mpvec_normalize(&hit->normal);
        mpvec_sub(&unit, &hit->point, p);
        mpvec_dot(miss, &hit->normal, &unit);
        double scale = table->size + vec2_length(mpvec_value(&unit));
        settled = hit->found && mp_log2(miss) < log2(scale) + (double)(NOISE_BITS - bits);
        if (round) {
            mpfr_sub(before, before, miss, MPFR_RNDN);
            mpfr_div(before, miss, before, MPFR_RNDN);
            mpfr_mul(turn, turn, before, MPFR_RNDN);
        }
        mpfr_set(before, miss, MPFR_RNDN);
        mpvec_along(&way, &way, &left, turn);
        round = mpfr_number_p(turn) ? round : MOST_ROUNDS;
    }
    mpfr_clears(turn, miss, before, (mpfr_ptr)NULL);
    return settled ? hit : NULL;
}

static Bounce step_exact(const Table *table, ExactWalls *walls, MpVec *p, double good_bits,
                         bool *tie)
{
    Viewer viewer = {table, mpvec_value(p), p, log2(table->size) - good_bits, false};
    Bounce from = {.point = viewer.p, .contact = NO_CONTACT};
    MpVec point = mpvec_new(mpfr_get_prec(p->x));
    Touch touch = find_touch(&viewer);
    *tie = viewer.tie && touch.stop;
    const ExactHit *hit =
        touch.stop || touch.corner ? NULL : touch_exactly(table, walls, p, touch.point, good_bits);
    if (touch.stop || (!touch.corner && !hit)) {
        mpvec_clear(&point);
        return stop_at(&from, touch.stop ? touch.stop : &STOP_LOST);
    }
    if (hit)
        mpvec_set(&point, &hit->point);
    else
        mpvec_evaluate(&point, touch.corner->formulas.ends[0]);
    touch.point = mpvec_value(&point);
    mpfr_mul_2ui(point.x, point.x, 1, MPFR_RNDN);
    mpfr_mul_2ui(point.y, point.y, 1, MPFR_RNDN);
    mpvec_sub(p, &point, p);
    mpvec_clear(&point);
    return step_through(viewer.p, touch.point, hit ? hit->rounded.curvature : INFINITY,
                        mpvec_value(p));
}

static Trajectory path(Vec2 field, Vec2 p, Vec2 v)
{
    return FLIGHT_STRAIGHT.methods->path(field, p, v);
}

static const FlightMethods METHODS = {.path = path, .step = step, .step_exact = step_exact};
const Flight FLIGHT_OUTER = {.stays_outside = true, .methods = &METHODS};
