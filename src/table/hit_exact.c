/* The first hit in MPFR. Doubles, with room to spare, name the walls that it could be on; MPFR
 * works out each of those and decides among them. */
#include "wall.h"

#include <stdlib.h>

/* In table sizes. Near a graze, doubles are good only to the square root of their rounding. */
static const double DOUBT = 1e-7;

typedef struct {
    MpVec ends[2], tangents[2], center, rows[2];
    ExactLevel *level;
    MpVec normal; /* where it was last met */
} ExactWall;

typedef struct {
    int wall;
    double time;
    bool sure; /* far from its ends, and no graze */
} Candidate;

/* A wall through the point of the hit, and whether it goes on backwards and forwards from there. */
typedef struct {
    int wall;
    bool extends[2];
} Meeting;

struct ExactTable {
    const Table *table;
    mpfr_prec_t bits;
    ExactWall **walls; /* made when first needed */
    ARRAY(Candidate) candidates;
    ARRAY(Meeting) meetings;
    const MpVec *p, *v;
    double good_bits, zero_log2; /* a length below 2^zero_log2 is 0 */
    ExactHit hit, trial;
    mpfr_t t, trial_t, a, b, c;
    MpVec d, w;
};

#define VECTORS_OF(exact)                                                                          \
    {                                                                                              \
        &(exact)->hit.point, &(exact)->hit.normal, &(exact)->trial.point, &(exact)->trial.normal,  \
            &(exact)->d, &(exact)->w                                                               \
    }

ExactTable *exact_table_new(const Table *table, mpfr_prec_t bits)
{
    ExactTable *exact = allocate(1, sizeof *exact);
    exact->table = table;
    exact->bits = bits;
    exact->walls = allocate(table->walls->all.count, sizeof *exact->walls);
    MpVec *vectors[] = VECTORS_OF(exact);
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_init(vectors[i], bits);
    mpfr_inits2(bits, exact->t, exact->trial_t, exact->a, exact->b, exact->c, (mpfr_ptr)NULL);
    return exact;
}

typedef enum { NUMBERS_MAKE, NUMBERS_REDUCE, NUMBERS_CLEAR } NumbersTask;

/* Goes through the numbers that the wall has formulas for. */
static void visit_numbers(ExactWall *numbers, const WallFormulas *formulas, NumbersTask task,
                          mpfr_prec_t bits)
{
    MpVec *vectors[] = {numbers->ends,         numbers->ends + 1, numbers->tangents,
                        numbers->tangents + 1, &numbers->center,  numbers->rows,
                        numbers->rows + 1};
    ExprVec sources[] = {formulas->ends[0],     formulas->ends[1], formulas->tangents[0],
                         formulas->tangents[1], formulas->center,  formulas->rows[0],
                         formulas->rows[1]};
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        if (sources[i].x && task == NUMBERS_MAKE)
            mpvec_init_constant(vectors[i], sources[i], bits);
        else if (sources[i].x && task == NUMBERS_REDUCE)
            mpvec_reduce(vectors[i], bits);
        else if (sources[i].x)
            mpvec_clear(vectors[i]);
    }
}

static const Wall *wall_of(const ExactTable *exact, int id)
{
    return &exact->table->walls->all.items[id];
}

void exact_table_free(ExactTable *exact)
{
    if (!exact)
        return;
    for (int id = 0; id < (int)exact->table->walls->all.count; id++) {
        if (!exact->walls[id])
            continue;
        visit_numbers(exact->walls[id], &wall_of(exact, id)->formulas, NUMBERS_CLEAR, 0);
        exact_level_free(exact->walls[id]->level);
        mpvec_clear(&exact->walls[id]->normal);
        free(exact->walls[id]);
    }
    MpVec *vectors[] = VECTORS_OF(exact);
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_clear(vectors[i]);
    mpfr_clears(exact->t, exact->trial_t, exact->a, exact->b, exact->c, (mpfr_ptr)NULL);
    free(exact->candidates.items);
    free(exact->meetings.items);
    free(exact->walls);
    free(exact);
}

