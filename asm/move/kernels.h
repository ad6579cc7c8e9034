// The kernels that move a variable. Two frames serve both directions, through EITHER.

#define FORTH(a, r) EITHER(PLUS(a, r), MINUS(a, r))
#define BACK(a, r)  EITHER(MINUS(a, r), PLUS(a, r))
#define EITHER(downward, upward) downward

KERNEL(·descendKernel, descend_avx2_f64, descend_avx2_f32, descend_avx512_f64, descend_avx512_f32, descend_neon_f64, descend_neon_f32)
#include "../../asm/move/pass.h"

// The small kernels have rows too short for wider vectors.
#ifdef AVX512
BY_PRECISION(SAME_KERNEL(·smallDescentKernel, small_descent_avx2_f32), SAME_KERNEL(·smallDescentKernel, small_descent_avx2_f64))
#else
KERNEL(·smallDescentKernel, small_descent_avx2_f64, small_descent_avx2_f32, none, none, small_descent_neon_f64, small_descent_neon_f32)
#include "../../asm/move/move_small.h"
#endif

#undef EITHER
#define EITHER(downward, upward) upward
#define UPWARD

KERNEL(·ascendKernel, ascend_avx2_f64, ascend_avx2_f32, ascend_avx512_f64, ascend_avx512_f32, ascend_neon_f64, ascend_neon_f32)
#include "../../asm/move/pass.h"

#ifdef AVX512
BY_PRECISION(SAME_KERNEL(·smallAscentKernel, small_ascent_avx2_f32), SAME_KERNEL(·smallAscentKernel, small_ascent_avx2_f64))
#else
KERNEL(·smallAscentKernel, small_ascent_avx2_f64, small_ascent_avx2_f32, none, none, small_ascent_neon_f64, small_ascent_neon_f32)
#include "../../asm/move/move_small.h"
#endif

#undef UPWARD
#undef EITHER
#undef FORTH
#undef BACK
