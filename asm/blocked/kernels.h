// The kernels of package blocked, which includes this list once for each variant.

#include "../../asm/blocked/gram.h"
#include "../../asm/blocked/multipliers.h"
#include "../../asm/blocked/reflect.h"
#include "../../asm/blocked/givens.h"
#include "../../asm/blocked/eliminate.h"
#include "../../asm/blocked/kernels_solve.h"
#include "../../asm/blocked/kernels_pivot.h"
