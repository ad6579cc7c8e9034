// tinyGeneric in assembly: a whole rank-one change of order RIGHT ≤ 8. It is an
// update if ROW is not zero. Only the rotations are found in more than one lane.
//
//	P0..P3, C0..C3  what is left of w, which moves down one register each row
//	A1, A2, A3      the row's p, q and g
//	TMP2            t
//	SUM             the margin
//	VEC             the row's diagonal element
//	PTR             the row's notes, on the stack: the w that each element needs
//	LEFT            the row's p on the stack, with its t behind. g and q replace them.

KERNEL(·tinyKernel, tiny_avx2_f64, tiny_avx2_f32, tiny_avx512_f64, tiny_avx512_f32, tiny_neon_f64, tiny_neon_f32)

#define SCALAR(slot) (tinyLayout_scalars+slot*SIZE)
#define NOTES        (const_tinyOrder*SIZE)
#define T_AFTER_P    (const_tinyOrder*SIZE)

#define FIRST_ROW \
	FIELD(matrixLayout_Data, VEC) \
	COPY(RIGHT, REST)             \
	COPY(PTR2, PTR)               \
	COPY(PTR2, LEFT)              \
	PLUS($(const_tinyOrder*NOTES), LEFT)

#define NEXT_ROW(loop) \
	PLUS(ROW_STEP, VEC) \
	PLUS(COL_STEP, VEC) \
	PLUS($NOTES, PTR)   \
	PLUS($SIZE, LEFT)   \
	MINUS($1, REST)     \
	IF_UNEQUAL(REST, $0, loop)

#define EACH_COLUMN(DO) \
	DO(1, P1, P0); DO(2, P2, P1); DO(3, P3, P2); DO(4, C0, P3); DO(5, C1, C0); DO(6, C2, C1); DO(7, C3, C2)

#define TAKE_X(j, w, below) IF_EQUAL(REST, $(j), loaded); SPREAD(j*SIZE, VEC, w); PROD(RUN, w, w)

#define NOTE(j, w)            STORE_LANE(w, j*SIZE, PTR)
#define UPDATE(j, w, below)   NEXT_COLUMN(j, solved); NOTE(j, w); LOAD_A0; FMS(A1, A0, w); MOVE(w, below)
#define DOWNDATE(j, w, below) NEXT_COLUMN(j, solved); LOAD_A0; FMS(A1, A0, w); NOTE(j, w); MOVE(w, below)

#define ROTATE_ELEMENT(j, sum) \
	SPREAD(j*SIZE, PTR, TMP) \
	LOAD_A0                  \
	FMS(A2, A0, TMP)         \
	FMA(A3, TMP, A0)         \
	STORE_A0                 \
	SUM2(sum, A0, sum)

#define ROTATE(j, sum, below) NEXT_COLUMN(j, rotated); ROTATE_ELEMENT(j, sum)

	LOAD_STEPS
	COPY(RIGHT, REST)
	FIELD(tinyLayout_x, VEC)
	SPREAD(SCALAR(const_weightSlot), STATE, RUN)
	TAKE_X(0, P0, P0)
	EACH_COLUMN(TAKE_X)

loaded:
	FIRST_ROW
	SPREAD(SCALAR(const_oneSlot), STATE, RUN)
	SPREAD(SCALAR(const_signSlot), STATE, A3)
	MOVE(RUN, TMP2)
	MOVE(RUN, SUM)
	ZERO(A2)

	// Whatever lay on the stack could be subnormal, and slow.
	COPY(LEFT, TILE)
	COPY($0, BOTTOM)

fill:
	STORE(RUN, 0, TILE)
	STORE(RUN, T_AFTER_P+SIZE, TILE)
	PLUS($VECTOR, TILE)
	PLUS($LANES, BOTTOM)
	IF_LESS(BOTTOM, RIGHT, fill)
	STORE_LANE(RUN, T_AFTER_P, LEFT)

solve:
	COPY(VEC, TILE)
	RECIPROCAL(AT0)
	PROD(TMP, P0, A1)
	STORE_LANE(A1, 0, LEFT)
	PROD(A3, A1, A0)
	FMA(A0, A1, TMP2)
	STORE_LANE(TMP2, T_AFTER_P+SIZE, LEFT)
	LOAD_A0
	LEAST(SUM, A0, SUM)
	IF_EQUAL(ROW, $0, downdate)
	NOTE(0, P0)
	EACH_COLUMN(UPDATE)
	JMP solved

downdate:
	NOTE(0, A2)
	EACH_COLUMN(DOWNDATE)

solved:
	NEXT_ROW(solve)

	// LEAST passes on a NaN in its second operand.
	SPREAD(SCALAR(const_leastRSlot), STATE, A0)
	SPREAD(SCALAR(const_leastTSlot), STATE, A1)
	SPREAD(SCALAR(const_mostTSlot), STATE, A2)
	DIFF(SUM, A0, SUM)
	DIFF(TMP2, A1, A1)
	DIFF(A2, TMP2, A2)
	LEAST(SUM, A1, SUM)
	LEAST(SUM, A2, SUM)
	STORE_LANE(SUM, SCALAR(const_marginSlot), STATE)
	MOVE(SUM, TMP)
	ZERO(RUN)
	IF_TMP_NOT_ABOVE_RUN(done)

	FIRST_ROW
	COPY(LEFT, TILE)
	COPY($0, BOTTOM)
	MOVE(A3, C0)

rotations:
	LOAD(T_AFTER_P, TILE, A0)
	LOAD(T_AFTER_P+SIZE, TILE, A1)
	LOAD(0, TILE, A2)
	ROTATIONS
	STORE(A0, T_AFTER_P, TILE)
	STORE(A2, 0, TILE)
	PLUS($VECTOR, TILE)
	PLUS($LANES, BOTTOM)
	IF_LESS(BOTTOM, RIGHT, rotations)

	// Each diagonal has its own sum, so that no chain runs through them all.
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)

rotate:
	COPY(VEC, TILE)
	SPREAD(T_AFTER_P, LEFT, A2)
	SPREAD(0, LEFT, A3)
	ROTATE_ELEMENT(0, P0)
	EACH_COLUMN(ROTATE)

rotated:
	NEXT_ROW(rotate)
	SUM2(P0, P1, P0); SUM2(P2, P3, P2); SUM2(C0, C1, C0); SUM2(C2, C3, C2)
	SUM2(P0, P2, P0); SUM2(C0, C2, C0)
	SUM2(P0, C0, TMP)

done:
	RETURN_TMP

#undef SCALAR
#undef NOTES
#undef T_AFTER_P
#undef ROTATE_ELEMENT
#undef FIRST_ROW
#undef NEXT_ROW
#undef EACH_COLUMN
#undef TAKE_X
#undef NOTE
#undef UPDATE
#undef DOWNDATE
#undef ROTATE
