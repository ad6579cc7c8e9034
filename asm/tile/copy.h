// copyGeneric in assembly: BOTTOM rows, the first of which is RIGHT long.
//
//	TILE, VEC           the row in src and in dst
//	ROW_STEP, COL_STEP  the distances to their next rows, in elements
//	RIGHT, LEFT         the length of the row, and how much longer the next is
//	PTR, PTR2, REST     walk along the row in src and in dst, and count what is left of it
//	A0, SUM             the sum of the row, and of the rows before it

KERNEL(·copyKernel, copy_avx2_f64, copy_avx2_f32, copy_avx512_f64, copy_avx512_f32, copy_neon_f64, copy_neon_f32)

#define COPY_PART(LOAD_V, STORE_V) LOAD_V(PTR); STORE_V(PTR2); SUM2(A0, RUN, A0)
#define NEXT(columns) PLUS($(columns*SIZE), PTR); PLUS($(columns*SIZE), PTR2); MINUS($(columns), REST)

	FIELD(copyLayout_src, TILE)
	FIELD(copyLayout_dst, VEC)
	FIELD(copyLayout_srcStep, ROW_STEP)
	FIELD(copyLayout_dstStep, COL_STEP)
	FIELD(copyLayout_growth, LEFT)
	ZERO(SUM)

row:
	COPY(TILE, PTR)
	COPY(VEC, PTR2)
	COPY(RIGHT, REST)
	ZERO(A0)
	IF_LESS(REST, $LANES, single)
	IF_LESS(REST, $(2*LANES), last)

pair:
	// Two vectors at a time.
	LOAD(0, PTR, A1)
	LOAD(VECTOR, PTR, A2)
	STORE(A1, 0, PTR2)
	STORE(A2, VECTOR, PTR2)
	SUM2(A1, A2, A1)
	SUM2(A0, A1, A0)
	NEXT(2*LANES)
	IF_NOT_LESS(REST, $(2*LANES), pair)
	IF_LESS(REST, $LANES, overlap)

last:
	// One whole vector is left, and perhaps part of another.
	COPY_PART(LOAD_WIDE, STORE_WIDE)
	NEXT(LANES)

overlap:
	// The final vector ends with the row, and copies some elements again.
	INDEX(REST, PTR)
	INDEX(REST, PTR2)
	MINUS($VECTOR, PTR)
	MINUS($VECTOR, PTR2)
	COPY_PART(LOAD_WIDE, STORE_WIDE)

next:
	SUM2(SUM, A0, SUM)
	INDEX(ROW_STEP, TILE)
	INDEX(COL_STEP, VEC)
	PLUS(LEFT, RIGHT)
	MINUS($1, BOTTOM)
	IF_UNEQUAL(BOTTOM, $0, row)
	RETURN_SUM

single:
	// A row that is shorter than a vector goes an element at a time.
	COPY_PART(LOAD_ONE, STORE_ONE)
	NEXT(1)
	IF_UNEQUAL(REST, $0, single)
	JMP next

#undef COPY_PART
#undef NEXT
