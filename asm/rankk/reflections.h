// What reflect.h and in_turn.h share: the walk over a block's quads, and the tiles that
// loops/columns.h asks for. A tile has three phases, in the letters of reflect.go:
//
//	gather   d = Gᵀx, in a loop over the group's vectors
//	change   the four rows r become u, and d becomes e = u + r
//	scatter  x −= V·e, in a second loop
//
// So R is loaded once, for two FMAs an element and vector. The including body defines the
// middle phase as CHANGE_ROWS(d0, d1, d2, d3), for one vector of columns with r in A0..A3. It
// also defines GATHERED as OF_G, or as OF_V if it gathers Vᵀx.
//
//	P0..P3, C0..C3, G0..G3, H0..H3  d and then e: a letter for each vector of columns
//	VEC, PTR                        the group's first and current vector, at the tile's column
//	PTR2                            the current vector's row of G or V

#define RECORD     ROW    // the quad's record
#define RECORD_END RIGHT  // and its end

// The offsets in a record of the first vector's rows of G and of V.
#define OF_G (const_recordHead*SIZE)
#define OF_V ((const_recordHead+4)*SIZE)

// BEGIN_QUAD comes with the kernel's arguments in their registers, and leaves TILE, VEC and
// REST ready for loops/columns.h. END_QUAD brings the arguments back.
#define BEGIN_BLOCK \
	LOAD_STEPS                               \
	SET_FIELD(BOTTOM, SPILLED(spill_bottom)) \
	SET_FIELD(RIGHT, SPILLED(spill_right))

#define BEGIN_QUAD \
	SET_FIELD(ROW, SPILLED(spill_row))   \
	COPY(RIGHT, REST)                    \
	MINUS(LEFT, REST)                    \
	TILE_AT(ROW, LEFT)                   \
	IF_SAVING(PREFETCH_STRIP)            \
	IF_SAVING(AIM_JOURNAL(ROW, VEC))     \
	ELEMENT_OF(blockLayout_x, LEFT, VEC) \
	RECORD_AT(ROW, RECORD, RECORD_END)   \
	FIELD(blockLayout_count, RECORD_END) \
	COPY($(const_recordVector*SIZE), PTR) \
	TIMES(PTR, RECORD_END)               \
	PLUS(RECORD, RECORD_END)             \
	PLUS($OF_G, RECORD_END)              \
	FIELD(blockLayout_xStep, X_STEP)     \
	TO_BYTES(X_STEP)

#define END_QUAD(next) \
	FIELD(SPILLED(spill_row), ROW)       \
	FIELD(SPILLED(spill_bottom), BOTTOM) \
	FIELD(SPILLED(spill_right), RIGHT)   \
	PLUS($4, ROW)                        \
	IF_LESS(ROW, BOTTOM, next)

// A loop over the vectors opens with FOR_EACH_ROW, of G or of V, and closes with NEXT_ROW.
#define FOR_EACH_ROW(which, loop) COPY(VEC, PTR); COPY(RECORD, PTR2); PLUS($which, PTR2); loop: FETCH_MULTIPLIERS(PTR2)
#define NEXT_ROW(loop)            PLUS(X_STEP, PTR); PLUS($(const_recordVector*SIZE), PTR2); IF_LESS(PTR2, RECORD_END, loop)

// In such a loop, GATHER adds to d, and SCATTER takes from x, with multiplier i of the row.
#define GATHER(i, x, d)  FMA_PICKED(i, x, d)
#define SCATTER(i, x, e) FMS_PICKED(i, e, x)

// LESS takes from v the product of a with element k of the record's head.
#define LESS(k, a, v) SPREAD((k)*SIZE, RECORD, TMP); FMS(TMP, a, v)

