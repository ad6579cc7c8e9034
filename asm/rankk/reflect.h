// reflectGeneric in assembly, the rank-k kernel: two FMAs for each element of R
// and each vector, while the tile of R is loaded once. quad/product.h names the registers.
// kernels.h includes it twice, and IF_SAVING keeps or drops the journal.

// REFLECT_ROW takes row i from d − κ·r to u = r + β·(d − κ·r), and leaves e = u + r in d.
#define KEEP(i, r, d) SPREAD((const_triangleSize+i)*SIZE, COEFFICIENTS, TMP); FMS(TMP, r, d)
#define REFLECT_ROW(i, r, d) \
	SPREAD(i*SIZE, COEFFICIENTS, TMP) \
	MOVE(r, TMP2)                     \
	FMA(TMP, d, r)                    \
	SUM2(r, TMP2, d)

#define REFLECT_TILE(d0, d1, d2, d3) \
	KEEP(0, A0, d0); KEEP(1, A1, d1); KEEP(2, A2, d2); KEEP(3, A3, d3)     \
	REFLECT_ROW(0, A0, d0)                                                 \
	CANCEL(COEFFICIENTS, 1, d0, d1); REFLECT_ROW(2, A1, d1)                \
	CANCEL(COEFFICIENTS, 3, d0, d2); CANCEL(COEFFICIENTS, 4, d1, d2)       \
	REFLECT_ROW(5, A2, d2)                                                 \
	CANCEL(COEFFICIENTS, 6, d0, d3); CANCEL(COEFFICIENTS, 7, d1, d3)       \
	CANCEL(COEFFICIENTS, 8, d2, d3); REFLECT_ROW(9, A3, d3)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, gather, scatter) \
	PRODUCT(LOAD_V, gather)               \
	LOAD_R                                \
	IF_SAVING(SAVE_TILE(STORE_V))         \
	REFLECT_TILE(P0, P1, P2, P3)          \
	STORE_R                               \
	FOR_EACH_X(scatter)                   \
	LOAD_V(PTR)                           \
	PICK(PTR2, 0); FMS_PICKED(0, P0, RUN) \
	PICK(PTR2, 1); FMS_PICKED(1, P1, RUN) \
	PICK(PTR2, 2); FMS_PICKED(2, P2, RUN) \
	PICK(PTR2, 3); FMS_PICKED(3, P3, RUN) \
	STORE_V(PTR)                          \
	NEXT_X(scatter)

#define GROUP_TILE(LOAD_R, STORE_R, IF_NEW_LINE, j, d0, d1, d2, d3) \
	LOAD_R                                   \
	IF_SAVING(SAVE_WIDE_TILE(j*VECTOR))      \
	IF_SAVING(IF_NEW_LINE(PREFETCH_JOURNAL)) \
	REFLECT_TILE(d0, d1, d2, d3)             \
	STORE_R                                  \
	SKIP_VECTOR

#define GROUP_WORK(LOAD_R, STORE_R, gather, scatter) \
	PREFETCH_BELOW                                                             \
	GROUP_PRODUCT(gather)                                                      \
	GROUP_TILE(LOAD_R, STORE_R, ALWAYS, 0, P0, P1, P2, P3)                     \
	GROUP_TILE(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 1, C0, C1, C2, C3)          \
	IF_MANY(GROUP_TILE(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 2, G0, G1, G2, G3)) \
	IF_MANY(GROUP_TILE(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 3, H0, H1, H2, H3)) \
	FOR_EACH_X(scatter)                                                        \
	MULTIPLY_GROUP(SCATTER)                                                    \
	EACH_VECTOR(STORE_X, PTR)                                                  \
	NEXT_X(scatter)

	LOAD_STEPS
	SET_FIELD(BOTTOM, blockLayout_bottom)
	SET_FIELD(LEFT, blockLayout_left)
	SET_FIELD(RIGHT, blockLayout_right)

quad:
	SET_FIELD(ROW, blockLayout_row)
	COPY(RIGHT, REST)
	MINUS(LEFT, REST)
	TILE_AT(ROW, LEFT)
	IF_SAVING(PREFETCH_STRIP)
	IF_SAVING(AIM_JOURNAL(ROW, VEC))
	ELEMENT_OF(productLayout_x, LEFT, VEC)
	COEFFICIENTS_OF(ROW, COEFFICIENTS)
	ELEMENT_OF(productLayout_v, ROW, PTR)
	COPY(PTR, FIRST_V)
	FIELD(productLayout_xStep, X_STEP)
	FIELD(productLayout_count, END_V)
	TO_BYTES(X_STEP)
	TIMES(X_STEP, END_V)
	PLUS(FIRST_V, END_V)

#include "../../asm/loops/columns.h"

	FIELD(blockLayout_row, ROW)
	FIELD(blockLayout_bottom, BOTTOM)
	FIELD(blockLayout_left, LEFT)
	FIELD(blockLayout_right, RIGHT)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)
	RETURN

#undef KEEP
#undef REFLECT_ROW
#undef REFLECT_TILE
#undef GROUP_TILE
#undef GROUP_WORK
