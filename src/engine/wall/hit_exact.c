/* The first hit in MPFR. A search in doubles, with a wide tolerance, lists the candidate walls;
 * MPFR solves for each of them and picks the first. */
#include "kinds.h"

#include <stdlib.h>

/* In table sizes. Near a graze, doubles are good only to the square root of their rounding. */
static const double DOUBT = 1e-7;

typedef struct {
    int wall;
    double time;
    bool sure; /* far from its ends, and no graze */
} Candidate;

/* A wall through the point of the hit, and whether it goes on backwards and forwards from there. */
typedef struct {
    int wall;
    bool extends[2];
} IncidentWall;

enum { BETWEEN_ENDS = -1 };

struct ExactWalls {
    const Walls *walls;
    ExactWall **numbers; /* made when first needed */
    ARRAY(Candidate) candidates;
    ARRAY(IncidentWall) incidents;
    ExactRay ray;
    ExactHit hit, trial;
    mpfr_t t, trial_t;
};

ExactWalls *exact_walls_new(const Walls *walls, mpfr_prec_t bits)
{
    ExactWalls *exact = allocate(1, sizeof *exact);
    exact->walls = walls;
    exact->numbers = allocate(walls->all.count, sizeof *exact->numbers);
    exact->ray = (ExactRay){.bits = bits, .d = mpvec_new(bits), .w = mpvec_new(bits)};
    exact->hit = (ExactHit){.point = mpvec_new(bits), .normal = mpvec_new(bits)};
    exact->trial = (ExactHit){.point = mpvec_new(bits), .normal = mpvec_new(bits)};
    mpfr_inits2(bits, exact->t, exact->trial_t, exact->ray.a, exact->ray.b, exact->ray.c,
                (mpfr_ptr)NULL);
    return exact;
}

typedef enum { NUMBERS_MAKE, NUMBERS_REDUCE, NUMBERS_CLEAR } NumbersTask;

/* Applies the task to each number that the wall has a formula for. */
static void visit_numbers(ExactWall *numbers, const WallFormulas *formulas, NumbersTask task,
                          mpfr_prec_t bits)
{
    MpVec *vectors[] = {numbers->ends,         numbers->ends + 1, numbers->tangents,
                        numbers->tangents + 1, &numbers->center,  numbers->rows,
                        numbers->rows + 1,     &numbers->range};
    ExprVec sources[] = {formulas->ends[0],     formulas->ends[1], formulas->tangents[0],
                         formulas->tangents[1], formulas->center,  formulas->rows[0],
                         formulas->rows[1],     formulas->range};
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        if (sources[i].x && task == NUMBERS_MAKE)
            mpvec_init_constant(vectors[i], sources[i], bits);
        else if (sources[i].x && task == NUMBERS_REDUCE)
            mpvec_reduce(vectors[i], bits);
        else if (sources[i].x)
            mpvec_clear(vectors[i]);
    }
}

static const Wall *wall_of(const ExactWalls *exact, int id)
{
    return &exact->walls->all.items[id];
}

void exact_walls_free(ExactWalls *exact)
{
    for (int id = 0; id < (int)exact->walls->all.count; id++) {
        if (!exact->numbers[id])
            continue;
        visit_numbers(exact->numbers[id], &wall_of(exact, id)->formulas, NUMBERS_CLEAR, 0);
        exact_level_free(exact->numbers[id]->level);
        if (exact->numbers[id]->curve)
            mptape_free(exact->numbers[id]->curve);
        mpvec_clear(&exact->numbers[id]->normal);
        free(exact->numbers[id]);
    }
    mpvec_clear(&exact->hit.point, &exact->hit.normal, &exact->trial.point, &exact->trial.normal,
                &exact->ray.d, &exact->ray.w);
    mpfr_clears(exact->t, exact->trial_t, exact->ray.a, exact->ray.b, exact->ray.c, (mpfr_ptr)NULL);
    free(exact->candidates.items);
    free(exact->incidents.items);
    free(exact->numbers);
    free(exact);
}

void exact_walls_reduce(ExactWalls *exact, mpfr_prec_t fewer_bits)
{
    exact->ray.bits = fewer_bits;
    for (int id = 0; id < (int)exact->walls->all.count; id++) {
        if (exact->numbers[id])
            visit_numbers(exact->numbers[id], &wall_of(exact, id)->formulas, NUMBERS_REDUCE,
                          fewer_bits);
    }
    MpVec *vectors[] = {&exact->hit.point,    &exact->hit.normal, &exact->trial.point,
                        &exact->trial.normal, &exact->ray.d,      &exact->ray.w};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_reduce(vectors[i], fewer_bits);
    mpfr_ptr scalars[] = {exact->t, exact->trial_t, exact->ray.a, exact->ray.b, exact->ray.c};
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        mpfr_set_prec(scalars[i], fewer_bits);
}

