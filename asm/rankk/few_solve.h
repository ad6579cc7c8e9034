// fewSolveGeneric in assembly, for a diagonal block of order RIGHT. Each vector has a line in
// the table, which starts as its w and ends as its p. ROW is the quad.
//
//	BOTTOM, LEFT  the first and the one-past-last line of P, from the quad's column on
//	VEC           the first line of P, which holds what is left of W right of the quad

KERNEL(·fewSolveKernel, few_solve_avx2_f64, few_solve_avx2_f32, few_solve_avx512_f64, few_solve_avx512_f32, few_solve_neon_f64, few_solve_neon_f32)

#define FOR_EACH_P(loop) COPY(VEC, PTR); COPY(BOTTOM, PTR2); loop:
#define NEXT_P(loop)     PLUS($(2*LINE), PTR); PLUS($(2*LINE), PTR2); IF_UNEQUAL(PTR2, LEFT, loop)

// KEEP stores an element of the quad's triangle for the sweep. FLUSH1 is FLUSH by S5, and stores p.
#define KEEP(h, i, j) MOVS h, ((const_squaresLine+i)*LINE+j*SIZE)(PTR)
#define FLUSH1(p, j)  SUM1(p, S5, p); DIFF1(p, S5, p); MOVS p, (j*SIZE)(PTR2)

// WORK is w −= p·r, for each vector and the four rows in A0..A3.
#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, loop, unused) \
	LOAD_R                                \
	FOR_EACH_P(loop)                      \
	FETCH_MULTIPLIERS(PTR2)               \
	LOAD_V(PTR)                           \
	PICK(PTR2, 0); FMS_PICKED(0, A0, RUN) \
	PICK(PTR2, 1); FMS_PICKED(1, A1, RUN) \
	PICK(PTR2, 2); FMS_PICKED(2, A2, RUN) \
	PICK(PTR2, 3); FMS_PICKED(3, A3, RUN) \
	STORE_V(PTR)                          \
	NEXT_P(loop)

	// Phase 1: copy each w to its line. Here ROW is the line, and TILE the distance between the w.
	LOAD_STEPS
	FIELD(fewLayout_table, BOTTOM)
	PLUS($LINE, BOTTOM)
	FIELD(blockLayout_count, LEFT)
	COPY($(2*LINE), PTR)
	TIMES(PTR, LEFT)
	PLUS(BOTTOM, LEFT)
	FIELD(blockLayout_x, VEC)
	FIELD(blockLayout_xStep, TILE)
	COPY(BOTTOM, ROW)

copyVector:
	COPY(VEC, PTR)
	COPY(ROW, PTR2)
	COPY(RIGHT, REST)
	PLUS($3, REST)
	ROUND_DOWN_TO_4(REST)

copyPart:
	LOAD_WIDE(PTR)
	STORE_WIDE(PTR2)
	PLUS($VECTOR, PTR)
	PLUS($VECTOR, PTR2)
	MINUS($LANES, REST)
	IF_NOT_LESS(REST, $1, copyPart)
	INDEX(TILE, VEC)
	PLUS($(2*LINE), ROW)
	IF_UNEQUAL(ROW, LEFT, copyVector)
	COPY($0, ROW)

quad:
	// Phase 2: read the quad's triangle into H00..H33. Where the factor ends first, the
	// identity fills it out. S6 holds 1.
	COPY(RIGHT, REST)
	MINUS(ROW, REST)
	TILE_AT(ROW, ROW)
	FIELD(fewLayout_scratch, PTR2)
	MOVS SCALAR_OF_FEW(const_fewOne)(PTR2), S6
	IF_NOT_LESS(REST, $4, read)
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)
	ZERO(RUN)
	MOVE1(S6, H11); MOVE1(S6, H22); MOVE1(S6, H33)

read:
	MOVS AT0, H00
	NEXT_COLUMN(1, keep)
	MOVS AT0, H01; MOVS AT1, H11
	NEXT_COLUMN(2, keep)
	MOVS AT0, H02; MOVS AT1, H12; MOVS AT2, H22
	NEXT_COLUMN(3, keep)
	MOVS AT0, H03; MOVS AT1, H13; MOVS AT2, H23; MOVS AT3, H33
	PLUS(COL_STEP, TILE)

keep:
	// Phase 3: keep the triangle, note its least pivot, and put reciprocals on its diagonal.
	COPY(PTR2, PTR)
	INDEX(ROW, PTR)
	KEEP(H00, 0, 0); KEEP(H01, 0, 1); KEEP(H02, 0, 2); KEEP(H03, 0, 3)
	KEEP(H11, 1, 1); KEEP(H12, 1, 2); KEEP(H13, 1, 3)
	KEEP(H22, 2, 2); KEEP(H23, 2, 3)
	KEEP(H33, 3, 3)
	LEAST1(H00, H11, S0); LEAST1(H22, H33, S1); LEAST1(S0, S1, S0)
	MOVS SCALAR_OF_FEW(const_fewLeast)(PTR2), S1
	LEAST1(S0, S1, S1)
	MOVS S1, SCALAR_OF_FEW(const_fewLeast)(PTR2)
	QUOT1(S6, H00, H00); QUOT1(S6, H11, H11); QUOT1(S6, H22, H22); QUOT1(S6, H33, H33)
	MOVS SCALAR_OF_FEW(const_fewFlush)(PTR2), S5
	COPY(BOTTOM, PTR2)

substitute:
	// Phase 4: for each vector, divide its four elements of w by the triangle. S0..S3 become p.
	MOVS (0*SIZE)(PTR2), S0; MOVS (1*SIZE)(PTR2), S1; MOVS (2*SIZE)(PTR2), S2; MOVS (3*SIZE)(PTR2), S3
	PROD1(S0, H00, S0)
	FMS1(S0, H01, S1); PROD1(S1, H11, S1)
	FMS1(S0, H02, S2); FMS1(S1, H12, S2); PROD1(S2, H22, S2)
	FMS1(S0, H03, S3); FMS1(S1, H13, S3); FMS1(S2, H23, S3); PROD1(S3, H33, S3)
	FLUSH1(S0, 0); FLUSH1(S1, 1); FLUSH1(S2, 2); FLUSH1(S3, 3)
	PLUS($(2*LINE), PTR2)
	IF_UNEQUAL(PTR2, LEFT, substitute)

	// Phase 5: take the four rows from the rest of each w.
	IF_LESS(REST, $5, done)
	COPY(BOTTOM, VEC)
	ADVANCE(4)

#include "../../asm/loops/columns.h"

	PLUS($4, ROW)
	PLUS($(4*SIZE), BOTTOM)
	PLUS($(4*SIZE), LEFT)
	JMP quad

done:
	RETURN

#undef FOR_EACH_P
#undef NEXT_P
#undef KEEP
#undef FLUSH1
