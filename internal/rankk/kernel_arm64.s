//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../../asm/arm64/common.h"
#include "../../asm/arm64/scalar.h"
#include "../../asm/loops/common.h"
#include "../../asm/rankk/common.h"
#include "../../asm/rankk/journal.h"
#include "../../asm/rankk/reflections.h"

#include "../../asm/arm64/float64.h"
#include "../../asm/rankk/kernels.h"

#include "../../asm/arm64/forget.h"
#include "../../asm/arm64/float32.h"
#include "../../asm/rankk/kernels.h"
