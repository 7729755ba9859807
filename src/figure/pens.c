/* The colour and the dash of each ball. */
#include "panel.h"

/* A colour scale has this many steps, which is as many as the eye tells apart in thin lines. */
enum { SHADES = 48 };

bool style_is_dark(const Style *style)
{
    return color_lightness(style->ink) > 0.5;
}

Color floor_color(const Canvas *canvas)
{
    const Style *style = &canvas->style;
    Color paper = color_mix(style_is_dark(style) ? (Color)RGB(0x0d1117) : (Color)RGB(0xffffff),
                            style->background, style->background.alpha);
    paper = color_mix(paper, style->floor, style->floor.alpha);
    paper.alpha = 1;
    return paper;
}

/* Leaves out the end of the scale that would vanish against the floor. */
Color time_color(const Panel *panel, double share)
{
    share = round(share * SHADES) / SHADES;
    if (panel->canvas->style.monochrome)
        return ramp_color(RAMP_GREY, 0.8 * share);
    return ramp_color(RAMP_VIRIDIS,
                      style_is_dark(&panel->canvas->style) ? 0.25 + 0.75 * share : 0.9 * share);
}

Ramp heat_ramp(const Canvas *canvas, bool *reversed)
{
    *reversed = canvas->style.monochrome;
    return canvas->style.monochrome ? RAMP_GREY : RAMP_INFERNO;
}

Color heat_color(const Canvas *canvas, double share)
{
    bool reversed = false;
    Ramp ramp = heat_ramp(canvas, &reversed);
    return ramp_color(ramp, reversed ? 1 - share : share);
}

Pen ball_pen(const Panel *panel, size_t ball)
{
    const Plot *plot = panel->plot;
    const Style *style = &panel->canvas->style;
    size_t count = panel->game->count;
    Pen pen = {style->palette[0], 0, DASH_SOLID};
    if (style->monochrome && count <= DASH_COUNT)
        pen.dash = (int)ball;
    if (plot->color_count)
        pen.color = plot->colors[ball % plot->color_count];
    else if (panel->game->balls[ball].chaotic)
        pen.color = color_mix(style->muted, floor_color(panel->canvas), 0.25);
    else if (style->monochrome)
        pen.color = style->palette[0];
    else if (!plot->experiment.shot_count) /* grey is kept for the chaotic sea */
        pen.color = style->palette[ball % (PALETTE_SIZE - 1)];
    else if (count <= PALETTE_SIZE)
        pen.color = style->palette[ball];
    else
        pen.color = time_color(panel, (double)ball / (double)(count - 1));
    return pen;
}
