// verdictGeneric in assembly: the first pass of a rank-one change. It solves Rᵀp = x by the
// walk of forward.h, and on the way finds each row's terms and whether the lane is ordinary.
//
//	AT_R       walks along the factor
//	AT_P       p[k+1], and LIMIT the end of p
//	PTR, PTR2  read what is left of x, and write it to p. In the first row, PTR reads from x.

KERNEL(·verdictKernel, verdict_avx2_f64, verdict_avx2_f32, verdict_avx512_f64, verdict_avx512_f32, verdict_neon_f64, verdict_neon_f32)

// p is p[k], next is p[k+1], and t is t[k]. least is the least pivot so far, and check gathers
// the squares of R.
#define START(at, p, next, t, least, check) CONSTANT(const_oneSlot, t); MOVE(t, least); ZERO(check)

#define DIVIDE(at, pivot, rest, least, check) LOAD(at, pivot, A0); QUOT(rest, A0, rest); LEAST(least, A0, least); FMA(A0, A0, check)
#define REDUCE(at, p, rest, check)            LOAD(at, AT_R, A0); LOAD(BAND+at, PTR, rest); FMS(p, A0, rest); FMA(A0, A0, check)

#define FIRST_PIVOT(at, p, next, t, least, check) LOAD(at, PTR, p); DIVIDE(at, AT_R, p, least, check)
#define NEXT_PIVOT(at, p, next, t, least, check)  REDUCE(at, p, next, check); DIVIDE(at, PTR2, next, least, check)
#define SUBTRACT(at, p, next, t, least, check)    REDUCE(at, p, A1, check); STORE(A1, at, PTR2)
#define NEXT_ROW(at, p, next, t, least, check)    MOVE(next, p)

// Once t is negative, a root here may be NaN. JUDGE finds such a lane odd, by its last t.
#define FIND_TERMS(at, p, next, t, least, check) \
	STORE(p, at-BAND, AT_P)                     \
	PROD_AT(at, AT_SCALAR, p, A1)               \
	MOVE(t, A0)                                 \
	FMS(A1, p, t)   /* t[k+1] = t[k] − sign·p² */ \
	STORE(t, NEXT_T_AT(at), AT_TERMS)           \
	MOST(A0, t, A1)                             \
	PROD(A0, t, A0)                             \
	ROOT(A0, A0)    /* ρ = √(t[k]·t[k+1]) */    \
	STORE(A0, ROOT_AT(at), AT_TERMS)            \
	SUM2(A0, A1, A1)                            \
	STORE(A1, DIVISOR_AT(at), AT_TERMS)

#define JUDGE(at, p, next, t, least, check) \
	SUM2(check, t, check)                      \
	CONSTANT(const_leastNormalSlot, A0)        \
	WHERE_LESS(least, A0, NOT_A_NUMBER, check) \
	CONSTANT(const_doubtfulSlot, A0)           \
	WHERE_LESS(t, A0, NOT_A_NUMBER, check)     \
	WHERE_LESS(MOST_T, t, NOT_A_NUMBER, check)

#define NOT_A_NUMBER TMP2
#define MOST_T       RUN

	BEGIN
	CONSTANT(const_nanSlot, NOT_A_NUMBER)
	CONSTANT(const_mostTSlot, MOST_T)

share:
	POINT_ALL
	POINT(lanesLayout_terms, AT_TERMS)

pack:
	BOTH(START)
	COPY(AT_X, PTR)
	PLUS(LENGTH, AT_X)
	OFFSET(AT_P, LENGTH, LIMIT)
	BOTH(FIRST_PIVOT)

row:
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_EQUAL(AT_P, LIMIT, solved)

	// Find p[k+1]. For that, PTR2 points to R(k+1, k+1), which follows this row.
	OFFSET(AT_R, LIMIT, PTR2)
	MINUS(AT_P, PTR2)
	PREFETCH_NEAR(NEAR-BAND, AT_R)
	PREFETCH_NEAR(NEAR, AT_R)
	BOTH(NEXT_PIVOT)

	// While that division runs, find row k's terms, and reduce the elements from k+2 on.
	BOTH(FIND_TERMS)
	PLUS($TERMS, AT_TERMS)
	COPY(AT_P, PTR2)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_EQUAL(PTR2, LIMIT, reduced)

element:
	PLUS($BAND, PTR)
	PREFETCH_NEAR(NEAR, AT_R)
	BOTH(SUBTRACT)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_LESS(PTR2, LIMIT, element)

reduced:
	BOTH(NEXT_ROW)
	COPY(AT_P, PTR)
	JMP row

solved:
	BOTH(FIND_TERMS)
	PLUS($TERMS, AT_TERMS)
	BOTH(JUDGE)
	NEXT_SIGNS
	FINISH(BAND)

#undef START
#undef DIVIDE
#undef REDUCE
#undef FIRST_PIVOT
#undef NEXT_PIVOT
#undef SUBTRACT
#undef NEXT_ROW
#undef FIND_TERMS
#undef JUDGE
#undef NOT_A_NUMBER
#undef MOST_T
