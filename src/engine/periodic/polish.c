/* Makes the length of an inscribed polygon stationary in MPFR, by mixed-precision Newton iteration:
 * the gradient is evaluated in MPFR and the step is solved for in doubles, which gains about 40
 * bits a step. Two ill-conditioned cases need a one-dimensional root search instead:
 *
 * - The polygon slides round the wall almost freely, as a long one does on a smooth wall. Then one
 *   vertex is held fixed while the others converge, and the search is for where to hold it.
 * - A vertex is at or near a curvature singularity. Then its position is solved for separately. */
#include "inscribed.h"
#include "period.h"
#include "root.h"

/* A gradient within this many bits of the rounding error counts as zero. */
enum { GRADIENT_NOISE_BITS = 32 };
/* The budget for singular vertices, in hits times bits squared: about a second. */
enum { MOST_SINGULAR_WORK = 300000000 };

/* A vertex is parametrized by `shift`: it is where a ball hits the wall when launched in the
 * direction `outwards` from origin + shift * table size * along. */
typedef struct {
    Vec2 origin, along, outwards;
    mpfr_t shift; /* in table sizes */
    MpVec point, tangent;
    mpfr_t gradient; /* of the polygon's length */
    Contact contact;
    long bits;             /* the precision with which it was last placed */
    double mean_curvature; /* over its last short move, or NaN */
    bool is_singular;      /* it is near a curvature singularity */
    bool is_fixed;         /* it is pinned to a singularity on a coordinate axis */
} PolishedVertex;

typedef struct {
    const Table *table;
    int count, held;
    long bits, ball_bits;
    ExactBall *ball;
    const Singularities *singularities;
    PolishedVertex nodes[MOST_POLYGON_VERTICES];
    BoundaryPoint vertices[MOST_POLYGON_VERTICES]; /* the nodes, rounded to doubles */
    double steps[MOST_POLYGON_VERTICES], slide[MOST_POLYGON_VERTICES];
    double residual; /* log2 of the largest gradient, except at the held vertex */
    mpfr_t held_at;  /* the held vertex's shift, as the unknown of the root search */
    int singular;    /* the index of the vertex that is being solved for separately */
    bool has_singular;
    double singular_work;               /* the remaining budget for singular vertices */
    mpfr_t moved;                       /* how far the last such solve moved its vertex */
    MpVec point_before, tangent_before; /* old values of the vertex that was placed last */
    MpVec a, b;
} Polish;

/* Raises the ball's precision as needed. Early iterations need few bits. */
static void use_bits(Polish *polish, double wanted)
{
    enum { STEP = 128, FEWEST = 192 };
    long bits = (long)lesser(FEWEST + STEP * ceil(greater(wanted - FEWEST, 0) / STEP),
                             (double)polish->bits);
    if (bits <= polish->ball_bits)
        return;
    exact_ball_free(polish->ball);
    polish->ball = exact_ball_new(polish->table, bits);
    polish->ball_bits = bits;
}

/* The curvature to use in the Hessian. Where it varies too fast for doubles, as at a singularity or
 * an isolated zero, its mean over the vertex's last move predicts the next step better, as in the
 * secant method. */
