// Float64 on AVX2, with the transposes that turn rows of a lower factor into
// the four vectors A0..A3 of a tile.

#define VARIANT 0
#define KERNEL(id, a, b, c, d, e, f) FIRST_KERNEL(id, a)

#define IF_QUADS(code)
#define SKIP_VECTOR SKIP_4_COLUMNS
#define PREPARE_LOWER
#define LOAD_LOWER  LOAD_LOWER_QUAD
#define STORE_LOWER STORE_LOWER_QUAD

// SHIFT_IN sets v to the last lane of before, followed by all but the last of a.
#define SHIFT_IN(before, a, v) VPERM2F128 $0x21, a, before, v; VSHUFPD $5, a, v, v
