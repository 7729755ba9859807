/* Periodic orbits of any table. A polygon inscribed in the outer wall obeys the law of reflection
 * exactly when its length is stationary, so this looks for such polygons, longest first, and keeps
 * one that a ball really runs. */
#include "linear.h"
#include "period.h"

#include <stdlib.h>

/* How near zero the gradient must come, and in table sizes how near its next vertex a ball must
 * land. Both are far above the error of the outline; period_refine does the rest. */
static const double STATIONARY = 1e-7;
static const double SAME_POINT = 1e-5;

typedef struct {
    Spot *spots;
    double *gradient;
    double length, residual; /* the residual is the squared norm of the gradient */
} Polygon;

typedef struct {
    const Table *table;
    int count, turns;
    double circuit; /* the length of the outer wall */
    Polygon now, next;
    Linear system;
} Search;

static Vec2 chord_from(const Search *search, const Polygon *polygon, int i)
{
    int count = search->count;
    return vec2_sub(polygon->spots[(i + count + 1) % count].point,
                    polygon->spots[(i + count) % count].point);
}

static Spot spot_at(const Search *search, double s)
{
    return table_spot_at(search->table, s - search->circuit * floor(s / search->circuit));
}

static void measure(const Search *search, Polygon *polygon)
{
    polygon->length = polygon->residual = 0;
    for (int i = 0; i < search->count; i++) {
        Vec2 out = chord_from(search, polygon, i);
        Vec2 bend = vec2_sub(vec2_unit(chord_from(search, polygon, i - 1)), vec2_unit(out));
        polygon->gradient[i] = vec2_dot(bend, polygon->spots[i].tangent);
        polygon->length += vec2_length(out);
        polygon->residual += polygon->gradient[i] * polygon->gradient[i];
    }
}

/* The second derivatives of the length with respect to s_i and s_(i-1), s_i, s_(i+1). */
static void hessian_row(const Search *search, int i, Term row[3])
{
    const Spot *spots = search->now.spots;
    row[1] = (Term){i, 0};
    for (int way = -1; way <= 1; way += 2) {
        int j = (i + way + search->count) % search->count;
        Vec2 chord = vec2_sub(spots[j].point, spots[i].point);
        double length = vec2_length(chord) / search->table->size;
        Vec2 u = vec2_unit(chord);
        double across = vec2_cross(u, spots[i].tangent);
        row[1].factor += across * across / length +
                         spots[i].curvature * search->table->size * vec2_dot(u, spots[i].normal);
        row[1 + way] = (Term){j, -across * vec2_cross(u, spots[j].tangent) / length};
    }
}

/* One damped Newton step into search->next: uphill in length, or downhill in the residual. */
static bool try_step(Search *search, bool climb, double damping)
{
    Linear *system = &search->system;
    linear_reset(system, damping);
    for (int i = 0; i < search->count; i++) {
        Term row[3];
        hessian_row(search, i, row);
        if (climb) {
            system->right[i] = search->now.gradient[i];
            linear_add(system, i, i, -row[1].factor);
            linear_add(system, i, row[2].index, -row[2].factor);
        } else {
            linear_fit(system, row, 3, -search->now.gradient[i]);
        }
    }
    if (!linear_solve(system))
        return false;
    for (int i = 0; i < search->count; i++) {
        double s = search->now.spots[i].s + system->right[i] * search->table->size;
        if (!isfinite(s))
            return false;
        search->next.spots[i] = spot_at(search, s);
    }
    measure(search, &search->next);
    return climb ? search->next.length > search->now.length
                 : search->next.residual < search->now.residual;
}

static void settle(Search *search, bool climb)
{
    double damping = 1;
    double enough = STATIONARY * STATIONARY / (climb ? 1e-4 : 1e4);
    for (int round = 0; round < 120 && damping < 1e9 && search->now.residual > enough; round++) {
        if (try_step(search, climb, damping)) {
            Polygon better = search->next;
            search->next = search->now;
            search->now = better;
            damping = greater(damping / 5, 1e-12);
        } else {
            damping *= 8;
        }
    }
}

static bool ball_lands_on(const Search *search, Vec2 from, Vec2 target)
{
    Hit hit;
    table_hit(search->table, from, vec2_unit(vec2_sub(target, from)), NO_CONTACT, &hit);
    return hit.order == ORDER_SMOOTH && !hit.pocket &&
           vec2_distance(hit.point, target) < SAME_POINT * search->table->size;
}

