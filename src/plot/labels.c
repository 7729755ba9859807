/* Finds each label a place where it covers no other and crosses few lines. */
#include "frame.h"

#include <stdlib.h>

/* What counts against a place. To these is added the area that it hides, in square points. */
static const double COST_PER_RADIAN = 0.7; /* away from the wished direction */
static const double COST_PER_RING = 3;
static const double COST_OF_LINES = 2.5; /* under it, however many */
static const double COST_PER_LINE = 0.6;
static const double COST_OF_CROSSED_LABEL = 20; /* by its leader line */
static const double COST_OF_OVERLAP = 100;      /* a label that costs this much is left out */
static const double COST_OF_LEAVING_FRAME = 2000;
/* In ems: between the rings of places round a point. */
static const double RING_STEP = 0.75;

double label_most_width(const Panel *panel)
{
    return 0.6 * box_extent(panel->frame).x;
}

const Text *label_typeset(const Panel *panel, const char *text)
{
    return scene_typeset(panel->canvas->scene, text, panel->canvas->font, label_most_width(panel));
}

static double overlap(Box a, Box b)
{
    return greater(0, lesser(a.max.x, b.max.x) - greater(a.min.x, b.min.x)) *
           greater(0, lesser(a.max.y, b.max.y) - greater(a.min.y, b.min.y));
}

/* Adds to `cost` what is wrong with a box, and gives up once that passes `enough`. */
static double add_crowding(const Panel *panel, Box box, double cost, double enough)
{
    Box roomy = box_pad(box, 1);
    Vec2 extent = box_extent(box);
    if (overlap(box, panel->frame) < extent.x * extent.y - EDGE_SLACK)
        cost += COST_OF_LEAVING_FRAME + extent.x * extent.y - overlap(box, panel->frame);
    for (size_t i = 0; i < panel->taken.count && cost < enough; i++)
        if (boxes_meet(roomy, panel->taken.items[i]))
            cost += COST_OF_OVERLAP + overlap(roomy, panel->taken.items[i]);
    int crossings = 0;
    for (size_t i = 0; i < panel->lines.count && crossings < 3 && cost < enough; i++) {
        Segment line = panel->lines.items[i];
        crossings += boxes_meet(roomy, box_of(line.from, line.to)) &&
                     box_clip_segment(roomy, &line.from, &line.to);
    }
    return cost + (crossings ? COST_OF_LINES + COST_PER_LINE * crossings : 0);
}

/* The box of this size whose nearest point is `gap` from the origin, in a direction. */
static Box box_towards(Vec2 direction, Vec2 extent, double gap)
{
    double longer = greater(fabs(direction.x), fabs(direction.y));
    Vec2 to_center = vec2(extent.x / 2 * direction.x / longer, extent.y / 2 * direction.y / longer);
    return box_around(vec2_along(to_center, direction, gap), extent);
}

/* The line from a point to a label that stands some rings away from it. */
static Segment leader_of(const Panel *panel, Disc around, Vec2 way, int ring)
{
    return (Segment){vec2_along(around.center, way, around.radius + 1),
                     vec2_along(around.center, way,
                                around.radius + RING_STEP * ring * panel->canvas->font.size)};
}

static bool crosses_label(const Panel *panel, Segment leader)
{
    EACH (const Box, box, panel->taken) {
        Segment part = leader;
        if (box_clip_segment(*box, &part.from, &part.to))
            return true;
    }
    return false;
}

void label_place(Panel *panel, const Text *text, Disc around, Vec2 wish, Color color)
{
    enum { DIRECTIONS = 16, RINGS = 9 };
    const Canvas *canvas = panel->canvas;
    if (!frame_holds(panel, around.center))
        return;
    Box best = BOX_EMPTY;
    Vec2 best_way = wish;
    int best_ring = 0;
    double least = INFINITY;
    for (int ring = 0; ring < RINGS; ring++) {
        for (int i = 0; i < DIRECTIONS; i++) {
            /* 0, 1, -1, 2, -2, ... steps from the wished direction. */
            double turn = 2 * PI * (i % 2 ? (i + 1) / 2 : -i / 2) / DIRECTIONS;
            Vec2 way = vec2_rotate(wish, vec2_polar(turn));
            Box box = box_towards(way, box_extent(text->ink),
                                  around.radius + 2 + RING_STEP * ring * canvas->font.size);
            box = (Box){vec2_add(box.min, around.center), vec2_add(box.max, around.center)};
            double cost = add_crowding(panel, box,
                                       COST_PER_RADIAN * fabs(turn) + COST_PER_RING * ring, least);
            if (ring > 0 && cost < least &&
                crosses_label(panel, leader_of(panel, around, way, ring)))
                cost += COST_OF_CROSSED_LABEL;
            if (cost < least) {
                least = cost;
                best = box;
                best_way = way;
                best_ring = ring;
            }
        }
    }
    /* With no free place left, a label would make both itself and another unreadable. */
    if (least >= COST_OF_OVERLAP) {
        panel->labels_left_out++;
        return;
    }
    Segment leader = leader_of(panel, around, best_way, best_ring);
    if (best_ring > 0)
        draw_line(panel, leader.from, leader.to, (Pen){canvas->style.muted, 0.4, DASH_SOLID});
    bool on_floor = !panel->plot->kind->space->is_table ||
                    table_contains(panel->table, panel_unproject(panel, box_center(best)));
    Color halo = on_floor ? floor_color(canvas) : canvas->style.background;
    scene_text(canvas->scene, text, vec2_sub(best.min, text->ink.min), color, halo);
    /* Two numbers side by side must not read as one. */
    PUSH(panel->taken, box_around(box_center(best),
                                  vec2_add(box_extent(best), vec2(0.8 * canvas->font.size, 0))));
}

void labels_keep_off(Panel *panel, const Path *path)
{
    enum { MOST_LINES = 4000 };
    Segments pieces = path_in_frame(panel, path);
    for (size_t i = 0; i < pieces.count && panel->lines.count < MOST_LINES; i++)
        PUSH(panel->lines, pieces.items[i]);
    free(pieces.items);
}

void label_along(Panel *panel, const Text *text, const Segments *curve, Vec2 side, Color color)
{
    double left = 0;
    EACH (const Segment, piece, *curve)
        left += vec2_distance(piece->from, piece->to) / 2;
    EACH (const Segment, piece, *curve) {
        double length = vec2_distance(piece->from, piece->to);
        if (left <= length && length > 0) {
            Vec2 across = vec2_left(vec2_unit(vec2_sub(piece->to, piece->from)));
            label_place(panel, text, (Disc){vec2_mix(piece->from, piece->to, left / length), 0},
                        vec2_length(side) > 0 ? side : vec2_scale(across, across.y > 0 ? -1 : 1),
                        color);
            return;
        }
        left -= length;
    }
}

void label_within(Panel *panel, const Text *text, Vec2 middle, Vec2 side, Color color)
{
    middle.y += vec2_length(side) > 0 ? 0 : 2 + box_extent(text->ink).y / 2;
    label_place(panel, text, (Disc){middle, 0}, vec2_length(side) > 0 ? side : vec2(0, -1), color);
}
