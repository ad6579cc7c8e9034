// Turns the vocabulary of NEON into a complex one, as far as both precisions agree.
// An element is now a complex number of SIZE bytes, so the shared loops serve as they
// are. Arithmetic, SPREAD and STORE_LANE work on parts of PART bytes.

#undef FLOAT
#undef SPREAD
#undef STORE_LANE
#undef RECIPROCAL
#undef LOAD_A1
#undef LOAD_A2
#undef LOAD_A3
#undef STORE_A1
#undef STORE_A2
#undef STORE_A3

#define PART                       (SIZE/2)
#define INDEX_PART(i, r)           ADD i<<LOG_PART, r
#define FLOAT(op, n, m, d)         ENCODE((op) | (LOG_PART-2)<<22, n, m, d)
#define STORE_LANE(v, offset, ptr) MOVE_PART F(v), (offset)(ptr)

#define SPREAD(offset, ptr, v) \
	ADD $(offset), ptr, ADDRESS \
	ENCODE(0x4D40C000 | LOG_PART<<10, ADDRESS_NUMBER, 0, v) /* LD1R */

#define RECIPROCAL(address) \
	MOVE_PART address, F(TMP)   \
	DIVS F(TMP), F(RUN), F(TMP) \
	ENCODE(0x4E000400, TMP, PART, TMP) /* DUP from lane 0 */

// The assembler cannot add two registers in the address of a 128-bit element.
#define LOAD_OPCODE (STORE_OPCODE | 1<<22)
#define LOAD_A1     ENCODE(LOAD_OPCODE, TILE_NUMBER, ROW_STEP_NUMBER, A1)
#define LOAD_A2     ENCODE(LOAD_OPCODE, TILE_NUMBER, ROW_STEP2_NUMBER, A2)
#define LOAD_A3     ENCODE(LOAD_OPCODE, TILE_NUMBER, ROW_STEP3_NUMBER, A3)
#define STORE_A1    ENCODE(STORE_OPCODE, TILE_NUMBER, ROW_STEP_NUMBER, A1)
#define STORE_A2    ENCODE(STORE_OPCODE, TILE_NUMBER, ROW_STEP2_NUMBER, A2)
#define STORE_A3    ENCODE(STORE_OPCODE, TILE_NUMBER, ROW_STEP3_NUMBER, A3)

#define PREPARE_MULTIPLIERS
#define LOSS0 26
#define LOSS1 27
#define LOSS2 28
#define LOSS3 29
