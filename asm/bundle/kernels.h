// The kernels of package bundle, which includes this list once for each variant.

#include "../../asm/bundle/combine.h"

KERNEL(·bundleKernel, bundle_avx2_f64, bundle_avx2_f32, bundle_avx512_f64, bundle_avx512_f32, bundle_neon_f64, bundle_neon_f32)
#include "../../asm/bundle/transfer.h"

KERNEL(·unbundleKernel, unbundle_avx2_f64, unbundle_avx2_f32, unbundle_avx512_f64, unbundle_avx512_f32, unbundle_neon_f64, unbundle_neon_f32)
#define UNBUNDLE
#include "../../asm/bundle/transfer.h"
#undef UNBUNDLE
