/* Traces a manifold of a saddle. A short piece of its tangent, from some offset to that a lap
 * later, is carried on bounce by bounce; its images lie end to end along the manifold's branches,
 * two at each hit. A point of the piece is named by its share of the way, and each image is halved
 * until it is straight. What no halving closes is a break. */
#include "saddle.h"

#include <stdlib.h>

/* Lengths in phase space are in widths of a portrait, which is this high for each unit of sine. */
static const double HEIGHT_OF_SINE = 0.35;
/* A manifold is no longer than the first, and a branch no more than so many times as long as its
 * way to the orbit's next point. */
static const double WHOLE_LENGTH = 12;
static const double MOST_PASSAGES = 3;
/* A branch that comes this near to that point has no tangle that could be seen. */
static const double UNSEEN_MISS = 0.01;

/* The offset of the piece, at which its rounding is about as large as the manifold's bend. A weak
 * saddle is left so slowly that it begins further out. */
static const double OFFSET = 3e-8;
static const double WEAK_OFFSET = 1e-5;
/* As logarithms of a stretch: that of a weak saddle's lap; the finest part of the piece that
 * rounding leaves; and the size beyond which an image is made of rounding. */
static const double WEAK_GROWTH = 0.05;
static const double FINEST_PART = 1e-9;
static const double LAST_GROWTH = 22;
/* In bounces on an ellipse. */
static const double MOST_WORK = 2e8;

/* A line may be so long and so far from its curve, and one that is `short` needs no look. */
typedef struct {
    double longest, stray, shortest;
} Fineness;

static const Fineness IN_PHASE = {0.04, 5e-4, 5e-4};
static const Fineness ON_PAGE = {12, 0.08, 0.2};
/* In points: a gap that is left after all halving, and is no break. */
static const double UNSEEN_GAP = 1;

/* A point of an image. Its places are not finite if the ball has stopped. */
typedef struct {
    double share;
    Vec2 phase, page;
} Knot;

typedef struct {
    Knot end;
    Trace trace;
    double length, most_length;
    /* Its distances from the orbit: the greatest so far, and the least since it came back. */
    double farthest, nearest, length_at_nearest;
    bool has_jumped, has_passed, is_done, is_drawing;
} Branch;

/* The ball of one share, as far as it has been followed. */
typedef struct {
    Bounce ball;
    size_t step;
} Runner;

typedef struct {
    const Saddle *saddle;
    ManifoldKind kind;
    const Chart *chart;
    Table reversed;
    const Heading *headings;
    size_t lap;            /* the bounces after which an image is on the same branch again */
    double growth, offset; /* in that lap, and at its end */
    double side;           /* of the saddle: 1 or -1 */
    Vec2 *phases;          /* of the hits */
    ARRAY(Runner) runners;
    Dict runner_of_share; /* from 1 */
    size_t step;
    Branch *branch;
    double work;
} Grower;

static Vec2 phase_of(const Table *table, const Bounce *bounce)
{
    Vec2 phase = birkhoff(table, bounce);
    return vec2(phase.x, phase.y * HEIGHT_OF_SINE);
}

static Knot knot_of(const Grower *grower, double share, const Bounce *ball)
{
    const Table *table = grower->saddle->table;
    if (ball->stop || !bounce_is_at_wall(table, ball))
        return (Knot){share, {NAN, NAN}, {NAN, NAN}};
    return (Knot){share, phase_of(table, ball), grower->chart->place(grower->chart->context, ball)};
}

/* The logarithm of a ball's offset over that of the piece, if the map were linear. */
static double growth_at(const Grower *grower, double share, size_t step)
{
    size_t laps = step / grower->lap;
    return ((double)laps + share - 1) * grower->growth +
           grower->headings[step % grower->lap].growth;
}

static Bounce on_tangent(const Grower *grower, double share, size_t step)
{
    double offset = grower->side * grower->offset * exp(growth_at(grower, share, step));
    return hit_perturbed(grower->saddle->table, saddle_hit(grower->saddle, grower->kind, step),
                         vec2_scale(grower->headings[step % grower->lap].way, offset));
}

/* A ball sets out once its offset is large enough for doubles to hold. */
static Runner *runner_at(Grower *grower, double share)
{
    uintptr_t number = dict_get(&grower->runner_of_share, &share, sizeof share);
    if (number)
        return &grower->runners.items[number - 1];
    size_t step = 0;
    while (growth_at(grower, share, step) < 0)
        step++;
    PUSH(grower->runners, (Runner){on_tangent(grower, share, step), step});
    dict_put(&grower->runner_of_share, &share, sizeof share, grower->runners.count);
    return &LAST(grower->runners);
}

