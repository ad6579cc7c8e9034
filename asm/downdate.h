// downdateGeneric in assembly: w −= p·r, then u = c·r + g·w. Reading the new w
// is what makes it stable. The old one would make it Algorithm B.

#define STEP(i, p, c, g, a)  FMS(p, a, RUN); G_TIMES_RUN(i, g); SCALE_ADD(c, TMP, a)
#define PIVOT(i, p, c, g, a) PROD(c, a, a)

#include "asm/sweep.h"
