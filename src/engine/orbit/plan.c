/* Chooses the precision of an orbit, and finds how much of it is true. A pilot run in doubles
 * predicts the bits that are needed. A trial then compares a run at that precision with one at a
 * higher precision, and is repeated with more bits while the budget allows. */
#include "trial.h"

#include <float.h>
#include <stdlib.h>

/* The work that PRECISION_AUTO may spend on one run of one ball, in the units of bounce_work: some
 * 3,000 bounces on a chaotic table, or 30,000 on a regular one. More balls than BALLS_IN_FULL share
 * the budget of that many. */
static const double AUTO_BUDGET = 200000;
/* The share of it that goes into checking a run that asked for doubles. */
static const double CHECK_OF_DOUBLES = 0.25;
enum { BALLS_IN_FULL = 4, MOST_KEPT = 1 << 16 };
/* The checking run has this many bits more than the run on trial. */
enum { CHECK_BITS = 64 };
/* A hit on a corner, or a graze, is believed only when seen with this many good bits. */
enum { TIE_BITS = 1100 };
/* In table sizes. Doubles are kept only if they are well within TRUE_TOLERANCE. */
static const double DOUBLES_TOLERANCE = 1e-12;

typedef struct {
    Orbit *orbit;
    const Workers *workers;
    int64_t wanted; /* bounces */
    double budget;
    size_t keep;
} Planner;

static int64_t affordable(const Planner *planner, long bits)
{
    double count = planner->budget / bounce_work(planner->orbit->table, (double)bits);
    return count < (double)planner->wanted ? (int64_t)count : planner->wanted;
}

static Trial run_trial(const Planner *planner, long bits, long check_bits, double tolerance)
{
    const Orbit *orbit = planner->orbit;
    Trial trial = {.table = orbit->table,
                   .shot = orbit->shot,
                   .workers = planner->workers,
                   .bits = bits,
                   .check_bits = check_bits,
                   .limit = affordable(planner, bits ? bits : check_bits),
                   .tolerance = tolerance,
                   .keep = bits ? planner->keep : 0};
    trial_run(&trial);
    return trial;
}

/* As run_trial, but repeated with TIE_BITS more in the checking run if that saw a tie with too few.
 */
static Trial run_careful_trial(const Planner *planner, long bits, long check_bits, double tolerance)
{
    Trial trial = run_trial(planner, bits, check_bits, tolerance);
    if (trial.weakest_tie >= TIE_BITS)
        return trial;
    free(trial.kept.items);
    return run_trial(planner, bits, whole_words((double)check_bits + TIE_BITS), tolerance);
}

static bool is_complete(const Planner *planner, const Trial *trial)
{
    return trial->end.stop || trial->agreed == planner->wanted;
}

static void adopt(const Planner *planner, Trial *trial)
{
    Orbit *orbit = planner->orbit;
    orbit->bits = trial->bits ? trial->bits : DOUBLE_BITS;
    orbit->wholly_true = is_complete(planner, trial);
    orbit->true_bounces =
        orbit->wholly_true && !trial->end.stop ? orbit->shot->bounces : trial->agreed;
    orbit->exact_bounces = trial->bits ? orbit->true_bounces : 0;
    orbit->end = trial->end;
    if (trial->end.stop)
        *orbit->ending = (Ending){trial->end, trial->before_end, orbit->true_bounces};
    orbit->kept.items = trial->kept.items;
    orbit->kept.count = trial->kept.count;
}

/* The errors of the true orbit grow at about the rate of those of the orbit in doubles. The two
 * orbits separate early, so their log growths differ like two random walks, by about a square root.
 */
static long bits_for_growth(double growth_bits)
{
    enum { SHARED_BITS = 32, DEVIATIONS = 4 };
    double margin = DEVIATIONS * sqrt(greater(growth_bits - SHARED_BITS, 0));
    return whole_words(growth_bits + margin + GUARD_BITS + LEAST_GOOD_BITS);
}

static bool is_affordable(const Planner *planner, const PilotRun *pilot)
{
    long bits = bits_for_growth(growth_worst_bits(&pilot->growth));
    return bits < MAX_PRECISION_BITS && pilot->done < affordable(planner, bits);
}

/* The bits for the longest run within the budget, if errors go on growing as they did. */
static long bits_after(const Planner *planner, const Trial *trial)
{
    /* The rate may rise by a tenth. Candidate counts are 2% apart. With fewer than FEW_BOUNCES, the
     * rate is unreliable. */
    const double margin = 1.1;
    const double spacing = 1.02;
    enum { FEW_BOUNCES = 8 };
    if (!trial->exhausted)
        return whole_words(2 * (double)trial->bits);
    double rate = margin * trial->growth_bits / (double)(trial->agreed + 1);
    double count = (double)trial->agreed + 1;
    while (count < (double)affordable(planner, bits_for_growth(rate * count)))
        count = ceil(count * spacing);
    /* If the last bounce alone used the bits up, as a grazing one does, no rate applies. */
    double growth =
        lesser(rate * count, trial->agreed < FEW_BOUNCES ? 2 * trial->growth_bits : INFINITY);
    return whole_words(greater((double)bits_for_growth(growth), (double)trial->bits + WORD_BITS));
}

