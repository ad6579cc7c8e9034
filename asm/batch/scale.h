// scaleGeneric in assembly: p = √alpha·R. LENGTH is that of a whole triangle.

KERNEL(·scaleKernel, scale_avx2_f64, scale_avx2_f32, scale_avx512_f64, scale_avx512_f32, scale_neon_f64, scale_neon_f32)

#define START(at, u, root, c, d, check) \
	LOAD(at, AT_SIGN, root) \
	ZERO(check)             \
	SUM2(root, check, root) \
	ROOT(root, root)

#define SCALE(at, u, root, c, d, check) LOAD(at, AT_R, u); PROD(root, u, u); STORE(u, at, AT_P); SUM2(check, u, check)

	BEGIN

share:
	POINT_ALL
	POINT(lanesLayout_sign, AT_SIGN)

pack:
	BOTH(START)
	PLUS($BAND, AT_SIGN)
	OFFSET(AT_P, LENGTH, LIMIT)

element:
	BOTH(SCALE)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_LESS(AT_P, LIMIT, element)
	FINISH(BAND)

#undef START
#undef SCALE
