// The frame of moveInBlocks in assembly: variable ROW becomes variable BOTTOM of RIGHT.
// It rotates an element at a time. w needs no memory, since it lies in the row of R that
// the next new row will take. The kernel stops short where t would grow too large.
// Its result is not finite if a diagonal element is negative.
//
//	HERE, NEXT, BESIDE  w's row, the row that it passes, and one of them a column back
//	J, K                the current column, and that of HERE's diagonal element
//	FROM, TO, END       more columns. Like J and K, they count bytes.
//	LOWEST              the least of 0 and the diagonal elements

#define FROM   ROW
#define TO     BOTTOM
#define END    RIGHT
#define K      LEFT
#define J      REST
#define HERE   TILE
#define NEXT   VEC
#define BESIDE PTR
#define FIRST  EITHER(FROM, TO)
#define LAST   EITHER(TO, FROM)

#define TOTAL  S5
#define BOUND  S6
#define TURN_P S8
#define TURN_Q S9
#define TURN_G S10
#define TINY   S11
#define OWN    S12
#define EXCESS S13
#define LOWEST S14
#define ONE    S15

#define CONSTANT(i)   (smallMoveLayout_constants+i*SIZE)(STATE)
#define FIND_ROW(row) FIELD(matrixLayout_Data, HERE); FIELD(row, PTR); INDEX(PTR, HERE)

// UNTIL runs the code for each column after the present one and before end.
#define UNTIL(column, end, code, loop, done) \
	PLUS(COL_STEP, column)         \
	IF_NOT_LESS(column, end, done) \
loop: \
	code                           \
	PLUS(COL_STEP, column)         \
	IF_LESS(column, end, loop)     \
done:

#define ROTATE(old, new) \
	MOVS INDEXED(old, J), S0  \
	MOVS INDEXED(HERE, J), S1 \
	MOVE1(S1, S2)             \
	FMS1(TURN_P, S0, S1)      \
	FMS1(TURN_Q, S0, S2)      \
	FMA1(TURN_G, S2, S0)      \
	MOVS S1, INDEXED(NEXT, J) \
	MOVS S0, INDEXED(new, J)  \
	SUM1(S3, S0, S3)

#define UNSCALE \
	MOVS INDEXED(HERE, J), S1 \
	PROD1(TURN_P, S1, S0)     \
	FMS1(TURN_Q, S1, S0)      \
	MOVS S0, INDEXED(HERE, J) \
	SUM1(TOTAL, S0, TOTAL)

	FIELD(matrixLayout_RowStep, ROW_STEP)
	FIELD(matrixLayout_ColStep, COL_STEP)
	TO_BYTES(ROW_STEP)
	TO_BYTES(COL_STEP)
	TIMES(COL_STEP, FROM)
	TIMES(COL_STEP, TO)
	TIMES(COL_STEP, END)
	ZERO(C1)
	ZERO(C2)
	FIND_ROW(smallMoveLayout_fromRow)
	COPY(FROM, K)
	MOVS INDEXED(HERE, K), OWN
	MOVE1(OWN, TOTAL)
	MOVS CONSTANT(0), ONE
	MOVS CONSTANT(1), TINY
	MOVS CONSTANT(2), BOUND
	IF_EQUAL(K, TO, arrived)

turn:
	COPY(HERE, NEXT)
	FORTH(ROW_STEP, NEXT)
#ifdef UPWARD
	MOVS INDEXED(NEXT, FROM), S0
	QUOT1(S0, OWN, S0)
	DIFF1(TINY, S0, TURN_P)
#else
	OFFSET(K, COL_STEP, J)
	MOVS INDEXED(NEXT, J), S0
	MOVS INDEXED(HERE, J), S1
	QUOT1(ONE, S0, S0)
	MOVE1(TINY, TURN_P)
	FMA1(S0, S1, TURN_P)
