/* Periodic orbits of a plain table, by Birkhoff's variational method. An inscribed polygon obeys
 * the law of reflection exactly when its length is stationary. This runs a local solver from many
 * initial polygons, and refines the best result that is a real orbit: the longest, or the nearest
 * to the hint (the shot's p). */
#include "period.h"
#include "stationary.h"

/* In table sizes: a polygon must beat the best by this much, which exceeds the outline's error. */
static const double LEAST_IMPROVEMENT = 1e-7;
/* In table sizes: the error of a polygon that has converged on the exact wall. */
static const double CONVERGED_ERROR = 1e-8;

typedef struct {
    BoundaryPoint vertices[MAX_SEARCHED_PERIOD];
    double merit, length; /* the merit is -infinity while the candidate is empty */
} Candidate;

enum { MOST_REFINEMENTS = 4 };

typedef struct {
    const Table *table;
    ExprPool *pool;
    Period period;
    Shot *shot;
    const Vec2 *hint;
    bool anywhere; /* the vertices may be on any wall, with any number of turns */
    PolygonSolver solver;
    double *weights; /* cumulative Lazutkin weights of the outer wall's pieces */
    Candidate best, last_resort;
    Candidate unconverged; /* on a convex table, the longest that is only nearly stationary */
    double failed[MOST_REFINEMENTS]; /* the lengths of the polygons that failed to refine */
    int failures;
} PeriodSearch;

/* Orbits that stay near the wall have hits evenly spaced in the Lazutkin parameter, the integral of
 * curvature^(2/3) ds. This approximates that integral over one piece. */
static double lazutkin_weight(const Piece *piece)
{
    double turn = vec2_angle(cubic_velocity(&piece->curve, 0), cubic_velocity(&piece->curve, 1));
    return piece->straight || !(turn > 0) ? 0 : cbrt(turn * turn * piece->length);
}

static double *lazutkin_weights(const Loop *outer)
{
    double *weights = allocate(outer->pieces.count, sizeof(double));
    for (size_t i = 0; i < outer->pieces.count; i++)
        weights[i] = (i ? weights[i - 1] : 0) + lazutkin_weight(&outer->pieces.items[i]);
    return weights;
}

/* The arc length at the fraction `share` of the outer wall, measured in the Lazutkin parameter; or
 * measured in arc length, if all the weights are 0. */
static double lazutkin_position(const PeriodSearch *search, double share)
{
    const Loop *outer = search->table->loops.items;
    double wanted = search->weights[outer->pieces.count - 1] * (share - floor(share));
    for (size_t i = 0; i < outer->pieces.count; i++) {
        const Piece *piece = &outer->pieces.items[i];
        double beyond = search->weights[i] - wanted;
        if (beyond > 0)
            return piece->s + piece->length * (1 - beyond / lazutkin_weight(piece));
    }
    return share * search->solver.circuit;
}

typedef struct {
    double first;   /* the first vertex, as a fraction of the circuit */
    double scatter; /* the largest random shift of the others, in units of 1 / N of the circuit */
    bool by_lazutkin, climb;
} Attempt;

static bool makes_its_turns(const PeriodSearch *search)
{
    return inscribed_turns(search->table, search->solver.now->vertices, search->period.bounces) ==
           search->period.turns;
}

static bool repeats(const PeriodSearch *search)
{
    return inscribed_repeats(search->table, search->solver.now->vertices, search->period.bounces);
}

static bool attempt(PeriodSearch *search, Attempt plan, uint64_t *seed)
{
    PolygonSolver *solver = &search->solver;
    for (int i = 0; i < solver->count; i++) {
        double shift = i ? plan.scatter * (2 * random_next(seed) - 1) : 0;
        double share = plan.first + (i * search->period.turns + shift) / solver->count;
        solver->now->vertices[i] = polygon_solver_point_at(
            solver, plan.by_lazutkin ? lazutkin_position(search, share) : share * solver->circuit);
    }
    if (plan.climb)
        polygon_solve(solver, TO_LONGEST);
    polygon_solve(solver, TO_STATIONARY);
    if (search->hint)
        polygon_solve_on_wall(solver);
    return search->anywhere ? !repeats(search) : makes_its_turns(search);
}

/* Whether the polygon should be only a last resort: it has the length of one that failed to refine
 * or, with no hint, it hits a curvature singularity. Such an orbit has no Lyapunov exponent, and
 * may need too much precision to follow. */
static bool is_doubtful(const PeriodSearch *search)
{
    const PolygonSolver *solver = &search->solver;
    for (int i = 0; i < search->failures; i++)
        if (fabs(solver->now->length - search->failed[i]) < LEAST_IMPROVEMENT * search->table->size)
            return true;
    const BoundaryPoint *vertices = solver->now->vertices;
    for (int i = 0; i < solver->count && !search->hint; i++)
        if (is_on_singularity(search->table, &solver->singularities, vertices[i].point,
                              vertices[i].normal, SAME_NORMAL))
            return true;
    return false;
}

