// updateGeneric in assembly: u = r + g·(w − q·r), then w −= p·r.

#define TURN(i, p, q, r, w, z) SHEAR(i, q, r, w, z); FMS(p, r, w)
#define PIVOT(i, p, q, r)      SHEAR(i, q, r, RUN, TMP)

#include "asm/sweep.h"
