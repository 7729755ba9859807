/* Draws a figure: runs the balls, lays out the page, and draws each panel from the floor up. */
#include "tile.h"

/* A background with more alpha hides what is behind the page. */
static const double MOST_CLEAR_ALPHA = 0.5;

static Style style_of(const Page *page, const Style *chosen)
{
    Style style = page->is_dark_mode && chosen->dark_mode ? *chosen->dark_mode : *chosen;
    if (!page->has_background)
        return style;
    /* If the style's text would be unreadable on this background, a dark style replaces a light
     * one, or the reverse. */
    bool dark = color_lightness(page->background) < 0.4;
    if (page->background.alpha > MOST_CLEAR_ALPHA && !style.monochrome &&
        dark != style_is_dark(&style)) {
        const Style *other = STYLES;
        while (style_is_dark(other) != dark)
            other++;
        style = *other;
        style.plain = chosen->plain;
    }
    style.background = page->background;
    style.floor = (Color){0};
    style.grid = color_faded(style.muted, 0.17);
    return style;
}

/* The figure's canvas, with the panel's own style and parts. */
static void set_canvas(Tile *tile, const Page *page, const Canvas *canvas)
{
    const Plot *plot = tile->panel.plot;
    Canvas *own = &tile->canvas;
    *own = *canvas;
    if (plot->style)
        own->style = style_of(page, plot->style);
    own->style.floor = look_fill(&plot->parts.floor, own->style.floor);
    own->text = plot->parts.text;
    tile->panel.canvas = own;
}

/* The title above panels looks as their text does, if they agree. */
static Look shared_text_look(const Figure *figure, Color ink)
{
    const Look *first = &figure->plots[0]->parts.text;
    for (size_t i = 1; i < figure->plot_count; i++)
        if (!colors_equal(look_color(first, ink), look_color(&figure->plots[i]->parts.text, ink)))
            return (Look){0};
    return *first;
}

/* A panel whose style has a different background from the page paints its own. */
static void draw_paper(const Tile *tile)
{
    const Canvas *canvas = &tile->canvas;
    if (colors_equal(canvas->style.background, canvas->scene->background))
        return;
    Path path = {0};
    path_box(&path, box_pad(tile->box, lesser(page_margin(canvas), canvas->font.size / 2)));
    scene_fill(canvas->scene, &path, canvas->style.background);
}

static bool check_font(const Figure *figure, const Canvas *canvas)
{
    SCOPED(buffer_free) Buffer wanted = {0};
    SCOPED(buffer_free) Buffer used = {0};
    Span place = figure->page.font_place.source ? figure->page.font_place : figure->place;
    FamilyCheck check =
        family_check(canvas->scene->typesetter, canvas->font.family, &wanted, &used);
    if (check == FAMILY_REPLACED)
        report(canvas->messages, SEVERITY_WARNING, place,
               "the font family `%s` is not installed, so `%s` is used; install it, or choose one "
               "that `fc-list : family` lists",
               buffer_string(&wanted), buffer_string(&used));
    if (check == FAMILY_NO_FONTS)
        return report_error(
            canvas->messages, place,
            "there are no fonts on this machine; install the TeX Gyre fonts, as `make setup` does");
    return true;
}

static void draw_panel(Tile *tile)
{
    Panel *panel = &tile->panel;
    const PlotKind *kind = panel->plot->kind;
    draw_paper(tile);
    panel_begin(panel);
    heading_draw_of_tile(tile);
    if (kind->draw_floor)
        kind->draw_floor(panel);
    panel_name_points(panel);
    if (!kind->hides_floor)
        panel_fill_marks(panel);
    axes_draw_grid(tile);
    if (kind->draw_orbits)
        kind->draw_orbits(panel);
    axes_draw(tile);
    panel_draw_marks(panel);
    legend_draw(tile, panel->frame.max.y + axes_insets(tile).bottom);
    panel_report_empty(panel);
    ensemble_report(panel->ensemble, true, panel->canvas->messages);
}

static void add_plain(Panel *panel, Constants constants, Span text, const char *after, Buffer *out)
{
    SCOPED(buffer_free) Buffer expanded = {0};
    quotes_expand(panel->results, constants, text, &expanded);
    text_plain(buffer_string(&expanded), out);
    buffer_add(out, text.length ? after : "");
}

