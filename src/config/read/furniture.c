/* Reads what stands on the table: obstacles, mirrors, lenses, pockets and doors. */
#include "keys.h"

#include <stdlib.h>

/* ---- Shapes ---- */

/* A mirror is a list of points, unless it begins with the name of a shape or a misspelling of
 * one. */
static bool is_list_of_points(const Reading *reading, Span text)
{
    Suggestion suggestion = {.typed = leading_name(text)};
    if (!suggestion.typed.length || find_outside(text, ',') < text.length)
        return true;
    for (const Shape *shape = SHAPES; shape->name; shape++) {
        if (span_is(suggestion.typed, shape->name))
            return names_find(reading, text) != NULL;
        suggestion_offer(&suggestion, span_of(shape->name));
    }
    return !suggestion.best.length || formula_knows(suggestion.typed);
}

static bool read_polyline(const Reading *reading, Span text, ShapeSpec *spec)
{
    ExprPool *pool = reading->pool;
    const Shape *polygon = SHAPES;
    while (polygon->parameters[0].type != PARAMETER_VERTICES)
        polygon++;
    SCOPED(array_free) Spans items = split_list(text);
    *spec = (ShapeSpec){.shape = polygon,
                        .place = text,
                        .places = {text},
                        .center = exprvec_number(pool, vec2(0, 0)),
                        .turn = exprvec_number(pool, vec2(1, 0)),
                        .is_chain = true};
    if (items.count > 1)
        return vertices_read(reading, text, spec);
    return report_error(
        reading->messages, text,
        "a mirror needs two points or more, as in `(0, 0), (1, 1)`, or a shape such as "
        "`curve(x=t, y=t^2, from=-1, to=1)`");
}

/* What the lines have given so far, with a Look for each item. */
typedef struct {
    Span text; /* of the current line, without its `for` clauses */
    ARRAY(ShapeSpec) shapes;
    ARRAY(OpeningSpec) openings;
    ARRAY(Look) looks;
    double walls; /* in units of four sides */
} Furniture;

/* Takes the options off the end of the text. */
static bool take_extras(const Reading *reading, Span *text, Extras *extras)
{
    SCOPED(array_free) Options options = {0};
    take_options(reading, text, false, &options);
    EACH (const Entry, option, options) {
        Span *value = extras_find(extras, option->name);
        if (!value)
            return report_unknown_option(reading, NULL, option->name);
        *value = value->start ? *value : unquoted(option->value);
    }
    return true;
}

static bool add_look(const Reading *reading, const Extras *extras, Furniture *furniture)
{
    Look look = {0};
    bool valid = true;
    for (size_t i = 0; i < PROPERTY_COUNT; i++)
        if (extras->properties[i].start)
            valid &= PROPERTIES[i].read(reading, extras->properties[i],
                                        (char *)&look + PROPERTIES[i].offset);
    PUSH(furniture->looks, look);
    return valid;
}

static bool read_obstacle(const Reading *reading, void *context)
{
    Furniture *furniture = context;
    Role role = key_row(reading->entry->key)->role;
    Extras extras = role == ROLE_LENS ? (Extras){.names = {"index", "reflectance"}}
                                      : (Extras){.names = {"law"}};
    Span text = furniture->text;
    ShapeSpec spec = {0};
    if (!take_extras(reading, &text, &extras))
        return false;
    bool valid = role == ROLE_MIRROR && is_list_of_points(reading, text)
                     ? read_polyline(reading, text, &spec)
                     : shape_read_text(reading, text, &extras, &spec);
    spec.role = role;
    if (role == ROLE_LENS)
        valid = valid &&
                glass_read(reading, spec.place, extras.values[0], extras.values[1], &spec.material);
    else
        valid &= !extras.values[0].start || law_read(reading, extras.values[0], &spec.material);
    valid &= add_look(reading, &extras, furniture);
    PUSH(furniture->shapes, spec);
    bool regular = valid && spec.shape->parameters[0].name &&
                   spec.shape->parameters[0].type == PARAMETER_SIDES;
    furniture->walls +=
        greater(1, (regular ? expr_value(spec.values[0]) : (double)spec.vertex_count) / 4);
    if (furniture->walls > MAX_OBSTACLES)
        return report_error(
            reading->messages, reading->entry->name,
            "a table may have %d obstacles, with four sides each on average; use fewer",
            MAX_OBSTACLES);
    return valid;
}

/* Reads a line once for each value of its `for` clauses. */
static bool read_line(const Reading *reading, const Entry *entry, size_t most, LineReader *read,
                      Furniture *furniture)
{
    Reading line = reading_at(reading, entry);
    return entry_value(reading, entry, &furniture->text) &&
           loops_run(&line, take_loops(&furniture->text), most, read, furniture);
}

