/* Periodic orbits of any table. A polygon inscribed in the wall obeys the law of reflection
 * exactly when its length is stationary, so this looks for such polygons, longest first, and keeps
 * one that a ball really runs. */
#include "period.h"
#include "stationary.h"

/* In table sizes: a polygon must be better than another by more than the outline's error. */
static const double LEAST_IMPROVEMENT = 1e-7;
/* In table sizes: the error of one that has settled exactly. */
static const double CONVERGED_ERROR = 1e-8;

typedef struct {
    BoundaryPoint vertices[MAX_SEARCHED_PERIOD];
    double merit, length; /* the merit is -infinity while there is none */
} Candidate;

enum { MOST_REFINEMENTS = 4 };

typedef struct {
    const Table *table;
    ExprPool *pool;
    Period period;
    Shot *shot;
    const Vec2 *hint;
    bool anywhere; /* the vertices may be on any wall, and make any turns */
    PolygonSolver solver;
    double *weights; /* of the outer wall, up to the end of each piece */
    Candidate best, last_resort;
    Candidate unconverged; /* on a convex table, the longest that is only nearly stationary */
    double failed[MOST_REFINEMENTS]; /* the lengths of those that would not close */
    int failures;
} PeriodSearch;

/* Near the wall, hits are evenly spaced in the integral of curvature^(2/3) ds (Lazutkin). */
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

/* The arc length at a share of the way round the outer wall, by that measure if it has any. */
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
    double first;   /* the first vertex, as a share of the way round */
    double scatter; /* each other one is moved at random by up to so many spacings */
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
        polygon_solve(solver, true);
    polygon_solve(solver, false);
    if (search->hint)
        polygon_solve_on_wall(solver);
    return search->anywhere ? !repeats(search) : makes_its_turns(search);
}

/* An orbit that hits a tip has no exponents, and may be beyond any precision to follow. */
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

/* An orbit that the hint is on comes before any that passes it closely. */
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

/* Of orbits, prefers the longest or, given a hint, the one that passes nearest to it. */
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

/* Birkhoff's theorem says that the longest polygon is an orbit, even where doubles cannot settle
 * it.
 */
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

/* Uses the choice up. */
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

/* Attempts go in rounds. Each WAYS in a row are spaced by arc length and by curvature, with and
 * without climbing. The first round has even polygons, and the later ones are scattered. */
enum { VARIANTS = 4, ROUND_LENGTH = 6 * VARIANTS, FEWEST_ROUNDS = 3, MOST_ROUNDS_OF_ATTEMPTS = 40 };

static Attempt plan_attempt(const PeriodSearch *search, int index, double hint_share,
                            uint64_t *seed)
{
    /* The first begin at the hint or an axis, a quarter turn on, and half a spacing on. */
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

/* Settles a start with its first chord held on the hint, and then lets go. */
static bool attempt_through(PeriodSearch *search, const BoundaryPoint *start)
{
    PolygonSolver *solver = &search->solver;
    bool is_outer = inscribed_turns(search->table, start, solver->count) > 0;
    solver->circuit = is_outer ? inscribed_circuit(search->table) : search->table->perimeter;
    solver->is_exact = true;
    for (int i = 0; i < solver->count; i++)
        solver->now->vertices[i] = polygon_solver_point_at(solver, start[i].s);
    solver->through = search->hint;
    polygon_solve(solver, false);
    solver->through = NULL;
    polygon_solve(solver, false);
    solver->is_exact = false;
    solver->circuit = inscribed_circuit(search->table);
    return !repeats(search);
}

/* Whether a hint so near an orbit with other turns is no accident. Long orbits pass near every
 * point, and so does a family, which can be asked for by its turns if they have no factor in common
 * with N.
 */
static bool hint_identifies_orbit(const PeriodSearch *search, double distance)
{
    enum { SHORT_PERIOD = 8, LONGEST_PERIOD = 12 };
    const double least_stiffness = 1e-6;
    const BoundaryPoint *vertices = search->solver.now->vertices;
    int count = search->period.bounces;
    if (count > LONGEST_PERIOD || distance > (count <= SHORT_PERIOD ? ON_ORBIT : CONVERGED_ERROR))
        return false;
    double moves[MAX_SEARCHED_PERIOD];
    double stiffness = inscribed_slide(search->table, vertices, count, 0, moves);
    return fabs(stiffness) > least_stiffness ||
           common_factor(count, inscribed_turns(search->table, vertices, count)) > 1;
}

/* An orbit that the hint lies on. For a plain N it may make other turns, if it must. */
static bool search_through_hint(PeriodSearch *search)
{
    enum { MOST_STARTS = 48, FEWEST_STARTS = 8, MOST_VERTICES_TRIED = 1000 };
    /* In table sizes: a point typed with a few digits is this near the orbit that was meant. */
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
    /* One that is only near stays, to vie with those of the search all round. */
    bool is_on_best =
        isfinite(search->best.merit) &&
        inscribed_distance(search->best.vertices, count, *search->hint) < ON_ORBIT * table->size;
    return (is_on_best && refine(search, &search->best)) || refine(search, with_other_turns);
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
    /* An orbit that also hits obstacles makes no number of turns, so it serves only a plain N. */
    if (!found && table->loops.count + table->faces.count > 1 && period.turns == 1) {
        search.anywhere = true;
        search.solver.circuit = table->perimeter;
        found = search_whole_wall(&search);
    }
    polygon_solver_free(&search.solver);
    return found;
}
