//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../../asm/arm64/common.h"
#include "../../asm/arm64/scalar.h"
#include "../../asm/loops/common.h"
#include "../../asm/bundle/product.h"

#include "../../asm/arm64/float64.h"
#include "../../asm/bundle/kernels.h"

#include "../../asm/arm64/forget.h"
#include "../../asm/arm64/float32.h"
#include "../../asm/bundle/kernels.h"
