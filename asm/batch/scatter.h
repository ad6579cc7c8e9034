// scatterGeneric in assembly. It takes four elements at a time, and writes nothing past a
// vector. So its last four may overlap those before, and a shorter vector goes an element at a time.
//
//	BYTES_LEFT  the bytes of bands that the pack has left
//	FIRST_LANE  the place of the next element in the first lane's vector

KERNEL(·scatterKernel, scatter_avx2_f64, scatter_avx2_f32, scatter_avx512_f64, scatter_avx512_f32, scatter_neon_f64, scatter_neon_f32)

#define BYTES_LEFT ROW_STEP3
#define FIRST_LANE ROW_STEP

// SINGLE writes one lane of the band at PTR, and steps to the next lane's vector.
#define SINGLE(lane) SPREAD(lane*SIZE, PTR, A0); STORE_A0; PLUS(COL_STEP, TILE)

	BEGIN_TRANSFER

share:
	POINT_TRANSFER

pack:
	COPY(PLAIN, FIRST_LANE)
	COPY(LENGTH, BYTES_LEFT)
	IF_LESS(BYTES_LEFT, $(4*BAND), single)

quad:
	// Four bands become four successive elements of every lane in the share.
	LOAD(0, VEC, A0)
	LOAD(BAND, VEC, A1)
	LOAD(2*BAND, VEC, A2)
	LOAD(3*BAND, VEC, A3)
	COPY(FIRST_LANE, TILE)
	STORE_LOWER
	PLUS($(4*SIZE), FIRST_LANE)
	PLUS($(4*BAND), VEC)
	MINUS($(4*BAND), BYTES_LEFT)
	IF_NOT_LESS(BYTES_LEFT, $(4*BAND), quad)
	IF_EQUAL(BYTES_LEFT, $0, next)

	// Step back, so that exactly four are left.
	COPY(PLAIN, FIRST_LANE)
	PLUS(COL_STEP, FIRST_LANE)
	MINUS($(4*SIZE), FIRST_LANE)
	PLUS(BYTES_LEFT, VEC)
	COPY($(4*BAND), BYTES_LEFT)
	MINUS(BYTES_LEFT, VEC)
	JMP quad

single:
	// One band becomes one element of every lane, two lanes at a time.
	COPY(FIRST_LANE, TILE)
	COPY(VEC, PTR)
	PLUS($VECTOR, VEC)

lanes:
	SINGLE(0)
	SINGLE(1)
	PLUS($(2*SIZE), PTR)
	IF_LESS(PTR, VEC, lanes)
	PLUS($SIZE, FIRST_LANE)
	PLUS($(BAND-VECTOR), VEC)
	MINUS($BAND, BYTES_LEFT)
	IF_UNEQUAL(BYTES_LEFT, $0, single)

next:
	PLUS(LENGTH, PLAIN)
	REPEAT(VECTOR)
	RETURN

#undef BYTES_LEFT
#undef FIRST_LANE
#undef SINGLE
