// scaleGeneric in assembly: p = √alpha·R. LENGTH is that of a whole triangle.

KERNEL(·scaleKernel, scale_avx2_f64, scale_avx2_f32, scale_avx512_f64, scale_avx512_f32, scale_neon_f64, scale_neon_f32)

// FIND_ROOT gives √alpha as head + tail, as num.RootOf does. The root of a negative alpha
// is NaN, which reaches check.
#define FIND_ROOT(at, head, tail, c, d, check) \
	LOAD(at, AT_SCALAR, tail)                                     \
	ZERO(check)                                                 \
	SUM2(tail, check, tail) /* alpha, with −0 turned into +0 */ \
	ROOT(tail, head)                                            \
	FMS(head, head, tail)   /* alpha − head², exactly */        \
	SUM2(head, head, A0)                                        \
	MOST(A0, RUN, A0)       /* so that alpha = 0 is not 0/0 */  \
	QUOT(tail, A0, tail)

#define SCALE(at, head, tail, c, d, check) \
	LOAD(at, AT_R, A0)  \
	PROD(tail, A0, A1)  \
	FMA(head, A0, A1)   \
	STORE(A1, at, AT_P) \
	SUM2(check, A1, check)

	BEGIN
	CONSTANT(const_leastNormalSlot, RUN)

share:
	POINT_ALL

pack:
	BOTH(FIND_ROOT)
	PLUS($BAND, AT_SCALAR)
	OFFSET(AT_P, LENGTH, LIMIT)

element:
	BOTH(SCALE)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_LESS(AT_P, LIMIT, element)
	FINISH(BAND)

#undef FIND_ROOT
#undef SCALE
