// What the kernel bodies share on every architecture.
//
// On entry STATE points to the kernel's Go struct, and the tile is rows
// [ROW, BOTTOM) by columns [LEFT, RIGHT) of R. PTR2 points to 704 bytes of
// stack, which unlike a Go array cost nothing to clear. A body may change every
// named register, and leaves its float64 result, if it has one, in TMP.

#define LANES (VECTOR/SIZE)

// SAME_KERNEL enters a body in the table that callAssembly indexes, and KERNEL
// starts a new one as well.
#define SAME_KERNEL(name, id) DATA kernels<>+((VARIANT*const_kernelCount+id)*8)(SB)/8, $name<>(SB)
#define KERNEL(name, id)      SAME_KERNEL(name, id); TEXT name<>(SB), NOSPLIT|NOFRAME, $0-0

// LOAD_STEPS sets the byte distances between R's rows and between its columns.
#define LOAD_STEPS \
	FIELD(matrixLayout_rowStep, ROW_STEP) \
	FIELD(matrixLayout_colStep, COL_STEP) \
	TO_BYTES(ROW_STEP)                    \
	TO_BYTES(COL_STEP)                    \
	MULTIPLY_ROW_STEP                     \
	TRIPLE(COL_STEP, COL_STEP3)           \
	PREPARE_LOWER

// ELEMENT_OF points r at element i of a slice in STATE.
#define ELEMENT_OF(slice, i, r) FIELD(slice, r); INDEX(i, r)

// START_AT points TILE at R(ROW, column) and VEC at slice[column], and counts
// the columns from there to RIGHT in REST.
#define START_AT(column, slice) \
	FIELD(matrixLayout_data, TILE) \
	COPY(ROW, PTR)                 \
	TIMES(ROW_STEP, PTR)           \
	PLUS(PTR, TILE)                \
	COPY(column, PTR)              \
	TIMES(COL_STEP, PTR)           \
	PLUS(PTR, TILE)                \
	ELEMENT_OF(slice, column, VEC) \
	COPY(RIGHT, REST)              \
	MINUS(column, REST)

// IF_OFF_DIAGONAL branches unless the tile holds the diagonal of these four rows.
#define IF_OFF_DIAGONAL(label) IF_LESS(ROW, LEFT, label); IF_NOT_LESS(ROW, RIGHT, label)

#define ADVANCE(columns) PLUS($(columns*SIZE), VEC); MINUS($(columns), REST)

// NEXT_COLUMN steps along a diagonal block, which the tile may cut short.
#define NEXT_COLUMN(column, end) PLUS(COL_STEP, TILE); IF_EQUAL(REST, $(column), end)

#define LOAD_WIDE(ptr)  LOAD(0, ptr, RUN)
#define STORE_WIDE(ptr) STORE(RUN, 0, ptr)
#define LOAD_COLUMN     LOAD_A0; LOAD_A1; LOAD_A2; LOAD_A3
#define STORE_COLUMN    STORE_A0; STORE_A1; STORE_A2; STORE_A3

#define SPREAD4(ptr, a, b, c, d) \
	SPREAD(0*SIZE, ptr, a) \
	SPREAD(1*SIZE, ptr, b) \
	SPREAD(2*SIZE, ptr, c) \
	SPREAD(3*SIZE, ptr, d)

#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// WATCH_TILE adds A0..A3 to SUM, where a NaN or an overflow will show.
#define WATCH_TILE \
	SUM2(A0, A1, TMP)    \
	SUM2(A2, A3, TMP2)   \
	SUM2(TMP, TMP2, TMP) \
	SUM2(SUM, TMP, SUM)

#define RETURN_SUM MOVE(SUM, TMP); FOLD_TMP; RETURN_TMP

// FLUSH rounds v to a multiple of the last place of tiny, so that it is not subnormal.
#define FLUSH(tiny, v) SUM2(v, tiny, v); DIFF(v, tiny, v)

// ROTATIONS turns t in A0 into q, and p in A2 into g. A1 is the next t, and C0 the sign.
#define ROTATIONS \
	PROD(A0, A1, A3) \
	ROOT(A3, A3)     \
	MOST(A0, A1, A0) \
	PROD(C0, A2, A2) \
	SUM2(A0, A3, A0) \
	PROD(A2, A3, A1) \
	QUOT(A2, A3, A2) \
	QUOT(A1, A0, A0)

// SUBSTITUTE is the method substitute of the packed triangle at ptr.
#define FINISH(ptr, i, v)      SPREAD(i*SIZE, ptr, TMP); PROD(TMP, v, v)
#define CANCEL(ptr, i, a, v)   SPREAD(i*SIZE, ptr, TMP); FMS(TMP, a, v)
#define SUBSTITUTE(ptr, a, b, c, d) \
	FINISH(ptr, 0, a)                                                              \
	CANCEL(ptr, 1, a, b); FINISH(ptr, 2, b)                                        \
	CANCEL(ptr, 3, a, c); CANCEL(ptr, 4, b, c); FINISH(ptr, 5, c)                  \
	CANCEL(ptr, 6, a, d); CANCEL(ptr, 7, b, d); CANCEL(ptr, 8, c, d); FINISH(ptr, 9, d)

// The row kernels read r into A0 and x into A1, and write u from RUN.
#define READ_ROW(LOAD_V)   LOAD_V(TILE); MOVE(RUN, A0); LOAD_V(VEC); MOVE(RUN, A1)
#define WRITE_ROW(STORE_V) STORE_V(PTR2); SUM2(SUM, RUN, SUM)

// The panel kernels see four columns of x as four rows of a lower factor, so
// that each of A0..A3 holds one column for several vectors.
#define PREPARE_PANEL  LOAD_STEPS; FIELD(matrixLayout_data, TILE); COPY(RIGHT, REST); COPY($0, VEC)
#define PANEL_PART(i, r) COPY(STATE, r); PLUS($(panelLayout_diagonal+i*const_packedSize*SIZE), r)

// SOLVE_PANEL turns the rows of Y in A0..A3 into those of P = Y·R⁻¹.
#define SOLVE_PANEL \
	SUBSTITUTE(LEFT, A0, A1, A2, A3)              \
	SPREAD(3*const_packedSize*SIZE, LEFT, TMP)    \
	FLUSH(TMP, A0); FLUSH(TMP, A1); FLUSH(TMP, A2); FLUSH(TMP, A3)
