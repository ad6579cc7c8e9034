// leadGeneric in assembly: the three kernels that a block of rows needs, for one call from Go.
// Each of them keeps STATE, BOTTOM, LEFT and RIGHT, and the block's first row is LEFT.

// This body calls others, so it has a frame. Its one word keeps RIGHT.
#undef KERNEL_FRAME
#define KERNEL_FRAME NOSPLIT, $8-0

KERNEL(·leadKernel, lead_avx2_f64, lead_avx2_f32, lead_avx512_f64, lead_avx512_f32, lead_neon_f64, lead_neon_f32)

#undef KERNEL_FRAME
#define KERNEL_FRAME NO_FRAME

	// A fault in the caller's memory may become a panic, and the runtime then reads this frame.
	NO_LOCAL_POINTERS

	// Solve on the diagonal.
	COPY(RIGHT, right-8(SP))
	COPY(BOTTOM, RIGHT)
	CALL_KERNEL(·changeSolveKernel)

	// t began at 1. Stop unless steepRatio > t and steepRatio·t > 1.
	ELEMENT_OF(sweepLayout_t, BOTTOM, PTR)
	SPREAD(0, PTR, RUN)
	SPREAD(sweepLayout_scalars+const_steepSlot*SIZE, STATE, TMP)
	IF_TMP_NOT_ABOVE_RUN(steep)
	PROD(RUN, TMP, TMP)
	SPREAD(sweepLayout_scalars+const_oneSlot*SIZE, STATE, RUN)
	IF_TMP_NOT_ABOVE_RUN(steep)

	COPY(LEFT, ROW)
	CALL_KERNEL(·anglesKernel)

	// The sweep's flaw is the result.
	COPY(LEFT, ROW)
	COPY(right-8(SP), RIGHT)
	FIELD(sweepLayout_direction, PTR)
	IF_EQUAL(PTR, $const_upwards, up)
	CALL_KERNEL(·shearDownKernel)
	RETURN

up:
	CALL_KERNEL(·shearUpKernel)
	RETURN

steep:
	ZERO(TMP)
	RETURN_TMP
