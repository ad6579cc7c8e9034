// The frame of the kernels that take one row of RIGHT elements.
//
//	TILE, PTR2, VEC  walk along src, dst and x
//	C0, P0           c and s, in every lane
//
// The including body defines WORK(LOAD_V, STORE_V), and adds its results to SUM.

#define NEXT(columns) PLUS($(columns*SIZE), TILE); PLUS($(columns*SIZE), PTR2); ADVANCE(columns)

	FIELD(rowLayout_Src, TILE)
	FIELD(rowLayout_Dst, PTR2)
	FIELD(rowLayout_X, VEC)
	SPREAD(rowLayout_C, STATE, C0)
	SPREAD(rowLayout_C+SIZE, STATE, P0)
	COPY(RIGHT, REST)
	ZERO(SUM)
	IF_LESS(REST, $LANES, edge)

vector:
	WORK(LOAD_WIDE, STORE_WIDE)
	NEXT(LANES)
	IF_NOT_LESS(REST, $LANES, vector)

edge:
	IF_QUADS(IF_LESS(REST, $4, single))
	IF_QUADS(WORK(LOAD_QUAD, STORE_QUAD); NEXT(4); JMP edge)

single:
	IF_EQUAL(REST, $0, done)
	WORK(LOAD_ONE, STORE_ONE)
	NEXT(1)
	JMP single

done:
	RETURN_SUM

#undef NEXT
#undef WORK
