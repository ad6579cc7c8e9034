// Float32 on AVX2, with the transposes that turn rows of a lower factor into
// the four vectors A0..A3 of a tile.

#define VARIANT 1
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, b)

#define IF_QUADS(code) code
#define PREPARE_LOWER
#define SKIP_VECTOR SKIP_8_COLUMNS
#define LOAD_LOWER  LOAD_LANE0; LOAD_NEXT_LANE(VINSERTF128, 1, TILE); TRANSPOSE
#define STORE_LOWER STORE_LOWER_QUAD; STORE_NEXT_LANE(VEXTRACTF128, 1, TILE)

// SHIFT_IN sets v to the last lane of before, followed by all but the last of a.
#define SHIFT_IN(before, a, v) VPERM2F128 $0x21, a, before, v; VPALIGNR $12, v, a, v
