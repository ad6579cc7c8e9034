// transferGeneric in assembly, for BOTTOM ≥ 4 rows of RIGHT columns. It copies the matrix to x,
// or with UNBUNDLE x to the matrix, a quad at a time through A0..A3.
//
//	BOTTOM     the rows that are left
//	ROW, PTR2  the start of the quad in the matrix and in x
//	LEFT       the distance between the rows of x

#ifdef UNBUNDLE
#define TRANSFER_ROW(LOAD_V, a)                      LOAD_V(PTR); MOVE(RUN, a); PLUS(LEFT, PTR)
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) TRANSFER_QUAD(LOAD_V); STORE_R
#else
#define TRANSFER_ROW(STORE_V, a)                     MOVE(a, RUN); STORE_V(PTR); PLUS(LEFT, PTR)
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) LOAD_R; TRANSFER_QUAD(STORE_V)
#endif

#define TRANSFER_QUAD(MOVE_V) \
	COPY(VEC, PTR) \
	TRANSFER_ROW(MOVE_V, A0); TRANSFER_ROW(MOVE_V, A1); TRANSFER_ROW(MOVE_V, A2); TRANSFER_ROW(MOVE_V, A3)

	LOAD_STEPS
	FIELD(matrixLayout_Data, ROW)
	FIELD(transferLayout_x, PTR2)
	FIELD(transferLayout_xStep, LEFT)
	TO_BYTES(LEFT)

quad:
	COPY(ROW, TILE)
	COPY(PTR2, VEC)
	COPY(RIGHT, REST)

#include "../../asm/loops/columns.h"

	// Move on by REST rows. That is four, unless the last quad would be short: then it overlaps
	// this one, and some rows are copied twice.
	MINUS($4, BOTTOM)
	IF_EQUAL(BOTTOM, $0, done)
	COPY($4, REST)
	IF_NOT_LESS(BOTTOM, $4, next)
	COPY(BOTTOM, REST)
	COPY($4, BOTTOM)

next:
	COPY(ROW_STEP, PTR); TIMES(REST, PTR); PLUS(PTR, ROW)
	TIMES(LEFT, REST); PLUS(REST, PTR2)
	JMP quad

done:
	RETURN

#undef TRANSFER_ROW
#undef TRANSFER_QUAD
