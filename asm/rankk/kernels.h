// The kernels of package rankk, which includes this list once for each variant.

#include "../../asm/rankk/weigh.h"
#include "../../asm/rankk/reflector.h"
#include "../../asm/rankk/givens.h"
#include "../../asm/rankk/few_solve.h"
#include "../../asm/rankk/few_gains.h"

// The kernels that change whole tiles are built without the journal, and then with it.
#define IF_SAVING(code)
KERNEL(·reflectKernel, reflect_avx2_f64, reflect_avx2_f32, reflect_avx512_f64, reflect_avx512_f32, reflect_neon_f64, reflect_neon_f32)
#include "../../asm/rankk/reflect.h"
KERNEL(·inTurnKernel, in_turn_avx2_f64, in_turn_avx2_f32, in_turn_avx512_f64, in_turn_avx512_f32, in_turn_neon_f64, in_turn_neon_f32)
#include "../../asm/rankk/in_turn.h"
KERNEL(·fewSweepKernel, few_sweep_avx2_f64, few_sweep_avx2_f32, few_sweep_avx512_f64, few_sweep_avx512_f32, few_sweep_neon_f64, few_sweep_neon_f32)
#include "../../asm/rankk/few_sweep.h"
#undef IF_SAVING

#define IF_SAVING(code) code
KERNEL(·saveAndReflectKernel, save_reflect_avx2_f64, save_reflect_avx2_f32, save_reflect_avx512_f64, save_reflect_avx512_f32, save_reflect_neon_f64, save_reflect_neon_f32)
#include "../../asm/rankk/reflect.h"
KERNEL(·saveAndInTurnKernel, save_in_turn_avx2_f64, save_in_turn_avx2_f32, save_in_turn_avx512_f64, save_in_turn_avx512_f32, save_in_turn_neon_f64, save_in_turn_neon_f32)
#include "../../asm/rankk/in_turn.h"
KERNEL(·saveAndSweepKernel, save_sweep_avx2_f64, save_sweep_avx2_f32, save_sweep_avx512_f64, save_sweep_avx512_f32, save_sweep_neon_f64, save_sweep_neon_f32)
#include "../../asm/rankk/few_sweep.h"
#undef IF_SAVING
