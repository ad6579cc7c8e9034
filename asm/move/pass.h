// passGeneric in assembly, a quad at a time. Downward, the quads go from the top and the
// columns from the left. Upward, both go the other way. Either way an element is read before
// its neighbour's new value takes its place.
//
//	P0..P3, C0..C3  sin θ and tan(θ/2) of the quad's four rotations
//	A0..A3, RUN     the quad's rows, and x, in the current columns
//	QUAD, END_QUAD  the first row of the current quad, and of the one after the last
//	TILE, VEC       the current columns in R and in x. Upward, they step before each load.
//	REST            the columns left that have all four rows
//	SHIFT           bytes from an old element to the new one

#define QUAD     ROW
#define END_QUAD BOTTOM
#define SHIFT    PTR2

// A rotation is two elements: the sine, and then the tangent of the half angle.
#define FIND_ROTATIONS(row, ptr)            ELEMENT_OF(passLayout_rotations, row, ptr); INDEX(row, ptr)
#define READ_ROTATION(i, sine, halfTangent) SPREAD(2*i*SIZE, PTR, sine); SPREAD(2*i*SIZE+SIZE, PTR, halfTangent)

// The three shears of one row r.
#define ROTATE(r, sine, halfTangent) FMS(halfTangent, r, RUN); FMA(sine, RUN, r); FMS(halfTangent, r, RUN)

// Those of four rows. Each row's last shear goes after the next row's first, which does not
// wait for the new r. So x waits on two operations a row, and not three.
#define ROTATE_FOUR(a, b, c, d, sa, sb, sc, sd, ha, hb, hc, hd) \
	FMS(ha, a, RUN); FMA(sa, RUN, a)                  \
	FMS(hb, b, RUN); FMS(ha, a, RUN); FMA(sb, RUN, b) \
	FMS(hc, c, RUN); FMS(hb, b, RUN); FMA(sc, RUN, c) \
	FMS(hd, d, RUN); FMS(hc, c, RUN); FMA(sd, RUN, d) \
	FMS(hd, d, RUN)

#define ROTATE_DOWNWARD ROTATE_FOUR(A0, A1, A2, A3, P0, P1, P2, P3, C0, C1, C2, C3)
#define ROTATE_UPWARD   ROTATE_FOUR(A3, A2, A1, A0, P3, P2, P1, P0, C3, C2, C1, C0)

// These move TILE and VEC by so many columns: in an upper factor, in any, and by just one.
#define STEP_UPPER(columns) FORTH($(columns*SIZE), TILE); FORTH($(columns*SIZE), VEC)
#define STEP_ANY(columns)   COPY($(columns), PTR); TIMES(COL_STEP, PTR); FORTH(PTR, TILE); FORTH($(columns*SIZE), VEC)
#define STEP_ONE(columns)   FORTH(COL_STEP, TILE); FORTH($SIZE, VEC)

// TAKE loads some columns, rotates them, and stores them in their new place.
#define TAKE(step, load, rotate, store, LOAD_V, STORE_V) \
	IF_UPWARD(step)    \
	load               \
	LOAD_V(VEC)        \
	rotate             \
	STORE_V(VEC)       \
	PLUS(SHIFT, TILE)  \
	store              \
	MINUS(SHIFT, TILE) \
	IF_DOWNWARD(step)

// WALK takes so many columns at a time, while there are that many.
#define WALK(columns, STEP, load, store, LOAD_V, STORE_V, loop, end) \
	IF_LESS(REST, $(columns), end)      \
loop: \
	TAKE(STEP(columns), load, EITHER(ROTATE_DOWNWARD, ROTATE_UPWARD), store, LOAD_V, STORE_V) \
	MINUS($(columns), REST)             \
	IF_NOT_LESS(REST, $(columns), loop) \
end:

