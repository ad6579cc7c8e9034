// The vocabulary of the kernel bodies on amd64, as far as AVX2 and AVX-512 and
// both precisions share it. docs/kernels.md defines each word. Sources come
// first and the destination last, as in all Go assembly.

#define STATE     DI
#define ROW       SI
#define BOTTOM    DX
#define LEFT      CX
#define RIGHT     BX
#define TILE      R8
#define VEC       R9
#define REST      R10
#define ROW_STEP  R11
#define ROW_STEP3 R12
#define COL_STEP  R13
#define COL_STEP3 R14
#define PTR       AX
#define PTR2      R15

// The low 128 and 256 bits of the registers that narrow loads and stores use.
#define XA0   X0
#define XA1   X1
#define XA2   X2
#define XA3   X3
#define XRUN  X4
#define XTMP  X5
#define XTMP2 X6
#define YA0   Y0
#define YA1   Y1
#define YA2   Y2
#define YA3   Y3
#define YRUN  Y4
#define YTMP  Y5
#define YTMP2 Y6

// Integers and branches.
#define FIELD(offset, r)          MOVQ (offset)(STATE), r
#define COPY(a, r)                MOVQ a, r
#define PLUS(a, r)                ADDQ a, r
#define MINUS(a, r)               SUBQ a, r
#define TIMES(a, r)               IMULQ a, r
#define ROUND_DOWN_TO_4(r)        ANDQ $-4, r
#define TO_BYTES(r)               SHLQ $LOG_SIZE, r
#define OFFSET(a, b, r)           LEAQ (a)(b*1), r
#define TRIPLE(a, r)              LEAQ (a)(a*2), r
#define INDEX(i, r)               LEAQ (r)(i*SIZE), r
#define MULTIPLY_ROW_STEP         TRIPLE(ROW_STEP, ROW_STEP3)
#define SKIP_4_COLUMNS            LEAQ (TILE)(COL_STEP*4), TILE
#define SKIP_8_COLUMNS            LEAQ (TILE)(COL_STEP*8), TILE
#define IF_LESS(a, b, label)      CMPQ a, b; JLT label
#define IF_NOT_LESS(a, b, label)  CMPQ a, b; JGE label
#define IF_EQUAL(a, b, label)     CMPQ a, b; JEQ label
#define IF_UNEQUAL(a, b, label)   CMPQ a, b; JNE label
#define IF_ALIGNED(r, label)      TESTQ $(VECTOR-1), r; JEQ label

#define IF_TMP_NOT_ABOVE_RUN(label) COMPARES XRUN, XTMP; JLS label

// The elements of R in the four rows of the column at TILE.
#define AT0 (TILE)
#define AT1 (TILE)(ROW_STEP*1)
#define AT2 (TILE)(ROW_STEP*2)
#define AT3 (TILE)(ROW_STEP3*1)

// Arithmetic on whole vectors.
#define MOVE(a, v)      VMOVAPS a, v
#define ZERO(v)         VXORPS v, v, v
#define SUM2(a, b, v)   ADDP b, a, v
#define DIFF(a, b, v)   SUBP b, a, v
#define PROD(a, b, v)   MULP b, a, v
#define QUOT(a, b, v)   DIVP b, a, v
#define LEAST(a, b, v)  MINP b, a, v
#define MOST(a, b, v)   MAXP b, a, v
#define ROOT(a, v)      SQRTP a, v
#define FMA(a, b, v)    FMADD231P a, b, v
#define FMS(a, b, v)    FNMADD231P a, b, v

// Memory.
#define LOAD(offset, ptr, v)       VMOVUPS (offset)(ptr), v
#define STORE(v, offset, ptr)      VMOVUPS v, (offset)(ptr)
#define SPREAD(offset, ptr, v)     BROADCAST (offset)(ptr), v
#define SPREAD_AT(address, v)      BROADCAST address, v
#define STORE_LANE(v, offset, ptr) MOVE(v, TMP); MOVS XTMP, (offset)(ptr)
#define STORE_TMP(offset, ptr)     MOVS XTMP, (offset)(ptr)
#define LOAD_ONE(ptr)              MOVS (ptr), XRUN
#define STORE_ONE(ptr)             MOVS XRUN, (ptr)
#define LOAD_A0                    MOVS AT0, XA0
#define LOAD_A1                    MOVS AT1, XA1
#define LOAD_A2                    MOVS AT2, XA2
#define LOAD_A3                    MOVS AT3, XA3
#define STORE_A0                   MOVS XA0, AT0
#define STORE_A1                   MOVS XA1, AT1
#define STORE_A2                   MOVS XA2, AT2
#define STORE_A3                   MOVS XA3, AT3

#define MOVE_ROWS_IN(a, b, c, d)  VMOVUPS AT0, a; VMOVUPS AT1, b; VMOVUPS AT2, c; VMOVUPS AT3, d
#define MOVE_ROWS_OUT(a, b, c, d) VMOVUPS a, AT0; VMOVUPS b, AT1; VMOVUPS c, AT2; VMOVUPS d, AT3
#define LOAD_UPPER                MOVE_ROWS_IN(A0, A1, A2, A3)
#define STORE_UPPER               MOVE_ROWS_OUT(A0, A1, A2, A3)

