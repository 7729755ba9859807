/* What the MPFR search along a ray and the look round a rough point share. */
#ifndef TABLE_LEVEL_EXACT_H
#define TABLE_LEVEL_EXACT_H

#include "level.h"

struct ExactLevel {
    const Level *level;
    double size;
    mpfr_prec_t bits;
    MpTape *tape;
    MpVec at;
};

/* The radius, as log2 of table sizes, at which a rough point is looked at. With a sixth of the
 * bits, the signs of H there are still right around a triple root. */
static inline double probe_radius_log2(double good_bits)
{
    return -floor(good_bits / 6);
}

/* A flat sector is regular if the gradient is its normal. */
typedef enum { SECTOR_UNSEEN, SECTOR_REGULAR, SECTOR_FLAT, SECTOR_CORNER } Sector;

/* Measures the angle of the table at hit->point, where a ball arrives along v, from the signs of H
 * on a small circle. For a flat sector or a corner it sets the order, and the normal to the
 * bisector. With no `gradient`, the normal of a flat sector is no better than a double. */
Sector probe_sector(ExactLevel *exact, const MpVec *v, double radius_log2, const Vec2 *gradient,
                    ExactHit *hit);

#endif
