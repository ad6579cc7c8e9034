// SUBSTITUTE is quad.Triangle's Substitute, for the triangle at ptr and a row vector in each
// lane of a, b, c and d. It overwrites TMP.
#define FINISH(ptr, i, v)      SPREAD(i*SIZE, ptr, TMP); PROD(TMP, v, v)
#define CANCEL(ptr, i, a, v)   SPREAD(i*SIZE, ptr, TMP); FMS(TMP, a, v)
#define SUBSTITUTE(ptr, a, b, c, d) \
	FINISH(ptr, 0, a)                                                              \
	CANCEL(ptr, 1, a, b); FINISH(ptr, 2, b)                                        \
	CANCEL(ptr, 3, a, c); CANCEL(ptr, 4, b, c); FINISH(ptr, 5, c)                  \
	CANCEL(ptr, 6, a, d); CANCEL(ptr, 7, b, d); CANCEL(ptr, 8, c, d); FINISH(ptr, 9, d)
