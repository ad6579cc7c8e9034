// rotationsGeneric in assembly. It works in whole vectors, and runs on into the
// workspace's padding.
//
//	A0, A1, RUN  t, the next t, which is t′, and ρ = √(t·t′)
//	A2, A3, SUM  the parts of p, and sign·|p|², which is t′ − t
//	C0, C1       the sign, and −1

KERNEL(·rotationsKernel, rotations_avx2_c128, rotations_avx2_c64, rotations_avx512_c128, rotations_avx512_c64, rotations_neon_c128, rotations_neon_c64)

#define TAKE(slice, v) PART_OF(slice, PTR); LOAD(0, PTR, v)
#define GIVE(v, slice) PART_OF(slice, PTR); STORE(v, 0, PTR)

	SPREAD(SCALAR(const_signSlot), STATE, C0)
	SPREAD(SCALAR(const_signsSlot), STATE, C1)

vector:
	TAKE(sweepLayout_t, A0)
	LOAD(PART, PTR, A1)
	TAKE(sweepLayout_pRe, A2)
	TAKE(sweepLayout_pIm, A3)
	PROD(A0, A1, RUN)
	ROOT(RUN, RUN)
	PROD(A2, A2, SUM)
	FMA(A3, A3, SUM)
	PROD(C0, SUM, SUM)

	// g = sign·conj(p)/ρ
	QUOT(C0, RUN, TMP)
	PROD(TMP, A2, A2)
	PROD(C1, A3, A3)
	PROD(TMP, A3, A3)
	GIVE(A2, sweepLayout_gRe)
	GIVE(A3, sweepLayout_gIm)

	// down = (t − t′)/(t′ + ρ)
	SUM2(A1, RUN, A1)
	PROD(C1, SUM, A2)
	QUOT(A2, A1, A1)
	GIVE(A1, sweepLayout_down)

	// up = (t′ − t)/(t + ρ)
	SUM2(A0, RUN, A0)
	QUOT(SUM, A0, A0)
	GIVE(A0, sweepLayout_up)

	// A vector holds two parts for each of its LANES elements.
	PLUS($(2*LANES), ROW)
	IF_LESS(ROW, BOTTOM, vector)
	RETURN

#undef TAKE
#undef GIVE