/* The merit of a polygon when there is a hint. A bonus ranks an orbit through the hint above any
 * that only passes near it. */
static double closeness_to_hint(const PeriodSearch *search, int *first)
{
    const Table *table = search->table;
    const BoundaryPoint *vertices = search->solver.now->vertices;
    int count = search->period.bounces;
    double distance = inscribed_distance(vertices, count, *search->hint) / table->size;
    double bonus = 0;
    if (distance < ON_ORBIT)
        bonus = distance < CONVERGED_ERROR ? 2 : 1;
    return inscribed_closeness(table, vertices, count, *search->hint, first) + table->size * bonus;
}

/* Replaces the candidate by the solver's polygon if that is an orbit and is longer or, given a
 * hint, passes nearer to it. */
static void consider(PeriodSearch *search, Candidate *candidate)
{
    const Polygon *polygon = search->solver.now;
    int count = search->period.bounces;
    int first = 0;
    double merit = search->hint ? closeness_to_hint(search, &first) : polygon->length;
    if (!(merit > candidate->merit + LEAST_IMPROVEMENT * search->table->size) ||
        !polygon_is_orbit(&search->solver))
        return;
    candidate->merit = merit;
    candidate->length = polygon->length;
    inscribed_copy(candidate->vertices, polygon->vertices, count, first);
}

/* By Birkhoff's theorem the longest polygon is an orbit, so it is worth keeping even where the
 * solver cannot converge in doubles. */
static void keep_if_longest(PeriodSearch *search)
{
    const double nearly_stationary = 1e-3;
    const Polygon *polygon = search->solver.now;
    if (polygon->length > search->unconverged.merit &&
        sqrt(polygon->residual) < nearly_stationary) {
        search->unconverged.merit = search->unconverged.length = polygon->length;
        inscribed_copy(search->unconverged.vertices, polygon->vertices, search->period.bounces, 0);
    }
}

/* Tries to refine the candidate into a closed shot. Empties the candidate either way. */
static bool refine(PeriodSearch *search, Candidate *candidate)
{
    bool exists = isfinite(candidate->merit);
    candidate->merit = -INFINITY;
    if (!exists || search->failures == MOST_REFINEMENTS)
        return false;
    if (period_refine(search->pool, search->table, candidate->vertices, search->period,
                      search->shot))
        return true;
    search->failed[search->failures++] = candidate->length;
    return false;
}

/* Attempts go in rounds. Each group of VARIANTS attempts spaces the vertices by arc length or by
 * the Lazutkin parameter, with or without first maximizing the length. The first round uses evenly
 * spaced vertices, and later rounds perturb them at random. */
enum { VARIANTS = 4, ROUND_LENGTH = 6 * VARIANTS, FEWEST_ROUNDS = 3, MOST_ROUNDS_OF_ATTEMPTS = 40 };

static Attempt plan_attempt(const PeriodSearch *search, int index, double hint_share,
                            uint64_t *seed)
{
    /* The first three groups begin at the hint (or at s = 0), a quarter turn further, and half a
     * vertex spacing further. The others begin at random. */
    const double offsets[] = {0, 0.25, 0.5 / search->period.bounces};
    Attempt plan = {.first = random_next(seed),
                    .by_lazutkin = index % VARIANTS >= VARIANTS / 2 && !search->anywhere,
                    .climb = index % 2 == 1};
    if (index / VARIANTS < (int)COUNT_OF(offsets))
        plan.first = hint_share + offsets[index / VARIANTS];
    if (index >= ROUND_LENGTH || search->anywhere)
        plan.scatter = random_next(seed) * (search->anywhere ? search->period.bounces : 1);
    return plan;
}

static bool search_whole_wall(PeriodSearch *search)
{
    enum { MOST_VERTICES_TRIED = 10000 };
    Vec2 tangent;
    double hint_s =
        search->hint ? table_arc_length(search->table, NO_WALL, *search->hint, &tangent) : 0;
    uint64_t seed = 1;
    int attempts = (int)clamp((double)MOST_VERTICES_TRIED / search->period.bounces,
                              FEWEST_ROUNDS * ROUND_LENGTH, MOST_ROUNDS_OF_ATTEMPTS * ROUND_LENGTH);
    bool is_oval = is_empty_oval(search->table) && !search->solver.singularities.count;
    search->failures = 0;
    for (int i = 0; i < attempts && search->failures < MOST_REFINEMENTS - 1; i++) {
        Attempt plan = plan_attempt(search, i, hint_s / search->solver.circuit, &seed);
        if (attempt(search, plan, &seed)) {
            consider(search, is_doubtful(search) ? &search->last_resort : &search->best);
            if (is_oval && !is_doubtful(search))
                keep_if_longest(search);
        }
        if ((i + 1) % ROUND_LENGTH == 0 && refine(search, &search->best))
            return true;
        if (i + 1 == FEWEST_ROUNDS * ROUND_LENGTH && refine(search, &search->last_resort))
            return true;
    }
    return refine(search, &search->best) || refine(search, &search->last_resort) ||
           refine(search, &search->unconverged);
}

