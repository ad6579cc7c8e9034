// rotateGeneric in assembly: the update or downdate that p stands for, in place.
// x becomes the running vector w, and PTR walks along it.

KERNEL(·rotateKernel, rotate_avx2_f64, rotate_avx2_f32, rotate_avx512_f64, rotate_avx512_f32, rotate_neon_f64, rotate_neon_f32)

// Each root is taken some rows before it is needed, so that little waits for the divider.
#define AHEAD (1*BAND)

#define TAKE_ROOT(at, ptr)                  LOAD(at, ptr, A0); ROOT(A0, A0); STORE(A0, at, ptr)
#define FIRST_ROOT(at, p, early, q, g, t) TAKE_ROOT(at, PTR)
#define LATER_ROOT(at, p, early, q, g, t) TAKE_ROOT(AHEAD+at, AT_ROOT)

#define START(at, p, early, q, g, t) CONSTANT(const_oneSlot, t)

// ROTATED leaves the new element in A0, given the old one there and w in A1.
#define ROTATED(early, q, g) FMS(early, A0, A1); FMA(q, A0, A1); FMS(g, A1, A0)

// START_ROW leaves ∓p in g, the next t in TMP2, and the product of the two t in q.
#define START_ROW(at, p, early, q, g, t) \
	LOAD(at, AT_P, p)     \
	LOAD(at, AT_SIGN, A0) \
	ZERO(g)               \
	FMS(A0, p, g)         \
	MOVE(t, TMP2)         \
	FMS(g, p, TMP2)       \
	PROD(t, TMP2, q)      \
	ZERO(early)           \
	LEAST(A0, early, A0)  \
	FMS(A0, g, early)

// FIND_ROTATION finishes q and g, and leaves 1/ρ in SUM. The divider sets the pace, so
// they share one division. g then gets its last digit back from its remainder.
#define FIND_ROTATION(at, q, g, t) \
	LOAD(at, AT_ROOT, RUN)       \
	MOST(t, TMP2, SUM)           \
	SUM2(SUM, RUN, SUM)          \
	PROD(SUM, RUN, A0)           \
	CONSTANT(const_oneSlot, A1)  \
	QUOT(A1, A0, A0)             \
	PROD(g, q, q)                \
	PROD(q, A0, q)               \
	PROD(SUM, A0, SUM)           \
	MOVE(g, A1)                  \
	PROD(g, SUM, g)              \
	FMS(g, RUN, A1)              \
	FMA(A1, SUM, g)

#define PIVOT(at, p, early, q, g, t) \
	START_ROW(at, p, early, q, g, t) \
	FIND_ROTATION(at, q, g, t)       \
	LOAD(at, AT_R, A0)               \
	LOAD(at, AT_X, A1)               \
	PROD(TMP2, SUM, SUM)             \
	PROD(SUM, A0, SUM)               \
	ROTATED(early, q, g)             \
	SUM2(RUN, RUN, RUN)              \
	WHERE_LESS(RUN, t, SUM, A0)      \
	STORE(A0, at, AT_R)              \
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

share:
	POINT_CHANGE
	COPY(AT_ROOT, PTR)
	COPY(AT_ROOT, LIMIT)
	PLUS($AHEAD, LIMIT)

roots:
	BOTH(FIRST_ROOT)
	PLUS($BAND, PTR)
	IF_LESS(PTR, LIMIT, roots)

pack:
	BOTH(START)
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	BOTH(LATER_ROOT)
	BOTH(PIVOT)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	PLUS($BAND, AT_ROOT)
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
	NEXT_SIGNS
	NEXT_PACK
	RETURN

#undef AHEAD
#undef TAKE_ROOT
#undef FIRST_ROOT
#undef LATER_ROOT
#undef START
#undef ROTATED
#undef START_ROW
#undef FIND_ROTATION
#undef PIVOT
#undef ROTATE
