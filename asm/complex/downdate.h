// downdateGeneric in assembly: the row gains from the new w, as in Algorithm C.

KERNEL(·downdateKernel, downdate_avx2_c128, downdate_avx2_c64, downdate_avx512_c128, downdate_avx512_c64, downdate_neon_c128, downdate_neon_c64)

#define TURN(pRe, pIm, gRe, gIm, loss, r, w) SUBTRACT(pRe, pIm, r, w); GAIN(gRe, gIm, loss, r, w)

#include "../asm/complex/sweep.h"
