/* Reads shapes, written `name(key=value, ...)`. The parameters of the table's outer shape may also
 * have lines of their own, and its scalar sizes become names for formulas. */
#include "keys.h"

#include <ctype.h>
#include <string.h>

/* The slots of a shape's values: its parameters, then these two. */
enum { SLOT_CENTER = MAX_PARAMETERS, SLOT_ROTATE, SLOT_COUNT };

typedef struct ShapeText {
    const Shape *shape;
    Span place;
    Span values[SLOT_COUNT];          /* .start is NULL where there is none */
    const Entry *entries[SLOT_COUNT]; /* the line that gives each */
    Extras *extras;                   /* or NULL */
    bool broken;                      /* an error in it has been reported */
} ShapeText;

static const char *slot_name(const Shape *shape, int slot)
{
    return slot == SLOT_CENTER   ? "center"
           : slot == SLOT_ROTATE ? "rotate"
                                 : shape->parameters[slot].name;
}

static int slot_named(const Shape *shape, Span name)
{
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (slot_name(shape, slot) && span_is(name, slot_name(shape, slot)))
            return slot;
    return span_is(name, "centre") ? SLOT_CENTER : -1;
}

Span *extras_find(Extras *extras, Span name)
{
    for (int i = 0; i < MOST_EXTRAS && extras->names[i]; i++)
        if (span_is(name, extras->names[i]))
            return &extras->values[i];
    return property_find(name) ? &extras->properties[property_find(name) - PROPERTIES] : NULL;
}

/* Where the value of a key in brackets goes, or NULL. */
static Span *value_named(ShapeText *text, Span name)
{
    int slot = slot_named(text->shape, name);
    return slot >= 0 ? &text->values[slot] : text->extras ? extras_find(text->extras, name) : NULL;
}

static bool report_foreign_key(const Reading *reading, const ShapeText *text, Span name,
                               bool in_brackets)
{
    const Shape *shape = text->shape;
    SCOPED(buffer_free) Buffer keys = {0};
    Suggestion suggestion = {.typed = name};
    for (int i = 0; text->extras && i < MOST_EXTRAS && text->extras->names[i]; i++) {
        buffer_printf(&keys, "%s`%s`", i ? ", " : "", text->extras->names[i]);
        suggestion_offer(&suggestion, span_of(text->extras->names[i]));
    }
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        if (slot_name(shape, slot)) {
            const char *separator = slot == SLOT_ROTATE ? " and " : ", ";
            buffer_printf(&keys, "%s`%s`", keys.length ? separator : "", slot_name(shape, slot));
            suggestion_offer(&suggestion, span_of(slot_name(shape, slot)));
        }
    }
    if (reading->phase >= PHASE_DRAFT || text->extras)
        property_offer_names(&suggestion);
    report_error(reading->messages, name, "the shape `%s` has no key `%.*s`", shape->name,
                 SPAN_ARGS(name));
    if (span_is(name, "law") && !text->extras)
        report_fix(reading->messages, "give the table's `law` a line of its own");
    else if (span_is(name, "index") || span_is(name, "reflectance"))
        report_fix(reading->messages, "glass is written as in `lens = circle(r=1, index=1.5)`");
    else if (span_is(name, "n") && text->extras && text->extras->names[1])
        report_fix(reading->messages, "did you mean `index`?");
    if (!in_brackets)
        hint_let(&reading->store->names_used, name, reading->messages);
    hint_parameter(shape, name, keys.data, reading->messages);
    if (!in_brackets)
        hint_other_key(reading->vocabulary, name, reading->messages);
    report_suggestion(reading->messages, &suggestion);
    if (in_brackets)
        hint_own_line(reading->vocabulary, name, text->extras != NULL, reading->messages);
    hint_other_shape(name, keys.data, reading->messages);
    return false;
}

/* Parses `name = value, ...`. An item with no name continues the previous value, as in a list of
 * vertices. */
static bool read_arguments(const Reading *reading, Span inside, const Entry *entry, ShapeText *text)
{
    if (!span_trim(inside).length)
        return true;
    SCOPED(array_free) Spans parts = split_list(inside);
    Span *value = NULL; /* of the last key */
    EACH (const Span, part, parts) {
        Entry argument;
        if (!entry_parse(reading->vocabulary, *part, &argument)) {
            const char *first = text->shape->parameters[0].name;
            if (!value)
                return report_error(reading->messages, *part,
                                    "a value in brackets needs its key; write `%s(%s=...)`",
                                    text->shape->name, first ? first : "center");
            value->length = (size_t)(part->start + part->length - value->start);
            continue;
        }
        value = value_named(text, argument.name);
        if (!value)
            return report_foreign_key(reading, text, argument.name, true);
        if (value->start)
            return report_error(reading->messages, argument.name,
                                "`%.*s` is repeated; remove one of the two",
                                SPAN_ARGS(argument.name));
        if (slot_named(text->shape, argument.name) >= 0)
            text->entries[slot_named(text->shape, argument.name)] = entry;
        *value = unquoted(argument.value);
    }
    return true;
}

