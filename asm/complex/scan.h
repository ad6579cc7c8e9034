// scanGeneric in assembly: the sum of rows [ROW, BOTTOM) of the storage of a triangle of order
// RIGHT. STATE points to a matrix.
//
//	VEC, REST  the place in the row, and the elements left in it
//	P0..P3     four partial sums

KERNEL(·scanKernel, scan_avx2_c128, scan_avx2_c64, scan_avx512_c128, scan_avx512_c64, scan_neon_c128, scan_neon_c64)

#define GATHER(j, sum) LOAD(j*VECTOR, VEC, RUN); SUM2(sum, RUN, sum)

	LOAD_STEPS
	ZERO4(P0, P1, P2, P3)

row:
	// A row of an upper factor starts at its pivot, and one of a lower factor ends there.
	FIELD(matrixLayout_Data, VEC)
	IF_UNEQUAL(COL_STEP, $SIZE, lower)
	OFFSET(ROW_STEP, COL_STEP, PTR)
	COPY(RIGHT, REST)
	MINUS(ROW, REST)
	JMP start

lower:
	COPY(COL_STEP, PTR)
	COPY(ROW, REST)
	PLUS($1, REST)

start:
	TIMES(ROW, PTR)
	PLUS(PTR, VEC)
	IF_LESS(REST, $(4*LANES), vectors)

wide:
	GATHER(0, P0); GATHER(1, P1); GATHER(2, P2); GATHER(3, P3)
	ADVANCE(4*LANES)
	IF_NOT_LESS(REST, $(4*LANES), wide)

vectors:
	IF_LESS(REST, $LANES, singles)
	GATHER(0, P0)
	ADVANCE(LANES)
	JMP vectors

singles:
	IF_EQUAL(REST, $0, next)
	LOAD_ONE(VEC)
	SUM2(P1, RUN, P1)
	ADVANCE(1)
	JMP singles

next:
	PLUS($1, ROW)
	IF_LESS(ROW, BOTTOM, row)

	SUM2(P0, P1, P0)
	SUM2(P2, P3, P2)
	SUM2(P0, P2, SUM)
	RETURN_SUM

#undef GATHER
