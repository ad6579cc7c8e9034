// Complex128 on amd64 has the arithmetic of float64, and moves 128-bit lanes.

#undef SIZE
#undef LOG_SIZE
#undef MOVS
#undef IF_QUADS
#undef SKIP_VECTOR
#undef PREPARE_LOWER
#undef LOAD_LOWER
#undef STORE_LOWER

#define SIZE      16
#define LOG_SIZE  4
#define PART      8
#define MOVS      VMOVUPS
#define MOVE_PART VMOVSD
#define IF_QUADS(code)
#define PREPARE_LOWER
