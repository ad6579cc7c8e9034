// The product of four multipliers with GROUP vectors of columns, whose sums stay in registers.
//
//	A0..A3                          x, one register for each vector of columns
//	P0..P3, C0..C3, G0..G3, H0..H3  the four sums d: one letter for each vector of columns

// EACH_VECTOR expands DO(argument, index, x, d0, d1, d2, d3) across the group.
#define EACH_VECTOR(DO, argument) \
	DO(argument, 0, A0, P0, P1, P2, P3)              \
	DO(argument, 1, A1, C0, C1, C2, C3)              \
	IF_MANY(DO(argument, 2, A2, G0, G1, G2, G3))     \
	IF_MANY(DO(argument, 3, A3, H0, H1, H2, H3))

#define CLEAR_D(none, j, x, d0, d1, d2, d3) ZERO4(d0, d1, d2, d3)
#define LOAD_X(ptr, j, x, d0, d1, d2, d3)   LOAD(j*VECTOR, ptr, x)

// GATHER adds to d the product of x with multiplier i.
#define GATHER(i, x, d) FMA_PICKED(i, x, d)
