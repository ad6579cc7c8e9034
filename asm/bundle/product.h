// The product at the heart of the solves with many vectors and of Factorize. It is
//
//	d = M·x,
//
// where M has four rows, and the rows of x are one to four vectors wide. d stays in registers,
// and gains one column of M times one row of x at each step.
//
//	vector     1st     2nd     3rd of three        3rd of four   4th
//	row of x   A0      A1      A2                  A2            A3
//	d          P0..P3  C0..C3  A3, RUN, TMP2, SUM  G0..G3        H0..H3
//
// A core needs eight or more independent sums to hide the latency of its FMAs. With sixteen
// registers, three vectors make twelve sums, and leave just enough for x and one element of M.
// With thirty-two, four vectors make sixteen.

// These expand DO(argument, index, x, d0, d1, d2, d3) for each vector of a width.
#define ONE_VECTOR(DO, argument)    DO(argument, 0, A0, P0, P1, P2, P3)
#define TWO_VECTORS(DO, argument)   ONE_VECTOR(DO, argument); DO(argument, 1, A1, C0, C1, C2, C3)
#define THREE_VECTORS(DO, argument) TWO_VECTORS(DO, argument); DO(argument, 2, A2, A3, RUN, TMP2, SUM)
#define FOUR_VECTORS(DO, argument)  TWO_VECTORS(DO, argument); DO(argument, 2, A2, G0, G1, G2, G3); DO(argument, 3, A3, H0, H1, H2, H3)

// These add picked multiplier i times the row of x to one row of d, at each width.
#define ROW_OF_ONE(i, p, c, g, h, third)   FMA_PICKED(i, A0, p)
#define ROW_OF_TWO(i, p, c, g, h, third)   FMA_PICKED(i, A0, p); FMA_PICKED(i, A1, c)
#define ROW_OF_THREE(i, p, c, g, h, third) FMA_PICKED(i, A0, p); FMA_PICKED(i, A1, c); FMA_PICKED(i, A2, third)
#define ROW_OF_FOUR(i, p, c, g, h, third)  FMA_PICKED(i, A0, p); FMA_PICKED(i, A1, c); FMA_PICKED(i, A2, g); FMA_PICKED(i, A3, h)

#define ADD_TO_ROW0(ROW_OF, i) ROW_OF(i, P0, C0, G0, H0, A3)
#define ADD_TO_ROW1(ROW_OF, i) ROW_OF(i, P1, C1, G1, H1, RUN)
#define ADD_TO_ROW2(ROW_OF, i) ROW_OF(i, P2, C2, G2, H2, TMP2)
#define ADD_TO_ROW3(ROW_OF, i) ROW_OF(i, P3, C3, G3, H3, SUM)

#define CLEAR_SUMS(none, j, x, d0, d1, d2, d3) ZERO4(d0, d1, d2, d3)
