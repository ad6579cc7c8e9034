//go:build !purego

#include "funcdata.h"
#include "textflag.h"
#include "../../asm/arm64/common.h"

// func Call(entry uintptr, state unsafe.Pointer, top, bottom, left, right int) float64
TEXT ·Call(SB), 0, $1792-56
	NO_LOCAL_POINTERS
	MOVD  entry+0(FP), R13
	MOVD  state+8(FP), STATE
	MOVD  top+16(FP), ROW
	MOVD  bottom+24(FP), BOTTOM
	MOVD  left+32(FP), LEFT
	MOVD  right+40(FP), RIGHT
	MOVD  $scratch-1792(SP), PTR2
	CALL  (R13)
	FMOVD F5, ret+48(FP) // TMP
	RET
