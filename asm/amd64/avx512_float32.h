// Float32 on AVX-512, with the transposes that turn rows of a lower factor into
// the four vectors A0..A3 of a tile.

#define VARIANT 3
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, d)

#define IF_QUADS(code) code
#define PREPARE_LOWER
#define SKIP_VECTOR SKIP_8_COLUMNS; SKIP_8_COLUMNS

#define LOAD_LOWER \
	LOAD_LANE0                            \
	LOAD_NEXT_LANE(VINSERTF32X4, 1, TILE) \
	LOAD_NEXT_LANE(VINSERTF32X4, 2, PTR)  \
	LOAD_NEXT_LANE(VINSERTF32X4, 3, PTR)  \
	TRANSPOSE

#define STORE_LOWER \
	STORE_LOWER_QUAD                        \
	STORE_NEXT_LANE(VEXTRACTF32X4, 1, TILE) \
	STORE_NEXT_LANE(VEXTRACTF32X4, 2, PTR)  \
	STORE_NEXT_LANE(VEXTRACTF32X4, 3, PTR)

// SHIFT_IN sets v to the last lane of before, followed by all but the last of a.
#define SHIFT_IN(before, a, v) VALIGND $15, before, a, v
