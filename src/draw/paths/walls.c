/* Draws the table: its floor, its obstacles and its walls. */
#include "billiards/draw/paths.h"

#include <stdlib.h>

static bool is_cropped(const Panel *panel)
{
    return !box_contains(panel->view, panel->table->box.min) ||
           !box_contains(panel->view, panel->table->box.max);
}

bool walls_enclose_floor(const Panel *panel)
{
    return !panel->table->is_plane && !panel->table->flight->stays_outside &&
           !panel->plot->kind->space->unfolds;
}

static void add_outermost(const Panel *panel, Path *path)
{
    if (panel->table->is_plane)
        path_box(path, panel->frame);
    else
        outline_add(panel, path, panel->table->loops.items, PIECES_ALL, &IN_PLACE);
}

static int clip_to_table(const Panel *panel)
{
    Path path = {0};
    int depth = panel_clip(panel);
    add_outermost(panel, &path);
    scene_clip(panel->canvas->scene, &path);
    return depth;
}

int walls_clip(const Panel *panel)
{
    return panel_shows_table(panel) && walls_enclose_floor(panel) ? clip_to_table(panel)
                                                                  : panel_clip(panel);
}

/* Among its copies, the table itself has a faint tint of the first colour. */
static Color floor_paint(const Panel *panel)
{
    const double tint = 0.09;
    const Canvas *canvas = panel->canvas;
    bool stands_out = panel->plot->kind->space->unfolds && !panel->table->is_plane &&
                      !panel->plot->parts.floor.fill.is_set;
    return stands_out ? color_mix(floor_color(canvas), canvas->style.palette[0], tint)
                      : canvas->style.floor;
}

void walls_draw_floor(Panel *panel)
{
    Scene *scene = panel->canvas->scene;
    Path path = {0};
    if (panel->shares_floor)
        return;
    int depth = is_cropped(panel) ? panel_clip(panel) : panel->canvas->scene->clip_depth;
    /* A white ball that leaves a pool table would not show on the paper. */
    if (panel->canvas->style.is_pool && table_has_door(panel->table)) {
        path_box(&path, panel->frame);
        draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.silver});
    }
    if (panel->table->flight->stays_outside)
        path_box(&path, panel->frame);
    else
        add_outermost(panel, &path);
    draw_fill(panel, &path, (AreaFill){.color = floor_paint(panel), .adds = HAS_FLOOR});
    scene_unclip_to(scene, depth);
    if (!panel->table->faces.count)
        return;
    clip_to_table(panel);
    mirrors_hatch(panel);
    lenses_fill(panel);
    scene_unclip_to(scene, depth);
}

/* Also draws the rail. In outer billiards the table itself is the obstacle. */
void walls_fill_obstacles(Panel *panel)
{
    const Table *table = panel->table;
    Scene *scene = panel->canvas->scene;
    const Loop *first = table->loops.items + (table->flight->stays_outside ? 0 : 1);
    const Loop *end = table->loops.items + table->loops.count;
    if (panel->shares_floor && !panel->plot->kind->hides_floor)
        return;
    int outside = is_cropped(panel) ? panel_clip(panel) : scene->clip_depth;
    rail_draw(panel);
    scene_unclip_to(scene, outside);
    bool clipped = table->walls.overlapping || (is_cropped(panel) && first < end);
    int depth = clipped ? clip_to_table(panel) : scene->clip_depth;
    /* The loops of an obstacle are filled together, so that the inside of a ring is floor. */
    Path path = {0};
    for (const Loop *loop = first; loop < end; loop++) {
        if (outline_is_in_view(panel, loop, &IN_PLACE))
            outline_add(panel, &path, loop, PIECES_ALL, &IN_PLACE);
        if (loop + 1 < end && loop[1].shape == loop->shape)
            continue;
        draw_fill(panel, &path,
                  (AreaFill){.color = obstacle_color(panel, loop),
                             .removes = HAS_FLOOR | HAS_ORBIT,
                             .only_on = HAS_FLOOR});
    }
    scene_unclip_to(scene, depth);
}

static void stroke_loop(Panel *panel, const Loop *loop, PieceChoice choice, Pen pen)
{
    Path path = {0};
    outline_add(panel, &path, loop, choice, &IN_PLACE);
    draw_path(panel, &path, pen, HAS_WALL);
}

void walls_stroke(Panel *panel)
{
    const double glued_width = 0.6; /* of a wall's */
    const Table *table = panel->table;
    if (panel->shares_walls)
        return;
    int depth = is_cropped(panel) ? panel_clip(panel) : panel->canvas->scene->clip_depth;
    if (table->lattice.pairs) {
        Pen pen = wall_pen(panel, table->loops.items);
        stroke_loop(panel, table->loops.items, PIECES_GLUED,
                    (Pen){pen.color, glued_width * pen.width, DASH_DASHED});
    }
    EACH (const Loop, loop, table->loops) {
        if (!outline_is_in_view(panel, loop, &IN_PLACE))
            continue;
        Loop cut = doors_cut(panel, loop);
        stroke_loop(panel, &cut, PIECES_SHOWN, wall_pen(panel, loop));
        free(cut.pieces.items);
    }
    two_sided_walls_stroke(panel);
    doors_draw_posts(panel);
    scene_unclip_to(panel->canvas->scene, depth);
}

/* Each wall within reach counts once, so in a corner this is the bisector. */
Vec2 wall_normal_near(const Panel *panel, Vec2 point, double reach)
{
    const double least_turn = 0.9; /* a cosine: normals closer than this are of one wall */
    reach /= panel_scale(panel);
    Vec2 nearest = {0, 0};
    Vec2 other = {0, 0};
    double least = INFINITY;
    for (size_t i = 0; i < panel->table->pieces.count; i++) {
        const Piece *piece = panel->table->pieces.items[i];
        if (!box_contains(box_pad(cubic_hull(&piece->curve), reach), point))
            continue;
        double u = cubic_nearest(&piece->curve, point);
        double distance = vec2_distance(point, cubic_point(&piece->curve, u));
        Vec2 tangent = vec2_unit(cubic_velocity(&piece->curve, u));
        Vec2 normal = piece->of_hole ? vec2_left(tangent) : vec2_right(tangent);
        if (distance > reach || !vec2_is_finite(normal))
            continue;
        if (vec2_dot(normal, nearest) < least_turn)
            other = distance < least ? nearest : normal;
        nearest = distance < least ? normal : nearest;
        least = lesser(distance, least);
    }
    Vec2 both = vec2_add(nearest, other);
    return page_direction(vec2_length(both) > EDGE_SLACK ? vec2_unit(both) : nearest);
}

const Space TABLE_SPACE = {
    .name = "a picture of the table", .scales = {{.name = "x"}, {.name = "y"}}, .is_table = true};

const Space UNFOLDED_SPACE = {.name = "an unfolded picture",
                              .scales = {{.name = "x"}, {.name = "y"}},
                              .is_table = true,
                              .unfolds = true};
