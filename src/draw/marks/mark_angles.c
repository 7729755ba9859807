/* `angles = hit N`: the tangent, the normal, and the angles between normal and path, which at a
 * mirror are equal. At the start there is one: from the normal on a wall, and else from the x axis.
 */
#include "shared.h"

/* In radians: the arc of a smaller angle would not show, and angles this near are equal. */
static const double LEAST_ANGLE = 0.01;
static const double SAME_ANGLE = 1e-7;

/* On the page. */
typedef struct {
    Vec2 at, base; /* the unit vector that angles are measured from */
    bool on_wall;
    bool passes;     /* the ball goes through the wall */
    Angle angles[2]; /* on leaving, and on arriving */
    int count;
    bool differ;
} Diagram;

static bool check_angles(const Plot *plot, Mark *mark, Messages *messages)
{
    const Table *table = plot->experiment.table;
    return !table || !table->flight->stays_outside ||
           report_error(messages, mark->place,
                        "outer billiards hits no wall, so it has no angles to a normal; use "
                        "`draw = angle(A, B, C)`");
}

/* How far it is to the next wall in a direction of the page, in points. */
static double free_path(const Panel *panel, const Bounce *bounce, Vec2 direction)
{
    const double in_a_copy = 0.5; /* in table sizes */
    if (panel->plot->kind->space->unfolds || panel->table->lattice.pairs)
        return in_a_copy * panel->table->size * panel_scale(panel);
    Hit hit = {0};
    bool hits = walls_hit(&panel->table->walls, bounce->point, page_direction(direction),
                          bounce->contact, INFINITY, &hit);
    return hits && hit.t > 0 ? lesser(hit.t * panel_scale(panel), box_size(panel->frame))
                             : box_size(panel->frame);
}

static bool is_drawn(const Panel *panel, const Mark *mark)
{
    const MarkHit *hit = mark_hit(panel, mark);
    return hit->reached == mark->hit && !hit->bounce.stop &&
           box_contains(panel->frame, panel_point(panel, hit->bounce.point));
}

static Vec2 base_of(const Panel *panel, const Mark *mark)
{
    const Bounce *bounce = &mark_hit(panel, mark)->bounce;
    if (mark->hit > 0)
        return page_direction(vec2_scale(bounce->normal, -1));
    Vec2 normal = wall_normal_near(panel, mark_hit(panel, mark)->own.point, EDGE_SLACK);
    /* A mirror has a face each way. */
    if (vec2_dot(normal, page_direction(bounce->velocity)) > SAME_ANGLE)
        normal = vec2_scale(normal, -1);
    return bounce_is_at_wall(panel->table, bounce) && vec2_length(normal) > 0
               ? vec2_scale(normal, -1)
               : vec2(1, 0);
}

/* Towards where the ball comes from; at the start, where it goes. */
static Vec2 first_arm(const Panel *panel, const Mark *mark)
{
    const MarkHit *hit = mark_hit(panel, mark);
    return page_direction(mark->hit > 0 ? vec2_scale(hit->arrival, -1) : hit->bounce.velocity);
}

static bool is_from_wall(const Panel *panel, const Mark *mark)
{
    return mark->is_from_wall &&
           (mark->hit > 0 || bounce_is_at_wall(panel->table, &mark_hit(panel, mark)->bounce));
}

/* An angle to the normal, as the mark measures it. */
static double as_measured(const Panel *panel, const Mark *mark, double to_normal)
{
    return is_from_wall(panel, mark) ? PI / 2 - to_normal : to_normal;
}

static double size_of(const Panel *panel, const Mark *mark)
{
    return as_measured(panel, mark, fabs(vec2_angle(base_of(panel, mark), first_arm(panel, mark))));
}

/* Whether the chord that leaves the hit is drawn. After the last hit, only a closed orbit has one.
 */
static bool goes_on(const Panel *panel, const Mark *mark)
{
    const Shot *shot = &panel->plot->experiment.shots[mark->ball];
    return mark->hit == 0 || mark->hit < shot->bounces || shot_closes_in_flight(shot) ||
           panel->results->tracks[mark->ball].period;
}