static double effective_curvature(Polish *polish, PolishedVertex *node, Bounce hit, int orientation)
{
    /* A move is short if it is below 2^-SHORT_BITS table sizes. To give a mean curvature it must
     * also be CLEAR_BITS above the rounding error. */
    enum { SHORT_BITS = 24, CLEAR_BITS = 64 };
    const double agreement = 1e-4;
    const Table *table = polish->table;
    if (node->is_fixed)
        return INFINITY;
    mpvec_sub(&polish->b, &node->point, &polish->point_before);
    mpvec_dot(polish->a.x, &polish->b, &node->tangent);
    double moved_bits = log2(table->size) - mp_log2(polish->a.x);
    if (moved_bits > SHORT_BITS && moved_bits < (double)(node->bits - CLEAR_BITS)) {
        mpvec_cross(polish->a.y, &polish->tangent_before, &node->tangent);
        mpfr_div(polish->a.x, polish->a.y, polish->a.x, MPFR_RNDN);
        node->mean_curvature = orientation * mpfr_get_d(polish->a.x, MPFR_RNDN);
    } else if (moved_bits <= SHORT_BITS) {
        node->mean_curvature = NAN;
    }
    const Wall *wall = table_wall(table, hit.contact.walls[0]);
    double curvature = wall->kind->normal(wall, hit.point, &hit.normal);
    bool agrees = fabs(node->mean_curvature - curvature) < agreement * fabs(node->mean_curvature);
    return agrees || isnan(node->mean_curvature) ? curvature : node->mean_curvature;
}

static bool place_vertex(Polish *polish, int i)
{
    PolishedVertex *node = &polish->nodes[i];
    BoundaryPoint *vertex = &polish->vertices[i];
    if (is_path_end(vertex))
        return true;
    mpvec_set_doubles(&polish->a, node->origin);
    mpvec_set_doubles(&polish->b, vec2_scale(node->along, polish->table->size));
    mpvec_along(&polish->a, &polish->a, &polish->b, node->shift);
    mpvec_set_doubles(&polish->b, node->outwards);
    mpvec_normalize(&polish->b);
    exact_ball_place(polish->ball, &polish->a, &polish->b);
    Bounce bounce = exact_ball_step(polish->ball);
    if (bounce.stop || contact_is_corner(&polish->table->walls, bounce.contact))
        return false;
    node->contact = bounce.contact;
    mpvec_set(&polish->point_before, &node->point);
    mpvec_set(&polish->tangent_before, &node->tangent);
    mpvec_set(&node->point, exact_ball_position(polish->ball));
    mpvec_sub(&polish->a, &polish->b, exact_ball_velocity(polish->ball));
    mpvec_normalize(&polish->a);
    int orientation = vec2_cross(node->outwards, node->along) > 0 ? 1 : -1;
    mpfr_mul_si(node->tangent.x, polish->a.y, -orientation, MPFR_RNDN);
    mpfr_mul_si(node->tangent.y, polish->a.x, orientation, MPFR_RNDN);
    vertex->point = bounce.point;
    vertex->normal = mpvec_value(&polish->a);
    vertex->tangent = mpvec_value(&node->tangent);
    vertex->curvature = effective_curvature(polish, node, bounce, orientation);
    node->bits = polish->ball_bits;
    node->is_singular |= is_beside_singularity(polish->table, polish->singularities, vertex->point);
    return true;
}

static void measure_gradient(Polish *polish, int i)
{
    int count = polish->count;
    PolishedVertex *node = &polish->nodes[i];
    if (is_path_end(&polish->vertices[i])) {
        mpfr_set_zero(node->gradient, 1);
        return;
    }
    mpvec_sub(&polish->a, &node->point, &polish->nodes[(i + count - 1) % count].point);
    mpvec_sub(&polish->b, &polish->nodes[(i + 1) % count].point, &node->point);
    mpvec_normalize(&polish->a);
    mpvec_normalize(&polish->b);
    mpvec_sub(&polish->a, &polish->a, &polish->b);
    mpvec_dot(node->gradient, &polish->a, &node->tangent);
}

static bool gradient_of_singular(void *context, mpfr_ptr out)
{
    Polish *polish = context;
    /* A hit near a curvature singularity is slow to compute, and slower with more bits. */
    polish->singular_work -= pow((double)polish->bits, 2);
    if (polish->singular_work < 0 || !place_vertex(polish, polish->singular))
        return false;
    measure_gradient(polish, polish->singular);
    mpfr_set(out, polish->nodes[polish->singular].gradient, MPFR_RNDN);
    return true;
}

