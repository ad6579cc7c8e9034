// What the bodies of package batch share. batch/lane.go defines lane, pack and band, and
// batch/workspace.go defines chunk, ordinary and check.
//
// A band is BAND bytes, which is two to eight vectors. A body takes a share of every band at
// a time: two or four vectors, so that some work while the others wait. It goes through all
// the packs before it takes the next share. So most bodies have this outline:
//
//		BEGIN
//	share:
//		POINT_ALL
//	pack:
//		(the work on one pack, which leaves the pointers on the next)
//		FINISH(BAND)
//
// avx2.h, avx512.h and neon.h add these words to the vocabulary. The first two lines may
// overwrite TMP.
//
//	WHERE_LESS(a, b, x, v)       v = x in the lanes where a < b
//	PROD_AT, FMA_AT, FMS_AT      PROD, FMA and FMS with the first factor in memory
//	PREFETCH_NEAR, PREFETCH_FAR  ask for two vectors in the first-level cache, or in the second
//	PREFETCH_WIDE                asks for WIDE_BYTES in the first-level cache
//	WIDE_BYTES, IF_FOUR(code)    the bytes that WIDE takes, and code if that is four vectors

#define BAND const_bandBytes

// A body takes no tile, so it gives the vocabulary's integer registers other names. One that
// needs more pointers renames, at its top, those of this list that it does not use.
#define PACKS      BOTTOM    // an argument: the number of packs
#define LENGTH     RIGHT     // an argument: the bands in a pack's x, which BEGIN turns into bytes
#define SHARE      LEFT      // the place of the share in a band
#define PACKS_LEFT ROW
#define AT_R       TILE      // the places in r,
#define AT_X       VEC       // x,
#define AT_P       REST      // p,
#define AT_CHECK   COL_STEP3 // check,
#define AT_SCALAR  ROW_STEP3 // scalars
#define AT_TERMS   COL_STEP  // and terms
#define LIMIT      ROW_STEP  // where a walk along one pack's vector ends

// BOTH does a step for each of two vectors. The step gets the vector's offset in the share,
// and five registers of its own, which it names. A0, A1, RUN, TMP and TMP2 are common to both.
#define BOTH(STEP) STEP(0, P0, P1, P2, P3, A2); STEP(VECTOR, C0, C1, C2, C3, A3)

// WIDE is BOTH for a body that needs only two registers for each vector, and so can take four.
#define WIDE(STEP) \
	STEP(0, P0, C0)      \
	STEP(VECTOR, P1, C1) \
	IF_FOUR(STEP(2*VECTOR, P2, C2); STEP(3*VECTOR, P3, C3))

#define CONSTANT(slot, v) SPREAD(lanesLayout_constants+slot*SIZE, STATE, v)

// The distances at which a body prefetches the factors, in bytes.
#define NEAR (const_nearBands*BAND)
#define FAR  (const_farBands*BAND)

// The outline.

#define BEGIN \
	COPY($BAND, PTR)        \
	TIMES(PTR, LENGTH)      \
	COPY($0, SHARE)         \
	COPY(PACKS, PACKS_LEFT) \
	ZERO(SUM)

// POINT points r at the share in the first band of a slice in STATE.
#define POINT(slice, r) FIELD(slice, r); PLUS(SHARE, r)

#define POINT_ALL \
	POINT(lanesLayout_r, AT_R)         \
	POINT(lanesLayout_x, AT_X)         \
	POINT(lanesLayout_p, AT_P)         \
	POINT(lanesLayout_check, AT_CHECK) \
	POINT(lanesLayout_scalars, AT_SCALAR)

// POINT_ENDS is POINT_ALL for a body that walks backwards. It points just past the last pack.
#define POINT_ENDS \
	POINT_ALL                                    \
	FIELD(lanesLayout_r+8, PTR) /* its length */ \
	INDEX(PTR, AT_R)                             \
	COPY(LENGTH, PTR)                            \
	TIMES(PACKS, PTR)                            \
	PLUS(PTR, AT_X)                              \
	PLUS(PTR, AT_P)                              \
	COPY($BAND, PTR)                             \
	TIMES(PACKS, PTR)                            \
	PLUS(PTR, AT_CHECK)                          \
	PLUS(PTR, AT_SCALAR)

