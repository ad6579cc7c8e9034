//go:build !purego

// The rank-one kernels, once for each variant of the vocabulary.

#include "funcdata.h"
#include "go_asm.h"
#include "textflag.h"
#include "asm/arm64/common.h"
#include "asm/loops/common.h"

#include "asm/arm64/float64.h"

#include "asm/rankone/solve.h"
#include "asm/rankone/angles.h"
#include "asm/rankone/shears.h"
#include "asm/rankone/lead.h"
#include "asm/rankone/givens.h"
#include "asm/rankone/mixed.h"
#include "asm/rankone/ldl.h"
#include "asm/rankone/dot.h"
#include "asm/rankone/row_rotate.h"
#include "asm/rankone/row_b.h"
#include "asm/rankone/tiny.h"

#include "asm/arm64/forget.h"
#include "asm/arm64/float32.h"

#include "asm/rankone/solve.h"
#include "asm/rankone/angles.h"
#include "asm/rankone/shears.h"
#include "asm/rankone/lead.h"
#include "asm/rankone/givens.h"
#include "asm/rankone/mixed.h"
#include "asm/rankone/ldl.h"
#include "asm/rankone/dot.h"
#include "asm/rankone/row_rotate.h"
#include "asm/rankone/row_b.h"
#include "asm/rankone/tiny.h"
