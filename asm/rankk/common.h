// What the kernels that take a block share.

#define ALWAYS(code) code

#define X_STEP BOTTOM // the bytes between the vectors, once BOTTOM is spilled

// SPILLED is the offset of a place where a body keeps an integer that it has no register for.
#define SPILLED(field) (blockLayout_spill+field)

// TILE_AT points TILE at an element of the block. It overwrites PTR.
#define TILE_AT(row, column) \
	FIELD(matrixLayout_Data, TILE) \
	COPY(row, PTR)                 \
	TIMES(ROW_STEP, PTR)           \
	PLUS(PTR, TILE)                \
	COPY(column, PTR)              \
	TIMES(COL_STEP, PTR)           \
	PLUS(PTR, TILE)

// ALIGN_UPPER takes an upper factor's quad four columns at a time by the body's WORK, until VEC
// is aligned for a wide loop. It goes to short if the columns run out first.
#define ALIGN_UPPER(loop, aligned, short, a, b) \
loop:                                                                              \
	IF_QUADS(IF_ALIGNED(VEC, aligned))                                             \
	IF_QUADS(IF_LESS(REST, $4, short))                                             \
	IF_QUADS(WORK(LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, a, b)) \
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); JMP loop)

// RECORD_AT points r at the record of the quad that starts at the given row, which is row/4
// steps on. It overwrites PTR and spare.
#define RECORD_AT(row, r, spare) \
	FIELD(reflectionsLayout_recordStep, spare) \
	COPY($(SIZE/4), PTR)                       \
	TIMES(spare, PTR)                          \
	TIMES(row, PTR)                            \
	FIELD(reflectionsLayout_records, r)        \
	PLUS(PTR, r)

// SUBSTITUTE is quad.Triangle's Substitute, for the triangle at ptr and a row vector in each
// lane of a, b, c and d. It overwrites TMP.
#define FINISH(ptr, i, v)      SPREAD(i*SIZE, ptr, TMP); PROD(TMP, v, v)
#define CANCEL(ptr, i, a, v)   SPREAD(i*SIZE, ptr, TMP); FMS(TMP, a, v)
#define SUBSTITUTE(ptr, a, b, c, d) \
	FINISH(ptr, 0, a)                                                              \
	CANCEL(ptr, 1, a, b); FINISH(ptr, 2, b)                                        \
	CANCEL(ptr, 3, a, c); CANCEL(ptr, 4, b, c); FINISH(ptr, 5, c)                  \
	CANCEL(ptr, 6, a, d); CANCEL(ptr, 7, b, d); CANCEL(ptr, 8, c, d); FINISH(ptr, 9, d)

// A 4×4 triangle in single elements, by row and column. H00..H13 are the first lanes of
// P0..P3 and C0..C3, H23 is that of RUN, and H33 that of SUM.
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
