/* `billiards example [NAME]`: prints a starter config, or that of a figure in the gallery. */
#include "cli.h"

#include <string.h>

/* Each row is a figure's FILE/NAME and its config, and the last is NULL. The Makefile makes it. */
extern const char *const GALLERY[][2];

static const char STARTER_CONFIG[] =
    "# Each section is one figure. Draw it with:  billiards my.ini\n"
    "# `billiards keys` lists every key and shape.\n"
    "\n"
    "[ellipse]\n"
    "table   = ellipse     # or circle, stadium, polygon, implicit, ...\n"
    "a       = sqrt(5)     # every number may be a formula\n"
    "b       = 2\n"
    "p       = 1.5, 0      # the start\n"
    "v       = 0, 1        # the direction; or angle = 90deg, or aim = focus1\n"
    "bounces = 250\n"
    "title   = @{bounces} Bounces on an Elliptical Table\n"
    "\n"
    "# Remove a # below to try it.\n"
    "# caustic = yes\n"
    "# style   = dark\n"
    "# journal = nature\n";

static const char *short_name(size_t row)
{
    return strchr(GALLERY[row][0], '/') + 1;
}

/* The row of the first figure of that name, or SIZE_MAX. */
static size_t find_row(Span name)
{
    for (size_t row = 0; GALLERY[row][0]; row++)
        if (span_is(name, short_name(row)) || span_is(name, GALLERY[row][0]))
            return row;
    return SIZE_MAX;
}

/* The shortest name that selects this row. */
static const char *own_name(size_t row)
{
    return find_row(span_of(short_name(row))) == row ? short_name(row) : GALLERY[row][0];
}

int command_list_examples(Console *console)
{
    SCOPED(buffer_free) Buffer names = {0};
    for (size_t row = 0; GALLERY[row][0]; row++)
        buffer_printf(&names, "%s\n", own_name(row));
    console_write(console, names.data, names.length);
    return STATUS_DONE;
}

int command_example(const char *name, Console *console)
{
    size_t found = name ? find_row(span_of(name)) : SIZE_MAX;
    if (!name || found != SIZE_MAX) {
        const char *config = name ? GALLERY[found][1] : STARTER_CONFIG;
        console_write(console, config, strlen(config));
        return STATUS_DONE;
    }
    Messages messages = {0};
    Suggestion suggestion = {.typed = span_of(name)};
    SCOPED(buffer_free) Buffer names = {0};
    for (size_t row = 0; GALLERY[row][0]; row++) {
        const char *own = own_name(row);
        suggestion_offer(&suggestion, span_of(own));
        buffer_printf(&names, "%s%s", row ? ", " : "", own);
    }
    report_error(&messages, (Span){0}, "there is no example `%s`", name);
    report_suggestion(&messages, &suggestion);
    report_fix(&messages, "choose from %s", buffer_string(&names));
    console_report(console, &messages);
    return STATUS_USAGE;
}