// REPEAT goes to the label pack, or after the last pack to the label share, given the bytes in
// a share. After the last share it falls through.
#define REPEAT(bytes) \
	MINUS($1, PACKS_LEFT)            \
	IF_UNEQUAL(PACKS_LEFT, $0, pack) \
	COPY(PACKS, PACKS_LEFT)          \
	PLUS($(bytes), SHARE)            \
	IF_LESS(SHARE, $BAND, share)

// A body that judges its lanes keeps each vector's check in the last of its registers. It ends
// with FINISH or FINISH_WIDE, which store the checks, step to the next pack's, and return their sum.
#define WRITE_WIDE_CHECK(at, a, check)     STORE(check, at, AT_CHECK); SUM2(SUM, check, SUM)
#define WRITE_CHECK(at, a, b, c, d, check) WRITE_WIDE_CHECK(at, a, check)

#define FINISH(step)      BOTH(WRITE_CHECK); PLUS($(step), AT_CHECK); REPEAT(2*VECTOR); RETURN_SUM
#define FINISH_WIDE(step) WIDE(WRITE_WIDE_CHECK); PLUS($(step), AT_CHECK); REPEAT(WIDE_BYTES); RETURN_SUM

// The steps of a dot product, for WIDE. PTR and PTR2 walk along its two vectors. DELIVER writes
// it to p, and adds 0·dot to check, which is NaN unless dot is finite.
#define CLEAR_CHECK(at, dot, check) ZERO(check)
#define CLEAR_DOT(at, dot, check)   ZERO(dot)
#define ADD_TERM(at, dot, check)    LOAD(at, PTR, A0); FMA_AT(at, PTR2, A0, dot)
#define DELIVER(at, dot, check)     STORE(dot, at, AT_P); ZERO(A0); FMA(A0, dot, check)

// CHECK_LAST is the whole check of a solve. NaN or Inf in any element reaches all that are
// found after it, even through a zero of R, so only the last need be looked at.
#define CHECK_LAST(at, last, check) ZERO(A0); PROD(A0, last, check)

// MAGNITUDE sets v, which is not a, to |a|.
#define MAGNITUDE(a, v) ZERO(v); DIFF(v, a, v); MOST(v, a, v)

// MARK_UNDERFLOW makes check NaN where the Go function underflowed is true, and overwrites size.
// It needs the least normal number in RUN, and NaN in TMP2.
#define MARK_UNDERFLOW(squares, size, check) LEAST(size, RUN, size); WHERE_LESS(squares, size, TMP2, check)

// A rank-one change: the bytes in one row's terms, and the place of each term.
#define TERMS          (const_termCount*BAND)
#define NEXT_T_AT(at)  const_nextTerm*BAND+at
#define ROOT_AT(at)    const_rootTerm*BAND+at
#define DIVISOR_AT(at) const_divisorTerm*BAND+at

// NEXT_SIGNS steps to the next pack's signs, which are the same band if the sign is shared.
#define NEXT_SIGNS FIELD(lanesLayout_scalarStep, PTR); INDEX(PTR, AT_SCALAR)

// The transfers between the caller's vectors and bands are transposes, and a share is one vector.
// They treat the caller's vectors as the rows of a lower factor, so that LOAD_LOWER and
// STORE_LOWER do the work. So the registers keep the vocabulary's names:
//
//	TILE      the place in the first lane's vector, and COL_STEP the bytes to the next lane's
//	VEC       the place in the bands
//	PLAIN     the start of the first lane's vector, in this pack and share
//	ELEMENTS  the number of elements in one lane's vector
#define PLAIN    REST
#define ELEMENTS PTR2

#define BEGIN_TRANSFER \
	COPY(LENGTH, COL_STEP)      \
	TO_BYTES(COL_STEP)          \
	TRIPLE(COL_STEP, COL_STEP3) \
	PREPARE_LOWER               \
	COPY(LENGTH, ELEMENTS)      \
	BEGIN

#define POINT_TRANSFER \
	COPY(SHARE, PTR)                   \
	TIMES(ELEMENTS, PTR)               \
	FIELD(transferLayout_plain, PLAIN) \
	PLUS(PTR, PLAIN)                   \
	POINT(transferLayout_bands, VEC)
