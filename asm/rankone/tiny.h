// tinyGeneric in assembly: a whole rank-one change of order RIGHT ≤ tinyOrder. It is
// a downdate if ROW is not zero. Only the rotations are found in more than one lane.
//
//	VEC   the row's pivot
//	REST  the number of elements in the row
//	PTR   w as the row finds it, on the stack. AFTER it is w as the row leaves it.
//	LEFT  the row's p on the stack, with its t at T_AFTER_P. g and q later replace them.
//
// The stack holds p, then t, each padded by a vector, then one copy of w for each row.

KERNEL(·tinyKernel, tiny_avx2_f64, tiny_avx2_f32, tiny_avx512_f64, tiny_avx512_f32, tiny_neon_f64, tiny_neon_f32)

#define SCALAR(slot) (tinyLayout_scalars+slot*SIZE)
#define AFTER        (const_tinyOrder*SIZE)
#define T_AFTER_P    ((const_tinyOrder+LANES)*SIZE)
#define FIRST_W      (2*T_AFTER_P)

#define FIRST_ROW \
	FIELD(matrixLayout_Data, VEC) \
	COPY(RIGHT, REST)             \
	COPY(PTR2, LEFT)              \
	COPY(PTR2, PTR)               \
	PLUS($FIRST_W, PTR)

#define NEXT_ROW(loop) \
	PLUS(ROW_STEP, VEC)      \
	PLUS(COL_STEP, VEC)      \
	PLUS($(AFTER+SIZE), PTR) \
	PLUS($SIZE, LEFT)        \
	MINUS($1, REST)          \
	IF_UNEQUAL(REST, $0, loop)

// EACH_COLUMN visits the elements 1 to 11 places right of the pivot. The w of the first seven
// has a register. It moves down by one in each row, so that the pivot's is always P0.
#define EACH_COLUMN(NEAR, FAR) \
	NEAR(1, P1, P0); NEAR(2, P2, P1); NEAR(3, P3, P2); NEAR(4, C0, P3) \
	NEAR(5, C1, C0); NEAR(6, C2, C1); NEAR(7, C3, C2)                  \
	FAR(8, C3); FAR(9, TMP); FAR(10, TMP); FAR(11, TMP)

// w[j] = weight·x[j].
#define TAKE_FAR_X(j, w) \
	IF_EQUAL(REST, $(j), loaded) \
	SPREAD(j*SIZE, VEC, TMP)     \
	PROD(RUN, TMP, TMP)          \
	STORE_TMP(FIRST_W+j*SIZE, PTR2)

#define TAKE_X(j, w, below) TAKE_FAR_X(j, w); MOVE(TMP, w)

// w[j] −= p·r, which is noted on the stack.
#define REDUCE(j, w, below) NEXT_COLUMN(j, solved); LOAD_A0; FMS(A1, A0, w); MOVE(w, below); STORE_LANE(w, AFTER+j*SIZE, PTR)
#define REDUCE_FAR(j, w)    NEXT_COLUMN(j, solved); LOAD_A0; SPREAD(j*SIZE, PTR, w); FMS(A1, A0, w); STORE_LANE(w, AFTER+j*SIZE, PTR)

// r += g·(w − q·r).
#define ROTATE_ELEMENT(j, sum) \
	SPREAD(j*SIZE, PTR, TMP) \
	LOAD_A0                  \
	FMS(A2, A0, TMP)         \
	FMA(A3, TMP, A0)         \
	STORE_A0                 \
	SUM2(sum, A0, sum)

#define ROTATE(j, sum) NEXT_COLUMN(j, rotated); ROTATE_ELEMENT(j, sum)

	// Load w = weight·x into P0..P3, C0..C3 and the stack.
	FIELD(matrixLayout_RowStep, ROW_STEP)
	FIELD(matrixLayout_ColStep, COL_STEP)
	TO_BYTES(ROW_STEP)
	TO_BYTES(COL_STEP)
	COPY(RIGHT, REST)
	FIELD(tinyLayout_x, VEC)
	SPREAD(SCALAR(const_weightSlot), STATE, RUN)
	TAKE_X(0, P0, P0)
	EACH_COLUMN(TAKE_X, TAKE_FAR_X)

	// For the solve, RUN = 1, A2 = 0, A3 is the sign, TMP2 is t, and SUM the least pivot so far.