/* Solves from an initial polygon, first with a penalty that keeps its first chord on the hint, and
 * then without. Returns false if the result repeats a shorter polygon. */
static bool attempt_through(PeriodSearch *search, const BoundaryPoint *start)
{
    PolygonSolver *solver = &search->solver;
    bool is_outer = inscribed_turns(search->table, start, solver->count) > 0;
    solver->circuit = is_outer ? inscribed_circuit(search->table) : search->table->perimeter;
    solver->is_exact = true;
    for (int i = 0; i < solver->count; i++)
        solver->now->vertices[i] = polygon_solver_point_at(solver, start[i].s);
    solver->through = search->hint;
    polygon_solve(solver, TO_STATIONARY);
    solver->through = NULL;
    polygon_solve(solver, TO_STATIONARY);
    solver->is_exact = false;
    solver->circuit = inscribed_circuit(search->table);
    return !repeats(search);
}

/* Whether the hint singles out this orbit, although its number of turns is not the one requested.
 * The orbit must be short, since long orbits pass near every point. It must also be isolated, since
 * a continuous family covers a whole region; but a family is accepted if its turns have a common
 * factor with N, because it cannot then be requested as K / N. */
static bool hint_identifies_orbit(const PeriodSearch *search, double distance)
{
    enum { SHORT_PERIOD = 8, LONGEST_PERIOD = 12 };
    const double least_stiffness = 1e-6;
    const double four_digits = 1e-4; /* in table sizes: how near a point with so many lies */
    const BoundaryPoint *vertices = search->solver.now->vertices;
    int count = search->period.bounces;
    if (count > LONGEST_PERIOD ||
        distance > (count <= SHORT_PERIOD ? four_digits : CONVERGED_ERROR))
        return false;
    double moves[MAX_SEARCHED_PERIOD];
    double stiffness = inscribed_slide(search->table, vertices, count, 0, moves);
    return fabs(stiffness) > least_stiffness ||
           common_factor(count, inscribed_turns(search->table, vertices, count)) > 1;
}

/* Looks for an orbit through the hint. If K = 1, as when only N is given, an orbit with another
 * number of turns is accepted as a last resort. */
static bool search_through_hint(PeriodSearch *search)
{
    enum { MOST_STARTS = 48, FEWEST_STARTS = 8, MOST_VERTICES_TRIED = 1000 };
    /* In table sizes: a point typed with a few digits is within this distance of the intended
     * orbit. */
    const double typing_error = 1e-3;
    const Table *table = search->table;
    int count = search->period.bounces;
    int most = (int)clamp((double)MOST_VERTICES_TRIED / count, FEWEST_STARTS, MOST_STARTS);
    SCOPED(pointer_free)
    BoundaryPoint *starts = allocate((size_t)most * (size_t)count, sizeof(BoundaryPoint));
    int found = polygons_through(table, *search->hint, count, starts, most);
    Candidate *with_other_turns = &search->last_resort;
    for (int i = 0; i < found; i++) {
        if (!attempt_through(search, &starts[(size_t)i * (size_t)count]))
            continue;
        double distance =
            inscribed_distance(search->solver.now->vertices, count, *search->hint) / table->size;
        if (makes_its_turns(search) && distance < typing_error)
            consider(search, &search->best);
        else if (search->period.turns == 1 && hint_identifies_orbit(search, distance))
            consider(search, with_other_turns);
    }
    /* An orbit that is only near the hint stays in `best`, to compete in search_whole_wall. */
    bool is_on_best =
        isfinite(search->best.merit) &&
        inscribed_distance(search->best.vertices, count, *search->hint) < ON_ORBIT * table->size;
    bool best_is_nearer = search->best.merit > with_other_turns->merit;
    return (is_on_best && refine(search, &search->best)) ||
           ((is_on_best || !best_is_nearer) && refine(search, with_other_turns));
}

bool period_search(const PeriodFinder *finder, Period period, Shot *shot)
{
    const Table *table = finder->table;
    Vec2 hint = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    SCOPED(pointer_free) double *weights = lazutkin_weights(table->loops.items);
    PeriodSearch search = {.table = table,
                           .pool = finder->pool,
                           .period = period,
                           .shot = shot,
                           .hint = shot->p.x ? &hint : NULL,
                           .weights = weights,
                           .unconverged.merit = -INFINITY,
                           .best.merit = -INFINITY,
                           .last_resort.merit = -INFINITY};
    polygon_solver_init(&search.solver, table, period.bounces);
    bool found = (search.hint && search_through_hint(&search)) || search_whole_wall(&search);
    /* An orbit that hits obstacles has no number of turns, so it is accepted only for K = 1. */
    if (!found && table->loops.count + table->faces.count > 1 && period.turns == 1) {
        search.anywhere = true;
        search.solver.circuit = table->perimeter;
        found = search_whole_wall(&search);
    }
    polygon_solver_free(&search.solver);
    return found;
}
