// distanceGeneric in assembly: each lane's scalar becomes the length of p = R⁻ᵀx.

KERNEL(·distanceKernel, distance_avx2_f64, distance_avx2_f32, distance_avx512_f64, distance_avx512_f32, distance_neon_f64, distance_neon_f32)

// squares is pᵀp so far, and largest the largest |p[k]|.
#define START(at, p, next, squares, largest, check) ZERO(squares); ZERO(largest)

#define ADD_SQUARE(at, p, next, squares, largest, check) \
	STORE(p, at-BAND, AT_P) \
	FMA(p, p, squares)      \
	MAGNITUDE(p, A0)        \
	MOST(largest, A0, largest)

#define FOUND BOTH(ADD_SQUARE)
#define WATCH(check)
#define WATCH_PIVOT(largest, check)

#define JUDGE(at, p, next, squares, largest, check) \
	ROOT(squares, check)                             \
	STORE(check, at, AT_SCALAR)                      \
	MARK_UNDERFLOW(squares, largest, check)          \
	CONSTANT(const_oneSlot, A0)                      \
	DIFF(A0, squares, A0)                            \
	MAGNITUDE(A0, A1)               /* |1 − pᵀp| */ \
	CONSTANT(const_doubtfulSlot, A0)                 \
	WHERE_LESS(A1, A0, TMP2, check)

	BEGIN
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_leastNormalSlot, RUN)

share:
	POINT_ALL
	POINT(lanesLayout_scalars, AT_SCALAR)

pack:
	BOTH(START)
#include "../asm/batch/substitute.h"
	BOTH(JUDGE)
	PLUS($BAND, AT_SCALAR)
	FINISH(BAND)

#undef START
#undef ADD_SQUARE
#undef JUDGE
