// distanceGeneric in assembly: each lane's scalar becomes the length of p.
// AT_P walks along p, until LIMIT.

KERNEL(·distanceKernel, distance_avx2_f64, distance_avx2_f32, distance_avx512_f64, distance_avx512_f32, distance_neon_f64, distance_neon_f32)

// squares is pᵀp so far, and largest the largest |p[k]|.
#define START(at, squares, largest) ZERO(squares); ZERO(largest)

#define ADD_SQUARE(at, squares, largest) \
	LOAD(at, AT_P, A1)   \
	FMA(A1, A1, squares) \
	MAGNITUDE(A1, A0)    \
	MOST(largest, A0, largest)

// JUDGE leaves the check in place of largest.
#define JUDGE(at, squares, largest) \
	MOVE(largest, A1)                    \
	ROOT(squares, largest)               \
	STORE(largest, at, AT_SCALAR)        \
	MARK_UNDERFLOW(squares, A1, largest) \
	DIFF(ONE, squares, A0)               \
	MAGNITUDE(A0, A1) /* |1 − pᵀp| */    \
	WHERE_LESS(A1, DOUBTFUL, TMP2, largest)

#define ONE      A2
#define DOUBTFUL A3

	BEGIN
	CONSTANT(const_oneSlot, ONE)
	CONSTANT(const_doubtfulSlot, DOUBTFUL)
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_leastNormalSlot, RUN)

share:
	POINT_ALL

pack:
	WIDE(START)
	OFFSET(AT_P, LENGTH, LIMIT)

element:
	WIDE(ADD_SQUARE)
	PLUS($BAND, AT_P)
	IF_LESS(AT_P, LIMIT, element)

	WIDE(JUDGE)
	PLUS($BAND, AT_SCALAR)
	FINISH_WIDE(BAND)

#undef START
#undef ADD_SQUARE
#undef JUDGE
#undef ONE
#undef DOUBTFUL
