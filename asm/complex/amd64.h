// Turns the float64 vocabulary of amd64 into a complex one, as far as both precisions
// agree. An element is now a complex number of SIZE bytes, so the shared loops serve
// as they are. Arithmetic, SPREAD and STORE_LANE work on parts of PART bytes.

#undef INDEX
#undef STORE_LANE

#define INDEX_PART(i, r)           LEAQ (r)(i*PART), r
#define INDEX(i, r)                INDEX_PART(i, r); INDEX_PART(i, r)
#define STORE_LANE(v, offset, ptr) MOVE(v, TMP); MOVE_PART XTMP, (offset)(ptr)

// G0..G3, H0..H3 and LOSS0..LOSS3 hold a sweep's multipliers, once PREPARE_MULTIPLIERS
// has run. They are set by MOVE, and read only as the first factor of FMA or the second of PROD.
#ifdef AVX512
#define PREPARE_MULTIPLIERS
#define LOSS0 Z24
#define LOSS1 Z25
#define LOSS2 Z26
#define LOSS3 Z27
#else
// No registers are left for them, so they lie on the stack.
#define PREPARE_MULTIPLIERS PLUS($(VECTOR-1), PTR2); ANDQ $-VECTOR, PTR2
#define G0    (0*VECTOR)(PTR2)
#define G1    (1*VECTOR)(PTR2)
#define G2    (2*VECTOR)(PTR2)
#define G3    (3*VECTOR)(PTR2)
#define H0    (4*VECTOR)(PTR2)
#define H1    (5*VECTOR)(PTR2)
#define H2    (6*VECTOR)(PTR2)
#define H3    (7*VECTOR)(PTR2)
#define LOSS0 (8*VECTOR)(PTR2)
#define LOSS1 (9*VECTOR)(PTR2)
#define LOSS2 (10*VECTOR)(PTR2)
#define LOSS3 (11*VECTOR)(PTR2)
#endif