static Knot knot_at(Grower *grower, double share)
{
    const Table *table = grower->saddle->table;
    Runner *runner = runner_at(grower, share);
    if (runner->step > grower->step) {
        Bounce ball = on_tangent(grower, share, grower->step);
        return knot_of(grower, share, &ball);
    }
    grower->work += table_cost(table) * (double)(grower->step - runner->step + 1);
    for (; runner->step < grower->step && !runner->ball.stop; runner->step++) {
        if (grower->kind == MANIFOLD_STABLE)
            runner->ball = bounce_before(&grower->reversed, &runner->ball);
        else
            ball_run(table, runner->ball, &runner->ball, 1);
    }
    return knot_of(grower, share, &runner->ball);
}

static double distance_round_wall(Vec2 a, Vec2 b)
{
    Vec2 step = vec2_sub(a, b);
    return vec2_length(vec2(step.x - round(step.x), step.y));
}

/* Settles the length of a branch when it first comes back to the orbit. A way with a jump in it
 * says nothing of how large the tangle is. */
static void watch_return(const Grower *grower, Branch *branch)
{
    /* As shares of its farthest: where it counts as back, and as having got there. */
    const double back = 0.5;
    const double arrived = 1e-3;
    double distance = INFINITY;
    for (size_t i = 0; i < grower->saddle->hits.count; i++)
        distance = lesser(distance, distance_round_wall(branch->end.phase, grower->phases[i]));
    branch->farthest = greater(branch->farthest, distance);
    if (branch->farthest < IN_PHASE.shortest)
        return;
    if (distance < lesser(branch->nearest, back * branch->farthest)) {
        branch->nearest = distance;
        branch->length_at_nearest = branch->length;
    }
    bool is_there = branch->nearest < arrived * branch->farthest / grower->chart->zoom;
    if (!is_there && distance <= branch->nearest / back)
        return;
    branch->has_passed = true;
    branch->is_done |= is_there;
    if (branch->has_jumped)
        return;
    branch->is_done |= branch->nearest < UNSEEN_MISS / grower->chart->zoom;
    branch->most_length = lesser(branch->most_length, MOST_PASSAGES * branch->length_at_nearest *
                                                          greater(grower->chart->length, 1));
}

static void draw_to(Branch *branch, Box window, Vec2 to)
{
    Vec2 from = branch->end.page;
    bool stays = box_contains(window, to);
    bool seen = vec2_is_finite(from) && vec2_is_finite(to) && box_clip_segment(window, &from, &to);
    if (seen && !branch->is_drawing) {
        PUSH(branch->trace, vec2(NAN, NAN));
        PUSH(branch->trace, from);
    } else if (seen && vec2_distance(branch->trace.items[branch->trace.count - 2],
                                     LAST(branch->trace)) < ON_PAGE.shortest) {
        branch->trace.count--;
    }
    if (seen)
        PUSH(branch->trace, to);
    branch->is_drawing = seen && stays;
}

/* Moves the end of the branch on, with a line on the page if it is `joined`. */
static void advance(Grower *grower, Knot to, bool joined)
{
    Branch *branch = grower->branch;
    double step = vec2_distance(branch->end.phase, to.phase);
    bool counts = step <= IN_PHASE.longest;
    if (counts && branch->length + step > branch->most_length) {
        double share = greater(branch->most_length - branch->length, 0) / step;
        to.page = vec2_mix(branch->end.page, to.page, share);
        branch->is_done = true;
    }
    branch->length += counts ? step : 0;
    branch->has_jumped |= !(distance_round_wall(branch->end.phase, to.phase) <= IN_PHASE.longest);
    branch->is_done |= grower->work > MOST_WORK;
    if (joined)
        draw_to(branch, grower->chart->window, to.page);
    else
        branch->is_drawing = false;
    branch->end = to;
    if (!branch->has_passed && vec2_is_finite(to.phase))
        watch_return(grower, branch);
}

/* At a jump the middle lies beside one end, however straight the three may be. */
static bool is_straight(Vec2 from, Vec2 middle, Vec2 to, Fineness fineness)
{
    const double most_off_centre = 0.25;
    Vec2 chord = vec2_sub(to, from);
    Vec2 off = vec2_sub(middle, vec2_mix(from, to, 0.5));
    double length = vec2_length(chord);
    return length + vec2_length(off) < fineness.shortest ||
           (length < fineness.longest && vec2_length(off) < most_off_centre * length &&
            fabs(vec2_cross(chord, off)) < fineness.stray * length);
}

static bool may_be_seen(const Grower *grower, Vec2 from, Vec2 middle, Vec2 to)
{
    if (!vec2_is_finite(from) || !vec2_is_finite(middle) || !vec2_is_finite(to))
        return vec2_is_finite(from) || vec2_is_finite(middle) || vec2_is_finite(to);
    Box box = box_include(box_of(from, to), middle);
    return boxes_meet(box_pad(box, box_size(box)), grower->chart->window);
}

