// mixedGeneric in assembly: Algorithm C's hyperbolic rotation in mixed form, for steep rows.
// Its tiles lie off the diagonal, since equation 9 gives the pivots.

#define OTHER sweepLayout_cosine
#define IF_RECTANGLES(code)

#define OPEN(c, s, r, x)
#define CLOSE(c, s, r, x)

// Equation 15 is u = (r − s·x)/c, and equation 16 is x = c·x − s·u. Reading the new row u
// is what makes it stable, and it also carries an overflow into x.
#define MIDDLE(c, s, r, x) \
	FMS(s, x, r)  \
	QUOT(r, c, r) \
	PROD(c, x, x) \
	FMS(s, r, x)

KERNEL(·mixedKernel, mixed_avx2_f64, mixed_avx2_f32, mixed_avx512_f64, mixed_avx512_f32, mixed_neon_f64, mixed_neon_f32)

#define EITHER(downward, upward) downward
#include "asm/rankone/sweep.h"

#undef OTHER
#undef IF_RECTANGLES
#undef OPEN
#undef MIDDLE
#undef CLOSE