static ExactWall *numbers_of(ExactWalls *exact, int id)
{
    if (!exact->numbers[id]) {
        ExactWall *numbers = exact->numbers[id] = allocate(1, sizeof *numbers);
        visit_numbers(numbers, &wall_of(exact, id)->formulas, NUMBERS_MAKE, exact->ray.bits);
        numbers->normal = mpvec_new(exact->ray.bits);
    }
    return exact->numbers[id];
}

/* The sign of a length, with 0 for what may be only rounding. */
static int length_sign(const ExactWalls *exact, mpfr_srcptr length)
{
    return mp_log2(length) < exact->ray.zero_log2 || mpfr_nan_p(length) ? 0 : (mpfr_sgn)(length);
}

static bool lies_between_ends(ExactWalls *exact, int id, const MpVec *q)
{
    const Wall *wall = wall_of(exact, id);
    const ExactWall *numbers = numbers_of(exact, id);
    bool within[2];
    for (int i = 0; i < 2; i++) {
        mpvec_sub(&exact->ray.d, q, &numbers->ends[i]);
        mpvec_dot(exact->ray.a, &exact->ray.d, &numbers->tangents[i]);
        within[i] = length_sign(exact, exact->ray.a) != (i ? 1 : -1);
    }
    return wall->conic.major ? within[0] || within[1] : within[0] && within[1];
}

static void add_incident(ExactWalls *exact, IncidentWall incident)
{
    EACH (const IncidentWall, known, exact->incidents)
        if (known->wall == incident.wall)
            return;
    PUSH(exact->incidents, incident);
}

/* Keeps the trial if it comes first, and notes all the walls that are met at that time. The trial
 * is at the wall's end with this index, or BETWEEN_ENDS. */
static void offer_trial(ExactWalls *exact, int id, int end_index)
{
    ExactHit *hit = &exact->hit;
    const ExactHit *trial = &exact->trial;
    const Wall *wall = wall_of(exact, id);
    int neighbour = end_index == BETWEEN_ENDS ? NO_WALL : wall->ends[end_index].neighbour;
    int sign = -1;
    if (exact->incidents.count) {
        Rank best = wall_of(exact, hit->rounded.contact.walls[0])->rank;
        mpfr_sub(exact->ray.a, exact->trial_t, exact->t, MPFR_RNDN);
        sign = length_sign(exact, exact->ray.a);
        /* Openings make no corner with each other. Otherwise the higher rank wins a tie. */
        if (sign == 0)
            sign = best == RANK_OPENING ? 1 : (int)best - (int)wall->rank;
    }
    if (sign > 0)
        return;
    if (sign < 0) {
        mpfr_swap(exact->t, exact->trial_t);
        mpvec_set(&hit->point, &trial->point);
        mpvec_set(&hit->normal, &trial->normal);
        hit->rounded.order = trial->rounded.order;
        hit->rounded.contact = (Contact){{id, neighbour}};
        exact->incidents.count = 0;
    }
    if (!wall->kind->exact->normal)
        mpvec_set(&exact->numbers[id]->normal, &trial->normal);
    add_incident(exact, (IncidentWall){id, {end_index != 0, end_index != 1}});
    if (neighbour != NO_WALL)
        add_incident(exact, (IncidentWall){neighbour, {end_index == 0, end_index == 1}});
}

/* Where walls of several shapes meet, the corner is between the two that lie nearest to the ball's
 * way in: one that ends there, on one side of it, and one that begins, on the other. */