static void follow(Grower *grower, Knot to)
{
    /* Between two balls that have stopped, a part this fine is taken to have none that goes on. */
    const double finest_lost_part = 1e-3;
    Knot from = grower->branch->end;
    double part = (to.share - from.share) * grower->growth;
    double gap = vec2_distance(from.page, to.page);
    bool lost = !vec2_is_finite(from.phase) && !vec2_is_finite(to.phase);
    if (grower->branch->is_done)
        return;
    if (part < (lost ? finest_lost_part : FINEST_PART) ||
        (gap < ON_PAGE.shortest && vec2_distance(from.phase, to.phase) < IN_PHASE.shortest)) {
        advance(grower, to, gap < UNSEEN_GAP);
        return;
    }
    Knot middle = knot_at(grower, (from.share + to.share) / 2);
    bool joined = is_straight(from.page, middle.page, to.page, ON_PAGE);
    if (is_straight(from.phase, middle.phase, to.phase, IN_PHASE) &&
        (joined || !may_be_seen(grower, from.page, middle.page, to.page))) {
        advance(grower, middle, joined);
        if (!grower->branch->is_done)
            advance(grower, to, joined);
    } else {
        follow(grower, middle);
        follow(grower, to);
    }
}

/* Adds this step's image to its branch, in parts of which none could hide a whole lobe. */
static void add_image(Grower *grower)
{
    enum { FEWEST_PARTS = 16, PARTS_PER_GROWTH = 4 };
    Branch *branch = grower->branch;
    int parts = grower->growth < WEAK_GROWTH
                    ? 1
                    : (int)greater(FEWEST_PARTS, PARTS_PER_GROWTH * grower->growth);
    branch->end.share = 0;
    for (int i = 1; i <= parts && !branch->is_done; i++) {
        double share = (double)i / parts;
        follow(grower, knot_at(grower, share));
        branch->is_done |=
            growth_at(grower, share, grower->step) + log(grower->offset) > LAST_GROWTH;
    }
}

static void trace_side(Grower *grower, Trace *trace)
{
    const Saddle *saddle = grower->saddle;
    Branch *branches = allocate(grower->lap, sizeof *branches);
    for (size_t i = 0; i < grower->lap; i++) {
        Bounce first = on_tangent(grower, 0, i);
        branches[i] = (Branch){.end = knot_of(grower, 0, saddle_hit(saddle, grower->kind, i)),
                               .most_length = WHOLE_LENGTH * grower->chart->length /
                                              (double)(2 * saddle->hits.count),
                               .nearest = INFINITY};
        Knot knot = knot_of(grower, 0, &first);
        grower->branch = &branches[i];
        advance(grower, knot,
                vec2_distance(branches[i].end.phase, knot.phase) < IN_PHASE.longest &&
                    vec2_distance(branches[i].end.page, knot.page) < ON_PAGE.longest);
    }
    size_t growing = grower->lap;
    for (grower->step = 0; growing; grower->step++) {
        grower->branch = &branches[grower->step % grower->lap];
        if (grower->branch->is_done)
            continue;
        add_image(grower);
        growing -= grower->branch->is_done;
    }
    for (size_t i = 0; i < grower->lap; i++) {
        EACH (const Vec2, point, branches[i].trace)
            PUSH(*trace, *point);
        free(branches[i].trace.items);
    }
    free(branches);
    grower->runners.count = 0;
    dict_free(&grower->runner_of_share);
    grower->runner_of_share = (Dict){0};
}

void manifold_trace(const Saddle *saddle, ManifoldKind kind, const Chart *chart, Trace *trace)
{
    if (saddle->headings[kind].count < 2)
        return;
    Grower grower = {.saddle = saddle,
                     .kind = kind,
                     .chart = chart,
                     .reversed = table_reversed(saddle->table),
                     .headings = saddle->headings[kind].items,
                     .lap = saddle->headings[kind].count - 1,
                     .growth = LAST(saddle->headings[kind]).growth,
                     .phases = allocate(saddle->hits.count, sizeof(Vec2))};
    grower.offset = grower.growth < WEAK_GROWTH ? WEAK_OFFSET : OFFSET;
    for (size_t i = 0; i < saddle->hits.count; i++)
        grower.phases[i] = phase_of(saddle->table, &saddle->hits.items[i]);
    /* Where a lap turns the tangent over, the images of one piece are on both sides. */
    int sides = grower.lap > saddle->hits.count ? 1 : 2;
    for (int side = 0; side < sides; side++) {
        grower.side = side ? -1 : 1;
        grower.work = 0;
        trace_side(&grower, trace);
    }
    free(grower.runners.items);
    free(grower.phases);
}
