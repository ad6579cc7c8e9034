// fewGainsGeneric in assembly, for RIGHT rows, a multiple of four, in the letters of few.go.
// It returns 0 if all the tests pass. The code is written out for three vectors, and AFTER
// skips what belongs to those that are absent. LEFT is their number.
//
//	VEC, TILE  the same row in the table and in the scratch
//	PTR2       the first line of the scratch

KERNEL(·fewGainsKernel, few_gains_avx2_f64, few_gains_avx2_f32, few_gains_avx512_f64, few_gains_avx512_f32, few_gains_neon_f64, few_gains_neon_f32)

#define P_LINE(a)    ((1+2*a)*LINE)
#define G_LINE(a)    ((2+2*a)*LINE)
#define M_LINE(k)    ((const_metricLine+k)*LINE)
#define AFTER(a, end) IF_EQUAL(LEFT, $(a+1), end)
#define NEXT_ROWS(rows) PLUS($(rows*SIZE), TILE); ADVANCE(rows)

// EACH_SUM expands FIRST(a, p) and DO(packed index, sum, p, q) over the triangle of M.
#define EACH_SUM(FIRST, DO, end) \
	FIRST(0, S0); DO(0, H00, S0, S0); AFTER(0, end)                                         \
	FIRST(1, S1); DO(1, H01, S0, S1); DO(2, H11, S1, S1); AFTER(1, end)                     \
	FIRST(2, S2); DO(3, H02, S0, S2); DO(4, H12, S1, S2); DO(5, H22, S2, S2) \
end:

#define NOTHING(a, p)
#define BEGIN_SUM(k, sum, p, q) MOVS SCALAR_OF_FEW(const_fewMetric+k)(PTR2), sum
#define READ_P(a, p)            MOVS P_LINE(a)(VEC), p
#define ADD_ROW(k, sum, p, q)   MOVS sum, M_LINE(k)(TILE); FMA1(p, q, sum)

// The lanes beyond the last row get p = 0 from TMP2, and the final M, which must pass the test too.
#define PAD_P(a, p) STORE(TMP2, P_LINE(a), VEC)
#define END_SUM(k, sum, p, q) \
	MOVS sum, SCALAR_OF_FEW(const_fewNextMetric+k)(PTR2)    \
	SPREAD(SCALAR_OF_FEW(const_fewNextMetric+k), PTR2, TMP) \
	STORE(TMP, M_LINE(k), TILE)

// M = L·D·Lᵀ is found a row at a time, in place, with 1/D on the diagonal.
//
//	A0, A1  the row of L·D
//	A3      its pivot
//	RUN     the share of the pivot's terms that must be left of it
//	P0..P2  z = D⁻¹L⁻¹p, and then M⁻¹p
//	C0, C1  the row's element of L⁻¹p, and pᵀM⁻¹p
//	C2      1
//	C3      the floor
//	SUM     the greatest shortfall, and at least −C3

#define BEGIN_ROW(a, k) LOAD(M_LINE(k), TILE, A3); LOAD(P_LINE(a), VEC, C0); ZERO(RUN)
#define LESS_L(k, a, v) LOAD(M_LINE(k), TILE, TMP); FMS(TMP, a, v)

// ELIMINATE takes v, the row's element k in column b. That column's pivot is at kb.
#define ELIMINATE(k, b, kb, v, z) \
	LOAD(M_LINE(kb), TILE, TMP)                         \
	PROD(v, TMP, TMP)                                   \
	STORE(TMP, M_LINE(k), TILE)                         \
	PROD(v, TMP, TMP2)                                  \
	DIFF(A3, TMP2, A3)                                  \
	SPREAD(SCALAR_OF_FEW(const_fewShares+b), PTR2, TMP) \
	FMA(TMP, TMP2, RUN)                                 \
	FMS(v, z, C0)

#define END_ROW(a, k, z) \
	QUOT(C2, A3, TMP)                                  \
	STORE(TMP, M_LINE(k), TILE)                        \
	PROD(C0, TMP, z)                                   \
	FMA(C0, z, C1)                                     \
	SPREAD(SCALAR_OF_FEW(const_fewSigns+a), PTR2, TMP) \
	FMS(TMP, A3, RUN)                                  \
	MOST(RUN, SUM, SUM)

