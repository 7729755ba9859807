/* Reads what stands on the table: obstacles, mirrors, lenses, pockets and doors. */
#include "keys.h"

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

/* Reads a mirror that is a list of points. A final `law=...` goes into `extras`. */
static bool read_polyline(const Reading *reading, Span text, Extras *extras, ShapeSpec *spec)
{
    ExprPool *pool = reading->pool;
    const Shape *polygon = SHAPES;
    while (polygon->parameters[0].type != PARAMETER_VERTICES)
        polygon++;
    SCOPED(array_free) Spans items = split_list(text);
    Entry option;
    if (items.count > 1 && entry_parse(reading->vocabulary, LAST(items), &option) &&
        span_is(option.name, extras->names[0])) {
        extras->values[0] = option.value;
        items.count--;
        text.length = (size_t)(LAST(items).start + LAST(items).length - text.start);
    }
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

static bool read_obstacle(const Reading *reading, const Entry *entry, ShapeSpec *spec)
{
    Role role = key_row(entry->key)->role;
    Extras extras = role == ROLE_LENS ? (Extras){.names = {"index", "reflectance"}}
                                      : (Extras){.names = {"law"}};
    Span text;
    if (!entry_value(reading, entry, &text))
        return false;
    bool valid = role == ROLE_MIRROR && is_list_of_points(reading, text)
                     ? read_polyline(reading, text, &extras, spec)
                     : shape_read_entry(reading, entry, &extras, spec);
    spec->role = role;
    if (role == ROLE_LENS)
        return valid && glass_read(reading, spec->place, extras.values[0], extras.values[1],
                                   &spec->material);
    return (!extras.values[0].start || law_read(reading, extras.values[0], &spec->material)) &&
           valid;
}

bool obstacles_read(const Reading *reading)
{
    SCOPED(array_free) ARRAY(ShapeSpec) shapes = {0};
    bool valid = true;
    double walls = 0;
    for (size_t i = 0; i < reading->entries.count && walls <= MAX_OBSTACLES; i++) {
        const Entry *entry = reading->entries.items[i];
        if (!entry->key || !key_row(entry->key)->places_shape || entry_is_none(entry))
            continue;
        ShapeSpec spec = {0};
        bool good = read_obstacle(reading, entry, &spec);
        PUSH(shapes, spec);
        bool regular = good && spec.shape->parameters[0].name &&
                       spec.shape->parameters[0].type == PARAMETER_SIDES;
        walls += greater(1, (regular ? expr_value(spec.values[0]) : (double)spec.vertex_count) / 4);
        valid &= good;
        if (walls > MAX_OBSTACLES)
            valid = report_error(
                reading->messages, entry->name,
                "a table may have %d obstacles, with four sides each on average; use fewer",
                MAX_OBSTACLES);
    }
    reading->table->spec.obstacles =
        arena_copy(reading->arena, shapes.items, shapes.count, sizeof(ShapeSpec));
    reading->table->spec.obstacle_count = shapes.count;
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

/* The radius of a circular opening comes from the key KEY_radius, such as `pocket_radius`. */
static bool read_opening(const Reading *reading, const Entry *entry, OpeningSpec *out)
{
    const KeyRow *row = key_row(entry->key);
    SCOPED(buffer_free) Buffer radius_key = {0};
    buffer_printf(&radius_key, "%s_radius", entry->key->name);
    const Entry *radius = entries_find(&reading->entries, radius_key.data);
    *out = (OpeningSpec){.kind = row->opening, .rule = row->rule, .name = entry->key->name};
    Span text;
    bool valid = !radius || (entry_value(reading, radius, &text) &&
                             read_size(reading, text, radius->name, false, &out->radius));
    if (entry_is_none(entry))
        return valid;
    if (!entry_value(reading, entry, &out->place))
        return false;
    if (out->kind == OPENING_DOOR)
        return read_door(reading, out) && valid;
    if (span_is(out->place, "corners") && !names_find(reading, out->place))
        out->kind = OPENING_CORNER;
    if (out->kind != OPENING_CORNER && is_unknown_word(reading, out->place))
        return report_error(reading->messages, out->place,
                            "`%.*s` is no point; write one such as `0.5, 0`, or `corners`",
                            SPAN_ARGS(out->place));
    return (out->kind == OPENING_CORNER || read_point(reading, out->place, out->points)) && valid;
}

bool openings_read(const Reading *reading)
{
    TableSpec *spec = &reading->table->spec;
    OpeningSpec *openings =
        arena_allocate(reading->arena, reading->entries.count, sizeof *openings);
    spec->openings = openings;
    bool valid = true;
    for (EACH_POINTER(Entry, entry, reading->entries)) {
        const char *owner = entry->key ? key_row(entry->key)->radius_of : NULL;
        if (owner && !entries_find(&reading->entries, owner) && is_own(reading, entry))
            report_error(reading->messages, entry->name,
                         "there is no %s for this radius; add `%s = POINT`", owner, owner);
        if (!entry->key || !key_row(entry->key)->rule)
            continue;
        if (spec->opening_count == MAX_OPENINGS)
            return report_error(reading->messages, entry->name,
                                "a table may have %d pockets and doors; use fewer", MAX_OPENINGS);
        valid &= read_opening(reading, entry, &openings[spec->opening_count]);
        if (!entry_is_none(entry))
            spec->opening_count++;
    }
    return valid;
}
