/* The table of keys. The parser, the "did you mean" hints and `billiards keys` all use it. */
#include "keys.h"

#include <stdlib.h>

#define KEY(word, in_group, default_text, meaning)                                                 \
    .key.name = (word), .key.group = GROUP_##in_group, .key.fallback = (default_text),             \
    .key.help = (meaning)
#define INTO(reader, field) .read = (reader), .offset = offsetof(Settings, field)
#define TOGGLE(field) INTO(read_toggle, field), .key.syntax = SYNTAX_YES_OR_NO
#define PLACES(what) .places_shape = true, .role = ROLE_##what, .key.repeats = true
#define OF_FRAME .is_of_frame = true
#define VARIABLE .may_be_varied = true
#define COMMON .key.is_common = true
#define HINTS(values, other_words) .key.examples = (values), .key.words = (other_words)
#define NEWER .key.yields_to_constant = true
#define DIRECTION .gives_direction = true, .key.slot = "direction", .key.varies = true

static void describe_plots(Buffer *fallback, Buffer *help)
{
    SCOPED(array_free) Words names = names_of_rows(PLOT_KINDS);
    buffer_add(fallback, PLOT_KINDS[0]->name);
    words_join(&names, ", ", " or ", help);
    buffer_add(help, ".");
}

static void describe_formats(Buffer *fallback, Buffer *help)
{
    formats_list(formats_with(FORMAT_DEFAULT), ", ", ", ", fallback);
    buffer_add(help, "Any of ");
    formats_list(EVERY_FORMAT, ", ", " and ", help);
    buffer_add(help, "; or none.");
}

