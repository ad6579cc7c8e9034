// upwardGeneric in assembly, Algorithm A's pipelined Givens rotations:
// u = c·r + g·w, then w += p·r. A column's w starts at its diagonal.

#define TURN(p, g, r, w, gw) PROD(g, w, gw); FMA(p, r, w)
#define PIVOT(i, p, c, g, a) PROD(p, a, RUN); PROD(c, a, a)

#define UPWARD
#include "asm/sweep.h"
#undef UPWARD
