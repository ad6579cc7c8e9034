// The walk of a forward solve through one pack. Each row starts the next one's division
// before its own work, which then hides the wait.
//
// The body defines the step FOUND, which gets a row's p in the first register and
// stores it in the band before AT_P. WATCH sees each element beside the diagonal in
// A0, and WATCH_PIVOT each on it. The third and fourth registers are the body's.
//
//	PTR   reads what is left of x: from x in the first row, and then from p
//	PTR2  writes it to p

#define DIVIDE(at, diagonal, next, d, check) LOAD(at, diagonal, A0); QUOT(next, A0, next); WATCH_PIVOT(d, check)
#define REDUCE(at, p, rest, check)           LOAD(at, AT_R, A0); LOAD(BAND+at, PTR, rest); FMS(p, A0, rest); WATCH(check)

#define FIRST_PIVOT(at, p, next, c, d, check) LOAD(at, PTR, p); DIVIDE(at, AT_R, p, d, check)
#define NEXT_PIVOT(at, p, next, c, d, check)  REDUCE(at, p, next, check); DIVIDE(at, PTR2, next, d, check)
#define SUBTRACT(at, p, next, c, d, check)    REDUCE(at, p, A1, check); STORE(A1, at, PTR2)
#define NEXT_ROW(at, p, next, c, d, check)    MOVE(next, p)

	COPY(AT_X, PTR)
	PLUS(LENGTH, AT_X)
	OFFSET(AT_P, LENGTH, LIMIT)
	BOTH(FIRST_PIVOT)

row:
	PLUS($BAND, AT_R)
	PLUS($BAND, AT_P)
	IF_EQUAL(AT_P, LIMIT, solved)
	OFFSET(AT_R, LIMIT, PTR2)
	MINUS(AT_P, PTR2) // the next diagonal
	PREFETCH_NEAR(15*BAND, AT_R)
	PREFETCH_NEAR(16*BAND, AT_R)
	BOTH(NEXT_PIVOT)
	FOUND
	COPY(AT_P, PTR2)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_EQUAL(PTR2, LIMIT, reduced)

element:
	PLUS($BAND, PTR)
	PREFETCH_NEAR(16*BAND, AT_R)
	BOTH(SUBTRACT)
	PLUS($BAND, AT_R)
	PLUS($BAND, PTR2)
	IF_LESS(PTR2, LIMIT, element)

reduced:
	BOTH(NEXT_ROW)
	COPY(AT_P, PTR)
	JMP row

solved:
	FOUND

#undef DIVIDE
#undef REDUCE
#undef FIRST_PIVOT
#undef NEXT_PIVOT
#undef SUBTRACT
#undef NEXT_ROW
#undef FOUND
#undef WATCH
#undef WATCH_PIVOT
