// downdateGeneric in assembly: w −= p·r, then u = c·r + g·w. Reading the new w
// is what makes it stable. The old one would make it Algorithm B.

#define TURN(p, g, r, w, gw) FMS(p, r, w); PROD(g, w, gw)
#define PIVOT(i, p, c, g, a) PROD(c, a, a)

#include "asm/sweep.h"
