// Arithmetic on single elements, on amd64. S0..S15 are the first lanes of A0..A3, RUN,
// TMP, TMP2, SUM, P0..P3 and C0..C3, in that order.

#define S0  X0
#define S1  X1
#define S2  X2
#define S3  X3
#define S4  X4
#define S5  X5
#define S6  X6
#define S7  X7
#define S8  X8
#define S9  X9
#define S10 X10
#define S11 X11
#define S12 X12
#define S13 X13
#define S14 X14
#define S15 X15

#define MOVE1(a, s)     VMOVAPS a, s
#define ZERO1(s)        VXORPS s, s, s
#define SUM1(a, b, s)   BY_PRECISION(VADDSS, VADDSD) b, a, s
#define DIFF1(a, b, s)  BY_PRECISION(VSUBSS, VSUBSD) b, a, s
#define PROD1(a, b, s)  BY_PRECISION(VMULSS, VMULSD) b, a, s
#define QUOT1(a, b, s)  DIVS b, a, s
#define LEAST1(a, b, s) BY_PRECISION(VMINSS, VMINSD) b, a, s
#define ROOT1(a, s)     BY_PRECISION(VSQRTSS, VSQRTSD) a, a, s
#define FMA1(a, b, s)   BY_PRECISION(VFMADD231SS, VFMADD231SD) a, b, s
#define FMS1(a, b, s)   BY_PRECISION(VFNMADD231SS, VFNMADD231SD) a, b, s

// IF_NOT_ABOVE also branches on a NaN.
#define IF_NOT_ABOVE(a, b, label) COMPARES b, a; JLS label

#define INDEXED(ptr, offset) (ptr)(offset*1)
#define SET_FIELD(r, offset) MOVQ r, (offset)(STATE)
#define ROUND_DOWN(power, r) ANDQ $-(power), r
