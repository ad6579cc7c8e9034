// The kernels of package factorize, which includes this list once for each variant.

#include "../../asm/factorize/eliminate.h"
#include "../../asm/factorize/diagonal.h"
