// fewSweepGeneric in assembly, for BOTTOM rows and RIGHT columns. kernels.h includes it
// twice, and IF_SAVING keeps or drops the journal.
//
//	C0..C3, P0..P3   the rows' γ, and what they gain
//	PTR, PTR2        a vector's w, and its four p and four g
//	FIRST_P, END_P   the first and the one-past-last of those, TURNS_STEP apart. The
//	                 next quad's are NEXT_TURNS further on.

#define FIRST_P LEFT
#define END_P   RIGHT

// TURN is w −= p·r, then d += g·w. AVX2 cannot multiply by an element, so a quad that
// goes along its rows first spreads its p and g on the stack, for ROW_TURN.
#ifdef GOARCH_arm64
#define FETCH_TURNS   FETCH_MULTIPLIERS(PTR2); LOAD(LINE, PTR2, 26); LOAD(LINE+VECTOR, PTR2, 27)
#define TURN(i, r, d) FMS_PICKED(i, r, RUN); FLOAT(0x4F801000 | (ELEMENT(i)+(2<<16)), RUN, 0, d)
#else
#define FETCH_TURNS
#ifdef AVX512
#define TURN(i, r, d) \
	BY_PRECISION(VFNMADD231PS.BCST, VFNMADD231PD.BCST) (i*SIZE)(PTR2), r, RUN \
	BY_PRECISION(VFMADD231PS.BCST, VFMADD231PD.BCST) (LINE+i*SIZE)(PTR2), RUN, d
#else
#define TURN(i, r, d) SPREAD(i*SIZE, PTR2, TMP); FMS(TMP, r, RUN); SPREAD(LINE+i*SIZE, PTR2, TMP); FMA(TMP, RUN, d)
#define SPREADING
#endif
#endif

#ifdef SPREADING
#define ROW_TURN(i, r, d)  FNMADD231P (i*VECTOR)(PTR2), r, RUN; FMADD231P ((4+i)*VECTOR)(PTR2), RUN, d
#define IF_SPREADING(code) code
#define TURNS_STEP         (8*VECTOR)
#define NEXT_TURNS         0
#else
#define ROW_TURN(i, r, d) TURN(i, r, d)
#define IF_SPREADING(code)
#define TURNS_STEP (2*LINE)
#define NEXT_TURNS (4*SIZE)
#endif

#define SPREAD_TURN(i) \
	SPREAD(i*SIZE, PTR, TMP); STORE(TMP, i*VECTOR, PTR2) \
	SPREAD(LINE+i*SIZE, PTR, TMP); STORE(TMP, (4+i)*VECTOR, PTR2)

#define SPREAD_TURNS \
	COPY(FIRST_P, PTR2)                                            \
spread:                                                            \
	SPREAD_TURN(0); SPREAD_TURN(1); SPREAD_TURN(2); SPREAD_TURN(3) \
	PLUS($(2*LINE), PTR)                                           \
	PLUS($TURNS_STEP, PTR2)                                        \
	IF_UNEQUAL(PTR2, END_P, spread)

#define SWEEP_BY(DO, step, LOAD_V, STORE_V, loop) \
	PROD(C0, A0, P0); PROD(C1, A1, P1); PROD(C2, A2, P2); PROD(C3, A3, P3) \
	COPY(VEC, PTR)                                                         \
	COPY(FIRST_P, PTR2)                                                    \
loop:                                                                      \
	FETCH_TURNS                                                            \
	LOAD_V(PTR)                                                            \
	DO(0, A0, P0); DO(1, A1, P1); DO(2, A2, P2); DO(3, A3, P3)             \
	STORE_V(PTR)                                                           \
	PLUS(X_STEP, PTR)                                                      \
	PLUS($(step), PTR2)                                                    \
	IF_UNEQUAL(PTR2, END_P, loop)                                          \
	SUM2(A0, P0, A0); SUM2(A1, P1, A1); SUM2(A2, P2, A2); SUM2(A3, P3, A3) \
	WATCH_TILE

