/* Streams the chords or the dots of a group of balls, in page coordinates. One thread follows the
 * balls and fills a batch, while another hands the batch before it to the sink. */
#include "lines.h"

#include <stdlib.h>

/* In segments: large enough to share among threads, and small enough for the cache. A sink that may
 * stop early gets short batches. */
enum { BATCH_LENGTH = 1 << 14, SHORT_BATCH_LENGTH = 1 << 10 };
enum { BOUNCES_PER_READ = 256 };

typedef struct {
    const BallGroup *group;
    const Panel *panel;
    SegmentSink sink;
    Pipeline *pipeline;
    SegmentBatch batches[2];
    SegmentBatch *batch; /* the one being filled */
    bool is_stopped;     /* the sink wants no more */
    double time, work_left;

    /* The ball being followed. */
    size_t ball;
    PathCursor cursor;
    State state;
    Points dots; /* these two are scratch space */
    Arcs arcs;
} SegmentStream;

static inline void add_chord(const Panel *panel, SegmentBatch *batch, Vec2 from, Vec2 to)
{
    if (box_clip_segment(panel->frame, &from, &to))
        batch->segments.items[batch->segments.count++] = (Segment){from, to};
}

static void add_flights(SegmentStream *stream, const Bounce *bounces, size_t count)
{
    const Panel *panel = stream->panel;
    DrawnPath *path = &panel->paths[stream->ball];
    stream->arcs.count = 0;
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        bool leaves = bounce->stop && flight_leaves(&stream->cursor, bounce);
        bool seen = flight_add(panel, &stream->cursor, bounce, &stream->arcs);
        path->end = panel_point(panel, placed_point(&stream->cursor.copy, bounce->point));
        if (leaves && seen) {
            path->end = LAST(stream->arcs).to;
            path->exit_direction = vec2_unit(arc_velocity(&LAST(stream->arcs), 1));
        }
    }
    EACH (const Arc, arc, stream->arcs) {
        if (arc->is_curved)
            PUSH(stream->batch->curves, *arc);
        else
            PUSH(stream->batch->segments, (Segment){arc->from, arc->to});
    }
}

/* The fast path, for flights that are straight chords from hit to hit. Returns how many flights it
 * handled; add_flights takes the rest. */
static size_t add_chords(SegmentStream *stream, const Bounce *bounces, size_t count)
{
    const Panel *panel = stream->panel;
    if (panel->table->flight->is_curved || panel->table->lattice.pairs || stream->cursor.unfolds)
        return 0;
    Vec2 from = panel_point(panel, stream->cursor.from.point);
    size_t done = 0;
    for (; done < count && !bounces[done].stop; done++) {
        Vec2 to = panel_point(panel, bounces[done].point);
        add_chord(panel, stream->batch, from, to);
        from = to;
    }
    if (done)
        stream->cursor.from = bounces[done - 1];
    return done;
}

static void add_bounces(SegmentStream *stream, const Bounce *bounces, size_t count)
{
    const Panel *panel = stream->panel;
    SegmentBatch *batch = stream->batch;
    stream->dots.count = 0;
    if (stream->group->dots)
        dots_add(panel->plot, &stream->state, bounces, count, &stream->dots);
    batch->segments.items =
        array_grow(batch->segments.items, &batch->segments.capacity,
                   batch->segments.count + count + stream->dots.count, sizeof(Segment));
    EACH (const Vec2, place, stream->dots) {
        Vec2 dot = panel_point(panel, *place);
        if (frame_holds(panel, dot))
            add_chord(panel, batch, box_nearest(panel->frame, dot), box_nearest(panel->frame, dot));
    }
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++)
        stream->time += bounce->time;
    size_t done = stream->group->dots ? count : add_chords(stream, bounces, count);
    add_flights(stream, bounces + done, count - done);
}

double stream_work(const Panel *panel, size_t ball)
{
    return panel->plot->work_per_bounce * (double)panel->results->tracks[ball].chords;
}

static void flush_batch(SegmentStream *stream)
{
    if (!batch_count(stream->batch))
        return;
    pipeline_push(stream->pipeline);
    stream->batch = stream->batch == stream->batches ? &stream->batches[1] : &stream->batches[0];
    stream->batch->segments.count = stream->batch->curves.count = 0;
}

/* Makes sure that the batch has room for one more read, and the pen of the chord to this hit. */
static void prepare_batch(SegmentStream *stream, int64_t hit)
{
    size_t length = stream->sink.may_stop ? SHORT_BATCH_LENGTH : BATCH_LENGTH;
    Pen pen = ball_pen(stream->panel, stream->ball);
    pen.color = chord_color(stream->panel, stream->ball, hit);
    if (batch_count(stream->batch) + BOUNCES_PER_READ >= length ||
        !pens_are_alike(pen, stream->batch->pen))
        flush_batch(stream);
    stream->batch->pen = pen;
}

