// rowBGeneric in assembly: u = (r − s·x)/c and x = (x − s·r)/c, equations 13
// and 11. No FMA, which would hide the error that Algorithm B is here to show.

KERNEL(·rowBKernel, rowB_avx2_f64, rowB_avx2_f32, rowB_avx512_f64, rowB_avx512_f32, rowB_neon_f64, rowB_neon_f32)

#define UNFUSED(a, b) PROD(P0, b, RUN); DIFF(a, RUN, RUN); QUOT(RUN, C0, RUN)

#define WORK(LOAD_V, STORE_V) \
	READ_ROW(LOAD_V)   \
	UNFUSED(A0, A1)    \
	WRITE_ROW(STORE_V) \
	UNFUSED(A1, A0)    \
	STORE_V(VEC)

#include "asm/loops/row.h"
#undef UNFUSED
