// Phase 2 of strip.h, and the method diagonalBlock in assembly. Its time is one long chain,
// so the 4×4 block stays in registers, as single elements.
//
// On entry TILE points to the block in R, VEC to its part of d, and REST counts the columns
// from there to the strip's end. If fewer than four are left, it goes on to next. Otherwise it
// falls through with all three moved past the block. If a pivot is not positive, or is NaN because a
// multiplier overflowed, it goes to stop and the quad is as it was.
//
//	Dij     element (i, j) of the block
//	S0..S3  scratch; then the multipliers of one step; then the reciprocals of R's diagonal
//	S15     0; then 1
//	PTR     TILE, as it was on entry

#define D00 S4
#define D01 S5
#define D11 S6
#define D02 S7
#define D12 S8
#define D22 S9
#define D03 S10
#define D13 S11
#define D23 S12
#define D33 S13

// EACH_ELEMENT expands ABOVE or ON for each element of a block of REST columns, and moves TILE
// along. Their arguments are the element's register, its address in R, its offset in the
// panel, and the register of its row's reciprocal.
#define EACH_ELEMENT(ABOVE, ON, short) \
	ON(D00, AT0, PANEL(0, 0), S0)    \
	NEXT_COLUMN(1, short)            \
	ABOVE(D01, AT0, PANEL(0, 1), S0) \
	ON(D11, AT1, PANEL(1, 1), S1)    \
	NEXT_COLUMN(2, short)            \
	ABOVE(D02, AT0, PANEL(0, 2), S0) \
	ABOVE(D12, AT1, PANEL(1, 2), S1) \
	ON(D22, AT2, PANEL(2, 2), S2)    \
	NEXT_COLUMN(3, short)            \
	ABOVE(D03, AT0, PANEL(0, 3), S0) \
	ABOVE(D13, AT1, PANEL(1, 3), S1) \
	ABOVE(D23, AT2, PANEL(2, 3), S2) \
	ON(D33, AT3, PANEL(3, 3), S3)    \
	PLUS(COL_STEP, TILE)

#define READ_LESS_D(e, at, offset, scratch)     MOVS at, e; MOVS (offset)(VEC), scratch; DIFF1(e, scratch, e)
#define WRITE(e, at, offset, unused)            MOVS e, at
#define FINISH_ABOVE(e, at, offset, reciprocal) PROD1(e, reciprocal, e); MOVS e, at; MOVS e, (offset)(VEC)
#define FINISH_ON(e, at, offset, reciprocal)    ROOT1(e, e); QUOT1(S15, e, reciprocal); MOVS e, at; MOVS reciprocal, (offset)(VEC)

// CHECK_PIVOT ends the elimination early for a short block.
#define CHECK_PIVOT(pivot, columns) IF_NOT_ABOVE(pivot, S15, stop); IF_EQUAL(REST, $columns, positive)

	// D = A's block − MᵀM. What a short block lacks is zero, lest an old value be slow to work on.
	ZERO4(TMP, TMP2, SUM, P0)
	ZERO4(P1, P2, P3, C0)
	ZERO(C1)
	ZERO(C3)
	COPY(TILE, PTR)
	EACH_ELEMENT(READ_LESS_D, READ_LESS_D, read)

read:
	COPY(PTR, TILE)
	IF_UNEQUAL(PTR2, $0, eliminate)
	EACH_ELEMENT(WRITE, WRITE, next)
	JMP passed

	// Gaussian elimination needs no square roots, so that the four do not wait for each other.
	// It leaves Dij = R(i, i)·R(i, j).
eliminate:
	CHECK_PIVOT(D00, 1)
	QUOT1(D01, D00, S1); QUOT1(D02, D00, S2); QUOT1(D03, D00, S3)
	FMS1(S1, D01, D11); FMS1(S1, D02, D12); FMS1(S1, D03, D13)
	FMS1(S2, D02, D22); FMS1(S2, D03, D23)
	FMS1(S3, D03, D33)
	CHECK_PIVOT(D11, 2)
	QUOT1(D12, D11, S2); QUOT1(D13, D11, S3)
	FMS1(S2, D12, D22); FMS1(S2, D13, D23)
	FMS1(S3, D13, D33)
	CHECK_PIVOT(D22, 3)
	QUOT1(D23, D22, S3)
	FMS1(S3, D23, D33)
	CHECK_PIVOT(D33, 4)

	// R(i, i) = √Dii and R(i, j) = Dij/√Dii.
positive:
	MOVS eliminationLayout_one(STATE), S15
	EACH_ELEMENT(FINISH_ABOVE, FINISH_ON, next)

passed:
	ADVANCE(4)

#undef D00
#undef D01
#undef D11
#undef D02
#undef D12
#undef D22
#undef D03
#undef D13
#undef D23
#undef D33
#undef EACH_ELEMENT
#undef READ_LESS_D
#undef WRITE
#undef FINISH_ABOVE
#undef FINISH_ON
#undef CHECK_PIVOT
