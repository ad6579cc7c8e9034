// reflectorGeneric in assembly, for the quad at ROW, in the letters of reflect.go. Its time is
// one long chain, so a 4×4 triangle stays in H00..H33 while it turns from PᵀSP into C − I.
// S0..S3, S5 and S6 are scratch, and are the first lanes of A0..A3, TMP and TMP2. So a macro
// on vectors may overwrite them all, and each phase loads the constants that it needs.

KERNEL(·reflectorKernel, reflector_avx2_f64, reflector_avx2_f32, reflector_avx512_f64, reflector_avx512_f32, reflector_neon_f64, reflector_neon_f32)

#define OUT   BOTTOM // the record
#define SIGNS RIGHT  // the signs of the vectors in hand

#define WORKSPACE LEFT // pivots.work, whose places kernel.go names
#define KEPT(at, k) ((at+k)*SIZE)(WORKSPACE)

#define SCALAR(slot) (pivotsLayout_scalars+slot*SIZE)
#define SOLVED(j)    (j*const_workLine*SIZE)

// DIVIDE_BY divides the rows that lie across A0..A3, one in each lane, by a triangle kept there.
#define DIVIDE_BY(at) COPY(WORKSPACE, PTR2); PLUS($(at*SIZE), PTR2); SUBSTITUTE(PTR2, A0, A1, A2, A3)

// EACH_ELEMENT expands ON or ABOVE(address, row, column, packed index) over R's block.
#define EACH_ELEMENT(ON, ABOVE) \
	TILE_AT(ROW, ROW); ON(AT0, 0, 0, 0)                                              \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 1, 1); ON(AT1, 1, 1, 2)                      \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 2, 3); ABOVE(AT1, 1, 2, 4); ON(AT2, 2, 2, 5) \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 3, 6); ABOVE(AT1, 1, 3, 7); ABOVE(AT2, 2, 3, 8); ON(AT3, 3, 3, 9)

// With 1 in S6, and the block's place in the journal in VEC:
#define PACK(at, i, j, k)   MOVS at, S0; MOVS S0, KEPT(const_blockAt, k)
#define INVERT(at, i, j, k) MOVS at, S0; QUOT1(S6, S0, S0); MOVS S0, KEPT(const_blockAt, k)
#define SAVE(at, i, j, k)   MOVS at, S0; MOVS S0, (i*const_lineBytes+j*SIZE)(VEC)

// SEE_AS_LOWER sets the steps of a lower factor, whose columns are COL_STEP bytes apart.
#define SEE_AS_LOWER COPY($SIZE, ROW_STEP); MULTIPLY_ROW_STEP; TRIPLE(COL_STEP, COL_STEP3)

// SOLVE turns the given number of rows of Y into rows of P, which lie across A0..A3 with one
// in each lane. It keeps them at VEC, and adds their signed products to ten sums.
#define SOLVE(LOAD_Y, count) \
	LOAD_Y                                                                                          \
	DIVIDE_BY(const_blockAt)                                                                        \
	SPREAD(SCALAR(const_flushSlot), STATE, TMP)                                                     \
	FLUSH(TMP, A0); FLUSH(TMP, A1); FLUSH(TMP, A2); FLUSH(TMP, A3)                                  \
	LOAD(0, SIGNS, TMP)                                                                             \
	PROD(TMP, A0, TMP2); FMA(TMP2, A0, P0); FMA(TMP2, A1, P1); FMA(TMP2, A2, P3); FMA(TMP2, A3, C2) \
	PROD(TMP, A1, TMP2); FMA(TMP2, A1, P2); FMA(TMP2, A2, C0); FMA(TMP2, A3, C3)                    \
	PROD(TMP, A2, TMP2); FMA(TMP2, A2, C1); FMA(TMP2, A3, RUN)                                      \
	PROD(TMP, A3, TMP2); FMA(TMP2, A3, SUM)                                                         \
	STORE(A0, SOLVED(0), VEC); STORE(A1, SOLVED(1), VEC)                                            \
	STORE(A2, SOLVED(2), VEC); STORE(A3, SOLVED(3), VEC)                                            \
	PROD(A0, A0, A0); FMA(A1, A1, A0); FMA(A2, A2, A0); FMA(A3, A3, A0)                             \
	LOAD(const_squaresAt*SIZE, WORKSPACE, TMP); SUM2(TMP, A0, A0); STORE(A0, const_squaresAt*SIZE, WORKSPACE)           \
	PLUS($(count*SIZE), SIGNS)                                                                      \
	ADVANCE(count)

