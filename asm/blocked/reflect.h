// reflectGeneric in assembly, the rank-k kernel: two FMAs for each element of R
// and each vector, while the tile of R is loaded once. common.h names the registers.

KERNEL(·reflectKernel, reflect_avx2_f64, reflect_avx2_f32, reflect_avx512_f64, reflect_avx512_f32, reflect_neon_f64, reflect_neon_f32)

// REFLECT_ROW takes row i from d − κ·r to u = r + β·(d − κ·r), and leaves e = u + r in d.
#define KEEP(i, r, d) SPREAD((const_packedSize+i)*SIZE, COEFFICIENTS, TMP); FMS(TMP, r, d)
#define REFLECT_ROW(i, r, d) \
	SPREAD(i*SIZE, COEFFICIENTS, TMP) \
	MOVE(r, TMP2)                     \
	FMA(TMP, d, r)                    \
	SUM2(r, TMP2, d)

#define REFLECT_TILE(LOAD_R, STORE_R, d0, d1, d2, d3) \
	LOAD_R                                                                 \
	KEEP(0, A0, d0); KEEP(1, A1, d1); KEEP(2, A2, d2); KEEP(3, A3, d3)     \
	REFLECT_ROW(0, A0, d0)                                                 \
	CANCEL(COEFFICIENTS, 1, d0, d1); REFLECT_ROW(2, A1, d1)                \
	CANCEL(COEFFICIENTS, 3, d0, d2); CANCEL(COEFFICIENTS, 4, d1, d2)       \
	REFLECT_ROW(5, A2, d2)                                                 \
	CANCEL(COEFFICIENTS, 6, d0, d3); CANCEL(COEFFICIENTS, 7, d1, d3)       \
	CANCEL(COEFFICIENTS, 8, d2, d3); REFLECT_ROW(9, A3, d3)                \
	WATCH_TILE                                                             \
	STORE_R

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, gather, scatter) \
	PRODUCT(LOAD_V, gather)                       \
	REFLECT_TILE(LOAD_R, STORE_R, P0, P1, P2, P3) \
	FOR_EACH_X(scatter)                           \
	LOAD_V(PTR)                                   \
	PICK(PTR2, 0); FMS_PICKED(0, P0, RUN)         \
	PICK(PTR2, 1); FMS_PICKED(1, P1, RUN)         \
	PICK(PTR2, 2); FMS_PICKED(2, P2, RUN)         \
	PICK(PTR2, 3); FMS_PICKED(3, P3, RUN)         \
	STORE_V(PTR)                                  \
	NEXT_X(scatter)

#define GROUP_WORK(LOAD_R, STORE_R, gather, scatter) \
	PREFETCH_BELOW                           \
	GROUP_PRODUCT(gather)                    \
	EACH_TILE(REFLECT_TILE, LOAD_R, STORE_R) \
	FOR_EACH_X(scatter)                      \
	MULTIPLY_GROUP(SCATTER)                  \
	EACH_VECTOR(STORE_X, PTR)                \
	NEXT_X(scatter)

	PREPARE_PRODUCT

#include "../../asm/loops/columns.h"

	RETURN_SUM

#undef KEEP
#undef REFLECT_ROW
#undef REFLECT_TILE
#undef GROUP_WORK
