// A whole move in one call: variable ROW becomes variable BOTTOM of a factor of order RIGHT.
// Its twin is moveInPasses, and internal/move/move.go derives p and t.
//
// The kernel rotates an element at a time, so it waits on latency, and shears would add a
// square root to the wait in every row. Instead it carries w = √t·x, which needs none. For
// each element r of the row that w passes, with t′ = t + p² and ρ = √(t·t′):
//
//	u = r + g·(w − q·r)        w′ = w − p·r        g = p/ρ        q = p·ρ/(t′ + ρ)
//
// w needs no memory, since it lies in the row of R that the next new row will take.
//
// The kernel stops short of a row that would take t − 1 to BOUND, and says where in the field
// short. Go then carries x the rest of the way. The result is the sum of all that the kernel
// wrote or read, or NaN if a diagonal element is negative.
//
// Columns are counted in bytes from the start of a row.
//
//	FROM, TO, END   the variable's old column, its new one, and the column after the last
//	FIRST, LAST     FROM and TO, the lesser first
//	HERE, K         the row that holds w, and the column of that row's diagonal element
//	NEXT            the row that w passes
//	BESIDE          HERE (downward) or NEXT (upward), one column to the left
//	J               the current column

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

// The single elements. S0, S1, S2 and S4 are scratch. Three of the others are the first lanes
// of vectors that the body also names, as marked.
#define ROW_SUM S3  /* the sum of the current row. Part of A3. */
#define RESULT  S5  /* part of TMP */
#define BOUND   S6
#define ONE     S7  /* part of SUM, which is used only after the last rotation */
#define P       S8
#define Q       S9
#define G       S10
#define TINY    S11 /* num.Negligible */
#define OWN     S12 /* what x had in the variable's column at the start */
#define EXCESS  S13 /* t − 1, which unlike t keeps the digits of a small p² */
#define LOWEST  S14 /* the least of 0 and the diagonal elements */
#define TOTAL   S15 /* the sum of the rotated rows */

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

// ROTATE takes r from the row old and w from HERE, and puts u in the row new and w′ in NEXT.
#define ROTATE(old, new) \
	MOVS INDEXED(old, J), S0  \
	MOVS INDEXED(HERE, J), S1 \
	MOVE1(S1, S2)             \
	FMS1(P, S0, S1)           \
	FMS1(Q, S0, S2)           \
	FMA1(G, S2, S0)           \
	MOVS S1, INDEXED(NEXT, J) \
	MOVS S0, INDEXED(new, J)  \
	SUM1(ROW_SUM, S0, ROW_SUM)

	// Phase 1: the places in bytes, and t = 1. The variable's row is w as it lies.
	FIELD(matrixLayout_RowStep, ROW_STEP)
	FIELD(matrixLayout_ColStep, COL_STEP)
	TO_BYTES(ROW_STEP)
	TO_BYTES(COL_STEP)
	TIMES(COL_STEP, FROM)
	TIMES(COL_STEP, TO)
	TIMES(COL_STEP, END)
	ZERO1(EXCESS)
	ZERO1(LOWEST)
	FIND_ROW(smallMoveLayout_fromRow)
	COPY(FROM, K)
	MOVS INDEXED(HERE, K), OWN
	MOVE1(OWN, TOTAL)
	MOVS (smallMoveLayout_one)(STATE), ONE
	MOVS (smallMoveLayout_one+SIZE)(STATE), TINY
	MOVS (smallMoveLayout_one+2*SIZE)(STATE), BOUND
	IF_EQUAL(K, TO, arrived)

passRow:
	// Phase 2, for each row that w passes. First P = p + TINY.
	COPY(HERE, NEXT)
	FORTH(ROW_STEP, NEXT)
#ifdef UPWARD
	// p = −(the row's element in the variable's column)/OWN.
	MOVS INDEXED(NEXT, FROM), S0
	QUOT1(S0, OWN, S0)
	DIFF1(TINY, S0, P)
#else
	// p = w[j]/R(j, j), for the row's diagonal column j. The reciprocal does not wait for w.
	OFFSET(K, COL_STEP, J)
	MOVS INDEXED(NEXT, J), S0
	MOVS INDEXED(HERE, J), S1
	QUOT1(ONE, S0, S0)
	MOVE1(TINY, P)
	FMA1(S0, S1, P)