#define SWEEP(LOAD_V, STORE_V, loop) SWEEP_BY(ROW_TURN, TURNS_STEP, LOAD_V, STORE_V, loop)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, loop, unused) \
	LOAD_R                        \
	IF_SAVING(SAVE_TILE(STORE_V)) \
	SWEEP(LOAD_V, STORE_V, loop)  \
	STORE_R

#define WIDE_TILE(IF_NEW_LINE, loop) \
	LOAD_UPPER                               \
	IF_SAVING(SAVE_WIDE_TILE(0))             \
	IF_SAVING(IF_NEW_LINE(PREFETCH_JOURNAL)) \
	SWEEP(LOAD_WIDE, STORE_WIDE, loop)       \
	STORE_UPPER

#define PAIR_WORK \
	PREFETCH_BELOW                                \
	WIDE_TILE(ALWAYS, firstOfPair)                \
	PLUS($VECTOR, TILE); PLUS($VECTOR, VEC)       \
	WIDE_TILE(IF_LINE_IS_1_VECTOR, secondOfPair)    \
	MINUS($VECTOR, TILE); MINUS($VECTOR, VEC)

// A diagonal block comes from the square that fewSolveKernel kept, and returns by way
// of another. Its w is not needed again.
#define SQUARE_ROW(i, r) COPY(TILE, PTR); PLUS($((const_squaresLine+i)*LINE), PTR); LOAD_FOUR(PTR); MOVE(RUN, r)
#define RESULT_ROW(i, r) STORE(r, (const_resultsLine+i)*LINE, TILE)
#define DROP(ptr)
#define PUT(i, j, at) MOVS ((const_resultsLine+i)*LINE+j*SIZE)(PTR2), S0; MOVS S0, at

// AIM_TURNS sets END_P from FIRST_P.
#define AIM_TURNS(step) FIELD(productLayout_count, END_P); COPY($(step), PTR); TIMES(PTR, END_P); PLUS(FIRST_P, END_P)

	LOAD_STEPS
	SET_FIELD(BOTTOM, blockLayout_bottom)
	SET_FIELD(RIGHT, blockLayout_right)
	SET_FIELD(LEFT, blockLayout_left)
	FIELD(productLayout_xStep, X_STEP)
	TO_BYTES(X_STEP)
	ZERO(SUM)
	FIELD(blockLayout_scratch, PTR)
	IF_UNEQUAL(PTR, $0, alongRows)
	IF_EQUAL(COL_STEP, $SIZE, alongRows)
	SET_FIELD(PTR2, blockLayout_stack)
	FIELD(productLayout_v, FIRST_P)
	PLUS($LINE, FIRST_P)
	AIM_TURNS(2*LINE)

	// Beside a lower factor's diagonal, one vector of columns goes down all the rows, so
	// that the storage is read in order. ROW is the place in the journal.
downColumns:
	FIELD(blockLayout_left, TILE)
	FIELD(blockLayout_right, REST)
	MINUS(TILE, REST)
	IF_LESS(REST, $LANES, lastColumns)
	COPY(TILE, REST)
	COPY($0, ROW)
	IF_SAVING(AIM_JOURNAL(ROW, VEC))
	ELEMENT_OF(productLayout_x, REST, VEC)
	TILE_AT(ROW, REST)
	IF_SAVING(FIND_SAVED(0); COPY(PTR, ROW))
	PLUS($LANES, REST)
	SET_FIELD(REST, blockLayout_left)
	FIELD(blockLayout_bottom, REST)

