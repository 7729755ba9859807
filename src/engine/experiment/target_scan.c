/* Sweeps all directions for those whose last chord goes through the target. The miss is a smooth
 * function of the direction wherever the ball meets the same walls, and the tangent map gives its
 * slope. Each range is halved until the miss is plainly monotone on it, or plainly not 0. */
#include "target.h"

enum { FIRST_RANGES = 1024, MOST_FLAT_RANGES = 8 };
/* In radians: a narrower range is not halved. */
static const double NARROWEST_RANGE = 1e-13;
/* A beam that widens by more than this has parts that no such range resolves. */
static const double MOST_SPREAD = 1e11;
/* In bounces on an ellipse: a few seconds. */
static const double SCAN_BUDGET = 4e7;

/* Lengths are in table sizes. */
typedef struct {
    double angle;
    uint64_t itinerary; /* a hash of the walls that it meets */
    double spread;      /* the most that the path moves or turns, for each radian of the angle */
    double miss, slope; /* how far the target is to the left of the last chord; NaN with no chord */
    bool alongside;     /* the target is about level with that chord */
    Vec2 point, heading; /* where that chord begins, and its direction */
} TrialShot;

typedef struct {
    const Table *table;
    const Shot *shot;
    Bounce *bounces;
    double widest_beam; /* that no obstacle can hide in */
    double work;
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
    const double leeway = 1e-3; /* beyond either end of the chord; MPFR decides */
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
    for (size_t i = 1; i <= count && i <= hits; i++) {
        uint64_t step[] = {ray.itinerary, (uint64_t)bounces[i].contact.walls[0]};
        ray.itinerary = hash_bytes(step, sizeof step);
        if (bounces[i].stop)
            return ray;
        offset = jacobian_apply(&bounces[i].jacobian, offset);
        ray.spread = greater(ray.spread, fabs(offset.x) + fabs(offset.y));
    }
    const Bounce *last = &bounces[hits];
    Vec2 to_target =
        vec2_scale(vec2_sub(exprvec_value(scan->shot->target), last->point), 1 / table->size);
    double ahead = vec2_dot(last->velocity, to_target);
    ray.point = vec2_scale(last->point, 1 / table->size);
    ray.heading = last->velocity;
    ray.miss = vec2_cross(last->velocity, to_target);
    ray.slope = -(offset.x + ahead * offset.y);
    ray.alongside = ahead > -leeway && ahead < flight_length(&last[1]) / table->size + leeway;
    return ray;
}

/* Adds the direction between two whose misses differ in sign. */
static void add_root(TargetScan *scan, const TrialShot *a, const TrialShot *b)
{
    Bisection angle = bisection_of(a->angle, b->angle, FULL_BISECTION);
    while (angle.high - angle.low > NARROWEST_RANGE)
        bisection_step(&angle, (trace(scan, angle.middle).miss < 0) == (a->miss < 0));
    if (trace(scan, angle.middle).alongside)
        PUSH(*scan->found, angle.middle);
}

/* Whether a range of rays that meet the same walls needs no more halving. */
static bool is_resolved(TargetScan *scan, const TrialShot *a, const TrialShot *b)
{
    const double rounding = 1e-14;
    /* The slopes at the ends of a monotone range are within this share of its mean slope. */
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

/* Rays to the two sides of a smooth joint meet different walls, yet stay together. A shot by the
 * joint itself lies between them, however narrow their range is. */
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

TargetResult target_scan(const Table *table, const Shot *shot, Angles *angles)
{
    /* In radians. No ray then lies on an axis of symmetry, where corners and solutions do. */
    const double first_angle = -0.001;
    SCOPED(pointer_free) Bounce *bounces = allocate((size_t)shot->bounces + 2, sizeof(Bounce));
    TargetScan scan = {.table = table,
                       .shot = shot,
                       .bounces = bounces,
                       .widest_beam = widest_beam(table),
                       .found = angles};
    TrialShot before = trace(&scan, first_angle);
    for (int i = 1; i <= FIRST_RANGES; i++) {
        TrialShot ray = trace(&scan, first_angle + 2 * PI * i / FIRST_RANGES);
        sweep(&scan, &before, &ray);
        before = ray;
    }
    if (scan.flat_ranges >= MOST_FLAT_RANGES)
        return TARGET_EVERY_WAY;
    return scan.work > SCAN_BUDGET || angles->count > MAX_BALLS ? TARGET_TOO_FINE : TARGET_SEARCHED;
}
