/* The parts of finding and recognising periodic orbits. */
#ifndef ANALYSIS_PERIOD_H
#define ANALYSIS_PERIOD_H

#include "billiards/analysis.h"

PeriodResult poncelet_find(PeriodFinder *finder, Period period, Shot *shot);
/* Turns an inscribed polygon that is nearly an orbit into a shot that closes. */
bool period_refine(ExprPool *pool, const Table *table, const Spot *spots, Period period,
                   Shot *shot);
/* Its second way. On success the ball has just left the first vertex, with the bounce *last. */
bool family_close(ExactBall *ball, long bits, const Table *table, const Spot *spots, Period period,
                  Bounce *last);
/* Whether the orbit, which in doubles seems to repeat after `period` bounces, does so exactly. If
 * so, and `facts` is not NULL, sets the period, the stability and the Lyapunov exponents. */
bool period_confirm(const Table *table, const Shot *shot, int64_t period, Facts *facts);
/* For an orbit with facts->period, along which errors grow by so many bits. */
void stability_judge(const Table *table, const Shot *shot, double growth_bits, Facts *facts);

#endif
