// upwardGeneric in assembly, Algorithm A's pipelined Givens rotations:
// u = r + g·(w − q·r), then w += p·r. A column's w starts at its diagonal.

#define TURN(i, p, q, r, w, z) SHEAR(i, q, r, w, z); FMA(p, r, w)
#define PIVOT(i, p, q, r)      ZERO(RUN); TURN(i, p, q, r, RUN, TMP)

#define UPWARD
#include "asm/sweep.h"
#undef UPWARD
