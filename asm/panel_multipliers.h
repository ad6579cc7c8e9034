// multipliersGeneric in assembly.

#define WORK(LOAD_R, STORE_R, LOAD_V, STORE_V, a, b) \
	LOAD_R                           \
	SOLVE_PANEL                      \
	SUBSTITUTE(PTR2, A0, A1, A2, A3) \
	STORE_R

	PREPARE_PANEL
	PANEL_PART(0, LEFT)
	PANEL_PART(1, PTR2)

#define ONLY_LOWER
#include "asm/columns.h"
#undef ONLY_LOWER

	RETURN
