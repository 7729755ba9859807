/* The places that are tried for the text of a curve and of an area. */
#include "billiards/draw/canvas.h"

/* In the costs of labels.c. */
static const double COST_OF_CURVE_END = 3; /* against its middle */
static const double COST_OF_OTHER_FLANK = 0.6;
static const double COST_OF_TURNING = 2; /* from the curve's own flank, to go round a point on it */
static const double COST_OF_SHALLOWNESS = 5; /* at the edge of an area, against its deepest place */
static const double COST_OF_OFFSET = 3;      /* by its whole size from its middle */
static const double COST_OF_SIDE = 30;       /* by its whole size from the side asked for */

typedef struct {
    Vec2 at, across; /* across is a unit vector */
} Station;

/* The place at this distance along the curve. */
static Station station_at(const Segments *curve, double distance)
{
    Station station = {curve->items->from, {0, -1}};
    EACH (const Segment, piece, *curve) {
        double length = vec2_distance(piece->from, piece->to);
        if (length > 0)
            station = (Station){vec2_mix(piece->from, piece->to, lesser(distance / length, 1)),
                                vec2_left(vec2_unit(vec2_sub(piece->to, piece->from)))};
        distance -= length;
        if (distance < 0)
            break;
    }
    return station;
}

static Box box_of_pieces(const Segments *pieces)
{
    Box box = BOX_EMPTY;
    EACH (const Segment, piece, *pieces)
        box = box_union(box, box_of(piece->from, piece->to));
    return box;
}

/* The flank that a text takes by itself: outside a bend, outside the table, or else above. */
static Vec2 usual_flank(const Panel *panel, Station station, Vec2 middle)
{
    const double least_bend = 1; /* in points */
    double out = vec2_dot(vec2_sub(station.at, middle), station.across);
    if (fabs(out) < least_bend && panel->plot->kind->space->is_table &&
        !box_contains(panel->table->box, panel_unproject(panel, station.at)))
        out = vec2_dot(vec2_sub(station.at, panel_point(panel, box_center(panel->table->box))),
                       station.across);
    bool keeps = fabs(out) < least_bend ? station.across.y <= 0 : out > 0;
    return vec2_scale(station.across, keeps ? 1 : -1);
}

/* With a side, the text goes on that flank, and where the curve reaches furthest that way if it
 * bends. A straight piece that runs that way has it beyond its end. */
static void try_station(LabelSearch *search, Station station, Box bounds, double cost)
{
    const double least_cosine = 0.3;
    Vec2 side = search->label.side;
    Vec2 flank = usual_flank(search->panel, station, box_center(bounds));
    Disc spot = {station.at, 0};
    if (vec2_length(side) == 0) {
        label_search_beside(search, spot, flank, cost);
        label_search_beside(search, spot, vec2_scale(flank, -1), cost + COST_OF_OTHER_FLANK);
        return;
    }
    double facing = vec2_dot(flank, side);
    double bulge = vec2_dot(vec2_sub(station.at, box_center(bounds)), flank) / box_size(bounds);
    if (fabs(facing) > least_cosine)
        label_search_beside(search, spot, vec2_scale(flank, facing > 0 ? 1 : -1),
                            cost + COST_OF_SIDE * bulge * (1 - facing));
}

void label_along(Panel *panel, Label label, const Segments *curve)
{
    enum { STATIONS = 20 }; /* to each side of the middle */
    if (!curve->count)
        return;
    double length = 0;
    EACH (const Segment, piece, *curve)
        length += vec2_distance(piece->from, piece->to);
    Box bounds = box_of_pieces(curve);
    bool closed = vec2_distance(curve->items->from, LAST(*curve).to) < EDGE_SLACK;
    LabelSearch search = label_search_begin(panel, label);
    Station furthest = station_at(curve, length / 2);
    for (int i = 0; i <= 2 * STATIONS && length > 0; i++) {
        double off = (i % 2 ? i + 1 : -i) / (2.0 * STATIONS + 1);
        Station station = station_at(curve, length * (1 + off) / 2);
        /* A loop has no middle, and is named at its upper right. */
        Vec2 outward = vec2_unit(vec2_sub(station.at, box_center(bounds)));
        if (closed)
            off = vec2_length(label.side) > 0 ? 0 : vec2_angle(outward, vec2(1, -1)) / PI;
        try_station(&search, station, bounds, COST_OF_CURVE_END * fabs(off));
        if (vec2_dot(vec2_sub(station.at, furthest.at), label.side) > EDGE_SLACK)
            furthest = station;
    }
    label_search_around(&search, (Disc){furthest.at, 0},
                        usual_flank(panel, furthest, box_center(bounds)),
                        COST_OF_CURVE_END + COST_OF_TURNING);
    label_search_finish(&search);
}

