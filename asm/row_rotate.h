// rotateGeneric in assembly: u = c·r + s·x and x = c·x − s·r.

#define WORK(LOAD_V, STORE_V) \
	READ_ROW(LOAD_V)   \
	PROD(C0, A0, RUN)  \
	FMA(P0, A1, RUN)   \
	WRITE_ROW(STORE_V) \
	PROD(C0, A1, RUN)  \
	FMS(P0, A0, RUN)   \
	STORE_V(VEC)

#include "asm/row.h"
