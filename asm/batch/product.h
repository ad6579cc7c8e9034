// productGeneric in assembly: the square p = R·Mᵀ, with the square M in x. Element (i, j)
// is the dot product of row i of R and row j of M, from column i on.
//
//	AT_R, LIMIT  the start and end of row i of R, and PTR walks along it
//	AT_X         M(0, i)
//	AT_M         M(j, i), and PTR2 walks along that row
//	ROW_BYTES    the bytes in row i of R
//	ROW_END      the end of row i of p

KERNEL(·productKernel, product_avx2_f64, product_avx2_f32, product_avx512_f64, product_avx512_f32, product_neon_f64, product_neon_f32)

#define AT_M      AT_SCALAR
#define ROW_BYTES AT_TERMS
#define ROW_END   AT_CHECK

#define WRITE(at, dot, unused) STORE(dot, at, AT_P)

	BEGIN

share:
	POINT(lanesLayout_r, AT_R)
	POINT(lanesLayout_x, AT_X)
	POINT(lanesLayout_p, AT_P)

pack:
	COPY(LENGTH, ROW_BYTES)

row:
	OFFSET(AT_R, ROW_BYTES, LIMIT)
	OFFSET(AT_P, LENGTH, ROW_END)
	COPY(AT_X, AT_M)

element:
	WIDE(CLEAR_DOT)
	COPY(AT_R, PTR)
	COPY(AT_M, PTR2)

term:
	WIDE(ADD_TERM)
	PLUS($BAND, PTR)
	PLUS($BAND, PTR2)
	IF_LESS(PTR, LIMIT, term)

	WIDE(WRITE)
	PLUS(LENGTH, AT_M)
	PLUS($BAND, AT_P)
	IF_LESS(AT_P, ROW_END, element)

	COPY(LIMIT, AT_R)
	PLUS($BAND, AT_X)
	MINUS($BAND, ROW_BYTES)
	IF_UNEQUAL(ROW_BYTES, $0, row)

	// The last dot product ended where the next pack's M starts.
	COPY(PTR2, AT_X)
	REPEAT(WIDE_BYTES)
	RETURN

#undef AT_M
#undef ROW_BYTES
#undef ROW_END
#undef WRITE
