/* Finds an orbit from the sides that it hits. With one vertex on each, the orbit is a stationary
 * point of the length. Straight sides are unfolded. Where no side focuses, the length is a convex
 * function and the orbit is its minimum, so descent finds it however unstable it is. Elsewhere the
 * solver is started from many places. */
#include "period.h"
#include "stationary.h"

#include <stdlib.h>

typedef struct {
    const Table *table;
    const Shot *shot;
    const Vec2 *hint; /* or NULL */
    int hits, first;  /* `first` is the index of the first hit among the vertices: 1 in a shot */
    Side sides[MOST_POLYGON_VERTICES];
    PolygonSolver solver;
    uint64_t seed;
    BoundaryPoint best[MOST_POLYGON_VERTICES];
    double merit; /* of `best`; -infinity while there is none */
} SideSearch;

static ItineraryOutcome blocked_by(const Table *table, const Hit *hit, int number)
{
    const Opening *opening = table_opening_at(table, hit->contact, hit->point);
    Vec2 tangent;
    int side = opening ? 0
                       : table_piece_at(table, table_arc_length(table, hit->contact.walls[0],
                                                                hit->point, &tangent))
                             ->side;
    return (ItineraryOutcome){ITINERARY_BLOCKED, number, side,
                              opening ? opening->spec->name : NULL};
}

/* Whether a ball can fly the chord to vertex i. */
static ItineraryOutcome check_chord(const SideSearch *search, const BoundaryPoint *vertices, int i)
{
    const double tolerance =
        1e-7; /* in table sizes and radians: far above the error of the outline */
    const Table *table = search->table;
    const BoundaryPoint *from = &vertices[(i + search->solver.count - 1) % search->solver.count];
    const BoundaryPoint *to = &vertices[i];
    int number = i + 1 - search->first;
    Vec2 direction = vec2_unit(vec2_sub(to->point, from->point));
    double length = vec2_distance(from->point, to->point) / table->size;
    if (!(length > tolerance) || vec2_dot(direction, from->normal) > 0)
        return (ItineraryOutcome){ITINERARY_MISSES, .hit = number};
    Hit hit;
    Contact contact = is_path_end(from) ? search->shot->contact : (Contact){{from->wall, NO_WALL}};
    bool meets_wall = walls_hit(&table->walls, from->point, direction, contact, INFINITY, &hit);
    const Opening *opening = meets_wall ? table_opening_at(table, hit.contact, hit.point) : NULL;
    double cosine = is_path_end(to) ? 1 : vec2_dot(direction, to->normal);
    bool is_early =
        meets_wall && hit.t / table->size < length - tolerance / greater(cosine, sqrt(tolerance));
    if (is_path_end(to) ? is_early && !(opening && opening == table_pocket_around(table, to->point))
                        : is_early || opening)
        return blocked_by(table, &hit, number);
    return (ItineraryOutcome){cosine > tolerance ? ITINERARY_FOUND : ITINERARY_MISSES,
                              .hit = number};
}

static ItineraryOutcome check_chords(const SideSearch *search, const BoundaryPoint *vertices)
{
    ItineraryOutcome outcome = {.result = ITINERARY_FOUND};
    for (int i = 1; i <= search->solver.count - search->first && outcome.result == ITINERARY_FOUND;
         i++)
        outcome = check_chord(search, vertices, i % search->solver.count);
    return outcome;
}

/* If the solver's polygon is not stationary, it is worst at a vertex that has run to the end of its
 * side. */
static ItineraryOutcome check_solution(const SideSearch *search)
{
    const Polygon *polygon = search->solver.now;
    int worst = 0;
    for (int i = 0; i < search->solver.count; i++)
        worst = fabs(polygon->gradient[i]) > fabs(polygon->gradient[worst]) ? i : worst;
    return polygon_is_stationary(&search->solver)
               ? check_chords(search, polygon->vertices)
               : (ItineraryOutcome){ITINERARY_MISSES, .hit = worst + 1 - search->first};
}

/* Moves each vertex on a curved side to the sample that makes its two chords shortest, or longest
 * where the side focuses. */
static void sweep(SideSearch *search)
{
    enum { SAMPLES = 16 };
    BoundaryPoint *vertices = search->solver.now->vertices;
    int count = search->solver.count;
    for (int i = search->first; i < search->first + search->hits; i++) {
        double least = INFINITY;
        for (int k = 0; k < SAMPLES && !search->sides[i].is_straight; k++) {
            BoundaryPoint sample = side_point(&search->sides[i], (k + 0.5) / SAMPLES);
            double length = vec2_distance(sample.point, vertices[(i + 1) % count].point) +
                            vec2_distance(sample.point, vertices[(i + count - 1) % count].point);
            length *= search->sides[i].focuses ? -1 : 1;
            vertices[i] = length < least ? sample : vertices[i];
            least = lesser(length, least);
        }
    }
}

