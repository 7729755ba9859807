/* The fast path for a magnetic field or gravity, on a table of a few segments and circular arcs
 * that are all mirrors. It makes the bounces that are well clear of corners and of grazing, and
 * leaves any other to the general loop. A test compares the two. */
#include "fields.h"

enum { MOST_WALLS = 8 };
/* In table sizes and radians: a hit nearer than this to the end of a wall, to the start of the
 * flight or to grazing is left to the general loop. */
static const double CLEARANCE = 1e-6;

bool fields_can_run(const Table *table)
{
    if (!table->flight->is_curved || table->lattice.pairs || table->is_plane ||
        table->openings.count || table->faces.count || table->walls.all.count > MOST_WALLS)
        return false;
    EACH (const Wall, wall, table->walls.all)
        if (wall->material->rule != &RULE_MIRROR || wall->reach > table->size ||
            !(wall->kind->straight || wall->conic.is_round))
            return false;
    return true;
}

/* H = weight |d|^2 + slope . d + constant, where d = q - anchor and |grad H| is 1 on the wall. */
typedef struct {
    double weight, constant;
    Vec2 anchor, slope;
    const Wall *wall;
} CircleOrLine;

typedef struct {
    const Table *table;
    CircleOrLine curves[MOST_WALLS]; /* the straight ones first */
    int count, straight_count;
    double margin;
    Vec2 down; /* these three under gravity */
    double strength, lowest;
} FieldRun;

static void add_curve(FieldRun *run, const Wall *wall)
{
    CircleOrLine *curve = &run->curves[run->count++];
    *curve = (CircleOrLine){.wall = wall};
    if (wall->kind->straight) {
        curve->slope = vec2_right(wall->ends[0].tangent);
        curve->anchor = wall->ends[0].point;
        return;
    }
    curve->anchor = wall->conic.center;
    curve->weight = wall->conic.side * wall->conic.sharpness / 2;
    curve->constant = -wall->conic.side / (2 * wall->conic.sharpness);
}

static FieldRun run_of(const Table *table)
{
    FieldRun run = {.table = table, .margin = CLEARANCE * table->size};
    for (int straight = 1; straight >= 0; straight--) {
        run.straight_count = run.count;
        EACH (const Wall, wall, table->walls.all)
            if (wall->kind->straight == straight)
                add_curve(&run, wall);
    }
    Box box = box_pad(table->box, run.margin);
    run.strength = vec2_length(table->field);
    run.down = vec2_scale(table->field, 1 / run.strength);
    run.lowest = greater(run.down.x * box.min.x, run.down.x * box.max.x) +
                 greater(run.down.y * box.min.y, run.down.y * box.max.y);
    return run;
}

static inline Vec2 gradient_at(const CircleOrLine *curve, Vec2 q)
{
    return vec2_along(curve->slope, vec2_sub(q, curve->anchor), 2 * curve->weight);
}

static inline double value_at(const CircleOrLine *curve, Vec2 q)
{
    Vec2 d = vec2_sub(q, curve->anchor);
    return vec2_dot(vec2_along(curve->slope, d, curve->weight), d) + curve->constant;
}

/* How far a point of its line or circle is within the ends of a wall. */
static inline double room_to_ends(const Wall *wall, Vec2 q)
{
    if (!wall->has_ends)
        return INFINITY;
    double after = vec2_dot(vec2_sub(q, wall->ends[0].point), wall->ends[0].tangent);
    double before = vec2_dot(vec2_sub(wall->ends[1].point, q), wall->ends[1].tangent);
    return wall->conic.major ? greater(after, before) : lesser(after, before);
}

/* The first hit so far. */
typedef struct {
    const CircleOrLine *curve;
    Vec2 point, velocity;
    double room, time;
} FieldHit;

/* The first hit in a magnetic field. In terms of w = 1 / u, where u is the parameter of a
 * Trajectory, the whole circle is one interval, and an earlier hit has a larger w. */
