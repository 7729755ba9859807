/* The things that are given by formulas in x and y: `implicit` and `region`. */
#include "shared.h"

static void add_contours(const Panel *panel, const Expr *formula, bool as_loops, Path *path)
{
    /* A cell is half a point wide, but on a poster. */
    enum { CELLS_A_POINT = 2, MOST_CELLS = 1000 };
    Vec2 frame = box_extent(panel->frame);
    double density = lesser(CELLS_A_POINT, MOST_CELLS / box_size(panel->frame));
    SCOPED(contours_free)
    Contours contours = contours_trace(formula, panel->view,
                                       vec2(ceil(density * frame.x), ceil(density * frame.y)));
    EACH (const Contour, contour, contours) {
        const Points *points = as_loops ? &contour->loop : &contour->curve;
        polyline_add(panel, path, points->items, points->count);
    }
}

/* The curve is bounded if it keeps within some box round the table. */
static Box level_extent(const Results *results, const Mark *mark)
{
    enum { CELLS = 200 };
    static const double margins[] = {0.5, 4, 30}; /* in sizes of the table */
    Box table = results->whole;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < COUNT_OF(margins) && !(box_size(box) > 0); i++) {
        SCOPED(contours_free)
        Contours contours = contours_trace(
            *mark->formulas, box_pad(table, margins[i] * box_size(table)), vec2(CELLS, CELLS));
        bool leaves = false;
        EACH (const Contour, contour, contours) {
            leaves |= contour->leaves_box;
            EACH (const Vec2, point, contour->curve)
                box = vec2_is_finite(*point) ? box_include(box, *point) : box;
        }
        box = leaves ? BOX_EMPTY : box;
    }
    return box;
}

static void trace_level(const Panel *panel, const Mark *mark, Path *path)
{
    add_contours(panel, *mark->formulas, false, path);
}

/* The inside of a bounded curve, and else the side on which H is negative. */
static void fill_level(Panel *panel, const Mark *mark)
{
    if (!mark->look.fill.is_set)
        return;
    Box box = level_extent(panel->results, mark);
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    const Expr *formula = *mark->formulas;
    if (box_size(box) > 0) {
        ExprVec far = exprvec_number(pool, box_pad(box, box_size(box)).max);
        if (expr_sign(expr_substitute(pool, formula, far)) < 0)
            formula = expr_unary(pool, OP_NEG, formula);
    }
    Path path = {0};
    add_contours(panel, formula, true, &path);
    int depth = panel_clip(panel);
    draw_tint(panel, &path, look_fill(&mark->look, (Color){0}));
    scene_unclip_to(panel->canvas->scene, depth);
}

const MarkKind LEVEL_PRIMITIVE = {.arguments = ARGUMENTS_LEVEL,
                                  .extent = level_extent,
                                  .trace = trace_level,
                                  .fill = fill_level,
                                  .stroke = primitive_stroke,
                                  .label = primitive_label};

/* Negative where all the conditions hold. */
static const Expr *all_conditions(ExprPool *pool, const Mark *mark)
{
    const Expr *all = mark->formulas[0];
    for (size_t i = 1; i < mark->formula_count; i++)
        all = expr_binary(pool, OP_MAX, all, mark->formulas[i]);
    return all;
}

static void paint_region(Panel *panel, const Mark *mark, bool outline)
{
    Scene *scene = panel->canvas->scene;
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Path path = {0};
    add_contours(panel, all_conditions(pool, mark), !outline, &path);
    int depth = walls_clip(panel);
    if (outline) {
        draw_path(panel, &path, primitive_pen(panel, mark));
    } else {
        Color tint = primitive_tint(panel, mark);
        occupancy_fill(panel, &path, (AreaFill){.color = tint, .only_on = HAS_FLOOR});
        scene_fill(scene, &path, tint);
    }
    scene_unclip_to(scene, depth);
}

enum { PROBES = 64 };

static Vec2 probe_at(Box box, int column, int row)
{
    Vec2 extent = box_extent(box);
    return vec2(box.min.x + extent.x * (column + 0.5) / PROBES,
                box.min.y + extent.y * (row + 0.5) / PROBES);
}

/* The point of the page that lies deepest in the region; not finite if no probe is in it. */
static Vec2 heart_of(const Panel *panel, const Mark *mark)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Tape *tape = tape_new((const Expr *[]){all_conditions(pool, mark)}, 1);
    SCOPED(array_free) Points inside = {0};
    SCOPED(array_free) Points outside = {0};
    for (int row = -1; row <= PROBES; row++) {
        for (int column = -1; column <= PROBES; column++) {
            Vec2 at = probe_at(panel->view, column, row);
            double value;
            tape_doubles(tape, at, &value, 1);
            if (value < 0 && box_contains(panel->view, at) &&
                (!panel->plot->kind->space->is_table || table_contains(panel->table, at)))
                PUSH(inside, panel_point(panel, at));
            else
                PUSH(outside, panel_point(panel, at));
        }
    }
    /* Of places that are about as deep, the one nearest the middle of the region. */
    const double pull = 0.05;
    Vec2 mean = {0, 0};
    EACH (const Vec2, point, inside)
        mean = vec2_along(mean, *point, 1 / (double)inside.count);
    Vec2 best = {NAN, NAN};
    double most = -INFINITY;
    EACH (const Vec2, point, inside) {
        double score = INFINITY;
        double away = pull * vec2_distance(*point, mean);
        for (size_t i = 0; i < outside.count && score > most; i++)
            score = lesser(score, vec2_distance(*point, outside.items[i]) - away);
        best = score > most ? *point : best;
        most = greater(score, most);
    }
    tape_free(tape);
    return best;
}

static void fill_region(Panel *panel, const Mark *mark)
{
    paint_region(panel, mark, false);
}

static void stroke_region(Panel *panel, const Mark *mark)
{
    if (look_has_stroke(&mark->look))
        paint_region(panel, mark, true);
}

/* A text that is too large for the region stands beside its heart. */
static void label_region(Panel *panel, const Mark *mark, const MarkBounds *bounds)
{
    (void)bounds;
    if (panel->pass == PASS_MEASURE)
        return;
    Label label = label_of_mark(panel, mark);
    SCOPED(array_free) Path path = {0};
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    if (label.text)
        add_contours(panel, all_conditions(pool, mark), true, &path);
    bool fits = label.text && label_within(panel, label, &path, HAS_FLOOR);
    if (fits)
        return;
    Vec2 heart = heart_of(panel, mark);
    if (!vec2_is_finite(heart))
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "little or nothing in view meets all these conditions; check them");
    else if (label.text)
        label_place(panel, label, (Disc){heart, 0}, vec2(0, -1));
}

const MarkKind REGION_PRIMITIVE = {.name = "region",
                                   .help = "region(x^2 + y^2 < 1, y > 0)",
                                   .is_closed = true,
                                   .arguments = ARGUMENTS_CONDITIONS,
                                   .least_arguments = 1,
                                   .most_arguments = 100,
                                   .fill = fill_region,
                                   .stroke = stroke_region,
                                   .label = label_region};
