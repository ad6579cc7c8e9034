// weighGeneric in assembly: each lane's scalar goes from alpha to a sign, and x is multiplied
// by √|alpha|. AT_X walks along x, until LIMIT.

KERNEL(·weighKernel, weigh_avx2_f64, weigh_avx2_f32, weigh_avx512_f64, weigh_avx512_f32, weigh_neon_f64, weigh_neon_f32)

#define DOWNDATING RUN  // 1
#define UPDATING   TMP2 // −1

#define SPLIT(at, weight, sign) \
	LOAD(at, AT_SCALAR, weight)                        \
	ZERO(A0)                                           \
	MOVE(DOWNDATING, sign)                             \
	WHERE_LESS(A0, weight, UPDATING, sign)             \
	STORE(sign, at, AT_SCALAR)                         \
	FMS(sign, weight, A0) /* |alpha|, and never −0 */ \
	ROOT(A0, weight)

// Adding the product to +0 turns −0 into +0.
#define WEIGH(at, weight, sign) ZERO(A0); FMA_AT(at, AT_X, weight, A0); STORE(A0, at, AT_X)

	BEGIN
	CONSTANT(const_oneSlot, DOWNDATING)
	ZERO(A0)
	DIFF(A0, DOWNDATING, UPDATING)

share:
	POINT_ALL

pack:
	WIDE(SPLIT)
	PLUS($BAND, AT_SCALAR)
	OFFSET(AT_X, LENGTH, LIMIT)

element:
	WIDE(WEIGH)
	PLUS($BAND, AT_X)
	IF_LESS(AT_X, LIMIT, element)
	REPEAT(WIDE_BYTES)
	RETURN

#undef DOWNDATING
#undef UPDATING
#undef SPLIT
#undef WEIGH