static void raise_precision(const Planner *planner, long bits)
{
    enum { MOST_TRIALS = 10, MOST_WITHOUT_GAIN = 3 };
    int without_gain = 0;
    Trial best = {.end = shot_start(planner->orbit->shot)};
    for (int round = 0; round < MOST_TRIALS && without_gain < MOST_WITHOUT_GAIN; round++) {
        Trial trial = run_trial(planner, bits, bits + CHECK_BITS, TRUE_TOLERANCE / 10);
        if (trial.weakest_tie < TIE_BITS && bits < MAX_PRECISION_BITS) {
            bits = whole_words((double)bits + TIE_BITS - trial.weakest_tie);
            free(trial.kept.items);
            continue;
        }
        if (trial.agreed <= best.agreed && !trial.exhausted)
            without_gain++;
        bool better = trial.agreed >= best.agreed;
        free(better ? best.kept.items : trial.kept.items);
        best = better ? trial : best;
        bits = bits_after(planner, &trial);
        /* Another round must promise a tenth more, or the whole orbit. */
        int64_t next = affordable(planner, bits);
        if (is_complete(planner, &trial) || trial.agreed == trial.limit || bits == trial.bits ||
            (next < planner->wanted && next < best.agreed + best.agreed / 10))
            break;
    }
    adopt(planner, &best);
}

/* The growth over `count` bounces at the rate of a longer run, where that is cheap. A short chaotic
 * run may be far calmer than the true orbit, and too few bits mean starting again. */
static double usual_growth(const Orbit *orbit, int64_t count)
{
    enum { LONGER = 8, MOST_PILOT_WORK = 10000 };
    double longer = lesser(LONGER * (double)count, MOST_PILOT_WORK / table_cost(orbit->table));
    if (longer < 2 * (double)count)
        return 0;
    PilotRun pilot = {orbit->table, shot_start(orbit->shot), GROWTH_START, 0};
    while (pilot_advance(&pilot, (int64_t)longer))
        continue;
    return growth_worst_bits(&pilot.growth) * (double)count / (double)pilot.done;
}

/* If doubles stay close to a run with LEAST_BITS, the error of that run is smaller than their
 * distance by its extra bits. So a short chaotic orbit needs only one run in MPFR. */
static bool confirm_by_doubles(const Planner *planner)
{
    const double close = 1e-4; /* in table sizes: small enough for errors to grow linearly */
    const Orbit *orbit = planner->orbit;
    Trial trial = {.table = orbit->table,
                   .shot = orbit->shot,
                   .workers = planner->workers,
                   .check_bits = LEAST_BITS,
                   .limit = affordable(planner, LEAST_BITS),
                   .tolerance = close,
                   .keep = planner->keep,
                   .takes_check = true};
    trial_run(&trial);
    trial.bits = LEAST_BITS;
    bool is_confirmed = (trial.end.stop || trial.agreed == trial.limit) && isinf(trial.weakest_tie);
    if (is_confirmed)
        adopt(planner, &trial);
    else
        free(trial.kept.items);
    return is_confirmed;
}

static void plan_true_orbit(Planner *planner)
{
    /* With more growth than this, doubles cannot meet DOUBLES_TOLERANCE even with luck. */
    const double hopeless_bits = 20;
    /* With more than this, the orbit is chaotic. */
    const double chaotic_bits = 200;
    const Orbit *orbit = planner->orbit;
    PilotRun pilot = {orbit->table, shot_start(orbit->shot), GROWTH_START, 0};
    while (is_affordable(planner, &pilot) && pilot_advance(&pilot, planner->wanted))
        continue;
    /* Doubles are kept only if they are checked to the end, which the budget must reach. */
    bool ends_in_reach =
        pilot.done <= affordable(planner, LEAST_BITS) || shot_may_end_in_flight(orbit->shot);
    if (growth_likely_bits(&pilot.growth) < hopeless_bits &&
        planner->wanted == orbit->shot->bounces && ends_in_reach) {
        Trial doubles = run_trial(planner, 0, LEAST_BITS, DOUBLES_TOLERANCE);
        if (is_complete(planner, &doubles) && isinf(doubles.weakest_tie)) {
            adopt(planner, &doubles);
            return;
        }
    }
    double growth_bits = growth_worst_bits(&pilot.growth);
    if (growth_bits > chaotic_bits && pilot.done == planner->wanted)
        growth_bits = greater(growth_bits, usual_growth(orbit, pilot.done));
    long bits = bits_for_growth(growth_bits);
    if (bits > LEAST_BITS || !confirm_by_doubles(planner))
        raise_precision(planner, bits);
}

