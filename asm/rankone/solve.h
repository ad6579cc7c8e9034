// solveGeneric in assembly.
//
//	P0..P3      p for the four rows, in every lane
//	C0, C1, C2  t, the sign and the flush constant
//	SUM         the least of 0 and the diagonal so far
//	PTR2        the distance from v to the vector being read: w at first, then v
//
// The time of a small solve is its chain from one p to the next. That is one
// multiplication and one FMA, because the reciprocals do not wait for it. The
// diagonal block is worked in every lane at once, so p needs no spreading.

KERNEL(·solveKernel, solve_avx2_f64, solve_avx2_f32, solve_avx512_f64, solve_avx512_f32, solve_neon_f64, solve_neon_f32)

#define TAKE(address, p, v) SPREAD_AT(address, A0); FMS(p, A0, v)

#define DIVIDE(address, v) \
	RECIPROCAL(address)    \
	PROD(TMP, v, v)        \
	SPREAD_AT(address, A0) \
	LEAST(SUM, A0, SUM)

#define RECORD(i, p) \
	FLUSH(C2, p)                    \
	STORE_LANE(p, i*SIZE, PTR)      \
	PROD(C1, p, A0)                 \
	FMA(A0, p, C0)                  \
	STORE_LANE(C0, (i+1)*SIZE, VEC)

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
#define FROM        sweepLayout_w
#define TO          sweepLayout_v
#define APPLY(w)    LOAD_LOWER; FMS(P0, A0, w); FMS(P1, A1, w); FMS(P2, A2, w); FMS(P3, A3, w)
#define ONE_VECTOR  SPREAD4(VEC, P0, P1, P2, P3); APPLY(RUN)
#define TWO_VECTORS ONE_VECTOR; SKIP_VECTOR; APPLY(C3)

	LOAD_STEPS
	ZERO(SUM)

#include "asm/rankone/rectangle.h"

	SPREAD(sweepLayout_scalars+const_signSlot*SIZE, STATE, C1)
	SPREAD(sweepLayout_scalars+const_flushSlot*SIZE, STATE, C2)
	SPREAD(sweepLayout_scalars+const_oneSlot*SIZE, STATE, C3)
	FIELD(sweepLayout_w, PTR2)
	FIELD(sweepLayout_v, PTR)
	MINUS(PTR, PTR2)

block:
	IF_OFF_DIAGONAL(offDiagonal)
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

columns:
#include "asm/loops/columns.h"

	COPY($0, PTR2)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, block)

done:
	MOVE(SUM, TMP)
	RETURN_TMP

offDiagonal:
	ELEMENT_OF(sweepLayout_p, ROW, PTR)
	SPREAD4(PTR, P0, P1, P2, P3)
	START_AT(LEFT, sweepLayout_v)
	JMP columns

#undef EITHER
#undef APPLY
#undef TAKE
#undef DIVIDE
#undef RECORD
#undef PAIR_STEP
#undef PAIR_WORK
