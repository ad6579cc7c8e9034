// The frame of passGeneric in assembly. A vector of w stays in RUN while it goes through
// all the rows. With UPWARD, rows and columns go from last to first, so that either
// way an element is read before its neighbour's new value takes its place.
//
//	FIRST_TURN, PTR2, END_TURN  the turns of the first, current and one-past-last quad
//	COLUMNS                     the first quad in the current columns
//	SHIFT, ONWARD               from an old quad to the new one, and from that to the next

#define FIRST_TURN ROW
#define END_TURN   BOTTOM
#define COLUMNS    LEFT
#define SHIFT      RIGHT
#define ONWARD     STATE
#define TURN_SIZE  (3*SIZE)

#define TURN(i, r) \
	SPREAD(i*TURN_SIZE, PTR2, P0)        \
	SPREAD(i*TURN_SIZE+SIZE, PTR2, P1)   \
	SPREAD(i*TURN_SIZE+2*SIZE, PTR2, P2) \
	MOVE(RUN, TMP)                       \
	FMS(P1, r, TMP)                      \
	FMS(P0, r, RUN)                      \
	FMA(P2, TMP, r)

#define STEP_ASIDE(columns) \
	COPY($(columns), PTR) \
	TIMES(COL_STEP, PTR)  \
	FORTH(PTR, COLUMNS)   \
	FORTH($(columns*SIZE), VEC)

// WALK takes so many columns at a time, while there are that many.
#define WALK(columns, LOAD_R, STORE_R, LOAD_V, STORE_V, strip, quad, end) \
strip: \
	IF_LESS(REST, $(columns), end)   \
	EITHER(MINUS($(columns), REST), STEP_ASIDE(columns)) \
	COPY(COLUMNS, TILE)              \
	COPY(FIRST_TURN, PTR2)           \
	LOAD_V(VEC)                      \
quad: \
	LOAD_R                           \
	EITHER(TURN(0, A0), TURN(3, A3)) \
	EITHER(TURN(1, A1), TURN(2, A2)) \
	EITHER(TURN(2, A2), TURN(1, A1)) \
	EITHER(TURN(3, A3), TURN(0, A0)) \
	WATCH_TILE                       \
	PLUS(SHIFT, TILE)                \
	STORE_R                          \
	PLUS(ONWARD, TILE)               \
	FORTH($(4*TURN_SIZE), PTR2)      \
	IF_UNEQUAL(PTR2, END_TURN, quad) \
	STORE_V(VEC)                     \
	EITHER(STEP_ASIDE(columns), MINUS($(columns), REST)) \
	JMP strip                        \
end:

	LOAD_STEPS
	ZERO(SUM)

#ifdef UPWARD
	COPY(BOTTOM, PTR)
	COPY(ROW, BOTTOM)
	COPY(PTR, ROW)
	MINUS($4, ROW)
	MINUS($4, BOTTOM)
	START_AT(RIGHT, passLayout_w)
	COPY(RIGHT, REST)
	MINUS(LEFT, REST)
#else
	START_AT(LEFT, passLayout_w)
#endif

	COPY(TILE, COLUMNS)
	TRIPLE(ROW, PTR)
	ELEMENT_OF(passLayout_turns, PTR, FIRST_TURN)
	TRIPLE(BOTTOM, PTR)
	ELEMENT_OF(passLayout_turns, PTR, END_TURN)
	FIELD(passLayout_shift, SHIFT)
	TO_BYTES(SHIFT)
	COPY($0, ONWARD)
	MINUS(SHIFT, ONWARD)
	FORTH(ROW_STEP, ONWARD)
	FORTH(ROW_STEP3, ONWARD)
	IF_UNEQUAL(COL_STEP, $SIZE, lower)

	WALK(LANES, LOAD_UPPER, STORE_UPPER, LOAD_WIDE, STORE_WIDE, upper, upperQuad, upperEnd)
	IF_QUADS(WALK(4, LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, upperEdge, upperEdgeQuad, upperEdgeEnd))
	JMP single

	WALK(LANES, LOAD_LOWER, STORE_LOWER, LOAD_WIDE, STORE_WIDE, lower, lowerQuad, lowerEnd)
	IF_QUADS(WALK(4, LOAD_LOWER_QUAD, STORE_LOWER_QUAD, LOAD_QUAD, STORE_QUAD, lowerEdge, lowerEdgeQuad, lowerEdgeEnd))

	WALK(1, LOAD_COLUMN, STORE_COLUMN, LOAD_ONE, STORE_ONE, single, singleQuad, singleEnd)
	RETURN_SUM

#undef FIRST_TURN
#undef END_TURN
#undef COLUMNS
#undef SHIFT
#undef ONWARD
#undef TURN_SIZE
#undef TURN
#undef STEP_ASIDE
#undef WALK
