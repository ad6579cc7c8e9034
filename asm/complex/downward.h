// downwardTileGeneric in assembly: the downward sweep, a quad of rows at a time.
//
//	P0..P3, C0..C3  the rows' multipliers p
//	G0..G3, H0..H3  their multipliers g
//	LOSS0..LOSS3    their c − 1
//	A0..A3          the rows' elements
//	RUN             w for the same columns
//	SUM             the sum of all that was written

KERNEL(·downwardKernel, downward_avx2_c128, downward_avx2_c64, downward_avx512_c128, downward_avx512_c64, downward_neon_c128, downward_neon_c64)

#define STEP0(r, w) ROTATE_PAIR(SUBTRACT_PRODUCT, P0, C0, G0, H0, LOSS0, r, w)
#define STEP1(r, w) ROTATE_PAIR(SUBTRACT_PRODUCT, P1, C1, G1, H1, LOSS1, r, w)
#define STEP2(r, w) ROTATE_PAIR(SUBTRACT_PRODUCT, P2, C2, G2, H2, LOSS2, r, w)
#define STEP3(r, w) ROTATE_PAIR(SUBTRACT_PRODUCT, P3, C3, G3, H3, LOSS3, r, w)

#define IN_ORDER(a, b, c, d) a; b; c; d
#define AHEAD                (8*SIZE)
#define PUT_VECTOR(offset)   STORE(RUN, offset, PTR); SUM2(SUM, RUN, SUM)
#define PUT_TILE(STORE_R)    WATCH_TILE; STORE_R

// NEW_PIVOT is r += up[i]·r, with PTR at the quad's place in that slice.
#define NEW_PIVOT(i, r) SPREAD(i*PART, PTR, TMP); FMA(TMP, r, r)

	LOAD_STEPS
	PREPARE_MULTIPLIERS
	ZERO(SUM)

quad:
	SPREAD_ROTATIONS(sweepLayout_down)
	IF_OFF_DIAGONAL(offDiagonal)

	// The 4×4 triangle on the diagonal, a column at a time. Column j rotates the j rows above
	// its pivot, after which its w is spent. The factor may end after any column.
	START_AT(ROW, sweepLayout_w)
	PART_OF(sweepLayout_up, PTR)

	LOAD_A0
	NEW_PIVOT(0, A0)
	STORE_A0
	SUM2(SUM, A0, SUM)
	NEXT_COLUMN(1, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; LOAD_A1
	STEP0(A0, RUN); NEW_PIVOT(1, A1)
	STORE_A0; STORE_A1
	SUM2(A0, A1, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(2, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; LOAD_A1; LOAD_A2
	STEP0(A0, RUN); STEP1(A1, RUN); NEW_PIVOT(2, A2)
	STORE_A0; STORE_A1; STORE_A2
	SUM2(A0, A1, TMP)
	SUM2(A2, TMP, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(3, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_COLUMN
	STEP0(A0, RUN); STEP1(A1, RUN); STEP2(A2, RUN); NEW_PIVOT(3, A3)
	STORE_COLUMN
	WATCH_TILE
	NEXT_COLUMN(4, next)

	PLUS($SIZE, VEC)
	MINUS($4, REST)

columns:
	// The columns to the right, where all four rows meet w.
#include "../asm/complex/columns.h"

next:
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef NEW_PIVOT
