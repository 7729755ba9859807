/* The first hit of a level wall. Doubles nearly always locate it, and Newton's method refines it in
 * MPFR. Where doubles cannot tell (at a graze, a corner or a seam), that range of the ray is
 * scanned in MPFR for changes of sign and for maxima of H. */
#include "level_wall.h"

/* ---- A sure crossing ---- */

static void newton_step(const LevelLine *ray, mpfr_ptr t, mpfr_prec_t bits)
{
    enum { SPARE_BITS = 64 };
    ExactLevel *exact = ray->exact;
    mpfr_srcptr f = line_evaluate(ray, t, bits);
    /* The step corrects only the lower half of the bits of t, so it needs only half the
     * precision. */
    mpfr_set_prec(exact->step, bits / 2 + SPARE_BITS);
    mpfr_div(exact->step, f, exact->slope, MPFR_RNDN);
    mpfr_sub(t, t, exact->step, MPFR_RNDN);
}

/* Each step of Newton's doubles the digits, so only the last needs all the bits. */
static void newton_with_rising_precision(const LevelLine *ray, mpfr_ptr t, mpfr_prec_t bits)
{
    enum { FROM_A_DOUBLE = 64, SPARE_BITS = 24 };
    if (bits > FROM_A_DOUBLE)
        newton_with_rising_precision(ray, t, bits / 2 + SPARE_BITS);
    if (bits > FROM_A_DOUBLE || bits == ray->exact->bits)
        newton_step(ray, t, bits);
}

static bool is_root(const LevelLine *ray, mpfr_srcptr t)
{
    enum { RESIDUAL_BITS = 20 };
    const ExactLevel *exact = ray->exact;
    double value_log2 = mp_log2(line_evaluate(ray, t, exact->bits));
    return value_log2 - mp_log2(exact->slope) <
           exact->size_log2 + (double)(RESIDUAL_BITS - exact->bits);
}

static bool polish(const LevelLine *ray, Crossing crossing, mpfr_ptr t)
{
    enum { EXTRA_ROUNDS = 5 };
    mpfr_set_d(t, crossing.t, MPFR_RNDN);
    newton_with_rising_precision(ray, t, ray->exact->bits);
    for (int round = 0; round < EXTRA_ROUNDS; round++) {
        if (is_root(ray, t))
            return mpfr_cmp_d(t, crossing.low) >= 0 && mpfr_cmp_d(t, crossing.high) <= 0;
        newton_step(ray, t, ray->exact->bits);
    }
    return false;
}

/* Takes the point and the gradient from the last evaluation. */
static void take_hit(const ExactLevel *exact, ExactHit *hit)
{
    mpvec_set(&hit->point, &exact->at);
    exact_level_gradient(exact, &hit->normal);
    hit->rounded.order = ORDER_SMOOTH;
}

static bool hold_branches_at(ExactLevel *exact, Vec2 flank)
{
    /* Enough to tell the branches apart at a flank, which is far from a tie. */
    enum { BITS = 128 };
    mpvec_set_doubles(&exact->at, flank);
    return mptape_hold_branches(exact->tape, &exact->at, exact->bits < BITS ? exact->bits : BITS,
                                WITH_GRADIENT);
}

/* Whether the branch now held has the same root and the same normal as the hit. */
static bool branch_agrees(const LevelLine *ray, mpfr_srcptr t, const ExactHit *hit)
{
    ExactLevel *exact = ray->exact;
    if (!is_root(ray, t))
        return false;
    exact_level_gradient(exact, &exact->at);
    mpvec_cross(exact->step, &exact->at, &hit->normal);
    mpvec_dot(exact->slope, &exact->at, &hit->normal);
    return mp_log2(exact->step) - mp_log2(exact->slope) < exact->zero_log2 - exact->size_log2;
}

/* With min, max or abs in H, the root is that of the branch that bounds the table. */
static bool refine_sure_crossing(const LevelLine *ray, LevelEvent event, mpfr_ptr t, ExactHit *hit)
{
    ExactLevel *exact = ray->exact;
    bool has_branches = exact->level->has_branches;
    Vec2 flanks[2];
    level_flanks(vec2_along(mpvec_value(ray->p), mpvec_value(ray->v), event.crossing.t),
                 event.normal, exact->size, flanks);
    if (has_branches)
        hold_branches_at(exact, flanks[0]);
    bool converged = polish(ray, event.crossing, t);
    take_hit(exact, hit);
    if (converged && has_branches && hold_branches_at(exact, flanks[1]))
        converged = branch_agrees(ray, t, hit);
    mptape_release_branches(exact->tape);
    return converged;
}

/* ---- A doubtful range ---- */

