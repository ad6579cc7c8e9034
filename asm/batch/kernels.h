// The kernels of package batch, which includes this list once for each variant.

#include "../asm/batch/gather.h"
#include "../asm/batch/scatter.h"
#include "../asm/batch/weigh.h"
#include "../asm/batch/verdict.h"
#include "../asm/batch/rotate.h"
#include "../asm/batch/forward.h"
#include "../asm/batch/backward.h"
#include "../asm/batch/mul_l.h"
#include "../asm/batch/mul_r.h"
#include "../asm/batch/scale.h"
#include "../asm/batch/factorize.h"
