/* The first hit of a trajectory in doubles. A segment or a conic gives it as the root of a
 * polynomial. Near any other wall, the trajectory is followed along its tangents, in steps so short
 * that they differ from it only by rounding, and the search for a straight ray does the rest. */
#include "kinds.h"

bool tangent_hit(const Walls *walls, const Trajectory *path, Contact from, double u, double aside,
                 Interval step, Hit *hit)
{
    /* Steps overlap, so that no wall slips between them. */
    const double overlap = 1.1;
    Vec2 rate = vec2_scale(trajectory_velocity(path, u), 1 / (1 + path->c * u * u)); /* by u */
    double speed = vec2_length(rate);
    Vec2 start = vec2_along(trajectory_point(path, u), rate, step.low - u);
    start = vec2_along(start, vec2_left(rate), aside / speed);
    if (!(speed > 0) ||
        !walls_hit(walls, start, vec2_scale(rate, 1 / speed), step.low == 0 ? from : NO_CONTACT,
                   overlap * speed * (step.high - step.low), hit))
        return false;
    hit->t = step.low + hit->t / speed;
    return true;
}

static bool hit_in_window(const PathSearch *search, PathWindow window, Hit *hit)
{
    int steps = window_steps(search->walls, search->path, window);
    double width = (window.high - window.low) / steps;
    for (int i = 0; i < steps; i++) {
        Interval step = {window.low + i * width, window.low + (i + 1) * width};
        if (tangent_hit(search->walls, search->path, search->from,
                        step.low == 0 ? 0 : step.low + width / 2, 0, step, hit))
            return true;
    }
    *hit = (Hit){.t = window.low,
                 .point = trajectory_point(search->path, window.low),
                 .contact = NO_CONTACT,
                 .order = ORDER_LOST};
    return steps == 0;
}

static CrossingKind ordinary_hit(PathSearch *search, Hit *hit)
{
    /* In widths of the range: the tangent starts so far before its middle that its own search is
     * sure. */
    enum { RUN_UP = 2 };
    Interval around;
    CrossingKind kind = path_ordinary_exit(search, &around);
    if (kind != CROSSING_SURE)
        return kind;
    double u = (around.low + around.high) / 2;
    double reach = RUN_UP * (around.high - around.low);
    bool is_sure = u > reach && u + reach < search->to &&
                   tangent_hit(search->walls, search->path, search->from, u, 0,
                               (Interval){u - reach, u + reach}, hit) &&
                   window_steps(search->walls, search->path,
                                (PathWindow){.low = u, .high = u + 2 * fabs(hit->t - u)}) == 1;
    return is_sure ? CROSSING_SURE : CROSSING_DOUBTFUL;
}

static bool hit_by_edges(PathSearch *search, Hit *hit)
{
    SCOPED(array_free) PathWindows windows = edges_find_windows(search);
    for (size_t i = 0; i < windows.count && windows.items[i].low <= search->to; i++)
        if (hit_in_window(search, windows.items[i], hit))
            return search->wall == NO_WALL || hit->t <= search->to;
    return false;
}

/* Straight walls come first: they are quick, and narrow the range for the others. */
static void try_each_wall(PathSearch *search)
{
    const Walls *walls = search->walls;
    EACH (const int, id, walls->closed_form)
        if (walls->all.items[*id].kind->straight)
            path_try_wall(search, *id);
    EACH (const int, id, walls->closed_form)
        if (!walls->all.items[*id].kind->straight)
            path_try_wall(search, *id);
}

bool walls_hit_curved(const Walls *walls, const Trajectory *path, Contact from, double to, Hit *hit)
{
    /* As a share of u: a corner is searched again, along the tangent, from this far before it. */
    const double run_up = 1e-8;
    PathSearch search = {walls, path, from, to, .solves_closed_forms = true, .wall = NO_WALL};
    CrossingKind kind = walls->paths ? ordinary_hit(&search, hit) : CROSSING_DOUBTFUL;
    if (!walls->needs_edges)
        try_each_wall(&search);
    else if (kind == CROSSING_SURE || (kind == CROSSING_DOUBTFUL && hit_by_edges(&search, hit)))
        return true;
    if (search.wall == NO_WALL)
        return false;
    double u = hit->t = search.u;
    hit->point = trajectory_point(path, u);
    hit->contact = (Contact){{search.wall, NO_WALL}};
    Hit resolved;
    if (!hit_complete(walls, hit) &&
        tangent_hit(walls, path, from, u, 0, (Interval){u * (1 - run_up), u * (1 + run_up)},
                    &resolved))
        *hit = resolved;
    return true;
}
