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

// These expand DO(argument, index, x, d) across one row of d, at each width.
#define ROW_OF_ONE(DO, argument, p, c, g, h, third)   DO(argument, 0, A0, p)
#define ROW_OF_TWO(DO, argument, p, c, g, h, third)   DO(argument, 0, A0, p); DO(argument, 1, A1, c)
#define ROW_OF_THREE(DO, argument, p, c, g, h, third) DO(argument, 0, A0, p); DO(argument, 1, A1, c); DO(argument, 2, A2, third)
#define ROW_OF_FOUR(DO, argument, p, c, g, h, third)  DO(argument, 0, A0, p); DO(argument, 1, A1, c); DO(argument, 2, A2, g); DO(argument, 3, A3, h)

// These choose the row, given one of the above as ROW_OF.
#define ACROSS_ROW0(ROW_OF, DO, argument) ROW_OF(DO, argument, P0, C0, G0, H0, A3)
#define ACROSS_ROW1(ROW_OF, DO, argument) ROW_OF(DO, argument, P1, C1, G1, H1, RUN)
#define ACROSS_ROW2(ROW_OF, DO, argument) ROW_OF(DO, argument, P2, C2, G2, H2, TMP2)
#define ACROSS_ROW3(ROW_OF, DO, argument) ROW_OF(DO, argument, P3, C3, G3, H3, SUM)

// d gains, or loses, picked multiplier i times x.
#define GAIN(i, j, x, d) FMA_PICKED(i, x, d)
#define LOSE(i, j, x, d) FMS_PICKED(i, x, d)

#define CLEAR_SUMS(none, j, x, d0, d1, d2, d3) ZERO4(d0, d1, d2, d3)
