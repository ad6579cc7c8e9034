//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../asm/arm64/common.h"
#include "../asm/loops/common.h"

#include "../asm/arm64/float64.h"
#include "../asm/wide/outer.h"
