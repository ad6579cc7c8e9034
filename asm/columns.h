// The loop of every tile kernel: four rows of R, across REST columns from TILE,
// with VEC keeping step along a vector in the workspace.
//
// The including body defines WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b).
// LOAD_R and STORE_R move the four rows between R and A0..A3, transposing them
// if the factor is lower. LOAD_V(ptr) and STORE_V(ptr) move RUN. a and b are
// labels for WORK's own loops. WORK is expanded for a whole vector, for four
// columns and for one. The narrow loads clear the other lanes, so the same
// arithmetic serves all three and an element's bits do not depend on its place.
//
// A body may also define GROUP_WORK(LOAD_R, STORE_R, a, b), which takes GROUP
// whole vectors and moves TILE past them, or PAIR_WORK, which takes two whole
// vectors of an upper factor.
//
// Options are macros that drop their argument, because the assembler expands
// macros even between #ifdef and #endif, and gives up after a hundred.

#ifdef GROUP_WORK
#define IF_GROUPS(code) code
#else
#define IF_GROUPS(code)
#endif

#ifdef PAIR_WORK
#define IF_PAIRS(code) code
#else
#define IF_PAIRS(code)
#endif

#ifndef ONLY_LOWER
#ifndef ONLY_UPPER
	IF_UNEQUAL(COL_STEP, $SIZE, lower)
#endif
#include "asm/columns_upper.h"
#endif

#ifndef ONLY_UPPER
#include "asm/columns_lower.h"
#endif

singleColumn:
	WORK(LOAD_COLUMN, STORE_COLUMN, LOAD_ONE, STORE_ONE, singleA, singleB)
	PLUS(COL_STEP, TILE)
	ADVANCE(1)

single:
	IF_UNEQUAL(REST, $0, singleColumn)

#undef WORK
#undef IF_GROUPS
#undef IF_PAIRS
