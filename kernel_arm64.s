//go:build !purego

#include "funcdata.h"
#include "go_asm.h"
#include "textflag.h"
#include "asm/arm64.h"
#include "asm/common.h"
#include "asm/product.h"

// func callAssembly(slot int, state unsafe.Pointer, top, bottom, left, right int) float64
TEXT ·callAssembly(SB), 0, $704-56
	NO_LOCAL_POINTERS
	MOVD  $kernels<>(SB), R13
	MOVD  slot+0(FP), R14
	MOVD  (R13)(R14<<3), R13
	MOVD  state+8(FP), STATE
	MOVD  top+16(FP), ROW
	MOVD  bottom+24(FP), BOTTOM
	MOVD  left+32(FP), LEFT
	MOVD  right+40(FP), RIGHT
	MOVD  $scratch-704(SP), PTR2
	CALL  (R13)
	FMOVD F5, ret+48(FP) // TMP
	RET

// NEON, float64.
#define VARIANT 0
#include "asm/arm64_float64.h"

KERNEL(solve_neon_f64, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_neon_f64, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_neon_f64, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_neon_f64, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_neon_f64, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_neon_f64, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_neon_f64, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_neon_f64, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_neon_f64, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_neon_f64, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_neon_f64, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_neon_f64, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_neon_f64, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_neon_f64, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_neon_f64, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_neon_f64, const_copyKernel)
#include "asm/copy.h"
KERNEL(tiny_neon_f64, const_tinyKernel)
#include "asm/tiny.h"

// NEON, float32.
#include "asm/arm64_forget.h"
#define VARIANT 1
#include "asm/arm64_float32.h"

KERNEL(solve_neon_f32, const_solveKernel)
#include "asm/solve.h"
KERNEL(rotations_neon_f32, const_rotationsKernel)
#include "asm/rotations.h"
KERNEL(update_neon_f32, const_updateKernel)
#include "asm/update.h"
KERNEL(downdate_neon_f32, const_downdateKernel)
#include "asm/downdate.h"
KERNEL(upward_neon_f32, const_upwardKernel)
#include "asm/upward.h"
KERNEL(dot_neon_f32, const_dotKernel)
#include "asm/dot.h"
KERNEL(scale_neon_f32, const_scaleKernel)
#include "asm/row_scale.h"
KERNEL(rotate_neon_f32, const_rotateKernel)
#include "asm/row_rotate.h"
KERNEL(rowB_neon_f32, const_rowBKernel)
#include "asm/row_b.h"
KERNEL(rowC_neon_f32, const_rowCKernel)
#include "asm/row_c.h"
KERNEL(gram_neon_f32, const_gramKernel)
#include "asm/panel_gram.h"
KERNEL(multipliers_neon_f32, const_multipliersKernel)
#include "asm/panel_multipliers.h"
KERNEL(reflect_neon_f32, const_reflectKernel)
#include "asm/reflect.h"
KERNEL(givens_neon_f32, const_givensKernel)
#include "asm/givens.h"
KERNEL(eliminate_neon_f32, const_eliminateKernel)
#include "asm/eliminate.h"
KERNEL(copy_neon_f32, const_copyKernel)
#include "asm/copy.h"
KERNEL(tiny_neon_f32, const_tinyKernel)
#include "asm/tiny.h"

GLOBL kernels<>(SB), RODATA, $(2*const_kernelCount*8)
