// forwardGeneric in assembly: p = R⁻ᵀx, and whether the lane is an ordinary one.
//
//	PTR   reads what is left of x: from x in the first row, and then from p
//	PTR2  writes it to p

KERNEL(·forwardKernel, forward_avx2_f64, forward_avx2_f32, forward_avx512_f64, forward_avx512_f32, forward_neon_f64, forward_neon_f32)

#define START(at, p, t, sign, least, check) \
	CONSTANT(const_oneSlot, t) \
	MOVE(t, least)             \
	ZERO(check)                \
	LOAD(at, AT_SIGN, sign)

#define PIVOT(at, p, t, sign, least, check) \
	LOAD(at, AT_R, A0)      \
	LOAD(at, PTR, p)        \
	QUOT(p, A0, p)          \
	STORE(p, at, AT_P)      \
	LEAST(least, A0, least) \
	FMA(A0, A0, check)      \
	PROD(sign, p, A1)       \
	FMA(A1, p, t)

#define SUBTRACT(at, p, t, sign, least, check) \
	LOAD(at, AT_R, A0)     \
	LOAD(BAND+at, PTR, A1) \
	FMS(p, A0, A1)         \
	STORE(A1, at, PTR2)    \
	FMA(A0, A0, check)

#define JUDGE(at, p, t, sign, least, check) \
	SUM2(check, t, check)              \
	CONSTANT(const_leastRSlot, A0)     \
	WHERE_LESS(least, A0, TMP2, check) \
	CONSTANT(const_doubtfulSlot, A0)   \
	WHERE_LESS(t, A0, TMP2, check)     \
	WHERE_LESS(RUN, t, TMP2, check)

	BEGIN
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_mostTSlot, RUN)
	FIELD(lanesLayout_signStep, COL_STEP)

share:
	POINT_ALL
	POINT(lanesLayout_sign, AT_SIGN)

pack:
	BOTH(START)
	INDEX(COL_STEP, AT_SIGN)
	COPY(AT_X, PTR)
	PLUS(LENGTH, AT_X)
	OFFSET(AT_P, LENGTH, LIMIT)

row:
	BOTH(PIVOT)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_EQUAL(AT_P, LIMIT, solved)
	COPY(AT_P, PTR2)

element:
	BOTH(SUBTRACT)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR)
	PLUS($BAND, PTR2)
	IF_LESS(PTR2, LIMIT, element)
	COPY(AT_P, PTR)
	JMP row

solved:
	BOTH(JUDGE)
	FINISH(BAND)

#undef START
#undef PIVOT
#undef SUBTRACT
#undef JUDGE
