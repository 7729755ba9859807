/* The arc, or the square, and the letter that mark an angle. */
#include "shared.h"

/* In points, at the usual weight. */
static const double USUAL_RADIUS = 14;
static const double WIDEST_RADIUS = 48;
static const double SQUARE_SIDE = 5;
static const double BETWEEN_ARCS = 2.6;
/* In radians. */
static const double ANGLE_ROUNDING = 1e-7;

static double opening_of(const Angle *angle)
{
    double turn = vec2_angle(angle->arms[0], angle->arms[1]);
    return angle->is_reflex ? turn - copysign(2 * PI, turn) : turn;
}

/* The distance from the first arc of an angle to its last, in points. */
static double depth_of_arcs(const Panel *panel, const Angle *angle)
{
    const double spacing = 1.7; /* in points, at the usual weight */
    return angle->arcs > 1 ? (double)(angle->arcs - 1) * spacing * panel->canvas->weight : 0;
}

/* The direction at this share of the way from the first arm to the second. */
static Vec2 direction_at(const Angle *angle, double share)
{
    return vec2_rotate(vec2_unit(angle->arms[0]), vec2_polar(share * opening_of(angle)));
}

static bool is_square(const Angle *angle)
{
    return !angle->is_round && !angle->arcs &&
           fabs(fabs(opening_of(angle)) - PI / 2) < ANGLE_ROUNDING;
}

/* A narrow angle has its arc as far out as a letter fits between its arms, but no arc takes more
 * than part of its shorter arm. */
static double natural_radius(const Panel *panel, const Angle *angle)
{
    const double letter_room = 1.05;  /* in ems: across the angle */
    const double letter_offset = 0.5; /* from the arc to the middle of the letter */
    const double share_of_arm = 0.36;
    const double least_radius = 3; /* in points */
    const Canvas *canvas = panel->canvas;
    double opening = fabs(opening_of(angle));
    double for_letter = canvas->font.size * (letter_room / opening - letter_offset);
    double usual = USUAL_RADIUS * clamp(1 / sqrt(opening), 0.7, 1.2);
    double radius = is_square(angle)
                        ? SQUARE_SIDE * canvas->weight
                        : clamp(for_letter, usual * canvas->weight, WIDEST_RADIUS * canvas->weight);
    double arm = lesser(vec2_length(angle->arms[0]), vec2_length(angle->arms[1]));
    return lesser(radius, greater(share_of_arm * arm, least_radius));
}

/* An arc that would cross the dot of the ball's start gets a smaller radius. */
static double clear_of_start(const Panel *panel, const Angle *angle, double radius)
{
    const double least_share = 0.5;
    if (!panel->plot->experiment.shot_count || !panel_shows_table(panel))
        return radius;
    Vec2 start = panel_point(panel, shot_start(panel->plot->experiment.shots).point);
    Vec2 offset = vec2_sub(start, angle->vertex);
    double room = 2 * dot_radius(panel);
    bool is_between = fabs(vec2_angle(offset, direction_at(angle, 0.5))) < fabs(opening_of(angle));
    return is_between && fabs(vec2_length(offset) - radius) < room
               ? greater(vec2_length(offset) - room - BETWEEN_ARCS, least_share * radius)
               : radius;
}

static double turn_between(const Angle *a, const Angle *b)
{
    return fabs(vec2_angle(direction_at(a, 0.5), direction_at(b, 0.5)));
}

/* Whether two arcs of one radius would run into each other. */
static bool would_join(const Angle *a, const Angle *b)
{
    const double least_gap = 0.1; /* in radians */
    return vec2_distance(a->vertex, b->vertex) < EDGE_SLACK && !is_square(a) && !is_square(b) &&
           turn_between(a, b) < (fabs(opening_of(a)) + fabs(opening_of(b))) / 2 + least_gap;
}

static bool is_same(const Angle *a, const Angle *b)
{
    return vec2_distance(a->vertex, b->vertex) < EDGE_SLACK && is_square(a) == is_square(b) &&
           a->size == b->size && a->arcs == b->arcs && turn_between(a, b) < ANGLE_ROUNDING &&
           fabs(fabs(opening_of(a)) - fabs(opening_of(b))) < ANGLE_ROUNDING;
}

/* An angle keeps the radius that it first got, which is clear of the earlier ones at its vertex. It
 * is that of its outermost arc. */
double angle_radius(Panel *panel, const Angle *angle)
{
    enum { MOST_STEPS = 8 };
    if (angle->size > 0)
        return angle->size + depth_of_arcs(panel, angle);
    EACH (const AngleArc, arc, panel->state->arcs)
        if (is_same(&arc->angle, angle))
            return arc->radius;
    double gap = BETWEEN_ARCS * panel->canvas->weight;
    double radius =
        clear_of_start(panel, angle, natural_radius(panel, angle)) + depth_of_arcs(panel, angle);
    bool moved = true;
    for (int step = 0; step < MOST_STEPS && moved; step++) {
        moved = false;
        for (size_t i = 0; i < panel->state->arcs.count && !moved; i++) {
            const AngleArc *arc = &panel->state->arcs.items[i];
            double clear = arc->radius + gap + depth_of_arcs(panel, angle);
            moved = radius < clear - EDGE_SLACK &&
                    radius > arc->radius - depth_of_arcs(panel, &arc->angle) - gap + EDGE_SLACK &&
                    would_join(&arc->angle, angle);
            radius = moved ? clear : radius;
        }
    }
    if (panel->state->arcs.count < 2 * MAX_TEXT_MARKS) /* so that the time stays linear */
        PUSH(panel->state->arcs, (AngleArc){*angle, radius});
    return radius;
}

