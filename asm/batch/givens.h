// givensGeneric in assembly: the rotation of two rows that clears the first element of the
// lower one. STATE is a givensArgs, and LENGTH is that of the rows.
//
//	UPPER, LOWER  the start of each row in this pack
//	PTR, PTR2     walk along them, until PTR reaches LIMIT

KERNEL(·givensKernel, givens_avx2_f64, givens_avx2_f32, givens_avx512_f64, givens_avx512_f32, givens_neon_f64, givens_neon_f32)

#define UPPER AT_R
#define LOWER AT_X

// FIND finds the rotation from the first elements, and applies it to them.
#define FIND(at, keep, swap, sine, tangent, check) \
	LOAD(at, UPPER, A0)                                                     \
	LOAD(at, LOWER, A1)                                                     \
	FIND_TURN(keep, swap, sine, tangent)                                    \
	TURN(keep, swap)                    /* TMP2 ≥ |A1| */                   \
	ZERO(A0)                                                                \
	MOVE(RUN, tangent)                                                      \
	WHERE_LESS(A0, TMP2, TMP2, tangent) /* TMP2, or 1 if both are 0 */      \
	QUOT(A1, tangent, tangent)          /* tan θ */                         \
	MOVE(RUN, A0)                                                           \
	FMA(tangent, tangent, A0)                                               \
	ROOT(A0, A0)                        /* 1/cos θ */                       \
	QUOT(tangent, A0, sine)                                                 \
	SUM2(A0, RUN, A0)                                                       \
	QUOT(tangent, A0, tangent)          /* tan(θ/2) */                      \
	SHEARS(sine, tangent)               /* A1 is a rounding error or NaN */ \
	STORE(TMP2, at, UPPER)                                                  \
	ZERO(A0)                                                                \
	STORE(A0, at, LOWER)                                                    \
	LOAD(at, AT_CHECK, check)                                               \
	FMA(A0, A1, check)

#define ROTATE(at, keep, swap, sine, tangent, check) \
	LOAD(at, PTR, A0)     \
	LOAD(at, PTR2, A1)    \
	TURN(keep, swap)      \
	SHEARS(sine, tangent) \
	STORE(TMP2, at, PTR)  \
	STORE(A1, at, PTR2)

	BEGIN
	SPREAD(givensLayout_one, STATE, RUN)

share:
	POINT(givensLayout_upper, UPPER)
	POINT(givensLayout_lower, LOWER)
	POINT(givensLayout_check, AT_CHECK)

pack:
	BOTH(FIND)
	COPY(UPPER, PTR)
	COPY(LOWER, PTR2)
	OFFSET(UPPER, LENGTH, LIMIT)
	JMP next

element:
	BOTH(ROTATE)

next:
	PLUS($BAND, PTR)
	PLUS($BAND, PTR2)
	IF_LESS(PTR, LIMIT, element)

	// Go on to the same rows of the next pack.
	FIELD(givensLayout_upperStep, PTR)
	INDEX(PTR, UPPER)
	FIELD(givensLayout_lowerStep, PTR)
	INDEX(PTR, LOWER)
	FINISH(BAND)

#undef UPPER
#undef LOWER
#undef FIND
#undef ROTATE
