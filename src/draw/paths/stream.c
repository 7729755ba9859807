/* Streams the chords or the dots of a layer's balls, in page coordinates. */
#include "stream.h"

#include <stdlib.h>

/* Long enough to be worth sharing among threads, and small beside the cache. */
enum { STRETCH_LENGTH = 1 << 14, BATCH = 256 };
/* For a sink that may soon have enough. */
enum { SHORT_STRETCH = 1 << 10 };

typedef struct {
    const Layer *layer;
    size_t next; /* among the layer's balls */
    size_t stretch_length;
    double work_left;
    OrbitReader reader;
    bool reading;
    Course course;
    State state;
    Points dots; /* of the batch */
    Bows bows;   /* of the batch */
    double time;
    double lead; /* the time that the next flight is longer than its bounce says */
    /* One is filled while the other is drawn. */
    Stretch stretches[2];
    int filling;
    TrailSink sink;
    bool stopped;
} Trail;

static inline void add_chord(const Panel *panel, Stretch *stretch, Vec2 from, Vec2 to)
{
    if (box_clip_segment(panel->frame, &from, &to))
        stretch->segments.items[stretch->segments.count++] = (Segment){from, to};
}

static size_t current_ball(const Trail *trail)
{
    return trail->layer->balls.items[trail->next];
}

static void add_flights(Trail *trail, Stretch *stretch, const Bounce *bounces, size_t count)
{
    const Panel *panel = trail->layer->panel;
    Track *track = &panel->tracks[current_ball(trail)];
    trail->bows.count = 0;
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        bool leaves = bounce->stop && flight_leaves(&trail->course, bounce);
        bool seen = flight_add(panel, &trail->course, bounce, &trail->bows);
        track->end = panel_point(panel, placed_point(&trail->course.copy, bounce->point));
        if (leaves && seen) {
            track->end = LAST(trail->bows).to;
            track->way_out = vec2_unit(bow_velocity(&LAST(trail->bows), 1));
        }
    }
    EACH (const Bow, bow, trail->bows) {
        if (bow->is_curved)
            PUSH(stretch->curves, *bow);
        else
            PUSH(stretch->segments, (Segment){bow->from, bow->to});
    }
}

/* The usual flight is a chord from hit to hit, and needs no more than its ends. */
static size_t add_chords(Trail *trail, Stretch *stretch, const Bounce *bounces, size_t count)
{
    const Panel *panel = trail->layer->panel;
    if (panel->table->spec.field.x || panel->table->lattice.pairs || trail->course.unfolds)
        return 0;
    Vec2 from = panel_point(panel, trail->course.from.point);
    size_t done = 0;
    for (; done < count && !bounces[done].stop; done++) {
        Vec2 to = panel_point(panel, bounces[done].point);
        add_chord(panel, stretch, from, to);
        from = to;
    }
    if (done)
        trail->course.from = bounces[done - 1];
    return done;
}

static void add_bounces(Trail *trail, Stretch *stretch, const Bounce *bounces, size_t count)
{
    const Panel *panel = trail->layer->panel;
    trail->dots.count = 0;
    if (trail->layer->dots)
        dots_add(panel->plot, &trail->state, bounces, count, &trail->dots);
    stretch->segments.items =
        array_grow(stretch->segments.items, &stretch->segments.capacity,
                   stretch->segments.count + count + trail->dots.count, sizeof(Segment));
    EACH (const Vec2, place, trail->dots) {
        Vec2 dot = panel_point(panel, *place);
        if (frame_holds(panel, dot))
            add_chord(panel, stretch, box_nearest(panel->frame, dot),
                      box_nearest(panel->frame, dot));
    }
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++)
        trail->time += bounce->time;
    size_t done = trail->layer->dots ? count : add_chords(trail, stretch, bounces, count);
    add_flights(trail, stretch, bounces + done, count - done);
}

static double work_per_bounce(const Panel *panel)
{
    return 1 + table_cost(panel->table) / 10;
}

double trail_work(const Panel *panel, size_t ball)
{
    return work_per_bounce(panel) * (double)panel->tracks[ball].chords;
}

static void begin_ball(Trail *trail, size_t ball)
{
    const Panel *panel = trail->layer->panel;
    const Orbit *orbit = panel->ensemble->balls[ball].orbit;
    trail->reader = orbit_reader(orbit);
    trail->reading = true;
    Bounce from = trail->reader.last;
    /* The first chord of a closed orbit is drawn whole, from the hit that ends the lap. */
    if (panel->tracks[ball].period) {
        from = tracks_find_hit(panel, ball, panel->tracks[ball].period).own;
        trail->lead =
            orbit->table->spec.is_outer ? 0 : course_home(orbit->table, orbit->shot, &from).time;
    }
    trail->course = course_begin(panel->plot->kind->space, orbit->table, from);
    trail->state = (State){orbit->table, orbit->shot, from, {0}};
}