static inline FieldHit circle_to_wall(const FieldRun *run, Vec2 p, Vec2 v, const Wall *own)
{
    double half = run->table->field.x / 2;
    double c = half * half;
    Vec2 a = vec2_scale(vec2_left(v), half);
    FieldHit first = {0};
    double earliest = -INFINITY;
    for (const CircleOrLine *curve = run->curves; curve < run->curves + run->count; curve++) {
        Vec2 gradient = gradient_at(curve, p);
        double depth = curve->wall == own ? 0 : value_at(curve, p);
        double slope = vec2_dot(gradient, v);
        double bend = curve->weight + vec2_dot(gradient, a) + c * depth;
        double root = curve->wall == own ? -slope : sqrt(slope * slope - 4 * bend * depth);
        double w = (slope > 0 ? slope + root : 2 * bend) / (slope > 0 ? -2 * depth : root - slope);
        if (!(w > earliest))
            continue;
        Vec2 q = vec2_along(p, vec2_along(a, v, w), 1 / (w * w + c));
        double room = room_to_ends(curve->wall, q);
        if (room > -run->margin) {
            earliest = w;
            first = (FieldHit){.curve = curve, .point = q, .room = room};
        }
    }
    /* The velocity turns by W for each unit of the chord. */
    first.velocity = vec2_along(v, vec2_left(vec2_sub(first.point, p)), 2 * half);
    double turn = atan(fabs(half) / earliest);
    first.time = (earliest < 0 ? turn + PI : turn) / fabs(half);
    return first;
}

static inline bool keep_if_first(const FieldRun *run, const CircleOrLine *curve,
                                 const Trajectory *path, double t, FieldHit *first)
{
    if (!(t >= 0 && t < first->time))
        return false;
    Vec2 q = vec2_along(path->p, vec2_along(path->v, path->a, t), t);
    double room = room_to_ends(curve->wall, q);
    if (room > -run->margin)
        *first = (FieldHit){.curve = curve, .point = q, .room = room, .time = t};
    return room > -run->margin;
}

/* The first hit under gravity. Along the parabola, H is a quartic in time with the coefficients h.
 * On the ball's own wall t = 0 is a root, and h + 1 is the cubic that remains after dividing by t.
 */
static inline FieldHit parabola_to_wall(const FieldRun *run, Vec2 p, Vec2 v, const Wall *own)
{
    Trajectory path = {p, v, vec2_scale(run->table->field, 0.5), 0};
    FieldHit first = {.time = INFINITY};
    for (const CircleOrLine *curve = run->curves; curve < run->curves + run->count; curve++) {
        Vec2 gradient = gradient_at(curve, p);
        double h[] = {curve->wall == own ? 0 : value_at(curve, p),
                      vec2_dot(gradient, v),
                      vec2_dot(gradient, path.a) + curve->weight * vec2_dot(v, v),
                      2 * curve->weight * vec2_dot(v, path.a),
                      curve->weight * vec2_dot(path.a, path.a),
                      0};
        if (curve < run->curves + run->straight_count) {
            keep_if_first(run, curve, &path, rising_root(h[2], h[1], h[0]), &first);
            continue;
        }
        /* A ball that leaves the inside of a full circle returns at the cubic's first root. */
        if (curve->wall == own && curve->weight > 0 && !own->has_ends) {
            double t = cubic_first_root(h + 1);
            if (t >= first.time || keep_if_first(run, curve, &path, t, &first))
                continue;
        }
        if (!first.curve)
            first.time = rising_root(run->strength / 2, vec2_dot(run->down, v),
                                     vec2_dot(run->down, p) - run->lowest);
        /* An arc lies beyond its chord. Skip it if the Bezier control points of the parabola all
         * lie before that chord. */
        const WallEnd *ends = curve->wall->ends;
        if (curve->wall->has_ends && curve->wall != own) {
            Vec2 beyond =
                vec2_scale(vec2_right(vec2_sub(ends[1].point, ends[0].point)), curve->weight);
            double start = vec2_dot(beyond, vec2_sub(p, ends[0].point)) + run->margin;
            double slope = vec2_dot(beyond, v);
            double bend = vec2_dot(beyond, path.a);
            double middle = start + slope * first.time / 2;
            if (greater(greater(start, middle),
                        2 * middle - start + bend * first.time * first.time) < 0)
                continue;
        }
        double roots[3];
        int count = quartic_rising_roots(curve->wall == own ? h + 1 : h, first.time, roots);
        for (int i = 0; i < count; i++)
            if (keep_if_first(run, curve, &path, roots[i], &first))
                break;
    }
    first.velocity = vec2_along(v, run->table->field, first.time);
    return first;
}

