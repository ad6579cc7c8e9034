// addOuterGeneric in assembly, for rows [ROW, BOTTOM) of a triangle of order RIGHT, in
// float64 only. A row starts at the multiple of four before its diagonal, and ends with a
// whole vector, in the padding.
//
//	TILE, PTR2  walk along the row: its high parts and its low parts
//	VEC, PTR    walk along b likewise
//	REST        the columns left in the row
//	ROW_STEP    the stride, in elements
//	C0, C1      a[ROW], high and low, in every lane

KERNEL(·outerKernel, outer_avx2_f64, unused, outer_avx512_f64, unused, outer_neon_f64, unused)

	FIELD(outerArgs_stride, ROW_STEP)

row:
	ELEMENT_OF(outerArgs_aHi, ROW, PTR)
	SPREAD(0, PTR, C0)
	ELEMENT_OF(outerArgs_aLo, ROW, PTR)
	SPREAD(0, PTR, C1)

	// LEFT is the first column, and COL_STEP its index in the triangle.
	COPY(ROW, LEFT)
	ROUND_DOWN_TO_4(LEFT)
	COPY(ROW, COL_STEP)
	TIMES(ROW_STEP, COL_STEP)
	PLUS(LEFT, COL_STEP)
	ELEMENT_OF(outerArgs_hi, COL_STEP, TILE)
	ELEMENT_OF(outerArgs_lo, COL_STEP, PTR2)
	ELEMENT_OF(outerArgs_bHi, LEFT, VEC)
	ELEMENT_OF(outerArgs_bLo, LEFT, PTR)
	COPY(RIGHT, REST)
	MINUS(LEFT, REST)

vector:
	// The product: a·b = P0 − P1. The first FMS gives the rounding error of P0 exactly.
	LOAD(0, VEC, A0)
	LOAD(0, PTR, A1)
	PROD(C0, A0, P0)
	MOVE(P0, P1)
	FMS(C0, A0, P1)
	FMS(C0, A1, P1)
	FMS(C1, A0, P1)

	// Knuth's two-sum of the high parts: hi + P0 = P2 + A2, exactly.
	LOAD(0, TILE, A2)
	SUM2(A2, P0, P2)
	DIFF(P2, A2, P3)
	DIFF(P0, P3, P0)
	DIFF(P2, P3, P3)
	DIFF(A2, P3, A2)
	SUM2(A2, P0, A2)

	// The low parts join that error: the new element is P2 + A2.
	LOAD(0, PTR2, A3)
	DIFF(A3, P1, A3)
	SUM2(A2, A3, A2)

	// Normalised, it is A0 + A2, where A0 is the sum rounded.
	SUM2(P2, A2, A0)
	DIFF(A0, P2, P2)
	DIFF(A2, P2, A2)
	STORE(A0, 0, TILE)
	STORE(A2, 0, PTR2)

	PLUS($VECTOR, TILE)
	PLUS($VECTOR, PTR2)
	PLUS($VECTOR, PTR)
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $1, vector)

	PLUS($1, ROW)
	IF_LESS(ROW, BOTTOM, row)
	RETURN
