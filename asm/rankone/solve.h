// solveGeneric in assembly, in its three forms.

// A plain solve subtracts, and then divides.
KERNEL(·solveKernel, solve_avx2_f64, solve_avx2_f32, solve_avx512_f64, solve_avx512_f32, solve_neon_f64, solve_neon_f32)

#define BEFORE(pivot, v)
#define TAKE(element, p, v) SPREAD_AT(element, A0); FMS(p, A0, v)
#define AFTER(pivot, v)     RECIPROCAL(pivot); PROD(TMP, v, v)
#define RECORD
#include "asm/rankone/substitute.h"

// The unit triangle of an LDL needs no division.
KERNEL(·unitSolveKernel, unitSolve_avx2_f64, unitSolve_avx2_f32, unitSolve_avx512_f64, unitSolve_avx512_f32, unitSolve_neon_f64, unitSolve_neon_f32)

#define BEFORE(pivot, v)
#define TAKE(element, p, v) SPREAD_AT(element, A0); FMS(p, A0, v)
#define AFTER(pivot, v)
#define RECORD
#include "asm/rankone/substitute.h"

// The solve of a rank-one change divides the whole column first, which leaves one FMA a row in
// the chain. It also finds t. C0 is t, C1 the sign, and C2 the δ of num.Negligible.
KERNEL(·changeSolveKernel, changeSolve_avx2_f64, changeSolve_avx2_f32, changeSolve_avx512_f64, changeSolve_avx512_f32, changeSolve_neon_f64, changeSolve_neon_f32)

// v = (v/pivot + δ) − δ, which takes a tiny quotient to 0. TMP keeps the reciprocal.
#define BEFORE(pivot, v)    RECIPROCAL(pivot); MOVE(C2, A0); FMA(TMP, v, A0); DIFF(A0, C2, v)
#define TAKE(element, p, v) SPREAD_AT(element, A0); PROD(TMP, A0, A0); FMS(p, A0, v)
#define AFTER(pivot, v)

// t[k+1] = t[k] + sign·p[k]².
#define NEXT_T(i, p) PROD(C1, p, A0); FMA(A0, p, C0); STORE_LANE(C0, (i+1)*SIZE, PTR)

#define RECORD \
	ELEMENT_OF(sweepLayout_t, ROW, PTR) \
	SPREAD(0, PTR, C0)                  \
	NEXT_T(0, P0); NEXT_T(1, P1); NEXT_T(2, P2); NEXT_T(3, P3)

	SPREAD(sweepLayout_scalars+const_signSlot*SIZE, STATE, C1)
	SPREAD(sweepLayout_scalars+const_flushSlot*SIZE, STATE, C2)

#include "asm/rankone/substitute.h"
#undef NEXT_T
