// The loop across the columns of a quad. It takes an upper factor four vectors at a time,
// and leaves the rest to the shared loop. Each row adds two FMAs to w's chain, so it takes
// four chains to fill the pipes.
//
// The including body defines:
//
//	STEP0..STEP3(r, w)     apply one row of the quad to a vector of R and one of w
//	IN_ORDER(a, b, c, d)   the code for rows 0 to 3, in the order in which w meets them
//	PUT_VECTOR(offset)     finishes with the r in RUN, which came from offset(PTR)
//	PUT_TILE(STORE_R)      finishes with the four rows in A0..A3
//	AHEAD                  bytes along a lower factor's storage to the quad after next

// In the shared loop, A0..A3 hold the four rows, and RUN holds w.
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_V(VEC)                                                              \
	LOAD_R                                                                   \
	IN_ORDER(STEP0(A0, RUN), STEP1(A1, RUN), STEP2(A2, RUN), STEP3(A3, RUN)) \
	STORE_V(VEC)                                                             \
	PUT_TILE(STORE_R)

// In the wide loop the roles are exchanged: A0..A3 hold w, and RUN holds r from the row at PTR.
#define WIDE_STEP(STEP, j, w) LOAD(j*VECTOR, PTR, RUN); STEP(RUN, w); PUT_VECTOR(j*VECTOR)
#define WIDE_ROW(STEP)        WIDE_STEP(STEP, 0, A0); WIDE_STEP(STEP, 1, A1); WIDE_STEP(STEP, 2, A2); WIDE_STEP(STEP, 3, A3)
#define WIDE_ROW0             COPY(TILE, PTR); WIDE_ROW(STEP0)
#define WIDE_ROW1             OFFSET(TILE, ROW_STEP, PTR); WIDE_ROW(STEP1)
#define WIDE_ROW2             OFFSET(TILE, ROW_STEP, PTR); PLUS(ROW_STEP, PTR); WIDE_ROW(STEP2)
#define WIDE_ROW3             OFFSET(TILE, ROW_STEP3, PTR); WIDE_ROW(STEP3)

	IF_UNEQUAL(COL_STEP, $SIZE, narrow)
	IF_LESS(REST, $(4*LANES), narrow)

	// Where a vector is wider than four columns, one such group may come before w is aligned.
	IF_QUADS(IF_ALIGNED(VEC, wide))
	IF_QUADS(WORK(LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, wide, wide))
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); IF_LESS(REST, $(4*LANES), narrow))

wide:
	LOAD(0*VECTOR, VEC, A0); LOAD(1*VECTOR, VEC, A1); LOAD(2*VECTOR, VEC, A2); LOAD(3*VECTOR, VEC, A3)
	IN_ORDER(WIDE_ROW0, WIDE_ROW1, WIDE_ROW2, WIDE_ROW3)
	STORE(A0, 0*VECTOR, VEC); STORE(A1, 1*VECTOR, VEC); STORE(A2, 2*VECTOR, VEC); STORE(A3, 3*VECTOR, VEC)
	PLUS($(4*VECTOR), TILE)
	ADVANCE(4*LANES)
	IF_NOT_LESS(REST, $(4*LANES), wide)

narrow:
#include "../asm/loops/columns.h"

#undef WIDE_STEP
#undef WIDE_ROW
#undef WIDE_ROW0
#undef WIDE_ROW1
#undef WIDE_ROW2
#undef WIDE_ROW3
#undef STEP0
#undef STEP1
#undef STEP2
#undef STEP3
#undef IN_ORDER
#undef PUT_VECTOR
#undef PUT_TILE
#undef AHEAD
