// upwardTileGeneric in assembly: the Givens rotations of Algorithm A, a quad of rows at a time
// from the last. The registers are those of downward.h, and BOTTOM holds the tile's top row.

KERNEL(·upwardKernel, upward_avx2_c128, upward_avx2_c64, upward_avx512_c128, upward_avx512_c64, upward_neon_c128, upward_neon_c64)

#define STEP0(r, w) ROTATE_PAIR(ADD_PRODUCT, P0, C0, G0, H0, LOSS0, r, w)
#define STEP1(r, w) ROTATE_PAIR(ADD_PRODUCT, P1, C1, G1, H1, LOSS1, r, w)
#define STEP2(r, w) ROTATE_PAIR(ADD_PRODUCT, P2, C2, G2, H2, LOSS2, r, w)
#define STEP3(r, w) ROTATE_PAIR(ADD_PRODUCT, P3, C3, G3, H3, LOSS3, r, w)

#define IN_ORDER(a, b, c, d) d; c; b; a
#define AHEAD                (-8*SIZE)
#define PUT_VECTOR(offset)   STORE(RUN, offset, PTR); SUM2(SUM, RUN, SUM)
#define PUT_TILE(STORE_R)    WATCH_TILE; STORE_R

// START_COLUMN rotates a pivot r, under which w is zero: RUN = p·r, and r += (c − 1)·r.
#define START_COLUMN(pRe, pIm, loss, r) \
	SWAP(r, TMP2)       \
	PROD(pRe, r, RUN)   \
	FMA(pIm, TMP2, RUN) \
	FMA(loss, r, r)

	LOAD_STEPS
	PREPARE_MULTIPLIERS
	ZERO(SUM)

	// ROW becomes the first row of the last quad, and BOTTOM the row at which to stop.
	COPY(ROW, PTR)
	COPY(BOTTOM, ROW)
	MINUS($1, ROW)
	ROUND_DOWN_TO_4(ROW)
	COPY(PTR, BOTTOM)

quad:
	SPREAD_ROTATIONS(sweepLayout_up)
	IF_OFF_DIAGONAL(offDiagonal)

	// The 4×4 triangle on the diagonal, a column at a time. Column j starts its w at the pivot,
	// and carries it up through the j rows above. The factor may end after any column.
	START_AT(ROW, sweepLayout_w)

	LOAD_A0
	START_COLUMN(P0, C0, LOSS0, A0)
	STORE_ONE(VEC)
	STORE_A0
	SUM2(SUM, A0, SUM)
	NEXT_COLUMN(1, next)

	PLUS($SIZE, VEC)
	LOAD_A0; LOAD_A1
	START_COLUMN(P1, C1, LOSS1, A1); STEP0(A0, RUN)
	STORE_ONE(VEC)
	STORE_A0; STORE_A1
	SUM2(A0, A1, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(2, next)

	PLUS($SIZE, VEC)
	LOAD_A0; LOAD_A1; LOAD_A2
	START_COLUMN(P2, C2, LOSS2, A2); STEP1(A1, RUN); STEP0(A0, RUN)
	STORE_ONE(VEC)
	STORE_A0; STORE_A1; STORE_A2
	SUM2(A0, A1, TMP)
	SUM2(A2, TMP, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(3, next)

	PLUS($SIZE, VEC)
	LOAD_COLUMN
	START_COLUMN(P3, C3, LOSS3, A3); STEP2(A2, RUN); STEP1(A1, RUN); STEP0(A0, RUN)
	STORE_ONE(VEC)
	STORE_COLUMN
	WATCH_TILE
	NEXT_COLUMN(4, next)

	PLUS($SIZE, VEC)
	MINUS($4, REST)

columns:
	// The columns to the right, where w has come up from the quads below.
#include "../asm/complex/columns.h"

next:
	MINUS($4, ROW)
	IF_NOT_LESS(ROW, BOTTOM, quad)
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef START_COLUMN
