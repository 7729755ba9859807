/* Runs a shot at two precisions side by side, to see how far they agree. */
#pragma once

#include "error_growth.h"

typedef struct {
    const Table *table;
    const Shot *shot;
    const Workers *workers;
    long bits;       /* of the run on trial; 0 for doubles */
    long check_bits; /* of the run that checks it */
    int64_t limit;
    double tolerance; /* in table sizes */
    size_t keep;      /* how many bounces to store */
    bool takes_check; /* `end` and `kept` come from the checking run */

    int64_t agreed;
    Bounce end, before_end;
    bool exhausted;     /* it ended because the checking run had too few bits left */
    double growth_bits; /* lost by then */
    double weakest_tie; /* the fewest good bits with which the checking run saw a tie */
    ARRAY(Bounce) kept;
} Trial;

void trial_run(Trial *trial);
/* The work of one bounce at a precision. One unit is about a quarter of a microsecond. */
double bounce_work(const Table *table, double bits);
