// The vocabulary of the kernel bodies on NEON, as far as both precisions share
// it. docs/kernels.md defines each word. Sources come first and the destination
// last, as in all Go assembly.
//
// Go's assembler lacks most vector floating-point instructions, so vector
// registers are plain numbers here, and macros encode the instructions.

#define VECTOR 16
#define IF_MANY(code) code
#define IF_FEW(code)
#define BY_REGISTERS(few, many) many
#define GROUP 4
#define IF_QUADS(code)
#define IF_TRIANGLES(code)

#define IF_LINE_IS_1_VECTOR(code)
#define IF_LINE_HAS_2_VECTORS(code) code
#define IF_LINE_HAS_4_VECTORS(code) code

#define STATE     R0
#define ROW       R1
#define BOTTOM    R2
#define LEFT      R3
#define RIGHT     R4
#define TILE      R5
#define VEC       R6
#define REST      R7
#define ROW_STEP  R8
#define ROW_STEP2 R9
#define ROW_STEP3 R10
#define COL_STEP  R11
#define COL_STEP3 R12
#define PTR       R13
#define PTR2      R14
#define ADDRESS   R15

// The numbers of those that appear in encoded instructions.
#define TILE_NUMBER      5
#define ROW_STEP_NUMBER  8
#define ROW_STEP2_NUMBER 9
#define ROW_STEP3_NUMBER 10
#define ADDRESS_NUMBER   15

#define A0   0
#define A1   1
#define A2   2
#define A3   3
#define RUN  4
#define TMP  5
#define TMP2 6
#define SUM  7
#define P0   8
#define P1   9
#define P2   10
#define P3   11
#define C0   12
#define C1   13
#define C2   14
#define C3   15
#define G0   16
#define G1   17
#define G2   18
#define G3   19
#define H0   20
#define H1   21
#define H2   22
#define H3   23
#define MULTIPLIERS  24 /* and 25, for the third and fourth in float64 */
#define MULTIPLIERS3 26
#define MULTIPLIERS4 27

// Integers and branches.
#define FIELD(offset, r)          MOVD (offset)(STATE), r
#define COPY(a, r)                MOVD a, r
#define PLUS(a, r)                ADD a, r
#define MINUS(a, r)               SUB a, r
#define TIMES(a, r)               MUL a, r
#define ROUND_DOWN_TO_4(r)        AND $-4, r
#define TO_BYTES(r)               LSL $LOG_SIZE, r
#define OFFSET(a, b, r)           ADD a, b, r
#define TRIPLE(a, r)              ADD a<<1, a, r
#define INDEX(i, r)               ADD i<<LOG_SIZE, r
#define MULTIPLY_ROW_STEP         LSL $1, ROW_STEP, ROW_STEP2; TRIPLE(ROW_STEP, ROW_STEP3)
#define SKIP_VECTOR               ADD COL_STEP<<(4-LOG_SIZE), TILE
#define IF_LESS(a, b, label)      CMP b, a; BLT label
#define IF_NOT_LESS(a, b, label)  CMP b, a; BGE label
#define IF_EQUAL(a, b, label)     CMP b, a; BEQ label
#define IF_UNEQUAL(a, b, label)   CMP b, a; BNE label
#define PREPARE_LOWER

#define IF_TMP_NOT_ABOVE_RUN(label) COMPARES F(RUN), F(TMP); BLE label

// The elements of R in the four rows of the column at TILE.
#define AT0 (TILE)
#define AT1 (TILE)(ROW_STEP)
#define AT2 (TILE)(ROW_STEP2)
#define AT3 (TILE)(ROW_STEP3)

// ENCODE makes "op d, n, m". FLOAT adds the bit that selects float64 lanes.
#define ENCODE(op, n, m, d) WORD $((op) | (m)<<16 | (n)<<5 | (d))
#define FLOAT(op, n, m, d)  ENCODE((op) | (LOG_SIZE-2)<<22, n, m, d)