void exact_table_reduce(ExactTable *exact, mpfr_prec_t fewer_bits)
{
    exact->bits = fewer_bits;
    for (int id = 0; id < (int)exact->table->walls->all.count; id++) {
        if (exact->walls[id])
            visit_numbers(exact->walls[id], &wall_of(exact, id)->formulas, NUMBERS_REDUCE,
                          fewer_bits);
        if (exact->walls[id] && exact->walls[id]->level)
            exact->walls[id]->level->bits = fewer_bits;
    }
    MpVec *vectors[] = VECTORS_OF(exact);
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        mpvec_reduce(vectors[i], fewer_bits);
    mpfr_ptr scalars[] = {exact->t, exact->trial_t, exact->a, exact->b, exact->c};
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        mpfr_set_prec(scalars[i], fewer_bits);
}

static const ExactWall *numbers_of(ExactTable *exact, int id)
{
    if (!exact->walls[id]) {
        const Wall *wall = wall_of(exact, id);
        ExactWall *numbers = exact->walls[id] = allocate(1, sizeof *numbers);
        visit_numbers(numbers, &wall->formulas, NUMBERS_MAKE, exact->bits);
        mpvec_init(&numbers->normal, exact->bits);
        if (wall->kind == WALL_LEVEL)
            numbers->level = exact_level_new(&wall->level->level, wall->level->size, exact->bits);
    }
    return exact->walls[id];
}

/* The sign of a length, with 0 for what may be only rounding. */
static int length_sign(const ExactTable *exact, mpfr_srcptr length)
{
    return mp_log2(length) < exact->zero_log2 || mpfr_nan_p(length) ? 0 : (mpfr_sgn)(length);
}

static void map_to_circle(MpVec *out, const ExactWall *numbers, const MpVec *a)
{
    mpvec_dot(out->x, &numbers->rows[0], a);
    mpvec_dot(out->y, &numbers->rows[1], a);
}

/* As conic_time, for the whole conic. */
static bool conic_root(ExactTable *exact, int id, bool on_it, mpfr_ptr t)
{
    const Wall *wall = wall_of(exact, id);
    const ExactWall *numbers = numbers_of(exact, id);
    mpvec_sub(&exact->w, exact->p, &numbers->center);
    map_to_circle(&exact->d, numbers, &exact->w);
    map_to_circle(&exact->w, numbers, exact->v);
    mpvec_dot(exact->a, &exact->w, &exact->w);
    mpvec_dot(exact->b, &exact->d, &exact->w);
    if (on_it) {
        mpfr_neg(exact->c, exact->b, MPFR_RNDN);
    } else {
        mpvec_cross(exact->c, &exact->d, &exact->w);
        mpfr_sqr(exact->c, exact->c, MPFR_RNDN);
        mpfr_sub(exact->c, exact->a, exact->c, MPFR_RNDN);
        double depth = mp_log2(exact->c) - mp_log2(exact->a) - log2(wall->sharpness);
        exact->hit.tie |= depth < exact->zero_log2;
        if (depth < exact->zero_log2 || (mpfr_sgn)(exact->c) < 0)
            return false;
        mpfr_sqrt(exact->c, exact->c, MPFR_RNDN);
        mpfr_setsign(exact->c, exact->c, wall->side < 0, MPFR_RNDN);
    }
    mpfr_sub(t, exact->c, exact->b, MPFR_RNDN);
    mpfr_div(t, t, exact->a, MPFR_RNDN);
    return true;
}

static bool segment_root(ExactTable *exact, int id, mpfr_ptr t)
{
    const ExactWall *numbers = numbers_of(exact, id);
    mpvec_sub(&exact->d, &numbers->ends[0], exact->p);
    mpvec_dot(exact->a, exact->v, &numbers->rows[0]);
    mpvec_dot(exact->b, &exact->d, &numbers->rows[0]);
    mpfr_div(t, exact->b, exact->a, MPFR_RNDN);
    return mp_log2(exact->a) > -exact->good_bits && (mpfr_sgn)(exact->a) > 0;
}