/* How far the chosen area goes on from a point, in the worst of eight directions. */
static double depth_at(const Panel *panel, Vec2 at, double step)
{
    static const Vec2 ways[] = {{1, 0}, {0, 1}, {M_SQRT1_2, M_SQRT1_2}, {M_SQRT1_2, -M_SQRT1_2}};
    for (int steps = 0;; steps++)
        for (size_t i = 0; i < 2 * COUNT_OF(ways); i++)
            if (!(occupancy_at(panel, vec2_along(at, ways[i / 2], (i % 2 ? step : -step) * steps)) &
                  HAS_CHOSEN))
                return steps * step;
}

typedef struct {
    Vec2 at;
    double depth;
} LabelSite;

typedef ARRAY(LabelSite) Probes;

/* Points all over the chosen area. */
static Probes probe_area(const Panel *panel, Box bounds)
{
    enum { PROBES = 25 };
    Vec2 cell = vec2_scale(box_extent(bounds), 1.0 / PROBES);
    double step = greater(lesser(cell.x, cell.y) / 2, 1);
    Probes probes = {0};
    for (int row = 0; row < PROBES; row++) {
        for (int column = 0; column < PROBES; column++) {
            Vec2 at = vec2_add(bounds.min, vec2(cell.x * (column + 0.5), cell.y * (row + 0.5)));
            double depth = depth_at(panel, at, step);
            if (depth > 0)
                PUSH(probes, (LabelSite){at, depth});
        }
    }
    return probes;
}

static void try_probes(LabelSearch *search, const Probes *probes, double size)
{
    Vec2 side = search->label.side;
    Vec2 mean = {0, 0};
    double deepest = 0;
    EACH (const LabelSite, probe, *probes) {
        mean = vec2_along(mean, probe->at, 1 / (double)probes->count);
        deepest = greater(deepest, probe->depth);
    }
    EACH (const LabelSite, probe, *probes) {
        Vec2 offset = vec2_scale(vec2_sub(probe->at, mean), 1 / size);
        double cost = COST_OF_SHALLOWNESS * (1 - probe->depth / deepest) +
                      COST_OF_OFFSET * vec2_length(offset) - COST_OF_SIDE * vec2_dot(offset, side);
        Box box = box_around(probe->at, box_extent(search->label.text->ink));
        if (cost < search->cost &&
            occupancy_survey(search->panel, box_pad(box, 1)).all & HAS_CHOSEN)
            label_search_try(search, box, cost);
    }
}

bool label_within(Panel *panel, Label label, const Path *area, unsigned only_on)
{
    if (panel->pass == PASS_MEASURE)
        return true;
    SCOPED(array_free) Segments outline = path_pieces(area, true);
    Box whole = box_of_pieces(&outline);
    Box frame = panel->frame;
    if (!boxes_meet(whole, frame))
        return false;
    Box bounds = {{greater(whole.min.x, frame.min.x), greater(whole.min.y, frame.min.y)},
                  {lesser(whole.max.x, frame.max.x), lesser(whole.max.y, frame.max.y)}};
    occupancy_fill(panel, area, (AreaFill){.adds = HAS_CHOSEN, .only_on = only_on});
    SCOPED(array_free) Probes probes = probe_area(panel, bounds);
    LabelSearch search = label_search_begin(panel, label);
    try_probes(&search, &probes, box_size(bounds));
    occupancy_remove_box(panel, bounds, HAS_CHOSEN);
    if (isfinite(search.cost))
        label_search_finish(&search);
    return isfinite(search.cost);
}
