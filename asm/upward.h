// upwardGeneric in assembly, Algorithm A's pipelined Givens rotations:
// u = c·r + g·w, then w += p·r. A column's w starts at its diagonal.

#define STEP(i, p, c, g, a)  G_TIMES_RUN(i, g); FMA(p, a, RUN); SCALE_ADD(c, TMP, a)
#define PIVOT(i, p, c, g, a) PROD(p, a, RUN); PROD(c, a, a)

#define UPWARD
#include "asm/sweep.h"
#undef UPWARD