static ShapeText shape_text(const Reading *reading, const Entry *entry, Span value, Extras *extras)
{
    ShapeText text = {.extras = extras, .broken = true};
    size_t open = span_find(value, '(');
    text.place = span_trim(span_slice(value, 0, open));
    if (report_guessed_shape(entry->key, value, text.place, reading->messages))
        return text;
    text.shape = read_choice(reading->messages, text.place, "shape", SHAPES, sizeof(Shape));
    Span inside = inside_brackets(span_from(value, open));
    if (text.shape && open < value.length && !inside.start)
        report_error(
            reading->messages, span_slice(value, open, open + 1),
            "the brackets of this shape do not match; it must end with the `)` of this `(`%s",
            find_outside(value, '-') < value.length
                ? ", and a shape is cut out of the table by a line `obstacle = ...`"
                : "");
    else if (text.shape)
        text.broken = inside.start && !read_arguments(reading, inside, entry, &text);
    return text;
}

static bool is_formula(const Shape *shape, int slot)
{
    return slot < MAX_PARAMETERS && shape->parameters[slot].name &&
           (shape->parameters[slot].type == PARAMETER_OF_XY ||
            shape->parameters[slot].type == PARAMETER_OF_T ||
            shape->parameters[slot].type == PARAMETER_OF_THETA);
}

static size_t position_of(const Reading *reading, const Entry *entry)
{
    size_t i = 0;
    while (reading->entries.items[i] != entry)
        i++;
    return i;
}

/* Sets a slot from a line of its own. If the slot is already set, the later entry wins; setting it
 * twice in one section is an error. */
static void take_line(const Reading *reading, ShapeText *text, int slot, const Entry *entry)
{
    const Entry *other = text->entries[slot];
    if (other && other->section == entry->section && other != entry) {
        report_error(reading->messages, entry->name,
                     "`%.*s` is repeated: this section already sets it", SPAN_ARGS(entry->name));
        /* Keys ignore case, so the `B` of physics is the `b` of an ellipse. */
        if (!span_equals(entry->name, slot_name(text->shape, slot)) && !entry->key)
            hint_other_key(reading->vocabulary, entry->name, reading->messages);
        report_fix(reading->messages, "remove one of the two");
    } else if (!other || position_of(reading, other) < position_of(reading, entry)) {
        text->entries[slot] = entry;
        text->broken |= !entry_value(reading, entry, &text->values[slot]);
    }
}

/* The names that the formulas of walls use. These may be defined without `let`. */
static Dict names_in_walls(const Reading *reading, const ShapeText *table)
{
    Dict used = {0};
    const Entry *line = NULL;
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        Span start = unquoted(entry->value);
        bool stands_on_table = entry->key && key_row(entry->key)->places_shape;
        if (stands_on_table && (begins_with(start, "polar") || begins_with(start, "curve") ||
                                begins_with(start, "implicit")))
            names_gather(&reading->entries, span_from(start, span_find(start, '=')), &used);
        if (table->shape && entry->kind == ENTRY_KEY &&
            slot_named(table->shape, entry->name) == 1 && is_formula(table->shape, 1))
            names_gather(&reading->entries, entry->value, &used);
        bool formula =
            table->shape ? is_formula(table->shape, 0) && slot_named(table->shape, entry->name) == 0
                         : span_is(entry->name, "H");
        const char *spelling = table->shape && formula ? table->shape->parameters[0].name : "H";
        if (formula && entry->kind == ENTRY_KEY &&
            (!line || span_equals(entry->name, spelling) || !span_equals(line->name, spelling)))
            line = entry;
    }
    if (line)
        names_gather(&reading->entries, line->value, &used);
    for (int slot = 0; table->shape && is_formula(table->shape, slot); slot++)
        if (table->values[slot].start)
            names_gather(&reading->entries, table->values[slot], &used);
    return used;
}

/* The name by which a wall's formula refers to this entry, or an empty span. An entry written in
 * capitals also matches its lower-case name, unless that name is taken. */
