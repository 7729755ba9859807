/* The first hit of a trajectory in doubles. A segment or a conic gives it as the root of a
 * polynomial. Near any other wall, the trajectory is followed along its tangents, in steps so short
 * that they differ from it only by rounding, and the search for a straight ray does the rest. */
#include "kinds.h"

typedef struct {
    const Walls *walls;
    const Trajectory *path;
    Contact from;
    int wall; /* the first so far, and its u */
    double u;
} First;

static inline void ask_wall(First *first, int id, double *to)
{
    const Wall *wall = &first->walls->all.items[id];
    Standing standing = contact_has(first->from, id)       ? STANDS_ON
                        : stands_behind(wall, first->from) ? STANDS_BEHIND
                                                           : STANDS_OFF;
    double u = wall->kind->curved_time(wall, first->path, standing, *to);
    double order = u;
    if (wall->is_thin && u < *to)
        order = thin_wall_time(wall, u, vec2_length(trajectory_velocity(first->path, u)));
    if (order < *to) {
        *to = order;
        first->wall = id;
        first->u = u;
    }
}

static bool ask_wall_of_edge(void *context, const Edge *edge, double *to)
{
    First *first = context;
    if (!first->walls->all.items[edge->wall].kind->curved_time)
        return false;
    ask_wall(first, edge->wall, to);
    return true;
}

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

static bool hit_in_window(const First *first, PathWindow window, Hit *hit)
{
    int steps = window_steps(first->walls, first->path, window);
    double width = (window.high - window.low) / steps;
    for (int i = 0; i < steps; i++) {
        Interval step = {window.low + i * width, window.low + (i + 1) * width};
        if (tangent_hit(first->walls, first->path, first->from,
                        step.low == 0 ? 0 : step.low + width / 2, 0, step, hit))
            return true;
    }
    *hit = (Hit){.t = window.low,
                 .point = trajectory_point(first->path, window.low),
                 .contact = NO_CONTACT,
                 .order = ORDER_LOST};
    return steps == 0;
}

static bool hit_by_edges(First *first, double *to, Hit *hit)
{
    EdgeSearch search = {first->walls, first->path, first->from, *to, ask_wall_of_edge, first};
    SCOPED(array_free) Windows windows = edges_find_windows(&search);
    bool found = false;
    *to = search.to;
    for (size_t i = 0; i < windows.count && !found && windows.items[i].low <= *to; i++)
        found = hit_in_window(first, windows.items[i], hit);
    return found && (first->wall == NO_WALL || hit->t <= *to);
}

/* Straight walls come first: they are quick, and narrow the range for the others. */
static void ask_each_wall(First *first, double *to)
{
    const Walls *walls = first->walls;
    EACH (const int, id, walls->closed_form)
        if (walls->all.items[*id].kind->straight)
            ask_wall(first, *id, to);
    EACH (const int, id, walls->closed_form)
        if (!walls->all.items[*id].kind->straight)
            ask_wall(first, *id, to);
}

bool walls_hit_curved(const Walls *walls, const Trajectory *path, Contact from, double to, Hit *hit)
{
    /* As a share of u: a corner is looked at again from this far before it. */
    const double run_up = 1e-8;
    First first = {walls, path, from, NO_WALL, 0};
    if (!walls->needs_edges)
        ask_each_wall(&first, &to);
    else if (hit_by_edges(&first, &to, hit))
        return true;
    if (first.wall == NO_WALL)
        return false;
    double u = hit->t = first.u;
    hit->point = trajectory_point(path, u);
    hit->contact = (Contact){{first.wall, NO_WALL}};
    Hit settled;
    if (!hit_complete(walls, hit) &&
        tangent_hit(walls, path, from, u, 0, (Interval){u * (1 - run_up), u * (1 + run_up)},
                    &settled))
        *hit = settled;
    return true;
}
