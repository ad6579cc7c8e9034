// reflectGeneric in assembly, for records in the direct form. Most of the time of a large
// rank-k change is spent here. reflections.h has the phases and the registers. kernels.h
// includes this twice, and IF_SAVING keeps or drops the journal.

#define GATHERED OF_G

// FINISH_ROW has the row's gain in d. It turns r into u = r + d, and d into e = u + r.
#define FINISH_ROW(r, d) SUM2(r, d, TMP2); SUM2(r, TMP2, d); MOVE(TMP2, r)

// The gains are d − Tᵀr. Each takes its terms in the same order here and in the wide tile.
#define CHANGE_ROWS(d0, d1, d2, d3) \
	LESS(0, A0, d0); LESS(1, A0, d1); LESS(3, A0, d2); LESS(6, A0, d3); FINISH_ROW(A0, d0) \
	LESS(2, A1, d1); LESS(4, A1, d2); LESS(7, A1, d3); FINISH_ROW(A1, d1)                  \
	LESS(5, A2, d2); LESS(8, A2, d3); FINISH_ROW(A2, d2)                                   \
	LESS(9, A3, d3); FINISH_ROW(A3, d3)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) NARROW_TILE(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b)
#define GROUP_WORK(LOAD_R, STORE_R, a, b)            GROUP_TILE(LOAD_R, STORE_R, a, b)

// An upper factor has a wide tile, which changes one row at a time across all its columns, so
// that they share each element of T. With 16 registers it is three vectors wide: twelve hold
// d, three hold x or a row of R, and TMP a multiplier. The third vector's d then takes the
// registers that are left, under the names W0..W3. With 32 registers it is four vectors wide.
// Sixteen sums keep the FMA units busy, and four vectors divide every chunk.
#define WIDE BY_REGISTERS(3, 4)
#define W0   BY_REGISTERS(A3, G0)
#define W1   BY_REGISTERS(RUN, G1)
#define W2   BY_REGISTERS(TMP2, G2)
#define W3   BY_REGISTERS(SUM, G3)

// ALONG_ROWi expands DO(argument, a, d) along row i, where a is a vector of x or of R.
#define ALONG(DO, argument, p, c, w, h) \
	DO(argument, A0, p); DO(argument, A1, c); DO(argument, A2, w); IF_MANY(DO(argument, A3, h))
#define ALONG_ROW0(DO, argument) ALONG(DO, argument, P0, C0, W0, H0)
#define ALONG_ROW1(DO, argument) ALONG(DO, argument, P1, C1, W1, H1)
#define ALONG_ROW2(DO, argument) ALONG(DO, argument, P2, C2, W2, H2)
#define ALONG_ROW3(DO, argument) ALONG(DO, argument, P3, C3, W3, H3)

#define READ_WIDE READ_PART(0, A0); READ_PART(1, A1); READ_PART(2, A2); IF_MANY(READ_PART(3, A3))
#define WRITE_WIDE(a, b, c, d) WRITE_PART(0, a); WRITE_PART(1, b); WRITE_PART(2, c); IF_MANY(WRITE_PART(3, d))

#define WIDE_BY_FOUR(OP) \
	READ_WIDE                        \
	PICK(PTR2, 0); ALONG_ROW0(OP, 0) \
	PICK(PTR2, 1); ALONG_ROW1(OP, 1) \
	PICK(PTR2, 2); ALONG_ROW2(OP, 2) \
	PICK(PTR2, 3); ALONG_ROW3(OP, 3)

#define TAKE(factor, r, d) FMS(factor, r, d)
#define ADD_R(unused, r, d) SUM2(r, d, d)
#define WIDE_LESS(k, ALONG_ROW) SPREAD(k*SIZE, RECORD, TMP); ALONG_ROW(TAKE, TMP)

// FINISH_WIDE turns the gain into u, stores that at PTR, turns it into e, and moves PTR down.
#define FINISH_WIDE(p, c, w, h) \
	ALONG(ADD_R, 0, p, c, w, h) \
	WRITE_WIDE(p, c, w, h)      \
	ALONG(ADD_R, 0, p, c, w, h) \
	PLUS(ROW_STEP, PTR)

// With 32 registers, the journal is written before the gather, a vector of columns at a time.
#define SAVE_VECTOR(j, IF_NEW_LINE) LOAD_UPPER; SAVE_WIDE_TILE(j*VECTOR); IF_NEW_LINE(PREFETCH_JOURNAL); PLUS($VECTOR, TILE)
#define SAVE_FOUR_VECTORS \
	SAVE_VECTOR(0, ALWAYS)              \
	SAVE_VECTOR(1, IF_LINE_IS_1_VECTOR) \
	SAVE_VECTOR(2, IF_LINE_IS_1_VECTOR) \
	SAVE_VECTOR(3, IF_LINE_IS_1_VECTOR) \
	MINUS($(4*VECTOR), TILE)

