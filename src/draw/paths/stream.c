/* Streams the chords or the dots of a layer's balls, in page coordinates. */
#include "stream.h"

#include <stdlib.h>

/* Long enough to be worth sharing among threads, and small beside the cache. */
enum { BATCH_LENGTH = 1 << 14, BATCH = 256 };
/* For a sink that may soon have enough. */
enum { SHORT_BATCH = 1 << 10 };

typedef struct {
    const BallGroup *group;
    size_t next; /* among the layer's balls */
    size_t batch_length;
    double work_left;
    OrbitReader reader;
    bool reading;
    PathCursor cursor;
    State state;
    Points dots; /* of the batch */
    Arcs arcs;   /* of the batch */
    double time;
    double lead; /* the time that the next flight is longer than its bounce says */
    /* One is filled while the other is drawn. */
    SegmentBatch batches[2];
    int filling;
    SegmentSink sink;
    bool stopped;
} SegmentStream;

static inline void add_chord(const Panel *panel, SegmentBatch *batch, Vec2 from, Vec2 to)
{
    if (box_clip_segment(panel->frame, &from, &to))
        batch->segments.items[batch->segments.count++] = (Segment){from, to};
}

static size_t current_ball(const SegmentStream *stream)
{
    return stream->group->balls.items[stream->next];
}

static void add_flights(SegmentStream *stream, SegmentBatch *batch, const Bounce *bounces,
                        size_t count)
{
    const Panel *panel = stream->group->panel;
    Track *track = &panel->tracks[current_ball(stream)];
    stream->arcs.count = 0;
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        bool leaves = bounce->stop && flight_leaves(&stream->cursor, bounce);
        bool seen = flight_add(panel, &stream->cursor, bounce, &stream->arcs);
        track->end = panel_point(panel, placed_point(&stream->cursor.copy, bounce->point));
        if (leaves && seen) {
            track->end = LAST(stream->arcs).to;
            track->way_out = vec2_unit(arc_velocity(&LAST(stream->arcs), 1));
        }
    }
    EACH (const Arc, arc, stream->arcs) {
        if (arc->is_curved)
            PUSH(batch->curves, *arc);
        else
            PUSH(batch->segments, (Segment){arc->from, arc->to});
    }
}

/* The usual flight is a chord from hit to hit, and needs no more than its ends. */
static size_t add_chords(SegmentStream *stream, SegmentBatch *batch, const Bounce *bounces,
                         size_t count)
{
    const Panel *panel = stream->group->panel;
    if (panel->table->spec.field.x || panel->table->lattice.pairs || stream->cursor.unfolds)
        return 0;
    Vec2 from = panel_point(panel, stream->cursor.from.point);
    size_t done = 0;
    for (; done < count && !bounces[done].stop; done++) {
        Vec2 to = panel_point(panel, bounces[done].point);
        add_chord(panel, batch, from, to);
        from = to;
    }
    if (done)
        stream->cursor.from = bounces[done - 1];
    return done;
}

static void add_bounces(SegmentStream *stream, SegmentBatch *batch, const Bounce *bounces,
                        size_t count)
{
    const Panel *panel = stream->group->panel;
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
    size_t done = stream->group->dots ? count : add_chords(stream, batch, bounces, count);
    add_flights(stream, batch, bounces + done, count - done);
}

static double work_per_bounce(const Panel *panel)
{
    return 1 + table_cost(panel->table) / 10;
}

double stream_work(const Panel *panel, size_t ball)
{
    return work_per_bounce(panel) * (double)panel->tracks[ball].chords;
}

static void begin_ball(SegmentStream *stream, size_t ball)
{
    const Panel *panel = stream->group->panel;
    const Orbit *orbit = panel->ensemble->balls[ball].orbit;
    stream->reader = orbit_reader(orbit);
    stream->reading = true;
    Bounce from = stream->reader.last;
    /* The first chord of a closed orbit is drawn whole, from the hit that ends the lap. */
    if (panel->tracks[ball].period) {
        from = tracks_find_hit(panel, ball, panel->tracks[ball].period).own;
        stream->lead =
            orbit->table->spec.is_outer ? 0 : cursor_home(orbit->table, orbit->shot, &from).time;
    }
    stream->cursor = cursor_begin(panel->plot->kind->space, orbit->table, from);
    stream->state = (State){orbit->table, orbit->shot, from, {0}};
}