typedef struct {
    const LevelLine *ray;
    ExactHit *hit;
    mpfr_ptr t;        /* of the hit */
    mpfr_ptr from;     /* there is no hit before this */
    LineSample sample; /* at `from` */
    bool beside;       /* there the ray runs along a wall */
    bool entering;     /* the ball began a rounding error outside, and is still on its way in */
    bool rescanning;   /* hits_on_the_way is running, and must not be entered again */
} LevelScan;

/* Near a rough point the steps of a scan grow or shrink by this many bits. */
enum { BITS_A_STEP = 2 };

static bool scan_to(LevelScan *scan, mpfr_srcptr to);

static void add_power_of_two(mpfr_ptr out, mpfr_srcptr a, long sign, double exponent)
{
    MPFR_DECL_INIT(power, 2);
    mpfr_set_si_2exp(power, sign, (mpfr_exp_t)exponent, MPFR_RNDN);
    mpfr_add(out, a, power, MPFR_RNDN);
}

/* How far to the side of a ray to look for a wall: far above the errors of the ray, and far below
 * the radius of a probe. */
static double side_offset_log2(const ExactLevel *exact)
{
    return floor((exact->zero_log2 + exact->radius_log2) / 2);
}

/* For a ray on which H is 0: whether it is along a wall, and not along a seam. */
static bool is_beside_wall(const LevelLine *ray, mpfr_srcptr t)
{
    SCOPED(mpvec_free) MpVec p = mpvec_new(ray->exact->bits);
    SCOPED(mpvec_free) MpVec left = mpvec_of(vec2_left(mpvec_value(ray->v)), ray->exact->bits);
    mpvec_along(&p, ray->p, ray->v, t);
    MPFR_DECL_INIT(aside, 2);
    for (long sign = -1; sign <= 1; sign += 2) {
        mpfr_set_si_2exp(aside, sign, (mpfr_exp_t)side_offset_log2(ray->exact), MPFR_RNDN);
        if (line_look(&(LevelLine){ray->exact, &p, &left}, aside).place == PLACE_OUTSIDE)
            return true;
    }
    return false;
}

static void scan_move(LevelScan *scan, mpfr_srcptr to, LineSample sample)
{
    mpfr_set(scan->from, to, MPFR_RNDN);
    scan->sample = sample;
    scan->beside = sample.place == PLACE_ON_ZERO && is_beside_wall(scan->ray, to);
    scan->entering = scan->entering && sample.place == PLACE_OUTSIDE;
}

/* Takes the point at t as the hit, and probes the wall around it. */
static Sector examine(const LevelScan *scan, mpfr_srcptr t)
{
    const LevelLine *ray = scan->ray;
    line_evaluate(ray, t, ray->exact->bits);
    take_hit(ray->exact, scan->hit);
    mpfr_set(scan->t, t, MPFR_RNDN);
    Sector sector = probe_sector(ray->exact, ray->v, scan->hit);
    scan->hit->tie |= sector != SECTOR_REGULAR;
    if (sector == SECTOR_UNKNOWN)
        scan->hit->rounded.order = ORDER_LOST;
    return sector;
}

/* H comes to 0 at t without changing sign. That is a hit at the vertex of a corner, or where the
 * table narrows to nothing. At a graze, a seam or the point that it is leaving, the ball goes
 * on. */
static bool touches_corner(const LevelScan *scan, mpfr_srcptr t)
{
    /* In radians: far above the error of a probed normal. */
    const double grazing = 1e-4;
    scan->hit->tie = true;
    if (mp_log2(t) <= scan->ray->exact->radius_log2)
        return false;
    Sector sector = examine(scan, t);
    return sector == SECTOR_CORNER ||
           ((sector == SECTOR_REGULAR || sector == SECTOR_FLAT) &&
            vec2_dot(mpvec_direction(&scan->hit->normal), mpvec_value(scan->ray->v)) > grazing);
}

/* Several branches may meet at a rough point, and a root found there need not be the first. So the
 * way to it is scanned again, in steps that shrink as it comes near. */
static bool hits_on_the_way(LevelScan *scan, mpfr_srcptr root)
{
    const ExactLevel *exact = scan->ray->exact;
    LOCAL_MPFR(to, exact->bits);
    mpfr_sub(to, root, scan->from, MPFR_RNDN);
    bool found = false;
    scan->rescanning = true;
    double first = greater(mp_log2(to), exact->radius_log2);
    for (long left = (long)first - BITS_A_STEP; left > (long)exact->radius_log2 && !found;
         left -= BITS_A_STEP) {
        add_power_of_two(to, root, -1, (double)left);
        found = scan_to(scan, to);
    }
    scan->rescanning = false;
    return found;
}

