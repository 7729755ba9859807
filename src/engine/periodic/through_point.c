/* Starts for the search for a closed orbit through a point. A ball leaves the point in each of many
 * directions, for half a period forwards and half backwards, and the two ends should meet. */
#include "stationary.h"

#include <stdlib.h>

typedef struct {
    const Table *table;
    Vec2 point;
    int count;
    Bounce *ahead, *behind; /* each with one hit more than the polygon takes */
} Fan;

typedef struct {
    double angle, gap;
} FanRay;

static bool runs(const Fan *fan, double angle, Bounce *hits, int count)
{
    Bounce start = {
        .point = fan->point, .velocity = vec2_polar(angle), .contact = NO_CONTACT, .speed = 1};
    return ball_run(fan->table, start, hits, (size_t)count) == (size_t)count &&
           !hits[count - 1].stop;
}

/* How far the two ends are from meeting; infinite if a ball stops. */
static double gap_at(const Fan *fan, double angle)
{
    int ahead = fan->count / 2;
    int behind = fan->count - ahead;
    if (!runs(fan, angle, fan->ahead, ahead + 1) || !runs(fan, angle + PI, fan->behind, behind + 1))
        return INFINITY;
    return vec2_distance(fan->ahead[ahead].point, fan->behind[behind - 1].point) +
           vec2_distance(fan->ahead[ahead - 1].point, fan->behind[behind].point);
}

/* A gap that closes does so as a V, however steep. */
static FanRay narrowed(const Fan *fan, FanRay ray, double width)
{
    enum { HALVINGS = 12 };
    for (int i = 0; i < HALVINGS; i++) {
        width /= 2;
        FanRay middle = ray;
        for (int way = -1; way <= 1; way += 2) {
            FanRay beside = {middle.angle + way * width, gap_at(fan, middle.angle + way * width)};
            ray = beside.gap < ray.gap ? beside : ray;
        }
    }
    return ray;
}

/* A ball cannot start on the wall in every direction. */
static Vec2 off_the_wall(const Table *table, Vec2 point)
{
    double clearance = ON_ORBIT / 4 * table->size;
    Vec2 tangent;
    BoundaryPoint foot = table_point_at(table, table_arc_length(table, NO_WALL, point, &tangent));
    return vec2_distance(foot.point, point) < clearance ? vec2_along(point, foot.normal, -clearance)
                                                        : point;
}

static void take_polygon(const Fan *fan, double angle, BoundaryPoint *vertices)
{
    gap_at(fan, angle);
    for (int i = 0; i < fan->count; i++)
        vertices[i] = inscribed_vertex(
            fan->table, i && i <= fan->count / 2 ? &fan->ahead[i - 1]
                                                 : &fan->behind[(fan->count - i) % fan->count]);
}

int polygons_through(const Table *table, Vec2 point, int count, BoundaryPoint *starts, int most)
{
    /* The work is in bounces on an ellipse. Of the dips, so many times the best are narrowed. */
    enum { WORK = 2000000, FEWEST_RAYS = 256, MOST_RAYS = 16384, NARROWED = 4 };
    int rays = (int)clamp(WORK / (count * table_cost(table)), FEWEST_RAYS, MOST_RAYS);
    rays -= rays % FEWEST_RAYS;
    Fan fan = {table, off_the_wall(table, point), count,
               allocate((size_t)count + 1, sizeof(Bounce)),
               allocate((size_t)count + 1, sizeof(Bounce))};
    double width = 2 * PI / rays;
    SCOPED(pointer_free) double *gaps = allocate((size_t)rays, sizeof(double));
    for (int i = 0; i < rays; i++)
        gaps[i] = gap_at(&fan, i * width);
    SCOPED(pointer_free) FanRay *dips = allocate((size_t)rays, sizeof(FanRay));
    int found = 0;
    for (int i = 0; i < rays; i++)
        if (gaps[i] < gaps[(i + 1) % rays] && gaps[i] <= gaps[(i + rays - 1) % rays])
            dips[found++] = (FanRay){i * width, gaps[i]};
    SORT_BY(FanRay, gap, dips, (size_t)found);
    found = found < NARROWED * most ? found : NARROWED * most;
    for (int i = 0; i < found; i++)
        dips[i] = narrowed(&fan, dips[i], width);
    SORT_BY(FanRay, gap, dips, (size_t)found);
    found = found < most ? found : most;
    for (int i = 0; i < found; i++)
        take_polygon(&fan, dips[i].angle, &starts[(size_t)i * (size_t)count]);
    free(fan.ahead);
    free(fan.behind);
    return found;
}
