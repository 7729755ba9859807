/* Places the panels on the page. All frames have one width, and those in a row one height. The
 * room for labels depends on the ticks and the ticks on the frame, so it takes a few rounds. */
#include "tile.h"

static const double SMALLEST_FRAME = 18; /* in points */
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
    return tile->lone_letter ? tile->lone_letter->width + gap * tile->canvas.font.size : 0;
}

static void typeset_headings(Tile *tile, double most_width)
{
    Panel *panel = &tile->panel;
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
    quotes_expand(panel->results, panel->plot->constants, panel->plot->title, &title);
    tile->title = title.length ? scene_typeset(canvas->scene, title.data, font, most_width) : NULL;
    tile->subtitle = quotes_typeset(panel, panel->plot->constants, panel->plot->subtitle,
                                    canvas->font, most_width);
}

/* Over the middle of the frame, or as near to it as the tile allows. A bare letter stands left. */
static double heading_middle(const Tile *tile)
{
    const Panel *panel = &tile->panel;
    double half =
        greater(tile->title ? tile->title->width : 0, tile->subtitle ? tile->subtitle->width : 0) /
        2;
    if (!panel->plot->title.length && !tile->subtitle)
        return panel->frame.min.x + half;
    return clamp(box_center(panel->frame).x, tile->box.min.x + letter_room(tile) + half,
                 tile->box.max.x - half);
}

/* How far a lone letter, being larger, lowers the first baseline. */
static double letter_rise(const Tile *tile)
{
    return tile->lone_letter ? ASCENT * (tile->lone_letter->size - tile->canvas.title_font.size)
                             : 0;
}

static double heading_height_of_tile(const Tile *tile)
{
    return letter_rise(tile) + greater(heading_height(&tile->canvas, tile->title, tile->subtitle),
                                       heading_height(&tile->canvas, tile->lone_letter, NULL));
}

void heading_draw_of_tile(const Tile *tile)
{
    const Canvas *canvas = &tile->canvas;
    Vec2 corner = tile->box.min;
    if (tile->lone_letter)
        scene_text(canvas->scene, tile->lone_letter,
                   vec2(corner.x, corner.y + ASCENT * tile->lone_letter->size),
                   look_color(&canvas->text, canvas->style.ink), (Color){0});
    heading_draw(canvas, tile->title, tile->subtitle,
                 vec2(heading_middle(tile), corner.y + letter_rise(tile)));
}

typedef struct {
    double heading, below, frame; /* heights */
} PanelRow;

typedef struct {
    const Figure *figure;
    Canvas *canvas;
    Tile *tiles;
    size_t columns, row_count;
    double tile_width, gap;
    Insets insets; /* the most that any panel needs; `bottom` is kept by row */
    PanelRow *rows;
} Layout;

static double frame_width(const Layout *layout)
{
    return layout->tile_width - layout->insets.left - layout->insets.right;
}

/* Returns the height of everything but the frames. */
static double measure_rows(Layout *layout)
{
    double width = frame_width(layout);
    double fixed = layout->gap * (double)(layout->row_count - 1);
    for (size_t r = 0; r < layout->row_count; r++) {
        PanelRow *row = &layout->rows[r];
        *row = (PanelRow){.heading = layout->insets.top};
        for (size_t i = r * layout->columns;
             i < (r + 1) * layout->columns && i < layout->figure->plot_count; i++) {
            Tile *tile = &layout->tiles[i];
            typeset_headings(tile, layout->tile_width);
            legend_typeset(tile, width);
            row->heading = greater(row->heading, layout->insets.top + heading_height_of_tile(tile));
            row->below = greater(row->below, axes_insets(tile).bottom + legend_height(tile, width));
            row->frame = greater(row->frame, fit_natural_height(tile, width));
        }
        fixed += row->heading + row->below;
    }
    return fixed;
}

/* Stretches the frames to fill the height that the user or the journal sets. */
static bool fit_height(Layout *layout, double fixed)
{
    const Page *page = &layout->figure->page;
    double natural = 0;
    for (size_t r = 0; r < layout->row_count; r++)
        natural += layout->rows[r].frame;
    double height = fixed + natural;
    if (page->journal && page->journal->most_height > 0)
        height = lesser(height, page->journal->most_height * POINTS_PER_MM);
    /* A whole number of pixels, so that the PNG has the very same shape as the other formats. */
    double pixel = POINTS_PER_INCH / layout->canvas->scene->dpi;
    height = page->height > 0 ? page->height : pixel * floor(height / pixel);
    layout->canvas->scene->height = height;
    bool fits = true;
    for (size_t r = 0; r < layout->row_count; r++) {
        layout->rows[r].frame *= (height - fixed) / natural;
        fits = fits && layout->rows[r].frame >= SMALLEST_FRAME / 2;
    }
    return fits;
}

