// rotateGeneric in assembly: the update or downdate that p stands for, in place.
// x becomes the running vector w, and PTR walks along it.

KERNEL(·rotateKernel, rotate_avx2_f64, rotate_avx2_f32, rotate_avx512_f64, rotate_avx512_f32, rotate_neon_f64, rotate_neon_f32)

#define START(at, p, early, q, g, t) CONSTANT(const_oneSlot, t)

// ROTATED leaves the new element in A0, given the old one there and w in A1.
#define ROTATED(early, q, g) FMS(early, A0, A1); FMS(q, A0, A1); FMA(g, A1, A0)

// TMP2 is the next t, RUN the root of the two, and SUM the cosine of a downdate.
#define PIVOT(at, p, early, q, g, t) \
	LOAD(at, AT_P, p)               \
	LOAD(at, AT_SIGN, early)        \
	PROD(early, p, g)               \
	MOVE(t, TMP2)                   \
	FMA(g, p, TMP2)                 \
	PROD(t, TMP2, RUN)              \
	ROOT(RUN, RUN)                  \
	ZERO(A0)                        \
	LEAST(early, A0, early)         \
	PROD(early, g, early)           \
	MOST(t, TMP2, A0)               \
	SUM2(A0, RUN, A0)               \
	PROD(g, RUN, q)                 \
	QUOT(q, A0, q)                  \
	CONSTANT(const_oneSlot, A0)     \
	QUOT(A0, RUN, RUN)              \
	PROD(g, RUN, g)                 \
	PROD(TMP2, RUN, SUM)            \
	LOAD(at, AT_R, A0)              \
	LOAD(at, AT_X, A1)              \
	PROD(SUM, A0, SUM)              \
	ROTATED(early, q, g)            \
	CONSTANT(const_quarterSlot, A1) \
	PROD(A1, t, A1)                 \
	WHERE_LESS(TMP2, A1, SUM, A0)   \
	STORE(A0, at, AT_R)             \
	MOVE(TMP2, t)

#define ROTATE(at, p, early, q, g, t) \
	LOAD(at, AT_R, A0)   \
	LOAD(at, PTR, A1)    \
	MOVE(A1, RUN)        \
	FMS(p, A0, RUN)      \
	STORE(RUN, at, PTR)  \
	ROTATED(early, q, g) \
	STORE(A0, at, AT_R)

	BEGIN
	FIELD(lanesLayout_signStep, COL_STEP)

share:
	POINT_ALL
	POINT(lanesLayout_sign, AT_SIGN)

pack:
	BOTH(START)
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	BOTH(PIVOT)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	PLUS($BAND, AT_X)
	IF_EQUAL(AT_X, LIMIT, rotated)
	COPY(AT_X, PTR)

element:
	BOTH(ROTATE)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, element)
	JMP row

rotated:
	INDEX(COL_STEP, AT_SIGN)
	NEXT_PACK
	RETURN

#undef START
#undef ROTATED
#undef PIVOT
#undef ROTATE
