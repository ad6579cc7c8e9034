// gramGeneric in assembly: the square p = RᵀR. For j ≥ k, elements (k, j) and (j, k) are the
// dot product of columns k and j of R, down to row k.
//
//	LIMIT         the end of R's first row
//	ROW_BYTES     the bytes in row k of R, so that column k starts that far before LIMIT
//	COLUMN_J      the top of column j
//	PTR, PTR2     walk down the two columns
//	TO_NEXT_ROW   the bytes from an element of R to the one below, which shrink as the rows do
//	AT_P, MIRROR  elements (k, j) and (j, k) of p

KERNEL(·gramKernel, gram_avx2_f64, gram_avx2_f32, gram_avx512_f64, gram_avx512_f32, gram_neon_f64, gram_neon_f32)

#define ROW_BYTES   AT_R
#define COLUMN_J    AT_SCALAR
#define TO_NEXT_ROW AT_TERMS
#define MIRROR      AT_X

#define REFLECT(at, dot, check) STORE(dot, at, MIRROR)

	BEGIN

share:
	POINT(lanesLayout_r, PTR)
	POINT(lanesLayout_p, AT_P)
	POINT(lanesLayout_check, AT_CHECK)

pack:
	WIDE(CLEAR_CHECK)
	OFFSET(PTR, LENGTH, LIMIT)
	COPY(LENGTH, ROW_BYTES)

row:
	// Start on the diagonal, with j = k.
	COPY(LIMIT, COLUMN_J)
	MINUS(ROW_BYTES, COLUMN_J)
	PLUS(LENGTH, AT_P)
	MINUS(ROW_BYTES, AT_P)
	COPY(AT_P, MIRROR)

element:
	WIDE(CLEAR_DOT)
	COPY(LIMIT, PTR)
	MINUS(ROW_BYTES, PTR)
	COPY(COLUMN_J, PTR2)
	COPY(LENGTH, TO_NEXT_ROW)

term:
	WIDE(ADD_TERM)
	MINUS($BAND, TO_NEXT_ROW)
	PLUS(TO_NEXT_ROW, PTR)
	PLUS(TO_NEXT_ROW, PTR2)
	IF_NOT_LESS(TO_NEXT_ROW, ROW_BYTES, term)

	WIDE(DELIVER)
	WIDE(REFLECT)
	PLUS($BAND, AT_P)
	PLUS(LENGTH, MIRROR)
	PLUS($BAND, COLUMN_J)
	IF_LESS(COLUMN_J, LIMIT, element)
	MINUS($BAND, ROW_BYTES)
	IF_UNEQUAL(ROW_BYTES, $0, row)

	// PTR has stopped on the last pivot, and the next pack follows that.
	PLUS($BAND, PTR)
	FINISH_WIDE(BAND)

#undef ROW_BYTES
#undef COLUMN_J
#undef TO_NEXT_ROW
#undef MIRROR
#undef REFLECT