static void closed_form_normal(ExactTable *exact, int id, const MpVec *q, MpVec *normal)
{
    const ExactWall *numbers = numbers_of(exact, id);
    if (wall_of(exact, id)->kind == WALL_SEGMENT) {
        mpvec_set(normal, &numbers->rows[0]);
        return;
    }
    const MpVec *rows = numbers->rows;
    mpvec_sub(&exact->w, q, &numbers->center);
    if (wall_of(exact, id)->side < 0)
        mpvec_sub(&exact->w, &numbers->center, q);
    map_to_circle(&exact->d, numbers, &exact->w);
    mpfr_fmma(normal->x, rows[0].x, exact->d.x, rows[1].x, exact->d.y, MPFR_RNDN);
    mpfr_fmma(normal->y, rows[0].y, exact->d.x, rows[1].y, exact->d.y, MPFR_RNDN);
}

static bool lies_between_ends(ExactTable *exact, int id, const MpVec *q)
{
    const Wall *wall = wall_of(exact, id);
    const ExactWall *numbers = numbers_of(exact, id);
    bool within[2];
    for (int i = 0; i < 2; i++) {
        mpvec_sub(&exact->d, q, &numbers->ends[i]);
        mpvec_dot(exact->a, &exact->d, &numbers->tangents[i]);
        within[i] = length_sign(exact, exact->a) != (i ? 1 : -1);
    }
    return wall->major ? within[0] || within[1] : within[0] && within[1];
}

static void add_meeting(ExactTable *exact, Meeting meeting)
{
    EACH (const Meeting, known, exact->meetings)
        if (known->wall == meeting.wall)
            return;
    PUSH(exact->meetings, meeting);
}

/* Keeps the trial if it comes first, and notes all the walls that are met at that time. The trial
 * is at the wall's end with this index, or along it if that is negative. */
static void offer_trial(ExactTable *exact, int id, int end_index)
{
    ExactHit *hit = &exact->hit;
    const ExactHit *trial = &exact->trial;
    const Wall *wall = wall_of(exact, id);
    int neighbour = end_index < 0 ? NO_WALL : wall->ends[end_index].neighbour;
    int sign = -1;
    if (exact->meetings.count) {
        mpfr_sub(exact->a, exact->trial_t, exact->t, MPFR_RNDN);
        sign = length_sign(exact, exact->a);
    }
    if (sign > 0 || (sign == 0 && hit->rounded.pocket))
        return;
    if (sign < 0 || wall->pocket) {
        mpfr_swap(exact->t, exact->trial_t);
        mpvec_set(&hit->point, &trial->point);
        mpvec_set(&hit->normal, &trial->normal);
        hit->rounded.order = trial->rounded.order;
        hit->rounded.pocket = wall->pocket;
        hit->rounded.contact = (Contact){{id, neighbour}};
        exact->meetings.count = 0;
    }
    if (wall->kind == WALL_LEVEL)
        mpvec_set(&exact->walls[id]->normal, &trial->normal);
    add_meeting(exact, (Meeting){id, {end_index != 0, end_index != 1}});
    if (neighbour != NO_WALL)
        add_meeting(exact, (Meeting){neighbour, {end_index == 0, end_index == 1}});
}

/* Where walls of several shapes meet, the corner is between the two that lie nearest to the ball's
 * way in: one that ends there, on one side of it, and one that begins, on the other. */
