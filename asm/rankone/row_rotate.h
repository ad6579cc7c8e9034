// rotateGeneric in assembly: u = c·r + s·x and x = c·x − s·r.

KERNEL(·rotateKernel, rotate_avx2_f64, rotate_avx2_f32, rotate_avx512_f64, rotate_avx512_f32, rotate_neon_f64, rotate_neon_f32)

#define WORK(LOAD_V, STORE_V) \
	READ_ROW(LOAD_V)   \
	PROD(C0, A0, RUN)  \
	FMA(P0, A1, RUN)   \
	WRITE_ROW(STORE_V) \
	PROD(C0, A1, RUN)  \
	FMS(P0, A0, RUN)   \
	STORE_V(VEC)

#include "asm/loops/row.h"
