// The words that package batch adds on NEON. common.h says what each means.

#define WHERE_LESS(a, b, x, v) \
	FLOAT(0x6EA0E400, b, a, TMP)  /* FCMGT */ \
	ENCODE(0x6EA01C00, x, TMP, v) /* BIT */

#define PROD_AT(offset, ptr, a, v) LOAD(offset, ptr, TMP); PROD(a, TMP, v)
#define FMA_AT(offset, ptr, a, v)  LOAD(offset, ptr, TMP); FMA(a, TMP, v)
#define FMS_AT(offset, ptr, a, v)  LOAD(offset, ptr, TMP); FMS(a, TMP, v)

#define WIDE_BYTES    (4*VECTOR)
#define IF_FOUR(code) code

#define PREFETCH_NEAR(offset, ptr) PRFM (offset)(ptr), PLDL1KEEP
#define PREFETCH_FAR(offset, ptr)  PRFM (offset)(ptr), PLDL2KEEP
#define PREFETCH_WIDE(offset, ptr) PRFM (offset)(ptr), PLDL1KEEP
