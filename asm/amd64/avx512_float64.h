// Float64 on AVX-512, with the transposes that turn rows of a lower factor into
// the four vectors A0..A3 of a tile.

#define VARIANT 2
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, c)

#define IF_QUADS(code) code
#define SKIP_VECTOR SKIP_8_COLUMNS

// K1 selects the odd 128-bit lanes and K2 the even ones.
#define PREPARE_LOWER MOVL $0xCC, PTR; KMOVW PTR, K1; KNOTW K1, K2

#define LOAD_LOWER \
	NEXT_4_COLUMNS(TILE, PTR)               \
	VMOVUPS      COLUMN0(TILE), YA0         \
	VMOVUPS      COLUMN1(TILE), YA1         \
	VMOVUPS      COLUMN0(PTR), YA2          \
	VMOVUPS      COLUMN1(PTR), YA3          \
	VINSERTF64X4 $1, COLUMN2(TILE), A0, A0  \
	VINSERTF64X4 $1, COLUMN3(TILE), A1, A1  \
	VINSERTF64X4 $1, COLUMN2(PTR), A2, A2   \
	VINSERTF64X4 $1, COLUMN3(PTR), A3, A3   \
	VUNPCKLPD    A1, A0, TMP                \
	VUNPCKHPD    A1, A0, TMP2               \
	VUNPCKLPD    A3, A2, Z30                \
	VUNPCKHPD    A3, A2, Z31                \
	VSHUFF64X2   $0x88, Z30, TMP, A0        \
	VSHUFF64X2   $0x88, Z31, TMP2, A1       \
	VSHUFF64X2   $0xDD, Z30, TMP, A2        \
	VSHUFF64X2   $0xDD, Z31, TMP2, A3

// STORE_COLUMNS writes columns j, j+2, j+4 and j+6, given their rows 0 and 1 in
// TMP and their rows 2 and 3 in TMP2.
#define STORE_COLUMNS(EARLY, LATE) \
	VMOVAPS       TMP, Z30               \
	VPERMPD       $0x44, TMP2, K1, TMP   \
	VPERMPD       $0xEE, Z30, K2, TMP2   \
	VMOVUPS       YTMP, EARLY(TILE)      \
	VMOVUPS       YTMP2, LATE(TILE)    \
	VEXTRACTF64X4 $1, TMP, EARLY(PTR)    \
	VEXTRACTF64X4 $1, TMP2, LATE(PTR)

#define STORE_LOWER \
	NEXT_4_COLUMNS(TILE, PTR)       \
	VUNPCKLPD A1, A0, TMP           \
	VUNPCKLPD A3, A2, TMP2          \
	STORE_COLUMNS(COLUMN0, COLUMN2) \
	VUNPCKHPD A1, A0, TMP           \
	VUNPCKHPD A3, A2, TMP2          \
	STORE_COLUMNS(COLUMN1, COLUMN3)

// SHIFT_IN sets v to the last lane of before, followed by all but the last of a.
#define SHIFT_IN(before, a, v) VALIGNQ $7, before, a, v
