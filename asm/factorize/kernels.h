// The kernels of package factorize, which includes this list once for each variant.

// A strip is as wide as the widest product: three vectors, or four with 32 registers.
#define STRIP_BYTES (BY_REGISTERS(3, 4)*VECTOR)

#include "../../asm/factorize/strip.h"
#include "../../asm/factorize/pivoted_row.h"

// Go lays out the panel, and so needs the width.
DATA ·stripBytes+(VARIANT*8)(SB)/8, $STRIP_BYTES

#undef STRIP_BYTES
