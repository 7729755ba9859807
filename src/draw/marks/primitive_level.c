/* The primitives that are given by formulas in x and y: `implicit` and `region`. */
#include "shared.h"

static void add_contours(const Panel *panel, const Expr *formula, ContourForm form, Path *path)
{
    /* A cell is half a point wide, or wider on a poster. */
    enum { CELLS_PER_POINT = 2, MOST_CONTOUR_CELLS = 1000 };
    Vec2 frame = box_extent(panel->frame);
    double density = lesser(CELLS_PER_POINT, MOST_CONTOUR_CELLS / box_size(panel->frame));
    Vec2 cells = vec2(ceil(density * frame.x), ceil(density * frame.y));
    SCOPED(array_free)
    Points points = contours_trace(formula, panel->view, cells, form, &(bool){false});
    polyline_add(panel, path, points.items, points.count);
}

/* The curve is bounded if it keeps within some box round the table. */
static Box level_extent(const Results *results, const Mark *mark)
{
    enum { CELLS = 200 };
    static const double margins[] = {0.5, 4, 30}; /* in sizes of the table */
    Box table = results->whole;
    Box box = BOX_EMPTY;
    for (size_t i = 0; i < COUNT_OF(margins) && !(box_size(box) > 0); i++) {
        Box searched = box_pad(table, margins[i] * box_size(table));
        bool leaves = false;
        SCOPED(array_free)
        Points points =
            contours_trace(*mark->formulas, searched, vec2(CELLS, CELLS), CONTOUR_ZEROS, &leaves);
        box = leaves ? BOX_EMPTY : box_union(box, box_of_points(&points));
    }
    return box;
}

static void trace_level(const Panel *panel, const Mark *mark, Path *path)
{
    add_contours(panel, *mark->formulas, CONTOUR_ZEROS, path);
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
    add_contours(panel, formula, CONTOUR_LOOPS, &path);
    int depth = panel_clip(panel);
    draw_fill(panel, &path, (AreaFill){.color = look_fill(&mark->look, (Color){0})});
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

static Path region_path(const Panel *panel, const Mark *mark, ContourForm form)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Path path = {0};
    add_contours(panel, all_conditions(pool, mark), form, &path);
    return path;
}

enum { PROBES_ACROSS = 64 };

static Vec2 probe_at(Box box, int column, int row)
{
    Vec2 extent = box_extent(box);
    return vec2(box.min.x + extent.x * (column + 0.5) / PROBES_ACROSS,
                box.min.y + extent.y * (row + 0.5) / PROBES_ACROSS);
}

/* The point of the page that lies deepest in the region; not finite if no probe is in it. */
static Vec2 deepest_point(const Panel *panel, const Mark *mark)
{
    SCOPED(expr_pool_release) ExprPool *pool = expr_pool_new();
    Tape *tape = tape_new((const Expr *[]){all_conditions(pool, mark)}, 1);
    SCOPED(array_free) Points inside = {0};
    SCOPED(array_free) Points outside = {0};
    for (int row = -1; row <= PROBES_ACROSS; row++) {
        for (int column = -1; column <= PROBES_ACROSS; column++) {
            Vec2 at = probe_at(panel->view, column, row);
            double value;
            tape_doubles(tape, at, &value, 1);
            if (value < 0 && box_contains(panel->view, at) &&
                (!panel_shows_table(panel) || table_contains(panel->table, at)))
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

static Color region_tint(const Panel *panel, const Mark *mark)
{
    const double paleness = 0.22;
    const Style *style = &panel->canvas->style;
    Paint own = mark->look.color;
    Color hue = own.is_set && own.color.alpha > 0 ? own.color
                : style->monochrome               ? style->muted
                                                  : style->palette[1];
    /* On a map of colours, a hue would read as a value. */
    if (panel->plot->kind->hides_floor && !own.is_set)
        hue = floor_color(panel->canvas);
    hue.alpha = paleness;
    return look_fill(&mark->look, hue);
}

static void fill_region(Panel *panel, const Mark *mark)
{
    Path path = region_path(panel, mark, CONTOUR_LOOPS);
    int depth = walls_clip(panel);
    draw_fill(panel, &path, (AreaFill){.color = region_tint(panel, mark), .only_on = HAS_FLOOR});
    scene_unclip_to(panel->canvas->scene, depth);
}

static void stroke_region(Panel *panel, const Mark *mark)
{
    if (!look_has_stroke(&mark->look))
        return;
    Path path = region_path(panel, mark, CONTOUR_ZEROS);
    int depth = walls_clip(panel);
    draw_path(panel, &path, primitive_pen(panel, mark), HAS_STROKE);
    scene_unclip_to(panel->canvas->scene, depth);
}

/* If the region is too thin to hold even the centre of the label, that is placed beside its deepest
 * point. */
static void label_region(Panel *panel, const Mark *mark)
{
    if (panel->pass == PASS_MEASURE)
        return;
    Label label = label_of_mark(panel, mark);
    label.stays_inside = true;
    if (label.text && !mark->is_pinned) {
        SCOPED(array_free) Path path = region_path(panel, mark, CONTOUR_LOOPS);
        if (label_within(panel, label, &path, HAS_FLOOR))
            return;
    }
    Vec2 deepest = deepest_point(panel, mark);
    if (!vec2_is_finite(deepest))
        report(panel->canvas->messages, SEVERITY_WARNING, mark->place,
               "little or nothing in view meets all these conditions; check them");
    else if (label.text)
        label_place(panel, label, (Disc){deepest, 0}, vec2(0, -1));
}

const MarkKind REGION_PRIMITIVE = {.name = "region",
                                   .help = "region(x^2 + y^2 < 1, y > 0)",
                                   .is_closed = true,
                                   .arguments = ARGUMENTS_CONDITIONS,
                                   .least_arguments = 1,
                                   .most_arguments = 100,
                                   .fill = fill_region,
                                   .stroke = stroke_region,
                                   .label = label_region,
                                   .tint = region_tint};
