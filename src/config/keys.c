/* The one table of keys. Parsing, "did you mean" and `billiards keys` all come from it. */
#include "keys.h"

#define KEY(key, in_group, default_text, meaning)                                                  \
    .name = (key), .group = GROUP_##in_group, .fallback = (default_text), .help = (meaning)
#define INTO(reader, field) .read = (reader), .offset = offsetof(Settings, field)

static const Key KEYS[] = {
    {KEY("table", TABLE, NULL, "A shape, alone or with its keys in brackets: ellipse(a=2, b=1)."),
     .alias = "shape"},
    {KEY("center", TABLE, "0, 0", "Where the shape's own origin goes.")},
    {KEY("rotate", TABLE, "0", "The angle by which the shape is turned about that point.")},
    {KEY("obstacle", TABLE, "none",
         "A shape that the ball stays out of: circle(r=0.2, center=(0.5, 0))."),
     .repeats = true},
    {KEY("pocket", TABLE, "none", "The centre of a hole in which the ball stops."),
     .rule = &RULE_POCKET},
    {KEY("pocket_radius", TABLE, "2% of the table", "The radius of that hole."),
     .radius_of = "pocket"},

    {KEY("p", BALL, NULL, "The start, inside the table or on its wall."), .varies = true},
    {KEY("v", BALL, NULL, "The direction, of any length."), .varies = true,
     .gives_direction = true},
    {KEY("angle", BALL, NULL, "In place of v: the direction as an angle, such as 45deg."),
     .varies = true, .gives_direction = true},
    {KEY("aim", BALL, NULL, "In place of v: a point to shoot at, such as focus1."), .varies = true,
     .gives_direction = true},
    {KEY("period", BALL, NULL,
         "In place of v: N or N/K finds the orbit that closes after N bounces, K turns."),
     .varies = true, .gives_direction = true},
    {KEY("bounces", BALL, "50", "The number of wall hits."), .alias = "n", .varies = true},
    {KEY("precision", BALL, "auto",
         "auto, exact, double, or a size such as 200 bits or 60 digits."),
     INTO(read_precision, precision)},

    {KEY("title", PLOT, NULL, "Text, with $...$ for mathematics and @{name} for a value."),
     INTO(read_caption, plot.title), .syntax = SYNTAX_TEXT},
    {KEY("subtitle", PLOT, NULL, "A second line of text."), INTO(read_caption, plot.subtitle),
     .syntax = SYNTAX_TEXT},
    {KEY("plot", PLOT, "orbit", "orbit, reflection, phase or density."),
     INTO(read_plot, plot.kind)},
    {KEY("view", PLOT, "all", "Two opposite corners of the part to show: (0, 0), (1, 1)."),
     INTO(read_view, plot)},
    {KEY("caustic", PLOT, "no",
         "Draws the curve that the orbit touches, on a circle or an ellipse."),
     INTO(read_toggle, plot.caustic)},
    {KEY("legend", PLOT, "no", "yes, or a text for each ball with commas between."),
     INTO(read_legend, plot.legend), .syntax = SYNTAX_TEXT},
    {KEY("label", PLOT, NULL, "Text near a point or a hit: `focus1: $F_1$`, `hit 3: here`."),
     INTO(read_label, plot), .syntax = SYNTAX_TEXT, .repeats = true},
    {KEY("point", PLOT, NULL, "A dot at a point or a hit, with a text if `: text` follows."),
     INTO(read_point_mark, plot), .syntax = SYNTAX_TEXT, .repeats = true},
    {KEY("angles", PLOT, NULL, "The tangent, the normal and the equal angles at a hit: `hit 2`."),
     INTO(read_angles, plot), .syntax = SYNTAX_TEXT, .repeats = true},

    {KEY("numbers", LOOK, "no", "Numbers the hits: yes, or how many."),
     INTO(read_hit_count, plot.numbers)},
    {KEY("arrows", LOOK, "no", "Puts arrows along the path: yes, or on how many chords."),
     INTO(read_hit_count, plot.arrows)},
    {KEY("start", LOOK, "yes", "Marks the start and its direction."),
     INTO(read_toggle, plot.start)},
    {KEY("foci", LOOK, "yes", "Marks the foci of an ellipse, or the centre of a circle."),
     INTO(read_toggle, plot.foci)},
    {KEY("grid", LOOK, "by style", "Draws a grid."), INTO(read_toggle, plot.grid)},
    {KEY("axes", LOOK, "by style", "Labels the axes."), INTO(read_toggle, plot.axes)},
    {KEY("color", LOOK, "by style", "A name or #rrggbb; a list for several balls; or time."),
     INTO(read_colors, plot), .syntax = SYNTAX_COLORS, .alias = "colour"},
    {KEY("opacity", LOOK, "auto", "Of each chord, above 0 and up to 1."),
     INTO(read_opacity, plot.opacity)},
    {KEY("line_width", LOOK, "auto", "Of each chord, or dot of a phase portrait, in pt."),
     INTO(read_line_width, plot.line_width)},
    {KEY("dense", LOOK, "auto", "yes draws the orbit as an image, no as vector lines."),
     INTO(read_toggle, plot.dense)},

    {KEY("like", PAGE, NULL, "Another section to start from.")},
    {KEY("panels", PAGE, NULL, "The sections that make up this figure, with commas between.")},
    {KEY("columns", PAGE, "auto", "How many panels stand side by side."),
     INTO(read_columns, columns)},
    {KEY("formats", PAGE, "svg, pdf, png", "Any of svg, pdf, png and eps; or none."),
     INTO(read_formats, formats)},
    {KEY("width", PAGE, "89mm", "Of the page, in mm, cm, in, pt or px; or single or double."),
     INTO(read_page_length, width)},
    {KEY("height", PAGE, "auto", "Of the page, in the same units."),
     INTO(read_page_length, height)},
    {KEY("dpi", PAGE, "300", "Of a PNG, and of a dense orbit in any format."),
     INTO(read_dpi, page.dpi)},
    {KEY("style", PAGE, "article", "article, minimal, print or dark."),
     INTO(read_style, page.style)},
    {KEY("journal", PAGE, "none",
         "nature, ieee, elsevier, aps or maa: its width, font, sizes and dpi."),
     INTO(read_journal, page.journal)},
    {KEY("font", PAGE, "serif", "serif, sans, latex, or the name of a family."),
     INTO(read_font, page)},
    {KEY("font_size", PAGE, "9pt", "Of labels and subtitles; a title is a sixth larger."),
     INTO(read_font_size, page.font_size)},
    {KEY("background", PAGE, "by style", "A colour, or none for a transparent page."),
     INTO(read_background, page), .syntax = SYNTAX_COLORS}};

