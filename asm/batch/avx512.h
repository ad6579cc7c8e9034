// The words that package batch adds on AVX-512, where they differ from those of avx2.h.

#undef WHERE_LESS
#define WHERE_LESS(a, b, x, v) \
	BY_PRECISION(VCMPPS, VCMPPD)   $0x11, b, a, K3 /* less, and false for NaN */ \
	BY_PRECISION(VMOVAPS, VMOVAPD) x, K3, v

// A band has only two vectors.
#undef WIDE_BYTES
#undef IF_FOUR
#define WIDE_BYTES (2*VECTOR)
#define IF_FOUR(code)

#undef PREFETCH_NEAR
#undef PREFETCH_FAR
#define PREFETCH_NEAR(offset, ptr) PREFETCHT0 (offset)(ptr); PREFETCHT0 (offset+VECTOR)(ptr)
#define PREFETCH_FAR(offset, ptr)  PREFETCHT1 (offset)(ptr); PREFETCHT1 (offset+VECTOR)(ptr)
