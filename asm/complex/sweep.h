// The frame of the two sweeps, which take four rows at a time.
//
//	P0..P3, C0..C3  the rows' multipliers p
//	G0..G3, H0..H3  their multipliers g
//	LOSS0..LOSS3    their c − 1
//	A0..A3          the rows' elements
//	RUN             w for the same columns
//
// The including body defines TURN, which is SUBTRACT and GAIN in its own order.

// GAIN is TMP = (c − 1)·r + g·w.
#define GAIN(gRe, gIm, loss, r, w) PROD(r, loss, TMP); SWAP(w, TMP2); FMA(gRe, w, TMP); FMA(gIm, TMP2, TMP)

#define STEP0(r, w) TURN(P0, C0, G0, H0, LOSS0, r, w); SUM2(r, TMP, r)
#define STEP1(r, w) TURN(P1, C1, G1, H1, LOSS1, r, w); SUM2(r, TMP, r)
#define STEP2(r, w) TURN(P2, C2, G2, H2, LOSS2, r, w); SUM2(r, TMP, r)
#define STEP3(r, w) TURN(P3, C3, G3, H3, LOSS3, r, w); SUM2(r, TMP, r)

#define PUT_VECTOR(offset) STORE(RUN, offset, PTR); SUM2(SUM, RUN, SUM)
#define PUT_TILE(STORE_R)  WATCH_TILE; STORE_R

#define PIVOT(i, r) SPREAD(i*PART, PTR, TMP); FMA(TMP, r, r)

#define KEEP(a, b, c, d) MOVE(A0, a); MOVE(A1, b); MOVE(A2, c); MOVE(A3, d)

	LOAD_STEPS
	PREPARE_MULTIPLIERS
	ZERO(SUM)

block:
	LOAD_SIGNS(RUN)
	SPREAD_PARTS(sweepLayout_gIm, A0, A1, A2, A3)
	GIVE_SIGNS(RUN, A0, A1, A2, A3)
	KEEP(H0, H1, H2, H3)
	SPREAD_PARTS(sweepLayout_gRe, A0, A1, A2, A3)
	KEEP(G0, G1, G2, G3)
	SPREAD_PARTS(sweepLayout_loss, A0, A1, A2, A3)
	KEEP(LOSS0, LOSS1, LOSS2, LOSS3)
	SPREAD_P(RUN)
	IF_OFF_DIAGONAL(offDiagonal)
	START_AT(ROW, sweepLayout_w)
	PART_OF(sweepLayout_gain, PTR)

	LOAD_A0
	PIVOT(0, A0)
	STORE_A0
	SUM2(SUM, A0, SUM)
	NEXT_COLUMN(1, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; LOAD_A1
	STEP0(A0, RUN); PIVOT(1, A1)
	STORE_A0; STORE_A1
	SUM2(A0, A1, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(2, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; LOAD_A1; LOAD_A2
	STEP0(A0, RUN); STEP1(A1, RUN); PIVOT(2, A2)
	STORE_A0; STORE_A1; STORE_A2
	SUM2(A0, A1, TMP)
	SUM2(A2, TMP, TMP)
	SUM2(SUM, TMP, SUM)
	NEXT_COLUMN(3, next)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_COLUMN
	STEP0(A0, RUN); STEP1(A1, RUN); STEP2(A2, RUN); PIVOT(3, A3)
	STORE_COLUMN
	WATCH_TILE
	NEXT_COLUMN(4, next)

	PLUS($SIZE, VEC)
	MINUS($4, REST)

columns:
#include "../asm/complex/columns.h"

next:
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, block)
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef TURN
#undef GAIN
#undef PIVOT
#undef KEEP
