/* Draws a figure: makes its tiles, lays out the page, and draws them. The figures of a `repeat` are
 * laid out together first. */
#include "tile.h"

#include <stdlib.h>

/* The title above panels looks as their text does, if they agree. */
static Look shared_text_look(const Figure *figure, Color ink)
{
    const Look *first = &figure->plots[0]->parts.text;
    for (size_t i = 1; i < figure->plot_count; i++)
        if (!colors_equal(look_color(first, ink), look_color(&figure->plots[i]->parts.text, ink)))
            return (Look){0};
    return *first;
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
    Panel *first = tiles->panel;
    if (figure->has_panels)
        add_plain(first, figure->constants, figure->title, "", &scene->title);
    else
        add_plain(first, first->plot->constants, first->plot->title, "", &scene->title);
    bool has_title = scene->title.length > 0;
    if (!has_title)
        buffer_add(&scene->title, figure->name);
    add_plain(first, figure->constants, figure->alt, "", &scene->alt);
    if (scene->alt.length) {
        buffer_add(&scene->description, scene->alt.data);
        return;
    }
    add_plain(first, figure->constants, figure->subtitle, ". ", &scene->description);
    for (size_t i = 0; i < figure->plot_count; i++) {
        const Plot *plot = tiles[i].panel->plot;
        buffer_add(&scene->description, i ? " " : "");
        if (figure->has_panels)
            add_plain(tiles[i].panel, plot->constants, plot->title, ". ", &scene->description);
        add_plain(tiles[i].panel, plot->constants, plot->subtitle, ". ", &scene->description);
        if (plot->alt.length)
            add_plain(tiles[i].panel, plot->constants, plot->alt, "", &scene->description);
        else
            buffer_printf(&scene->description, "%s on the table \"%s\".", plot->kind->description,
                          tiles[i].panel->table->spec.shape.shape->name);
    }
    buffer_add(&scene->alt, has_title ? scene->title.data : scene->description.data);
}

