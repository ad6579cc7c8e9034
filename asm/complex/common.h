// What the complex bodies share on every architecture.
//
// A vector holds real and imaginary parts in turn, as memory does. A multiplier m is
// two vectors: Re m in every lane, and Im m with the signs − + − +. Then m·a is the
// first times a, plus the second times SWAP(a).

#define SCALAR(slot) (sweepLayout_scalars+slot*PART)

// PART_OF points r at the ROW-th number of a real slice in STATE.
#define PART_OF(slice, r) FIELD(slice, r); INDEX_PART(ROW, r)

#define LOAD_SIGNS(v) LOAD(SCALAR(const_signsSlot), STATE, v)

#define GIVE_SIGNS(signs, a, b, c, d) PROD(signs, a, a); PROD(signs, b, b); PROD(signs, c, c); PROD(signs, d, d)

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

// SUBTRACT is w −= p·r.
#define SUBTRACT(pRe, pIm, r, w) SWAP(r, TMP2); FMS(pRe, r, w); FMS(pIm, TMP2, w)