Orbit *orbit_plan(const Table *table, const Shot *shot, size_t balls, bool check_doubles,
                  const Workers *workers)
{
    Orbit *orbit = allocate(1, sizeof *orbit);
    *orbit = (Orbit){.table = table, .shot = shot, .bits = DOUBLE_BITS, .end = shot_start(shot)};
    orbit->ending = allocate(1, sizeof(Ending));
    double share = lesser(1, BALLS_IN_FULL / (double)balls);
    Planner planner = {orbit, workers, shot->bounces, AUTO_BUDGET * share,
                       (size_t)(MOST_KEPT * share)};
    PrecisionMode mode = shot->precision.mode;
    if (mode == PRECISION_EXACT || mode == PRECISION_FIXED)
        planner.budget = INFINITY;
    if (mode == PRECISION_AUTO || mode == PRECISION_EXACT) {
        /* An orbit made to close is run once round and then repeats itself. */
        if (shot->period && shot->bounces > shot->period + 1) {
            planner.wanted = shot->period + 1;
            planner.keep = (size_t)planner.wanted;
        }
        plan_true_orbit(&planner);
    } else if (mode == PRECISION_FIXED) {
        long bits = shot->precision.bits;
        Trial trial = run_careful_trial(&planner, bits, bits + 3L * CHECK_BITS, TRUE_TOLERANCE / 2);
        adopt(&planner, &trial);
        orbit->exact_bounces = shot->bounces;
    } else if (check_doubles) {
        planner.budget *= CHECK_OF_DOUBLES;
        Trial trial = run_careful_trial(&planner, 0, 2L * LEAST_BITS, TRUE_TOLERANCE / 2);
        adopt(&planner, &trial);
    }
    /* 17 digits of a coordinate cannot place a point on a table that is very far away. */
    double farthest = greater(fabs(table->origin.x), fabs(table->origin.y));
    orbit->too_far_to_print = farthest * DBL_EPSILON > TRUE_TOLERANCE * table->size;
    return orbit;
}

double orbit_planning_work(const Table *table, const Shot *shot, size_t balls, double bounces)
{
    enum { SAMPLE = 2000, REGULAR_BITS = 200 };
    PrecisionMode mode = shot->precision.mode;
    double bits = mode == PRECISION_FIXED ? (double)shot->precision.bits : LEAST_BITS;
    if (mode == PRECISION_DOUBLE)
        return 0;
    if (shot->period && mode != PRECISION_FIXED)
        bounces = lesser(bounces, shot->period + 1);
    if (mode == PRECISION_EXACT && bounces > SAMPLE)
        bits += greater(shot_bits_needed(table, shot, SAMPLE, INFINITY) - REGULAR_BITS, 0) *
                bounces / SAMPLE;
    double work = bounces * bounce_work(table, bits + CHECK_BITS);
    return mode == PRECISION_AUTO
               ? lesser(work, AUTO_BUDGET * lesser(1, BALLS_IN_FULL / (double)balls))
               : work;
}

void orbit_free(Orbit *orbit)
{
    if (!orbit)
        return;
    free(orbit->kept.items);
    free(orbit->ending);
    free(orbit);
}

bool orbit_strays_visibly(const Orbit *orbit)
{
    /* From the rounding of a double to a tenth of a pixel. */
    const double visible_bits = 38;
    /* Errors that are not exponential grow as n^1.5, so a sample tells the rest. */
    enum { SAMPLE_BOUNCES = 20000 };
    const double exponent = 1.5;
    /* From the rounding of a double to TRUE_TOLERANCE. */
    const double tolerance_bits = 22;
    if (orbit->wholly_true)
        return false;
    int64_t left = orbit->shot->bounces - orbit->true_bounces;
    PilotRun pilot = {orbit->table, orbit->end, GROWTH_START, 0};
    while (growth_likely_bits(&pilot.growth) < visible_bits &&
           pilot_advance(&pilot, left < SAMPLE_BOUNCES ? left : SAMPLE_BOUNCES))
        continue;
    /* A run at a fixed precision is already TRUE_TOLERANCE astray when it stops being true. */
    double head_start = orbit->shot->precision.mode == PRECISION_FIXED ? tolerance_bits : 0;
    double extrapolated = exponent * log2((double)left / (double)(pilot.done + 1));
    return growth_likely_bits(&pilot.growth) + extrapolated + head_start >= visible_bits;
}