/* The title and the description are what a screen reader says. */
static void describe(const Figure *figure, Tile *tiles, Scene *scene)
{
    Panel *first = &tiles->panel;
    if (figure->has_panels)
        add_plain(first, figure->constants, figure->title, "", &scene->title);
    else
        add_plain(first, first->plot->constants, first->plot->title, "", &scene->title);
    if (!scene->title.length)
        buffer_add(&scene->title, figure->name);
    add_plain(first, figure->constants, figure->subtitle, ". ", &scene->description);
    for (size_t i = 0; i < figure->plot_count; i++) {
        const Plot *plot = tiles[i].panel.plot;
        buffer_add(&scene->description, i ? " " : "");
        if (figure->has_panels)
            add_plain(&tiles[i].panel, plot->constants, plot->title, ". ", &scene->description);
        add_plain(&tiles[i].panel, plot->constants, plot->subtitle, ". ", &scene->description);
        buffer_printf(&scene->description, "%s on the table \"%s\".", plot->kind->description,
                      tiles[i].panel.table->spec.shape.shape->name);
    }
}

/* Type that the user did not size shrinks until the page holds it. */
static bool lay_out(const Figure *figure, Canvas *canvas, Tile *tiles)
{
    const double smallest_type = 4;
    const double shrinking = 0.88; /* about a point at a time */
    Scene *scene = canvas->scene;
    Panel *first = &tiles->panel;
    bool may_shrink = figure->page.font_size == 0 && !figure->page.journal;
    canvas->may_shrink_text = may_shrink;
    for (int step = 0; step == 0 || (may_shrink && canvas->font.size > smallest_type); step++) {
        sizes_set(canvas, figure, sizes_default_font(figure) * pow(shrinking, step),
                  figure->has_panels);
        double room = scene->width - 2 * page_margin(canvas);
        for (size_t i = 0; i < figure->plot_count; i++)
            set_canvas(&tiles[i], &figure->page, canvas);
        Canvas whole = *canvas;
        whole.text = shared_text_look(figure, canvas->style.ink);
        sizes_set(&whole, figure, canvas->font.size, false);
        const Text *title =
            quotes_typeset(first, figure->constants, figure->title, whole.title_font, room);
        const Text *subtitle =
            quotes_typeset(first, figure->constants, figure->subtitle, whole.font, room);
        double top = heading_height(&whole, title, subtitle) +
                     (title || subtitle ? 0.4 * whole.font.size : 0);
        if (layout_panels(figure, canvas, tiles, top)) {
            heading_draw(&whole, title, subtitle, vec2(scene->width / 2, page_margin(canvas)));
            return true;
        }
    }
    return report_error(
        canvas->messages, figure->page.size_place,
        "the page is too small for its text and axes; make `width` or `height` larger, "
        "`font_size` smaller, or the text shorter");
}

/* If neither the user nor a journal sets the dpi, it is lowered for a large page, which is seen
 * from farther away. */
static void lower_dpi(const Page *page, Scene *scene)
{
    const double most_usual_pixels = 40e6;
    while (!page->dpi_is_given && !page->journal) {
        double wide = scene_pixels(scene, scene->width);
        double high = scene_pixels(scene, scene->height);
        if (wide * high <= most_usual_pixels && !pixels_are_too_many(wide, high))
            break;
        scene->dpi /= 2;
    }
}

bool figure_fits_format(const Figure *figure, const Scene *scene, const Format *format,
                        Messages *messages)
{
    int wide = scene_pixels(scene, scene->width);
    int high = scene_pixels(scene, scene->height);
    if (!(format->traits & FORMAT_RASTER) || !pixels_are_too_many(wide, high))
        return true;
    return report_error(
        messages, figure->page.dpi_place,
        "the %s is not written, since %d by %d pixels is too large: the limits are %d "
        "million, and %d on a side; lower `dpi` or the size, or leave `%s` out of "
        "`formats`",
        format->title, wide, high, MAX_MEGAPIXELS, MAX_PIXELS_ON_A_SIDE, format->name);
}

