// What the kernels of rankk, factorize and bundle share. Most of it is the product d = Vᵀx for four rows
// and one or GROUP vectors of columns, which stays in registers.
//
//	P0..P3, C0..C3, G0..G3, H0..H3  d, then e: one letter for each vector
//	VEC, PTR                        the first and the current row of x
//	FIRST_V, PTR2, END_V            the first, current and one-past-last row of V
//	X_STEP                          the distance between those rows
//	COEFFICIENTS                    the packed triangle, then κ

#define FIRST_V      ROW
#define END_V        RIGHT
#define X_STEP       BOTTOM
#define COEFFICIENTS LEFT

#define FOR_EACH_X(loop) COPY(VEC, PTR); COPY(FIRST_V, PTR2); loop: FETCH_MULTIPLIERS(PTR2)
#define NEXT_X(loop)     PLUS(X_STEP, PTR); PLUS(X_STEP, PTR2); IF_UNEQUAL(PTR2, END_V, loop)

#define PRODUCT(LOAD_V, loop) \
	ZERO4(P0, P1, P2, P3)                 \
	FOR_EACH_X(loop)                      \
	LOAD_V(PTR)                           \
	PICK(PTR2, 0); FMA_PICKED(0, RUN, P0) \
	PICK(PTR2, 1); FMA_PICKED(1, RUN, P1) \
	PICK(PTR2, 2); FMA_PICKED(2, RUN, P2) \
	PICK(PTR2, 3); FMA_PICKED(3, RUN, P3) \
	NEXT_X(loop)

// EACH_VECTOR expands DO(argument, index, x, d0, d1, d2, d3) across the group.
#define EACH_VECTOR(DO, argument) \
	DO(argument, 0, A0, P0, P1, P2, P3)              \
	DO(argument, 1, A1, C0, C1, C2, C3)              \
	IF_MANY(DO(argument, 2, A2, G0, G1, G2, G3))     \
	IF_MANY(DO(argument, 3, A3, H0, H1, H2, H3))

#define CLEAR_D(none, j, x, d0, d1, d2, d3) ZERO4(d0, d1, d2, d3)
#define LOAD_X(ptr, j, x, d0, d1, d2, d3)   LOAD(j*VECTOR, ptr, x)
#define STORE_X(ptr, j, x, d0, d1, d2, d3)  STORE(x, j*VECTOR, ptr)

// ACROSS applies multiplier i to the whole group, by GATHER or SCATTER.
#define GATHER(i, x, d)  FMA_PICKED(i, x, d)
#define SCATTER(i, x, e) FMS_PICKED(i, e, x)
#define ACROSS(OP, i, p, c, g, h) \
	PICK(PTR2, i); OP(i, A0, p); OP(i, A1, c); IF_MANY(OP(i, A2, g)); IF_MANY(OP(i, A3, h))

#define MULTIPLY_GROUP(OP) \
	EACH_VECTOR(LOAD_X, PTR)      \
	ACROSS(OP, 0, P0, C0, G0, H0) \
	ACROSS(OP, 1, P1, C1, G1, H1) \
	ACROSS(OP, 2, P2, C2, G2, H2) \
	ACROSS(OP, 3, P3, C3, G3, H3)

#define GROUP_PRODUCT(loop) \
	EACH_VECTOR(CLEAR_D, 0) \
	FOR_EACH_X(loop)        \
	MULTIPLY_GROUP(GATHER)  \
	NEXT_X(loop)

// EACH_TILE expands DO(LOAD_R, STORE_R, d0, d1, d2, d3) along R for the group.
#define EACH_TILE(DO, LOAD_R, STORE_R) \
	DO(LOAD_R, STORE_R, P0, P1, P2, P3); SKIP_VECTOR                       \
	DO(LOAD_R, STORE_R, C0, C1, C2, C3); SKIP_VECTOR                       \
	IF_MANY(DO(LOAD_R, STORE_R, G0, G1, G2, G3)); IF_MANY(SKIP_VECTOR)     \
	IF_MANY(DO(LOAD_R, STORE_R, H0, H1, H2, H3)); IF_MANY(SKIP_VECTOR)

// SUBSTITUTE is the method substitute of the packed triangle at ptr.
#define FINISH(ptr, i, v)      SPREAD(i*SIZE, ptr, TMP); PROD(TMP, v, v)
#define CANCEL(ptr, i, a, v)   SPREAD(i*SIZE, ptr, TMP); FMS(TMP, a, v)
#define SUBSTITUTE(ptr, a, b, c, d) \
	FINISH(ptr, 0, a)                                                              \
	CANCEL(ptr, 1, a, b); FINISH(ptr, 2, b)                                        \
	CANCEL(ptr, 3, a, c); CANCEL(ptr, 4, b, c); FINISH(ptr, 5, c)                  \
	CANCEL(ptr, 6, a, d); CANCEL(ptr, 7, b, d); CANCEL(ptr, 8, c, d); FINISH(ptr, 9, d)