static const KeyRow KEYS[] = {
    {KEY("table", TABLE, NULL, "A shape, alone or with its keys in brackets: ellipse(a=2, b=1)."),
     .key.alias = "shape",
     HINTS("ellipse(a=2, b=1)|stadium(length=2, r=1)",
           "type domain boundary geometry billiard wall border region container"),
     COMMON},
    {KEY("center", TABLE, "0, 0", "Where the shape's own origin goes."),
     HINTS("1, 0", "origin offset shift translate xshift yshift")},
    {KEY("rotate", TABLE, "0", "The angle by which the shape is turned about that point."),
     VARIABLE, HINTS("30deg", "rotation tilt orientation turn")},
    {KEY("obstacle", TABLE, "none",
         "A shape that the ball stays out of: circle(r=0.2, center=(0.5, 0))."),
     PLACES(SOLID),
     HINTS("circle(r=0.2, center=(0.5, 0))", "scatterer disk disc bumper barrier hole island")},
    {KEY("pocket", TABLE, "none", "The centre of a hole in which the ball stops; or `corners`."),
     .rule = &RULE_POCKET, .key.repeats = true, .key.is_set_once = true,
     HINTS("0.9, 0|corners", "hole sink trap absorber")},
    {KEY("pocket_radius", TABLE, "2% of the table", "The radius of that hole."),
     .radius_of = "pocket", VARIABLE, HINTS("0.05", "hole_radius hole_size pocket_size")},
    {KEY("door", TABLE, "none", "Opens the wall between its points nearest to two given ones."),
     .rule = &RULE_DOOR, .opening = OPENING_DOOR, .key.repeats = true, NEWER,
     HINTS("(1, -0.1), (1, 0.1)", "gap opening exit leak hole slit escape aperture")},
    {KEY("mirror", TABLE, "none", "A thin wall with two faces: a list of points, or a shape."),
     PLACES(MIRROR), NEWER, HINTS("(0, -0.5), (0, 0.5)", "reflector barrier partition")},
    {KEY("lens", TABLE, "none", "A shape of glass: circle(r=1, index=1.5, reflectance=fresnel)."),
     PLACES(LENS), NEWER,
     HINTS("circle(r=0.3, index=1.5)", "glass refraction refractive_index index snell prism")},
    {KEY("wrap", TABLE, "no", "Glues the opposite sides of a parallelogram or a hexagon."),
     .key.syntax = SYNTAX_YES_OR_NO, NEWER,
     HINTS("yes", "periodic torus lattice pbc periodic_boundary boundary_conditions")},
    {KEY("law", TABLE, "theta", "The leaving angle, in terms of theta and random."), NEWER,
     HINTS("theta/2|asin(2*random - 1)",
           "reflection_law rule rough roughness noise diffuse scattering")},
    {KEY("magnetic", TABLE, "0",
         "A magnetic field: the flights are circles of radius 1/|B|, turning left if B > 0."),
     .flight = &FLIGHT_MAGNETIC, VARIABLE, NEWER,
     HINTS("0.5", "B field magnetic_field B_field Bz larmor cyclotron omega charge curvature")},
    {KEY("gravity", TABLE, "none", "An acceleration, such as 0, -1; v is then the real velocity."),
     .flight = &FLIGHT_GRAVITY, VARIABLE, NEWER,
     HINTS("0, -1", "g acceleration force field electric electric_field")},
    {KEY("outer", TABLE, "no", "Outer billiards: each step reflects p in its point of tangency."),
     .flight = &FLIGHT_OUTER, .key.syntax = SYNTAX_YES_OR_NO, NEWER,
     HINTS("yes", "dual exterior outside outer_billiards")},

    {KEY("p", BALL, NULL, "The start, inside the table or on its wall."), .key.varies = true,
     HINTS("0.5, 0|focus1", "start position pos p0 x y x0 y0 r0 q q0 xy initial initial_position "
                            "initial_point initial_condition start_x start_y start_point "
                            "starting_point start_position start_pos ball from source location"),
     COMMON},
    {KEY("v", BALL, NULL, "The direction, of any length."), DIRECTION,
     HINTS("1, 2", "velocity vel v0 vx vy vx0 vy0 dx dy direction dir momentum initial_velocity "
                   "initial_direction vector"),
     COMMON},
    {KEY("angle", BALL, NULL, "In place of v: the direction as an angle, such as 45deg."),
     DIRECTION,
     HINTS("30deg|pi/6", "theta theta0 phi phi0 direction dir heading bearing launch launch_angle "
                         "initial_angle start_angle degrees angles"),
     COMMON},
    {KEY("aim", BALL, NULL, "In place of v: a point to shoot at, such as focus1."), DIRECTION,
     HINTS("focus1|0, 1", "towards toward aim_at through")},
    {KEY("period", BALL, NULL,
         "In place of v: N or N/K finds the orbit that closes after N bounces, K turns."),
     DIRECTION, .key.also_replaces = "bounces",
     HINTS("5|5/2", "periodic periodic_orbit closed cycle winding rotation_number")},
    {KEY("itinerary", BALL, NULL,
         "In place of v: the sides to hit, on the way to target or round a closed orbit."),
     DIRECTION, .key.also_replaces = "bounces", NEWER,
     HINTS("1, 2, 3", "sides walls cushions word code symbols symbolic sequence bank")},
    {KEY("birkhoff", BALL, NULL, "In place of p and v: a start on the wall, as s and sin_theta."),
     DIRECTION, .key.also_replaces = "p", NEWER,
     HINTS("0.1, 0.5", "s s0 sin_theta arc_length phase_point")},
    {KEY("kind", BALL, "annular",
         "With period on an ellipse: hyperbolic finds the orbit that passes between the foci."),
     NEWER, HINTS("hyperbolic", "orbit_type family")},
    {KEY("balls", BALL, NULL,
         "The number of balls from random starts; in a map, the number of cells."),
     NEWER, HINTS("100", "particles orbits trajectories rays samples ensemble")},
    {KEY("speed", BALL, "1", "Under gravity: multiplies v, or is the speed along angle or aim."),
     .key.varies = true, NEWER, HINTS("2", "energy kinetic_energy")},
    {KEY("seed", BALL, "1", "Selects the random numbers of starts, laws and reflectances."),
     .key.varies = true, NEWER, HINTS("7", "random random_seed random_state rng")},
    {KEY("bounces", BALL, "50", "The number of wall hits; or any, with target and time."),
     .key.alias = "n", .key.alias_may_be_constant = true, .key.varies = true,
     HINTS(
         "200|1e6",
         "iterations iter reflections steps collisions hits impacts rebounds count segments nmax"),
     COMMON},
    {KEY("time", BALL, NULL, "The path ends in mid-flight at this time."), .key.varies = true,
     NEWER, HINTS("10", "t tmax t_end t_final duration distance path_length length")},
    {KEY("target", BALL, NULL,
         "The path ends at this point. With no direction, finds every shot that gets there."),
     .key.varies = true, NEWER, HINTS("0, 0.5", "end goal destination finish endpoint to")},
    {KEY("precision", BALL, "auto",
         "auto, exact, double, or a size such as 200 bits or 60 digits."),
     INTO(read_precision, precision), .comes_first = true,
     HINTS("exact|200 bits", "digits bits accuracy tolerance tol epsilon eps dps prec")},

    {KEY("title", PLOT, NULL, "Text, with $...$ for mathematics and @{name} for a value."),
     INTO(read_caption, plot.title), .heads_panels = true, .key.syntax = SYNTAX_TEXT,
     HINTS("My First Orbit", "caption heading suptitle name header"), COMMON},
    {KEY("subtitle", PLOT, NULL, "A second line of text."), INTO(read_caption, plot.subtitle),
     .heads_panels = true, .key.syntax = SYNTAX_TEXT,
     HINTS("@{bounces} bounces", "caption subheading")},
    {KEY("xlabel", PLOT, NULL, "The title of the horizontal axis."), OF_FRAME,
     INTO(read_caption, plot.axis_titles[0]), .key.syntax = SYNTAX_TEXT, NEWER,
     HINTS("$x$", "xtitle xaxis xaxis_title axis_labels")},
    {KEY("ylabel", PLOT, NULL, "The title of the vertical axis."), OF_FRAME,
     INTO(read_caption, plot.axis_titles[1]), .key.syntax = SYNTAX_TEXT, NEWER,
     HINTS("$y$", "ytitle yaxis yaxis_title axis_labels")},
    {KEY("plot", PLOT, NULL, NULL), OF_FRAME, .key.describe = describe_plots,
     INTO(read_plot, plot.kind), .comes_first = true,
     HINTS("phase", "type mode plot_type poincare poincare_section poincare_map phase phase_space "
                    "phase_portrait portrait")},
    {KEY("view", PLOT, "all", "Two opposite corners of the part to show: (0, 0), (1, 1)."),
     OF_FRAME, INTO(read_view, plot),
     HINTS("(0, 0), (1, 0.5)", "xlim ylim lim limits zoom xrange yrange range xmin xmax ymin ymax "
                               "extent window viewport viewbox clip crop bbox bounds"),
     COMMON},
    {KEY("coordinates", PLOT, "s, sin_theta",
         "The two axes of a portrait, a map or a graph, as formulas. A graph may show mean(Y)."),
     OF_FRAME, NEWER, HINTS("phi, sin_theta", "coords variables")},
    {KEY("cut", PLOT, "none",
         "A Poincaré section: the portrait shows where flights cross this curve, as in y = 0, vy > "
         "0."),
     OF_FRAME, NEWER, HINTS("y = 0, vy > 0", "section surface_of_section slice")},
    {KEY("quantity", PLOT, "lyapunov_per_bounce",
         "The formula that colours a map, or that a histogram counts (there, flight by default)."),
     OF_FRAME, NEWER, HINTS("lyapunov_per_bounce", "observable measure color_by")},
    {KEY("bins", PLOT, "auto", "The number of bars in a histogram."), OF_FRAME, NEWER,
     HINTS("40", "nbins bin bin_count bin_width binwidth buckets breaks")},
    {KEY("xscale", PLOT, "linear", "The scale of the horizontal axis: linear or log."), OF_FRAME,
     NEWER, HINTS("log", "logx xlog semilogx loglog logscale log xmode")},
    {KEY("yscale", PLOT, "linear", "The scale of the vertical axis: linear or log."), OF_FRAME,
     NEWER, HINTS("log", "logy ylog semilogy loglog logscale log ymode")},
    {KEY("caustic", PLOT, "no",
         "Draws the curve that the orbit touches, on a circle or an ellipse."),
     TOGGLE(plot.caustic), HINTS("yes", "envelope")},
    {KEY("manifolds", PLOT, "no",
         "In a portrait with period: that orbit's stable and unstable manifolds."),
     TOGGLE(plot.manifolds), NEWER, HINTS("yes", "separatrix separatrices stable unstable tangle")},
    {KEY("copies", PLOT, "path",
         "In an unfolding: path draws the copies that the ball crosses, and all the whole tiling."),
     INTO(read_copies, plot.has_all_copies), NEWER,
     HINTS("all", "tiling tile tessellation tesselation")},
    {KEY("legend", PLOT, "no", "yes, or a text for each ball with commas between."),
     INTO(read_legend, plot.legend), .key.syntax = SYNTAX_TEXT,
     HINTS("yes|first, second", "key legend_entries legend_labels")},

    {KEY("layers", PLOT, NULL, "Sections that are drawn in this one's frame, with commas between."),
     NEWER, HINTS("first, second", "overlay superimpose combine together hold stack")},
    {KEY("inset", PLOT, NULL, "A section that is drawn small, inside this frame."),
     INTO(read_inset, plot), .key.repeats = true, NEWER,
     HINTS("detail, at=top right, size=0.35", "magnify magnifier closeup spy inset_axes")},
    {KEY("alt", PLOT, "auto", "The description for screen readers, in the SVG and the index."),
     INTO(read_caption, plot.alt), .heads_panels = true, .key.syntax = SYNTAX_TEXT, NEWER,
     HINTS("A ball in a stadium", "alt_text accessibility aria desc description")},
    {KEY("numbers", LOOK, "no", "Numbers the hits: yes, or how many."),
     INTO(read_hit_count, plot.numbers),
     HINTS("yes|5", "numbering numbered number_hits enumerate indices")},
    {KEY("arrows", LOOK, "no", "Puts arrows along the path: yes, or on how many chords."),
     INTO(read_arrows, plot), HINTS("yes|3", "arrowheads arrowstyle quiver")},
    {KEY("arrows.size", LOOK, "auto", "The length of the orbit's arrowheads, in pt."),
     INTO(read_mark_size, plot.arrow_size), NEWER,
     HINTS("8pt", "arrow_size head_length head_size arrowhead_size")},
    {KEY("start", LOOK, "yes", "Marks the start and its direction."), TOGGLE(plot.start),
     HINTS("no", "start_marker mark_start")},
    {KEY("foci", LOOK, "yes", "Marks the foci of an ellipse, or the centre of a circle."),
     TOGGLE(plot.foci), HINTS("no", "focus focal_points")},
    {KEY("grid", LOOK, "by style", "Draws a grid."), OF_FRAME, TOGGLE(plot.grid),
     HINTS("yes", "gridlines")},
    {KEY("axes", LOOK, "by style", "Labels the axes."), OF_FRAME, TOGGLE(plot.axes),
     HINTS("no", "axis ticks xticks yticks tics xtics ytics")},
    {KEY("frame", LOOK, "by plot", "The box round a view or a portrait."), OF_FRAME,
     TOGGLE(plot.frame), NEWER, HINTS("no", "box border spines")},
    {KEY("gray", LOOK, "no", "Turns every colour into a grey of the same lightness."),
     TOGGLE(plot.gray), .key.alias = "grey", .heads_panels = true, NEWER,
     HINTS("yes", "grayscale greyscale monochrome bw black_and_white desaturate")},
    {KEY("rail.width", LOOK, "by style", "The width of a band outside the wall, in pt."),
     INTO(read_mark_size, plot.parts.rail.width), NEWER,
     HINTS("6pt", "rail cushion band thick_wall")},
    {KEY("rail.fill", LOOK, "by style", "The colour of that band; or hatch, also behind a mirror."),
     INTO(read_rail_fill, plot.parts.rail), .key.syntax = SYNTAX_COLORS, NEWER,
     HINTS("sienna|hatch", "rail_color rail_colour hatch hatching wood")},
    {KEY("color", LOOK, "by style", "A name or #rrggbb; a list for several balls; or time."),
     INTO(read_colors, plot), .key.syntax = SYNTAX_COLORS, .key.alias = "colour",
     HINTS("navy|#1a5fa8|time",
           "color colour c lc linecolor stroke cmap colormap palette gradient"),
     COMMON, .key.part_words = ORBIT_WORDS},
    {KEY("opacity", LOOK, "auto", "The opacity of each chord, above 0 and up to 1."),
     INTO(read_opacity, plot.opacity), HINTS("0.5|50%", "opacity alpha transparency"),
     .key.part_words = ORBIT_WORDS},
    {KEY("line_width", LOOK, "auto",
         "The width of each chord, or the size of the dots of a phase portrait, in pt."),
     INTO(read_line_width, plot.line_width),
     HINTS("0.5pt", "line_width width lw thickness thick thin weight stroke_width markersize ms "
                    "pointsize ps dot_size"),
     COMMON, .key.part_words = ORBIT_WORDS},
    {KEY("dense", LOOK, "auto", "yes draws the orbit as an image, no as vector lines."),
     TOGGLE(plot.dense), HINTS("yes", "raster rasterize rasterized bitmap density")},

    {KEY("like", PAGE, NULL, "Another section to start from."),
     HINTS("other", "inherit inherits extends base parent template copy")},
    {KEY("include", PAGE, NULL, "Another file, whose defaults and sections this one uses."),
     .key.repeats = true, NEWER,
     HINTS("style.ini", "import input load require share shared_style")},
    {KEY("panels", PAGE, NULL, "The sections that make up this figure, with commas between."),
     HINTS("left, right", "subplots subfigures multiplot groupplot layout")},
    {KEY("columns", PAGE, "auto", "How many panels stand side by side."),
     INTO(read_columns, columns), HINTS("2", "cols ncols rows nrows layout")},
    {KEY("widths", PAGE, "equal",
         "The relative widths of the columns of panels; or fit, for equal heights."),
     INTO(read_widths, page), NEWER, HINTS("1, 2|fit", "width_ratios ratios column_widths")},
    {KEY("letters", PAGE, "yes", "Gives panels the letters (a), (b), ..."), TOGGLE(page.letters),
     NEWER, HINTS("no", "panel_labels panel_letters subcaptions sublabels")},
    {KEY("formats", PAGE, NULL, NULL), .key.describe = describe_formats,
     INTO(read_formats, formats), .key.none_is_not_inherited = true,
     HINTS("svg, pdf", "filetype file_format output_format terminal term ext extension export "
                       "backend svg pdf png tikz"),
     COMMON},
    {KEY("width", PAGE, "89mm",
         "The width of the page, in mm, cm, in, pt, texpt or px; or single or double."),
     INTO(read_page_length, width),
     HINTS("120mm|800px|double", "size figsize figure_size fig_width figure_width page_size "
                                 "page_width image_size canvas paper papersize scale pixels w"),
     COMMON},
    {KEY("height", PAGE, "auto", "The height of the page, in the same units."),
     INTO(read_page_length, height),
     HINTS("80mm|600px", "size figsize figure_size fig_height figure_height page_height")},
    {KEY("margin", PAGE, "4pt", "The blank border of the page."), INTO(read_margin, page), NEWER,
     HINTS("0mm|2mm", "padding pad tight tight_layout bbox_inches bleed whitespace")},
    {KEY("dpi", PAGE, "300", "The resolution of a PNG, and of a dense orbit in any format."),
     INTO(read_dpi, page.dpi), HINTS("600", "resolution res ppi quality")},
    {KEY("style", PAGE, "article", "article, minimal, print, dark, pool, or auto for the web."),
     INTO(read_style, page.style), HINTS("dark", "theme dark dark_mode stylesheet look"), COMMON},
    {KEY("journal", PAGE, "none",
         "A publisher's width, font, sizes and dpi: ams, siam, springer, iop, aip, aps, nature, "
         "ieee, elsevier or maa."),
     INTO(read_journal, page.journal), HINTS("nature", "preset publisher")},
    {KEY("font", PAGE, "serif", "serif, sans, latex, or the name of a family."),
     INTO(read_font, page), HINTS("sans", "font_family font_name typeface family usetex latex")},
    {KEY("font_size", PAGE, "9pt", "The size of labels and subtitles; a title is a sixth larger."),
     INTO(read_font_size, page.font_size),
     HINTS("10pt", "text_size label_size title_size title_font_size fs")},
    {KEY("background", PAGE, "by style", "A colour, or none for a transparent page."),
     INTO(read_background, page), .key.syntax = SYNTAX_COLORS,
     HINTS("white|none",
           "bg bgcolor bg_color background_color background_colour facecolor transparent")}};

