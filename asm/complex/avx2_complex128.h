// Complex128 on AVX2, with the transposes that turn rows of a lower factor into
// the four vectors A0..A3 of a tile.

#define SWAP(a, v)  VSHUFPD $5, a, a, v
#define SKIP_VECTOR LEAQ (TILE)(COL_STEP*2), TILE

// TRANSPOSE_LANES turns the 2×2 block in a and b.
#define TRANSPOSE_LANES(a, b, low, high) VPERM2F128 $0x20, b, a, low; VPERM2F128 $0x31, b, a, high

// A strip has more rows of storage than the hardware follows, so each load asks for
// the line that the quad after next will need.
#define LOAD_LOWER \
	PREFETCHT0 (AHEAD)COLUMN0(TILE)         \
	PREFETCHT0 (AHEAD)COLUMN1(TILE)         \
	VMOVUPS COLUMN0(TILE), TMP              \
	VMOVUPS COLUMN1(TILE), A1               \
	VMOVUPS (VECTOR)COLUMN0(TILE), TMP2     \
	VMOVUPS (VECTOR)COLUMN1(TILE), A3       \
	TRANSPOSE_LANES(TMP, A1, A0, A1)        \
	TRANSPOSE_LANES(TMP2, A3, A2, A3)

#define STORE_LOWER \
	TRANSPOSE_LANES(A0, A1, TMP, A1)    \
	TRANSPOSE_LANES(A2, A3, TMP2, A3)   \
	VMOVUPS TMP, COLUMN0(TILE)          \
	VMOVUPS TMP2, (VECTOR)COLUMN0(TILE) \
	VMOVUPS A1, COLUMN1(TILE)           \
	VMOVUPS A3, (VECTOR)COLUMN1(TILE)
