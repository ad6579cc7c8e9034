// reduceGeneric in assembly: steps [ROW, LEFT) on BOTTOM rows of RIGHT columns. The letters
// are those of package qr's comment. ROW is l, and SUM gathers the finished rows.
//
// The loops take whole vectors, from the one that holds the first live column to the one that
// holds the last. The dead lanes on their left hold rounding errors, and those on their right
// zeros. No live lane reads them.

KERNEL(·reduceKernel, reduce_avx2_f64, reduce_avx2_f32, reduce_avx512_f64, reduce_avx512_f32, reduce_neon_f64, reduce_neon_f32)

// There is no tile here, so its registers take other names.
#define LEAD      TILE      // row l
#define END       BOTTOM    // the row after the last
#define DOTS      VEC       // d. The row after it is e.
#define WIDTH     COL_STEP  // the bytes in a row, in whole vectors
#define COLUMN    REST      // the offset in bytes of column l, or of a vector in a row
#define D_PTR     ROW_STEP3 // a place in d
#define BELOW     COL_STEP3 // a place in a row below the lead row

#define SCALAR(slot) (reductionLayout_scalars+slot*SIZE)

// AIM sets r to the offset of the vector that holds column ROW.
#define AIM(r) COPY(ROW, r); TO_BYTES(r); ROUND_DOWN(VECTOR, r)

#define KEEP(code) code
#define DROP(code)

// EACH_OF expands DO(index, x, e, d) for a band of one to four vectors.
#define EACH_OF(DO, IF2, IF3, IF4) \
	DO(0, A0, C0, P0); IF2(DO(1, A1, C1, P1)); IF3(DO(2, A2, C2, P2)); IF4(DO(3, A3, C3, P3))

#define BEGIN_SUM(j, x, e, d) LOAD(j*VECTOR, PTR, e); ZERO(d)
#define SUBTRACT(j, x, e, d)  LOAD(j*VECTOR, PTR, x); FMS(TMP, e, x); STORE(x, j*VECTOR, PTR); FMA(TMP2, x, d)
#define END_SUM(j, x, e, d)   STORE(d, j*VECTOR, D_PTR)

// BAND takes the given number of vectors that end at COLUMN down all the rows below LEAD,
// and moves COLUMN to their start. RUN is e[l], TMP a row's y, and TMP2 its next y, which is
// x[l] − y·e[l]. PTR2 follows x[l], and BELOW follows y, the element before it.
// Column 0 has none before it, and stands in for y while e is zero.
#define BAND(vectors, IF2, IF3, IF4, aimed, loop, end) \
	MINUS($(vectors*VECTOR), COLUMN)  \
	OFFSET(DOTS, COLUMN, D_PTR)       \
	OFFSET(D_PTR, ROW_STEP, PTR)      \
	EACH_OF(BEGIN_SUM, IF2, IF3, IF4) \
	OFFSET(LEAD, ROW_STEP, PTR2)      \
	OFFSET(PTR2, COLUMN, PTR)         \
	INDEX(ROW, PTR2)                  \
	COPY(PTR2, BELOW)                 \
	IF_EQUAL(ROW, $0, aimed)          \
	MINUS($SIZE, BELOW)               \
aimed:                                \
	IF_NOT_LESS(PTR, END, end)        \
loop:                                 \
	SPREAD(0, BELOW, TMP)             \
	SPREAD(0, PTR2, TMP2)             \
	FMS(TMP, RUN, TMP2)               \
	EACH_OF(SUBTRACT, IF2, IF3, IF4)  \
	PLUS(ROW_STEP, PTR)               \
	PLUS(ROW_STEP, PTR2)              \
	PLUS(ROW_STEP, BELOW)             \
	IF_LESS(PTR, END, loop)           \
end:                                  \
	EACH_OF(END_SUM, IF2, IF3, IF4)

	FIELD(reductionLayout_step, ROW_STEP)
	TO_BYTES(ROW_STEP)
	FIELD(reductionLayout_w, PTR)
	TIMES(ROW_STEP, END)
	PLUS(PTR, END)
	COPY(ROW, LEAD)
	TIMES(ROW_STEP, LEAD)
	PLUS(PTR, LEAD)
	FIELD(reductionLayout_dots, DOTS)
	COPY(RIGHT, WIDTH)
	PLUS($(LANES-1), WIDTH)
	TO_BYTES(WIDTH)
	ROUND_DOWN(VECTOR, WIDTH)
	ZERO(SUM)
	IF_UNEQUAL(ROW, $0, step)

	// The first d comes from the same pass as the others, with e = 0 for the step before.
	OFFSET(DOTS, ROW_STEP, PTR)
	OFFSET(PTR, WIDTH, PTR2)

clear:
	STORE(SUM, 0, PTR)
	PLUS($VECTOR, PTR)
	IF_LESS(PTR, PTR2, clear)

pass:
	// Phase 1: the rows below LEAD lose the last step's y·e, and give this step's d. The
	// bands go from right to left, so that y and x[l] are the last to be overwritten.
	OFFSET(DOTS, ROW_STEP, PTR)
	INDEX(ROW, PTR)
	SPREAD(0, PTR, RUN)
	COPY(WIDTH, COLUMN)

bands:
	AIM(PTR)
	COPY(COLUMN, PTR2)
	MINUS(PTR, PTR2)
	IF_LESS(PTR2, $(4*VECTOR), lastBand)
	BAND(4, KEEP, KEEP, KEEP, fourAimed, fourLoop, fourEnd)
	JMP bands

