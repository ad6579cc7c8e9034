// reflectGeneric in assembly, the rank-k kernel: two FMAs for each element of R
// and each vector, while the tile of R is loaded once. product.h names the registers.

// SIGNED_SUM sets d = r + sign·d.
#define SIGNED_SUM(r, d) MOVE(r, TMP2); SCALE_ADD(RUN, TMP2, d)

// REFLECT_TILE turns d into e, and r into u = e − r.
#define REFLECT_TILE(LOAD_R, STORE_R, d0, d1, d2, d3) \
	LOAD_R                                            \
	SPREAD(const_packedSize*SIZE, COEFFICIENTS, RUN)  \
	SIGNED_SUM(A0, d0)                                \
	SIGNED_SUM(A1, d1)                                \
	SIGNED_SUM(A2, d2)                                \
	SIGNED_SUM(A3, d3)                                \
	SUBSTITUTE(COEFFICIENTS, d0, d1, d2, d3)          \
	DIFF(d0, A0, A0)                                  \
	DIFF(d1, A1, A1)                                  \
	DIFF(d2, A2, A2)                                  \
	DIFF(d3, A3, A3)                                  \
	WATCH_TILE                                        \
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

#include "asm/columns.h"

	RETURN_SUM

#undef SIGNED_SUM
#undef REFLECT_TILE
#undef GROUP_WORK
