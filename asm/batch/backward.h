// backwardGeneric in assembly: p = R⁻¹x. Every pointer starts behind the last pack
// and goes down, so that the newest element of p is the last that a row needs.
//
//	LIMIT     the end of the pack's p
//	PTR2      its start

KERNEL(·backwardKernel, backward_avx2_f64, backward_avx2_f32, backward_avx512_f64, backward_avx512_f32, backward_neon_f64, backward_neon_f32)

#define START(at, rest, b, c, d, check)    LOAD(at, AT_X, rest)
#define SUBTRACT(at, rest, b, c, d, check) LOAD(at, AT_R, A0); LOAD(at, PTR, A1); FMS(A0, A1, rest)
#define DIVIDE(at, rest, b, c, d, check)   LOAD(at, AT_R, A0); QUOT(rest, A0, rest)

	BEGIN

share:
	POINT_ENDS
	MINUS($BAND, AT_CHECK)

pack:
	BOTH(CLEAR_CHECK)
	COPY(AT_P, LIMIT)
	COPY(AT_P, PTR2)
	MINUS(LENGTH, PTR2)

row:
	MINUS($BAND, AT_X)
	BOTH(START)
	COPY(LIMIT, PTR)
	IF_EQUAL(PTR, AT_P, pivot)

element:
	MINUS($BAND, AT_R)
	MINUS($BAND, PTR)
	BOTH(SUBTRACT)
	IF_UNEQUAL(PTR, AT_P, element)

pivot:
	MINUS($BAND, AT_R)
	MINUS($BAND, AT_P)
	BOTH(DIVIDE)
	BOTH(DELIVER)
	IF_UNEQUAL(AT_P, PTR2, row)
	FINISH(-BAND)

#undef START
#undef SUBTRACT
#undef DIVIDE
