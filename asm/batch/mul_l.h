// mulLGeneric in assembly: p = Rᵀx, a column of R at a time.
//
//	AT_R      the top of the column
//	PTR2      walks down it, as PTR does along x
//	COL_STEP  the way to the next row, which shrinks as the rows do
//	LIMIT     the element of x after the column's last

KERNEL(·mulLKernel, mul_l_avx2_f64, mul_l_avx2_f32, mul_l_avx512_f64, mul_l_avx512_f32, mul_l_neon_f64, mul_l_neon_f32)

#define ADD_TERM(at, dot, b, c, d, check) LOAD(at, PTR2, A0); LOAD(at, PTR, A1); FMA(A0, A1, dot)

	BEGIN

share:
	POINT_ALL

pack:
	BOTH(CLEAR_CHECK)
	COPY(AT_X, LIMIT)

column:
	BOTH(CLEAR_DOT)
	PLUS($BAND, LIMIT)
	COPY(AT_X, PTR)
	COPY(AT_R, PTR2)
	COPY(LENGTH, COL_STEP)

element:
	BOTH(ADD_TERM)
	MINUS($BAND, COL_STEP)
	PLUS(COL_STEP, PTR2)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)

	BOTH(DELIVER)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_UNEQUAL(COL_STEP, $0, column)

	COPY(LIMIT, AT_X)
	COPY(PTR2, AT_R)
	PLUS($BAND, AT_R)
	FINISH(BAND)

#undef ADD_TERM