static void resolve_shared_corner(ExactWalls *exact, Vec2 v)
{
    ExactHit *hit = &exact->hit;
    double angles[] = {INFINITY, INFINITY};
    int *sides = hit->rounded.contact.walls;
    EACH (const IncidentWall, incident, exact->incidents) {
        const Wall *wall = wall_of(exact, incident->wall);
        ExactWall *numbers = numbers_of(exact, incident->wall);
        MpVec *normal = &numbers->normal;
        if (wall->kind->exact->normal)
            wall->kind->exact->normal(&exact->ray, wall, numbers, &hit->point, normal);
        mpvec_normalize(normal);
        Vec2 tangent = vec2_left(mpvec_value(normal));
        for (int i = 0; i < 2; i++) {
            double angle = i ? vec2_angle(tangent, vec2_scale(v, -1)) : vec2_angle(v, tangent);
            angle += angle < 0 ? 2 * PI : 0;
            if (incident->extends[i] && angle < angles[i]) {
                angles[i] = angle;
                sides[i] = incident->wall;
            }
        }
    }
    const MpVec *first = &exact->numbers[sides[0]]->normal;
    const MpVec *second = &exact->numbers[sides[1] == NO_WALL ? sides[0] : sides[1]]->normal;
    bool convex = angles[0] + angles[1] < PI + ROUNDING;
    hit->rounded.order =
        convex ? corner_order(mpvec_value(first), mpvec_value(second)) : ORDER_STOP;
    exact->ray.tie |= hit->rounded.order != ORDER_SMOOTH;
    mpfr_add(hit->normal.x, first->x, second->x, MPFR_RNDN);
    mpfr_add(hit->normal.y, first->y, second->y, MPFR_RNDN);
}

/* Offers the corner at one end of a wall if the ray runs through it. */
static bool try_corner(ExactWalls *exact, int id, int end_index)
{
    const WallEnd *end = &wall_of(exact, id)->ends[end_index];
    const ExactWall *numbers = numbers_of(exact, id);
    if (end->order == ORDER_SMOOTH)
        return false;
    mpvec_sub(&exact->ray.d, &numbers->ends[end_index], exact->ray.p);
    mpvec_cross(exact->ray.a, exact->ray.v, &exact->ray.d);
    mpvec_dot(exact->trial_t, exact->ray.v, &exact->ray.d);
    if (length_sign(exact, exact->ray.a) != 0 || length_sign(exact, exact->trial_t) <= 0)
        return false;
    const MpVec *own = &numbers->tangents[end_index];
    const MpVec *other = &numbers_of(exact, end->neighbour)->tangents[1 - end_index];
    ExactHit *trial = &exact->trial;
    mpvec_set(&trial->point, &numbers->ends[end_index]);
    mpfr_add(trial->normal.x, own->y, other->y, MPFR_RNDN);
    mpfr_add(trial->normal.y, own->x, other->x, MPFR_RNDN);
    mpfr_neg(trial->normal.y, trial->normal.y, MPFR_RNDN);
    trial->rounded.order = end->order;
    exact->ray.tie = true;
    offer_trial(exact, id, end_index);
    return true;
}

/* Whether the trial is the corner already found, with the larger error of a slanting ray. */
static bool trial_is_the_corner(ExactWalls *exact, int id)
{
    mpfr_sub(exact->ray.a, exact->trial_t, exact->t, MPFR_RNDN);
    return contact_has(exact->hit.rounded.contact, id) &&
           mp_log2(exact->ray.a) < exact->ray.zero_log2 + exact->ray.good_bits / 2;
}

static void try_closed_form(ExactWalls *exact, Candidate candidate, bool on_it)
{
    int id = candidate.wall;
    const Wall *wall = wall_of(exact, id);
    bool near_end = wall->has_ends && !candidate.sure;
    bool corner = false;
    for (int i = 0; i < 2 && near_end; i++)
        corner |= try_corner(exact, id, i);
    ExactWall *numbers = numbers_of(exact, id);
    bool found = wall->kind->exact->root(&exact->ray, wall, numbers, on_it, exact->trial_t);
    if (!found || (mpfr_sgn)(exact->trial_t) <= 0 || (corner && trial_is_the_corner(exact, id)))
        return;
    /* Where more than two walls meet, the ball stands on some that its contact does not name. */
    if (!on_it && length_sign(exact, exact->trial_t) == 0) {
        exact->ray.tie = true;
        return;
    }
    ExactHit *trial = &exact->trial;
    mpvec_along(&trial->point, exact->ray.p, exact->ray.v, exact->trial_t);
    if (near_end && !lies_between_ends(exact, id, &trial->point))
        return;
    wall->kind->exact->normal(&exact->ray, wall, numbers, &trial->point, &trial->normal);
    trial->rounded.order = ORDER_SMOOTH;
    offer_trial(exact, id, BETWEEN_ENDS);
}