// With 16, BEGIN_WIDE writes row i as it reads it. The tile takes six lines of the journal,
// and each row asks for two of those that lie ahead.
#define SAVE_THREE_VECTORS(i) \
	STORE(A0, i*const_lineBytes, PTR2)                                       \
	STORE(A1, i*const_lineBytes, SECOND_SAVED)                               \
	STORE(A2, (i+4)*const_lineBytes, PTR2)                                   \
	PREFETCH_TO_WRITE(const_upperJournalLeadBytes+i*const_lineBytes, PTR2)   \
	PREFETCH_TO_WRITE(const_upperJournalLeadBytes+(i+4)*const_lineBytes, PTR2)
#define BEGIN_WIDE(i) READ_WIDE; IF_FEW(IF_SAVING(SAVE_THREE_VECTORS(i)))

	BEGIN_BLOCK

quad:
	BEGIN_QUAD
	IF_UNEQUAL(COL_STEP, $SIZE, narrow)
	ALIGN_UPPER(align, wide, narrow, alignGather, alignScatter)

wide:
	// Four vectors are better cut as two and two, since one alone has too few sums.
	IF_LESS(REST, $(WIDE*LANES), narrow)
	IF_FEW(IF_EQUAL(REST, $(4*LANES), narrow))

	// Ask for the next quad's rows, of which three vectors can touch two cache lines.
	PREFETCH_BELOW
	IF_FEW(PLUS($const_lineBytes, TILE); PREFETCH_BELOW; MINUS($const_lineBytes, TILE))

	IF_MANY(IF_SAVING(SAVE_FOUR_VECTORS))

	// Gather: d = Gᵀx.
	ZERO4(P0, P1, P2, P3)
	ZERO4(C0, C1, C2, C3)
	ZERO4(W0, W1, W2, W3)
	IF_MANY(ZERO4(H0, H1, H2, H3))
	FOR_EACH_ROW(OF_G, wideGather)
	WIDE_BY_FOUR(GATHER)
	NEXT_ROW(wideGather)

	// Change: row i of R takes its share from the gains of rows i to 3, and its own is then complete.
	IF_FEW(IF_SAVING(FIND_BOTH_SAVED))
	COPY(TILE, PTR)
	BEGIN_WIDE(0)
	WIDE_LESS(0, ALONG_ROW0); WIDE_LESS(1, ALONG_ROW1); WIDE_LESS(3, ALONG_ROW2); WIDE_LESS(6, ALONG_ROW3)
	FINISH_WIDE(P0, C0, W0, H0)
	BEGIN_WIDE(1)
	WIDE_LESS(2, ALONG_ROW1); WIDE_LESS(4, ALONG_ROW2); WIDE_LESS(7, ALONG_ROW3)
	FINISH_WIDE(P1, C1, W1, H1)
	BEGIN_WIDE(2)
	WIDE_LESS(5, ALONG_ROW2); WIDE_LESS(8, ALONG_ROW3)
	FINISH_WIDE(P2, C2, W2, H2)
	BEGIN_WIDE(3)
	WIDE_LESS(9, ALONG_ROW3)
	FINISH_WIDE(P3, C3, W3, H3)

	// Scatter: x −= V·e.
	FOR_EACH_ROW(OF_V, wideScatter)
	WIDE_BY_FOUR(SCATTER)
	WRITE_WIDE(A0, A1, A2, A3)
	NEXT_ROW(wideScatter)

	PLUS($(WIDE*VECTOR), TILE)
	ADVANCE(WIDE*LANES)
	JMP wide

narrow:
#include "../../asm/loops/columns.h"

	END_QUAD(quad)
	RETURN

#undef FINISH_ROW
#undef CHANGE_ROWS
#undef GROUP_WORK
#undef WIDE
#undef W0
#undef W1
#undef W2
#undef W3
#undef ALONG
#undef ALONG_ROW0
#undef ALONG_ROW1
#undef ALONG_ROW2
#undef ALONG_ROW3
#undef READ_WIDE
#undef WRITE_WIDE
#undef WIDE_BY_FOUR
#undef TAKE
#undef ADD_R
#undef WIDE_LESS
#undef FINISH_WIDE
#undef SAVE_VECTOR
#undef SAVE_FOUR_VECTORS
#undef SAVE_THREE_VECTORS
#undef BEGIN_WIDE
#undef GATHERED
