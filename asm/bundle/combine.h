// combineGeneric in assembly, for BOTTOM rows. It finishes whole vectors of columns.
//
//	P0..P3, C0..C3, G0..G3, H0..H3  d: one letter for each vector
//	A3, RUN, TMP2, SUM              d for the third vector of three
//	ROW, TILE                       the quad's first and current column of the matrix
//	VEC                             the quad's first row of y
//	RIGHT                           the place along the rows of x and y, in bytes
//	LEFT                            the distance between those rows
//	PTR2                            how far ahead of TILE the matrix is prefetched

KERNEL(·combineKernel, combine_avx2_f64, combine_avx2_f32, combine_avx512_f64, combine_avx512_f32, combine_neon_f64, combine_neon_f32)

// PICK_AT makes one element the multiplier that FMA_PICKED calls 0. PREFETCH_AHEAD is
// for a matrix stored by columns, of which more are in use than the hardware follows.
#ifdef GOARCH_arm64
#define PICK_AT(address) MOVS address, F(MULTIPLIERS)
#define PREFETCH_AHEAD   ADD PTR2, TILE, ADDRESS; PRFM (ADDRESS), PLDL1KEEP
#else
#define PICK_AT(address) SPREAD_AT(address, TMP)
#define PREFETCH_AHEAD   PREFETCHT0 (TILE)(PTR2*1)
#endif

// EACH_VECTOR for less than a group, and one row of the product at each width.
#define ONE_VECTOR(DO, argument)        DO(argument, 0, A0, P0, P1, P2, P3)
#define TWO_VECTORS(DO, argument)       ONE_VECTOR(DO, argument); DO(argument, 1, A1, C0, C1, C2, C3)
#define THREE_VECTORS(DO, argument)     TWO_VECTORS(DO, argument); DO(argument, 2, A2, A3, RUN, TMP2, SUM)
#define ROW_OF_ONE(at, p, c, g, h, d)   PICK_AT(at); GATHER(0, A0, p)
#define ROW_OF_TWO(at, p, c, g, h, d)   ROW_OF_ONE(at, p, c, g, h, d); GATHER(0, A1, c)
#define ROW_OF_THREE(at, p, c, g, h, d) ROW_OF_TWO(at, p, c, g, h, d); GATHER(0, A2, d)
#define ROW_OF_FOUR(at, p, c, g, h, d)  ROW_OF_TWO(at, p, c, g, h, d); GATHER(0, A2, g); GATHER(0, A3, h)

#define SIGN          combineLayout_triangle+const_triangleSize*SIZE
#define ADD_ROW(j, d) LOAD(j*VECTOR, PTR, A0); FMA(A1, d, A0); MOVE(A0, d); PLUS(LEFT, PTR)
#define PUT_ROW(j, d) STORE(d, j*VECTOR, PTR); PLUS(LEFT, PTR)
#define WITH_Y(DO_ROW, j, x, d0, d1, d2, d3) \
	OFFSET(VEC, RIGHT, PTR); DO_ROW(j, d0); DO_ROW(j, d1); DO_ROW(j, d2); DO_ROW(j, d3)
#define SUBSTITUTE_D(ptr, j, x, d0, d1, d2, d3) SUBSTITUTE(ptr, d0, d1, d2, d3)

// COMBINE takes this many vectors, if the REST bytes of the rows reach into the last.
#define COMBINE(vectors, EACH, ROW_OF, loop, add, put, fewer) \
	IF_LESS(REST, $((vectors-1)*VECTOR+1), fewer) \
	EACH(CLEAR_D, 0)                     \
	FIELD(combineLayout_depth, REST)     \
	IF_EQUAL(REST, $0, add)              \
	COPY(ROW, TILE)                      \
	FIELD(combineLayout_x, PTR)          \
	FIELD(combineLayout_xAt, PTR2)       \
	INDEX(PTR2, PTR)                     \
	PLUS(RIGHT, PTR)                     \
	COPY($16, PTR2)                      \
	TIMES(ROW_STEP, PTR2)                \
loop:                                    \
	EACH(LOAD_X, PTR)                    \
	ROW_OF(AT0, P0, C0, G0, H0, A3)      \
	ROW_OF(AT1, P1, C1, G1, H1, RUN)     \
	ROW_OF(AT2, P2, C2, G2, H2, TMP2)    \
	ROW_OF(AT3, P3, C3, G3, H3, SUM)     \
	PREFETCH_AHEAD                       \
	PLUS(COL_STEP, TILE)                 \
	PLUS(LEFT, PTR)                      \
	MINUS($1, REST)                      \
	IF_UNEQUAL(REST, $0, loop)           \
add:                                     \
	SPREAD(SIGN, STATE, A1)              \
	EACH(WITH_Y, ADD_ROW)                \
	FIELD(combineLayout_substitutes, PTR) \
	IF_EQUAL(PTR, $0, put)               \
	COPY(STATE, PTR)                     \
	PLUS($combineLayout_triangle, PTR)   \
	EACH(SUBSTITUTE_D, PTR)              \
put:                                     \
	EACH(WITH_Y, PUT_ROW)                \
	PLUS($(vectors*VECTOR), RIGHT)       \
	JMP columns                          \
fewer:

	LOAD_STEPS
	FIELD(combineLayout_at, PTR)
	ELEMENT_OF(matrixLayout_Data, PTR, ROW)
	FIELD(combineLayout_yAt, PTR)
	ELEMENT_OF(combineLayout_x, PTR, VEC)
	FIELD(combineLayout_step, LEFT)
	TO_BYTES(LEFT)

quad:
	COPY($0, RIGHT)

columns:
	FIELD(combineLayout_columns, REST)
	TO_BYTES(REST)
	MINUS(RIGHT, REST)
	IF_MANY(COMBINE(4, EACH_VECTOR, ROW_OF_FOUR, fourLoop, fourAdd, fourPut, fewerThanFour))

	// Two vectors are too few to hide an FMA's latency, and three fill sixteen registers.
	// With no more than those, four go as two and two, since one takes as long as two.
	IF_NOT_LESS(REST, $(4*VECTOR+1), three)
	IF_NOT_LESS(REST, $(3*VECTOR+1), fewerThanThree)

three:
	COMBINE(3, THREE_VECTORS, ROW_OF_THREE, threeLoop, threeAdd, threePut, fewerThanThree)
	COMBINE(2, TWO_VECTORS, ROW_OF_TWO, twoLoop, twoAdd, twoPut, fewerThanTwo)
	COMBINE(1, ONE_VECTOR, ROW_OF_ONE, oneLoop, oneAdd, onePut, next)

	PLUS(ROW_STEP, ROW); PLUS(ROW_STEP3, ROW)
	TRIPLE(LEFT, PTR); PLUS(LEFT, VEC); PLUS(PTR, VEC)
	MINUS($4, BOTTOM)
	IF_NOT_LESS(BOTTOM, $1, quad)
	RETURN

#undef PICK_AT
#undef PREFETCH_AHEAD
#undef TWO_VECTORS
#undef ROW_OF_TWO
#undef THREE_VECTORS
#undef ROW_OF_THREE
#undef SIGN
#undef ONE_VECTOR
#undef ROW_OF_ONE
#undef ROW_OF_FOUR
#undef ADD_ROW
#undef PUT_ROW
#undef WITH_Y
#undef SUBSTITUTE_D
#undef COMBINE
