// AVX2: sixteen registers of 32 bytes.

#define VECTOR 32
#define IF_MANY(code)
#define IF_FEW(code) code
#define BY_REGISTERS(few, many) few
#define GROUP 2

// A cache line holds two vectors. Each of these keeps its code only where its name is true.
#define IF_LINE_IS_1_VECTOR(code)
#define IF_LINE_HAS_2_VECTORS(code) code
#define IF_LINE_HAS_4_VECTORS(code)

#define A0   Y0
#define A1   Y1
#define A2   Y2
#define A3   Y3
#define RUN  Y4
#define TMP  Y5
#define TMP2 Y6
#define SUM  Y7
#define P0   Y8
#define P1   Y9
#define P2   Y10
#define P3   Y11
#define C0   Y12
#define C1   Y13
#define C2   Y14
#define C3   Y15

// FMS_BY_ELEMENT and FMA_BY_SECOND multiply by one element in memory, by way of TMP.
#define FMS_BY_ELEMENT(i, ptr, a, v)        SPREAD(i*SIZE, ptr, TMP); FMS(TMP, a, v)
#define FMA_BY_SECOND(i, offset, ptr, a, v) SPREAD(offset+i*SIZE, ptr, TMP); FMA(TMP, a, v)

#define FOLD_TO_256
