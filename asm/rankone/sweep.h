// The frame of the three rank-one sweeps, which take four rows at a time.
//
//	P0..P3, C0..C3, G0..G3  the rows' p, g and q, in every lane
//	A0..A3                  the rows' elements
//	RUN                     w for the same columns
//
// The including body defines TURN(i, p, q, r, w, z), which moves w on by one row
// and sets z to w − q·r, and PIVOT, which sets TMP so for an element on the
// diagonal. The row then gains g·z. With UPWARD, rows go from last to first.

#define HOLD_ALL_Q HOLD_Q(0, G0); HOLD_Q(1, G1); HOLD_Q(2, G2); HOLD_Q(3, G3)

#define STEP(i, p, g, q, r, w) TURN(i, p, q, r, w, TMP); FMA(g, TMP, r)

#define STEP0 STEP(0, P0, C0, G0, A0, RUN)
#define STEP1 STEP(1, P1, C1, G1, A1, RUN)
#define STEP2 STEP(2, P2, C2, G2, A2, RUN)
#define STEP3 STEP(3, P3, C3, G3, A3, RUN)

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
#define DIAGONAL_COLUMN(STEPS, i, p, g, q, r) \
	EITHER(LOAD_ONE(VEC); STEPS, PIVOT(i, p, q, r); FMA(g, TMP, r)) \
	EITHER(PIVOT(i, p, q, r); FMA(g, TMP, r), STEPS; STORE_ONE(VEC))

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)  \
	LOAD_R       \
	STEPS4       \
	STORE_V(VEC) \
	WATCH_TILE   \
	STORE_R

// An upper factor goes two vectors at a time, with their w in RUN and TMP2. That
// gives two chains to overlap. A row is written only once the next but one is read.
// Stores that wait for their values would fill a small CPU's scheduler, and at a
// stride of 2 KiB a load would be taken for the store before it, and wait too.
// That needs one register more than AVX2 has, so the last row's g lends its own.
#define PAIR_STEP(i, p, g, q, a, b, z) \
	TURN(i, p, q, a, RUN, z)  \
	FMA(g, z, a)              \
	TURN(i, p, q, b, TMP2, z) \
	FMA(g, z, b)

#define PAIR_END(row, a, b) WRITE_TWO(row, a, b); SUM2(a, b, a); SUM2(SUM, a, SUM)

#define FIRST(a, b, z)  EITHER(PAIR_STEP(0, P0, C0, G0, a, b, z), PAIR_STEP(3, P3, C3, G3, a, b, z))
#define SECOND(a, b, z) EITHER(PAIR_STEP(1, P1, C1, G1, a, b, z), PAIR_STEP(2, P2, C2, G2, a, b, z))
#define THIRD(a, b, z)  EITHER(PAIR_STEP(2, P2, C2, G2, a, b, z), PAIR_STEP(1, P1, C1, G1, a, b, z))
#define FOURTH(a, b, z) EITHER(PAIR_STEP(3, P3, C3, G3, a, b, z), PAIR_STEP(0, P0, C0, G0, a, b, z))

#define PAIRS_IN(first, second, third, fourth, lent) \
	LOAD(0, VEC, RUN)                                      \
	LOAD(VECTOR, VEC, TMP2)                                \
	READ_TWO(first, A0, A1)                                \
	FIRST(A0, A1, A2)                                      \
	READ_TWO(second, TMP, lent)                            \
	SECOND(TMP, lent, A2)                                  \
	READ_TWO(third, A2, A3)                                \
	PAIR_END(first, A0, A1)                                \
	THIRD(A2, A3, A0)                                      \
	READ_TWO(fourth, A0, A1)                               \
	PAIR_END(second, TMP, lent)                            \
	SPREAD(EITHER(3, 0)*SIZE, PTR, lent)                   \
	FOURTH(A0, A1, TMP)                                    \
	PAIR_END(third, A2, A3)                                \
	STORE(RUN, 0, VEC)                                     \
	STORE(TMP2, VECTOR, VEC)                               \
	PAIR_END(fourth, A0, A1)

#define PAIR_WORK EITHER(PAIRS_IN(ROW0, ROW1, ROW2, ROW3, C3), PAIRS_IN(ROW3, ROW2, ROW1, ROW0, C0))

// In a rectangle, the first of two vectors waits in P0..P3, so that their chains
// overlap. Each row's p and g are spread in their turn.
#define FROM sweepLayout_w
#define TO   sweepLayout_w

#define STEP_ONE(i, r, other) \
	SPREAD(i*SIZE, VEC, C0)  \
	SPREAD(i*SIZE, G_AT, C1) \
	HOLD_Q(i, G0)            \
	STEP(i, C0, C1, G0, r, RUN)

#define STEP_TWO(i, r, other) STEP_ONE(i, r, other); STEP(i, C0, C1, G0, other, C3)

#define IN_TURN(BY, a, b, c, d) \
	EITHER(BY(0, a, A0), BY(3, d, A3)) \
	EITHER(BY(1, b, A1), BY(2, c, A2)) \
	EITHER(BY(2, c, A2), BY(1, b, A1)) \
	EITHER(BY(3, d, A3), BY(0, a, A0)) \
	WATCH_TILE                         \
	STORE_LOWER

#define ONE_VECTOR LOAD_LOWER; IN_TURN(STEP_ONE, A0, A1, A2, A3)

#define TWO_VECTORS \
	LOAD_LOWER                                             \
	MOVE(A0, P0); MOVE(A1, P1); MOVE(A2, P2); MOVE(A3, P3) \
	SKIP_VECTOR                                            \
	LOAD_LOWER                                             \
	IN_TURN(STEP_TWO, P0, P1, P2, P3)                      \
	COPY(CORNER, TILE)                                     \
	MOVE(P0, A0); MOVE(P1, A1); MOVE(P2, A2); MOVE(P3, A3) \
	WATCH_TILE                                             \
	STORE_LOWER

	LOAD_STEPS
	ZERO(SUM)

#include "asm/rankone/rectangle.h"

#ifdef UPWARD
	// From here on BOTTOM holds the first row, where the loop ends.
	COPY(BOTTOM, PTR)
	COPY(ROW, BOTTOM)
	MINUS($1, PTR)
	ROUND_DOWN_TO_4(PTR)
	COPY(PTR, ROW)
#endif

block:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	ELEMENT_OF(sweepLayout_g, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	ELEMENT_OF(sweepLayout_q, ROW, PTR2)
	HOLD_ALL_Q
	IF_OFF_DIAGONAL(offDiagonal)
	START_AT(ROW, sweepLayout_w)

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
	ELEMENT_OF(sweepLayout_g, ROW, PTR)

#include "asm/loops/columns.h"

next:
	EITHER(PLUS($4, ROW), MINUS($4, ROW))
	EITHER(IF_LESS(ROW, BOTTOM, block), IF_NOT_LESS(ROW, BOTTOM, block))

done:
	RETURN_SUM

offDiagonal:
	START_AT(LEFT, sweepLayout_w)
	JMP columns

#undef TURN
#undef HOLD_ALL_Q
#undef STEP
#undef PAIR_STEP
#undef PAIR_END
#undef FIRST
#undef SECOND
#undef THIRD
#undef FOURTH
#undef PAIRS_IN
#undef STEP_ONE
#undef STEP_TWO
#undef IN_TURN
#undef PAIR_WORK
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
