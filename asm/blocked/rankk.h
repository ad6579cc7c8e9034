// What the kernels that take blockArgs share.

// SPREAD_LINES sets PTR to the address in PTR2, with its whole lines counted four times.
#define SPREAD_LINES COPY(PTR2, PTR); ROUND_DOWN(const_lineBytes, PTR); TRIPLE(PTR, PTR); PLUS(PTR2, PTR)

// AIM_JOURNAL prepares FIND_SAVED for the quad that starts at the given row of the block.
// journal.go has the format. Both overwrite PTR and PTR2.
#define AIM_JOURNAL(row, spare) \
	FIELD(blockLayout_savedStep, PTR2)    \
	COPY($(4*SIZE), PTR)                  \
	TIMES(PTR2, PTR)                      \
	SET_FIELD(PTR, blockLayout_journalAhead) \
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
#define SAVE_TILE(STORE_V) \
	FIND_SAVED(0)         \
	SAVE_ROW(STORE_V, A0) \
	SAVE_ROW(STORE_V, A1) \
	SAVE_ROW(STORE_V, A2) \
	SAVE_ROW(STORE_V, A3)

// SAVE_WIDE_TILE is the same for whole vectors, offset bytes right of VEC.
#define SAVE_WIDE_TILE(offset) \
	FIND_SAVED(offset)                \
	STORE(A0, 0, PTR)                 \
	STORE(A1, const_lineBytes, PTR)   \
	STORE(A2, 2*const_lineBytes, PTR) \
	STORE(A3, 3*const_lineBytes, PTR)

// PREFETCH_JOURNAL follows that, and asks for the next quad's four lines. A store that
// misses the cache holds up all those behind it.
#define PREFETCH_JOURNAL \
	FIELD(blockLayout_journalAhead, PTR2) \
	PLUS(PTR2, PTR)                       \
	PREFETCH_LINE(0); PREFETCH_LINE(1); PREFETCH_LINE(2); PREFETCH_LINE(3)

#define ALWAYS(code) code

// LOAD_FOUR and STORE_FOUR move four elements, or a vector if that is fewer.
#ifdef GOARCH_arm64
#define PREFETCH_LINE(i) PRFM (i*const_lineBytes)(PTR), PSTL1KEEP
#define LOAD_FOUR(ptr)   LOAD_WIDE(ptr)
#define STORE_FOUR(ptr)  STORE_WIDE(ptr)
#else
#define PREFETCH_LINE(i) PREFETCHT0 (i*const_lineBytes)(PTR)
#define LOAD_FOUR(ptr)   LOAD_QUAD(ptr)
#define STORE_FOUR(ptr)  STORE_QUAD(ptr)
#endif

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

// The triangle of a diagonal block, by row and column, in single elements.
#define H00 S8
#define H01 S9
#define H11 S10
#define H02 S11
#define H12 S12
#define H22 S13
#define H03 S14
#define H13 S15
#define H23 S4
#define H33 S7

// LINE is the distance between the lines of few.go's tables, and SCALAR_OF_FEW the offset
// of a slot in the first line of its scratch.
#define LINE                (const_tableLine*SIZE)
#define SCALAR_OF_FEW(slot) ((slot)*SIZE)
