/* Detects an integral of motion. Each candidate is constant in flight, so it is an integral if
 * reflections at sample points of the wall conserve it. The coefficients of a polynomial candidate
 * are fitted by least squares. */
#include "integral.h"

/* A point of the wall, with a ball's direction before and after its reflection there. */
typedef struct {
    Vec2 point, before, after;
} WallSample;

typedef ARRAY(WallSample) WallSamples;

enum { TERM_STRETCH, TERM_SHEAR, TERM_MOMENTUM_X, TERM_MOMENTUM_Y, TERM_MOMENTUM_SQUARED };
enum { TERM_RUNGE_LENZ = TERM_SHEAR + 1 };

static void quadratic_terms(const Integral *integral, Vec2 point, Vec2 v, double *terms)
{
    double momentum = vec2_cross(vec2_sub(point, integral->center), v) / integral->table->size;
    terms[TERM_STRETCH] = v.x * v.x - v.y * v.y;
    terms[TERM_SHEAR] = 2 * v.x * v.y;
    terms[TERM_MOMENTUM_X] = 2 * momentum * v.x;
    terms[TERM_MOMENTUM_Y] = 2 * momentum * v.y;
    terms[TERM_MOMENTUM_SQUARED] = momentum * momentum;
}

/* Free fall conserves the tensor v v - g p - p g and the analogue of the Runge-Lenz vector's
 * vertical component. The units make the table's size and |g| equal to 1. */
static void falling_terms(const Integral *integral, Vec2 point, Vec2 direction, double *terms)
{
    const Table *table = integral->table;
    double height = (integral->energy + vec2_dot(table->field, point)) /
                    (vec2_length(table->field) * table->size);
    Vec2 g = vec2_unit(table->field);
    Vec2 p = vec2_scale(vec2_sub(point, integral->center), 1 / table->size);
    Vec2 v = vec2_scale(direction, sqrt(2 * height));
    terms[TERM_STRETCH] = v.x * v.x - v.y * v.y - 2 * (g.x * p.x - g.y * p.y);
    terms[TERM_SHEAR] = 2 * (v.x * v.y - g.x * p.y - g.y * p.x);
    terms[TERM_RUNGE_LENZ] = 2 * vec2_cross(p, v) * vec2_cross(g, v) + pow(vec2_cross(g, p), 2);
}

static void list_terms(const Integral *integral, Vec2 point, Vec2 direction, double *terms)
{
    if (integral->kind == INTEGRAL_FALLING)
        falling_terms(integral, point, direction, terms);
    else
        quadratic_terms(integral, point, direction, terms);
}

static double integral_at(const Integral *integral, Vec2 point, Vec2 velocity)
{
    const Table *table = integral->table;
    if (integral->kind == INTEGRAL_DIRECTION)
        return cos(2 * integral->mirrors * vec2_angle(integral->axis, velocity));
    if (integral->kind == INTEGRAL_LARMOR) {
        Vec2 arm = vec2_sub(point, integral->center);
        return (vec2_cross(arm, velocity) - table->field.x * vec2_dot(arm, arm) / 2) / table->size;
    }
    double terms[QUADRATIC_TERMS] = {0};
    double sum = 0;
    list_terms(integral, point, velocity, terms);
    for (int i = 0; i < QUADRATIC_TERMS; i++)
        sum += integral->coefficients[i] * terms[i];
    return sum;
}

static Vec2 leaving_velocity(const BoundaryPoint *boundary, double sine)
{
    Vec2 along = vec2_left(boundary->normal);
    return vec2_along(vec2_scale(along, vec2_dot(along, boundary->tangent) < 0 ? -sine : sine),
                      boundary->normal, -sqrt(1 - sine * sine));
}

double integral_leaving(const Integral *integral, const BoundaryPoint *boundary, double sine)
{
    return integral_at(integral, boundary->point, leaving_velocity(boundary, sine));
}

static void add_sample(WallSamples *samples, const Integral *integral, double s, uint64_t *rng)
{
    const Table *table = integral->table;
    BoundaryPoint boundary = table_point_at(table, s);
    Vec2 after = leaving_velocity(&boundary, 2 * random_next(rng) - 1);
    if (birkhoff_start(table, vec2(s / table->length, 0), integral->energy).speed > 0)
        PUSH(*samples, (WallSample){boundary.point, reflect(after, boundary.normal), after});
}

/* Samples the whole outline, and then the middle third of each side, so that short sides are not
 * missed. The ends of a side are avoided, because an implicit wall has no reliable normal there. */
static WallSamples take_samples(const Integral *integral)
{
    enum { SPREAD_SAMPLES = 200 };
    const double shortest_side = 1e-6; /* in table sizes */
    const Table *table = integral->table;
    WallSamples samples = {0};
    uint64_t rng = 0;
    for (int i = 0; i < SPREAD_SAMPLES; i++)
        add_sample(&samples, integral, table->length * (i + random_next(&rng)) / SPREAD_SAMPLES,
                   &rng);
    double from = 0;
    for (size_t i = 1; i <= table->pieces.count; i++) {
        if (i < table->pieces.count && !begins_side(table, i))
            continue;
        double to = i < table->pieces.count ? table->pieces.items[i]->s : table->length;
        if (to - from > shortest_side * table->size)
            add_sample(&samples, integral, from + (to - from) * (1 + random_next(&rng)) / 3, &rng);
        from = to;
    }
    return samples;
}

