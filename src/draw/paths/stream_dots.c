/* Streams the dots of many balls. They run side by side, a group at a time, while the dots of the
 * group before go to the sink in the order of their balls. */
#include "stream.h"

#include <stdlib.h>
#include <string.h>

/* A group's dots are stored. It has up to so many balls, and so many bounces in all. */
enum { GROUP_BALLS = 256, GROUP_BOUNCES = 1 << 16 };

typedef ARRAY(SegmentBatch) Stretches;

typedef struct {
    size_t *balls;
    size_t count;
    Stretches dots[GROUP_BALLS];
} Group;

typedef struct {
    const BallGroup *layer;
    SegmentSink sink;
    Panel alone; /* the layer's, but with no threads to share and no progress to tell */
    Group groups[2];
    int running;
} Relay;

static bool store(void *context, const SegmentBatch *stretch)
{
    Stretches *stored = context;
    size_t count = stretch->segments.count;
    Segment *dots =
        memcpy(allocate(count, sizeof *dots), stretch->segments.items, count * sizeof *dots);
    PUSH(*stored, (SegmentBatch){.segments = {.items = dots, .count = count}, .pen = stretch->pen});
    return true;
}

static void hand_over(Group *group, SegmentSink sink)
{
    for (size_t i = 0; i < group->count; i++) {
        EACH (SegmentBatch, stretch, group->dots[i]) {
            sink.take(sink.context, stretch);
            free(stretch->segments.items);
        }
        free(group->dots[i].items);
        group->dots[i] = (Stretches){0};
    }
    group->count = 0;
}

static void run_or_hand_over(void *context, size_t task, int worker)
{
    Relay *relay = context;
    if (task == 0) {
        hand_over(&relay->groups[!relay->running], relay->sink);
        return;
    }
    Group *group = &relay->groups[relay->running];
    size_t *ball = &group->balls[task - 1];
    BallGroup one = {.panel = &relay->alone, .balls = {.items = ball, .count = 1}, .dots = true};
    stream_segments(&one, (SegmentSink){.take = store, .context = &group->dots[task - 1]});
    workers_advance(relay->layer->panel->canvas->workers, stream_work(one.panel, *ball));
    mp_leave_thread(worker);
}

/* How many balls from this one on make a group. */
static size_t group_size(const BallGroup *layer, size_t first)
{
    size_t count = 0;
    for (int64_t bounces = 0; first + count < layer->balls.count && count < GROUP_BALLS; count++) {
        bounces += layer->panel->tracks[layer->balls.items[first + count]].chords;
        if (bounces > GROUP_BOUNCES)
            break;
    }
    return count;
}

static bool fits_in_groups(const BallGroup *layer)
{
    EACH (const size_t, ball, layer->balls)
        if (layer->panel->tracks[*ball].chords > GROUP_BOUNCES)
            return false;
    return layer->balls.count > 1;
}

void stream_dots(const BallGroup *layer, SegmentSink sink)
{
    const Workers *workers = layer->panel->canvas->workers;
    if (workers->threads == 1 || !fits_in_groups(layer)) {
        stream_segments(layer, sink);
        return;
    }
    Canvas canvas = *layer->panel->canvas;
    canvas.workers = &(Workers){.threads = 1};
    Relay relay = {.layer = layer, .sink = sink, .alone = *layer->panel};
    relay.alone.canvas = &canvas;
    EACH (const size_t, ball, layer->balls)
        workers_expect(workers, stream_work(layer->panel, *ball));
    for (size_t next = 0; next < layer->balls.count; relay.running = !relay.running) {
        Group *group = &relay.groups[relay.running];
        group->balls = layer->balls.items + next;
        group->count = group_size(layer, next);
        next += group->count;
        parallel_for(workers->threads, group->count + 1, run_or_hand_over, &relay);
    }
    hand_over(&relay.groups[!relay.running], sink);
}