// Arithmetic on whole vectors.
#define MOVE(a, v)         ENCODE(0x4EA01C00, a, a, v) /* ORR */
#define ZERO(v)            ENCODE(0x6F00E400, 0, 0, v) /* MOVI */
#define SUM2(a, b, v)      FLOAT(0x4E20D400, a, b, v)  /* FADD */
#define DIFF(a, b, v)      FLOAT(0x4EA0D400, a, b, v)  /* FSUB */
#define PROD(a, b, v)      FLOAT(0x6E20DC00, a, b, v)  /* FMUL */
#define QUOT(a, b, v)      FLOAT(0x6E20FC00, a, b, v)  /* FDIV */
#define LEAST(a, b, v)     FLOAT(0x4EA0F400, a, b, v)  /* FMIN */
#define MOST(a, b, v)      FLOAT(0x4E20F400, a, b, v)  /* FMAX */
#define ROOT(a, v)         FLOAT(0x6EA1F800, a, 0, v)  /* FSQRT */
#define FMA(a, b, v)       FLOAT(0x4E20CC00, a, b, v)  /* FMLA */
#define FMS(a, b, v)       FLOAT(0x4EA0CC00, a, b, v)  /* FMLS */
#define ADD_PAIRS(v)       FLOAT(0x6E20D400, v, v, v)  /* FADDP */

#define ZIP_LOW32(a, b, v)  ENCODE(0x4E803800, a, b, v) /* ZIP1 .4S */
#define ZIP_HIGH32(a, b, v) ENCODE(0x4E807800, a, b, v) /* ZIP2 .4S */
#define ZIP_LOW64(a, b, v)  ENCODE(0x4EC03800, a, b, v) /* ZIP1 .2D */
#define ZIP_HIGH64(a, b, v) ENCODE(0x4EC07800, a, b, v) /* ZIP2 .2D */
#define DUPLICATE(v)        ENCODE(0x4E000400, v, SIZE, v) /* DUP from lane 0 */

// SHIFT_IN sets v to the last lane of before, followed by all but the last of a.
#define SHIFT_IN(before, a, v) ENCODE(0x6E000000 | (VECTOR-SIZE)<<11, before, a, v) /* EXT */

// Memory.
#define LOAD(offset, ptr, v)       FMOVQ (offset)(ptr), F(v)
#define STORE(v, offset, ptr)      FMOVQ F(v), (offset)(ptr)
#define SPREAD_AT(address, v)      MOVS address, F(v); DUPLICATE(v)
#define STORE_LANE(v, offset, ptr) MOVS F(v), (offset)(ptr)
#define STORE_TMP(offset, ptr)     STORE_LANE(TMP, offset, ptr)
#define LOAD_ONE(ptr)              MOVS (ptr), F(RUN)
#define STORE_ONE(ptr)             MOVS F(RUN), (ptr)
#define LOAD_A0                    MOVS AT0, F(A0)
#define LOAD_A1                    MOVS AT1, F(A1)
#define LOAD_A2                    MOVS AT2, F(A2)
#define LOAD_A3                    MOVS AT3, F(A3)
#define STORE_A0                   MOVS F(A0), AT0
#define STORE_A1                   MOVS F(A1), AT1
#define STORE_A2                   MOVS F(A2), AT2
#define STORE_A3                   MOVS F(A3), AT3

// LD1R takes no offset, but unlike DUP it leaves the vector pipes free.
#define SPREAD(offset, ptr, v) \
	ADD $(offset), ptr, ADDRESS \
	ENCODE(0x4D40C000 | LOG_SIZE<<10, ADDRESS_NUMBER, 0, v)

#define LOAD_ROW(step, v)  ENCODE(0x3CE06800, TILE_NUMBER, step, v) /* LDR Q, [TILE, step] */
#define STORE_ROW(v, step) ENCODE(0x3CA06800, TILE_NUMBER, step, v) /* STR Q, [TILE, step] */

#define LOAD_UPPER \
	LOAD(0, TILE, A0)              \
	LOAD_ROW(ROW_STEP_NUMBER, A1)  \
	LOAD_ROW(ROW_STEP2_NUMBER, A2) \
	LOAD_ROW(ROW_STEP3_NUMBER, A3)

#define STORE_UPPER \
	STORE(A0, 0, TILE)              \
	STORE_ROW(A1, ROW_STEP_NUMBER)  \
	STORE_ROW(A2, ROW_STEP2_NUMBER) \
	STORE_ROW(A3, ROW_STEP3_NUMBER)