/* Type that the user did not size shrinks until the page holds it. */
static bool lay_out(const Figure *figure, Canvas *canvas, Tile *tiles, SeriesLayout *series)
{
    const double smallest_type = 4;
    const double shrinking = 0.88; /* about a point at a time */
    Scene *scene = canvas->scene;
    Panel *first = tiles->panel;
    bool may_shrink = figure->page.font_size == 0 && !figure->page.journal;
    canvas->may_shrink_text = may_shrink;
    int first_step = series ? series->shrink_steps : 0;
    for (int step = first_step;
         step == first_step || (may_shrink && canvas->font.size > smallest_type); step++) {
        sizes_set(canvas, figure, sizes_default_font(figure) * pow(shrinking, step),
                  figure->has_panels);
        double room = scene->width - 2 * canvas->margin;
        for (size_t i = 0; i < figure->plot_count; i++)
            tile_set_canvas(&tiles[i], &figure->page, canvas);
        Canvas whole = *canvas;
        whole.text = shared_text_look(figure, canvas->style.ink);
        sizes_set(&whole, figure, canvas->font.size, false);
        const Text *title =
            quotes_typeset(first, figure->constants, figure->title, whole.title_font, room);
        const Text *subtitle =
            quotes_typeset(first, figure->constants, figure->subtitle, whole.font, room);
        double top = heading_height(&whole, title, subtitle) +
                     (title || subtitle ? 0.4 * whole.font.size : 0);
        if (series) {
            series->top = top = greater(top, step == first_step ? series->top : 0);
            series->shrink_steps = step;
        }
        if (layout_panels(figure, canvas, tiles, top, series)) {
            heading_draw(&whole, title, subtitle, vec2(scene->width / 2, canvas->margin));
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

/* What all scenes of one call are drawn with. */
typedef struct {
    FigureCache *cache;
    Typesetter *typesetter;
    const Workers *workers;
    SeriesLayout *series; /* or NULL */
} Drawing;

/* A figure with its results, laid out. */
typedef struct {
    const Figure *figure;
    Canvas canvas;
    Tile *tiles;
    bool is_valid;
} Sheet;

static bool has_legend(const Plot *plot)
{
    bool has = plot->names_layers || plot->layer_legend_count;
    for (size_t i = 0; i <= plot->layer_count; i++)
        has |= plot_layer(plot, i)->legend != NULL;
    return has;
}

static Sheet sheet_open(const Drawing *drawing, const Figure *figure, Messages *messages)
{
    const Page *page = &figure->page;
    Scene *scene = scene_new(drawing->typesetter);
    Sheet sheet = {figure,
                   {.scene = scene,
                    .style = page_style(page, page->style),
                    .is_gray = page->is_gray,
                    .workers = drawing->workers,
                    .messages = messages},
                   allocate(figure->plot_count, sizeof(Tile)),
                   true};
    Canvas *canvas = &sheet.canvas;
    scene->width = page->width;
    scene->dpi = page->dpi;
    scene->sized_in_pixels = page->pixels_wide || page->pixels_high;
    scene->paints_gray = page->is_gray;
    scene->background =
        page->is_gray ? color_gray(canvas->style.background) : canvas->style.background;
    scene->least_line_width = page->journal ? page->journal->least_line_width : 0;
    canvas->has_plain_text = page->journal && page->journal->bans_colored_text;
    sizes_set(canvas, figure, sizes_default_font(figure), figure->has_panels);
    TileMaker maker = {page, &drawing->cache->results, drawing->workers, messages,
                       drawing->series ? drawing->series->layers : NULL};
    for (size_t i = 0; i < figure->plot_count && sheet.is_valid; i++) {
        sheet.tiles[i].letter = figure->has_panels && page->letters != TOGGLE_NO ? (int)i + 1 : 0;
        sheet.is_valid = tile_init(&sheet.tiles[i], figure->plots[i], &maker);
        canvas->has_legend |= has_legend(figure->plots[i]);
    }
    sheet.is_valid = sheet.is_valid && check_font(figure, canvas) &&
                     lay_out(figure, canvas, sheet.tiles, drawing->series) &&
                     choose_resolution(figure, canvas);
    return sheet;
}

/* Returns its scene, or NULL after an error. */
static Scene *sheet_close(Sheet *sheet)
{
    for (size_t i = 0; i < sheet->figure->plot_count; i++)
        tile_free(&sheet->tiles[i]);
    free(sheet->tiles);
    if (!sheet->is_valid)
        scene_free(sheet->canvas.scene);
    return sheet->is_valid ? sheet->canvas.scene : NULL;
}

static Scene *draw_scene(const Drawing *drawing, const Figure *figure, Messages *messages)
{
    Sheet sheet = sheet_open(drawing, figure, messages);
    for (size_t i = 0; i < figure->plot_count; i++)
        sheet.is_valid = sheet.is_valid && tile_draw(&sheet.tiles[i]);
    for (size_t i = 0; i < figure->plot_count; i++)
        sheet.is_valid = sheet.is_valid && tile_draw_insets(&sheet.tiles[i]);
    if (sheet.is_valid) {
        describe(figure, sheet.tiles, sheet.canvas.scene);
        faults_report_glyphs(figure, &sheet.canvas);
        faults_report_small_type(figure, &sheet.canvas);
    }
    return sheet_close(&sheet);
}

/* Returns the number of chords or dots in a tile, and raises each layer's scale of time. */
static double count_chords(const Tile *tile)
{
    double count = 0;
    for (const Panel *layer = tile->layers; layer <= tile->panel; layer++) {
        for (size_t ball = 0; ball < layer->ensemble->count; ball++) {
            int64_t chords = layer->results->tracks[ball].chords;
            layer->steady->chords = chords > layer->steady->chords ? chords : layer->steady->chords;
            count += (double)chords;
        }
    }
    EACH (const Tile, inset, tile->insets)
        count += count_chords(inset);
    return count;
}

/* Lays out all figures of a `repeat` twice, since the room that labels need depends on the final
 * scale. Then a trial drawing of the fullest figure chooses the line widths for all. */
static void plan_series(const Drawing *drawing, const Figure *figure)
{
    enum { PASSES = 2 };
    SeriesLayout *series = drawing->series;
    const Figure *fullest = figure;
    double most = 0;
    series->figures = figure->series;
    for (size_t i = 0; i < PASSES * figure->series_count; i++) {
        Sheet sheet = sheet_open(drawing, &figure->series[i % figure->series_count], NULL);
        double count = 0;
        for (size_t k = 0; k < sheet.figure->plot_count && sheet.is_valid; k++)
            count += count_chords(&sheet.tiles[k]);
        fullest = count >= most ? sheet.figure : fullest;
        most = greater(most, count);
        scene_free(sheet_close(&sheet));
    }
    series->is_fixed = series->has_rooms;
    for (size_t i = 0; i < MAX_PLOTS; i++)
        series->layers[i].is_being_set = true;
    scene_free(draw_scene(drawing, fullest, NULL));
    for (size_t i = 0; i < MAX_PLOTS; i++)
        series->layers[i].is_being_set = false;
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

void figure_cache_free(FigureCache *cache)
{
    results_cache_free(&cache->results);
    free(cache->series);
    cache->series = NULL;
}

Scene *figure_draw(const Figure *figure, FigureCache *cache, Typesetter *typesetter,
                   const Workers *workers, Messages *messages)
{
    SCOPED(figure_cache_free) FigureCache own = {0};
    cache = cache ? cache : &own;
    bool is_new_series =
        figure->series && (!cache->series || cache->series->figures != figure->series);
    if (is_new_series) {
        free(cache->series);
        cache->series = allocate(1, sizeof(SeriesLayout));
    }
    Drawing drawing = {cache, typesetter, workers, figure->series ? cache->series : NULL};
    if (is_new_series)
        plan_series(&drawing, figure);
    Scene *scene = draw_scene(&drawing, figure, messages);
    if (scene && has_dark_mode(figure)) {
        Figure dark = *figure;
        dark.page.is_dark_mode = true;
        scene->dark_mode = draw_scene(&drawing, &dark, NULL);
    }
    return scene;
}
