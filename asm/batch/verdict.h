// verdictGeneric in assembly: p and the terms of a change, and whether the lane is ordinary.

KERNEL(·verdictKernel, verdict_avx2_f64, verdict_avx2_f32, verdict_avx512_f64, verdict_avx512_f32, verdict_neon_f64, verdict_neon_f32)

#define START(at, p, next, t, least, check) CONSTANT(const_oneSlot, t); MOVE(t, least); ZERO(check)

#define FIND_TERMS(at, p, next, t, least, check) \
	STORE(p, at-BAND, AT_P)           \
	PROD_AT(at, AT_SCALAR, p, A1)       \
	MOVE(t, A0)                       \
	FMS(A1, p, t)                     \
	STORE(t, NEXT_T_AT(at), AT_TERMS) \
	MOST(A0, t, A1)                   \
	PROD(A0, t, A0)                   \
	ROOT(A0, A0)                      \
	STORE(A0, ROOT_AT(at), AT_TERMS)  \
	SUM2(A0, A1, A1)                  \
	STORE(A1, DIVISOR_AT(at), AT_TERMS)

#define FOUND                     BOTH(FIND_TERMS); PLUS($TERMS, AT_TERMS)
#define WATCH(check)              FMA(A0, A0, check)
#define WATCH_PIVOT(least, check) LEAST(least, A0, least); WATCH(check)

#define JUDGE(at, p, next, t, least, check) \
	SUM2(check, t, check)              \
	CONSTANT(const_leastNormalSlot, A0)     \
	WHERE_LESS(least, A0, TMP2, check) \
	CONSTANT(const_doubtfulSlot, A0)   \
	WHERE_LESS(t, A0, TMP2, check)     \
	WHERE_LESS(RUN, t, TMP2, check)

	BEGIN
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_mostTSlot, RUN)

share:
	POINT_CHANGE

pack:
	BOTH(START)
#include "../asm/batch/substitute.h"
	BOTH(JUDGE)
	NEXT_SCALARS
	FINISH(BAND)

#undef START
#undef FIND_TERMS
#undef JUDGE
