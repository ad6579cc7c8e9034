// factorizeGeneric in assembly: the triangle in p from the square A in x. What is left of
// A(k, j) is that less the dot product of columns k and j above row k. The pivot is its root,
// and each other element of the row is it divided by the pivot.
//
//	AT_X, AT_P          A(k, j) and R(k, j)
//	COLUMN_K, COLUMN_J  the tops of the two columns, and LIMIT the end of that first row
//	PTR, PTR2           walk down them
//	TO_NEXT_ROW         the bytes from an element of R to the one below, which shrink as the rows do

KERNEL(·factorizeKernel, factorize_avx2_f64, factorize_avx2_f32, factorize_avx512_f64, factorize_avx512_f32, factorize_neon_f64, factorize_neon_f32)

#define COLUMN_K    AT_R
#define COLUMN_J    AT_SCALAR
#define TO_NEXT_ROW AT_TERMS

// inverse is the reciprocal of the row's pivot. No register is left for check, so it gathers in memory.
#define START_CHECK(at, rest, inverse) ZERO(A0); STORE(A0, at, AT_CHECK)
#define START(at, rest, inverse)       LOAD(at, AT_X, rest)
#define SUBTRACT(at, rest, inverse)    LOAD(at, PTR, A0); FMS_AT(at, PTR2, A0, rest)
#define DIVIDE(at, rest, inverse)      PROD(rest, inverse, rest); STORE(rest, at, AT_P)
#define READ_CHECK(at, rest, check)    LOAD(at, AT_CHECK, check)

// The root of a negative rest is NaN, and the reciprocal of 0 is Inf. Both reach check.
#define PIVOT(at, rest, inverse) \
	ROOT(rest, A0)                                                         \
	STORE(A0, at, AT_P)                                                    \
	QUOT(ONE, A0, inverse)                                                 \
	SUM2(A0, inverse, A0)                                                  \
	LOAD(at, AT_CHECK, A1)                                                 \
	SUM2(A1, A0, A1)                                                       \
	PROD_AT(at, AT_X, DOUBTFUL, A0)                                        \
	WHERE_LESS(rest, A0, NOT_A_NUMBER, A1) /* rounding could decide it */ \
	STORE(A1, at, AT_CHECK)

#define ONE          A2
#define DOUBTFUL     A3
#define NOT_A_NUMBER TMP2

	BEGIN
	CONSTANT(const_oneSlot, ONE)
	CONSTANT(const_doubtfulSlot, DOUBTFUL)
	CONSTANT(const_nanSlot, NOT_A_NUMBER)

share:
	POINT_ALL

pack:
	WIDE(START_CHECK)
	COPY(AT_P, COLUMN_K)
	OFFSET(AT_P, LENGTH, LIMIT)

row:
	// Start on the diagonal, with j = k. AT_X skips the k elements to the left of it.
	COPY(COLUMN_K, COLUMN_J)
	PLUS(COLUMN_K, AT_X)
	PLUS(LENGTH, AT_X)
	MINUS(LIMIT, AT_X)

element:
	WIDE(START)
	COPY(COLUMN_K, PTR)
	COPY(COLUMN_J, PTR2)
	COPY(LENGTH, TO_NEXT_ROW)
	IF_EQUAL(PTR2, AT_P, reduced)

term:
	WIDE(SUBTRACT)
	MINUS($BAND, TO_NEXT_ROW)
	PLUS(TO_NEXT_ROW, PTR)
	PLUS(TO_NEXT_ROW, PTR2)
	IF_UNEQUAL(PTR2, AT_P, term)

reduced:
	IF_EQUAL(PTR, PTR2, pivot)
	WIDE(DIVIDE)

next:
	PLUS($BAND, AT_X)
	PLUS($BAND, AT_P)
	PLUS($BAND, COLUMN_J)
	IF_LESS(COLUMN_J, LIMIT, element)
	PLUS($BAND, COLUMN_K)
	IF_LESS(COLUMN_K, LIMIT, row)

	WIDE(READ_CHECK)
	FINISH_WIDE(BAND)

pivot:
	WIDE(PIVOT)
	JMP next

#undef COLUMN_K
#undef COLUMN_J
#undef TO_NEXT_ROW
#undef START_CHECK
#undef START
#undef SUBTRACT
#undef DIVIDE
#undef READ_CHECK
#undef PIVOT
#undef ONE
#undef DOUBTFUL
#undef NOT_A_NUMBER
