/* Reads the properties of a look, such as `dash=dashed`. */
#include "keys.h"

typedef struct {
    const char *name;
    int dash;
} DashName;

static bool read_paint(const Reading *reading, Span value, Paint *out)
{
    *out = (Paint){.is_set = !span_is(value, "auto")};
    return !out->is_set || span_is(value, "none") || read_color(reading, value, &out->color);
}

static bool read_stroke_color(const Reading *reading, Span value, Look *look)
{
    return read_paint(reading, value, &look->color);
}

static bool read_fill(const Reading *reading, Span value, Look *look)
{
    return read_paint(reading, value, &look->fill);
}

static bool read_look_opacity(const Reading *reading, Span value, Look *look)
{
    return read_opacity(reading, value, &look->opacity);
}

static bool read_look_width(const Reading *reading, Span value, Look *look)
{
    return read_line_width(reading, value, &look->line_width);
}

static bool read_dash(const Reading *reading, Span value, Look *look)
{
    static const DashName names[] = {{"solid", DASH_SOLID},
                                     {"dashed", DASH_DASHED},
                                     {"dotted", DASH_DOTTED},
                                     {"dashdot", DASH_DASH_DOT},
                                     {NULL, 0}};
    const DashName *name = read_choice(reading->messages, value, "dash", names, sizeof *names);
    look->has_dash = name != NULL;
    look->dash = name ? name->dash : DASH_SOLID;
    return name != NULL;
}

typedef struct {
    const char *name;
    bool (*read)(const Reading *reading, Span value, Look *look);
} Property;

static const Property PROPERTIES[] = {
    {"color", read_stroke_color},   {"colour", read_stroke_color},   {"fill", read_fill},
    {"opacity", read_look_opacity}, {"line_width", read_look_width}, {"dash", read_dash}};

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
    return property && property->read(reading, unquoted(value), look);
}
