// Float64 on NEON: the mnemonics, and the transposes that turn rows of a lower
// factor into the four vectors A0..A3 of a tile.

#define VARIANT 0
#define KERNEL(id, a, b, c, d, e, f) FIRST_KERNEL(id, e)

#define SIZE     8
#define LOG_SIZE 3
#define BY_PRECISION(single, double) double

#define MOVS  FMOVD
#define DIVS  FDIVD
#define COMPARES FCMPD
#define WIDEN
#define FOLD_TMP ADD_PAIRS(TMP)

// A register pair cannot be written as F(n).
#define F_A1           F1
#define F_A3           F3
#define F_TMP          F5
#define F_TMP2         F6
#define F_MULTIPLIERS  F24
#define F_MULTIPLIERS2 F25

#define FETCH_MULTIPLIERS(ptr) FLDPQ (ptr), (F_MULTIPLIERS, F_MULTIPLIERS2)
#define FETCH_MULTIPLIERS_AT(offset, ptr) FLDPQ (offset)(ptr), (F_MULTIPLIERS, F_MULTIPLIERS2)
#define ELEMENT(i)             ((MULTIPLIERS+i/2)<<16 | (i%2)<<11)

#define LOAD_LOWER \
	ADD   COL_STEP, TILE, PTR        \
	FLDPQ (TILE), (F_A1, F_A3)     \
	FLDPQ (PTR), (F_TMP, F_TMP2)   \
	ZIP_LOW64(A1, TMP, A0)           \
	ZIP_HIGH64(A1, TMP, A1)          \
	ZIP_LOW64(A3, TMP2, A2)          \
	ZIP_HIGH64(A3, TMP2, A3)

#define STORE_LOWER \
	ADD   COL_STEP, TILE, PTR        \
	ZIP_LOW64(A0, A1, TMP)           \
	ZIP_LOW64(A2, A3, TMP2)          \
	ZIP_HIGH64(A0, A1, A1)           \
	ZIP_HIGH64(A2, A3, A3)           \
	FSTPQ (F_TMP, F_TMP2), (TILE)  \
	FSTPQ (F_A1, F_A3), (PTR)
