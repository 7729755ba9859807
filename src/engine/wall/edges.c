/* Finds where a trajectory comes near the outline, with a bounding volume hierarchy. The tree is
 * implicit: the middle edge of each subarray is the root of that subarray. */
#include "level_wall.h"

/* In table sizes: well beyond the error of the outline, and that of a trajectory in doubles. */
static const double PATH_MARGIN = 30 * OUTLINE_TOLERANCE;

static void add_edge(Walls *walls, Edge edge)
{
    edge.box = box_pad(cubic_hull(&edge.curve), edge.blur);
    PUSH(walls->edges, edge);
}

static void add_piece(Walls *walls, Piece piece)
{
    const Wall *wall = &walls->all.items[piece.wall];
    Edge edge = {.curve = piece.curve, .blur = PATH_MARGIN * walls->size, .wall = piece.wall};
    double length = vec2_distance(edge.curve.p[0], edge.curve.p[3]);
    edge.is_rough = wall->level && length < SHORT_EDGE * wall->level->size;
    edge.blur += edge.is_rough ? length : 0;
    if (!wall->is_open)
        add_edge(walls, edge);
}

static void add_doubts(Walls *walls, int id)
{
    EACH (const Box, doubt, walls->all.items[id].level->unresolved)
        add_edge(walls, (Edge){.curve = piece_straight(doubt->min, doubt->max, id).curve,
                               .blur = PATH_MARGIN * walls->size + box_size(*doubt),
                               .wall = id,
                               .is_rough = true});
}

static void build_tree(Edge *edges, size_t count)
{
    if (!count)
        return;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < count; i++)
        box = box_union(box, edges[i].box);
    sort_by_double(edges, count, sizeof *edges,
                   box_extent(box).x > box_extent(box).y ? offsetof(Edge, box.min.x)
                                                         : offsetof(Edge, box.min.y));
    edges[count / 2].subtree = box;
    build_tree(edges, count / 2);
    build_tree(edges + count / 2 + 1, (count - 1) / 2);
}

void walls_index_edges(Walls *walls, const Loop *const *loops, size_t count)
{
    /* With more walls than this, the tree finds the first hit sooner than trying each. */
    enum { FEW = 40 };
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < loops[i]->pieces.count; k++)
            add_piece(walls, loop_edge(loops[i], k));
    walls->paths = path_index_new(walls, FEW);
    EACH (const int, id, walls->searched)
        add_doubts(walls, *id);
    build_tree(walls->edges.items, walls->edges.count);
    walls->needs_edges = walls->all.count > FEW;
    EACH (const Wall, wall, walls->all)
        walls->needs_edges |= !wall->kind->curved_time;
}

/* Whether the trajectory clearly crosses the curve towards its left, all through the range. */
static bool heads_inwards(const Trajectory *path, const Cubic *curve, Interval range)
{
    const double least_sine = 0.01;
    for (int i = 0; i < 4; i++) {
        Vec2 v = trajectory_velocity(path, i % 2 ? range.low : range.high);
        Vec2 tangent = cubic_velocity(curve, i < 2 ? 1 : 0);
        double across = vec2_cross(tangent, v);
        if (!(across > least_sine * fabs(vec2_dot(tangent, v))))
            return false;
    }
    return true;
}

static void add_window(PathSearch *search, const Edge *edge, Interval window)
{
    const Wall *wall = &search->walls->all.items[edge->wall];
    if (window.low == 0 && stands_behind(wall, search->from))
        return;
    PUSH(search->windows, (PathWindow){.low = window.low, .high = window.high, .wall = edge->wall});
    Box swept = box_pad(trajectory_box(search->path, window), 2 * edge->blur);
    for (int i = 0; i < 2 && wall->has_ends; i++)
        if (wall->ends[i].order != ORDER_SMOOTH && box_contains(swept, wall->ends[i].point))
            LAST(search->windows).corner = wall->formulas.ends[i];
}

/* Clips the trajectory to a narrow box along the chord of a part of an edge. The part is halved
 * until it strays from its chord by less than half the edge's blur. */