/* The shortest shot is best. Of closed orbits it is the nearest to the hint, or else the longest;
 * one that repeats a shorter orbit comes last. */
static void consider(SideSearch *search, const BoundaryPoint *vertices, double length)
{
    const double cost_of_repeating = 1e6; /* these are in table sizes */
    const double least_gain = 1e-7;
    const Table *table = search->table;
    int count = search->solver.count;
    double merit = search->first  ? -length
                   : search->hint ? -inscribed_distance(vertices, count, *search->hint)
                                  : length;
    merit = merit / table->size -
            (!search->first && inscribed_repeats(table, vertices, count) ? cost_of_repeating : 0);
    if (merit > search->merit + least_gain) {
        search->merit = merit;
        inscribed_copy(search->best, vertices, count, 0);
    }
}

static ItineraryOutcome solve_on_curves(SideSearch *search, int attempts)
{
    enum { ATTEMPTS_AT_A_MINIMUM = 8 };
    PolygonSolver *solver = &search->solver;
    bool focuses = false;
    for (int i = search->first; i < search->first + search->hits; i++)
        focuses |= search->sides[i].focuses;
    ItineraryOutcome first = {.result = ITINERARY_NOT_FOUND};
    for (int attempt = 0;
         attempt < (focuses ? attempts : (int)lesser(attempts, ATTEMPTS_AT_A_MINIMUM)); attempt++) {
        for (int i = search->first; i < search->first + search->hits; i++)
            solver->now->vertices[i] = side_point(
                &search->sides[i], attempt || focuses ? random_next(&search->seed) : 0.5);
        if (!focuses || attempt % 2)
            sweep(search);
        if (!focuses)
            polygon_solve(solver, TO_SHORTEST);
        polygon_solve(solver, TO_STATIONARY);
        ItineraryOutcome outcome = check_solution(search);
        first = attempt || focuses ? first : outcome;
        if (outcome.result == ITINERARY_FOUND)
            consider(search, solver->now->vertices, solver->now->length);
        if (outcome.result == ITINERARY_FOUND && !focuses)
            return outcome;
    }
    return focuses && isfinite(search->merit) ? (ItineraryOutcome){.result = ITINERARY_FOUND}
                                              : first;
}

/* Looks for the orbit in doubles, and keeps it if it is the best so far. */
static ItineraryOutcome solve(SideSearch *search, int attempts)
{
    const Side *sides = &search->sides[search->first];
    BoundaryPoint *vertices = search->solver.now->vertices;
    int count = search->solver.count;
    bool is_straight = true;
    for (int i = 0; i < search->hits; i++) {
        const Side *before = &sides[(i + search->hits - 1) % search->hits];
        is_straight &= sides[i].is_straight;
        if ((i > 0 || !search->first) && sides[i].number == before->number &&
            (!before->focuses || search->hits == 1))
            return (ItineraryOutcome){ITINERARY_REPEATS, .hit = i + 1};
    }
    if (!is_straight)
        return solve_on_curves(search, attempts);
    ItineraryOutcome outcome = search->first ? corridor_aim(sides, search->hits, vertices->point,
                                                            vertices[count - 1].point, vertices + 1)
                                             : corridor_close(sides, count, search->hint, vertices);
    if (outcome.result == ITINERARY_FOUND && search->first)
        outcome = check_chords(search, vertices);
    if (outcome.result == ITINERARY_FOUND)
        consider(search, vertices, inscribed_length(vertices, count));
    return outcome;
}

static SideSearch *search_new(const Table *table, int hits, bool is_closed, const Shot *shot,
                              const Vec2 *hint)
{
    SideSearch *search = allocate(1, sizeof *search);
    *search = (SideSearch){table,
                           shot,
                           is_closed && shot->p.x ? hint : NULL,
                           hits,
                           is_closed ? 0 : 1,
                           .seed = 1,
                           .merit = -INFINITY};
    polygon_solver_init(&search->solver, table, is_closed ? hits : hits + 2);
    search->solver.sides = search->sides;
    if (!is_closed) {
        search->solver.now->vertices[0] =
            (BoundaryPoint){.point = exprvec_value(shot->p), .wall = NO_WALL};
        search->solver.now->vertices[hits + 1] =
            (BoundaryPoint){.point = exprvec_value(shot->target), .wall = NO_WALL};
    }
    return search;
}

static void search_free(SideSearch **search)
{
    polygon_solver_free(&(*search)->solver);
    free(*search);
}

