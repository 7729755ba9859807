/* Makes the length of an inscribed polygon stationary in doubles, by the Levenberg-Marquardt
 * method, and checks that the result is a real orbit. */
#include "stationary.h"

#include <stdlib.h>

/* The tolerances for the gradient and, in table sizes, for the distance between a ball's hit and
 * the vertex that it aims at. Both are far above the error of the outline; period_refine then
 * reaches full accuracy. */
static const double STATIONARY = 1e-7;
static const double LANDING_TOLERANCE = 1e-5;
/* In table sizes and radians: a chord this short, or this nearly tangent, is degenerate. */
static const double DEGENERATE = 1e-4;
/* In table sizes: within this distance of a curvature singularity, its power law is used. */
static const double SINGULARITY_REACH = 0.02;

void polygon_solver_init(PolygonSolver *solver, const Table *table, int count)
{
    *solver = (PolygonSolver){.table = table,
                              .count = count,
                              .circuit = inscribed_circuit(table),
                              .singularities = singularities_find(table),
                              .now = &solver->storage[0],
                              .next = &solver->storage[1],
                              .system = linear_new(count)};
}

void polygon_solver_free(PolygonSolver *solver)
{
    free(solver->singularities.items);
    linear_free(&solver->system);
}

static Vec2 chord_from(const PolygonSolver *solver, const Polygon *polygon, int i)
{
    int count = solver->count;
    return vec2_sub(polygon->vertices[(i + count + 1) % count].point,
                    polygon->vertices[(i + count) % count].point);
}

BoundaryPoint polygon_solver_point_at(const PolygonSolver *solver, double s)
{
    BoundaryPoint vertex =
        table_point_at(solver->table, s - solver->circuit * floor(s / solver->circuit));
    if (singularity_near(solver->table, &solver->singularities, vertex.point, SINGULARITY_REACH) &&
        vertex.s < inscribed_circuit(solver->table))
        return point_near_singularity(solver->table, vertex.s);
    Vec2 along = vec2_left(vertex.normal);
    if ((solver->is_exact || solver->singularities.count) && vec2_is_finite(along))
        vertex.tangent = vec2_scale(along, vec2_dot(along, vertex.tangent) < 0 ? -1 : 1);
    return vertex;
}

/* The incoming unit direction at a vertex, minus the outgoing one. */
static Vec2 deflection_at(const PolygonSolver *solver, const Polygon *polygon, int i)
{
    return vec2_sub(vec2_unit(chord_from(solver, polygon, i - 1)),
                    vec2_unit(chord_from(solver, polygon, i)));
}

/* Doubles cannot resolve the wall at a curvature singularity, so it acts like a corner: a vertex
 * there is stationary for a range of directions. Such a vertex is snapped to the singularity and
 * given infinite curvature. */
static void catch_at_singularity(const PolygonSolver *solver, Polygon *polygon, int i)
{
    const Table *table = solver->table;
    BoundaryPoint *vertex = &polygon->vertices[i];
    const Singularity *singularity =
        singularity_near(table, &solver->singularities, vertex->point, 2 * SINGULARITY_WIDTH);
    if (!singularity)
        return;
    Vec2 deflection = deflection_at(solver, polygon, i);
    for (int side = -1; side <= 1; side += 2) {
        *vertex = point_near_singularity(table, singularity->vertex.s +
                                                    side * SINGULARITY_WIDTH * table->size);
        if (side * vec2_dot(deflection, vertex->tangent) > 0)
            return;
    }
    *vertex = singularity->vertex;
    vertex->normal = vec2_unit(deflection);
    vertex->tangent = vec2_left(vertex->normal);
    vertex->curvature = INFINITY;
}

/* Moves a vertex along the wall by `step` table sizes. Near a curvature singularity the step is
 * applied to the angle of the normal, in which the gradient is nearly linear. */
static BoundaryPoint moved_vertex(const PolygonSolver *solver, const BoundaryPoint *vertex,
                                  double step)
{
    double size = solver->table->size;
    const Singularity *singularity =
        singularity_near(solver->table, &solver->singularities, vertex->point, SINGULARITY_REACH);
    double from =
        singularity ? remainder(vertex->s - singularity->vertex.s, inscribed_circuit(solver->table))
                    : 0;
    if (!singularity || from == 0)
        return polygon_solver_point_at(solver, vertex->s + step * size);
    double turned = 1 + singularity->power * step * size / from;
    double to = from * copysign(pow(fabs(turned), 1 / singularity->power), turned);
    double farthest = 2 * SINGULARITY_REACH * size;
    return polygon_solver_point_at(solver, singularity->vertex.s + clamp(to, -farthest, farthest));
}

/* How far solver->through is to the left of the first chord, in table sizes. Sets `row` to the
 * derivatives of that with respect to the chord's two vertices. */
static double miss_of_point(const PolygonSolver *solver, const Polygon *polygon, Term row[2])
{
    const BoundaryPoint *vertices = polygon->vertices;
    Vec2 chord = chord_from(solver, polygon, 0);
    Vec2 direction = vec2_unit(chord);
    Vec2 offset = vec2_sub(*solver->through, vertices->point);
    double share = vec2_dot(offset, direction) / vec2_length(chord);
    row[0] = (Term){0, (share - 1) * vec2_cross(direction, vertices[0].tangent)};
    row[1] = (Term){1, -share * vec2_cross(direction, vertices[1].tangent)};
    return vec2_cross(direction, offset) / solver->table->size;
}

