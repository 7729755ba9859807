/* Makes the layers of a frame agree: in their view, in the table that only one of them needs to
 * draw, and in their colours. */
#include "tile.h"

Vec2 layers_offset(const Panel *from, const Panel *to)
{
    return panel_shows_table(from) ? vec2_sub(from->table->origin, to->table->origin) : vec2(0, 0);
}

static bool have_same_outline(const Panel *a, const Panel *b)
{
    const Table *first = a->table;
    const Table *second = b->table;
    Vec2 offset = layers_offset(a, b);
    if (!panel_shows_table(a) || a->plot->kind->space != b->plot->kind->space ||
        first->pieces.count != second->pieces.count ||
        first->openings.count != second->openings.count ||
        first->flight->stays_outside != second->flight->stays_outside)
        return false;
    for (size_t i = 0; i < first->pieces.count; i++)
        if (vec2_distance(vec2_add(first->pieces.items[i]->curve.p[1], offset),
                          second->pieces.items[i]->curve.p[1]) > OUTLINE_TOLERANCE * first->size)
            return false;
    return true;
}

static bool have_same_colors(const Plot *a, const Plot *b)
{
    bool same = a->color_count == b->color_count && plot_entry_count(a) && plot_entry_count(b) &&
                !a->by_time && !b->by_time;
    for (size_t i = 0; i < a->color_count && same; i++)
        same = colors_equal(a->colors[i], b->colors[i]);
    /* Layers that were each given one colour do not form a list. */
    return same && a->color_count != 1;
}

/* The lowest of equal tables draws the floor, and the highest the walls, unless their looks differ.
 */
static void compare(Panel *lower, Panel *upper)
{
    const Plot *below = lower->plot;
    const Plot *above = upper->plot;
    if (have_same_outline(lower, upper)) {
        upper->shares_floor = true;
        lower->shares_walls |=
            look_has_stroke(&above->parts.wall) || !look_has_stroke(&below->parts.wall);
        upper->shares_walls |= !lower->shares_walls;
    }
    /* The floor of a plane is the whole frame, and would hide what lies under it. */
    upper->shares_floor |= upper->table->is_plane && !upper->table->pieces.count;
    upper->first_dash += plot_entry_count(below);
    upper->dash_count += plot_entry_count(below);
    lower->dash_count += plot_entry_count(above);
    if (below->by_time && above->by_time)
        lower->bar.scale.range.high = upper->bar.scale.range.high =
            greater(lower->bar.scale.range.high, upper->bar.scale.range.high);
    if (have_same_colors(below, above)) {
        upper->first_color += plot_entry_count(below);
        upper->color_count += plot_entry_count(below);
        lower->color_count += plot_entry_count(above);
    }
}

void layers_compare(Tile *tile)
{
    Panel *frame = tile->panel;
    for (Panel *layer = tile->layers; layer <= frame; layer++) {
        layer->color_count = layer->dash_count =
            layer->plot->series ? layer->plot->series : layer->ensemble->count;
        layer->is_cropped = layer->plot->has_view || frame->plot->has_view;
        layer->is_part = layer < frame || tile->as_inset;
        if (!frame->plot->has_view)
            frame->content =
                box_union(frame->content, box_moved(layer->content, layers_offset(layer, frame)));
        for (Panel *lower = tile->layers; lower < layer && !layer->plot->is_frame_only; lower++)
            if (!lower->plot->is_frame_only)
                compare(lower, layer);
    }
}

void layers_follow_frame(Tile *tile)
{
    const Panel *frame = tile->panel;
    for (Panel *layer = tile->layers; layer < frame; layer++) {
        layer->frame = frame->frame;
        layer->view = box_moved(frame->view, layers_offset(frame, layer));
        layer->content = box_moved(frame->content, layers_offset(frame, layer));
        layer->overhang = frame->overhang;
    }
}

void layers_run(Tile *tile, void (*step)(Panel *layer))
{
    for (Panel *layer = tile->layers; layer <= tile->panel; layer++) {
        layer->canvas->scene->paints_gray = layer->canvas->is_gray;
        step(layer);
    }
}