static void settle_crowded_hit(ExactTable *exact, Vec2 v)
{
    ExactHit *hit = &exact->hit;
    double angles[] = {INFINITY, INFINITY};
    int *sides = hit->rounded.contact.walls;
    EACH (const Meeting, meeting, exact->meetings) {
        numbers_of(exact, meeting->wall);
        MpVec *normal = &exact->walls[meeting->wall]->normal;
        if (wall_of(exact, meeting->wall)->kind != WALL_LEVEL)
            closed_form_normal(exact, meeting->wall, &hit->point, normal);
        mpvec_normalize(normal);
        Vec2 tangent = vec2_left(mpvec_value(normal));
        for (int i = 0; i < 2; i++) {
            double angle = i ? vec2_angle(tangent, vec2_scale(v, -1)) : vec2_angle(v, tangent);
            angle += angle < 0 ? 2 * PI : 0;
            if (meeting->extends[i] && angle < angles[i]) {
                angles[i] = angle;
                sides[i] = meeting->wall;
            }
        }
    }
    const MpVec *first = &exact->walls[sides[0]]->normal;
    const MpVec *second = &exact->walls[sides[1] == NO_WALL ? sides[0] : sides[1]]->normal;
    bool convex = angles[0] + angles[1] < PI + 1e-14;
    hit->rounded.order =
        convex ? corner_order(mpvec_value(first), mpvec_value(second)) : ORDER_STOP;
    hit->tie |= hit->rounded.order != ORDER_SMOOTH;
    mpfr_add(hit->normal.x, first->x, second->x, MPFR_RNDN);
    mpfr_add(hit->normal.y, first->y, second->y, MPFR_RNDN);
}

/* Offers the corner at one end of a wall if the ray runs through it. */
static bool try_corner(ExactTable *exact, int id, int end_index)
{
    const WallEnd *end = &wall_of(exact, id)->ends[end_index];
    const ExactWall *numbers = numbers_of(exact, id);
    if (end->order == ORDER_SMOOTH)
        return false;
    mpvec_sub(&exact->d, &numbers->ends[end_index], exact->p);
    mpvec_cross(exact->a, exact->v, &exact->d);
    mpvec_dot(exact->trial_t, exact->v, &exact->d);
    if (length_sign(exact, exact->a) != 0 || length_sign(exact, exact->trial_t) <= 0)
        return false;
    const MpVec *own = &numbers->tangents[end_index];
    const MpVec *other = &numbers_of(exact, end->neighbour)->tangents[1 - end_index];
    ExactHit *trial = &exact->trial;
    mpvec_set(&trial->point, &numbers->ends[end_index]);
    mpfr_add(trial->normal.x, own->y, other->y, MPFR_RNDN);
    mpfr_add(trial->normal.y, own->x, other->x, MPFR_RNDN);
    mpfr_neg(trial->normal.y, trial->normal.y, MPFR_RNDN);
    trial->rounded.order = end->order;
    exact->hit.tie = true;
    offer_trial(exact, id, end_index);
    return true;
}

/* Whether the trial is only the corner already found, seen less sharply along a slanting ray. */
static bool trial_is_the_corner(ExactTable *exact, int id)
{
    mpfr_sub(exact->a, exact->trial_t, exact->t, MPFR_RNDN);
    return contact_has(exact->hit.rounded.contact, id) &&
           mp_log2(exact->a) < exact->zero_log2 + exact->good_bits / 2;
}

static void try_closed_form(ExactTable *exact, Candidate candidate, bool on_it)
{
    int id = candidate.wall;
    const Wall *wall = wall_of(exact, id);
    bool near_end = wall->has_ends && !candidate.sure;
    bool corner = false;
    for (int i = 0; i < 2 && near_end; i++)
        corner |= try_corner(exact, id, i);
    bool found = wall->kind == WALL_SEGMENT ? segment_root(exact, id, exact->trial_t)
                                            : conic_root(exact, id, on_it, exact->trial_t);
    if (!found || (mpfr_sgn)(exact->trial_t) <= 0 || (corner && trial_is_the_corner(exact, id)))
        return;
    /* Where more than two walls meet, the ball stands on some that its contact does not name. */
    if (!on_it && length_sign(exact, exact->trial_t) == 0) {
        exact->hit.tie = true;
        return;
    }
    ExactHit *trial = &exact->trial;
    mpvec_along(&trial->point, exact->p, exact->v, exact->trial_t);
    if (near_end && !lies_between_ends(exact, id, &trial->point))
        return;
    closed_form_normal(exact, id, &trial->point, &trial->normal);
    trial->rounded.order = ORDER_SMOOTH;
    offer_trial(exact, id, -1);
}

