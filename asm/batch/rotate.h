// rotateGeneric in assembly: the update or downdate that p stands for, in place.
// x becomes the running vector w, and PTR walks along it.

KERNEL(·rotateKernel, rotate_avx2_f64, rotate_avx2_f32, rotate_avx512_f64, rotate_avx512_f32, rotate_neon_f64, rotate_neon_f32)

// The divider is slow, so q and g share one division, and it starts a row early.
#define INVERT(at, inverse) \
	LOAD(ROOT_AT(at), AT_TERMS, A0)           \
	PROD_AT(DIVISOR_AT(at), AT_TERMS, A0, A0) \
	QUOT(SUM, A0, inverse)

#define START(at, p, early, q, g, inverse) INVERT(at, inverse)

// FIND_ROTATION turns inverse into 1/ρ. g gets its last digit back from its remainder.
#define FIND_ROTATION(at, p, early, q, g, inverse) \
	LOAD(at, AT_P, p)                                   \
	LOAD(at, AT_SCALAR, A0)                               \
	PROD(A0, p, A1)                                     \
	LOAD(ROOT_AT(at), AT_TERMS, RUN)                    \
	PROD(RUN, inverse, q)                               \
	PROD_AT(DIVISOR_AT(at), AT_TERMS, inverse, inverse) \
	PROD(A1, inverse, g)                                \
	MOST(A0, TMP2, early)                               \
	PROD(early, p, early)                               \
	PROD(A1, RUN, A0)                                   \
	PROD(A0, q, q)                                      \
	FMS(g, RUN, A1)                                     \
	FMA(A1, inverse, g)

// ROTATED leaves the new element in A0, given the old one there and in A1 the w that it reads.
#define ROTATED(q, g) FMA(q, A0, A1); FMS(g, A1, A0)

// PIVOT has the pivot as a product in RUN, and what that falls by in inverse.
#define PIVOT(at, p, early, q, g, inverse) \
	PROD_AT(NEXT_T_AT(at), AT_TERMS, inverse, RUN) \
	LOAD(at, AT_R, A0)                             \
	PROD(RUN, A0, RUN)                             \
	DIFF(A0, RUN, inverse)                         \
	LOAD(at, AT_X, A1)                             \
	FMS(early, A0, A1)                             \
	ROTATED(q, g)                                  \
	WHERE_LESS(RUN, inverse, RUN, A0)              \
	STORE(A0, at, AT_R)                            \
	INVERT(TERMS+at, inverse)

#define ROTATE(at, p, early, q, g, inverse) \
	LOAD(at, AT_R, A0)  \
	LOAD(at, PTR, A1)   \
	MOVE(A1, RUN)       \
	FMS(p, A0, RUN)     \
	STORE(RUN, at, PTR) \
	FMS(early, A0, A1)  \
	ROTATED(q, g)       \
	STORE(A0, at, AT_R)

// DOWNDATE gives ROTATE's bits with less work, where early is p in every lane.
#define DOWNDATE(at, p, early, q, g, inverse) \
	LOAD(at, AT_R, A0) \
	LOAD(at, PTR, A1)  \
	FMS(p, A0, A1)     \
	STORE(A1, at, PTR) \
	ROTATED(q, g)      \
	STORE(A0, at, AT_R)

// This kernel touches nothing new, so memory would be idle.
#define LOOK_AHEAD PREFETCH_FAR(128*BAND, AT_R)

#define FINISH_ROW(STEP, label) \
	LOOK_AHEAD                 \
	BOTH(STEP)                 \
	PLUS($BAND, AT_R)          \
	PLUS($BAND, PTR)           \
	IF_LESS(PTR, LIMIT, label) \
	JMP row

	BEGIN
	ZERO(TMP2)
	CONSTANT(const_oneSlot, SUM)
	FIELD(lanesLayout_sharedSign, PTR2)

share:
	POINT_CHANGE
	BOTH(START)

pack:
	OFFSET(AT_X, LENGTH, LIMIT)

row:
	LOOK_AHEAD
	BOTH(FIND_ROTATION)
	BOTH(PIVOT)
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	PLUS($TERMS, AT_TERMS)
	PLUS($BAND, AT_X)
	IF_EQUAL(AT_X, LIMIT, rotated)
	COPY(AT_X, PTR)
	IF_EQUAL(PTR2, $const_downdating, downdate)

element:
	FINISH_ROW(ROTATE, element)

downdate:
	FINISH_ROW(DOWNDATE, downdate)

rotated:
	NEXT_SCALARS
	NEXT_PACK
	RETURN

#undef INVERT
#undef START
#undef FIND_ROTATION
#undef ROTATED
#undef PIVOT
#undef ROTATE
#undef DOWNDATE
#undef LOOK_AHEAD
#undef FINISH_ROW
