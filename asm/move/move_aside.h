// The second half of move_small.h, which names the registers. It reads the rows above and
// below both places into SUM and LOWEST, and reorders the columns of those above.
//
//	LIMIT      the K that ends the rows above, and then those below
//	PTR, PTR2  walk along a row
//	A3         the row's own sum, so that no chain runs through them all
//	SPAN       upper: the distance between the places. Lower: LANES columns.

#define LIMIT VEC
#define SPAN  COL_STEP3

#define READ(LOAD_V)  LOAD_V(PTR); SUM2(A3, RUN, A3)
#define READ_DIAGONAL OFFSET(HERE, K, PTR); MOVS (PTR), S3; LEAST1(LOWEST, S3, LOWEST)
#define NEXT_ROW      PLUS(ROW_STEP, HERE); PLUS(COL_STEP, K)

// READ_UNTIL takes the elements after PTR and before the given column.
#define READ_UNTIL(row, column, LOAD_V, loop, done) \
	OFFSET(row, column, PTR2) \
	UNTIL(PTR, PTR2, READ(LOAD_V), loop, done)

#define REORDER(row, LOAD_V, STORE_V, loop, done) \
	OFFSET(row, FROM, PTR)      \
	OFFSET(row, TO, PTR2)       \
	READ(LOAD_V)                \
	MOVE(RUN, A1)               \
	IF_EQUAL(PTR, PTR2, done)   \
loop: \
	COPY(PTR, J)                \
	FORTH(COL_STEP, PTR)        \
	READ(LOAD_V)                \
	STORE_V(J)                  \
	IF_UNEQUAL(PTR, PTR2, loop) \
	MOVE(A1, RUN)               \
	STORE_V(PTR)                \
done:

#define FINISH_ROW(row, LOAD_V, STORE_V, a, b, c, d, right, e, f) \
	IF_LESS(FIRST, K, right)             \
	READ_UNTIL(row, FIRST, LOAD_V, a, b) \
	REORDER(row, LOAD_V, STORE_V, c, d)  \
	OFFSET(row, LAST, PTR)               \
right: \
	READ_UNTIL(row, END, LOAD_V, e, f)   \
	SUM2(SUM, A3, SUM)

// A vector that starts at a pointer, in the direction of the move, and its neighbour.
#define OWN_PLACE  EITHER(0, (SIZE-VECTOR))
#define NEXT_PLACE EITHER(SIZE, (-VECTOR))

	COPY($0, K)
	COPY(FIRST, LIMIT)
	IF_EQUAL(K, LIMIT, partDone)

part:
	IF_EQUAL(COL_STEP, $SIZE, upper)
	COPY($LANES, SPAN)
	TIMES(COL_STEP, SPAN)

	// In a lower factor a vector holds LANES rows, once their corner is past.
strip:
	OFFSET(K, SPAN, J)
	IF_LESS(LIMIT, J, rows)
	COPY(HERE, ROW_STEP3)

corner:
	READ_DIAGONAL
	READ_UNTIL(HERE, J, LOAD_ONE, cornerLoop, cornerDone)
	SUM2(SUM, A3, SUM)
	NEXT_ROW
	IF_LESS(K, J, corner)
	ZERO(A3)
	OFFSET(ROW_STEP3, K, PTR)
	MINUS(COL_STEP, PTR)
	FINISH_ROW(ROW_STEP3, LOAD_WIDE, STORE_WIDE, stripA, stripB, stripC, stripD, stripRight, stripE, stripF)
	JMP strip

upper:
	COPY(LAST, SPAN)
	MINUS(FIRST, SPAN)
	FIELD(smallMoveLayout_purpose, ROW_STEP3)

	// In an upper one the last vector ends with the row, and may take some elements again.
wideRow:
	COPY(END, PTR2)
	MINUS($VECTOR, PTR2)
	IF_LESS(PTR2, K, row)
	READ_DIAGONAL
	IF_EQUAL(ROW_STEP3, $const_Inserting, wideRead)
	PLUS(HERE, PTR2)
	LOAD(0, PTR2, A3)

wideLoop:
	READ(LOAD_WIDE)
	PLUS($VECTOR, PTR)
	IF_LESS(PTR, PTR2, wideLoop)
	SUM2(SUM, A3, SUM)
	IF_LESS(FIRST, K, wideDone)

wideRead:
	IF_NOT_LESS(SPAN, $VECTOR, far)
	REORDER(HERE, LOAD_ONE, STORE_ONE, nearLoop, nearDone)
	JMP wideDone

far:
	OFFSET(HERE, FROM, PTR)
	OFFSET(HERE, TO, PTR2)
	BACK($VECTOR, PTR2)
	MOVS (PTR), S1
	LOAD(NEXT_PLACE, PTR2, A2)

farLoop:
	LOAD(NEXT_PLACE, PTR, A0)
	STORE(A0, OWN_PLACE, PTR)
	FORTH($VECTOR, PTR)
	IF_LESS(EITHER(PTR, PTR2), EITHER(PTR2, PTR), farLoop)
	STORE(A2, OWN_PLACE, PTR2)
	MOVS S1, INDEXED(HERE, TO)

wideDone:
	NEXT_ROW
	IF_LESS(K, LIMIT, wideRow)
	JMP partDone

row:
	READ_DIAGONAL
	FINISH_ROW(HERE, LOAD_ONE, STORE_ONE, rowA, rowB, rowC, rowD, rowRight, rowE, rowF)
	NEXT_ROW

rows:
	IF_LESS(K, LIMIT, row)

partDone:
	IF_EQUAL(LIMIT, END, aside)
	COPY(END, LIMIT)
	OFFSET(LAST, COL_STEP, K)
	FIND_ROW(EITHER(smallMoveLayout_toRow, smallMoveLayout_fromRow))
	PLUS(ROW_STEP, HERE)
	IF_LESS(K, END, part)

aside:

#undef LIMIT
#undef SPAN
#undef READ
#undef READ_DIAGONAL
#undef NEXT_ROW
#undef READ_UNTIL
#undef REORDER
#undef FINISH_ROW
#undef OWN_PLACE
#undef NEXT_PLACE