static void try_part(PathSearch *search, const Edge *edge, const Cubic *part, Interval range)
{
    const Trajectory *path = search->path;
    Vec2 chord = vec2_sub(part->p[3], part->p[0]);
    double length = vec2_length(chord);
    Vec2 along = length > 0 ? vec2_scale(chord, 1 / length) : vec2(1, 0);
    Vec2 across = vec2_left(along);
    double bulge = greater(fabs(vec2_dot(across, vec2_sub(part->p[1], part->p[0]))),
                           fabs(vec2_dot(across, vec2_sub(part->p[2], part->p[0]))));
    double pad = bulge + edge->blur;
    Vec2 corner = vec2(vec2_dot(along, part->p[0]), vec2_dot(across, part->p[0]));
    Interval crossings[2];
    int count = trajectory_in_band(path, across, (Interval){corner.y - pad, corner.y + pad}, range,
                                   crossings);
    for (const Interval *crossing = crossings; crossing < crossings + count; crossing++) {
        Interval parts[2];
        int inside = trajectory_in_band(
            path, along, (Interval){corner.x - pad, corner.x + length + pad}, *crossing, parts);
        for (const Interval *window = parts; window < parts + inside; window++) {
            if (!search->from_either_side && !edge->is_rough && heads_inwards(path, part, *window))
                continue;
            if (bulge < edge->blur / 2)
                add_window(search, edge, *window);
            for (int half = 0; half < 2 && bulge >= edge->blur / 2; half++) {
                Cubic smaller = cubic_part(part, half * 0.5, (half + 1) * 0.5);
                try_part(search, edge, &smaller, *window);
            }
        }
    }
}

static void walk_tree(PathSearch *search, const Edge *edges, size_t count, Interval range,
                      Box swept)
{
    const Edge *root = count ? &edges[count / 2] : NULL;
    range.high = lesser(range.high, search->to);
    if (!root || range.low > range.high || !boxes_meet(swept, root->subtree))
        return;
    Interval parts[4];
    int inside = trajectory_in_box(search->path, root->subtree, range, parts);
    if (!inside)
        return;
    range = (Interval){parts[0].low, parts[inside - 1].high};
    swept = trajectory_box(search->path, range);
    if (boxes_meet(swept, root->box)) {
        if (search->solves_closed_forms && search->walls->all.items[root->wall].kind->curved_time)
            path_try_wall(search, root->wall);
        else
            try_part(search, root, &root->curve, range);
    }
    walk_tree(search, edges, count / 2, range, swept);
    walk_tree(search, root + 1, (count - 1) / 2, range, swept);
}

PathWindows edges_find_windows(PathSearch *search)
{
    Interval range = {0, search->to};
    walk_tree(search, search->walls->edges.items, search->walls->edges.count, range,
              trajectory_box(search->path, range));
    PathWindows windows = search->windows;
    if (windows.count < 2)
        return windows;
    SORT_BY(PathWindow, low, windows.items, windows.count);
    PathWindow *last = windows.items;
    EACH (const PathWindow, window, windows) {
        if (window->low > last->high)
            *++last = *window;
        last->high = greater(last->high, window->high);
        last->corner = last->corner.x ? last->corner : window->corner;
    }
    windows.count = (size_t)(last - windows.items) + 1;
    return windows;
}

double walls_first_near(const Walls *walls, const Trajectory *path, double to, int *wall)
{
    PathSearch search = {walls, path, NO_CONTACT, to, .from_either_side = true};
    SCOPED(array_free) PathWindows windows = edges_find_windows(&search);
    PathWindow first = windows.count ? windows.items[0] : (PathWindow){.low = INFINITY};
    *wall = first.wall;
    return first.low;
}

/* A tangent strays from the trajectory by |a| t^2 in the time t to either side. */
int window_steps(const Walls *walls, const Trajectory *path, PathWindow window)
{
    enum { MOST_STEPS = 100000 };
    const double most_straying = ROUNDING / 4;
    double time = (window.high - window.low) / (1 + path->c * window.low * window.low);
    double steps = ceil(time / 2 * sqrt(vec2_length(path->a) / (most_straying * walls->size)));
    return steps <= MOST_STEPS ? (int)greater(steps, 1) : 0;
}
