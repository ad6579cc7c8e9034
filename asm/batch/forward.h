// forwardGeneric in assembly: p = R⁻ᵀx.

KERNEL(·forwardKernel, forward_avx2_f64, forward_avx2_f32, forward_avx512_f64, forward_avx512_f32, forward_neon_f64, forward_neon_f32)

#define KEEP(at, p, b, c, d, check) DELIVER(at-BAND, p, b, c, d, check)
#define FOUND                       BOTH(KEEP)
#define WATCH(check)
#define WATCH_PIVOT(d, check)

	BEGIN

share:
	POINT_ALL

pack:
	BOTH(CLEAR_CHECK)
#include "../asm/batch/substitute.h"
	FINISH(BAND)

#undef KEEP
