// multipliersGeneric in assembly.

KERNEL(·multipliersKernel, multipliers_avx2_f64, multipliers_avx2_f32, multipliers_avx512_f64, multipliers_avx512_f32, multipliers_neon_f64, multipliers_neon_f32)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_R                           \
	SOLVE_PANEL                      \
	SUBSTITUTE(PTR2, A0, A1, A2, A3) \
	STORE_R

	PREPARE_PANEL
	PANEL_PART(0, LEFT)
	PANEL_PART(1, PTR2)

#define ONLY_LOWER
#include "../../asm/loops/columns.h"
#undef ONLY_LOWER

	RETURN
