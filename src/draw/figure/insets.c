/* Sizes and places the insets of a frame, and joins a zoom to the part that it shows. */
#include "tile.h"

static const double USUAL_SIZE = 0.35; /* as a share of the frame's width */
static const double GAP = 0.4;         /* in ems: from the edge of the frame */

/* Lays an inset out with its upper left corner at the origin. */
static void lay_out(Tile *inset, double width)
{
    enum { ROUNDS = 4 };
    Panel *panel = inset->panel;
    Insets axes = {0};
    panel->overhang = (Insets){0};
    fit_share_room(inset, 1);
    heading_typeset(inset, width);
    for (int round = 1; round <= ROUNDS; round++) {
        Vec2 corner = vec2(axes.left, heading_height_of_tile(inset) + axes.top);
        double inner = greater(width - axes.left - axes.right, width / 2);
        panel->frame =
            (Box){corner, vec2_add(corner, vec2(inner, fit_natural_height(inset, inner)))};
        fit_views(inset, 1);
        axes_choose(inset);
        axes = insets_max(axes, axes_insets(inset));
        if (round < ROUNDS)
            fit_make_room(inset, 1);
    }
    inset->box = (Box){{0, 0}, {width, panel->frame.max.y + axes.bottom}};
}

/* An inset whose size is not given shrinks until it fits. Returns whether it does. */
static bool choose_size(const Tile *tile, Tile *inset)
{
    const double tallest = 0.6; /* as a share of the frame */
    Vec2 room = box_extent(tile->panel->frame);
    double given = inset->as_inset->size;
    double usual = USUAL_SIZE * lesser(sqrt(2 / (double)tile->insets.count), 1);
    lay_out(inset, (given > 0 ? given : usual) * room.x);
    if (given == 0 && inset->box.max.y > tallest * room.y)
        lay_out(inset, inset->box.max.x * tallest * room.y / inset->box.max.y);
    return inset->box.max.y <= room.y + EDGE_SLACK;
}

bool insets_claim_room(Tile *tile)
{
    Panel *panel = tile->panel;
    bool grew = false;
    EACH (Tile, inset, tile->insets) {
        if (inset->as_inset->placing != INSET_AT_POINT || !panel_shows_table(panel) ||
            panel->plot->has_view)
            continue;
        choose_size(tile, inset);
        Box box = box_around(panel_point(panel, inset->as_inset->at), inset->box.max);
        panel_claim_room(panel, box);
        grew |= !frame_holds(panel, box.min) || !frame_holds(panel, box.max);
    }
    return grew;
}

/* The part of the outer frame that an inset shows; empty unless it is a zoom. */
static Box zoomed_part(const Panel *outer, const Panel *inner)
{
    if (!inner->plot->has_view || !plots_share_axis(outer->plot, inner->plot, 0) ||
        !plots_share_axis(outer->plot, inner->plot, 1))
        return BOX_EMPTY;
    Box view = box_moved(inner->view, layers_offset(inner, outer));
    Box part = box_of(panel_point(outer, view.min), panel_point(outer, view.max));
    bool covers_all = box_contains(part, outer->frame.min) && box_contains(part, outer->frame.max);
    return boxes_meet(part, outer->frame) && !covers_all
               ? (Box){box_nearest(outer->frame, part.min), box_nearest(outer->frame, part.max)}
               : BOX_EMPTY;
}

/* The places that the centre of an inset may have. */
static Box range_of_centers(const Panel *outer, Vec2 extent)
{
    Vec2 spare = vec2_sub(box_extent(outer->frame), extent);
    double gaps = 2 * GAP * outer->canvas->font.size;
    return box_around(box_center(outer->frame),
                      vec2(greater(spare.x - gaps, 0), greater(spare.y - gaps, 0)));
}

/* `edge` is from -1 to 1 on each axis. */
static Vec2 center_towards(Box range, Vec2 edge)
{
    Vec2 extent = box_extent(range);
    return vec2_along(box_center(range), vec2(edge.x * extent.x, edge.y * extent.y), 0.5);
}

/* Tries a grid of places, from the upper right. What each would hide is its cost, and corners are
 * preferred. */
