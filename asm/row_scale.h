// scaleGeneric in assembly: u = c·r.

#define WORK(LOAD_V, STORE_V) LOAD_V(TILE); PROD(C0, RUN, RUN); WRITE_ROW(STORE_V)

#include "asm/row.h"