/* Finds the hit between scan->from and a point that is outside, if there is one. */
static bool crosses_before(LevelScan *scan, mpfr_srcptr outside)
{
    const LevelLine *ray = scan->ray;
    ExactLevel *exact = ray->exact;
    LOCAL_MPFR(root, exact->bits);
    /* Newton's method may land on a seam. The wall is then beyond that. */
    while (mpfr_less_p(scan->from, outside)) {
        scan->hit->tie |= !line_solve(ray, scan->from, outside, root);
        take_hit(exact, scan->hit);
        mpfr_set(scan->t, root, MPFR_RNDN);
        if (!level_is_rough(exact->level, mpvec_value(&scan->hit->point), exact->size) ||
            probe_is_smooth(exact, scan->hit))
            return true;
        if (!scan->rescanning && hits_on_the_way(scan, root))
            return true;
        if (examine(scan, root) != SECTOR_NO_WALL)
            return true;
        add_power_of_two(root, root, 1, exact->radius_log2 - 1);
        scan_move(scan, root, line_look(ray, root));
    }
    return false;
}

/* Bisects for the point where a ray along a seam begins to run along a wall. */
static bool joins_wall_before(LevelScan *scan, mpfr_srcptr beside)
{
    const LevelLine *ray = scan->ray;
    LOCAL_MPFR(high, ray->exact->bits);
    LOCAL_MPFR(middle, ray->exact->bits);
    mpfr_set(high, beside, MPFR_RNDN);
    for (long width = (long)ray->exact->size_log2; width > (long)side_offset_log2(ray->exact);
         width--) {
        mpfr_add(middle, scan->from, high, MPFR_RNDN);
        mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
        mpfr_set(is_beside_wall(ray, middle) ? high : scan->from, middle, MPFR_RNDN);
    }
    return touches_corner(scan, high);
}

static bool peaks_before(LevelScan *scan, mpfr_srcptr to)
{
    LOCAL_MPFR(top, scan->ray->exact->bits);
    Place place = line_maximize(scan->ray, scan->from, to, top);
    if (place == PLACE_OUTSIDE)
        return crosses_before(scan, top);
    return place == PLACE_ON_ZERO && touches_corner(scan, top);
}

/* One step of a scan. Returns whether the hit is on this step. */
static bool scan_to(LevelScan *scan, mpfr_srcptr to)
{
    LineSample sample = line_look(scan->ray, to);
    bool found = false;
    if (sample.place == PLACE_OUTSIDE) {
        found = (!scan->entering || sample.rising) && crosses_before(scan, to);
    } else if (scan->sample.rising && !sample.rising) {
        found = peaks_before(scan, to);
    } else if (sample.place == PLACE_ON_ZERO && !sample.rising) {
        scan->hit->tie = true;
        found = !scan->beside && is_beside_wall(scan->ray, to) && joins_wall_before(scan, to);
    }
    /* A point on the wall may be just past the root, which must stay ahead of the scan. */
    if (!found && !(sample.place == PLACE_ON_ZERO && sample.rising && scan->sample.rising))
        scan_move(scan, to, sample);
    return found;
}

/* From a start beside a rough point, the next wall may be at any scale, so the steps grow
 * geometrically. */
static bool hits_near_start(LevelScan *scan, double before)
{
    const ExactLevel *exact = scan->ray->exact;
    MPFR_DECL_INIT(to, 2);
    for (long scale = (long)(2 * exact->radius_log2 - exact->size_log2);
         (double)scale < log2(before); scale += BITS_A_STEP) {
        mpfr_set_ui_2exp(to, 1, scale, MPFR_RNDN);
        if (mpfr_greater_p(to, scan->from) && scan_to(scan, to))
            return true;
    }
    return false;
}

static bool scan_range(const LevelLine *ray, Crossing range, bool from_corner, mpfr_ptr t,
                       ExactHit *hit)
{
    /* A doubtful range is short, and rarely has more than one maximum of H. */
    enum { STEPS = 32 };
    /* A ball that rounding has left outside comes in within so many bits above a zero length. */
    enum { ENTRY_BITS = 6 };
    double entry_log2 = ray->exact->zero_log2 + ENTRY_BITS;
    LOCAL_MPFR(from, ray->exact->bits);
    LOCAL_MPFR(to, ray->exact->bits);
    LevelScan scan = {ray, hit, t, from, .entering = log2(range.low) <= entry_log2};
    mpfr_set_d(to, range.low, MPFR_RNDN);
    /* Everything within the probe's circle around a corner was part of the last hit. */
    double skipped_log2 = from_corner ? ray->exact->radius_log2 : entry_log2;
    if (log2(range.low) < skipped_log2)
        mpfr_set_si_2exp(to, 1, (mpfr_exp_t)skipped_log2, MPFR_RNDN);
    scan_move(&scan, to, line_look(ray, to));
    if (range.low == 0 &&
        level_is_rough(ray->exact->level, mpvec_value(ray->p), ray->exact->size) &&
        hits_near_start(&scan, range.high / STEPS))
        return true;
    for (int step = 1; step <= STEPS; step++) {
        mpfr_set_d(to, range.high - range.low, MPFR_RNDN);
        mpfr_mul_d(to, to, (double)step / STEPS, MPFR_RNDN);
        mpfr_add_d(to, to, range.low, MPFR_RNDN);
        if (mpfr_greater_p(to, scan.from) && scan_to(&scan, to))
            return true;
    }
    return false;
}

