// The part of pass.h that takes a lower factor's tile beside the diagonal. It goes along the
// storage: a few columns pass through all the quads while their x stays in registers. Two
// vectors go side by side, since one alone would wait on its own shears. The columns that it
// takes are removed from [LEFT, RIGHT).
//
//	A0..A3, RUN    the quad's rows, and x, in the first vector of columns
//	P0..P3, SUM    the same in the second
//	C0, C1         tan(θ/2) of this row and of the one before, in turns
//	C2             sin θ of this row
//	ROTATION, END  the rotations of the current quad, and of the one after the last
//	SPAN           bytes from the first vector of columns to the second

#define ROTATION REST
#define END      ROW_STEP3
#define SPAN     ROW_STEP

#define ALWAYS(code) code
#define NEVER(code)

// As in ROTATE_FOUR, a row's last shear goes after the next row's first. IF_TWO is ALWAYS or NEVER.
#define SHEAR_X(h, a, p, IF_TWO) FMS(h, a, RUN); IF_TWO(FMS(h, p, SUM))
#define SHEAR_R(i, a, p, IF_TWO) SPREAD(2*i*SIZE, ROTATION, C2); FMA(C2, RUN, a); IF_TWO(FMA(C2, SUM, p))
#define BEGIN_ROW(i, h, a, p, IF_TWO) SPREAD(2*i*SIZE+SIZE, ROTATION, h); SHEAR_X(h, a, p, IF_TWO)

#define ROTATE_ROWS(i, j, k, l, ai, aj, ak, al, pi, pj, pk, pl, IF_TWO) \
	BEGIN_ROW(i, C0, ai, pi, IF_TWO); SHEAR_R(i, ai, pi, IF_TWO)                              \
	BEGIN_ROW(j, C1, aj, pj, IF_TWO); SHEAR_X(C0, ai, pi, IF_TWO); SHEAR_R(j, aj, pj, IF_TWO) \
	BEGIN_ROW(k, C0, ak, pk, IF_TWO); SHEAR_X(C1, aj, pj, IF_TWO); SHEAR_R(k, ak, pk, IF_TWO) \
	BEGIN_ROW(l, C1, al, pl, IF_TWO); SHEAR_X(C0, ak, pk, IF_TWO); SHEAR_R(l, al, pl, IF_TWO) \
	SHEAR_X(C1, al, pl, IF_TWO)

#define LOAD_SECOND  PLUS(SPAN, TILE); LOAD_LOWER; MOVE(A0, P0); MOVE(A1, P1); MOVE(A2, P2); MOVE(A3, P3); MINUS(SPAN, TILE)
#define STORE_SECOND PLUS(SPAN, TILE); MOVE(P0, A0); MOVE(P1, A1); MOVE(P2, A2); MOVE(P3, A3); STORE_LOWER; MINUS(SPAN, TILE)

// ALONG takes so many columns at a time, while there are that many.
#define ALONG(columns, IF_TWO, strip, loop, end) \
strip: \
	COPY(RIGHT, REST)                                 \
	MINUS(LEFT, REST)                                 \
	IF_LESS(REST, $(columns), end)                    \
	IF_UPWARD(MINUS($(columns), RIGHT))               \
	START_AT(EITHER(LEFT, RIGHT), passLayout_x)       \
	IF_DOWNWARD(PLUS($(columns), LEFT))               \
	FIND_ROTATIONS(QUAD, ROTATION)                    \
	FIND_ROTATIONS(END_QUAD, END)                     \
	COPY($LANES, SPAN)                                \
	TIMES(COL_STEP, SPAN)                             \
	LOAD(0, VEC, RUN)                                 \
	IF_TWO(LOAD(VECTOR, VEC, SUM))                    \
loop: \
	IF_TWO(LOAD_SECOND)                               \
	LOAD_LOWER                                        \
	IF_DOWNWARD(ROTATE_ROWS(0, 1, 2, 3, A0, A1, A2, A3, P0, P1, P2, P3, IF_TWO)) \
	IF_UPWARD(ROTATE_ROWS(3, 2, 1, 0, A3, A2, A1, A0, P3, P2, P1, P0, IF_TWO))   \
	PLUS(SHIFT, TILE)                                 \
	STORE_LOWER                                       \
	IF_TWO(STORE_SECOND)                              \
	MINUS(SHIFT, TILE)                                \
	FORTH($(4*SIZE), TILE)                            \
	FORTH($(8*SIZE), ROTATION)                        \
	IF_UNEQUAL(ROTATION, END, loop)                   \
	STORE(RUN, 0, VEC)                                \
	IF_TWO(STORE(SUM, VECTOR, VEC))                   \
	LOAD_STEPS                                        \
	JMP strip                                         \
end:

	// LOAD_STEPS restores the registers that END and SPAN borrow.
	ALONG(2*LANES, ALWAYS, twoVectors, twoVectorsLoop, twoVectorsEnd)
	ALONG(LANES, NEVER, oneVector, oneVectorLoop, oneVectorEnd)

#undef ROTATION
#undef END
#undef SPAN
#undef ALWAYS
#undef NEVER
#undef SHEAR_X
#undef SHEAR_R
#undef BEGIN_ROW
#undef ROTATE_ROWS
#undef LOAD_SECOND
#undef STORE_SECOND
#undef ALONG
