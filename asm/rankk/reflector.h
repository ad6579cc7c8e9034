// reflectorGeneric in assembly, for the quad at ROW. Its time is one long chain, so the
// triangle H = sign·PᵀP stays in registers while it turns into C − I.
//
//	PTR2, LEFT    R's block and I + C, as packed triangles to substitute with
//	RIGHT         Y, which the loops see as a lower factor with a column for each vector
//	BOTTOM        the coefficients
//	ONE, S0..S3   1, and scratch

KERNEL(·reflectorKernel, reflector_avx2_f64, reflector_avx2_f32, reflector_avx512_f64, reflector_avx512_f32, reflector_neon_f64, reflector_neon_f32)

#define ONE S6

#define IN(ptr, i) (i*SIZE)(ptr)
#define FLOOR(i)   ((const_triangleSize+i)*SIZE)(LEFT)
#define KAPPA(i)   ((const_triangleSize+i)*SIZE)(BOTTOM)

// EACH_ELEMENT expands ON or ABOVE(address, row, column, packed index) over R's block.
#define EACH_ELEMENT(ON, ABOVE) \
	TILE_AT(ROW, ROW); ON(AT0, 0, 0, 0)                                                     \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 1, 1); ON(AT1, 1, 1, 2)                             \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 2, 3); ABOVE(AT1, 1, 2, 4); ON(AT2, 2, 2, 5)        \
	PLUS(COL_STEP, TILE); ABOVE(AT0, 0, 3, 6); ABOVE(AT1, 1, 3, 7); ABOVE(AT2, 2, 3, 8); ON(AT3, 3, 3, 9)

#define PACK(at, i, j, k)   MOVS at, S0; MOVS S0, IN(PTR2, k)
#define INVERT(at, i, j, k) MOVS at, S0; QUOT1(ONE, S0, S0); MOVS S0, IN(PTR2, k)
#define SAVE(at, i, j, k)   MOVS at, S0; MOVS S0, (i*const_lineBytes+j*SIZE)(BOTTOM)

// EACH_ROW_OF_P solves in A0..A3 for as many vectors at a time as it can, and expands DO.
#define SOLVE_AND(DO, LOAD_Y, STORE_Y, count) \
	LOAD_Y                                                             \
	SUBSTITUTE(PTR2, A0, A1, A2, A3)                                   \
	SPREAD(blockLayout_scalars+const_flushSlot*SIZE, STATE, TMP)       \
	FLUSH(TMP, A0); FLUSH(TMP, A1); FLUSH(TMP, A2); FLUSH(TMP, A3)     \
	DO(STORE_Y)                                                        \
	MINUS($(count), REST)

#define EACH_ROW_OF_P(DO, vectors, quads, singles, end) \
	COPY(RIGHT, TILE)                                                 \
	FIELD(productLayout_count, REST)                                  \
	IF_LESS(REST, $LANES, quads)                                      \
vectors:                                                              \
	SOLVE_AND(DO, LOAD_LOWER, STORE_LOWER, LANES); SKIP_VECTOR        \
	IF_NOT_LESS(REST, $LANES, vectors)                                \
quads:                                                                \
	IF_QUADS(IF_LESS(REST, $4, singles))                              \
	IF_QUADS(SOLVE_AND(DO, LOAD_LOWER_QUAD, STORE_LOWER_QUAD, 4))     \
	IF_QUADS(SKIP_4_COLUMNS; JMP quads)                               \
singles:                                                              \
	IF_EQUAL(REST, $0, end)                                           \
	SOLVE_AND(DO, LOAD_COLUMN, STORE_COLUMN, 1); PLUS(COL_STEP, TILE) \
	JMP singles                                                       \
end:

#define GRAM(STORE_Y) \
	FMA(A0, A0, P0)                                   \
	FMA(A0, A1, P1); FMA(A1, A1, P2)                  \
	FMA(A0, A2, P3); FMA(A1, A2, C0); FMA(A2, A2, C1) \
	FMA(A0, A3, C2); FMA(A1, A3, C3); FMA(A2, A3, RUN); FMA(A3, A3, SUM)

