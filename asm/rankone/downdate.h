// downdateGeneric in assembly: w −= p·r, then u = r + g·(w − q·r). Reading the new
// w is what makes it stable. The old one would make it Algorithm B.

KERNEL(·downdateKernel, downdate_avx2_f64, downdate_avx2_f32, downdate_avx512_f64, downdate_avx512_f32, downdate_neon_f64, downdate_neon_f32)

#define TURN(i, p, q, r, w, z) FMS(p, r, w); SHEAR(i, q, r, w, z)
#define PIVOT(i, p, q, r)      ZERO(RUN); SHEAR(i, q, r, RUN, TMP)

#include "asm/rankone/sweep.h"
