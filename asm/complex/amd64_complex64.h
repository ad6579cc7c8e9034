// Complex64 on amd64 moves as float64 does, and has the arithmetic of float32.

#undef VARIANT
#undef KERNEL
#undef DIVS
#undef BROADCAST
#undef ADDP
#undef SUBP
#undef MULP
#undef DIVP
#undef MAXP
#undef SQRTP
#undef FMADD231P
#undef FNMADD231P
#undef WIDEN
#undef FOLD_TMP

#ifdef AVX512
#define VARIANT 3
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, d)
#else
#define VARIANT 1
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, b)
#endif

#define PART       4
#define MOVE_PART  VMOVSS
#define DIVS       VDIVSS
#define BROADCAST  VBROADCASTSS
#define ADDP       VADDPS
#define SUBP       VSUBPS
#define MULP       VMULPS
#define DIVP       VDIVPS
#define MAXP       VMAXPS
#define SQRTP      VSQRTPS
#define FMADD231P  VFMADD231PS
#define FNMADD231P VFNMADD231PS
#define WIDEN      VCVTSS2SD XTMP, XTMP, XTMP
#define SWAP(a, v) VSHUFPS $0xB1, a, a, v

#define FOLD_TMP \
	FOLD_TO_256                    \
	VEXTRACTF128 $1, YTMP, XTMP2   \
	VADDPS       XTMP2, XTMP, XTMP \
	VHADDPS      XTMP, XTMP, XTMP  \
	VHADDPS      XTMP, XTMP, XTMP