static double goal_log2(const Polish *polish)
{
    return (double)(GRADIENT_NOISE_BITS - polish->bits);
}

/* The accuracy, in bits, that the next iteration can reach. */
static double bits_of_round(const Polish *polish)
{
    enum { MOST_GAIN = 56 };
    return lesser(MOST_GAIN - lesser(polish->residual, 0), -goal_log2(polish));
}

static bool solve_singular_vertex(Polish *polish, int i)
{
    enum { MOST_EVALUATIONS = 120, FIRST_STEP_BITS = 30, RESOLUTION_BITS = 8 };
    const double longest_step = 0.01;
    PolishedVertex *node = &polish->nodes[i];
    polish->singular = i;
    mpfr_set(polish->moved, node->shift, MPFR_RNDN);
    double first_step_log2 = clamp(polish->residual, goal_log2(polish), -FIRST_STEP_BITS);
    if (!root_find(&(RootSearch){.evaluate = gradient_of_singular,
                                 .context = polish,
                                 .x = node->shift,
                                 .first_step_log2 = first_step_log2,
                                 .longest_step = longest_step,
                                 .value_log2 = -bits_of_round(polish),
                                 .width_log2 = goal_log2(polish) - RESOLUTION_BITS,
                                 .most_evaluations = MOST_EVALUATIONS}))
        return false;
    mpfr_sub(polish->moved, polish->moved, node->shift, MPFR_RNDN);
    return true;
}

/* Releases a pinned vertex whose gradient does not shrink with the others: its true position is
 * very near the singularity, but not on it. */
static void check_fixed(Polish *polish, int i, double residual)
{
    enum { MARGIN_BITS = 8 };
    PolishedVertex *node = &polish->nodes[i];
    measure_gradient(polish, i);
    if (mp_log2(node->gradient) > greater(residual, goal_log2(polish)) + MARGIN_BITS) {
        node->is_fixed = false;
        polish->residual = greater(polish->residual, mp_log2(node->gradient));
    }
    mpfr_set_zero(node->gradient, 1);
}

/* Places all vertices, and computes the gradient and the residual. */
static bool evaluate_polygon(Polish *polish)
{
    enum { SPARE_BITS = 96 };
    use_bits(polish, polish->has_singular ? INFINITY : bits_of_round(polish) + SPARE_BITS);
    for (int i = 0; i < polish->count; i++)
        if (!place_vertex(polish, i))
            return false;
    double residual = -(double)polish->ball_bits;
    for (int i = 0; i < polish->count; i++) {
        PolishedVertex *node = &polish->nodes[i];
        if (!node->is_singular || node->is_fixed)
            continue;
        if (!solve_singular_vertex(polish, i))
            return false;
        residual = greater(residual, mp_log2(polish->moved));
    }
    for (int i = 0; i < polish->count; i++) {
        PolishedVertex *node = &polish->nodes[i];
        double stiffness =
            node->is_singular ? fabs(polish->vertices[i].curvature) * polish->table->size : 1;
        measure_gradient(polish, i);
        if (!mpfr_number_p(node->gradient))
            return false;
        /* At so large a curvature the Newton step is negligible, whatever gradient remains. */
        if (!(stiffness < LARGEST_CURVATURE))
            mpfr_set_zero(node->gradient, 1);
        else if (i != polish->held)
            residual = greater(residual, mp_log2(node->gradient) - log2(greater(stiffness, 1)));
    }
    polish->residual = residual;
    for (int i = 0; i < polish->count; i++)
        if (polish->nodes[i].is_fixed)
            check_fixed(polish, i, residual);
    return true;
}

