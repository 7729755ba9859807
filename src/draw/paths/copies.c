/* The other copies of the table in an unfolded picture: those that the paths cross, or the cells of
 * the lattice. They are drawn lighter than the table itself, and left out where they are specks. */
#include "billiards/draw/paths.h"

#include <stdlib.h>

/* A smaller copy, in points, is only a grey haze; more curves make a file slow to open. */
static const double SMALLEST_COPY = 2.5;
enum { MOST_COPIES = 20000, MOST_CURVES = 150000 };
/* In points: copies that coincide to within this are drawn once. */
static const double SAME_COPY = 0.1;

/* Whether this is the first time that up to three points fall on these places of the page. `seen`
 * is the set of those met so far. */
static bool is_new(Panel *panel, Dict *seen, const Vec2 *points, size_t count)
{
    int64_t key[6] = {0};
    for (size_t i = 0; i < count; i++) {
        Vec2 at = panel_point(panel, points[i]);
        key[2 * i] = llround(at.x / SAME_COPY);
        key[2 * i + 1] = llround(at.y / SAME_COPY);
    }
    bool known = dict_get(seen, key, 2 * count * sizeof *key);
    dict_put(seen, key, 2 * count * sizeof *key, 1);
    return !known;
}

static void add_copy(Panel *panel, Dict *seen, Placement copy)
{
    const Table *table = panel->table;
    Box box = table->box;
    if (!outline_is_in_view(panel, table->loops.items, &copy) || panel->copies.count > MOST_COPIES)
        return;
    Vec2 corners[] = {placed_point(&copy, box.min), placed_point(&copy, box.max),
                      placed_point(&copy, vec2(box.min.x, box.max.y))};
    if (is_new(panel, seen, corners, COUNT_OF(corners)))
        PUSH(panel->copies, copy);
}

static void add_crossed(Panel *panel, Dict *seen, size_t ball)
{
    enum { BATCH = 64 };
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(panel->ensemble->orbits[ball]);
    PathCursor cursor = cursor_begin(panel->plot->kind->space, panel->table, reader.last);
    bool ends_at_wall = !shot_closes_in_flight(reader.orbit->shot);
    Bounce batch[BATCH];
    for (size_t got; (got = orbit_read(&reader, batch, BATCH));) {
        bool is_last = reader.done == reader.orbit->shot->bounces;
        size_t crossings = is_last && ends_at_wall ? got - 1 : got;
        for (size_t i = 0; i < crossings; i++) {
            cursor_advance(&cursor, &batch[i]);
            if (cursor.runs_on)
                add_copy(panel, seen, cursor.copy);
        }
    }
}

static void add_cells(Panel *panel, Dict *seen)
{
    const Lattice *lattice = &panel->table->lattice;
    Box view = panel->view;
    Box range = BOX_EMPTY;
    for (int i = 0; i < 4; i++)
        range = box_include(range, lattice_cell(lattice,
                                                vec2(i & 1 ? view.max.x : view.min.x,
                                                     i & 2 ? view.max.y : view.min.y),
                                                0));
    range = box_pad(range, 1);
    Vec2 extent = box_extent(range);
    for (int row = 0; row <= extent.y && panel->copies.count <= MOST_COPIES; row++) {
        for (int column = 0; column <= extent.x; column++) {
            Placement copy = IN_PLACE;
            copy.shift = lattice_shift(lattice, vec2_add(range.min, vec2(column, row)));
            add_copy(panel, seen, copy);
        }
    }
}

/* Adds the rest of a tiling, by a breadth-first search through the sides. A tile is known by its
 * centroid, since a symmetric one can be reached in several positions. */
static void add_tiling(Panel *panel)
{
    const Loop *outer = panel->table->loops.items;
    SCOPED(dict_free) Dict seen = {0};
    Vec2 centroid = {0, 0};
    EACH (const Piece, side, outer->pieces)
        centroid = vec2_along(centroid, side->curve.p[0], 1 / (double)outer->pieces.count);
    /* An irrational shift keeps the centroids off the edges of the cells that is_new rounds to. */
    const Vec2 shift = vec2_scale(vec2(M_LN2, M_LOG10E), SAME_COPY / panel_scale(panel));
    EACH (const Placement, copy, panel->copies)
        is_new(panel, &seen, (Vec2[]){vec2_add(placed_point(copy, centroid), shift)}, 1);
    for (size_t i = 0; i < panel->copies.count && panel->copies.count <= MOST_COPIES; i++) {
        EACH (const Piece, side, outer->pieces) {
            Vec2 normal = vec2_right(vec2_unit(vec2_sub(side->curve.p[3], side->curve.p[0])));
            Placement next = placement_mirrored(&panel->copies.items[i], side->curve.p[0], normal);
            if (outline_is_in_view(panel, outer, &next) &&
                is_new(panel, &seen, (Vec2[]){vec2_add(placed_point(&next, centroid), shift)}, 1))
                PUSH(panel->copies, next);
        }
    }
}

/* Neighbouring cells both have an obstacle that lies across their side. */
static void add_area(Panel *panel, Dict *seen, const Loop *loop, const Placement *copy, Path *path)
{
    Vec2 corners[] = {placed_point(copy, loop->box.min), placed_point(copy, loop->box.max)};
    if (outline_is_in_view(panel, loop, copy) &&
        (!panel->table->lattice.pairs || is_new(panel, seen, corners, COUNT_OF(corners))))
        outline_add(panel, path, loop, PIECES_ALL, copy);
}