static void end_ball(SegmentStream *stream, SegmentBatch *batch, const Track *track)
{
    const Shot *shot = stream->reader.orbit->shot;
    if (!track->period && shot_closes_in_flight(shot) && !stream->group->dots &&
        !stream->reader.last.stop) {
        Bounce home = cursor_home(stream->cursor.table, shot, &stream->reader.last);
        add_bounces(stream, batch, &home, 1);
    }
    orbit_reader_close(&stream->reader);
    stream->reading = false;
    stream->next++;
}

/* Reads a batch of the current ball, if that has the stretch's pen. */
static bool read_batch(SegmentStream *stream, SegmentBatch *batch)
{
    /* A scale of time is sampled this often, which is many times for each of its shades. */
    enum { TIME_STEPS = 500 };
    const Panel *panel = stream->group->panel;
    size_t ball = current_ball(stream);
    const Track *track = &panel->tracks[ball];
    if (!stream->reading)
        begin_ball(stream, ball);
    Pen pen = ball_pen(panel, ball);
    pen.color = chord_color(panel, ball, stream->reader.done + 1);
    if (batch_count(batch) && !pens_are_alike(pen, batch->pen))
        return false;
    batch->pen = pen;
    double left = (double)(track->chords - stream->reader.done);
    double most =
        panel->plot->by_time ? clamp((double)track->chords / TIME_STEPS, 1, BATCH) : BATCH;
    Bounce bounces_read[BATCH];
    size_t got = orbit_read(&stream->reader, bounces_read, (size_t)lesser(most, left));
    if (got)
        bounces_read->time += stream->lead;
    stream->lead = 0;
    add_bounces(stream, batch, bounces_read, got);
    double work = work_per_bounce(panel) * (double)got;
    workers_advance(panel->canvas->workers, work);
    stream->work_left -= work;
    if (!got || (double)got == left)
        end_ball(stream, batch, track);
    return true;
}

static bool has_more(const SegmentStream *stream)
{
    return stream->next < stream->group->balls.count;
}

static void fill(SegmentStream *stream, SegmentBatch *batch)
{
    batch->segments.count = batch->curves.count = 0;
    /* Out of view a stretch never fills, so the batches are counted too. */
    for (int reads = 0; reads < BATCH_LENGTH && batch_count(batch) + BATCH < stream->batch_length &&
                        has_more(stream) && read_batch(stream, batch);)
        reads++;
}

static void fill_or_draw(void *context, size_t task, int worker)
{
    SegmentStream *stream = context;
    if (task == 0 && batch_count(&stream->batches[!stream->filling]))
        stream->stopped =
            !stream->sink.take(stream->sink.context, &stream->batches[!stream->filling]);
    if (task == 1)
        fill(stream, &stream->batches[stream->filling]);
    mp_leave_thread(worker);
}

double stream_segments(const BallGroup *group, SegmentSink sink)
{
    const Panel *panel = group->panel;
    const Workers *workers = panel->canvas->workers;
    SegmentStream stream = {
        .group = group, .sink = sink, .batch_length = sink.may_stop ? SHORT_BATCH : BATCH_LENGTH};
    EACH (const size_t, ball, group->balls)
        stream.work_left += stream_work(panel, *ball);
    workers_expect(workers, stream.work_left);
    do {
        bool worth_a_thread = batch_count(&stream.batches[!stream.filling]) > BATCH_LENGTH / 4;
        parallel_for(worth_a_thread ? workers->threads : 1, 2, fill_or_draw, &stream);
        stream.filling = !stream.filling;
    } while (!stream.stopped &&
             (has_more(&stream) || batch_count(&stream.batches[!stream.filling])));
    workers_expect(workers, -stream.work_left);
    orbit_reader_close(&stream.reader);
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
    Segments pieces = {0};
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
    free(pieces.items);
}
