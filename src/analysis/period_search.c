/* Periodic orbits of any table. A polygon inscribed in the wall obeys the law of reflection
 * exactly when its length is stationary, so this looks for such polygons, longest first, and keeps
 * one that a ball really runs. */
#include "inscribed.h"
#include "linear.h"
#include "period.h"

#include <stdlib.h>

/* How near zero the gradient must come, and in table sizes how near its next vertex a ball must
 * land. Both are far above the error of the outline; period_refine does the rest. */
static const double STATIONARY = 1e-7;
static const double SAME_POINT = 1e-5;
/* In table sizes and radians: a chord this short, or this near a tangent, is none. */
static const double DEGENERATE = 10 * 1e-5;

typedef struct {
    Spot *spots;
    double *gradient;
    double length, residual; /* the residual is the squared norm of the gradient */
} Polygon;

typedef struct {
    const Table *table;
    int count, turns;
    double circuit; /* the length of the outer wall, or of all walls if `anywhere` */
    bool anywhere;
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

/* The method of Levenberg and Marquardt. Climbing only has to come near; the other must finish. */
static void settle(Search *search, bool climb)
{
    enum { MOST_ROUNDS = 200, EASING = 5, TIGHTENING = 8 };
    const Interval dampings = {1e-12, 1e9};
    const double margin = 1e4;
    double damping = 1;
    double enough = STATIONARY * STATIONARY / (climb ? 1 / margin : margin);
    for (int round = 0;
         round < MOST_ROUNDS && damping < dampings.high && search->now.residual > enough; round++) {
        if (try_step(search, climb, damping)) {
            Polygon better = search->next;
            search->next = search->now;
            search->now = better;
            damping = greater(damping / EASING, dampings.low);
        } else {
            damping *= TIGHTENING;
        }
    }
}

static bool ball_lands_on(const Search *search, Vec2 from, Vec2 target)
{
    Hit hit;
    walls_hit(&search->table->walls, from, vec2_unit(vec2_sub(target, from)), NO_CONTACT, INFINITY,
              &hit);
    return hit.order == ORDER_SMOOTH && !table_fitting_at(search->table, hit.contact, hit.point) &&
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
        if (vec2_length(chord) < DEGENERATE * search->table->size ||
            vec2_dot(vec2_unit(chord), to->normal) < DEGENERATE ||
            !table_contains(search->table, middle) || !ball_lands_on(search, middle, to->point) ||
            !ball_lands_on(search, middle, spots[i].point))
            return false;
        turns += (to->s - spots[i].s) / search->circuit + (to->s < spots[i].s);
    }
    return search->anywhere ? !inscribed_repeats(search->table, spots, search->count)
                            : lround(turns) == search->turns;
}

/* Near the wall, hits are evenly spaced in the integral of curvature^(2/3) ds (Lazutkin). */
static double weight_of(const Piece *piece)
{
    double turn = vec2_angle(cubic_velocity(&piece->curve, 0), cubic_velocity(&piece->curve, 1));
    return piece->straight || !(turn > 0) ? 0 : cbrt(turn * turn * piece->length);
}

/* The arc length at a share of the way round the outer wall, by that measure if it has any. */
static double curved_position(const Search *search, double share)
{
    const Loop *outer = search->table->loops.items;
    double left = 0;
    EACH (const Piece, piece, outer->pieces)
        left += weight_of(piece) * (share - floor(share));
    EACH (const Piece, piece, outer->pieces) {
        if (left < weight_of(piece))
            return piece->s + piece->length * left / weight_of(piece);
        left -= weight_of(piece);
    }
    return share * search->circuit;
}

typedef struct {
    double first;   /* the first vertex, as a share of the way round */
    double scatter; /* each other one is moved at random by up to so many spacings */
    bool curved, climb;
} Attempt;