/* Lists the closed-form walls that may be hit, and returns a time by which one surely is. */
static double gather_candidates(ExactTable *exact, Vec2 p, Vec2 v, Contact from)
{
    const Table *table = exact->table;
    double latest = 4 * table->size;
    exact->candidates.count = 0;
    WallSearch search = wall_search(table->walls, p, v);
    for (int id; (id = wall_search_next(&search, latest)) != NO_WALL;) {
        const Wall *wall = wall_of(exact, id);
        bool on_it = contact_has(from, id);
        double time = wall_time(wall, p, v, on_it, (Lenience){DOUBT, DOUBT});
        EACH (const Candidate, known, exact->candidates)
            time = known->wall == id ? INFINITY : time;
        if (time > latest)
            continue;
        double sure_time = wall_time(wall, p, v, on_it, (Lenience){-DOUBT, -DOUBT});
        PUSH(exact->candidates, (Candidate){id, time, isfinite(sure_time)});
        latest = lesser(latest, sure_time + 10 * DOUBT * wall->reach);
    }
    return latest;
}

static void round_hit(ExactTable *exact, Vec2 v)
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
    bool straight = exact->meetings.count == 1 && wall_of(exact, id)->kind == WALL_SEGMENT;
    hit->unit_normal = straight ? &exact->walls[id]->rows[0] : NULL;
    if (rounded->order != ORDER_SMOOTH) {
        int *walls = rounded->contact.walls;
        walls[1] = walls[1] == NO_WALL ? id : walls[1];
        return;
    }
    const Wall *wall = wall_of(exact, id);
    rounded->curvature = wall->level ? level_wall_curvature(wall->level, rounded)
                                     : wall_normal(wall, rounded->point, &normal);
}

const ExactHit *exact_table_hit(ExactTable *exact, const MpVec *p, const MpVec *v, Contact from,
                                double good_bits)
{
    ExactHit *hit = &exact->hit;
    exact->p = p;
    exact->v = v;
    exact->good_bits = good_bits;
    exact->zero_log2 = log2(exact->table->size) - good_bits;
    hit->rounded = (Hit){.contact = NO_CONTACT};
    hit->tie = false;
    exact->meetings.count = 0;
    Vec2 start = mpvec_value(p);
    Vec2 heading = mpvec_value(v);
    double latest = gather_candidates(exact, start, heading, from);
    EACH (const Candidate, candidate, exact->candidates)
        if (candidate->time <= latest)
            try_closed_form(exact, *candidate, contact_has(from, candidate->wall));
    EACH (const int, id, exact->table->walls->levels) {
        exact->trial.tie = false;
        Line ray = {numbers_of(exact, *id)->level, p, v};
        if (level_wall_hit_exact(wall_of(exact, *id)->level, &ray, contact_is_corner_of(from, *id),
                                 latest, good_bits, exact->trial_t, &exact->trial))
            offer_trial(exact, *id, -1);
        hit->tie |= exact->trial.tie;
    }
    if (exact->meetings.count > (hit->rounded.contact.walls[1] == NO_WALL ? 1 : 2))
        settle_crowded_hit(exact, heading);
    if (!exact->meetings.count) {
        /* Lost in a cusp narrower than these bits can see. */
        mpfr_set_zero(exact->t, 1);
        mpvec_set(&hit->point, p);
        mpvec_set(&hit->normal, v);
        hit->rounded.contact = from;
        hit->rounded.order = ORDER_LOST;
        hit->tie = true;
    }
    round_hit(exact, heading);
    return hit;
}
