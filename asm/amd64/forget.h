// Forgets the vector set and the precision, so that the next variant can define its own.

#undef VARIANT
#undef KERNEL
#undef VECTOR
#undef IF_MANY
#undef IF_FEW
#undef BY_REGISTERS
#undef FMS_BY_ELEMENT
#undef FMA_BY_SECOND
#undef GROUP
#undef IF_LINE_IS_1_VECTOR
#undef IF_LINE_HAS_2_VECTORS
#undef IF_LINE_HAS_4_VECTORS
#undef A0
#undef A1
#undef A2
#undef A3
#undef RUN
#undef TMP
#undef TMP2
#undef SUM
#undef P0
#undef P1
#undef P2
#undef P3
#undef C0
#undef C1
#undef C2
#undef C3
#undef FOLD_TO_256
#undef SIZE
#undef LOG_SIZE
#undef BY_PRECISION
#undef MOVS
#undef DIVS
#undef COMPARES
#undef BROADCAST
#undef ADDP
#undef SUBP
#undef MULP
#undef DIVP
#undef MINP
#undef SQRTP
#undef MAXP
#undef FMADD231P
#undef FNMADD231P
#undef WIDEN
#undef FOLD_TMP
#undef LOAD_QUAD
#undef STORE_QUAD
#undef LOAD_UPPER_QUAD
#undef STORE_UPPER_QUAD
#undef LOAD_LOWER_QUAD
#undef STORE_LOWER_QUAD
#undef IF_QUADS
#undef SKIP_VECTOR
#undef PREPARE_LOWER
#undef LOAD_LOWER
#undef STORE_LOWER
#undef SHIFT_IN
#undef LOAD_TRIANGLE
#undef STORE_TRIANGLE
#undef PIVOTS_TO_TMP

#ifdef LOAD_PAIR
#undef LOAD_PAIR
#endif

#ifdef TRANSPOSE
#undef TRANSPOSE
#undef LOAD_LANE0
#undef STORE_LANE0
#undef LOAD_NEXT_LANE
#undef STORE_NEXT_LANE
#endif

#ifdef AVX512
#undef AVX512
#undef G0
#undef G1
#undef G2
#undef G3
#undef H0
#undef H1
#undef H2
#undef H3
#endif

#ifdef STORE_COLUMNS
#undef STORE_COLUMNS
#endif