#define GAIN(a, z) PROD(z, A0, TMP); STORE(TMP, G_LINE(a), VEC)

	// Phase 1: M before each row, by M += ppᵀ. M is in H00..H22, and p in S0..S2.
	FIELD(blockLayout_count, LEFT)
	FIELD(fewLayout_scratch, PTR2)
	FIELD(fewLayout_table, VEC)
	COPY(PTR2, TILE)
	COPY(RIGHT, REST)
	ZERO1(H11); ZERO1(H22) // for the trace of fewer than three
	EACH_SUM(NOTHING, BEGIN_SUM, begun)

row:
	EACH_SUM(READ_P, ADD_ROW, added)
	NEXT_ROWS(1)
	IF_UNEQUAL(REST, $0, row)

	// Test the trace of the last M. A failure returns the bound, in S5, which is TMP's first
	// lane. After this test, all is finite.
	SUM1(H00, H11, S0); SUM1(S0, H22, S0)
	MOVS SCALAR_OF_FEW(const_fewMostMetric)(PTR2), S5
	IF_NOT_ABOVE(S5, S0, done)
	ZERO(TMP2)
	EACH_SUM(PAD_P, END_SUM, ended)

	// Phase 2, with one row of R in each lane: factorize that row's M, and solve with p.
	FIELD(fewLayout_table, VEC)
	COPY(PTR2, TILE)
	COPY(RIGHT, REST)
	SPREAD(SCALAR_OF_FEW(const_fewOne), PTR2, C2)
	SPREAD(SCALAR_OF_FEW(const_fewFloor), PTR2, C3)
	ZERO(SUM)
	DIFF(SUM, C3, SUM)

rows:
	ZERO(C1)
	BEGIN_ROW(0, 0)
	END_ROW(0, 0, P0)
	AFTER(0, factored)

	BEGIN_ROW(1, 2)
	LOAD(M_LINE(1), TILE, A0); ELIMINATE(1, 0, 0, A0, P0)
	END_ROW(1, 2, P1)
	AFTER(1, factored)

	BEGIN_ROW(2, 5)
	LOAD(M_LINE(3), TILE, A0); ELIMINATE(3, 0, 0, A0, P0)
	LOAD(M_LINE(4), TILE, A1); LESS_L(1, A0, A1); ELIMINATE(4, 1, 2, A1, P1)
	END_ROW(2, 5, P2)

factored:
	// Phase 3: c² = 1 + pᵀM⁻¹p in A1, its two tests, and c in A0.
	SUM2(C2, C1, A1)
	SPREAD(SCALAR_OF_FEW(const_fewLeastSquare), PTR2, TMP)
	DIFF(TMP, A1, TMP)
	MOST(TMP, SUM, SUM)
	SPREAD(SCALAR_OF_FEW(const_fewMostSquare), PTR2, TMP)
	DIFF(A1, TMP, TMP)
	MOST(TMP, SUM, SUM)
	ROOT(A1, A0)

	// One division, 1/(c + c²), gives both γ = pᵀM⁻¹p/(1 + c) in C1 and 1/c in A0.
	SUM2(A0, A1, A1)
	QUOT(C2, A1, A1)
	PROD(C1, A0, C1)
	SUM2(C2, A0, A0)
	PROD(C1, A1, C1)
	PROD(A0, A1, A0)
	STORE(C1, 0, VEC)

	// Phase 4: substitute back with Lᵀ, which turns z into M⁻¹p, and store g = M⁻¹p/c.
	AFTER(0, gain0)
	AFTER(1, gain1)
	GAIN(2, P2); LESS_L(3, P2, P0); LESS_L(4, P2, P1)

gain1:
	GAIN(1, P1); LESS_L(1, P1, P0)

gain0:
	GAIN(0, P0)
	NEXT_ROWS(LANES)
	IF_NOT_LESS(REST, $0, rows)

	// A lane that passed every test still holds −C3, and so adds 0.
	SUM2(SUM, C3, TMP)
	FOLD_TMP

done:
	RETURN_TMP

#undef P_LINE
#undef G_LINE
#undef M_LINE
#undef AFTER
#undef NEXT_ROWS
#undef EACH_SUM
#undef NOTHING
#undef BEGIN_SUM
#undef READ_P
#undef ADD_ROW
#undef PAD_P
#undef END_SUM
#undef BEGIN_ROW
#undef LESS_L
#undef ELIMINATE
#undef END_ROW
#undef GAIN
