// mulGeneric in assembly, for p = Rx. p[k] is the dot product of row k with x from x[k] on.
//
//	AT_X  x[k]
//	PTR   walks along x from there, until LIMIT
//	PTR2  walks along the factor

KERNEL(·mulRKernel, mul_r_avx2_f64, mul_r_avx2_f32, mul_r_avx512_f64, mul_r_avx512_f32, mul_r_neon_f64, mul_r_neon_f32)

	BEGIN

share:
	POINT_ALL
	COPY(AT_R, PTR2)

pack:
	WIDE(CLEAR_CHECK)
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	WIDE(CLEAR_DOT)
	COPY(AT_X, PTR)

element:
	WIDE(ADD_TERM)
	PLUS($BAND, PTR2)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)

	WIDE(DELIVER)
	PLUS($BAND, AT_X)
	PLUS($BAND, AT_P)
	IF_LESS(AT_X, LIMIT, row)
	FINISH_WIDE(BAND)