// SETTLE adds up the lanes of one of those sums. FOLD_TMP leaves its result in S5.
#define SETTLE(products, h) MOVE(products, TMP); FOLD_TMP; MOVE1(S5, h)

// SET_FLOOR stores S1 + S2·h.
#define SET_FLOOR(i, h) MOVE1(S1, S3); FMA1(S2, h, S3); MOVS S3, KEPT(const_floorsAt, i)

// In the elimination, S6 holds 1. BEGIN_ROW leaves the pivot's square d = 1 + h in S0, and
// 1/d in S1. A NaN fails the test too.
#define BEGIN_ROW(i, h) \
	SUM1(S6, h, S0)                \
	QUOT1(S6, S0, S1)              \
	MOVS KEPT(const_floorsAt, i), S2 \
	IF_NOT_ABOVE(S0, S2, inexact)

// The row takes h·h/d from a later pivot. SHARE puts h/d in S2, for the elements between.
#define FROM_PIVOT(h, pivot) PROD1(h, h, S2); FMS1(S2, S1, pivot)
#define SHARE(h)             PROD1(h, S1, S2)

// END_ROW finds the pivot c = √d. It keeps 1/(1 + c) and 1/c, turns h into c − 1 = h/(1 + c),
// and records T's (c − 1)/c. It leaves 1/c in S1, and multiplies S5 by it.
#define END_ROW(k, h) \
	ROOT1(S0, S0)                   \
	PROD1(S0, S1, S1)               \
	MOVS S1, KEPT(const_factorAt, k)       \
	PROD1(S5, S1, S5)               \
	SUM1(S6, S0, S2)                \
	QUOT1(S6, S2, S2)               \
	MOVS S2, KEPT(const_shiftedAt, k) \
	PROD1(h, S2, h)                 \
	PROD1(h, S1, S2)                \
	MOVS S2, (k*SIZE)(OUT)

// END_ELEMENT turns h into the element h/c of C, and keeps it for both triangles.
#define END_ELEMENT(k, h) PROD1(h, S1, h); MOVS h, KEPT(const_factorAt, k); MOVS h, KEPT(const_shiftedAt, k)

#define LOAD_P LOAD(SOLVED(0), VEC, A0); LOAD(SOLVED(1), VEC, A1); LOAD(SOLVED(2), VEC, A2); LOAD(SOLVED(3), VEC, A3)

// END_T divides t by the pivot of C at place k, and records it at place to.
#define END_T(t, k, to) MOVS KEPT(const_factorAt, k), S5; PROD1(t, S5, t); MOVS t, (to*SIZE)(OUT)

// WRITE adds the gain in S5 to the element r, and that to the sum in S6.
#define WRITE(r, at) SUM1(r, S5, r); MOVS r, at; SUM1(S6, r, S6)
#define WRITE_PIVOT(h, r, at) \
	PROD1(h, r, S5)                          \
	WRITE(r, at)                             \
	MOVS SCALAR(const_leastSlot)(STATE), S5  \
	LEAST1(S5, r, S5)                        \
	MOVS S5, SCALAR(const_leastSlot)(STATE)

	// Phase 1: pack R's block, and write it to the journal if there is one.
	LOAD_STEPS
	FIELD(pivotsLayout_work, WORKSPACE)
	MOVS SCALAR(const_oneSlot)(STATE), S6
	EACH_ELEMENT(INVERT, PACK)
	FIELD(blockLayout_saved, PTR)
	IF_EQUAL(PTR, $0, saved)
	AIM_JOURNAL(ROW, VEC)
	ELEMENT_OF(blockLayout_x, ROW, VEC)
	FIND_SAVED(0)
	COPY(PTR, VEC)
	EACH_ELEMENT(SAVE, SAVE)

