// Writing the journal, whose format is in journal.go. A quad takes four cache lines there for
// each line of x, and both start at the same place in a line. So no register need follow the
// journal: its address is that in VEC, with the whole lines counted four times, plus a gap
// that is fixed for the quad. All these macros overwrite PTR and PTR2.

// SPREAD_LINES sets PTR to the address in PTR2, with its whole lines counted four times.
#define SPREAD_LINES COPY(PTR2, PTR); ROUND_DOWN(const_lineBytes, PTR); TRIPLE(PTR, PTR); PLUS(PTR2, PTR)

// AIM_JOURNAL finds the gap for the quad that starts at the given row of the block.
#define AIM_JOURNAL(row, spare) \
	FIELD(blockLayout_savedStep, PTR2)         \
	TIMES(row, PTR2)                           \
	ELEMENT_OF(blockLayout_saved, PTR2, spare) \
	FIELD(blockLayout_x, PTR2)                 \
	SPREAD_LINES                               \
	MINUS(PTR, spare)                          \
	SET_FIELD(spare, SPILLED(spill_journalGap))

// FIND_SAVED points PTR at the journal, for the column that is offset bytes right of VEC.
#define FIND_SAVED(offset) \
	COPY(VEC, PTR2)                        \
	PLUS($(offset), PTR2)                  \
	SPREAD_LINES                           \
	FIELD(SPILLED(spill_journalGap), PTR2) \
	PLUS(PTR2, PTR)

// FIND_BOTH_SAVED points PTR2 at the journal for the vector at VEC, and SECOND_SAVED for the
// next. That register is free in an upper factor. Where two vectors make a line, each later
// one lies four lines after the one before last.
#define SECOND_SAVED COL_STEP3
#define FIND_BOTH_SAVED FIND_SAVED(VECTOR); COPY(PTR, SECOND_SAVED); FIND_SAVED(0); COPY(PTR, PTR2)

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
	FIELD(blockLayout_savedAhead, PTR2)       \
	INDEX(PTR2, PTR)                          \
	PREFETCH_TO_WRITE(0, PTR)                 \
	PREFETCH_TO_WRITE(const_lineBytes, PTR)   \
	PREFETCH_TO_WRITE(2*const_lineBytes, PTR) \
	PREFETCH_TO_WRITE(3*const_lineBytes, PTR)

// NEXT_BLOCK is the bytes down a lower factor's column to the same row of the next block.
#define NEXT_BLOCK (const_blockRows*SIZE)

// PREFETCH_STRIP asks, once in each line of a lower factor's rows, for the next block of
// the REST columns at TILE. Beside the journal, they are too many streams for the hardware.
#define PREFETCH_STRIP \
	FIELD(blockLayout_uncached, PTR)      \
	IF_EQUAL(PTR, $0, prefetched)         \
	COPY(ROW, PTR)                        \
	ROUND_DOWN(const_lineBytes/SIZE, PTR) \
	IF_UNEQUAL(PTR, ROW, prefetched)      \
	COPY(TILE, PTR)                       \
	COPY(REST, PTR2)                      \
prefetch:                                 \
	PREFETCH_TO_WRITE(NEXT_BLOCK, PTR)    \
	PLUS(COL_STEP, PTR)                   \
	MINUS($1, PTR2)                       \
	IF_NOT_LESS(PTR2, $1, prefetch)       \
prefetched:
