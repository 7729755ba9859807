/* The one table of keys. Parsing, "did you mean" and `billiards keys` all come from it. */
#include "keys.h"

#include <stdlib.h>

#define KEY(word, in_group, default_text, meaning)                                                 \
    .key.name = (word), .group = GROUP_##in_group, .fallback = (default_text), .help = (meaning)
#define INTO(reader, field) .read = (reader), .offset = offsetof(Settings, field)
#define TOGGLE(field) INTO(read_toggle, field), .key.syntax = SYNTAX_YES_OR_NO
#define PLACES(what) .places_shape = true, .role = ROLE_##what, .key.repeats = true
#define SWEPT .may_be_swept = true
#define LATE .key.is_late = true
#define DIRECTION .gives_direction = true, .key.slot = "direction", .key.varies = true

static void describe_plots(Buffer *fallback, Buffer *help)
{
    Words names = plot_names();
    buffer_add(fallback, PLOT_KINDS[0]->name);
    words_join(&names, ", ", " or ", help);
    buffer_add(help, ".");
    free(names.items);
}

static void describe_formats(Buffer *fallback, Buffer *help)
{
    formats_list(formats_default(), ", ", ", ", fallback);
    buffer_add(help, "Any of ");
    formats_list(EVERY_FORMAT, ", ", " and ", help);
    buffer_add(help, "; or none.");
}

static const KeyRow KEYS[] = {
    {KEY("table", TABLE, NULL, "A shape, alone or with its keys in brackets: ellipse(a=2, b=1)."),
     .key.alias = "shape"},
    {KEY("center", TABLE, "0, 0", "Where the shape's own origin goes.")},
    {KEY("rotate", TABLE, "0", "The angle by which the shape is turned about that point."), SWEPT},
    {KEY("obstacle", TABLE, "none",
         "A shape that the ball stays out of: circle(r=0.2, center=(0.5, 0))."),
     PLACES(SOLID)},
    {KEY("pocket", TABLE, "none", "The centre of a hole in which the ball stops; or `corners`."),
     .rule = &RULE_POCKET, .key.repeats = true, .key.is_set_once = true},
    {KEY("pocket_radius", TABLE, "2% of the table", "The radius of that hole."),
     .radius_of = "pocket", SWEPT},
    {KEY("door", TABLE, "none", "Opens the wall between its points nearest to two given ones."),
     .rule = &RULE_DOOR, .fitting = FITTING_GAP, .key.repeats = true, LATE},
    {KEY("mirror", TABLE, "none", "A thin wall with two faces: a list of points, or a shape."),
     PLACES(MIRROR), LATE},
    {KEY("lens", TABLE, "none", "A shape of glass: circle(r=1, index=1.5, reflectance=fresnel)."),
     PLACES(LENS), LATE},
    {KEY("wrap", TABLE, "no", "Glues the opposite sides of a parallelogram or a hexagon."),
     .key.syntax = SYNTAX_YES_OR_NO, LATE},
    {KEY("law", TABLE, "theta", "The leaving angle, in terms of theta and random."), LATE},
    {KEY("magnetic", TABLE, "0", "The path turns left by so many radians per unit of length."),
     .flight = &FLIGHT_MAGNETIC, SWEPT, LATE},
    {KEY("gravity", TABLE, "none", "An acceleration, such as 0, -1; v is then the real velocity."),
     .flight = &FLIGHT_GRAVITY, SWEPT, LATE},
    {KEY("outer", TABLE, "no", "Outer billiards: p jumps through its point of tangency."),
     .flight = &FLIGHT_OUTER, .key.syntax = SYNTAX_YES_OR_NO, LATE},

    {KEY("p", BALL, NULL, "The start, inside the table or on its wall."), .key.varies = true},
    {KEY("v", BALL, NULL, "The direction, of any length."), DIRECTION},
    {KEY("angle", BALL, NULL, "In place of v: the direction as an angle, such as 45deg."),
     DIRECTION},
    {KEY("aim", BALL, NULL, "In place of v: a point to shoot at, such as focus1."), DIRECTION},
    {KEY("period", BALL, NULL,
         "In place of v: N or N/K finds the orbit that closes after N bounces, K turns."),
     DIRECTION, .key.also_replaces = "bounces"},
    {KEY("kind", BALL, "annular",
         "With period on an ellipse: hyperbolic finds the orbit that passes between the foci."),
     LATE},
    {KEY("balls", BALL, NULL,
         "So many starts, spread evenly by chance over phase space; or the cells of a map."),
     LATE},
    {KEY("speed", BALL, "1", "Under gravity: multiplies v, or is the speed along angle or aim."),
     .key.varies = true, LATE},
    {KEY("seed", BALL, "1", "Of all chance, in a law or a reflectance."), .key.varies = true, LATE},
    {KEY("bounces", BALL, "50", "The number of wall hits."), .key.alias = "n",
     .key.alias_may_be_constant = true, .key.varies = true},
    {KEY("time", BALL, NULL, "The path ends in mid-flight at this time."), .key.varies = true,
     LATE},
    {KEY("target", BALL, NULL,
         "The path ends at this point. With no direction, finds every shot that gets there."),
     .key.varies = true, LATE},
    {KEY("precision", BALL, "auto",
         "auto, exact, double, or a size such as 200 bits or 60 digits."),
     INTO(read_precision, precision), .comes_first = true},

    {KEY("title", PLOT, NULL, "Text, with $...$ for mathematics and @{name} for a value."),
     INTO(read_caption, plot.title), .heads_panels = true, .key.syntax = SYNTAX_TEXT},
    {KEY("subtitle", PLOT, NULL, "A second line of text."), INTO(read_caption, plot.subtitle),
     .heads_panels = true, .key.syntax = SYNTAX_TEXT},
    {KEY("xlabel", PLOT, NULL, "The title of the horizontal axis."),
     INTO(read_caption, plot.axis_titles[0]), .key.syntax = SYNTAX_TEXT, LATE},
    {KEY("ylabel", PLOT, NULL, "The title of the vertical axis."),
     INTO(read_caption, plot.axis_titles[1]), .key.syntax = SYNTAX_TEXT, LATE},
    {KEY("plot", PLOT, NULL, NULL), .describe = describe_plots, INTO(read_plot, plot.kind),
     .comes_first = true},
    {KEY("view", PLOT, "all", "Two opposite corners of the part to show: (0, 0), (1, 1)."),
     INTO(read_view, plot)},
    {KEY("coordinates", PLOT, "s, sin_theta",
         "The axes of a portrait, a map or a graph, as two formulas: phi, sin_theta."),
     LATE},
    {KEY("cut", PLOT, "none", "A portrait shows where flights cross this curve: y = 0, vy > 0."),
     LATE},
    {KEY("quantity", PLOT, "lyapunov_per_bounce",
         "What colours a map: a number from `info`, or exit, or itinerary."),
     LATE},
    {KEY("xscale", PLOT, "linear", "Of the horizontal axis: linear or log."), LATE},
    {KEY("yscale", PLOT, "linear", "Of the vertical axis: linear or log."), LATE},
    {KEY("caustic", PLOT, "no",
         "Draws the curve that the orbit touches, on a circle or an ellipse."),
     TOGGLE(plot.caustic)},
    {KEY("manifolds", PLOT, "no",
         "In a portrait with period: that orbit's stable and unstable manifolds."),
     TOGGLE(plot.manifolds), LATE},
    {KEY("legend", PLOT, "no", "yes, or a text for each ball with commas between."),
     INTO(read_legend, plot.legend), .key.syntax = SYNTAX_TEXT},

    {KEY("numbers", LOOK, "no", "Numbers the hits: yes, or how many."),
     INTO(read_hit_count, plot.numbers)},
    {KEY("arrows", LOOK, "no", "Puts arrows along the path: yes, or on how many chords."),
     INTO(read_hit_count, plot.arrows)},
    {KEY("start", LOOK, "yes", "Marks the start and its direction."), TOGGLE(plot.start)},
    {KEY("foci", LOOK, "yes", "Marks the foci of an ellipse, or the centre of a circle."),
     TOGGLE(plot.foci)},
    {KEY("grid", LOOK, "by style", "Draws a grid."), TOGGLE(plot.grid)},
    {KEY("axes", LOOK, "by style", "Labels the axes."), TOGGLE(plot.axes)},
    {KEY("color", LOOK, "by style", "A name or #rrggbb; a list for several balls; or time."),
     INTO(read_colors, plot), .key.syntax = SYNTAX_COLORS, .key.alias = "colour"},
    {KEY("opacity", LOOK, "auto", "Of each chord, above 0 and up to 1."),
     INTO(read_opacity, plot.opacity)},
    {KEY("line_width", LOOK, "auto", "Of each chord, or dot of a phase portrait, in pt."),
     INTO(read_line_width, plot.line_width)},
    {KEY("dense", LOOK, "auto", "yes draws the orbit as an image, no as vector lines."),
     TOGGLE(plot.dense)},

    {KEY("like", PAGE, NULL, "Another section to start from.")},
    {KEY("panels", PAGE, NULL, "The sections that make up this figure, with commas between.")},
    {KEY("columns", PAGE, "auto", "How many panels stand side by side."),
     INTO(read_columns, columns)},
    {KEY("formats", PAGE, NULL, NULL), .describe = describe_formats, INTO(read_formats, formats),
     .key.keeps_none_to_itself = true},
    {KEY("width", PAGE, "89mm", "Of the page, in mm, cm, in, pt or px; or single or double."),
     INTO(read_page_length, width)},
    {KEY("height", PAGE, "auto", "Of the page, in the same units."),
     INTO(read_page_length, height)},
    {KEY("dpi", PAGE, "300", "Of a PNG, and of a dense orbit in any format."),
     INTO(read_dpi, page.dpi)},
    {KEY("style", PAGE, "article", "article, minimal, print, dark, or auto for the web."),
     INTO(read_style, page.style)},
    {KEY("journal", PAGE, "none",
         "nature, ieee, elsevier, aps or maa: its width, font, sizes and dpi."),
     INTO(read_journal, page.journal)},
    {KEY("font", PAGE, "serif", "serif, sans, latex, or the name of a family."),
     INTO(read_font, page)},
    {KEY("font_size", PAGE, "9pt", "Of labels and subtitles; a title is a sixth larger."),
     INTO(read_font_size, page.font_size)},
    {KEY("background", PAGE, "by style", "A colour, or none for a transparent page."),
     INTO(read_background, page), .key.syntax = SYNTAX_COLORS}};