static const char *const FUNCTIONS[] = {"H", "r", NULL};

static void add_marks(Vocabulary *vocabulary, Arena *arena)
{
    for (const MarkKind *const *kind = MARK_KINDS; *kind; kind++) {
        KeyRow *row = arena_allocate(arena, 1, sizeof *row);
        *row = (KeyRow){KEY((*kind)->name, PLOT, NULL, (*kind)->help),
                        INTO(read_mark, plot),
                        HINTS((*kind)->examples, (*kind)->words),
                        .mark = *kind,
                        .key.yields_to_constant = (*kind)->yields_to_constant,
                        .key.syntax = SYNTAX_TEXT,
                        .key.repeats = true};
        PUSH(vocabulary->keys, &row->key);
    }
}

Vocabulary vocabulary_new(Arena *arena)
{
    Vocabulary vocabulary = {
        .functions = FUNCTIONS, .spellings = PART_SPELLINGS, .report_guess = report_guessed_key};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        /* Each kind of mark is a key, at the end of the plot's keys. */
        if (i > 0 && KEYS[i - 1].key.group == GROUP_PLOT && KEYS[i].key.group != GROUP_PLOT)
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

void config_describe_keys(const char *word, Buffer *out, Messages *messages)
{
    SCOPED(arena_free) Arena arena = {0};
    SCOPED(vocabulary_free) Vocabulary vocabulary = vocabulary_new(&arena);
    if (word) {
        keys_search(&vocabulary, word, out, messages);
    } else {
        keys_describe(&vocabulary, out);
        parts_describe(out);
        shapes_describe(out);
    }
}
