// upwardGeneric in assembly, Algorithm A's pipelined Givens rotations:
// u = r + g·(w − q·r), then w += p·r. A column's w starts at its diagonal.

KERNEL(·upwardKernel, upward_avx2_f64, upward_avx2_f32, upward_avx512_f64, upward_avx512_f32, upward_neon_f64, upward_neon_f32)

#define TURN(i, p, q, r, w, z) SHEAR(i, q, r, w, z); FMA(p, r, w)
#define PIVOT(i, p, q, r)      ZERO(RUN); TURN(i, p, q, r, RUN, TMP)

#define UPWARD
#include "asm/rankone/sweep.h"
#undef UPWARD
