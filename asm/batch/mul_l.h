// mulGeneric in assembly, for p = Rᵀx. p[j] is the dot product of column j with x up to x[j].
//
//	AT_R         the top of the column
//	PTR2         walks down it
//	TO_NEXT_ROW  the bytes from an element of R to the one below, which shrink as the rows do
//	PTR          walks along x, until LIMIT, which is x[j+1]

KERNEL(·mulLKernel, mul_l_avx2_f64, mul_l_avx2_f32, mul_l_avx512_f64, mul_l_avx512_f32, mul_l_neon_f64, mul_l_neon_f32)

#define TO_NEXT_ROW AT_TERMS

	BEGIN

share:
	POINT_ALL

pack:
	WIDE(CLEAR_CHECK)
	COPY(AT_X, LIMIT)

column:
	WIDE(CLEAR_DOT)
	PLUS($BAND, LIMIT)
	COPY(AT_X, PTR)
	COPY(AT_R, PTR2)
	COPY(LENGTH, TO_NEXT_ROW)

element:
	WIDE(ADD_TERM)
	MINUS($BAND, TO_NEXT_ROW)
	PLUS(TO_NEXT_ROW, PTR2)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)

	WIDE(DELIVER)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_UNEQUAL(TO_NEXT_ROW, $0, column)

	// PTR2 has stopped on the last pivot, and the next pack follows that.
	COPY(LIMIT, AT_X)
	COPY(PTR2, AT_R)
	PLUS($BAND, AT_R)
	FINISH_WIDE(BAND)

#undef TO_NEXT_ROW
