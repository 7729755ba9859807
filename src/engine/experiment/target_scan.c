/* Scans all directions for those whose last chord passes through the target, by adaptive bisection.
 * The signed miss distance is a smooth function of the angle wherever the ball hits the same walls,
 * and the tangent map gives its derivative. Each range of angles is halved until the miss is
 * clearly monotone on it, or clearly has no root. */
#include "target.h"

enum { FIRST_RANGES = 1024, MOST_FLAT_RANGES = 8 };
/* In radians: a narrower range is not halved. */
static const double NARROWEST_RANGE = 1e-13;
/* If a perturbation of the angle grows by more than this, NARROWEST_RANGE cannot resolve the
 * beam. */
static const double MOST_SPREAD = 1e11;
/* The limit on work, in the units of table_cost: a few seconds. */
static const double SCAN_BUDGET = 4e7;

/* The result of shooting at one angle. Lengths are in table sizes. */
typedef struct {
    double angle;
    uint64_t itinerary;  /* a hash of the walls that it hits */
    double spread;       /* the largest displacement plus rotation per radian of the angle */
    double miss, slope;  /* the target's offset left of the last chord, or NaN; its derivative */
    bool alongside;      /* the target's projection falls on that chord, or nearly so */
    Vec2 point, heading; /* where that chord begins, and its direction */
} TrialShot;

typedef struct {
    const Table *table;
    const Shot *shot;
    Bounce *bounces;
    double widest_beam; /* no obstacle or opening fits inside a beam this narrow */
    double work, soonest;
    int flat_ranges;
    Angles *found;
} TargetScan;

static bool points_inwards(const Table *table, const Bounce *start)
{
    /* In table sizes: well above the error of the outline, and below its details. */
    const double step = 1e-5;
    return start->contact.walls[0] == NO_WALL ||
           table_contains(table, vec2_along(start->point, start->velocity, step * table->size));
}

static TrialShot trace(TargetScan *scan, double angle)
{
    const double leeway = 1e-3; /* allowed past either end of the chord; MPFR decides later */
    const Table *table = scan->table;
    size_t hits = (size_t)scan->shot->bounces;
    TrialShot ray = {.angle = angle, .miss = NAN};
    Bounce *bounces = scan->bounces;
    bounces[0] = (Bounce){.point = exprvec_value(scan->shot->p),
                          .velocity = vec2_polar(angle),
                          .contact = scan->shot->contact,
                          .speed = 1};
    scan->work += (double)(hits + 1) * table_cost(table);
    if (!points_inwards(table, bounces))
        return ray;
    size_t count = ball_run(table, bounces[0], bounces + 1, hits + 1);
    Vec2 offset = vec2(0, 1);
    ray.spread = 1;
    double length = 0;
    for (size_t i = 1; i <= count && i <= hits; i++) {
        uint64_t step[] = {ray.itinerary, (uint64_t)bounces[i].contact.walls[0]};
        ray.itinerary = hash_bytes(step, sizeof step);
        if (bounces[i].stop)
            return ray;
        length += bounces[i].length;
        offset = jacobian_apply(&bounces[i].jacobian, offset);
        ray.spread = greater(ray.spread, fabs(offset.x) + fabs(offset.y));
    }
    scan->soonest = lesser(scan->soonest, length);
    const Bounce *last = &bounces[hits];
    Vec2 to_target =
        vec2_scale(vec2_sub(exprvec_value(scan->shot->target), last->point), 1 / table->size);
    double ahead = vec2_dot(last->velocity, to_target);
    ray.point = vec2_scale(last->point, 1 / table->size);
    ray.heading = last->velocity;
    ray.miss = vec2_cross(last->velocity, to_target);
    ray.slope = -(offset.x + ahead * offset.y);
    ray.alongside =
        ahead > -leeway && ahead < flight_reach(table, scan->shot, &last[1]) / table->size + leeway;
    return ray;
}

/* Bisects between two rays whose misses differ in sign, and records the root if the target lies on
 * the last chord. */
static void add_root(TargetScan *scan, const TrialShot *a, const TrialShot *b)
{
    Bisection angle = bisection_of(a->angle, b->angle, FULL_BISECTION);
    while (angle.high - angle.low > NARROWEST_RANGE)
        bisection_step(&angle, (trace(scan, angle.middle).miss < 0) == (a->miss < 0));
    if (trace(scan, angle.middle).alongside)
        PUSH(*scan->found, angle.middle);
}

