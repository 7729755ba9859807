/* Streams the chords or the dots of a layer's balls, in page coordinates. */
#include "trail.h"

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
    Vec2 from; /* where the next chord begins */
    double length;
    /* One is filled while the other is drawn. */
    Stretch stretches[2];
    int filling;
    TrailSink sink;
    bool stopped;
} Trail;

static inline void add_chord(const Panel *panel, Stretch *stretch, Vec2 from, Vec2 to)
{
    if (box_clip_segment(panel->frame, &from, &to))
        stretch->segments[stretch->count++] = (Segment){from, to};
}

static void add_bounces(Trail *trail, Stretch *stretch, Vec2 from, const Bounce *bounces,
                        size_t count)
{
    const Panel *panel = trail->layer->panel;
    from = panel_point(panel, from);
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        trail->length += bounce->length;
        if (!trail->layer->dots) {
            Vec2 to = panel_point(panel, bounce->point);
            add_chord(panel, stretch, from, to);
            from = to;
        } else if (hit_has_place(panel, bounce)) {
            Vec2 dot = hit_on_page(panel, bounce);
            add_chord(panel, stretch, dot, dot);
        }
    }
}

static double work_per_bounce(const Panel *panel)
{
    return 1 + table_cost(panel->table) / 10;
}

static void begin_ball(Trail *trail, size_t ball)
{
    const Panel *panel = trail->layer->panel;
    trail->reader = orbit_reader(panel->ensemble->balls[ball].orbit);
    trail->reading = true;
    trail->from = trail->reader.last.point;
    /* The first chord of a closed orbit is drawn whole, from the hit that ends the lap. */
    if (panel->tracks[ball].period) {
        Bounce last;
        tracks_find_hit(panel, ball, panel->tracks[ball].period, &last);
        trail->length += vec2_distance(last.point, trail->from);
        trail->from = last.point;
    }
}

static void end_ball(Trail *trail, Stretch *stretch, const Track *track)
{
    const Panel *panel = trail->layer->panel;
    const Shot *shot = trail->reader.orbit->shot;
    if (!track->period && shot_closes_in_flight(shot) && !trail->layer->dots &&
        !trail->reader.last.stop)
        add_chord(panel, stretch, panel_point(panel, trail->from),
                  panel_point(panel, exprvec_value(shot->p)));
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
    size_t ball = trail->layer->balls.items[trail->next];
    const Track *track = &panel->tracks[ball];
    if (!trail->reading)
        begin_ball(trail, ball);
    Pen pen = ball_pen(panel, ball);
    pen.color = chord_color(panel, ball, trail->reader.done + 1);
    if (stretch->count && !pens_are_alike(pen, stretch->pen))
        return false;
    stretch->pen = pen;
    double left = (double)(track->chords - trail->reader.done);
    double most =
        panel->plot->by_time ? clamp((double)track->chords / TIME_STEPS, 1, BATCH) : BATCH;
    Bounce batch[BATCH];
    size_t got = orbit_read(&trail->reader, batch, (size_t)lesser(most, left));
    add_bounces(trail, stretch, trail->from, batch, got);
    trail->from = trail->reader.last.point;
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
    stretch->count = 0;
    /* Room is left for a batch and a closing chord. Out of view a stretch never fills, so the
     * batches are counted too. */
    for (int batches = 0; batches < STRETCH_LENGTH &&
                          stretch->count + BATCH < trail->stretch_length && has_more(trail) &&
                          read_batch(trail, stretch);)
        batches++;
}

static void fill_or_draw(void *context, size_t task, int worker)
{
    Trail *trail = context;
    if (task == 0 && trail->stretches[!trail->filling].count)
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
    for (int i = 0; i < 2; i++)
        trail.stretches[i].segments = allocate(trail.stretch_length, sizeof(Segment));
    EACH (const size_t, ball, layer->balls)
        trail.work_left += work_per_bounce(panel) * (double)panel->tracks[*ball].chords;
    workers_expect(workers, trail.work_left);
    do {
        bool worth_a_thread = trail.stretches[!trail.filling].count > STRETCH_LENGTH / 4;
        parallel_for(worth_a_thread ? workers->threads : 1, 2, fill_or_draw, &trail);
        trail.filling = !trail.filling;
    } while (!trail.stopped && (has_more(&trail) || trail.stretches[!trail.filling].count));
    workers_expect(workers, -trail.work_left);
    orbit_reader_close(&trail.reader);
    for (int i = 0; i < 2; i++)
        free(trail.stretches[i].segments);
    return trail.length;
}
