/* Reads a mark (an annotation), written `WHERE` or `WHERE: TEXT`. The kind of mark determines how
 * WHERE is parsed. */
#include "arguments.h"

#include <ctype.h>
#include <string.h>

/* Whether a text ends as a value does, so that no name could follow it. */
static bool is_complete(const Reading *reading, Span text)
{
    Span word = {0};
    for (Span rest = text, next; (next = formula_next_name(&rest)).length;)
        word = next;
    OrbitPart part;
    bool takes_number =
        orbit_part_find(word, &part) || span_is(word, "bounce") || span_is(word, "ball");
    if (takes_number && word.start + word.length == text.start + text.length &&
        !names_find(reading, word))
        return false;
    return text.length && !strchr("+-*/^,(=", text.start[text.length - 1]);
}

/* Removes a word such as `above` from the end of Mark.place, and adds its direction to
 * Mark.side. */
static bool take_side(const Reading *reading, Mark *mark)
{
    static const struct {
        const char *word;
        Vec2 way;
    } sides[] = {{"above", {0, -1}}, {"below", {0, 1}}, {"left", {-1, 0}}, {"right", {1, 0}}};
    size_t at = mark->place.length;
    while (at > 0 && isalpha((unsigned char)mark->place.start[at - 1]))
        at--;
    Span before = span_trim(span_slice(mark->place, 0, at));
    /* It may follow a comma, as the options do, unless it is a constant: `1, left` is a point. */
    if (before.length && before.start[before.length - 1] == ',' &&
        !names_find(reading, span_from(mark->place, at)))
        before = span_trim(span_slice(before, 0, before.length - 1));
    for (size_t i = 0; i < COUNT_OF(sides) && before.length < at && is_complete(reading, before);
         i++) {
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

/* Leaves *ball alone if the text is empty. */
static bool read_ball(const Reading *reading, Span text, int64_t *ball)
{
    size_t count = reading->varied->ball_count;
    return !text.length ||
           (read_whole(reading, text, 1, MAX_BOUNCES, ball) &&
            ((size_t)*ball <= count ||
             report_error(reading->messages, text, "there is no ball %lld; choose from 1 to %zu",
                          (long long)*ball, count)));
}

/* Reads the number of a hit, written `N` or `N of ball B`. */
static bool read_hit(const Reading *reading, Span text, Mark *mark)
{
    const Experiment *experiment = &reading->plot->experiment;
    int64_t ball = 1;
    Span number = text;
    Span which = take_ball(&number);
    if (!read_ball(reading, which, &ball))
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

/* A label on a line stands beside it. */
static bool read_labelled(const Reading *reading, Mark *mark)
{
    Reading of_subject = *reading;
    of_subject.subject = begins_with_part(reading, mark->place, ORBIT_CHORD) ? mark : NULL;
    Value value;
    mark->is_text_only = true;
    if (begins_with_part(reading, mark->place, ORBIT_SIDE) ||
        begins_with_part(reading, mark->place, ORBIT_COPY))
        return table_part_read(reading, mark->place, mark);
    mark->is_text_only = try_value(&of_subject, mark->place, &value) && value.along.x;
    if (!mark->is_text_only)
        return read_plot_point(reading, mark->place, &mark->point);
    Operand line = operand_of(reading, value);
    Operand *operands = new_operands(reading, mark, line.is_piece ? 2 : 1);
    mark->kind = primitive_taking(line.is_piece ? ARGUMENTS_POINTS : ARGUMENTS_LINE);
    operands[0] = line.is_piece ? (Operand){.point = line.point} : line;
    if (line.is_piece)
        operands[1].point = vec2_add(line.point, line.along);
    return expect_constant(reading, mark->place, value);
}

/* A lone hit is found when the figure is drawn. All else is a formula. */
static bool read_anchor(const Reading *reading, Mark *mark)
{
    Span where = mark->place;
    bool at_hit = take_hit_word(&where);
    Span number = where;
    Span which = take_ball(&number);
    if (at_hit && is_number(reading, number) && (!which.length || is_number(reading, which)))
        return read_hit(reading, where, mark);
    return mark->kind->needs_text ? read_labelled(reading, mark)
                                  : read_plot_point(reading, mark->place, &mark->point);
}

static bool read_place(const Reading *reading, Options *options, Mark *mark)
{
    Span where = mark->place;
    take_hit_word(&where);
    if (mark->kind->arguments == ARGUMENTS_HIT)
        return read_hit(reading, where, mark);
    Span name = mark->place;
    Span which = take_ball(&name);
    if (mark->kind->arguments == ARGUMENTS_PRIMITIVE && span_is(name, "strip") &&
        !names_find(reading, name)) {
        int64_t ball = 1;
        if (!read_ball(reading, which, &ball))
            return false;
        Reading of_ball = reading_in(reading, reading->phase, (size_t)ball - 1);
        mark->kind = primitive_taking(ARGUMENTS_STRIP);
        return strip_read(&of_ball, mark);
    }
    return mark->kind->arguments == ARGUMENTS_ANCHOR ? read_anchor(reading, mark)
                                                     : primitive_read(reading, options, mark);
}

/* A line of a mark, without its `for` clauses. */
typedef struct {
    const MarkKind *kind;
    Span head; /* before the colon */
    Span text; /* after it; .start is NULL if there is no colon */
} MarkLine;

/* Reads all that stands before the colon. */
static bool read_head(const Reading *reading, const MarkLine *line, Mark *mark)
{
    SCOPED(array_free) Options options = {0};
    while (take_side(reading, mark))
        continue;
    take_options(reading, &mark->place, false, &options);
    while (take_side(reading, mark))
        continue;
    mark->side = vec2_length(mark->side) > 0 ? vec2_unit(mark->side) : mark->side;
    bool is_placed = read_place(reading, &options, mark);
    bool is_primitive = line->kind->arguments == ARGUMENTS_PRIMITIVE;
    if (is_primitive && !is_placed)
        return false;
    if (!options_read(reading, is_primitive ? mark->kind : line->kind, &options, mark) ||
        !is_placed)
        return false;
    if (line->kind->needs_text) {
        mark->font_size = mark->size;
        mark->size = 0;
    }
    return !mark->kind->check || mark->kind->check(reading->plot, mark, reading->messages);
}

static bool is_first_of_line(const Reading *reading)
{
    const LoopVariable *loop = reading->loop;
    while (loop && loop->index == 0)
        loop = loop->outer;
    return !loop;
}

/* Adds the mark to the section, if that has room. */
static bool add_mark(const Reading *reading, Mark mark)
{
    Captions *captions = reading->captions;
    /* The marks of one line share an entry in the legend, unless its text quotes a value. */
    if (!is_first_of_line(reading) &&
        !quote_next(&(Span){mark.legend.source, mark.legend.start, mark.legend.length})
             .whole.length)
        mark.legend.length = 0;
    bool has_letter = mark.kind->arguments == ARGUMENTS_HIT && !mark.text.start;
    captions->text_count += mark.text.length || has_letter ? 1 : 0;
    captions->legend_count += mark.legend.length ? 1 : 0;
    if (captions->marks.count >= MAX_MARKS || captions->text_count > MAX_TEXT_MARKS)
        return report_error(reading->messages, reading->entry->name,
                            "a figure may have %d marks, of which %d may have text; use fewer",
                            MAX_MARKS, MAX_TEXT_MARKS);
    if (captions->legend_count > MAX_LEGEND_ENTRIES && mark.legend.length)
        return report_error(reading->messages, mark.legend, "a legend may have %d marks; use fewer",
                            MAX_LEGEND_ENTRIES);
    PUSH(captions->marks, mark);
    return true;
}

static bool read_one_mark(const Reading *reading, const MarkLine *line, Mark *mark)
{
    Constants *quoted = &reading->captions->constants;
    size_t first = quoted->count;
    *mark = (Mark){.kind = line->kind, .place = line->head, .is_looped = reading->loop != NULL};
    bool valid = (!line->text.length || read_caption(reading, line->text, &mark->text));
    if (valid && mark->kind->needs_text && !mark->text.length)
        valid = report_error(reading->messages, reading->entry->name,
                             "a label needs a place and a text; write `label = (0, 0): text` or "
                             "`label = hit 3: text`");
    valid = valid && read_head(reading, line, mark);
    mark->constants.count = quoted->count - first;
    mark->constants.items =
        quoted->count > first
            ? arena_copy(reading->arena, quoted->items + first, quoted->count - first, sizeof(Fact))
            : NULL;
    quoted->count = first;
    return valid && add_mark(reading, *mark);
}

/* Most marks keep only doubles. Their formulas go into a pool of their own, which is freed at once,
 * so that a long `for` takes little memory. */
static bool read_in_own_pool(const Reading *reading, void *context)
{
    enum { BYTES_PER_POOL = 8000, BYTES_PER_EXPRESSION = 400 };
    Store *store = reading->store;
    Reading own = *reading;
    own.pool = expr_pool_new();
    double bytes = store->bytes_used;
    Mark mark;
    bool valid = read_one_mark(&own, context, &mark);
    if (mark.formulas || mark.shape) {
        PUSH(store->pools, own.pool);
        store->bytes_used +=
            BYTES_PER_POOL + BYTES_PER_EXPRESSION * (double)expr_pool_count(own.pool);
    } else {
        expr_pool_free(own.pool);
        store->bytes_used = bytes + sizeof mark;
    }
    return valid;
}

/* Options and `for` belong before the colon. After it they are printed. */
static void warn_of_late_options(const Reading *reading, Span text)
{
    SCOPED(array_free) Spans parts = split_list(text);
    Entry option;
    Span clauses = take_loops(&(Span){text.source, text.start, text.length});
    bool is_option = parts.count > 1 && span_find(LAST(parts), '=') < LAST(parts).length &&
                     entry_parse(reading->vocabulary, LAST(parts), &option) &&
                     is_option_name(option.name);
    bool is_clause = clauses.length &&
                     (find_range_dots(clauses) < clauses.length || uses_name(clauses, "hits") ||
                      uses_name(clauses, "sides") || uses_name(clauses, "vertices"));
    if (span_same(unquoted(text), text) && (is_option || is_clause))
        report(reading->messages, SEVERITY_WARNING, is_option ? LAST(parts) : clauses,
               "this is printed as part of the text; put it before the colon, as in `%s`, or put "
               "the text in quotes",
               is_option ? "point = hit 1, color=red: $P$" : "point = hit k for k in hits: $P$");
}

bool read_mark(const Reading *reading, Span value, void *out)
{
    const Plot *plot = out;
    const Entry *entry = reading->entry;
    MarkLine line = {.kind = key_row(entry->key)->mark};
    if (line.kind->needs_table && !plot->kind->space->is_table) {
        bool inherited = !is_own(reading, entry);
        if (!inherited)
            report_error(reading->messages, entry->name, "%s, not in %s; remove this line",
                         line.kind->needs_table, plot->kind->space->name);
        return inherited;
    }
    if (entry_is_none(entry))
        return true;
    value = unquoted(value);
    size_t colon = find_outside(value_without_comment(value, false), ':');
    bool has_text = colon < value.length && value.start[colon] == ':';
    if (!value_clean(reading->vocabulary, has_text ? span_slice(value, 0, colon) : value, false,
                     &line.head, reading->messages))
        return false;
    if (has_text) {
        line.text = span_trim(span_from(value, colon + 1));
        warn_of_late_options(reading, line.text);
    }
    Span clauses = take_loops(&line.head);
    return loops_run(reading, clauses, MAX_MARKS, read_in_own_pool, &line);
}