// NARROW_TILE is at most one vector wide, with x in RUN.
#define BY_FOUR(OP) \
	PICK(PTR2, 0); OP(0, RUN, P0) \
	PICK(PTR2, 1); OP(1, RUN, P1) \
	PICK(PTR2, 2); OP(2, RUN, P2) \
	PICK(PTR2, 3); OP(3, RUN, P3)

#define NARROW_TILE(LOAD_R, STORE_R, LOAD_V, STORE_V, gather, scatter) \
	ZERO4(P0, P1, P2, P3)         \
	FOR_EACH_ROW(GATHERED, gather)    \
	LOAD_V(PTR)                   \
	BY_FOUR(GATHER)               \
	NEXT_ROW(gather)              \
	LOAD_R                        \
	IF_SAVING(SAVE_TILE(STORE_V)) \
	CHANGE_ROWS(P0, P1, P2, P3)   \
	STORE_R                       \
	FOR_EACH_ROW(OF_V, scatter)   \
	LOAD_V(PTR)                   \
	BY_FOUR(SCATTER)              \
	STORE_V(PTR)                  \
	NEXT_ROW(scatter)

// GROUP_TILE is GROUP vectors wide, with x in A0..A3. It changes the rows a vector of columns
// at a time, which leaves the registers that a lower factor needs for its transposes.
#define ALONG_GROUP(DO) DO(0, A0); DO(1, A1); IF_MANY(DO(2, A2)); IF_MANY(DO(3, A3))
#define READ_PART(j, v)  LOAD(j*VECTOR, PTR, v)
#define WRITE_PART(j, v) STORE(v, j*VECTOR, PTR)

#define GROUP_BY_ONE(OP, i, p, c, g, h) \
	PICK(PTR2, i); OP(i, A0, p); OP(i, A1, c); IF_MANY(OP(i, A2, g)); IF_MANY(OP(i, A3, h))

#define GROUP_BY_FOUR(OP) \
	ALONG_GROUP(READ_PART)              \
	GROUP_BY_ONE(OP, 0, P0, C0, G0, H0) \
	GROUP_BY_ONE(OP, 1, P1, C1, G1, H1) \
	GROUP_BY_ONE(OP, 2, P2, C2, G2, H2) \
	GROUP_BY_ONE(OP, 3, P3, C3, G3, H3)

#define CHANGE_VECTOR(LOAD_R, STORE_R, IF_NEW_LINE, j, d0, d1, d2, d3) \
	LOAD_R                                   \
	IF_SAVING(SAVE_WIDE_TILE(j*VECTOR))      \
	IF_SAVING(IF_NEW_LINE(PREFETCH_JOURNAL)) \
	CHANGE_ROWS(d0, d1, d2, d3)              \
	STORE_R                                  \
	SKIP_VECTOR

#define GROUP_TILE(LOAD_R, STORE_R, gather, scatter) \
	PREFETCH_BELOW                                                                  \
	ZERO4(P0, P1, P2, P3); ZERO4(C0, C1, C2, C3)                                    \
	IF_MANY(ZERO4(G0, G1, G2, G3)); IF_MANY(ZERO4(H0, H1, H2, H3))                  \
	FOR_EACH_ROW(GATHERED, gather)                                                      \
	GROUP_BY_FOUR(GATHER)                                                           \
	NEXT_ROW(gather)                                                                \
	CHANGE_VECTOR(LOAD_R, STORE_R, ALWAYS, 0, P0, P1, P2, P3)                       \
	CHANGE_VECTOR(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 1, C0, C1, C2, C3)          \
	IF_MANY(CHANGE_VECTOR(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 2, G0, G1, G2, G3)) \
	IF_MANY(CHANGE_VECTOR(LOAD_R, STORE_R, IF_LINE_IS_1_VECTOR, 3, H0, H1, H2, H3)) \
	FOR_EACH_ROW(OF_V, scatter)                                                     \
	GROUP_BY_FOUR(SCATTER)                                                          \
	ALONG_GROUP(WRITE_PART)                                                         \
	NEXT_ROW(scatter)
