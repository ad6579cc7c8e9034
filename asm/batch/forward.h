// forwardGeneric in assembly: p = R⁻ᵀx.

KERNEL(·forwardKernel, forward_avx2_f64, forward_avx2_f32, forward_avx512_f64, forward_avx512_f32, forward_neon_f64, forward_neon_f32)

#define DIVIDE(at, p, b, c, d, check) LOAD(at, AT_R, A0); LOAD(at, PTR, p); QUOT(p, A0, p)
#define PIVOT                         BOTH(DIVIDE); BOTH(DELIVER)
#define WATCH(check)

	BEGIN

share:
	POINT_ALL

pack:
	BOTH(CLEAR_CHECK)
#include "../asm/batch/substitute.h"
	FINISH(BAND)

#undef DIVIDE
