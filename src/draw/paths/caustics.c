/* Draws the confocal ellipse or hyperbola that an orbit touches. */
#include "billiards/draw/paths.h"

typedef struct {
    const Panel *panel;
    Vec2 center, along, across; /* the caustic's semi-axes as vectors; `along` is the focal axis */
    bool hyperbola;
} CausticConic;

/* center + along cos(u) + across sin(u), with cosh and sinh for a hyperbola. */
static Vec2 conic_point(const CausticConic *conic, double u, Vec2 *velocity)
{
    double even = conic->hyperbola ? cosh(u) : cos(u);
    double odd = conic->hyperbola ? sinh(u) : sin(u);
    *velocity =
        vec2_along(vec2_scale(conic->along, conic->hyperbola ? odd : -odd), conic->across, even);
    return vec2_along(vec2_along(conic->center, conic->along, even), conic->across, odd);
}

static void add_branch(const CausticConic *conic, Path *path, double from, double to, bool joined)
{
    enum { PIECES = 24 };
    double step = (to - from) / PIECES;
    double handle = 4 * (conic->hyperbola ? tanh(step / 4) : tan(step / 4)) / 3;
    for (int i = 0; i < PIECES; i++) {
        Vec2 first;
        Vec2 last;
        Vec2 a = conic_point(conic, from + i * step, &first);
        Vec2 b = conic_point(conic, from + (i + 1) * step, &last);
        Cubic curve = {{a, vec2_along(a, first, handle), vec2_along(b, last, -handle), b}};
        panel_add_curve(conic->panel, path, &curve, joined || i > 0);
    }
}

/* Joins the end of one branch of a hyperbola to that of the other, outside the table. */
static void add_bridge(const CausticConic *conic, Path *path, double u)
{
    Vec2 unused;
    CausticConic other = *conic;
    other.along = vec2_scale(conic->along, -1);
    Vec2 from = conic_point(conic, u, &unused);
    Vec2 to = conic_point(&other, u, &unused);
    Vec2 out = vec2_scale(vec2_unit(conic->across), copysign(conic->panel->table->size, u));
    Vec2 corners[] = {from, vec2_add(from, out), vec2_add(to, out), to};
    for (size_t i = 1; i < COUNT_OF(corners); i++)
        panel_add_line(conic->panel, path, corners[i - 1], corners[i], true);
}

/* As an area, a hyperbola is what lies between its branches. */
static void add_caustic(const Panel *panel, Caustic caustic, bool as_area, Path *path)
{
    const ShapeSpec *spec = &panel->table->spec.shape;
    ExprVec semi_axes;
    shape_semi_axes(spec, &semi_axes);
    Vec2 table = exprvec_value(semi_axes);
    Vec2 turn = exprvec_value(spec->turn);
    Vec2 x = vec2_scale(turn, caustic.semi_axes.x);
    Vec2 y = vec2_scale(vec2_left(turn), caustic.semi_axes.y);
    bool wide = table.x >= table.y;
    CausticConic conic = {panel, box_center(panel->table->box), wide ? x : y, wide ? y : x,
                          caustic.kind == CAUSTIC_HYPERBOLIC};
    if (!conic.hyperbola) {
        add_branch(&conic, path, 0, 2 * PI, false);
        path_close(path);
        return;
    }
    /* Confocal conics meet where sinh(u) is the table's minor semi-axis over the focal distance. */
    double end = asinh(lesser(table.x, table.y) / vec2_length(caustic.semi_axes));
    for (int branch = 0; branch < 2; branch++) {
        add_branch(&conic, path, -end, end, as_area && branch > 0);
        if (as_area)
            add_bridge(&conic, path, end);
        conic.along = vec2_scale(conic.along, -1);
        end = -end;
    }
}

/* Whether another of the first `among` balls has the same caustic. */
static bool is_shared(const Caustic *caustics, size_t ball, size_t among, double size)
{
    const double rounding = 1e-9; /* as a share of the size of the table */
    for (size_t i = 0; i < among; i++)
        if (i != ball && caustics[i].kind == caustics[ball].kind &&
            vec2_distance(caustics[i].semi_axes, caustics[ball].semi_axes) < rounding * size)
            return true;
    return false;
}

static Caustic *caustics_of(const Panel *panel)
{
    Caustic *caustics = allocate(panel->ensemble->count, sizeof *caustics);
    for (size_t i = 0; i < panel->ensemble->count; i++)
        caustics[i] = caustic_of(panel->table, panel->ensemble->orbits[i]->shot);
    return caustics;
}

void caustics_fill(Panel *panel)
{
    const Plot *plot = panel->plot;
    if (plot->caustic != TOGGLE_YES || !plot->parts.caustic.fill.is_set ||
        !plot->kind->space->is_table)
        return;
    Color color = look_fill(&plot->parts.caustic, (Color){0});
    SCOPED(pointer_free) Caustic *caustics = caustics_of(panel);
    int depth = walls_clip(panel);
    for (size_t i = 0; i < panel->ensemble->count; i++) {
        if (caustics[i].kind == CAUSTIC_FOCAL || is_shared(caustics, i, i, panel->table->size))
            continue;
        Path path = {0};
        add_caustic(panel, caustics[i], true, &path);
        draw_fill(panel, &path, (AreaFill){.color = color, .only_on = HAS_FLOOR});
    }
    scene_unclip_to(panel->canvas->scene, depth);
}

/* Lighter than the wall, and than a few chords, so that they are seen to touch it. */
static Pen caustic_pen(const Panel *panel, Color color)
{
    enum { FEW_CHORDS = 40 };
    bool among_many = panel->state->is_busy || panel->state->chords.count > FEW_CHORDS;
    const double share_of_wall = among_many ? 0.85 : 0.55;
    const Canvas *canvas = panel->canvas;
    if (canvas->style.monochrome)
        color = color_mix(canvas->style.ink, floor_color(canvas), among_many ? 0 : 0.4);
    return look_pen(&panel->plot->parts.caustic,
                    (Pen){color, share_of_wall * wall_width(panel), DASH_SOLID});
}

void caustics_draw(Panel *panel)
{
    if (panel->plot->caustic != TOGGLE_YES)
        return;
    const Canvas *canvas = panel->canvas;
    size_t count = panel->ensemble->count;
    enum { FEW_BALLS = 12 }; /* more are likely meant as a fan of rays */
    SCOPED(pointer_free) Caustic *caustics = caustics_of(panel);
    if (count > FEW_BALLS && !is_shared(caustics, 0, 2, panel->table->size))
        report(canvas->messages, SEVERITY_NOTE, panel->plot->experiment.place,
               "`caustic` draws one conic for each ball; for the bright curve that these rays "
               "make together, write `draw = envelope(chord 2)`");
    int depth = panel->is_cropped ? panel_clip(panel) : canvas->scene->clip_depth;
    for (size_t i = 0; i < count; i++) {
        if (caustics[i].kind == CAUSTIC_FOCAL || is_shared(caustics, i, i, panel->table->size))
            continue;
        bool own_color = count > 1 && !is_shared(caustics, i, count, panel->table->size);
        Pen pen = caustic_pen(
            panel, own_color ? color_mix(ball_pen(panel, i).color, canvas->style.ink, 0.25)
                             : canvas->style.caustic);
        Path path = {0};
        add_caustic(panel, caustics[i], false, &path);
        draw_path(panel, &path, pen, HAS_WALL);
    }
    scene_unclip_to(canvas->scene, depth);
}