static void follow_ball(SegmentStream *stream)
{
    /* A scale of time is sampled this often, which is many times for each of its shades. */
    enum { TIME_STEPS = 500 };
    const Panel *panel = stream->panel;
    const Track *track = &panel->results->tracks[stream->ball];
    const Orbit *orbit = panel->ensemble->orbits[stream->ball];
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    /* The first chord of a periodic orbit is drawn whole, from the hit that ends the period. So its
     * flight takes longer than the first bounce says. */
    Bounce from = track->period
                      ? results_find_hit(panel->results, NULL, stream->ball, track->period).own
                      : reader.last;
    double extra_time = track->period && !orbit->table->flight->stays_outside
                            ? cursor_home(orbit->table, orbit->shot, &from).time
                            : 0;
    stream->cursor = cursor_begin(panel->plot->kind->space, orbit->table, from);
    stream->state = (State){orbit->table, orbit->shot, from, {0}};
    double most = panel->plot->by_time
                      ? clamp((double)track->chords / TIME_STEPS, 1, BOUNCES_PER_READ)
                      : BOUNCES_PER_READ;
    size_t got = 0;
    do {
        Bounce bounces[BOUNCES_PER_READ];
        prepare_batch(stream, reader.done + 1);
        got = orbit_read(&reader, bounces,
                         (size_t)lesser(most, (double)(track->chords - reader.done)));
        if (got)
            bounces->time += extra_time;
        extra_time = 0;
        add_bounces(stream, bounces, got);
        workers_advance(panel->canvas->workers, panel->plot->work_per_bounce * (double)got);
        stream->work_left -= panel->plot->work_per_bounce * (double)got;
    } while (got && reader.done < track->chords && !(stream->sink.may_stop && stream->is_stopped));
    if (!track->period && shot_closes_in_flight(orbit->shot) && !stream->group->dots &&
        !reader.last.stop) {
        Bounce home = cursor_home(orbit->table, orbit->shot, &reader.last);
        add_bounces(stream, &home, 1);
    }
}

static void follow_balls(void *context, Pipeline *pipeline)
{
    SegmentStream *stream = context;
    stream->pipeline = pipeline;
    for (size_t i = 0;
         i < stream->group->balls.count && !(stream->sink.may_stop && stream->is_stopped); i++) {
        stream->ball = stream->group->balls.items[i];
        follow_ball(stream);
    }
    flush_batch(stream);
}

static void take_batch(void *context, size_t item)
{
    SegmentStream *stream = context;
    if (!stream->is_stopped)
        stream->is_stopped = !stream->sink.take(stream->sink.context, &stream->batches[item % 2]);
}

double stream_segments(const BallGroup *group, SegmentSink sink)
{
    const Workers *workers = group->panel->canvas->workers;
    SegmentStream stream = {group, group->panel, sink, .batch = stream.batches};
    EACH (const size_t, ball, group->balls)
        stream.work_left += stream_work(group->panel, *ball);
    workers_expect(workers, stream.work_left);
    /* A sink that may stop gets one thread, so that the balls always run equally far. */
    pipeline_run(
        sink.may_stop ? 1 : (int)lesser(workers->threads, 2),
        (PipelineStages){follow_balls, NULL, take_batch, &stream, .depth = sink.may_stop ? 1 : 2});
    workers_expect(workers, -stream.work_left);
    for (int i = 0; i < 2; i++) {
        free(stream.batches[i].segments.items);
        free(stream.batches[i].curves.items);
    }
    free(stream.arcs.items);
    free(stream.dots.items);
    return stream.time;
}

void ink_add_arcs(const Panel *panel, Ink *ink, const Arc *curves, size_t count)
{
    SCOPED(array_free) Segments pieces = {0};
    for (const Arc *curve = curves; curve < curves + count; curve++) {
        int steps = arc_piece_count(curve, CURVE_TOLERANCE);
        Vec2 from = curve->from;
        for (int i = 1; i <= steps; i++) {
            Vec2 to = box_nearest(panel->frame, arc_point(curve, (double)i / steps));
            PUSH(pieces, (Segment){from, to});
            from = to;
        }
        if (pieces.count > BATCH_LENGTH || curve + 1 == curves + count) {
            ink_add_lines(ink, pieces.items, pieces.count, panel->canvas->workers->threads);
            pieces.count = 0;
        }
    }
}