/* ---- The first hit ---- */

static bool first_hit(const LevelWall *wall, const LevelLine *ray, bool from_corner, double to,
                      mpfr_ptr t, ExactHit *hit)
{
    Vec2 p = mpvec_value(ray->p);
    Vec2 v = mpvec_value(ray->v);
    for (double from = 0;;) {
        LevelEvent event = level_wall_next(wall, p, v, from, to);
        if (event.crossing.kind == CROSSING_NONE)
            return false;
        if ((event.crossing.kind == CROSSING_SURE && refine_sure_crossing(ray, event, t, hit)) ||
            scan_range(ray, event.crossing, from_corner, t, hit))
            return true;
        from = event.crossing.high;
    }
}

bool level_search_exact(ExactRay *ray, const Wall *wall, ExactWall *numbers, bool from_corner,
                        double to, mpfr_ptr t, ExactHit *hit)
{
    /* With a sixth of the bits, the signs of H round a point are right even at a triple root. */
    enum { BITS_PER_RADIUS_BIT = 6 };
    if (!numbers->level)
        numbers->level = exact_level_new(&wall->level->level, wall->level->size, ray->bits);
    ExactLevel *exact = numbers->level;
    exact->bits = ray->bits;
    exact->zero_log2 = exact->size_log2 - floor(ray->good_bits);
    exact->radius_log2 = exact->size_log2 - floor(ray->good_bits / BITS_PER_RADIUS_BIT);
    return first_hit(wall->level, &(LevelLine){exact, ray->p, ray->v}, from_corner, to, t, hit);
}

static bool resolve_doubt(const LevelWall *wall, Vec2 p, Vec2 v, bool from_corner, double to,
                          Hit *hit)
{
    /* The ray has the errors of a few dozen roundings. A corner is probed at a radius of half the
     * digits of a double, where those errors and the wall's curvature spoil its angle equally
     * little. */
    enum { BITS = 192, ZERO_BITS = 48, RADIUS_BITS = 27 };
    ExactLevel *exact = exact_level_new(&wall->level, wall->size, BITS);
    exact->zero_log2 = exact->size_log2 - ZERO_BITS;
    exact->radius_log2 = exact->size_log2 - RADIUS_BITS;
    ExactHit found = {.point = mpvec_new(BITS), .normal = mpvec_new(BITS)};
    MpVec start = mpvec_of(p, BITS);
    MpVec heading = mpvec_of(v, BITS);
    MPFR_DECL_INIT(t, BITS);
    bool hits = first_hit(wall, &(LevelLine){exact, &start, &heading}, from_corner, to, t, &found);
    if (hits) {
        *hit = (Hit){.t = greater(0, mpfr_get_d(t, MPFR_RNDN)),
                     .point = mpvec_value(&found.point),
                     .normal = mpvec_direction(&found.normal),
                     .order = found.rounded.order};
        Vec2 normal = hit->normal;
        if (hit->order == ORDER_SMOOTH)
            level_refine_normal(&wall->level, hit->point, wall->size, &normal, &hit->curvature);
    }
    mpvec_clear(&found.point, &found.normal, &start, &heading);
    exact_level_free(exact);
    return hits;
}

bool level_search(const Wall *wall, Vec2 p, Vec2 v, bool from_corner, double to, Hit *hit)
{
    CrossingKind ordinary = level_ordinary_hit(wall->level, p, v, to, hit);
    if (ordinary != CROSSING_DOUBTFUL)
        return ordinary == CROSSING_SURE;
    LevelEvent event = level_wall_next(wall->level, p, v, 0, to);
    if (event.crossing.kind != CROSSING_SURE)
        return event.crossing.kind == CROSSING_DOUBTFUL &&
               resolve_doubt(wall->level, p, v, from_corner, to, hit);
    *hit = (Hit){.t = event.crossing.t,
                 .point = vec2_along(p, v, event.crossing.t),
                 .normal = event.normal,
                 .curvature = event.curvature,
                 .order = ORDER_SMOOTH};
    return true;
}