/* Whether a range of rays that hit the same walls needs no more subdivision. If so, records any
 * root in it. */
static bool is_resolved(TargetScan *scan, const TrialShot *a, const TrialShot *b)
{
    const double rounding = 1e-14;
    /* A range counts as monotone if the derivatives at its ends are within this fraction of its
     * mean slope. */
    const double agreement = 0.25;
    double width = b->angle - a->angle;
    if (isnan(a->miss) || isnan(b->miss))
        return isnan(a->miss) && isnan(b->miss);
    if (greater(fabs(a->miss), fabs(b->miss)) < rounding * greater(a->spread, b->spread)) {
        if (a->alongside)
            PUSH(*scan->found, a->angle + width / 2);
        if (a->alongside && width * FIRST_RANGES > 1 / a->spread)
            scan->flat_ranges++;
        return true;
    }
    bool crosses = (a->miss < 0) != (b->miss < 0);
    double mean_slope = (b->miss - a->miss) / width;
    double steepest = fabs(mean_slope) + fabs(a->slope) + fabs(b->slope);
    if (!crosses && lesser(fabs(a->miss), fabs(b->miss)) > steepest * width)
        return true;
    if (greater(fabs(a->slope - mean_slope), fabs(b->slope - mean_slope)) >
        agreement * fabs(mean_slope))
        return false;
    if (crosses)
        add_root(scan, a, b);
    return true;
}

/* Rays on the two sides of a smooth joint hit different walls, but stay close together. A solution
 * that hits the joint itself lies between them, however narrow their range is. */
static bool may_arrive_by_joint(const TrialShot *a, const TrialShot *b)
{
    enum { WIDTHS = 16 };
    double near = WIDTHS * NARROWEST_RANGE * greater(a->spread, b->spread);
    return a->alongside && fabs(a->miss) < near && fabs(b->miss) < near &&
           vec2_distance(a->point, b->point) < near && vec2_distance(a->heading, b->heading) < near;
}

static void sweep(TargetScan *scan, const TrialShot *a, const TrialShot *b)
{
    double width = b->angle - a->angle;
    double spread = greater(a->spread, b->spread);
    bool alike = a->itinerary == b->itinerary;
    if (alike && lesser(a->spread, b->spread) > MOST_SPREAD)
        scan->work = INFINITY;
    if (width < NARROWEST_RANGE && may_arrive_by_joint(a, b))
        PUSH(*scan->found, a->angle + width / 2);
    if (scan->work > SCAN_BUDGET || scan->flat_ranges >= MOST_FLAT_RANGES ||
        width < NARROWEST_RANGE ||
        (alike && spread * width < scan->widest_beam && is_resolved(scan, a, b)))
        return;
    TrialShot middle = trace(scan, a->angle + width / 2);
    sweep(scan, a, &middle);
    sweep(scan, &middle, b);
}

static double widest_beam(const Table *table)
{
    const double usual = 0.02;
    double smallest = table->size;
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++)
        smallest = lesser(smallest, box_size(table_loop(table, i)->box));
    EACH (const Opening, opening, table->openings)
        if (opening->kind != OPENING_CORNER)
            smallest = lesser(smallest,
                              opening->radius > 0 ? opening->radius : box_size(opening->rim.box));
    return lesser(usual, smallest / table->size / 4);
}

TargetResult target_scan(const Table *table, const Shot *shot, Angles *angles, double *soonest)
{
    /* In radians. This offset keeps the rays off axes of symmetry, where corners and solutions
     * often lie. */
    const double first_angle = -0.001;
    SCOPED(pointer_free) Bounce *bounces = allocate((size_t)shot->bounces + 2, sizeof(Bounce));
    TargetScan scan = {.table = table,
                       .shot = shot,
                       .bounces = bounces,
                       .widest_beam = widest_beam(table),
                       .soonest = *soonest,
                       .found = angles};
    TrialShot before = trace(&scan, first_angle);
    for (int i = 1; i <= FIRST_RANGES; i++) {
        TrialShot ray = trace(&scan, first_angle + 2 * PI * i / FIRST_RANGES);
        sweep(&scan, &before, &ray);
        before = ray;
    }
    *soonest = scan.soonest;
    if (scan.flat_ranges >= MOST_FLAT_RANGES)
        return TARGET_EVERY_WAY;
    return scan.work > SCAN_BUDGET || angles->count > MAX_BALLS ? TARGET_TOO_FINE : TARGET_SEARCHED;
}
