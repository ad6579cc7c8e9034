// reflectGeneric in assembly, for records from in_turn.go. reflections.h has the phases and
// the registers. kernels.h includes this twice, and IF_SAVING keeps or drops the journal.

#define GATHERED OF_V

// FINISH_ROW has d = vᵀx − κ·r, less the share of the rows above, and β at place k of the
// record. It turns r into u = r + β·d, and d into e = u + r.
#define FINISH_ROW(k, r, d) \
	SPREAD(k*SIZE, RECORD, TMP) \
	MOVE(r, TMP2)               \
	FMA(TMP, d, r)              \
	SUM2(r, TMP2, d)

#define CHANGE_ROWS(d0, d1, d2, d3) \
	LESS(const_recordKappa+0, A0, d0); LESS(const_recordKappa+1, A1, d1)     \
	LESS(const_recordKappa+2, A2, d2); LESS(const_recordKappa+3, A3, d3)     \
	FINISH_ROW(0, A0, d0)                                                    \
	LESS(1, d0, d1); FINISH_ROW(2, A1, d1)                                   \
	LESS(3, d0, d2); LESS(4, d1, d2); FINISH_ROW(5, A2, d2)                  \
	LESS(6, d0, d3); LESS(7, d1, d3); LESS(8, d2, d3); FINISH_ROW(9, A3, d3)

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) NARROW_TILE(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b)
#define GROUP_WORK(LOAD_R, STORE_R, a, b)            GROUP_TILE(LOAD_R, STORE_R, a, b)

	BEGIN_BLOCK

quad:
	BEGIN_QUAD

#include "../../asm/loops/columns.h"

	END_QUAD(quad)
	RETURN

#undef FINISH_ROW
#undef CHANGE_ROWS
#undef GROUP_WORK
#undef GATHERED
