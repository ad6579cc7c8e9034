// ldlGeneric in assembly: w −= p·u, then u += gain·w, for each element u above the diagonal.
//
//	P0..P3, C0..C3  the four rows' p and gain, in every lane
//	A0..A3, RUN     their elements in some columns, and w in the same columns
//	SUM             the sum of what has been written

KERNEL(·ldlKernel, ldl_avx2_f64, ldl_avx2_f32, ldl_avx512_f64, ldl_avx512_f32, ldl_neon_f64, ldl_neon_f32)

#define STEP(p, gain, u) FMS(p, u, RUN); FMA(gain, RUN, u)

#define STEPS1 STEP(P0, C0, A0)
#define STEPS2 STEPS1; STEP(P1, C1, A1)
#define STEPS3 STEPS2; STEP(P2, C2, A2)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)      \
	LOAD_R           \
	STEPS3           \
	STEP(P3, C3, A3) \
	STORE_V(VEC)     \
	STORE_R          \
	WATCH_TILE

	LOAD_STEPS
	ZERO(SUM)

quad:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	ELEMENT_OF(sweepLayout_sine, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, a column at a time. Its first holds only an element of D.
	START_AT(ROW, sweepLayout_w)
	NEXT_COLUMN(1, nextQuad)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC); LOAD_A0
	STEPS1
	STORE_A0
	SUM2(SUM, A0, SUM)
	NEXT_COLUMN(2, nextQuad)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC); LOAD_A0; LOAD_A1
	STEPS2
	STORE_A0; STORE_A1
	SUM2(A0, A1, TMP); SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(3, nextQuad)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC); LOAD_A0; LOAD_A1; LOAD_A2
	STEPS3
	STORE_A0; STORE_A1; STORE_A2
	SUM2(A0, A1, TMP); SUM2(A2, TMP, TMP); SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(4, nextQuad)
	PLUS($SIZE, VEC)
	MINUS($4, REST)

	// The columns to its right.
columns:
#define ONLY_UPPER
#include "asm/loops/columns.h"
#undef ONLY_UPPER

nextQuad:
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef STEP
#undef STEPS1
#undef STEPS2
#undef STEPS3
