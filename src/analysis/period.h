/* The parts of finding and recognising periodic orbits. */
#ifndef ANALYSIS_PERIOD_H
#define ANALYSIS_PERIOD_H

#include "billiards/analysis.h"

PeriodResult poncelet_find(PeriodFinder *finder, Period period, Shot *shot);
/* Turns an inscribed polygon that is nearly an orbit into a shot that closes. */
bool period_refine(ExprPool *pool, const Table *table, const Spot *spots, int count, Shot *shot);
/* Whether the orbit, which in doubles seems to repeat after `period` bounces, does so exactly. */
bool period_confirm(const Table *table, const Shot *shot, int64_t period, Stability *stability);

#endif
