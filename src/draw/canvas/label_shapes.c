/* Generates candidate positions for the label of a curve and for that of an area. */
#include "billiards/draw/canvas.h"

/* Penalties, on the same scale as those of labels.c. */
static const double COST_OF_CURVE_END = 3; /* at an end of the curve; 0 at its middle */
static const double COST_OF_OTHER_NORMAL = 0.6;
static const double COST_OF_TURNING = 2;     /* for leaving the normal to go round a point */
static const double COST_OF_SHALLOWNESS = 5; /* at the edge of an area; 0 where it is deepest */
static const double COST_OF_OFFSET = 3;      /* per size of the area, away from its middle */
static const double COST_OF_OTHER_HAND = 60; /* inside the table, for the label of a side */
static const double COST_OF_SPILLING = 200;  /* over the edge of its area */
static const double COST_OF_NAMED_POINT = 8; /* at such a point, whose label it would seem to be */
static const double COST_OF_SIDE = 30;       /* per size of the area, away from the user's side */

/* The place at this distance along the curve. */
static CurveSite curve_site_at(const Segments *curve, double distance)
{
    CurveSite site = {curve->items->from, {0, -1}};
    EACH (const Segment, piece, *curve) {
        double length = vec2_distance(piece->from, piece->to);
        if (length > 0)
            site = (CurveSite){vec2_mix(piece->from, piece->to, lesser(distance / length, 1)),
                               vec2_left(vec2_unit(vec2_sub(piece->to, piece->from)))};
        distance -= length;
        if (distance < 0)
            break;
    }
    return site;
}

static double curve_length(const Segments *curve)
{
    double length = 0;
    EACH (const Segment, piece, *curve)
        length += vec2_distance(piece->from, piece->to);
    return length;
}

static bool is_closed(const Segments *curve)
{
    return vec2_distance(curve->items->from, LAST(*curve).to) < EDGE_SLACK;
}

CurveSite curve_middle(const Segments *curve)
{
    return curve_site_at(curve, curve_length(curve) / 2);
}

Vec2 curve_anchor(const Segments *curve)
{
    Vec2 origin = curve->items->from;
    Vec2 moment = {0, 0};
    double area = 0;
    EACH (const Segment, piece, *curve) {
        Vec2 a = vec2_sub(piece->from, origin);
        Vec2 b = vec2_sub(piece->to, origin);
        area += vec2_cross(a, b) / 2;
        moment = vec2_along(moment, vec2_add(a, b), vec2_cross(a, b) / 6);
    }
    return is_closed(curve) && fabs(area) > EDGE_SLACK ? vec2_along(origin, moment, 1 / area)
                                                       : curve_middle(curve).at;
}

static Box box_of_pieces(const Segments *pieces)
{
    Box box = BOX_EMPTY;
    EACH (const Segment, piece, *pieces)
        box = box_union(box, box_of(piece->from, piece->to));
    return box;
}

/* The normal on whose side a label goes by default: outside a bend, away from the table, or else
 * above. */
static Vec2 default_normal(const Panel *panel, CurveSite site, Vec2 middle)
{
    const double least_bend = 1; /* in points */
    double out = vec2_dot(vec2_sub(site.at, middle), site.across);
    if (fabs(out) < least_bend && panel_shows_table(panel) &&
        !box_contains(panel->table->box, panel_unproject(panel, site.at)))
        out = vec2_dot(vec2_sub(site.at, panel_point(panel, box_center(panel->table->box))),
                       site.across);
    bool keeps = fabs(out) < least_bend ? site.across.y <= 0 : out > 0;
    return vec2_scale(site.across, keeps ? 1 : -1);
}

/* If the user gave a side, the label goes on that side of the curve, and preferably where the curve
 * bulges furthest that way. Sites whose normal is nearly perpendicular to that side are skipped, so
 * a straight line that points that way gets its label beyond its end. */
static void try_curve_site(LabelSearch *search, CurveSite site, Box bounds, double cost)
{
    const double least_cosine = 0.3;
    Vec2 side = search->label.side;
    double hand = search->label.hand;
    Vec2 normal = hand != 0 ? vec2_scale(site.across, hand)
                            : default_normal(search->panel, site, box_center(bounds));
    Disc anchor = {site.at, search->label.clearance};
    double reach = 3 * search->panel->canvas->font.size;
    EACH (const Vec2, point, search->panel->state->named_points)
        cost += COST_OF_NAMED_POINT * greater(1 - vec2_distance(*point, site.at) / reach, 0);
    if (vec2_length(side) == 0) {
        label_search_beside(search, anchor, normal, cost);
        label_search_beside(search, anchor, vec2_scale(normal, -1),
                            cost + (hand != 0 ? COST_OF_OTHER_HAND : COST_OF_OTHER_NORMAL));
        return;
    }
    double facing = vec2_dot(normal, side);
    double bulge = vec2_dot(vec2_sub(site.at, box_center(bounds)), normal) / box_size(bounds);
    if (fabs(facing) > least_cosine)
        label_search_beside(search, anchor, vec2_scale(normal, facing > 0 ? 1 : -1),
                            cost + COST_OF_SIDE * bulge * (1 - facing));
}

