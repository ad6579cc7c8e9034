// How the solve and the sweeps begin a tile of a lower factor that lies above the
// diagonal. Two vectors of columns go through all its rows, so that their w stays in
// registers and the storage is read in order. The columns that fill no vector are left
// to the including body, which goes on at whole, or ends at done.
//
//	RUN, C3            w for the two vectors
//	VEC, G_AT, PTR2    the quad's p, g and q
//	CORNER, REST       its first element, and the number of rows left
//
// The body defines ONE_VECTOR and TWO_VECTORS, which take the quad at TILE through
// that many vectors of columns. w comes from the slice FROM and goes to TO.

#define CORNER ROW_STEP
#define G_AT   ROW_STEP3

#define NEXT_QUAD(ptr) EITHER(PLUS($(4*SIZE), ptr), MINUS($(4*SIZE), ptr))

#define THROUGH_ROWS(loop, VECTORS) \
	EITHER(COPY(ROW, REST), COPY(BOTTOM, REST); MINUS($4, REST)) \
	COPY(LEFT, PTR)                               \
	TIMES(COL_STEP, PTR)                          \
	ELEMENT_OF(matrixLayout_Data, REST, CORNER)   \
	PLUS(PTR, CORNER)                             \
	ELEMENT_OF(sweepLayout_p, REST, VEC)          \
	ELEMENT_OF(sweepLayout_g, REST, G_AT)         \
	ELEMENT_OF(sweepLayout_q, REST, PTR2)         \
	COPY(BOTTOM, REST)                            \
	MINUS(ROW, REST)                              \
loop:                                                 \
	COPY(CORNER, TILE)                            \
	VECTORS                                       \
	NEXT_QUAD(CORNER); NEXT_QUAD(VEC); NEXT_QUAD(G_AT); NEXT_QUAD(PTR2) \
	MINUS($4, REST)                               \
	IF_NOT_LESS(REST, $1, loop)

#define IF_NARROWER(columns, label) COPY(RIGHT, REST); MINUS(LEFT, REST); IF_LESS(REST, $(columns), label)

	IF_EQUAL(COL_STEP, $SIZE, whole)
	IF_LESS(LEFT, BOTTOM, whole)

twoVectors:
	IF_NARROWER(2*LANES, oneVector)
	ELEMENT_OF(FROM, LEFT, PTR)
	LOAD(0, PTR, RUN)
	LOAD(VECTOR, PTR, C3)
	THROUGH_ROWS(twoVectorsQuad, TWO_VECTORS)
	ELEMENT_OF(TO, LEFT, PTR)
	STORE(RUN, 0, PTR)
	STORE(C3, VECTOR, PTR)
	PLUS($(2*LANES), LEFT)
	JMP twoVectors

oneVector:
	IF_LESS(REST, $LANES, noVector)
	ELEMENT_OF(FROM, LEFT, PTR)
	LOAD(0, PTR, RUN)
	THROUGH_ROWS(oneVectorQuad, ONE_VECTOR)
	ELEMENT_OF(TO, LEFT, PTR)
	STORE(RUN, 0, PTR)
	PLUS($LANES, LEFT)

noVector:
	IF_EQUAL(LEFT, RIGHT, done)
	LOAD_STEPS

whole:

#undef CORNER
#undef G_AT
#undef NEXT_QUAD
#undef THROUGH_ROWS
#undef IF_NARROWER
#undef ONE_VECTOR
#undef TWO_VECTORS
#undef FROM
#undef TO
