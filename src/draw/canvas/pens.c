/* The colour and the dash of each ball, and of the walls. */
#include "billiards/draw/canvas.h"

/* A colour scale has this many steps, which is as many as the eye tells apart in thin lines. */
enum { TIME_SHADES = 48 };
/* In black and white: the palest line that still prints, and how many greys the eye tells apart. */
static const double LIGHTEST_GREY = 0.66;
enum { MOST_GREYS = 5 };

static bool floor_is_dark(const Panel *panel)
{
    return style_is_dark(&panel->canvas->style) || panel->canvas->style.is_pool;
}

/* Leaves out the end of the scale that would vanish against the floor. */
static Color scale_color(const Panel *panel, double share)
{
    if (panel->canvas->style.monochrome)
        return ramp_color(RAMP_GREY,
                          floor_is_dark(panel) ? 1 - LIGHTEST_GREY * share : LIGHTEST_GREY * share);
    if (panel->canvas->style.is_pool)
        return ramp_color(RAMP_INFERNO, 1 - 0.45 * share);
    return ramp_color(RAMP_VIRIDIS, floor_is_dark(panel) ? 0.25 + 0.75 * share : 0.9 * share);
}

Color time_color(const Panel *panel, double share)
{
    return scale_color(panel, round(share * TIME_SHADES) / TIME_SHADES);
}

Color chord_color(const Panel *panel, size_t ball, int64_t hit)
{
    const Track *track = &panel->results->tracks[ball];
    if (!panel->plot->by_time)
        return ball_pen(panel, ball).color;
    return time_color(panel, ((double)track_first_pass(track, hit) - 0.5) /
                                 greater((double)track->chords, panel->bar.scale.range.high));
}

/* A few balls always get distinct pens. Many get them only if a legend names the balls. */
static bool needs_own_pens(const Panel *panel)
{
    size_t count = !panel->plot->experiment.shot_count ? 0
                   : panel->canvas->style.monochrome   ? panel->dash_count
                                                       : panel->color_count;
    return count > 1 && count <= (panel->canvas->has_legend ? MAX_LEGEND_ENTRIES : DASH_COUNT);
}

/* One grey is shared by as many balls as there are dash patterns, or by one ball if dashes cannot
 * be used. */
static size_t balls_per_grey(const Panel *panel, size_t ball)
{
    return panel->paths[ball].undashed || panel->plot->parts.orbit.has_dash ? 1 : DASH_COUNT;
}

static size_t grey_count(const Panel *panel, size_t ball)
{
    return (panel->color_count - 1) / balls_per_grey(panel, ball) + 1;
}

static Color grey_of(const Panel *panel, size_t ball)
{
    /* Two greys need not span the whole scale. */
    const double widest_step = 0.8;
    size_t greys = needs_own_pens(panel) ? grey_count(panel, ball) : 1;
    size_t rank = greys > 1 ? (panel->first_color + ball) / balls_per_grey(panel, ball) : 0;
    return scale_color(panel,
                       (double)rank * lesser(1 / greater((double)greys - 1, 1), widest_step));
}

static int dash_of(const Panel *panel, size_t ball)
{
    size_t colors = panel->plot->color_count;
    if (panel->plot->parts.orbit.has_dash && !panel->paths[ball].undashed)
        return panel->plot->parts.orbit.dash;
    if (!needs_own_pens(panel) || panel->paths[ball].undashed)
        return DASH_SOLID;
    if (panel->canvas->style.monochrome)
        return (int)((panel->first_dash + ball) % DASH_COUNT);
    /* A short list of colours comes round again, each time with another dash. */
    return colors && panel->canvas->has_legend
               ? (int)((panel->first_color + ball) / colors % DASH_COUNT)
               : DASH_SOLID;
}

