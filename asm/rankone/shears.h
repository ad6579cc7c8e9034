// shearGeneric in assembly: a rotation as three shears, with h the tangent of half its angle.
// It serves updates and Algorithm C downwards, and Algorithm A upwards.

#define OTHER sweepLayout_half
#define IF_RECTANGLES(code) code

#define OPEN(h, s, r, x)   FMS(h, r, x) // x −= h·r
#define MIDDLE(h, s, r, x) FMA(s, x, r) // r += s·x
#define CLOSE(h, s, r, x)  FMS(h, r, x) // x −= h·r, with the new r

KERNEL(·shearDownKernel, shearDown_avx2_f64, shearDown_avx2_f32, shearDown_avx512_f64, shearDown_avx512_f32, shearDown_neon_f64, shearDown_neon_f32)

#define EITHER(downward, upward) downward
#include "asm/rankone/sweep.h"

KERNEL(·shearUpKernel, shearUp_avx2_f64, shearUp_avx2_f32, shearUp_avx512_f64, shearUp_avx512_f32, shearUp_neon_f64, shearUp_neon_f32)

#define EITHER(downward, upward) upward
#include "asm/rankone/sweep.h"

#undef OTHER
#undef IF_RECTANGLES
#undef OPEN
#undef MIDDLE
#undef CLOSE