// LOAD_TRIANGLE and STORE_TRIANGLE move a whole diagonal block of an upper factor to and from
// four lanes of A0..A3, with zeros below the diagonal. PIVOTS_TO_TMP gathers the block's diagonal.
// They overwrite TMP and TMP2, and exist only under IF_TRIANGLES.
#define IF_TRIANGLES(code) code

// Two vectors of one of the rows ROW0..ROW3, from TILE on.
#define ROW0 AT0
#define ROW1 AT1
#define ROW2 AT2
#define ROW3 AT3
#define READ_TWO(row, a, b)  VMOVUPS row, a; VMOVUPS (VECTOR)row, b
#define WRITE_TWO(row, a, b) VMOVUPS a, row; VMOVUPS b, (VECTOR)row

// Four vectors of such a row, or from ptr on.
#define READ_4_VECTORS(row, a, b, c, d)  READ_TWO(row, a, b); VMOVUPS (2*VECTOR)row, c; VMOVUPS (3*VECTOR)row, d
#define WRITE_4_VECTORS(row, a, b, c, d) WRITE_TWO(row, a, b); VMOVUPS c, (2*VECTOR)row; VMOVUPS d, (3*VECTOR)row
#define LOAD_4_VECTORS(ptr, a, b, c, d)  READ_4_VECTORS((ptr), a, b, c, d)
#define STORE_4_VECTORS(ptr, a, b, c, d) WRITE_4_VECTORS((ptr), a, b, c, d)

#define PREFETCH(offset, ptr) PREFETCHT0 (offset)(ptr)
#define PREFETCH_8_ROWS_BELOW PREFETCHT0 (TILE)(ROW_STEP*8)

// PREFETCH_BELOW asks for the next four rows, whose pieces are too short for the
// hardware to see coming.
#define PREFETCH_BELOW \
	LEAQ       (TILE)(ROW_STEP*4), PTR \
	PREFETCHT0 (PTR)                   \
	PREFETCHT0 (PTR)(ROW_STEP*1)       \
	PREFETCHT0 (PTR)(ROW_STEP*2)       \
	PREFETCHT0 (PTR)(ROW_STEP3*1)

// The divider is faster on one lane than on all of them.
#define RECIPROCAL(address) DIVS address, XRUN, XTMP; BROADCAST XTMP, TMP

// x86 has no multiply by element, so each multiplier is spread in its turn.
#define FETCH_MULTIPLIERS(ptr)
#define FETCH_MULTIPLIERS_AT(offset, ptr)
#define PICK_AT(address) SPREAD_AT(address, TMP)
#define PICK_FROM(offset, ptr) SPREAD(offset, ptr, TMP)
#define PICK(ptr, i)        SPREAD(i*SIZE, ptr, TMP)
#define FMA_PICKED(i, a, v) FMA(TMP, a, v)
#define FMS_PICKED(i, a, v) FMS(TMP, a, v)

// FETCH_BOTH comes before FMS_BY_ELEMENT and FMA_BY_SECOND, which multiply by one of the four
// elements at ptr, and by one of a second four, offset bytes further on.
#define FETCH_BOTH(offset, ptr)

// These move four elements to and from RUN, or a whole vector if that holds fewer.
#define LOAD_FOUR(ptr)  LOAD_QUAD(ptr)
#define STORE_FOUR(ptr) STORE_QUAD(ptr)

// PREFETCH_TO_WRITE asks for a cache line that is about to be written.
#define PREFETCH_TO_WRITE(offset, ptr) PREFETCHT0 (offset)(ptr)

// PREFETCH_DOWN_COLUMNS asks for what lies offset bytes down each column of a lower factor's
// tile, or of at least its first two. It overwrites PTR.
#define PREFETCH_4_COLUMNS(offset, ptr) \
	PREFETCHT0 (offset)COLUMN0(ptr); PREFETCHT0 (offset)COLUMN1(ptr) \
	PREFETCHT0 (offset)COLUMN2(ptr); PREFETCHT0 (offset)COLUMN3(ptr)
#define PREFETCH_DOWN_COLUMNS(offset) \
	PREFETCH_4_COLUMNS(offset, TILE) \
	IF_QUADS(NEXT_4_COLUMNS(TILE, PTR); PREFETCH_4_COLUMNS(offset, PTR))

// Column j of the group of four at ptr, which is a row of a lower factor.
#define COLUMN0(ptr) (ptr)
#define COLUMN1(ptr) (ptr)(COL_STEP*1)
#define COLUMN2(ptr) (ptr)(COL_STEP*2)
#define COLUMN3(ptr) (ptr)(COL_STEP3*1)
#define NEXT_4_COLUMNS(from, ptr) LEAQ (from)(COL_STEP*4), ptr

#define CALL_PTR   CALL PTR
#define RETURN_TMP WIDEN; VZEROUPPER; RET
#define RETURN     VZEROUPPER; RET