lastBand:
	IF_EQUAL(PTR2, $VECTOR, one)
	IF_EQUAL(PTR2, $(2*VECTOR), two)
	IF_EQUAL(PTR2, $0, step)
	BAND(3, KEEP, KEEP, DROP, threeAimed, threeLoop, threeEnd)
	JMP step

two:
	BAND(2, KEEP, DROP, DROP, twoAimed, twoLoop, twoEnd)
	JMP step

one:
	BAND(1, DROP, DROP, DROP, oneAimed, oneLoop, oneEnd)

step:
	// Phase 2: test the lead row. In every lane, A0 = r[l], A1 = σ and A2 = ρ². S0..S3 are
	// the first lanes of A0..A3, and S4 that of RUN.
	IF_EQUAL(ROW, LEFT, done)
	COPY(ROW, COLUMN)
	TO_BYTES(COLUMN)
	SPREAD_AT(INDEXED(LEAD, COLUMN), A0)
	SPREAD_AT(INDEXED(DOTS, COLUMN), A1)
	MOVE(A1, A2)
	FMA(A0, A0, A2)
	ROOT(A2, C0)
	MOVS SCALAR(const_floorSlot)(STATE), S3
	IF_NOT_ABOVE(S2, S3, done)
	MOVS SCALAR(const_shareSlot)(STATE), S3
	PROD1(S2, S3, S3)
	PROD1(S0, S0, S4)
	IF_NOT_ABOVE(S4, S3, search)

reflect:
	// Phase 3: the constants. C0 = ρ becomes 1/ρ, C1 = m, C2 = σ·m, and C3 the sign of r[l].
	ZERO(A3)
	DIFF(A3, A0, A3)
	MOST(A0, A3, A3)
	QUOT(A0, A3, C3)
	SPREAD(SCALAR(const_oneSlot), STATE, TMP)
	SUM2(C0, A3, C1)
	QUOT(TMP, C1, C1)
	QUOT(TMP, C0, C0)
	PROD(A1, C1, C2)

	// Phase 4: u and e, a vector at a time. The next lead row loses y·e here, with its y in
	// RUN, because it takes no part in the next d. If that row is beyond the last, y is 0.
	ZERO(RUN)
	OFFSET(LEAD, ROW_STEP, BELOW)
	IF_EQUAL(BELOW, END, align)
	SPREAD_AT(INDEXED(BELOW, COLUMN), RUN)

align:
	ROUND_DOWN(VECTOR, COLUMN)

finish:
	OFFSET(LEAD, COLUMN, PTR)
	OFFSET(DOTS, COLUMN, D_PTR)
	LOAD(0, PTR, A0)
	LOAD(0, D_PTR, A1)
	PROD(C3, A0, A0)
	MOVE(A0, A2)
	FMA(C1, A1, A2)
	PROD(C0, A2, A2)   // e = (r + m·d)/ρ
	PLUS(ROW_STEP, D_PTR)
	STORE(A2, 0, D_PTR)
	FMS(C2, A0, A1)
	FMA(C0, A1, A0)    // u = r + (d − σ·m·r)/ρ
	STORE(A0, 0, PTR)
	SUM2(SUM, A0, SUM)
	PLUS(ROW_STEP, PTR)
	LOAD(0, PTR, A3)
	FMS(RUN, A2, A3)
	STORE(A3, 0, PTR)
	PLUS($VECTOR, COLUMN)
	IF_LESS(COLUMN, WIDTH, finish)

	PLUS($1, ROW)
	PLUS(ROW_STEP, LEAD)
	IF_LESS(ROW, RIGHT, pass)

done:
	SET_FIELD(ROW, reductionLayout_reached)
	RETURN_SUM

search:
	// The lead row is too light. Find the first row whose y, in RUN, has a square above S3.
	// There is none if ρ² is infinite.
	COPY(LEAD, BELOW)

candidate:
	PLUS(ROW_STEP, BELOW)
	IF_NOT_LESS(BELOW, END, done)
	SPREAD_AT(INDEXED(BELOW, COLUMN), RUN)
	PROD1(S4, S4, S1)
	IF_NOT_ABOVE(S1, S3, candidate)

	// The two rows change places. d gains the old lead row's term and loses the new one's.
	AIM(PTR2)

exchange:
	OFFSET(DOTS, PTR2, D_PTR)
	LOAD(0, D_PTR, A1)
	OFFSET(LEAD, PTR2, PTR)
	LOAD(0, PTR, A2)
	OFFSET(BELOW, PTR2, PTR)
	LOAD(0, PTR, A3)
	STORE(A2, 0, PTR)
	OFFSET(LEAD, PTR2, PTR)
	STORE(A3, 0, PTR)
	FMA(A0, A2, A1)
	FMS(RUN, A3, A1)
	STORE(A1, 0, D_PTR)
	PLUS($VECTOR, PTR2)
	IF_LESS(PTR2, WIDTH, exchange)
	MOVE(RUN, A0)
	SPREAD_AT(INDEXED(DOTS, COLUMN), A1)
	JMP reflect

#undef LEAD
#undef END
#undef DOTS
#undef WIDTH
#undef COLUMN
#undef D_PTR
#undef BELOW
#undef SCALAR
#undef AIM
#undef KEEP
#undef DROP
#undef EACH_OF
#undef BEGIN_SUM
#undef SUBTRACT
#undef END_SUM
#undef BAND