// Two vectors of one of the rows ROW0..ROW3, from TILE on.
#define ROW0 ZR
#define ROW1 ROW_STEP
#define ROW2 ROW_STEP2
#define ROW3 ROW_STEP3
#define READ_TWO(row, a, b)  ADD row, TILE, ADDRESS; ENCODE(0xAD400000 | (b)<<10, ADDRESS_NUMBER, 0, a) /* LDP Q */
#define WRITE_TWO(row, a, b) ADD row, TILE, ADDRESS; ENCODE(0xAD000000 | (b)<<10, ADDRESS_NUMBER, 0, a) /* STP Q */

// Four vectors of such a row, or from ptr on. SECOND_PAIR is the offset of two vectors in LDP and STP.
#define SECOND_PAIR (2<<15)
#define FOUR_AT_ADDRESS(op, a, b, c, d) ENCODE(op | (b)<<10, ADDRESS_NUMBER, 0, a); ENCODE(op | SECOND_PAIR | (d)<<10, ADDRESS_NUMBER, 0, c)
#define READ_4_VECTORS(row, a, b, c, d)  ADD row, TILE, ADDRESS; FOUR_AT_ADDRESS(0xAD400000, a, b, c, d) /* LDP Q */
#define WRITE_4_VECTORS(row, a, b, c, d) ADD row, TILE, ADDRESS; FOUR_AT_ADDRESS(0xAD000000, a, b, c, d) /* STP Q */
#define LOAD_4_VECTORS(ptr, a, b, c, d)  COPY(ptr, ADDRESS); FOUR_AT_ADDRESS(0xAD400000, a, b, c, d)
#define STORE_4_VECTORS(ptr, a, b, c, d) COPY(ptr, ADDRESS); FOUR_AT_ADDRESS(0xAD000000, a, b, c, d)

#define PREFETCH(offset, ptr) PRFM (offset)(ptr), PLDL1KEEP
#define PREFETCH_8_ROWS_BELOW ADD ROW_STEP<<3, TILE, ADDRESS; PRFM (ADDRESS), PLDL1KEEP

// PREFETCH_BELOW asks for the next four rows, whose pieces are too short for the
// hardware to see coming.
#define PREFETCH_BELOW \
	ADD ROW_STEP<<2, TILE, PTR; PRFM (PTR), PLDL1KEEP \
	ADD ROW_STEP, PTR; PRFM (PTR), PLDL1KEEP          \
	ADD ROW_STEP, PTR; PRFM (PTR), PLDL1KEEP          \
	ADD ROW_STEP, PTR; PRFM (PTR), PLDL1KEEP

// The divider is faster on one lane than on all of them.
#define RECIPROCAL(address) MOVS address, F(TMP); DIVS F(TMP), F(RUN), F(TMP); DUPLICATE(TMP)

// The multipliers are loaded together, and FMLA and FMLS pick them by element.
#define PICK(ptr, i)
#define PICK_AT(address) MOVS address, F(MULTIPLIERS)
#define PICK_FROM(offset, ptr)
#define FMA_PICKED(i, a, v) FLOAT(0x4F801000 | ELEMENT(i), a, 0, v)
#define FMS_PICKED(i, a, v) FLOAT(0x4F805000 | ELEMENT(i), a, 0, v)

// A second four multipliers go in the two registers after the first four.
#define FETCH_BOTH(offset, ptr) \
	FETCH_MULTIPLIERS(ptr)           \
	LOAD(offset, ptr, MULTIPLIERS3)  \
	LOAD(offset+VECTOR, ptr, MULTIPLIERS4)
#define FMS_BY_ELEMENT(i, ptr, a, v)        FMS_PICKED(i, a, v)
#define FMA_BY_SECOND(i, offset, ptr, a, v) FLOAT(0x4F801000 | (ELEMENT(i)+(2<<16)), a, 0, v)

#define LOAD_FOUR(ptr)  LOAD_WIDE(ptr)
#define STORE_FOUR(ptr) STORE_WIDE(ptr)

#define PREFETCH_TO_WRITE(offset, ptr) PRFM (offset)(ptr), PSTL1KEEP
#define PREFETCH_DOWN_COLUMNS(offset)  ADD COL_STEP, TILE, PTR; PRFM (offset)(TILE), PLDL1KEEP; PRFM (offset)(PTR), PLDL1KEEP

#define CALL_PTR   CALL (PTR)
#define RETURN_TMP WIDEN; RET
#define RETURN     RET