#define MULTIPLIERS_OF_P(STORE_Y) SUBSTITUTE(LEFT, A0, A1, A2, A3); STORE_Y

#define SETTLE(products, h) MOVE(products, TMP); FOLD_TMP; PROD1(S0, S5, h)

#define SET_FLOOR(i, h) MOVE1(S1, S3); FMA1(S2, h, S3); MOVS S3, FLOOR(i)

// PIVOT leaves d = 1 + h in S0, and 1/d in S1.
#define PIVOT(i, h) \
	SUM1(ONE, h, S0)              \
	QUOT1(ONE, S0, S1)            \
	MOVS FLOOR(i), S2             \
	IF_NOT_ABOVE(S0, S2, inexact)

// A row takes h·h/d from the next pivot, and with h/d in S2, from the other elements.
#define FROM_PIVOT(h, pivot) PROD1(h, h, S2); FMS1(S2, S1, pivot)
#define SHARE(h)             PROD1(h, S1, S2)

// END_ROW turns h into c − 1 for c = √d, stores m = 1/(1 + c), β and κ, and leaves
// 1/c in S1.
#define END_ROW(i, k, h) \
	ROOT1(S0, S0)                       \
	SUM1(ONE, S0, S2)                   \
	QUOT1(ONE, S2, S2)                  \
	MOVS S2, IN(LEFT, k)                \
	PROD1(S0, S1, S1)                   \
	PROD1(h, S2, h)                     \
	PROD1(S5, S2, S2)                   \
	PROD1(h, S2, S2)                    \
	MOVS S2, KAPPA(i)                   \
	MOVE1(S5, S2)                       \
	FMA1(S5, S1, S2)                    \
	MOVS S2, IN(BOTTOM, k)

#define END_ELEMENT(k, h) PROD1(h, S1, h); MOVS h, IN(LEFT, k)

// END_COEFFICIENT multiplies s by the m at k, and stores it at to.
#define END_COEFFICIENT(s, k, to) MOVS IN(LEFT, k), ONE; PROD1(s, ONE, s); MOVS s, IN(BOTTOM, to)
#define SIGNED_M(k)               MOVS IN(LEFT, k), S0; PROD1(S5, S0, S0)

// WRITE adds the gain in S5 to the element r, and that to the sum in S6.
#define WRITE(r, at) SUM1(r, S5, r); MOVS r, at; SUM1(S6, r, S6)
#define WRITE_PIVOT(h, r, at) \
	PROD1(h, r, S5); WRITE(r, at) \
	MOVS SCALAR(const_leastSlot), S5; LEAST1(S5, r, S5); MOVS S5, SCALAR(const_leastSlot)

	LOAD_STEPS
	ELEMENT_OF(productLayout_v, ROW, RIGHT)
	MOVS SCALAR(const_oneSlot), ONE
	EACH_ELEMENT(INVERT, PACK)
	FIELD(blockLayout_saved, PTR)
	IF_EQUAL(PTR, $0, saved)
	COPY(PTR2, LEFT)
	AIM_JOURNAL(ROW, VEC)
	ELEMENT_OF(productLayout_x, ROW, VEC)
	FIND_SAVED(0)
	COPY(PTR, BOTTOM)
	COPY(LEFT, PTR2)
	EACH_ELEMENT(SAVE, SAVE)

