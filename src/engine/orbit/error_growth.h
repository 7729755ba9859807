/* How much rounding errors have grown along an orbit. */
#pragma once

#include "billiards/engine/orbit.h"

/* The covariance of the error in (offset / table size, angle), assuming that each bounce adds an
 * independent error of 1 to both. It is stored divided by 4^shift, so that it cannot overflow. */
typedef struct {
    double xx, xy, yy;
    double shift, noise; /* noise = 4^(coarseness - shift) */
    double coarseness;   /* bounces now add errors of 2^coarseness, not 1 */
    double steps;
} Growth;

#define GROWTH_START ((Growth){.xx = 1, .yy = 1, .noise = 1, .steps = 1})

/* A run reserves GUARD_BITS beyond the estimated growth, and is no longer trusted when fewer than
 * LEAST_GOOD_BITS remain. That is far more than the 30 bits of TRUE_TOLERANCE, because it also sets
 * how near a corner a ball must come for it to count as a hit. */
enum { GUARD_BITS = 16, LEAST_GOOD_BITS = 64 };

/* MPFR works in whole words, so bits come in those. */
enum { WORD_BITS = 64, LEAST_BITS = 2 * WORD_BITS };

static inline long whole_words(double bits)
{
    return (long)clamp(WORD_BITS * ceil(bits / WORD_BITS), LEAST_BITS, MAX_PRECISION_BITS);
}

void growth_step(Growth *growth, const Bounce *bounce);
void growth_coarsen(Growth *growth, double coarseness);
/* log2 of the likely error, and of the error if all roundings pulled the same way. */
double growth_likely_bits(const Growth *growth);
double growth_worst_bits(const Growth *growth);

/* A cheap run in doubles that predicts how errors will grow in the real one. */
typedef struct {
    const Table *table;
    Bounce last;
    Growth growth;
    int64_t done;
} PilotRun;

/* Makes a few more bounces. False if the ball had already stopped or made `count` of them. */
bool pilot_advance(PilotRun *pilot, int64_t count);
