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

block:
	START_AT(LEFT, sweepLayout_p)
	ZERO4(P0, P1, P2, P3)

#define ONLY_UPPER
#include "asm/loops/columns.h"
#undef ONLY_UPPER

	ELEMENT_OF(sweepLayout_w, ROW, PTR)
	SETTLE(P0)
	SETTLE(P1)
	SETTLE(P2)
	SETTLE(P3)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, block)
	RETURN

#undef SETTLE