/* Lists the closed-form walls that may be hit, and returns a time by which one surely is. */
static double gather_candidates(ExactWalls *exact, Vec2 p, Vec2 v, Contact from, double to)
{
    /* A sure hit is within this many DOUBTs of its time in doubles. */
    enum { DOUBTS = 10 };
    double latest = lesser(to + DOUBTS * DOUBT * exact->walls->size, horizon(exact->walls, p));
    exact->candidates.count = 0;
    WallSearch search = wall_search(exact->walls, p, v);
    for (int id; (id = wall_search_next(&search, latest)) != NO_WALL;) {
        const Wall *wall = wall_of(exact, id);
        bool on_it = contact_has(from, id);
        double time = wall->kind->time(wall, p, v, on_it, (Slack){DOUBT, DOUBT});
        EACH (const Candidate, known, exact->candidates)
            time = known->wall == id ? INFINITY : time;
        if (time > latest || stands_behind(wall, from))
            continue;
        double sure_time = wall->kind->time(wall, p, v, on_it, (Slack){-DOUBT, -DOUBT});
        PUSH(exact->candidates, (Candidate){id, time, isfinite(sure_time)});
        latest = lesser(latest, sure_time + DOUBTS * DOUBT * wall->reach);
    }
    return latest;
}

static void round_hit(ExactWalls *exact, Vec2 v)
{
    ExactHit *hit = &exact->hit;
    Hit *rounded = &hit->rounded;
    Vec2 normal = mpvec_direction(&hit->normal);
    rounded->t = mpfr_get_d(exact->t, MPFR_RNDN);
    rounded->point = mpvec_value(&hit->point);
    rounded->normal = vec2_is_finite(normal) ? normal : v;
    if (!vec2_is_finite(normal))
        rounded->order = ORDER_STOP;
    int id = rounded->contact.walls[0];
    bool straight = exact->incidents.count == 1 && wall_of(exact, id)->kind->straight;
    hit->unit_normal = straight ? &exact->numbers[id]->rows[0] : NULL;
    if (rounded->order != ORDER_SMOOTH) {
        int *walls = rounded->contact.walls;
        walls[1] = walls[1] == NO_WALL ? id : walls[1];
        return;
    }
    if (rounded->contact.walls[1] == id)
        rounded->contact.walls[1] = NO_WALL;
    const Wall *wall = wall_of(exact, id);
    rounded->curvature = wall->kind->normal(wall, rounded->point, &normal);
}

static void try_searched(ExactWalls *exact, int id, Contact from, double latest)
{
    /* A hit within so many bits above a zero length is on the back of a thin wall. */
    enum { AT_ONCE_BITS = 16 };
    const Wall *wall = wall_of(exact, id);
    exact->trial.tie = false;
    if (stands_behind(wall, from))
        return;
    bool found = wall->kind->exact->search(&exact->ray, wall, numbers_of(exact, id),
                                           contact_is_corner_of(from, id), latest, exact->trial_t,
                                           &exact->trial);
    if (found && wall->is_thin)
        found = mp_log2(exact->trial_t) >= exact->ray.zero_log2 + AT_ONCE_BITS &&
                !is_graze_from_behind(wall, mpvec_value(exact->ray.p), mpvec_value(exact->ray.v),
                                      mpvec_direction(&exact->trial.normal), contact_has(from, id));
    if (found)
        offer_trial(exact, id, BETWEEN_ENDS);
    exact->ray.tie |= exact->trial.tie;
}

ExactHit *exact_walls_hit(ExactWalls *exact, const MpVec *p, const MpVec *v, Contact from,
                          double to, double good_bits)
{
    ExactHit *hit = &exact->hit;
    exact->ray.p = p;
    exact->ray.v = v;
    exact->ray.good_bits = good_bits;
    exact->ray.zero_log2 = log2(exact->walls->size) - good_bits;
    hit->rounded = (Hit){.contact = NO_CONTACT};
    exact->ray.tie = false;
    exact->incidents.count = 0;
    Vec2 start = mpvec_value(p);
    Vec2 heading = mpvec_value(v);
    double latest = gather_candidates(exact, start, heading, from, to);
    EACH (const Candidate, candidate, exact->candidates)
        if (candidate->time <= latest)
            try_closed_form(exact, *candidate, contact_has(from, candidate->wall));
    EACH (const int, id, exact->walls->searched)
        try_searched(exact, *id, from, latest);
    hit->found = exact->incidents.count && mpfr_cmp_d(exact->t, to) <= 0;
    if (!hit->found) {
        exact->incidents.count = 0;
        mpfr_set_zero(exact->t, 1);
        mpvec_set(&hit->point, p);
        mpvec_set(&hit->normal, v);
        hit->rounded.contact = from;
        hit->rounded.order = ORDER_LOST;
    } else if (exact->incidents.count > (hit->rounded.contact.walls[1] == NO_WALL ? 1 : 2)) {
        resolve_shared_corner(exact, heading);
    }
    hit->tie = exact->ray.tie;
    round_hit(exact, heading);
    return hit;
}