static void end_ball(Trail *trail, Stretch *stretch, const Track *track)
{
    const Shot *shot = trail->reader.orbit->shot;
    if (!track->period && shot_closes_in_flight(shot) && !trail->layer->dots &&
        !trail->reader.last.stop) {
        Bounce home = course_home(trail->course.table, shot, &trail->reader.last);
        add_bounces(trail, stretch, &home, 1);
    }
    orbit_reader_close(&trail->reader);
    trail->reading = false;
    trail->next++;
}

/* Reads a batch of the current ball, if that has the stretch's pen. */
static bool read_batch(Trail *trail, Stretch *stretch)
{
    /* A scale of time is sampled this often, which is many times for each of its shades. */
    enum { TIME_STEPS = 500 };
    const Panel *panel = trail->layer->panel;
    size_t ball = current_ball(trail);
    const Track *track = &panel->tracks[ball];
    if (!trail->reading)
        begin_ball(trail, ball);
    Pen pen = ball_pen(panel, ball);
    pen.color = chord_color(panel, ball, trail->reader.done + 1);
    if (stretch_count(stretch) && !pens_are_alike(pen, stretch->pen))
        return false;
    stretch->pen = pen;
    double left = (double)(track->chords - trail->reader.done);
    double most =
        panel->plot->by_time ? clamp((double)track->chords / TIME_STEPS, 1, BATCH) : BATCH;
    Bounce batch[BATCH];
    size_t got = orbit_read(&trail->reader, batch, (size_t)lesser(most, left));
    if (got)
        batch->time += trail->lead;
    trail->lead = 0;
    add_bounces(trail, stretch, batch, got);
    double work = work_per_bounce(panel) * (double)got;
    workers_advance(panel->canvas->workers, work);
    trail->work_left -= work;
    if (!got || (double)got == left)
        end_ball(trail, stretch, track);
    return true;
}

static bool has_more(const Trail *trail)
{
    return trail->next < trail->layer->balls.count;
}

static void fill(Trail *trail, Stretch *stretch)
{
    stretch->segments.count = stretch->curves.count = 0;
    /* Out of view a stretch never fills, so the batches are counted too. */
    for (int batches = 0; batches < STRETCH_LENGTH &&
                          stretch_count(stretch) + BATCH < trail->stretch_length &&
                          has_more(trail) && read_batch(trail, stretch);)
        batches++;
}

static void fill_or_draw(void *context, size_t task, int worker)
{
    Trail *trail = context;
    if (task == 0 && stretch_count(&trail->stretches[!trail->filling]))
        trail->stopped = !trail->sink.take(trail->sink.context, &trail->stretches[!trail->filling]);
    if (task == 1)
        fill(trail, &trail->stretches[trail->filling]);
    mp_leave_thread(worker);
}

double trail_stream(const Layer *layer, TrailSink sink)
{
    const Panel *panel = layer->panel;
    const Workers *workers = panel->canvas->workers;
    Trail trail = {.layer = layer,
                   .sink = sink,
                   .stretch_length = sink.may_stop ? SHORT_STRETCH : STRETCH_LENGTH};
    EACH (const size_t, ball, layer->balls)
        trail.work_left += trail_work(panel, *ball);
    workers_expect(workers, trail.work_left);
    do {
        bool worth_a_thread = stretch_count(&trail.stretches[!trail.filling]) > STRETCH_LENGTH / 4;
        parallel_for(worth_a_thread ? workers->threads : 1, 2, fill_or_draw, &trail);
        trail.filling = !trail.filling;
    } while (!trail.stopped &&
             (has_more(&trail) || stretch_count(&trail.stretches[!trail.filling])));
    workers_expect(workers, -trail.work_left);
    orbit_reader_close(&trail.reader);
    for (int i = 0; i < 2; i++) {
        free(trail.stretches[i].segments.items);
        free(trail.stretches[i].curves.items);
    }
    free(trail.bows.items);
    free(trail.dots.items);
    return trail.time;
}

void trail_ink_curves(const Panel *panel, Ink *ink, const Bow *curves, size_t count)
{
    Segments pieces = {0};
    for (const Bow *curve = curves; curve < curves + count; curve++) {
        int steps = bow_piece_count(curve, CURVE_TOLERANCE);
        Vec2 from = curve->from;
        for (int i = 1; i <= steps; i++) {
            Vec2 to = box_nearest(panel->frame, bow_point(curve, (double)i / steps));
            PUSH(pieces, (Segment){from, to});
            from = to;
        }
        if (pieces.count > STRETCH_LENGTH || curve + 1 == curves + count) {
            ink_add_lines(ink, pieces.items, pieces.count, panel->canvas->workers->threads);
            pieces.count = 0;
        }
    }
    free(pieces.items);
}
