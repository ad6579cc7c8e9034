// A plane rotation as a quarter turn and three shears. batch/kernel_generic_turn.go derives it.
//
// A rotation takes the first four registers of a vector: keep, swap, sine and tangent.
// These macros need 1 in RUN, and overwrite A0, A1, TMP and TMP2.

// FIND_TURN sets keep and swap from the pair (A0, A1), which it leaves alone.
#define FIND_TURN(keep, swap, sine, tangent) \
	ZERO(swap)                                                             \
	MOVE(RUN, keep)                                                        \
	DIFF(swap, RUN, TMP2)              /* −1 */                            \
	WHERE_LESS(A0, swap, TMP2, keep)   /* keep = the sign of A0 */         \
	PROD(keep, A0, tangent)            /* |A0|, for now */                 \
	PROD(TMP2, tangent, sine)          /* −|A0|, for now */                \
	WHERE_LESS(tangent, A1, RUN, swap)                                     \
	WHERE_LESS(A1, sine, TMP2, swap)   /* the sign of A1, if the larger */ \
	PROD(swap, swap, sine)                                                 \
	FMS(sine, keep, keep)              /* and then keep = 0 */

// TURN takes the pair (A0, A1) through the quarter turn, to (TMP2, A1). It is exact.
#define TURN(keep, swap) \
	PROD(keep, A0, TMP2) \
	FMA(swap, A1, TMP2)  \
	PROD(keep, A1, A1)   \
	FMS(swap, A0, A1)

// SHEARS takes the pair (TMP2, A1) through the rest of the rotation, in place.
#define SHEARS(sine, tangent) \
	FMS(tangent, TMP2, A1) \
	FMA(sine, A1, TMP2)    \
	FMS(tangent, TMP2, A1)
