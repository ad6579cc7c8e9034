// The kernels of package blocked, which includes this list once for each variant.

#include "../../asm/blocked/kernels_rankk.h"
#include "../../asm/blocked/eliminate.h"
#include "../../asm/blocked/kernels_solve.h"
#include "../../asm/blocked/kernels_pivot.h"
