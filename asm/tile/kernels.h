// The kernels of package tile, which includes this list once for each variant.

#include "../../asm/tile/scale.h"
#include "../../asm/tile/scale_by_root.h"
#include "../../asm/tile/copy.h"
#include "../../asm/tile/scan.h"
