// backwardGeneric in assembly: p = R⁻¹x. Every pointer starts past the last pack and goes
// backwards. So p[k+1] is the last element that row k needs, and the rest of the row's dot
// product hides the division that gives it.
//
//	AT_R   walks back along the factor
//	AT_P   p[k+1]
//	PTR    walks back to there from LIMIT, which is p[n−1]
//	FIRST  p[0]

KERNEL(·backwardKernel, backward_avx2_f64, backward_avx2_f32, backward_avx512_f64, backward_avx512_f32, backward_neon_f64, backward_neon_f32)

#define FIRST PTR2

// newest is p[k+1], and rest is what is left of x[k].
#define START(at, newest, rest)           LOAD(at, AT_X, rest)
#define SUBTRACT(at, newest, rest)        LOAD(at, PTR, A0); FMS_AT(at, AT_R, A0, rest)
#define SUBTRACT_NEWEST(at, newest, rest) FMS_AT(at, AT_R, newest, rest)
#define DIVIDE(at, newest, rest)          LOAD(at, AT_R, A0); QUOT(rest, A0, newest); STORE(newest, at, AT_P)

	BEGIN

share:
	POINT_ENDS
	MINUS($BAND, AT_CHECK)

pack:
	// The last row has only its pivot.
	COPY(AT_P, LIMIT)
	MINUS($BAND, LIMIT)
	COPY(AT_P, FIRST)
	MINUS(LENGTH, FIRST)
	MINUS($BAND, AT_X)
	WIDE(START)
	JMP pivot

row:
	MINUS($BAND, AT_X)
	WIDE(START)
	COPY(LIMIT, PTR)
	MINUS($BAND, AT_R)
	IF_EQUAL(PTR, AT_P, beside)

element:
	WIDE(SUBTRACT)
	MINUS($BAND, AT_R)
	MINUS($BAND, PTR)
	IF_UNEQUAL(PTR, AT_P, element)

beside:
	WIDE(SUBTRACT_NEWEST)

pivot:
	MINUS($BAND, AT_R)
	MINUS($BAND, AT_P)
	WIDE(DIVIDE)
	IF_UNEQUAL(AT_P, FIRST, row)

	WIDE(CHECK_LAST)
	FINISH_WIDE(-BAND)

#undef FIRST
#undef START
#undef SUBTRACT
#undef SUBTRACT_NEWEST
#undef DIVIDE
