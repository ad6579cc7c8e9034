// rowCGeneric in assembly: u = (r − s·x)/c and x = c·x − s·u, equations 15 and 16.

KERNEL(·rowCKernel, rowC_avx2_f64, rowC_avx2_f32, rowC_avx512_f64, rowC_avx512_f32, rowC_neon_f64, rowC_neon_f32)

#define WORK(LOAD_V, STORE_V) \
	READ_ROW(LOAD_V)   \
	FMS(P0, A1, A0)    \
	QUOT(A0, C0, RUN)  \
	WRITE_ROW(STORE_V) \
	MOVE(RUN, A0)      \
	PROD(C0, A1, RUN)  \
	FMS(P0, A0, RUN)   \
	STORE_V(VEC)

#include "asm/loops/row.h"
