/* Writes numbers, colours, pens and paths in TikZ syntax. A PDF point is TeX's `bp`. */
#include "tikz.h"

#include <string.h>

enum { LENGTH_DECIMALS = 3, OPACITY_DECIMALS = 4, LONGEST_LINE = 80 };

void tikz_number(Tikz *tikz, const char *before, double value, int decimals)
{
    Buffer *out = &tikz->body;
    buffer_printf(out, "%s%.*f", before, decimals,
                  fabs(value) * pow(10, decimals) <= 0.5 ? 0 : value);
    while (decimals > 0 && out->data[out->length - 1] == '0')
        out->length--;
    if (out->data[out->length - 1] == '.')
        out->length--;
    out->data[out->length] = '\0';
}

void tikz_start(Tikz *tikz, const char *words)
{
    buffer_printf(&tikz->body, "%*s%s", 2 * tikz->depth, "", words);
}

void tikz_length(Tikz *tikz, const char *before, double points)
{
    tikz_number(tikz, before, points, LENGTH_DECIMALS);
    buffer_add(&tikz->body, "bp");
}

static const char *hue_of(Color color)
{
    /* One for each twelfth of the colour wheel. */
    static const char *const hues[] = {"Red",  "Orange", "Yellow", "Green",  "Green",  "Green",
                                       "Teal", "Blue",   "Blue",   "Purple", "Purple", "Pink"};
    const double least_chroma = 0.08;
    const double dark = 0.25;
    const double light = 0.85;
    Vec2 chroma =
        vec2(color.red - (color.green + color.blue) / 2, sqrt(0.75) * (color.green - color.blue));
    if (vec2_length(chroma) < least_chroma)
        return color.green < dark ? "Dark" : color.green > light ? "Light" : "Grey";
    long count = COUNT_OF(hues);
    return hues[(lround(atan2(chroma.y, chroma.x) / (2 * PI) * (double)count) + count) % count];
}

static void add_color_name(Buffer *out, const char *hue, uintptr_t number)
{
    buffer_printf(out, "billiards%s", hue);
    if (number > 1)
        buffer_printf(out, "%zu", (size_t)number);
}

void tikz_color(Tikz *tikz, Color color)
{
    uint32_t rgb = color_hex(color);
    const char *hue = hue_of((Color)RGB(rgb));
    uintptr_t number = dict_get(&tikz->color_numbers, &rgb, sizeof rgb);
    if (!number) {
        number = dict_get(&tikz->hue_counts, hue, strlen(hue)) + 1;
        dict_put(&tikz->hue_counts, hue, strlen(hue), number);
        dict_put(&tikz->color_numbers, &rgb, sizeof rgb, number);
        buffer_add(&tikz->colors, "\\definecolor{");
        add_color_name(&tikz->colors, hue, number);
        buffer_printf(&tikz->colors, "}{HTML}{%06X}\n", rgb);
    }
    add_color_name(&tikz->body, hue, number);
}

void tikz_paint(Tikz *tikz, Color color)
{
    tikz_color(tikz, color);
    if (color.alpha < 1)
        tikz_number(tikz, ", opacity=", color.alpha, OPACITY_DECIMALS);
}

void tikz_pen(Tikz *tikz, Pen pen)
{
    double lengths[MOST_DASH_LENGTHS];
    int count = pen_dashes(pen, lengths);
    tikz_paint(tikz, pen.color);
    tikz_length(tikz, ", line width=", pen.width);
    for (int i = 0; i < count; i += 2) {
        tikz_length(tikz, i == 0 ? ", dash pattern=on " : " on ", lengths[i]);
        tikz_length(tikz, " off ", lengths[i + 1]);
    }
}

