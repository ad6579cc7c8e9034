// The kernels of package move, which includes this list once for each variant. pass.h is
// built twice, for the way down and for the way up.

#define EITHER(downward, upward) downward
KERNEL(·descendKernel, descend_avx2_f64, descend_avx2_f32, descend_avx512_f64, descend_avx512_f32, descend_neon_f64, descend_neon_f32)
#include "../../asm/move/pass.h"
#undef EITHER

#define EITHER(downward, upward) upward
KERNEL(·ascendKernel, ascend_avx2_f64, ascend_avx2_f32, ascend_avx512_f64, ascend_avx512_f32, ascend_neon_f64, ascend_neon_f32)
#include "../../asm/move/pass.h"
#undef EITHER

#include "../../asm/move/weigh.h"
