// downdateGeneric in assembly: w −= p·r, then u = r + g·(w − q·r). Reading the new
// w is what makes it stable. The old one would make it Algorithm B.

#define TURN(i, p, q, r, w, z) FMS(p, r, w); SHEAR(i, q, r, w, z)
#define PIVOT(i, p, q, r)      ZERO(RUN); SHEAR(i, q, r, RUN, TMP)

#include "asm/sweep.h"
