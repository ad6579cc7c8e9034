// forwardGeneric in assembly: p = R⁻ᵀx. Row k subtracts p[k] times itself from what is left of x.
// It does element k+1 first and starts the next division, which the rest of the row then hides.
//
//	AT_R       walks along the factor
//	AT_P       p[k+1], and LIMIT the end of p
//	PTR, PTR2  read what is left of x, and write it to p. In the first row, PTR reads from x.

KERNEL(·forwardKernel, forward_avx2_f64, forward_avx2_f32, forward_avx512_f64, forward_avx512_f32, forward_neon_f64, forward_neon_f32)

// p is p[k], and next is p[k+1].
#define FIRST_PIVOT(at, p, next) LOAD(at, PTR, p); LOAD(at, AT_R, A0); QUOT(p, A0, p)
#define KEEP(at, p, next)        STORE(p, at-BAND, AT_P)
#define REDUCE(at, p, rest)      LOAD(BAND+at, PTR, rest); FMS_AT(at, AT_R, p, rest)
#define NEXT_PIVOT(at, p, next)  REDUCE(at, p, next); LOAD(at, PTR2, A0); QUOT(next, A0, next)
#define SUBTRACT(at, p, next)    REDUCE(at, p, A1); STORE(A1, at, PTR2)
#define NEXT_ROW(at, p, next)    MOVE(next, p)

	BEGIN

share:
	POINT_ALL

pack:
	COPY(AT_X, PTR)
	PLUS(LENGTH, AT_X)
	OFFSET(AT_P, LENGTH, LIMIT)
	WIDE(FIRST_PIVOT)

row:
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	WIDE(KEEP)
	IF_EQUAL(AT_P, LIMIT, solved)

	// Find p[k+1]. For that, PTR2 points to R(k+1, k+1), which follows this row.
	OFFSET(AT_R, LIMIT, PTR2)
	MINUS(AT_P, PTR2)
	PREFETCH_WIDE(NEAR-BAND, AT_R)
	PREFETCH_WIDE(NEAR, AT_R)
	WIDE(NEXT_PIVOT)

	// Reduce the elements from k+2 on.
	COPY(AT_P, PTR2)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_EQUAL(PTR2, LIMIT, reduced)

element:
	PLUS($BAND, PTR)
	PREFETCH_WIDE(NEAR, AT_R)
	WIDE(SUBTRACT)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_LESS(PTR2, LIMIT, element)

reduced:
	WIDE(NEXT_ROW)
	COPY(AT_P, PTR)
	JMP row

solved:
	WIDE(CHECK_LAST)
	FINISH_WIDE(BAND)

#undef FIRST_PIVOT
#undef KEEP
#undef REDUCE
#undef NEXT_PIVOT
#undef SUBTRACT
#undef NEXT_ROW
