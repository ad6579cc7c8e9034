// gatherGeneric in assembly. It takes four elements at a time, so it reads up to
// three past the last vector, and writes as many bands past each pack. The next
// pack writes over those.

KERNEL(·gatherKernel, gather_avx2_f64, gather_avx2_f32, gather_avx512_f64, gather_avx512_f32, gather_neon_f64, gather_neon_f32)

	BEGIN_TRANSFER

share:
	POINT_TRANSFER

pack:
	COPY(PLAIN, TILE)
	OFFSET(VEC, LENGTH, LIMIT)

quad:
	// A0 to A3 get four successive elements of every lane in the share.
	LOAD_LOWER
	STORE(A0, 0, VEC)
	STORE(A1, BAND, VEC)
	STORE(A2, 2*BAND, VEC)
	STORE(A3, 3*BAND, VEC)
	PLUS($(4*SIZE), TILE)
	PLUS($(4*BAND), VEC)
	IF_LESS(VEC, LIMIT, quad)

	COPY(LIMIT, VEC)
	PLUS(LENGTH, PLAIN)
	REPEAT(VECTOR)
	RETURN
