//go:build !purego

#include "funcdata.h"
#include "go_asm.h"
#include "textflag.h"
#include "asm/amd64.h"
#include "asm/common.h"
#include "asm/product.h"

// func callAssembly(slot int, state unsafe.Pointer, top, bottom, left, right int) float64
TEXT ·callAssembly(SB), 0, $704-56
	NO_LOCAL_POINTERS
	LEAQ  kernels<>(SB), AX
	MOVQ  slot+0(FP), BX
	MOVQ  (AX)(BX*8), AX
	MOVQ  state+8(FP), STATE
	MOVQ  top+16(FP), ROW
	MOVQ  bottom+24(FP), BOTTOM
	MOVQ  left+32(FP), LEFT
	MOVQ  right+40(FP), RIGHT
	LEAQ  scratch-704(SP), PTR2
	CALL  AX
	MOVSD XTMP, ret+48(FP)
	RET

// AVX2, float64.
#define VARIANT 0
#include "asm/amd64_avx2_float64.h"

KERNEL(solve_avx2_f64, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_avx2_f64, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_avx2_f64, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_avx2_f64, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_avx2_f64, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_avx2_f64, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_avx2_f64, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_avx2_f64, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_avx2_f64, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_avx2_f64, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_avx2_f64, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_avx2_f64, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_avx2_f64, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_avx2_f64, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_avx2_f64, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_avx2_f64, const_copyKernel)
#include "asm/copy.h"
KERNEL(tiny_avx2_f64, const_tinyKernel)
#include "asm/tiny.h"

// AVX2, float32.
#include "asm/amd64_forget.h"
#define VARIANT 1
#include "asm/amd64_avx2_float32.h"

KERNEL(solve_avx2_f32, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_avx2_f32, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_avx2_f32, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_avx2_f32, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_avx2_f32, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_avx2_f32, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_avx2_f32, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_avx2_f32, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_avx2_f32, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_avx2_f32, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_avx2_f32, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_avx2_f32, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_avx2_f32, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_avx2_f32, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_avx2_f32, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_avx2_f32, const_copyKernel)
#include "asm/copy.h"
KERNEL(tiny_avx2_f32, const_tinyKernel)
#include "asm/tiny.h"

// AVX-512, float64.
#include "asm/amd64_forget.h"
#define VARIANT 2
#include "asm/amd64_avx512_float64.h"

KERNEL(solve_avx512_f64, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_avx512_f64, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_avx512_f64, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_avx512_f64, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_avx512_f64, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_avx512_f64, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_avx512_f64, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_avx512_f64, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_avx512_f64, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_avx512_f64, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_avx512_f64, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_avx512_f64, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_avx512_f64, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_avx512_f64, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_avx512_f64, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_avx512_f64, const_copyKernel)
#include "asm/copy.h"
SAME_KERNEL(tiny_avx2_f64, const_tinyKernel) // It uses one lane.

// AVX-512, float32.
#include "asm/amd64_forget.h"
#define VARIANT 3
#include "asm/amd64_avx512_float32.h"

KERNEL(solve_avx512_f32, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_avx512_f32, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_avx512_f32, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_avx512_f32, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_avx512_f32, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_avx512_f32, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_avx512_f32, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_avx512_f32, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_avx512_f32, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_avx512_f32, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_avx512_f32, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_avx512_f32, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_avx512_f32, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_avx512_f32, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_avx512_f32, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_avx512_f32, const_copyKernel)
#include "asm/copy.h"
SAME_KERNEL(tiny_avx2_f32, const_tinyKernel) // It uses one lane.

GLOBL kernels<>(SB), RODATA, $(4*const_kernelCount*8)
