/* Draws the rail, a band outside the wall: plain, hatched as in school books, or the wood and
 * cushion of a pool table. */
#include "billiards/draw/paths.h"

#include <stdlib.h>

/* Clips to all of the page but the inside of the path. */
static void clip_out(Panel *panel, Path *path)
{
    const Scene *scene = panel->canvas->scene;
    path_box(path, (Box){{0, 0}, {scene->width, scene->height}});
    scene_clip(panel->canvas->scene, path);
}

/* The round ends of a wide stroke would close a door. */
static void clip_out_doors(Panel *panel, double width)
{
    EACH (const Opening, door, panel->table->openings) {
        if (door->kind != OPENING_DOOR)
            continue;
        BoundaryPoint ends[] = {table_point_at(panel->table, door->range.low),
                                table_point_at(panel->table, door->range.high)};
        Vec2 from = panel_point(panel, ends[0].point);
        Vec2 to = panel_point(panel, ends[1].point);
        Vec2 out = vec2_scale(
            vec2_unit(page_direction(vec2_right(vec2_sub(ends[1].point, ends[0].point)))),
            2 * width);
        if (!vec2_is_finite(out))
            continue;
        Path path = {0};
        path_segment(&path, from, to);
        path_line(&path, vec2_add(to, out));
        path_line(&path, vec2_add(from, out));
        path_close(&path);
        clip_out(panel, &path);
    }
}

/* Short strokes at 45 degrees to the wall: on the right of its direction on the table if `hand` is
 * 1, and on the left if it is -1. */
static void hatch(Panel *panel, const Loop *loop, double hand)
{
    const double spacing = 3.2 * panel->canvas->weight; /* in points */
    const double line_width = 0.45 * panel->canvas->weight;
    SCOPED(array_free) Path wall = {0};
    outline_add(panel, &wall, loop, PIECES_SHOWN, &IN_PLACE);
    SCOPED(array_free) Segments pieces = path_in_frame(panel, &wall);
    Path strokes = {0};
    double ahead = spacing / 2; /* the distance to the next stroke */
    EACH (const Segment, piece, pieces) {
        double length = vec2_distance(piece->from, piece->to);
        Vec2 along = vec2_unit(vec2_sub(piece->to, piece->from));
        Vec2 slant = vec2_along(along, vec2_left(along), hand);
        int count = (int)ceil((length - ahead) / spacing);
        for (int i = 0; i < count; i++) {
            Vec2 at = vec2_along(piece->from, along, ahead + i * spacing);
            path_segment(&strokes, at, vec2_along(at, slant, rail_width(panel)));
        }
        ahead += count * spacing - length;
    }
    draw_path(panel, &strokes,
              (Pen){wall_pen(panel, panel->table->loops.items).color, line_width, DASH_SOLID},
              HAS_STROKE);
}

/* The back of a mirror is the face that is turned away from the first ball's start. */
void mirrors_hatch(Panel *panel)
{
    const Table *table = panel->table;
    if (!panel->plot->parts.rail.is_hatched || rail_width(panel) == 0)
        return;
    Vec2 start = panel->ensemble->count ? shot_start(panel->ensemble->orbits[0]->shot).point
                                        : box_center(table->box);
    EACH (const Loop, face, table->faces) {
        double distance = INFINITY;
        const Piece *piece = loops_nearest(face, 1, start, &distance);
        if (!piece || !face_is_drawn(table, face) || face_is_of_lens(table, face))
            continue;
        double u = cubic_nearest(&piece->curve, start);
        Vec2 to_start = vec2_sub(start, cubic_point(&piece->curve, u));
        hatch(panel, face, vec2_cross(cubic_velocity(&piece->curve, u), to_start) < 0 ? -1 : 1);
    }
}

static bool is_at_pocket(const Table *table, Vec2 point)
{
    EACH (const Opening, opening, table->openings)
        if (vec2_distance(opening->center, point) <= 2 * opening->radius)
            return true;
    return false;
}

/* The inlaid dots by which players aim: along each side, about an eighth of the table apart. */
static void draw_sights(Panel *panel, double offset, double radius)
{
    enum { PER_TABLE_SIZE = 8, MOST_SIDES = 12 };
    const Color ivory = RGB(0xf6edd8);
    const Table *table = panel->table;
    Path path = {0};
    for (int number = 1; number <= table->side_count && number <= MOST_SIDES; number++) {
        Loop side = table_side(table, number);
        const Piece *first = side.pieces.items;
        double length = 0;
        EACH (const Piece, piece, side.pieces)
            length += piece->length;
        bool is_outer = first->s < table->loops.items->arc.high && !first->of_hole;
        int count = is_outer ? 2 * (int)round(PER_TABLE_SIZE * length / table->size / 2) : 0;
        for (int i = first->corner ? 1 : 0; i < count; i++) {
            BoundaryPoint on_wall = table_point_at(
                table, fmod(first->s + length * i / count, table->loops.items->arc.high));
            if (!is_at_pocket(table, on_wall.point))
                path_circle(&path,
                            vec2_along(panel_point(panel, on_wall.point),
                                       page_direction(on_wall.normal), offset),
                            radius);
        }
        free(side.pieces.items);
    }
    scene_fill_union(panel->canvas->scene, &path, ivory);
}

static void stroke_band(Panel *panel, const Loop *wall, double width, Color color)
{
    Path path = {0};
    outline_add(panel, &path, wall, PIECES_SHOWN, &IN_PLACE);
    scene_stroke(panel->canvas->scene, &path, (Pen){color, 2 * width, DASH_SOLID});
}

static void draw_wood(Panel *panel, const Loop *wall, double width, Color wood)
{
    /* From the outside in: the share of the width up to which each band reaches, and how much
     * lighter than the wood it is. */
    static const struct {
        double reach, light;
    } bands[] = {{1, -0.55}, {0.96, -0.22}, {0.9, 0},    {0.8, 0.08},
                 {0.52, 0},  {0.42, -0.2},  {0.36, -0.6}};
    const double cushion = 0.32;
    const double cushion_shade = 0.24;
    const double sights = 0.66;
    const double sight_radius = 0.075;
    const Color white = RGB(0xffe2b8);
    const Color black = RGB(0x000000);
    for (size_t i = 0; i < COUNT_OF(bands); i++)
        stroke_band(panel, wall, bands[i].reach * width,
                    color_mix(wood, bands[i].light > 0 ? white : black, fabs(bands[i].light)));
    stroke_band(panel, wall, cushion * width,
                color_mix(floor_color(panel->canvas), black, cushion_shade));
    draw_sights(panel, sights * width, sight_radius * width);
}

void rail_draw(Panel *panel)
{
    const Rail *rail = &panel->plot->parts.rail;
    const Style *style = &panel->canvas->style;
    const Loop *outer = panel->table->loops.items;
    double width = rail_width(panel);
    if (width == 0 || panel->table->is_plane || panel->table->flight->stays_outside)
        return;
    int depth = panel->canvas->scene->clip_depth;
    Path inside = {0};
    outline_add(panel, &inside, outer, PIECES_ALL, &IN_PLACE);
    clip_out(panel, &inside);
    clip_out_doors(panel, width);
    Loop wall = doors_cut(panel, outer);
    Color color = rail->fill.is_set ? rail->fill.color : style->rail;
    if (rail->is_hatched)
        hatch(panel, &wall, 1);
    else if (style->is_pool)
        draw_wood(panel, &wall, width, color);
    else
        stroke_band(panel, &wall, width, color);
    free(wall.pieces.items);
    scene_unclip_to(panel->canvas->scene, depth);
}
