// The words that package batch adds on AVX2. common.h says what each means.

#define WHERE_LESS(a, b, x, v) \
	BY_PRECISION(VCMPPS, VCMPPD)       $0x11, b, a, TMP /* less, and false for NaN */ \
	BY_PRECISION(VBLENDVPS, VBLENDVPD) TMP, x, v, v

#define PROD_AT(offset, ptr, a, v) MULP (offset)(ptr), a, v
#define FMA_AT(offset, ptr, a, v)  FMADD231P (offset)(ptr), a, v
#define FMS_AT(offset, ptr, a, v)  FNMADD231P (offset)(ptr), a, v

#define WIDE_BYTES    (4*VECTOR)
#define IF_FOUR(code) code

#define PREFETCH_NEAR(offset, ptr) PREFETCHT0 (offset)(ptr)
#define PREFETCH_FAR(offset, ptr)  PREFETCHT1 (offset)(ptr)
#define PREFETCH_WIDE(offset, ptr) PREFETCHT0 (offset)(ptr); PREFETCHT0 (offset+64)(ptr)
