// mulRGeneric in assembly: p = Rx.

KERNEL(·mulRKernel, mul_r_avx2_f64, mul_r_avx2_f32, mul_r_avx512_f64, mul_r_avx512_f32, mul_r_neon_f64, mul_r_neon_f32)

#define ADD_TERM(at, dot, b, c, d, check) LOAD(at, AT_R, A0); LOAD(at, PTR, A1); FMA(A0, A1, dot)

	BEGIN

share:
	POINT_ALL

pack:
	BOTH(CLEAR_CHECK)
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	BOTH(CLEAR_DOT)
	COPY(AT_X, PTR)

element:
	BOTH(ADD_TERM)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)

	BOTH(DELIVER)
	PLUS($BAND, AT_X)
	PLUS($BAND, AT_P)
	IF_LESS(AT_X, LIMIT, row)
	FINISH(BAND)

#undef ADD_TERM
