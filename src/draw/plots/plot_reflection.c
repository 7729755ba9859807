/* `plot = reflection`: the diagram of v, v_N, v_T and v_refl at the first hit. */
#include "billiards/draw/plots.h"

static Vec2 start_of(const Results *results)
{
    return shot_start(results->ensemble->orbits[0]->shot).point;
}

static Reflection reflection_of(const Results *results)
{
    Reflection first = first_reflection(results->ensemble->orbits[0]);
    first.hit = bounce_folded(results->table, (Bounce){.point = first.hit}).point;
    first.leaving = vec2_scale(first.leaving, 1 / vec2_length(first.v));
    first.v = vec2_unit(first.v);
    return first;
}

/* The length on the table at which the unit vector v is drawn. */
static double arrow_length(const Results *results)
{
    double size = results->table->size;
    return clamp(vec2_distance(start_of(results), reflection_of(results).hit), 0.25 * size,
                 0.4 * size);
}

static bool frame_first_hit(Results *results)
{
    Vec2 hit = reflection_of(results).hit;
    if (!vec2_is_finite(hit))
        return report_error(
            results->messages, results->plot->experiment.place,
            "the ball stops before it is reflected, so there is no reflection to draw; "
            "aim it past the corner, the pocket or the target, or raise `time`");
    double length = arrow_length(results);
    Vec2 start = start_of(results);
    results->content = box_union(box_pad((Box){hit, hit}, 1.3 * length),
                                 box_pad((Box){start, start}, 0.3 * length));
    return true;
}

typedef struct {
    const char *name;
    Vec2 vector; /* on the page */
    int color;   /* in the palette */
} Arrow;

static Color arrow_color(const Panel *panel, const Arrow *arrow)
{
    const Style *style = &panel->canvas->style;
    return style->monochrome ? style->ink : style->palette[arrow->color];
}

static Label make_label(const Panel *panel, const char *name, Font font, Color usual)
{
    return (Label){.text = scene_typeset(panel->canvas->scene, name, font, INFINITY),
                   .color = look_color(&panel->canvas->text, usual)};
}

static void label_guides(Panel *panel, Vec2 q, Vec2 normal, Vec2 v_tangent, double length)
{
    const Style *style = &panel->canvas->style;
    Vec2 back = vec2_dot(vec2_left(normal), v_tangent) > 0 ? vec2_right(normal) : vec2_left(normal);
    Font font = panel->canvas->font;
    label_place(panel, make_label(panel, "normal", font, style->muted),
                (Disc){vec2_along(q, normal, -length), 0}, vec2_scale(back, -1));
    label_place(panel, make_label(panel, "tangent", font, style->muted),
                (Disc){vec2_along(q, back, length), 0}, normal);
}

static void draw_flight(Panel *panel, double time, Pen pen)
{
    PathCursor cursor =
        cursor_begin(&TABLE_SPACE, panel->table, shot_start(panel->ensemble->orbits[0]->shot));
    SCOPED(array_free) Arcs arcs = {0};
    flight_add(panel, &cursor, &(Bounce){.time = time}, &arcs);
    EACH (const Arc, arc, arcs)
        draw_arc(panel, arc, pen);
}

static void draw_diagram(Panel *panel)
{
    const Canvas *canvas = panel->canvas;
    Reflection first = reflection_of(panel->results);
    double length = arrow_length(panel->results) * panel_scale(panel);
    Vec2 p = panel_point(panel, start_of(panel->results));
    Vec2 q = panel_point(panel, first.hit);
    Vec2 normal = page_direction(first.normal);
    Vec2 v = vec2_scale(page_direction(first.v), length);
    Vec2 v_normal = vec2_scale(normal, vec2_dot(v, normal));
    enum { V_NORMAL, V_TANGENT, V_IN, V_OUT };
    Arrow arrows[] = {
        {"$\\mathbf{v}_N$", v_normal, 4},
        {"$\\mathbf{v}_T$", vec2_sub(v, v_normal), 2},
        {"$\\mathbf{v}$", v, 0},
        {"$\\mathbf{v}_{\\mathrm{refl}}$", vec2_scale(page_direction(first.leaving), length), 1}};
    Pen dashed = {canvas->style.muted, 0.5 * canvas->zoom, DASH_DASHED};
    Vec2 guides[] = {vec2_scale(normal, -1), normal, vec2_left(normal), vec2_right(normal)};
    for (size_t i = 0; i < COUNT_OF(guides); i++)
        draw_line(panel, q, vec2_along(q, guides[i], 1.22 * length), dashed);
    Pen dotted = {canvas->style.muted, 0.5 * canvas->zoom, DASH_DOTTED};
    draw_line(panel, vec2_add(q, v), vec2_add(q, v_normal), dotted);
    draw_line(panel, vec2_add(q, v), vec2_add(q, arrows[V_OUT].vector), dotted);
    draw_flight(panel, first.time,
                (Pen){arrow_color(panel, &arrows[V_IN]), 0.8 * canvas->weight, DASH_SOLID});
    for (size_t i = 0; i < COUNT_OF(arrows); i++)
        if (vec2_length(arrows[i].vector) > 1)
            draw_arrow(panel, q, vec2_add(q, arrows[i].vector),
                       (Pen){arrow_color(panel, &arrows[i]),
                             lesser(1.3 * canvas->weight, canvas->heaviest_line), DASH_SOLID});
    draw_ring(panel, p, 1.7 * canvas->weight, floor_color(canvas), canvas->style.ink);
    draw_ring(panel, q, 1.5 * canvas->weight, canvas->style.ink, canvas->style.ink);

    Font large = canvas->title_font;
    large.bold = false;
    for (size_t i = COUNT_OF(arrows); i-- > 0;) {
        bool zero = vec2_length(arrows[i].vector) < 1e-9 * length;
        SCOPED(buffer_free) Buffer name = {0};
        buffer_printf(&name, "%s%s", arrows[i].name, zero ? " = 0" : "");
        Color color = color_mix(arrow_color(panel, &arrows[i]), canvas->style.ink,
                                canvas->has_plain_text ? 1 : 0.2);
        label_place(panel, make_label(panel, name.data, large, color),
                    (Disc){vec2_add(q, arrows[i].vector), 1},
                    zero ? vec2_left(normal) : vec2_unit(arrows[i].vector));
    }
    Disc dot = {p, 2.3 * canvas->weight};
    label_place(panel, make_label(panel, "$\\mathbf{p}$", large, canvas->style.ink), dot,
                vec2_scale(v, -1 / length));
    dot.center = q;
    label_place(panel, make_label(panel, "$\\mathbf{q}$", large, canvas->style.ink), dot,
                vec2_scale(arrows[V_OUT].vector, -1 / length));
    label_guides(panel, q, normal, arrows[V_TANGENT].vector, length);
    foci_draw(panel, false);
}

static const char *refusal(const Table *table)
{
    return table->flight->stays_outside
               ? "outer billiards hits no wall, so there is no reflection; use `plot = orbit`"
               : NULL;
}

static void draw_walls(Panel *panel)
{
    walls_fill_obstacles(panel);
    walls_stroke(panel);
}

const PlotKind REFLECTION_PLOT = {.name = "reflection",
                                  .description = "Reflection of a ball",
                                  .space = &TABLE_SPACE,
                                  .usual_bounces = 50,
                                  .least_bounces = 1,
                                  .chooses_view = true,
                                  .refusal = refusal,
                                  .compute = frame_first_hit,
                                  .draw_floor = walls_draw_floor,
                                  .draw_orbits = draw_walls,
                                  .draw_marks = draw_diagram};