/* Whether the exact orbit of the shot hits the vertices. */
static bool follows(const SideSearch *search, const Shot *shot)
{
    Shot trial = *shot;
    trial.bounces = search->hits;
    trial.precision = (Precision){.mode = PRECISION_EXACT};
    trial.time = NULL;
    trial.target = (ExprVec){0};
    Orbit *orbit = orbit_plan(search->table, &trial, 1, false, &(Workers){.threads = 1});
    OrbitReader reader = orbit_reader(orbit);
    bool agrees = true;
    Bounce hit;
    while (agrees && orbit_read(&reader, &hit, 1))
        agrees = !hit.stop &&
                 vec2_distance(hit.point, search->best[reader.done % search->solver.count].point) <
                     sqrt(ON_ORBIT) * search->table->size;
    orbit_reader_close(&reader);
    orbit_free(orbit);
    return agrees;
}

static bool refine(const SideSearch *search, ExprPool *pool, Shot *shot)
{
    int count = search->solver.count;
    /* A polygon that is run several times is an orbit of a shorter period. */
    for (int shorter = count - 1; shorter > 1 && !search->first; shorter--)
        if (count % shorter == 0 && inscribed_repeats(search->table, search->best, count) &&
            vec2_distance(search->best->point, search->best[shorter].point) +
                    vec2_distance(search->best[1].point,
                                  search->best[(shorter + 1) % count].point) <
                ON_ORBIT * search->table->size)
            count = shorter;
    Shot refined = *shot;
    refined.period = search->first ? 0 : count;
    int turns =
        search->first ? 1 : (int)greater(inscribed_turns(search->table, search->best, count), 1);
    if (!period_refine(pool, search->table, search->best,
                       (Period){.bounces = count, .turns = turns}, &refined) ||
        !follows(search, &refined))
        return false;
    *shot = refined;
    return true;
}

ItineraryOutcome itinerary_find(ExprPool *pool, const Table *table, Itinerary itinerary, Shot *shot)
{
    enum { MOST_VERTICES_TRIED = 1500, FEWEST_ATTEMPTS = 10 };
    Vec2 start = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    SCOPED(search_free)
    SideSearch *search = search_new(table, itinerary.count, !shot->target.x, shot, &start);
    for (int i = 0; i < itinerary.count; i++)
        search->sides[search->first + i] = side_of_table(table, itinerary.sides[i]);
    ItineraryOutcome outcome =
        solve(search, FEWEST_ATTEMPTS + MOST_VERTICES_TRIED / itinerary.count);
    if (outcome.result != ITINERARY_FOUND)
        return outcome;
    if (search->first)
        shot->target_length = inscribed_length(search->best, itinerary.count + 2) -
                              vec2_distance(start, exprvec_value(shot->target));
    return (ItineraryOutcome){.result = refine(search, pool, shot) ? ITINERARY_FOUND
                                                                   : ITINERARY_TOO_FINE};
}

/* The sides that a random ball hits, for as long as it stays, and random ones after that. */
static void choose_sides(SideSearch *search, const Side *all)
{
    const Table *table = search->table;
    double s = random_next(&search->seed);
    Bounce ball = birkhoff_start(table, vec2(s, 2 * random_next(&search->seed) - 1), 0);
    for (int i = 0; i < search->hits; i++) {
        int before = i ? search->sides[i - 1].number : 0;
        if (!ball.stop)
            ball_run(table, ball, &ball, 1);
        int index = ball.stop
                        ? (before + (int)(random_next(&search->seed) * (table->side_count - 1))) %
                              table->side_count
                        : table_piece_at(table, inscribed_vertex(table, &ball).s)->side - 1;
        search->sides[i] = all[index];
    }
}

bool period_by_itineraries(const PeriodFinder *finder, int count, Shot *shot)
{
    enum { ROUNDS = 8, VERTICES_IN_A_ROUND = 1500, ATTEMPTS = 2 };
    const Table *table = finder->table;
    Vec2 hint = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    SCOPED(search_free) SideSearch *search = search_new(table, count, true, shot, &hint);
    SCOPED(pointer_free) Side *all = allocate((size_t)table->side_count, sizeof *all);
    for (int i = 0; i < table->side_count; i++)
        all[i] = side_of_table(table, i + 1);
    for (int round = 0; round < ROUNDS; round++) {
        search->merit = -INFINITY;
        for (int tried = 0; tried < VERTICES_IN_A_ROUND; tried += ATTEMPTS * count) {
            choose_sides(search, all);
            solve(search, ATTEMPTS);
        }
        if (isfinite(search->merit) && !inscribed_repeats(table, search->best, count) &&
            refine(search, finder->pool, shot))
            return true;
    }
    return false;
}
