// Complex128 on NEON has the arithmetic of float64. An element fills a vector, so
// the two layouts differ in their steps alone.

#undef SIZE
#undef LOG_SIZE
#undef MOVS
#undef LOAD_LOWER
#undef STORE_LOWER

#define SIZE        16
#define LOG_SIZE    4
#define LOG_PART    3
#define MOVS        FMOVQ
#define MOVE_PART   FMOVD
#define SWAP(a, v)  ENCODE(0x6E004000, a, a, v) /* EXT #8 */
#define LOAD_LOWER  LOAD_UPPER
#define STORE_LOWER STORE_UPPER

#define STORE_OPCODE 0x3CA06800 /* STR Q, [n, m] */
