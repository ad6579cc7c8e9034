// What the complex bodies share on every architecture. cchol/rotate.go derives the arithmetic.
//
// A vector holds real and imaginary parts in turn, as memory does, and SWAP exchanges the two
// parts of each element. A multiplier m is two vectors: Re m in every lane, and Im m with the
// signs − + − +. Then m·a is the first times a, plus the second times SWAP(a).
//
// The headers named for an architecture or a variant add these words to the vocabulary:
//
//	SIZE, PART           bytes in a complex element, and in one of its two parts
//	INDEX_PART(i, r)     moves the pointer r on by i parts
//	SWAP(a, v)           v = a with the parts of each element exchanged
//	G0..G3, H0..H3,      a sweep's multipliers. AVX2 has no registers left for them, so
//	LOSS0..LOSS3         there they lie on the stack, which PREPARE_MULTIPLIERS aligns.

#define SCALAR(slot) (sweepLayout_scalars+slot*PART)

// PART_OF points r at the ROW-th number of a real slice in STATE.
#define PART_OF(slice, r) FIELD(slice, r); INDEX_PART(ROW, r)

// LOAD_SIGNS sets v to − + − +, and GIVE_SIGNS multiplies four vectors by that.
#define LOAD_SIGNS(v)                 LOAD(SCALAR(const_signsSlot), STATE, v)
#define GIVE_SIGNS(signs, a, b, c, d) PROD(signs, a, a); PROD(signs, b, b); PROD(signs, c, c); PROD(signs, d, d)

// SPREAD_PARTS fills each of a..d with one of the quad's four numbers in a real slice.
#define SPREAD_PARTS(slice, a, b, c, d) \
	PART_OF(slice, PTR)    \
	SPREAD(0*PART, PTR, a) \
	SPREAD(1*PART, PTR, b) \
	SPREAD(2*PART, PTR, c) \
	SPREAD(3*PART, PTR, d)

// SPREAD_P makes P0..P3 and C0..C3 the multipliers p of the four rows.
#define SPREAD_P(signs) \
	SPREAD_PARTS(sweepLayout_pRe, P0, P1, P2, P3) \
	SPREAD_PARTS(sweepLayout_pIm, C0, C1, C2, C3) \
	GIVE_SIGNS(signs, C0, C1, C2, C3)

// SPREAD_ROTATIONS is SPREAD_P, and also makes G0..G3 and H0..H3 the multipliers g, and
// LOSS0..LOSS3 the rows' c − 1, from the given slice. It overwrites A0..A3 and RUN.
#define KEEP(a, b, c, d) MOVE(A0, a); MOVE(A1, b); MOVE(A2, c); MOVE(A3, d)
#define SPREAD_ROTATIONS(slice) \
	LOAD_SIGNS(RUN)                                \
	SPREAD_PARTS(sweepLayout_gIm, A0, A1, A2, A3)  \
	GIVE_SIGNS(RUN, A0, A1, A2, A3)                \
	KEEP(H0, H1, H2, H3)                           \
	SPREAD_PARTS(sweepLayout_gRe, A0, A1, A2, A3)  \
	KEEP(G0, G1, G2, G3)                           \
	SPREAD_PARTS(slice, A0, A1, A2, A3)            \
	KEEP(LOSS0, LOSS1, LOSS2, LOSS3)               \
	SPREAD_P(RUN)

// SUBTRACT_PRODUCT is w −= p·r, and ADD_PRODUCT is w += p·r. Both overwrite TMP2.
#define SUBTRACT_PRODUCT(pRe, pIm, r, w) SWAP(r, TMP2); FMS(pRe, r, w); FMS(pIm, TMP2, w)
#define ADD_PRODUCT(pRe, pIm, r, w)      SWAP(r, TMP2); FMA(pRe, r, w); FMA(pIm, TMP2, w)

// ROTATE_PAIR applies one row's rotation to r and w. CARRY is one of the two words above.
#define ROTATE_PAIR(CARRY, pRe, pIm, gRe, gIm, loss, r, w) \
	PROD(r, loss, TMP)                                      \
	SWAP(w, TMP2)                                           \
	FMA(gRe, w, TMP)                                        \
	FMA(gIm, TMP2, TMP)   /* TMP = (c − 1)·r + g·w */       \
	CARRY(pRe, pIm, r, w) /* w takes the old r */           \
	SUM2(r, TMP, r)
