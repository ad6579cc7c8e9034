// columns.h for a lower factor. Quads lead up to an aligned vector, and take what
// they can of the rest.

lower:
	IF_QUADS(IF_ALIGNED(VEC, lowerAligned))
	IF_QUADS(lowerEdge: IF_LESS(REST, $4, single))
	IF_QUADS(WORK(LOAD_LOWER_QUAD, STORE_LOWER_QUAD, LOAD_QUAD, STORE_QUAD, lowerQuadA, lowerQuadB))
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); JMP lower)

lowerAligned:
	IF_GROUPS(IF_LESS(REST, $(GROUP*LANES), lowerVectors))
	IF_GROUPS(GROUP_WORK(LOAD_LOWER, STORE_LOWER, lowerGroupA, lowerGroupB))
	IF_GROUPS(ADVANCE(GROUP*LANES); JMP lowerAligned)

lowerVectors:
	IF_LESS(REST, $LANES, lowerRest)

lowerVector:
	WORK(LOAD_LOWER, STORE_LOWER, LOAD_WIDE, STORE_WIDE, lowerVectorA, lowerVectorB)
	SKIP_VECTOR
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $LANES, lowerVector)

lowerRest:
	IF_QUADS(IF_NOT_LESS(REST, $4, lowerEdge))
	JMP single