/* The only state that the next flight depends on. */
typedef struct {
    Vec2 p, v;
    const Wall *own;
} Launch;

/* Sets only the hit's point, normal, time, contact and arriving velocity, and moves the launch
 * there. False if the hit needs the general loop. */
static inline bool find_hit(const FieldRun *run, Launch *launch, bool has_gravity, Bounce *hit)
{
    FieldHit first = has_gravity ? parabola_to_wall(run, launch->p, launch->v, launch->own)
                                 : circle_to_wall(run, launch->p, launch->v, launch->own);
    if (!first.curve)
        return false;
    double depth = value_at(first.curve, first.point);
    Vec2 normal = gradient_at(first.curve, first.point);
    Vec2 in =
        has_gravity ? first.velocity : vec2_scale(first.velocity, speed_correction(first.velocity));
    double across = vec2_dot(in, normal);
    double square = vec2_dot(in, in);
    if (!(first.room > run->margin && across > 0 &&
          across * across > CLEARANCE * CLEARANCE * square &&
          across * first.time > CLEARANCE * run->margin && fabs(depth) < CLEARANCE * run->margin))
        return false;
    launch->own = first.curve->wall;
    launch->p = hit->point = vec2_along(first.point, normal, -depth);
    launch->v = vec2_along(in, normal, -2 * across * (2 - vec2_dot(normal, normal)));
    hit->normal = normal;
    hit->velocity = in;
    hit->time = first.time;
    hit->contact = (Contact){{(int)(launch->own - run->table->walls.all.items), NO_WALL}};
    return true;
}

/* Fills in the rest of a bounce. The curvature of the path before and after the hit enters the
 * tangent map as in add_bend in piecewise_shared.c. */
static inline void complete(const FieldRun *run, const Bounce *from, bool has_gravity,
                            Bounce *bounce)
{
    const Table *table = run->table;
    const Conic *conic = &table_wall(table, bounce->contact.walls[0])->conic;
    Hit hit = {.t = bounce->time,
               .point = bounce->point,
               .normal = vec2_scale(bounce->normal, speed_correction(bounce->normal)),
               .contact = bounce->contact,
               .order = ORDER_SMOOTH};
    double speed = has_gravity ? vec2_length(bounce->velocity) : 1;
    double slowness = 1 / speed;
    Vec2 in = vec2_scale(bounce->velocity, slowness);
    Vec2 leaving = reflect(in, hit.normal);
    Parabola arc = {{from->velocity, in}, {from->speed, speed}, hit.t};
    double bends = has_gravity
                       ? vec2_cross(vec2_add(in, leaving), table->field) * slowness * slowness
                       : 2 * table->field.x;
    double curvature = conic->side * conic->sharpness - bends * vec2_cross(hit.normal, in) / 2;
    Jacobian flight = has_gravity ? gravity_jacobian(table, &arc)
                                  : magnetic_jacobian(table, from->velocity, in, hit.t);
    arrive(bounce, from, &hit, leaving,
           jacobian_then(flight, focus(curvature * table->size, vec2_dot(in, hit.normal))));
    bounce->length = has_gravity ? gravity_length(run->down, run->strength, &arc) : hit.t;
    bounce->speed = speed;
}

size_t fields_run(const Table *table, Bounce last, Bounce *out, size_t count)
{
    const FieldRun run = run_of(table);
    bool has_gravity = table->flight->changes_speed;
    if (!bounce_is_at_wall(table, &last) || last.contact.walls[1] != NO_WALL ||
        !(vec2_dot(last.velocity, last.normal) < -CLEARANCE))
        return 0;
    Launch launch = {last.point, vec2_scale(last.velocity, last.speed),
                     table_wall(table, last.contact.walls[0])};
    /* Each bounce is completed after the next is found, so that the processor can do the one while
     * it waits for the other's divisions and roots. */
    for (size_t i = 0;; i++) {
        bool found = i < count && find_hit(&run, &launch, has_gravity, &out[i]);
        if (i)
            complete(&run, i > 1 ? &out[i - 2] : &last, has_gravity, &out[i - 1]);
        if (!found)
            return i;
    }
}
