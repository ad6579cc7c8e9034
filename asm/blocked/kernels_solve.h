// The kernels of the solves and products with many vectors.

#include "../../asm/blocked/combine.h"

KERNEL(·bundleKernel, bundle_avx2_f64, bundle_avx2_f32, bundle_avx512_f64, bundle_avx512_f32, bundle_neon_f64, bundle_neon_f32)

#define TRANSFER_ROW(STORE_V, a)               MOVE(a, RUN); STORE_V(PTR); PLUS(LEFT, PTR)
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) LOAD_R; TRANSFER_QUAD(STORE_V)
#include "../../asm/blocked/transfer.h"

KERNEL(·unbundleKernel, unbundle_avx2_f64, unbundle_avx2_f32, unbundle_avx512_f64, unbundle_avx512_f32, unbundle_neon_f64, unbundle_neon_f32)

#define TRANSFER_ROW(LOAD_V, a)                LOAD_V(PTR); MOVE(RUN, a); PLUS(LEFT, PTR)
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) TRANSFER_QUAD(LOAD_V); STORE_R
#include "../../asm/blocked/transfer.h"
