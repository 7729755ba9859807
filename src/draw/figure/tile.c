/* Makes a tile from a plot, with its layers and insets, and draws it from the floor up. */
#include "tile.h"

#include <stdlib.h>

bool tile_init(Tile *tile, const Plot *plot, TileMaker *maker)
{
    FrameState *state = NULL;
    tile->journal = maker->page->journal;
    tile->layers = allocate(plot->layer_count + 1, sizeof(Panel));
    for (size_t i = 0; i <= plot->layer_count; i++) {
        const Results *results =
            results_compute(plot_layer(plot, i), maker->results, maker->workers, maker->messages);
        if (!results)
            return false;
        tile->panel = &tile->layers[tile->layer_count++];
        *tile->panel = panel_new(allocate(1, sizeof(Canvas)), results,
                                 maker->next_steady ? maker->next_steady++ : NULL);
        tile->panel->state = state = state ? state : allocate(1, sizeof *state);
    }
    layers_compare(tile);
    for (const Inset *inset = plot->insets; inset && inset < plot->insets + plot->inset_count;
         inset++) {
        PUSH(tile->insets, (Tile){.as_inset = inset,
                                  .hides_heading = inset->plot->title.start == plot->title.start});
        if (!tile_init(&LAST(tile->insets), inset->plot, maker))
            return false;
    }
    return true;
}

void tile_free(Tile *tile)
{
    FrameState *state = tile->panel ? tile->panel->state : NULL;
    if (state) {
        occupancy_free(tile->panel);
        free(state->chords.items);
        free(state->arcs.items);
        free(state->named_points.items);
    }
    free(state);
    for (size_t i = 0; i < tile->layer_count; i++) {
        results_free((Results *)tile->layers[i].results);
        free(tile->layers[i].canvas);
        panel_free(&tile->layers[i]);
    }
    EACH (Tile, inset, tile->insets)
        tile_free(inset);
    axis_free(&tile->axes[0]);
    axis_free(&tile->axes[1]);
    free(tile->insets.items);
    free(tile->legend.items);
    free(tile->layers);
}

Style page_style(const Page *page, const Style *chosen)
{
    Style style = page->is_dark_mode && chosen->dark_mode ? *chosen->dark_mode : *chosen;
    if (!page->has_background)
        return style;
    if (style.is_pool) { /* the table keeps its colours */
        style.background = page->background;
        if (page->background.alpha > MOST_CLEAR_ALPHA && color_lightness(page->background) < 0.4)
            style.ink = style.muted = style.palette[0];
        return style;
    }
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

/* Marks and lines shrink with an inset as they do with a panel. */
static Canvas canvas_of_inset(Canvas canvas, const Inset *inset)
{
    const double smaller_type = 0.85;
    const double usual_weight = 0.7;
    canvas.weight *= inset->size > 0 ? greater(pow(inset->size, 0.4), 0.5) : usual_weight;
    canvas.font.size *= canvas.may_shrink_text ? smaller_type : 1;
    canvas.title_font = canvas.font;
    return canvas;
}

/* All layers have the style of their frame. Each has its own floor and text, and may be grey. */
void tile_set_canvas(Tile *tile, const Page *page, const Canvas *canvas)
{
    const Plot *frame = tile->panel->plot;
    Canvas common = *canvas;
    if (frame->style)
        common.style = page_style(page, frame->style);
    common.is_gray |= frame->gray == TOGGLE_YES;
    EACH (Tile, inset, tile->insets) {
        Canvas small = canvas_of_inset(common, inset->as_inset);
        tile_set_canvas(inset, page, &small);
    }
    /* The colours of a pool table need its cloth. */
    if (common.style.is_pool && !panel_shows_table(tile->panel))
        common.style = page_style(page, STYLES);
    for (Panel *layer = tile->layers; layer <= tile->panel; layer++) {
        Canvas *own = layer->canvas;
        *own = common;
        own->is_gray |= layer->plot->gray == TOGGLE_YES;
        /* A lone grey layer is a backdrop, for which black would be too strong. */
        own->style.monochrome |= common.is_gray;
        own->style.floor = look_fill(&layer->plot->parts.floor, own->style.floor);
        own->text = look_over(layer->plot->parts.text, &frame->parts.text);
    }
}

/* An inset hides what is behind it, and so does a panel whose background differs from the page's.
 */
static void draw_paper(const Tile *tile)
{
    const Canvas *canvas = tile->panel->canvas;
    Color paper = canvas->is_gray ? color_gray(canvas->style.background) : canvas->style.background;
    Path path = {0};
    if (tile->as_inset)
        path_box(&path, tile->box);
    else if (!colors_equal(paper, canvas->scene->background) &&
             !colors_equal(canvas->style.background, canvas->scene->background))
        path_box(&path, box_pad(tile->box, lesser(canvas->margin, canvas->font.size / 2)));
    scene_fill(canvas->scene, &path, tile->as_inset ? paper_color(canvas) : paper);
    /* Its title and axes need a border too, to which the lines of a zoom can lead. */
    if (tile->as_inset && box_extent(tile->box).y > box_extent(tile->panel->frame).y + EDGE_SLACK)
        path_box(&path, tile->box);
    scene_stroke(canvas->scene, &path, (Pen){canvas->style.grid, canvas->zoom / 2, DASH_SOLID});
}

static void draw_floor(Panel *layer)
{
    if (layer->plot->kind->draw_floor && !layer->plot->is_frame_only)
        layer->plot->kind->draw_floor(layer);
}

static void draw_under_orbits(Panel *layer)
{
    if (!layer->plot->kind->hides_floor)
        panel_fill_marks(layer);
}

static void draw_orbits(Panel *layer)
{
    const Plot *plot = layer->plot;
    if (!plot->is_frame_only)
        plot->kind->draw_orbits(layer);
    if (plot->is_frame_only && plot->kind->hides_floor)
        panel_fill_marks(layer);
    if (plot->is_frame_only)
        marks_draw_casings(layer);
}

static void report_on_orbits(Panel *layer)
{
    if (layer->plot->is_frame_only)
        return;
    /* An early figure of a `repeat` may not have reached a zoomed part yet. */
    if (!layer->steady || !layer->is_cropped)
        panel_report_empty(layer);
    ensemble_report(layer->ensemble,
                    plot_shows_statistics(layer->plot) ? FOR_STATISTICS : FOR_PICTURE,
                    layer->canvas->messages);
}

bool tile_draw(Tile *tile)
{
    Panel *panel = tile->panel;
    panel->canvas->scene->paints_gray = panel->canvas->is_gray;
    layers_follow_frame(tile);
    draw_paper(tile);
    panel_begin(panel);
    heading_draw_of_tile(tile);
    layers_run(tile, draw_floor);
    panel_name_points(panel);
    layers_run(tile, draw_under_orbits);
    axes_draw_grid(tile);
    layers_run(tile, draw_orbits);
    axes_draw(tile);
    layers_run(tile, marks_draw_strokes);
    layers_run(tile, marks_draw_symbols);
    bool valid = insets_place(tile);
    layers_run(tile, marks_draw_labels);
    occupancy_free(panel);
    if (!tile->as_inset)
        legend_draw(tile, panel->frame.max.y + axes_insets(tile).bottom);
    layers_run(tile, report_on_orbits);
    return valid;
}

bool tile_draw_insets(Tile *tile)
{
    bool valid = true;
    EACH (Tile, inset, tile->insets)
        valid = valid && tile_draw(inset) && tile_draw_insets(inset);
    return valid;
}