static bool is_conserved(const Integral *integral, const WallSamples *samples)
{
    const double most_change = 1e-7; /* the mean change, relative to the range of values */
    Interval range = {INFINITY, -INFINITY};
    double change = 0;
    EACH (const WallSample, sample, *samples) {
        double value = integral_at(integral, sample->point, sample->after);
        range = (Interval){lesser(range.low, value), greater(range.high, value)};
        change += fabs(value - integral_at(integral, sample->point, sample->before));
    }
    return change < most_change * (range.high - range.low) * (double)samples->count;
}

/* Finds the unit vector of coefficients that the reflections change least: the eigenvector of the
 * normal equations with the smallest eigenvalue, by inverse iteration. Returns whether the result
 * is conserved. */
static bool fit_integral(Integral *integral, IntegralKind kind, const WallSamples *samples)
{
    enum { ROUNDS = 4 };
    const double damping = 1e-12;
    integral->kind = kind;
    int count = kind == INTEGRAL_FALLING ? FALLING_TERMS : QUADRATIC_TERMS;
    SCOPED(linear_free) Linear system = linear_new(count);
    uint64_t rng = 0;
    for (int i = 0; i < count; i++)
        integral->coefficients[i] = random_next(&rng);
    for (int round = 0; round < ROUNDS; round++) {
        linear_reset(&system, damping);
        EACH (const WallSample, sample, *samples) {
            double before[QUADRATIC_TERMS];
            double after[QUADRATIC_TERMS];
            Term changes[QUADRATIC_TERMS];
            list_terms(integral, sample->point, sample->before, before);
            list_terms(integral, sample->point, sample->after, after);
            for (int i = 0; i < count; i++)
                changes[i] = (Term){i, after[i] - before[i]};
            linear_fit(&system, changes, (size_t)count, 0);
        }
        for (int i = 0; i < count; i++)
            system.right[i] = integral->coefficients[i];
        if (!linear_solve(&system))
            return false;
        double norm = 0;
        for (int i = 0; i < count; i++)
            norm = hypot(norm, system.right[i]);
        for (int i = 0; i < count; i++)
            integral->coefficients[i] = system.right[i] / copysign(norm, system.right[count - 1]);
    }
    return is_conserved(integral, samples);
}

/* Completing the square in the angular momentum leaves a quadratic form in the velocity, whose
 * larger eigenvalue belongs to the line through the foci. No separatrix is set for circles and
 * rectangles, which have no such line, or for confocal parabolas, where the lines through the focus
 * are a family of periodic orbits. */
static void find_separatrix(Integral *integral)
{
    const double least_factor = 1e-6;
    const double *coefficients = integral->coefficients;
    double square = coefficients[TERM_MOMENTUM_SQUARED];
    Vec2 mixed = vec2(coefficients[TERM_MOMENTUM_X], coefficients[TERM_MOMENTUM_Y]);
    if (square < least_factor)
        return;
    double radius =
        hypot(coefficients[TERM_STRETCH] - (mixed.x * mixed.x - mixed.y * mixed.y) / (2 * square),
              coefficients[TERM_SHEAR] - mixed.x * mixed.y / square);
    if (radius < least_factor * square)
        return;
    integral->separatrix = radius - vec2_dot(mixed, mixed) / (2 * square);
    integral->depth = 2 * radius;
}

static bool find_direction(Integral *integral, const WallSamples *samples)
{
    static const int mirrors[] = {3, 4, 6};
    integral->kind = INTEGRAL_DIRECTION;
    integral->axis = vec2_unit(vec2_add(samples->items->before, samples->items->after));
    for (size_t i = 0; i < COUNT_OF(mirrors) && integral->table->is_polygon; i++) {
        integral->mirrors = mirrors[i];
        if (is_conserved(integral, samples))
            return true;
    }
    return false;
}

static bool find_larmor(Integral *integral, const WallSamples *samples)
{
    BoundaryPoint boundary = table_point_at(integral->table, 0);
    integral->kind = INTEGRAL_LARMOR;
    integral->center = vec2_along(boundary.point, boundary.normal, -1 / fabs(boundary.curvature));
    return is_conserved(integral, samples);
}

/* Whether the table is closed and all its walls are mirrors, so that no ball leaves it. */
static bool is_closed_by_mirrors(const Table *table)
{
    for (size_t i = 0; i < table->materials.count; i++)
        if (table->materials.items[i]->formula || table->materials.items[i]->index)
            return false;
    return table->pieces.count && !table->is_plane && !table->openings.count &&
           !table->lattice.pairs;
}

bool integral_find(const Table *table, double energy, Integral *integral)
{
    /* If the ball can reach fewer samples than this, the fit would succeed on any table. */
    enum { FEWEST_SAMPLES = 10 };
    *integral = (Integral){
        .table = table, .center = box_center(table->box), .energy = energy, .separatrix = NAN};
    if (!is_closed_by_mirrors(table))
        return false;
    SCOPED(array_free) WallSamples samples = take_samples(integral);
    if (table->is_plain) {
        if (!fit_integral(integral, INTEGRAL_QUADRATIC, &samples))
            return find_direction(integral, &samples);
        find_separatrix(integral);
        return true;
    }
    if (table->flight->is_circular)
        return find_larmor(integral, &samples);
    return table->flight->changes_speed && samples.count >= FEWEST_SAMPLES &&
           fit_integral(integral, INTEGRAL_FALLING, &samples);
}