/* Sets the dpi. A size in px does not change the layout; it only sets how many pixels the page has.
 */
static bool choose_resolution(const Figure *figure, Canvas *canvas)
{
    const Page *page = &figure->page;
    Scene *scene = canvas->scene;
    if (scene->height > MAX_PAGE_SIDE)
        return report_error(
            canvas->messages, page->size_place,
            "the page would be over 5 m high; use more `columns`, or a smaller `width`");
    if (page->pixels_high && !page->pixels_wide)
        scene->dpi = POINTS_PER_INCH * page->pixels_high / scene->height;
    lower_dpi(page, scene);
    /* Too many pixels are an error here only if no vector format could be written instead. */
    return !formats_all_have(figure->formats, FORMAT_RASTER) ||
           figure_fits_format(figure, scene, &PNG_FORMAT, canvas->messages);
}

static Scene *draw_scene(const Figure *figure, Results *const *results, Typesetter *typesetter,
                         const Workers *workers, Messages *messages)
{
    const Page *page = &figure->page;
    Scene *scene = scene_new(typesetter);
    Canvas canvas = {.scene = scene,
                     .style = style_of(page, page->style),
                     .workers = workers,
                     .messages = messages};
    scene->width = page->width;
    scene->dpi = page->dpi;
    scene->sized_in_pixels = page->pixels_wide || page->pixels_high;
    scene->background = canvas.style.background;
    scene->least_line_width = page->journal ? page->journal->least_line_width : 0;
    canvas.has_plain_text = page->journal && page->journal->bans_colored_text;
    sizes_set(&canvas, figure, sizes_default_font(figure), figure->has_panels);
    SCOPED(pointer_free) Tile *tiles = allocate(figure->plot_count, sizeof *tiles);
    for (size_t i = 0; i < figure->plot_count; i++) {
        tiles[i] = (Tile){.panel = panel_new(&canvas, results[i]),
                          .journal = page->journal,
                          .letter = figure->has_panels ? (int)i + 1 : 0};
        canvas.has_legend |= figure->plots[i]->legend != NULL;
    }
    bool good = check_font(figure, &canvas) && lay_out(figure, &canvas, tiles) &&
                choose_resolution(figure, &canvas);
    for (size_t i = 0; i < figure->plot_count && good; i++)
        draw_panel(&tiles[i]);
    if (good) {
        describe(figure, tiles, scene);
        faults_report_glyphs(figure, &canvas);
        faults_report_small_type(figure, &canvas);
    }
    for (Tile *tile = tiles; tile < tiles + figure->plot_count; tile++) {
        panel_free(&tile->panel);
        axis_free(&tile->axes[0]);
        axis_free(&tile->axes[1]);
        legend_free(tile);
    }
    if (!good)
        scene_free(scene);
    return good ? scene : NULL;
}

/* A background of the user's decides the colours, whatever lies behind it. */
static bool has_dark_mode(const Figure *figure)
{
    const Page *page = &figure->page;
    bool turns = page->style->dark_mode != NULL;
    for (size_t i = 0; i < figure->plot_count; i++)
        turns |= figure->plots[i]->style && figure->plots[i]->style->dark_mode;
    return turns && figure->formats & formats_with(FORMAT_DARK_MODE) &&
           !(page->has_background && page->background.alpha > MOST_CLEAR_ALPHA);
}

Scene *figure_draw(const Figure *figure, Typesetter *typesetter, const Workers *workers,
                   Messages *messages)
{
    Results *results[MAX_PANELS] = {0};
    bool good = true;
    for (size_t i = 0; i < figure->plot_count && good; i++) {
        results[i] = results_compute(figure->plots[i], workers, messages);
        good = results[i] != NULL;
    }
    Scene *scene = good ? draw_scene(figure, results, typesetter, workers, messages) : NULL;
    if (scene && has_dark_mode(figure)) {
        Figure dark = *figure;
        dark.page.is_dark_mode = true;
        scene->dark_mode = draw_scene(&dark, results, typesetter, workers, NULL);
    }
    for (size_t i = 0; i < figure->plot_count; i++)
        results_free(results[i]);
    return scene;
}