static bool is_orbit(const Search *search)
{
    const Spot *spots = search->now.spots;
    if (!(search->now.residual < STATIONARY * STATIONARY * search->count))
        return false;
    double turns = 0;
    for (int i = 0; i < search->count; i++) {
        const Spot *to = &spots[(i + 1) % search->count];
        Vec2 chord = chord_from(search, &search->now, i);
        Vec2 middle = vec2_along(spots[i].point, chord, 0.5);
        if (vec2_length(chord) < 10 * SAME_POINT * search->table->size ||
            vec2_dot(vec2_unit(chord), to->normal) < 10 * SAME_POINT ||
            !ball_lands_on(search, middle, to->point) ||
            !ball_lands_on(search, middle, spots[i].point))
            return false;
        turns += (to->s - spots[i].s) / search->circuit + (to->s < spots[i].s);
    }
    return lround(turns) == search->turns;
}

/* Starts from evenly spaced vertices, each moved at random by up to `scatter` spacings. */
static bool attempt(Search *search, double first_s, double scatter, bool climb, uint64_t *seed)
{
    double spacing = search->circuit / search->count;
    for (int i = 0; i < search->count; i++) {
        double shift = i ? scatter * (2 * random_next(seed) - 1) : 0;
        search->now.spots[i] = spot_at(search, first_s + spacing * (i * search->turns + shift));
    }
    measure(search, &search->now);
    if (climb)
        settle(search, true);
    settle(search, false);
    return is_orbit(search);
}

typedef struct {
    Spot *spots;
    double merit;
} Choice;

/* Prefers the longest polygon or, given a hint, the one that passes nearest to it. */
static void consider(const Search *search, const Vec2 *hint, Choice *best)
{
    double merit = hint ? -INFINITY : search->now.length;
    int first = 0;
    for (int i = 0; hint && i < search->count; i++) {
        const Spot *spot = &search->now.spots[i];
        Cubic chord = cubic_between(spot->point, vec2_unit(chord_from(search, &search->now, i)),
                                    search->now.spots[(i + 1) % search->count].point,
                                    vec2_unit(chord_from(search, &search->now, i)));
        double u = cubic_nearest(&chord, *hint);
        double closeness =
            -vec2_distance(cubic_point(&chord, u), *hint) - 1e-4 * u * search->table->size;
        first = closeness > merit ? i : first;
        merit = greater(merit, closeness);
    }
    if (merit <= best->merit + 1e-7 * search->table->size)
        return;
    best->merit = merit;
    for (int i = 0; i < search->count; i++)
        best->spots[i] = search->now.spots[(first + i) % search->count];
}

static bool search_and_refine(Search *search, ExprPool *pool, Shot *shot)
{
    enum { FIRST_ATTEMPTS = 24, MOST_VERTICES_TRIED = 20000 };
    Vec2 hint = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    Vec2 tangent;
    double hint_s = shot->p.x ? table_arc_length(search->table, NO_WALL, hint, &tangent) : 0;
    Choice best = {allocate((size_t)search->count, sizeof(Spot)), -INFINITY};
    uint64_t seed = 1;
    bool found = false;
    int attempts = (int)clamp((double)MOST_VERTICES_TRIED / search->count, 96, 1200);
    for (int i = 0; i < attempts && !found; i++) {
        bool even = i < FIRST_ATTEMPTS;
        double first_s = hint_s + search->circuit * (i < 2 ? 0 : random_next(&seed));
        if (attempt(search, first_s, even ? 0.01 * (i >= 2) : random_next(&seed),
                    i % (even ? 2 : 4) == 1, &seed))
            consider(search, shot->p.x ? &hint : NULL, &best);
        if ((i + 1) % FIRST_ATTEMPTS == 0 && isfinite(best.merit)) {
            found = period_refine(pool, search->table, best.spots, search->count, shot);
            best.merit = -INFINITY;
        }
    }
    free(best.spots);
    return found;
}

PeriodResult period_find(PeriodFinder *finder, Period period, Shot *shot)
{
    const Table *table = finder->table;
    shot->period = period.bounces;
    if (table_is_conic(table))
        return poncelet_find(finder, period, shot);
    if (period.bounces > MAX_SEARCHED_PERIOD)
        return PERIOD_TOO_LONG;
    const Piece *last = &LAST(table->loops.items[0].pieces);
    Search search = {.table = table, .count = period.bounces, .turns = period.turns};
    search.circuit = last->s + last->length > 0 ? last->s + last->length : table->perimeter;
    search.system = linear_new(search.count);
    Polygon *polygons[] = {&search.now, &search.next};
    for (size_t i = 0; i < COUNT_OF(polygons); i++)
        *polygons[i] = (Polygon){.spots = allocate((size_t)search.count, sizeof(Spot)),
                                 .gradient = allocate((size_t)search.count, sizeof(double))};
    bool found = search_and_refine(&search, finder->pool, shot);
    for (size_t i = 0; i < COUNT_OF(polygons); i++) {
        free(polygons[i]->spots);
        free(polygons[i]->gradient);
    }
    linear_free(&search.system);
    return found ? PERIOD_FOUND : PERIOD_NOT_FOUND;
}