static void choose_views(const Layout *layout)
{
    fit_views(layout->tiles, layout->figure->plot_count);
    for (size_t i = 0; i < layout->figure->plot_count; i++)
        axes_choose(&layout->tiles[i]);
}

static void place_frames(Layout *layout, double top)
{
    for (size_t i = 0; i < layout->figure->plot_count; i++) {
        const PanelRow *row = &layout->rows[i / layout->columns];
        if (i > 0 && i % layout->columns == 0)
            top += row[-1].heading + row[-1].frame + row[-1].below + layout->gap;
        Vec2 corner = vec2(page_margin(layout->canvas) +
                               (double)(i % layout->columns) * (layout->tile_width + layout->gap),
                           top);
        layout->tiles[i].box = (Box){
            corner,
            vec2_add(corner, vec2(layout->tile_width, row->heading + row->frame + row->below))};
        corner = vec2_add(corner, vec2(layout->insets.left, row->heading));
        layout->tiles[i].panel.frame =
            (Box){corner, vec2_add(corner, vec2(frame_width(layout), row->frame))};
    }
    choose_views(layout);
}

/* Returns whether the panels need more room than they were given. */
static bool widen_insets(Layout *layout)
{
    const double unseen = 0.5; /* in points: not worth another round */
    Insets *have = &layout->insets;
    bool grew = false;
    for (size_t i = 0; i < layout->figure->plot_count; i++) {
        const Tile *tile = &layout->tiles[i];
        Insets need = axes_insets(tile);
        double below = need.bottom + legend_height(tile, frame_width(layout));
        grew |= need.left > have->left + unseen || need.right > have->right + unseen ||
                need.top > have->top + unseen ||
                below > layout->rows[i / layout->columns].below + unseen;
        *have = insets_max(*have, need);
    }
    return grew;
}

static bool arrange(const Figure *figure, Canvas *canvas, Tile *tiles, double top)
{
    enum { MOST_ROUNDS = 5 };
    Layout layout = {
        .figure = figure, .canvas = canvas, .tiles = tiles, .gap = 1.1 * canvas->font.size};
    layout.columns = (size_t)figure->columns;
    layout.row_count = (figure->plot_count + layout.columns - 1) / layout.columns;
    layout.tile_width =
        (canvas->scene->width - 2 * page_margin(canvas) + layout.gap) / figure->columns -
        layout.gap;
    if (layout.tile_width < SMALLEST_FRAME)
        return false;
    SCOPED(pointer_free) PanelRow *rows = allocate(layout.row_count, sizeof *rows);
    layout.rows = rows;
    /* A first guess at the ticks, from a frame that fills most of the tile. */
    for (size_t i = 0; i < figure->plot_count; i++) {
        double width = 0.9 * layout.tile_width;
        tiles[i].panel.frame = (Box){{0, 0}, {width, fit_natural_height(&tiles[i], width)}};
    }
    choose_views(&layout);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!widen_insets(&layout) && round > 0)
            break;
        if (frame_width(&layout) < SMALLEST_FRAME ||
            !fit_height(&layout, top + 2 * page_margin(canvas) + measure_rows(&layout)))
            return false;
        place_frames(&layout, top + page_margin(canvas));
    }
    return true;
}

/* Making room for labels shrinks the table, which moves the labels, so this is iterated. */
bool layout_panels(const Figure *figure, Canvas *canvas, Tile *tiles, double top)
{
    enum { MOST_ROUNDS = 4 };
    for (size_t i = 0; i < figure->plot_count; i++)
        tiles[i].panel.overhang = (Insets){0};
    for (int round = 1;; round++) {
        fit_share_room(tiles, figure->plot_count);
        if (!arrange(figure, canvas, tiles, top))
            return false;
        if (round == MOST_ROUNDS || !fit_make_room(tiles, figure->plot_count))
            return true;
    }
}
