// combineGeneric in assembly, for BOTTOM rows of y, a quad at a time. It finishes whole vectors
// of columns. product.h names the vector registers.
//
//	ROW, TILE  the quad's first and current column of M
//	VEC        the quad's first row of y
//	LEFT       the distance between the rows of x, and between those of y
//	RIGHT      the place along those rows, in bytes
//	REST       the bytes left in those rows; within a product, the columns of M left
//	PTR        the current row of x or y

KERNEL(·combineKernel, combine_avx2_f64, combine_avx2_f32, combine_avx512_f64, combine_avx512_f32, combine_neon_f64, combine_neon_f32)

// The offsets of the fields that depend on the size of an element.
#define RECIPROCAL_OF(row) combineLayout_reciprocals+row*SIZE
#define SIGN               combineLayout_reciprocals+4*SIZE

// MULTIPLY sets d = M·x, and leaves TILE just past M's depth columns.
#define MULTIPLY(EACH, ROW_OF, fours, ones, done) \
	EACH(CLEAR_SUMS, 0)                    \
	COPY(ROW, TILE)                        \
	FIELD(combineLayout_xAt, REST)         \
	ELEMENT_OF(combineLayout_x, REST, PTR) \
	PLUS(RIGHT, PTR)                       \
	FIELD(combineLayout_depth, REST)       \
	IF_LESS(REST, $4, ones)                \
fours:                                     \
	STEP(EACH, ROW_OF)                     \
	STEP(EACH, ROW_OF)                     \
	STEP(EACH, ROW_OF)                     \
	STEP(EACH, ROW_OF)                     \
	MINUS($4, REST)                        \
	IF_NOT_LESS(REST, $4, fours)           \
ones:                                      \
	IF_EQUAL(REST, $0, done)               \
	STEP(EACH, ROW_OF)                     \
	MINUS($1, REST)                        \
	JMP ones                               \
done:

// STEP adds one column of M times one row of x to d. Where M is stored by columns, more of
// them are in use than the hardware's prefetcher follows.
#define STEP(EACH, ROW_OF) \
	EACH(LOAD_ROW_OF_X, 0)                     \
	PICK_AT(AT0); ACROSS_ROW0(ROW_OF, GAIN, 0) \
	PICK_AT(AT1); ACROSS_ROW1(ROW_OF, GAIN, 0) \
	PICK_AT(AT2); ACROSS_ROW2(ROW_OF, GAIN, 0) \
	PICK_AT(AT3); ACROSS_ROW3(ROW_OF, GAIN, 0) \
	PREFETCH_8_ROWS_BELOW                      \
	PLUS(COL_STEP, TILE)                       \
	PLUS(LEFT, PTR)

#define LOAD_ROW_OF_X(none, j, x, d0, d1, d2, d3) LOAD(j*VECTOR, PTR, x)

// For one vector of the row of y at PTR: y += TMP·d, or d = y − d, or y = x = TMP·d.
#define ADD_TO_Y(none, j, x, d) LOAD(j*VECTOR, PTR, x); FMA(TMP, d, x); STORE(x, j*VECTOR, PTR)
#define FROM_Y(none, j, x, d)   LOAD(j*VECTOR, PTR, x); DIFF(x, d, d)
#define SOLVE(none, j, x, d)    PROD(TMP, d, x); STORE(x, j*VECTOR, PTR)

#define EACH_ROW_OF_Y(ROW_OF, DO) \
	OFFSET(VEC, RIGHT, PTR); ACROSS_ROW0(ROW_OF, DO, 0) \
	PLUS(LEFT, PTR); ACROSS_ROW1(ROW_OF, DO, 0)         \
	PLUS(LEFT, PTR); ACROSS_ROW2(ROW_OF, DO, 0)         \
	PLUS(LEFT, PTR); ACROSS_ROW3(ROW_OF, DO, 0)

// DIVIDE sets y = D⁻¹d, where D is M's diagonal block at TILE. Each row of the result is found in
// the registers of x, and the later rows of d lose their multiples of it.
#define DIVIDE(ROW_OF) \
	OFFSET(VEC, RIGHT, PTR)                                             \
	SPREAD(RECIPROCAL_OF(0), STATE, TMP); ACROSS_ROW0(ROW_OF, SOLVE, 0) \
	PICK_AT(AT1); ACROSS_ROW1(ROW_OF, LOSE, 0)                          \
	PICK_AT(AT2); ACROSS_ROW2(ROW_OF, LOSE, 0)                          \
	PICK_AT(AT3); ACROSS_ROW3(ROW_OF, LOSE, 0)                          \
	PLUS(LEFT, PTR); PLUS(COL_STEP, TILE)                               \
	SPREAD(RECIPROCAL_OF(1), STATE, TMP); ACROSS_ROW1(ROW_OF, SOLVE, 0) \
	PICK_AT(AT2); ACROSS_ROW2(ROW_OF, LOSE, 0)                          \
	PICK_AT(AT3); ACROSS_ROW3(ROW_OF, LOSE, 0)                          \
	PLUS(LEFT, PTR); PLUS(COL_STEP, TILE)                               \
	SPREAD(RECIPROCAL_OF(2), STATE, TMP); ACROSS_ROW2(ROW_OF, SOLVE, 0) \
	PICK_AT(AT3); ACROSS_ROW3(ROW_OF, LOSE, 0)                          \
	PLUS(LEFT, PTR)                                                     \
	SPREAD(RECIPROCAL_OF(3), STATE, TMP); ACROSS_ROW3(ROW_OF, SOLVE, 0)

