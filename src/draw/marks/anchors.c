/* Finds and labels the place of a mark that stands at one point or hit. */
#include "shared.h"

#include <inttypes.h>

/* Out of the wall if the point is on one, away from the table if it is outside, and else 0. */
static Vec2 outward_of(const Panel *panel, Vec2 point)
{
    const double on_wall = 1; /* in points */
    if (!panel_shows_table(panel))
        return vec2(0, 0);
    Vec2 normal = wall_normal_near(panel, point, on_wall);
    bool is_within =
        panel->table->is_plane || panel->plot->kind->space->unfolds ||
        (!panel->table->flight->stays_outside && box_contains(panel->table->box, point));
    if (vec2_length(normal) > 0 || is_within)
        return normal;
    return page_direction(vec2_unit(vec2_sub(point, box_center(panel->table->box))));
}

void hit_label(Panel *panel, Label label, Disc dot)
{
    const Vec2 up_right = {M_SQRT1_2, -M_SQRT1_2};
    Vec2 at = panel_point(panel, dot.center);
    Vec2 outward = outward_of(panel, dot.center);
    bool is_outer = vec2_length(outward) > 0;
    if (is_outer && vec2_length(label.side) == 0 && walls_enclose_floor(panel))
        label.ground = GROUND_OUTSIDE;
    label_place(panel, label,
                (Disc){at, dot.radius + (label.ground == GROUND_OUTSIDE ? rail_width(panel) : 0)},
                is_outer ? outward : up_right);
}

/* Returns false, after a warning, if the ball never makes the hit or the plot has no place for it.
 */
static bool check_hit(const Panel *panel, const Mark *mark)
{
    const Bounce *bounce = &mark_hit(panel, mark)->bounce;
    bool in_flight =
        bounce->stop == &STOP_TIME || bounce->stop == &STOP_TARGET || !bounce_has_row(bounce);
    int64_t reached = mark_hit(panel, mark)->reached - (in_flight ? 1 : 0);
    if (reached < mark->hit)
        return report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
                      "the ball stops %s bounce %" PRId64
                      ", so this mark is left out; choose an earlier hit",
                      !bounce_has_row(bounce) ? "hitting walls after"
                      : in_flight             ? "in mid-flight after"
                                              : "at",
                      reached);
    return hit_has_place(bounce) ||
           report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
                  "the ball %s, which has no place in %s, so this mark is left out; choose %s hit",
                  bounce->stop                              ? "stops here"
                  : bounce_is_at_wall(panel->table, bounce) ? "has no finite coordinates here"
                                                            : "starts off the wall",
                  panel->plot->kind->space->name, bounce->stop ? "an earlier" : "a later");
}

/* A distant point is more likely a mistake than a reason to shrink the table. */
Box anchor_extent(const Results *results, const Mark *mark)
{
    enum { FARTHEST = 2 }; /* in sizes of the table */
    Box near = box_pad(results->content, FARTHEST * results->table->size);
    return !mark->at_hit && (box_contains(near, mark->point) || !results->table->pieces.count)
               ? (Box){mark->point, mark->point}
               : BOX_EMPTY;
}

bool anchor_is_shown(const Panel *panel, const Mark *mark)
{
    if (mark->at_hit && !check_hit(panel, mark))
        return false;
    return frame_holds(panel, panel_point(panel, anchor_point(panel, mark))) ||
           (!is_cropped_on_purpose(panel, mark) &&
            report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
                   "this mark is outside the frame, and is left out; move it, or widen `view`"));
}

/* The width of the longest part of a text that cannot be broken. */
static double longest_word(Panel *panel, const Mark *mark)
{
    Span text = mark->text;
    double longest = 0;
    for (size_t start = 0, end = 0; end <= text.length; end++) {
        if (end < text.length && (text.start[end] != ' ' || text_is_math_at(text, end)))
            continue;
        const Text *word = quotes_typeset(panel, mark->constants, span_slice(text, start, end),
                                          panel->canvas->font, INFINITY);
        longest = greater(longest, word ? word->width : 0);
        start = end + 1;
    }
    return longest;
}

/* A long label beside the table would make the table smaller, so it is wrapped into a narrow
 * column. */
static const Text *in_column(Panel *panel, const Mark *mark, const Text *line)
{
    const double column = 5.5; /* in ems */
    const double most_lines = 4;
    Font font = panel->canvas->font;
    if (line->width < column * font.size || line->last_baseline > 0)
        return line;
    double width = greater(greater(column * font.size, line->width / most_lines),
                           longest_word(panel, mark) + 1);
    const Text *text = quotes_typeset(panel, mark->constants, mark->text, font, width);
    return text->last_baseline > 0 ? text : line;
}

void anchor_label(Panel *panel, const Mark *mark)
{
    const double sideways = 0.7; /* the cosine of 45 degrees */
    Label label = label_of_mark(panel, mark);
    if (!label.text)
        return;
    Vec2 outward = outward_of(panel, anchor_point(panel, mark));
    if (fabs(outward.x) > sideways && !mark->is_pinned && mark->font_size == 0 &&
        (vec2_length(mark->side) == 0 || mark->side.x * outward.x > 0))
        label.text = in_column(panel, mark, label.text);
    hit_label(
        panel, label,
        (Disc){anchor_point(panel, mark), mark->size > 0 ? mark->size / 2 : dot_radius(panel)});
}