const Key *key_find(Span name)
{
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (span_is(name, KEYS[i].name) || (KEYS[i].alias && span_is(name, KEYS[i].alias)))
            return &KEYS[i];
    return NULL;
}

bool is_shape_parameter(Span name)
{
    for (const Shape *shape = SHAPES; shape->name; shape++)
        for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
            if (span_is(name, parameter->name))
                return true;
    return false;
}

void key_offer_names(Suggestion *suggestion)
{
    static const char *const synonyms[][2] = {
        {"radius", "r"},      {"direction", "v"},  {"velocity", "v"},
        {"position", "p"},    {"p0", "p"},         {"v0", "v"},
        {"steps", "bounces"}, {"hits", "bounces"}, {"points", "vertices"},
        {"equation", "H"}};
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (span_is(suggestion->typed, synonyms[i][0]))
            *suggestion = (Suggestion){suggestion->typed, span_of(synonyms[i][1]), 0};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        suggestion_offer(suggestion, span_of(KEYS[i].name));
    for (const Shape *shape = SHAPES; shape->name; shape++)
        for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
            suggestion_offer(suggestion, span_of(parameter->name));
}

static void describe_shapes(Buffer *out)
{
    buffer_add(out, "\nShapes, with their keys\n");
    for (const Shape *shape = SHAPES; shape->name; shape++) {
        Buffer keys = {0};
        for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
            buffer_printf(&keys, "%s%s%s%s", keys.length ? ", " : "", parameter->name,
                          parameter->fallback ? " = " : "",
                          parameter->fallback ? parameter->fallback : "");
        buffer_printf(out, "  %-14s %-27s %s\n", shape->name, buffer_string(&keys), shape->help);
        buffer_free(&keys);
    }
}

void config_describe_keys(Buffer *out)
{
    static const char *const headings[] = {"The table", "The ball", "What is shown", "How it looks",
                                           "The page"};
    buffer_printf(out, "  %-14s %-16s %s\n", "KEY", "DEFAULT", "MEANING");
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        const Key *key = &KEYS[i];
        if (i == 0 || key->group != key[-1].group)
            buffer_printf(out, "\n%s\n", headings[key->group]);
        buffer_printf(out, "  %-14s %-16s %s", key->name, key->fallback ? key->fallback : "-",
                      key->help);
        if (key->alias)
            buffer_printf(out, " Also `%s`.", key->alias);
        buffer_add(out, key->repeats ? " May repeat.\n" : "\n");
    }
    buffer_add(out, "\nOther lines\n"
                    "  let NAME = VALUE                A constant for formulas.\n"
                    "  vary NAME = VALUE, VALUE, ...   One ball for each value; also "
                    "linspace(from, to, count).\n");
    describe_shapes(out);
}
