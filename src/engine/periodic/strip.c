/* Periodic orbits of polygons, by unfolding. They come in strips of parallel orbits of equal
 * length, so the length has no isolated maximum.
 *
 * The sequence of sides that a ball hits is a word. Reflecting the table in each side in turn
 * unfolds the path into a corridor of copies. If the last copy is a translate of the first, every
 * line along that translation that stays in the corridor is a periodic orbit. A word of odd length
 * gives a glide reflection, and only its axis closes. Candidate words come from balls launched at
 * random. */
#include "inscribed.h"
#include "period.h"

/* In table sizes and radians: the tolerance for equal directions, and the smallest strip width or
 * chord length that is accepted. */
static const double SAME_DIRECTION = 1e-10;
static const double NARROWEST_STRIP = 1e-7;

/* The lines along `direction` whose points p have cross(direction, p) within `offsets`. The
 * coordinates are those of the copy of the table in which the ball hits the word's first side. */
typedef struct {
    const Bounce *word;
    Vec2 direction;
    double length;
    Interval offsets;
} Corridor;

enum { PERIODS_OF_A_BALL = 3, LONGEST_SAMPLE = PERIODS_OF_A_BALL * MAX_SEARCHED_PERIOD };

typedef struct {
    const Table *table;
    Period period;
    const Vec2 *hint;
    bool through_hint;
    uint64_t seed;
    int64_t work; /* in bounces */
    /* The hits of one ball, and the unfolded copy of the table in which each occurs. */
    Bounce hits[LONGEST_SAMPLE];
    Placement copies[LONGEST_SAMPLE];
    Bounce run[MAX_SEARCHED_PERIOD + 1]; /* of the last line that was tried */
    BoundaryPoint vertices[MAX_SEARCHED_PERIOD], best[MAX_SEARCHED_PERIOD];
    double merit;  /* of `best` */
    bool as_asked; /* `best` makes the requested number of turns */
} StripSearch;

static Vec2 unplaced_vector(const Placement *copy, Vec2 v)
{
    return vec2(vec2_dot(copy->axes[0], v), vec2_dot(copy->axes[1], v));
}

static Vec2 unplaced_point(const Placement *copy, Vec2 p)
{
    return unplaced_vector(copy, vec2_sub(p, copy->shift));
}

/* Builds the corridor of the word that begins at hit `first`. Returns false if no line in it can
 * close, or if it is too short to beat the best orbit. */
static bool open_corridor(StripSearch *search, int first, Corridor *corridor)
{
    int count = search->period.bounces;
    const Bounce *word = &search->hits[first];
    const Placement *copies = &search->copies[first];
    if (word[0].contact.walls[0] != word[count].contact.walls[0])
        return false;
    Vec2 x = unplaced_vector(copies, copies[count].axes[0]);
    Vec2 shift = unplaced_point(copies, copies[count].shift);
    *corridor =
        (Corridor){.word = word, .direction = vec2_unit(shift), .offsets = {-INFINITY, INFINITY}};
    if (count % 2) {
        corridor->direction = vec2_polar(atan2(x.y, x.x) / 2);
        corridor->direction =
            vec2_scale(corridor->direction, vec2_dot(corridor->direction, shift) < 0 ? -1 : 1);
    } else if (vec2_distance(x, vec2(1, 0)) > SAME_DIRECTION) {
        return false;
    }
    corridor->length = vec2_dot(corridor->direction, shift);
    bool can_win = search->hint ||
                   corridor->length > search->merit + NARROWEST_STRIP * search->table->size ||
                   !search->as_asked;
    Interval *offsets = &corridor->offsets;
    Vec2 direction = placed_vector(copies, corridor->direction);
    for (int i = 0; i < count && can_win && offsets->low < offsets->high; i++, search->work++) {
        const WallEnd *ends = table_wall(search->table, word[i].contact.walls[0])->ends;
        double sides[2];
        for (int k = 0; k < 2; k++)
            sides[k] = vec2_cross(direction, vec2_sub(placed_point(&copies[i], ends[k].point),
                                                      copies->shift)) *
                       vec2_cross(copies->axes[0], copies->axes[1]);
        *offsets = (Interval){greater(offsets->low, lesser(sides[0], sides[1])),
                              lesser(offsets->high, greater(sides[0], sides[1]))};
    }
    bool open = can_win && offsets->high - offsets->low > NARROWEST_STRIP * search->table->size;
    if (open && count % 2) {
        double axis = vec2_cross(corridor->direction, shift) / 2;
        open = offsets->low < axis && axis < offsets->high;
        *offsets = (Interval){axis, axis};
    }
    return open;
}

