#include "stationary.h"

#include <stdlib.h>

/* How near zero the gradient must come, and in table sizes how near its next vertex a ball must
 * land. Both are far above the error of the outline; period_refine does the rest. */
static const double STATIONARY = 1e-7;
static const double SAME_POINT = 1e-5;
/* In table sizes and radians: a chord this short, or this near a tangent, is none. */
static const double DEGENERATE = 10 * 1e-5;
/* In table sizes: how far a tip rules the wall. */
static const double TIP_REACH = 0.02;

Settler settler_new(const Table *table, int count)
{
    Settler settler = {.table = table,
                       .count = count,
                       .circuit = inscribed_circuit(table),
                       .tips = tips_find(table),
                       .system = linear_new(count)};
    Polygon *polygons[] = {&settler.now, &settler.next};
    for (size_t i = 0; i < COUNT_OF(polygons); i++)
        *polygons[i] = (Polygon){.spots = allocate((size_t)count, sizeof(Spot)),
                                 .gradient = allocate((size_t)count, sizeof(double))};
    return settler;
}

void settler_free(Settler *settler)
{
    Polygon *polygons[] = {&settler->now, &settler->next};
    for (size_t i = 0; i < COUNT_OF(polygons); i++) {
        free(polygons[i]->spots);
        free(polygons[i]->gradient);
    }
    free(settler->tips.items);
    linear_free(&settler->system);
}

static Vec2 chord_from(const Settler *settler, const Polygon *polygon, int i)
{
    int count = settler->count;
    return vec2_sub(polygon->spots[(i + count + 1) % count].point,
                    polygon->spots[(i + count) % count].point);
}

Spot settler_spot_at(const Settler *settler, double s)
{
    Spot spot = table_spot_at(settler->table, s - settler->circuit * floor(s / settler->circuit));
    if (tip_near(settler->table, &settler->tips, spot.point, TIP_REACH) &&
        spot.s < inscribed_circuit(settler->table))
        return spot_near_tip(settler->table, spot.s);
    Vec2 along = vec2_left(spot.normal);
    if ((settler->is_exact || settler->tips.count) && vec2_is_finite(along))
        spot.tangent = vec2_scale(along, vec2_dot(along, spot.tangent) < 0 ? -1 : 1);
    return spot;
}

/* The direction in which the ball comes to a vertex, less that in which it leaves. */
static Vec2 bend_at(const Settler *settler, const Polygon *polygon, int i)
{
    return vec2_sub(vec2_unit(chord_from(settler, polygon, i - 1)),
                    vec2_unit(chord_from(settler, polygon, i)));
}

/* Doubles cannot tell the points of a tip apart, so it holds a vertex as a corner would, for a
 * range of directions. Such a vertex gets an infinite curvature. */
static void catch_at_tip(const Settler *settler, Polygon *polygon, int i)
{
    const Table *table = settler->table;
    Spot *spot = &polygon->spots[i];
    const Tip *tip = tip_near(table, &settler->tips, spot->point, 2 * TIP_WIDTH);
    if (!tip)
        return;
    Vec2 bend = bend_at(settler, polygon, i);
    for (int way = -1; way <= 1; way += 2) {
        *spot = spot_near_tip(table, tip->spot.s + way * TIP_WIDTH * table->size);
        if (way * vec2_dot(bend, spot->tangent) > 0)
            return;
    }
    *spot = tip->spot;
    spot->normal = vec2_unit(bend);
    spot->tangent = vec2_left(spot->normal);
    spot->curvature = INFINITY;
}

/* Near a tip the step is taken in the angle of the normal, in which the slope is nearly linear. */
static Spot moved(const Settler *settler, const Spot *spot, double step)
{
    double size = settler->table->size;
    const Tip *tip = tip_near(settler->table, &settler->tips, spot->point, TIP_REACH);
    double from = tip ? remainder(spot->s - tip->spot.s, inscribed_circuit(settler->table)) : 0;
    if (!tip || from == 0)
        return settler_spot_at(settler, spot->s + step * size);
    double turned = 1 + tip->power * step * size / from;
    double to = from * copysign(pow(fabs(turned), 1 / tip->power), turned);
    double farthest = 2 * TIP_REACH * size;
    return settler_spot_at(settler, tip->spot.s + clamp(to, -farthest, farthest));
}

/* How far the point to go through is to the left of the first chord, in table sizes. */
static double miss_of_point(const Settler *settler, const Polygon *polygon, Term row[2])
{
    const Spot *spots = polygon->spots;
    Vec2 chord = chord_from(settler, polygon, 0);
    Vec2 way = vec2_unit(chord);
    Vec2 offset = vec2_sub(*settler->through, spots->point);
    double share = vec2_dot(offset, way) / vec2_length(chord);
    row[0] = (Term){0, (share - 1) * vec2_cross(way, spots[0].tangent)};
    row[1] = (Term){1, -share * vec2_cross(way, spots[1].tangent)};
    return vec2_cross(way, offset) / settler->table->size;
}