void label_along(Panel *panel, Label label, const Segments *curve)
{
    enum { SITES_EACH_WAY = 20 }; /* to each side of the middle */
    if (!curve->count)
        return;
    double length = curve_length(curve);
    Box bounds = box_of_pieces(curve);
    LabelSearch search = {panel, label, .cost = INFINITY};
    CurveSite furthest = curve_middle(curve);
    for (int i = 0; i <= 2 * SITES_EACH_WAY && length > 0; i++) {
        double off = (i % 2 ? i + 1 : -i) / (2.0 * SITES_EACH_WAY + 1);
        CurveSite site = curve_site_at(curve, length * (1 + off) / 2);
        /* A closed curve has no middle, and is labelled at its upper right. */
        Vec2 outward = vec2_unit(vec2_sub(site.at, box_center(bounds)));
        if (is_closed(curve))
            off = vec2_length(label.side) > 0 ? 0 : vec2_angle(outward, vec2(1, -1)) / PI;
        try_curve_site(&search, site, bounds, COST_OF_CURVE_END * fabs(off));
        if (vec2_dot(vec2_sub(site.at, furthest.at), label.side) > EDGE_SLACK)
            furthest = site;
    }
    label_search_around(&search, (Disc){furthest.at, label.clearance},
                        default_normal(panel, furthest, box_center(bounds)),
                        COST_OF_CURVE_END + COST_OF_TURNING +
                            (label.hand != 0 ? COST_OF_OTHER_HAND : 0));
    label_search_finish(&search);
}

/* The distance from a point to the edge of the area that has HAS_CHOSEN: the least over eight
 * directions. */
static double depth_at(const Panel *panel, Vec2 at, double step)
{
    static const Vec2 directions[] = {
        {1, 0}, {0, 1}, {M_SQRT1_2, M_SQRT1_2}, {M_SQRT1_2, -M_SQRT1_2}};
    for (int steps = 0;; steps++)
        for (size_t i = 0; i < 2 * COUNT_OF(directions); i++)
            if (!(occupancy_at(panel,
                               vec2_along(at, directions[i / 2], (i % 2 ? step : -step) * steps)) &
                  HAS_CHOSEN))
                return steps * step;
}

typedef struct {
    Vec2 at;
    double depth;
} AreaSite;

typedef ARRAY(AreaSite) AreaSites;

/* Points all over the chosen area. */
static AreaSites sample_area(const Panel *panel, Box bounds)
{
    enum { SITES_ACROSS = 25 };
    Vec2 cell = vec2_scale(box_extent(bounds), 1.0 / SITES_ACROSS);
    double step = greater(lesser(cell.x, cell.y) / 2, 1);
    AreaSites sites = {0};
    for (int row = 0; row < SITES_ACROSS; row++) {
        for (int column = 0; column < SITES_ACROSS; column++) {
            Vec2 at = vec2_add(bounds.min, vec2(cell.x * (column + 0.5), cell.y * (row + 0.5)));
            double depth = depth_at(panel, at, step);
            if (depth > 0)
                PUSH(sites, (AreaSite){at, depth});
        }
    }
    return sites;
}

static void try_area_sites(LabelSearch *search, const AreaSites *sites, double size)
{
    Vec2 side = search->label.side;
    Vec2 mean = {0, 0};
    double deepest = 0;
    EACH (const AreaSite, site, *sites) {
        mean = vec2_along(mean, site->at, 1 / (double)sites->count);
        deepest = greater(deepest, site->depth);
    }
    EACH (const AreaSite, site, *sites) {
        Vec2 offset = vec2_scale(vec2_sub(site->at, mean), 1 / size);
        double cost = COST_OF_SHALLOWNESS * (1 - site->depth / deepest) +
                      COST_OF_OFFSET * vec2_length(offset) - COST_OF_SIDE * vec2_dot(offset, side);
        Box box = box_around(site->at, box_extent(search->label.text->ink));
        if (cost >= search->cost)
            continue;
        if (occupancy_survey(search->panel, box_pad(box, 1)).all & HAS_CHOSEN)
            label_search_try(search, box, cost);
        else if (search->label.stays_inside)
            label_search_try(search, box, COST_OF_SPILLING * (2 - site->depth / deepest) + cost);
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
    Box bounds = {box_nearest(frame, whole.min), box_nearest(frame, whole.max)};
    occupancy_fill(panel, area, (AreaFill){.adds = HAS_CHOSEN, .only_on = only_on});
    SCOPED(array_free) AreaSites sites = sample_area(panel, bounds);
    LabelSearch search = {panel, label, .cost = INFINITY};
    try_area_sites(&search, &sites, box_size(bounds));
    occupancy_fill(panel, area, (AreaFill){.removes = HAS_CHOSEN});
    if (isfinite(search.cost))
        label_search_finish(&search);
    return isfinite(search.cost);
}