/* Moves each vertex i that is not pinned along the wall, by steps[i] * 2^scale table sizes. */
static void move_vertices(Polish *polish, const double *steps, long scale)
{
    MPFR_DECL_INIT(amount, DOUBLE_BITS);
    for (int i = 0; i < polish->count; i++) {
        PolishedVertex *node = &polish->nodes[i];
        if (node->is_fixed)
            continue;
        mpfr_set_d(amount, steps[i] * vec2_dot(polish->vertices[i].tangent, node->along),
                   MPFR_RNDN);
        mpfr_mul_2si(amount, amount, scale, MPFR_RNDN);
        mpfr_add(node->shift, node->shift, amount, MPFR_RNDN);
    }
}

static double scaled_gradient(const Polish *polish, int i, long scale)
{
    MPFR_DECL_INIT(gradient, DOUBLE_BITS);
    mpfr_mul_2si(gradient, polish->nodes[i].gradient, -scale, MPFR_RNDN);
    return mpfr_get_d(gradient, MPFR_RNDN);
}

static double held_residual(const Polish *polish)
{
    return mp_log2(polish->nodes[polish->held].gradient);
}

static double total_residual(const Polish *polish)
{
    return greater(polish->residual, held_residual(polish));
}

/* One Newton step. The held vertex moves too if `slides` is true. */
static bool newton_step(Polish *polish, bool slides)
{
    /* In table sizes: a longer step is not to be trusted. */
    const double longest = 0.02;
    const Table *table = polish->table;
    int count = polish->count;
    long scale = (long)(slides ? total_residual(polish) : polish->residual);
    for (int i = 0; i < count; i++)
        polish->steps[i] = -scaled_gradient(polish, i, scale);
    double slid = 0;
    if (slides) {
        double stiffness =
            inscribed_slide(table, polish->vertices, count, polish->held, polish->slide);
        for (int i = 0; i < count; i++)
            slid += polish->steps[i] * polish->slide[i] / stiffness;
    }
    inscribed_solve_held(table, polish->vertices, count, polish->held, polish->steps);
    for (int i = 0; i < count; i++) {
        polish->steps[i] += slides ? slid * polish->slide[i] : 0;
        if (!(ldexp(fabs(polish->steps[i]), (int)scale) < longest))
            return false;
    }
    move_vertices(polish, polish->steps, scale);
    return evaluate_polygon(polish);
}

/* Iterates on all vertices but the held one, until their residual reaches the goal or is small
 * compared with the gradient at the held vertex. */
static bool relax(Polish *polish)
{
    enum { SMALL_BITS = 24, MOST_STALLED = 6, LEAST_GAIN = 4 };
    double best_residual = INFINITY;
    for (int stalled = 0; stalled < MOST_STALLED;) {
        if (polish->residual < greater(goal_log2(polish), held_residual(polish) - SMALL_BITS))
            return true;
        best_residual = lesser(best_residual, polish->residual);
        if (!newton_step(polish, false))
            return false;
        if (polish->residual > best_residual - LEAST_GAIN)
            stalled++;
    }
    return false;
}

/* Whether the stiffness against sliding exceeds `share` times the Hessian's off-diagonal entry for
 * one chord. */
static bool is_stiffer_than(Polish *polish, double share)
{
    Term row[3];
    inscribed_hessian_row(polish->table, polish->vertices, polish->count, polish->held, row);
    return fabs(inscribed_slide(polish->table, polish->vertices, polish->count, polish->held,
                                polish->slide)) > share * fabs(row[0].factor);
}

static bool close_by_newton(Polish *polish)
{
    const double above_rounding = 1e-10;
    enum { LEAST_GAIN = 10, MOST_STALLED = 4 };
    for (int stalled = 0; stalled < MOST_STALLED && total_residual(polish) >= goal_log2(polish);) {
        double before = total_residual(polish);
        if (!is_stiffer_than(polish, above_rounding) || !newton_step(polish, true))
            break;
        if (total_residual(polish) > before - LEAST_GAIN)
            stalled++;
    }
    return total_residual(polish) < goal_log2(polish);
}