saved:
	COPY(PTR2, LEFT)
	PLUS($(const_triangleSize*SIZE), LEFT)
	COEFFICIENTS_OF(ROW, BOTTOM)
	COPY($SIZE, ROW_STEP)
	MULTIPLY_ROW_STEP
	FIELD(productLayout_xStep, COL_STEP)
	TO_BYTES(COL_STEP)
	TRIPLE(COL_STEP, COL_STEP3)
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)
	ZERO(RUN)
	ZERO(SUM)
	EACH_ROW_OF_P(GRAM, gramVectors, gramQuads, gramSingles, gramEnd)

	MOVS SCALAR(const_signSlot), S0
	SETTLE(P0, H00); SETTLE(P1, H01); SETTLE(P2, H11)
	SETTLE(P3, H02); SETTLE(C0, H12); SETTLE(C1, H22)
	SETTLE(C2, H03); SETTLE(C3, H13); SETTLE(RUN, H23); SETTLE(SUM, H33)
	MOVE1(S0, S5)
	MOVS SCALAR(const_oneSlot), ONE

	SUM1(H00, H11, S0); SUM1(H22, H33, S1); SUM1(S0, S1, S0)
	MOVS SCALAR(const_growthSlot), S1
	IF_NOT_ABOVE(S1, S0, outweighed)
	MOVS SCALAR(const_floorSlot), S1
	MOVS SCALAR(const_keptSlot), S2
	SET_FLOOR(0, H00); SET_FLOOR(1, H11); SET_FLOOR(2, H22); SET_FLOOR(3, H33)

	PIVOT(0, H00)
	FROM_PIVOT(H01, H11)
	SHARE(H01); FMS1(S2, H02, H12); FMS1(S2, H03, H13)
	SHARE(H02); FMS1(S2, H02, H22); FMS1(S2, H03, H23)
	FROM_PIVOT(H03, H33)
	END_ROW(0, 0, H00); END_ELEMENT(1, H01); END_ELEMENT(3, H02); END_ELEMENT(6, H03)

	PIVOT(1, H11)
	FROM_PIVOT(H12, H22)
	SHARE(H12); FMS1(S2, H13, H23)
	FROM_PIVOT(H13, H33)
	END_ROW(1, 2, H11); END_ELEMENT(4, H12); END_ELEMENT(7, H13)

	PIVOT(2, H22)
	FROM_PIVOT(H23, H33)
	END_ROW(2, 5, H22); END_ELEMENT(8, H23)

	PIVOT(3, H33)
	END_ROW(3, 9, H33)

	EACH_ROW_OF_P(MULTIPLIERS_OF_P, multiplierVectors, multiplierQuads, multiplierSingles, multiplierEnd)

	// −sign·M above its diagonal, a row at a time.
	MOVS SCALAR(const_signSlot), S5
	SIGNED_M(0)
	PROD1(S0, H01, S1); END_COEFFICIENT(S1, 2, 1)
	PROD1(S0, H02, S2); FMS1(S1, H12, S2); END_COEFFICIENT(S2, 5, 3)
	PROD1(S0, H03, S3); FMS1(S1, H13, S3); FMS1(S2, H23, S3); END_COEFFICIENT(S3, 9, 6)
	SIGNED_M(2)
	PROD1(S0, H12, S2); END_COEFFICIENT(S2, 5, 4)
	PROD1(S0, H13, S3); FMS1(S2, H23, S3); END_COEFFICIENT(S3, 9, 7)
	SIGNED_M(5)
	PROD1(S0, H23, S3); END_COEFFICIENT(S3, 9, 8)

	// R gains (C − I)·R, a column at a time.
	LOAD_STEPS
	TILE_AT(ROW, ROW)
	ZERO(TMP2)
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

	MOVS SCALAR(const_sumSlot), S5
	SUM1(S5, S6, S5)
	MOVS S5, SCALAR(const_sumSlot)
	COPY($const_reflected, PTR)
	JMP done

inexact:
	COPY($const_inexact, PTR)
	JMP done

outweighed:
	COPY($const_outweighed, PTR)

done:
	SET_FIELD(PTR, blockLayout_outcome)
	RETURN

#undef ONE
#undef IN
#undef FLOOR
#undef KAPPA
#undef EACH_ELEMENT
#undef PACK
#undef INVERT
#undef SAVE
#undef SOLVE_AND
#undef EACH_ROW_OF_P
#undef GRAM
#undef MULTIPLIERS_OF_P
#undef SETTLE
#undef SET_FLOOR
#undef PIVOT
#undef FROM_PIVOT
#undef SHARE
#undef END_ROW
#undef END_ELEMENT
#undef END_COEFFICIENT
#undef SIGNED_M
#undef WRITE
#undef WRITE_PIVOT
