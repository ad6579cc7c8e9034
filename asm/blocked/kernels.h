// The kernels of package blocked, which includes this list once for each variant.

// A rank-k change.
#ifdef AVX512
#define IF_VECTOR_IS_LINE(code) code
#else
#define IF_VECTOR_IS_LINE(code)
#endif

#include "../../asm/blocked/weigh.h"
#include "../../asm/blocked/reflector.h"
#include "../../asm/blocked/givens.h"
#include "../../asm/blocked/few_solve.h"
#include "../../asm/blocked/few_gains.h"

#define IF_SAVING(code)
KERNEL(·reflectKernel, reflect_avx2_f64, reflect_avx2_f32, reflect_avx512_f64, reflect_avx512_f32, reflect_neon_f64, reflect_neon_f32)
#include "../../asm/blocked/reflect.h"
KERNEL(·fewSweepKernel, few_sweep_avx2_f64, few_sweep_avx2_f32, few_sweep_avx512_f64, few_sweep_avx512_f32, few_sweep_neon_f64, few_sweep_neon_f32)
#include "../../asm/blocked/few_sweep.h"
#undef IF_SAVING

#define IF_SAVING(code) code
KERNEL(·saveAndReflectKernel, save_reflect_avx2_f64, save_reflect_avx2_f32, save_reflect_avx512_f64, save_reflect_avx512_f32, save_reflect_neon_f64, save_reflect_neon_f32)
#include "../../asm/blocked/reflect.h"
KERNEL(·saveAndSweepKernel, save_sweep_avx2_f64, save_sweep_avx2_f32, save_sweep_avx512_f64, save_sweep_avx512_f32, save_sweep_neon_f64, save_sweep_neon_f32)
#include "../../asm/blocked/few_sweep.h"
#undef IF_SAVING

#undef IF_VECTOR_IS_LINE

// Solves and products with many vectors.
#include "../../asm/blocked/combine.h"

KERNEL(·bundleKernel, bundle_avx2_f64, bundle_avx2_f32, bundle_avx512_f64, bundle_avx512_f32, bundle_neon_f64, bundle_neon_f32)
#include "../../asm/blocked/transfer.h"

KERNEL(·unbundleKernel, unbundle_avx2_f64, unbundle_avx2_f32, unbundle_avx512_f64, unbundle_avx512_f32, unbundle_neon_f64, unbundle_neon_f32)
#define UNBUNDLE
#include "../../asm/blocked/transfer.h"
#undef UNBUNDLE

// Factorization, and moving variables.
#include "../../asm/blocked/eliminate.h"
#include "../../asm/blocked/diagonal.h"
#include "../../asm/blocked/scan.h"
#include "../../asm/blocked/move.h"
