/* Reads a mark (an annotation), written `WHERE` or `WHERE: TEXT`. The kind of mark determines how
 * WHERE is parsed. */
#include "keys.h"

#include <ctype.h>
#include <string.h>

/* Whether the text ends like a complete value, so that a word after it cannot be an operand. */
static bool is_complete(Span text)
{
    static const char *const before_numbers[] = {"hit",     "bounce", "touch", "chord",
                                                 "tangent", "normal", "ball"};
    Span word = {0};
    for (Span rest = text, next; (next = formula_next_name(&rest)).length;)
        word = next;
    for (size_t i = 0; i < COUNT_OF(before_numbers); i++)
        if (span_is(word, before_numbers[i]) &&
            word.start + word.length == text.start + text.length)
            return false;
    return text.length && !strchr("+-*/^,(=", text.start[text.length - 1]);
}

/* Removes a word such as `above` from the end of Mark.place, and adds its direction to
 * Mark.side. */
static bool take_side(Mark *mark)
{
    static const struct {
        const char *word;
        Vec2 way;
    } sides[] = {{"above", {0, -1}}, {"below", {0, 1}}, {"left", {-1, 0}}, {"right", {1, 0}}};
    size_t at = mark->place.length;
    while (at > 0 && isalpha((unsigned char)mark->place.start[at - 1]))
        at--;
    Span before = span_trim(span_slice(mark->place, 0, at));
    for (size_t i = 0; i < COUNT_OF(sides) && before.length < at && is_complete(before); i++) {
        if (span_is(span_from(mark->place, at), sides[i].word) &&
            vec2_dot(mark->side, sides[i].way) == 0) {
            mark->side = vec2_add(mark->side, sides[i].way);
            mark->place = before;
            return true;
        }
    }
    return false;
}

static bool is_number(const Reading *reading, Span text)
{
    Value value;
    return try_value(reading, text, &value) && !value.y;
}

/* If the text starts with this word and a space, removes them and returns true. */
static bool take_word(Span *text, const char *word)
{
    size_t length = strlen(word);
    bool found = begins_with(*text, word) && span_blank(*text, length);
    if (found)
        *text = span_trim(span_from(*text, length));
    return found;
}

/* Removes `of ball B` from the end of the text, and returns B; empty if there is none. */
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

/* Reads the number of a hit, written `N` or `N of ball B`. */
static bool read_hit(const Reading *reading, Span text, Mark *mark)
{
    const Experiment *experiment = &reading->plot->experiment;
    int64_t ball = 1;
    Span number = text;
    Span which = take_ball(&number);
    if (which.length && !read_whole(reading, which, 1, (int64_t)reading->varied->ball_count, &ball))
        return false;
    if (!plot_shows_hits(reading->plot))
        return report_error(
            reading->messages, text,
            "the points of this plot are not the hits, so a hit has no place in it; write "
            "the coordinates of a point");
    if (experiment->table && !experiment->shot_count)
        report_error(reading->messages, text,
                     "there is no ball of your own to count hits of; give `p` and `v`");
    mark->at_hit = true;
    mark->ball = (size_t)ball - 1;
    if (!experiment->shot_count || !read_whole(reading, number, 0, MAX_BOUNCES, &mark->hit))
        return false;
    int64_t bounces = experiment->shots[mark->ball].bounces;
    if (mark->hit > bounces)
        return report_error(reading->messages, number,
                            "the ball has only %lld hits; choose one of those, or raise `bounces`",
                            (long long)bounces);
    return true;
}

static bool take_hit_word(Span *text)
{
    return take_word(text, "hit") || take_word(text, "bounce");
}

/* A plain `hit N` is stored by number, and is located with its wall when the figure is drawn.
 * Anything else is evaluated now, as a formula for a point. */
static bool read_anchor(const Reading *reading, Mark *mark)
{
    Span where = mark->place;
    bool at_hit = take_hit_word(&where);
    Span number = where;
    Span which = take_ball(&number);
    if (at_hit && is_number(reading, number) && (!which.length || is_number(reading, which)))
        return read_hit(reading, where, mark);
    return read_plot_point(reading, mark->place, &mark->point);
}

static bool read_place(const Reading *reading, Mark *mark)
{
    Span where = mark->place;
    take_hit_word(&where);
    if (mark->kind->arguments == ARGUMENTS_HIT)
        return read_hit(reading, where, mark);
    return mark->kind->arguments == ARGUMENTS_ANCHOR ? read_anchor(reading, mark)
                                                     : primitive_read(reading, mark);
}

bool read_mark(const Reading *reading, Span value, void *out)
{
    const Plot *plot = out;
    const Entry *entry = reading->entry;
    Mark mark = {.kind = key_row(entry->key)->mark};
    if (mark.kind->needs_table && !plot->kind->space->is_table) {
        bool inherited = !is_own(reading, entry);
        if (!inherited)
            report_error(reading->messages, entry->name, "%s, not in %s; remove this line",
                         mark.kind->needs_table, plot->kind->space->name);
        return inherited;
    }
    if (entry_is_none(entry))
        return true;
    value = unquoted(value);
    size_t colon = find_outside(value_without_comment(value, false), ':');
    bool has_text = colon < value.length && value.start[colon] == ':';
    if (!value_clean(reading->vocabulary, has_text ? span_slice(value, 0, colon) : value, false,
                     &mark.place, reading->messages))
        return false;
    if (has_text && !read_caption(reading, span_trim(span_from(value, colon + 1)), &mark.text))
        return false;
    if (take_side(&mark)) {
        take_side(&mark);
        mark.side = vec2_unit(mark.side);
    }
    if (reading->captions->marks.count >= MAX_MARKS)
        return report_error(reading->messages, entry->name,
                            "a figure may have %d marks; remove some", MAX_MARKS);
    if (mark.kind->needs_text && !mark.text.length)
        return report_error(reading->messages, entry->name,
                            "a label needs a place and a text; write `label = (0, 0): text` or "
                            "`label = hit 3: text`");
    if (!read_place(reading, &mark) ||
        (mark.kind->check && !mark.kind->check(plot, &mark, reading->messages)))
        return false;
    PUSH(reading->captions->marks, mark);
    return true;
}
