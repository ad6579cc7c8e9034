// Float32 on NEON: the mnemonics, and the transposes that turn rows of a lower
// factor into the four vectors A0..A3 of a tile.

#define VARIANT 1
#define KERNEL(id, a, b, c, d, e, f) NEW_KERNEL(id, f)

#define SIZE     4
#define LOG_SIZE 2
#define BY_PRECISION(single, double) single

#define MOVS  FMOVS
#define DIVS  FDIVS
#define COMPARES FCMPS
#define WIDEN FCVTSD F(TMP), F(TMP)
#define FOLD_TMP ADD_PAIRS(TMP); ADD_PAIRS(TMP)

#define FETCH_MULTIPLIERS(ptr) LOAD(0, ptr, MULTIPLIERS)
#define FETCH_MULTIPLIERS_AT(offset, ptr) LOAD(offset, ptr, MULTIPLIERS)
#define ELEMENT(i)             (MULTIPLIERS<<16 | (i%2)<<21 | (i/2)<<11)

#define TRANSPOSE \
	ZIP_LOW32(A0, A1, TMP)   \
	ZIP_HIGH32(A0, A1, TMP2) \
	ZIP_LOW32(A2, A3, A1)    \
	ZIP_HIGH32(A2, A3, A3)   \
	ZIP_LOW64(TMP, A1, A0)   \
	ZIP_HIGH64(TMP, A1, A1)  \
	ZIP_LOW64(TMP2, A3, A2)  \
	ZIP_HIGH64(TMP2, A3, A3)

#define LOAD_LOWER \
	LOAD(0, TILE, A0)                                \
	ADD COL_STEP, TILE, PTR; LOAD(0, PTR, A1)        \
	ADD COL_STEP<<1, TILE, PTR; LOAD(0, PTR, A2)     \
	ADD COL_STEP3, TILE, PTR; LOAD(0, PTR, A3)       \
	TRANSPOSE

#define STORE_LOWER \
	TRANSPOSE                                        \
	STORE(A0, 0, TILE)                               \
	ADD COL_STEP, TILE, PTR; STORE(A1, 0, PTR)       \
	ADD COL_STEP<<1, TILE, PTR; STORE(A2, 0, PTR)    \
	ADD COL_STEP3, TILE, PTR; STORE(A3, 0, PTR)
