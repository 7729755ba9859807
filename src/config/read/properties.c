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
    if (span_is(value, "none") && out == &reading->plot->parts.orbit &&
        reading->plot->kind->source == SOURCE_BALLS) {
        reading->plot->hides_line = true;
        return true;
    }
    const char *const *name = read_choice(reading->messages, value, "dash", names, sizeof *names);
    Look *look = out;
    look->has_dash = name != NULL;
    look->dash = name ? (int)(name - names) : DASH_SOLID;
    return name != NULL;
}

const Property PROPERTIES[PROPERTY_COUNT] = {
    {"color", read_paint, offsetof(Look, color), "black",
     "color colour lc linecolor edgecolor stroke"},
    {"fill", read_paint, offsetof(Look, fill), "ivory|none",
     "fill fill_color fill_colour facecolor fc filled shade"},
    {"opacity", read_opacity, offsetof(Look, opacity), "0.5", "opacity alpha transparency"},
    {"line_width", read_line_width, offsetof(Look, line_width), "1pt",
     "line_width width lw thickness"},
    /* It sets two fields, so it takes the whole Look. */
    {"dash", read_dash, 0, "dashed|dotted",
     "dash dashed dotted style linestyle ls dashtype dt linetype lt"}};

const Property *property_find(Span name)
{
    for (size_t i = 0; i < PROPERTY_COUNT; i++)
        if (span_is(name, PROPERTIES[i].name))
            return &PROPERTIES[i];
    return span_is(name, "colour") ? &PROPERTIES[PROPERTY_COLOR] : NULL;
}

void property_offer_names(Suggestion *suggestion)
{
    for (size_t i = 0; i < PROPERTY_COUNT; i++)
        suggestion_offer(suggestion, span_of(PROPERTIES[i].name));
}
