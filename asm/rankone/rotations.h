// rotationsGeneric in assembly. It works in whole vectors, and runs on into the
// workspace's padding.

KERNEL(·rotationsKernel, rotations_avx2_f64, rotations_avx2_f32, rotations_avx512_f64, rotations_avx512_f32, rotations_neon_f64, rotations_neon_f32)

	ELEMENT_OF(sweepLayout_t, ROW, TILE)
	ELEMENT_OF(sweepLayout_p, ROW, VEC)
	ELEMENT_OF(sweepLayout_q, ROW, PTR)
	ELEMENT_OF(sweepLayout_g, ROW, PTR2)
	SPREAD(sweepLayout_scalars+const_signSlot*SIZE, STATE, C0)

vector:
	LOAD(0, TILE, A0)
	LOAD(SIZE, TILE, A1)
	LOAD(0, VEC, A2)
	ROTATIONS
	STORE(A0, 0, PTR)
	STORE(A2, 0, PTR2)
	PLUS($VECTOR, TILE)
	PLUS($VECTOR, VEC)
	PLUS($VECTOR, PTR)
	PLUS($VECTOR, PTR2)
	PLUS($LANES, ROW)
	IF_LESS(ROW, BOTTOM, vector)
	RETURN
