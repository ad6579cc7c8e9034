// The loop of every tile kernel: four rows of R, across REST columns from TILE,
// with VEC keeping step along a vector in the workspace.
//
// The including body defines WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b).
// LOAD_R and STORE_R move the four rows between R and A0..A3, transposing them
// if the factor is lower. LOAD_V(ptr) and STORE_V(ptr) move RUN. a and b are
// labels for WORK's own loops. WORK is expanded for a whole vector, for four
// columns and for one. The narrow loads clear the other lanes, so the same
// arithmetic serves all three and an element's bits do not depend on its place.
//
// A body may also define GROUP_WORK(LOAD_R, STORE_R, a, b), which takes GROUP
// whole vectors and moves TILE past them, or PAIR_WORK, which takes two whole
// vectors of an upper factor, or FOURS_WORK, which takes four of them where there
// are 32 registers. ONLY_UPPER or ONLY_LOWER leaves out the other layout.
//
// Options are macros that drop their argument, because the assembler expands
// macros even between #ifdef and #endif, and gives up after a hundred.

#ifdef GROUP_WORK
#define IF_GROUPS(code) code
#else
#define IF_GROUPS(code)
#endif

#ifdef PAIR_WORK
#define IF_PAIRS(code) code
#else
#define IF_PAIRS(code)
#endif

#ifdef FOURS_WORK
#define IF_FOURS(code) IF_MANY(code)
#else
#define IF_FOURS(code)
#endif

#ifdef ONLY_LOWER
#define IF_UPPER(code)
#else
#define IF_UPPER(code) code
#endif

#ifdef ONLY_UPPER
#define IF_LOWER(code)
#else
#define IF_LOWER(code) code
#endif

// In both layouts, quads lead up to an aligned vector and take what they can of the rest.
#define UPPER_COLUMNS \
upper: \
	IF_QUADS(IF_ALIGNED(VEC, upperAligned)) \
	IF_QUADS(upperEdge: IF_LESS(REST, $4, single)) \
	IF_QUADS(WORK(LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, upperQuadA, upperQuadB)) \
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); JMP upper) \
upperAligned: \
	IF_GROUPS(IF_LESS(REST, $(GROUP*LANES), upperVectors)) \
	IF_GROUPS(GROUP_WORK(LOAD_UPPER, STORE_UPPER, upperGroupA, upperGroupB)) \
	IF_GROUPS(ADVANCE(GROUP*LANES); JMP upperAligned) \
	IF_FOURS(IF_LESS(REST, $(4*LANES), upperVectors)) \
	IF_FOURS(upperFour: FOURS_WORK) \
	IF_FOURS(PLUS($(4*VECTOR), TILE); ADVANCE(4*LANES)) \
	IF_FOURS(IF_NOT_LESS(REST, $(4*LANES), upperFour)) \
	IF_PAIRS(IF_LESS(REST, $(2*LANES), upperVectors)) \
	IF_PAIRS(upperPair: PAIR_WORK) \
	IF_PAIRS(PLUS($(2*VECTOR), TILE); ADVANCE(2*LANES)) \
	IF_PAIRS(IF_NOT_LESS(REST, $(2*LANES), upperPair)) \
upperVectors: \
	IF_LESS(REST, $LANES, upperRest) \
upperVector: \
	WORK(LOAD_UPPER, STORE_UPPER, LOAD_WIDE, STORE_WIDE, upperVectorA, upperVectorB) \
	PLUS($VECTOR, TILE) \
	ADVANCE(LANES) \
	IF_NOT_LESS(REST, $LANES, upperVector) \
upperRest: \
	IF_QUADS(IF_NOT_LESS(REST, $4, upperEdge)) \
	JMP single

#define LOWER_COLUMNS \
lower: \
	IF_QUADS(IF_ALIGNED(VEC, lowerAligned)) \
	IF_QUADS(lowerEdge: IF_LESS(REST, $4, single)) \
	IF_QUADS(WORK(LOAD_LOWER_QUAD, STORE_LOWER_QUAD, LOAD_QUAD, STORE_QUAD, lowerQuadA, lowerQuadB)) \
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); JMP lower) \
lowerAligned: \
	IF_GROUPS(IF_LESS(REST, $(GROUP*LANES), lowerVectors)) \
	IF_GROUPS(GROUP_WORK(LOAD_LOWER, STORE_LOWER, lowerGroupA, lowerGroupB)) \
	IF_GROUPS(ADVANCE(GROUP*LANES); JMP lowerAligned) \
lowerVectors: \
	IF_LESS(REST, $LANES, lowerRest) \
lowerVector: \
	WORK(LOAD_LOWER, STORE_LOWER, LOAD_WIDE, STORE_WIDE, lowerVectorA, lowerVectorB) \
	SKIP_VECTOR \
	ADVANCE(LANES) \
	IF_NOT_LESS(REST, $LANES, lowerVector) \
lowerRest: \
	IF_QUADS(IF_NOT_LESS(REST, $4, lowerEdge)) \
	JMP single

	IF_UPPER(IF_LOWER(IF_UNEQUAL(COL_STEP, $SIZE, lower)))
	IF_UPPER(UPPER_COLUMNS)
	IF_LOWER(LOWER_COLUMNS)

singleColumn:
	WORK(LOAD_COLUMN, STORE_COLUMN, LOAD_ONE, STORE_ONE, singleA, singleB)
	PLUS(COL_STEP, TILE)
	ADVANCE(1)

single:
	IF_UNEQUAL(REST, $0, singleColumn)

#undef WORK
#undef IF_GROUPS
#undef IF_PAIRS
#undef IF_FOURS
#undef IF_UPPER
#undef IF_LOWER
#undef UPPER_COLUMNS
#undef LOWER_COLUMNS
