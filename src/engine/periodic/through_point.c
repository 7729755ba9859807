/* Initial polygons for the search for a periodic orbit through a point. A ball is launched from the
 * point in a fan of directions, for half a period forwards and half a period backwards. The local
 * minima of the gap between the two ends are the candidates. */
#include "stationary.h"

typedef struct {
    const Table *table;
    Vec2 point;
    int count;
    /* Each holds half of the polygon, and one hit more. */
    Bounce ahead[MAX_SEARCHED_PERIOD / 2 + 1], behind[MAX_SEARCHED_PERIOD / 2 + 1];
} Fan;

typedef struct {
    double angle, gap;
} FanRay;

static bool runs_without_stop(const Fan *fan, double angle, Bounce *hits, int count)
{
    Bounce start = {
        .point = fan->point, .velocity = vec2_polar(angle), .contact = NO_CONTACT, .speed = 1};
    return ball_run(fan->table, start, hits, (size_t)count) == (size_t)count &&
           !hits[count - 1].stop;
}

/* How far the two ends are from meeting; infinite if a ball stops. */
static double gap_at(Fan *fan, double angle)
{
    int ahead = fan->count / 2;
    int behind = fan->count - ahead;
    if (!runs_without_stop(fan, angle, fan->ahead, ahead + 1) ||
        !runs_without_stop(fan, angle + PI, fan->behind, behind + 1))
        return INFINITY;
    return vec2_distance(fan->ahead[ahead].point, fan->behind[behind - 1].point) +
           vec2_distance(fan->ahead[ahead - 1].point, fan->behind[behind].point);
}

/* Narrows a local minimum of the gap by a pattern search with halving steps. The gap is V-shaped at
 * a zero, and may be very steep, so no derivatives are used. */
static FanRay refine_minimum(Fan *fan, FanRay ray, double width)
{
    enum { HALVINGS = 12 };
    for (int i = 0; i < HALVINGS; i++) {
        width /= 2;
        FanRay middle = ray;
        for (int side = -1; side <= 1; side += 2) {
            FanRay beside = {middle.angle + side * width, gap_at(fan, middle.angle + side * width)};
            ray = beside.gap < ray.gap ? beside : ray;
        }
    }
    return ray;
}

/* Moves a point on the wall slightly inside, so that a ball can leave it in every direction. */
static Vec2 off_the_wall(const Table *table, Vec2 point)
{
    double clearance = ON_ORBIT / 4 * table->size;
    Vec2 tangent;
    BoundaryPoint foot = table_point_at(table, table_arc_length(table, NO_WALL, point, &tangent));
    return vec2_distance(foot.point, point) < clearance ? vec2_along(point, foot.normal, -clearance)
                                                        : point;
}

static void take_polygon(Fan *fan, double angle, BoundaryPoint *vertices)
{
    gap_at(fan, angle);
    vertices[0] = inscribed_vertex(fan->table, &fan->behind[0]);
    for (int i = 1; i < fan->count; i++)
        vertices[i] = inscribed_vertex(
            fan->table, i <= fan->count / 2 ? &fan->ahead[i - 1] : &fan->behind[fan->count - i]);
}

int polygons_through(const Table *table, Vec2 point, int count, BoundaryPoint *starts, int most)
{
    /* WORK is in bounces on an ellipse. The best REFINED_PER_START * most minima are refined. */
    enum { WORK = 2000000, FEWEST_RAYS = 256, MOST_RAYS = 16384, REFINED_PER_START = 4 };
    int rays = (int)clamp(WORK / (count * table_cost(table)), FEWEST_RAYS, MOST_RAYS);
    rays -= rays % FEWEST_RAYS;
    Fan fan = {.table = table, .point = off_the_wall(table, point), .count = count};
    double width = 2 * PI / rays;
    SCOPED(pointer_free) double *gaps = allocate((size_t)rays, sizeof(double));
    for (int i = 0; i < rays; i++)
        gaps[i] = gap_at(&fan, i * width);
    SCOPED(pointer_free) FanRay *minima = allocate((size_t)rays, sizeof(FanRay));
    int found = 0;
    for (int i = 0; i < rays; i++)
        if (gaps[i] < gaps[(i + 1) % rays] && gaps[i] <= gaps[(i + rays - 1) % rays])
            minima[found++] = (FanRay){i * width, gaps[i]};
    SORT_BY(FanRay, gap, minima, (size_t)found);
    found = found < REFINED_PER_START * most ? found : REFINED_PER_START * most;
    for (int i = 0; i < found; i++)
        minima[i] = refine_minimum(&fan, minima[i], width);
    SORT_BY(FanRay, gap, minima, (size_t)found);
    found = found < most ? found : most;
    for (int i = 0; i < found; i++)
        take_polygon(&fan, minima[i].angle, &starts[(size_t)i * (size_t)count]);
    return found;
}
