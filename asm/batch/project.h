// projectGeneric in assembly: the first pass of Observe. It sets p to z = Rh, with h in x
// and the variance in scalars, and finds whether the lane is ordinary.
//
//	AT_X  h[k], where k is the row
//	PTR   walks along h from there, until LIMIT

KERNEL(·projectKernel, project_avx2_f64, project_avx2_f32, project_avx512_f64, project_avx512_f32, project_neon_f64, project_neon_f32)

// t is the variance plus the squares of z so far. least is the least of the variance and
// the pivots, and check gathers the squares of R.
#define START(at, z, t, least, variance, check) \
	LOAD(at, AT_SCALAR, variance) \
	MOVE(variance, t)             \
	MOVE(variance, least)         \
	ZERO(check)

#define START_ROW(at, z, t, least, variance, check) \
	LOAD(at, AT_R, A0)      \
	LEAST(least, A0, least) \
	ZERO(z)

#define MULTIPLY(at, z, t, least, variance, check) \
	LOAD(at, AT_R, A0) \
	LOAD(at, PTR, A1)  \
	FMA(A0, A1, z)     \
	FMA(A0, A0, check)

#define END_ROW(at, z, t, least, variance, check) \
	STORE(z, at, AT_P) \
	FMA(z, z, t)       \
	MOVE(variance, A1) \
	FMA(z, z, A1)      \
	MAGNITUDE(z, A0)   \
	MARK_UNDERFLOW(A1, A0, check)

#define JUDGE(at, z, t, least, variance, check) \
	SUM2(t, t, A0)                     \
	SUM2(check, A0, check)             \
	ZERO(A0)                           \
	WHERE_LESS(least, A0, TMP2, check) \
	WHERE_LESS(t, RUN, TMP2, check)

	BEGIN
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_leastNormalSlot, RUN)

share:
	POINT_ALL

pack:
	BOTH(START)
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	BOTH(START_ROW)
	COPY(AT_X, PTR)

element:
	PREFETCH_NEAR(NEAR, AT_R)
	BOTH(MULTIPLY)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)

	BOTH(END_ROW)
	PLUS($BAND, AT_X)
	PLUS($BAND, AT_P)
	IF_LESS(AT_X, LIMIT, row)

	BOTH(JUDGE)
	PLUS($BAND, AT_SCALAR)
	FINISH(BAND)

#undef START
#undef START_ROW
#undef MULTIPLY
#undef END_ROW
#undef JUDGE
