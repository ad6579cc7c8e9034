// solveTileGeneric in assembly: v −= p·R, a quad of rows at a time. Where the tile holds the
// quad's pivots, p and t are found first.
//
//	P0..P3, C0..C3  the real and imaginary parts of p for the four rows
//	SUM             the signs of a multiplier. This kernel writes no R, and keeps no sum.
//
// The triangle on the diagonal keeps the two parts in separate registers, so that no shuffle
// lies on the chain from one p to the next. Its FMAs are SUBTRACT_PRODUCT's, in the same order,
// so an update's sweep meets the very w that gave each p.

KERNEL(·solveKernel, solve_avx2_c128, solve_avx2_c64, solve_avx512_c128, solve_avx512_c64, solve_neon_c128, solve_neon_c64)

// START takes v for column j of the triangle. PTR then walks down that column.
#define START(j, re, im) SPREAD(j*SIZE, VEC, re); SPREAD(j*SIZE+PART, VEC, im); COPY(TILE, PTR)

// TAKE subtracts p times the element at PTR from (re, im), and moves PTR down a row.
#define TAKE(pRe, pIm, re, im) \
	SPREAD(0, PTR, A0)    \
	SPREAD(PART, PTR, A1) \
	FMS(pRe, A0, re)      \
	FMS(pRe, A1, im)      \
	FMA(pIm, A1, re)      \
	FMS(pIm, A0, im)      \
	PLUS(ROW_STEP, PTR)

// DIVIDE turns (re, im) into p, given the pivot at PTR and 1 in RUN.
#define DIVIDE(re, im) RECIPROCAL((PTR)); PROD(TMP, re, re); PROD(TMP, im, im)

// RECORD flushes one part of p by the δ in A2, stores it, and adds its square to t in A1,
// with the sign in A3.
#define RECORD(part, i, ptr) \
	FLUSH(A2, part)               \
	STORE_LANE(part, i*PART, ptr) \
	PROD(A3, part, A0)            \
	FMA(A0, part, A1)

#define RECORD_ROW(i, re, im) RECORD(re, i, PTR); RECORD(im, i, PTR2); STORE_LANE(A1, (i+1)*PART, VEC)

#define STEP0(r, w) SUBTRACT_PRODUCT(P0, C0, r, w)
#define STEP1(r, w) SUBTRACT_PRODUCT(P1, C1, r, w)
#define STEP2(r, w) SUBTRACT_PRODUCT(P2, C2, r, w)
#define STEP3(r, w) SUBTRACT_PRODUCT(P3, C3, r, w)

#define IN_ORDER(a, b, c, d) a; b; c; d
#define AHEAD                (8*SIZE)
#define PUT_VECTOR(offset)
#define PUT_TILE(STORE_R)

	LOAD_STEPS
	LOAD_SIGNS(SUM)

quad:
	IF_OFF_DIAGONAL(offDiagonal)

	// Solve in the 4×4 triangle, a column at a time. The factor may end after any column.
	START_AT(ROW, sweepLayout_v)
	SPREAD(SCALAR(const_oneSlot), STATE, RUN)

	START(0, P0, C0)
	DIVIDE(P0, C0)
	NEXT_COLUMN(1, record)

	START(1, P1, C1)
	TAKE(P0, C0, P1, C1)
	DIVIDE(P1, C1)
	NEXT_COLUMN(2, record)

	START(2, P2, C2)
	TAKE(P0, C0, P2, C2)
	TAKE(P1, C1, P2, C2)
	DIVIDE(P2, C2)
	NEXT_COLUMN(3, record)

	START(3, P3, C3)
	TAKE(P0, C0, P3, C3)
	TAKE(P1, C1, P3, C3)
	TAKE(P2, C2, P3, C3)
	DIVIDE(P3, C3)
	PLUS(COL_STEP, TILE)

record:
	// Store each row's p, and the t that follows each.
	PART_OF(sweepLayout_pRe, PTR)
	PART_OF(sweepLayout_pIm, PTR2)
	PART_OF(sweepLayout_t, VEC)
	SPREAD(0, VEC, A1)
	SPREAD(SCALAR(const_flushSlot), STATE, A2)
	SPREAD(SCALAR(const_signSlot), STATE, A3)
	RECORD_ROW(0, P0, C0)
	IF_EQUAL(REST, $1, done)
	RECORD_ROW(1, P1, C1)
	IF_EQUAL(REST, $2, done)
	RECORD_ROW(2, P2, C2)
	IF_EQUAL(REST, $3, done)
	RECORD_ROW(3, P3, C3)
	IF_LESS(REST, $5, done)
	GIVE_SIGNS(SUM, C0, C1, C2, C3)
	ELEMENT_OF(sweepLayout_v, ROW, VEC)
	ADVANCE(4)

columns:
	// Take the four rows from v in the columns to the right.
#include "../asm/complex/columns.h"

	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)

done:
	ZERO(TMP)
	RETURN_TMP

offDiagonal:
	SPREAD_P(SUM)
	START_AT(LEFT, sweepLayout_v)
	JMP columns

#undef START
#undef TAKE
#undef DIVIDE
#undef RECORD
#undef RECORD_ROW
