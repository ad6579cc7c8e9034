// scaleGeneric in assembly: u = c·r, with r in RUN and c in C0. loops/row.h is the loop.

KERNEL(·scaleKernel, scale_avx2_f64, scale_avx2_f32, scale_avx512_f64, scale_avx512_f32, scale_neon_f64, scale_neon_f32)

#define WORK(LOAD_V, STORE_V) LOAD_V(TILE); PROD(C0, RUN, RUN); WRITE_ROW(STORE_V)

#include "../../asm/loops/row.h"