Pen ball_pen(const Panel *panel, size_t ball)
{
    const Plot *plot = panel->plot;
    const Style *style = &panel->canvas->style;
    size_t count = panel->color_count;
    size_t index = panel->first_color + ball;
    const ChosenStart *chosen =
        panel->ensemble->chosen ? &panel->ensemble->chosen->items[ball] : NULL;
    Pen pen = {.dash = dash_of(panel, ball)};
    if (plot->color_count)
        pen.color = plot->colors[index % plot->color_count];
    else if (chosen && chosen->is_chaotic)
        pen.color = color_mix(style->muted, floor_color(panel->canvas), 0.25);
    else if (chosen && chosen->on_separatrix)
        pen.color = style->ink;
    else if (style->monochrome)
        pen.color = grey_of(panel, ball);
    else if (chosen) /* grey is kept for the chaotic sea */
        pen.color = style->palette[chosen->curve % (PALETTE_SIZE - 1)];
    else if (count <= PALETTE_SIZE)
        pen.color = style->palette[index];
    else if (count <= MAX_LEGEND_ENTRIES)
        pen.color = scale_color(panel, (double)index / (double)(count - 1));
    else /* many balls share TIME_SHADES colours, as each further one slows an image down */
        pen.color = time_color(panel, (double)index / (double)(count - 1));
    return pen;
}

bool pens_are_alike(Pen a, Pen b)
{
    return a.dash == b.dash && colors_equal(a.color, b.color);
}

bool pens_can_be_told_apart(const Panel *panel)
{
    bool in_greys = panel->canvas->style.monochrome && !panel->plot->color_count;
    for (size_t ball = 0; ball < panel->ensemble->count; ball++) {
        if (in_greys && grey_count(panel, ball) > MOST_GREYS)
            return false;
        for (size_t other = 0; other < ball; other++)
            if (pens_are_alike(ball_pen(panel, ball), ball_pen(panel, other)))
                return false;
    }
    return true;
}

double wall_width(const Panel *panel)
{
    double asked = panel->plot->parts.wall.line_width;
    return asked > 0 ? asked : lesser(1.1 * panel->canvas->weight, panel->canvas->heaviest_line);
}

double rail_width(const Panel *panel)
{
    /* In points, at the usual weight. */
    const double usual = 4.5;
    const double of_pool = 12;
    const Rail *rail = &panel->plot->parts.rail;
    const Canvas *canvas = panel->canvas;
    bool is_asked =
        rail->width > 0 || rail->fill.is_set || rail->is_hatched || canvas->style.is_pool;
    if (!is_asked || !panel_shows_table(panel) || panel->plot->kind->space->unfolds ||
        (rail->fill.is_set && rail->fill.color.alpha == 0))
        return 0;
    return rail->width > 0
               ? rail->width
               : (canvas->style.is_pool && !rail->is_hatched ? of_pool : usual) * canvas->weight;
}

Look shape_look(const Panel *panel, const Loop *loop)
{
    int index = loop->original - panel->table->first_obstacle;
    return index >= 0 ? panel->plot->parts.of_shapes[index] : (Look){0};
}

Color obstacle_color(const Panel *panel, const Loop *loop)
{
    Look look = look_over(shape_look(panel, loop), &panel->plot->parts.obstacle);
    return look_fill(&look, panel->canvas->style.obstacle);
}

Pen wall_pen(const Panel *panel, const Loop *loop)
{
    const Parts *parts = &panel->plot->parts;
    Look of_obstacles = look_over(parts->obstacle, &parts->wall);
    Look of_obstacle = look_over(shape_look(panel, loop), &of_obstacles);
    /* A wall of full width would hide a small obstacle. */
    double across = box_size(loop->box) * panel_scale(panel);
    double width = clamp(across / 20, 0.4 * panel->canvas->zoom, wall_width(panel));
    return look_pen(loop == panel->table->loops.items ? &parts->wall : &of_obstacle,
                    (Pen){panel->canvas->style.wall, width, DASH_SOLID});
}
