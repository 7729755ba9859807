/* Streams the dots of many balls. The balls run in parallel and buffer their dots, which then go to
 * the sink in the order of the balls. */
#include "billiards/draw/paths.h"

#include <stdlib.h>

/* The dots of longer orbits would take too much memory. */
enum { MOST_STORED_BOUNCES = 1 << 16, BALLS_IN_FLIGHT = 32 };

typedef struct {
    Arena arena;
    ARRAY(SegmentBatch) batches;
} StoredDots;

typedef struct {
    const BallGroup *group;
    SegmentSink sink;
    Panel serial; /* the group's panel, but with one thread and no reports of progress */
    StoredDots slots[BALLS_IN_FLIGHT];
} DotStream;

static bool store(void *context, const SegmentBatch *batch)
{
    StoredDots *stored = context;
    size_t count = batch->segments.count;
    Segment *dots = arena_copy(&stored->arena, batch->segments.items, count, sizeof *dots);
    PUSH(stored->batches, (SegmentBatch){.segments = {dots, count, count}, .pen = batch->pen});
    return true;
}

static void list_balls(void *context, Pipeline *pipeline)
{
    const DotStream *stream = context;
    for (size_t i = 0; i < stream->group->balls.count; i++)
        pipeline_push(pipeline);
}

static void run_ball(void *context, size_t item)
{
    DotStream *stream = context;
    size_t ball = stream->group->balls.items[item];
    BallGroup one = {.panel = &stream->serial, .balls = {&ball, 1, 0}, .dots = true};
    stream_segments(
        &one, (SegmentSink){.take = store, .context = &stream->slots[item % BALLS_IN_FLIGHT]});
    workers_advance(stream->group->panel->canvas->workers, stream_work(one.panel, ball));
}

static void hand_over(void *context, size_t item)
{
    DotStream *stream = context;
    StoredDots *stored = &stream->slots[item % BALLS_IN_FLIGHT];
    EACH (const SegmentBatch, batch, stored->batches)
        stream->sink.take(stream->sink.context, batch);
    arena_free(&stored->arena);
    free(stored->batches.items);
    *stored = (StoredDots){0};
}

void stream_dots(const BallGroup *group, SegmentSink sink)
{
    const Workers *workers = group->panel->canvas->workers;
    bool can_store = workers->threads > 1 && group->balls.count > 1;
    EACH (const size_t, ball, group->balls)
        can_store &= group->panel->results->tracks[*ball].chords <= MOST_STORED_BOUNCES;
    if (!can_store) {
        stream_segments(group, sink);
        return;
    }
    Canvas canvas = *group->panel->canvas;
    canvas.workers = &(Workers){.threads = 1};
    DotStream stream = {group, sink, .serial = *group->panel};
    stream.serial.canvas = &canvas;
    EACH (const size_t, ball, group->balls)
        workers_expect(workers, stream_work(group->panel, *ball));
    pipeline_run(workers->threads,
                 (PipelineStages){list_balls, run_ball, hand_over, &stream, BALLS_IN_FLIGHT});
}