static void measure(const Settler *settler, Polygon *polygon)
{
    for (int i = 0; i < settler->count && settler->tips.count; i++)
        catch_at_tip(settler, polygon, i);
    Term unused[2];
    polygon->length = 0;
    polygon->residual = settler->through ? pow(miss_of_point(settler, polygon, unused), 2) : 0;
    for (int i = 0; i < settler->count; i++) {
        polygon->gradient[i] = vec2_dot(bend_at(settler, polygon, i), polygon->spots[i].tangent);
        polygon->length += vec2_length(chord_from(settler, polygon, i));
        polygon->residual += polygon->gradient[i] * polygon->gradient[i];
    }
}

/* One damped Newton step into settler->next: uphill in length, or downhill in the residual. */
static bool try_step(Settler *settler, bool climb, double damping)
{
    Linear *system = &settler->system;
    linear_reset(system, damping);
    for (int i = 0; i < settler->count; i++) {
        Term row[3];
        inscribed_hessian_row(settler->table, settler->now.spots, settler->count, i, row);
        if (climb) {
            system->right[i] = settler->now.gradient[i];
            linear_add(system, i, i, -row[1].factor);
            linear_add(system, i, row[2].index, -row[2].factor);
        } else {
            linear_fit(system, row, 3, -settler->now.gradient[i]);
        }
    }
    if (settler->through && !climb) {
        Term row[2];
        double miss = miss_of_point(settler, &settler->now, row);
        linear_fit(system, row, 2, -miss);
    }
    if (!linear_solve(system))
        return false;
    for (int i = 0; i < settler->count; i++) {
        if (!isfinite(system->right[i] * settler->table->size))
            return false;
        settler->next.spots[i] = moved(settler, &settler->now.spots[i], system->right[i]);
    }
    measure(settler, &settler->next);
    return climb ? settler->next.length > settler->now.length
                 : settler->next.residual < settler->now.residual;
}

/* The method of Levenberg and Marquardt. Climbing only has to come near; the other must finish. */
void settle(Settler *settler, bool climb)
{
    enum { MOST_ROUNDS = 200, EASING = 5, TIGHTENING = 8 };
    const Interval dampings = {1e-12, 1e9};
    const double margin = 1e4;
    double damping = 1;
    double enough = STATIONARY * STATIONARY / (climb ? 1 / margin : margin);
    measure(settler, &settler->now);
    for (int round = 0;
         round < MOST_ROUNDS && damping < dampings.high && settler->now.residual > enough;
         round++) {
        if (try_step(settler, climb, damping)) {
            Polygon better = settler->next;
            settler->next = settler->now;
            settler->now = better;
            damping = greater(damping / EASING, dampings.low);
        } else {
            damping *= TIGHTENING;
        }
    }
}

static bool is_stationary(const Settler *settler)
{
    return settler->now.residual < STATIONARY * STATIONARY * settler->count;
}

void settle_exactly(Settler *settler)
{
    if (!is_stationary(settler) || settler->tips.count)
        return;
    settler->is_exact = true;
    for (Spot *spot = settler->now.spots; spot < settler->now.spots + settler->count; spot++)
        *spot = settler_spot_at(settler, spot->s);
    settle(settler, false);
    settler->is_exact = false;
}

static bool ball_lands_on(const Settler *settler, Vec2 from, Vec2 target)
{
    Hit hit;
    walls_hit(&settler->table->walls, from, vec2_unit(vec2_sub(target, from)), NO_CONTACT, INFINITY,
              &hit);
    /* Doubles may take a tip for a corner. */
    bool is_smooth =
        hit.order == ORDER_SMOOTH || is_beside_tip(settler->table, &settler->tips, target);
    return is_smooth && !table_fitting_at(settler->table, hit.contact, hit.point) &&
           vec2_distance(hit.point, target) < SAME_POINT * settler->table->size;
}

bool settled_on_orbit(const Settler *settler)
{
    const Spot *spots = settler->now.spots;
    if (!is_stationary(settler))
        return false;
    for (int i = 0; i < settler->count; i++) {
        const Spot *to = &spots[(i + 1) % settler->count];
        Vec2 chord = chord_from(settler, &settler->now, i);
        Vec2 middle = vec2_along(spots[i].point, chord, 0.5);
        if (vec2_length(chord) < DEGENERATE * settler->table->size ||
            vec2_dot(vec2_unit(chord), to->normal) < DEGENERATE ||
            !table_contains(settler->table, middle) || !ball_lands_on(settler, middle, to->point) ||
            !ball_lands_on(settler, middle, spots[i].point))
            return false;
    }
    return true;
}
