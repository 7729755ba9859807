/* Finds where a flight crosses a cut (a Poincare section). The flight is bisected into short parts,
 * interval arithmetic discards those that cannot cross, and each sign change is refined by false
 * position. */
#include "billiards/engine/phase.h"

/* In table sizes: the length at which bisection stops. Two crossings within one such part are a
 * near-tangency, and may be missed. For a cut in x and y alone, interval arithmetic discards most
 * parts, so a finer limit is affordable. */
static const double FINEST_OF_PLACE = 1.0 / 1024;
static const double FINEST_OF_STATE = 1.0 / 64;
/* In table sizes: a crossing this close to a hit is ignored. It is the hit itself, on a cut that
 * runs along the wall. */
static const double AT_THE_WALL = 1e-9;

typedef struct {
    const BallFormulas *cut;
    const State *from;
    double duration;
    double margins[2]; /* crossings within these times of the start and the end are ignored */
    CrossingVisitor *visit;
    void *context;
} CutScan;

typedef struct {
    double time, level, speed;
    Vec2 point; /* in the user's coordinates */
} CutSample;

static State state_at(const CutScan *scan, double time)
{
    State state = *scan->from;
    state.at = flight_after(state.table, &scan->from->at, time);
    state.clock.time += time;
    return state;
}

static CutSample sample_at(const CutScan *scan, double time)
{
    State state = state_at(scan, time);
    CutSample sample = {.time = time,
                        .speed = state.at.speed,
                        .point =
                            vec2_add(state.table->origin, bounce_position(state.table, &state.at))};
    state_evaluate(&state, scan->cut, &sample.level, 1);
    return sample;
}

/* False position with the Illinois rule: the value at an endpoint that is retained is halved. */
static CutSample find_zero(const CutScan *scan, CutSample old, CutSample latest)
{
    enum { MOST_STEPS = 60 };
    const double tolerance = 1e-13; /* relative to the change over the whole part */
    double enough = tolerance * fabs(latest.level - old.level);
    for (int step = 0; step < MOST_STEPS && fabs(latest.level) > enough; step++) {
        double time =
            latest.time + (old.time - latest.time) * latest.level / (latest.level - old.level);
        if (time == latest.time)
            break;
        CutSample next = sample_at(scan, time);
        if ((next.level < 0) != (latest.level < 0))
            old = latest;
        else
            old.level /= 2;
        latest = next;
    }
    return latest;
}

/* Tells a root from a jump or a pole. The sign changes at all three, but only at a root does the
 * change shrink with the interval. */
static bool passes_through_zero(const CutScan *scan, double time, double part)
{
    const double near = 1e-4 * part;
    const double far = 1e-2 * part;
    double before = sample_at(scan, time - near).level;
    double after = sample_at(scan, time + near).level;
    double far_change = sample_at(scan, time + far).level - sample_at(scan, time - far).level;
    return (before < 0) != (after < 0) && fabs(after - before) < fabs(far_change) / 2;
}

static void visit_crossing(const CutScan *scan, CutSample from, CutSample to)
{
    CutSample zero = find_zero(scan, from, to);
    if (!(zero.time >= scan->margins[0] && zero.time <= scan->duration - scan->margins[1]) ||
        !passes_through_zero(scan, zero.time, to.time - from.time))
        return;
    State state = state_at(scan, zero.time);
    double values[MOST_CUT_FORMULAS];
    state_evaluate(&state, scan->cut, values, scan->cut->outputs);
    for (size_t i = CUT_CONDITIONS; i < scan->cut->outputs; i++)
        if (!(values[i] < 0))
            return;
    state.at.normal = vec2_unit(vec2(values[CUT_BY_X], values[CUT_BY_Y]));
    scan->visit(scan->context, &state);
}

static bool may_cross(const CutScan *scan, CutSample from, CutSample to)
{
    if (scan->cut->inputs || (from.level < 0) != (to.level < 0))
        return true;
    /* A path deviates from its chord by at most |a| t^2 / 8. For both gravity and a magnetic field,
     * |a| is the magnitude of the field. */
    double time = to.time - from.time;
    double bulge = vec2_length(scan->from->table->field) * time * time / 8;
    Interval levels;
    tape_intervals(formulas_of_shot(scan->cut, scan->from->shot),
                   box_pad(box_of(from.point, to.point), bulge), &levels, 1);
    return levels.low < 0 && levels.high >= 0;
}

static void scan_part(const CutScan *scan, CutSample from, CutSample to)
{
    if (!may_cross(scan, from, to))
        return;
    double finest = scan->cut->inputs ? FINEST_OF_STATE : FINEST_OF_PLACE;
    double middle = (from.time + to.time) / 2;
    if ((to.time - from.time) * greater(from.speed, to.speed) > finest * scan->from->table->size &&
        middle > from.time && middle < to.time) {
        CutSample between = sample_at(scan, middle);
        scan_part(scan, from, between);
        scan_part(scan, between, to);
    } else if ((from.level < 0 && to.level >= 0) || (from.level >= 0 && to.level < 0)) {
        visit_crossing(scan, from, to);
    }
}

void cut_flight(const BallFormulas *cut, const State *from, const Bounce *to,
                CrossingVisitor *visit, void *context)
{
    /* In table sizes: a ball that never hits again is followed this far from the table. */
    enum { FARTHEST = 10 };
    const Table *table = from->table;
    CutScan scan = {
        .cut = cut, .from = from, .duration = to->time, .visit = visit, .context = context};
    if (to->stop && to->stop->is_endless)
        scan.duration =
            flight_time_bound(table, &from->at, box_pad(table->box, FARTHEST * table->size));
    if (!(scan.duration > 0 && scan.duration < INFINITY))
        return;
    CutSample ends[2] = {sample_at(&scan, 0), sample_at(&scan, scan.duration)};
    const Bounce *hits[2] = {&from->at, to};
    /* A flight that starts or ends on the cut, at a wall, has not crossed it there. */
    for (int i = 0; i < 2; i++)
        if (hits[i]->contact.walls[0] != NO_WALL && ends[i].speed > 0)
            scan.margins[i] = AT_THE_WALL * table->size / ends[i].speed;
    scan_part(&scan, ends[0], ends[1]);
}
