// The kernels of package qr, which includes this list once for each variant.

#include "../../asm/qr/product.h"
#include "../../asm/qr/reduce.h"
