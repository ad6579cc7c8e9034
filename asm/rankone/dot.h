// dotGeneric in assembly. P0..P3 gather the four rows' products with p.

KERNEL(·dotKernel, dot_avx2_f64, dot_avx2_f32, dot_avx512_f64, dot_avx512_f32, dot_neon_f64, dot_neon_f32)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)      \
	LOAD_R           \
	FMA(RUN, A0, P0) \
	FMA(RUN, A1, P1) \
	FMA(RUN, A2, P2) \
	FMA(RUN, A3, P3)

#define SETTLE(products) \
	MOVE(products, TMP) \
	FOLD_TMP            \
	LOAD_ONE(PTR)       \
	DIFF(RUN, TMP, RUN) \
	STORE_ONE(PTR)      \
	PLUS($SIZE, PTR)

	LOAD_STEPS

quad:
	ZERO4(P0, P1, P2, P3)
	IF_OFF_DIAGONAL(offDiagonal)

	// The quad's block on the diagonal, a column at a time.
	START_AT(ROW, sweepLayout_p)
	LOAD_ONE(VEC)
	LOAD_A0; FMA(RUN, A0, P0)
	NEXT_COLUMN(1, settle)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; FMA(RUN, A0, P0)
	LOAD_A1; FMA(RUN, A1, P1)
	NEXT_COLUMN(2, settle)

	PLUS($SIZE, VEC)
	LOAD_ONE(VEC)
	LOAD_A0; FMA(RUN, A0, P0)
	LOAD_A1; FMA(RUN, A1, P1)
	LOAD_A2; FMA(RUN, A2, P2)
	NEXT_COLUMN(3, settle)

	PLUS($SIZE, VEC)
	WORK(LOAD_COLUMN, STORE_COLUMN, LOAD_ONE, STORE_ONE, unused, unused)
	NEXT_COLUMN(4, settle)
	PLUS($SIZE, VEC)
	MINUS($4, REST)

columns:
#define ONLY_UPPER
#include "asm/loops/columns.h"
#undef ONLY_UPPER

	// w loses the sum of each register's lanes.
settle:
	ELEMENT_OF(sweepLayout_w, ROW, PTR)
	SETTLE(P0)
	SETTLE(P1)
	SETTLE(P2)
	SETTLE(P3)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)
	RETURN

offDiagonal:
	START_AT(LEFT, sweepLayout_p)
	JMP columns

#undef SETTLE
