/* Reads, finds and labels the place of a mark that stands at one point or hit. */
#include "frame.h"

#include <inttypes.h>
#include <string.h>

/* Takes a leading word off the text. */
static bool take_word(Span *text, const char *word)
{
    size_t length = strlen(word);
    bool found = span_is(span_slice(*text, 0, length), word) && span_blank(*text, length);
    if (found)
        *text = span_trim(span_from(*text, length));
    return found;
}

/* Takes `of ball B` off the end of the text, and returns B; empty if there is none. */
static Span take_ball(Span *text)
{
    for (size_t at = 1; at < text->length; at++) {
        Span rest = span_from(*text, at);
        if (text->start[at - 1] == ' ' && take_word(&rest, "of") && take_word(&rest, "ball")) {
            *text = span_trim(span_slice(*text, 0, at));
            return rest;
        }
    }
    return (Span){0};
}

/* `N` or `N of ball B`. */
static bool read_hit(const MarkReader *reader, Span text, int64_t first, Mark *mark)
{
    const Experiment *experiment = &reader->plot->experiment;
    int64_t ball = 1;
    Span number = text;
    Span which = take_ball(&number);
    if (which.length &&
        !reader->whole(reader->context, which, 1, (int64_t)reader->ball_count, &ball))
        return false;
    if (experiment->table && !experiment->shot_count)
        report_error(reader->messages, text,
                     "there is no ball of your own to count hits of; give `p` and `v`");
    mark->at_hit = true;
    mark->ball = (size_t)ball - 1;
    if (!experiment->shot_count ||
        !reader->whole(reader->context, number, first, MAX_BOUNCES, &mark->hit))
        return false;
    int64_t bounces = experiment->shots[mark->ball].bounces;
    if (mark->hit > bounces)
        report_error(reader->messages, number,
                     "the ball has only %lld hits; choose one of those, or raise `bounces`",
                     (long long)bounces);
    return mark->hit <= bounces;
}

static bool take_hit_word(Span *text)
{
    return take_word(text, "hit") || take_word(text, "bounce");
}

/* A lone hit is found when the figure is drawn, with its wall. All else is a formula. */
bool anchor_read(const MarkReader *reader, Mark *mark)
{
    Span where = mark->place;
    bool at_hit = take_hit_word(&where);
    Span number = where;
    Span which = take_ball(&number);
    if (at_hit && reader->is_number(reader->context, number) &&
        (!which.length || reader->is_number(reader->context, which)))
        return read_hit(reader, where, 0, mark);
    return reader->point(reader->context, mark->place, &mark->point);
}

bool anchor_read_hit(const MarkReader *reader, Mark *mark, int64_t first)
{
    Span where = mark->place;
    take_hit_word(&where);
    return read_hit(reader, where, first, mark);
}

bool hit_has_place(const Panel *panel, const Bounce *bounce)
{
    const Space *space = panel->plot->kind->space;
    return !space->has_place || space->has_place(panel->table, bounce);
}

Vec2 hit_outward(const Panel *panel, const Bounce *bounce)
{
    const Vec2 up_right = {M_SQRT1_2, -M_SQRT1_2};
    bool has_normal = vec2_length(bounce->normal) > 0.5; /* its length is 1, or 0 off the wall */
    return has_normal && panel->plot->kind->space->is_table ? page_direction(bounce->normal)
                                                            : up_right;
}

static bool find_hit(const Panel *panel, const Mark *mark, Bounce *bounce)
{
    int64_t reached = tracks_find_hit(panel, mark->ball, mark->hit, bounce);
    reached -= bounce->stop == &STOP_TIME || bounce->stop == &STOP_TARGET;
    if (reached < mark->hit)
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "the ball stops at bounce %" PRId64
               ", so this mark is left out; choose an earlier hit",
               reached);
    return reached == mark->hit;
}

/* A point that is far away is more likely a slip than a reason to shrink the table. */
Box anchor_extent(const Panel *panel, const Mark *mark)
{
    enum { FARTHEST = 2 }; /* in sizes of the table */
    Box near = box_pad(panel->table->box, FARTHEST * panel->table->size);
    return !mark->at_hit && box_contains(near, mark->point) ? (Box){mark->point, mark->point}
                                                            : BOX_EMPTY;
}

bool anchor_bounds(const Panel *panel, const Mark *mark, MarkBounds *out)
{
    Bounce bounce = {.point = mark->point};
    if (mark->at_hit && !find_hit(panel, mark, &bounce))
        return false;
    if (mark->at_hit && !hit_has_place(panel, &bounce)) {
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "the ball %s, which has no place in %s, so this mark is left out; choose %s hit",
               bounce.stop ? "stops here" : "starts off the wall", panel->plot->kind->space->name,
               bounce.stop ? "an earlier" : "a later");
        return false;
    }
    Vec2 at = mark->at_hit ? hit_on_page(panel, &bounce) : panel_point(panel, mark->point);
    *out = (MarkBounds){.box = {at, at}, .bounce = bounce};
    return true;
}

void anchor_label(Panel *panel, const Mark *mark, const MarkBounds *bounds)
{
    const Canvas *canvas = panel->canvas;
    const Text *text = quotes_typeset(panel, panel->plot->constants, mark->text, canvas->font,
                                      label_most_width(panel));
    if (text)
        label_place(panel, text, (Disc){bounds->box.min, dot_radius(panel)},
                    vec2_length(mark->side) > 0 ? mark->side : hit_outward(panel, &bounds->bounce),
                    canvas->style.ink);
}