/* Both angles get the shorter chord as their arms, so that their arcs are alike. */
static Diagram diagram_of(const Panel *panel, const Mark *mark)
{
    const Bounce *bounce = &mark_hit(panel, mark)->bounce;
    Diagram diagram = {.at = panel_point(panel, bounce->point),
                       .base = base_of(panel, mark),
                       .on_wall = mark->hit > 0 || bounce_is_at_wall(panel->table, bounce)};
    Vec2 out = vec2_unit(page_direction(bounce->velocity));
    diagram.passes = mark->hit > 0 && vec2_dot(out, diagram.base) < 0;
    Vec2 bases[] = {vec2_scale(diagram.base, diagram.passes ? -1 : 1), diagram.base};
    Vec2 chords[] = {out, first_arm(panel, mark)};
    if (is_from_wall(panel, mark)) {
        bases[0] = vec2_scale(vec2_left(diagram.base), vec2_cross(diagram.base, out) < 0 ? -1 : 1);
        /* Only a law can send the ball back to the side that it came from. */
        bases[1] = vec2_scale(bases[0], vec2_dot(bases[0], chords[1]) > SAME_ANGLE ? 1 : -1);
    }
    double arm = goes_on(panel, mark) ? free_path(panel, bounce, out) : box_size(panel->frame);
    if (mark->hit > 0 && bounce->length > 0)
        arm = lesser(arm, bounce->length * panel_scale(panel));
    diagram.differ = fabs(fabs(vec2_angle(bases[0], out)) - size_of(panel, mark)) > SAME_ANGLE;
    for (int i = 0; i < (mark->hit > 0 ? 2 : 1); i++) {
        if (fabs(vec2_angle(bases[i], chords[i])) >= LEAST_ANGLE &&
            (i == 1 || goes_on(panel, mark)))
            diagram.angles[diagram.count++] =
                (Angle){.vertex = diagram.at,
                        .arms = {vec2_scale(bases[i], arm), vec2_scale(chords[i], arm)},
                        .is_round = true,
                        .size = mark->size,
                        .arcs = mark->ticks};
        else if (i == 0)
            diagram.differ = false;
    }
    return diagram;
}

static void fill_angles(Panel *panel, const Mark *mark)
{
    if (!mark->look.fill.is_set || !is_drawn(panel, mark))
        return;
    Diagram diagram = diagram_of(panel, mark);
    for (int i = 0; i < diagram.count; i++)
        angle_fill(panel, &diagram.angles[i], &mark->look);
}

static void stroke_angles(Panel *panel, const Mark *mark)
{
    /* In points; the first at the usual type, and the others at the usual weight. */
    const double guide_width = 0.5;
    const double least_radius = 5;
    const double longest_tangent = 30;
    const double past_arc = 2;         /* in ems, for the normal to part the letters */
    const double past_short_arc = 1.3; /* in radii */
    const double share_of_room = 0.8;
    const Canvas *canvas = panel->canvas;
    if (!is_drawn(panel, mark))
        return;
    Diagram diagram = diagram_of(panel, mark);
    double radius = diagram.count ? least_radius * canvas->weight : longest_tangent / 2;
    for (int i = 0; i < diagram.count; i++)
        radius = greater(radius, angle_radius(panel, &diagram.angles[i]));
    Pen guide = {look_color(&mark->look, canvas->style.mark), guide_width * canvas->zoom,
                 DASH_SOLID};
    Vec2 tangent =
        vec2_scale(vec2_left(diagram.base), lesser(2 * radius, longest_tangent * canvas->weight));
    for (int i = 0; i < diagram.count; i++)
        angle_stroke(panel, &diagram.angles[i], primitive_pen(panel, mark));
    /* A straight wall is its own tangent, and angles to the wall need no normal. */
    int wall = mark_hit(panel, mark)->own.contact.walls[0];
    const Wall *hit = wall == NO_WALL ? NULL : table_wall(panel->table, wall);
    if (diagram.on_wall && !(hit && hit->kind->straight && (hit->is_thin || mark->is_from_wall)))
        draw_line(panel, vec2_sub(diagram.at, tangent), vec2_add(diagram.at, tangent), guide);
    if (is_from_wall(panel, mark))
        return;
    double room = share_of_room * free_path(panel, &mark_hit(panel, mark)->bounce, diagram.base);
    if (diagram.count)
        room = lesser(room, share_of_room * vec2_length(diagram.angles->arms[0]));
    double reach = greater(
        lesser(radius + lesser(past_arc * canvas->font.size, past_short_arc * radius), room),
        radius);
    guide.dash = DASH_DASHED;
    draw_line(panel, diagram.at, vec2_along(diagram.at, diagram.base, reach), guide);
    if (diagram.passes && goes_on(panel, mark))
        draw_line(panel, diagram.at, vec2_along(diagram.at, diagram.base, -reach), guide);
}

static bool is_in_use(const Panel *panel, const char *name)
{
    for (size_t i = 0; i < panel->plot->mark_count; i++)
        if (span_equals(panel->results->marks[i].text, name))
            return true;
    return false;
}