#endif
	DIFF1(TURN_P, TINY, TURN_P)
	MOVE1(EXCESS, S4)
	FMA1(TURN_P, TURN_P, S4)
	IF_NOT_ABOVE(BOUND, S4, short)

	SUM1(ONE, EXCESS, S0)
	MOVE1(S0, S1)
	FMA1(TURN_P, TURN_P, S1)
	MOVE1(S4, EXCESS)
	PROD1(S0, S1, S0)
	ROOT1(S0, S0)
	SUM1(S0, S1, S1)
	PROD1(TURN_P, S0, TURN_Q)
	QUOT1(TURN_P, S0, TURN_G)
	QUOT1(TURN_Q, S1, TURN_Q)
	ZERO(A3)

#ifdef UPWARD
	MOVS S3, INDEXED(HERE, K)
	COPY(NEXT, BESIDE)
	MINUS(COL_STEP, BESIDE)
	COPY(FROM, J)

shifting:
	ROTATE(BESIDE, HERE)
	MINUS(COL_STEP, J)
	IF_NOT_LESS(J, K, shifting)
#else
	COPY(HERE, BESIDE)
	MINUS(COL_STEP, BESIDE)

shifting:
	ROTATE(NEXT, BESIDE)
	PLUS(COL_STEP, J)
	IF_NOT_LESS(TO, J, shifting)
	PROD1(TURN_G, OWN, S0)
	MOVS S0, INDEXED(HERE, TO)
#endif

	COPY(LAST, J)
	UNTIL(J, END, ROTATE(NEXT, HERE), restLoop, restDone)
	SUM1(TOTAL, S3, TOTAL)
	MOVS INDEXED(HERE, K), S0
	LEAST1(LOWEST, S0, LOWEST)
	COPY(NEXT, HERE)
	FORTH(COL_STEP, K)
	IF_UNEQUAL(K, TO, turn)

arrived:
	FIELD(smallMoveLayout_purpose, PTR)
	IF_EQUAL(PTR, $const_Deleting, done)
	JMP settle

short:
	IF_EQUAL(K, FROM, done)

	// As in unscale, 1/√t is TURN_P − TURN_Q.
settle:
	SUM1(ONE, EXCESS, S0)
	ROOT1(S0, TURN_G)
	IF_NOT_ABOVE(EXCESS, ONE, nearOne)
	QUOT1(ONE, TURN_G, TURN_P)
	ZERO(P1)
	JMP own

nearOne:
	MOVE1(ONE, TURN_P)
	SUM1(S0, TURN_G, S0)
	QUOT1(EXCESS, S0, TURN_Q)

own:
#ifdef UPWARD
	SUM1(ONE, TURN_G, TURN_G)
	QUOT1(EXCESS, TURN_G, TURN_G)
	MOVE1(OWN, S0)
	FMA1(TURN_G, OWN, S0)
#else
	PROD1(TURN_P, OWN, S0)
	FMS1(TURN_Q, OWN, S0)
#endif
	MOVS S0, INDEXED(HERE, K)
	SUM1(TOTAL, S0, TOTAL)
	LEAST1(LOWEST, OWN, LOWEST)
	COPY(K, J)
	UNTIL(J, END, UNSCALE, settleLoop, settleDone)

done:
	COPY(TO, PTR)
	MINUS(K, PTR)
	SET_FIELD(PTR, smallMoveLayout_short)

	// The other rows come last, to be read while the turns wait on the divider.
	MOVE1(TOTAL, S15)
	FIELD(matrixLayout_Data, HERE)
	ZERO(SUM)

#include "../../asm/move/move_aside.h"

	MOVE(SUM, TMP)
	FOLD_TMP
	SUM1(S5, S15, S5)
	ZERO(A0)
	IF_NOT_ABOVE(S0, LOWEST, positive)
	ROOT1(LOWEST, S5)

positive:
	RETURN_TMP

#undef FROM
#undef TO
#undef END
#undef K
#undef J
#undef HERE
#undef NEXT
#undef BESIDE
#undef FIRST
#undef LAST
#undef TOTAL
#undef BOUND
#undef TURN_P
#undef TURN_Q
#undef TURN_G
#undef TINY
#undef OWN
#undef EXCESS
#undef LOWEST
#undef ONE
#undef CONSTANT
#undef FIND_ROW
#undef UNTIL
#undef ROTATE
#undef UNSCALE
