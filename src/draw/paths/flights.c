/* A flight as it is drawn: a line, an arc or a parabola, cut at glued sides and at the frame. */
#include "lines.h"

/* Rounding may put the end of a part a hair outside the frame. */
static Vec2 in_frame(const Panel *panel, Vec2 p)
{
    return box_nearest(panel->frame, panel_point(panel, p));
}

Segment arc_piece_in_frame(const Panel *panel, const Arc *arc, int index, int count)
{
    Segment piece = arc_piece(arc, index, count);
    return (Segment){box_nearest(panel->frame, piece.from), box_nearest(panel->frame, piece.to)};
}

static Arc arc_of(const Panel *panel, const Trajectory *path, Interval part)
{
    Arc arc = {.from = in_frame(panel, trajectory_point(path, part.low)),
               .to = in_frame(panel, trajectory_point(path, part.high))};
    if (path->a.x == 0 && path->a.y == 0)
        return arc;
    double time = trajectory_time(path, part.high) - trajectory_time(path, part.low);
    arc.is_curved = true;
    arc.way =
        vec2_scale(page_direction(trajectory_velocity(path, part.low)), time * panel_scale(panel));
    /* The page is a mirror image of the table. */
    arc.turn = copysign(2 * sqrt(path->c) * time, -vec2_cross(path->v, path->a));
    return arc;
}

/* With `goes_on`, the arc continues the last one on the same line or circle, and is merged into
 * it. */
static void add_arc(Arcs *arcs, Arc arc, bool goes_on)
{
    Arc *last = arcs->count ? &LAST(*arcs) : NULL;
    if (!goes_on || !last || vec2_distance(last->to, arc.from) > EDGE_SLACK) {
        PUSH(*arcs, arc);
        return;
    }
    if (last->turn != 0)
        last->way = vec2_scale(last->way, 1 + arc.turn / last->turn);
    last->turn += arc.turn;
    last->to = arc.to;
}

static bool add_legs(const Panel *panel, const PathCursor *cursor, double duration, Arcs *arcs)
{
    Legs legs = {.table = cursor->table,
                 .at = cursor->from,
                 .duration = duration,
                 .folds = cursor_folds(cursor)};
    bool is_straight = !cursor->table->flight->is_curved;
    bool seen = false;
    for (Leg leg; legs_next(&legs, &leg);) {
        Trajectory path = placed_path(&cursor->copy, &leg.path);
        Interval parts[4];
        int count = trajectory_in_box(&path, panel->view, (Interval){0, leg.to}, parts);
        for (int i = 0; i < count; i++) {
            Arc arc = arc_of(panel, &path, parts[i]);
            /* Skip a part too short to see, such as one through the corner of a cell. */
            if (legs.folds && leg.end - leg.begin < duration && arc_length(&arc) < EDGE_SLACK)
                continue;
            add_arc(arcs, arc, seen ? path.c > 0 : is_straight && cursor->runs_on);
            seen = true;
        }
    }
    return seen;
}

bool flight_add(const Panel *panel, PathCursor *cursor, const Bounce *to, Arcs *arcs)
{
    Vec2 from = placed_point(&cursor->copy, cursor->from.point);
    bool seen = false;
    if (cursor->table->flight->stays_outside) {
        Arc step = {.from = panel_point(panel, from), .to = panel_point(panel, to->point)};
        seen = bounce_has_row(to) && box_clip_segment(panel->frame, &step.from, &step.to);
        if (seen)
            PUSH(*arcs, step);
    } else {
        double reach = vec2_distance(from, box_center(panel->view)) + box_size(panel->view);
        double duration = flight_time_drawn(cursor, to, reach);
        seen = duration > 0 && add_legs(panel, cursor, duration, arcs);
    }
    cursor_advance(cursor, to);
    return seen;
}

bool flight_first_piece(const Panel *panel, size_t ball, Arc *piece)
{
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(panel->ensemble->orbits[ball]);
    PathCursor cursor = cursor_begin(panel->plot->kind->space, panel->table, reader.last);
    Bounce first;
    if (!orbit_read(&reader, &first, 1))
        ball_run(panel->table, cursor.from, &first, 1);
    SCOPED(array_free) Arcs arcs = {0};
    bool seen = flight_add(panel, &cursor, &first, &arcs);
    *piece = seen ? arcs.items[0] : (Arc){.turn = 0};
    return seen;
}
