// Forgets the complex words. It goes before asm/amd64/forget.h.

#undef INDEX_PART
#undef PREPARE_MULTIPLIERS
#undef LOSS0
#undef LOSS1
#undef LOSS2
#undef LOSS3
#undef PART
#undef MOVE_PART
#undef SWAP

#ifdef TRANSPOSE_LANES
#undef TRANSPOSE_LANES
#endif

#ifndef AVX512
#undef G0
#undef G1
#undef G2
#undef G3
#undef H0
#undef H1
#undef H2
#undef H3
#endif
