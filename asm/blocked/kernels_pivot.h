// The kernels of factorization, and of moving variables.

#include "../../asm/blocked/scan.h"

KERNEL(·descendKernel, descend_avx2_f64, descend_avx2_f32, descend_avx512_f64, descend_avx512_f32, descend_neon_f64, descend_neon_f32)
#include "../../asm/blocked/pass.h"

KERNEL(·ascendKernel, ascend_avx2_f64, ascend_avx2_f32, ascend_avx512_f64, ascend_avx512_f32, ascend_neon_f64, ascend_neon_f32)
#define UPWARD
#include "../../asm/blocked/pass.h"
#undef UPWARD
