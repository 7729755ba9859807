/* Measures a batch of balls. Ordinary bounces run through a SIMD kernel, one ball in each lane. All
 * other bounces, including the first and the last, go through the general loop and the
 * accumulators. */
#include "accumulator.h"

typedef struct {
    const BallBatch *batch;
    size_t next, end; /* the remaining range of consecutive balls of the batch that share `table` */
    const Table *table;
    LaneKernel *kernel; /* or NULL */
    Measurement measurements[LANE_COUNT];
    bool is_busy[LANE_COUNT];
} LaneGroup;

static bool can_skip_bounces(const Measurement *measurement)
{
    for (size_t i = 0; i < measurement->count; i++)
        if (measurement->accumulators[i]->feed && !measurement->accumulators[i]->enter_lane)
            return false;
    return true;
}

/* How many of the ball's next bounces the kernel may make. */
static int64_t ordinary_bounces(const Measurement *measurement)
{
    const OrbitReader *reader = &measurement->reader;
    const Orbit *orbit = reader->orbit;
    const int *walls = reader->last.contact.walls;
    if (reader->done == 0 || reader->done < orbit->exact_bounces || walls[1] != NO_WALL ||
        shot_may_end_in_flight(orbit->shot))
        return 0;
    return orbit->shot->bounces - reader->done - 1;
}

/* Advances a lane's ball by the general loop: by one bounce, or by a block of bounces if it cannot
 * use the kernel. Delivers its facts when it finishes. */
static void step(LaneGroup *group, int lane)
{
    Measurement *measurement = &group->measurements[lane];
    bool goes_alone = !group->kernel || shot_may_end_in_flight(measurement->reader.orbit->shot);
    group->is_busy[lane] = measurement_read(measurement, goes_alone ? MAX_BOUNCES : 1);
    if (group->is_busy[lane])
        return;
    Facts facts = measurement_finish(measurement);
    group->batch->take(group->batch->context, measurement->measured.ball, &facts);
}

/* Advances the lane's ball, loading new ones as they finish, until the lane holds one that the
 * kernel can run. Returns false if no ball is left. */
static bool make_ready(LaneGroup *group, int lane)
{
    const BallBatch *batch = group->batch;
    Measurement *measurement = &group->measurements[lane];
    while (!group->is_busy[lane] || !group->kernel || ordinary_bounces(measurement) < 1) {
        if (group->is_busy[lane]) {
            step(group, lane);
        } else if (group->next == group->end) {
            return false;
        } else {
            const Orbit *orbit = batch->orbits[group->next];
            group->is_busy[lane] = orbit != NULL;
            if (orbit)
                measurement_begin(measurement, batch->experiment, batch->first + group->next,
                                  orbit);
            group->next++;
        }
    }
    return true;
}

static int64_t enter_lane(const Measurement *measurement, Lanes *lanes, int lane)
{
    const Bounce *last = &measurement->reader.last;
    int64_t most = ordinary_bounces(measurement);
    lanes->x[lane] = last->point.x;
    lanes->y[lane] = last->point.y;
    lanes->vx[lane] = last->velocity.x;
    lanes->vy[lane] = last->velocity.y;
    lanes->wall[lane] = last->contact.walls[0];
    for (size_t i = 0; i < measurement->count; i++) {
        const Accumulator *accumulator = measurement->accumulators[i];
        int64_t own =
            accumulator->feed ? accumulator->enter_lane(measurement->states[i], lanes, lane) : most;
        most = own < most ? own : most;
    }
    return most;
}

/* Copies a lane back. Of the last bounce, it updates only the fields that the next one needs. */
static void leave_lane(Measurement *measurement, const Lanes *lanes, int lane, int64_t bounces)
{
    Bounce *last = &measurement->reader.last;
    last->point = vec2(lanes->x[lane], lanes->y[lane]);
    last->velocity = vec2(lanes->vx[lane], lanes->vy[lane]);
    last->contact.walls[0] = (int)lanes->wall[lane];
    measurement->measured.count = measurement->reader.done += bounces;
    for (size_t i = 0; i < measurement->count; i++)
        if (measurement->accumulators[i]->feed)
            measurement->accumulators[i]->leave_lane(measurement->states[i], lanes, lane, bounces);
}

static void run_group(LaneGroup *group)
{
    enum { BETWEEN_REPORTS = 1 << 14 }; /* bounces, for the progress bar */
    const Measurement *any = NULL;
    Lanes lanes = {0};
    int64_t unreported = 0;
    for (;;) {
        const Measurement *ready = NULL;
        for (int lane = 0; lane < LANE_COUNT; lane++)
            if (make_ready(group, lane))
                ready = &group->measurements[lane];
        if (any && (!ready || unreported >= BETWEEN_REPORTS)) {
            workers_advance(any->workers, measurement_work(any, unreported));
            unreported = 0;
        }
        if (!ready)
            return;
        any = ready;
        /* An idle lane duplicates a busy one, and its results are discarded. */
        int64_t most = BETWEEN_REPORTS;
        for (int lane = 0; lane < LANE_COUNT; lane++) {
            int64_t own =
                enter_lane(group->is_busy[lane] ? &group->measurements[lane] : ready, &lanes, lane);
            most = own < most ? own : most;
        }
        unsigned unusual = 0;
        int64_t done = group->kernel(group->table, &lanes, most, &unusual);
        for (int lane = 0; lane < LANE_COUNT; lane++) {
            if (!group->is_busy[lane])
                continue;
            unreported += done;
            if (done)
                leave_lane(&group->measurements[lane], &lanes, lane, done);
            if (unusual & (1U << lane))
                step(group, lane);
        }
    }
}

void batch_measure(const BallBatch *batch, const Workers *workers)
{
    SCOPED(arena_free) Arena arena = {0};
    LaneGroup group = {.batch = batch};
    for (int lane = 0; lane < LANE_COUNT; lane++)
        measurement_open(&group.measurements[lane], batch->wanted, workers, &arena);
    while (group.end < batch->count) {
        group.table = experiment_table(batch->experiment, batch->first + group.end);
        while (group.end < batch->count &&
               experiment_table(batch->experiment, batch->first + group.end) == group.table)
            group.end++;
        bool is_worth_it = group.end - group.next > 1 && can_skip_bounces(group.measurements);
        group.kernel = is_worth_it ? lanes_choose(group.table) : NULL;
        run_group(&group);
    }
}
