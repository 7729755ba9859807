/* Titles, subtitles and the letters of panels. */
#include "tile.h"

/* In ems: what a line of type takes above and below its baseline, and the gap to the next. */
static const double ASCENT = 0.72;
static const double DESCENT = 0.22;
static const double LEADING = 0.27;

static double line_top(const Text *text, double size)
{
    return greater(ASCENT * size, -text->ink.min.y);
}

static double text_height(const Text *text, double size)
{
    if (!text)
        return 0;
    double below = greater(DESCENT * size, text->ink.max.y - text->last_baseline);
    return line_top(text, size) + text->last_baseline + below + LEADING * size;
}

double heading_height(const Canvas *canvas, const Text *title, const Text *subtitle)
{
    return text_height(title, canvas->title_font.size) + text_height(subtitle, canvas->font.size) +
           (title || subtitle ? 0.12 * canvas->font.size : 0);
}

void heading_draw(const Canvas *canvas, const Text *title, const Text *subtitle, Vec2 top_middle)
{
    const Text *texts[] = {title, subtitle};
    for (int i = 0; i < 2; i++) {
        double size = i ? canvas->font.size : canvas->title_font.size;
        if (texts[i])
            draw_centered(canvas, texts[i], vec2_add(top_middle, vec2(0, line_top(texts[i], size))),
                          i ? canvas->style.muted : canvas->style.ink);
        top_middle.y += text_height(texts[i], size);
    }
}

/* (a) to (z), then (aa). */
static void add_letter(Buffer *out, int letter)
{
    if (letter > 26)
        add_letter(out, (letter - 1) / 26);
    buffer_printf(out, "%c", 'a' + (letter - 1) % 26);
}

/* What a lone letter takes of the heading, with the gap after it. */
static double letter_room(const Tile *tile)
{
    const double gap = 0.6; /* in ems */
    return tile->lone_letter ? tile->lone_letter->width + gap * tile->panel->canvas->font.size : 0;
}

void heading_typeset(Tile *tile, double most_width)
{
    Panel *panel = tile->panel;
    const Canvas *canvas = panel->canvas;
    SCOPED(buffer_free) Buffer title = {0};
    Font font = canvas->title_font;
    if (tile->letter && tile->journal && tile->journal->letter_size > 0) {
        Font of_letter = font;
        of_letter.size = greater(font.size, tile->journal->letter_size);
        add_letter(&title, tile->letter);
        tile->lone_letter = scene_typeset(canvas->scene, title.data, of_letter, INFINITY);
        buffer_free(&title);
        most_width -= letter_room(tile);
    } else if (tile->letter) {
        buffer_add(&title, "(");
        add_letter(&title, tile->letter);
        buffer_add(&title, panel->plot->title.length ? ") " : ")");
    }
    if (tile->hides_heading)
        return;
    quotes_expand(panel->results, panel->plot->constants, panel->plot->title, &title);
    tile->title = title.length ? scene_typeset(canvas->scene, title.data, font, most_width) : NULL;
    tile->subtitle = quotes_typeset(panel, panel->plot->constants, panel->plot->subtitle,
                                    canvas->font, most_width);
}

/* The left edge of what the reader takes for the panel: its frame if that can be seen, and else its
 * content. */
static double left_edge(const Tile *tile)
{
    const Panel *panel = tile->panel;
    double content =
        panel_point(panel, panel->content.min).x - greater(tile->margin, panel->overhang.left);
    return axes_mark_frame(tile) ? panel->frame.min.x : greater(panel->frame.min.x, content);
}

/* Over the middle of the frame, or as near to it as the tile allows. A bare letter stands left. */
static double heading_middle(const Tile *tile)
{
    const Panel *panel = tile->panel;
    double half =
        greater(tile->title ? tile->title->width : 0, tile->subtitle ? tile->subtitle->width : 0) /
        2;
    if (!panel->plot->title.length && !tile->subtitle)
        return left_edge(tile) + half;
    return clamp(box_center(panel->frame).x, tile->box.min.x + letter_room(tile) + half,
                 tile->box.max.x - half);
}

/* How far a lone letter, being larger, lowers the first baseline. */
static double letter_rise(const Tile *tile)
{
    return tile->lone_letter
               ? ASCENT * (tile->lone_letter->size - tile->panel->canvas->title_font.size)
               : 0;
}

double heading_height_of_tile(const Tile *tile)
{
    return letter_rise(tile) +
           greater(heading_height(tile->panel->canvas, tile->title, tile->subtitle),
                   heading_height(tile->panel->canvas, tile->lone_letter, NULL));
}

void heading_draw_of_tile(const Tile *tile)
{
    const Canvas *canvas = tile->panel->canvas;
    Vec2 corner = tile->box.min;
    if (tile->lone_letter)
        scene_text(canvas->scene, tile->lone_letter,
                   vec2(tile->title || axes_mark_frame(tile) ? corner.x : left_edge(tile),
                        corner.y + ASCENT * tile->lone_letter->size),
                   look_color(&canvas->text, canvas->style.ink), (Color){0});
    heading_draw(canvas, tile->title, tile->subtitle,
                 vec2(heading_middle(tile), corner.y + letter_rise(tile)));
}