static void add_arc(const Angle *angle, double radius, Path *path)
{
    Vec2 from = vec2_along(angle->vertex, vec2_unit(angle->arms[0]), radius);
    Vec2 side = vec2_scale(vec2_unit(angle->arms[1]), radius);
    if (is_square(angle)) {
        path_segment(path, from, vec2_add(from, side));
        path_line(path, vec2_add(angle->vertex, side));
    } else {
        path_circular_arc(path, angle->vertex, from, opening_of(angle));
    }
}

void angle_fill(Panel *panel, const Angle *angle, const Look *look)
{
    Path path = {0};
    if (!look->fill.is_set || !frame_holds(panel, angle->vertex))
        return;
    add_arc(angle, angle_radius(panel, angle), &path);
    path_line(&path, angle->vertex);
    path_close(&path);
    draw_fill(panel, &path, (AreaFill){.color = look_fill(look, (Color){0})});
}

void angle_stroke(Panel *panel, const Angle *angle, Pen pen)
{
    Path path = {0};
    double radius = angle_radius(panel, angle);
    add_arc(angle, radius, &path);
    for (int64_t i = 1; i < angle->arcs; i++)
        add_arc(angle, radius - depth_of_arcs(panel, angle) * (double)i / (double)(angle->arcs - 1),
                &path);
    draw_path(panel, &path, pen, HAS_STROKE);
}

/* Just outside the arc and between the arms; else beside an end of the arc. */
static void try_by_arc(LabelSearch *search, const Angle *angle, double radius)
{
    static const double shares[] = {0.5, 0.42, 0.58, 0.3, 0.7, 0.18, 0.82};
    enum { STEPS = 6 };
    const double step = 0.15;         /* in ems */
    const double cost_per_step = 0.7; /* in the costs of labels.c */
    const double cost_per_share = 5;
    const double cost_of_end = 5;
    Vec2 extent = box_extent(search->label.text->ink);
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        Vec2 direction = direction_at(angle, shares[i]);
        double clear =
            radius + 2 + (extent.x * fabs(direction.x) + extent.y * fabs(direction.y)) / 2;
        for (int out = 0; out < STEPS; out++) {
            double distance = clear + out * step * search->panel->canvas->font.size;
            label_search_try(search,
                             box_around(vec2_along(angle->vertex, direction, distance), extent),
                             cost_per_step * out + cost_per_share * fabs(shares[i] - 0.5));
        }
    }
    for (int end = 0; end < 2; end++) {
        Vec2 arm = direction_at(angle, end);
        Vec2 away = (opening_of(angle) > 0) == (end == 1) ? vec2_left(arm) : vec2_right(arm);
        label_search_beside(search, (Disc){vec2_along(angle->vertex, arm, radius), 0}, away,
                            cost_of_end);
    }
}

/* Between short arms a letter is smaller, unless the size of text is fixed. */
static Font letter_font(const Panel *panel, const Angle *angle)
{
    const double roomy_arm = 4; /* in ems */
    const double smallest = 0.8;
    Font font = panel->canvas->font;
    double arm = lesser(vec2_length(angle->arms[0]), vec2_length(angle->arms[1]));
    if (panel->canvas->may_shrink_text)
        font.size *= clamp(arm / (roomy_arm * font.size), smallest, 1);
    return font;
}

void angle_label(Panel *panel, const Angle *angle, const Mark *mark, Span text, Color usual)
{
    const double cost_of_straying = 6; /* in the costs of labels.c */
    Label label = {.text = quotes_typeset(panel, mark->constants, text, letter_font(panel, angle),
                                          label_most_width(panel)),
                   .color = label_color(panel, mark, usual),
                   .side = mark->side,
                   .mark = mark};
    if (!label.text || !frame_holds(panel, angle->vertex))
        return;
    double radius = angle_radius(panel, angle) * (is_square(angle) ? M_SQRT2 : 1);
    Vec2 middle = direction_at(angle, 0.5);
    Vec2 on_arc = vec2_along(angle->vertex, middle, radius);
    bool has_side = vec2_length(label.side) > 0;
    if (mark->is_pinned) {
        label_place(panel, label, (Disc){on_arc, 0}, middle);
        return;
    }
    if (panel->pass == PASS_DRAW && !has_side && occupancy_at(panel, on_arc) & HAS_FLOOR)
        label.ground = GROUND_FLOOR;
    LabelSearch search = {panel, label, .cost = INFINITY};
    if (!has_side)
        try_by_arc(&search, angle, radius);
    label_search_around(&search, (Disc){on_arc, 0}, middle, cost_of_straying);
    label_search_finish(&search);
}
