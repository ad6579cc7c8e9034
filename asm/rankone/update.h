// updateGeneric in assembly: u = r + g·(w − q·r), then w −= p·r.

KERNEL(·updateKernel, update_avx2_f64, update_avx2_f32, update_avx512_f64, update_avx512_f32, update_neon_f64, update_neon_f32)

#define TURN(i, p, q, r, w, z) SHEAR(i, q, r, w, z); FMS(p, r, w)
#define PIVOT(i, p, q, r)      SHEAR(i, q, r, RUN, TMP)

#include "asm/rankone/sweep.h"
