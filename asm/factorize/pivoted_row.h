// rowGeneric in assembly: row BOTTOM of a pivoted factorization, less the panel in rows
// [ROW, BOTTOM), in columns [LEFT, RIGHT). It finishes whole vectors of columns.
//
//	TILE, PTR2   the current columns and column BOTTOM, going down the panel
//	ROW, BOTTOM  from the loop on, the addresses at which PTR2 starts and stops
//	VEC          the start of the panel's top row
//	LEFT, RIGHT  from the loop on, the current column and the end, in bytes
//	P0..P3       d, the panel's part of the row; then the row of R
//	C0           1/R(BOTTOM, BOTTOM)

KERNEL(·pivotedRowKernel, pivotedRow_avx2_f64, pivotedRow_avx2_f32, pivotedRow_avx512_f64, pivotedRow_avx512_f32, pivotedRow_neon_f64, pivotedRow_neon_f32)

#define ONE_SUM(DO)   DO(0, P0)
#define TWO_SUMS(DO)  DO(0, P0); DO(1, P1)
#define FOUR_SUMS(DO) DO(0, P0); DO(1, P1); DO(2, P2); DO(3, P3)

#define CLEAR(j, d)      ZERO(d)
#define ACCUMULATE(j, d) LOAD(j*VECTOR, TILE, A0); FMA_PICKED(0, A0, d)

// r = (S − d)·C0. Then unexplained −= r², and share = unexplained/variance.
#define FINISH(j, d) \
	LOAD(j*VECTOR, TILE, A0); DIFF(A0, d, d); PROD(C0, d, d); STORE(d, j*VECTOR, TILE) \
	LOAD(j*VECTOR, PTR, A0); FMS(d, d, A0); STORE(A0, j*VECTOR, PTR)                   \
	LOAD(j*VECTOR, PTR2, A1); QUOT(A0, A1, A0); STORE(A0, j*VECTOR, REST)

// COLUMNS takes this many vectors, if the REST bytes of the row reach into the last of them.
#define COLUMNS(vectors, EACH, loop, summed, fewer) \
	IF_LESS(REST, $((vectors-1)*VECTOR+1), fewer)            \
	EACH(CLEAR)                                              \
	OFFSET(VEC, LEFT, TILE)                                  \
	COPY(ROW, PTR2)                                          \
	IF_EQUAL(PTR2, BOTTOM, summed)                           \
loop:                                                        \
	PICK_AT((PTR2))                                          \
	EACH(ACCUMULATE)                                         \
	PLUS(ROW_STEP, TILE)                                     \
	PLUS(ROW_STEP, PTR2)                                     \
	IF_UNEQUAL(PTR2, BOTTOM, loop)                           \
summed:                                                      \
	FIELD(pivotedRowLayout_unexplained, PTR); PLUS(LEFT, PTR) \
	FIELD(pivotedRowLayout_variance, PTR2); PLUS(LEFT, PTR2) \
	FIELD(pivotedRowLayout_share, REST); PLUS(LEFT, REST)    \
	EACH(FINISH)                                             \
	PLUS($(vectors*VECTOR), LEFT)                            \
	JMP columns                                              \
fewer:

	FIELD(pivotedRowLayout_stride, ROW_STEP)
	FIELD(pivotedRowLayout_data, VEC)
	SPREAD(pivotedRowLayout_reciprocal, STATE, C0)
	TO_BYTES(ROW_STEP)
	TO_BYTES(LEFT)
	TO_BYTES(RIGHT)
	COPY(ROW, PTR); TIMES(ROW_STEP, PTR); PLUS(PTR, VEC)
	COPY(BOTTOM, PTR); MINUS(ROW, PTR); TIMES(ROW_STEP, PTR)
	COPY(VEC, ROW); INDEX(BOTTOM, ROW)
	OFFSET(ROW, PTR, BOTTOM)

columns:
	COPY(RIGHT, REST)
	MINUS(LEFT, REST)
	COLUMNS(4, FOUR_SUMS, loop4, summed4, fewerThan4)
	COLUMNS(2, TWO_SUMS, loop2, summed2, fewerThan2)
	COLUMNS(1, ONE_SUM, loop1, summed1, none)
	RETURN

#undef ONE_SUM
#undef TWO_SUMS
#undef FOUR_SUMS
#undef CLEAR
#undef ACCUMULATE
#undef FINISH
#undef COLUMNS
