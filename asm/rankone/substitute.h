// The frame of a forward substitution, which takes four rows at a time.
//
//	P0..P3  p for the four rows, in every lane
//	RUN     1 in the diagonal block, for RECIPROCAL. Beside it, w in some columns.
//	PTR2    the distance from v to the vector being read: w at first, then v
//
// In column j of the diagonal block, p[j] = (w[j] − Σ p[i]·R(i, j))/R(j, j). The including body
// spells that out in three macros, which work on a register v that starts as w[j]:
//
//	BEFORE(pivot, v)      comes first
//	TAKE(element, p, v)   comes once for each row above
//	AFTER(pivot, v)       leaves p[j] in v
//
// It also defines RECORD, which follows the block and may change PTR.
//
// The time of a small solve is its chain from one p to the next, so reciprocals are found
// beside that chain. The block is worked in every lane at once, so p needs no spreading.

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	OFFSET(VEC, PTR2, PTR) \
	LOAD_V(PTR)            \
	LOAD_R                 \
	FMS(P0, A0, RUN)       \
	FMS(P1, A1, RUN)       \
	FMS(P2, A2, RUN)       \
	FMS(P3, A3, RUN)       \
	STORE_V(VEC)

#define PAIR_STEP(p, row) READ_TWO(row, A1, A2); FMS(p, A1, RUN); FMS(p, A2, A3)

#define PAIR_WORK \
	OFFSET(VEC, PTR2, PTR) \
	LOAD(0, PTR, RUN)      \
	LOAD(VECTOR, PTR, A3)  \
	PAIR_STEP(P0, ROW0)    \
	PAIR_STEP(P1, ROW1)    \
	PAIR_STEP(P2, ROW2)    \
	PAIR_STEP(P3, ROW3)    \
	STORE(RUN, 0, VEC)     \
	STORE(A3, VECTOR, VEC)

#define EITHER(downward, upward) downward
#define IF_RECTANGLES(code)      code
#define X_0                      RUN
#define X_1                      SUM
#define X_2                      C0
#define X_3                      C3
#define FROM                     sweepLayout_w
#define TO                       sweepLayout_v
#define FIRST_CONSTANT           sweepLayout_p
#define SECOND_CONSTANT          sweepLayout_p
#define SPREAD_CONSTANTS         SPREAD4(VEC, P0, P1, P2, P3)
#define APPLY(w)                 LOAD_LOWER; FMS(P0, A0, w); FMS(P1, A1, w); FMS(P2, A2, w); FMS(P3, A3, w)

	LOAD_STEPS

#include "asm/rankone/rectangle.h"

	IF_EQUAL(LEFT, RIGHT, done)
	SPREAD(sweepLayout_scalars+const_oneSlot*SIZE, STATE, C3)
	FIELD(sweepLayout_w, PTR2)
	FIELD(sweepLayout_v, PTR)
	MINUS(PTR, PTR2)

quad:
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, a column at a time. Past the factor's end, p is 0.
	START_AT(ROW, sweepLayout_v)
	OFFSET(VEC, PTR2, PTR)
	MOVE(C3, RUN)
	ZERO(P1); ZERO(P2); ZERO(P3)

	SPREAD(0*SIZE, PTR, P0)
	BEFORE(AT0, P0)
	AFTER(AT0, P0)
	NEXT_COLUMN(1, record)

	SPREAD(1*SIZE, PTR, P1)
	BEFORE(AT1, P1)
	TAKE(AT0, P0, P1)
	AFTER(AT1, P1)
	NEXT_COLUMN(2, record)

	SPREAD(2*SIZE, PTR, P2)
	BEFORE(AT2, P2)
	TAKE(AT0, P0, P2)
	TAKE(AT1, P1, P2)
	AFTER(AT2, P2)
	NEXT_COLUMN(3, record)

	SPREAD(3*SIZE, PTR, P3)
	BEFORE(AT3, P3)
	TAKE(AT0, P0, P3)
	TAKE(AT1, P1, P3)
	TAKE(AT2, P2, P3)
	AFTER(AT3, P3)
	PLUS(COL_STEP, TILE)

record:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	STORE_LANE(P0, 0*SIZE, PTR)
	STORE_LANE(P1, 1*SIZE, PTR)
	STORE_LANE(P2, 2*SIZE, PTR)
	STORE_LANE(P3, 3*SIZE, PTR)
	RECORD
	IF_LESS(REST, $5, done)
	ADVANCE(4)

	// To the right of the block, w loses p times each row. The next quads read v.
columns:
#include "asm/loops/columns.h"

	COPY($0, PTR2)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)

done:
	RETURN

offDiagonal:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	START_AT(LEFT, sweepLayout_v)
	JMP columns

#undef EITHER
#undef IF_RECTANGLES
#undef BEFORE
#undef TAKE
#undef AFTER
#undef RECORD
#undef PAIR_STEP
#undef PAIR_WORK
