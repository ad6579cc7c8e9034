// The kernels of package blocked, which includes this list once for each variant.

#include "../../asm/blocked/weigh.h"
#include "../../asm/blocked/reflector.h"

KERNEL(·reflectKernel, reflect_avx2_f64, reflect_avx2_f32, reflect_avx512_f64, reflect_avx512_f32, reflect_neon_f64, reflect_neon_f32)
#define IF_SAVING(code)
#include "../../asm/blocked/reflect.h"

KERNEL(·saveAndReflectKernel, save_reflect_avx2_f64, save_reflect_avx2_f32, save_reflect_avx512_f64, save_reflect_avx512_f32, save_reflect_neon_f64, save_reflect_neon_f32)
#define IF_SAVING(code) code
#include "../../asm/blocked/reflect.h"

#include "../../asm/blocked/givens.h"
#include "../../asm/blocked/eliminate.h"
#include "../../asm/blocked/kernels_solve.h"
#include "../../asm/blocked/kernels_pivot.h"
