// scatterGeneric in assembly. It writes nothing past a vector, so the last one to
// three elements go singly.
//
//	ROW_STEP3  the bytes of bands that the pack has left
//	ROW_STEP   the place of a single element in the first lane's vector

KERNEL(·scatterKernel, scatter_avx2_f64, scatter_avx2_f32, scatter_avx512_f64, scatter_avx512_f32, scatter_neon_f64, scatter_neon_f32)

#define SINGLE(lane) SPREAD(lane*SIZE, PTR, A0); STORE_A0; PLUS(COL_STEP, TILE)

	BEGIN_TRANSFER

share:
	POINT_TRANSFER

pack:
	COPY(PLAIN, ROW_STEP)
	COPY(LENGTH, ROW_STEP3)
	IF_LESS(ROW_STEP3, $(4*BAND), single)

quad:
	LOAD(0, VEC, A0)
	LOAD(BAND, VEC, A1)
	LOAD(2*BAND, VEC, A2)
	LOAD(3*BAND, VEC, A3)
	COPY(ROW_STEP, TILE)
	STORE_LOWER
	PLUS($(4*SIZE), ROW_STEP)
	PLUS($(4*BAND), VEC)
	MINUS($(4*BAND), ROW_STEP3)
	IF_NOT_LESS(ROW_STEP3, $(4*BAND), quad)
	IF_EQUAL(ROW_STEP3, $0, next)

single:
	COPY(ROW_STEP, TILE)
	COPY(VEC, PTR)
	PLUS($VECTOR, VEC)

lanes:
	SINGLE(0)
	SINGLE(1)
	PLUS($(2*SIZE), PTR)
	IF_LESS(PTR, VEC, lanes)
	PLUS($SIZE, ROW_STEP)
	PLUS($(BAND-VECTOR), VEC)
	MINUS($BAND, ROW_STEP3)
	IF_UNEQUAL(ROW_STEP3, $0, single)

next:
	PLUS(LENGTH, PLAIN)
	NEXT_SHARE(VECTOR)
	RETURN

#undef SINGLE
