// The kernels of moving variables.

#include "../../asm/blocked/scan.h"
#include "../../asm/blocked/move.h"
