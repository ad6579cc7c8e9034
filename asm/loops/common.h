// What the kernel bodies share on every architecture.
//
// On entry STATE points to the kernel's Go struct, and the tile is rows
// [ROW, BOTTOM) by columns [LEFT, RIGHT) of R. PTR2 points to 1792 bytes of
// stack, which unlike a Go array cost nothing to clear. A body may change every
// named register, and leaves its float64 result, if it has one, in TMP.

#define LANES (VECTOR/SIZE)

// KERNEL starts a body, and enters its address in a Go variable of type native.Kernel.
// It takes that variable, and a name for each variant, since macros cannot join words.
// The first variant declares the variable. SAME_KERNEL enters another variant's body.
#define SAME_KERNEL(id, name)  DATA id+(VARIANT*8)(SB)/8, $name<>(SB)
#define NEW_KERNEL(id, name)   SAME_KERNEL(id, name); TEXT name<>(SB), KERNEL_FRAME
#define FIRST_KERNEL(id, name) GLOBL id(SB), RODATA|NOPTR, $32; NEW_KERNEL(id, name)

// A body has no frame, unless it calls others and so redefines KERNEL_FRAME for its own KERNEL.
#define NO_FRAME        NOSPLIT|NOFRAME, $0-0
#define KERNEL_FRAME    NO_FRAME
#define CALL_KERNEL(id) COPY(id+(VARIANT*8)(SB), PTR); CALL_PTR

// LOAD_STEPS sets the byte distances between R's rows and between its columns.
#define LOAD_STEPS \
	FIELD(matrixLayout_RowStep, ROW_STEP) \
	FIELD(matrixLayout_ColStep, COL_STEP) \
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
	FIELD(matrixLayout_Data, TILE) \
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

// The row kernels read r into A0 and x into A1, and write u from RUN.
#define READ_ROW(LOAD_V)   LOAD_V(TILE); MOVE(RUN, A0); LOAD_V(VEC); MOVE(RUN, A1)
#define WRITE_ROW(STORE_V) STORE_V(PTR2); SUM2(SUM, RUN, SUM)
