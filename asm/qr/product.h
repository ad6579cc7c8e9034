// productGeneric in assembly: rows [ROW, BOTTOM) of one strip of W = R·Mᵀ, for order RIGHT.
// Four rows of the strip stay in registers, while R is read an element at a time.
//
//	TILE, VEC       column c of those four rows of R, and row c of the strip of Mᵀ
//	REST            the columns of R from c on
//	PTR2, LEFT      the next row of W, and the bytes to the one after
//	A0..A3          row c of the strip of Mᵀ, in as many vectors as a cache line has
//	P, C, G, H 0..3 the sums over the columns before c: a letter for each of those vectors

KERNEL(·productKernel, product_avx2_f64, product_avx2_f32, product_avx512_f64, product_avx512_f32, product_neon_f64, product_neon_f32)

// ACROSS_LINE expands DO(index, vector of Mᵀ, sum) for each vector of one row's cache line.
#define ACROSS_LINE(DO, p, c, g, h) \
	DO(0, A0, p)                        \
	IF_LINE_HAS_2_VECTORS(DO(1, A1, c)) \
	IF_LINE_HAS_4_VECTORS(DO(2, A2, g)) \
	IF_LINE_HAS_4_VECTORS(DO(3, A3, h))

#define CLEAR_SUM(j, m, sum) ZERO(sum)
#define LOAD_M(j, m, sum)    LOAD(j*VECTOR, VEC, m)
#define ADD_TERM(j, m, sum)  FMA(TMP, m, sum)
#define STORE_SUM(j, m, sum) STORE(sum, j*VECTOR, PTR2)

#define BEGIN_COLUMN ACROSS_LINE(LOAD_M, P0, C0, G0, H0)
#define ADD_TO_ROW0  SPREAD_AT(AT0, TMP); ACROSS_LINE(ADD_TERM, P0, C0, G0, H0)
#define ADD_TO_ROW1  SPREAD_AT(AT1, TMP); ACROSS_LINE(ADD_TERM, P1, C1, G1, H1)
#define ADD_TO_ROW2  SPREAD_AT(AT2, TMP); ACROSS_LINE(ADD_TERM, P2, C2, G2, H2)
#define ADD_TO_ROW3  SPREAD_AT(AT3, TMP); ACROSS_LINE(ADD_TERM, P3, C3, G3, H3)
#define END_COLUMN   PLUS(COL_STEP, TILE); PLUS($const_lineBytes, VEC); MINUS($1, REST)

	LOAD_STEPS
	FIELD(productLayout_step, LEFT)
	COPY(LEFT, PTR)
	TIMES(ROW, PTR)
	ELEMENT_OF(productLayout_w, PTR, PTR2)
	TO_BYTES(LEFT)

quad:
	// Start on the diagonal, at c = ROW.
	START_AT(ROW, productLayout_strip)
	FIELD(productLayout_strip, VEC)
	COPY($const_lineBytes, PTR)
	TIMES(ROW, PTR)
	PLUS(PTR, VEC)
	ACROSS_LINE(CLEAR_SUM, P0, C0, G0, H0)
	ACROSS_LINE(CLEAR_SUM, P1, C1, G1, H1)
	ACROSS_LINE(CLEAR_SUM, P2, C2, G2, H2)
	ACROSS_LINE(CLEAR_SUM, P3, C3, G3, H3)

	// The first three columns have one, two and three elements above the diagonal or on it.
	BEGIN_COLUMN; ADD_TO_ROW0; END_COLUMN
	IF_EQUAL(REST, $0, summed)
	BEGIN_COLUMN; ADD_TO_ROW0; ADD_TO_ROW1; END_COLUMN
	IF_EQUAL(REST, $0, summed)
	BEGIN_COLUMN; ADD_TO_ROW0; ADD_TO_ROW1; ADD_TO_ROW2; END_COLUMN
	IF_EQUAL(REST, $0, summed)

column:
	BEGIN_COLUMN; ADD_TO_ROW0; ADD_TO_ROW1; ADD_TO_ROW2; ADD_TO_ROW3; END_COLUMN
	IF_UNEQUAL(REST, $0, column)

summed:
	ACROSS_LINE(STORE_SUM, P0, C0, G0, H0); PLUS(LEFT, PTR2)
	ACROSS_LINE(STORE_SUM, P1, C1, G1, H1); PLUS(LEFT, PTR2)
	ACROSS_LINE(STORE_SUM, P2, C2, G2, H2); PLUS(LEFT, PTR2)
	ACROSS_LINE(STORE_SUM, P3, C3, G3, H3); PLUS(LEFT, PTR2)
	PLUS($4, ROW)
	IF_LESS(ROW, BOTTOM, quad)
	RETURN

#undef ACROSS_LINE
#undef CLEAR_SUM
#undef LOAD_M
#undef ADD_TERM
#undef STORE_SUM
#undef BEGIN_COLUMN
#undef ADD_TO_ROW0
#undef ADD_TO_ROW1
#undef ADD_TO_ROW2
#undef ADD_TO_ROW3
#undef END_COLUMN
