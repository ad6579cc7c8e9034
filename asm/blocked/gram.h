// gramGeneric in assembly. P0..P3, C0..C3, RUN and SUM gather the ten products.

KERNEL(·gramKernel, gram_avx2_f64, gram_avx2_f32, gram_avx512_f64, gram_avx512_f32, gram_neon_f64, gram_neon_f32)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_R                                             \
	SOLVE_PANEL                                        \
	FMA(A0, A0, P0)                                    \
	FMA(A0, A1, P1); FMA(A1, A1, P2)                   \
	FMA(A0, A2, P3); FMA(A1, A2, C0); FMA(A2, A2, C1)  \
	FMA(A0, A3, C2); FMA(A1, A3, C3); FMA(A2, A3, RUN); FMA(A3, A3, SUM)

#define SETTLE(products, i) MOVE(products, TMP); FOLD_TMP; STORE_LANE(TMP, i*SIZE, PTR2)

	PREPARE_PANEL
	PANEL_PART(0, LEFT)
	PANEL_PART(2, PTR2)
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)
	ZERO(RUN)
	ZERO(SUM)

#define ONLY_LOWER
#include "../../asm/loops/columns.h"
#undef ONLY_LOWER

	SETTLE(P0, 0)
	SETTLE(P1, 1); SETTLE(P2, 2)
	SETTLE(P3, 3); SETTLE(C0, 4); SETTLE(C1, 5)
	SETTLE(C2, 6); SETTLE(C3, 7); SETTLE(RUN, 8); SETTLE(SUM, 9)
	RETURN

#undef SETTLE