void tikz_point(Tikz *tikz, Vec2 on_page)
{
    Vec2 size = vec2(tikz->scene->width, tikz->scene->height);
    Vec2 at =
        box_nearest(box_pad((Box){.max = size}, TIKZ_MARGIN), vec2(on_page.x, size.y - on_page.y));
    TikzAxes axes = tikz->axes;
    tikz_number(tikz, "(", (at.x - axes.x.zero) / axes.x.step, axes.x.decimals);
    tikz_number(tikz, ",", (at.y - axes.y.zero) / axes.y.step, axes.y.decimals);
    buffer_add(&tikz->body, ")");
}

/* If a closed circle begins at this step, writes it and returns its number of steps; else 0. */
static size_t add_circle(Tikz *tikz, const PathStep *steps, size_t available)
{
    /* In points. TikZ draws a circle in four arcs, which stray by 0.03% of the radius. */
    const double tolerance = 0.01;
    const double largest_radius = 400;
    const double largest_dot = 8;
    enum { LEAST_ARCS = 4 };
    size_t end = 1;
    while (end < available && steps[end].verb == PATH_CURVE)
        end++;
    if (end <= LEAST_ARCS || end == available || steps[end].verb != PATH_CLOSE)
        return 0;
    /* The circle through the ends of three arcs. */
    Vec2 start = steps[0].points[0];
    Vec2 a = vec2_sub(steps[end / 3].points[2], start);
    Vec2 b = vec2_sub(steps[2 * end / 3].points[2], start);
    Vec2 normal = vec2_left(vec2_sub(vec2_scale(a, vec2_dot(b, b)), vec2_scale(b, vec2_dot(a, a))));
    Vec2 center = vec2_along(start, normal, 0.5 / vec2_cross(a, b));
    double radius = vec2_distance(center, start);
    bool fits =
        radius < largest_radius && vec2_distance(start, steps[end - 1].points[2]) < tolerance;
    for (size_t i = 1; i < end && fits; i++) {
        const Vec2 *p = steps[i].points;
        Cubic arc = {{i > 1 ? steps[i - 1].points[2] : start, p[0], p[1], p[2]}};
        fits = fabs(vec2_distance(center, p[2]) - radius) < tolerance &&
               fabs(vec2_distance(center, cubic_point(&arc, 0.5)) - radius) < tolerance;
    }
    if (!fits)
        return 0;
    tikz_point(tikz, center);
    TikzAxis x = tikz->axes.x;

    if (radius > largest_dot && fabs(x.step / tikz->axes.y.step - 1) * radius < tolerance)
        tikz_number(tikz, " circle[radius=", radius / x.step, x.decimals);
    else
        tikz_length(tikz, " circle[radius=", radius);
    buffer_add(&tikz->body, "]");
    return end + 1;
}

static void add_step(Tikz *tikz, const PathStep *step)
{
    static const char *const words[][3] = {[PATH_MOVE] = {""},
                                           [PATH_LINE] = {"-- "},
                                           [PATH_CURVE] = {".. controls ", " and ", " .. "},
                                           [PATH_CLOSE] = {NULL}};
    for (int i = 0; i < 3 && words[step->verb][i]; i++) {
        buffer_add(&tikz->body, words[step->verb][i]);
        tikz_point(tikz, step->points[i]);
    }
    if (step->verb == PATH_CLOSE)
        buffer_add(&tikz->body, "-- cycle");
}

void tikz_path(Tikz *tikz, const Path *path)
{
    Buffer *out = &tikz->body;
    size_t line_start = out->length;
    for (size_t i = 0; i < path->count;) {
        const PathStep *step = &path->items[i];
        if (i > 0 && (step->verb == PATH_CURVE || out->length - line_start > LONGEST_LINE)) {
            buffer_add(out, "\n");
            line_start = out->length;
            tikz_start(tikz, " ");
        }
        buffer_add(out, " ");
        size_t taken = step->verb == PATH_MOVE ? add_circle(tikz, step, path->count - i) : 0;
        if (!taken)
            add_step(tikz, step);
        i += taken ? taken : 1;
    }
    buffer_add(out, ";\n");
}