static const char *const FUNCTIONS[] = {"H", "r", NULL};

static const Synonym SYNONYMS[] = {
    {"radius", "r"},      {"direction", "v"},  {"velocity", "v"},
    {"position", "p"},    {"p0", "p"},         {"v0", "v"},
    {"steps", "bounces"}, {"hits", "bounces"}, {"points", "vertices"},
    {"equation", "H"},    {NULL, NULL}};

static void add_marks(Vocabulary *vocabulary, Arena *arena)
{
    for (const MarkKind *const *kind = MARK_KINDS; *kind; kind++) {
        KeyRow *row = arena_allocate(arena, 1, sizeof *row);
        *row = (KeyRow){KEY((*kind)->name, PLOT, NULL, (*kind)->help),
                        INTO(read_mark, plot),
                        .mark = *kind,
                        .key.is_late = (*kind)->is_late,
                        .key.syntax = SYNTAX_TEXT,
                        .key.repeats = true};
        PUSH(vocabulary->keys, &row->key);
    }
}

Vocabulary vocabulary_new(Arena *arena)
{
    Vocabulary vocabulary = {
        .functions = FUNCTIONS, .spellings = PART_SPELLINGS, .synonyms = SYNONYMS};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        /* Each kind of mark is a key, at the end of the plot's keys. */
        if (i > 0 && KEYS[i - 1].group == GROUP_PLOT && KEYS[i].group != GROUP_PLOT)
            add_marks(&vocabulary, arena);
        PUSH(vocabulary.keys, &KEYS[i].key);
    }
    parts_add_keys(&vocabulary, arena);
    for (const Shape *shape = SHAPES; shape->name; shape++)
        for (const Parameter *parameter = shape->parameters; parameter->name; parameter++)
            PUSH(vocabulary.parameters, parameter->name);
    return vocabulary;
}

void vocabulary_free(Vocabulary *vocabulary)
{
    free(vocabulary->keys.items);
    free(vocabulary->parameters.items);
}

static void describe_key(const KeyRow *row, Buffer *out)
{
    Buffer fallback = {0};
    Buffer help = {0};
    if (row->describe) {
        row->describe(&fallback, &help);
    } else {
        buffer_add(&fallback, row->fallback ? row->fallback : "-");
        buffer_add(&help, row->help);
    }
    buffer_printf(out, "  %-14s %-16s %s", row->key.name, fallback.data, help.data);
    if (row->key.alias)
        buffer_printf(out, " Also `%s`.", row->key.alias);
    buffer_add(out, row->key.repeats ? " May repeat.\n" : "\n");
    buffer_free(&fallback);
    buffer_free(&help);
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
    Arena arena = {0};
    Vocabulary vocabulary = vocabulary_new(&arena);
    for (size_t i = 0; i < vocabulary.keys.count; i++) {
        const KeyRow *row = key_row(vocabulary.keys.items[i]);
        if (row->is_of_part)
            continue;
        if (i == 0 || row->group != key_row(vocabulary.keys.items[i - 1])->group)
            buffer_printf(out, "\n%s\n", headings[row->group]);
        describe_key(row, out);
    }
    vocabulary_free(&vocabulary);
    arena_free(&arena);
    buffer_add(out, "\nOther lines\n"
                    "  let NAME = VALUE                A constant for formulas.\n"
                    "  vary NAME = VALUE, VALUE, ...   One ball for each value; also "
                    "linspace(from, to, count).\n");
    parts_describe(out);
    describe_shapes(out);
}
