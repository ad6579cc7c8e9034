// solveGeneric in assembly: once for R, and once for the unit triangle of an LDL.

KERNEL(·solveKernel, solve_avx2_f64, solve_avx2_f32, solve_avx512_f64, solve_avx512_f32, solve_neon_f64, solve_neon_f32)

#define DIVIDE(address, v) RECIPROCAL(address); PROD(TMP, v, v)

// t[k+1] = t[k] + sign·p².
#define RECORD(i, p) \
	FLUSH(C2, p)                    \
	STORE_LANE(p, i*SIZE, PTR)      \
	PROD(C1, p, A0)                 \
	FMA(A0, p, C0)                  \
	STORE_LANE(C0, (i+1)*SIZE, VEC)

#include "asm/rankone/substitute.h"

KERNEL(·unitSolveKernel, unitSolve_avx2_f64, unitSolve_avx2_f32, unitSolve_avx512_f64, unitSolve_avx512_f32, unitSolve_neon_f64, unitSolve_neon_f32)

#define DIVIDE(address, v)
#define RECORD(i, p) STORE_LANE(p, i*SIZE, PTR)

#include "asm/rankone/substitute.h"
