// updateGeneric in assembly: u = c·r + g·w, then w −= p·r.

#define TURN(p, g, r, w, gw) PROD(g, w, gw); FMS(p, r, w)
#define PIVOT(i, p, c, g, a) FETCH_G(i); PROD(FETCHED(g), RUN, TMP); SCALE_ADD(c, TMP, a)

#include "asm/sweep.h"