static Span used_as(const Reading *reading, const Dict *used, const Entry *entry)
{
    if (dict_get(used, entry->name.start, entry->name.length))
        return entry->name;
    char *lower = arena_string(reading->arena, entry->name.start, entry->name.length);
    for (char *c = lower; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    bool taken = dict_get(&reading->names->by_name, lower, entry->name.length);
    for (size_t i = 0; i < reading->entries.count && dict_get(used, lower, entry->name.length); i++)
        taken |= span_equals(reading->entries.items[i]->name, lower);
    return dict_get(used, lower, entry->name.length) && !taken ? span_of(lower) : (Span){0};
}

/* Whether the entry is a polar radius r(theta), inherited by a section with another kind of
 * table. */
static bool is_leftover(const Reading *reading, const ShapeText *text, int slot, const Entry *entry)
{
    return uses_name(value_without_comment(entry->value, false), "theta") &&
           !is_formula(text->shape, slot) && !is_own(reading, entry) &&
           !names_find(reading, span_of("theta"));
}

static void classify_line(const Reading *reading, ShapeText *text, const Dict *used, Entry *entry)
{
    int slot = text->shape ? slot_named(text->shape, entry->name) : -1;
    /* Keys ignore case, but an `h` that the formula `H` uses is a constant. */
    bool is_constant = slot >= 0 && is_formula(text->shape, slot) &&
                       !span_equals(entry->name, slot_name(text->shape, slot)) &&
                       dict_get(used, entry->name.start, entry->name.length);
    bool is_parameter = slot >= 0 && !is_constant;
    Span name = is_parameter ? (Span){0} : used_as(reading, used, entry);
    Span value;
    if (is_parameter) {
        if (!is_leftover(reading, text, slot, entry))
            take_line(reading, text, slot, entry);
    } else if (name.length && entry->key) {
        if (!dict_get(&reading->names->by_name, name.start, name.length) &&
            !span_is(name, "center"))
            report_error(
                reading->messages, entry->name,
                "`%.*s` is the key `%s`, and clashes with the `%.*s` in the table's formula; "
                "give the constant another name, or write `let %.*s = ...`",
                SPAN_ARGS(name), entry->key->name, SPAN_ARGS(name), SPAN_ARGS(name));
    } else if (name.length) {
        names_bind(reading, name, entry_value(reading, entry, &value) ? value : (Span){0}, entry);
    } else if (!entry->key && text->shape && is_own(reading, entry) &&
               is_parameter_name(reading->vocabulary, entry->name)) {
        report_foreign_key(reading, text, entry->name, false);
    }
    entry->used |= is_parameter || name.length;
}

static bool mentions(const Reading *reading, Span text, Span name)
{
    SCOPED(dict_free) Dict used = {0};
    names_gather(&reading->entries, text, &used);
    return dict_get(&used, name.start, name.length);
}

/* Makes `vary a` supply the parameter `a`, unless the parameter's value is a formula that uses the
 * varied name, or a later line sets it. */
static void take_varied(const Reading *reading, ShapeText *text, int slot, Binding *varied)
{
    const Entry *given = text->entries[slot];
    if (given && mentions(reading, text->values[slot], varied->name))
        return;
    bool is_own_line = given && !given->key;
    if (is_own_line && given->section == varied->entry->section)
        report_error(reading->messages, varied->entry->name,
                     "`%.*s` is repeated: this section already sets it; remove one of the two",
                     SPAN_ARGS(varied->name));
    if (is_own_line && position_of(reading, given) > position_of(reading, varied->entry))
        *varied = (Binding){.name = varied->name, .text = text->values[slot], .entry = given};
    else
        text->values[slot] = varied->entry->name;
}

static void bind_table_names(const Reading *reading, ShapeText *text)
{
    SCOPED(dict_free) Dict used = names_in_walls(reading, text);
    for (EACH_POINTER(Entry, entry, reading->entries))
        if (entry->kind == ENTRY_KEY)
            classify_line(reading, text, &used, entry);
    for (int slot = 0; text->shape && text->shape->parameters[slot].name; slot++) {
        const Parameter *parameter = &text->shape->parameters[slot];
        Binding *other = names_find(reading, span_of(parameter->name));
        Span value = text->values[slot].start || !parameter->fallback
                         ? text->values[slot]
                         : span_of(parameter->fallback);
        if (other && other->entry && other->entry->kind == ENTRY_VARY) {
            take_varied(reading, text, slot, other);
        } else if (!is_formula(text->shape, slot) && parameter->type != PARAMETER_VERTICES &&
                   parameter->type != PARAMETER_NUMBER) {
            names_bind(reading, span_of(parameter->name), value, text->entries[slot]);
        }
    }
}

bool vertices_read(const Reading *reading, Span text, ShapeSpec *spec)
{
    Span inside = inside_brackets(text);
    SCOPED(array_free) Spans items = split_list(inside.start ? inside : text);
    Vertex *vertices = arena_allocate(reading->arena, items.count, sizeof *vertices);
    spec->vertices = vertices;
    spec->vertex_count = items.count;
    if (items.count > MAX_VERTICES)
        return report_error(reading->messages, text, "a polygon may have %d vertices; use fewer",
                            MAX_VERTICES);
    for (size_t i = 0; i < items.count; i++) {
        Span item = vertices[i].place = items.items[i];
        vertices[i].via = span_is(leading_name(item), "via");
        if (vertices[i].via)
            item = span_trim(span_from(item, strlen("via")));
        if (!read_point(reading, item, &vertices[i].at))
            return false;
    }
    return true;
}

static bool read_parameter(const Reading *reading, const Parameter *parameter, Span text,
                           ShapeSpec *spec, const Expr **out)
{
    int64_t sides = 0;
    Value angle;
    bool valid = false;
    switch (parameter->type) {
    case PARAMETER_VERTICES:
        return vertices_read(reading, text, spec);
    case PARAMETER_SIDES:
        valid = read_whole(reading, text, 3, MAX_VERTICES, &sides);
        *out = expr_number(reading->pool, (double)sides);
        return valid;
    case PARAMETER_OF_XY:
        return read_formula(reading, VARIABLES_XY, text, out);
    case PARAMETER_OF_THETA:
        return read_formula(reading, VARIABLES_THETA, text, out);
    case PARAMETER_OF_T:
        return read_formula(reading, VARIABLES_T, text, out);
    case PARAMETER_NUMBER:
        return read_number(reading, text, out);
    case PARAMETER_ANGLE:
        return read_value(reading, text, &angle) && expect_angle(reading, text, angle, out);
    default:
        return read_size(reading, text, span_of(parameter->name),
                         parameter->type == PARAMETER_NOT_NEGATIVE, out);
    }
}

static bool read_shape(const Reading *reading, const ShapeText *text, ShapeSpec *spec)
{
    ExprPool *pool = reading->pool;
    *spec = (ShapeSpec){
        .shape = text->shape, .place = text->place, .center = exprvec_number(pool, vec2(0, 0))};
    bool valid = !text->broken;
    for (int slot = 0; text->shape && text->shape->parameters[slot].name; slot++) {
        const Parameter *parameter = &text->shape->parameters[slot];
        Span value = text->values[slot];
        spec->places[slot] = value.start ? value : text->place;
        if (!value.start && parameter->fallback)
            value = span_of(parameter->fallback);
        if (!value.start && !text->broken)
            report_error(reading->messages, text->place,
                         "the shape `%s` is missing the key `%s`; add it, as in `%s = %s`",
                         text->shape->name, parameter->name, parameter->name,
                         parameter_example(parameter));
        valid &= value.start && (value.length || !text->broken) &&
                 read_parameter(reading, parameter, value, spec, &spec->values[slot]);
    }
    const Expr *angle = expr_number(pool, 0);
    Value turn;
    if (text->values[SLOT_CENTER].start)
        valid &= read_point(reading, text->values[SLOT_CENTER], &spec->center);
    if (text->values[SLOT_ROTATE].start)
        valid &= read_value(reading, text->values[SLOT_ROTATE], &turn) &&
                 expect_angle(reading, text->values[SLOT_ROTATE], turn, &angle);
    spec->turn = exprvec_polar(pool, valid ? angle : expr_number(pool, 0));
    return valid;
}

bool shape_read(const Reading *reading, const Shape *shape, Span name, Span arguments,
                ShapeSpec *out)
{
    ShapeText text = {.shape = shape, .place = name};
    text.broken = arguments.length && !read_arguments(reading, arguments, reading->entry, &text);
    return read_shape(reading, &text, out);
}

bool shape_read_text(const Reading *reading, Span value, Extras *extras, ShapeSpec *out)
{
    ShapeText text = shape_text(reading, reading->entry, value, extras);
    return read_shape(reading, &text, out);
}

void outer_shape_find(const Reading *reading)
{
    const Entry *table = entries_find(&reading->entries, "table");
    Span value;
    ShapeText text = table && entry_value(reading, table, &value)
                         ? shape_text(reading, table, value, NULL)
                         : (ShapeText){.broken = true};
    if (!table)
        report_missing(reading, "table", "`table = circle`");
    reading->store->uses[reading->section->index].shape = text.shape;
    bind_table_names(reading, &text);
    reading->table->text = arena_copy(reading->arena, &text, 1, sizeof text);
}

bool outer_shape_read(const Reading *reading)
{
    reading->table->progress = reading->table->text->broken ? PROGRESS_FAILED : PROGRESS_BUSY;
    bool valid = read_shape(reading, reading->table->text, &reading->table->spec.shape);
    reading->table->progress = valid ? PROGRESS_DONE : PROGRESS_FAILED;
    return valid;
}
