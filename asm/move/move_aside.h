// Phase 4 of move_small.h, which names the registers: the rows that are not rotated. Those
// above both places have their columns reordered, and those below stay as they are. All are
// added to SUM, where a NaN will show, and their diagonal elements go into LOWEST.
//
//	HERE, K    the current row, and the column of its diagonal element
//	LIMIT      the K that ends the rows above, and then the K that ends those below
//	PTR, PTR2  walk along a row
//	A3         the row's own sum, so that no chain of additions runs through all the rows
//	A1         the variable's elements, while the others shift
//	SPAN       upper: the distance between the two places. Lower: LANES columns.
//	PURPOSE    upper: the move's purpose
//	STRIP      lower: the first of the LANES rows that share vectors

#define LIMIT   VEC
#define SPAN    COL_STEP3
#define PURPOSE ROW_STEP3
#define STRIP   ROW_STEP3

// READ adds the elements at PTR to A3. READ_DIAGONAL starts a row, and its sum.
#define READ(LOAD_V)  LOAD_V(PTR); SUM2(A3, RUN, A3)
#define READ_DIAGONAL OFFSET(HERE, K, PTR); MOVS (PTR), ROW_SUM; LEAST1(LOWEST, ROW_SUM, LOWEST)
#define NEXT_ROW      PLUS(ROW_STEP, HERE); PLUS(COL_STEP, K)

// READ_UNTIL takes the elements after PTR and before the given column.
#define READ_UNTIL(row, column, LOAD_V, loop, done) \
	OFFSET(row, column, PTR2) \
	UNTIL(PTR, PTR2, READ(LOAD_V), loop, done)

// REORDER reads the columns from FROM to TO, and shifts them by one to put FROM's in TO.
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

// FINISH_ROW reads the rest of a row after PTR, and reorders it if it is above both places.
// The lower-case arguments after STORE_V are labels.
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

	// The loop from part runs twice: for the rows above, and for the rows below.
	FIELD(matrixLayout_Data, HERE)
	ZERO(SUM)
	COPY($0, K)
	COPY(FIRST, LIMIT)
	IF_EQUAL(K, LIMIT, partDone)

part:
	IF_EQUAL(COL_STEP, $SIZE, upper)
	COPY($LANES, SPAN)
	TIMES(COL_STEP, SPAN)

strip:
	// In a lower factor a vector holds one column of LANES rows. Fewer rows go one by one.
	OFFSET(K, SPAN, J)
	IF_LESS(LIMIT, J, rows)
	COPY(HERE, STRIP)

corner:
	// The triangle where those rows meet the diagonal goes an element at a time.
	READ_DIAGONAL
	READ_UNTIL(HERE, J, LOAD_ONE, cornerLoop, cornerDone)
	SUM2(SUM, A3, SUM)
	NEXT_ROW
	IF_LESS(K, J, corner)

	// The columns to its right are whole vectors.
	ZERO(A3)
	OFFSET(STRIP, K, PTR)
	MINUS(COL_STEP, PTR)
	FINISH_ROW(STRIP, LOAD_WIDE, STORE_WIDE, stripA, stripB, stripC, stripD, stripRight, stripE, stripF)
	JMP strip

upper:
	COPY(LAST, SPAN)
	MINUS(FIRST, SPAN)
	FIELD(smallMoveLayout_purpose, PURPOSE)

wideRow:
	// In an upper factor a row of at least one vector is read in vectors. The last ends with
	// the row, and may take some elements again. Insert's solve has read the factor already.
	COPY(END, PTR2)
	MINUS($VECTOR, PTR2)
	IF_LESS(PTR2, K, row)
	READ_DIAGONAL
	IF_EQUAL(PURPOSE, $const_Inserting, wideRead)
	PLUS(HERE, PTR2)
	LOAD(0, PTR2, A3)

wideLoop:
	READ(LOAD_WIDE)
	PLUS($VECTOR, PTR)
	IF_LESS(PTR, PTR2, wideLoop)
	SUM2(SUM, A3, SUM)
	IF_LESS(FIRST, K, wideDone)

wideRead:
	// The row is above both places. If they are near, it is reordered an element at a time.
	IF_NOT_LESS(SPAN, $VECTOR, far)
	REORDER(HERE, LOAD_ONE, STORE_ONE, nearLoop, nearDone)
	JMP wideDone

far:
	// Otherwise S1 keeps the variable's element, and A2 the last vector to shift, since the
	// stores before it may overlap it.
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
	// A single row, in either layout, an element at a time.
	READ_DIAGONAL
	FINISH_ROW(HERE, LOAD_ONE, STORE_ONE, rowA, rowB, rowC, rowD, rowRight, rowE, rowF)
	NEXT_ROW

rows:
	IF_LESS(K, LIMIT, row)

partDone:
	// After the rows above, start again below both places.
	IF_EQUAL(LIMIT, END, aside)
	COPY(END, LIMIT)
	OFFSET(LAST, COL_STEP, K)
	FIND_ROW(EITHER(smallMoveLayout_toRow, smallMoveLayout_fromRow))
	PLUS(ROW_STEP, HERE)
	IF_LESS(K, END, part)

aside:

#undef LIMIT
#undef SPAN
#undef PURPOSE
#undef STRIP
#undef READ
#undef READ_DIAGONAL
#undef NEXT_ROW
#undef READ_UNTIL
#undef REORDER
#undef FINISH_ROW
#undef OWN_PLACE
#undef NEXT_PLACE
