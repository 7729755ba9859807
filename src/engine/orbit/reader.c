/* Streams the bounces of a planned orbit: from its store, from MPFR, or from doubles. */
#include "billiards/engine/orbit.h"

OrbitReader orbit_reader(const Orbit *orbit)
{
    return (OrbitReader){.orbit = orbit,
                         .last = shot_start(orbit->shot),
                         .before = shot_start(orbit->shot),
                         .path_end = {.table = orbit->table, .shot = orbit->shot}};
}

/* In a lattice, each lap may end in another cell. */
static Bounce on_a_later_lap(const OrbitReader *reader)
{
    const Bounce *kept = reader->orbit->kept.items;
    int period = reader->orbit->shot->period;
    int64_t laps = (reader->done - 1) / period;
    Bounce bounce = kept[(reader->done - 1) % period + 1];
    bounce.cell = vec2_along(bounce.cell, vec2_sub(kept[period].cell, kept[0].cell), (double)laps);
    return bounce;
}

static Bounce next_exact(OrbitReader *reader)
{
    const Orbit *orbit = reader->orbit;
    int64_t kept = (int64_t)orbit->kept.count;
    int period = orbit->shot->period;
    if (period && kept == period + 1 && reader->done >= kept)
        return on_a_later_lap(reader);
    if (kept >= orbit->exact_bounces)
        return orbit->kept.items[reader->done];
    if (!reader->ball)
        reader->ball = exact_ball_for_shot(orbit->table, orbit->shot, orbit->bits);
    return exact_ball_step(reader->ball);
}

size_t orbit_read(OrbitReader *reader, Bounce *out, size_t most)
{
    const Orbit *orbit = reader->orbit;
    int64_t left = orbit->shot->bounces - reader->done;
    most = left < (int64_t)most ? (size_t)left : most;
    size_t got = 0;
    for (; got < most && reader->done < orbit->exact_bounces && !reader->last.stop;
         reader->done++) {
        out[got] = next_exact(reader);
        path_end_cut(&reader->path_end, reader->last, &out[got], 1, true);
        reader->before = reader->last;
        reader->last = out[got++];
    }
    if (got < most && !reader->last.stop) {
        size_t more = ball_run(orbit->table, reader->last, out + got, most - got);
        more = path_end_cut(&reader->path_end, reader->last, out + got, more, false);
        got += more;
        reader->done += (int64_t)more;
        reader->before = more > 1 ? out[got - 2] : reader->last;
        reader->last = out[got - 1];
    }
    if (reader->last.stop)
        *orbit->ending = (Ending){reader->last, reader->before, reader->done};
    return got;
}

void orbit_reader_close(OrbitReader *reader)
{
    exact_ball_free(reader->ball);
    reader->ball = NULL;
}

Bounce orbit_follow(const Orbit *orbit, int64_t count, int64_t *done)
{
    enum { BATCH = 64 };
    SCOPED(orbit_reader_close) OrbitReader reader = orbit_reader(orbit);
    Bounce batch[BATCH];
    for (int64_t left = count; left > 0; left = count - reader.done)
        if (!orbit_read(&reader, batch, left < BATCH ? (size_t)left : BATCH))
            break;
    *done = reader.done;
    return reader.last;
}
