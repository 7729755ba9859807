#include "trail.h"

#include <stdlib.h>

/* Long enough to be worth sharing among threads, and small beside the cache. */
enum { STRETCH_LENGTH = 1 << 14, BATCH = 256 };

typedef struct {
    const Panel *panel;
    size_t ball;
    OrbitReader reader;
    bool reading;
    double length;
    /* One is filled while the other is drawn. */
    Stretch stretches[2];
    int filling;
    TrailSink sink;
    void *context;
} Trail;

static bool same_pen(Pen a, Pen b)
{
    return a.dash == b.dash && a.color.red == b.color.red && a.color.green == b.color.green &&
           a.color.blue == b.color.blue && a.color.alpha == b.color.alpha;
}

static inline void add_chord(const Panel *panel, Stretch *stretch, Vec2 from, Vec2 to)
{
    if (box_clip_segment(panel->frame, &from, &to))
        stretch->segments[stretch->count++] = (Segment){from, to};
}

static void add_bounces(Trail *trail, Stretch *stretch, Vec2 from, const Bounce *bounces,
                        size_t count)
{
    const Panel *panel = trail->panel;
    from = panel_point(panel, from);
    for (const Bounce *bounce = bounces; bounce < bounces + count; bounce++) {
        trail->length += bounce->length;
        if (panel->plot->kind != PLOT_PHASE) {
            Vec2 to = panel_point(panel, bounce->point);
            add_chord(panel, stretch, from, to);
            from = to;
        } else if (!bounce->stop) {
            Vec2 dot = panel_point(panel, birkhoff(panel->table, bounce));
            add_chord(panel, stretch, dot, dot);
        }
    }
}

/* Reads a batch of the current ball, if that has the stretch's pen. */
static bool read_batch(Trail *trail, Stretch *stretch)
{
    const Panel *panel = trail->panel;
    const Shot *shot = trail->reader.orbit->shot;
    Pen pen = ball_pen(panel, trail->ball);
    size_t most = BATCH;
    if (panel->plot->by_time) {
        pen.color = time_color(panel, ((double)trail->reader.done + 0.5) /
                                          greater((double)shot->bounces, 1));
        most = (size_t)clamp((double)shot->bounces / 500, 1, BATCH);
    }
    if (stretch->count && !same_pen(pen, stretch->pen))
        return false;
    stretch->pen = pen;
    Bounce batch[BATCH];
    Vec2 from = trail->reader.last.point;
    size_t got = orbit_read(&trail->reader, batch, most);
    add_bounces(trail, stretch, from, batch, got);
    if (got)
        return true;
    if (shot_closes_in_flight(shot) && panel->plot->kind != PLOT_PHASE && !trail->reader.last.stop)
        add_chord(panel, stretch, panel_point(panel, from),
                  panel_point(panel, exprvec_value(shot->p)));
    orbit_reader_close(&trail->reader);
    trail->reading = false;
    trail->ball++;
    return true;
}

static double work_per_bounce(const Panel *panel)
{
    return 1 + table_cost(panel->table) / 10;
}

static void fill(Trail *trail, Stretch *stretch)
{
    const Game *game = trail->panel->game;
    stretch->count = 0;
    /* The count of batches ends a stretch even when all of it is out of view. */
    for (int batches = 0; batches < STRETCH_LENGTH && stretch->count + BATCH <= STRETCH_LENGTH &&
                          trail->ball < game->count;
         batches++) {
        if (!trail->reading)
            trail->reader = orbit_reader(game->balls[trail->ball].orbit);
        trail->reading = true;
        int64_t before = trail->reader.done;
        if (!read_batch(trail, stretch))
            break;
        int64_t after = trail->reading ? trail->reader.done : trail->reader.orbit->shot->bounces;
        workers_advance(trail->panel->canvas->workers,
                        work_per_bounce(trail->panel) * (double)(after - before));
    }
}

static void fill_or_draw(void *context, size_t task, int worker)
{
    Trail *trail = context;
    if (task == 0 && trail->stretches[!trail->filling].count)
        trail->sink(trail->context, &trail->stretches[!trail->filling]);
    if (task == 1)
        fill(trail, &trail->stretches[trail->filling]);
    mp_leave_thread(worker);
}

double trail_count(const Panel *panel)
{
    double count = 0;
    for (size_t i = 0; i < panel->game->count; i++) {
        const Orbit *orbit = panel->game->balls[i].orbit;
        count += (double)(orbit->stop_bounce ? orbit->stop_bounce : orbit->shot->bounces);
    }
    return count;
}

double trail_stream(const Panel *panel, TrailSink sink, void *context)
{
    const Workers *workers = panel->canvas->workers;
    Trail trail = {.panel = panel, .sink = sink, .context = context};
    for (int i = 0; i < 2; i++)
        trail.stretches[i].segments = allocate(STRETCH_LENGTH, sizeof(Segment));
    for (size_t i = 0; i < panel->game->count; i++)
        workers_expect(workers,
                       work_per_bounce(panel) * (double)panel->game->balls[i].orbit->shot->bounces);
    do {
        bool worth_a_thread = trail.stretches[!trail.filling].count > STRETCH_LENGTH / 4;
        parallel_for(worth_a_thread ? workers->threads : 1, 2, fill_or_draw, &trail);
        trail.filling = !trail.filling;
    } while (trail.ball < panel->game->count || trail.stretches[!trail.filling].count);
    for (int i = 0; i < 2; i++)
        free(trail.stretches[i].segments);
    return trail.length;
}
