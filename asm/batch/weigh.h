// weighGeneric in assembly: each alpha becomes a sign, and x takes the root of the rest.

KERNEL(·weighKernel, weigh_avx2_f64, weigh_avx2_f32, weigh_avx512_f64, weigh_avx512_f32, weigh_neon_f64, weigh_neon_f32)

#define SPLIT(at, weight, sign, c, d, e) \
	LOAD(at, AT_SCALAR, weight)          \
	ZERO(A0)                           \
	MOVE(RUN, sign)                    \
	WHERE_LESS(A0, weight, TMP2, sign) \
	STORE(sign, at, AT_SCALAR)           \
	FMS(sign, weight, A0)              \
	ROOT(A0, weight)

#define WEIGH(at, weight, sign, c, d, e) LOAD(at, AT_X, A1); ZERO(A0); FMA(weight, A1, A0); STORE(A0, at, AT_X)

	BEGIN
	CONSTANT(const_oneSlot, RUN)
	DIFF(SUM, RUN, TMP2) // −1

share:
	POINT(lanesLayout_x, AT_X)
	POINT(lanesLayout_scalars, AT_SCALAR)

pack:
	BOTH(SPLIT)
	PLUS($BAND, AT_SCALAR)
	OFFSET(AT_X, LENGTH, LIMIT)

element:
	BOTH(WEIGH)
	PLUS($BAND, AT_X)
	IF_LESS(AT_X, LIMIT, element)
	NEXT_PACK
	RETURN

#undef SPLIT
#undef WEIGH
