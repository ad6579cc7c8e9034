// fewSweepGeneric in assembly, for BOTTOM rows and RIGHT columns, in the letters of few.go.
// kernels.h includes it twice, and IF_SAVING keeps or drops the journal.
//
// A tile of four rows r is loaded once. Each row's gain starts as γ·r. Each vector then takes
// one step with each row: w −= p·r, and the gain grows by g·w. Last, the rows add their gains.
//
//	A0..A3           the rows
//	C0..C3, P0..P3   their γ, and their gains
//	RUN, PTR         a vector's w, and its address
//	PTR2             that vector's four p, which its four g follow
//	SUM              all that was written

#define FIRST_P LEFT  // the first vector's four p
#define END_P   RIGHT // where those of a vector after the last would be

#define STEP(i, r, gain) FMS_BY_ELEMENT(i, PTR2, r, RUN); FMA_BY_SECOND(i, LINE, PTR2, RUN, gain)

// LOAD_GAMMAS takes them from the line before the first p.
#define LOAD_GAMMAS COPY(FIRST_P, PTR); MINUS($LINE, PTR); SPREAD4(PTR, C0, C1, C2, C3)

// SWEEP changes the tile in A0..A3.
#define SWEEP(LOAD_V, STORE_V, loop) \
	PROD(C0, A0, P0); PROD(C1, A1, P1); PROD(C2, A2, P2); PROD(C3, A3, P3) \
	COPY(VEC, PTR)                                                         \
	COPY(FIRST_P, PTR2)                                                    \
loop:                                                                      \
	FETCH_BOTH(LINE, PTR2)                                                 \
	LOAD_V(PTR)                                                            \
	STEP(0, A0, P0); STEP(1, A1, P1); STEP(2, A2, P2); STEP(3, A3, P3)     \
	STORE_V(PTR)                                                           \
	PLUS(X_STEP, PTR)                                                      \
	PLUS($(2*LINE), PTR2)                                                  \
	IF_UNEQUAL(PTR2, END_P, loop)                                          \
	SUM2(A0, P0, A0); SUM2(A1, P1, A1); SUM2(A2, P2, A2); SUM2(A3, P3, A3) \
	WATCH_TILE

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

// A quad's diagonal block comes from the square that fewSolveKernel kept in the scratch, with
// zeros below its diagonal. It returns by way of another square, from which PUT takes only
// the triangle. Its w is not needed again.
#define SQUARE_ROW(i, r) COPY(TILE, PTR); PLUS($((const_squaresLine+i)*LINE), PTR); LOAD_FOUR(PTR); MOVE(RUN, r)
#define RESULT_ROW(i, r) STORE(r, (const_resultsLine+i)*LINE, TILE)
#define DROP(ptr)
#define PUT(i, j, at) MOVS ((const_resultsLine+i)*LINE+j*SIZE)(PTR2), S0; MOVS S0, at

	LOAD_STEPS
	SET_FIELD(BOTTOM, SPILLED(spill_bottom))
	SET_FIELD(RIGHT, SPILLED(spill_right))
	SET_FIELD(LEFT, SPILLED(spill_left))
	FIELD(blockLayout_xStep, X_STEP)
	TO_BYTES(X_STEP)
	ZERO(SUM)
	FIELD(fewLayout_table, FIRST_P)
	PLUS($LINE, FIRST_P)
	FIELD(blockLayout_count, END_P)
	COPY($(2*LINE), PTR)
	TIMES(PTR, END_P)
	PLUS(FIRST_P, END_P)

	// Choose the order: down the columns beside a lower factor's diagonal, or else along the rows.
	FIELD(fewLayout_onDiagonal, PTR)
	IF_UNEQUAL(PTR, $0, quad)
	IF_EQUAL(COL_STEP, $SIZE, quad)

downColumns:
	// One vector of columns goes down all the rows, so that the storage is read in order. The
	// spilled left is the first column not yet done.
	FIELD(SPILLED(spill_left), TILE)
	FIELD(SPILLED(spill_right), REST)
	MINUS(TILE, REST)
	IF_LESS(REST, $LANES, lastColumns)
	COPY(TILE, REST)
	COPY($0, ROW)
	IF_SAVING(AIM_JOURNAL(ROW, VEC))
	ELEMENT_OF(blockLayout_x, REST, VEC)
	TILE_AT(ROW, REST)
	IF_SAVING(FIND_SAVED(0); COPY(PTR, ROW))
	PLUS($LANES, REST)
	SET_FIELD(REST, SPILLED(spill_left))
	FIELD(SPILLED(spill_bottom), REST)