/* The letter with this number, among those that the user's marks leave free. */
static void add_letter(const Panel *panel, size_t number, Buffer *out)
{
    static const char *const letters[] = {"$\\theta$", "$\\varphi$", "$\\psi$",   "$\\alpha$",
                                          "$\\beta$",  "$\\gamma$",  "$\\delta$", "$\\eta$"};
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        if (!is_in_use(panel, letters[i]) && number-- == 0) {
            buffer_add(out, letters[i]);
            return;
        }
    }
    buffer_printf(out, "$\\theta_{%zu}$", number + 1);
}

/* The name given to all angles of one size. */
typedef struct {
    double size;
    Buffer name;
} NamedSize;

typedef ARRAY(NamedSize) NamedSizes;

static const char *name_of(const NamedSizes *known, double size)
{
    EACH (const NamedSize, named, *known)
        if (fabs(named->size - size) < SAME_ANGLE)
            return named->name.data;
    return NULL;
}

static void add_primed(Span text, Buffer *out)
{
    bool in_math = text.start[text.length - 1] == '$';
    buffer_append(out, text.start, in_math ? text.length - 1 : text.length);
    buffer_add(out, in_math ? "'$" : "$'$");
}

static double leaving_size_of(const Panel *panel, const Mark *mark)
{
    double size = fabs(
        vec2_angle(base_of(panel, mark), page_direction(mark_hit(panel, mark)->bounce.velocity)));
    return as_measured(panel, mark, mark->hit > 0 ? lesser(size, PI - size) : size);
}

/* An angle takes the name of an equal one, or else its mark's text or the next free letter. A
 * leaving angle of a new size takes the name of the arriving one, with a prime. */
static void name_sizes(const Panel *panel, const Mark *mark, NamedSizes *known, size_t *letters)
{
    double sizes[] = {size_of(panel, mark), leaving_size_of(panel, mark)};
    SCOPED(buffer_free) Buffer text = {0};
    quotes_expand(panel->results, mark->constants, mark->text, &text);
    for (int i = 0; i < 2; i++) {
        if (name_of(known, sizes[i]) || (sizes[i] < LEAST_ANGLE && sizes[1 - i] < LEAST_ANGLE))
            continue;
        Buffer name = {0};
        if (i == 1)
            add_primed(span_of(text.length ? text.data : name_of(known, sizes[0])), &name);
        else if (text.length)
            buffer_add(&name, text.data);
        else
            add_letter(panel, (*letters)++, &name);
        PUSH(*known, (NamedSize){sizes[i], name});
    }
}

static void label_angles(Panel *panel, const Mark *mark)
{
    if (!is_drawn(panel, mark) || (mark->text.start && !mark->text.length))
        return;
    SCOPED(array_free) NamedSizes known = {0};
    size_t letters = 0;
    /* The user's own names are taken first. Then marks without a text get letters, in order. */
    const Mark *marks = panel->results->marks;
    for (const Mark *other = marks; other < marks + panel->plot->mark_count; other++)
        if (other->kind == mark->kind && other->text.length && is_drawn(panel, other))
            name_sizes(panel, other, &known, &letters);
    for (const Mark *other = marks; other <= mark; other++)
        if (other->kind == mark->kind && !other->text.start && is_drawn(panel, other))
            name_sizes(panel, other, &known, &letters);
    Diagram diagram = diagram_of(panel, mark);
    for (int i = 0; i < diagram.count; i++) {
        bool is_other = i == 0 && diagram.differ;
        const char *name =
            name_of(&known, is_other ? leaving_size_of(panel, mark) : size_of(panel, mark));
        angle_label(panel, &diagram.angles[i], mark,
                    mark->text.length && !is_other ? mark->text : span_of(name ? name : ""),
                    panel->canvas->style.angle);
    }
    EACH (NamedSize, named, known)
        buffer_free(&named->name);
}

const MarkKind ANGLES_MARK = {
    .name = "angles",
    .examples = "hit 2",
    .words = "normal tangent incidence angle_of_incidence",
    .help =
        "The tangent, the normal and the equal angles at a hit: `hit 2`; `hit 0` is the launch.",
    .needs_table = "angles are drawn on the table",
    .is_closed = true,
    .tone = TONE_ANGLE,
    .line_width = 0.8,
    .options = TAKES_SIZE | TAKES_TICKS | TAKES_FROM,
    .arguments = ARGUMENTS_HIT,
    .check = check_angles,
    .is_shown = anchor_is_shown,
    .fill = fill_angles,
    .stroke = stroke_angles,
    .label = label_angles};
