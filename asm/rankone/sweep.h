// The frame of a sweep, which applies one rotation to each row of a tile and to the
// running vector x. It takes the rows four at a time, and each quad across all the columns.
//
//	C0..C3  the four rows' sines, in every lane
//	P0..P3  their other constants, from the slice that the body names as OTHER
//	A0..A3  their elements in some columns
//	RUN     x in the same columns
//	SUM     the flaw so far, which kernel.go defines: 0, a negative pivot, or NaN
//	PTR2    the tile's first column, since rectangle.h may move LEFT
//
// The including body defines a rotation in three parts, OPEN, MIDDLE and CLOSE, each of
// which takes (other, sine, r, x). A row's OPEN runs before the CLOSE of the row before
// it, so the two must commute. CLOSE must carry an r that is not finite into x, because
// only x is watched. The body also defines EITHER(downward, upward) as one of its
// arguments, which sets the order of the rows, and IF_RECTANGLES for rectangle.h.

// ROW_i applies one part of a rotation to row i of the quad, and to x.
#define ROW_0(PART, x) PART(P0, C0, A0, x)
#define ROW_1(PART, x) PART(P1, C1, A1, x)
#define ROW_2(PART, x) PART(P2, C2, A2, x)
#define ROW_3(PART, x) PART(P3, C3, A3, x)

#define START(row, x)      row(OPEN, x); row(MIDDLE, x)
#define THEN(last, row, x) row(OPEN, x); last(CLOSE, x); row(MIDDLE, x)

#define CHAIN2(a, b, x)       START(a, x); THEN(a, b, x); b(CLOSE, x)
#define CHAIN3(a, b, c, x)    START(a, x); THEN(a, b, x); THEN(b, c, x); c(CLOSE, x)
#define CHAIN4(a, b, c, d, x) START(a, x); THEN(a, b, x); THEN(b, c, x); THEN(c, d, x); d(CLOSE, x)

// ROTATEk takes x through the first k rows of the quad.
#define ROTATE1(x) START(ROW_0, x); ROW_0(CLOSE, x)
#define ROTATE2(x) EITHER(CHAIN2(ROW_0, ROW_1, x), CHAIN2(ROW_1, ROW_0, x))
#define ROTATE3(x) EITHER(CHAIN3(ROW_0, ROW_1, ROW_2, x), CHAIN3(ROW_2, ROW_1, ROW_0, x))
#define ROTATE4(x) EITHER(CHAIN4(ROW_0, ROW_1, ROW_2, ROW_3, x), CHAIN4(ROW_3, ROW_2, ROW_1, ROW_0, x))

// A column of the diagonal block ends at its pivot. Downwards, x ends there too, and is
// watched: x − x is NaN unless x is finite. Upwards, x starts there as 0.
#define DIAGONAL_COLUMN(ROTATE, pivot) \
	EITHER(LOAD_ONE(VEC), ZERO(RUN)) \
	ROTATE(RUN)                      \
	LEAST(pivot, SUM, SUM)           \
	EITHER(DIFF(RUN, RUN, RUN); SUM2(SUM, RUN, SUM), STORE_ONE(VEC)) \
	PLUS($SIZE, VEC)

// A whole diagonal block of an upper factor is one more vector, with zeros below the diagonal.
#define DIAGONAL_BLOCK \
	EITHER(LOAD_QUAD(VEC), ZERO(RUN)) \
	LOAD_TRIANGLE                     \
	ROTATE4(RUN)                      \
	EITHER(DIFF(RUN, RUN, RUN); SUM2(SUM, RUN, SUM), STORE_QUAD(VEC)) \
	STORE_TRIANGLE                    \
	PIVOTS_TO_TMP                     \
	LEAST(TMP, SUM, SUM)              \
	PLUS($(4*SIZE), TILE)             \
	ADVANCE(4)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)  \
	LOAD_R       \
	ROTATE4(RUN) \
	STORE_R      \
	STORE_V(VEC)

// With 32 registers, an upper factor goes four vectors at a time, so that four chains
// overlap even on a core that looks only a little way ahead. H0..H3 hold x, and
// consecutive rows take turns in A0..A3 and G0..G3.
#define IN_A(PART, other, sine) PART(other, sine, A0, H0); PART(other, sine, A1, H1); PART(other, sine, A2, H2); PART(other, sine, A3, H3)
#define IN_G(PART, other, sine) PART(other, sine, G0, H0); PART(other, sine, G1, H1); PART(other, sine, G2, H2); PART(other, sine, G3, H3)

#define FIRST(PART)  IN_A(PART, EITHER(P0, P3), EITHER(C0, C3))
#define SECOND(PART) IN_G(PART, EITHER(P1, P2), EITHER(C1, C2))
#define THIRD(PART)  IN_A(PART, EITHER(P2, P1), EITHER(C2, C1))
#define FOURTH(PART) IN_G(PART, EITHER(P3, P0), EITHER(C3, C0))

#define FOUR_VECTORS(first, second, third, fourth) \
	LOAD_4_VECTORS(VEC, H0, H1, H2, H3)        \
	READ_4_VECTORS(first, A0, A1, A2, A3)      \
	READ_4_VECTORS(second, G0, G1, G2, G3)     \
	FIRST(OPEN); FIRST(MIDDLE)                 \
	SECOND(OPEN); FIRST(CLOSE); SECOND(MIDDLE) \
	WRITE_4_VECTORS(first, A0, A1, A2, A3)     \
	READ_4_VECTORS(third, A0, A1, A2, A3)      \
	THIRD(OPEN); SECOND(CLOSE); THIRD(MIDDLE)  \
	WRITE_4_VECTORS(second, G0, G1, G2, G3)    \
	READ_4_VECTORS(fourth, G0, G1, G2, G3)     \
	FOURTH(OPEN); THIRD(CLOSE); FOURTH(MIDDLE) \
	WRITE_4_VECTORS(third, A0, A1, A2, A3)     \
	FOURTH(CLOSE)                              \
	WRITE_4_VECTORS(fourth, G0, G1, G2, G3)    \
	STORE_4_VECTORS(VEC, H0, H1, H2, H3)

