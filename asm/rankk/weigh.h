// weighGeneric in assembly: BOTTOM vectors, each RIGHT long.
//
//	ROW, ROW_STEP  the vector in src, and the distance to the next
//	STATE          its place
//	TILE, VEC      walk along src and dst

KERNEL(·weighKernel, weigh_avx2_f64, weigh_avx2_f32, weigh_avx512_f64, weigh_avx512_f32, weigh_neon_f64, weigh_neon_f32)

#define WEIGH(LOAD_V, STORE_V, columns) \
	LOAD_V(TILE)                \
	PROD(C0, RUN, RUN)          \
	STORE_V(VEC)                \
	SUM2(A0, RUN, A0)           \
	PLUS($(columns*SIZE), TILE) \
	ADVANCE(columns)

	FIELD(weighLayout_src, ROW)
	FIELD(weighLayout_srcStep, ROW_STEP)
	FIELD(weighLayout_dst, PTR2)
	FIELD(weighLayout_places, STATE)
	ZERO(SUM)

next:
	COPY(ROW, TILE)
	COPY(PTR2, VEC)
	FIELD(placeLayout_offset, PTR)
	INDEX(PTR, VEC)
	SPREAD(placeLayout_weight, STATE, C0)
	COPY(RIGHT, REST)
	ZERO(A0)
	IF_LESS(REST, $LANES, edge)

vector:
	WEIGH(LOAD_WIDE, STORE_WIDE, LANES)
	IF_NOT_LESS(REST, $LANES, vector)

edge:
	IF_QUADS(IF_LESS(REST, $4, single))
	IF_QUADS(WEIGH(LOAD_QUAD, STORE_QUAD, 4); JMP edge)

single:
	IF_EQUAL(REST, $0, done)
	WEIGH(LOAD_ONE, STORE_ONE, 1)
	JMP single

done:
	SUM2(SUM, A0, SUM)
	INDEX(ROW_STEP, ROW)
	PLUS($placeLayout__size, STATE)
	MINUS($1, BOTTOM)
	IF_UNEQUAL(BOTTOM, $0, next)
	RETURN_SUM

#undef WEIGH
