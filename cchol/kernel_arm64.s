//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../asm/arm64/common.h"
#include "../asm/loops/common.h"
#include "../asm/complex/common.h"
#include "../asm/complex/arm64.h"

#include "../asm/arm64/float64.h"
#include "../asm/complex/arm64_complex128.h"
#include "../asm/complex/kernels.h"

#include "../asm/arm64/forget.h"
#include "../asm/arm64/float64.h"
#include "../asm/complex/arm64_complex64.h"
#include "../asm/complex/kernels.h"
