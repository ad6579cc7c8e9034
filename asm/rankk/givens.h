// givensGeneric in assembly: u = c·r + s·x and x = c·x − s·r, for each of four rows.
//
//	C0..C3, P0..P3  the rows' cosines and sines
//	RUN             x

KERNEL(·givensKernel, givens_avx2_f64, givens_avx2_f32, givens_avx512_f64, givens_avx512_f32, givens_neon_f64, givens_neon_f32)

#define ROTATE(c, s, r) \
	PROD(s, r, TMP)  \
	PROD(c, r, r)    \
	FMA(s, RUN, r)   \
	PROD(c, RUN, RUN) \
	DIFF(RUN, TMP, RUN)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)        \
	LOAD_R             \
	ROTATE(C0, P0, A0) \
	ROTATE(C1, P1, A1) \
	ROTATE(C2, P2, A2) \
	ROTATE(C3, P3, A3) \
	STORE_V(VEC)       \
	STORE_R

	LOAD_STEPS
	COPY(RIGHT, REST)
	FIELD(matrixLayout_Data, TILE)
	FIELD(givensLayout_x, VEC)
	FIELD(givensLayout_rotations, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	PLUS($(4*SIZE), PTR)
	SPREAD4(PTR, P0, P1, P2, P3)

#include "../../asm/loops/columns.h"

	RETURN

#undef ROTATE