static bool gradient_of_held(void *context, mpfr_ptr out)
{
    Polish *polish = context;
    PolishedVertex *held = &polish->nodes[polish->held];
    mpfr_sub(out, polish->held_at, held->shift, MPFR_RNDN);
    if (!mpfr_zero_p(out)) {
        long scale = 0;
        double fraction = mpfr_get_d_2exp(&scale, out, MPFR_RNDN) /
                          vec2_dot(polish->vertices[polish->held].tangent, held->along);
        inscribed_slide(polish->table, polish->vertices, polish->count, polish->held,
                        polish->slide);
        for (int i = 0; i < polish->count; i++)
            polish->slide[i] *= fraction;
        move_vertices(polish, polish->slide, scale);
        mpfr_set(held->shift, polish->held_at, MPFR_RNDN);
        if (!evaluate_polygon(polish))
            return false;
    }
    bool relaxed = relax(polish);
    mpfr_set(out, held->gradient, MPFR_RNDN);
    return relaxed;
}

static bool close_by_sliding(Polish *polish, int turns)
{
    /* The gradient is periodic in the held vertex's position, with a period of about `repeat`. The
     * first step is repeat / FIRST_SHARE, and the longest is repeat / LONGEST_SHARE. */
    enum { MOST_EVALUATIONS = 60, FIRST_SHARE = 4096, LONGEST_SHARE = 12 };
    const BoundaryPoint *vertices = polish->vertices;
    double repeat = vec2_distance(vertices[polish->held].point,
                                  vertices[(polish->held + 1) % polish->count].point) /
                    polish->table->size / lesser(turns, polish->count - turns);
    mpfr_set(polish->held_at, polish->nodes[polish->held].shift, MPFR_RNDN);
    return root_find(&(RootSearch){.evaluate = gradient_of_held,
                                   .context = polish,
                                   .x = polish->held_at,
                                   .first_step_log2 = log2(repeat / FIRST_SHARE),
                                   .longest_step = repeat / LONGEST_SHARE,
                                   .value_log2 = goal_log2(polish),
                                   .width_log2 = goal_log2(polish),
                                   .most_evaluations = MOST_EVALUATIONS});
}

static bool close_polygon(Polish *polish, int turns)
{
    /* Below this stiffness, the errors of the other vertices would spoil the first Newton step, so
     * those vertices are relaxed first. */
    const double firm = 1e-4;
    if (is_path_end(polish->vertices))
        return relax(polish);
    return (is_stiffer_than(polish, firm) || relax(polish)) &&
           (close_by_newton(polish) || close_by_sliding(polish, turns));
}

/* Pins a vertex that is on a curvature singularity on a coordinate axis. Most singularities lie on
 * an axis, and a ball launched along it hits them exactly. */
static void fix_on_axis(const Polish *polish, PolishedVertex *node, const BoundaryPoint *vertex)
{
    /* In table sizes and radians: the error of the polygon in doubles. */
    const double error = 1e-6;
    if (!is_on_singularity(polish->table, polish->singularities, vertex->point, vertex->normal,
                           SAME_NORMAL))
        return;
    for (int i = 0; i < 2; i++) {
        Vec2 axis = i == 0 ? vec2(1, 0) : vec2(0, 1);
        if (fabs(vec2_cross(axis, vertex->normal)) > SAME_NORMAL ||
            fabs(vec2_cross(axis, vertex->point)) > error * polish->table->size)
            continue;
        node->origin = vec2_scale(axis, vec2_dot(axis, node->origin));
        node->outwards = vec2_scale(axis, copysign(1, vec2_dot(axis, vertex->normal)));
        node->is_fixed = true;
    }
}

