/* Measures an orbit in one pass, and names the results. */
#include "lyapunov.h"
#include "period.h"

#include <string.h>

/* Watches for the first hit to come round again. */
typedef struct {
    Bounce first;
    int64_t seen;
    int tries_left;
} Recurrence;

static void watch(Recurrence *watcher, const Orbit *orbit, const Bounce *bounce, Facts *facts)
{
    /* In table sizes and radians. Loose, since MPFR has the last word. */
    const double near = 1e-8;
    const Bounce *first = &watcher->first;
    if (watcher->seen++ == 0) {
        watcher->first = *bounce;
    } else if (fabs(bounce->velocity.x - first->velocity.x) < near && !bounce->stop &&
               fabs(bounce->velocity.y - first->velocity.y) < near &&
               vec2_distance(bounce->point, first->point) < near * orbit->table->size) {
        watcher->tries_left--;
        if (period_confirm(orbit->table, orbit->shot, watcher->seen - 1, facts))
            watcher->tries_left = 0;
    }
}

/* The ball is followed a little past its last bounce, since N bounces already close a period N. */
static void watch_beyond(Recurrence *watcher, const Orbit *orbit, Bounce last, Facts *facts)
{
    if (last.stop || !watcher->tries_left)
        return;
    ball_run(orbit->table, last, &last, 1);
    watch(watcher, orbit, &last, facts);
}

static void describe_first_hit(const Orbit *orbit, const Recurrence *watcher, Facts *facts)
{
    bool reflected = watcher->seen > 0 && !watcher->first.stop;
    facts->v = reflected ? exprvec_value(orbit->shot->v) : vec2(NAN, NAN);
    facts->hit = reflected ? watcher->first.point : facts->v;
    /* In a corner that sends the ball straight back, all of v counts as normal. */
    Vec2 change = vec2_sub(facts->v, watcher->first.velocity);
    facts->normal =
        watcher->first.contact.walls[1] == NO_WALL ? watcher->first.normal : vec2_unit(change);
}

Facts facts_of(const Orbit *orbit, const Workers *workers)
{
    enum { BATCH = 256 };
    const Shot *shot = orbit->shot;
    Facts facts = {.caustic = caustic_of(orbit->table, shot)};
    Recurrence watcher = {.tries_left = shot->period ? 0 : 3};
    Lyapunov lyapunov;
    lyapunov_begin(&lyapunov, orbit->table, shot->bounces);
    double work = table_cost(orbit->table) / 10;
    workers_expect(workers, work * (double)shot->bounces);
    OrbitReader reader = orbit_reader(orbit);
    Bounce batch[BATCH];
    for (size_t got; (got = orbit_read(&reader, batch, BATCH)) > 0;) {
        lyapunov_follow(&lyapunov, batch, got);
        for (size_t i = 0; i < got && (watcher.tries_left || !watcher.seen); i++)
            watch(&watcher, orbit, &batch[i], &facts);
        workers_advance(workers, work * (double)got);
    }
    orbit_reader_close(&reader);
    workers_expect(workers, work * (double)(reader.done - shot->bounces));
    watch_beyond(&watcher, orbit, reader.last, &facts);
    if (shot->period && !reader.last.stop)
        period_confirm(orbit->table, shot, shot->period, &facts);

    facts.stopped = reader.last.stop;
    facts.bounces = reader.done - (facts.stopped == STOP_POCKET);
    facts.true_bounces = orbit->true_bounces < facts.bounces ? orbit->true_bounces : facts.bounces;
    facts.length = lyapunov.now.length + (facts.stopped ? reader.last.length : 0);
    if (shot_closes_in_flight(shot) && !facts.stopped)
        facts.length += vec2_distance(reader.last.point, exprvec_value(shot->p));
    /* A first flight from inside the table is only part of a chord. */
    bool partial = shot->contact.walls[0] == NO_WALL && !shot_closes_in_flight(shot);
    double chords = lyapunov.now.bounces - partial;
    double flown = facts.length - (facts.stopped ? reader.last.length : 0);
    facts.mean_free_path =
        chords > 0 ? (flown - (partial ? watcher.first.length : 0)) / chords : NAN;
    if (!facts.period)
        lyapunov_finish(&lyapunov, &facts);
    describe_first_hit(orbit, &watcher, &facts);
    return facts;
}

