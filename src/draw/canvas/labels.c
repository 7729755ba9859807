/* Places labels greedily, one at a time. Each candidate position has a cost for its distance from
 * what the label names and for what it would cover, as read from the occupancy grid. The label is
 * drawn at the cheapest, with a halo or a leader line if it needs one. */
#include "billiards/draw/canvas.h"

/* The penalties of a candidate position. */
static const double COST_PER_RADIAN = 1; /* away from the preferred direction */
static const double COST_OF_STEP = 1.2;  /* a little further off than usual */
static const double COST_OF_LEADER = 3;
static const double COST_PER_RING = 2;
static const double COST_OF_CHORD = 14;
static const double COST_OF_DENSE_ORBIT =
    2;                                    /* replaces that on a dense orbit, where a halo helps */
static const double COST_OF_FULL_INK = 4; /* more, if the orbit covers all of it */
static const double COST_OF_STROKE = 18;
static const double COST_OF_WALL = 26;
static const double COST_OF_WRONG_GROUND = 16;
static const double COST_OF_CROSSED_LABEL = 20; /* by its leader line */
static const double COST_OF_SYMBOL = 150;
/* In ems: the step that costs COST_OF_STEP, and the spacing of the rings of candidates round a
 * point. */
static const double SMALL_STEP = 0.3;
static const double RING_STEP = 0.75;
/* In points: the gap between a label and what it names, and the margin kept clear round the label,
 * which also holds its halo. */
static const double GAP = 2;
static const double CLEARANCE = 1.1;
/* In lightness. With less, a text cannot be read. */
static const double LEAST_CONTRAST = 0.3;
static const double LEAST_OWN_CONTRAST = 0.1;

double label_most_width(const Panel *panel)
{
    return 0.6 * box_extent(panel->frame).x;
}

/* The options that the mark's own line gives, without those of the keys `marks.*`. */
static const Look *own_look(const Panel *panel, const Mark *mark)
{
    return &panel->plot->marks[mark - panel->results->marks].look;
}

/* The mark's own colour comes first, then that of all text, and then that of all marks. */
Color label_color(const Panel *panel, const Mark *mark, Color usual)
{
    const double darkening = 0.2; /* letters are thinner than lines */
    const Canvas *canvas = panel->canvas;
    const Look *own = own_look(panel, mark);
    Color color = mark->look.color.color;
    bool is_label = mark->is_text_only || mark->kind->needs_text;
    if (color.alpha > 0) {
        color.alpha = 1;
        usual = color_mix(color, canvas->style.ink, darkening);
    }
    if (canvas->has_plain_text)
        color = look_color(&canvas->text, canvas->style.ink);
    else if (own->color.color.alpha == 0)
        color = look_color(&canvas->text, usual);
    return is_label && own->opacity > 0 && !own->fill.is_set ? color_faded(color, own->opacity)
                                                             : color;
}

Label label_of_mark(Panel *panel, const Mark *mark)
{
    Font font = panel->canvas->font;
    font.size = mark->font_size > 0 ? mark->font_size : font.size;
    double most_width = label_most_width(panel) * greater(font.size / panel->canvas->font.size, 1);
    return (Label){.text = quotes_typeset(panel, mark->constants, mark->text, font, most_width),
                   .color = label_color(panel, mark, panel->canvas->style.ink),
                   .side = mark->side,
                   .mark = mark};
}

/* The penalty for what a label in this box would cover. It is infinite on another label or outside
 * the frame, and 0 in PASS_MEASURE. */
static double overlap_cost(const LabelSearch *search, Box box)
{
    const Panel *panel = search->panel;
    if (panel->pass == PASS_MEASURE)
        return 0;
    if (!frame_holds(panel, box.min) || !frame_holds(panel, box.max) ||
        occupancy_at(panel, box_center(box)) & HAS_TEXT)
        return INFINITY;
    OccupancySurvey seen = occupancy_survey(panel, box_pad(box, CLEARANCE * panel->canvas->zoom));
    if (seen.some & HAS_TEXT)
        return INFINITY;
    Ground ground =
        occupancy_at(panel, box_center(box)) & HAS_FLOOR ? GROUND_FLOOR : GROUND_OUTSIDE;
    bool is_misplaced = search->label.ground != GROUND_ANY && search->label.ground != ground;
    double of_orbit =
        panel->state->chords.count && !panel->state->is_busy ? COST_OF_CHORD : COST_OF_DENSE_ORBIT;
    return (seen.some & HAS_ORBIT ? of_orbit + COST_OF_FULL_INK * seen.orbit_share : 0) +
           (seen.some & HAS_STROKE ? COST_OF_STROKE : 0) +
           (seen.some & HAS_WALL ? COST_OF_WALL : 0) +
           (seen.some & HAS_SYMBOL ? COST_OF_SYMBOL : 0) +
           (is_misplaced ? COST_OF_WRONG_GROUND : 0);
}

