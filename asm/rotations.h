// rotationsGeneric in assembly. It works in whole vectors, and runs on into the
// workspace's padding.

	ELEMENT_OF(passLayout_t, ROW, TILE)
	ELEMENT_OF(passLayout_p, ROW, VEC)
	ELEMENT_OF(passLayout_q, ROW, PTR)
	ELEMENT_OF(passLayout_g, ROW, PTR2)
	SPREAD(passLayout_scalars+const_signSlot*SIZE, STATE, C0)

vector:
	LOAD(0, TILE, A0)
	LOAD(SIZE, TILE, A1)
	LOAD(0, VEC, A2)
	ROTATIONS
	STORE(A0, 0, PTR)
	STORE(A2, 0, PTR2)
	PLUS($VECTOR, TILE)
	PLUS($VECTOR, VEC)
	PLUS($VECTOR, PTR)
	PLUS($VECTOR, PTR2)
	PLUS($LANES, ROW)
	IF_LESS(ROW, BOTTOM, vector)
	RETURN