/* Whether a ball on this line of the corridor hits exactly the sides of the word, and closes. */
static bool runs_word(StripSearch *search, const Corridor *corridor, double offset)
{
    const Bounce *word = corridor->word;
    double cosine = vec2_dot(corridor->direction, word->normal);
    double aside = (offset - vec2_cross(corridor->direction, word->point)) / cosine;
    Bounce *run = search->run;
    run[0] = *word;
    run[0].point = vec2_along(word->point, vec2_left(word->normal), aside);
    run[0].velocity = reflect(corridor->direction, word->normal);
    bool runs = cosine > NARROWEST_STRIP;
    for (int i = 1; i <= search->period.bounces && runs; i++, search->work++) {
        ball_run(search->table, run[i - 1], &run[i], 1);
        runs = !run[i].stop && run[i].contact.walls[0] == word[i].contact.walls[0] &&
               run[i].contact.walls[1] == NO_WALL &&
               run[i].length > NARROWEST_STRIP * search->table->size;
    }
    return runs && bounces_coincide(search->table, run, &run[search->period.bounces]);
}

/* As runs_word, but the orbit must not close sooner. Sets search->vertices. */
static bool runs_period(StripSearch *search, const Corridor *corridor, double offset)
{
    if (!runs_word(search, corridor, offset))
        return false;
    for (int i = 0; i < search->period.bounces; i++, search->work++)
        search->vertices[i] = inscribed_vertex(search->table, &search->run[i]);
    return !inscribed_repeats(search->table, search->vertices, search->period.bounces);
}

/* Finds an edge of the strip by bisection. Walls that are not in the word may reach into its
 * corridor, so the strip can be narrower than the corridor. */
static double edge_of_strip(StripSearch *search, const Corridor *corridor, double inside,
                            double outside)
{
    enum { HALVINGS = 30 };
    double near_edge = outside + ldexp(inside - outside, -HALVINGS / 2);
    if (runs_word(search, corridor, near_edge))
        return outside;
    Bisection edge = bisection_of(inside, outside, HALVINGS);
    while (edge.steps_left)
        bisection_step(&edge, runs_word(search, corridor, edge.middle));
    return edge.low;
}

/* Runs the middle line of the strip. If the word is an odd word repeated twice, that line closes
 * after half the period, so the line at a quarter of the width is tried next. */
static bool run_middle(StripSearch *search, const Corridor *corridor, double inside)
{
    double low = edge_of_strip(search, corridor, inside, corridor->offsets.low);
    double high = edge_of_strip(search, corridor, inside, corridor->offsets.high);
    return runs_period(search, corridor, (low + high) / 2) ||
           runs_period(search, corridor, (3 * low + high) / 4) ||
           runs_period(search, corridor, inside);
}

/* Finds a line of the corridor that is an orbit. With `through_hint` it must pass through the
 * hint. */
static bool find_line(StripSearch *search, const Corridor *corridor, double *offset)
{
    static const double shares[] = {0.45, 0.2, 0.8, 0.05, 0.95};
    Interval offsets = corridor->offsets;
    if (search->through_hint) {
        double wanted = vec2_cross(corridor->direction, *search->hint);
        *offset = clamp(wanted, offsets.low, offsets.high);
        return fabs(*offset - wanted) < ON_ORBIT * search->table->size &&
               runs_period(search, corridor, *offset);
    }
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        *offset = offsets.low + shares[i] * (offsets.high - offsets.low);
        if (runs_word(search, corridor, *offset))
            return runs_period(search, corridor, *offset);
    }
    return false;
}

/* Keeps the corridor's orbit if it beats the best. An orbit with the requested turns ranks first;
 * then the nearest to the hint, or the longest if there is no hint or all pass through it. */
