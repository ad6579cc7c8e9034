// The walk of a forward solve through one pack. The body defines PIVOT, which leaves a
// row's p in the first register and at AT_P, and WATCH, which sees each element beside
// the diagonal in A0.
//
//	PTR   reads what is left of x: from x in the first row, and then from p
//	PTR2  writes it to p

#define SUBTRACT(at, p, b, c, d, check) \
	LOAD(at, AT_R, A0)     \
	LOAD(BAND+at, PTR, A1) \
	FMS(p, A0, A1)         \
	STORE(A1, at, PTR2)    \
	WATCH(check)

	COPY(AT_X, PTR)
	PLUS(LENGTH, AT_X)
	OFFSET(AT_P, LENGTH, LIMIT)

row:
	PIVOT
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_EQUAL(AT_P, LIMIT, solved)
	COPY(AT_P, PTR2)

element:
	BOTH(SUBTRACT)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR)
	PLUS($BAND, PTR2)
	IF_LESS(PTR2, LIMIT, element)
	COPY(AT_P, PTR)
	JMP row

solved:

#undef SUBTRACT
#undef PIVOT
#undef WATCH
