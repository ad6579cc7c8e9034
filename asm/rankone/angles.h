// anglesGeneric in assembly: each row's sine and half-angle tangent, from p and t. It works
// in whole vectors, and runs on into the workspace's padding.

KERNEL(·anglesKernel, angles_avx2_f64, angles_avx2_f32, angles_avx512_f64, angles_avx512_f32, angles_neon_f64, angles_neon_f32)

	ELEMENT_OF(sweepLayout_t, ROW, TILE)
	ELEMENT_OF(sweepLayout_p, ROW, VEC)
	ELEMENT_OF(sweepLayout_half, ROW, PTR)
	ELEMENT_OF(sweepLayout_sine, ROW, PTR2)
	SPREAD(sweepLayout_scalars+const_curveSlot*SIZE, STATE, C0)
	SPREAD(0, TILE, RUN)
	ROOT(RUN, RUN)

vector:
	LOAD(SIZE, TILE, A1)
	LOAD(0, VEC, A2)
	ROOT(A1, A1)          // b = √t[k+1]
	SHIFT_IN(RUN, A1, A0) // a = √t[k], from the b of this vector and of the last
	MOVE(A1, RUN)
	SUM2(A0, A1, A3) // a + b
	PROD(C0, A0, A0)
	PROD(C0, A1, A1)
	MOST(A0, A1, A0) // d = max(curve·a, curve·b)

	// One division serves both.
	PROD(A0, A3, A1)
	QUOT(A2, A1, A2)
	PROD(A2, A3, A3) // sine = p/d
	PROD(A2, A0, A0) // half = p/(a + b)
	STORE(A3, 0, PTR2)
	STORE(A0, 0, PTR)

	PLUS($VECTOR, TILE)
	PLUS($VECTOR, VEC)
	PLUS($VECTOR, PTR)
	PLUS($VECTOR, PTR2)
	PLUS($LANES, ROW)
	IF_LESS(ROW, BOTTOM, vector)
	RETURN
