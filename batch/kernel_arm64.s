//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../asm/arm64/common.h"
#include "../asm/loops/common.h"
#include "../asm/batch/common.h"
#include "../asm/batch/turn.h"
#include "../asm/batch/neon.h"

#include "../asm/arm64/float64.h"
#include "../asm/batch/kernels.h"

#include "../asm/arm64/forget.h"
#include "../asm/arm64/float32.h"
#include "../asm/batch/kernels.h"
