// givensGeneric in assembly: a plain Givens rotation, for steep rows. Upwards, these are the
// rotations of Algorithm A as the paper has them.

#define OTHER sweepLayout_cosine
#define IF_RECTANGLES(code)

#define OPEN(c, s, r, x)

// (r, x) becomes (c·r + s·x, c·x − s·r).
#define MIDDLE(c, s, r, x) \
	PROD(s, r, TMP) \
	PROD(c, r, r)   \
	FMA(s, x, r)    \
	PROD(c, x, x)   \
	DIFF(x, TMP, x)

// x gains r − r, which is NaN unless r is finite.
#define CLOSE(c, s, r, x) DIFF(r, r, TMP); SUM2(x, TMP, x)

KERNEL(·givensDownKernel, givensDown_avx2_f64, givensDown_avx2_f32, givensDown_avx512_f64, givensDown_avx512_f32, givensDown_neon_f64, givensDown_neon_f32)

#define EITHER(downward, upward) downward
#include "asm/rankone/sweep.h"

KERNEL(·givensUpKernel, givensUp_avx2_f64, givensUp_avx2_f32, givensUp_avx512_f64, givensUp_avx512_f32, givensUp_neon_f64, givensUp_neon_f32)

#define EITHER(downward, upward) upward
#include "asm/rankone/sweep.h"

#undef OTHER
#undef IF_RECTANGLES
#undef OPEN
#undef MIDDLE
#undef CLOSE