downQuad:
	COPY(FIRST_P, PTR)
	MINUS($LINE, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	PREFETCH_NEXT_BLOCK
	LOAD_LOWER
	IF_SAVING(COPY(ROW, PTR); SAVE_WIDE_AT_PTR; PREFETCH_JOURNAL)
	IF_SAVING(FIELD(blockLayout_savedStep, PTR); PLUS(PTR, PTR); PLUS(PTR, PTR); INDEX(PTR, ROW))
	SWEEP_BY(TURN, 2*LINE, LOAD_WIDE, STORE_WIDE, downLoop)
	STORE_LOWER
	PLUS($(4*SIZE), TILE)
	PLUS($(4*SIZE), FIRST_P)
	PLUS($(4*SIZE), END_P)
	MINUS($4, REST)
	IF_UNEQUAL(REST, $0, downQuad)
	FIELD(blockLayout_bottom, REST)
	TO_BYTES(REST)
	MINUS(REST, FIRST_P)
	MINUS(REST, END_P)
	JMP downColumns

lastColumns:
	IF_EQUAL(REST, $0, done)
	COPY($0, ROW)
	FIELD(blockLayout_stack, PTR2)

alongRows:
	FIELD(productLayout_v, FIRST_P)
	PLUS($LINE, FIRST_P)
	IF_SPREADING(COPY(PTR2, FIRST_P); PLUS($VECTOR, FIRST_P); ROUND_DOWN(VECTOR, FIRST_P))
	AIM_TURNS(TURNS_STEP)

quad:
	ELEMENT_OF(productLayout_v, ROW, PTR)
	SPREAD4(PTR, C0, C1, C2, C3)
	IF_SPREADING(PLUS($LINE, PTR); SPREAD_TURNS)
	IF_SAVING(AIM_JOURNAL(ROW, VEC))
	FIELD(blockLayout_scratch, TILE)
	IF_EQUAL(TILE, $0, offDiagonal)
	INDEX(ROW, TILE)
	ELEMENT_OF(productLayout_x, ROW, VEC)
	COPY($4, REST)

square:
	SQUARE_ROW(0, A0); SQUARE_ROW(1, A1); SQUARE_ROW(2, A2); SQUARE_ROW(3, A3)
	IF_SAVING(SAVE_TILE(STORE_FOUR))
	SWEEP(LOAD_FOUR, DROP, squareLoop)
	RESULT_ROW(0, A0); RESULT_ROW(1, A1); RESULT_ROW(2, A2); RESULT_ROW(3, A3)
	PLUS($VECTOR, TILE)
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $1, square)

	ELEMENT_OF(blockLayout_scratch, ROW, PTR2)
	TILE_AT(ROW, ROW)
	FIELD(blockLayout_right, REST)
	MINUS(ROW, REST)
	PUT(0, 0, AT0)
	NEXT_COLUMN(1, done)
	PUT(0, 1, AT0); PUT(1, 1, AT1)
	NEXT_COLUMN(2, done)
	PUT(0, 2, AT0); PUT(1, 2, AT1); PUT(2, 2, AT2)
	NEXT_COLUMN(3, done)
	PUT(0, 3, AT0); PUT(1, 3, AT1); PUT(2, 3, AT2); PUT(3, 3, AT3)
	NEXT_COLUMN(4, done)
	ELEMENT_OF(productLayout_x, ROW, VEC)
	ADVANCE(4)

columns:
#include "../../asm/loops/columns.h"

	PLUS($4, ROW)
	PLUS($NEXT_TURNS, FIRST_P)
	PLUS($NEXT_TURNS, END_P)
	FIELD(blockLayout_bottom, PTR)
	IF_LESS(ROW, PTR, quad)

done:
	RETURN_SUM

offDiagonal:
	FIELD(blockLayout_left, PTR2)
	TILE_AT(ROW, PTR2)
	ELEMENT_OF(productLayout_x, PTR2, VEC)
	FIELD(blockLayout_right, REST)
	MINUS(PTR2, REST)
	JMP columns

#ifdef SPREADING
#undef SPREADING
#endif
#undef FIRST_P
#undef END_P
#undef FETCH_TURNS
#undef NEXT_TURNS
#undef TURN
#undef ROW_TURN
#undef SWEEP_BY
#undef AIM_TURNS
#undef IF_SPREADING
#undef TURNS_STEP
#undef SPREAD_TURN
#undef SPREAD_TURNS
#undef SWEEP
#undef WIDE_TILE
#undef PAIR_WORK
#undef SQUARE_ROW
#undef RESULT_ROW
#undef DROP
#undef PUT
