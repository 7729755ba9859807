/* Finds an integral. Each kind is constant in flight, so it is one if no reflection changes it. */
#include "integral.h"

#include "linear.h"

#include <stdlib.h>

/* A ball at a wall, before and after its bounce. */
typedef struct {
    Vec2 point, before, after;
} Sample;

typedef ARRAY(Sample) Samples;

enum { TERM_STRETCH, TERM_SHEAR, TERM_MOMENTUM_X, TERM_MOMENTUM_Y, TERM_MOMENTUM_SQUARED };

static void quadratic_terms(const Integral *integral, Vec2 point, Vec2 v, double *terms)
{
    double momentum = vec2_cross(vec2_sub(point, integral->center), v) / integral->table->size;
    terms[TERM_STRETCH] = v.x * v.x - v.y * v.y;
    terms[TERM_SHEAR] = 2 * v.x * v.y;
    terms[TERM_MOMENTUM_X] = 2 * momentum * v.x;
    terms[TERM_MOMENTUM_Y] = 2 * momentum * v.y;
    terms[TERM_MOMENTUM_SQUARED] = momentum * momentum;
}

double integral_at(const Integral *integral, Vec2 point, Vec2 velocity)
{
    const Table *table = integral->table;
    if (integral->kind == INTEGRAL_DIRECTION)
        return cos(2 * integral->mirrors * vec2_angle(integral->axis, velocity));
    if (integral->kind == INTEGRAL_LARMOR) {
        Vec2 arm = vec2_sub(point, integral->center);
        return (vec2_cross(arm, velocity) - table->field.x * vec2_dot(arm, arm) / 2) / table->size;
    }
    double terms[QUADRATIC_TERMS];
    double sum = 0;
    quadratic_terms(integral, point, velocity, terms);
    for (int i = 0; i < QUADRATIC_TERMS; i++)
        sum += integral->factors[i] * terms[i];
    return sum;
}

static Vec2 leaving(const Spot *spot, double sine)
{
    Vec2 along = vec2_left(spot->normal);
    return vec2_along(vec2_scale(along, vec2_dot(along, spot->tangent) < 0 ? -sine : sine),
                      spot->normal, -sqrt(1 - sine * sine));
}

double integral_leaving(const Integral *integral, const Spot *spot, double sine)
{
    return integral_at(integral, spot->point, leaving(spot, sine));
}

static void add_sample(Samples *samples, const Table *table, double s, uint64_t *random)
{
    Spot spot = table_spot_at(table, s);
    Vec2 after = leaving(&spot, 2 * random_next(random) - 1);
    PUSH(*samples, (Sample){spot.point, reflect(after, spot.normal), after});
}

/* All along the outline, and on each wall however short. */
static Samples take_samples(const Table *table)
{
    enum { SPREAD_SAMPLES = 200 };
    Samples samples = {0};
    uint64_t random = 0;
    for (int i = 0; i < SPREAD_SAMPLES; i++)
        add_sample(&samples, table, table->length * (i + random_next(&random)) / SPREAD_SAMPLES,
                   &random);
    for (size_t i = 0; i < table->pieces.count; i++) {
        const Piece *piece = table->pieces.items[i];
        if (piece->joint || (i > 0 && piece->wall != table->pieces.items[i - 1]->wall))
            add_sample(&samples, table, piece->s + piece->length * random_next(&random), &random);
    }
    return samples;
}

static bool is_kept(const Integral *integral, const Samples *samples)
{
    const double most_change = 1e-7; /* as a share of its range */
    Interval range = {INFINITY, -INFINITY};
    double change = 0;
    EACH (const Sample, sample, *samples) {
        double value = integral_at(integral, sample->point, sample->after);
        range = (Interval){lesser(range.low, value), greater(range.high, value)};
        change += fabs(value - integral_at(integral, sample->point, sample->before));
    }
    return change < most_change * (range.high - range.low) * (double)samples->count;
}

