// factorizeGeneric in assembly: the triangle in p from the square in x. Element
// (k, j) is what is left of A's by the dot product of columns k and j above it.
//
//	COLUMN_K, COLUMN_J  the tops of those columns, and LIMIT the end of that first row
//	PTR, PTR2           walk down them
//	COL_STEP            the way to the next row, which shrinks as the rows do

KERNEL(·factorizeKernel, factorize_avx2_f64, factorize_avx2_f32, factorize_avx512_f64, factorize_avx512_f32, factorize_neon_f64, factorize_neon_f32)

#define COLUMN_K TILE
#define COLUMN_J ROW_STEP3

#define START(at, rest, inverse, a, d, check)    LOAD(at, AT_X, a); MOVE(a, rest)
#define SUBTRACT(at, rest, inverse, a, d, check) LOAD(at, PTR, A0); LOAD(at, PTR2, A1); FMS(A0, A1, rest)
#define DIVIDE(at, rest, inverse, a, d, check)   PROD(rest, inverse, rest); STORE(rest, at, AT_P)

#define PIVOT(at, rest, inverse, a, d, check) \
	ROOT(rest, A0)                   \
	STORE(A0, at, AT_P)              \
	CONSTANT(const_oneSlot, A1)      \
	QUOT(A1, A0, inverse)            \
	SUM2(A0, inverse, A0)            \
	SUM2(check, A0, check)           \
	PROD(RUN, a, a)                  \
	WHERE_LESS(rest, a, TMP2, check)

	BEGIN
	CONSTANT(const_nanSlot, TMP2)
	CONSTANT(const_doubtfulSlot, RUN)

share:
	POINT_ALL

pack:
	BOTH(CLEAR_CHECK)
	COPY(AT_P, COLUMN_K)
	OFFSET(AT_P, LENGTH, LIMIT)

row:
	COPY(COLUMN_K, COLUMN_J)
	PLUS(COLUMN_K, AT_X) // past the k elements left of the diagonal
	PLUS(LENGTH, AT_X)
	MINUS(LIMIT, AT_X)

element:
	BOTH(START)
	COPY(COLUMN_K, PTR)
	COPY(COLUMN_J, PTR2)
	COPY(LENGTH, COL_STEP)
	IF_EQUAL(PTR2, AT_P, reduced)

term:
	BOTH(SUBTRACT)
	MINUS($BAND, COL_STEP)
	PLUS(COL_STEP, PTR)
	PLUS(COL_STEP, PTR2)
	IF_UNEQUAL(PTR2, AT_P, term)

reduced:
	IF_EQUAL(PTR, PTR2, pivot)
	BOTH(DIVIDE)

next:
	PLUS($BAND, AT_X)
	PLUS($BAND, AT_P)
	PLUS($BAND, COLUMN_J)
	IF_LESS(COLUMN_J, LIMIT, element)
	PLUS($BAND, COLUMN_K)
	IF_LESS(COLUMN_K, LIMIT, row)
	FINISH(BAND)

pivot:
	BOTH(PIVOT)
	JMP next

#undef COLUMN_K
#undef COLUMN_J
#undef START
#undef SUBTRACT
#undef DIVIDE
#undef PIVOT
