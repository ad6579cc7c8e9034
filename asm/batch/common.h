// What the bodies of package batch share.
//
// A band is BAND bytes that hold one element of each factor of a pack. A body takes
// two vectors of every band at a time, so that one works while the other waits, and
// goes through all the packs before it takes the next two.

#define BAND const_bandBytes

// The arguments: the number of packs, and the bands in each one's vector.
#define PACKS  BOTTOM
#define LENGTH RIGHT

#define SHARE      LEFT      // the place in a band of the vectors in hand
#define PACKS_LEFT ROW
#define AT_R       TILE      // walks along the factors
#define AT_X       VEC       // the place in x,
#define AT_P       REST      // in p,
#define AT_CHECK   COL_STEP3 // and in check
#define AT_SCALAR    ROW_STEP3
#define AT_TERMS   COL_STEP
#define LIMIT      ROW_STEP  // where a walk along one pack's vector ends

// BOTH does a step for each of the two vectors. The step gets the vector's offset
// and five registers of its own. A0, A1, RUN, TMP and TMP2 are scratch.
#define BOTH(STEP) STEP(0, P0, P1, P2, P3, A2); STEP(VECTOR, C0, C1, C2, C3, A3)

#define CONSTANT(slot, v) SPREAD(lanesLayout_constants+slot*SIZE, STATE, v)

// BEGIN turns LENGTH into bytes. The label share must follow, then the POINTs, then
// the label pack, and at the end NEXT_PACK.
#define BEGIN \
	COPY($BAND, PTR)        \
	TIMES(PTR, LENGTH)      \
	COPY($0, SHARE)         \
	COPY(PACKS, PACKS_LEFT) \
	ZERO(SUM)

#define POINT(slice, r) FIELD(slice, r); PLUS(SHARE, r)

#define NEXT_SHARE(bytes) \
	MINUS($1, PACKS_LEFT)            \
	IF_UNEQUAL(PACKS_LEFT, $0, pack) \
	COPY(PACKS, PACKS_LEFT)          \
	PLUS($(bytes), SHARE)            \
	IF_LESS(SHARE, $BAND, share)

#define NEXT_PACK NEXT_SHARE(2*VECTOR)

#define POINT_ALL \
	POINT(lanesLayout_r, AT_R) \
	POINT(lanesLayout_x, AT_X) \
	POINT(lanesLayout_p, AT_P) \
	POINT(lanesLayout_check, AT_CHECK)

// POINT_ENDS is for a body that walks backwards. It points just past the last pack of
// r, x, p, check and scalars.
#define POINT_ENDS \
	POINT_ALL                                   \
	POINT(lanesLayout_scalars, AT_SCALAR)       \
	FIELD(lanesLayout_r+8, PTR) /* its length */ \
	INDEX(PTR, AT_R)                            \
	COPY(LENGTH, PTR)                           \
	TIMES(PACKS, PTR)                           \
	PLUS(PTR, AT_X)                             \
	PLUS(PTR, AT_P)                             \
	COPY($BAND, PTR)                            \
	TIMES(PACKS, PTR)                           \
	PLUS(PTR, AT_CHECK)                         \
	PLUS(PTR, AT_SCALAR)

#define POINT_CHANGE POINT_ALL; POINT(lanesLayout_scalars, AT_SCALAR); POINT(lanesLayout_terms, AT_TERMS)
#define NEXT_SCALARS   FIELD(lanesLayout_scalarStep, PTR); INDEX(PTR, AT_SCALAR)

// The bytes in one row's terms, and the place of each.
#define TERMS          (const_termCount*BAND)
#define NEXT_T_AT(at)  const_nextTerm*BAND+at
#define ROOT_AT(at)    const_rootTerm*BAND+at
#define DIVISOR_AT(at) const_divisorTerm*BAND+at

// A body that reports on its lanes keeps the report in the fifth register of each
// vector, and ends with FINISH.
#define CLEAR_CHECK(at, a, b, c, d, check) ZERO(check)
#define WRITE_CHECK(at, a, b, c, d, check) STORE(check, at, AT_CHECK); SUM2(SUM, check, SUM)

#define FINISH(step) \
	BOTH(WRITE_CHECK)       \
	PLUS($(step), AT_CHECK) \
	NEXT_PACK               \
	RETURN_SUM

// MAGNITUDE sets v, which is not a, to |a|.
#define MAGNITUDE(a, v) ZERO(v); DIFF(v, a, v); MOST(v, a, v)

// MARK_UNDERFLOW is underflowed in assembly. It makes check NaN where that holds, and
// overwrites size. It needs the least normal number in RUN, and NaN in TMP2.
#define MARK_UNDERFLOW(squares, size, check) LEAST(size, RUN, size); WHERE_LESS(squares, size, TMP2, check)

// A dot product gathers in the first register. DELIVER writes it to p.
#define CLEAR_DOT(at, dot, b, c, d, check) ZERO(dot)
#define DELIVER(at, dot, b, c, d, check)   STORE(dot, at, AT_P); ZERO(A0); FMA(A0, dot, check)

// The transfers take one vector of lanes at a time, and give the caller's vectors
// the place that the rows of a lower factor have in a tile. COL_STEP is the bytes in
// one of those. PLAIN is set to the first that falls in this share.
#define PLAIN REST

#define BEGIN_TRANSFER \
	COPY(LENGTH, COL_STEP)      \
	TO_BYTES(COL_STEP)          \
	TRIPLE(COL_STEP, COL_STEP3) \
	PREPARE_LOWER               \
	COPY(LENGTH, PTR2)          \
	BEGIN

#define POINT_TRANSFER \
	COPY(SHARE, PTR)                   \
	TIMES(PTR2, PTR)                   \
	FIELD(transferLayout_plain, PLAIN) \
	PLUS(PTR, PLAIN)                   \
	POINT(transferLayout_bands, VEC)
