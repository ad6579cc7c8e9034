// The frame of a sweep, which applies one rotation to each row of a tile and to the
// running vector x. It takes the rows four at a time, and each quad across all the columns.
//
//	C0..C3  the four rows' sines, in every lane
//	P0..P3  their other constants, from the slice that the body names as OTHER
//	A0..A3  their elements in some columns
//	RUN     x in the same columns
//	SUM     the sweep's result so far: 0, a negative pivot, or NaN
//
// The including body defines a rotation in three parts, OPEN, MIDDLE and CLOSE, each of
// which takes (other, sine, r, x). A row's OPEN runs before the CLOSE of the row before
// it, so the two must commute. CLOSE must carry an r that is not finite into x, because
// only x is watched. The body also defines EITHER(downward, upward) as one of its
// arguments, which sets the order of the rows.

// ROW_i applies one part of a rotation to row i of the quad.
#define ROW_0(PART) PART(P0, C0, A0, RUN)
#define ROW_1(PART) PART(P1, C1, A1, RUN)
#define ROW_2(PART) PART(P2, C2, A2, RUN)
#define ROW_3(PART) PART(P3, C3, A3, RUN)

#define START(row)      row(OPEN); row(MIDDLE)
#define THEN(last, row) row(OPEN); last(CLOSE); row(MIDDLE)

#define CHAIN2(a, b)       START(a); THEN(a, b); b(CLOSE)
#define CHAIN3(a, b, c)    START(a); THEN(a, b); THEN(b, c); c(CLOSE)
#define CHAIN4(a, b, c, d) START(a); THEN(a, b); THEN(b, c); THEN(c, d); d(CLOSE)

// ROTATEk rotates the first k rows of the quad.
#define ROTATE1 START(ROW_0); ROW_0(CLOSE)
#define ROTATE2 EITHER(CHAIN2(ROW_0, ROW_1), CHAIN2(ROW_1, ROW_0))
#define ROTATE3 EITHER(CHAIN3(ROW_0, ROW_1, ROW_2), CHAIN3(ROW_2, ROW_1, ROW_0))
#define ROTATE4 EITHER(CHAIN4(ROW_0, ROW_1, ROW_2, ROW_3), CHAIN4(ROW_3, ROW_2, ROW_1, ROW_0))

// A column of the diagonal block ends at its pivot. Downwards, x ends there too, and is
// watched: x − x is NaN unless x is finite. Upwards, x starts there as 0.
#define DIAGONAL_COLUMN(ROTATE, pivot) \
	EITHER(LOAD_ONE(VEC), ZERO(RUN)) \
	ROTATE                           \
	LEAST(pivot, SUM, SUM)           \
	EITHER(DIFF(RUN, RUN, RUN); SUM2(SUM, RUN, SUM), STORE_ONE(VEC)) \
	PLUS($SIZE, VEC)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC) \
	LOAD_R      \
	ROTATE4     \
	STORE_R     \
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
	LOAD_4_VECTORS(VEC, H0, H1, H2, H3)     \
	READ_4_VECTORS(first, A0, A1, A2, A3)   \
	READ_4_VECTORS(second, G0, G1, G2, G3)  \
	START(FIRST)                       \
	THEN(FIRST, SECOND)                \
	WRITE_4_VECTORS(first, A0, A1, A2, A3)  \
	READ_4_VECTORS(third, A0, A1, A2, A3)   \
	THEN(SECOND, THIRD)                \
	WRITE_4_VECTORS(second, G0, G1, G2, G3) \
	READ_4_VECTORS(fourth, G0, G1, G2, G3)  \
	THEN(THIRD, FOURTH)                \
	WRITE_4_VECTORS(third, A0, A1, A2, A3)  \
	FOURTH(CLOSE)                      \
	WRITE_4_VECTORS(fourth, G0, G1, G2, G3) \
	STORE_4_VECTORS(VEC, H0, H1, H2, H3)

#define FOURS_WORK EITHER(FOUR_VECTORS(ROW0, ROW1, ROW2, ROW3), FOUR_VECTORS(ROW3, ROW2, ROW1, ROW0))

	LOAD_STEPS
	ZERO(SUM)

	// Upwards, ROW starts at the last quad and BOTTOM holds the first row, where the loop ends.
	EITHER(JMP quad, COPY(BOTTOM, PTR); COPY(ROW, BOTTOM); MINUS($1, PTR); ROUND_DOWN_TO_4(PTR); COPY(PTR, ROW))

quad:
	ELEMENT_OF(sweepLayout_sine, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	ELEMENT_OF(OTHER, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, a column at a time. The factor's last may be cut short.
	START_AT(ROW, sweepLayout_w)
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
	EITHER(JMP done, IF_UNEQUAL(BOTTOM, $0, done))

	// Upwards, x ends at R's first row and is watched there. A0 gathers its sum.
	START_AT(LEFT, sweepLayout_w)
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
#undef IN_A
#undef IN_G
#undef FIRST
#undef SECOND
#undef THIRD
#undef FOURTH
#undef FOUR_VECTORS
#undef FOURS_WORK
#undef EITHER
