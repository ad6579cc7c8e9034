// The frame of the three rank-one sweeps, which take four rows at a time.
//
//	P0..P3, C0..C3, G0..G3  the rows' p, c and g, in every lane
//	A0..A3                  the rows' elements
//	RUN                     w for the same columns
//
// The including body defines STEP(i, p, c, g, a) for an element off the
// diagonal and PIVOT for one on it. With UPWARD, rows go from last to first.

#define STEP0  STEP(0, P0, C0, G0, A0)
#define STEP1  STEP(1, P1, C1, G1, A1)
#define STEP2  STEP(2, P2, C2, G2, A2)
#define STEP3  STEP(3, P3, C3, G3, A3)

#ifdef UPWARD
#define EITHER(downward, upward) upward
#else
#define EITHER(downward, upward) downward
#endif

#define STEPS0
#define STEPS1 STEP0
#define STEPS2 EITHER(STEPS1; STEP1, STEP1; STEPS1)
#define STEPS3 EITHER(STEPS2; STEP2, STEP2; STEPS2)
#define STEPS4 EITHER(STEPS3; STEP3, STEP3; STEPS3)

// Column i of a diagonal block is its pivot and the i steps above it.
#define DIAGONAL_COLUMN(STEPS, i, p, c, g, a) \
	EITHER(LOAD_ONE(VEC); STEPS, PIVOT(i, p, c, g, a)) \
	EITHER(PIVOT(i, p, c, g, a), STEPS; STORE_ONE(VEC))

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)  \
	LOAD_R       \
	STEPS4       \
	STORE_V(VEC) \
	WATCH_TILE   \
	STORE_R

	LOAD_STEPS
	ZERO(SUM)

#ifdef UPWARD
	// From here on BOTTOM holds the first row, where the loop ends.
	COPY(BOTTOM, PTR)
	COPY(ROW, BOTTOM)
	MINUS($1, PTR)
	ROUND_DOWN_TO_4(PTR)
	COPY(PTR, ROW)
#endif

block:
	ELEMENT_OF(passLayout_p, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	ELEMENT_OF(passLayout_c, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	ELEMENT_OF(passLayout_g, ROW, PTR2)
	HOLD_G(0, G0)
	HOLD_G(1, G1)
	HOLD_G(2, G2)
	HOLD_G(3, G3)
	IF_OFF_DIAGONAL(offDiagonal)
	START_AT(ROW, passLayout_w)

	LOAD_A0
	DIAGONAL_COLUMN(STEPS0, 0, P0, C0, G0, A0)
	STORE_A0
	SUM2(SUM, A0, SUM)
	NEXT_COLUMN(1, next)

	PLUS($SIZE, VEC)
	LOAD_A0; LOAD_A1
	DIAGONAL_COLUMN(STEPS1, 1, P1, C1, G1, A1)
	STORE_A0; STORE_A1
	SUM2(A0, A1, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(2, next)

	PLUS($SIZE, VEC)
	LOAD_A0; LOAD_A1; LOAD_A2
	DIAGONAL_COLUMN(STEPS2, 2, P2, C2, G2, A2)
	STORE_A0; STORE_A1; STORE_A2
	SUM2(A0, A1, TMP)
	SUM2(A2, TMP, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(3, next)

	PLUS($SIZE, VEC)
	LOAD_COLUMN
	DIAGONAL_COLUMN(STEPS3, 3, P3, C3, G3, A3)
	STORE_COLUMN
	WATCH_TILE
	NEXT_COLUMN(4, next)

	PLUS($SIZE, VEC)
	MINUS($4, REST)

columns:
#include "asm/columns.h"

next:
	EITHER(PLUS($4, ROW), MINUS($4, ROW))
	EITHER(IF_LESS(ROW, BOTTOM, block), IF_NOT_LESS(ROW, BOTTOM, block))
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, passLayout_w)
	JMP columns

#undef STEP
#undef PIVOT
#undef STEP0
#undef STEP1
#undef STEP2
#undef STEP3
#undef STEPS0
#undef STEPS1
#undef STEPS2
#undef STEPS3
#undef STEPS4
#undef DIAGONAL_COLUMN
#undef EITHER