// The corner is the quad's first three columns from the diagonal. They have one, two and three rows.
#define ROTATE0 ROTATE(A0, P0, C0)
#define ROTATE1 ROTATE(A1, P1, C1)
#define ROTATE2 ROTATE(A2, P2, C2)
#define CORNER(load, rotate, store) TAKE(STEP_ONE(1), load, rotate, store, LOAD_ONE, STORE_ONE)
#define CORNER1 CORNER(LOAD_A0, ROTATE0, STORE_A0)
#define CORNER2 CORNER(LOAD_A0; LOAD_A1, EITHER(ROTATE0; ROTATE1, ROTATE1; ROTATE0), STORE_A0; STORE_A1)
#define CORNER3 CORNER(LOAD_A0; LOAD_A1; LOAD_A2, EITHER(ROTATE0; ROTATE1; ROTATE2, ROTATE2; ROTATE1; ROTATE0), STORE_A0; STORE_A1; STORE_A2)

	LOAD_STEPS
	FIELD(passLayout_shift, SHIFT)
	TO_BYTES(SHIFT)
	COPY(BOTTOM, PTR)
	IF_UPWARD(COPY(ROW, END_QUAD); COPY(PTR, QUAD); MINUS($4, QUAD); MINUS($4, END_QUAD))

	// A lower factor's tile that misses the diagonal has a loop of its own, for whole vectors.
	IF_EQUAL(COL_STEP, $SIZE, quad)
	IF_LESS(LEFT, PTR, quad)
#include "../../asm/move/pass_lower.h"
	IF_EQUAL(LEFT, RIGHT, done)

quad:
	FIND_ROTATIONS(QUAD, PTR)
	READ_ROTATION(0, P0, C0)
	READ_ROTATION(1, P1, C1)
	READ_ROTATION(2, P2, C2)
	READ_ROTATION(3, P3, C3)

	// Its first column is LEFT, unless the diagonal is further right. Then it has a corner.
	IF_NOT_LESS(QUAD, LEFT, onDiagonal)
	START_AT(EITHER(LEFT, RIGHT), passLayout_x)
	IF_UPWARD(COPY(RIGHT, REST); MINUS(LEFT, REST))
	JMP columns

onDiagonal:
	START_AT(EITHER(QUAD, RIGHT), passLayout_x)
	IF_UPWARD(COPY(RIGHT, REST); MINUS(QUAD, REST))
	MINUS($3, REST)
	IF_DOWNWARD(CORNER1; CORNER2; CORNER3)

columns:
	// The full columns: whole vectors, then fours, then single columns.
	IF_UNEQUAL(COL_STEP, $SIZE, lower)
	WALK(LANES, STEP_UPPER, LOAD_UPPER, STORE_UPPER, LOAD_WIDE, STORE_WIDE, upperLoop, upperEnd)
	IF_QUADS(WALK(4, STEP_UPPER, LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, upperEdgeLoop, upperEdgeEnd))
	JMP single

lower:
	WALK(LANES, STEP_ANY, LOAD_LOWER, STORE_LOWER, LOAD_WIDE, STORE_WIDE, lowerLoop, lowerEnd)
	IF_QUADS(WALK(4, STEP_ANY, LOAD_LOWER_QUAD, STORE_LOWER_QUAD, LOAD_QUAD, STORE_QUAD, lowerEdgeLoop, lowerEdgeEnd))

single:
	WALK(1, STEP_ONE, LOAD_COLUMN, STORE_COLUMN, LOAD_ONE, STORE_ONE, singleLoop, singleEnd)

	// Upward, the corner comes last.
	IF_UPWARD(IF_LESS(QUAD, LEFT, next); CORNER3; CORNER2; CORNER1)

next:
	FORTH($4, QUAD)
	IF_UNEQUAL(QUAD, END_QUAD, quad)

done:
	RETURN

#undef QUAD
#undef END_QUAD
#undef SHIFT
#undef FIND_ROTATIONS
#undef READ_ROTATION
#undef ROTATE
#undef ROTATE_FOUR
#undef ROTATE_DOWNWARD
#undef ROTATE_UPWARD
#undef STEP_UPPER
#undef STEP_ANY
#undef STEP_ONE
#undef TAKE
#undef WALK
#undef ROTATE0
#undef ROTATE1
#undef ROTATE2
#undef CORNER
#undef CORNER1
#undef CORNER2
#undef CORNER3