static void measure(const PolygonSolver *solver, Polygon *polygon)
{
    for (int i = 0; i < solver->count && solver->singularities.count && !solver->sides; i++)
        catch_at_singularity(solver, polygon, i);
    Term unused[2];
    polygon->length = 0;
    polygon->residual = solver->through ? pow(miss_of_point(solver, polygon, unused), 2) : 0;
    for (int i = 0; i < solver->count; i++) {
        polygon->gradient[i] =
            is_path_end(&polygon->vertices[i])
                ? 0
                : vec2_dot(deflection_at(solver, polygon, i), polygon->vertices[i].tangent);
        polygon->length += vec2_length(chord_from(solver, polygon, i));
        polygon->residual += polygon->gradient[i] * polygon->gradient[i];
    }
}

/* One damped Newton step into solver->next. It should change the length as the goal says, or else
 * decrease the residual. Returns whether it does. */
static bool try_step(PolygonSolver *solver, PolygonGoal goal, double damping)
{
    Linear *system = &solver->system;
    linear_reset(system, damping);
    for (int i = 0; i < solver->count; i++) {
        Term row[3];
        inscribed_hessian_row(solver->table, solver->now->vertices, solver->count, i, row);
        if (goal != TO_STATIONARY) {
            system->right[i] = (double)goal * solver->now->gradient[i];
            linear_add(system, i, i, -goal * row[1].factor);
            linear_add(system, i, row[2].index, -goal * row[2].factor);
        } else {
            linear_fit(system, row, 3, -solver->now->gradient[i]);
        }
    }
    if (solver->through && goal == TO_STATIONARY) {
        Term row[2];
        double miss = miss_of_point(solver, solver->now, row);
        linear_fit(system, row, 2, -miss);
    }
    if (!linear_solve(system))
        return false;
    for (int i = 0; i < solver->count; i++) {
        if (!isfinite(system->right[i] * solver->table->size))
            return false;
        const BoundaryPoint *vertex = &solver->now->vertices[i];
        solver->next->vertices[i] =
            is_path_end(vertex) ? *vertex
            : solver->sides
                ? side_move(&solver->sides[i], vertex, system->right[i] * solver->table->size)
                : moved_vertex(solver, vertex, system->right[i]);
    }
    measure(solver, solver->next);
    return goal != TO_STATIONARY
               ? (double)goal * solver->next->length > (double)goal * solver->now->length
               : solver->next->residual < solver->now->residual;
}

/* The Levenberg-Marquardt method. Seeking an extreme of the length only provides a starting point,
 * so its tolerance is looser than that for minimizing the residual. */
void polygon_solve(PolygonSolver *solver, PolygonGoal goal)
{
    enum { MOST_ROUNDS = 200, DAMPING_DECREASE = 5, DAMPING_INCREASE = 8 };
    const Interval dampings = {1e-12, 1e9};
    const double margin = 1e4;
    double damping = 1;
    double enough = STATIONARY * STATIONARY / (goal != TO_STATIONARY ? 1 / margin : margin);
    measure(solver, solver->now);
    for (int round = 0;
         round < MOST_ROUNDS && damping < dampings.high && solver->now->residual > enough;
         round++) {
        if (try_step(solver, goal, damping)) {
            Polygon *better = solver->next;
            solver->next = solver->now;
            solver->now = better;
            damping = greater(damping / DAMPING_DECREASE, dampings.low);
        } else {
            damping *= DAMPING_INCREASE;
        }
    }
}

bool polygon_is_stationary(const PolygonSolver *solver)
{
    return solver->now->residual < STATIONARY * STATIONARY * solver->count;
}

void polygon_solve_on_wall(PolygonSolver *solver)
{
    if (!polygon_is_stationary(solver) || solver->singularities.count)
        return;
    solver->is_exact = true;
    for (int i = 0; i < solver->count; i++)
        solver->now->vertices[i] = polygon_solver_point_at(solver, solver->now->vertices[i].s);
    polygon_solve(solver, TO_STATIONARY);
    solver->is_exact = false;
}

static bool ball_lands_on(const PolygonSolver *solver, Vec2 from, Vec2 target)
{
    Hit hit;
    walls_hit(&solver->table->walls, from, vec2_unit(vec2_sub(target, from)), NO_CONTACT, INFINITY,
              &hit);
    /* Doubles may mistake a curvature singularity for a corner. */
    bool is_smooth = hit.order == ORDER_SMOOTH ||
                     is_beside_singularity(solver->table, &solver->singularities, target);
    return is_smooth && !table_opening_at(solver->table, hit.contact, hit.point) &&
           vec2_distance(hit.point, target) < LANDING_TOLERANCE * solver->table->size;
}

bool polygon_is_orbit(const PolygonSolver *solver)
{
    const BoundaryPoint *vertices = solver->now->vertices;
    if (!polygon_is_stationary(solver))
        return false;
    for (int i = 0; i < solver->count; i++) {
        const BoundaryPoint *to = &vertices[(i + 1) % solver->count];
        Vec2 chord = chord_from(solver, solver->now, i);
        Vec2 middle = vec2_along(vertices[i].point, chord, 0.5);
        if (vec2_length(chord) < DEGENERATE * solver->table->size ||
            vec2_dot(vec2_unit(chord), to->normal) < DEGENERATE ||
            !table_contains(solver->table, middle) || !ball_lands_on(solver, middle, to->point) ||
            !ball_lands_on(solver, middle, vertices[i].point))
            return false;
    }
    return true;
}