static Color lighter(const Panel *panel, Color color, double share)
{
    return color_faded(color_mix(color, floor_color(panel->canvas), share),
                       color.alpha > 0 ? 1 : 0);
}

/* Fills one shape at a time, since overlapping shapes would cancel under the even-odd rule. */
static void fill_copy(Panel *panel, Dict *seen, const Placement *copy)
{
    const double towards_floor = 0.3;
    const double glass_opacity = 0.65;
    const Table *table = panel->table;
    size_t count = table->loops.count + table->faces.count;
    Path path = {0};
    for (size_t i = 1; i < count; i++) {
        const Loop *loop = table_loop(table, i);
        bool is_face = i >= table->loops.count;
        if (!is_face || (face_is_drawn(table, loop) && face_is_of_lens(table, loop)))
            add_area(panel, seen, loop, copy, &path);
        if (i + 1 == count || table_loop(table, i + 1)->shape != loop->shape)
            scene_fill(panel->canvas->scene, &path,
                       is_face ? color_faded(glass_color(panel, loop), glass_opacity)
                               : lighter(panel, obstacle_color(panel, loop), towards_floor));
    }
}

/* A cell draws half of its glued sides, and its neighbours the rest. */
static Loop half_of_cell(const Table *table)
{
    Loop half = {.is_open = true};
    EACH (const Piece, piece, table->loops.items->pieces) {
        PUSH(half.pieces, *piece);
        LAST(half.pieces).hidden |= piece->wall >= table->lattice.pairs;
    }
    return half;
}

static void stroke_copies(Panel *panel, const Loop *loop, PieceChoice choice, Pen pen)
{
    Path path = {0};
    for (size_t i = 1; i < panel->copies.count; i++)
        outline_add(panel, &path, loop, choice, &panel->copies.items[i]);
    draw_path(panel, &path, pen, HAS_STROKE);
}

static void stroke_walls(Panel *panel)
{
    /* Shares of the way to the floor's colour, and of the width of the table's own lines. */
    const double of_wall = 0.5;
    const double of_side = 0.75;
    const double width = 0.55;
    const double least_for_sides = 12; /* in points across a cell */
    const Table *table = panel->table;
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++) {
        const Loop *loop = table_loop(table, i);
        Pen own = wall_pen(panel, loop);
        Pen pen = {lighter(panel, own.color, of_wall), width * own.width, own.dash};
        if (i >= table->loops.count && face_is_drawn(table, loop))
            stroke_copies(panel, loop, PIECES_SHOWN, pen);
        if (i >= table->loops.count)
            continue;
        bool is_cell = i == 0 && table->lattice.pairs;
        Loop cut = is_cell ? half_of_cell(table) : doors_cut(panel, loop);
        if (!is_cell)
            stroke_copies(panel, &cut, PIECES_SHOWN, pen);
        else if (table->size * panel_scale(panel) > least_for_sides)
            stroke_copies(
                panel, &cut, PIECES_GLUED,
                (Pen){lighter(panel, own.color, of_side), width * pen.width, DASH_DASHED});
        free(cut.pieces.items);
    }
}

static size_t curves_in_a_copy(Panel *panel)
{
    const Table *table = panel->table;
    SCOPED(array_free) Path path = {0};
    for (size_t i = 0; i < table->loops.count + table->faces.count; i++)
        outline_add(panel, &path, table_loop(table, i), PIECES_ALL, &LAST(panel->copies));
    return path.count;
}

static void find_copies(Panel *panel)
{
    SCOPED(dict_free) Dict seen = {0};
    const Table *table = panel->table;
    /* The table itself comes first, in view or not. */
    add_copy(panel, &seen, IN_PLACE);
    if (!panel->copies.count)
        PUSH(panel->copies, IN_PLACE);
    bool are_seen = table->size * panel_scale(panel) >= SMALLEST_COPY;
    if (are_seen && table->lattice.pairs)
        add_cells(panel, &seen);
    for (size_t ball = 0; ball < panel->ensemble->count && are_seen && !table->lattice.pairs;
         ball++)
        add_crossed(panel, &seen, ball);
    if (are_seen && panel->plot->has_all_copies)
        add_tiling(panel);
    if (panel->copies.count > MOST_COPIES ||
        (panel->copies.count > 1 && panel->copies.count * curves_in_a_copy(panel) > MOST_CURVES)) {
        report(panel->canvas->messages, SEVERITY_NOTE, panel->plot->experiment.place,
               "there are too many copies of the table to draw, so only the first is shown; lower "
               "`bounces`, or choose a part with `view`");
        panel->copies.count = 1;
    }
}

void copies_draw_floors(Panel *panel)
{
    find_copies(panel);
    const Table *table = panel->table;
    Path path = {0};
    int depth = panel_clip(panel);
    if (table->lattice.pairs)
        path_box(&path, panel->frame);
    for (size_t i = 0; i < panel->copies.count && !table->lattice.pairs && !table->is_plane; i++) {
        outline_add(panel, &path, table->loops.items, PIECES_ALL, &panel->copies.items[i]);
        draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.floor});
    }
    draw_fill(panel, &path, (AreaFill){.color = panel->canvas->style.floor});
    scene_unclip_to(panel->canvas->scene, depth);
}

void copies_draw_walls(Panel *panel)
{
    SCOPED(dict_free) Dict seen = {0};
    int depth = panel_clip(panel);
    for (size_t i = 1; i < panel->copies.count; i++)
        fill_copy(panel, &seen, &panel->copies.items[i]);
    stroke_walls(panel);
    scene_unclip_to(panel->canvas->scene, depth);
}
