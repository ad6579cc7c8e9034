// What the kernels that take blockArgs share.

// SPREAD_LINES sets PTR to the address in PTR2, with its whole lines counted four times.
#define SPREAD_LINES COPY(PTR2, PTR); ROUND_DOWN(const_lineBytes, PTR); TRIPLE(PTR, PTR); PLUS(PTR2, PTR)

// AIM_JOURNAL prepares FIND_SAVED for the quad that starts at the given row of the block.
// journal.go has the format. Both overwrite PTR and PTR2.
#define AIM_JOURNAL(row, spare) \
	FIELD(blockLayout_savedStep, PTR2)    \
	TIMES(row, PTR2)                      \
	ELEMENT_OF(blockLayout_saved, PTR2, spare) \
	FIELD(productLayout_x, PTR2)          \
	SPREAD_LINES                          \
	MINUS(PTR, spare)                     \
	SET_FIELD(spare, blockLayout_journalGap)

// FIND_SAVED points PTR at the journal, for the column that is offset bytes right of VEC.
#define FIND_SAVED(offset) \
	COPY(VEC, PTR2)                     \
	PLUS($(offset), PTR2)               \
	SPREAD_LINES                        \
	FIELD(blockLayout_journalGap, PTR2) \
	PLUS(PTR2, PTR)

// SAVE_TILE writes A0..A3 to the journal, by way of RUN.
#define SAVE_ROW(STORE_V, r) MOVE(r, RUN); STORE_V(PTR); PLUS($const_lineBytes, PTR)
#define SAVE_TILE(STORE_V, offset) \
	FIND_SAVED(offset)    \
	SAVE_ROW(STORE_V, A0) \
	SAVE_ROW(STORE_V, A1) \
	SAVE_ROW(STORE_V, A2) \
	SAVE_ROW(STORE_V, A3)

// TILE_AT points TILE at an element of the block. It overwrites PTR.
#define TILE_AT(row, column) \
	FIELD(matrixLayout_Data, TILE) \
	COPY(row, PTR)                 \
	TIMES(ROW_STEP, PTR)           \
	PLUS(PTR, TILE)                \
	COPY(column, PTR)              \
	TIMES(COL_STEP, PTR)           \
	PLUS(PTR, TILE)

// COEFFICIENTS_OF points r at those of the quad that starts at the given row.
#define COEFFICIENTS_OF(row, r) \
	COPY($((const_packedSize+4)*SIZE/4), PTR) \
	TIMES(row, PTR)                           \
	FIELD(blockLayout_reflectors, r)          \
	PLUS(PTR, r)

#define SCALAR(slot) (blockLayout_scalars+slot*SIZE)(STATE)
