// Arithmetic on single elements, on arm64. S0..S15 are the first lanes of A0..A3, RUN,
// TMP, TMP2, SUM, P0..P3 and C0..C3, in that order.

#define S0  F0
#define S1  F1
#define S2  F2
#define S3  F3
#define S4  F4
#define S5  F5
#define S6  F6
#define S7  F7
#define S8  F8
#define S9  F9
#define S10 F10
#define S11 F11
#define S12 F12
#define S13 F13
#define S14 F14
#define S15 F15

#define MOVE1(a, s)     MOVS a, s
#define ZERO1(s)        FMOVD ZR, s
#define SUM1(a, b, s)   BY_PRECISION(FADDS, FADDD) b, a, s
#define DIFF1(a, b, s)  BY_PRECISION(FSUBS, FSUBD) b, a, s
#define PROD1(a, b, s)  BY_PRECISION(FMULS, FMULD) b, a, s
#define QUOT1(a, b, s)  DIVS b, a, s
#define LEAST1(a, b, s) BY_PRECISION(FMINS, FMIND) b, a, s
#define ROOT1(a, s)     BY_PRECISION(FSQRTS, FSQRTD) a, s
#define FMA1(a, b, s)   BY_PRECISION(FMADDS, FMADDD) a, s, b, s
#define FMS1(a, b, s)   BY_PRECISION(FMSUBS, FMSUBD) a, s, b, s

// IF_NOT_ABOVE also branches on a NaN.
#define IF_NOT_ABOVE(a, b, label) COMPARES b, a; BLE label

#define INDEXED(ptr, offset) (ptr)(offset)
#define SET_FIELD(r, offset) MOVD r, (offset)(STATE)
#define ROUND_DOWN(power, r) AND $-(power), r