static const Look *keep_looks(const Reading *reading, Furniture *furniture)
{
    const Look *looks =
        arena_copy(reading->arena, furniture->looks.items, furniture->looks.count, sizeof(Look));
    free(furniture->shapes.items);
    free(furniture->openings.items);
    free(furniture->looks.items);
    return looks;
}

bool obstacles_read(const Reading *reading)
{
    Furniture furniture = {0};
    bool valid = true;
    for (EACH_POINTER(Entry, entry, reading->entries))
        if (entry->key && key_row(entry->key)->places_shape && !entry_is_none(entry) &&
            furniture.walls <= MAX_OBSTACLES)
            valid &= read_line(reading, entry, MAX_OBSTACLES, read_obstacle, &furniture);
    TableSpec *spec = &reading->table->spec;
    spec->obstacle_count = furniture.shapes.count;
    spec->obstacles =
        arena_copy(reading->arena, furniture.shapes.items, spec->obstacle_count, sizeof(ShapeSpec));
    reading->plot->parts.of_shapes = keep_looks(reading, &furniture);
    return valid;
}

/* ---- Openings: pockets and doors ---- */

static bool read_door(const Reading *reading, OpeningSpec *out)
{
    SCOPED(array_free) Spans ends = split_list(out->place);
    if (ends.count != 2 || inside_brackets(out->place).start)
        return report_error(
            reading->messages, out->place,
            "a %s needs two points, at or near its ends; write it as in `(1, -0.1), (1, 0.1)`",
            out->name);
    return read_point(reading, ends.items[0], &out->points[0]) &&
           read_point(reading, ends.items[1], &out->points[1]);
}

static bool read_place(const Reading *reading, OpeningSpec *out)
{
    if (out->kind == OPENING_DOOR)
        return read_door(reading, out);
    if (span_is(out->place, "corners") && !names_find(reading, out->place))
        out->kind = OPENING_CORNER;
    if (out->kind != OPENING_CORNER && is_unknown_word(reading, out->place))
        return report_error(reading->messages, out->place,
                            "`%.*s` is no point; write one such as `0.5, 0`, or `corners`",
                            SPAN_ARGS(out->place));
    return out->kind == OPENING_CORNER || read_point(reading, out->place, out->points);
}

/* The key KEY_radius gives the size of a disc. */
static bool read_radius(const Reading *reading, const char *key, const Expr **out)
{
    SCOPED(buffer_free) Buffer radius_key = {0};
    buffer_printf(&radius_key, "%s_radius", key);
    const Entry *radius = entries_find(&reading->entries, radius_key.data);
    Reading outside = *reading;
    outside.loop = NULL;
    Span text;
    return !radius || (entry_value(reading, radius, &text) &&
                       read_size(&outside, text, radius->name, false, out));
}

static bool read_opening(const Reading *reading, void *context)
{
    Furniture *furniture = context;
    const Entry *entry = reading->entry;
    const KeyRow *row = key_row(entry->key);
    OpeningSpec spec = {.kind = row->opening,
                        .rule = row->rule,
                        .name = entry->key->name,
                        .place = furniture->text};
    bool valid = read_radius(reading, spec.name, &spec.radius);
    if (entry_is_none(entry))
        return valid;
    if (furniture->openings.count == MAX_OPENINGS)
        return report_error(reading->messages, entry->name,
                            "a table may have %d pockets and doors; use fewer", MAX_OPENINGS);
    Extras extras = {0};
    valid &= take_extras(reading, &spec.place, &extras) && read_place(reading, &spec);
    valid &= add_look(reading, &extras, furniture);
    PUSH(furniture->openings, spec);
    return valid;
}

bool openings_read(const Reading *reading)
{
    Furniture furniture = {0};
    bool valid = true;
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        const char *owner = entry->key ? key_row(entry->key)->radius_of : NULL;
        if (owner && !entries_find(&reading->entries, owner) && is_own(reading, entry))
            report_error(reading->messages, entry->name,
                         "there is no %s for this radius; add `%s = POINT`", owner, owner);
        if (entry->key && key_row(entry->key)->rule &&
            (valid || furniture.openings.count < MAX_OPENINGS))
            valid &= read_line(reading, entry, MAX_OPENINGS, read_opening, &furniture);
    }
    TableSpec *spec = &reading->table->spec;
    spec->opening_count = furniture.openings.count;
    spec->openings = arena_copy(reading->arena, furniture.openings.items, spec->opening_count,
                                sizeof(OpeningSpec));
    reading->plot->parts.of_openings = keep_looks(reading, &furniture);
    return valid;
}
