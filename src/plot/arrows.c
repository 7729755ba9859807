/* Puts a head on each chord, where no other line crosses it. */
#include "frame.h"

#include <stdlib.h>

/* In points: chords whose ends are this near are one. */
static const double SAME_SPOT = 0.5;
/* Past the middle, so that a chord run both ways shows both heads. */
static const double USUAL_SHARE = 0.62;

static double distance_to(Segment line, Vec2 p)
{
    Vec2 along = vec2_sub(line.to, line.from);
    double share = clamp(vec2_dot(vec2_sub(p, line.from), along) / vec2_dot(along, along), 0, 1);
    return vec2_distance(p, vec2_along(line.from, along, share));
}

static bool lies_along(Segment line, Segment chord)
{
    Vec2 way = vec2_unit(vec2_sub(chord.to, chord.from));
    return fabs(vec2_cross(way, vec2_sub(line.from, chord.from))) < SAME_SPOT &&
           fabs(vec2_cross(way, vec2_sub(line.to, chord.from))) < SAME_SPOT;
}

/* How much is in the way of a head: about 1 for each line through its middle. */
static double crowding(const Panel *panel, Segment chord, Vec2 at, double head)
{
    const double of_symbol = 3;
    const double reach = 1.1; /* these are shares of the head's length */
    const double half_box = 0.7;
    unsigned near = clutter_survey(panel, box_pad((Box){at, at}, half_box * head)).some;
    double cost =
        (near & CLUTTER_SYMBOL ? of_symbol : 0) + !!(near & (CLUTTER_STROKE | CLUTTER_WALL));
    EACH (const Segment, line, panel->chords) {
        double nearness = 1 - distance_to(*line, at) / (reach * head);
        cost += nearness > 0 && !lies_along(*line, chord) ? nearness : 0;
    }
    return cost;
}

static Vec2 head_middle(const Panel *panel, Segment chord, double head)
{
    enum { STEPS = 12 };
    const double step = 0.035;
    const double cost_per_step = 0.015;
    double length = vec2_distance(chord.from, chord.to);
    Vec2 best = vec2_mix(chord.from, chord.to, USUAL_SHARE);
    double least = INFINITY;
    for (int i = 0; i <= 2 * STEPS && panel->chords.count && cost_per_step * i / 2 < least; i++) {
        int steps = i % 2 ? -(i + 1) / 2 : i / 2;
        double share = USUAL_SHARE + step * steps;
        if (lesser(share, 1 - share) * length < head)
            continue;
        Vec2 at = vec2_mix(chord.from, chord.to, share);
        double cost = cost_per_step * abs(steps) + crowding(panel, chord, at, head);
        best = cost < least ? at : best;
        least = lesser(cost, least);
    }
    return best;
}

/* Whether an earlier chord ends the same way, and so has a head for this one. */
static bool is_retraced(const Segments *earlier, Segment chord)
{
    EACH (const Segment, other, *earlier)
        if (vec2_distance(other->to, chord.to) < SAME_SPOT && lies_along(*other, chord))
            return true;
    return false;
}

static void draw_heads(Panel *panel, size_t ball)
{
    const double usual_length = 5.5; /* in points */
    Bounces bounces = first_bounces(panel->ensemble->balls[ball].orbit, panel->plot->arrows);
    double head = usual_length * panel->canvas->weight;
    Segments done = {0};
    for (size_t i = 1; i < bounces.count; i++) {
        Segment chord = {panel_point(panel, bounces.items[i - 1].point),
                         panel_point(panel, bounces.items[i].point)};
        if (!box_clip_segment(panel->frame, &chord.from, &chord.to) ||
            vec2_distance(chord.from, chord.to) < 2 * head ||
            (!panel->is_busy && is_retraced(&done, chord)))
            continue;
        PUSH(done, chord);
        Vec2 way = vec2_unit(vec2_sub(chord.to, chord.from));
        draw_arrowhead(panel, vec2_along(head_middle(panel, chord, head), way, head / 2), way, head,
                       chord_color(panel, ball, (int64_t)i));
    }
    free(done.items);
    free(bounces.items);
}

void arrows_draw(Panel *panel)
{
    for (size_t ball = 0; panel->plot->arrows && ball < panel->ensemble->count; ball++)
        draw_heads(panel, ball);
}