// COMBINE takes this many vectors, if the REST bytes of the rows reach into the last of them.
// Its other arguments are labels.
#define COMBINE(vectors, EACH, ROW_OF, fours, ones, multiplied, add, fewer) \
	IF_LESS(REST, $((vectors-1)*VECTOR+1), fewer)   \
	MULTIPLY(EACH, ROW_OF, fours, ones, multiplied) \
	FIELD(combineLayout_substitutes, PTR)           \
	IF_EQUAL(PTR, $0, add)                          \
	EACH_ROW_OF_Y(ROW_OF, FROM_Y)                   \
	DIVIDE(ROW_OF)                                  \
	PLUS($(vectors*VECTOR), RIGHT)                  \
	JMP columns                                     \
add:                                                \
	SPREAD(SIGN, STATE, TMP)                        \
	EACH_ROW_OF_Y(ROW_OF, ADD_TO_Y)                 \
	PLUS($(vectors*VECTOR), RIGHT)                  \
	JMP columns                                     \
fewer:

// S1 is 1.
#define INVERT(at, row) MOVS at, S0; QUOT1(S1, S0, S0); MOVS S0, (RECIPROCAL_OF(row))(STATE); PLUS(COL_STEP, TILE)

	LOAD_STEPS
	FIELD(combineLayout_at, PTR)
	ELEMENT_OF(matrixLayout_Data, PTR, ROW)
	FIELD(combineLayout_yAt, PTR)
	ELEMENT_OF(combineLayout_x, PTR, VEC)
	FIELD(combineLayout_step, LEFT)
	TO_BYTES(LEFT)

quad:
	COPY($0, RIGHT)
	FIELD(combineLayout_substitutes, PTR)
	IF_EQUAL(PTR, $0, columns)

	// Phase 1, only in a substitution. The reciprocals of M's diagonal, whose divisions run during
	// the first product. The 1 for them is the square of the sign.
	FIELD(combineLayout_depth, TILE)
	TIMES(COL_STEP, TILE)
	PLUS(ROW, TILE)
	MOVS (SIGN)(STATE), S1
	PROD1(S1, S1, S1)
	INVERT(AT0, 0)
	INVERT(AT1, 1)
	INVERT(AT2, 2)
	INVERT(AT3, 3)

	// Phase 2. The widest product that fits, until no columns are left.
columns:
	FIELD(combineLayout_columns, REST)
	TO_BYTES(REST)
	MINUS(RIGHT, REST)
	IF_MANY(COMBINE(4, FOUR_VECTORS, ROW_OF_FOUR, fours4, ones4, multiplied4, add4, fewerThan4))

	// With sixteen registers, four vectors go as two and two, since one takes as long as two.
	IF_NOT_LESS(REST, $(4*VECTOR+1), three)
	IF_NOT_LESS(REST, $(3*VECTOR+1), fewerThan3)

three:
	COMBINE(3, THREE_VECTORS, ROW_OF_THREE, fours3, ones3, multiplied3, add3, fewerThan3)
	COMBINE(2, TWO_VECTORS, ROW_OF_TWO, fours2, ones2, multiplied2, add2, fewerThan2)
	COMBINE(1, ONE_VECTOR, ROW_OF_ONE, fours1, ones1, multiplied1, add1, none)

	// The next quad. In a substitution this one's rows of y have become rows of x.
	FIELD(combineLayout_depth, REST)
	FIELD(combineLayout_substitutes, PTR)
	PLUS(PTR, REST)
	SET_FIELD(REST, combineLayout_depth)
	PLUS(ROW_STEP, ROW); PLUS(ROW_STEP3, ROW)
	TRIPLE(LEFT, PTR); PLUS(LEFT, VEC); PLUS(PTR, VEC)
	MINUS($4, BOTTOM)
	IF_NOT_LESS(BOTTOM, $1, quad)
	RETURN

#undef RECIPROCAL_OF
#undef SIGN
#undef MULTIPLY
#undef STEP
#undef LOAD_ROW_OF_X
#undef ADD_TO_Y
#undef FROM_Y
#undef SOLVE
#undef EACH_ROW_OF_Y
#undef DIVIDE
#undef COMBINE
#undef INVERT
