// The kernels of factorization, and of moving variables.

#include "../../asm/blocked/diagonal.h"
#include "../../asm/blocked/scan.h"
#include "../../asm/blocked/move.h"