static Field number(const char *name, FieldType type, double value)
{
    return (Field){.name = name, .type = isfinite(value) ? type : FIELD_NULL, .number = value};
}

static Field word(const char *name, const char *value)
{
    return (Field){.name = name, .type = value ? FIELD_WORD : FIELD_NULL, .word = value};
}

static Field vector(const char *name, Vec2 value)
{
    return (Field){
        .name = name, .type = vec2_is_finite(value) ? FIELD_VECTOR : FIELD_NULL, .vector = value};
}

static Field caustic_field(Caustic caustic)
{
    bool exists = caustic.kind == KIND_ANNULAR || caustic.kind == KIND_HYPERBOLIC;
    return (Field){"caustic", exists ? FIELD_CAUSTIC : FIELD_NULL, 0,
                   caustic.kind == KIND_ANNULAR ? "ellipse" : "hyperbola", caustic.semi_axes};
}

void facts_fields(const Game *game, size_t ball, const Facts *facts, Field out[FIELD_COUNT])
{
    static const char *const stops[] = {NULL, "corner", "pocket", "lost"};
    static const char *const kinds[] = {NULL, "annular", "hyperbolic", "focal"};
    static const char *const stabilities[] = {NULL, "stable", "neutral", "unstable"};
    static const Table no_table;
    const Table *table = game ? game->experiment->table : &no_table;
    const Orbit *orbit = game ? game->balls[ball].orbit : NULL;
    Vec2 v_normal = vec2_scale(facts->normal, vec2_dot(facts->v, facts->normal));
    Field fields[] = {word("name", game ? game->experiment->name : NULL),
                      number("ball", FIELD_WHOLE, (double)ball + 1),
                      number("bounces", FIELD_WHOLE, (double)facts->bounces),
                      word("stopped", stops[facts->stopped]),
                      number("length", FIELD_NUMBER, facts->length),
                      word("kind", kinds[facts->caustic.kind]),
                      number("period", FIELD_WHOLE, facts->period ? (double)facts->period : NAN),
                      word("stability", stabilities[facts->stability]),
                      number("true_bounces", FIELD_WHOLE,
                             orbit && !orbit->too_far_to_print ? (double)facts->true_bounces : 0),
                      number("precision_bits", FIELD_WHOLE, orbit ? (double)orbit->bits : NAN),
                      caustic_field(facts->caustic),
                      number("area", FIELD_NUMBER, table->area),
                      number("perimeter", FIELD_NUMBER, table->blurred ? NAN : table->perimeter),
                      number("mean_free_path", FIELD_NUMBER, facts->mean_free_path),
                      number("lyapunov_per_bounce", FIELD_NUMBER, facts->lyapunov_per_bounce),
                      number("lyapunov_per_length", FIELD_NUMBER, facts->lyapunov_per_length),
                      number("lyapunov_per_bounce_error", FIELD_NUMBER, facts->lyapunov_error),
                      number("lyapunov_per_length_error", FIELD_NUMBER,
                             facts->lyapunov_error / facts->mean_free_path),
                      vector("first_hit", vec2_add(table->origin, facts->hit)),
                      vector("v", facts->v),
                      vector("v_N", v_normal),
                      vector("v_T", vec2_sub(facts->v, v_normal)),
                      vector("v_refl", reflect(facts->v, facts->normal))};
    _Static_assert(COUNT_OF(fields) == FIELD_COUNT, "FIELD_COUNT is the number of fields");
    memcpy(out, fields, sizeof fields);
}
