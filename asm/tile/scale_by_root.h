// scaleByRootGeneric in assembly: u = r·Head + r·Tail, with Head in C0 and Tail in P0.
// The small product is rounded, and the large one is fused with the sum.

KERNEL(·scaleByRootKernel, root_avx2_f64, root_avx2_f32, root_avx512_f64, root_avx512_f32, root_neon_f64, root_neon_f32)

#define WORK(LOAD_V, STORE_V) \
	LOAD_V(TILE)      \
	PROD(P0, RUN, A0) \
	FMA(C0, RUN, A0)  \
	MOVE(A0, RUN)     \
	WRITE_ROW(STORE_V)

#include "../../asm/loops/row.h"
