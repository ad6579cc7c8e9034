// updateGeneric in assembly: u = c·r + g·w, then w −= p·r.

#define STEP(i, p, c, g, a)  G_TIMES_RUN(i, g); FMS(p, a, RUN); SCALE_ADD(c, TMP, a)
#define PIVOT(i, p, c, g, a) G_TIMES_RUN(i, g); SCALE_ADD(c, TMP, a)

#include "asm/sweep.h"
