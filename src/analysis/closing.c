/* Finds whether a shot closes without planning its whole orbit, however many bounces it has. */
#include "period.h"

/* In table sizes and radians. Loose, since MPFR has the last word. */
static const double NEAR = 1e-8;

static bool is_near(const Table *table, const Bounce *a, const Bounce *b)
{
    return vec2_distance(a->velocity, b->velocity) < NEAR &&
           vec2_distance(a->point, b->point) < NEAR * table->size;
}

/* The bounces after which the first hit seems to come round again, in doubles; or 0. */
static int64_t first_return(const Table *table, const Shot *shot, int64_t most)
{
    enum { BATCH = 64 };
    Bounce first;
    Bounce batch[BATCH];
    ball_run(table, shot_start(shot), &first, 1);
    Bounce last = first;
    for (int64_t done = 0; done < most && !last.stop;) {
        size_t count = ball_run(table, last, batch, (size_t)lesser((double)(most - done), BATCH));
        for (size_t i = 0; i < count; i++)
            if (!batch[i].stop && is_near(table, &first, &batch[i]))
                return done + (int64_t)i + 1;
        done += (int64_t)count;
        last = batch[count - 1];
    }
    return 0;
}

int64_t shot_period(const Table *table, const Shot *shot, int64_t most)
{
    PrecisionMode mode = shot->precision.mode;
    bool is_true = mode == PRECISION_AUTO || mode == PRECISION_EXACT;
    int64_t period = shot->period ? shot->period : first_return(table, shot, most);
    if (!period || period > most)
        return 0;
    if (shot->period && is_true)
        return period;
    Facts facts = {0};
    bool closes = period_confirm(table, shot, period, is_true ? NULL : &facts);
    bool holds = facts.stability == STABILITY_STABLE || facts.stability == STABILITY_NEUTRAL;
    return closes && (is_true || holds) ? period : 0;
}