static bool attempt(Search *search, Attempt plan, uint64_t *seed)
{
    for (int i = 0; i < search->count; i++) {
        double shift = i ? plan.scatter * (2 * random_next(seed) - 1) : 0;
        double share = plan.first + (i * search->turns + shift) / search->count;
        search->now.spots[i] =
            spot_at(search, plan.curved ? curved_position(search, share) : share * search->circuit);
    }
    measure(search, &search->now);
    if (plan.climb)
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
    /* In table sizes: a polygon must be better than the best by more than the outline's error. */
    const double clearly = 1e-7;
    int first = 0;
    double merit =
        hint ? inscribed_closeness(search->table, search->now.spots, search->count, *hint, &first)
             : search->now.length;
    if (merit <= best->merit + clearly * search->table->size)
        return;
    best->merit = merit;
    inscribed_copy(best->spots, search->now.spots, search->count, first);
}

/* Attempts go in rounds. Each WAYS in a row are spaced by arc length and by curvature, with and
 * without climbing. The first round has even polygons, and the later ones are scattered. */
enum { WAYS = 4, ROUND = 6 * WAYS, FEWEST_ROUNDS = 3, MOST_ROUNDS_OF_ATTEMPTS = 40 };

static Attempt plan_attempt(const Search *search, int index, double hint_share, uint64_t *seed)
{
    /* The first begin at the hint or an axis, a quarter turn on, and half a spacing on. */
    const double offsets[] = {0, 0.25, 0.5 / search->count};
    Attempt plan = {.first = random_next(seed),
                    .curved = index % WAYS >= WAYS / 2 && !search->anywhere,
                    .climb = index % 2 == 1};
    if (index / WAYS < (int)COUNT_OF(offsets))
        plan.first = hint_share + offsets[index / WAYS];
    if (index >= ROUND || search->anywhere)
        plan.scatter = random_next(seed) * (search->anywhere ? search->count : 1);
    return plan;
}

static bool search_and_refine(Search *search, ExprPool *pool, Shot *shot)
{
    enum { MOST_VERTICES_TRIED = 10000, MOST_REFINEMENTS = 3 };
    bool hinted = shot->p.x != NULL;
    Vec2 hint = hinted ? exprvec_value(shot->p) : vec2(0, 0);
    Vec2 tangent;
    double hint_s = hinted ? table_arc_length(search->table, NO_WALL, hint, &tangent) : 0;
    Choice best = {allocate((size_t)search->count, sizeof(Spot)), -INFINITY};
    uint64_t seed = 1;
    bool found = false;
    int attempts = (int)clamp((double)MOST_VERTICES_TRIED / search->count, FEWEST_ROUNDS * ROUND,
                              MOST_ROUNDS_OF_ATTEMPTS * ROUND);
    for (int i = 0, refinements = 0; i < attempts && !found && refinements < MOST_REFINEMENTS;
         i++) {
        if (attempt(search, plan_attempt(search, i, hint_s / search->circuit, &seed), &seed))
            consider(search, hinted ? &hint : NULL, &best);
        if ((i + 1) % ROUND == 0 && isfinite(best.merit)) {
            found = period_refine(pool, search->table, best.spots,
                                  (Period){.bounces = search->count, .turns = search->turns}, shot);
            best.merit = -INFINITY;
            refinements++;
        }
    }
    free(best.spots);
    return found;
}

bool period_search(const PeriodFinder *finder, Period period, Shot *shot)
{
    const Table *table = finder->table;
    Search search = {.table = table, .count = period.bounces, .turns = period.turns};
    search.circuit = inscribed_circuit(table);
    search.system = linear_new(search.count);
    Polygon *polygons[] = {&search.now, &search.next};
    for (size_t i = 0; i < COUNT_OF(polygons); i++)
        *polygons[i] = (Polygon){.spots = allocate((size_t)search.count, sizeof(Spot)),
                                 .gradient = allocate((size_t)search.count, sizeof(double))};
    bool found = search_and_refine(&search, finder->pool, shot);
    /* An orbit that also hits obstacles makes no number of turns, so it serves only a plain N. */
    if (!found && table->loops.count + table->sheets.count > 1 && period.turns == 1) {
        search.anywhere = true;
        search.circuit = table->perimeter;
        found = search_and_refine(&search, finder->pool, shot);
    }
    for (size_t i = 0; i < COUNT_OF(polygons); i++) {
        free(polygons[i]->spots);
        free(polygons[i]->gradient);
    }
    linear_free(&search.system);
    return found;
}
