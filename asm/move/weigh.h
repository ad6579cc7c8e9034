// weighGeneric in assembly, for whole quads: the sum of (x[j]·R(i, j))² over the tile.
//
//	A0..A3, RUN  the quad's rows, and x, in the current columns
//	C0..C3       the sums so far, one for each row of a quad

KERNEL(·weighKernel, weigh_avx2_f64, weigh_avx2_f32, weigh_avx512_f64, weigh_avx512_f32, weigh_neon_f64, weigh_neon_f32)

#define ADD_SQUARE(r, sum) PROD(RUN, r, r); FMA(r, r, sum)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_R             \
	LOAD_V(VEC)        \
	ADD_SQUARE(A0, C0) \
	ADD_SQUARE(A1, C1) \
	ADD_SQUARE(A2, C2) \
	ADD_SQUARE(A3, C3)

#define CORNER(load) WORK(load, none, LOAD_ONE, none, none, none); PLUS(COL_STEP, TILE); ADVANCE(1)

	LOAD_STEPS
	ZERO4(C0, C1, C2, C3)

quad:
	IF_NOT_LESS(ROW, LEFT, onDiagonal)
	START_AT(LEFT, passLayout_x)
	JMP columns

onDiagonal:
	// The quad's first four columns. The rows that they lack stay zero.
	START_AT(ROW, passLayout_x)
	ZERO4(A0, A1, A2, A3)
	CORNER(LOAD_A0)
	CORNER(LOAD_A0; LOAD_A1)
	CORNER(LOAD_A0; LOAD_A1; LOAD_A2)
	CORNER(LOAD_COLUMN)

columns:
#include "../../asm/loops/columns.h"

	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)

	SUM2(C0, C1, C0)
	SUM2(C2, C3, C2)
	SUM2(C0, C2, SUM)
	RETURN_SUM

#undef ADD_SQUARE
#undef CORNER
