// updateGeneric in assembly: the row gains from the old w.

KERNEL(·updateKernel, update_avx2_c128, update_avx2_c64, update_avx512_c128, update_avx512_c64, update_neon_c128, update_neon_c64)

#define TURN(pRe, pIm, gRe, gIm, loss, r, w) GAIN(gRe, gIm, loss, r, w); SUBTRACT(pRe, pIm, r, w)

#include "../asm/complex/sweep.h"
