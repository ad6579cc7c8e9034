// The frame of a forward substitution, which takes four rows at a time.
//
//	P0..P3      p for the four rows, in every lane
//	C0, C1, C2  t, the sign and the flush constant, for RECORD
//	C3          1, which RECIPROCAL wants in RUN
//	PTR2        the distance from v to the vector being read: w at first, then v
//
// The including body defines DIVIDE(address, v), which divides v by the pivot at that
// address, and RECORD(i, p), which stores the p of row i at PTR. VEC then points to t.
//
// The time of a small solve is its chain from one p to the next. That is one
// multiplication and one FMA, because the reciprocals do not wait for it. The
// diagonal block is worked in every lane at once, so p needs no spreading.

#define TAKE(address, p, v) SPREAD_AT(address, A0); FMS(p, A0, v)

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

	LOAD_STEPS
	SPREAD(sweepLayout_scalars+const_signSlot*SIZE, STATE, C1)
	SPREAD(sweepLayout_scalars+const_flushSlot*SIZE, STATE, C2)
	SPREAD(sweepLayout_scalars+const_oneSlot*SIZE, STATE, C3)
	FIELD(sweepLayout_w, PTR2)
	FIELD(sweepLayout_v, PTR)
	MINUS(PTR, PTR2)

quad:
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, a column at a time: p[j] = (w[j] − Σ p[i]·R(i, j))/R(j, j).
	START_AT(ROW, sweepLayout_v)
	OFFSET(VEC, PTR2, PTR)
	MOVE(C3, RUN)
	ZERO4(P0, P1, P2, P3)

	SPREAD(0*SIZE, PTR, P0)
	DIVIDE(AT0, P0)
	NEXT_COLUMN(1, record)

	SPREAD(1*SIZE, PTR, P1)
	TAKE(AT0, P0, P1)
	DIVIDE(AT1, P1)
	NEXT_COLUMN(2, record)

	SPREAD(2*SIZE, PTR, P2)
	TAKE(AT0, P0, P2)
	TAKE(AT1, P1, P2)
	DIVIDE(AT2, P2)
	NEXT_COLUMN(3, record)

	SPREAD(3*SIZE, PTR, P3)
	TAKE(AT0, P0, P3)
	TAKE(AT1, P1, P3)
	TAKE(AT2, P2, P3)
	DIVIDE(AT3, P3)
	PLUS(COL_STEP, TILE)

	// Past the factor's end, p is 0.
record:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	ELEMENT_OF(sweepLayout_t, ROW, VEC)
	SPREAD(0, VEC, C0)
	RECORD(0, P0)
	RECORD(1, P1)
	RECORD(2, P2)
	RECORD(3, P3)
	IF_LESS(REST, $5, done)
	ELEMENT_OF(sweepLayout_v, ROW, VEC)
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

#undef TAKE
#undef DIVIDE
#undef RECORD
#undef PAIR_STEP
#undef PAIR_WORK