/* The factors that the reflections change least, by inverse iteration. */
static bool fit_factors(Integral *integral, const Samples *samples)
{
    enum { ROUNDS = 4 };
    const double damping = 1e-12;
    Linear system = linear_new(QUADRATIC_TERMS);
    uint64_t random = 0;
    for (int i = 0; i < QUADRATIC_TERMS; i++)
        integral->factors[i] = random_next(&random);
    bool solved = true;
    for (int round = 0; round < ROUNDS && solved; round++) {
        linear_reset(&system, damping);
        EACH (const Sample, sample, *samples) {
            double before[QUADRATIC_TERMS];
            double after[QUADRATIC_TERMS];
            Term changes[QUADRATIC_TERMS];
            quadratic_terms(integral, sample->point, sample->before, before);
            quadratic_terms(integral, sample->point, sample->after, after);
            for (int i = 0; i < QUADRATIC_TERMS; i++)
                changes[i] = (Term){i, after[i] - before[i]};
            linear_fit(&system, changes, QUADRATIC_TERMS, 0);
        }
        for (int i = 0; i < QUADRATIC_TERMS; i++)
            system.right[i] = integral->factors[i];
        solved = linear_solve(&system);
        double norm = 0;
        for (int i = 0; i < QUADRATIC_TERMS; i++)
            norm = hypot(norm, system.right[i]);
        for (int i = 0; i < QUADRATIC_TERMS; i++)
            integral->factors[i] =
                system.right[i] / copysign(norm, system.right[TERM_MOMENTUM_SQUARED]);
    }
    linear_free(&system);
    return solved;
}

/* With the square in the momentum completed, what is left is a form in the velocity, whose larger
 * eigenvalue belongs to the line of the foci. Circles and rectangles have no such line. */
static void find_separatrix(Integral *integral)
{
    const double least_factor = 1e-6;
    const double *factors = integral->factors;
    double square = factors[TERM_MOMENTUM_SQUARED];
    if (square < least_factor)
        return;
    Vec2 mixed = vec2(factors[TERM_MOMENTUM_X], factors[TERM_MOMENTUM_Y]);
    double radius =
        hypot(factors[TERM_STRETCH] - (mixed.x * mixed.x - mixed.y * mixed.y) / (2 * square),
              factors[TERM_SHEAR] - mixed.x * mixed.y / square);
    if (radius < least_factor * square)
        return;
    integral->separatrix = radius - vec2_dot(mixed, mixed) / (2 * square);
    integral->depth = 2 * radius;
}

static bool find_quadratic(Integral *integral, const Samples *samples)
{
    integral->kind = INTEGRAL_QUADRATIC;
    if (!fit_factors(integral, samples) || !is_kept(integral, samples))
        return false;
    find_separatrix(integral);
    return true;
}

static bool find_direction(Integral *integral, const Samples *samples)
{
    static const int mirrors[] = {3, 4, 6};
    integral->kind = INTEGRAL_DIRECTION;
    integral->axis = vec2_unit(vec2_add(samples->items->before, samples->items->after));
    for (size_t i = 0; i < COUNT_OF(mirrors) && integral->table->is_polygon; i++) {
        integral->mirrors = mirrors[i];
        if (is_kept(integral, samples))
            return true;
    }
    return false;
}

static bool find_larmor(Integral *integral, const Samples *samples)
{
    Spot spot = table_spot_at(integral->table, 0);
    integral->kind = INTEGRAL_LARMOR;
    integral->center = vec2_along(spot.point, spot.normal, -1 / fabs(spot.curvature));
    return is_kept(integral, samples);
}

/* Whether every ball goes on for good, from mirror to mirror. */
static bool is_closed_by_mirrors(const Table *table)
{
    for (size_t i = 0; i < table->materials.count; i++)
        if (table->materials.items[i]->formula || table->materials.items[i]->index)
            return false;
    return table->pieces.count && !table->is_plane && !table->fittings.count &&
           !table->lattice.pairs;
}

bool integral_find(const Table *table, Integral *integral)
{
    *integral = (Integral){.table = table, .center = box_center(table->box), .separatrix = NAN};
    if (!is_closed_by_mirrors(table))
        return false;
    Samples samples = take_samples(table);
    bool found = table->is_plain
                     ? find_quadratic(integral, &samples) || find_direction(integral, &samples)
                     : table->spec.flight == &FLIGHT_MAGNETIC && find_larmor(integral, &samples);
    free(samples.items);
    return found;
}
