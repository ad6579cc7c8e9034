// The words that package batch adds on NEON.

// WHERE_LESS sets v to x in the lanes where a < b. It may overwrite TMP.
#define WHERE_LESS(a, b, x, v) \
	FLOAT(0x6EA0E400, b, a, TMP)  /* FCMGT */ \
	ENCODE(0x6EA01C00, x, TMP, v) /* BIT */

// PREFETCH_NEAR asks for two vectors in the first-level cache, and PREFETCH_FAR in the second.
#define PREFETCH_NEAR(offset, ptr) PRFM (offset)(ptr), PLDL1KEEP
#define PREFETCH_FAR(offset, ptr)  PRFM (offset)(ptr), PLDL2KEEP

// PROD_AT is PROD by a vector in memory. It may overwrite TMP.
#define PROD_AT(offset, ptr, a, v) LOAD(offset, ptr, TMP); PROD(a, TMP, v)