loaded:
	FIRST_ROW
	SPREAD(SCALAR(const_oneSlot), STATE, RUN)
	SPREAD(SCALAR(const_signSlot), STATE, A3)
	MOVE(RUN, TMP2)
	MOVE(RUN, SUM)
	ZERO(A2)

	// The rotations run on past the last row. What lay there could be subnormal, and slow.
	COPY(LEFT, TILE)
	INDEX(RIGHT, TILE)
	STORE(RUN, 0, TILE)
	STORE(RUN, T_AFTER_P, TILE)
	STORE_LANE(RUN, T_AFTER_P, LEFT)

	// Solve, a row at a time: A1 = p = w/pivot, and t += sign·p².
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
	STORE_LANE(A2, AFTER, PTR)
	EACH_COLUMN(REDUCE, REDUCE_FAR)

solved:
	NEXT_ROW(solve)

	// Find the margin, and stop unless it is positive. LEAST passes on a NaN in its second operand.
	SPREAD(SCALAR(const_leastRSlot), STATE, A0)
	SPREAD(SCALAR(const_leastTSlot), STATE, A1)
	SPREAD(SCALAR(const_mostTSlot), STATE, A2)
	DIFF(SUM, A0, SUM)
	DIFF(TMP2, A1, A1)
	DIFF(A2, TMP2, A2)
	LEAST(SUM, A1, SUM)
	LEAST(SUM, A2, TMP)
	STORE_TMP(SCALAR(const_marginSlot), STATE)
	ZERO(RUN)
	IF_TMP_NOT_ABOVE_RUN(done)

	FIRST_ROW
	COPY(LEFT, TILE)
	COPY($0, BOTTOM)
	MOVE(A3, C0)

	// Turn p and t into g and q, a vector of rows at a time.
rotations:
	LOAD(T_AFTER_P, TILE, A0)
	LOAD(T_AFTER_P+SIZE, TILE, A1)
	LOAD(0, TILE, A2)
	PROD(A0, A1, A3)
	ROOT(A3, A3)     // ρ = √(t[k]·t[k+1])
	MOST(A0, A1, A0)
	PROD(C0, A2, A2) // sign·p
	SUM2(A0, A3, A0)
	PROD(A2, A3, A1)
	QUOT(A2, A3, A2) // g = sign·p/ρ
	QUOT(A1, A0, A0) // q = sign·p·ρ/(max(t[k], t[k+1]) + ρ)
	STORE(A0, T_AFTER_P, TILE)
	STORE(A2, 0, TILE)
	PLUS($VECTOR, TILE)
	PLUS($LANES, BOTTOM)
	IF_LESS(BOTTOM, RIGHT, rotations)

	// Write the rows, with q in A2 and g in A3. P0..P3 share the sum of what is written, so
	// that no chain runs through every element. A downdate reads w as each row leaves it.
	ZERO4(P0, P1, P2, P3)
	IF_EQUAL(ROW, $0, rotate)
	PLUS($AFTER, PTR)

rotate:
	COPY(VEC, TILE)
	SPREAD(T_AFTER_P, LEFT, A2)
	SPREAD(0, LEFT, A3)
	ROTATE_ELEMENT(0, P0)
	ROTATE(1, P1); ROTATE(2, P2); ROTATE(3, P3)
	ROTATE(4, P0); ROTATE(5, P1); ROTATE(6, P2); ROTATE(7, P3)
	ROTATE(8, P0); ROTATE(9, P1); ROTATE(10, P2); ROTATE(11, P3)

rotated:
	NEXT_ROW(rotate)
	SUM2(P0, P1, P0)
	SUM2(P2, P3, P2)
	SUM2(P0, P2, TMP)

done:
	RETURN_TMP

#undef SCALAR
#undef AFTER
#undef T_AFTER_P
#undef FIRST_W
#undef FIRST_ROW
#undef NEXT_ROW
#undef EACH_COLUMN
#undef TAKE_X
#undef TAKE_FAR_X
#undef REDUCE
#undef REDUCE_FAR
#undef ROTATE_ELEMENT
#undef ROTATE
