/* Reads style properties, such as `dash=dashed`, into a Look. */
#include "keys.h"

static bool read_paint(const Reading *reading, Span value, void *out)
{
    Paint *paint = out;
    *paint = (Paint){.is_set = !span_is(value, "auto")};
    return !paint->is_set || span_is(value, "none") || read_color(reading, value, &paint->color);
}

static bool read_dash(const Reading *reading, Span value, void *out)
{
    static const char *const names[] = {[DASH_SOLID] = "solid",
                                        [DASH_DASHED] = "dashed",
                                        [DASH_DOTTED] = "dotted",
                                        [DASH_DASH_DOT] = "dashdot",
                                        NULL};
    const char *const *name = read_choice(reading->messages, value, "dash", names, sizeof *names);
    Look *look = out;
    look->has_dash = name != NULL;
    look->dash = name ? (int)(name - names) : DASH_SOLID;
    return name != NULL;
}

typedef struct {
    const char *name;
    KeyReader *read;
    size_t offset; /* of the reader's `out` in Look */
} Property;

static const Property PROPERTIES[] = {
    {"color", read_paint, offsetof(Look, color)},
    {"colour", read_paint, offsetof(Look, color)},
    {"fill", read_paint, offsetof(Look, fill)},
    {"opacity", read_opacity, offsetof(Look, opacity)},
    {"line_width", read_line_width, offsetof(Look, line_width)},
    {"dash", read_dash, 0} /* it sets two fields, so it takes the whole Look */};

static const Property *find_property(Span name)
{
    for (size_t i = 0; i < COUNT_OF(PROPERTIES); i++)
        if (span_is(name, PROPERTIES[i].name))
            return &PROPERTIES[i];
    return NULL;
}

bool property_is_known(Span name)
{
    return find_property(name) != NULL;
}

void property_offer_names(Suggestion *suggestion)
{
    for (size_t i = 0; i < COUNT_OF(PROPERTIES); i++)
        suggestion_offer(suggestion, span_of(PROPERTIES[i].name));
}

bool property_read(const Reading *reading, Span name, Span value, Look *look)
{
    const Property *property = find_property(name);
    return property && property->read(reading, unquoted(value), (char *)look + property->offset);
}
