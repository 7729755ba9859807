/* Puts an arrowhead on each chord, at a point where few other lines cross it. */
#include "lines.h"

#include <stdlib.h>

/* In points: chords whose ends are this near are one. */
static const double SAME_CHORD = 0.5;
/* Past the middle, so that a chord run both ways shows both heads. */
static const double USUAL_SHARE = 0.62;

static bool lies_along(Segment line, Segment chord)
{
    Vec2 direction = vec2_unit(vec2_sub(chord.to, chord.from));
    return fabs(vec2_cross(direction, vec2_sub(line.from, chord.from))) < SAME_CHORD &&
           fabs(vec2_cross(direction, vec2_sub(line.to, chord.from))) < SAME_CHORD;
}

/* The penalty for an arrowhead at this point: about 1 for each line through its middle. */
static double overlap_cost(const Panel *panel, Segment chord, Vec2 at, double head)
{
    const double of_symbol = 3;
    const double reach = 1.1; /* these are shares of the head's length */
    const double half_box = 0.7;
    unsigned near = occupancy_survey(panel, box_pad((Box){at, at}, half_box * head)).some;
    double cost = (near & HAS_SYMBOL ? of_symbol : 0) + (near & (HAS_STROKE | HAS_WALL) ? 1 : 0);
    EACH (const Segment, line, panel->state->chords) {
        double nearness = 1 - segment_distance(*line, at) / (reach * head);
        cost += nearness > 0 && !lies_along(*line, chord) ? nearness : 0;
    }
    return cost;
}

/* Where the middle of the arrowhead goes, as a share of the flight. In a `repeat`, later chords
 * must not move it. */
static double head_middle(const Panel *panel, const Arc *arc, double head)
{
    enum { STEPS = 12 };
    const double step = 0.035;
    const double cost_per_step = 0.015;
    double length = arc_length(arc);
    double best = USUAL_SHARE;
    double least = INFINITY;
    for (int i = 0; i <= 2 * STEPS && panel->state->chords.count && !panel->steady &&
                    cost_per_step * i / 2 < least;
         i++) {
        int steps = i % 2 ? -(i + 1) / 2 : i / 2;
        double share = USUAL_SHARE + step * steps;
        if (lesser(share, 1 - share) * length < head)
            continue;
        Vec2 at = arc_point(arc, share);
        Segment chord = {at, vec2_add(at, arc_velocity(arc, share))};
        double cost = cost_per_step * abs(steps) + overlap_cost(panel, chord, at, head);
        best = cost < least ? share : best;
        least = lesser(cost, least);
    }
    return best;
}

/* Whether an earlier chord ends the same way, and so has a head for this one. */
static bool is_retraced(const Arcs *earlier, const Arc *arc)
{
    EACH (const Arc, other, *earlier)
        if (vec2_distance(other->to, arc->to) < SAME_CHORD &&
            vec2_distance(vec2_unit(arc_velocity(other, 1)), vec2_unit(arc_velocity(arc, 1))) *
                    arc_length(other) <
                SAME_CHORD)
            return true;
    return false;
}

double arrowhead_length(const Panel *panel, size_t ball)
{
    /* In points at the usual weight: its length on a line of up to this width. */
    const double usual_length = 5.5;
    const double usual_width = 1;
    const double per_width = 3.5; /* how it grows with a wider line */
    double weight = panel->canvas->weight;
    if (panel->plot->arrow_size > 0)
        return panel->plot->arrow_size;
    return usual_length * weight +
           per_width * greater(panel->paths[ball].width - usual_width * weight, 0);
}

Color arrowhead_color(const Panel *panel, size_t ball, int64_t hit)
{
    return color_faded(chord_color(panel, ball, hit),
                       panel->plot->opacity > 0 ? panel->plot->opacity : 1);
}

/* A flight that is in several parts has its head on the longest. */
static void draw_heads(Panel *panel, size_t ball)
{
    double head = arrowhead_length(panel, ball);
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(panel->ensemble->orbits[ball]);
    PathCursor cursor = cursor_begin(panel->plot->kind->space, panel->table, reader.last);
    SCOPED(array_free) Arcs parts = {0};
    SCOPED(array_free) Arcs done = {0};
    for (Bounce to; reader.done < panel->plot->arrows && orbit_read(&reader, &to, 1);
         parts.count = 0) {
        flight_add(panel, &cursor, &to, &parts);
        const Arc *arc = parts.items;
        EACH (const Arc, part, parts)
            arc = arc_length(part) > arc_length(arc) ? part : arc;
        if (!parts.count || arc_length(arc) < 2 * head ||
            (!panel->state->is_busy && is_retraced(&done, arc)))
            continue;
        PUSH(done, *arc);
        double share = head_middle(panel, arc, head);
        Vec2 direction = vec2_unit(arc_velocity(arc, share));
        draw_arrowhead(panel, vec2_along(arc_point(arc, share), direction, head / 2), direction,
                       head, arrowhead_color(panel, ball, reader.done));
    }
}

void arrows_draw(Panel *panel)
{
    for (size_t ball = 0; panel->plot->arrows && ball < panel->ensemble->count; ball++)
        draw_heads(panel, ball);
}
