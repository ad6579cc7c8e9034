// diagonalGeneric in assembly, for the block at ROW of a matrix of order BOTTOM. Its time
// is one long chain, so the triangle stays in registers. It returns the last pivot that
// it found, and has written nothing unless that is positive.
//
//	REST        the rows from ROW on. Of a short block, the rest holds any values.
//	VEC, RIGHT  the current and the one-past-last row of x

KERNEL(·diagonalKernel, diagonal_avx2_f64, diagonal_avx2_f32, diagonal_avx512_f64, diagonal_avx512_f32, diagonal_neon_f64, diagonal_neon_f32)

#define D00 S4
#define D01 S6
#define D11 S7
#define D02 S8
#define D12 S9
#define D22 S10
#define D03 S11
#define D13 S12
#define D23 S13
#define D33 S14

#define INVERSE(i) (eliminationLayout_plain+(const_triangleSize+i)*SIZE)(STATE)

#define NEXT_OR(size, end) IF_EQUAL(REST, $size, end); PLUS(COL_STEP, TILE)

// CHECK_PIVOT leaves the pivot where the result goes. S15 is 0.
#define CHECK_PIVOT(d, size) MOVE1(d, S5); IF_NOT_ABOVE(d, S15, end); IF_EQUAL(REST, $size, accepted)

// A column is finished from the reciprocals of the roots, in S0..S3. S15 is 1.
#define ABOVE(d, reciprocal, at, i) PROD1(d, reciprocal, d); MOVS d, at; MOVS d, INVERSE(i)
#define ON(d, reciprocal, at, i)    ROOT1(d, d); QUOT1(S15, d, reciprocal); MOVS d, at; MOVS reciprocal, INVERSE(i)

	LOAD_STEPS
	COPY(BOTTOM, RIGHT)
	START_AT(ROW, eliminationLayout_x)
	COPY(TILE, PTR2)
	ZERO4(SUM, P0, P1, P2)
	ZERO4(P3, C0, C1, C2)
	ZERO(TMP2)
	ZERO(C3)
	MOVS AT0, D00
	NEXT_OR(1, loaded)
	MOVS AT0, D01; MOVS AT1, D11
	NEXT_OR(2, loaded)
	MOVS AT0, D02; MOVS AT1, D12; MOVS AT2, D22
	NEXT_OR(3, loaded)
	MOVS AT0, D03; MOVS AT1, D13; MOVS AT2, D23; MOVS AT3, D33

loaded:
	FIELD(eliminationLayout_xStep, LEFT)
	FIELD(eliminationLayout_count, RIGHT)
	TO_BYTES(LEFT)
	TIMES(LEFT, RIGHT)
	PLUS(VEC, RIGHT)
	JMP next

reduce:
	MOVS (0*SIZE)(VEC), S0
	MOVS (1*SIZE)(VEC), S1
	MOVS (2*SIZE)(VEC), S2
	MOVS (3*SIZE)(VEC), S3
	FMS1(S0, S0, D00); FMS1(S0, S1, D01); FMS1(S0, S2, D02); FMS1(S0, S3, D03)
	FMS1(S1, S1, D11); FMS1(S1, S2, D12); FMS1(S1, S3, D13)
	FMS1(S2, S2, D22); FMS1(S2, S3, D23)
	FMS1(S3, S3, D33)

next:
	PLUS(LEFT, VEC)
	IF_UNEQUAL(VEC, RIGHT, reduce)

	CHECK_PIVOT(D00, 1)
	QUOT1(D01, D00, S1); QUOT1(D02, D00, S2); QUOT1(D03, D00, S3)
	FMS1(S1, D01, D11); FMS1(S1, D02, D12); FMS1(S1, D03, D13)
	FMS1(S2, D02, D22); FMS1(S2, D03, D23)
	FMS1(S3, D03, D33)
	CHECK_PIVOT(D11, 2)
	QUOT1(D12, D11, S2); QUOT1(D13, D11, S3)
	FMS1(S2, D12, D22); FMS1(S2, D13, D23)
	FMS1(S3, D13, D33)
	CHECK_PIVOT(D22, 3)
	QUOT1(D23, D22, S3)
	FMS1(S3, D23, D33)
	CHECK_PIVOT(D33, 4)

accepted:
	COPY(PTR2, TILE)
	MOVS eliminationLayout_plain(STATE), S15
	ON(D00, S0, AT0, 0)
	NEXT_OR(1, end)
	ABOVE(D01, S0, AT0, 1); ON(D11, S1, AT1, 2)
	NEXT_OR(2, end)
	ABOVE(D02, S0, AT0, 3); ABOVE(D12, S1, AT1, 4); ON(D22, S2, AT2, 5)
	NEXT_OR(3, end)
	ABOVE(D03, S0, AT0, 6); ABOVE(D13, S1, AT1, 7); ABOVE(D23, S2, AT2, 8); ON(D33, S3, AT3, 9)

end:
	RETURN_TMP

#undef D00
#undef D01
#undef D11
#undef D02
#undef D12
#undef D22
#undef D03
#undef D13
#undef D23
#undef D33
#undef INVERSE
#undef NEXT_OR
#undef CHECK_PIVOT
#undef ABOVE
#undef ON
