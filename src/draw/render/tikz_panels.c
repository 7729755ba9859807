/* Gives each panel its coordinates in TikZ, and names its points. */
#include "tikz.h"

#include <ctype.h>
#include <string.h>

/* TeX holds numbers and lengths up to 16,384 in steps of 1/65,536. The length of a unit, in points,
 * is kept within these limits so that this rounding is never visible. */
static const double LARGEST_NUMBER = 16000;
static const double SHORTEST_UNIT = 0.1;
static const double LONGEST_UNIT = 2000;
/* Coordinates are written to within this, in points. */
static const double RESOLUTION = 0.04;

enum { STEP_DECIMALS = 5 };

static bool tex_can_hold(TikzAxis axis, double page_size)
{
    double reach = greater(fabs(axis.zero), fabs(page_size - axis.zero)) + TIKZ_MARGIN;
    return reach < LARGEST_NUMBER && reach / axis.step < LARGEST_NUMBER &&
           axis.step >= SHORTEST_UNIT && axis.step <= LONGEST_UNIT;
}

/* Maps the coordinates from `low` to `high` onto the page from `start` to start + length. If TeX
 * cannot hold them, tries a power of ten as the unit, and then a shifted origin. */
static TikzAxis fit_axis(double low, double high, double start, double length, double page_size)
{
    const double usual_unit = 200; /* a power of ten makes it at most this long, in points */
    double scale = length / (high - low);
    TikzAxis axis = {.unit = 1, .zero = start - low * scale, .step = scale};
    if (!tex_can_hold(axis, page_size)) {
        axis.unit = pow(10, floor(log10(usual_unit / scale)));
        axis.step = scale * axis.unit;
    }
    if (!tex_can_hold(axis, page_size)) {
        axis.origin = round((low + high) / 2 / axis.unit) * axis.unit;
        axis.zero = start + (axis.origin - low) * scale;
        /* If the shift alone is enough, keep the user's unit. */
        TikzAxis shifted = {.origin = axis.origin, .unit = 1, .zero = axis.zero, .step = scale};
        axis = tex_can_hold(shifted, page_size) ? shifted : axis;
    }
    axis.decimals = (int)clamp(ceil(log10(axis.step / RESOLUTION)), 0, STEP_DECIMALS);
    return axis;
}

TikzAxes tikz_axes(const Scene *scene, size_t panel)
{
    Box page = {{0, 0}, {scene->width, scene->height}};
    Box frame = panel < scene->frames.count ? scene->frames.items[panel].frame : page;
    Box view = panel < scene->frames.count ? scene->frames.items[panel].view : page;
    Vec2 extent = box_extent(frame);
    /* A view finer than doubles can tell apart has no coordinates to keep. */
    if (!(view.max.x > view.min.x && view.max.y > view.min.y))
        view = frame;
    return (TikzAxes){
        fit_axis(view.min.x, view.max.x, frame.min.x, extent.x, scene->width),
        fit_axis(view.min.y, view.max.y, scene->height - frame.max.y, extent.y, scene->height)};
}

size_t tikz_panel_at(const Scene *scene, Vec2 on_page)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < scene->frames.count; i++) {
        double distance =
            vec2_distance(on_page, box_nearest(scene->frames.items[i].frame, on_page));
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

/* In ASCII: α becomes alpha, and a character that TeX has no name for becomes its code, as u00E9.
 */
static void add_name(Buffer *out, const char *name)
{
    for (Span rest = span_of(name); rest.length;) {
        uint32_t c = 0;
        size_t length = utf8_decode(rest.start, rest.length, &c);
        Span character = span_slice(rest, 0, length ? length : 1);
        if (length == 1 && (isalnum((int)c) || strchr("-_'", (int)c)))
            buffer_append(out, character.start, 1);
        else if (length > 1 && latex_name_of(character))
            buffer_add(out, latex_name_of(character));
        else
            buffer_printf(out, "u%04X", (unsigned)c);
        rest = span_from(rest, character.length);
    }
}

static bool is_in_reach(TikzAxis axis, double number)
{
    return greater(fabs(number), fabs(number * axis.step) + fabs(axis.zero)) < LARGEST_NUMBER;
}

static void name_point(Tikz *tikz, const NamedPoint *point, TikzAxes axes)
{
    Buffer *out = &tikz->body;
    Vec2 at = vec2((point->at.x - axes.x.origin) / axes.x.unit,
                   (point->at.y - axes.y.origin) / axes.y.unit);
    bool in_reach = vec2_is_finite(at) && is_in_reach(axes.x, at.x) && is_in_reach(axes.y, at.y);
    buffer_add(out, in_reach ? "  \\coordinate (" : "  % (");
    add_name(out, buffer_string(&point->name));
    if (!in_reach) {
        buffer_add(out, ") is too far off the page for TeX.\n");
        return;
    }
    tikz_number(tikz, ") at (", at.x, STEP_DECIMALS);
    tikz_number(tikz, ",", at.y, STEP_DECIMALS);
    buffer_add(out, ");\n");
}

static bool is_named_again(const SceneFrame *frame, const NamedPoint *point)
{
    for (const NamedPoint *later = point + 1; later <= &LAST(frame->points); later++)
        if (strcmp(buffer_string(&later->name), buffer_string(&point->name)) == 0)
            return true;
    return false;
}

/* The origin is a named point, so the style works within the scope of another panel too. */
static void define_style(Tikz *tikz, size_t number, TikzAxes axes)
{
    Buffer *out = &tikz->body;
    TikzAxis x = axes.x;
    TikzAxis y = axes.y;
    if (x.unit == 1 && y.unit == 1 && x.origin == 0 && y.origin == 0)
        buffer_printf(out, "%% Panel %zu, in its own coordinates\n", number);
    else
        buffer_printf(out,
                      "%% Panel %zu. TeX cannot hold its coordinates, so (u,v) stands for\n%% x = "
                      "%.15g + %g u, y = %.15g + %g v\n",
                      number, x.origin, x.unit, y.origin, y.unit);
    buffer_printf(out, "\\coordinate (billiards origin %zu) at (", number);
    tikz_length(tikz, "", x.zero);
    tikz_length(tikz, ",", y.zero);
    buffer_printf(out,
                  ");\n\\tikzset{billiards panel %zu/.style={name prefix=, shift={(billiards "
                  "origin %zu)},\n  x={(",
                  number, number);
    tikz_number(tikz, "", x.step, STEP_DECIMALS);
    tikz_number(tikz, "bp,0bp)}, y={(0bp,", y.step, STEP_DECIMALS);
    buffer_add(out, "bp)}");
    if (tikz->scene->frames.count > 1)
        buffer_printf(out, ", name prefix=panel%zu-", number);
    buffer_add(out, "}}\n");
}

void tikz_define_panels(Tikz *tikz)
{
    const Scene *scene = tikz->scene;
    if (!scene->frames.count)
        define_style(tikz, 1, tikz_axes(scene, 0));
    for (size_t i = 0; i < scene->frames.count; i++) {
        const SceneFrame *frame = &scene->frames.items[i];
        TikzAxes axes = tikz_axes(scene, i);
        define_style(tikz, i + 1, axes);
        buffer_printf(&tikz->body, "\\begin{scope}[billiards panel %zu]\n", i + 1);
        EACH (const NamedPoint, point, frame->points)
            if (!is_named_again(frame, point))
                name_point(tikz, point, axes);
        buffer_add(&tikz->body, "\\end{scope}\n");
    }
}
