// The small kernels of package move. Their rows are too short for AVX-512's vectors, so the
// package includes this list only for AVX2 and NEON, and calls them through NarrowEntry.

#define EITHER(downward, upward) downward
KERNEL(·smallDescentKernel, small_descent_avx2_f64, small_descent_avx2_f32, none, none, small_descent_neon_f64, small_descent_neon_f32)
#include "../../asm/move/move_small.h"
#undef EITHER

#define EITHER(downward, upward) upward
#define UPWARD
KERNEL(·smallAscentKernel, small_ascent_avx2_f64, small_ascent_avx2_f32, none, none, small_ascent_neon_f64, small_ascent_neon_f32)
#include "../../asm/move/move_small.h"
#undef UPWARD
#undef EITHER
