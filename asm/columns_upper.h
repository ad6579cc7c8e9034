// columns.h for an upper factor. Quads lead up to an aligned vector, and take what
// they can of the rest.

upper:
	IF_QUADS(IF_ALIGNED(VEC, upperAligned))
	IF_QUADS(upperEdge: IF_LESS(REST, $4, single))
	IF_QUADS(WORK(LOAD_UPPER_QUAD, STORE_UPPER_QUAD, LOAD_QUAD, STORE_QUAD, upperQuadA, upperQuadB))
	IF_QUADS(SKIP_4_COLUMNS; ADVANCE(4); JMP upper)

upperAligned:
	IF_GROUPS(IF_LESS(REST, $(GROUP*LANES), upperVectors))
	IF_GROUPS(GROUP_WORK(LOAD_UPPER, STORE_UPPER, upperGroupA, upperGroupB))
	IF_GROUPS(ADVANCE(GROUP*LANES); JMP upperAligned)

	IF_PAIRS(IF_LESS(REST, $(2*LANES), upperVectors))
	IF_PAIRS(upperPair: PAIR_WORK)
	IF_PAIRS(PLUS($(2*VECTOR), TILE); ADVANCE(2*LANES))
	IF_PAIRS(IF_NOT_LESS(REST, $(2*LANES), upperPair))

upperVectors:
	IF_LESS(REST, $LANES, upperRest)

upperVector:
	WORK(LOAD_UPPER, STORE_UPPER, LOAD_WIDE, STORE_WIDE, upperVectorA, upperVectorB)
	PLUS($VECTOR, TILE)
	ADVANCE(LANES)
	IF_NOT_LESS(REST, $LANES, upperVector)

upperRest:
	IF_QUADS(IF_NOT_LESS(REST, $4, upperEdge))
	JMP single
