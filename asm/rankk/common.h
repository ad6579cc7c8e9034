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
#define SAVE_TILE(STORE_V) \
	FIND_SAVED(0)         \
	SAVE_ROW(STORE_V, A0) \
	SAVE_ROW(STORE_V, A1) \
	SAVE_ROW(STORE_V, A2) \
	SAVE_ROW(STORE_V, A3)

// SAVE_WIDE_TILE is the same for whole vectors, offset bytes right of VEC.
#define SAVE_WIDE_TILE(offset) FIND_SAVED(offset); SAVE_WIDE_AT_PTR
#define SAVE_WIDE_AT_PTR \
	STORE(A0, 0, PTR)                 \
	STORE(A1, const_lineBytes, PTR)   \
	STORE(A2, 2*const_lineBytes, PTR) \
	STORE(A3, 3*const_lineBytes, PTR)

// PREFETCH_JOURNAL follows that, and asks for four lines further on. A store that
// misses the cache holds up all those behind it.
#define PREFETCH_JOURNAL \
	FIELD(blockLayout_savedAhead, PTR2) \
	INDEX(PTR2, PTR)                    \
	PREFETCH_LINE(0); PREFETCH_LINE(1); PREFETCH_LINE(2); PREFETCH_LINE(3)

// PREFETCH_STRIP asks, once in each line of a lower factor's rows, for the next block of
// the REST columns at TILE. They are too many streams for the hardware to follow.
#define PREFETCH_STRIP \
	FIELD(blockLayout_uncached, PTR)              \
	IF_EQUAL(PTR, $0, prefetched)                 \
	COPY(ROW, PTR)                                \
	ROUND_DOWN(const_lineBytes/SIZE, PTR)         \
	IF_UNEQUAL(PTR, ROW, prefetched)              \
	COPY(TILE, PTR)                               \
	COPY(REST, PTR2)                              \
prefetch:                                         \
	PREFETCH_LINE(NEXT_BLOCK/const_lineBytes)     \
	PLUS(COL_STEP, PTR)                           \
	MINUS($1, PTR2)                               \
	IF_NOT_LESS(PTR2, $1, prefetch)               \
prefetched:

#define ALWAYS(code) code

#define NEXT_BLOCK (const_blockRows*SIZE)

// PREFETCH_NEXT_BLOCK asks for the tile of a lower factor that lies a block below TILE.
// LOAD_FOUR and STORE_FOUR move four elements, or a vector if that is fewer.
#ifdef GOARCH_arm64
#define PREFETCH_LINE(i) PRFM (i*const_lineBytes)(PTR), PSTL1KEEP
#define PREFETCH_NEXT_BLOCK ADD COL_STEP, TILE, PTR; PRFM NEXT_BLOCK(TILE), PLDL1KEEP; PRFM NEXT_BLOCK(PTR), PLDL1KEEP
#define LOAD_FOUR(ptr)   LOAD_WIDE(ptr)
#define STORE_FOUR(ptr)  STORE_WIDE(ptr)
#else
#define PREFETCH_LINE(i) PREFETCHT0 (i*const_lineBytes)(PTR)
#define PREFETCH_COLUMNS(ptr) \
	PREFETCHT0 NEXT_BLOCK COLUMN0(ptr); PREFETCHT0 NEXT_BLOCK COLUMN1(ptr) \
	PREFETCHT0 NEXT_BLOCK COLUMN2(ptr); PREFETCHT0 NEXT_BLOCK COLUMN3(ptr)
#define PREFETCH_NEXT_BLOCK PREFETCH_COLUMNS(TILE); IF_QUADS(NEXT_4_COLUMNS(TILE, PTR); PREFETCH_COLUMNS(PTR))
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
	COPY($((const_triangleSize+4)*SIZE/4), PTR) \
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
