// eliminateGeneric in assembly, the kernel of Factorize. quad/product.h names the registers.

KERNEL(·eliminateKernel, eliminate_avx2_f64, eliminate_avx2_f32, eliminate_avx512_f64, eliminate_avx512_f32, eliminate_neon_f64, eliminate_neon_f32)

#define PREPARE_PRODUCT \
	LOAD_STEPS                                  \
	COPY(RIGHT, REST)                           \
	FIELD(matrixLayout_Data, TILE)              \
	FIELD(productLayout_x, VEC)                   \
	FIELD(productLayout_v, FIRST_V)               \
	FIELD(productLayout_xStep, X_STEP)            \
	FIELD(productLayout_count, END_V)             \
	FIELD(productLayout_coefficients, COEFFICIENTS) \
	TO_BYTES(X_STEP)                            \
	TIMES(X_STEP, END_V)                        \
	PLUS(FIRST_V, END_V)                        \
	ZERO(SUM)

// ELIMINATE_TILE turns both d and r into u.
#define ELIMINATE_TILE(LOAD_R, STORE_R, d0, d1, d2, d3) \
	LOAD_R                                                 \
	DIFF(A0, d0, d0)                                       \
	DIFF(A1, d1, d1)                                       \
	DIFF(A2, d2, d2)                                       \
	DIFF(A3, d3, d3)                                       \
	SUBSTITUTE(COEFFICIENTS, d0, d1, d2, d3)               \
	MOVE(d0, A0); MOVE(d1, A1); MOVE(d2, A2); MOVE(d3, A3) \
	STORE_R

// AFTER_X points PTR at the row that follows the last of x.
#define AFTER_X OFFSET(VEC, END_V, PTR); MINUS(FIRST_V, PTR)

#define APPEND(STORE_V, u) MOVE(u, RUN); STORE_V(PTR); PLUS(X_STEP, PTR)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, gather, unused) \
	PRODUCT(LOAD_V, gather)                         \
	ELIMINATE_TILE(LOAD_R, STORE_R, P0, P1, P2, P3) \
	AFTER_X                                         \
	APPEND(STORE_V, P0)                             \
	APPEND(STORE_V, P1)                             \
	APPEND(STORE_V, P2)                             \
	APPEND(STORE_V, P3)

#define APPEND_GROUP(p, c, g, h) \
	STORE(p, 0*VECTOR, PTR)          \
	STORE(c, 1*VECTOR, PTR)          \
	IF_MANY(STORE(g, 2*VECTOR, PTR)) \
	IF_MANY(STORE(h, 3*VECTOR, PTR)) \
	PLUS(X_STEP, PTR)

#define GROUP_WORK(LOAD_R, STORE_R, gather, unused) \
	GROUP_PRODUCT(gather)                      \
	EACH_TILE(ELIMINATE_TILE, LOAD_R, STORE_R) \
	AFTER_X                                    \
	APPEND_GROUP(P0, C0, G0, H0)               \
	APPEND_GROUP(P1, C1, G1, H1)               \
	APPEND_GROUP(P2, C2, G2, H2)               \
	APPEND_GROUP(P3, C3, G3, H3)

	PREPARE_PRODUCT

#include "../../asm/loops/columns.h"

	RETURN

#undef PREPARE_PRODUCT
#undef ELIMINATE_TILE
#undef AFTER_X
#undef APPEND
#undef APPEND_GROUP
#undef GROUP_WORK
