/* Generates and reads the keys `PART.PROPERTY`, such as `wall.color`, which set the style of the
 * built-in parts of a figure. */
#include "keys.h"

#include <string.h>

/* The grid has one more property than a look has. */
enum { PROPERTY_STEP = PROPERTY_COUNT, PART_PROPERTY_COUNT };

typedef struct {
    const char *name;
    const char *words;                   /* space-separated synonyms */
    size_t offset;                       /* of its Look in Parts */
    const char *instead[PROPERTY_COUNT]; /* what to write for a property that it lacks */
} Part;

#define PART(part, other_words)                                                                    \
    .name = #part, .words = #part " " other_words, .offset = offsetof(Parts, part)

static const Part PARTS[] = {
    {PART(wall, "boundary border edge outline table rim cushion"),
     .instead = {[PROPERTY_FILL] = "`floor.fill` for the inside, or `background` for the outside"}},
    {PART(floor, "table felt cloth inside interior"),
     .instead = {[PROPERTY_LINE_WIDTH] = "`wall.line_width`", [PROPERTY_DASH] = "`wall.dash`"}},
    {PART(obstacle, "scatterer")},
    {PART(orbit, ORBIT_WORDS),
     .instead = {[PROPERTY_FILL] = "`orbit.color`, or fill a polygon of its hits with `draw`"}},
    {PART(caustic, "envelope")},
    {PART(foci, "focus"), .instead = {[PROPERTY_DASH] = "`foci.fill = none` for open dots"}},
    {PART(marks, "marker point dot")},
    {PART(grid, "gridline"),
     .instead = {[PROPERTY_FILL] = "`grid.color` for its lines, or `floor.fill`"}},
    {PART(text, "font label title"), .instead = {[PROPERTY_FILL] = "`text.color`",
                                                 [PROPERTY_LINE_WIDTH] = "`font_size` or `font`",
                                                 [PROPERTY_DASH] = "`marks.dash` for lines"}}};

const Synonym PART_SPELLINGS[] = {{"orbit.color", "color"},
                                  {"orbit.colour", "color"},
                                  {"orbit.opacity", "opacity"},
                                  {"orbit.line_width", "line_width"},
                                  {"floor.color", "floor.fill"},
                                  {"floor.colour", "floor.fill"},
                                  {NULL, NULL}};

/* What to write instead of a property that the part lacks; NULL if the part has it. */
static const char *instead_of(const Part *part, int property)
{
    if (property == PROPERTY_STEP)
        return part->offset == offsetof(Parts, grid) ? NULL : "`grid.step`";
    return part->instead[property];
}

static bool refuse_property(const Reading *reading, Span value, void *out)
{
    (void)value;
    (void)out;
    const Entry *entry = reading->entry;
    return report_error(reading->messages, entry->name, "`%.*s` has no meaning; write %s",
                        SPAN_ARGS(entry->name), entry->key->help);
}

/* One step for both axes, or one for each. */
static bool read_step(const Reading *reading, Span value, void *out)
{
    Vec2 *step = out;
    Value given;
    *step = vec2(0, 0);
    if (span_is(value, "auto"))
        return true;
    if (!read_value(reading, value, &given) || !expect_constant(reading, value, given))
        return false;
    Vec2 steps = vec2(expr_value(given.x), expr_value(given.y ? given.y : given.x));
    if (given.along.x || !(steps.x > 0 && steps.y > 0) || !vec2_is_finite(steps))
        return report_error(
            reading->messages, value,
            "`grid.step` must be positive; write one step, as `0.5`, or one for each "
            "axis, as `0.5, 0.25`");
    *step = steps;
    return true;
}

static const Property *property_at(int index)
{
    static const Property step = {"step", read_step, 0, "0.5", "step spacing size interval"};
    return index == PROPERTY_STEP ? &step : &PROPERTIES[index];
}

static const char *dotted(Arena *arena, const Part *part, const char *property)
{
    SCOPED(buffer_free) Buffer text = {0};
    buffer_printf(&text, "%s.%s", part->name, property);
    return arena_string(arena, text.data, text.length);
}

static KeyRow row_of(Arena *arena, const Part *part, int property)
{
    const char *instead = instead_of(part, property);
    bool is_floor = part->offset == offsetof(Parts, floor);
    return (KeyRow){
        .key = {.name = dotted(arena, part, property_at(property)->name),
                .alias = property == PROPERTY_COLOR ? dotted(arena, part, "colour") : NULL,
                .syntax = property == PROPERTY_COLOR || property == PROPERTY_FILL ? SYNTAX_COLORS
                                                                                  : SYNTAX_VALUE,
                .yields_to_constant = true,
                .is_refused = instead != NULL},
        .read = instead ? refuse_property : property_at(property)->read,
        .offset = offsetof(Settings, plot.parts) + property_at(property)->offset +
                  (property == PROPERTY_STEP ? offsetof(Parts, grid_step) : part->offset),
        .key.help = instead,
        .key.examples = property_at(property)->examples,
        .key.words = is_floor && property == PROPERTY_FILL
                         ? "fill color colour fill_color fill_colour facecolor fc filled shade"
                         : property_at(property)->words,
        .key.part_words = part->words,
        .key.needs_part_word =
            !(is_floor && property == PROPERTY_FILL) &&
            !(part->offset == offsetof(Parts, orbit) && property == PROPERTY_DASH),
        .key.group = GROUP_LOOK,
        .key.is_of_part = true};
}

void parts_add_keys(Vocabulary *vocabulary, Arena *arena)
{
    for (const Part *part = PARTS; part < PARTS + COUNT_OF(PARTS); part++) {
        for (int property = PROPERTY_COLOR; property < PART_PROPERTY_COUNT; property++) {
            KeyRow row = row_of(arena, part, property);
            const KeyRow *kept = arena_copy(arena, &row, 1, sizeof row);
            bool is_spelling = false;
            for (const Synonym *spelling = PART_SPELLINGS; spelling->typed; spelling++)
                is_spelling |= strcmp(spelling->typed, row.key.name) == 0;
            if (!is_spelling)
                PUSH(vocabulary->keys, &kept->key);
        }
    }
}

void parts_describe(Buffer *out)
{
    buffer_add(out, "\nParts, with their properties: wall.color = black\n");
    for (const Part *part = PARTS; part < PARTS + COUNT_OF(PARTS); part++) {
        const char *before = " ";
        buffer_printf(out, "  %-14s", part->name);
        for (int property = PROPERTY_COLOR; property < PART_PROPERTY_COUNT; property++) {
            if (instead_of(part, property))
                continue;
            buffer_printf(out, "%s%s", before, property_at(property)->name);
            before = ", ";
        }
        buffer_add(out, "\n");
    }
}