static void begin_node(Polish *polish, PolishedVertex *node, const BoundaryPoint *vertex)
{
    /* In table sizes: the ray that measures the table's width here starts this far inside. */
    const double inside = 1e-6;
    const Table *table = polish->table;
    Vec2 inwards = vec2_scale(vertex->normal, -1);
    Hit across = {0};
    if (!is_path_end(vertex))
        walls_hit(&table->walls, vec2_along(vertex->point, inwards, inside * table->size), inwards,
                  NO_CONTACT, INFINITY, &across);
    double depth = across.t > 0 ? lesser(across.t, table->size) : table->size;
    *node = (PolishedVertex){.origin = vec2_along(vertex->point, inwards, depth / 4),
                             .along = vertex->tangent,
                             .mean_curvature = NAN,
                             .outwards = vertex->normal,
                             .point = mpvec_new(polish->bits),
                             .tangent = mpvec_new(polish->bits)};
    mpfr_inits2(polish->bits, node->shift, node->gradient, (mpfr_ptr)NULL);
    mpfr_set_zero(node->shift, 1);
    node->is_fixed = is_path_end(vertex);
    if (node->is_fixed)
        return;
    fix_on_axis(polish, node, vertex);
    polish->has_singular |= is_beside_singularity(table, polish->singularities, vertex->point);
    /* A hit exactly on the singularity may be mistaken for a corner, so start beside it. */
    if (isinf(vertex->curvature) && !node->is_fixed)
        mpfr_set_d(node->shift, SINGULARITY_WIDTH, MPFR_RNDN);
}

static void set_shot(Polish *polish, ExprPool *pool, Shot *shot)
{
    const PolishedVertex *first = polish->nodes;
    mpvec_sub(&polish->a, &first[1].point, &first->point);
    mpvec_normalize(&polish->a);
    shot->v = (ExprVec){expr_mpfr(pool, polish->a.x), expr_mpfr(pool, polish->a.y)};
    if (is_path_end(polish->vertices))
        return;
    shot->p = (ExprVec){expr_mpfr(pool, first->point.x), expr_mpfr(pool, first->point.y)};
    shot->contact = first->contact;
}

bool period_polish(ExprPool *pool, const Table *table, const Singularities *singularities,
                   const BoundaryPoint *vertices, Period period, long bits, Shot *shot)
{
    size_t count = (size_t)period.bounces;
    Polish polish = {
        .table = table,
        .count = period.bounces,
        .held = is_path_end(vertices) ? 0 : inscribed_loosest(table, vertices, period.bounces),
        .bits = bits,
        .singularities = singularities,
        .singular_work = MOST_SINGULAR_WORK,
        .point_before = mpvec_new(bits),
        .tangent_before = mpvec_new(bits),
        .a = mpvec_new(bits),
        .b = mpvec_new(bits)};
    inscribed_copy(polish.vertices, vertices, period.bounces, 0);
    mpfr_inits2(bits, polish.held_at, polish.moved, (mpfr_ptr)NULL);
    for (size_t i = 0; i < count; i++)
        begin_node(&polish, &polish.nodes[i], &vertices[i]);
    if (is_path_end(vertices)) {
        mpvec_evaluate(&polish.nodes[0].point, shot->p);
        mpvec_evaluate(&polish.nodes[count - 1].point, shot->target);
    }
    /* Where the Hessian is nearly singular in two directions the iteration stalls, but often with a
     * residual that is already small enough. */
    bool closed = evaluate_polygon(&polish) &&
                  (close_polygon(&polish, period.turns) || total_residual(&polish) < -CLOSURE_BITS);
    if (closed)
        set_shot(&polish, pool, shot);
    for (PolishedVertex *node = polish.nodes; node < polish.nodes + count; node++) {
        mpvec_clear(&node->point, &node->tangent);
        mpfr_clears(node->shift, node->gradient, (mpfr_ptr)NULL);
    }
    mpvec_clear(&polish.point_before, &polish.tangent_before, &polish.a, &polish.b);
    mpfr_clears(polish.held_at, polish.moved, (mpfr_ptr)NULL);
    exact_ball_free(polish.ball);
    return closed;
}