saved:
	// Phase 2: P = Y·R⁻¹, and PᵀSP. Y is read as if it were a lower factor's tile, with a column
	// for each vector. REST counts the vectors.
	RECORD_AT(ROW, OUT, RIGHT)
	ELEMENT_OF(pivotsLayout_y, ROW, TILE)
	FIELD(blockLayout_xStep, COL_STEP)
	TO_BYTES(COL_STEP)
	SEE_AS_LOWER
	COPY(WORKSPACE, VEC)
	FIELD(blockLayout_count, REST)
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)
	ZERO(RUN)
	ZERO(SUM)
	STORE(SUM, const_squaresAt*SIZE, WORKSPACE)
	FIELD(pivotsLayout_signs, SIGNS)
	IF_LESS(REST, $LANES, quads)

vectors:
	SOLVE(LOAD_LOWER, LANES)
	SKIP_VECTOR
	IF_NOT_LESS(REST, $LANES, vectors)

quads:
	IF_QUADS(IF_LESS(REST, $4, singles))
	IF_QUADS(SOLVE(LOAD_LOWER_QUAD, 4))
	IF_QUADS(SKIP_4_COLUMNS; JMP quads)

singles:
	IF_EQUAL(REST, $0, solved)
	SOLVE(LOAD_COLUMN, 1)
	PLUS(COL_STEP, TILE)
	JMP singles

solved:
	// Phase 3: H = PᵀSP. Each element lands in the first lane of the register that summed it.
	// A0 still holds the squares of P. Decline if they are too large, and set the floors.
	SETTLE(P0, H00); SETTLE(P1, H01); SETTLE(P2, H11)
	SETTLE(P3, H02); SETTLE(C0, H12); SETTLE(C1, H22)
	SETTLE(C2, H03); SETTLE(C3, H13); SETTLE(RUN, H23); SETTLE(SUM, H33)
	SETTLE(A0, S0)
	MOVS SCALAR(const_growthSlot)(STATE), S1
	IF_NOT_ABOVE(S1, S0, outweighed)
	MOVS SCALAR(const_floorSlot)(STATE), S1
	MOVS SCALAR(const_keptSlot)(STATE), S2
	SET_FLOOR(0, H00); SET_FLOOR(1, H11); SET_FLOOR(2, H22); SET_FLOOR(3, H33)

	// Phase 4: factorize I + H = CᵀC, a row at a time. A row is eliminated from the later ones
	// before its root is taken, so that they do not wait for it. H becomes C − I, and S5 1/det C.
	MOVS SCALAR(const_oneSlot)(STATE), S6
	MOVE1(S6, S5)
	BEGIN_ROW(0, H00)
	FROM_PIVOT(H01, H11)
	SHARE(H01); FMS1(S2, H02, H12); FMS1(S2, H03, H13)
	SHARE(H02); FMS1(S2, H02, H22); FMS1(S2, H03, H23)
	FROM_PIVOT(H03, H33)
	END_ROW(0, H00); END_ELEMENT(1, H01); END_ELEMENT(3, H02); END_ELEMENT(6, H03)

	BEGIN_ROW(1, H11)
	FROM_PIVOT(H12, H22)
	SHARE(H12); FMS1(S2, H13, H23)
	FROM_PIVOT(H13, H33)
	END_ROW(2, H11); END_ELEMENT(4, H12); END_ELEMENT(7, H13)

	BEGIN_ROW(2, H22)
	FROM_PIVOT(H23, H33)
	END_ROW(5, H22); END_ELEMENT(8, H23)

	BEGIN_ROW(3, H33)
	END_ROW(9, H33)
	MOVS S5, SCALAR(const_magnificationSlot)(STATE)
	MOVS SCALAR(const_steepSlot)(STATE), S0
	IF_NOT_ABOVE(S0, S5, inexact)

	// Phase 5: G = S·P·C⁻¹ and V = P·(I + C)⁻¹, for a whole register of vectors at a time. The
	// record is written as if it were a lower factor, with a column for each vector.
	COPY($(const_recordVector*SIZE), COL_STEP)
	SEE_AS_LOWER
	COPY(OUT, TILE)
	PLUS($(const_recordHead*SIZE), TILE)
	COPY(WORKSPACE, VEC)
	FIELD(pivotsLayout_signs, SIGNS)
	FIELD(blockLayout_count, REST)

