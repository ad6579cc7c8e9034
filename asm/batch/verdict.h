// verdictGeneric in assembly: p and the roots of a change, and whether the lane is ordinary.

KERNEL(·verdictKernel, verdict_avx2_f64, verdict_avx2_f32, verdict_avx512_f64, verdict_avx512_f32, verdict_neon_f64, verdict_neon_f32)

#define START(at, p, t, sign, least, check) \
	CONSTANT(const_oneSlot, t) \
	MOVE(t, least)             \
	ZERO(check)                \
	LOAD(at, AT_SIGN, sign)

#define DIVIDE(at, p, t, sign, least, check) \
	LOAD(at, AT_R, A0)      \
	LOAD(at, PTR, p)        \
	QUOT(p, A0, p)          \
	STORE(p, at, AT_P)      \
	LEAST(least, A0, least) \
	WATCH(check)

#define TAKE_ROOT(at, p, t, sign, least, check) \
	PROD(sign, p, A1)      \
	MOVE(t, A0)            \
	FMA(A1, p, t)          \
	PROD(A0, t, A0)        \
	STORE(A0, at, AT_ROOT)

#define PIVOT        BOTH(DIVIDE); BOTH(TAKE_ROOT); PLUS($BAND, AT_ROOT)
#define WATCH(check) FMA(A0, A0, check)

#define JUDGE(at, p, t, sign, least, check) \
	SUM2(check, t, check)              \
	CONSTANT(const_leastRSlot, A0)     \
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
	NEXT_SIGNS
#include "../asm/batch/substitute.h"
	BOTH(JUDGE)
	FINISH(BAND)

#undef START
#undef DIVIDE
#undef TAKE_ROOT
#undef JUDGE
