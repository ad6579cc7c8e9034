// Forgets float64, so that float32 can define the same names.

#undef VARIANT
#undef KERNEL
#undef SIZE
#undef LOG_SIZE
#undef BY_PRECISION
#undef MOVS
#undef DIVS
#undef COMPARES
#undef WIDEN
#undef FOLD_TMP
#undef F_A1
#undef F_A3
#undef F_TMP
#undef F_TMP2
#undef F_MULTIPLIERS
#undef F_MULTIPLIERS2
#undef FETCH_MULTIPLIERS
#undef FETCH_MULTIPLIERS_AT
#undef ELEMENT
#undef LOAD_LOWER
#undef STORE_LOWER
