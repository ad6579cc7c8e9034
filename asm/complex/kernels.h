// The kernels of package cchol, which includes this list once for each variant.

#include "../asm/complex/solve.h"
#include "../asm/complex/rotations.h"
#include "../asm/complex/downward.h"
#include "../asm/complex/upward.h"
#include "../asm/complex/scan.h"
