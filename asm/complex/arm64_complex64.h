// Complex64 on NEON moves as float64 does, and has the arithmetic of float32.
// It follows complex128, whose own words it forgets.

#undef LOG_PART
#undef MOVE_PART
#undef SWAP
#undef STORE_OPCODE
#undef VARIANT
#undef KERNEL
#undef DIVS
#undef WIDEN
#undef FOLD_TMP

#define VARIANT 1
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, f)

#define LOG_PART   2
#define MOVE_PART  FMOVS
#define DIVS       FDIVS
#define WIDEN      FCVTSD F(TMP), F(TMP)
#define FOLD_TMP   ADD_PAIRS(TMP); ADD_PAIRS(TMP)
#define SWAP(a, v) ENCODE(0x4EA00800, a, 0, v) /* REV64 .4S */

#define STORE_OPCODE 0xFC206800 /* STR D, [n, m] */
