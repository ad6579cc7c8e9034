// A part of few_sweep.h that is built only with 16 registers. It takes an upper factor's quad
// two vectors of columns at a time, and leaves the last columns to loops/columns.h.
//
// AVX2 cannot multiply by an element, and to spread a p or g for each FMA would keep the load
// units busier than the FMA units. So here two vectors of columns share each one. All their w
// stay in registers while the rows pass, which needs a loop for each number of vectors. An
// element gets the same operations in the same order as from SWEEP.
//
//	A0, A1 and A2, A3  one row, and its gain
//	P0..P2, C0..C2     each vector's w: a letter for each vector of columns
//	PTR2, SECOND_SAVED the journal, for the two vectors of columns

#define NEVER(code)

// EACH_W expands DO(argument, index, w, w) for the vectors that are present.
#define EACH_W(DO, argument, IF2, IF3) \
	DO(argument, 0, P0, C0)      \
	IF2(DO(argument, 1, P1, C1)) \
	IF3(DO(argument, 2, P2, C2))

#define LOAD_W(ptr, a, first, second)  LOAD(0, ptr, first); LOAD(VECTOR, ptr, second); PLUS(X_STEP, ptr)
#define STORE_W(ptr, a, first, second) STORE(first, 0, ptr); STORE(second, VECTOR, ptr); PLUS(X_STEP, ptr)

// PAIR_STEP is w −= p·r, and then g·w for the gain, for row i and vector a.
#define PAIR_STEP(i, a, first, second) \
	SPREAD(2*a*LINE+i*SIZE, FIRST_P, TMP); FMS(TMP, A0, first); FMS(TMP, A1, second) \
	SPREAD((2*a+1)*LINE+i*SIZE, FIRST_P, TMP); FMA(TMP, first, A2); FMA(TMP, second, A3)

#define PAIR_ROW(i, row, IF2, IF3) \
	READ_TWO(row, A0, A1)                                                          \
	IF_SAVING(STORE(A0, i*const_lineBytes, PTR2))                                  \
	IF_SAVING(STORE(A1, i*const_lineBytes, SECOND_SAVED))                          \
	IF_SAVING(PREFETCH_TO_WRITE(const_upperJournalLeadBytes+i*const_lineBytes, PTR2)) \
	SPREAD(i*SIZE-LINE, FIRST_P, TMP); PROD(TMP, A0, A2); PROD(TMP, A1, A3)        \
	EACH_W(PAIR_STEP, i, IF2, IF3)                                            \
	SUM2(A0, A2, A0); SUM2(A1, A3, A1)                                             \
	WRITE_TWO(row, A0, A1)                                                         \
	SUM2(A0, A1, A0); SUM2(SUM, A0, SUM)

#define PAIRS(IF2, IF3, loop) \
loop:                                                  \
	PREFETCH_BELOW                                     \
	COPY(VEC, PTR); EACH_W(LOAD_W, PTR, IF2, IF3) \
	PAIR_ROW(0, ROW0, IF2, IF3)                   \
	PAIR_ROW(1, ROW1, IF2, IF3)                   \
	PAIR_ROW(2, ROW2, IF2, IF3)                   \
	PAIR_ROW(3, ROW3, IF2, IF3)                   \
	COPY(VEC, PTR); EACH_W(STORE_W, PTR, IF2, IF3) \
	IF_SAVING(PLUS($(8*VECTOR), PTR2))                 \
	IF_SAVING(PLUS($(8*VECTOR), SECOND_SAVED))         \
	PLUS($(2*VECTOR), TILE)                            \
	ADVANCE(2*LANES)                                   \
	IF_NOT_LESS(REST, $(2*LANES), loop)                \
	JMP paired

	IF_FEW(IF_UNEQUAL(COL_STEP, $SIZE, unpaired))
	IF_FEW(ALIGN_UPPER(alignPairs, aligned, unpaired, alignLoop, alignUnused))

aligned:
	IF_FEW(IF_LESS(REST, $(2*LANES), unpaired))
	IF_FEW(IF_SAVING(FIND_BOTH_SAVED))
	IF_FEW(FIELD(blockLayout_count, PTR))
	IF_FEW(IF_EQUAL(PTR, $2, two); IF_EQUAL(PTR, $3, three))
	IF_FEW(PAIRS(NEVER, NEVER, one))
	IF_FEW(PAIRS(ALWAYS, NEVER, two))
	IF_FEW(PAIRS(ALWAYS, ALWAYS, three))

paired:
	IF_FEW(LOAD_GAMMAS)

unpaired:

#undef NEVER
#undef EACH_W
#undef LOAD_W
#undef STORE_W
#undef PAIR_STEP
#undef PAIR_ROW
#undef PAIRS
