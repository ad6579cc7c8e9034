// stripGeneric in assembly: rows [ROW, BOTTOM) of the strip in columns [LEFT, RIGHT), a quad at
// a time. It leaves in reached the row at which it stopped. bundle/product.h names the
// vector registers of phase 1, and diagonal.h those of phase 2.
//
//	TILE  the quad's next column in R
//	VEC   the same column of the panel: first in its top row, and then below its finished rows
//	PTR2  the same for the quad's multipliers, which are the panel's columns ROW to ROW+3

KERNEL(·stripKernel, strip_avx2_f64, strip_avx2_f32, strip_avx512_f64, strip_avx512_f32, strip_neon_f64, strip_neon_f32)

// PANEL is the offset of an element of a strip of the panel.
#define PANEL(row, column) ((row)*STRIP_BYTES+(column)*SIZE)

#define LOAD_PANEL(row, j, x, d0, d1, d2, d3) LOAD(PANEL(row, j*LANES), VEC, x)
#define STORE_SUMS(none, j, x, d0, d1, d2, d3) \
	STORE(d0, PANEL(0, j*LANES), VEC) \
	STORE(d1, PANEL(1, j*LANES), VEC) \
	STORE(d2, PANEL(2, j*LANES), VEC) \
	STORE(d3, PANEL(3, j*LANES), VEC)

// STEP adds one row of M, transposed, times the same row of x to d.
#define STEP(row, EACH, ROW_OF) \
	EACH(LOAD_PANEL, row)                                   \
	FETCH_MULTIPLIERS_AT(PANEL(row, 0), PTR2)               \
	PICK_FROM(PANEL(row, 0), PTR2); ACROSS_ROW0(ROW_OF, GAIN, 0) \
	PICK_FROM(PANEL(row, 1), PTR2); ACROSS_ROW1(ROW_OF, GAIN, 1) \
	PICK_FROM(PANEL(row, 2), PTR2); ACROSS_ROW2(ROW_OF, GAIN, 2) \
	PICK_FROM(PANEL(row, 3), PTR2); ACROSS_ROW3(ROW_OF, GAIN, 3)

// PRODUCT_OF takes this many vectors, if the REST bytes of the strip reach into the last of
// them. It runs until PTR2 has come down to PTR.
#define PRODUCT_OF(vectors, EACH, ROW_OF, loop, summed, fewer) \
	IF_LESS(REST, $((vectors-1)*VECTOR+1), fewer) \
	EACH(CLEAR_SUMS, 0)                           \
	IF_EQUAL(PTR2, PTR, summed)                   \
loop:                                             \
	STEP(0, EACH, ROW_OF)                         \
	STEP(1, EACH, ROW_OF)                         \
	STEP(2, EACH, ROW_OF)                         \
	STEP(3, EACH, ROW_OF)                         \
	PLUS($PANEL(4, 0), VEC)                       \
	PLUS($PANEL(4, 0), PTR2)                      \
	IF_UNEQUAL(PTR2, PTR, loop)                   \
summed:                                           \
	EACH(STORE_SUMS, 0)                           \
	JMP multiplied                                \
fewer:

// PREFETCH_ROW asks for each cache line of the strip's part of a row of R, and moves PTR to the next.
#define PREFETCH_ROW \
	PREFETCH(0, PTR); PREFETCH(STRIP_BYTES-8, PTR)                   \
	IF_FEW(PREFETCH(64, PTR))                                        \
	IF_LINE_IS_1_VECTOR(PREFETCH(64, PTR))                           \
	IF_LINE_IS_1_VECTOR(PREFETCH(128, PTR))                          \
	IF_LINE_IS_1_VECTOR(PREFETCH(192, PTR))                          \
	PLUS(ROW_STEP, PTR)

	LOAD_STEPS

quad:
	// Aim at the quad's first column, which is LEFT or the diagonal.
	COPY(LEFT, REST)
	IF_LESS(ROW, LEFT, aim)
	COPY(ROW, REST)

aim:
	FIELD(matrixLayout_Data, TILE)
	COPY(ROW, PTR); TIMES(ROW_STEP, PTR); PLUS(PTR, TILE)
	COPY(REST, PTR); TIMES(COL_STEP, PTR); PLUS(PTR, TILE)

	// R is not needed until the product is done. A strip takes only a little of each row of an
	// upper factor, which the hardware does not see coming.
	IF_UNEQUAL(COL_STEP, $SIZE, fetched)
	COPY(TILE, PTR)
	PREFETCH_ROW; PREFETCH_ROW; PREFETCH_ROW; PREFETCH_ROW

fetched:
	// The product starts at the whole vector that holds that column. REST = its bytes from there on.
	MINUS(LEFT, REST)
	ROUND_DOWN(LANES, REST)
	FIELD(eliminationLayout_own, PTR)
	PLUS(REST, PTR)
	ELEMENT_OF(eliminationLayout_panel, PTR, VEC)
	OFFSET(LEFT, REST, PTR)
	COPY(RIGHT, REST)
	MINUS(PTR, REST)
	TO_BYTES(REST)

	// The multipliers run from PTR2 down to PTR.
	FIELD(eliminationLayout_multipliers, PTR)
	ELEMENT_OF(eliminationLayout_panel, PTR, PTR2)
	FIELD(eliminationLayout_finished, PTR)
	TO_BYTES(PTR)
	PLUS(PTR2, PTR)

	// Phase 1. d = Mᵀx, where x is the finished rows of this strip of the panel, and M is those of
	// the quad's own four columns. d is stored below x.
	IF_MANY(PRODUCT_OF(4, FOUR_VECTORS, ROW_OF_FOUR, fourLoop, fourSummed, fewerThanFour))
	PRODUCT_OF(3, THREE_VECTORS, ROW_OF_THREE, threeLoop, threeSummed, fewerThanThree)
	PRODUCT_OF(2, TWO_VECTORS, ROW_OF_TWO, twoLoop, twoSummed, fewerThanTwo)
	PRODUCT_OF(1, ONE_VECTOR, ROW_OF_ONE, oneLoop, oneSummed, none)

