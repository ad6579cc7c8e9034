// rotateGeneric in assembly: the second pass of a rank-one change, in place. batch/rankone.go
// derives it. x becomes the running vector w.
//
//	AT_R         walks along the factor
//	AT_X, AT_P   w[k] and p[k], where k is the row
//	PTR          walks along w from w[k+1], until LIMIT
//	SHARED_SIGN  the sign of every lane, or 0

KERNEL(·rotateKernel, rotate_avx2_f64, rotate_avx2_f32, rotate_avx512_f64, rotate_avx512_f32, rotate_neon_f64, rotate_neon_f32)

#define SHARED_SIGN PTR2
#define ONE         SUM // This body returns no sum.
#define NOUGHT      TMP2

// The divider is slow, so q and g share one division, and it starts a row early.
// INVERT sets inverse to 1/(ρ·divisor), from the terms at the given place.
#define INVERT(at, inverse) \
	LOAD(ROOT_AT(at), AT_TERMS, A0)           \
	PROD_AT(DIVISOR_AT(at), AT_TERMS, A0, A0) \
	QUOT(ONE, A0, inverse)

#define START(at, p, early, q, g, inverse) INVERT(at, inverse)

// FIND_ROTATION finds the row's p, early, q and g, and turns inverse into 1/ρ.
#define FIND_ROTATION(at, p, early, q, g, inverse) \
	LOAD(at, AT_P, p)                                                   \
	LOAD(at, AT_SCALAR, A0)          /* the sign */                     \
	PROD(A0, p, A1)                  /* sign·p */                       \
	LOAD(ROOT_AT(at), AT_TERMS, RUN) /* ρ */                            \
	PROD(RUN, inverse, q)            /* 1/divisor, for now */           \
	PROD_AT(DIVISOR_AT(at), AT_TERMS, inverse, inverse)                 \
	PROD(A1, inverse, g)             /* sign·p/ρ, but for a last digit */ \
	MOST(A0, NOUGHT, early)                                             \
	PROD(early, p, early)            /* p in a downdate, or else 0 */   \
	PROD(A1, RUN, A0)                                                   \
	PROD(A0, q, q)                   /* sign·p·ρ/divisor */             \
	FMS(g, RUN, A1)                  /* the remainder of g's division */ \
	FMA(A1, inverse, g)

// ROTATED turns r in A0 into u = r − g·(w + q·r), given in A1 the w that it is to read.
#define ROTATED(q, g) FMA(q, A0, A1); FMS(g, A1, A0)

// PIVOT finds the new pivot both as any element is found and as a product, which it prefers if
// the pivot falls by more than half. inverse is then free, until it gets the next row's value.
#define PIVOT(at, p, early, q, g, inverse) \
	PROD_AT(NEXT_T_AT(at), AT_TERMS, inverse, RUN)      \
	LOAD(at, AT_R, A0)                                  \
	PROD(RUN, A0, RUN)     /* r·t[k+1]/ρ */             \
	DIFF(A0, RUN, inverse) /* what the pivot falls by */ \
	LOAD(at, AT_X, A1)                                  \
	FMS(early, A0, A1)                                  \
	ROTATED(q, g)                                       \
	WHERE_LESS(RUN, inverse, RUN, A0)                   \
	STORE(A0, at, AT_R)                                 \
	INVERT(TERMS+at, inverse)

#define ROTATE(at, p, early, q, g, inverse) \
	LOAD(at, AT_R, A0)                                             \
	LOAD(at, PTR, A1)                                              \
	MOVE(A1, RUN)                                                  \
	FMS(p, A0, RUN)    /* the new w */                             \
	STORE(RUN, at, PTR)                                            \
	FMS(early, A0, A1) /* the new w in a downdate, or else the old */ \
	ROTATED(q, g)                                                  \
	STORE(A0, at, AT_R)

// DOWNDATE gives ROTATE's bits with less work, where early is p in every lane.
#define DOWNDATE(at, p, early, q, g, inverse) \
	LOAD(at, AT_R, A0) \
	LOAD(at, PTR, A1)  \
	FMS(p, A0, A1)     \
	STORE(A1, at, PTR) \
	ROTATED(q, g)      \
	STORE(A0, at, AT_R)

// The first pass has brought this chunk into the cache, so this one asks for the next.
#define LOOK_AHEAD PREFETCH_FAR(FAR, AT_R)

// FINISH_ROW is the loop over the elements beside the pivot. It starts at label.
#define FINISH_ROW(STEP, label) \
	LOOK_AHEAD                 \
	BOTH(STEP)                 \
	PLUS($BAND, AT_R)          \
	PLUS($BAND, PTR)           \
	IF_LESS(PTR, LIMIT, label) \
	JMP row

	BEGIN
	ZERO(NOUGHT)
	CONSTANT(const_oneSlot, ONE)
	FIELD(lanesLayout_sharedSign, SHARED_SIGN)

share:
	POINT_ALL
	POINT(lanesLayout_terms, AT_TERMS)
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
	IF_EQUAL(SHARED_SIGN, $const_downdating, downdate)

element:
	FINISH_ROW(ROTATE, element)

downdate:
	FINISH_ROW(DOWNDATE, downdate)

rotated:
	NEXT_SIGNS
	REPEAT(2*VECTOR)
	RETURN

#undef SHARED_SIGN
#undef ONE
#undef NOUGHT
#undef INVERT
#undef START
#undef FIND_ROTATION
#undef ROTATED
#undef PIVOT
#undef ROTATE
#undef DOWNDATE
#undef LOOK_AHEAD
#undef FINISH_ROW