downQuad:
	// Here REST counts the rows, and ROW is the place in the journal.
	LOAD_GAMMAS
	PREFETCH_DOWN_COLUMNS(NEXT_BLOCK)
	LOAD_LOWER
	IF_SAVING(COPY(ROW, PTR); SAVE_WIDE_AT_PTR; PREFETCH_JOURNAL)
	IF_SAVING(FIELD(blockLayout_savedStep, PTR); PLUS(PTR, PTR); PLUS(PTR, PTR); INDEX(PTR, ROW))
	SWEEP(LOAD_WIDE, STORE_WIDE, downLoop)
	STORE_LOWER
	PLUS($(4*SIZE), TILE)
	PLUS($(4*SIZE), FIRST_P)
	PLUS($(4*SIZE), END_P)
	MINUS($4, REST)
	IF_UNEQUAL(REST, $0, downQuad)
	FIELD(SPILLED(spill_bottom), REST)
	TO_BYTES(REST)
	MINUS(REST, FIRST_P)
	MINUS(REST, END_P)
	JMP downColumns

lastColumns:
	// The columns that fill no vector go along the rows.
	IF_EQUAL(REST, $0, done)
	COPY($0, ROW)

quad:
	// The quad at ROW goes along its rows.
	LOAD_GAMMAS
	IF_SAVING(AIM_JOURNAL(ROW, VEC))
	FIELD(fewLayout_onDiagonal, PTR)
	IF_EQUAL(PTR, $0, offDiagonal)

	// Sweep the quad's diagonal block, with TILE in the scratch. NEON float64 needs two vectors.
	ELEMENT_OF(fewLayout_scratch, ROW, TILE)
	ELEMENT_OF(blockLayout_x, ROW, VEC)
	COPY($4, REST)

square:
	SQUARE_ROW(0, A0); SQUARE_ROW(1, A1); SQUARE_ROW(2, A2); SQUARE_ROW(3, A3)
	IF_SAVING(SAVE_TILE(STORE_FOUR))
	SWEEP(LOAD_FOUR, DROP, squareLoop)
	RESULT_ROW(0, A0); RESULT_ROW(1, A1); RESULT_ROW(2, A2); RESULT_ROW(3, A3)
	PLUS($VECTOR, TILE)
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $1, square)

	// Write its triangle to R. The factor may end within it.
	ELEMENT_OF(fewLayout_scratch, ROW, PTR2)
	TILE_AT(ROW, ROW)
	FIELD(SPILLED(spill_right), REST)
	MINUS(ROW, REST)
	PUT(0, 0, AT0)
	NEXT_COLUMN(1, done)
	PUT(0, 1, AT0); PUT(1, 1, AT1)
	NEXT_COLUMN(2, done)
	PUT(0, 2, AT0); PUT(1, 2, AT1); PUT(2, 2, AT2)
	NEXT_COLUMN(3, done)
	PUT(0, 3, AT0); PUT(1, 3, AT1); PUT(2, 3, AT2); PUT(3, 3, AT3)
	NEXT_COLUMN(4, done)
	ELEMENT_OF(blockLayout_x, ROW, VEC)
	ADVANCE(4)

columns:
	// Sweep the quad's other columns.
#include "../../asm/rankk/few_pairs.h"
#include "../../asm/loops/columns.h"

	PLUS($4, ROW)
	PLUS($(4*SIZE), FIRST_P)
	PLUS($(4*SIZE), END_P)
	FIELD(SPILLED(spill_bottom), PTR)
	IF_LESS(ROW, PTR, quad)

done:
	RETURN_SUM

offDiagonal:
	FIELD(SPILLED(spill_left), PTR2)
	TILE_AT(ROW, PTR2)
	ELEMENT_OF(blockLayout_x, PTR2, VEC)
	FIELD(SPILLED(spill_right), REST)
	MINUS(PTR2, REST)
	JMP columns

#undef FIRST_P
#undef END_P
#undef STEP
#undef LOAD_GAMMAS
#undef SWEEP
#undef WIDE_TILE
#undef PAIR_WORK
#undef SQUARE_ROW
#undef RESULT_ROW
#undef DROP
#undef PUT
