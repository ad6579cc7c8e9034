//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "../../asm/amd64/common.h"
#include "../../asm/amd64/scalar.h"
#include "../../asm/loops/common.h"
#include "../../asm/rankk/common.h"
#include "../../asm/rankk/journal.h"
#include "../../asm/rankk/reflections.h"

#include "../../asm/amd64/avx2.h"
#include "../../asm/amd64/float64.h"
#include "../../asm/amd64/avx2_float64.h"
#include "../../asm/rankk/kernels.h"

#include "../../asm/amd64/forget.h"
#include "../../asm/amd64/avx2.h"
#include "../../asm/amd64/float32.h"
#include "../../asm/amd64/avx2_float32.h"
#include "../../asm/rankk/kernels.h"

#include "../../asm/amd64/forget.h"
#include "../../asm/amd64/avx512.h"
#include "../../asm/amd64/float64.h"
#include "../../asm/amd64/avx512_float64.h"
#include "../../asm/rankk/kernels.h"

#include "../../asm/amd64/forget.h"
#include "../../asm/amd64/avx512.h"
#include "../../asm/amd64/float32.h"
#include "../../asm/amd64/avx512_float32.h"
#include "../../asm/rankk/kernels.h"