multipliers:
	LOAD_P
	LOAD(0, SIGNS, TMP)
	PROD(TMP, A0, A0); PROD(TMP, A1, A1); PROD(TMP, A2, A2); PROD(TMP, A3, A3)
	DIVIDE_BY(const_factorAt)
	STORE_LOWER
	PLUS($(4*SIZE), TILE)
	LOAD_P
	DIVIDE_BY(const_shiftedAt)
	STORE_LOWER
	PLUS($((LANES*const_recordVector-4)*SIZE), TILE)
	PLUS($VECTOR, SIGNS)
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $1, multipliers)

	// Phase 6: T = I − C⁻¹ above its diagonal, from T·C = C − I. For row i, S0 holds 1/C(i, i),
	// and S1..S3 the elements of T in columns 1 to 3.
	MOVS KEPT(const_factorAt, 0), S0
	PROD1(S0, H01, S1); END_T(S1, 2, 1)
	PROD1(S0, H02, S2); FMS1(S1, H12, S2); END_T(S2, 5, 3)
	PROD1(S0, H03, S3); FMS1(S1, H13, S3); FMS1(S2, H23, S3); END_T(S3, 9, 6)
	MOVS KEPT(const_factorAt, 2), S0
	PROD1(S0, H12, S2); END_T(S2, 5, 4)
	PROD1(S0, H13, S3); FMS1(S2, H23, S3); END_T(S3, 9, 7)
	MOVS KEPT(const_factorAt, 5), S0
	PROD1(S0, H23, S3); END_T(S3, 9, 8)

	// Phase 7: R gains (C − I)·R, a column at a time. The column is in S0..S3.
	LOAD_STEPS
	TILE_AT(ROW, ROW)
	MOVS SCALAR(const_sumSlot)(STATE), S6
	LOAD_A0
	WRITE_PIVOT(H00, S0, AT0)

	PLUS(COL_STEP, TILE)
	LOAD_A0; LOAD_A1
	PROD1(H00, S0, S5); FMA1(H01, S1, S5); WRITE(S0, AT0)
	WRITE_PIVOT(H11, S1, AT1)

	PLUS(COL_STEP, TILE)
	LOAD_A0; LOAD_A1; LOAD_A2
	PROD1(H00, S0, S5); FMA1(H01, S1, S5); FMA1(H02, S2, S5); WRITE(S0, AT0)
	PROD1(H11, S1, S5); FMA1(H12, S2, S5); WRITE(S1, AT1)
	WRITE_PIVOT(H22, S2, AT2)

	PLUS(COL_STEP, TILE)
	LOAD_COLUMN
	PROD1(H00, S0, S5); FMA1(H01, S1, S5); FMA1(H02, S2, S5); FMA1(H03, S3, S5); WRITE(S0, AT0)
	PROD1(H11, S1, S5); FMA1(H12, S2, S5); FMA1(H13, S3, S5); WRITE(S1, AT1)
	PROD1(H22, S2, S5); FMA1(H23, S3, S5); WRITE(S2, AT2)
	WRITE_PIVOT(H33, S3, AT3)

	MOVS S6, SCALAR(const_sumSlot)(STATE)
	COPY($const_reflected, PTR)
	JMP done

inexact:
	COPY($const_inexact, PTR)
	JMP done

outweighed:
	COPY($const_outweighed, PTR)

done:
	SET_FIELD(PTR, pivotsLayout_outcome)
	RETURN

#undef OUT
#undef SIGNS
#undef WORKSPACE
#undef KEPT
#undef SCALAR
#undef SOLVED
#undef DIVIDE_BY
#undef EACH_ELEMENT
#undef PACK
#undef INVERT
#undef SAVE
#undef SEE_AS_LOWER
#undef SOLVE
#undef SETTLE
#undef SET_FLOOR
#undef BEGIN_ROW
#undef FROM_PIVOT
#undef SHARE
#undef END_ROW
#undef END_ELEMENT
#undef LOAD_P
#undef END_T
#undef WRITE
#undef WRITE_PIVOT
