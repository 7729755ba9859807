/* The elliptic integral of the first kind, which measures how far a bounce goes round an ellipse.
 */
#pragma once

#include "billiards/formula.h"

/* F(phi, k) / K(k) to so many bits, where k^2 = 1 - complement^2. It works with the precision of
 * `out`. */
void elliptic_share(mpfr_ptr out, mpfr_srcptr phi, mpfr_srcptr complement, int accurate_bits);
