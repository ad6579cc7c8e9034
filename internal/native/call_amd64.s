//go:build !purego

#include "funcdata.h"
#include "textflag.h"
#include "../../asm/amd64/common.h"

// func Call(entry uintptr, state unsafe.Pointer, top, bottom, left, right int) float64
TEXT ·Call(SB), 0, $1792-56
	NO_LOCAL_POINTERS
	MOVQ  entry+0(FP), AX
	MOVQ  state+8(FP), STATE
	MOVQ  top+16(FP), ROW
	MOVQ  bottom+24(FP), BOTTOM
	MOVQ  left+32(FP), LEFT
	MOVQ  right+40(FP), RIGHT
	LEAQ  scratch-1792(SP), PTR2
	CALL  AX
	MOVSD XTMP, ret+48(FP)
	RET