#endif

	// P = p, or 0 if p is tiny. S4 = t′ − 1. A zero divisor gives Inf or NaN, and stops short.
	DIFF1(P, TINY, P)
	MOVE1(EXCESS, S4)
	FMA1(P, P, S4)
	IF_NOT_ABOVE(BOUND, S4, short)

	// S0 = t and S1 = t′. Then S0 = ρ and S1 = t′ + ρ, which give G = g and Q = q.
	SUM1(ONE, EXCESS, S0)
	MOVE1(S0, S1)
	FMA1(P, P, S1)
	MOVE1(S4, EXCESS)
	PROD1(S0, S1, S0)
	ROOT1(S0, S0)
	SUM1(S0, S1, S1)
	PROD1(P, S0, Q)
	QUOT1(P, S0, G)
	QUOT1(Q, S1, Q)
	ZERO1(ROW_SUM)

	// The columns between the two places, in which u also moves by one column.
#ifdef UPWARD
	// w is zero under the row's diagonal element. The columns go from right to left.
	MOVS ROW_SUM, INDEXED(HERE, K)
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

	// In the variable's column r = 0, so u = g·OWN, and w keeps OWN.
	PROD1(G, OWN, S0)
	MOVS S0, INDEXED(HERE, TO)
#endif

	// The columns after both places. HERE then holds a finished row, and NEXT holds w.
	COPY(LAST, J)
	UNTIL(J, END, ROTATE(NEXT, HERE), restLoop, restDone)
	SUM1(TOTAL, ROW_SUM, TOTAL)
	MOVS INDEXED(HERE, K), S0
	LEAST1(LOWEST, S0, LOWEST)
	COPY(NEXT, HERE)
	FORTH(COL_STEP, K)
	IF_UNEQUAL(K, TO, passRow)

arrived:
	// A deleted variable's row is not wanted.
	FIELD(smallMoveLayout_purpose, PTR)
	IF_EQUAL(PTR, $const_Deleting, done)
	JMP settle

short:
	// If no row was passed, w is still x.
	IF_EQUAL(K, FROM, done)

	// Phase 3: x = w/√t, as w·KEEP − w·LOSS. The rotation's registers are free again.
#define KEEP   S8
#define LOSS   S9
#define ROOT_T S10

#define UNSCALE \
	MOVS INDEXED(HERE, J), S1 \
	PROD1(KEEP, S1, S0)       \
	FMS1(LOSS, S1, S0)        \
	MOVS S0, INDEXED(HERE, J) \
	SUM1(TOTAL, S0, TOTAL)

settle:
	// For t > 2, KEEP = 1/√t and LOSS = 0.
	SUM1(ONE, EXCESS, S0)
	ROOT1(S0, ROOT_T)
	IF_NOT_ABOVE(EXCESS, ONE, nearOne)
	QUOT1(ONE, ROOT_T, KEEP)
	ZERO1(LOSS)
	JMP own

nearOne:
	// Near 1, 1/√t would be rounded with a bias. So KEEP = 1 and LOSS = (t − 1)/(t + √t).
	MOVE1(ONE, KEEP)
	SUM1(S0, ROOT_T, S0)
	QUOT1(EXCESS, S0, LOSS)

own:
#ifdef UPWARD
	// The new diagonal element is S0 = OWN·√t = OWN + OWN·(t − 1)/(1 + √t).
	SUM1(ONE, ROOT_T, S1)
	QUOT1(EXCESS, S1, S1)
	MOVE1(OWN, S0)
	FMA1(S1, OWN, S0)
#else
	// The new diagonal element is S0 = OWN/√t.
	PROD1(KEEP, OWN, S0)
	FMS1(LOSS, OWN, S0)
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

	// Phase 4: the rows that are not rotated. They come last, so that the CPU can read them
	// while the rotations still wait on the divider.
#include "../../asm/move/move_aside.h"

	// Phase 5: RESULT = TOTAL + the lanes of SUM.
	MOVE(SUM, TMP)
	FOLD_TMP
	SUM1(RESULT, TOTAL, RESULT)

	// The root of a negative LOWEST is NaN. Any result that is not finite makes Go look at the
	// factor, which both corrects the signs and tells them from a true NaN.
	ZERO1(S0)
	IF_NOT_ABOVE(S0, LOWEST, positive)
	ROOT1(LOWEST, RESULT)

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
#undef ROW_SUM
#undef RESULT
#undef BOUND
#undef ONE
#undef P
#undef Q
#undef G
#undef TINY
#undef OWN
#undef EXCESS
#undef LOWEST
#undef TOTAL
#undef KEEP
#undef LOSS
#undef ROOT_T
#undef FIND_ROW
#undef UNTIL
#undef ROTATE
#undef UNSCALE
