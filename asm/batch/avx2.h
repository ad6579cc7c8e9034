// The words that package batch adds on AVX2.

// WHERE_LESS sets v to x in the lanes where a < b. It may overwrite TMP.
#define WHERE_LESS(a, b, x, v) \
	BY_PRECISION(VCMPPS, VCMPPD)       $0x11, b, a, TMP \
	BY_PRECISION(VBLENDVPS, VBLENDVPD) TMP, x, v, v

// PREFETCH_NEAR asks for two vectors in the first-level cache, and PREFETCH_FAR in the second.
#define PREFETCH_NEAR(offset, ptr) PREFETCHT0 (offset)(ptr)
#define PREFETCH_FAR(offset, ptr)  PREFETCHT1 (offset)(ptr)

// PROD_AT is PROD by a vector in memory. It may overwrite TMP.
#define PROD_AT(offset, ptr, a, v) MULP (offset)(ptr), a, v