static bool crosses_label(const Panel *panel, Segment leader)
{
    int steps = (int)vec2_distance(leader.from, leader.to);
    for (int i = 1; i <= steps && panel->pass != PASS_MEASURE; i++)
        if (occupancy_at(panel, vec2_mix(leader.from, leader.to, (double)i / steps)) & HAS_TEXT)
            return true;
    return false;
}

/* Whether a label in this box would be nearer to another named point than to its own. */
static bool is_ambiguous(const LabelSearch *search, Box box)
{
    const double same_point = 0.5; /* in points */
    Vec2 own = *search->point;
    Vec2 center = box_center(box);
    EACH (const Vec2, other, search->panel->state->named_points)
        if (vec2_distance(*other, own) > same_point &&
            (vec2_distance(*other, center) < vec2_distance(own, center) ||
             vec2_distance(*other, box_nearest(box, *other)) <
                 vec2_distance(own, box_nearest(box, own))))
            return true;
    return false;
}

static void try_with_leader(LabelSearch *search, Box box, Segment leader, double cost)
{
    if (cost < search->cost)
        cost += overlap_cost(search, box);
    if (cost < search->cost && search->point && vec2_distance(leader.from, leader.to) == 0 &&
        is_ambiguous(search, box))
        return;
    if (cost < search->cost && crosses_label(search->panel, leader))
        cost += COST_OF_CROSSED_LABEL;
    if (cost < search->cost) {
        search->cost = cost;
        search->box = box;
        search->leader = leader;
    }
}

void label_search_try(LabelSearch *search, Box box, double cost)
{
    try_with_leader(search, box, (Segment){0}, cost);
}

/* The label's box when it is `gap` away from a point in a direction, and lies wholly beyond the
 * perpendicular there. */
static Box box_towards(const LabelSearch *search, Vec2 from, Vec2 direction, double gap)
{
    /* Within about 10 degrees of an axis, the box slides from its corner to the middle of a side.
     */
    const double sliding = 6;
    Vec2 extent = box_extent(search->label.text->ink);
    Vec2 to_center = vec2(extent.x / 2 * clamp(sliding * direction.x, -1, 1),
                          extent.y / 2 * clamp(sliding * direction.y, -1, 1));
    /* A short label looks best with its centre on the ray. */
    if (extent.x < 2 * extent.y)
        to_center = vec2_scale(direction,
                               (extent.x * fabs(direction.x) + extent.y * fabs(direction.y)) / 2);
    return box_around(vec2_add(vec2_along(from, direction, gap), to_center), extent);
}

void label_search_beside(LabelSearch *search, Disc disc, Vec2 direction, double cost)
{
    double step = SMALL_STEP * search->panel->canvas->font.size;
    for (int i = 0; i < 2; i++)
        label_search_try(search,
                         box_towards(search, disc.center, direction,
                                     disc.radius + GAP * search->panel->canvas->zoom + i * step),
                         cost + i * COST_OF_STEP);
}

/* Whether a direction agrees with the user's side: within about 45 degrees of one such as `above`,
 * or 25 degrees of a diagonal one such as `above left`. */
static bool keeps_side(Vec2 side, Vec2 direction)
{
    const double least_cosine = side.x * side.y != 0 ? 0.9 : 0.7;
    return vec2_length(side) == 0 || vec2_dot(side, direction) > least_cosine;
}

void label_search_around(LabelSearch *search, Disc disc, Vec2 preferred, double cost)
{
    enum { DIRECTIONS = 24, RINGS = 9 };
    Vec2 side = search->label.side;
    if (vec2_length(side) > 0) {
        preferred = side;
        search->fallback =
            box_towards(search, disc.center, side, disc.radius + GAP * search->panel->canvas->zoom);
    }
    for (int ring = 0; ring < RINGS; ring++) {
        double reach = disc.radius + RING_STEP * (ring + 0.5) * search->panel->canvas->font.size;
        for (int i = 0; i < DIRECTIONS; i++) {
            /* 0, 1, -1, 2, -2, ... steps from the preferred direction. */
            double turn = 2 * PI * (i % 2 ? (i + 1) / 2 : -i / 2) / DIRECTIONS;
            Vec2 direction = vec2_rotate(preferred, vec2_polar(turn));
            if (!keeps_side(side, direction))
                continue;
            double turned = cost + COST_PER_RADIAN * fabs(turn);
            Segment leader = {
                vec2_along(disc.center, direction, disc.radius > 0 ? disc.radius + 1 : 0),
                vec2_along(disc.center, direction, reach)};
            if (ring == 0)
                label_search_beside(search, disc, direction, turned);
            else
                try_with_leader(search,
                                box_towards(search, disc.center, direction,
                                            reach + CLEARANCE * search->panel->canvas->zoom),
                                leader, turned + COST_OF_LEADER + COST_PER_RING * ring);
        }
    }
}