static void consider(StripSearch *search, const Corridor *corridor)
{
    int count = search->period.bounces;
    double offset = 0;
    if (!find_line(search, corridor, &offset))
        return;
    bool as_asked = inscribed_turns(search->table, search->vertices, count) == search->period.turns;
    bool by_length = !search->hint || search->through_hint;
    double least = as_asked == search->as_asked
                       ? search->merit + NARROWEST_STRIP * search->table->size
                       : -INFINITY;
    if ((!as_asked && (search->as_asked || search->period.turns > 1)) ||
        (by_length && corridor->length <= least))
        return;
    if (!search->through_hint && count % 2 == 0 && !run_middle(search, corridor, offset))
        return;
    int first = 0;
    double closeness = search->hint ? inscribed_closeness(search->table, search->vertices, count,
                                                          *search->hint, &first)
                                    : 0;
    double merit = by_length ? corridor->length : closeness;
    if (merit <= least)
        return;
    search->merit = merit;
    search->as_asked = as_asked;
    inscribed_copy(search->best, search->vertices, count, first);
}

/* A random start, at the hint if `through_hint` and otherwise on the wall. An orbit that leaves a
 * side at a right angle is very often periodic, so a fraction of the wall starts do that. */
static Bounce random_start(StripSearch *search)
{
    const double perpendicular_share = 0.25;
    double place = random_next(&search->seed);
    if (search->through_hint)
        return (Bounce){.point = *search->hint,
                        .velocity = vec2_polar(2 * PI * place),
                        .contact = NO_CONTACT,
                        .speed = 1};
    bool perpendicular = random_next(&search->seed) < perpendicular_share;
    double sine = perpendicular ? 0 : sin(PI * (random_next(&search->seed) - 0.5));
    return birkhoff_start(search->table, vec2(place, sine), 0);
}

/* Follows one ball for `length` bounces, and looks at each word on its way. */
static void try_ball(StripSearch *search, int length)
{
    int count = search->period.bounces;
    int got = (int)ball_run(search->table, random_start(search), search->hits, (size_t)length);
    search->work += got;
    if (search->hits[got - 1].stop)
        got--;
    search->copies[0] = IN_PLACE;
    for (int i = 1; i < got; i++)
        search->copies[i] = placement_mirrored(&search->copies[i - 1], search->hits[i - 1].point,
                                               search->hits[i - 1].normal);
    for (int first = 0; first + count < got; first++) {
        Corridor corridor;
        if (!open_corridor(search, first, &corridor))
            continue;
        consider(search, &corridor);
        /* The next words are mostly cyclic shifts of this one. */
        first += count / 2;
    }
}

bool strip_find(const PeriodFinder *finder, Period period, bool through_p, Shot *shot)
{
    /* An orbit with other turns than those asked for is taken only after PATIENT_ROUNDS. */
    enum { WORK_OF_A_ROUND = 100000, PATIENT_ROUNDS = 5, MOST_REFINEMENTS = 3 };
    enum { ROUNDS_THROUGH_P = 15, ROUNDS_ANYWHERE = 50 };
    Vec2 hint = shot->p.x ? exprvec_value(shot->p) : vec2(0, 0);
    int length = through_p ? period.bounces + 1 : PERIODS_OF_A_BALL * period.bounces;
    StripSearch search = {.table = finder->table,
                          .period = period,
                          .hint = shot->p.x ? &hint : NULL,
                          .through_hint = through_p,
                          .seed = 1,
                          .merit = -INFINITY};
    int rounds = through_p ? ROUNDS_THROUGH_P : ROUNDS_ANYWHERE;
    for (int round = 1, refinements = 0; round <= rounds && refinements < MOST_REFINEMENTS;
         round++) {
        while (search.work < (int64_t)round * WORK_OF_A_ROUND)
            try_ball(&search, length);
        if (!isfinite(search.merit) || (!search.as_asked && round < PATIENT_ROUNDS))
            continue;
        if (period_refine(finder->pool, finder->table, search.best, period, shot))
            return true;
        search.merit = -INFINITY;
        search.as_asked = false;
        refinements++;
    }
    return false;
}
