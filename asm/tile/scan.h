// scanGeneric in assembly. It reads the rows [ROW, BOTTOM) of the storage, between LEFT
// and RIGHT and within the triangle.
//
//	TILE       the row of the storage
//	ROW_STEP   the distance to the next one, in elements
//	PTR, PTR2  walk along it, to where the last vector starts
//	A0, SUM    the sum of the row, and of the rows before it

KERNEL(·scanKernel, scan_avx2_f64, scan_avx2_f32, scan_avx512_f64, scan_avx512_f32, scan_neon_f64, scan_neon_f32)

#define TAKE(LOAD_V, ptr, sum) LOAD_V(ptr); SUM2(sum, RUN, sum)

	// One of the two steps is 1, so their product is the stride.
	FIELD(matrixLayout_RowStep, ROW_STEP)
	FIELD(matrixLayout_ColStep, COL_STEP)
	TIMES(COL_STEP, ROW_STEP)
	COPY(ROW, PTR)
	TIMES(ROW_STEP, PTR)
	ELEMENT_OF(matrixLayout_Data, PTR, TILE)
	ZERO(SUM)

row:
	// The triangle cuts the row to [VEC, REST): on the left if upper, and on the right if lower.
	COPY(LEFT, VEC)
	COPY(RIGHT, REST)
	IF_UNEQUAL(COL_STEP, $1, lower)
	IF_LESS(ROW, LEFT, cut)
	COPY(ROW, VEC)
	JMP cut

lower:
	IF_NOT_LESS(ROW, RIGHT, cut)
	COPY(ROW, REST)
	PLUS($1, REST)

cut:
	// PTR and PTR2 become its ends, and REST its length.
	COPY(TILE, PTR)
	COPY(TILE, PTR2)
	INDEX(VEC, PTR)
	INDEX(REST, PTR2)
	MINUS(VEC, REST)
	IF_LESS(REST, $LANES, edge)

	// The last vector ends with the row, and may take some elements again.
	MINUS($VECTOR, PTR2)
	LOAD(0, PTR2, A0)

vector:
	TAKE(LOAD_WIDE, PTR, A0)
	PLUS($VECTOR, PTR)
	IF_LESS(PTR, PTR2, vector)

next:
	SUM2(SUM, A0, SUM)
	INDEX(ROW_STEP, TILE)
	PLUS($1, ROW)
	IF_LESS(ROW, BOTTOM, row)
	RETURN_SUM

edge:
	// A row that is shorter than a vector goes by fours, and then an element at a time.
	ZERO(A0)

quad:
	IF_QUADS(IF_LESS(REST, $4, single))
	IF_QUADS(TAKE(LOAD_QUAD, PTR, A0))
	IF_QUADS(PLUS($(4*SIZE), PTR); MINUS($4, REST); JMP quad)

single:
	IF_EQUAL(PTR, PTR2, next)
	TAKE(LOAD_ONE, PTR, A0)
	PLUS($SIZE, PTR)
	JMP single

#undef TAKE