void panel_claim_room(Panel *panel, Box box)
{
    Box content =
        box_of(panel_point(panel, panel->content.min), panel_point(panel, panel->content.max));
    Insets *room = &panel->overhang;
    box = box_pad(box, GAP * panel->canvas->zoom);
    room->left = greater(room->left, content.min.x - box.min.x);
    room->right = greater(room->right, box.max.x - content.max.x);
    room->top = greater(room->top, content.min.y - box.min.y);
    room->bottom = greater(room->bottom, box.max.y - content.max.y);
}

static double contrast(Color a, Color b)
{
    return fabs(color_lightness(a) - color_lightness(b));
}

/* A halo has the colour of what is behind the orbit, and hides nothing but the orbit. */
static void draw_text(Panel *panel, Label label, Box box)
{
    const Color white = RGB(0xffffff);
    const Color black = RGB(0x000000);
    const Canvas *canvas = panel->canvas;
    const Look *own = label.mark ? own_look(panel, label.mark) : &(Look){0};
    bool has_patch = own->fill.is_set && (label.mark->is_text_only || label.mark->kind->needs_text);
    Path patch = {0};
    if (has_patch) {
        path_box(&patch, box_pad(box, GAP * canvas->zoom));
        draw_fill(
            panel, &patch,
            (AreaFill){.color = look_fill(own, (Color){0}), .removes = HAS_ORBIT | HAS_STROKE});
    }
    Color backdrop = occupancy_backdrop(panel, box_center(box));
    Color opposite = color_lightness(backdrop) < 0.5 ? white : black;
    unsigned near = occupancy_survey(panel, box_pad(box, CLEARANCE * panel->canvas->zoom)).some;
    bool has_halo = near & (HAS_ORBIT | HAS_STROKE) && !(near & HAS_WALL);
    /* A colour that the author gave to the mark is kept, unless the text would vanish in it. */
    bool is_faint =
        contrast(label.color, backdrop) < (own->color.is_set ? LEAST_OWN_CONTRAST : LEAST_CONTRAST);
    if (is_faint && canvas->text.color.is_set && panel->state->is_busy)
        backdrop = opposite;
    else if (is_faint && !canvas->text.color.is_set)
        label.color = contrast(canvas->style.ink, backdrop) < 0.5 ? opposite : canvas->style.ink;
    scene_text(canvas->scene, label.text, vec2_sub(box.min, label.text->ink.min), label.color,
               has_halo && label.color.alpha > 0 ? backdrop : (Color){0});
}

static bool is_on_page(const Panel *panel, Box box)
{
    const Scene *scene = panel->canvas->scene;
    Box page = {{0, 0}, {scene->width, scene->height}};
    return box_contains(page, box.min) && box_contains(page, box.max);
}

void label_search_finish(const LabelSearch *search)
{
    const double leader_width = 0.4; /* in points */
    const double word_space = 0.5;   /* in ems: two numbers side by side must not read as one */
    Panel *panel = search->panel;
    const Canvas *canvas = panel->canvas;
    bool is_found = isfinite(search->cost);
    Box box = is_found ? search->box : search->fallback;
    /* With no free place left, a label would make both itself and another unreadable. */
    if (!is_found && !(box_size(box) > 0 && is_on_page(panel, box))) {
        panel->labels_left_out += panel->pass == PASS_DRAW ? 1 : 0;
        return;
    }
    if (panel->pass == PASS_MEASURE) {
        panel_claim_room(panel, box);
        return;
    }
    if (panel->pass == PASS_DRAW)
        draw_text(panel, search->label, box);
    const Mark *mark = search->label.mark;
    Pen leader = {canvas->style.is_pool ? canvas->style.mark : canvas->style.muted,
                  leader_width * canvas->zoom, DASH_SOLID};
    if (vec2_distance(search->leader.from, search->leader.to) > 0)
        draw_line(panel, search->leader.from, search->leader.to,
                  mark && mark->kind->needs_text ? look_pen(own_look(panel, mark), leader)
                                                 : leader);
    Vec2 extent = vec2_add(box_extent(box), vec2(word_space * canvas->font.size, 0));
    occupancy_add_box(panel, box_around(box_center(box), extent), HAS_TEXT);
}

void label_place(Panel *panel, Label label, Disc around, Vec2 preferred)
{
    if (!frame_holds(panel, around.center))
        return;
    LabelSearch search = {panel, label, .cost = INFINITY, .point = &around.center};
    if (label_is_pinned(label)) {
        search.cost = 0;
        search.box =
            box_around(vec2_add(around.center, label.mark->shift), box_extent(label.text->ink));
    } else {
        label_search_around(&search, around, preferred, 0);
    }
    if (label_is_pinned(label) && panel->pass == PASS_DRAW && !is_on_page(panel, search.box))
        report(panel->canvas->messages, SEVERITY_WARNING, label.mark->place,
               "with this `shift`, the text runs off the page; make the shift smaller, or widen "
               "`view`");
    label_search_finish(&search);
}
