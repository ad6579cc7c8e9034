// How a solve or a sweep begins a tile of a lower factor that lies above the diagonal. A few
// vectors of columns go through all its rows, so that their running vector stays in registers
// and the storage is read in order. Each vector is one chain of dependent FMAs, and the chains
// overlap. The columns that fill no vector are left to the including body, and LEFT
// is moved on to them. PTR2 is left with the tile's first column.
//
//	CORNER     the first element of the quad
//	VEC, PTR2  the quad's places in the slices FIRST_CONSTANT and SECOND_CONSTANT
//	REST       the number of rows left
//
// The body defines SPREAD_CONSTANTS, and APPLY(x), which takes the four rows at TILE through
// the running vector x. It names the registers X_0 to X_3 for it. The running vector comes from
// the slice FROM, and goes to TO. If IF_RECTANGLES drops its argument, all columns are left.

// These loops need no steps between rows, so they borrow those registers. LOAD_STEPS restores them.
#define CORNER       ROW_STEP
#define FIRST_COLUMN ROW_STEP3

#define NEXT_QUAD(ptr) EITHER(PLUS($(4*SIZE), ptr), MINUS($(4*SIZE), ptr))

// EACH_k does something for each of k vectors, given its offset and its register.
#define EACH_1(DO) DO(0, X_0)
#define EACH_2(DO) EACH_1(DO); DO(VECTOR, X_1)
#define EACH_4(DO) EACH_2(DO); DO(2*VECTOR, X_2); DO(3*VECTOR, X_3)

#define GET(offset, x)     LOAD(offset, PTR, x)
#define PUT(offset, x)     STORE(x, offset, PTR)
#define THROUGH(offset, x) APPLY(x); SKIP_VECTOR

// COLUMNS takes count vectors of columns at a time through all the rows, while that many are left.
#define COLUMNS(count, EACH, start, loop, end) \
start:                                               \
	COPY(RIGHT, REST)                            \
	MINUS(LEFT, REST)                            \
	IF_LESS(REST, $(count*LANES), end)           \
	ELEMENT_OF(FROM, LEFT, PTR)                  \
	EACH(GET)                                    \
	EITHER(COPY(ROW, REST), COPY(BOTTOM, REST); MINUS($4, REST)) \
	COPY(LEFT, PTR)                              \
	TIMES(COL_STEP, PTR)                         \
	ELEMENT_OF(matrixLayout_Data, REST, CORNER)  \
	PLUS(PTR, CORNER)                            \
	ELEMENT_OF(FIRST_CONSTANT, REST, VEC)        \
	ELEMENT_OF(SECOND_CONSTANT, REST, PTR2)      \
	COPY(BOTTOM, REST)                           \
	MINUS(ROW, REST)                             \
loop:                                                \
	COPY(CORNER, TILE)                           \
	SPREAD_CONSTANTS                             \
	EACH(THROUGH)                                \
	NEXT_QUAD(CORNER); NEXT_QUAD(VEC); NEXT_QUAD(PTR2) \
	MINUS($4, REST)                              \
	IF_NOT_LESS(REST, $1, loop)                  \
	ELEMENT_OF(TO, LEFT, PTR)                    \
	EACH(PUT)                                    \
	PLUS($(count*LANES), LEFT)                   \
	JMP start                                    \
end:

#define RECTANGLE \
	IF_EQUAL(COL_STEP, $SIZE, noRectangle)                           \
	IF_LESS(LEFT, BOTTOM, noRectangle)                               \
	COPY(LEFT, FIRST_COLUMN)                                         \
	COLUMNS(4, EACH_4, fourVectors, fourVectorsQuad, fourVectorsEnd) \
	COLUMNS(2, EACH_2, twoVectors, twoVectorsQuad, twoVectorsEnd)    \
	COLUMNS(1, EACH_1, oneVector, oneVectorQuad, oneVectorEnd)       \
	COPY(FIRST_COLUMN, PTR2)                                         \
	LOAD_STEPS                                                       \
noRectangle:

	COPY(LEFT, PTR2)
	IF_RECTANGLES(RECTANGLE)

#undef CORNER
#undef FIRST_COLUMN
#undef NEXT_QUAD
#undef EACH_1
#undef EACH_2
#undef EACH_4
#undef GET
#undef PUT
#undef THROUGH
#undef COLUMNS
#undef SPREAD_CONSTANTS
#undef APPLY
#undef X_0
#undef X_1
#undef X_2
#undef X_3
#undef RECTANGLE
#undef FIRST_CONSTANT
#undef SECOND_CONSTANT
#undef FROM
#undef TO