static Vec2 least_hiding_center(const Tile *tile, Vec2 extent)
{
    enum { STEPS = 8 };
    const double cost_of_wall =
        0.1; /* these compare with the share of the place that the orbit covers */
    const double cost_of_mark = 0.3;
    const double cost_of_middle = 0.1;
    const double cost_of_zoomed = 4;
    const double cost_of_text = 10; /* or of another inset */
    const Panel *outer = tile->panel;
    Box range = range_of_centers(outer, extent);
    Vec2 best = range.min;
    double least = INFINITY;
    for (int row = 0; row <= STEPS; row++) {
        for (int column = STEPS; column >= 0; column--) {
            Vec2 edge = vec2(2.0 * column / STEPS - 1, 2.0 * row / STEPS - 1);
            Box box = box_around(center_towards(range, edge), extent);
            OccupancySurvey hidden = occupancy_survey(outer, box);
            double cost = hidden.orbit_share + (hidden.some & HAS_WALL ? cost_of_wall : 0) +
                          (hidden.some & (HAS_STROKE | HAS_SYMBOL) ? cost_of_mark : 0) +
                          (hidden.some & HAS_TEXT ? cost_of_text : 0) +
                          cost_of_middle * (2 - fabs(edge.x) - fabs(edge.y));
            EACH (const Tile, inset, tile->insets)
                cost += boxes_meet(zoomed_part(outer, inset->panel), box) ? cost_of_zoomed : 0;
            EACH (const Vec2, point, outer->state->named_points)
                cost += box_contains(box, *point) ? cost_of_mark : 0;
            best = cost < least ? box_center(box) : best;
            least = lesser(cost, least);
        }
    }
    return best;
}

static Vec2 choose_center(const Tile *tile, const Tile *inset)
{
    const Inset *asked = inset->as_inset;
    const Steady *steady = inset->panel->steady;
    Box range = range_of_centers(tile->panel, inset->box.max);
    if (asked->placing == INSET_AT_EDGE)
        return center_towards(range, asked->at);
    if (asked->placing == INSET_AT_POINT)
        return box_nearest(
            box_around(box_center(range), vec2_sub(box_extent(tile->panel->frame), inset->box.max)),
            panel_point(tile->panel, asked->at));
    return steady && !steady->is_being_set ? box_nearest(range, box_center(steady->inset))
                                           : least_hiding_center(tile, inset->box.max);
}

static Vec2 corner_of(Box box, Vec2 way)
{
    return vec2(way.x < 0 ? box.min.x : box.max.x, way.y < 0 ? box.min.y : box.max.y);
}

/* The lines are the two edges of the convex hull of both boxes that run from one to the other. */
static void join_to_part(Panel *outer, const Tile *inset)
{
    const double width = 0.5; /* in points */
    const Canvas *canvas = outer->canvas;
    Box part = zoomed_part(outer, inset->panel);
    if (part.min.x > part.max.x)
        return;
    Path path = {0};
    path_box(&path, part);
    draw_path(outer, &path, (Pen){canvas->style.mark, 1.4 * width * canvas->zoom, DASH_SOLID},
              HAS_STROKE);
    for (int i = 0; i < 4; i++) {
        Vec2 way = vec2(i & 1 ? 1 : -1, i & 2 ? 1 : -1);
        Vec2 along = vec2_sub(corner_of(inset->box, way), corner_of(part, way));
        if (along.x * way.x * along.y * way.y < 0)
            draw_line(outer, corner_of(part, way), corner_of(inset->box, way),
                      (Pen){canvas->style.mark, width * canvas->zoom, DASH_SOLID});
    }
}

static bool check_fit(const Tile *tile, Tile *inset)
{
    const Panel *outer = tile->panel;
    const Inset *asked = inset->as_inset;
    if (!choose_size(tile, inset))
        return report_error(outer->canvas->messages, asked->place,
                            "this inset cannot fit, since it is taller than the frame; write at "
                            "most `size=%.2f`, or give it a flatter `view`",
                            floor(100 * inset->box.max.x / box_extent(outer->frame).x *
                                      box_extent(outer->frame).y / inset->box.max.y -
                                  1) /
                                100);
    return asked->placing != INSET_AT_POINT || frame_holds(outer, panel_point(outer, asked->at)) ||
           report_error(outer->canvas->messages, asked->place,
                        "this inset cannot fit, since its `at` lies outside the frame; move it, or "
                        "widen `view`");
}

bool insets_place(Tile *tile)
{
    bool valid = true;
    EACH (Tile, inset, tile->insets)
        valid &= check_fit(tile, inset);
    /* Those with a place of their own come first, so that the others can avoid them. */
    for (int automatic = 0; automatic < 2 && valid; automatic++) {
        EACH (Tile, inset, tile->insets) {
            if ((inset->as_inset->placing == INSET_ANYWHERE) != automatic)
                continue;
            Vec2 shift = vec2_sub(choose_center(tile, inset), box_center(inset->box));
            inset->box = box_moved(inset->box, shift);
            inset->panel->frame = box_moved(inset->panel->frame, shift);
            if (inset->panel->steady && inset->panel->steady->is_being_set)
                inset->panel->steady->inset = inset->box;
            occupancy_add_box(tile->panel,
                              box_pad(inset->box, GAP * tile->panel->canvas->font.size / 2),
                              HAS_TEXT);
        }
    }
    for (size_t i = 0; i < tile->insets.count && valid; i++)
        join_to_part(tile->panel, &tile->insets.items[i]);
    return valid;
}
