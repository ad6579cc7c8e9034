// observeGeneric in assembly: the second pass of Observe, which goes up the rows. It reads z
// from p and leaves the gain there. x becomes the running vector w, and each lane's scalar
// is t, which grows from the variance to s.
//
//	AT_X   w[k], where k is the row
//	PTR    walks down to there from LIMIT, the end of the pack's w
//	FIRST  w[0]

KERNEL(·observeKernel, observe_avx2_f64, observe_avx2_f32, observe_avx512_f64, observe_avx512_f32, observe_neon_f64, observe_neon_f32)

#define FIRST        PTR2
#define AT_GAIN      AT_TERMS
#define LEAST_NORMAL SUM // This body returns no sum.

#define START(at, keep, swap, sine, tangent, root) LOAD(at, AT_SCALAR, root); ROOT(root, root)

// FIND finds the rotation that takes (√t, z) to (√(t + z²), 0), and sets w[k] to 0.
#define FIND(at, keep, swap, sine, tangent, root) \
	MOVE(root, A0)                                                   \
	LOAD(at, AT_P, A1)                                               \
	LOAD(at, AT_SCALAR, root)                                        \
	FMA(A1, A1, root)                                                \
	STORE(root, at, AT_SCALAR)                                       \
	ROOT(root, root)             /* the new √t */                    \
	FIND_TURN(keep, swap, sine, tangent)                             \
	TURN(keep, swap)             /* (TMP2, A1) = √t·(cos θ, sin θ) */ \
	MOST(root, LEAST_NORMAL, A0) /* so that t = 0 is not 0/0 */      \
	QUOT(A1, A0, sine)                                               \
	SUM2(A0, TMP2, A0)                                               \
	QUOT(A1, A0, tangent)                                            \
	ZERO(A0)                                                         \
	STORE(A0, at, AT_X)

#define ROTATE(at, keep, swap, sine, tangent, root) \
	LOAD(at, PTR, A0)     \
	LOAD(at, AT_R, A1)    \
	TURN(keep, swap)      \
	SHEARS(sine, tangent) \
	STORE(TMP2, at, PTR)  \
	STORE(A1, at, AT_R)

#define INVERT(at, a, b, c, d, root) QUOT(RUN, root, root)
#define GAIN(at, a, b, c, d, inverse) PROD_AT(at, PTR, inverse, A0); STORE(A0, at, AT_GAIN)

	BEGIN
	CONSTANT(const_oneSlot, RUN)
	CONSTANT(const_leastNormalSlot, LEAST_NORMAL)

share:
	POINT_ENDS

pack:
	MINUS($BAND, AT_SCALAR)
	BOTH(START)
	COPY(AT_X, LIMIT)
	COPY(AT_X, FIRST)
	MINUS(LENGTH, FIRST)

row:
	MINUS($BAND, AT_X)
	MINUS($BAND, AT_P)
	BOTH(FIND)
	COPY(LIMIT, PTR)

element:
	MINUS($BAND, AT_R)
	MINUS($BAND, PTR)
	BOTH(ROTATE)
	IF_UNEQUAL(PTR, AT_X, element)
	IF_UNEQUAL(AT_X, FIRST, row)

	// Now t = s and w = Ah/√s, so the gain is w/√t. PTR walks along w, and AT_GAIN along p.
	BOTH(INVERT)
	COPY(AT_P, AT_GAIN)

gain:
	BOTH(GAIN)
	PLUS($BAND, PTR)
	PLUS($BAND, AT_GAIN)
	IF_LESS(PTR, LIMIT, gain)
	REPEAT(2*VECTOR)
	RETURN

#undef FIRST
#undef AT_GAIN
#undef LEAST_NORMAL
#undef START
#undef FIND
#undef ROTATE
#undef INVERT
#undef GAIN