#define FOURS_WORK EITHER(FOUR_VECTORS(ROW0, ROW1, ROW2, ROW3), FOUR_VECTORS(ROW3, ROW2, ROW1, ROW0))

// A rectangle of a lower factor needs four registers for x, and AVX2 has just RUN to give. It
// has no pivots, so SUM is free. The last row gives up P3 and C3: its constants are spread anew
// after each transpose, into TMP2 and TMP. So a rotation that uses TMP can take no rectangles.
#define LATE_ROW_3(PART, x) PART(TMP2, TMP, A3, x)

#define X_0             RUN
#define X_1             SUM
#define X_2             P3
#define X_3             C3
#define FROM            sweepLayout_w
#define TO              sweepLayout_w
#define FIRST_CONSTANT  sweepLayout_sine
#define SECOND_CONSTANT OTHER

#define SPREAD_CONSTANTS \
	SPREAD(0*SIZE, VEC, C0); SPREAD(0*SIZE, PTR2, P0) \
	SPREAD(1*SIZE, VEC, C1); SPREAD(1*SIZE, PTR2, P1) \
	SPREAD(2*SIZE, VEC, C2); SPREAD(2*SIZE, PTR2, P2)

#define APPLY(x) \
	LOAD_LOWER                                           \
	SPREAD(3*SIZE, VEC, TMP); SPREAD(3*SIZE, PTR2, TMP2) \
	EITHER(CHAIN4(ROW_0, ROW_1, ROW_2, LATE_ROW_3, x), CHAIN4(LATE_ROW_3, ROW_2, ROW_1, ROW_0, x)) \
	STORE_LOWER

	// A rectangle of a lower factor, as far as its columns fill vectors.
	LOAD_STEPS

#include "asm/rankone/rectangle.h"

	ZERO(SUM)

	// Upwards, ROW starts at the last quad and BOTTOM holds the first row, where the loop ends.
	EITHER(COPY(ROW, PTR), COPY(BOTTOM, PTR); COPY(ROW, BOTTOM); MINUS($1, PTR); ROUND_DOWN_TO_4(PTR))
	COPY(PTR, ROW)
	IF_EQUAL(LEFT, RIGHT, swept)

quad:
	ELEMENT_OF(sweepLayout_sine, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	ELEMENT_OF(OTHER, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, as one vector if it can be.
	START_AT(ROW, sweepLayout_w)
	IF_TRIANGLES(IF_LESS(REST, $4, byColumns); IF_UNEQUAL(COL_STEP, $SIZE, byColumns))
	IF_TRIANGLES(DIAGONAL_BLOCK; JMP columns)

	// Otherwise a column at a time. The factor's last block may be cut short.
byColumns:
	LOAD_A0
	DIAGONAL_COLUMN(ROTATE1, A0)
	STORE_A0
	NEXT_COLUMN(1, nextQuad)

	LOAD_A0; LOAD_A1
	DIAGONAL_COLUMN(ROTATE2, A1)
	STORE_A0; STORE_A1
	NEXT_COLUMN(2, nextQuad)

	LOAD_A0; LOAD_A1; LOAD_A2
	DIAGONAL_COLUMN(ROTATE3, A2)
	STORE_A0; STORE_A1; STORE_A2
	NEXT_COLUMN(3, nextQuad)

	LOAD_COLUMN
	DIAGONAL_COLUMN(ROTATE4, A3)
	STORE_COLUMN
	NEXT_COLUMN(4, nextQuad)
	MINUS($4, REST)

	// The columns to its right.
columns:
#include "asm/loops/columns.h"

nextQuad:
	EITHER(PLUS($4, ROW), MINUS($4, ROW))
	EITHER(IF_LESS(ROW, BOTTOM, quad), IF_NOT_LESS(ROW, BOTTOM, quad))

swept:
	EITHER(JMP done, IF_UNEQUAL(BOTTOM, $0, done))

	// Upwards, x ends at R's first row and is watched there. A0 gathers its sum.
	ELEMENT_OF(sweepLayout_w, PTR2, VEC)
	COPY(RIGHT, REST)
	MINUS(PTR2, REST)
	ZERO(A0)
	JMP watch

watchVector:
	LOAD_WIDE(VEC)
	SUM2(A0, RUN, A0)
	ADVANCE(LANES)

watch:
	IF_NOT_LESS(REST, $LANES, watchVector)
	IF_EQUAL(REST, $0, watched)
	LOAD_ONE(VEC)
	SUM2(A0, RUN, A0)
	ADVANCE(1)
	JMP watch

watched:
	DIFF(A0, A0, A0)
	SUM2(SUM, A0, SUM)

done:
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef ROW_0
#undef ROW_1
#undef ROW_2
#undef ROW_3
#undef LATE_ROW_3
#undef START
#undef THEN
#undef CHAIN2
#undef CHAIN3
#undef CHAIN4
#undef ROTATE1
#undef ROTATE2
#undef ROTATE3
#undef ROTATE4
#undef DIAGONAL_COLUMN
#undef DIAGONAL_BLOCK
#undef IN_A
#undef IN_G
#undef FIRST
#undef SECOND
#undef THIRD
#undef FOURTH
#undef FOUR_VECTORS
#undef FOURS_WORK
#undef EITHER