multiplied:
	// From here on PTR2 is 0 for a quad below the panel, which only loses d.
	FIELD(eliminationLayout_bottom, PTR)
	IF_LESS(ROW, PTR, inPanel)
	COPY($0, PTR2)

inPanel:
	COPY(RIGHT, REST)
	MINUS(LEFT, REST)
	IF_LESS(ROW, LEFT, beside)

	// Phase 2, only on the diagonal. VEC moves within its vector to column ROW.
	COPY(ROW, PTR)
	MINUS(LEFT, PTR)
	MINUS(PTR, REST)
	INDEX(PTR, VEC)
	ROUND_DOWN(LANES, PTR)
	TO_BYTES(PTR)
	MINUS(PTR, VEC)

#include "../../asm/factorize/diagonal.h"

	// Phase 3. The quad's other columns become U⁻ᵀ(r − d), where U is its diagonal block. They
	// go both to R and, in place of d, to the panel. Below the panel they become r − d.
	//
	//	        P0  P1  P3  C2
	//	U  =        P2  C0  C3        with the reciprocals of its diagonal. The transposes
	//	                C1  SUM       overwrite TMP, so that one is loaded at each use.
	//	                    TMP
beside:
	IF_EQUAL(PTR2, $0, columns)
	SPREAD(PANEL(0, 0), PTR2, P0)
	SPREAD(PANEL(0, 1), PTR2, P1); SPREAD(PANEL(1, 1), PTR2, P2)
	SPREAD(PANEL(0, 2), PTR2, P3); SPREAD(PANEL(1, 2), PTR2, C0); SPREAD(PANEL(2, 2), PTR2, C1)
	SPREAD(PANEL(0, 3), PTR2, C2); SPREAD(PANEL(1, 3), PTR2, C3); SPREAD(PANEL(2, 3), PTR2, SUM)

#define SUBTRACT_ROW(LOAD_V, a) LOAD_V(PTR); DIFF(a, RUN, a); PLUS($STRIP_BYTES, PTR)
#define APPEND_ROW(STORE_V, a)  MOVE(a, RUN); STORE_V(PTR); PLUS($STRIP_BYTES, PTR)
#define EACH_ROW(DO, MOVE_V)    COPY(VEC, PTR); DO(MOVE_V, A0); DO(MOVE_V, A1); DO(MOVE_V, A2); DO(MOVE_V, A3)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, store, unused) \
	LOAD_R                                                              \
	EACH_ROW(SUBTRACT_ROW, LOAD_V)                                      \
	IF_EQUAL(PTR2, $0, store)                                           \
	SPREAD(PANEL(3, 3), PTR2, TMP)                                      \
	PROD(P0, A0, A0)                                                    \
	FMS(P1, A0, A1); PROD(P2, A1, A1)                                   \
	FMS(P3, A0, A2); FMS(C0, A1, A2); PROD(C1, A2, A2)                  \
	FMS(C2, A0, A3); FMS(C3, A1, A3); FMS(SUM, A2, A3); PROD(TMP, A3, A3) \
	EACH_ROW(APPEND_ROW, STORE_V)                                       \
store:                                                                  \
	STORE_R

columns:
#include "../../asm/loops/columns.h"

	// Move on, as the method nextQuad does: the panel may have four more finished rows, and the
	// multipliers move four columns right, perhaps into the next strip.
next:
	PLUS($4, ROW)
	IF_EQUAL(PTR2, $0, sameDepth)
	FIELD(eliminationLayout_finished, PTR)
	PLUS($(4*STRIP_BYTES/SIZE), PTR)
	SET_FIELD(PTR, eliminationLayout_finished)

sameDepth:
	FIELD(eliminationLayout_multipliers, PTR)
	FIELD(eliminationLayout_across, REST)
	PLUS($4, PTR)
	PLUS($4, REST)
	IF_LESS(REST, $(STRIP_BYTES/SIZE), sameStrip)
	MINUS(REST, PTR)
	FIELD(eliminationLayout_stripSize, REST)
	PLUS(REST, PTR)
	COPY($0, REST)

sameStrip:
	SET_FIELD(PTR, eliminationLayout_multipliers)
	SET_FIELD(REST, eliminationLayout_across)
	IF_LESS(ROW, BOTTOM, quad)

stop:
	SET_FIELD(ROW, eliminationLayout_reached)
	RETURN

#undef PANEL
#undef LOAD_PANEL
#undef STORE_SUMS
#undef STEP
#undef PRODUCT_OF
#undef PREFETCH_ROW
#undef SUBTRACT_ROW
#undef APPEND_ROW
#undef EACH_ROW
